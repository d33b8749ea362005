//! Choices about how a score is set on the page.

use ordinate_score::Instrument;

/// The usual bound on the product of nested tuplets, which admits 5:4 inside 3:2.
pub const DEFAULT_MAX_TUPLET: u32 = 15;

/// The MIDI port and channel, each from 0, of an instrument of the part at an index.
pub type Channels<'a> = &'a (dyn Fn(usize, Instrument) -> Option<(u8, u8)> + Sync);

/// Choices about how a score is set on the page.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The largest product of nested tuplets. A bar that needs more is quantised.
    pub max_tuplet: u32,
    /// Whether every note keeps its length, even where another would be easier to read.
    pub exact_lengths: bool,
    /// Whether every instrument is written at sounding pitch.
    pub concert: bool,
    /// The index of the one part to write for its player, in place of the whole score.
    pub part: Option<usize>,
    /// Where each sound plays. A sound with no channel leaves the choice to the reading program.
    pub channels: Channels<'a>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            max_tuplet: DEFAULT_MAX_TUPLET,
            exact_lengths: false,
            concert: false,
            part: None,
            channels: &|_, _| None,
        }
    }
}

impl std::fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Options")
            .field("max_tuplet", &self.max_tuplet)
            .field("exact_lengths", &self.exact_lengths)
            .field("concert", &self.concert)
            .field("part", &self.part)
            .finish_non_exhaustive()
    }
}
