//! A performance of notes that are still being made.

use std::collections::VecDeque;

use ordinate_time::Ratio;

use super::ensemble::Ensemble;
use super::performed::Performed;
use super::player::Player;
use super::timing::look_ahead;
use crate::{Note, Part, Pitch, Swing};

/// Performs one voice a note at a time, as [`Score::performed`](crate::Score::performed) would.
///
/// It must see a little past a note before it can play it: to its release, for the fermatas of
/// any voice; a sixteenth more under a slur; and a whole note more under `let-ring`.
/// [`needs`](Self::needs) says how far that is for the next note. So, in turn:
///
/// 1. [`push`](Self::push) every note of this voice, and have the [`Ensemble`]
///    [`hear`](Ensemble::hear) every note of every voice, that starts at or before that time, or
///    all that are left;
/// 2. [`pop`](Self::pop).
#[derive(Clone, Debug)]
pub struct Performer {
    player: Player,
    swing: Option<Swing>,
    waiting: VecDeque<Note>,
}

/// A note as it is performed, in seconds from the beginning.
#[derive(Clone, Debug, PartialEq)]
pub struct TimedNote {
    /// The written note.
    pub note: Note,
    /// When it is struck, which is after its grace notes.
    pub start: f64,
    /// When it is released.
    pub end: f64,
    /// Its velocity with any accent.
    pub velocity: u8,
    /// What it sounds, in order, if that is not simply itself: its grace notes, and then itself or
    /// its ornament. It is empty if the note is shifted past the end.
    pub sounds: Option<Vec<TimedSound>>,
}

/// One sound of a [`TimedNote`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TimedSound {
    /// When it is struck.
    pub start: f64,
    /// When it is released.
    pub end: f64,
    /// Its pitch when it is struck.
    pub pitch: Pitch,
    /// Its pitch when it is released.
    pub release_pitch: Pitch,
    /// Its velocity.
    pub velocity: u8,
}

impl Performer {
    /// A performer with the instrument, swing and meters of `part`, whose notes are passed over.
    pub fn new(part: &Part) -> Self {
        Self { player: Player::new(part), swing: part.swing(), waiting: VecDeque::new() }
    }

    /// Adds a valid note, which starts after the last that was popped. Notes come out by onset
    /// and then pitch, as in a part.
    #[inline]
    pub fn push(&mut self, note: Note) {
        let rank = |note: &Note| (note.onset(), note.pitch());
        let later = self.waiting.iter().rev().take_while(|other| rank(other) > rank(&note)).count();
        self.waiting.insert(self.waiting.len() - later, note);
    }

    /// The note that comes out next.
    #[inline]
    pub fn peek(&self) -> Option<&Note> {
        self.waiting.front()
    }

    /// The time up to which all notes must be known before the next can be played.
    #[inline]
    pub fn needs(&self) -> Option<Ratio> {
        self.peek().map(|note| look_ahead(note, self.swing).unwrap_or(Ratio::MAX))
    }

    /// Gives up the notes that start before `time`, unplayed.
    pub fn take_before(&mut self, time: Ratio) -> impl ExactSizeIterator<Item = Note> {
        self.waiting.drain(..self.waiting.partition_point(|note| note.onset() < time))
    }

    /// Plays the next note.
    pub fn pop(&mut self, ensemble: &Ensemble<'_>) -> Option<TimedNote> {
        let note = self.waiting.pop_front()?;
        let placed = self.player.play(&note, self.waiting.make_contiguous(), ensemble);
        let timed = |sound: Performed<'_>| TimedSound {
            start: ensemble.tempo().seconds(sound.start()),
            end: ensemble.tempo().seconds(sound.end()),
            pitch: sound.pitch(),
            release_pitch: sound.release_pitch(),
            velocity: sound.velocity(),
        };
        let (mut is_itself, mut sounds) = (false, Vec::new());
        placed.sounds(ensemble, |sound| match sounds.is_empty() && sound == placed.whole {
            true => is_itself = true,
            false => sounds.push(timed(sound)),
        });
        let TimedSound { start, end, velocity, .. } = timed(placed.whole);
        Some(TimedNote { note, start, end, velocity, sounds: (!is_itself).then_some(sounds) })
    }
}
