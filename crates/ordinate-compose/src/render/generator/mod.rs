//! A generator at work: it draws each step's parameters, and makes notes of them.

mod amount;
mod density;
mod figures;
mod inherit;
mod manner;
mod order;
mod pitch;
mod plan;
mod rhythm;
mod run;
mod search;

use std::sync::Arc;

use ordinate_chance::{Domain, Step, Stream};
use ordinate_report::{Place, Result};
use ordinate_score::{Instrument, Pitch};
use ordinate_time::{Meters, Ratio, Time};

pub(crate) use amount::Amount;
pub(crate) use manner::{Manner, held_in_range, listed_velocity};
pub(crate) use pitch::{Pitcher, playable};
pub(crate) use plan::end_of;
pub(crate) use rhythm::{USUAL_GRID, overflow};
pub(crate) use run::held_velocity;

use self::rhythm::{Rhythm, Stride};
use self::search::Ruled;
use super::host::Drawn;
use super::reader::Reader;
use super::words;
use crate::build::{Parameter, Written};

/// How many steps a generator makes before it tabulates its lists, and the longest that it does.
const SHORT_RUN: u64 = 256;
const LONGEST_LIST: usize = 4096;

/// The started sources of a generator. Within a repeat it draws on from where it stopped.
#[derive(Clone, Debug)]
pub(crate) struct Generator {
    rhythm: Rhythm,
    /// What each step draws, in order.
    stages: Vec<Stage>,
    pitcher: Pitcher,
    ruled: Option<Box<Ruled>>,
    /// Whether parameters wait through rests.
    waits: bool,
    /// In a long run of listed pitches, each of them, or `None` for a rest.
    listed_pitches: Option<Arc<[Option<Pitch>]>>,
    /// The step at which it next tries to [`tabulate`](Self::tabulate).
    tabulates_at: u64,
    /// Whether a source may read the pitch or the degree.
    shows_pitch: bool,
    /// Whether a source may read the degree, which a drawn pitch must then be searched for.
    finds_degree: bool,
    /// Whether the rhythm reads no other parameter.
    rhythm_is_alone: bool,
    has_own_velocity: bool,
    /// The contours of the parameters that it was given.
    contours: Vec<(Reader, Place)>,
    strikes: Stream,
    length: Option<Written<Time>>,
    count: Option<u64>,
    /// The step being drawn.
    event: Event,
    place: Place,
    has_warned: Warned,
}

#[derive(Clone, Debug)]
enum Stage {
    /// The duration, and the density with it.
    Rhythm,
    Draw(Parameter, Drawn),
}

/// All that has been drawn for one step.
#[derive(Clone, Debug)]
struct Event {
    step: Step,
    stride: Stride,
    sounds: bool,
    /// The written length, where it is drawn apart from the duration.
    sustain: Option<Ratio>,
    chord_size: usize,
    /// In ascending order; none for a rest.
    pitches: Vec<Pitch>,
    manner: Manner,
    /// A velocity that had to be held within 1 to 127.
    held_velocity: Option<f64>,
}

/// The warnings that a generator gives only once.
#[derive(Clone, Copy, Debug, Default)]
struct Warned {
    velocity: bool,
    chord: bool,
}

impl Event {
    fn new(instrument: Option<Instrument>) -> Self {
        Self {
            // A rest has no pitch, so it shows the last note's: at first, these.
            step: Step { pitch: Some(60.0), degree: Some(0), ..Step::default() },
            stride: Stride::default(),
            sounds: true,
            sustain: None,
            chord_size: 1,
            pitches: Vec::new(),
            manner: Manner::new(instrument),
            held_velocity: None,
        }
    }

    /// Clears what belongs to the last step, for a new one at `onset`.
    #[inline]
    fn begin(&mut self, onset: Ratio) {
        (self.step.time, self.step.duration, self.step.sustain) = (onset, None, None);
        (self.sounds, self.sustain, self.held_velocity) = (true, None, None);
        self.pitches.clear();
    }
}

