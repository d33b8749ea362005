//! All that is settled before a message is made: the resolution, and each note's channel.

use std::collections::BTreeSet;

use ordinate_report::{Result, Warning};
use ordinate_score::{Ensemble, Score};
use ordinate_time::Ratio;
use rayon::prelude::*;

use super::context::Context;
use super::homes::{self, Seat};
use super::memory::Memory;
use super::plan::Plan;
use super::survey::Survey;
use super::track::Track;
use super::{aim, mpe, resolution, sharing};

pub(super) struct Arrangement<'a> {
    pub(super) context: Context<'a>,
    pub(super) plans: Vec<Plan>,
    seats: Vec<Seat>,
}

impl<'a> Arrangement<'a> {
    /// Arranges `score`. With a `memory`, it is an excerpt that takes over from an earlier one.
    pub(super) fn new(
        score: &'a Score,
        ppq: Option<u16>,
        is_mpe: bool,
        mut memory: Option<&mut Memory>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        score.check_ornaments()?;
        let ensemble = score.ensemble();
        let mut surveys = surveys(score, &ensemble, is_mpe);
        if let Some(error) = surveys.iter().find_map(|survey| survey.error.clone()) {
            return Err(error);
        }
        warnings.extend(surveys.iter().filter_map(|survey| survey.warning.clone()));
        let end = surveys.iter().map(|survey| survey.end).fold(score.length(), Ratio::max);
        let clock = match &mut memory {
            Some(memory) => {
                memory.widen(score.parts(), &mut surveys);
                resolution::finest(end)?
            }
            None => resolution::choose(score, &surveys, end, ppq, warnings)?,
        };
        let context = Context::new(score, ensemble, clock, end);
        let seats = homes::assign(score, &surveys, is_mpe, warnings)?;
        let pins = memory.map(|memory| memory.pins(&seats, &context.clock));
        let plans = sharing::plan(&context, &seats, pins, warnings)?;
        Ok(Self { context, plans, seats })
    }

    /// A track for each voice on each of its ports, in the order in which a player meets them.
    pub(super) fn tracks(&self) -> Vec<Track<'_>> {
        let (mut tracks, mut zones) = (Vec::new(), BTreeSet::new());
        let parts = self.context.score.parts();
        for ((part, seat), plan) in parts.iter().zip(&self.seats).zip(&self.plans) {
            for &port in plan.ports.keys() {
                let opens_zone = seat.zone.is_some() && zones.insert(port);
                tracks.push(Track { part, seat, plan, port, opens_zone });
            }
        }
        tracks
    }
}

pub(super) fn surveys(score: &Score, ensemble: &Ensemble, is_mpe: bool) -> Vec<Survey> {
    let reach = if is_mpe { mpe::RANGE } else { aim::MAX_RANGE };
    score.parts().par_iter().map(|part| Survey::of(part, score, ensemble, reach)).collect()
}
