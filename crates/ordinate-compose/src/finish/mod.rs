//! The last stage: dynamics, swing, the score's clock and its end, a note at a time.

mod control;
mod notes;
mod voice;

pub(crate) use control::{Control, ControlValue, check_control, on_score_clock};
pub(crate) use notes::Finisher;
pub(crate) use voice::VoiceRun;
