//! What the built-in synthesiser and a SoundFont have in common.

use ordinate_report::{Result, Warning};
use ordinate_score::Score;

use super::{Frame, STEP};
use crate::sound::Tone;

/// Makes the sound of each note, apart from all the others.
pub(super) trait Player: Sync {
    /// The state of one sounding note.
    type Sound: Send;

    /// Amplitude is velocity to this power.
    const VELOCITY_CURVE: f64;

    /// Meets each tone once, before any is played.
    fn rehearse(&mut self, _tone: &Tone) {}

    /// What the rehearsal found amiss.
    fn warnings(&self, _score: &Score) -> Vec<Warning> {
        Vec::new()
    }

    /// The second at which `tone` may be faded out unheard.
    fn silent_from(&self, tone: &Tone) -> f64;

    /// Starts `tone`, which is number `serial` of the piece.
    fn start(&self, tone: &Tone, serial: u64) -> Result<Self::Sound>;

    /// Makes the step that begins `age` seconds into `tone`, and says whether more will follow.
    fn step(&self, sound: &mut Self::Sound, tone: &Tone, age: f64, out: &mut [Frame; STEP])
    -> bool;
}
