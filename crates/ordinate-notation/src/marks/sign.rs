//! The signs that stand above and below a staff.

use ordinate_score::theory::MusicXmlHarmony;
use ordinate_score::{Instrument, Swing};
use ordinate_time::Ratio;

use crate::rhythm::NoteValue;
use crate::timing::Spot;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Sign {
    /// The name of a tempo that has no metronome mark.
    TempoName(String),
    /// A metronome mark after any name, and its tempo in quarters a minute.
    Tempo {
        name: Option<String>,
        beat: NoteValue,
        number: String,
        quarters: f64,
    },
    /// `accel.` or `rit.`, and where it leads if no later mark says.
    TempoChange {
        word: &'static str,
        goal: Option<String>,
    },
    /// A tempo in quarters a minute that is played and not shown.
    TempoStep(f64),
    Rehearsal(String),
    /// A chord symbol, at written pitch.
    Harmony(Box<MusicXmlHarmony>),
    Swing(Swing),
    /// Plain words above the staff.
    Label(String),
    /// Another way to play the instrument in hand, with its words if it needs any.
    Technique {
        words: Option<&'static str>,
        sound: Instrument,
    },
    /// Small words about pitch: cents, or where a glide ends.
    Tuning {
        text: String,
        below: bool,
    },
    /// A dynamic mark, with its velocity.
    Dynamic(&'static str, u8),
    /// A dynamic for one note: `sfz` or `fp`.
    Stress(&'static str),
    Hairpin {
        louder: bool,
    },
    HairpinEnd,
    /// `cresc.` or `dim.`, for a swell too long for a hairpin.
    Swell {
        louder: bool,
    },
    Ottava(i8),
    OttavaEnd(i8),
    Pedal,
    PedalEnd,
}

impl Sign {
    /// Its place among the signs of one spot: lines end first, and swells start last.
    pub(super) fn order(&self) -> u8 {
        match self {
            Self::HairpinEnd | Self::OttavaEnd(_) | Self::PedalEnd => 0,
            Self::Hairpin { .. } | Self::Swell { .. } => 2,
            _ => 1,
        }
    }

    pub(crate) fn is_dynamic(&self) -> bool {
        use Sign::{Dynamic, Hairpin, HairpinEnd, Stress, Swell};
        matches!(self, Dynamic(..) | Stress(_) | Hairpin { .. } | HairpinEnd | Swell { .. })
    }

    /// The lengths of the two notes of a swung pair, as small whole numbers.
    pub(crate) fn swing_shares(swing: Swing) -> (i64, i64) {
        let near = Ratio::best(swing.ratio().to_f64().clamp(0.01, 0.99), 100);
        let ratio = near.unwrap_or(swing.ratio());
        (ratio.numer(), ratio.denom() - ratio.numer())
    }

    pub(crate) fn swing_words(swing: Swing) -> String {
        let unit = match (swing.unit().numer(), swing.unit().denom()) {
            (1, 8) => String::new(),
            (1, 4) => " quarters".into(),
            (1, 16) => " 16ths".into(),
            _ => format!(" notes of {}", swing.unit()),
        };
        match Self::swing_shares(swing) {
            (2, 1) => format!("Swing{unit}"),
            (first, second) => format!("Swing{unit} ({first}:{second})"),
        }
    }
}

/// A sign at its place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Direction {
    pub(crate) spot: Spot,
    pub(crate) staff: u8,
    pub(crate) sign: Sign,
}

impl Direction {
    pub(crate) fn new(spot: Spot, staff: u8, sign: Sign) -> Self {
        Self { spot, staff, sign }
    }

    /// Its bar. The end of a line belongs to the bar before a barline that it falls on.
    pub(crate) fn bar(&self) -> usize {
        if self.sign.order() == 0 { self.spot.bar_before() } else { self.spot.bar() }
    }
}
