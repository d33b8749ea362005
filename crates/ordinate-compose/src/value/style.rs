//! How the notes of a step are played: each parameter, from a value to a note and back.

use ordinate_chance::Domain;
use ordinate_report::{Error, Result, Warning, did_you_mean, quoted};
use ordinate_score::marks::Marks;
use ordinate_score::theory::{Snap, Voicing};
use ordinate_score::{Articulation, MF, Note, Pitch, Scale, Word, dynamics};
use ordinate_time::{Ratio, Value, r};

use super::amount::Amount;
use super::draft::{Defaults, Draft};
use super::parameter::Parameter;
use super::tuning::{PitchReader, chord_size};
use super::words::{self, rounded};
use crate::bars::Bars;

/// What a computed gate is rounded to.
const GATE_GRID: Ratio = r(1, 1000);

/// All of a step's notes but their times and pitches.
#[derive(Clone, Debug)]
pub(crate) struct Style {
    model: Note,
    /// 0 until one is given. It is a whole word, as a processor stalls on reading back a byte as one.
    velocity: u32,
    glide: Glide,
    articulation: Option<Articulation>,
    marks: Marks,
    /// The grace notes and words, which only the highest note of a chord takes.
    top: Option<Note>,
}

#[derive(Clone, Debug)]
enum Glide {
    None,
    By(f64),
    /// One goal for each note of a chord, the last serving for the rest.
    To(Vec<Pitch>),
}

/// A drawn velocity, and whether it was written as a dynamic such as `mf`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Velocity {
    pub(crate) number: f64,
    pub(crate) is_typed: bool,
}

impl Style {
    pub(crate) fn new(defaults: &Defaults) -> Self {
        let model = defaults.give(Note::unchecked(Ratio::ZERO, Ratio::ONE, Pitch::from_key(60), 0));
        let (glide, marks) = (Glide::None, Marks::NONE);
        Self { model, velocity: 0, glide, articulation: None, marks, top: None }
    }

    #[inline]
    pub(crate) fn set_velocity(&mut self, velocity: Velocity) {
        self.velocity = velocity.held().into();
        if velocity.is_typed != self.model.has_typed_dynamic() {
            self.model = self.model.with_typed_dynamic(velocity.is_typed);
        }
    }

    /// Sets `parameter` to `value`: of the lyrics, one syllable. The rhythm and the pitch are not its own.
    pub(crate) fn set(
        &mut self,
        parameter: Parameter,
        value: &Value,
        reader: &PitchReader,
    ) -> Result<()> {
        use Parameter as P;
        let (model, top) = (self.model, self.top.unwrap_or(self.model));
        let words = || if is_none(value) { String::new() } else { value.to_string() };
        match parameter {
            P::Density
            | P::Duration
            | P::Strike
            | P::Sustain
            | P::Chord
            | P::Snap
            | P::Voicing
            | P::Transpose
            | P::Degrees
            | P::Pitch
            | P::Degree => {}
            P::Velocity => self.set_velocity(Velocity::listed(value)?),
            P::Gate => self.model = model.with_gate(gate(value)?)?,
            P::Glide => self.glide = Glide::By(words::number(value)?),
            P::GlideTo => {
                let mut goals = Vec::new();
                reader.by_pitch().add(value, &mut goals)?;
                self.glide = if goals.is_empty() { Glide::None } else { Glide::To(goals) };
            }
            P::Articulation => {
                self.articulation = match value.text() {
                    Some(text) => Articulation::parse_optional(text)?,
                    None => Articulation::parse_optional(&value.to_string())?,
                }
            }
            P::Slur => self.model = model.with_slur(words::flag(value)?),
            P::Marks => self.marks = Marks::from_value(value)?,
            P::Grace => self.top = Some(top.with_grace(grace(value, reader)?)?),
            P::Staff => self.model = model.with_staff(Some(value.to_string().parse()?)),
            P::Shift => self.model = model.with_shift(words::number(value)?)?,
            P::Text => self.top = Some(top.with_text(words())?),
            P::Lyrics => self.top = Some(top.with_lyric(value.to_string())?),
        }
        if matches!(parameter, P::Articulation | P::Marks) {
            let marks = self.articulation.map_or(self.marks, |it| self.marks | it);
            self.model = model.with_marks(marks);
        }
        Ok(())
    }

    /// A note with the grace notes and words of the step, if it has any.
    #[inline(always)]
    pub(crate) fn top(&self) -> Option<&Note> {
        self.top.as_ref()
    }

