//! What a script's own rule can see.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use ordinate_score::{Note, Pitch};
use ordinate_time::Ratio;

use crate::listen::Heard;

/// The line of a generator or a voice so far, with the note that a [`rule`](crate::rule) is asked to judge.
///
/// The search remembers its dead ends by as many notes as rules look back, so
/// [`back`](Self::back) is much quicker to search with than [`before`](Self::before).
#[derive(Debug)]
pub struct Line<'a> {
    pub(super) pitch: Pitch,
    pub(super) lower: &'a [Pitch],
    pub(super) before: &'a [Pitch],
    /// How many notes came before those.
    pub(super) forgotten: usize,
    pub(super) time: Ratio,
    pub(super) score_time: Ratio,
    pub(super) duration: Ratio,
    pub(super) is_first: bool,
    pub(super) is_last: bool,
    pub(super) voices: &'a [(String, Arc<Heard>)],
    /// How many notes back the rule has looked.
    pub(super) looked: Cell<usize>,
    /// A voice that the rule asked for, but was not given.
    pub(super) stranger: OnceCell<String>,
}

impl<'a> Line<'a> {
    /// The pitch to be judged; of a chord, the highest.
    pub fn pitch(&self) -> Pitch {
        self.pitch
    }

    /// Every pitch to be judged, in ascending order.
    pub fn chord(&self) -> Vec<Pitch> {
        self.lower.iter().copied().chain([self.pitch]).collect()
    }

    /// The pitch `count` notes earlier, if there is one: `back(1)` is the one before.
    pub fn back(&self, count: usize) -> Option<Pitch> {
        self.looked.set(self.looked.get().max(count));
        let index = self.before.len().checked_sub(count)?;
        Some(self.before.get(index).copied().unwrap_or(self.pitch))
    }

    /// The semitones from the note `count + 1` earlier up to the next: `motion(0)` leads to this note.
    pub fn motion(&self, count: usize) -> Option<f64> {
        let from = self.back(count.saturating_add(1))?;
        Some((f64::from(self.back(count)?.micro()) - f64::from(from.micro())) / 1e6)
    }

    /// The pitch of every earlier note, from the first on; of each chord, the highest.
    /// A voice with no end keeps only the last thousand or so.
    pub fn before(&self) -> &'a [Pitch] {
        self.looked.set(usize::MAX);
        self.before
    }

    /// How many notes come before this one.
    pub fn number(&self) -> usize {
        self.forgotten + self.before.len()
    }

    /// The onset on the voice's clock, in whole notes.
    pub fn time(&self) -> Ratio {
        self.time
    }

    /// The onset on the score's clock, which the notes of other voices keep.
    pub fn score_time(&self) -> Ratio {
        self.score_time
    }

    /// The time to the next step, as it was drawn.
    pub fn duration(&self) -> Ratio {
        self.duration
    }

    /// Whether it is the generator's first note; within a repeat, the first of a pass.
    pub fn is_first(&self) -> bool {
        self.is_first
    }

    /// Whether it is the generator's last note; within a repeat, the last of a pass.
    pub fn is_last(&self) -> bool {
        self.is_last
    }

    /// The pitches of `voice` that sound at the onset, in ascending order.
    ///
    /// Rendering fails unless a rule of the generator names the voice in [`with`](crate::OwnRule::with).
    pub fn sounding(&self, voice: &str) -> Vec<Pitch> {
        self.heard(voice).map(|heard| heard.at(self.score_time).pitches).unwrap_or_default()
    }

    /// All the notes of `voice` as written, by onset, on the score's clock. If it has no end, these
    /// are the notes around the ones being searched for.
    ///
    /// Rendering fails unless a rule of the generator names the voice in [`with`](crate::OwnRule::with).
    pub fn voice(&self, voice: &str) -> &'a [Note] {
        self.heard(voice).map_or(&[], Heard::notes)
    }

    fn heard(&self, voice: &str) -> Option<&'a Heard> {
        let found = self.voices.iter().find(|(name, _)| name == voice.trim());
        if found.is_none() {
            self.stranger.get_or_init(|| voice.to_owned());
        }
        found.map(|(_, heard)| &**heard)
    }
}
