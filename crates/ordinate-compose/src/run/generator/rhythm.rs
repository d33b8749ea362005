//! The onsets of a generator.
//!
//! Exact steps add up exactly. Real ones add up unrounded, and it is each onset that snaps to the
//! grid, so rounding never drifts.

use ordinate_chance::Step;
use ordinate_report::{Error, Result};
use ordinate_time::{Ratio, Value};

use super::density::{Density, Walk};
use super::tick_table::TickTable;
use crate::bars::Bars;
use crate::source::SourceState;
use crate::value::{Amount, DEFAULT_GRID, overflow, step_overflow};

/// From one onset to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stride {
    /// The next onset; `None` if there is none.
    pub(crate) next: Option<Ratio>,
    /// How long the step's note lasts, unless it has a sustain. It is 0 if the next step starts with it.
    pub(crate) length: Ratio,
    /// Whether the density is 0 at its onset, so that it makes no note.
    pub(crate) is_silent: bool,
}

/// The durations of a generator, and where they have led.
#[derive(Clone, Debug)]
pub(crate) struct Rhythm {
    durations: SourceState,
    unit: Option<Ratio>,
    /// A grid that was given, and so snaps exact steps too.
    given_grid: Option<Ratio>,
    density: Option<Density>,
    /// The rest of the cell being played, its next value last.
    cell: Vec<Value>,
    /// Takes the place of `cell` in a long run of listed durations.
    tick_table: Option<TickTable>,
    /// How far the true position lies after the last onset.
    lag: Amount,
}

impl Rhythm {
    pub(crate) fn new(
        durations: SourceState,
        unit: Option<Ratio>,
        given_grid: Option<Ratio>,
        density: Option<Density>,
    ) -> Self {
        Self {
            durations,
            unit,
            given_grid,
            density,
            cell: Vec::new(),
            tick_table: None,
            lag: Amount::ZERO,
        }
    }

    pub(crate) fn grid(&self) -> Ratio {
        self.given_grid.unwrap_or(DEFAULT_GRID)
    }

    /// The bytes that a clone of it copies, beyond the few that any has.
    pub(super) fn state_bytes(&self) -> usize {
        self.durations.state_bytes + self.density.as_ref().map_or(0, |it| it.source.state_bytes)
    }

    /// Forgets the rest of a cell that a length has cut, so that the next pass starts on its beat.
    pub(super) fn drop_cell(&mut self) {
        self.cell.clear();
        self.tick_table.iter_mut().for_each(TickTable::drop_cell);
    }

    /// Reads its listed durations once for all, from `onset` on. It cannot in the middle of a cell.
    pub(super) fn tabulate(&mut self, onset: Ratio) -> bool {
        if self.cell.is_empty() && self.density.is_none() && self.given_grid.is_none() {
            self.tick_table =
                TickTable::of(&mut self.durations, self.unit.unwrap_or(Ratio::ONE), onset);
        }
        self.cell.is_empty()
    }

    /// The first onset of a generator that starts at the step's time.
    pub(super) fn begin(&mut self, step: &Step, stop: Option<Ratio>) -> Result<Option<Ratio>> {
        let first = match &mut self.density {
            Some(density) => density.begin(step, stop)?,
            None => Some(Amount::Exact(step.time)),
        };
        let Some(first) = first else { return Ok(None) };
        let onset = self.snapped(first)?;
        self.lag = first.minus(Amount::Exact(onset));
        Ok(Some(onset))
    }

    /// Draws the step's duration.
    pub(super) fn advance(
        &mut self,
        step: &Step,
        stop: Option<Ratio>,
        bars: &Bars,
    ) -> Result<Stride> {
        let mut stride = Stride::default();
        self.advance_into(&mut stride, step, stop, bars).map(|_| stride)
    }

    /// Draws the step's duration into `stride`, and returns its length.
    #[inline(always)]
    pub(super) fn advance_into(
        &mut self,
        stride: &mut Stride,
        step: &Step,
        stop: Option<Ratio>,
        bars: &Bars,
    ) -> Result<Ratio> {
        let Some(tick_table) = &mut self.tick_table else {
            *stride = self
                .read_and_advance(step, stop, bars)
                .map_err(|error| self.durations.blame(error))?;
            return Ok(stride.length);
        };
        let (length, next) = tick_table.advance(&mut self.durations, step)?;
        let Some(next) = next else {
            return Err(self.durations.blame(step_overflow(step.number, length)));
        };
        *stride = Stride { next: Some(next), length, is_silent: false };
        Ok(length)
    }

