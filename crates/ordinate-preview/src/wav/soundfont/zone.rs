//! Zones: the settings that a preset or an instrument has for some keys and velocities.

use std::collections::BTreeMap;

use super::generator::{KEYS, VELOCITIES};
use super::modulator::Modulator;

/// A preset or an instrument.
#[derive(Debug)]
pub(super) struct Zones {
    pub(super) name: String,
    /// What holds where a zone is silent.
    pub(super) global: Zone,
    /// Each with the number of its instrument, or of its sample.
    pub(super) local: Vec<(usize, Zone)>,
}

#[derive(Debug, Default)]
pub(super) struct Zone {
    pub(super) generators: BTreeMap<usize, i16>,
    pub(super) modulators: Vec<Modulator>,
}

/// A zone, over the global one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settings<'a>([&'a Zone; 2]);

impl Zones {
    /// The zones that hold a note, each with the number of its instrument or sample.
    pub(super) fn holding(
        &self,
        key: u8,
        velocity: u8,
    ) -> impl Iterator<Item = (usize, Settings<'_>)> {
        let all = self.local.iter().map(|(target, zone)| (*target, Settings([&self.global, zone])));
        all.filter(move |(_, it)| it.holds(KEYS, key) && it.holds(VELOCITIES, velocity))
    }
}

impl<'a> Settings<'a> {
    pub(super) fn get(self, generator: usize) -> Option<i16> {
        self.0.iter().rev().find_map(|zone| zone.generators.get(&generator)).copied()
    }

    /// A later one replaces an earlier one with the same route.
    pub(super) fn modulators(self) -> impl Iterator<Item = &'a Modulator> {
        self.0.into_iter().flat_map(|zone| &zone.modulators)
    }

    fn holds(self, range: usize, value: u8) -> bool {
        self.get(range)
            .map(i16::to_le_bytes)
            .is_none_or(|[low, high]| (low..=high).contains(&value))
    }
}
