//! Typed music: notes, chord symbols, numerals and charts, and the other values of theory.
#![no_main]

use ordinate::prelude::*;
use ordinate::theory::{Chart, Chord, Interval, PitchClassSet, RowForm, ToneRow, Voicing};
use ordinate::{Spelling, marks};
use ordinate_fuzz::{Share, accepted, reads_back, try_piece};

const KEYS: [&str; 4] = ["C major", "Eb minor", "G# major", "Fb locrian"];

fn try_chord(chord: &Chord, key: Key, voicing: Voicing) {
    accepted(Chord::from_musicxml(&chord.to_musicxml()));
    accepted(chord.transposed_by(6));
    chord.tone_scale(C3);
    chord.scale(key, C3);
    assert!(voicing.under(chord, C6).iter().all(|&pitch| pitch <= C6));
    voicing.after(chord, C3, &[C3, E3, G3]);
}

// The first byte picks the reader, the key and the voicing.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&first, text)) = bytes.split_first() else { return };
    let (first, text) = (usize::from(first), &*String::from_utf8_lossy(text));
    let key_name = KEYS[first / 4 % 4];
    let voicing = ["close", "open", "drop2", "shell", "rootless"][first / 16 % 5];
    let share = &mut Share::of(bytes);
    match first % 4 {
        0 => try_piece(piece("").voice(voice("A").then(notes(text))), share),
        1 => {
            let key = key_name.parse().unwrap();
            reads_back::<Chord>(text);
            if let Some(chord) = accepted(Chord::in_key(text, key)) {
                try_chord(&chord, key, voicing.parse().unwrap());
            }
        }
        2 if Chart::read(text).is_ok() || share.one_in(8) => {
            let chart = harmony("h").key(key_name).chords(text);
            let chords = generate().duration(&chart).scale(&chart).voicing(voicing);
            let tune = generate().count(2).scale(chart.scale()).degree(1);
            try_piece(piece("").voice(voice("A").chords(&chart).then(chords).then(tune)), share);
        }
        _ => {
            reads_back::<Interval>(text);
            reads_back::<PitchClassSet>(text);
            reads_back::<ToneRow>(text);
            reads_back::<RowForm>(text);
            reads_back::<Spelling>(text);
            reads_back::<Marks>(text);
            assert!(marks::syllables(text).all(|syllable| !syllable.as_str().is_empty()));
        }
    }
});
