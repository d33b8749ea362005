//! Notes that are still being made.

use std::ops::Deref;

use ordinate_report::{Place, Result};
use ordinate_score::marks::Staff;
use ordinate_score::{Instrument, Note};
use ordinate_time::{Ratio, Time};

use super::amount::overflow;

/// A note on the clock of its voice or phrase, which may yet wait for the voice's dynamics.
///
/// It takes no more room than the note, which holds "no velocity" as one that no part accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draft(Note);

impl Draft {
    /// `note`, which waits for the voice's dynamics if its velocity is 0.
    #[inline(always)]
    pub(crate) fn new(note: Note) -> Self {
        Self(note)
    }

    /// Its velocity, unless it waits for one.
    pub(crate) fn velocity(&self) -> Option<u8> {
        Some(self.0.velocity()).filter(|&velocity| velocity > 0)
    }

    /// It, after a `change` that leaves the velocity alone.
    #[inline]
    pub(crate) fn map(self, change: impl FnOnce(Note) -> Note) -> Self {
        Self(change(self.0))
    }

    #[inline]
    pub(crate) fn at(self, onset: Ratio, duration: Ratio) -> Self {
        Self(self.0.with_times_unchecked(onset, duration))
    }
}

impl Deref for Draft {
    type Target = Note;

    fn deref(&self) -> &Note {
        &self.0
    }
}

/// What notes take from the elements around them, unless they have their own.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Defaults {
    pub(crate) instrument: Option<Instrument>,
    pub(crate) staff: Option<Staff>,
    /// The line of the voice that they belong to. A phrase's own lines count on from it.
    pub(crate) line: usize,
    /// The element's number, if the rendering is traced; otherwise 0.
    pub(crate) origin: usize,
}

impl Defaults {
    #[inline]
    pub(crate) fn give(&self, note: Note) -> Note {
        let note = if self.origin == 0 { note } else { note.or_origin(self.origin) };
        note.with_instrument(note.instrument().or(self.instrument))
            .with_staff(note.staff().or(self.staff))
            .with_line(note.line() + self.line)
    }
}

/// A note, a chord or a rest whose values are all written out.
#[derive(Debug)]
pub(crate) struct WrittenStep {
    pub(crate) notes: Box<[Draft]>,
    pub(crate) length: Time,
    /// Whether a pitch was written as the name of a drum.
    pub(crate) names_a_drum: bool,
    pub(crate) place: Place,
}

/// Makes room for `more` notes. It grows by a quarter, so that the largest pieces waste little.
#[inline]
pub(crate) fn make_room(notes: &mut Vec<Draft>, more: usize) {
    if notes.capacity() - notes.len() < more {
        notes.reserve_exact(more.max(notes.len() / 4).max(16));
    }
}

/// Whether `note` is known, without a division, to end by `end`.
#[inline(always)]
pub(crate) fn surely_ends_by(note: &Note, end: Ratio) -> bool {
    let [(a, b), (c, d)] = [note.onset(), note.duration()].map(|it| (it.numer(), it.denom()));
    let times = |left: i64, right: i64| i128::from(left) * i128::from(right);
    (a | b | c | d) >> 31 == 0
        && c > 0
        && times(a * d + c * b, end.denom()) <= times(end.numer(), b * d)
}

/// `note` cut at `end`, unless it starts there or later.
#[inline]
pub(crate) fn cut(note: Note, end: Ratio) -> Result<Option<Note>> {
    if surely_ends_by(&note, end)
        || note.onset().to_f64() + note.duration().to_f64() < end.to_f64() * (1.0 - 1e-9)
    {
        return Ok(Some(note));
    }
    let room = end.checked_sub(note.onset()).ok_or_else(overflow)?;
    Ok(room
        .is_positive()
        .then(|| note.with_times_unchecked(note.onset(), note.duration().min(room))))
}
