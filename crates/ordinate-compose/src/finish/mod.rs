//! The last stage: dynamics, swing, the score's clock and its end, a note at a time.

mod control;
mod group;
mod notes;
mod sections;
mod signs;
mod voice;

pub(crate) use control::{Control, ControlValue, check_control, on_score_clock};
pub(crate) use group::Group;
pub(crate) use notes::Finisher;
pub(crate) use sections::{Parts, Played, Sections};
pub(crate) use signs::{Signs, overlaid};
pub(crate) use voice::{VoiceRun, run_whole};
