//! A pitch as a key and a bend.

use ordinate_score::{Note, Pitch};

use crate::midi::protocol::SEMITONE;

/// The widest bend range, in semitones, that General MIDI synthesisers can be trusted with.
pub(super) const MAX_RANGE: u8 = 24;

/// The key that plays a sound, and its pitch from that key at both ends, in millionths of a semitone.
pub(super) struct Aim {
    pub(super) key: u8,
    pub(super) from: i32,
    pub(super) to: i32,
}

impl Aim {
    /// Whether `note`, or a grace note of it, is a microtone or a glide.
    #[inline]
    pub(super) fn is_needed(note: &Note) -> bool {
        let is_between = |pitch: &Pitch| pitch.micro() % SEMITONE != 0;
        is_between(&note.pitch()) || note.glide_micro() != 0 || note.grace().iter().any(is_between)
    }

    /// Takes the key nearest to `origin`, unless `goal` is over `reach` semitones from it, and so
    /// can only be reached from one along the way.
    #[inline]
    pub(super) fn of(origin: Pitch, goal: Pitch, reach: u8) -> Self {
        if origin == goal {
            let offset = origin.micro() - origin.key() * SEMITONE;
            return Self { key: origin.key() as u8, from: offset, to: offset };
        }
        let (goal, reach) = (goal.micro(), i32::from(reach) * SEMITONE);
        let (lowest, highest) = (-(reach - goal).div_euclid(SEMITONE), (goal + reach) / SEMITONE);
        let key = origin.key().clamp(lowest, highest);
        Self { key: key as u8, from: origin.micro() - key * SEMITONE, to: goal - key * SEMITONE }
    }

    /// The whole semitones that cover it.
    pub(super) fn range(&self) -> u8 {
        self.from.unsigned_abs().max(self.to.unsigned_abs()).div_ceil(SEMITONE as u32) as u8
    }
}
