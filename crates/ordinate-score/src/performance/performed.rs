//! One sound of a performance.

use ordinate_time::Ratio;

use crate::{Note, Pitch};

/// A note as it sounds, or one of its grace notes or of the notes of its ornament. Times are in
/// whole notes on the score's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Performed<'a> {
    note: &'a Note,
    timing: Timing,
    role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    /// From the written onset, for a length that can be added to it. The sum waits until it is wanted.
    Lasts(Ratio),
    Between(Ratio, Ratio),
}

/// What a sound is to its note.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Whole,
    Grace(Pitch),
    /// The sound that starts an ornament, and takes any accent.
    First(Pitch),
    Later(Pitch),
}

impl<'a> Performed<'a> {
    #[inline]
    pub(super) fn new(note: &'a Note, timing: Timing, role: Role) -> Self {
        Self { note, timing, role }
    }

    /// `note` as it sounds in a part that [is plain](crate::Part::is_plain).
    #[doc(hidden)]
    #[inline]
    pub fn plain(note: &'a Note) -> Self {
        Self::new(note, Timing::Lasts(note.duration()), Role::Whole)
    }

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

    /// Its pitch when it is struck.
    #[inline]
    pub fn pitch(&self) -> Pitch {
        match self.role {
            Role::Whole => self.note.pitch(),
            Role::Grace(pitch) | Role::First(pitch) | Role::Later(pitch) => pitch,
        }
    }

    /// Its pitch when it is released, where any glide ends.
    #[inline]
    pub fn release_pitch(&self) -> Pitch {
        if self.role == Role::Whole { self.note.release_pitch() } else { self.pitch() }
    }

    /// Its velocity with any accent, at most 127.
    #[inline]
    pub fn velocity(&self) -> u8 {
        let (velocity, marks) = (self.note.velocity(), self.note.marks());
        if marks.is_empty() || !self.is_attack() { velocity } else { marks.stressed(velocity) }
    }

    /// Whether it starts its note, as a grace note and the rest of an ornament do not.
    #[doc(hidden)]
    #[inline]
    pub fn is_attack(&self) -> bool {
        matches!(self.role, Role::Whole | Role::First(_))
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

    /// Whether it is known, without arithmetic, to sound within its written time.
    #[doc(hidden)]
    #[inline]
    pub fn is_within_written(&self) -> bool {
        self.length_from_onset().is_some_and(|length| length <= self.note.duration())
    }

    /// The sound with nothing after `end`.
    pub(super) fn until(self, end: Ratio) -> Self {
        if self.end() <= end {
            return self;
        }
        Self { timing: Timing::Between(self.start().min(end), end), ..self }
    }
}
