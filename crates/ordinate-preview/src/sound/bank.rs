//! All the built-in sounds, by number: the pitched ones, then one for each key of the drum kit.

use std::sync::LazyLock;

use ordinate_score::Instrument;

use super::{Patch, instruments, kit};

/// The number of the drum on key 0.
pub(crate) const FIRST_DRUM: u8 = instruments::COUNT;

pub(crate) static PATCHES: LazyLock<Vec<Patch>> =
    LazyLock::new(|| instruments::patches().chain((0..128).map(kit::patch)).collect());

/// The number of the patch that plays `key` on `instrument`.
pub(super) fn number(instrument: Instrument, key: u8) -> u8 {
    if instrument.is_drums() { FIRST_DRUM + key } else { instruments::number(instrument.program()) }
}
