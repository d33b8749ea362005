//! The barlines of a clock, which may be laid only as they are needed.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use ordinate_report::{Error, Result};
use ordinate_time::{Bar, Meter, Meters, Ratio, Time};

/// Lays the bars from a time on, and says how far they then reach; `None` if that was all.
type Grow = Box<dyn FnMut(&mut Meters, Ratio) -> Result<Option<Ratio>> + Send>;

/// A meter map. Where meters are drawn, or a form brings them, it grows as it is read.
pub(crate) enum Bars {
    Fixed(Arc<Meters>),
    Growing(Mutex<Growing>),
}

pub(crate) struct Growing {
    meters: Arc<Meters>,
    /// The time up to which they are laid, unless all are, or laying them has failed.
    until: Result<Option<Ratio>>,
    grow: Grow,
}

impl fmt::Debug for Bars {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Bars")
    }
}

impl Default for Bars {
    fn default() -> Self {
        Self::Fixed(Arc::default())
    }
}

/// Starts a bar of `meter` at `at`, unless one starts there already.
pub(crate) fn lay(meters: &mut Meters, at: Ratio, meter: &Meter) -> Result<()> {
    let is_laid = meters.meter_at(at) == meter && meters.bar_start(meters.bar_at(at))? == at;
    if is_laid { Ok(()) } else { meters.change(at, meter.clone()) }
}

impl Bars {
    /// Bars that are `meters` up to `until`, and that `grow` from there.
    pub(crate) fn growing(
        meters: Meters,
        until: Ratio,
        grow: impl FnMut(&mut Meters, Ratio) -> Result<Option<Ratio>> + Send + 'static,
    ) -> Self {
        Self::Growing(Mutex::new(Growing {
            meters: Arc::new(meters),
            until: Ok(Some(until)),
            grow: Box::new(grow),
        }))
    }

    /// The answer of `ask`, which also gives the time up to which that depends on the bars.
    fn read<T>(&self, ask: impl Fn(&Arc<Meters>) -> Result<(T, Ratio)>) -> Result<T> {
        let mut bars = match self {
            Self::Fixed(meters) => return Ok(ask(meters)?.0),
            Self::Growing(bars) => bars.lock().unwrap_or_else(PoisonError::into_inner),
        };
        while let Some(until) = bars.until.clone()? {
            if until.is_positive()
                && let (answer, needed) = ask(&bars.meters)?
                && needed <= until
            {
                return Ok(answer);
            }
            let Growing { meters, grow, until: reached } = &mut *bars;
            *reached = grow(Arc::make_mut(meters), until);
        }
        Ok(ask(&bars.meters)?.0)
    }

    /// The meter map, which is right at least up to `time`.
    pub(crate) fn through(&self, time: Ratio) -> Result<Arc<Meters>> {
        self.read(|meters| Ok((Arc::clone(meters), time)))
    }

    /// The length of something that begins at `start`.
    #[inline]
    pub(crate) fn length(&self, time: &Time, start: Ratio) -> Result<Ratio> {
        match time.value().ratio() {
            Some(length) if time.value().tag() == 0 => Ok(length),
            _ => self.read(|meters| {
                let length = time.length(meters, start)?;
                Ok((length, length.checked_add(start).unwrap_or(start)))
            }),
        }
    }

    pub(crate) fn position(&self, time: &Time) -> Result<Ratio> {
        self.length(time, Ratio::ZERO)
    }

    pub(crate) fn bar(&self, number: i64) -> Result<Bar> {
        self.read(|meters| meters.bar(number).map(|bar| (bar.clone(), bar.end())))
    }

    /// The bar that holds `time`.
    pub(crate) fn bar_at(&self, time: Ratio) -> Result<Bar> {
        self.read(|meters| meters.bar(meters.bar_at(time)).map(|bar| (bar.clone(), bar.end())))
    }

    /// The number of the bar that holds `time`, as far as it can be told.
    pub(crate) fn number_at(&self, time: Ratio) -> i64 {
        match self {
            Self::Fixed(meters) => meters.bar_at(time),
            Self::Growing(bars) => self.bar_at(time).map_or_else(
                |_| bars.lock().unwrap_or_else(PoisonError::into_inner).meters.bar_at(time),
                |bar| bar.number(),
            ),
        }
    }

    /// The meters of a score or a part that ends at `end`.
    pub(crate) fn until(&self, end: Ratio) -> Result<Meters> {
        let meters = self.through(end)?;
        let Self::Growing(_) = self else { return Ok((*meters).clone()) };
        let mut kept = Meters::new(meters.changes()[0].1.clone(), meters.pickup())?;
        let mut changes = meters.changes()[1..].iter().take_while(|(at, _)| *at < end);
        changes.try_for_each(|(at, meter)| kept.change(*at, meter.clone())).map(|()| kept)
    }

    /// The same barlines, with `at` as time 0.
    pub(crate) fn starting_at(self: &Arc<Self>, at: Ratio) -> Result<Arc<Self>> {
        let (whole, far) =
            (Arc::clone(self), || Error::new("a barline is too far to count exactly"));
        Ok(match &**self {
            _ if at.is_zero() => whole,
            Self::Fixed(meters) => Self::Fixed(meters.starting_at(at)?.into()).into(),
            Self::Growing(_) => {
                Arc::new(Self::growing(Meters::default(), Ratio::ZERO, move |meters, until| {
                    let bar = whole.bar_at(until.checked_add(at).ok_or_else(far)?)?;
                    let end = bar.end().checked_sub(at).ok_or_else(far)?;
                    match bar.start() < at {
                        true => *meters = Meters::new(bar.meter().clone(), Some(end))?,
                        false => lay(meters, until, bar.meter())?,
                    }
                    if bar.length() < bar.meter().length() {
                        lay(meters, end, bar.meter())?;
                    }
                    Ok(Some(end))
                }))
            }
        })
    }
}
