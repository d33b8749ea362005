//! A CSV file: a column by its number, and by its heading.
#![no_main]

use ordinate_formats::csv;
use ordinate_fuzz::accepted;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for column in ["1", "2", "rain"] {
        let Some(cells) = accepted(csv::column(bytes, column)) else { continue };
        assert!(cells.len() <= bytes.len() && cells.iter().any(Option::is_some));
        assert!(cells.iter().flatten().all(|cell| cell.number().is_some_and(f64::is_finite)));
    }
});
