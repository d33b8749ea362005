//! A harmony at work: its chords are laid out in time once, and any voice can read them.

mod cadence;
mod reader;
mod timeline;

pub(crate) use cadence::drawn_to_end;
pub(crate) use reader::{Aspect, HarmonyReader, Scales};
pub(crate) use timeline::{Chords, Every, Harmony, Item, Keys, Share, key_at};