    /// Whether [`plain_note`](Self::plain_note) gives all of it.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.glide, Glide::None) && self.top.is_none()
    }

    #[inline(always)]
    pub(crate) fn plain_note(&self, onset: Ratio, duration: Ratio, pitch: Pitch) -> Draft {
        let note = Note::unchecked(onset, duration, pitch, self.velocity as u8);
        Draft::new(note.in_the_manner_of(&self.model))
    }

    /// The `index`th note of `chord`, whose pitches are playable.
    pub(crate) fn note(
        &self,
        (onset, duration): (Ratio, Ratio),
        chord: &[Pitch],
        index: usize,
    ) -> Result<Draft> {
        let mut note = *self.plain_note(onset, duration, chord[index]);
        if let Some(top) = self.top.filter(|_| chord.iter().max() == chord.get(index)) {
            let lyric = top.lyric().map_or("", |syllable| syllable.as_str());
            note = note.with_grace(top.grace().iter().copied())?;
            note = note.with_text(top.text().unwrap_or_default())?.with_lyric(lyric)?;
        }
        match &self.glide {
            Glide::None => Ok(note),
            Glide::By(semitones) => note.with_glide(*semitones),
            Glide::To(goals) => note.with_glide_to(goals[index.min(goals.len() - 1)]),
        }
        .map(Draft::new)
    }
}

/// `note`, with what `styled` has for `parameter`. Its times and its pitch are not copied.
#[inline(always)]
pub(crate) fn restyled(note: Note, parameter: Parameter, styled: &Note) -> Result<Note> {
    use Parameter as P;
    let articulations = Articulation::ALL.iter().fold(Marks::NONE, |marks, &it| marks | it);
    Ok(match parameter {
        P::Density
        | P::Duration
        | P::Strike
        | P::Sustain
        | P::Chord
        | P::Snap
        | P::Voicing
        | P::Transpose
        | P::Degrees
        | P::Pitch
        | P::Degree => note,
        P::Velocity => {
            note.with_velocity(styled.velocity())?.with_typed_dynamic(styled.has_typed_dynamic())
        }
        P::Gate => note.with_gate(styled.gate())?,
        P::Glide | P::GlideTo => note.with_pitches_unchecked(note.pitch(), styled.glide_micro()),
        P::Articulation => note.with_marks(note.marks().without(articulations) | styled.marks()),
        P::Slur => note.with_slur(styled.is_slurred()),
        P::Marks => note.with_marks(styled.marks()),
        P::Grace => note.with_grace(styled.grace().iter().copied())?,
        P::Staff => note.with_staff(styled.staff()),
        P::Shift => note.with_shift(styled.shift())?,
        P::Text => note.with_text(styled.text().unwrap_or_default())?,
        P::Lyrics => note.with_lyric(styled.lyric().map_or("", |syllable| syllable.as_str()))?,
    })
}

/// The value that `note` has for `parameter`, for a chain to learn.
pub(crate) fn learned(parameter: Parameter, note: &Draft, scale: Option<&Scale>) -> Result<Value> {
    use Parameter as P;
    Ok(match parameter {
        P::Pitch => note.pitch().into(),
        P::Degree => {
            let scale = scale.ok_or_else(Error::already_reported)?;
            scale.nearest_degree(note.pitch().semitones()).into()
        }
        P::Duration | P::Sustain => note.duration().into(),
        P::Velocity => note.velocity().unwrap_or(MF.velocity()).into(),
        P::Gate => note.gate().into(),
        P::Glide => note.glide().into(),
        P::GlideTo => note.release_pitch().into(),
        P::Articulation => note.articulation().map_or_else(|| "none".into(), Value::from),
        P::Slur => note.is_slurred().into(),
        P::Marks => note.marks().into(),
        P::Grace if note.grace().is_empty() => "none".into(),
        P::Grace => note.grace().to_vec().into(),
        P::Shift => note.shift().into(),
        P::Lyrics => note.lyric().map_or("_", |syllable| syllable.as_str()).into(),
        P::Density
        | P::Strike
        | P::Chord
        | P::Snap
        | P::Voicing
        | P::Transpose
        | P::Degrees
        | P::Staff
        | P::Text => {
            return Err(Error::new(format!("a phrase has no `{}` to learn", parameter.name()))
                .help("a chain can learn the pitch, the degree, the duration or the velocity"));
        }
    })
}

