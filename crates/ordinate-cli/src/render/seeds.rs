//! The seeds of `--seeds`, and the work and the messages of many takes.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::str::FromStr;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::settings::seed;

/// The most seeds in one run.
const MOST_SEEDS: usize = 100_000;

/// As much stack as a main thread has, so that a piece which renders alone renders among many.
const STACK_BYTES: usize = 8 << 20;

/// Different seeds, in rising order.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Seeds(pub(super) Vec<u64>);

/// Reads `1..20`, `7` or `1,5,10..12`.
impl FromStr for Seeds {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut seeds = BTreeSet::new();
        for item in text.split(',') {
            let ends = item.split_once("..=").or_else(|| item.split_once(".."));
            let (first, last) = ends.unwrap_or((item, item));
            let (Ok(first), Ok(last)) = (seed(first), seed(last)) else {
                return Err("write the first and the last seed, as in `1..20`, or a list, as in `3,7,10..12`".into());
            };
            if first > last {
                return Err(format!("write the lower seed first, as in `{last}..{first}`"));
            }
            seeds.extend((first..=last).take(MOST_SEEDS + 1));
            if seeds.len() > MOST_SEEDS {
                return Err(format!("one run takes at most {MOST_SEEDS} seeds"));
            }
        }
        Ok(Self(seeds.into_iter().collect()))
    }
}

/// What `work` gives for each of `items`, in order.
///
/// Each thread finishes one item before it starts another, so memory holds one score a core. A pool
/// that steals work would start further items while it waits for the voices of the first.
pub(super) fn in_parallel<I: Sync, T: Send + Sync>(
    items: &[I],
    work: impl Fn(&I) -> T + Sync,
) -> Vec<T> {
    let results: Vec<OnceLock<T>> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let worker = || loop {
        let index = next.fetch_add(1, Relaxed);
        let Some(item) = items.get(index) else { return };
        results[index].get_or_init(|| work(item));
    };
    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let threads = if items.len() > 1 { cores().min(items.len()) } else { 1 };
    thread::scope(|scope| {
        for _ in 1..threads {
            // The threads that do start share the work of one that cannot.
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker);
        }
        worker();
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_include_both_ends_and_lists_join_them() {
        assert_eq!("1..3".parse(), Ok(Seeds(vec![1, 2, 3])));
        assert_eq!("9, 2..=3,3".parse(), Ok(Seeds(vec![2, 3, 9])));
        for text in ["", "1..", "3..1", "1-3", "0..18446744073709551615"] {
            assert!(text.parse::<Seeds>().is_err(), "{text}");
        }
    }

    #[test]
    fn results_keep_the_order_of_their_items() {
        let items: Vec<u64> = (0..500).collect();
        assert_eq!(in_parallel(&items, |item| *item), items);
    }
}
