//! The mistakes in a rule that show before its sources start.

use ordinate_chance::Source;
use ordinate_report::{Error, Result, quoted};
use ordinate_score::{IntoPitch, Pitch};
use ordinate_time::Value;

use crate::build::Rule;
use crate::search::Test;
use crate::search::measure::{OCTAVE, micro};
use crate::value::{playable, words};

/// Fails for a range or a leap that says nothing, and for a range that is upside down.
pub(super) fn check_bounds(rule: &Rule) -> Result<()> {
    let constant = |source: &Source| words::number(source.value()?).ok();
    let error = match (&rule.test, &rule.numbers) {
        (Test::Range, [None, None]) => {
            Error::new("the range has no ends").help("give it a `min`, a `max` or both")
        }
        (Test::Range, [Some(min), Some(max)])
            if constant(min).zip(constant(max)).is_some_and(|(min, max)| min > max) =>
        {
            Error::new("the range's `min` lies above its `max`").help("swap them")
        }
        (Test::Leap, [None, _]) if rule.list.is_none() => Error::new("the leap has no limit")
            .help("give it a `max`, a list of distances to `allow`, or both"),
        _ => return Ok(()),
    };
    Err(error.at(&rule.place))
}

/// The pitches or distances that `rule` lists.
pub(super) fn list(rule: &Rule) -> Result<Vec<i64>> {
    let Some(values) = &rule.list else { return Ok(Vec::new()) };
    let (attribute, read): (_, fn(&Value) -> Result<i64>) = match rule.test {
        Test::Start | Test::End => ("pitch", listed_pitch),
        Test::Leap => ("allow", distance),
        Test::Intervals => ("allow", |value| Ok(distance(value)? % OCTAVE)),
        _ => ("intervals", |value| Ok(distance(value)? % OCTAVE)),
    };
    let place = rule.place.attribute(attribute);
    let values = values.clone().map_err(|error| error.at(&place))?;
    if values.is_empty() {
        let error = Error::new(format!("`{attribute}` lists nothing"));
        return Err(error.help("list at least one value, or take the rule out").at(&place));
    }
    let read = |value| read(value).map_err(|error| error.at(&place.item(&value.to_string())));
    let mut list = values.iter().map(read).collect::<Result<Vec<i64>>>()?;
    list.sort_unstable();
    list.dedup();
    Ok(list)
}

fn listed_pitch(value: &Value) -> Result<i64> {
    if value.members().is_some() {
        return Err(Error::new(format!("{} is a chord, where a pitch is wanted", quoted(value)))
            .help("the rule judges a chord by its highest note: list that"));
    }
    let pitch: Pitch = value.into_pitch()?;
    playable(pitch).map(|()| pitch.micro().into())
}

fn distance(value: &Value) -> Result<i64> {
    match words::number(value)? {
        semitones @ 0.0..=128.0 => Ok(micro(semitones)),
        _ => Err(Error::new(format!("{} is not a distance from 0 to 128", quoted(value)))
            .help("count semitones without a sign: each stands for both up and down")),
    }
}