/// Checks one value that is written out for `parameter`.
pub(crate) fn check_listed(
    parameter: Parameter,
    value: &Value,
    reader: &PitchReader,
    bars: &Bars,
) -> Result<()> {
    let length = |value: &Value| Amount::check_listed(value, bars, parameter.name());
    match parameter {
        Parameter::Duration => value.flat().iter().try_for_each(length),
        Parameter::Sustain => length(value),
        Parameter::Density => Amount::Real(words::number(value)?).not_negative("density").map(drop),
        Parameter::Strike => Domain::UNIT.check("strike", words::number(value)?).map(drop),
        Parameter::Chord => chord_size(value).map(drop),
        Parameter::Degree if reader.tuning.scale().is_none() => Ok(()),
        Parameter::Pitch | Parameter::Degree => reader.check_listed(value),
        Parameter::Snap => value.to_string().parse::<Snap>().map(drop),
        Parameter::Voicing => value.to_string().parse::<Voicing>().map(drop),
        Parameter::Transpose | Parameter::Degrees => words::number(value).map(drop),
        Parameter::Lyrics => Ok(()),
        _ => Style::new(&Defaults::default()).set(parameter, value, reader),
    }
}

impl Velocity {
    pub(crate) fn of(value: &Value) -> Result<Self> {
        let is_typed = matches!(Word::of(value), Some(Word::Dynamic(_)));
        words::number(value).map(|number| Self { number, is_typed })
    }

    /// One that is written out, and so must lie within 1 to 127 as it is.
    pub(crate) fn listed(value: &Value) -> Result<Self> {
        let word = if value.number().is_some() { value.clone() } else { Word::interpret(value) };
        let is_pitch = matches!(Word::of(&word), Some(Word::Pitch(_)));
        let marks = dynamics::MARKS.iter().map(|(name, _)| *name);
        match Self::of(&word).ok().filter(|_| !is_pitch) {
            Some(velocity) if (1.0..127.5).contains(&velocity.number) => Ok(velocity),
            Some(velocity) => Err(Error::new(format!("velocity {} is outside 1 to 127", quoted(value))).help(match velocity.number {
                0.0 => "for silence, write a rest",
                0.0..1.0 => "velocities are MIDI's: `ppp` is 16, `mf` 80 and `fff` 126",
                _ => "`ppp` is 16, `mf` 80 and `fff` 126",
            })),
            None => Err(Error::new(format!("{} is not a velocity", quoted(value)))
                .maybe_help(did_you_mean(&value.to_string(), marks))
                .help("write a number from 1 to 127, a dynamic from `pppp` to `ffff`, or the `@name` of a contour")),
        }
    }

    /// It, rounded and held within 1 to 127.
    #[inline]
    pub(crate) fn held(self) -> u8 {
        ((self.number + 0.5) as u8).clamp(1, 127)
    }

    /// `note` at this velocity.
    #[inline(always)]
    pub(crate) fn given_to(self, note: Note) -> Note {
        note.with_velocity(self.held()).unwrap_or(note).with_typed_dynamic(self.is_typed)
    }

    #[inline]
    pub(crate) fn is_in_range(self) -> bool {
        (0.5..127.5).contains(&self.number)
    }

    /// The warning for the first one that was out of range.
    pub(crate) fn warning(self) -> Warning {
        let first = rounded(self.number.round());
        Warning::new(format!(
            "velocities are limited to the range 1 to 127; the first one outside that range was {first}"
        ))
        .help("give the velocity's transform a `min` and a `max`, or keep its contour within range")
    }
}

pub(crate) fn is_none(value: &Value) -> bool {
    value.text().is_some_and(|text| text.eq_ignore_ascii_case("none"))
}

fn gate(value: &Value) -> Result<Ratio> {
    match (value.ratio(), words::number(value)?) {
        (_, 0.0) if value.text().is_none() => Err(Error::new("a gate must be above 0")
            .help("half of the length is `0.5` or `r(1, 2)`; Rust divides a bare `1/2` down to 0")),
        (Some(exact), _) => Ok(exact),
        (None, share) if share > 0.0 => Ok(Ratio::on_grid(share, GATE_GRID)?.max(GATE_GRID)),
        (None, share) => Ratio::simplest(share),
    }
}

/// The pitches of a group, or of text such as `D5 E5`, in turn.
fn grace(value: &Value, reader: &PitchReader) -> Result<Vec<Pitch>> {
    let items = match value.text() {
        _ if is_none(value) => Vec::new(),
        Some(text) if value.number().is_none() => Value::list(text)?,
        _ => value.flat().to_vec(),
    };
    let reader = reader.by_pitch();
    items.iter().filter_map(|item| reader.pitch(item).transpose()).collect()
}
