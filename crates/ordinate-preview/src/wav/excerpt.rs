//! A part of a score's sound, as the preview's page asks for it.

use super::player::Player;
use crate::sound::Tone;

/// A stretch of time, in some of the voices.
#[derive(Clone, Debug)]
pub struct Excerpt {
    /// The second at which it starts, from 0 up.
    pub from: f64,
    /// The second at which every key comes up. The notes then ring out.
    pub until: f64,
    /// The places in the score of the voices that are left out, in ascending order.
    pub muted: Vec<usize>,
}

impl Excerpt {
    pub(super) const WHOLE: Self = Self { from: 0.0, until: f64::INFINITY, muted: Vec::new() };

    /// `tone` as the excerpt has it, if at all.
    pub(super) fn heard(&self, player: &impl Player, mut tone: Tone) -> Option<Tone> {
        if tone.start >= self.until || self.muted.binary_search(&tone.part).is_ok() {
            return None;
        }
        if tone.instrument.is_drums() {
            tone.end = tone.end.min(self.until);
        } else {
            tone.damped = tone.damped.min(self.until);
        }
        (tone.start >= self.from || player.silent_from(&tone) > self.from).then_some(tone)
    }
}