    /// Makes steps from `step` on, and tells `take` the onset and the stride of each, for as long
    /// as that returns true and a step follows. It leaves `step` at the last, or gives up.
    #[inline(always)]
    pub(super) fn advance_while(
        &mut self,
        step: &mut Step,
        (stop, bars): (Option<Ratio>, &Bars),
        mut take: impl FnMut(Ratio, Stride) -> bool,
    ) -> Option<()> {
        if let Some(tick_table) = &mut self.tick_table {
            return tick_table.advance_while(
                &mut self.durations,
                step,
                #[inline(always)]
                |onset, length, next| {
                    take(onset, Stride { next: Some(next), length, is_silent: false })
                },
            );
        }
        loop {
            let stride = self.read_and_advance(step, stop, bars).ok()?;
            match (take(step.time, stride), stride.next) {
                _ if stride.length.is_zero() => return None,
                (true, Some(next)) => (step.time, step.number) = (next, step.number + 1),
                _ => return Some(()),
            }
        }
    }

    #[inline(never)]
    fn read_and_advance(
        &mut self,
        step: &Step,
        stop: Option<Ratio>,
        bars: &Bars,
    ) -> Result<Stride> {
        match (self.duration(step, bars)?, &self.density, self.given_grid) {
            (Amount::Exact(length), None, None) => match step.time.checked_add(length) {
                next @ Some(_) => Ok(Stride { next, length, is_silent: false }),
                None => Err(step_overflow(step.number, length)),
            },
            (duration, ..) => self.advance_and_snap(duration, step, stop),
        }
    }

    #[inline]
    fn duration(&mut self, step: &Step, bars: &Bars) -> Result<Amount> {
        let mut value = match self.cell.pop() {
            Some(value) => value,
            None => self.durations.running.draw(step)?,
        };
        if let Some(members) = value.members() {
            self.cell.extend(members.iter().rev().cloned());
            value = self.cell.pop().ok_or_else(|| {
                Error::new("a cell has no durations").help("give it at least one")
            })?;
        }
        let duration = Amount::of(&value, bars, step.time)?.not_negative("duration")?;
        Ok(self.unit.map_or(duration, |unit| duration.times(Amount::Exact(unit))))
    }

    fn advance_and_snap(
        &mut self,
        duration: Amount,
        step: &Step,
        stop: Option<Ratio>,
    ) -> Result<Stride> {
        let onset = step.time;
        let Walk { next: position, silence, is_silent } = match &mut self.density {
            Some(density) => density.walk(duration, step, stop)?,
            None => Walk {
                next: Some(Amount::Exact(onset).plus(self.lag).plus(duration)),
                silence: None,
                is_silent: false,
            },
        };
        // A step that leaps far past the end need not be counted exactly.
        let position = position.map(|position| match stop {
            Some(stop) if position.real() > 1e9 + stop.to_f64() => Amount::Exact(stop),
            _ => position,
        });
        let next = position
            .map(|position| self.snapped(position))
            .transpose()?
            .map(|next| next.max(onset));
        if let (Some(position), Some(next)) = (position, next) {
            self.lag = position.minus(Amount::Exact(next));
        }
        let until = |end: Ratio| end.checked_sub(onset).ok_or_else(overflow);
        let length = match (silence, next) {
            (Some(silence), _) if next != Some(onset) => {
                until(self.snapped(silence)?)?.max(self.grid())
            }
            (_, next) => until(next.unwrap_or(onset))?,
        };
        Ok(Stride { next, length, is_silent })
    }

    fn snapped(&self, position: Amount) -> Result<Ratio> {
        match (position, self.given_grid) {
            (Amount::Exact(exact), None) => Ok(exact),
            (Amount::Exact(exact), Some(grid)) => exact.checked_snap(grid).ok_or_else(overflow),
            (Amount::Real(real), _) => Ratio::on_grid(real, self.grid()).map_err(|_| overflow()),
        }
    }

    /// The written length of a note that starts at `onset` and is to be held for `sustain`.
    #[inline]
    pub(super) fn held(&self, sustain: Amount, onset: Ratio) -> Result<Ratio> {
        match (sustain, self.given_grid) {
            (Amount::Exact(length), None) if length.is_positive() => {
                let terms = onset.numer() | onset.denom() | length.numer() | length.denom();
                let fits = terms >> 31 == 0 || onset.checked_add(length).is_some();
                if fits { Ok(length) } else { Err(overflow()) }
            }
            _ => {
                let end = self.snapped(Amount::Exact(onset).plus(sustain))?;
                Ok(end.checked_sub(onset).ok_or_else(overflow)?.max(self.grid()))
            }
        }
    }
}
