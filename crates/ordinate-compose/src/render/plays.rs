//! `<play>`: checking one, and placing it in time.

use std::sync::Arc;

use ordinate_chance::{Path, Source, Step};
use ordinate_report::{Error, Place, Result, quoted};
use ordinate_score::{Instrument, IntoPitch, Scale};
use ordinate_time::{Ratio, Time, Value};

use super::change::Change;
use super::clock::too_fine;
use super::compiler::{Compiler, Setting};
use super::generator::{Amount, USUAL_GRID, end_of};
use super::host::{Drawn, Form, Purpose};
use super::node::NodeKind;
use super::passage::{MadePhrase, Playing};
use super::player::Player;
use super::scales::Tuning;
use super::words::{self, rounded};
use crate::build::{Play, Written};

/// A checked `<play>`.
#[derive(Debug)]
pub(crate) struct PlayNode {
    phrase: Arc<MadePhrase>,
    /// What does not vary from one repeat to the next.
    change: Change,
    rotate: Option<Drawn>,
    transpose: Option<Drawn>,
    degrees: Option<(Scale, Drawn)>,
    repeat: Option<u64>,
    length: Option<Written<Time>>,
    end: Option<Ratio>,
    instrument: Option<Instrument>,
    turns: u64,
}

impl Compiler<'_> {
    pub(crate) fn play(&mut self, play: &Play, setting: &Setting, path: Path) -> Option<NodeKind> {
        let errors_before = self.findings.error_count();
        let (site, place) = (&setting.site, &play.common.place);
        let meters = site.clock.meters();
        let phrase = self
            .phrase(site, &play.phrase.name, 1)
            .map_err(|error| error.at(&place.attribute("phrase")));
        let phrase = self.findings.keep(phrase);
        let number = |value: &Value| words::number(value).map(drop);
        let time = |value: &Value| Amount::of(value, meters, Ratio::ZERO).map(drop);
        let mut start = |source: &Option<Written<Source>>, attribute, check| {
            let purpose =
                Purpose { lists_times: attribute == "rotate", ..Purpose::new(attribute, check) };
            let started = self.start(source.as_ref()?, site, path.name(attribute), purpose);
            self.findings.keep(started)
        };
        let rotate = start(&play.rotate, "rotate", &time);
        let transpose = start(&play.transpose, "transpose", &number);
        let degrees = start(&play.degrees, "degrees", &number);
        let tuning = Tuning::of(play.scale.as_ref(), &self.scopes, site);
        let tuning = self.findings.keep(tuning);
        let axis = play
            .invert
            .as_ref()
            .and_then(|axis| self.findings.keep(axis.judge("invert", |axis| axis.into_pitch())));
        let stretch = play.stretch.as_ref().and_then(|factor| {
            self.findings.doubt(&factor.value, &factor.place, "stretch");
            self.findings.keep(factor.judge("stretch", stretch))
        });
        self.span(play.length.as_ref(), meters, "length");
        let end = play
            .end
            .as_ref()
            .map(|end| self.findings.position(&end.value, meters, &end.place, "end"));
        let end = end.and_then(|end| self.findings.keep(end));
        let lacks_scale = tuning.as_ref().is_some_and(|tuning| tuning.scale().is_none());
        for (is_wrong, attribute, message, help) in [
            (
                play.end.is_some() && play.common.at.is_some(),
                "end",
                "`at` and `end` are both given",
                "each places the phrase: keep one",
            ),
            (
                play.degrees.is_some() && play.transpose.is_some(),
                "degrees",
                "`transpose` and `degrees` are both given",
                "move by semitones or by steps of a scale, not both",
            ),
            (
                play.degrees.is_some() && lacks_scale,
                "degrees",
                "degrees need a scale",
                "give the play a `scale`, such as `D dorian`",
            ),
            (
                play.degrees.is_none() && play.scale.is_some(),
                "scale",
                "`scale` does nothing without `degrees`",
                "say with `degrees` how many steps to move by",
            ),
        ] {
            if is_wrong {
                self.findings
                    .report(Error::new(message).help(help).at(&place.attribute(attribute)));
            }
        }
        let node = PlayNode {
            phrase: phrase?,
            change: Change {
                rotate: Ratio::ZERO,
                reverse: play.reverse,
                axis,
                semitones: 0.0,
                degrees: None,
                stretch: stretch.unwrap_or(Ratio::ONE),
            },
            rotate,
            transpose,
            degrees: tuning?.scale().cloned().zip(degrees),
            repeat: play.repeat,
            length: play.length.clone(),
            end,
            instrument: setting.instrument,
            turns: 0,
        };
        (self.findings.error_count() == errors_before).then(|| NodeKind::Play(node.into()))
    }
}

