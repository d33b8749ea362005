//! The bars of a score, a section or a voice, from the meters that are written or drawn.

use std::sync::Arc;

use ordinate_report::{Error, Limit, Limits, Result, quoted};
use ordinate_time::{Meter, Meters, Ratio, Time};

use super::host::{Names, start_picker};
use super::setting::{Owner, Setting};
use super::written_time::Counter;
use crate::bars::{Bars, lay};
use crate::build::{MeterBuilder, Written};
use crate::cost;
use crate::source::Picker;

/// A source of meters, and the barline at which it is next drawn from.
struct Drawing {
    picker: Picker<Meter>,
    next: Ratio,
    limits: Limits,
}

impl Drawing {
    /// Draws one more bar, and says where that ends.
    fn draw(&mut self, meters: &mut Meters) -> Result<Ratio> {
        let meter = self.picker.at(self.next)?;
        let paid = self.limits.spend(Limit::Segments, cost::meter(&meter) as u64);
        paid.map_err(|error| self.picker.source.blame(error))?;
        lay(meters, self.next, &meter)?;
        self.next = meters.bar(meters.bar_at(self.next))?.end();
        Ok(self.next)
    }
}

/// Meters come in any order, and one placed by its bar counts the bars of those before it.
pub(super) fn bars(written: &[MeterBuilder], outer: Setting<'_>) -> Arc<Bars> {
    let (mut meters, findings) = (Meters::default(), outer.findings());
    let (mut by_bar, mut by_time): (Vec<_>, Vec<_>) =
        written.iter().partition(|meter| meter.at.counts_bars());
    for list in [&mut by_bar, &mut by_time] {
        list.sort_by_cached_key(|meter| std::cmp::Reverse(meter.at.position(&meters).ok()));
    }
    let (mut last_change, mut drawing, mut drawn) = (None, None::<Drawing>, 0);
    loop {
        let next =
            |list: &[&MeterBuilder]| list.last().map(|meter| meter.at.position(&meters).ok());
        let is_by_bar =
            next(&by_bar).is_some_and(|bar| next(&by_time).is_none_or(|time| bar < time));
        let at = if is_by_bar { next(&by_bar) } else { next(&by_time) };
        if let Some(source) =
            drawing.as_mut().filter(|it| at.flatten().is_some_and(|at| it.next < at))
        {
            drawing = findings.keep(source.draw(&mut meters)).and(drawing);
            continue;
        }
        let Some(meter) = (if is_by_bar { by_bar.pop() } else { by_time.pop() }) else { break };
        let setting = Setting {
            owner: Owner::Other("a meter"),
            path: outer.path.name("meter").index(drawn),
            ..outer
        };
        drawn += u64::from(meter.signature.is_err());
        let added = add_meter(&mut meters, meter, &mut last_change, setting);
        drawing =
            findings.keep(added.map_err(|error| error.at(&meter.place.attribute("at")))).flatten();
    }
    Arc::new(match drawing {
        Some(mut drawing) => {
            Bars::growing(meters, drawing.next, move |meters, _| drawing.draw(meters).map(Some))
        }
        None => Bars::Fixed(meters.into()),
    })
}

/// Adds a meter. If that is drawn, it returns its source, which goes on from the next bar.
fn add_meter(
    meters: &mut Meters,
    written: &MeterBuilder,
    last_change: &mut Option<Ratio>,
    setting: Setting<'_>,
) -> Result<Option<Drawing>> {
    let blame = |name| move |error: Error| error.at(&written.place.attribute(name));
    let position = |time: &Time, attribute| {
        let exact = time.position(meters).map_err(blame(attribute))?;
        let time = if time.counts_bars() && !exact.is_negative() { &exact.into() } else { time };
        let counter = Counter { bars: &Arc::default(), findings: setting.findings() };
        counter.position(time, &written.place, attribute).ok_or_else(Error::already_reported)
    };
    let (at, mut picker) = (position(&written.at, "at"), None);
    let meter = match &written.signature {
        Ok(given) => given.0.clone().map_err(blame("signature"))?,
        Err(source) => {
            let names = Names {
                is_named: &|_, _| false,
                read: &|text, _| text.parse(),
                likely: &Vec::new,
                unlisted: str::parse,
            };
            let source = Written { value: source.clone(), place: written.place.clone() };
            picker
                .insert(
                    start_picker(&source, "signature", &names, setting)
                        .ok_or_else(Error::already_reported)?,
                )
                .at(at.clone()?)?
        }
    };
    let at = at?;
    if last_change.replace(at) == Some(at) {
        return Err(twice("meter", &written.at));
    }
    match &written.pickup {
        None => meters.change(at, meter)?,
        Some(_) if !at.is_zero() => {
            let error = Error::new("only the first meter can have a pickup");
            return Err(blame("pickup")(
                error.help("for a short bar later on, change the meter for that bar"),
            ));
        }
        Some(pickup) => {
            *meters =
                Meters::new(meter, Some(position(pickup, "pickup")?)).map_err(blame("pickup"))?
        }
    }
    let next = || meters.bar(meters.bar_at(at).max(1)).map(|bar| bar.end());
    picker
        .map(|picker| Ok(Drawing { picker, next: next()?, limits: setting.planner.limits.clone() }))
        .transpose()
}

/// The error for a second `kind` of sign at one time.
pub(super) fn twice(kind: &str, at: &Time) -> Error {
    Error::new(format!("another {kind} also starts at {}", quoted(at)))
        .help("say with `at` where each one starts, as in `at=\"bar 9\"`")
}
