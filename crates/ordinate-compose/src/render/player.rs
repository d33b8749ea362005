//! Playing through the nodes of one voice or phrase.

use ordinate_report::{Place, Result, Warning};
use ordinate_score::{Instrument, Note, Score};
use ordinate_time::{Ratio, Time};

use super::budget::Budget;
use super::clock::{Clock, too_fine};
use super::findings::positive;
use super::generator::overflow;
use super::hints::Hints;
use super::node::{Node, NodeKind};
use super::passage::{Passage, Playing, make_room};

/// The plays that a voice keeps before it writes them out, since one takes more room than a note.
const MOST_WAITING: usize = 4096;
use super::rules::Searches;

/// The music of one voice or phrase so far, and what making it needs.
#[derive(Debug)]
pub(crate) struct Player<'a> {
    pub(crate) clock: &'a Clock,
    /// The score's clock, whose bars messages name.
    score_clock: &'a Clock,
    pub(crate) budget: &'a Budget,
    /// Where the score ends, on this clock. A phrase knows no such end.
    pub(crate) horizon: Option<Ratio>,
    is_phrase: bool,
    pub(crate) passage: Passage,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) hints: Hints,
    pub(crate) searches: Searches<'a>,
    /// The contours that generators read, and whether each had ended when its generator started.
    pub(crate) readings: Vec<(Place, bool)>,
}

impl<'a> Player<'a> {
    pub(crate) fn of_voice(
        clock: &'a Clock,
        score_clock: &'a Clock,
        budget: &'a Budget,
        horizon: Option<Ratio>,
    ) -> Self {
        Self {
            clock,
            score_clock,
            budget,
            horizon,
            is_phrase: false,
            passage: Passage::default(),
            warnings: Vec::new(),
            hints: Hints::default(),
            searches: Searches::default(),
            readings: Vec::new(),
        }
    }

    pub(crate) fn of_phrase(score_clock: &'a Clock, budget: &'a Budget) -> Self {
        Self { is_phrase: true, ..Self::of_voice(score_clock, score_clock, budget, None) }
    }

    /// The score's bar at `time` on this clock.
    pub(crate) fn bar(&self, time: Ratio) -> i64 {
        self.score_clock.meters().bar_at(self.clock.score_time(time).unwrap_or(time))
    }

    pub(crate) fn warn(&mut self, warning: Warning, time: Ratio) {
        self.warnings.push(warning.in_bar(self.bar(time)));
    }

    /// Counts `steps` that have been made.
    pub(crate) fn spend(&mut self, steps: u64) -> Result<()> {
        self.passage.steps = self.passage.steps.saturating_add(steps);
        self.budget.spend(steps)
    }

    /// Counts `steps` that a play will make. In a phrase they take no memory until a voice plays it.
    pub(crate) fn spend_on_play(&mut self, steps: u64) -> Result<()> {
        if !self.is_phrase {
            return self.spend(steps);
        }
        self.passage.steps = self.passage.steps.saturating_add(steps);
        self.budget.could_hold(self.passage.steps)
    }

    /// Adds a play that has been counted.
    pub(crate) fn add_play(&mut self, playing: Playing) -> Result<()> {
        self.passage.plays.push(playing);
        if self.is_phrase {
            return self.budget.keep_play();
        } else if self.passage.plays.len() < MOST_WAITING {
            return Ok(());
        }
        let mut passage = std::mem::take(&mut self.passage);
        passage.write_plays(&|time| self.bar(time))?;
        self.passage = passage;
        Ok(())
    }

    /// Plays `nodes` one after another from `start`, and returns where the last one ends.
    /// Each written position is moved by `shift`, as within the later passes of a repeat.
    pub(crate) fn sequence(
        &mut self,
        nodes: &mut [Node],
        start: Ratio,
        shift: Ratio,
    ) -> Result<Ratio> {
        nodes.iter_mut().try_fold(start, |start, node| self.node(node, start, shift))
    }

    fn node(&mut self, node: &mut Node, start: Ratio, shift: Ratio) -> Result<Ratio> {
        let moved =
            |at: Ratio| at.checked_add(shift).filter(|at| !at.is_negative()).ok_or_else(too_fine);
        let start = node.at.map_or(Ok(start), moved).map_err(|error| error.at(&node.place))?;
        let end = match &mut node.kind {
            NodeKind::Step { notes, length } => self.step(notes, length, start),
            NodeKind::Generate(generator) => generator.run(start, self),
            NodeKind::Line(generator) => generator.clone().run(start, self),
            NodeKind::Play(play) => play.run(start, shift, &node.place, self),
            NodeKind::Repeat { times, music } => self.repeat(*times, music, start, shift),
            NodeKind::Together(music) => music
                .iter_mut()
                .try_fold(start, |end, node| Ok(end.max(self.node(node, start, shift)?))),
            NodeKind::Material { score, instrument } => self.material(score, *instrument, start),
        };
        let end = end.map_err(|error| error.in_bar(self.bar(start)).at(&node.place))?;
        self.passage.length = self.passage.length.max(end);
        Ok(end)
    }

