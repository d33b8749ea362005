//! A JSON score: as it is, edited, and as a piece.
#![no_main]

use ordinate_formats::json;
use ordinate_fuzz::{Share, accepted, try_import};

ordinate_fuzz::mutate_as_markup!();

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(score) = accepted(json::read("a.json", bytes)) {
        try_import(score, &mut Share::of(bytes));
    }
});
