//! What the parts say of each bar.

use ordinate_report::Result;
use ordinate_time::{Meter, Ratio};

use super::extent::{Extent, Reach};
use crate::musicxml::losses::Losses;
use crate::musicxml::written::{Bar, Road, check_bars, exact};
use crate::musicxml::xml::Element;

/// The most signs for repeats and jumps that are kept for one bar.
const MAX_ROADS: usize = 16;

#[derive(Default)]
pub(super) struct Bars {
    drafts: Vec<Draft>,
    last_number: u32,
}

#[derive(Default)]
struct Draft {
    bar: Bar,
    /// The signature that starts here. `Some(None)` is senza misura.
    signature: Option<Option<Meter>>,
    extent: Extent,
    has_final_barline: bool,
    /// The signs that belong to the next bar.
    next_roads: Vec<Road>,
}

impl Bars {
    /// Notes the start tag of the `<measure>` at `index`, in a file of so many parts.
    pub(super) fn open(&mut self, index: usize, measure: Element, parts: usize) -> Result<()> {
        if index == self.drafts.len() {
            check_bars(index + 1, parts).map_err(|error| error.at(&measure.place()))?;
            let number = measure.get("number").and_then(|number| number.parse().ok());
            let is_implicit = measure.is_yes("implicit");
            let starts_movement = number.is_some_and(|number| number <= 1 && self.last_number > 1);
            self.last_number = number.unwrap_or(self.last_number);
            let bar = Bar { is_implicit, starts_movement, ..Bar::default() };
            self.drafts.push(Draft { bar, ..Draft::default() });
        }
        Ok(())
    }

    /// Starts a signature at `index`. It returns whether that agrees with any other part's.
    pub(super) fn set_signature(&mut self, index: usize, meter: Option<Meter>) -> bool {
        *self.drafts[index].signature.get_or_insert_with(|| meter.clone()) == meter
    }

    pub(super) fn add_reach(&mut self, index: usize, reach: Reach) {
        self.drafts[index].extent.add(reach);
    }

    pub(super) fn set_final_barline(&mut self, index: usize) {
        self.drafts[index].has_final_barline = true;
    }

    pub(super) fn add_road(&mut self, index: usize, road: Road) {
        add(&mut self.drafts[index].bar.roads, road);
    }

    pub(super) fn add_road_after(&mut self, index: usize, road: Road) {
        add(&mut self.drafts[index].next_roads, road);
    }

    pub(super) fn finish(self, parts: usize, losses: &mut Losses) -> Result<Vec<Bar>> {
        check_bars(self.drafts.len(), parts)?;
        let (mut start, mut meter, mut carried) = (Ratio::ZERO, None, Vec::new());
        let (mut follows_short_bar, mut follows_close) = (false, false);
        let mut bars = Vec::with_capacity(self.drafts.len());
        for Draft { mut bar, signature, extent, has_final_barline, next_roads } in self.drafts {
            bar.starts_movement |=
                follows_close && signature.is_some() && !bar.roads.contains(&Road::Trio);
            let goes_on = |road: &Road| matches!(road, Road::Fine | Road::RepeatEnd { .. });
            follows_close = has_final_barline && !bar.roads.iter().any(goes_on);
            meter = signature.unwrap_or(meter);
            let full = meter.as_ref().map(Meter::length);
            let length =
                extent.length(full, bars.is_empty() || bar.is_implicit || follows_short_bar);
            follows_short_bar = !bars.is_empty() && full > Some(length);
            let is_long = full.is_some_and(|full| length > full);
            losses.change(is_long.into(), "overfull bar", " given a longer meter");
            for road in std::mem::replace(&mut carried, next_roads) {
                add(&mut bar.roads, road);
            }
            let end = exact(start.checked_add(length))?;
            bars.push(Bar { start, end, length, meter: meter.clone(), ..bar });
            start = end;
        }
        Ok(bars)
    }
}

/// Each part repeats the signs, so one of a kind is kept.
fn add(roads: &mut Vec<Road>, road: Road) {
    let is_alike = |other: &Road| match (other, &road) {
        (Road::RepeatEnd { .. }, Road::RepeatEnd { .. }) => true,
        _ => *other == road,
    };
    if roads.len() < MAX_ROADS && !roads.iter().any(is_alike) {
        roads.push(road);
    }
}
