//! The built-in synthesiser.

use std::sync::{Arc, Mutex};

use ordinate_preview::wav::{self, WavOptions};
use ordinate_score::marks::Mark;
use ordinate_score::{Instrument, Note, Part, Score, Swing};
use ordinate_time::{Contour, Curve, Segment, Tempo, r};

use crate::ear::{Recording, decibels, hertz};
use crate::scores::{controlled, note, part, score, solo};

/// A General MIDI program, counted from 1, for each built-in pitched sound.
const SOUNDS: [&str; 20] = [
    "1", "5", "7", "10", "12", "13", "48", "20", "25", "33", "47", "41", "49", "53", "57", "69",
    "72", "74", "81", "89",
];

fn loud(note: Note) -> Note {
    note.with_velocity(127).unwrap()
}

#[test]
fn every_sound_is_in_tune_within_two_cents() {
    for sound in SOUNDS {
        for pitch in [45.0, 63.86, 84.5] {
            let cents =
                Recording::of(&solo(sound, [note(0.0, 1.0, pitch)])).cents_from(pitch, 0.05..0.95);
            assert!(cents.abs() <= 2.0, "program {sound} at {pitch} is {cents} cents out");
        }
    }
}

#[test]
fn every_sound_starts_within_five_milliseconds() {
    for (sound, pitch) in
        SOUNDS.map(|it| (it, 69.0)).into_iter().chain([("drums", 36.0), ("drums", 42.0)])
    {
        let late = Recording::of(&solo(sound, [note(0.7, 0.4, pitch)])).onset(0.0..1.1) - 0.7;
        assert!((0.0..0.005).contains(&late), "{sound} is {late} s late");
    }
}

#[test]
fn onsets_follow_a_tempo_curve_and_swing() {
    // From 60 to 120, exponentially, over a whole note: beat k falls at 4 (1 - 2^(-k/4)) / ln 2.
    let segment = Segment::new(r(0, 1), r(1, 1), 60.0, 120.0).unwrap();
    let curve = Contour::from_segments([segment.with_curve(Curve::Exponential).unwrap()]).unwrap();
    let beats = [0.5, 1.0, 1.5].map(|start| note(start, 0.05, 75.0));
    let heard =
        Recording::of(&solo("drums", beats).with_tempo(Tempo::new(curve, r(1, 4)).unwrap()));
    for expected in [0.918152, 1.690222, 2.339454] {
        assert!((heard.onset(expected - 0.1..expected + 0.1) - expected).abs() < 0.001);
    }
    let swing = Swing::new(r(2, 3), r(1, 8)).unwrap();
    let swung = score([part("piano", [note(0.25, 0.25, 60.0)]).with_swing(swing)]);
    assert!((Recording::of(&swung).onset(0.0..0.5) - 1.0 / 3.0).abs() < 0.001);
}

#[test]
fn grace_notes_shifts_and_fermatas_are_heard() {
    let held = note(0.0, 0.5, 60.0).with_gate(r(1, 100)).unwrap().with_marks(Mark::Fermata);
    let graced = note(2.0, 0.5, 69.0).with_grace([81]).unwrap().with_shift(-40).unwrap();
    let heard = Recording::of(&solo("flute", [held.with_velocity(1).unwrap(), graced]));
    assert!((heard.onset(2.2..2.6) - (2.5 - 0.04 - 0.0625)).abs() < 0.005);
    assert!(heard.cents_from(81.0, 2.405..2.455).abs() < 20.0);
    assert!(heard.cents_from(69.0, 2.6..2.9).abs() < 2.0);
}

#[test]
fn a_glide_passes_its_middle_and_reaches_its_end() {
    for glide in [5.0, -30.5] {
        // The pedal holds the note where it arrives, for long enough to be measured.
        let organ = part("organ", [note(0.0, 2.0, 84.0).with_glide(glide).unwrap()]);
        let pedalled = controlled(organ, "sustain", &[[0.0, 4.0, 127.0, 127.0]]);
        let heard = Recording::of(&pedalled.with_length(r(2, 1)).unwrap());
        assert!(heard.cents_from(84.0 + glide / 2.0, 0.98..1.02).abs() < glide.abs());
        assert!(heard.cents_from(84.0 + glide, 2.3..3.0).abs() <= 0.5);
    }
}

#[test]
fn a_rest_is_silent_and_the_tail_rings_out() {
    for sound in ["piano", "violin", "flute", "organ"] {
        let heard = Recording::of(&solo(sound, [note(1.0, 0.5, 60.0), note(4.0, 0.5, 64.0)]));
        let playing = heard.level(1.0..1.5);
        assert_eq!(heard.level(0.0..1.0), 0.0);
        assert!(decibels(heard.level(2.0..2.5) / playing) < -45.0, "{sound}");
        assert_eq!(heard.level(3.2..4.0), 0.0, "{sound}");
        assert!(heard.level(4.7..4.8) > 1e-4, "{sound} has no room");
        assert_eq!(heard.level(heard.seconds() - 0.05..heard.seconds()), 0.0, "{sound} is cut off");
    }
}

