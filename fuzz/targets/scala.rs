//! A Scala tuning and, after a `~`, its keymap: as the scale of degrees and of pitches.
#![no_main]

use ordinate::prelude::*;
use ordinate_formats::scala;
use ordinate_fuzz::{Share, accepted, try_piece};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut files = bytes.splitn(2, |&byte| byte == b'~');
    let (tuning, keymap) = (files.next().unwrap_or_default(), files.next());
    let read = scala::read(("a.scl", tuning), keymap.map(|bytes| ("a.kbm", bytes)), C4);
    let Some(scale) = accepted(read) else { return };
    for degree in [i64::MIN, -1000, -1, 0, 1, 1000, i64::MAX] {
        if let Some(pitch) = accepted(scale.pitch_of(degree)) {
            // Pitches are rounded to millionths, so another degree may lie as near as its own.
            let distance = scale.nearest(pitch.semitones()).semitones() - pitch.semitones();
            assert!(distance.abs() < 1.5e-6, "degree {degree} is {distance} from its nearest");
        }
    }
    let mut share = Share::of(bytes);
    if !share.one_in(8) {
        return;
    }
    let tune = generate().count(3).scale("@s");
    let melody = voice("A")
        .then(tune.clone().degree(cycle("0 -1 2")))
        .then(tune.pitch(uniform(40, 90)))
        .then(play("theme").degrees(1).scale("@s"));
    let theme = phrase("theme").then(notes("C4 F#4"));
    try_piece(piece("").define_scale("s", scale).phrase(theme).voice(melody), &mut share);
});
