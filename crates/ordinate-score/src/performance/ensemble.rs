//! What the voices of a performance share.

use std::borrow::Cow;

use ordinate_time::{Meters, Ratio, Tempo};

use super::tempo::PerformedTempo;
use crate::marks::Mark;
use crate::{Key, Note};

/// The tempo with everyone's fermatas, the meters, the keys, and any stated end.
///
/// A stream takes `score.ensemble().into_owned()` from a score with no parts, and has it
/// [`hear`](Self::hear) each note.
#[derive(Clone, Debug)]
pub struct Ensemble<'a> {
    tempo: PerformedTempo<'a>,
    meters: Cow<'a, Meters>,
    keys: Cow<'a, [(Ratio, Key)]>,
    end: Option<Ratio>,
}

impl<'a> Ensemble<'a> {
    pub(super) fn new(
        tempo: PerformedTempo<'a>,
        meters: &'a Meters,
        keys: &'a [(Ratio, Key)],
        end: Option<Ratio>,
    ) -> Self {
        Self { tempo, meters: Cow::Borrowed(meters), keys: Cow::Borrowed(keys), end }
    }

    /// What turns times into seconds.
    #[inline]
    pub fn tempo(&self) -> &PerformedTempo<'a> {
        &self.tempo
    }

    /// The stated length, past which nothing sounds.
    #[inline]
    pub fn end(&self) -> Option<Ratio> {
        self.end
    }

    /// The meters.
    #[inline]
    pub fn meters(&self) -> &Meters {
        &self.meters
    }

    pub(super) fn keys(&self) -> &[(Ratio, Key)] {
        &self.keys
    }

    pub(super) fn key_at(&self, time: Ratio) -> Key {
        let begun = self.keys.partition_point(|&(at, _)| at <= time);
        self.keys[..begun].last().map_or_else(Key::default, |&(_, key)| key)
    }

    /// The same, borrowing nothing.
    pub fn into_owned(self) -> Ensemble<'static> {
        Ensemble {
            tempo: self.tempo.on(self.tempo.written().clone()),
            meters: Cow::Owned(self.meters.into_owned()),
            keys: Cow::Owned(self.keys.into_owned()),
            end: self.end,
        }
    }

    /// Takes in any fermata on `note`, which is of any voice. Notes may come in any order.
    #[inline]
    pub fn hear(&mut self, note: &Note) {
        if note.marks().contains(Mark::Fermata) {
            self.tempo.add_fermata(note.onset(), note.end());
        }
    }

    /// Frees the fermatas that no note from `time` on can need, however early it is played.
    pub fn forget_before(&mut self, time: Ratio) {
        /// More seconds than a shift and grace notes can reach back.
        const REACH: f64 = 15.0;
        if self.tempo.fermatas().len() > 0 {
            self.tempo.forget_before(self.tempo.seconds(time) - REACH);
        }
    }

    /// Replaces the tempo map with one that agrees with it on the past.
    pub fn set_tempo(&mut self, tempo: Tempo) {
        self.tempo = self.tempo.on(tempo);
    }

    /// Replaces the meters, which give swing its barlines.
    pub fn set_meters(&mut self, meters: Meters) {
        self.meters = Cow::Owned(meters);
    }

    /// Replaces the keys, which give ornaments their neighbours. They are in order.
    pub fn set_keys(&mut self, keys: Vec<(Ratio, Key)>) {
        self.keys = Cow::Owned(keys);
    }
}