#[test]
fn a_cluster_of_sixty_notes_is_loud_and_does_not_clip() {
    for sound in ["piano", "organ", "trumpet", "drums"] {
        let cluster = (30..90).map(|key| loud(note(0.0, 1.0, f64::from(key))));
        let peak = Recording::of(&solo(sound, cluster)).peak();
        assert!((0.4..0.9).contains(&peak), "{sound} peaks at {peak}");
    }
}

#[test]
fn a_thousand_voices_in_unison_neither_clip_nor_distort() {
    let voices = (0..1000).map(|_| part("vibraphone", [loud(note(0.0, 0.4, 57.0))]));
    let heard = Recording::of(&score(voices));
    assert!(heard.peak() < 0.9 && heard.warnings.is_empty());
    // The bar has no third harmonic, and clipping would make one.
    let spectrum = heard.spectrum(0.1..0.35);
    assert!(decibels(spectrum(660.0) / spectrum(220.0)) < -45.0);
}

#[test]
fn more_held_notes_than_can_be_played_earn_a_warning() {
    let crowd = (0..1030).map(|index| note(2.0, 0.05, 40.0 + f64::from(index) / 20.0));
    let heard = Recording::of(&solo("organ", crowd));
    let [warning] = &heard.warnings[..] else { panic!("{:?}", heard.warnings) };
    assert!(warning.to_string().contains("bar 2") && warning.to_string().contains("cuts 6 short"));
}

#[test]
fn soft_is_softer_than_loud_but_a_soft_solo_is_still_heard() {
    let at = |start, velocity: u8| note(start, 0.5, 72.0).with_velocity(velocity).unwrap();
    for sound in SOUNDS {
        let [soft, strong] = [16, 127].map(|it| Recording::of(&solo(sound, [at(0.0, it)])).peak());
        assert!(
            0.04 < soft && soft < strong / 2.0 && strong < 0.89,
            "{sound}: {soft} and {strong}"
        );
    }
    let heard = Recording::of(&solo("flute", [at(0.0, 33), at(2.0, 112)]));
    assert!(decibels(heard.level(2.1..2.5) / heard.level(0.1..0.5)) > 14.0);
}

#[test]
fn volume_and_expression_follow_the_general_midi_curve_within_a_note() {
    for name in ["volume", "expression"] {
        let organ = part("organ", [note(0.0, 4.0, 60.0)]);
        let heard = Recording::of(&controlled(
            organ,
            name,
            &[[0.0, 2.0, 120.0, 120.0], [2.0, 4.0, 60.0, 60.0]],
        ));
        let fall = decibels(heard.level(3.0..3.9) / heard.level(1.0..1.9));
        assert!((fall - 40.0 * libm::log10(0.5)).abs() < 0.2, "{name} falls {fall} dB");
    }
}

#[test]
fn pan_moves_the_sound_across() {
    let organ = part("organ", [note(0.0, 3.0, 60.0)]);
    let heard = Recording::of(&controlled(organ, "pan", &[[0.5, 2.0, 0.0, 127.0]]));
    let lean =
        |from: f64| decibels(heard.level_of(1, from..from + 0.1) / heard.level(from..from + 0.1));
    assert!(lean(0.3) < -15.0 && lean(1.2).abs() < 2.0 && lean(2.8) > 15.0);
}

#[test]
fn the_pedal_holds_a_note_until_it_lifts_but_not_one_that_has_just_ended() {
    let level = |down: f64, seconds| {
        let pedal = [[0.0, down, 0.0, 0.0], [down, 2.0, 127.0, 127.0], [2.0, 4.0, 0.0, 0.0]];
        let score = controlled(part("piano", [note(0.0, 0.25, 48.0)]), "sustain", &pedal);
        Recording::of(&score.with_length(r(2, 1)).unwrap()).level(seconds)
    };
    assert!(level(0.1, 1.7..1.9) > 0.01);
    assert!(level(0.1, 2.8..3.0) < 1e-4);
    assert!(level(0.25, 1.7..1.9) < 1e-4);
}

#[test]
fn a_closed_hat_stops_an_open_one_and_drums_outlast_their_notes() {
    let level = |second| {
        Recording::of(&solo("drums", [note(0.0, 0.01, 46.0), note(0.1, 0.01, second)]))
            .level(0.3..0.4)
    };
    assert!(level(75.0) > 4.0 * level(42.0));
}

