//! Velocities, from dynamics and hairpins.

use ordinate_report::Result;
use ordinate_score::{FFF, MF, PPP};
use ordinate_time::{Contour, Ratio, Segment};

use super::route::Route;
use crate::musicxml::written::{Sign, TimedSign, WrittenPart, exact};

/// The velocity from one mark to the next, which a hairpin with no goal travels.
const ONE_MARK: u8 = 16;
/// The most whole notes from the end of a hairpin to the mark that it leads to.
const MAX_GAP: f64 = 0.5;
/// The most whole notes that a swell lasts if the file gives it no end.
const MAX_OPEN_SWELL: i32 = 8;

/// From a time on: a level, or a swell to another that then holds.
#[derive(Clone, Copy)]
struct Stretch {
    from: Ratio,
    level: u8,
    is_typed: bool,
    /// Its end and its goal.
    swell: Option<(Ratio, u8)>,
}

impl Stretch {
    fn velocity(self, time: Ratio) -> f64 {
        let level = f64::from(self.level);
        let Some((end, goal)) = self.swell else { return level };
        let from = self.from.to_f64();
        let share = if time < end { (time.to_f64() - from) / (end.to_f64() - from) } else { 1.0 };
        level + (f64::from(goal) - level) * share.min(1.0)
    }
}

/// Gives each head its velocity, and returns the shape of the top staff's hairpins.
pub(super) fn apply(part: &mut WrittenPart, route: &Route) -> Result<Contour<f64>> {
    let staves = [stretches(&part.signs, 0)?, stretches(&part.signs, 1)?];
    for head in &mut part.heads {
        let (stretches, onset) = (&staves[usize::from(head.staff)], head.note.onset());
        let stretch = stretches[stretches.partition_point(|it| it.from <= onset) - 1];
        if !head.has_velocity {
            head.note = head.note.with_velocity(stretch.velocity(onset).round() as u8)?;
        }
        head.note =
            head.note.with_typed_dynamic(stretch.is_typed && head.note.velocity() == stretch.level);
    }

    let swells = staves[0].iter().filter_map(|it| Some((it.from, (it, it.swell?.0))));
    let played = route.each(&swells.collect::<Vec<_>>())?;
    let mut hairpins = Contour::new();
    for (index, &(start, (stretch, end))) in played.iter().enumerate() {
        let next = played.get(index + 1).map_or(route.length, |next| next.0);
        let length = exact(end.checked_sub(stretch.from))?.min(exact(next.checked_sub(start))?);
        let goal = stretch.velocity(exact(stretch.from.checked_add(length))?);
        hairpins.add(Segment::new(
            start,
            exact(start.checked_add(length))?,
            stretch.level.into(),
            goal,
        )?)?;
    }
    Ok(hairpins)
}

/// The signs that bear on a staff: its own, and the other's at times when it has none of that kind.
/// At one time, an end comes first, then a level, then a start.
fn signs_for(signs: &[TimedSign], staff: u8) -> Vec<(Ratio, &Sign)> {
    let rank = |sign: &Sign| match sign {
        Sign::SwellEnd => Some(0),
        Sign::Level(..) => Some(1),
        Sign::Swell { .. } => Some(2),
        _ => None,
    };
    let mut kept: Vec<_> = signs.iter().rev().filter(|it| rank(&it.sign).is_some()).collect();
    kept.sort_by_key(|it| (it.at, rank(&it.sign), it.staff != staff));
    kept.dedup_by_key(|it| (it.at, rank(&it.sign)));
    kept.into_iter().map(|it| (it.at, &it.sign)).collect()
}

fn stretches(signs: &[TimedSign], staff: u8) -> Result<Vec<Stretch>> {
    let signs = signs_for(signs, staff);
    let opening = Stretch { from: Ratio::ZERO, level: MF.velocity(), is_typed: false, swell: None };
    let (mut stretches, mut last) = (vec![opening], opening);
    // Whether the hairpin that is open grows louder. A mark inside it does not end it.
    let mut wedge = None;
    for (index, &(from, sign)) in signs.iter().enumerate() {
        let (mut level, mut is_typed) =
            (last.velocity(from).round() as u8, last.is_typed && last.swell.is_none());
        let later = &signs[index + 1..];
        let mut swelling = wedge;
        match *sign {
            Sign::Level(velocity, typed) => (level, is_typed) = (velocity, typed),
            Sign::Swell { is_louder, is_wedge } => {
                swelling = Some(is_louder);
                let next = later.iter().find(|it| !matches!(it.1, Sign::Level(..)));
                wedge =
                    swelling.filter(|_| is_wedge && next.is_some_and(|it| *it.1 == Sign::SwellEnd));
            }
            _ => (wedge, swelling) = (None, None),
        }
        let mut swell = None;
        if let Some(is_louder) = swelling {
            let longest = exact(from.checked_add(MAX_OPEN_SWELL))?;
            let end = later
                .first()
                .map_or(longest, |it| if wedge.is_some() { it.0 } else { it.0.min(longest) });
            swell = (end > from).then(|| (end, goal(level, is_louder, end, later)));
        }
        last = Stretch { from, level, is_typed, swell };
        stretches.push(last);
    }
    Ok(stretches)
}

/// The mark at the end of a swell, if it lies that way, or else one mark on from its `level`.
fn goal(level: u8, is_louder: bool, end: Ratio, later: &[(Ratio, &Sign)]) -> u8 {
    match later.iter().take(2).find(|it| *it.1 != Sign::SwellEnd) {
        Some(&(at, &Sign::Level(goal, _)))
            if goal != level
                && (goal > level) == is_louder
                && at.to_f64() - end.to_f64() <= MAX_GAP =>
        {
            goal
        }
        _ if is_louder => (level + ONE_MARK).min(FFF.velocity()).max(level),
        _ => level.saturating_sub(ONE_MARK).max(PPP.velocity()).min(level),
    }
}
