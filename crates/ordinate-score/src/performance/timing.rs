//! The exact times of a note in performance: gate, articulation, slur and swing.

use ordinate_time::{Meters, Ratio, r};

use super::performed::{Performed, Role, Timing};
use crate::marks::Mark;
use crate::swing::Warp;
use crate::{Note, Part, Swing};

/// How far a slurred note reaches into the next, where the notes are long enough.
const SLUR_OVERLAP: Ratio = r(1, 64);
/// The most of a neighbouring length that the overlap, or a breath, takes.
const MAX_SHARE: Ratio = r(1, 4);
/// What a breath takes from a note that is long enough.
const BREATH: Ratio = r(1, 16);
/// How long a note rings on under `let-ring`, unless its key is struck again.
const RING: Ratio = Ratio::ONE;
/// How many later notes are searched for that key.
const RING_SEARCH: usize = 256;

/// The meters that give `part` its swing, if they are not the score's.
pub(super) fn swing_meters(part: &Part) -> Option<&Meters> {
    part.meters().filter(|_| part.tempo().is_none())
}

/// A time after which no note can change how `note` is played, or `None` if that overflows.
#[inline]
pub(super) fn look_ahead(note: &Note, swing: Option<Swing>) -> Option<Ratio> {
    let mut end = note.end();
    if note.gate() > Ratio::ONE {
        end = note.onset().checked_add(note.duration().checked_mul(note.gate())?)?;
    }
    let more = [
        note.is_slurred().then(|| SLUR_OVERLAP / MAX_SHARE),
        note.marks().contains(Mark::LetRing).then_some(RING),
        swing.map(Swing::unit),
    ];
    more.into_iter().flatten().try_fold(end, Ratio::checked_add)
}

/// A part's notes, one sound for each.
pub(super) struct Timings<'a> {
    notes: std::slice::Iter<'a, Note>,
    meters: &'a Meters,
    timer: Timer,
}

impl<'a> Timings<'a> {
    pub(super) fn new(part: &'a Part, meters: &'a Meters) -> Self {
        Self::starting_at(0, part, meters)
    }

    /// Those from note `first` on.
    pub(super) fn starting_at(first: usize, part: &'a Part, meters: &'a Meters) -> Self {
        let meters = swing_meters(part).unwrap_or(meters);
        Self { notes: part.notes()[first..].iter(), meters, timer: Timer::new(part.swing()) }
    }
}

impl<'a> Iterator for Timings<'a> {
    type Item = Performed<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Performed<'a>> {
        let note = self.notes.next()?;
        Some(self.timer.perform(note, self.notes.as_slice(), self.meters))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.notes.size_hint()
    }
}

impl ExactSizeIterator for Timings<'_> {}

/// Times the notes of one voice in order.
#[derive(Clone, Debug)]
pub(super) struct Timer {
    warp: Option<Warp>,
    /// The last swung start.
    latest: Ratio,
    /// The last release, written and swung. The next note often starts there.
    released: Option<(Ratio, Ratio)>,
}

impl Timer {
    pub(super) fn new(swing: Option<Swing>) -> Self {
        Self {
            warp: swing.filter(|swing| !swing.is_even()).map(Warp::new),
            latest: Ratio::ZERO,
            released: None,
        }
    }

    /// Times `note`, after which come the `later` notes of its voice.
    #[inline(always)]
    pub(super) fn perform<'a>(
        &mut self,
        note: &'a Note,
        later: &[Note],
        meters: &Meters,
    ) -> Performed<'a> {
        let timing = match self.warp.is_none() && note.is_plain() {
            true => Timing::Lasts(note.duration()),
            false => self.timing(note, later, meters),
        };
        Performed::new(note, timing, Role::Whole)
    }

    #[inline(always)]
    fn timing(&mut self, note: &Note, later: &[Note], meters: &Meters) -> Timing {
        let (onset, length) = (note.onset(), sounding_length(note, later));
        let is_small = |time: Ratio| (time.numer() | time.denom()) >> 31 == 0;
        if let Ok(length) = length
            && self.warp.is_none()
            && is_small(onset)
            && is_small(length)
        {
            return Timing::Lasts(length);
        }
        let release = release(note, length);
        let Some(warp) = &mut self.warp else { return Timing::Between(onset, release) };
        let mut swung = |time| swung(time, warp, meters);
        let known = self.released.filter(|&(written, _)| written == onset).map(|(_, swung)| swung);
        let start = known.or_else(|| swung(onset)).unwrap_or(onset).max(self.latest);
        self.released = swung(release).map(|swung| (release, swung));
        // An end fails to follow its start only where a time had to be rounded.
        let end = self
            .released
            .map(|(_, swung)| swung)
            .filter(|&end| end > start)
            .or_else(|| start.checked_add(release.checked_sub(onset)?))
            .or_else(|| just_after(start));
        self.latest = start;
        end.map_or(Timing::Between(onset, release), |end| Timing::Between(start, end))
    }
}

