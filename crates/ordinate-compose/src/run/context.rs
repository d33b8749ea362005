//! What every cursor of one voice or phrase sees, and where it puts its notes.

use std::sync::Arc;

use ordinate_report::{Error, Limit, Limits, Place, Result, Warning};
use ordinate_time::Ratio;

use super::choir::Choir;
use super::held::Made;
use super::log::Log;
use super::phrase::{Barline, Playing};
use crate::search::Effort;
use crate::time::Clock;
use crate::value::{DEFAULT_GRID, Draft, overflow};

/// How many steps are made between two visits to the limits, which all threads share.
const BLOCK: u64 = 1 << 14;
/// The notes that the phrases of a piece may keep before they count as the voices' do.
const FREELY_KEPT: u64 = 5_000_000;
/// The work of passing an element that makes no step.
const IDLE_WORK: usize = 8;
/// The work of checking a typed barline.
const BARLINE_WORK: usize = 8;

/// How far a cursor has come.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Progress {
    /// Its notes before this time are made, but for those that a grid moves back by the slack.
    /// A cursor that has failed stays paused for good.
    Paused(Ratio),
    /// Its last step ends here.
    Done(Ratio),
}

/// An error, and the time at which it stops the music.
pub(crate) type Fault = (Ratio, Error);

/// What the notes are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// A phrase, in which `forever` lasts for this long.
    Phrase(Option<Ratio>),
    Score,
    /// A stream, of a voice that has an end or not.
    Stream {
        is_endless: bool,
    },
}

/// The surroundings of the cursors of one voice or phrase.
#[derive(Debug)]
pub(crate) struct Context {
    pub(crate) clock: Arc<Clock>,
    pub(crate) limits: Limits,
    pub(crate) goal: Goal,
    /// Where the score ends, on this clock. A phrase knows no such end.
    pub(crate) horizon: Option<Ratio>,
    /// Whether that is a section's end, and no written note has yet been lost to it.
    pub(crate) watches_horizon: bool,
    /// The latest onset that is wanted for now; `None` if all are.
    pub(crate) through: Option<Ratio>,
    /// How far before its generator's start a grid may put a note.
    pub(crate) slack: Ratio,
    pub(crate) effort: Effort,
    pub(crate) choir: Choir,
    pub(crate) made: Made,
    /// The barlines that are typed in a phrase, which are checked where it is played.
    pub(crate) barlines: Vec<Barline>,
    /// The plays of a phrase, which take no room for their notes until a voice plays it.
    pub(crate) plays: Vec<Playing>,
    /// How many notes and rests there have been, those of plays included.
    pub(crate) steps: u64,
    /// The steps that the limits have not yet been told of, and how many may gather.
    unpaid: (u64, u64),
    /// The latest end of any step.
    pub(crate) end: Ratio,
    pub(crate) log: Log,
}

impl Context {
    pub(crate) fn new(clock: Arc<Clock>, limits: &Limits, goal: Goal, effort: Effort) -> Self {
        let (choir, made, barlines, plays, steps, unpaid, end, log) = Default::default();
        let (limits, horizon, through, slack) = (limits.clone(), None, None, DEFAULT_GRID);
        Self {
            clock,
            limits,
            goal,
            horizon,
            watches_horizon: false,
            through,
            slack,
            effort,
            choir,
            made,
            barlines,
            plays,
            steps,
            unpaid,
            end,
            log,
        }
    }

    /// Whether a note at `time` is wanted yet.
    #[inline(always)]
    pub(super) fn is_due(&self, time: Ratio) -> bool {
        self.through.is_none_or(|through| time <= through)
    }

    /// Whether `time` lies before the score's end.
    pub(super) fn is_heard(&self, time: Ratio) -> bool {
        self.horizon.is_none_or(|horizon| time < horizon)
    }

    /// Warns, once, if the written note at `place` has an `onset` that its section does not reach.
    pub(super) fn warn_if_cut_off(&mut self, onset: Ratio, place: &Place) {
        if self.watches_horizon && !self.is_heard(onset) {
            self.watches_horizon = false;
            let warning = Warning::new("the section ends before these notes do, and the rest are not played")
                .help("give the section a longer `length`, or move them to the next one; to fill it with a pattern, repeat that `forever`");
            self.warn(warning.at(place), onset);
        }
    }

