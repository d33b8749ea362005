//! A MIDI file: as a score, and as the material of a piece.
#![no_main]

use ordinate::prelude::*;
use ordinate_formats::midi;
use ordinate_fuzz::{accepted, try_piece, try_score};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(score) = accepted(midi::read(bytes, None)) {
        try_score(&score);
    }
    if let Some(score) = accepted(midi::read_track(bytes, Some(1), Some(r(1, 48)))) {
        let theme = phrase("theme").then(material(score));
        try_piece(piece("").phrase(theme).voice(voice("A").then(play("theme").reverse())));
    }
});
