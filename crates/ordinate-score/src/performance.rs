//! How written notes sound: gate, articulation, slur and swing.

use ordinate_time::{Meters, Ratio, r};

use crate::swing::Warp;
use crate::{Articulation, Note, Swing};

/// How far a slurred note reaches into the next, where the notes are long enough.
const SLUR_OVERLAP: Ratio = r(1, 64);
/// The most of a neighbouring length that the overlap takes.
const SLUR_SHARE: Ratio = r(1, 4);

/// A note as it sounds. Times are in whole notes on the score's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Performed<'a> {
    note: &'a Note,
    timing: Timing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Timing {
    /// From the written onset, for a length that can be added to it. The sum waits until it is wanted.
    Lasts(Ratio),
    Between(Ratio, Ratio),
}

impl<'a> Performed<'a> {
    /// The written note.
    #[inline]
    pub fn note(&self) -> &'a Note {
        self.note
    }

    /// When it is struck.
    #[inline]
    pub fn start(&self) -> Ratio {
        match self.timing {
            Timing::Lasts(_) => self.note.onset(),
            Timing::Between(start, _) => start,
        }
    }

    /// When it is released, which is after its start.
    #[inline]
    pub fn end(&self) -> Ratio {
        match self.timing {
            Timing::Lasts(length) => self.note.onset() + length,
            Timing::Between(_, end) => end,
        }
    }

    /// Its velocity with any accent, at most 127.
    #[inline]
    pub fn velocity(&self) -> u8 {
        (self.note.velocity() + self.note.articulation().map_or(0, Articulation::stress)).min(127)
    }

    /// How long it sounds, if it starts as written and that is known without arithmetic.
    #[doc(hidden)]
    #[inline]
    pub fn length_from_onset(&self) -> Option<Ratio> {
        match self.timing {
            Timing::Lasts(length) => Some(length),
            Timing::Between(..) => None,
        }
    }
}

/// Plays a part's notes in order.
pub(crate) struct Performance<'a> {
    notes: std::slice::Iter<'a, Note>,
    warp: Option<Warp<'a>>,
    /// The last swung start.
    latest: Ratio,
}

impl<'a> Performance<'a> {
    pub(crate) fn new(notes: &'a [Note], swing: Option<Swing>, meters: &'a Meters) -> Self {
        let warp = swing.filter(|swing| !swing.is_even()).map(|swing| Warp::new(swing, meters));
        Self { notes: notes.iter(), warp, latest: Ratio::ZERO }
    }

    fn timing(&mut self, note: &Note) -> Timing {
        let (onset, length) = (note.onset(), sounding_length(note, self.notes.as_slice()));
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
        let mut swung = |time| warp.apply(time).or_else(|| warp.apply(simplified(time.to_f64())?));
        let start = swung(onset).unwrap_or(onset).max(self.latest);
        // An end fails to follow its start only where a time had to be rounded.
        let end = swung(release)
            .filter(|&end| end > start)
            .or_else(|| start.checked_add(release.checked_sub(onset)?))
            .or_else(|| just_after(start));
        self.latest = start;
        end.map_or(Timing::Between(onset, release), |end| Timing::Between(start, end))
    }
}

impl<'a> Iterator for Performance<'a> {
    type Item = Performed<'a>;

    #[inline]
    fn next(&mut self) -> Option<Performed<'a>> {
        let note = self.notes.next()?;
        let as_written = self.warp.is_none() && note.is_plain();
        let timing = if as_written { Timing::Lasts(note.duration()) } else { self.timing(note) };
        Some(Performed { note, timing })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.notes.size_hint()
    }
}

impl ExactSizeIterator for Performance<'_> {}

/// How long `note` sounds, before any swing: exactly, or as a real number where that overflows.
/// `later` are the notes after it in its part.
fn sounding_length(note: &Note, later: &[Note]) -> Result<Ratio, f64> {
    let mut share = note.gate();
    let mut may_overlap = note.is_slurred() && share <= Ratio::ONE;
    if let Some(mark) = note.articulation().filter(|mark| mark.share() != Ratio::ONE) {
        share *= mark.share();
        may_overlap = false;
    }
    let overlap = may_overlap.then(|| overlap(note, later)).flatten();
    let length = overlap.and_then(|overlap| note.duration().checked_add(overlap));
    let length = length.unwrap_or(note.duration());
    let sounding = if share == Ratio::ONE { Some(length) } else { length.checked_mul(share) };
    sounding.ok_or_else(|| note.duration().to_f64() * share.to_f64())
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
    Some(room.checked_mul(SLUR_SHARE)?.min(SLUR_OVERLAP))
}

/// Splits off the leading notes that pass `test`, at a cost logarithmic in their number.
fn split_near_start(notes: &[Note], test: impl Fn(&Note) -> bool) -> (&[Note], &[Note]) {
    let mut reach = 1;
    while notes.get(reach).is_some_and(&test) {
        reach *= 2;
    }
    notes.split_at(notes[..reach.min(notes.len())].partition_point(test))
}

/// The steps of a whole note that a time is rounded to when its exact terms would overflow.
const FINE_STEPS: i64 = 1 << 30;

fn simplified(time: f64) -> Option<Ratio> {
    Ratio::on_grid(time, r(1, FINE_STEPS)).ok()
}

fn just_after(time: Ratio) -> Option<Ratio> {
    let fine = simplified(time.to_f64() + 1.0 / FINE_STEPS as f64).filter(|&after| after > time);
    fine.or_else(|| time.floor().checked_add(1).map(Ratio::integer))
}
