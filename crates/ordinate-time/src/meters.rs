//! The meter map, and the bars that it gives.

use ordinate_report::{Error, Result};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::contour::last_begun;
use crate::ratio::floor_and_rest;
use crate::text::refusal;
use crate::{Interpolate, Meter, Ratio};

/// The meter map: where every barline falls. The default is 4/4 throughout.
///
/// The first full bar is 1. A pickup is bar 0, and starts at time 0.
///
/// ```
/// # use ordinate_time::{Meters, r};
/// let waltz = Meters::new("3/4".parse()?, Some(r(1, 8)))?;
/// assert_eq!(waltz.bar_start(2)?, r(7, 8));
/// assert_eq!(waltz.bar_at(r(1, 16)), 0);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Meters {
    changes: Vec<(Ratio, Meter)>,
    pickup: Option<Ratio>,
    /// For each change, the number of the first bar that it governs, a pickup aside.
    #[serde(skip)]
    first_bars: Vec<i64>,
}

/// One bar of a [`Meters`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bar {
    number: i64,
    start: Ratio,
    end: Ratio,
    length: Ratio,
    meter: Meter,
}

impl Bar {
    /// Its number: the first full bar is 1, and a pickup 0.
    #[inline]
    pub fn number(&self) -> i64 {
        self.number
    }

    /// Where it starts.
    #[inline]
    pub fn start(&self) -> Ratio {
        self.start
    }

    /// Where the next bar starts.
    #[inline]
    pub fn end(&self) -> Ratio {
        self.end
    }

    /// Its length: less than its meter's if it is a pickup, or a change cuts it short.
    #[inline]
    pub fn length(&self) -> Ratio {
        self.length
    }

    /// Its meter.
    #[inline]
    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    /// Whether it is the part of a bar that comes before bar 1.
    #[inline]
    pub fn is_pickup(&self) -> bool {
        self.number == 0
    }
}

impl Default for Meters {
    fn default() -> Self {
        Meter::default().into()
    }
}

impl From<Meter> for Meters {
    fn from(meter: Meter) -> Self {
        Self { changes: vec![(Ratio::ZERO, meter)], pickup: None, first_bars: vec![1] }
    }
}

impl Meters {
    /// The meter `first` throughout, after a `pickup` of that length if one is given and is not 0.
    ///
    /// # Errors
    /// If the pickup is negative, or not shorter than a bar.
    pub fn new(first: Meter, pickup: Option<Ratio>) -> Result<Self> {
        let pickup = pickup.filter(|pickup| !pickup.is_zero());
        match pickup {
            Some(pickup) if pickup.is_negative() || pickup >= first.length() => {
                Err(Error::new(format!("a pickup of {pickup} does not fit a bar of {first}"))
                    .help(format!("give a length above 0 and below {}", first.length())))
            }
            _ => Ok(Self { pickup, ..first.into() }),
        }
    }

    /// Starts a bar of `meter` at `at`, cutting short the bar that `at` lies inside.
    /// A change at the time of the last one takes its place.
    ///
    /// # Errors
    /// If `at` is before the last change.
    pub fn change(&mut self, at: Ratio, meter: Meter) -> Result<()> {
        let last = self.changes.len() - 1;
        let latest = self.changes[last].0;
        if at < latest {
            return Err(Error::new(format!("a meter at {at} cannot follow the one at {latest}"))
                .help("give the meters in order of time, from 0"));
        }
        if at.is_zero() {
            *self = Self::new(meter, self.pickup)?;
        } else if at == latest {
            self.changes[last].1 = meter;
        } else {
            let bar = self.bar(self.bar_at(at))?;
            let number = bar.number.checked_add((bar.start < at).into());
            // The bar that is cut short must still have a length that fits.
            let fitting = number.filter(|_| at.checked_sub(bar.start).is_some());
            self.first_bars.push(fitting.ok_or_else(|| too_far(bar.number))?);
            self.changes.push((at, meter));
            self.pickup = self.pickup.map(|pickup| pickup.min(at));
        }
        Ok(())
    }

    /// Each meter and the time that it starts, in order. The first is at 0.
    #[inline]
    pub fn changes(&self) -> &[(Ratio, Meter)] {
        &self.changes
    }

    /// The length of bar 0, if there is one.
    #[inline]
    pub fn pickup(&self) -> Option<Ratio> {
        self.pickup
    }

    /// The meter in force at `time`.
    pub fn meter_at(&self, time: Ratio) -> &Meter {
        &self.changes[self.change_at(time)].1
    }

    fn change_at(&self, time: Ratio) -> usize {
        last_begun(&self.changes, |(at, _)| *at <= time)
    }

    /// Where the bars of change `index` are counted from.
    fn first_barline(&self, index: usize) -> Ratio {
        self.pickup.filter(|_| index == 0).unwrap_or(self.changes[index].0)
    }

    /// The number of the bar that holds `time`; a barline belongs to the bar that it starts.
    /// Times before 0 are in the opening bar, and numbers stop at `i64::MAX`.
    pub fn bar_at(&self, time: Ratio) -> i64 {
        let time = time.max(Ratio::ZERO);
        let index = self.change_at(time);
        let meter = &self.changes[index].1;
        // Whole units and remainders are compared apart, since the difference may not fit a ratio.
        let in_units = |time: Ratio| {
            let (numer, denom) = time.wide_terms();
            let (units, rest) = floor_and_rest(numer * i128::from(meter.unit()), denom)?;
            Some((units, rest, denom))
        };
        let number = || {
            let ((units, a, b), (first, c, d)) =
                (in_units(time)?, in_units(self.first_barline(index))?);
            let elapsed = units - first - i128::from(a * d < c * b);
            let (bars, _) = floor_and_rest(elapsed, meter.count().into())?;
            i64::try_from(bars + i128::from(self.first_bars[index])).ok()
        };
        number().unwrap_or(i64::MAX)
    }

