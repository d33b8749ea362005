//! Taking a note of other music to another pitch.

use ordinate_report::Result;
use ordinate_score::theory::Snap;
use ordinate_score::{Note, Pitch, Scale};
use ordinate_time::Value;

use crate::run::change::{is_pitched, moved, out_of_range, semitones, stepped};
use crate::value::words::{self, rounded};
use crate::value::{Draft, Parameter, PitchReader};

/// How far a generator moves the pitches that it inherits.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Semitones(f64),
    Degrees(i64),
}

impl Move {
    /// A `value` of `transpose` or of `degrees`.
    pub(super) fn of(parameter: Parameter, value: &Value) -> Result<Self> {
        match parameter {
            Parameter::Transpose => semitones(value).map(Self::Semitones),
            _ => words::number(value).map(|steps| Self::Degrees(rounded(steps))),
        }
    }

    /// `note` moved, with its grace notes. If it `snaps`, degrees count from where `reader` takes it.
    pub(super) fn apply(self, note: Note, reader: &PitchReader, snaps: bool) -> Result<Note> {
        let to = |pitch: Pitch| match (self, reader.tuning.scale()) {
            (Self::Semitones(distance), _) => transposed(pitch, distance),
            (Self::Degrees(steps), Some(scale)) => {
                stepped(if snaps { reader.tuned(pitch) } else { pitch }, scale, steps)
            }
            (Self::Degrees(_), None) => Ok(pitch),
        };
        if is_pitched(&note) { moved(Draft::new(note), to).map(|it| *it) } else { Ok(note) }
    }
}

fn transposed(pitch: Pitch, semitones: f64) -> Result<Pitch> {
    pitch.checked_transpose(semitones).ok_or_else(|| out_of_range(pitch.semitones() + semitones))
}

/// The grace notes of `model`, for a note at `pitch`: as far from it, and on the same side in any `scale`.
pub(super) fn grace_at(model: &Note, pitch: Pitch, scale: Option<&Scale>) -> Result<Vec<Pitch>> {
    let distance = pitch.semitones() - model.pitch().semitones();
    let grace = |&grace: &Pitch| {
        let (moved, side) = (transposed(grace, distance)?, grace.cmp(&model.pitch()));
        let Some(scale) = scale else { return Ok(moved) };
        let away = if side.is_gt() { Snap::Up } else { Snap::Down };
        let nearest = Some(scale.nearest(moved.semitones())).filter(|it| it.cmp(&pitch) == side);
        Ok(nearest.unwrap_or_else(|| scale.snap(moved, away)))
    };
    model.grace().iter().map(grace).collect()
}
