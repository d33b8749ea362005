//! A MIDI file: as a score, edited, and as a piece.
#![no_main]

use ordinate::r;
use ordinate_formats::midi;
use ordinate_fuzz::{Share, accepted, try_import};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut share = Share::of(bytes);
    if let Some(score) = accepted(midi::read(bytes, None)) {
        try_import(score, &mut share);
    }
    if share.one_in(8)
        && let Some(score) = accepted(midi::read_track(bytes, Some(1), Some(r(1, 48))))
    {
        try_import(score, &mut share);
    }
});
