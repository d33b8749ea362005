//! Matching the two ends of slurs and slides, which carry numbers to tell them apart.

use std::collections::BTreeMap;

use ordinate_time::Ratio;

/// A bar, and a time within it.
pub(super) type Spot = (usize, Ratio);

#[derive(Default)]
pub(super) struct Spans {
    /// Where each open slur starts, by its number and line.
    starts: BTreeMap<(u8, usize), Spot>,
    /// The stops that found no start, by number, with their lines. A slur from a lower voice to
    /// a higher has its stop first in the file.
    early_stops: BTreeMap<u8, (Spot, usize)>,
    /// The head that each open slide starts on, by number.
    pub(super) slides: BTreeMap<u8, usize>,
}

/// The notes of a line that a slur joins to their next: from one spot, and before another.
pub(super) struct Slur {
    pub(super) line: usize,
    pub(super) from: Spot,
    pub(super) to: Spot,
}

impl Spans {
    pub(super) fn open_slurs(&self) -> usize {
        self.starts.len()
    }

    pub(super) fn start_slur(&mut self, number: u8, line: usize, from: Spot) -> Option<Slur> {
        let fits = |&(to, other): &(Spot, usize)| other != line && to.0 == from.0 && to > from;
        let stop = self.early_stops.remove(&number).filter(fits);
        if stop.is_none() {
            self.starts.insert((number, line), from);
        }
        stop.map(|(to, _)| Slur { line, from, to })
    }

    pub(super) fn stop_slur(&mut self, number: u8, line: usize, to: Spot) -> Option<Slur> {
        let open = self.starts.range((number, 0)..=(number, usize::MAX));
        let latest =
            open.filter(|it| *it.1 <= to).max_by_key(|(key, from)| (key.1 == line, **from));
        let Some((&key, &from)) = latest else {
            self.early_stops.insert(number, (to, line));
            return None;
        };
        self.starts.remove(&key);
        Some(Slur { line: key.1, from, to })
    }
}
