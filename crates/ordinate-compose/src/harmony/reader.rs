//! Reading a harmony at the steps of one clock: as chords, as scales, or as durations.

use std::collections::BTreeMap;
use std::sync::Arc;

use ordinate_chance::{Draw, Read, Recipe, Running, Setup, Step};
use ordinate_report::Result;
use ordinate_score::theory::Chord;
use ordinate_score::{Pitch, Scale};
use ordinate_time::{Ratio, Value};

use super::timeline::{Harmony, Span};
use crate::time::Clock;
use crate::value::overflow;

/// A harmony, and the chord at which it was last read.
#[derive(Clone, Debug)]
pub(crate) struct HarmonyReader {
    pub(crate) harmony: Arc<Harmony>,
    /// The clock that steps are on, where the harmony is on the score's and they are not.
    clock: Option<Arc<Clock>>,
    span: Option<Span>,
}

impl HarmonyReader {
    pub(crate) fn new(harmony: Arc<Harmony>, clock: Option<Arc<Clock>>) -> Self {
        Self { harmony, clock, span: None }
    }

    fn own_time(&self, time: Ratio) -> Result<Ratio> {
        self.clock.as_ref().map_or(Ok(time), |clock| clock.own_time(time))
    }

    fn harmony_time(&self, time: Ratio) -> Result<Ratio> {
        self.clock.as_ref().map_or(Ok(time), |clock| clock.score_time(time))
    }

    /// Whether the chord that was last read is the one at `time`.
    #[inline]
    pub(crate) fn holds_at(&self, time: Ratio) -> bool {
        self.span
            .as_ref()
            .is_some_and(|span| span.from <= time && span.to.is_none_or(|to| time < to))
    }

    /// The chord at `time`, with its span on the steps' clock.
    pub(crate) fn at(&mut self, time: Ratio) -> Result<&Span> {
        let span = match self.holds_at(time).then(|| self.span.take()).flatten() {
            Some(span) => span,
            None => {
                let near = self.span.as_ref().map_or(0, |span| span.next);
                let mut span = self.harmony.at(self.harmony_time(time)?, near)?;
                if let Some(clock) = &self.clock {
                    let soon = time.checked_add(clock.grid()).ok_or_else(overflow)?;
                    span.from = clock.own_time(span.from)?.min(time);
                    span.to = span
                        .to
                        .map(|to| clock.own_time(to))
                        .transpose()?
                        .map(|to| if to > time { to } else { soon });
                }
                span
            }
        };
        Ok(self.span.insert(span))
    }

    /// Where it ends, if it does.
    pub(crate) fn end(&self) -> Result<Option<Ratio>> {
        self.harmony.end()?.map(|end| self.own_time(end)).transpose()
    }

    /// Its chords from time 0 up to `end`.
    pub(crate) fn until(&self, end: Ratio) -> Result<Vec<(Ratio, Chord)>> {
        let chords =
            self.harmony.between(self.harmony_time(Ratio::ZERO)?, self.harmony_time(end)?)?;
        chords.into_iter().map(|(at, chord)| Ok((self.own_time(at)?, chord))).collect()
    }
}

impl Recipe for HarmonyReader {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        setup.reads(Read::Time);
        Ok(Running::new(self.clone()))
    }
}

/// The time to the next chord, or to the harmony's end. After that, it is a bar.
impl Draw for HarmonyReader {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let end = match self.at(step.time)?.to {
            None => self.end()?.filter(|&end| end > step.time),
            next => next,
        };
        end.map_or(Ok("1 bar".into()), |end| {
            end.checked_sub(step.time).map(Value::from).ok_or_else(overflow)
        })
    }
}

/// Which scale a chord gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aspect {
    Tones,
    Scale,
    Bass,
}

/// A scale for each moment.
#[derive(Clone, Debug)]
pub(crate) enum Scales {
    Fixed(Scale),
    Moving {
        reader: HarmonyReader,
        aspect: Aspect,
        /// Degree 0 lies in the octave from here up; or, with `is_near`, the root lies nearest to it.
        anchor: Pitch,
        is_near: bool,
        /// The scale of each chord so far.
        known: BTreeMap<usize, Option<Scale>>,
    },
}

impl Scales {
    pub(crate) fn reader(&mut self) -> Option<&mut HarmonyReader> {
        match self {
            Self::Fixed(_) => None,
            Self::Moving { reader, .. } => Some(reader),
        }
    }

    /// The scale at `time`; `None` where there is no chord.
    pub(crate) fn at(&mut self, time: Ratio) -> Result<Option<&Scale>> {
        let (sounding, aspect, anchor, is_near, known) = match self {
            Self::Fixed(scale) => return Ok(Some(scale)),
            Self::Moving { reader, aspect, anchor, is_near, known } => {
                (&reader.at(time)?.sounding, *aspect, *anchor, *is_near, known)
            }
        };
        let (chord, key) = (&sounding.chord, sounding.key);
        let scale = known.entry(sounding.index).or_insert_with(|| match (aspect, is_near) {
            (Aspect::Tones, false) => chord.tone_scale(anchor),
            (Aspect::Tones, true) => chord.tone_scale_near(anchor),
            (Aspect::Scale, false) => chord.scale(key, anchor),
            (Aspect::Scale, true) => chord.scale_near(key, anchor),
            (Aspect::Bass, false) => chord.bass_scale(anchor),
            (Aspect::Bass, true) => chord.bass_scale(anchor - 5),
        });
        Ok(scale.as_ref())
    }
}
