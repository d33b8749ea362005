//! What is known of a part's notes as a whole, so that no writer need scan for it.

use ordinate_report::Result;
use ordinate_time::Ratio;

use crate::marks::Marks;
use crate::pitch::MICRO;
use crate::{Note, Pitch};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    /// The terms of the latest end, unreduced.
    end: (i64, i64),
    pub(crate) longest: Ratio,
    /// The lowest and highest pitches at an onset or a release, in millionths.
    lowest: i32,
    highest: i32,
    pub(crate) plain: bool,
    pub(crate) marked: bool,
    pub(crate) marks: Marks,
    pub(crate) microtones: bool,
    pub(crate) glides: bool,
    pub(crate) instruments: bool,
}

impl Summary {
    pub(crate) const EMPTY: Self = Self {
        end: (0, 1),
        longest: Ratio::ZERO,
        lowest: i32::MAX,
        highest: i32::MIN,
        plain: true,
        marked: false,
        marks: Marks::NONE,
        microtones: false,
        glides: false,
        instruments: false,
    };

    /// Checks `note` and takes it into account. An ordinary note costs no division.
    #[inline(always)]
    pub(crate) fn admit(&mut self, note: &Note) -> Result<()> {
        let (onset, duration) = (note.onset(), note.duration());
        let end = if note.is_surely_valid() {
            let numer = onset.numer() * duration.denom() + duration.numer() * onset.denom();
            (numer, onset.denom() * duration.denom())
        } else {
            note.check()?;
            let end = note.end();
            (end.numer(), end.denom())
        };
        if i128::from(end.0) * i128::from(self.end.1) > i128::from(self.end.0) * i128::from(end.1) {
            self.end = end;
        }
        if duration > self.longest {
            self.longest = duration;
        }
        let pitch = note.pitch().micro();
        let release = pitch + note.glide_micro();
        self.lowest = self.lowest.min(pitch).min(release);
        self.highest = self.highest.max(pitch).max(release);
        if !note.is_plain() {
            self.plain = false;
            self.marked |= note.is_marked();
            self.marks = self.marks | note.marks();
        }
        self.microtones |= pitch % MICRO != 0;
        self.glides |= pitch != release;
        self.instruments |= note.instrument().is_some();
        Ok(())
    }

    pub(crate) fn end(&self) -> Ratio {
        Ratio::new(self.end.0, self.end.1)
    }

    pub(crate) fn range(&self) -> Option<(Pitch, Pitch)> {
        (self.lowest <= self.highest)
            .then(|| (Pitch::from_micro(self.lowest), Pitch::from_micro(self.highest)))
    }
}
