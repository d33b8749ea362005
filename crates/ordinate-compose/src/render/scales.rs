//! From a scale as written to the pitches that it holds.

use ordinate_chance::{Allowance, Sieve, Values};
use ordinate_report::{Error, Result, quoted};
use ordinate_score::{IntoPitch, Pitch, Scale};
use ordinate_time::{Ratio, Value};

use super::scope::{Scopes, Site};
use super::words;
use crate::build::{ScaleBuilder, ScaleKind, Written};

/// The longest period of a sieve that a scale may be made from, in semitones.
const LONGEST_SIEVE: i64 = 1_000_000;

/// What happens to a drawn pitch.
#[derive(Clone, Debug)]
pub(crate) enum Tuning {
    /// A listed one stays, and a computed one rounds to a semitone.
    Semitones,
    /// It stays.
    Free,
    /// It moves to the nearest of a scale.
    Scale(Scale),
}

impl Tuning {
    /// The `scale` of a generator or a play.
    pub(crate) fn of(
        written: Option<&Written<ScaleBuilder>>,
        scopes: &Scopes<'_>,
        site: &Site,
    ) -> Result<Self> {
        let Some(written) = written else { return Ok(Self::Semitones) };
        written.judge("scale", |scale| match &scale.kind {
            ScaleKind::Text(text) if text.trim().eq_ignore_ascii_case("none") => Ok(Self::Free),
            ScaleKind::Text(text) if text.trim().starts_with('@') => {
                let (_, scale) = scopes.find(site, "scale", text, |scope| &scope.scales)?;
                scale.clone().map(Self::Scale).ok_or_else(Error::already_reported)
            }
            ScaleKind::Text(text) => text.parse().map(Self::Scale).map_err(|error| {
                match scopes.find(site, "scale", text, |scope| &scope.scales) {
                    Ok(_) => Error::new(format!("{} is not a scale", quoted(text))).help(format!(
                        "write {} for the one defined here",
                        quoted(format!("@{}", text.trim()))
                    )),
                    Err(_) => error,
                }
            }),
            _ => build(scale, &Allowance::default()).map(Self::Scale),
        })
    }

    pub(crate) fn scale(&self) -> Option<&Scale> {
        match self {
            Self::Scale(scale) => Some(scale),
            _ => None,
        }
    }
}

/// The scale that `written` describes by itself.
pub(crate) fn build(written: &ScaleBuilder, allowance: &Allowance) -> Result<Scale> {
    let place = &written.place;
    allowance.check().map_err(|error| error.at(place))?;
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
            ("sieve", formula.parse().and_then(|sieve| from_sieve(root()?, &sieve, allowance)))
        }
    };
    scale
        .and_then(|scale| allowance.hold::<[f64; 6]>(scale.size()).map(|()| scale))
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

fn from_sieve(root: Pitch, sieve: &Sieve, allowance: &Allowance) -> Result<Scale> {
    let period = sieve.period().filter(|&period| period <= LONGEST_SIEVE);
    let period = period.ok_or_else(|| {
        Error::new(format!("the sieve does not repeat within {LONGEST_SIEVE} semitones"))
            .help("use smaller moduli, or ones that share factors")
    })?;
    allowance.work(period as usize * sieve.to_string().matches('@').count())?;
    Scale::from_residues(root, period, (0..period).filter(|&semitones| sieve.contains(semitones)))
}