    /// Where bar `number` starts.
    ///
    /// # Errors
    /// If there is no such bar, or its time overflows.
    pub fn bar_start(&self, number: i64) -> Result<Ratio> {
        self.locate(number).map(|(_, start)| start)
    }

    /// The change that governs bar `number`, and the bar's start.
    fn locate(&self, number: i64) -> Result<(usize, Ratio)> {
        if number == 0 && self.pickup.is_some() {
            return Ok((0, Ratio::ZERO));
        }
        if number < 1 {
            return Err(Error::new(format!("there is no bar {number}"))
                .help("the first full bar is 1, and only a pickup is bar 0"));
        }
        let index = last_begun(&self.first_bars, |&first| first <= number);
        let elapsed = self.changes[index].1.length().checked_mul(number - self.first_bars[index]);
        let start = elapsed.and_then(|elapsed| elapsed.checked_add(self.first_barline(index)));
        Ok((index, start.ok_or_else(|| too_far(number))?))
    }

    /// Bar `number`.
    ///
    /// # Errors
    /// If there is no such bar, or its time overflows.
    pub fn bar(&self, number: i64) -> Result<Bar> {
        let (index, start) = self.locate(number)?;
        let meter = self.changes[index].1.clone();
        let full = self.pickup.filter(|_| number == 0).unwrap_or(meter.length());
        let full_end = start.checked_add(full).ok_or_else(|| too_far(number))?;
        let (end, length) = match self.changes.get(index + 1) {
            Some(&(next, _)) if next < full_end => {
                (next, next.checked_sub(start).ok_or_else(|| too_far(number))?)
            }
            _ => (full_end, full),
        };
        Ok(Bar { number, start, end, length, meter })
    }

    /// Every bar from time 0 on. They end only where time overflows.
    pub fn bars(&self) -> impl Iterator<Item = Bar> + Clone + '_ {
        (i64::from(self.pickup.is_none())..i64::MAX).map_while(|number| self.bar(number).ok())
    }

    /// The time `count` bars after `start`, at the same place in its bar.
    ///
    /// The place is counted from the bar's start, or for a pickup from its end, and stays within a
    /// shorter bar. A fraction of a bar is that share of the way to the place in the next.
    ///
    /// # Errors
    /// If `start` or `count` is negative, or the time overflows.
    pub fn after_bars(&self, start: Ratio, count: Ratio) -> Result<Ratio> {
        if count.is_negative() {
            return Err(Error::new(format!("a length cannot be {count} bars"))
                .help("give a number of bars that is not negative"));
        }
        let first = self.bar_holding(start)?;
        let overflow = || too_far(first.number.saturating_add(count.ceil()));
        let place_after = |bars: i64| {
            let bar = self.bar(first.number.checked_add(bars).ok_or_else(overflow)?)?;
            let shift = if first.is_pickup() {
                bar.end.checked_sub(first.end)
            } else {
                bar.start.checked_sub(first.start)
            };
            let place = shift.and_then(|shift| start.checked_add(shift)).ok_or_else(overflow)?;
            Ok::<_, Error>(place.clamp(bar.start, bar.end))
        };
        let whole = place_after(count.floor())?;
        if count.is_integer() {
            return Ok(whole);
        }
        whole
            .interpolate_exactly(&place_after(count.ceil())?, || Some(count.fract()))
            .ok_or_else(overflow)
    }

    /// The same barlines, with `at` as time 0. What is left of a bar there becomes the pickup.
    ///
    /// # Errors
    /// If `at` is negative, or a time overflows.
    pub fn starting_at(&self, at: Ratio) -> Result<Self> {
        if at.is_zero() {
            return Ok(self.clone());
        }
        let bar = self.bar_holding(at)?;
        let moved = |time: Ratio| time.checked_sub(at).ok_or_else(|| too_far(self.bar_at(time)));
        let pickup = if at == bar.start { None } else { Some(moved(bar.end)?) };
        let mut meters = Self::new(bar.meter, pickup)?;
        for (time, meter) in &self.changes[self.change_at(at) + 1..] {
            meters.change(moved(*time)?, meter.clone())?;
        }
        Ok(meters)
    }

    fn bar_holding(&self, time: Ratio) -> Result<Bar> {
        if time.is_negative() {
            return Err(
                Error::new(format!("no bar holds the time {time}")).help("time starts at 0")
            );
        }
        self.bar(self.bar_at(time))
    }
}

#[cold]
fn too_far(bar: i64) -> Error {
    Error::new(format!("the time of bar {bar} overflows a ratio's 64-bit terms"))
        .help("use fewer bars, or times with smaller denominators")
}

impl<'de> Deserialize<'de> for Meters {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Meters")]
        struct Stored {
            changes: Vec<(Ratio, Meter)>,
            pickup: Option<Ratio>,
        }
        let Stored { changes, pickup } = Stored::deserialize(deserializer)?;
        let mut changes = changes.into_iter();
        let first = changes.next().filter(|(at, _)| at.is_zero());
        let (_, first) = first.ok_or_else(|| D::Error::custom("the first meter must be at 0"))?;
        let mut meters = Self::new(first, pickup).map_err(refusal)?;
        changes.try_for_each(|(at, meter)| meters.change(at, meter)).map_err(refusal)?;
        Ok(meters)
    }
}
