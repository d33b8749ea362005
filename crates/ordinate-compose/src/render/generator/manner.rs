//! How the notes of one step are played.

use ordinate_report::{Error, Result, did_you_mean, quoted};
use ordinate_score::{Articulation, Instrument, Note, Pitch, Word, dynamics};
use ordinate_time::{Ratio, Value, r};

use super::pitch::Pitcher;
use crate::build::Parameter;
use crate::render::words::{self, rounded};

/// What a computed gate is rounded to.
const GATE_GRID: Ratio = r(1, 1000);

/// All of a step's notes but their times and pitches.
#[derive(Clone, Debug)]
pub(crate) struct Manner {
    model: Note,
    /// 0 until one is given. It is a whole word, as a processor stalls on reading back a byte as one.
    velocity: u32,
    glide: Glide,
}

#[derive(Clone, Debug)]
enum Glide {
    None,
    By(f64),
    /// One goal for each note of a chord, the last serving for the rest.
    To(Vec<Pitch>),
}

impl Manner {
    pub(crate) fn new(instrument: Option<Instrument>) -> Self {
        let model = Note::unchecked(Ratio::ZERO, Ratio::ONE, Pitch::from_key(60), 0);
        Self { model: model.with_instrument(instrument), velocity: 0, glide: Glide::None }
    }

    /// Sets a computed velocity, and says whether it had to be held within 1 to 127.
    #[inline]
    pub(crate) fn set_velocity(&mut self, velocity: f64) -> bool {
        let (held, was_held) = held_in_range(velocity);
        self.velocity = held.into();
        was_held
    }

    /// Sets `parameter` to `value`. A velocity must lie within 1 to 127 as it is.
    pub(crate) fn set(
        &mut self,
        parameter: Parameter,
        value: &Value,
        pitcher: &Pitcher,
    ) -> Result<()> {
        match parameter {
            Parameter::Velocity => self.velocity = listed_velocity(value)? as u32,
            Parameter::Gate => self.model = self.model.with_gate(gate(value)?)?,
            Parameter::Articulation => {
                self.model = self.model.with_articulation(articulation(value)?)
            }
            Parameter::Slur => self.model = self.model.with_slur(flag(value)?),
            Parameter::Glide => self.glide = Glide::By(words::number(value)?),
            Parameter::GlideTo => {
                let mut goals = Vec::new();
                Pitcher { by_degree: false, ..pitcher.clone() }.add(value, &mut goals)?;
                self.glide = if goals.is_empty() { Glide::None } else { Glide::To(goals) };
            }
            _ => {}
        }
        Ok(())
    }

    pub(crate) fn glides(&self) -> bool {
        !matches!(self.glide, Glide::None)
    }

    /// A note with no glide.
    #[inline(always)]
    pub(crate) fn steady_note(&self, onset: Ratio, duration: Ratio, pitch: Pitch) -> Note {
        Note::unchecked(onset, duration, pitch, self.velocity as u8).in_the_manner_of(&self.model)
    }

    /// The `index`th note of a chord, counted from the lowest. Its pitch is playable.
    #[inline]
    pub(crate) fn note(
        &self,
        onset: Ratio,
        duration: Ratio,
        pitch: Pitch,
        index: usize,
    ) -> Result<Note> {
        let note = self.steady_note(onset, duration, pitch);
        match &self.glide {
            Glide::None => Ok(note),
            Glide::By(semitones) => note.with_glide(*semitones),
            Glide::To(goals) => note.with_glide_to(goals[index.min(goals.len() - 1)]),
        }
    }
}

/// A computed `velocity`, rounded and within 1 to 127, and whether it had to be held there.
#[inline]
pub(crate) fn held_in_range(velocity: f64) -> (u8, bool) {
    ((velocity.clamp(1.0, 127.0) + 0.5) as u8, !(0.5..127.5).contains(&velocity))
}

/// A velocity that is written out.
pub(crate) fn listed_velocity(value: &Value) -> Result<i64> {
    let is_pitch = matches!(Word::of(&Word::interpret(value)), Some(Word::Pitch(_)));
    let marks = dynamics::MARKS.iter().map(|(name, _)| *name);
    match words::number(value).ok().filter(|_| !is_pitch) {
        Some(number) if (1..=127).contains(&rounded(number)) && number >= 1.0 => Ok(rounded(number)),
        Some(number) => Err(Error::new(format!("velocity {} is outside 1 to 127", quoted(value))).help(match number {
            0.0 => "for silence, write a rest",
            0.0..1.0 => "velocities are MIDI's: `ppp` is 16, `mf` 80 and `fff` 126",
            _ => "`ppp` is 16, `mf` 80 and `fff` 126",
        })),
        None => Err(Error::new(format!("{} is not a velocity", quoted(value)))
            .maybe_help(did_you_mean(&value.to_string(), marks))
            .help("write a number from 1 to 127, a dynamic from `ppp` to `fff`, or the `@name` of a contour")),
    }
}

fn gate(value: &Value) -> Result<Ratio> {
    match (value.ratio(), words::number(value)?) {
        (Some(exact), _) => Ok(exact),
        (None, share) if share > 0.0 => Ok(Ratio::on_grid(share, GATE_GRID)?.max(GATE_GRID)),
        (None, share) => Ratio::simplest(share),
    }
}

fn articulation(value: &Value) -> Result<Option<Articulation>> {
    value.text().map_or_else(
        || Articulation::parse_optional(&value.to_string()),
        Articulation::parse_optional,
    )
}

fn flag(value: &Value) -> Result<bool> {
    let is = |word: &str| value.text().is_some_and(|text| text.eq_ignore_ascii_case(word));
    match value.number() {
        Some(number) if value.tag() == 0 => Ok(number >= 0.5),
        _ if is("true") || is("yes") => Ok(true),
        _ if is("false") || is("no") => Ok(false),
        _ => Err(Error::new(format!("{} is neither true nor false", quoted(value)))
            .help("write `true` or `false`, or 1 or 0")),
    }
}
