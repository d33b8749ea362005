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
    /// The least common multiple of the denominators of the onsets and lengths; 0 if it is too large.
    pub(crate) denominator: u32,
    /// The onset and pitch of the last note, and whether each has been in order with the one before.
    last: (Ratio, i32),
    pub(crate) is_in_order: bool,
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
        denominator: 1,
        last: (Ratio::ZERO, i32::MIN),
        is_in_order: true,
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
        self.admit_but_for_its_end(note).map(|()| self.reach_end_of(note))
    }

    /// Counts the ends of `notes`, which are in order, and of which all else has been counted.
    pub(crate) fn reach_ends_of(&mut self, notes: &[Note]) {
        // Only a note that starts within the longest length of the last can end after it.
        let from = notes.last().and_then(|last| last.onset().checked_sub(self.longest));
        let late = notes.iter().rev().take_while(|note| Some(note.onset()) >= from);
        late.for_each(|note| self.reach_end_of(note));
    }

    #[inline(always)]
    fn reach_end_of(&mut self, note: &Note) {
        let (onset, duration) = (note.onset(), note.duration());
        let end = if note.is_surely_valid() {
            let numer = onset.numer() * duration.denom() + duration.numer() * onset.denom();
            (numer, onset.denom() * duration.denom())
        } else {
            (note.end().numer(), note.end().denom())
        };
        if i128::from(end.0) * i128::from(self.end.1) > i128::from(self.end.0) * i128::from(end.1) {
            self.end = end;
        }
    }

    #[inline(always)]
    pub(crate) fn admit_but_for_its_end(&mut self, note: &Note) -> Result<()> {
        note.check()?;
        let (onset, duration) = (note.onset(), note.duration());
        if duration > self.longest {
            self.longest = duration;
        }
        for time in [onset, duration] {
            if !u32::try_from(time.denom())
                .is_ok_and(|denom| self.denominator.is_multiple_of(denom))
            {
                self.widen(time.denom());
            }
        }
        let pitch = note.pitch().micro();
        let (before, below) = std::mem::replace(&mut self.last, (onset, pitch));
        if before >= onset {
            self.is_in_order &= before == onset && below <= pitch;
        }
        (self.lowest, self.highest) = (self.lowest.min(pitch), self.highest.max(pitch));
        if note.glide_micro() != 0 {
            let release = pitch + note.glide_micro();
            (self.lowest, self.highest) = (self.lowest.min(release), self.highest.max(release));
            self.glides = true;
        }
        if !note.is_plain() {
            self.plain = false;
            self.marked |= note.is_marked();
            self.marks = self.marks | note.marks();
        }
        if pitch % MICRO != 0 || note.instrument().is_some() {
            self.microtones |= pitch % MICRO != 0;
            self.instruments |= note.instrument().is_some();
        }
        Ok(())
    }

    #[cold]
    fn widen(&mut self, denom: i64) {
        let factor = Ratio::new(self.denominator.into(), denom).denom();
        self.denominator = u32::try_from(factor)
            .ok()
            .and_then(|factor| self.denominator.checked_mul(factor))
            .unwrap_or(0);
    }

    pub(crate) fn end(&self) -> Ratio {
        Ratio::new(self.end.0, self.end.1)
    }

    pub(crate) fn range(&self) -> Option<(Pitch, Pitch)> {
        (self.lowest <= self.highest)
            .then(|| (Pitch::from_micro(self.lowest), Pitch::from_micro(self.highest)))
    }
}
