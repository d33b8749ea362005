//! What a Markov chain learns from a phrase or a harmony.

use ordinate_report::{Error, Result};
use ordinate_score::Scale;
use ordinate_time::Value;

use crate::harmony::Harmony;
use crate::run::Phrase;
use crate::value::{Draft, Parameter, learned};

/// How many levels of nesting it counts as to learn from a phrase, since sources nest on the way.
pub(crate) const DEPTH: usize = 8;
/// The steps of work that it counts as to learn one note.
pub(crate) const WORK: usize = 32;

/// The value of `parameter` at each onset of `phrase`. Notes that start together are a chord.
pub(crate) fn values(
    phrase: &Phrase,
    parameter: Parameter,
    scale: Option<&Scale>,
) -> Result<Vec<Value>> {
    let mut notes = phrase.notes()?;
    notes.sort_by_key(|note| (note.onset(), note.pitch()));
    let of_note = |note: &Draft| learned(parameter, note, scale);
    let of_chord = |chord: &[Draft]| match (parameter, chord) {
        (Parameter::Pitch | Parameter::Degree, [_, _, ..]) => {
            Ok(Value::group(chord.iter().map(of_note).collect::<Result<Vec<_>>>()?))
        }
        _ => of_note(&chord[chord.len() - 1]),
    };
    notes.chunk_by(|a, b| a.onset() == b.onset()).map(of_chord).collect()
}

/// Each chord of one pass of `harmony`, as it was written.
pub(crate) fn chords(harmony: &Harmony) -> Result<Vec<Value>> {
    let items = harmony.items.as_ref().ok_or_else(|| {
        Error::new("a chain cannot learn from a harmony that has no end").help("give it a `length`")
    })?;
    Ok(items.iter().filter(|item| !item.is_held).map(|item| item.chord.clone().into()).collect())
}
