//! Frequencies as pitches.

use ordinate_chance::{Draw, Offer, Running, Step};
use ordinate_report::Result;
use ordinate_score::{Pitch, Word};
use ordinate_time::Value;

use crate::value::words;

/// The pitches of the frequencies that a source gives.
#[derive(Clone)]
pub(crate) struct InHertz(pub(crate) Running);

/// A computed frequency gives a computed pitch, which is rounded where it is used.
fn pitch(value: &Value) -> Result<Value> {
    if let Some(members) = value.members() {
        return members.iter().map(pitch).collect::<Result<Vec<_>>>().map(Value::group);
    } else if matches!(Word::of(value), Some(Word::Rest | Word::Pitch(_))) {
        return Ok(value.clone());
    }
    let pitch = Pitch::from_hertz(words::number(value)?)?;
    Ok(if value.is_computed() { Value::real(pitch.semitones()) } else { pitch.into() })
}

impl Draw for InHertz {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        pitch(&self.0.draw(step)?)
    }

    fn offer(&self, step: &Step) -> Offer {
        let semitones = |hertz| {
            Pitch::from_hertz(hertz)
                .map_or(if hertz > 1.0 { 128.0 } else { -1.0 }, Pitch::semitones)
        };
        match self.0.offer(step) {
            Offer::Only => Offer::Only,
            Offer::Listed(listed) => Offer::Listed(
                listed
                    .iter()
                    .filter_map(|(value, weight)| Some((pitch(value).ok()?, *weight)))
                    .collect(),
            ),
            Offer::Whole { min, max } => {
                Offer::Real { min: semitones(min as f64), max: semitones(max as f64) }
            }
            Offer::Real { min, max } => Offer::Real { min: semitones(min), max: semitones(max) },
        }
    }

    fn accept(&mut self, value: &Value, step: &Step) {
        let frequency = match self.0.offer(step) {
            Offer::Listed(listed) => {
                listed.into_iter().map(|it| it.0).find(|it| pitch(it).as_ref() == Ok(value))
            }
            _ => value
                .number()
                .and_then(|it| Pitch::new(it).ok())
                .map(|pitch| Value::real(pitch.hertz())),
        };
        frequency.iter().for_each(|frequency| self.0.accept(frequency, step));
    }

    fn memory(&self) -> u64 {
        self.0.memory()
    }
}
