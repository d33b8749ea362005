//! From a drawn value to the pitches of a step.

use ordinate_report::{Error, Result, quoted};
use ordinate_score::theory::{Chord, Snap, Voicing};
use ordinate_score::{IntoPitch, Pitch, Scale, Word};
use ordinate_time::Value;

use super::words::{self, rounded};

/// The most pitches that one step may be asked to draw.
const MAX_CHORD: i64 = 128;

/// What happens to a drawn pitch.
#[derive(Clone, Debug, Default)]
pub(crate) enum Tuning {
    /// A listed one stays, and a computed one rounds to a semitone.
    #[default]
    Semitones,
    /// It stays.
    Free,
    /// It moves to the nearest of a scale.
    Scale(Scale),
}

impl Tuning {
    pub(crate) fn scale(&self) -> Option<&Scale> {
        match self {
            Self::Scale(scale) => Some(scale),
            Self::Semitones | Self::Free => None,
        }
    }
}

/// How a generator's values become pitches.
#[derive(Clone, Debug, Default)]
pub(crate) struct PitchReader {
    pub(crate) tuning: Tuning,
    /// Whether the values are degrees of the scale.
    pub(crate) by_degree: bool,
    pub(crate) snap: Snap,
    /// The chord in force, if the scale is a harmony's.
    pub(crate) chord: Option<Chord>,
    /// How that is laid out under each pitch, if it is.
    pub(crate) voicing: Option<Voicing>,
}

impl PitchReader {
    /// It, for values that are pitches even where the step's own are degrees.
    pub(crate) fn by_pitch(&self) -> Self {
        Self { by_degree: false, voicing: None, ..self.clone() }
    }

    /// The pitch of one value, which may lie outside the keys; `None` for a rest.
    #[inline]
    pub(crate) fn pitch(&self, value: &Value) -> Result<Option<Pitch>> {
        let (pitch, is_computed) = match Word::of(value) {
            Some(Word::Rest) => return Ok(None),
            Some(Word::Pitch(pitch)) if !self.by_degree => (pitch, false),
            Some(_) => return Err(self.not_a_pitch(value)),
            None => match (value.number(), self.tuning.scale()) {
                (Some(degree), Some(scale)) if self.by_degree => {
                    return scale.pitch_of(rounded(degree)).map(Some);
                }
                (Some(semitones), _) => (
                    Pitch::new(semitones).map_err(|_| unplayable(Value::real(semitones)))?,
                    value.is_computed(),
                ),
                (None, _) => return self.pitch_of_text(value),
            },
        };
        Ok(Some(if is_computed { self.rounded(pitch) } else { self.tuned(pitch) }))
    }

    /// Where a computed `pitch` goes.
    #[inline(always)]
    fn rounded(&self, pitch: Pitch) -> Pitch {
        match self.tuning {
            Tuning::Semitones => Pitch::from_micro(pitch.key().saturating_mul(1_000_000)),
            _ => self.tuned(pitch),
        }
    }

    /// As [`pitch`](Self::pitch), unless `value` is a chord or a mistake.
    #[inline(always)]
    pub(crate) fn single(&self, value: &Value) -> Option<Option<Pitch>> {
        if value.is_computed() && !self.by_degree {
            return Some(Some(self.rounded(Pitch::new(value.number()?).ok()?)));
        }
        value.members().is_none().then(|| self.pitch(value).ok())?
    }

    /// Where the scale, if there is one, takes `pitch`.
    #[inline(always)]
    pub(crate) fn tuned(&self, pitch: Pitch) -> Pitch {
        let Some(scale) = self.tuning.scale().filter(|_| self.voicing.is_none()) else {
            return pitch;
        };
        let moved = match self.snap {
            Snap::Nearest => scale.nearest_to(pitch),
            snap => scale.snap(pitch, snap),
        };
        if pitch.spelling().is_some() && self.chord.is_none() && moved == pitch {
            pitch
        } else {
            moved
        }
    }

    #[cold]
    fn pitch_of_text(&self, value: &Value) -> Result<Option<Pitch>> {
        let interpreted = Word::interpret(value);
        if Word::of(&interpreted).is_some() {
            self.pitch(&interpreted)
        } else {
            Err(self.not_a_pitch(value))
        }
    }