impl Generator {
    /// Draws these `stages` of the present step. The generator ends at `stop`.
    #[inline(always)]
    fn draw(
        &mut self,
        stages: std::ops::Range<usize>,
        stop: Option<Ratio>,
        meters: &Meters,
    ) -> Result<()> {
        let event = &mut self.event;
        for stage in &mut self.stages[stages] {
            let step = &mut event.step;
            let Stage::Draw(parameter, source) = stage else {
                let length = self.rhythm.advance_into(&mut event.stride, step, stop, meters)?;
                event.sounds &= !event.stride.is_silent;
                (step.duration, step.sustain) =
                    (Some(length), Some(event.sustain.unwrap_or(length)));
                continue;
            };
            match *parameter {
                Parameter::Strike => {
                    let chance = source
                        .next(step, |value| Domain::UNIT.check("strike", words::number(value)?))?;
                    event.sounds &= self.strikes.uniform() < chance;
                }
                _ if self.waits && !event.sounds => {}
                Parameter::Pitch | Parameter::Degree => {
                    let (size, pitches) = (event.chord_size, &mut event.pitches);
                    let highest = match (&mut self.ruled, &self.listed_pitches) {
                        (None, Some(listed)) => {
                            let pitch = listed[source.pick(step)?];
                            pitch.into_iter().for_each(|pitch| pitches.push(pitch));
                            pitch
                        }
                        (None, None) => self
                            .pitcher
                            .draw(source, step, size, pitches)
                            .map(|()| pitches.last().copied())?,
                        (Some(ruled), _) => ruled
                            .take(step, event.sounds, size, pitches)
                            .map(|()| pitches.last().copied())?,
                    };
                    if let Some(highest) = highest.filter(|_| self.shows_pitch) {
                        step.pitch = Some(highest.semitones());
                        if let Some(scale) =
                            self.pitcher.tuning.scale().filter(|_| self.finds_degree)
                        {
                            step.degree = Some(scale.nearest_degree(highest.semitones()));
                        }
                    }
                    event.sounds &= !event.pitches.is_empty() && event.chord_size > 0;
                }
                Parameter::Velocity => {
                    let velocity = source.number(step)?;
                    event.held_velocity = event.manner.set_velocity(velocity).then_some(velocity);
                }
                Parameter::Sustain => {
                    let held = |value: &_| {
                        self.rhythm.held(
                            Amount::of(value, meters, step.time)?.not_negative("sustain")?,
                            step.time,
                        )
                    };
                    event.sustain = Some(source.next(step, held)?);
                    step.sustain = event.sustain;
                }
                Parameter::Chord => event.chord_size = source.next(step, pitch::chord_size)?,
                other => {
                    source.next(step, |value| event.manner.set(other, value, &self.pitcher))?
                }
            }
        }
        Ok(())
    }

    /// Reads its listed durations and pitches once for all. That changes no note, and pays only in a long run.
    #[cold]
    fn tabulate(&mut self, onset: Ratio) {
        if !self.rhythm.tabulate(onset) {
            self.tabulates_at += 1;
            return;
        }
        let source = self
            .source(&[Parameter::Pitch, Parameter::Degree])
            .filter(|_| self.source(&[Parameter::Chord]).is_none());
        let listed = source
            .map(|source| source.running.listed())
            .filter(|listed| (1..=LONGEST_LIST).contains(&listed.len()));
        self.listed_pitches = listed.and_then(|listed| {
            listed
                .iter()
                .map(|value| self.pitcher.pitch(value).ok().filter(|_| value.members().is_none()))
                .collect()
        });
    }

    /// A number of steps that each pass is sure to be asked for, where the score has no length.
    pub(crate) fn fewest_steps(&self) -> u64 {
        self.count.filter(|_| self.length.is_none()).unwrap_or(0)
    }

    /// The source of the first of `parameters` that it draws.
    fn source(&self, parameters: &[Parameter]) -> Option<&Drawn> {
        self.stages.iter().find_map(|stage| match stage {
            Stage::Draw(parameter, source) if parameters.contains(parameter) => Some(source),
            _ => None,
        })
    }

    /// Where the first of `parameters` that it draws was written; else where it was.
    fn place_of(&self, parameters: &[Parameter]) -> &Place {
        self.source(parameters).map_or(&self.place, |source| &source.place)
    }
}