#[inline(never)]
fn swung(time: Ratio, warp: &mut Warp, meters: &Meters) -> Option<Ratio> {
    #[cold]
    fn rounded(time: Ratio, warp: &mut Warp, meters: &Meters) -> Option<Ratio> {
        warp.apply(simplified(time.to_f64())?, meters)
    }
    warp.apply(time, meters).or_else(|| rounded(time, warp, meters))
}

/// How long `note` sounds, before any swing: exactly, or as a real number where that overflows.
/// `later` are the notes after it in its part.
fn sounding_length(note: &Note, later: &[Note]) -> Result<Ratio, f64> {
    let (mut share, marks) = (note.gate(), note.marks());
    let mut may_overlap = note.is_slurred() && share <= Ratio::ONE;
    if marks.contains(Mark::LetRing)
        && let Some(length) = ringing_length(note, later)
    {
        return Ok(length);
    }
    if let Some(shortened) = marks.share() {
        share = if share == Ratio::ONE { shortened } else { share * shortened };
        may_overlap = false;
    }
    if marks.contains(Mark::Breath) {
        let breath = BREATH.checked_div(note.duration()).map_or(MAX_SHARE, |it| it.min(MAX_SHARE));
        share = share.min(Ratio::ONE - breath);
        may_overlap = false;
    }
    let overlap = may_overlap.then(|| overlap(note, later)).flatten();
    let length = overlap.and_then(|overlap| note.duration().checked_add(overlap));
    let length = length.unwrap_or(note.duration());
    let sounding = if share == Ratio::ONE { Some(length) } else { length.checked_mul(share) };
    sounding.ok_or_else(|| note.duration().to_f64() * share.to_f64())
}

/// How long `note` sounds under `let-ring`.
fn ringing_length(note: &Note, later: &[Note]) -> Option<Ratio> {
    let (end, key) = (note.end(), note.pitch().key());
    let faded = end.checked_add(RING)?;
    let (_, later) = split_near_start(later, |other| other.onset() < end);
    let mut meanwhile = later.iter().take(RING_SEARCH).take_while(|other| other.onset() < faded);
    let again = meanwhile.find(|other| other.pitch().key() == key);
    again.map_or(faded, Note::onset).checked_sub(note.onset())
}

/// When `note` is released, if it sounds for `length`.
fn release(note: &Note, length: Result<Ratio, f64>) -> Ratio {
    length.ok().and_then(|length| note.onset().checked_add(length)).unwrap_or_else(|| {
        let real = note.onset().to_f64() + length.map_or_else(|real| real, Ratio::to_f64);
        simplified(real).filter(|&end| end > note.onset()).unwrap_or_else(|| note.end())
    })
}

/// How far a slurred note reaches past its written end. It does so only into a note that starts
/// just there, and never as far as a note on its own key.
fn overlap(note: &Note, later: &[Note]) -> Option<Ratio> {
    let end = note.end();
    let (_, later) = split_near_start(later, |other| other.onset() < end);
    let (chord, later) = split_near_start(later, |other| other.onset() == end);
    let key = note.pitch().key();
    let repeats = chord.binary_search_by_key(&key, |other| other.pitch().key()).is_ok();
    let mut room = chord.first().filter(|_| !repeats)?.duration().min(note.duration());
    if let Some(following) = later.first() {
        room = room.min(following.onset().checked_sub(end)?);
    }
    Some(room.checked_mul(MAX_SHARE)?.min(SLUR_OVERLAP))
}

/// Splits off the leading notes that pass `test`, at a cost logarithmic in their number.
fn split_near_start(notes: &[Note], test: impl Fn(&Note) -> bool) -> (&[Note], &[Note]) {
    let mut reach = 1;
    while notes.get(reach).is_some_and(&test) {
        reach *= 2;
    }
    notes.split_at(notes[..reach.min(notes.len())].partition_point(test))
}

/// The steps of a whole note that a time is rounded to when it comes from seconds, or when its
/// exact terms would overflow.
const FINE_STEPS: i64 = 1 << 30;

pub(super) fn simplified(time: f64) -> Option<Ratio> {
    Ratio::on_grid(time, r(1, FINE_STEPS)).ok()
}

fn just_after(time: Ratio) -> Option<Ratio> {
    let fine = simplified(time.to_f64() + 1.0 / FINE_STEPS as f64).filter(|&after| after > time);
    fine.or_else(|| time.floor().checked_add(1).map(Ratio::integer))
}
