//! What an element takes from its surroundings while it is planned.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use ordinate_chance::Path;
use ordinate_report::{Place, Result, Warning, quoted};
use ordinate_score::Instrument;
use ordinate_time::{Ratio, Time};

use super::planner::Planner;
use super::written_time::Counter;
use crate::build::Written;
use crate::findings::Findings;
use crate::resolve::{ScopeId, Scopes, Site};
use crate::run::Phrase;
use crate::time::{Clock, Length};

/// What is drawn once for everyone, the first time that it is asked for.
pub(super) trait Shared {
    /// The phrase with this position among all, asked for from `depth` levels down.
    fn phrase(&self, id: usize, depth: usize) -> Result<Arc<Phrase>>;
}

/// What the elements of one voice or phrase show of it as a whole.
#[derive(Debug, Default)]
pub(super) struct Traits {
    /// The coarsest grid of its generators.
    pub(super) grid: Cell<Ratio>,
    /// Where it first names a drum for whatever instrument plays it.
    pub(super) drum_name: OnceCell<Place>,
}

/// Where an element stands.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) planner: &'a Planner,
    pub(super) shared: &'a dyn Shared,
    pub(super) traits: &'a Traits,
    pub(super) site: Site,
    pub(super) clock: &'a Arc<Clock>,
    /// The root of its streams.
    pub(super) path: Path,
    /// How many elements and phrases it lies within.
    pub(super) depth: usize,
    pub(super) in_phrase: bool,
    /// Whether its voice has no end.
    pub(super) is_endless: bool,
}

impl<'a> Setting<'a> {
    /// The setting of what stands directly in `scope`.
    pub(super) fn of(
        scope: ScopeId,
        planner: &'a Planner,
        shared: &'a dyn Shared,
        traits: &'a Traits,
    ) -> Self {
        let frame = &planner.frames[scope];
        let (site, clock, path) = (scope.into(), &frame.clock, frame.path);
        Self {
            planner,
            shared,
            traits,
            site,
            clock,
            path,
            depth: 0,
            in_phrase: false,
            is_endless: false,
        }
    }

    pub(super) fn findings(&self) -> &'a Findings {
        &self.planner.findings
    }

    pub(super) fn scopes(&self) -> &'a Scopes {
        &self.planner.resolved.scopes
    }

    fn counter(&self) -> Counter<'a> {
        Counter { meters: self.clock.meters(), findings: self.findings() }
    }

    /// A time that is not negative, if it is given and right.
    pub(super) fn position(&self, time: Option<&Written<Time>>, attribute: &str) -> Option<Ratio> {
        self.counter().position(&time?.value, &time?.place, attribute)
    }

    /// A time that is above 0, if it is given and right.
    pub(super) fn span(&self, time: Option<&Written<Time>>, attribute: &str) -> Option<Ratio> {
        self.counter().span(&time?.value, &time?.place, attribute)
    }

    /// A `length`, if it is given and right.
    pub(super) fn length(&self, length: Option<&Written<Time>>) -> Option<Length> {
        self.span(length, "length")?;
        length.map(|length| Length { time: length.value.clone(), place: length.place.clone() })
    }

    /// Notes that a drum is named at `place`, for `instrument` or else for whatever plays it.
    pub(super) fn name_a_drum(&self, place: &Place, instrument: Option<Instrument>) {
        match instrument {
            None => drop(self.traits.drum_name.get_or_init(|| place.clone())),
            Some(instrument) if instrument.is_drums() => {}
            Some(instrument) => {
                let message =
                    format!("a drum is named here, but {} plays it as a pitch", quoted(instrument));
                let help = "give the voice or the element `instrument=\"drums\"`";
                self.findings().warn(Warning::new(message).help(help).at(place));
            }
        }
    }
}
