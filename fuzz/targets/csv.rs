//! A CSV file: a column by its number, or by its heading, as the first byte picks.
#![no_main]

use ordinate_formats::csv;
use ordinate_fuzz::accepted;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&first, bytes)) = bytes.split_first() else { return };
    let column = ["1", "2", "rain"][usize::from(first) % 3];
    let Some(cells) = accepted(csv::column(bytes, column)) else { return };
    assert!(cells.len() <= bytes.len() && cells.iter().any(Option::is_some));
    assert!(cells.iter().flatten().all(|cell| cell.number().is_some_and(f64::is_finite)));
});