#[test]
fn nothing_clicks_at_an_edge_a_jump_or_a_change_of_table() {
    // This sound has three low sines and no noise, so anything sharp in it is a fault.
    let notes =
        (0..12).map(|at| loud(note(0.13 * f64::from(at), 0.07, 36.0)).with_glide(9.0).unwrap());
    let jumps = [[0.0, 0.3, 127.0, 127.0], [0.3, 0.7, 0.0, 0.0], [0.7, 2.0, 127.0, 127.0]];
    let heard = Recording::of(&controlled(part("vibraphone", notes), "volume", &jumps));
    assert!(heard.roughness() < heard.peak() / 40.0, "{}", heard.roughness() / heard.peak());
}

#[test]
fn high_notes_do_not_alias() {
    for sound in ["guitar", "oboe", "trumpet", "81"] {
        // At these pitches a harmonic that folded back would fall midway between two true ones.
        for pitch in [96.47, 102.47, 116.36] {
            let spectrum =
                Recording::of(&solo(sound, [loud(note(0.0, 0.3, pitch))])).spectrum(0.15..0.25);
            let folded = (1..24)
                .map(|k| f64::from(k) * hertz(pitch))
                .filter(|it| (22_050.0..44_100.0).contains(it));
            let worst = folded.map(|it| spectrum(44_100.0 - it)).fold(0.0, f64::max);
            assert!(decibels(worst / spectrum(hertz(pitch))) < -60.0, "{sound} at {pitch}");
        }
    }
}

#[test]
fn the_families_differ_in_shape_or_colour() {
    let traits = |sound| {
        let heard = Recording::of(&solo(sound, [note(0.0, 1.0, 60.0)]));
        let (spectrum, body) = (heard.spectrum(0.05..0.25), heard.level(0.1..0.2));
        let colour = (2..=6).map(|k| spectrum(f64::from(k) * hertz(60.0)) / spectrum(hertz(60.0)));
        let shape = [0.0..0.02, 0.8..0.9].map(|seconds| heard.level(seconds) / body);
        colour.chain(shape).map(|ratio| decibels(ratio).max(-40.0)).collect::<Vec<f64>>()
    };
    let families = [
        "piano", "guitar", "marimba", "violin", "flute", "oboe", "clarinet", "trumpet", "organ",
        "drums",
    ];
    let measured = families.map(|family| (family, traits(family)));
    for (index, (one, ones)) in measured.iter().enumerate() {
        for (other, others) in &measured[..index] {
            let gap = ones.iter().zip(others).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            assert!(gap > 6.0, "{one} and {other} differ by {gap} dB at most");
        }
    }
}

#[test]
fn every_instrument_and_drum_sounds_at_the_ends_of_the_keyboard() {
    for instrument in Instrument::all() {
        let notes = vec![note(0.0, 0.05, 0.0).with_glide(127.0).unwrap(), note(0.1, 0.05, 127.0)];
        let part = Part::new("a").with_instrument(instrument).with_notes(notes).unwrap();
        assert!(Recording::of(&score([part])).peak() > 0.02, "{instrument}");
    }
    for key in 0..128 {
        let peak = Recording::of(&solo("drums", [note(0.0, 0.1, f64::from(key))])).peak();
        assert!((0.04..0.89).contains(&peak), "drum {key} peaks at {peak}");
    }
}

#[test]
fn the_bytes_are_the_same_on_one_thread_as_on_many() {
    let line =
        |sound| part(sound, (0..60).map(|at| note(f64::from(at) / 40.0, 0.5, f64::from(40 + at))));
    let score = score(["piano", "flute", "drums", "cello"].map(line));
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Recording::of(&score).sides)
    });
    assert!(one == many);
}

#[test]
fn a_piece_too_long_for_wav_is_refused_before_a_byte_is_written() {
    // 2^32 bytes hold 24,347 seconds. The second note is short enough, but not with its gate.
    let gated = note(0.0, 2000.0, 60.0).with_gate(r(16, 1)).unwrap();
    for (note, length) in [(note(24_400.0, 1.0, 60.0), "6:46:41"), (gated, "8:53:20")] {
        let mut out = Vec::new();
        let error = wav::write(&solo("organ", [note]), &WavOptions::new(), &mut out).unwrap_err();
        assert!(out.is_empty() && error.to_string().contains(length), "{error}");
    }
}

#[test]
fn progress_rises_to_one_and_a_stated_length_is_kept() {
    let shares = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&shares);
    let options = WavOptions::new().progress(move |share| seen.lock().unwrap().push(share));
    let heard = Recording::with(&Score::new("").with_length(r(3, 1)).unwrap(), &options);
    assert!(heard.seconds() >= 6.0 && heard.peak() == 0.0);
    let shares = shares.lock().unwrap();
    assert!(shares.len() > 10 && shares.is_sorted() && shares.last() == Some(&1.0));
}

#[test]
fn a_controller_that_is_not_played_earns_a_warning() {
    let score =
        controlled(part("piano", [note(0.0, 0.1, 60.0)]), "modulation", &[[0.0, 1.0, 0.0, 9.0]]);
    assert!(Recording::of(&score).warnings[0].to_string().contains("controller `1`"));
}
