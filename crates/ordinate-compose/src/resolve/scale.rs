//! From a scale as written to the pitches that it holds.

use ordinate_chance::{Sieve, Values};
use ordinate_report::{Error, Limits, Result, quoted};
use ordinate_score::{IntoPitch, Pitch, Scale};
use ordinate_time::{Ratio, Value};

use super::scope::{Scopes, Site};
use crate::build::{ScaleBuilder, ScaleKind, Written};
use crate::value::{Tuning, words};

/// The longest period of a sieve that a scale may be made from, in semitones.
const MAX_SIEVE: i64 = 1_000_000;

/// The `scale` of a generator or a play.
pub(super) fn tuning(
    written: Option<&Written<ScaleBuilder>>,
    scopes: &Scopes,
    site: Site,
) -> Result<Tuning> {
    let Some(written) = written else { return Ok(Tuning::Semitones) };
    let named = |name| scopes.find(site, "scale", name, |scope| &scope.scales);
    let scale = match &written.value.kind {
        ScaleKind::Text(text) if text.trim().eq_ignore_ascii_case("none") => {
            return Ok(Tuning::Free);
        }
        ScaleKind::Text(text) if text.trim().starts_with('@') => {
            named(text).and_then(|(_, scale)| scale.clone().ok_or_else(Error::already_reported))
        }
        ScaleKind::Text(text) => text.parse().map_err(|error| match named(text) {
            Ok(_) => Error::new(format!("{} is not a scale", quoted(text))).help(format!(
                "write {} for the one defined here",
                quoted(format!("@{}", text.trim()))
            )),
            Err(_) => error,
        }),
        _ => build(&written.value, &Limits::default()),
    };
    scale.map(Tuning::Scale).map_err(|error| written.blame("scale", error))
}

/// The scale that `written` describes by itself.
pub(super) fn build(written: &ScaleBuilder, limits: &Limits) -> Result<Scale> {
    let place = &written.place;
    limits.check().map_err(|error| error.at(place))?;
    let root = || root(&written.root).map_err(|error| error.at(&place.attribute("root")));
    let (attribute, scale) = match &written.kind {
        ScaleKind::Ready(scale) => ("file", scale.clone()),
        ScaleKind::Undecided => {
            let error = Error::new("the scale has no pitches");
            return Err(error
                .help("give it `steps`, `ratios`, `cents`, `edo`, `sieve` or a `file`")
                .at(place));
        }
        ScaleKind::Text(text) => ("name", text.parse()),
        ScaleKind::Steps(steps) => (
            "steps",
            each(steps, words::number).and_then(|steps| Scale::from_steps(root()?, steps)),
        ),
        ScaleKind::Cents(cents) => (
            "cents",
            each(cents, words::number).and_then(|cents| Scale::from_cents(root()?, cents)),
        ),
        ScaleKind::Ratios(ratios) => (
            "ratios",
            each(ratios, frequency_ratio).and_then(|ratios| Scale::from_ratios(root()?, ratios)),
        ),
        ScaleKind::Edo(divisions) => {
            ("edo", whole(divisions).and_then(|count| Scale::equal(root()?, count)))
        }
        ScaleKind::Sieve(formula) => {
            ("sieve", formula.parse().and_then(|sieve| from_sieve(root()?, &sieve, limits)))
        }
    };
    scale
        .and_then(|scale| limits.hold::<[f64; 6]>(scale.size()).map(|()| scale))
        .map_err(|error| error.at(&place.attribute(attribute)))
}

/// A pitch, in octave 4 if it names none.
fn root(value: &Value) -> Result<Pitch> {
    value.into_pitch().or_else(|error| format!("{value}4").parse().map_err(|_| error))
}

fn each<T>(values: &Values, read: fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    values.clone()?.iter().map(read).collect()
}

fn frequency_ratio(value: &Value) -> Result<Ratio> {
    value.ratio().map_or_else(|| Ratio::best(words::number(value)?, 1 << 31), Ok)
}

fn whole(value: &Value) -> Result<u32> {
    let count = value
        .ratio()
        .filter(|ratio| ratio.is_integer())
        .and_then(|ratio| ratio.numer().try_into().ok());
    count.ok_or_else(|| {
        Error::new(format!("an octave cannot have {} equal steps", quoted(value)))
            .help("give a whole number, such as `19`")
    })
}

fn from_sieve(root: Pitch, sieve: &Sieve, limits: &Limits) -> Result<Scale> {
    let period = sieve.period().filter(|&period| period <= MAX_SIEVE);
    let period = period.ok_or_else(|| {
        Error::new(format!("the sieve does not repeat within {MAX_SIEVE} semitones"))
            .help("use smaller moduli, or ones that share factors")
    })?;
    limits.work(period as usize * sieve.to_string().matches('@').count())?;
    Scale::from_residues(root, period, (0..period).filter(|&semitones| sieve.contains(semitones)))
}
