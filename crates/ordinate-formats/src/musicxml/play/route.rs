//! The bars as they are played, and the times that written things take along them.

use ordinate_report::{Result, budget};
use ordinate_time::{Contour, Curve, Ratio, Segment};

use super::order;
use crate::musicxml::losses::Losses;
use crate::musicxml::written::{Bar, Sign, WrittenPart, check_bars, exact, too_many};

/// The most noteheads, with their syllables, once repeats are played out.
const MAX_NOTES: usize = budget!(20_000_000);
/// The same for tempi, dynamics, chords and other signs.
const MAX_SIGNS: usize = budget!(2_000_000);

pub(super) struct Route<'a> {
    pub(super) visits: Vec<Visit<'a>>,
    pub(super) length: Ratio,
}

/// One playing of a bar.
pub(super) struct Visit<'a> {
    pub(super) bar: &'a Bar,
    pub(super) start: Ratio,
    /// How much later it is played than it is written.
    delay: Ratio,
    /// How often the bar has been played before.
    pub(super) pass: u32,
    /// Whether the bar before it on the page was not the last played.
    pub(super) follows_jump: bool,
}

impl Visit<'_> {
    /// When a written time of its bar is played.
    #[inline]
    pub(super) fn time(&self, written: Ratio) -> Result<Ratio> {
        if self.delay.is_zero() { Ok(written) } else { exact(written.checked_add(self.delay)) }
    }

    /// The places of those `items` that lie in its bar. They are in order of `time`.
    pub(super) fn among<T>(
        &self,
        items: &[T],
        time: impl Fn(&T) -> Ratio,
    ) -> std::ops::Range<usize> {
        let before = |end| items.partition_point(|item| time(item) < end);
        before(self.bar.start)..before(self.bar.end)
    }
}

impl<'a> Route<'a> {
    /// All is counted before any of it is made, so endless repeats are refused at once.
    pub(super) fn new(bars: &'a [Bar], parts: &[WrittenPart], losses: &mut Losses) -> Result<Self> {
        let (mut notes, mut signs) = (vec![0; bars.len()], vec![0; bars.len()]);
        for part in parts {
            part.heads
                .iter()
                .for_each(|head| notes[head.bar] += 1 + head.lyrics.len().saturating_sub(1));
            for sign in &part.signs {
                signs[sign.bar] += match &sign.sign {
                    Sign::Slur { .. } | Sign::Words(_) | Sign::Stress(_) | Sign::Level(..) => 0,
                    Sign::TempoText(text) | Sign::Rehearsal(text) => 1 + text.len() / 64,
                    _ => 1,
                };
            }
        }
        let mut route = Self { visits: Vec::with_capacity(bars.len()), length: Ratio::ZERO };
        let (mut passes, mut due, mut note_count, mut sign_count) = (vec![0; bars.len()], 0, 0, 0);
        order::walk(bars, |index| {
            check_bars(route.visits.len() + 1, parts.len())?;
            (note_count, sign_count) = (note_count + notes[index], sign_count + signs[index]);
            if note_count > MAX_NOTES {
                return Err(too_many(MAX_NOTES, "notes"));
            } else if sign_count > MAX_SIGNS {
                return Err(too_many(MAX_SIGNS, "tempi, hairpins, chords and other signs"));
            }
            let (bar, start) = (&bars[index], route.length);
            let delay = exact(start.checked_sub(bar.start))?;
            route.visits.push(Visit {
                bar,
                start,
                delay,
                pass: passes[index],
                follows_jump: index != due,
            });
            route.length = exact(start.checked_add(bar.length))?;
            passes[index] += 1;
            due = index + 1;
            Ok(())
        })?;
        let unplayed = passes.iter().filter(|&&count| count == 0).count();
        losses.leave_out(unplayed, "bar", " that the repeats never reach");
        Ok(route)
    }

    /// Each of the `written` items at each time that it is passed.
    pub(super) fn each<T: Copy>(&self, written: &[(Ratio, T)]) -> Result<Vec<(Ratio, T)>> {
        let mut played = Vec::new();
        for visit in self.visits.iter().take_while(|_| !written.is_empty()) {
            for &(at, item) in &written[visit.among(written, |it| it.0)] {
                played.push((visit.time(at)?, item));
            }
        }
        Ok(played)
    }

    /// The same for settings that each last until the next, of which the last at a time counts.
    /// A jump brings back the one that is written at its goal, or the `initial` one.
    pub(super) fn in_force<T: Copy + PartialEq>(
        &self,
        written: &[(Ratio, T)],
        initial: Option<T>,
    ) -> Result<Vec<(Ratio, T)>> {
        let mut played: Vec<(Ratio, T)> = Vec::from_iter(initial.map(|it| (Ratio::ZERO, it)));
        for visit in self.visits.iter().take_while(|_| !written.is_empty()) {
            let own = visit.among(written, |it| it.0);
            let before = written[..own.start].last().map(|it| it.1).or(initial);
            let restored = before
                .filter(|&it| visit.follows_jump && played.last().is_none_or(|last| last.1 != it));
            for &(at, item) in restored.map(|it| (visit.bar.start, it)).iter().chain(&written[own])
            {
                let at = visit.time(at)?;
                played.pop_if(|last| last.0 == at);
                played.push((at, item));
            }
        }
        Ok(played)
    }
}

/// A contour that steps from each of `changes` to the next.
pub(super) fn steps(mut changes: Vec<(Ratio, f64)>) -> Result<Contour<f64>> {
    changes.dedup_by_key(|&mut (_, value)| value);
    if let &[(_, only)] = changes.as_slice() {
        return Contour::constant(only);
    }
    let mut contour = Contour::new();
    for &[(from, origin), (to, goal)] in changes.array_windows() {
        contour.add(Segment::new(from, to, origin, goal)?.with_curve(Curve::Step)?)?;
    }
    Ok(contour)
}
