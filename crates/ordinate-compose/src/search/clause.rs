//! A checked rule.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use ordinate_chance::{Domain, Step};
use ordinate_report::{Place, Result};
use ordinate_time::{Ratio, Time};

use super::line::Line;
use crate::harmony::{HarmonyReader, Scales};
use crate::source::SourceState;
use crate::value::words;

const LAST: Domain = Domain {
    allows: |last| (0.0..=1000.0).contains(&last) && last.fract() == 0.0,
    words: "a whole number from 0 to 1000",
};

/// A rule, with its sources started.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub(crate) test: Test,
    /// The numbers that [`Test::numbers`] names, and then the weight.
    pub(crate) numbers: [Option<Number>; 3],
    /// Its pitches or distances, in millionths of a semitone, in ascending order.
    pub(crate) list: Vec<i64>,
    /// Which of the voices that the rules read it is about, if it is about one.
    pub(crate) voice: usize,
    pub(crate) partners: Partners,
    pub(crate) scale: Option<Scales>,
    pub(crate) on: Option<On>,
    pub(crate) from: Option<Ratio>,
    pub(crate) to: Option<Ratio>,
    pub(crate) place: Place,
}

/// The voices that a rule is about, among those that are searched together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Partners {
    None,
    One(usize),
    /// All of a choir, and a number that is the same for this rule in each of them.
    Choir(Range<usize>, (usize, usize)),
}

/// The notes that a rule judges, where that is not all.
#[derive(Clone, Debug)]
pub(crate) enum On {
    Beat(Time),
    Chord(HarmonyReader),
}

/// What a rule asks of a note.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    Range,
    Leap,
    Fresh,
    Start,
    End,
    Intervals,
    Above,
    Below,
    NoParallels,
    NoDirect,
    In,
    Ordered,
    Spacing,
    Complete,
    Resolve,
    Own(String, Predicate),
}

impl Test {
    /// Its name in a spec, or the one that a script gave it.
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Range => "range",
            Self::Leap => "leap",
            Self::Fresh => "fresh",
            Self::Start => "start",
            Self::End => "end",
            Self::Intervals => "intervals",
            Self::Above => "above",
            Self::Below => "below",
            Self::NoParallels => "no-parallels",
            Self::NoDirect => "no-direct",
            Self::In => "in",
            Self::Ordered => "ordered",
            Self::Spacing => "spacing",
            Self::Complete => "complete",
            Self::Resolve => "resolve",
            Self::Own(name, _) => name,
        }
    }

    /// The name and the domain of its two numbers, if it takes so many, and of its weight.
    pub(crate) fn numbers(&self) -> [(&'static str, Domain); 3] {
        let first = match self {
            Self::Leap | Self::Spacing => ("max", Domain::NOT_NEGATIVE),
            Self::Fresh => ("last", LAST),
            _ => ("min", Domain::ANY),
        };
        let weight = Domain { allows: |it| (0.0..=1e12).contains(&it), words: "from 0 to 1e12" };
        [first, ("max", Domain::ANY), ("weight", weight)]
    }
}

/// A script's own test of a line.
#[derive(Clone)]
pub(crate) struct Predicate(pub(crate) Arc<dyn Fn(&Line<'_>) -> bool + Send + Sync>);

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Predicate")
    }
}

/// A number of a rule, which is read at each onset.
#[derive(Clone, Debug)]
pub(crate) struct Number {
    pub(crate) source: SourceState,
    pub(crate) name: &'static str,
    pub(crate) domain: Domain,
}

impl Number {
    pub(super) fn read(&mut self, step: &Step) -> Result<f64> {
        self.source.next(step, |value| self.domain.check(self.name, words::number(value)?))
    }
}