    #[cold]
    fn not_a_pitch(&self, value: &Value) -> Error {
        let text = value.to_string();
        let is_symbol = text.starts_with(|c: char| c.is_ascii_uppercase())
            && !text.contains(char::is_whitespace);
        let has_kind = |chord: Chord| {
            chord.numeral().is_some() || chord.tones().len() > 3 || text.ends_with(['m', 'g', '4'])
        };
        if is_symbol && text.parse::<Pitch>().is_err() && text.parse().is_ok_and(has_kind) {
            return Error::new(format!("{} is a chord symbol, where a pitch is wanted", quoted(&text)))
                .help("list chords in a `<harmony name=\"h\" chords=\"…\"/>`, and play them with `<generate scale=\"@h\" voicing=\"close\" duration=\"@h\"/>`");
        } else if self.by_degree {
            return Error::new(format!("{} is not a degree", quoted(text))).help("a degree counts steps of the scale from its root, which is 0; for named pitches, use `pitch`");
        }
        let mut items =
            text.split(|c: char| c.is_whitespace() || c == ',').filter(|item| !item.is_empty());
        let is_list = items.clone().count() > 1 && items.all(|item| item.parse::<Pitch>().is_ok());
        match Value::list(&text).and_then(|_| value.into_pitch()) {
            _ if is_list => Error::new(format!(
                "{} is a list, where one pitch is wanted",
                quoted(&text)
            ))
            .help(format!(
                "write {} for a chord; for a line, list the pitches in `notes` or in a `cycle`",
                quoted(format!("[{text}]"))
            )),
            Err(error) => error,
            Ok(_) => Error::new(format!("{} is not a pitch", quoted(text))),
        }
    }

    /// Checks a value that is written out: a playable pitch, a chord of them, or a rest.
    pub(crate) fn check_listed(&self, value: &Value) -> Result<()> {
        value.flat().iter().try_for_each(|member| self.pitch(member)?.map_or(Ok(()), playable))
    }

    /// Adds to `chord` the pitches of `value` that it lacks.
    #[inline]
    pub(crate) fn add(&self, value: &Value, chord: &mut Vec<Pitch>) -> Result<()> {
        for member in value.flat() {
            if let Some(pitch) = self.pitch(member)? {
                self.add_pitch(pitch, chord);
            }
        }
        Ok(())
    }

    /// Adds `pitch` to `chord` unless it is there; with a voicing, the chord under it.
    #[inline(always)]
    pub(crate) fn add_pitch(&self, pitch: Pitch, chord: &mut Vec<Pitch>) {
        if chord.is_empty() && self.voicing.is_none() {
            chord.push(pitch)
        } else {
            self.add_to_chord(pitch, chord)
        }
    }

    fn add_to_chord(&self, pitch: Pitch, chord: &mut Vec<Pitch>) {
        let mut add = |pitch| chord.extend((!chord.contains(&pitch)).then_some(pitch));
        match self.voicing.zip(self.chord.as_ref()) {
            Some((voicing, whole)) => voicing.under(whole, pitch).into_iter().for_each(add),
            None => add(pitch),
        }
    }

    /// The playable pitches that computed values from `min` to `max` come to, the nearest to `drawn` first.
    pub(crate) fn nearest_first(&self, drawn: Pitch, min: f64, max: f64) -> Vec<Pitch> {
        /// More degrees than any scale has within the keys and a player could tell apart.
        const FARTHEST: i64 = 4096;
        let mut pitches: Vec<Pitch> = match self.tuning.scale() {
            Some(scale) => {
                let degree = |value: f64| {
                    if self.by_degree {
                        rounded(value)
                    } else {
                        scale.nearest_degree(value.clamp(0.0, 127.0))
                    }
                };
                let middle = scale.nearest_degree(drawn.semitones());
                let (low, high) = (degree(min).min(degree(max)), degree(min).max(degree(max)));
                (low.max(middle.saturating_sub(FARTHEST))
                    ..=high.min(middle.saturating_add(FARTHEST)))
                    .filter_map(|degree| scale.pitch_of(degree).ok())
                    .collect()
            }
            None => (rounded(min).max(0)..=rounded(max).min(127))
                .map(|key| Pitch::from_key(key as u8))
                .collect(),
        };
        pitches.retain(|pitch| pitch.is_playable());
        pitches.sort_by_key(|pitch| {
            (pitch.micro().abs_diff(drawn.micro()), std::cmp::Reverse(*pitch))
        });
        pitches
    }
}

/// How many pitches `value` asks a step to draw.
pub(crate) fn chord_size(value: &Value) -> Result<usize> {
    match rounded(words::number(value)?) {
        size @ 0..=MAX_CHORD => Ok(size as usize),
        _ => Err(Error::new(format!(
            "`chord` is {}, but must be from 0 to {MAX_CHORD}",
            quoted(value)
        ))
        .help("it counts the different pitches of a step")),
    }
}

/// Fails if `pitch` lies outside the keys.
#[inline]
pub(crate) fn playable(pitch: Pitch) -> Result<()> {
    if pitch.is_playable() { Ok(()) } else { Err(unplayable(pitch)) }
}

#[cold]
fn unplayable(pitch: impl std::fmt::Display) -> Error {
    Error::new(format!("pitch {pitch} is outside the keys 0 to 127")).help(
        "keep pitches from C-1 to G9, where C4 is 60; a transform can be given a `min` and a `max`",
    )
}