    /// Where `forever` ends, if it does.
    pub(super) fn end_of_forever(&self) -> Option<Ratio> {
        if let Goal::Phrase(length) = self.goal { length } else { self.horizon }
    }

    /// The time before which all notes are made, where the cursors have paused at `time`.
    pub(crate) fn settled(&self, time: Ratio) -> Ratio {
        let on_grid = || Ratio::on_grid(time.to_f64() - 3.0 * self.slack.to_f64(), DEFAULT_GRID);
        time.checked_sub(self.slack).or_else(|| on_grid().ok()).unwrap_or_default()
    }

    /// Does `work`, and if it is to be `whole`, without pausing.
    pub(super) fn run<T>(&mut self, whole: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let through = self.through;
        self.through = through.filter(|_| !whole);
        let result = work(self);
        self.through = through;
        result
    }

    /// The notes that have been made, in one list.
    pub(crate) fn take_made(&mut self) -> Vec<Draft> {
        let [mut notes, played] = std::mem::take(&mut self.made);
        if notes.is_empty() {
            return played;
        }
        notes.reserve_exact(played.len());
        notes.extend(played);
        notes
    }

    pub(crate) fn warn(&self, warning: Warning, time: Ratio) {
        self.log.findings.warn(warning.in_bar(self.clock.bar(time)));
    }

    #[cold]
    pub(crate) fn fail(&mut self, (time, error): Fault) {
        let error = error.in_bar(self.clock.bar(time));
        if self.log.first_fault.as_ref().is_none_or(|(first, _)| time < *first) {
            self.log.first_fault = Some((time, error.clone()));
        }
        self.log.findings.report(error);
    }

    /// Counts `steps` toward the limit on notes.
    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        self.unpaid.0 = self.unpaid.0.saturating_add(steps);
        if self.unpaid.0 > self.unpaid.1 { self.pay() } else { Ok(()) }
    }

    /// Whether so many more `steps` would stay within the limit on notes.
    pub(super) fn can_afford(&self, steps: u64) -> bool {
        self.unpaid.0 + steps <= self.limits.left(Limit::Notes)
    }

    /// Tells the limits of all steps so far.
    #[cold]
    pub(crate) fn pay(&mut self) -> Result<()> {
        let (mut steps, _) = std::mem::take(&mut self.unpaid);
        if matches!(self.goal, Goal::Phrase(_)) {
            self.limits.spend(Limit::KeptNotes, steps)?;
            steps = steps.min(self.limits.spent(Limit::KeptNotes).saturating_sub(FREELY_KEPT));
        }
        self.limits.spend(Limit::Notes, steps)?;
        self.unpaid.1 = self.limits.left(Limit::Notes).min(BLOCK);
        Ok(())
    }

    /// Checks typed `barlines` whose music starts at `start`, up to any `cut`.
    pub(super) fn check_barlines(
        &mut self,
        barlines: &[Barline],
        start: Ratio,
        cut: Option<Ratio>,
    ) -> Result<()> {
        if !barlines.is_empty() {
            let help = "type one `|` for each bar, or repeat the notes fewer times";
            self.limits.work(BARLINE_WORK * barlines.len()).map_err(|error| error.instead(help))?;
        }
        for barline in barlines {
            let time = barline.time.checked_add(start).ok_or_else(overflow)?;
            if cut.into_iter().chain(self.horizon).any(|end| time > end) {
                break;
            } else if let Goal::Phrase(_) = self.goal {
                self.limits.hold::<Barline>(1)?;
                self.barlines.push(Barline { time, ..barline.clone() });
            } else {
                barline.check(time, self.clock.bars())?;
            }
        }
        Ok(())
    }

    /// Counts an element that made no step.
    pub(super) fn idle(&self) -> Result<()> {
        let help = "in the repeat, remove the elements that make no note or rest";
        self.limits.work(IDLE_WORK).map_err(|error| error.instead(help))
    }
}
