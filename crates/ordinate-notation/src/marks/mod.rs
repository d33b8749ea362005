//! What is written above and below the notes.

mod dynamics;
mod labels;
mod tempo;

use ordinate_score::Swing;

use crate::page::{Page, PartPage};
use crate::rhythm::NoteValue;
use crate::timing::Spot;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Sign {
    /// A metronome mark, and its tempo in quarters a minute.
    Tempo {
        beat: NoteValue,
        number: String,
        quarters: f64,
    },
    /// `accel.` or `rit.`, and where it leads if no later mark says.
    TempoChange {
        word: &'static str,
        goal: Option<String>,
    },
    Rehearsal(String),
    Swing(Swing),
    /// Plain words above the staff.
    Label(String),
    /// Small words about pitch: cents, or where a glide ends.
    Tuning {
        text: String,
        below: bool,
    },
    /// An index of the score crate's dynamic marks.
    Dynamic(usize),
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

/// A sign at its place.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub(crate) spot: Spot,
    pub(crate) staff: u8,
    pub(crate) sign: Sign,
}

impl Mark {
    /// Whether it ends a line, and so belongs to the bar before a barline that it falls on.
    fn closes(&self) -> bool {
        matches!(self.sign, Sign::HairpinEnd | Sign::OttavaEnd(_) | Sign::PedalEnd)
    }

    pub(crate) fn bar(&self) -> usize {
        if self.closes() { self.spot.bar_before() } else { self.spot.bar() }
    }
}

/// The marks of a part, by bar, staff and time. The `top` part has those of the whole score.
pub(crate) fn marks(page: &Page, part: &PartPage, top: bool) -> Vec<Mark> {
    let mut marks = Vec::new();
    if top {
        let mut add = |time, sign| marks.push(Mark { spot: part.spot(page, time), staff: 0, sign });
        for (time, text) in page.score.markers() {
            add(*time, Sign::Rehearsal(text.clone()));
        }
        tempo::add(page.score.tempo(), page.score.length(), &mut add);
    }
    labels::add(page, part, &mut marks);
    dynamics::add(page, part, &mut marks);
    let opens_swell = |mark: &Mark| matches!(mark.sign, Sign::Hairpin { .. } | Sign::Swell { .. });
    marks
        .sort_by_key(|mark| (mark.bar(), mark.staff, mark.spot, !mark.closes(), opens_swell(mark)));
    marks
}
