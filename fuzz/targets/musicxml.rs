//! A MusicXML file, plain or compressed: as a score, edited, and as a piece.
#![no_main]

use ordinate::prelude::*;
use ordinate_formats::musicxml;
use ordinate_fuzz::{accepted, try_piece, try_score};

/// Repeats can make far more, which only slow the search.
const MAX_NOTES: usize = 5000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let score = accepted(musicxml::read("a.musicxml", bytes, None));
    if let Some(score) = score.filter(|it| it.note_count() <= MAX_NOTES && it.length() < r(500, 1)) {
        try_score(&score);
        accepted(score.slice(r(1, 3), 2).and_then(|it| it.stretched(3)?.transposed(1)?.then(&score)));
        try_piece(score.into());
    }
});
