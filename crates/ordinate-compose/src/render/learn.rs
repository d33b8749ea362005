//! What a Markov chain learns from a phrase.

use ordinate_report::{Error, Result};
use ordinate_score::{MF, Note, Scale};
use ordinate_time::Value;

use super::passage::MadePhrase;
use crate::build::Parameter;

/// How many levels of nesting it counts as to learn from a phrase, since sources nest on the way.
pub(crate) const DEPTH: usize = 8;
/// The steps of work that it counts as to learn one note.
pub(crate) const WORK: usize = 32;

/// The value of `parameter` at each onset of `phrase`. Notes that start together are a chord.
pub(crate) fn values(
    phrase: &MadePhrase,
    parameter: Parameter,
    scale: Option<&Scale>,
) -> Result<Vec<Value>> {
    let mut notes = phrase.notes()?;
    notes.sort_by_key(|note| (note.onset(), note.pitch()));
    let of_note = |note: &Note| -> Result<Value> {
        Ok(match (parameter, scale) {
            (Parameter::Pitch, _) => note.pitch().into(),
            (Parameter::Degree, Some(scale)) => {
                scale.nearest_degree(note.pitch().semitones()).into()
            }
            (Parameter::Degree, None) => return Err(Error::already_reported()),
            (Parameter::Duration | Parameter::Sustain, _) => note.duration().into(),
            (Parameter::Velocity, _) => {
                if note.velocity() == 0 { MF.velocity() } else { note.velocity() }.into()
            }
            (Parameter::Gate, _) => note.gate().into(),
            (Parameter::Glide, _) => note.glide().into(),
            (Parameter::GlideTo, _) => note.release_pitch().into(),
            (Parameter::Articulation, _) => {
                note.articulation().map_or_else(|| "none".into(), Value::from)
            }
            (Parameter::Slur, _) => note.is_slurred().into(),
            (Parameter::Density | Parameter::Strike | Parameter::Chord, _) => {
                return Err(Error::new(format!("a phrase has no `{}` to learn", parameter.name()))
                    .help(
                        "a chain can learn the pitch, the degree, the duration or the velocity",
                    ));
            }
        })
    };
    let of_chord = |chord: &[Note]| match (parameter, chord) {
        (Parameter::Pitch | Parameter::Degree, [_, _, ..]) => {
            Ok(Value::group(chord.iter().map(of_note).collect::<Result<Vec<_>>>()?))
        }
        _ => of_note(&chord[chord.len() - 1]),
    };
    notes.chunk_by(|a, b| a.onset() == b.onset()).map(of_chord).collect()
}