fn stretch(factor: &Value) -> Result<Ratio> {
    factor.ratio().filter(|factor| factor.is_positive()).ok_or_else(|| {
        Error::new(format!("`stretch` is {}, but must be an exact number above 0", quoted(factor)))
            .help("write a ratio such as `3/2`; 2 is half the speed")
    })
}

impl PlayNode {
    /// Plays from `start`, or up to its `end` moved by `shift`, and returns where it ends.
    pub(crate) fn run(
        &mut self,
        start: Ratio,
        shift: Ratio,
        place: &Place,
        player: &mut Player<'_>,
    ) -> Result<Ratio> {
        let period =
            self.phrase.passage.length.checked_mul(self.change.stretch).ok_or_else(too_fine)?;
        let start = match self.end {
            Some(end) => self
                .start_for(end.checked_add(shift).ok_or_else(too_fine)?, period, player)
                .map_err(|error| error.at(&place.attribute("end")))?,
            None => start,
        };
        let cut = self
            .length
            .as_ref()
            .map(|length| end_of(length, player.clock.meters(), start))
            .transpose()?;
        let stop = cut.into_iter().chain(player.horizon).min();
        let asked = self.repeat.unwrap_or(if cut.is_some() { u64::MAX } else { 1 });
        let fitting = |stop: Ratio| {
            (stop.checked_sub(start)?.checked_div(period)?.ceil().max(0)).try_into().ok()
        };
        let times = if period.is_zero() {
            0
        } else {
            asked.min(stop.and_then(fitting).unwrap_or(u64::MAX))
        };
        player.spend_on_play(times.saturating_mul(self.phrase.passage.steps.max(1)))?;
        let after = |turns: u64| {
            period.checked_mul(turns).and_then(|time| time.checked_add(start)).ok_or_else(too_fine)
        };
        let varies = [&self.rotate, &self.transpose]
            .into_iter()
            .flatten()
            .chain(self.degrees.iter().map(|(_, steps)| steps))
            .any(|source| source.form != Form::Constant);
        let (runs, times_each) = if varies { (times, 1) } else { (times.min(1), times) };
        for turn in 0..runs {
            let step = Step { start, ..Step::new(self.turns, after(turn)?) };
            let change = self
                .draw_change(&step, player)
                .map_err(|error| error.in_bar(player.bar(step.time)))?;
            let phrase = Arc::clone(&self.phrase);
            player.add_play(Playing {
                phrase,
                change,
                start: step.time,
                times: times_each,
                cut,
                instrument: self.instrument,
                place: place.clone(),
            })?;
            self.turns += 1;
        }
        cut.map_or_else(|| after(times), Ok)
    }

    /// The steps that it makes and how long it lasts, if its place changes neither.
    pub(crate) fn size(&self) -> Option<(u64, f64)> {
        let (passage, times) = (&self.phrase.passage, self.repeat.unwrap_or(1));
        let length = passage.length.to_f64() * self.change.stretch.to_f64() * times as f64;
        (self.length.is_none() && self.end.is_none() && length > 0.0)
            .then(|| (passage.steps.saturating_mul(times), length))
    }

    /// Where it must start to finish at `end`.
    fn start_for(&self, end: Ratio, period: Ratio, player: &Player<'_>) -> Result<Ratio> {
        let meters = player.clock.meters();
        let start_from = |guess: Ratio| {
            let length = match &self.length {
                Some(length) => length.value.length(meters, guess)?,
                None => period.checked_mul(self.repeat.unwrap_or(1)).ok_or_else(too_fine)?,
            };
            end.checked_sub(length).ok_or_else(too_fine)
        };
        // A length in bars depends on where it starts.
        let start = (0..4).try_fold(end, |guess, _| start_from(guess.max(Ratio::ZERO)))?;
        if start.is_negative() {
            return Err(Error::new(format!(
                "to end at {end}, the phrase would have to start at {start}"
            ))
            .help("end it later, or make it shorter"));
        }
        Ok(start)
    }

    fn draw_change(&mut self, step: &Step, player: &Player<'_>) -> Result<Change> {
        let mut change = self.change.clone();
        if let Some(rotate) = &mut self.rotate {
            change.rotate = rotate.next(step, |value| {
                match Amount::of(value, player.clock.meters(), step.time)? {
                    Amount::Exact(time) => Ok(time),
                    Amount::Real(time) => Ratio::on_grid(time, USUAL_GRID),
                }
            })?;
        }
        if let Some(transpose) = &mut self.transpose {
            let semitones = |value: &Value| {
                words::number(value)
                    .map(|number| if value.is_computed() { rounded(number) as f64 } else { number })
            };
            change.semitones = transpose.next(step, semitones)?;
        }
        if let Some((scale, steps)) = &mut self.degrees {
            change.degrees = Some((scale.clone(), rounded(steps.number(step)?)));
        }
        Ok(change)
    }
}