    fn step(&mut self, notes: &[Note], length: &Time, start: Ratio) -> Result<Ratio> {
        let duration =
            positive(length.length(self.clock.meters(), start)?, length.value(), "duration")?;
        let end =
            start.checked_add(duration).ok_or_else(|| overflow(self.passage.steps, duration))?;
        if self.horizon.is_none_or(|horizon| start < horizon) {
            self.spend(notes.len().max(1) as u64)?;
            make_room(&mut self.passage.notes, notes.len());
            self.passage
                .notes
                .extend(notes.iter().map(|note| note.with_times_unchecked(start, duration)));
        }
        Ok(end)
    }

    fn repeat(
        &mut self,
        times: u64,
        music: &mut [Node],
        start: Ratio,
        shift: Ratio,
    ) -> Result<Ratio> {
        let sure_turns = self.horizon.map_or(times, |horizon| {
            let room = horizon.to_f64() * (1.0 - 1e-9) - start.to_f64();
            times.min((room / longest(music)) as u64)
        });
        // A phrase's plays are not taken from the budget, so there they must only fit within it.
        let steps = sure_turns.saturating_mul(fewest_steps(music));
        if self.is_phrase {
            self.budget.could_hold(steps)?;
        } else if steps > self.budget.left() {
            return Err(self.budget.exceeded());
        }
        let mut end = start;
        for _ in 0..times {
            let steps_before = self.passage.steps;
            let shift = end
                .checked_sub(start)
                .and_then(|elapsed| elapsed.checked_add(shift))
                .ok_or_else(too_fine)?;
            end = self.sequence(music, end, shift)?;
            if self.passage.steps == steps_before {
                match self.horizon {
                    Some(horizon) if end >= horizon => break,
                    _ => self.spend(1)?,
                }
            }
        }
        Ok(end)
    }

    fn material(
        &mut self,
        score: &Score,
        instrument: Option<Instrument>,
        start: Ratio,
    ) -> Result<Ratio> {
        if self.horizon.is_none_or(|horizon| start < horizon) {
            self.spend(score.note_count() as u64)?;
            make_room(&mut self.passage.notes, score.note_count());
            for (part, note) in score
                .parts()
                .iter()
                .flat_map(|part| part.notes().iter().map(move |note| (part, note)))
            {
                let onset = start.checked_add(note.onset()).ok_or_else(too_fine)?;
                let drums =
                    Some(part.instrument_of(note)).filter(|instrument| instrument.is_drums());
                self.passage.notes.push(
                    note.with_times_unchecked(onset, note.duration())
                        .with_instrument(instrument.or(drums)),
                );
            }
        }
        start.checked_add(score.length()).ok_or_else(too_fine)
    }
}

/// A time that `music` is sure not to outlast; infinite where that takes drawing to tell.
fn longest(music: &[Node]) -> f64 {
    let of = |node: &Node| match &node.kind {
        _ if node.at.is_some() => None,
        NodeKind::Step { length, .. } => length.value().number().filter(|_| !length.counts_bars()),
        NodeKind::Play(play) => play.size().map(|(_, length)| length),
        NodeKind::Repeat { times: 0, .. } => Some(0.0),
        NodeKind::Repeat { times, music } => Some(*times as f64 * longest(music)),
        NodeKind::Together(music) => Some(longest(music)),
        NodeKind::Generate(_) | NodeKind::Line(_) | NodeKind::Material { .. } => None,
    };
    music.iter().map(|node| of(node).unwrap_or(f64::INFINITY)).sum()
}

/// A number of steps that `music` is sure to make if the score's length does not cut it.
fn fewest_steps(music: &[Node]) -> u64 {
    let of = |node: &Node| match &node.kind {
        NodeKind::Step { .. } => 1,
        NodeKind::Generate(generator) | NodeKind::Line(generator) => generator.fewest_steps(),
        NodeKind::Repeat { times, music } => times.saturating_mul(fewest_steps(music).max(1)),
        NodeKind::Together(music) => fewest_steps(music),
        NodeKind::Play(play) => play.size().map_or(0, |(steps, _)| steps),
        NodeKind::Material { .. } => 0,
    };
    music.iter().map(of).fold(0, u64::saturating_add)
}
