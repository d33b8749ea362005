//! The bars of a staff, with their meters and keys.

use std::collections::HashMap;

use ordinate_report::{Error, ErrorKind, Result, Warning};
use ordinate_score::Key;
use ordinate_time::{Meter, Meters, Ratio};

use crate::limits::{MAX_BAR_LENGTH, MAX_BARS};
use crate::rhythm::{Grid, Tuplet, WHOLE};

/// A time signature with the grid that it stands for.
#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) meter: Meter,
    pub(crate) grid: Grid,
    /// The tuplet that a meter such as 2/6 puts all its notes under.
    pub(crate) tuplet: Tuplet,
    pub(crate) units_per_whole: i64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bar {
    pub(crate) number: i64,
    /// The time of its grid's position 0, which is before the piece for a pickup.
    pub(crate) origin: Ratio,
    pub(crate) end: Ratio,
    /// An index of [`Bars::signatures`].
    pub(crate) signature: usize,
    /// The sounding key. A change inside a bar shows at the next barline.
    pub(crate) key: Option<Key>,
}

#[derive(Debug)]
pub(crate) struct Bars {
    pub(crate) list: Vec<Bar>,
    pub(crate) signatures: Vec<Signature>,
}

impl Bars {
    /// The bars that hold `length`: one at least.
    pub(crate) fn new(
        meters: &Meters,
        keys: &[(Ratio, Key)],
        length: Ratio,
        budget: i32,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let mut bars = Self { list: Vec::new(), signatures: Vec::new() };
        let mut known = HashMap::new();
        let (mut changes, mut key) = (keys.iter().peekable(), None);
        for bar in meters.bars() {
            while let Some(&(_, next)) = changes.next_if(|(at, _)| *at <= bar.start()) {
                key = Some(next);
            }
            let number = bar.number();
            if number > MAX_BARS {
                return Err(too_many_bars(meters.bar_at(length).saturating_sub(1).max(number)));
            }
            let mut origin = bar.start();
            let signature = if bar.is_pickup() {
                let mut signature = Signature::new(bar.meter(), budget).map_err(|e| e.in_bar(0))?;
                origin = bar.end().checked_sub(bar.meter().length()).ok_or_else(|| unfit(&bar))?;
                warnings.extend(signature.shorten_to_pickup(bar.length()));
                bars.signatures.push(signature);
                0
            } else if let Some(&index) = known.get(&(bar.meter().clone(), bar.length())) {
                index
            } else {
                let signature = Signature::new(&shown_meter(&bar)?, budget);
                bars.signatures.push(signature.map_err(|error| error.in_bar(number))?);
                known.insert((bar.meter().clone(), bar.length()), bars.signatures.len() - 1);
                bars.signatures.len() - 1
            };
            bars.list.push(Bar { number, origin, end: bar.end(), signature, key });
            if bar.end() >= length {
                warnings.extend(bars.odd_meter());
                return Ok(bars);
            }
        }
        Err(overflow())
    }

    pub(crate) fn signature(&self, bar: usize) -> &Signature {
        &self.signatures[self.list[bar].signature]
    }

    /// Whether `bar` has another key signature than the bar before it.
    pub(crate) fn changes_key(&self, bar: usize) -> bool {
        let fifths = |bar: usize| self.list[bar].key.map_or(0, Key::written_fifths);
        bar > 0 && fifths(bar) != fifths(bar - 1)
    }

    /// The bar that holds `time`, or the last; a barline belongs to the bar that it starts.
    pub(crate) fn holding(&self, time: Ratio) -> usize {
        self.list.partition_point(|bar| bar.end <= time).min(self.list.len() - 1)
    }

    /// How many units into the grid of `bar` a time lies, roughly.
    pub(crate) fn position(&self, bar: usize, time: Ratio) -> f64 {
        let origin = self.list[bar].origin;
        let offset =
            time.checked_sub(origin).map_or(time.to_f64() - origin.to_f64(), |d| d.to_f64());
        offset * self.signature(bar).units_per_whole as f64
    }

    /// The time of `units / divisor` units into the grid of `bar`, unless that overflows.
    pub(crate) fn time(&self, bar: usize, units: i32, divisor: i32) -> Option<Ratio> {
        let per_whole = i64::from(divisor) * self.signature(bar).units_per_whole;
        self.list[bar].origin.checked_add(Ratio::new(units.into(), per_whole))
    }

