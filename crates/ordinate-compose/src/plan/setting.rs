//! What an element takes from its surroundings while it is planned.

use std::cell::{Cell, OnceCell, RefCell};
use std::sync::Arc;

use ordinate_chance::{Path, Source};
use ordinate_report::{Error, Place, Result, Warning, quoted};
use ordinate_score::{Instrument, Pitch};
use ordinate_time::{ContourBuilder, Ratio, Time};

use super::frame::{Frame, Planner};
use super::written_time::{Counter, doubt_times};
use crate::bars::Bars;
use crate::build::Written;
use crate::cost;
use crate::findings::Findings;
use crate::harmony::{Harmony, HarmonyReader, Scales};
use crate::listen::Feed;
use crate::resolve::tree::{ScaleOrHarmony, Voice};
use crate::resolve::{Holder, ScopeId, Scopes, Site};
use crate::run::Phrase;
use crate::time::{Clock, CountedContour, covering};

/// What is drawn once for everyone, the first time that it is asked for.
pub(super) trait Shared {
    /// The phrase with this position among all.
    fn phrase(&self, id: usize, setting: Setting<'_>) -> Result<Arc<Phrase>>;

    /// The harmony with this position among all.
    fn harmony(&self, id: usize, setting: Setting<'_>) -> Result<Arc<Harmony>>;
}

/// What the elements of one voice or phrase show of it as a whole.
#[derive(Debug, Default)]
pub(super) struct Traits {
    /// The coarsest grid of its generators.
    pub(super) grid: Cell<Ratio>,
    /// Where it first names a drum for whatever instrument plays it.
    pub(super) drum_name: OnceCell<Place>,
    /// The voices that it reads, each with the place that says so, and those that it ends with.
    pub(super) reads: RefCell<Vec<(usize, Place)>>,
    pub(super) ends_with: RefCell<Vec<usize>>,
    /// How many of its generators have their pitches found by its voice's or its choir's search.
    pub(super) searched: Cell<usize>,
}

/// What an element belongs to.
#[derive(Clone, Copy, Debug)]
pub(super) enum Owner<'a> {
    /// A voice, whether it has no end, and the voices that it is searched together with, itself among them.
    Voice {
        index: usize,
        is_endless: bool,
        group: &'a [Voice],
    },
    Phrase,
    /// Something else that is drawn before any voice, such as `a harmony`.
    Other(&'static str),
    /// A named source, which is only being checked.
    Definition,
}

/// Where an element stands.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub(super) planner: &'a Planner,
    pub(super) shared: &'a dyn Shared,
    pub(super) traits: &'a Traits,
    /// Its score or its section; and for a section, the score as that reads it.
    pub(super) frame: &'a Frame,
    pub(super) outer: Option<&'a Frame>,
    pub(super) owner: Owner<'a>,
    pub(super) site: Site,
    pub(super) clock: &'a Arc<Clock>,
    /// The root of its random streams.
    pub(super) path: Path,
    /// How many elements and phrases it lies within.
    pub(super) depth: usize,
}

impl<'a> Setting<'a> {
    /// The setting of what stands directly in `scope`, which this one can see.
    pub(super) fn in_scope(self, scope: ScopeId) -> Self {
        let (is_in_section, path) =
            (self.scopes().section_of(scope).is_some(), self.planner.paths[scope]);
        let (frame, outer) = match self.outer {
            Some(outer) if !is_in_section => (outer, None),
            outer => (self.frame, outer),
        };
        let path = if is_in_section {
            path.index(frame.varied.as_ref().map_or(0, |(number, _)| *number))
        } else {
            path
        };
        Self { frame, outer, site: scope.into(), clock: frame.clock_of(scope), path, ..self }
    }

    /// The clock that takes times here to those of what `scope` defines, unless they are the same.
    pub(super) fn clock_to(&self, scope: ScopeId) -> Option<Arc<Clock>> {
        match (&self.scopes().all[scope].holder, self.outer) {
            (Holder::Section(_) | Holder::Part(..), _) | (Holder::Voice(_), None) => None,
            (_, Some(_)) => self.frame.varied.as_ref().map(|(_, clock)| clock),
            (_, None) => Some(self.clock),
        }
        .filter(|clock| !clock.is_score())
        .cloned()
    }

    /// The harmony with this position among all, to be read at times here.
    pub(super) fn harmony(self, id: usize) -> Result<HarmonyReader> {
        Ok(HarmonyReader::new(
            self.shared.harmony(id, self)?,
            self.clock_to(self.planner.resolved.harmonies[id].scope),
        ))
    }

    /// The scale at each time here. A harmony's starts in the octave from `anchor`, or else `is_near` it.
    pub(super) fn scales(
        self,
        scale: &ScaleOrHarmony,
        anchor: Pitch,
        is_near: bool,
    ) -> Result<Scales> {
        Ok(match *scale {
            ScaleOrHarmony::Scale(ref scale) => Scales::Fixed(scale.clone()),
            ScaleOrHarmony::Harmony(id, aspect) => Scales::Moving {
                reader: self.harmony(id)?,
                aspect,
                anchor,
                is_near,
                known: Default::default(),
            },
        })
    }

