//! Drawing one section, as a small score of its own.

use std::sync::Arc;

use ordinate_report::{Result, quoted};
use ordinate_score::{Part, Progression, Score};
use ordinate_time::{Ratio, Tempo};

use super::definitions::{self, setting};
use super::ensemble::ensemble;
use super::frame::{Frame, Planner};
use super::meters;
use super::setting::Traits;
use super::timeline::{self, Reach};
use crate::finish::{VoiceRun, run_whole};
use crate::harmony::key_at;
use crate::resolve::{bare, tree};
use crate::search::Effort;
use crate::time::Clock;

/// A section with its clock laid, and its parts not yet planned.
pub(super) struct Opened<'a> {
    section: &'a tree::Section,
    planner: &'a Planner,
    pub(super) frame: Frame,
    tempo: Option<Tempo>,
    /// The length that it states.
    length: Option<Ratio>,
    /// Where the first of its own keys starts.
    pub(super) first_key: Option<Ratio>,
}

impl<'a> Opened<'a> {
    /// Section `id` within the score of `outer`. A `varied` play has its number, and the time that it starts at.
    pub(super) fn new(
        id: usize,
        varied: Option<(u64, Ratio)>,
        planner: &'a Planner,
        outer: &Frame,
    ) -> Self {
        let (section, traits) = (&planner.resolved.sections[id], Traits::default());
        let mut frame = Frame::new(Arc::clone(&outer.clock), Arc::clone(&outer.keys), outer.length);
        frame.effort.set(Effort::default().metered());
        let start = varied.map_or(Ratio::ZERO, |(_, start)| start);
        frame.varied = varied.map(|(number, _)| {
            (number, outer.clock.of_voice(start, Arc::clone(outer.clock.bars()), None).into())
        });
        if !section.timeline.meters.is_empty() {
            let bars = meters::bars(
                &section.timeline.meters,
                setting(planner, &frame, Some(outer), &traits).in_scope(section.scope),
            );
            frame.clock = Arc::new(Clock::of_score(bars));
        }
        let setting = setting(planner, &frame, Some(outer), &traits).in_scope(section.scope);
        setting.pay_if_redrawn(section.timeline.meters.len());
        let length = setting.span(section.length.as_ref(), "length");
        let (reach, counter) = (length.or(outer.length).map(Reach::Time), setting.counter());
        let tempo = section
            .timeline
            .tempo
            .as_ref()
            .and_then(|it| timeline::tempo(it, setting.scopes(), setting.site, reach, counter));
        let own = timeline::keys(&section.timeline.keys, counter);
        let first_key = own.first().map(|(at, _)| *at);
        let outer_key = key_at(&outer.keys, start).filter(|_| first_key != Some(Ratio::ZERO));
        (frame.keys, frame.length) = (
            outer_key
                .map(|key| (Ratio::ZERO, key))
                .into_iter()
                .chain(own.iter().copied())
                .collect(),
            length.or(outer.length),
        );
        Self { section, planner, frame, tempo, length, first_key }
    }

    /// How much of it comes before its first barline.
    pub(super) fn upbeat(&self) -> Result<Ratio> {
        Ok(self.frame.clock.bars().through(Ratio::ZERO)?.pickup().unwrap_or_default())
    }

    /// Starts its parts, and reports their mistakes.
    pub(super) fn plan(&self, outer: &Frame) -> Vec<VoiceRun> {
        let traits = Traits::default();
        let setting = setting(self.planner, &self.frame, Some(outer), &traits);
        definitions::check(
            [self.section.scope]
                .into_iter()
                .chain(self.section.parts.iter().map(|part| part.scope)),
            setting,
        );
        ensemble(&self.section.parts, None, setting)
    }

    /// Its notes and all its signs, from its own time 0.
    pub(super) fn draw(self, outer: &Frame) -> Result<Score> {
        let subject = format!("in section {}", quoted(&self.section.name));
        self.score(outer, &subject).map_err(|error| error.about(&subject).at(&self.section.place))
    }

    fn score(&self, outer: &Frame, subject: &str) -> Result<Score> {
        let (section, planner, traits, mut runs) =
            (self.section, self.planner, Traits::default(), self.plan(outer));
        planner.findings.verdict()?;
        runs.iter_mut().for_each(|run| run.cx.watches_horizon = self.length.is_some());
        let (parts, bars) = (run_whole(&mut runs, true)?, self.frame.clock.bars());
        runs.iter()
            .for_each(|run| run.report_to(&planner.findings, |warning| warning.about(subject)));
        let longest = parts.iter().map(|(_, end)| *end).max().unwrap_or_default();
        let to_barline = || {
            bars.bar_at(longest).map(|bar| if bar.start() == longest { longest } else { bar.end() })
        };
        let length = self.length.map_or_else(to_barline, Ok)?;

        let score = Score::new(&section.name)
            .with_length(length)?
            .with_tempo(self.tempo.clone().unwrap_or_default());
        let mut score = if section.timeline.meters.is_empty() {
            score.with_meters(bars.bar(1)?.meter().clone().into())
        } else {
            score.with_meters(bars.until(length)?)
        };
        self.frame.keys.iter().try_for_each(|&(at, key)| score.add_key(at, key))?;
        section
            .timeline
            .tempo
            .iter()
            .filter_map(|tempo| tempo.text.as_ref())
            .try_for_each(|text| score.add_tempo_text(0, text))?;
        let setting = setting(planner, &self.frame, Some(outer), &traits);
        let chords = |name: &str, id| Progression::new(name, setting.harmony(id)?.until(length)?);
        for (name, &id) in &setting.scopes().all[section.scope].harmonies {
            score.add_harmony(chords(bare(name), id)?)?;
        }
        for ((part, _), resolved) in parts.into_iter().zip(&section.parts) {
            // No harmony that is written has an `@` at the start of its name.
            let printed = resolved
                .chords
                .map(|id| chords(&format!("@{}", resolved.index), id))
                .transpose()?;
            score.add_part(Part::with_chords(part, printed.as_ref().map(Progression::name)))?;
            printed.into_iter().try_for_each(|harmony| score.add_harmony(harmony))?;
        }
        Ok(score)
    }
}