    /// The time between two places, each a bar and a time into its grid. It may fit a ratio where
    /// their own times do not, since the terms of an odd pickup cancel.
    pub(crate) fn between(&self, from: (usize, Ratio), to: (usize, Ratio)) -> Result<Ratio> {
        let bars = self.list[to.0].origin.checked_sub(self.list[from.0].origin);
        bars.and_then(|bars| bars.checked_add(to.1)?.checked_sub(from.1)).ok_or_else(overflow)
    }

    /// The places at which `bar` starts and ends as it is written.
    pub(crate) fn edges(&self, bar: usize) -> [(usize, Ratio); 2] {
        let Signature { grid, units_per_whole, .. } = self.signature(bar);
        [grid.start(), grid.end()].map(|units| (bar, Ratio::new(units.into(), *units_per_whole)))
    }

    fn odd_meter(&self) -> Option<Warning> {
        let bar = (0..self.list.len()).find(|&bar| self.signature(bar).tuplet != Tuplet::NONE)?;
        let meter = &self.signature(bar).meter;
        let message = format!(
            "a bar of {meter} is written as a part of a tuplet, which many programs cannot read"
        );
        let help = "use a meter whose lower number is a power of two, and change the tempo";
        Some(Warning::new(message).help(help).in_bar(self.list[bar].number))
    }
}

impl Signature {
    fn new(meter: &Meter, budget: i32) -> Result<Self> {
        let unit = meter.unit() as i32;
        let actual = unit >> unit.trailing_zeros();
        let tuplet = Tuplet { actual, normal: 1 << actual.ilog2() };
        let pulse = WHOLE >> unit.ilog2();
        let refusal =
            |why: String| Error::new(format!("a bar of {meter} cannot be written: {why}"));
        if pulse == 0 {
            return Err(refusal("its beat is shorter than a 128th".into())
                .help("use a lower number up to 128"));
        }
        if actual > budget {
            return Err(refusal(format!(
                "it needs tuplets of {actual}, and the largest is {budget}"
            ))
            .help("use a lower number that is a power of two, or raise `--max-tuplet`"));
        }
        if meter.length() > Ratio::integer(MAX_BAR_LENGTH) {
            return Err(refusal(format!("it is longer than {MAX_BAR_LENGTH} whole notes"))
                .with_kind(ErrorKind::Limit)
                .help("divide it into shorter bars"));
        }
        let grid = Grid::of_meter(meter.groups(), pulse);
        Ok(Self { meter: meter.clone(), grid, tuplet, units_per_whole: i64::from(pulse * unit) })
    }

    /// Keeps the end of the grid. A pickup that is part of a tuplet is filled out to its beat.
    fn shorten_to_pickup(&mut self, length: Ratio) -> Option<Warning> {
        let wide = i128::from(length.numer()) * i128::from(self.units_per_whole);
        let (units, rest) = (wide / i128::from(length.denom()), wide % i128::from(length.denom()));
        let start = self.grid.end() - units as i32;
        self.grid.start_at(if rest == 0 { start } else { self.grid.beat(start - 1).start });
        let written =
            Ratio::new((self.grid.end() - self.grid.start()).into(), self.units_per_whole);
        (rest != 0).then(|| {
            Warning::new(format!(
                "a pickup of {length} cannot be written, so a rest before it fills it to {written}"
            ))
            .help(format!("give a pickup of {written} that opens with a rest"))
        })
    }
}

/// The meter of a bar, or one of its own length if a change cuts it short.
fn shown_meter(bar: &ordinate_time::Bar) -> Result<Meter> {
    let (meter, length) = (bar.meter(), bar.length());
    if length == meter.length() {
        return Ok(meter.clone());
    }
    let unit = crate::rhythm::lcm(length.denom(), meter.unit().into());
    let count = length.checked_mul(unit).and_then(|count| u32::try_from(count.numer()).ok());
    let terms = count.zip(u32::try_from(unit).ok());
    terms.and_then(|(count, unit)| Meter::new(count, unit).ok()).ok_or_else(|| unfit(bar))
}

fn overflow() -> Error {
    Error::new("the times of the barlines overflow a ratio's 64-bit terms")
        .help("put the pickup and the changes of meter at simpler times")
}

fn unfit(bar: &ordinate_time::Bar) -> Error {
    Error::new(format!("a bar of {} that lasts {} cannot be written", bar.meter(), bar.length()))
        .help("let the pickup and each change of meter fall on a beat")
        .in_bar(bar.number())
}

fn too_many_bars(count: i64) -> Error {
    Error::limit(format!("the piece has {count} bars or more, and notation holds {MAX_BARS}"))
        .help("shorten the piece, or use longer bars")
}