    /// The way to the notes of `voice`, which is named at `place`, and is read this much `earlier`.
    pub(super) fn listen(&self, voice: usize, earlier: Ratio, place: &Place) -> Result<Arc<Feed>> {
        let name = quoted(self.planner.resolved.voices[voice].part.name());
        let too_early = |reader: &str| {
            let error = Error::new(format!("{reader} cannot read the voice {name}"));
            Err(error
                .help("it is made before the voices are: move it into a voice, or read a phrase instead")
                .at(place))
        };
        match self.owner {
            Owner::Phrase => return too_early("a phrase"),
            Owner::Other(reader) => return too_early(reader),
            Owner::Voice { index, group, .. }
                if index != voice && group.iter().any(|it| it.index == voice) =>
            {
                let error = Error::new(format!(
                    "this cannot read {name}, whose pitches are searched for together with this voice's"
                ));
                return Err(error
                    .help("put that voice's notes in a `<phrase>`, and read them with `from=\"@phrase\"`; or move one of the two out of the choir that has the rules")
                    .at(place));
            }
            Owner::Voice { .. } | Owner::Definition => {
                self.traits.reads.borrow_mut().push((voice, place.clone()))
            }
        }
        // A tempo that changes may stretch the time between the two.
        let (feed, spare) =
            (self.frame.feed(voice), if self.clock.shift().is_some() { 1.0 } else { 16.0 });
        feed.look_back(
            spare
                * (self.clock.score_time(earlier)?.to_f64()
                    - self.clock.score_time(Ratio::ZERO)?.to_f64()),
        );
        Ok(feed)
    }

    /// `written` with its bars counted in `bars`, and whether it names any. The work is done once.
    pub(super) fn counted(
        &self,
        written: &Arc<ContourBuilder>,
        bars: &Arc<Bars>,
    ) -> Result<(Arc<CountedContour>, bool)> {
        let address = Arc::as_ptr(written) as usize;
        let counts_bars =
            *self.planner.counts_bars.borrow_mut().entry(address).or_insert_with(|| {
                doubt_times(written, self.findings());
                written.times().any(|(time, ..)| time.counts_bars())
            });
        let (made, key) = if counts_bars {
            (&self.frame.contours, Arc::as_ptr(bars) as usize)
        } else {
            (&self.planner.contours, 0)
        };
        if let Some(counted) = made.borrow().get(&(address, key)) {
            return Ok((counted.clone().ok_or_else(Error::already_reported)?, counts_bars));
        }
        let count = || {
            self.planner.copy(if counts_bars { written.times().count() / 2 } else { 0 })?;
            let meters =
                if counts_bars { covering(written, bars, Ratio::ZERO)? } else { Arc::default() };
            CountedContour::new(written, &meters).map(Arc::new)
        };
        let counted = count();
        made.borrow_mut().insert((address, key), counted.clone().ok());
        Ok((counted?, counts_bars))
    }

    /// The dynamics in force, and the scope that holds them. A play's come next after a part's own.
    pub(super) fn dynamics(&self) -> Option<(ScopeId, &'a Written<Source>)> {
        let (scopes, scope) = (self.scopes(), self.site.scope);
        let played = scopes.section_of(scope).zip(self.frame.dynamics.as_ref());
        played.filter(|_| scopes.all[scope].dynamics.is_none()).or_else(|| scopes.dynamics(scope))
    }

    /// Counts planning so many `elements` again for a section that is drawn at each play. If work has run out, that is reported.
    pub(super) fn pay_if_redrawn(&self, elements: usize) -> Option<()> {
        if self.frame.varied.is_none() && self.frame.dynamics.is_none() {
            return Some(());
        }
        let paid = self.planner.limits.work(cost::ITEM * elements);
        let help = "give fewer plays `vary` or `dynamics`, or put less in the section";
        self.findings().keep(paid.map_err(|error| error.instead(help)))
    }

    pub(super) fn findings(&self) -> &'a Findings {
        &self.planner.findings
    }

    pub(super) fn scopes(&self) -> &'a Scopes {
        &self.planner.resolved.scopes
    }

    pub(super) fn counter(&self) -> Counter<'a> {
        Counter { bars: self.clock.bars(), findings: self.findings() }
    }

    /// A time that is not negative, if it is given and right.
    pub(super) fn position(&self, time: Option<&Written<Time>>, attribute: &str) -> Option<Ratio> {
        self.counter().position(&time?.value, &time?.place, attribute)
    }

    /// A time that is above 0, if it is given and right.
    pub(super) fn span(&self, time: Option<&Written<Time>>, attribute: &str) -> Option<Ratio> {
        self.counter().span(&time?.value, &time?.place, attribute)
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
