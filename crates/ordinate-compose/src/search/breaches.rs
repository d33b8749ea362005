//! The preferences that the lines of a voice or a phrase break.

use std::collections::HashMap;

use ordinate_report::{Place, Warning, quoted};

use super::clause::Clause;

/// For each broken preference, by its place and name: its turn, how many notes, and the first bar.
#[derive(Debug, Default)]
pub(crate) struct Breaches(HashMap<(Place, String), (usize, usize, i64)>);

impl Breaches {
    pub(super) fn add(&mut self, clause: &Clause, notes: usize, bar: i64) {
        let (key, new) =
            ((clause.place.clone(), clause.test.name().into()), (self.0.len(), 0, bar));
        let (_, count, first) = self.0.entry(key).or_insert(new);
        (*count, *first) = (*count + notes, bar.min(*first));
    }

    /// A remark on each.
    pub(crate) fn remarks(&self) -> impl Iterator<Item = Warning> {
        let mut breaches: Vec<_> = self.0.iter().collect();
        breaches.sort_by_key(|(_, (turn, ..))| turn);
        breaches.into_iter().map(|((place, name), &(_, notes, bar))| {
            let name = quoted(name);
            let message = match notes {
                1 => format!("1 note breaks the preference {name}"),
                _ => format!("{notes} notes break the preference {name}, from this bar on"),
            };
            let help = "raise its `weight` so that it is broken less often, or remove the `weight` to make it a strict rule";
            Warning::new(message).help(help).at(place).in_bar(bar)
        })
    }
}
