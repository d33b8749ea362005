//! Ticks as exact times.

use ordinate_report::{Error, Result};
use ordinate_time::Ratio;

pub(super) struct Clock {
    /// The whole notes in a tick.
    tick: Ratio,
    grid: Option<Ratio>,
    /// The reduced terms of the time of each tick in a whole note. Looking them up is quicker
    /// than reducing, where there are more notes than that.
    fractions: Vec<(u32, u32)>,
}

impl Clock {
    pub(super) fn new(tick: Ratio, grid: Option<Ratio>, note_count: usize) -> Self {
        let pays = tick.numer() == 1 && tick.denom() < note_count as i64;
        let times = (0..if pays { tick.denom() } else { 0 }).map(|ticks| tick * ticks);
        let fractions = times.map(|time| (time.numer() as u32, time.denom() as u32)).collect();
        Self { tick, grid, fractions }
    }

    #[inline]
    pub(super) fn time(&self, ticks: u64) -> Ratio {
        let in_whole = self.fractions.len() as u64;
        let Some(wholes) = ticks.checked_div(in_whole) else {
            return Ratio::new(ticks as i64 * self.tick.numer(), self.tick.denom());
        };
        let (numer, denom) = self.fractions[(ticks % in_whole) as usize];
        Ratio::from_reduced(wholes as i64 * i64::from(denom) + i64::from(numer), denom.into())
    }

    pub(super) fn snapped(&self, ticks: u64) -> Result<Ratio> {
        let time = self.time(ticks);
        self.grid.map_or(Ok(time), |grid| time.checked_snap(grid).ok_or_else(|| too_fine(grid)))
    }

    /// The onset and duration of a note between two ticks. It lasts at least a step of the grid.
    #[inline]
    pub(super) fn span(&self, start: u64, end: u64) -> Result<(Ratio, Ratio)> {
        let Some(grid) = self.grid else { return Ok((self.time(start), self.time(end - start))) };
        let onset = self.snapped(start)?;
        let duration = self.snapped(end)?.checked_sub(onset).ok_or_else(|| too_fine(grid))?;
        Ok((onset, duration.max(grid)))
    }
}

fn too_fine(grid: Ratio) -> Error {
    Error::new(format!("times on a grid of {grid} overflow a ratio's 64-bit terms"))
        .help("give a simpler grid, such as 1/48")
}
