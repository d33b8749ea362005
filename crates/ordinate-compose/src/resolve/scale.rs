//! From a scale as written to the pitches that it holds.

use ordinate_chance::{Sieve, Source, Values};
use ordinate_report::{Error, Limits, Result, quoted};
use ordinate_score::{IntoPitch, Pitch, Scale};
use ordinate_time::{Ratio, Value};

use super::scope::{Scopes, Site, bare};
use super::tree::ScaleOrHarmony;
use crate::build::{Harmony, ScaleBuilder, ScaleKind, Written};
use crate::harmony::Aspect;
use crate::value::{Tuning, words};

/// The longest period of a sieve that a scale may be made from, in semitones.
const MAX_SIEVE: i64 = 1_000_000;

/// The `scale` of a generator. That of a harmony has a stand-in for its tuning.
pub(super) fn tuning(
    written: Option<&Written<ScaleBuilder>>,
    scopes: &Scopes,
    site: Site,
) -> Result<(Tuning, Option<(usize, Aspect)>)> {
    let Some(written) = written else { return Ok((Tuning::Semitones, None)) };
    if matches!(&written.value.kind, ScaleKind::Text(text) if text.trim().eq_ignore_ascii_case("none"))
    {
        return Ok((Tuning::Free, None));
    }
    Ok(match written.judge("scale", |scale| scale_or_harmony(scale, scopes, site))? {
        ScaleOrHarmony::Scale(scale) => (Tuning::Scale(scale), None),
        ScaleOrHarmony::Harmony(id, aspect) => {
            (Tuning::Scale(Scale::equal(60, 12)?), Some((id, aspect)))
        }
    })
}

/// What `written` stands for at `site`.
pub(super) fn scale_or_harmony(
    written: &ScaleBuilder,
    scopes: &Scopes,
    site: Site,
) -> Result<ScaleOrHarmony> {
    let ScaleKind::Text(text) = &written.kind else {
        return build(written, &Limits::default()).map(ScaleOrHarmony::Scale);
    };
    let defined = |name: &str, aspect| {
        scopes.visible(site).find_map(|(_, scope)| {
            match (scope.scales.get(name), scope.harmonies.get(name)) {
                (Some(scale), _) if aspect == Aspect::Tones => Some(
                    scale.clone().map(ScaleOrHarmony::Scale).ok_or_else(Error::already_reported),
                ),
                (_, harmony) => harmony.map(|&id| Ok(ScaleOrHarmony::Harmony(id, aspect))),
            }
        })
    };
    let aspects = [("", Aspect::Tones), (".scale", Aspect::Scale), (".bass", Aspect::Bass)];
    let found = aspects
        .into_iter()
        .find_map(|(suffix, aspect)| defined(bare(text).strip_suffix(suffix)?, aspect));
    if !text.trim().starts_with('@') {
        return text.parse().map(ScaleOrHarmony::Scale).map_err(|error| match found {
            Some(_) => Error::new(format!("{} is not a scale", quoted(text))).help(format!(
                "write {} for the one defined here",
                quoted(format!("@{}", text.trim()))
            )),
            None => error,
        });
    }
    found.unwrap_or_else(|| {
        let name = bare(text).rsplit_once('.').map_or(bare(text), |(name, _)| name);
        let has_harmonies = scopes.all.iter().take(2000).any(|scope| !scope.harmonies.is_empty());
        Err(match scopes.find(site, "harmony", name, |scope| &scope.harmonies) {
            Ok(_) => Error::new(format!("a harmony has no {}", quoted(&bare(text)[name.len()..])))
                .help(format!(
                    "write `@{name}` for its chord's tones, `@{name}.scale` or `@{name}.bass`"
                )),
            Err(error) if has_harmonies => error,
            Err(error) => {
                scopes.find(site, "scale", text, |scope| &scope.scales).err().unwrap_or(error)
            }
        })
    })
}

/// The harmony that `written` names, with or without its `@`.
pub(super) fn harmony(written: &ScaleBuilder, scopes: &Scopes, site: Site) -> Result<usize> {
    let ScaleKind::Text(name) = &written.kind else {
        return Err(Error::new("a harmony is wanted here, and this is a scale")
            .help("pass `&harmony`, or its `@name`"));
    };
    Ok(*scopes.find(site, "harmony", name, |scope| &scope.harmonies)?.1)
}

/// The harmony that `source` is, or names where no source has that name.
pub(super) fn harmony_in(source: &Source, scopes: &Scopes, site: Site) -> Option<usize> {
    let (scope, followed) = scopes.follow(site, source);
    let site = if std::ptr::eq(followed, source) { site } else { scope.into() };
    let name = followed
        .recipe::<Harmony>()
        .map(|it| &*it.0.name)
        .or_else(|| followed.value()?.reference())?;
    scopes.get(site, name, |scope| &scope.harmonies).map(|(_, &id)| id)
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
pub(super) fn root(value: &Value) -> Result<Pitch> {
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
