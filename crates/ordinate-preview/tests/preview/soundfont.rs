//! Playing through a SoundFont, which the tests build after the SF2 specification.

use ordinate_preview::wav::{self, Excerpt, SoundFont};

use crate::ear::{Recording, decibels};
use crate::fonts::*;
use crate::scores::{controlled, note, part, score, solo};

/// The decibels of a piano's A4 in `font`, while it is held.
fn level_in(font: &Font) -> f64 {
    decibels(font.play(&solo("piano", [note(0.0, 0.5, 69.0)])).level(0.2..0.4))
}

#[test]
fn forty_microtonal_voices_are_each_in_tune() {
    let pitch = |index: u8| 58.0 + 1.037 * f64::from(index);
    let voices = (0..40).map(|index| part("piano", [note(0.5, 2.0, pitch(index))]));
    let heard = Font::default().play(&score(voices));
    assert!(heard.warnings.is_empty() && heard.peak() < 0.9);
    assert!((0.5..0.505).contains(&heard.onset(0.0..1.0)));
    for index in (0..40).step_by(3) {
        assert!(heard.cents_from(pitch(index), 1.0..2.0).abs() <= 1.0, "voice {index}");
    }
}

#[test]
fn a_glide_wider_than_midi_allows_arrives_under_the_pedal() {
    let piano =
        part("piano", [note(0.0, 1.0, 24.25).with_glide(70.5).unwrap(), note(4.0, 0.1, 60.0)]);
    let score = controlled(piano, "sustain", &[[0.0, 2.0, 127.0, 127.0], [2.0, 3.0, 0.0, 0.0]]);
    let heard = Font::default().play(&score);
    assert!(heard.cents_from(94.75, 1.4..1.9).abs() <= 0.5);
    assert!(decibels(heard.level(3.0..3.5) / heard.level(1.4..1.9)) < -60.0);
}

#[test]
fn a_missing_instrument_or_key_earns_a_warning() {
    let score = solo("flute", [note(0.0, 0.2, 72.0), note(0.2, 0.2, 110.0)]);
    let heard = Font::default().play(&score);
    let warnings: Vec<String> = heard.warnings.iter().map(ToString::to_string).collect();
    assert!(warnings[0].contains("no flute") && warnings[1].contains("key 110"), "{warnings:?}");
    assert!(heard.level(0.0..0.2) > 0.01);
}

#[test]
fn a_file_that_cannot_be_played_says_why_and_what_to_do() {
    let font = Font::default().bytes();
    let cases = [
        (SoundFont::open("no such folder/a.sf2").unwrap_err(), "cannot read"),
        (SoundFont::open(".").unwrap_err(), "not a file"),
        (open(b"").unwrap_err(), "is not a SoundFont"),
        (open(b"RIFF\0\0\0\0WAVEfmt ").unwrap_err(), "is not a SoundFont"),
        (open(&font[..500]).unwrap_err(), "damaged: it ends too soon"),
    ];
    for (error, expected) in cases {
        assert!(error.to_string().contains(expected), "{error}");
        assert!(error.problems()[0].help().is_some());
    }
}

#[test]
fn no_damaged_byte_or_cut_causes_a_panic() {
    let font = Font::default().bytes();
    let score = solo("piano", [note(0.0, 0.05, 99.0).with_glide(28.0).unwrap()]);
    let samples = 56..976;
    let (mut refused, mut played) = (0, 0);
    for at in (0..font.len()).filter(|at| !samples.contains(at)) {
        assert!(open(&font[..at]).is_err(), "cut at {at}");
        for byte in [0, 3, 51, 0x7f, 0xff].into_iter().filter(|byte| *byte != font[at]) {
            let mut damaged = font.clone();
            damaged[at] = byte;
            // The output is full after the header, so only the first block is played: the whole note.
            match open(&damaged).and_then(|it| wav::write(&score, &it, &mut &mut [0; 64][..])) {
                Err(error) if error.io_kind().is_some() => played += 1,
                _ => refused += 1,
            }
        }
    }
    assert!(refused > 100 && played > 100);
}

#[test]
fn a_modulator_replaces_a_more_general_one_and_a_presets_is_added() {
    let below_full = |font: Font| {
        let notes = [(0.0, 127), (2.0, 64)];
        let notes = notes.map(|(at, it)| note(at, 0.5, 69.0).with_velocity(it).unwrap());
        let heard = font.play(&solo("piano", notes));
        decibels(heard.level(0.2..0.4) / heard.level(2.2..2.4))
    };
    let curve = |centibels| vec![[FALLING_CONCAVE_VELOCITY, ATTENUATION, centibels, 0, 0]];
    let own = |modulators| Zone { modulators, ..Zone::sine(&[]) };
    let global = |modulators| Zone { modulators, generators: Vec::new() };
    let squared = 2.0 * decibels(127.0 / 64.0);
    for (zones, preset_modulators, expected) in [
        (vec![own(vec![])], vec![], squared),
        (vec![own(curve(0))], vec![], 0.0),
        (vec![global(curve(480)), own(vec![])], vec![], squared / 2.0),
        (vec![global(curve(480)), own(curve(1440))], vec![], squared * 1.5),
        (vec![own(curve(480))], curve(480), squared),
    ] {
        let measured = below_full(Font { zones, preset_modulators, ..Font::default() });
        assert!((measured - expected).abs() < 0.2, "{measured} is not {expected}");
    }
}

#[test]
fn velocity_can_open_the_filter() {
    // At its cutoff the filter takes 3 dB, and an octave above that 12.3.
    let open = level_in(&Font::default());
    assert!((open - level_in(&Font::of(&[[CUTOFF, 6900]])) - 3.0).abs() < 0.2);
    assert!((open - level_in(&Font::of(&[[CUTOFF, 5700]])) - 12.3).abs() < 0.2);
    let mut font = Font::of(&[[CUTOFF, 6900 - 800]]);
    font.zones[0].modulators.push([VELOCITY, CUTOFF, 1270, 0, 0]);
    assert!((open - level_in(&font) - 3.0).abs() < 0.2);
}

#[test]
fn the_volume_decays_evenly_in_decibels_to_its_sustain() {
    // It would fall 96 dB in 4 s.
    let font = Font::of(&[[DECAY, 2400], [SUSTAIN, 240]]);
    let score = solo("piano", [note(0.0, 3.0, 69.0)]);
    let (heard, steady) = (font.play(&score), Font::default().play(&score));
    let fall = |at: f64| decibels(steady.level(at..at + 0.02) / heard.level(at..at + 0.02));
    assert!((fall(0.49) - 12.0).abs() < 1.0 && (fall(2.5) - 24.0).abs() < 0.2);
}

#[test]
fn unknown_chunks_and_unused_loops_change_nothing() {
    let score = solo("piano", [note(0.0, 0.2, 69.0)]);
    let once = Font::of(&[[LOOP_MODE, 0]]);
    let expected = once.play(&score);
    assert!(expected.peak() > 0.05);
    let (odd, padded) = (chunk("IXYZ", &[b"odd"]), [chunk("IXYZ", &[b"odd"]), vec![0]].concat());
    for font in [
        Font { info: odd, ..once.clone() },
        Font { info: padded, ..once.clone() },
        Font { looped: [u32::MAX, 70_000], ..once.clone() },
        Font { looped: [300, 100], ..Font::default() },
    ] {
        assert!(font.play(&score).sides == expected.sides);
    }
}

#[test]
fn a_bend_is_not_scaled_as_the_keys_are() {
    let font = Font::of(&[[CENTS_A_KEY, 50]]);
    let heard = font.play(&solo("piano", [note(0.0, 1.0, 69.4), note(2.0, 1.0, 73.0)]));
    assert!(heard.cents_from(69.4, 0.2..0.9).abs() <= 0.5);
    assert!(heard.cents_from(71.0, 2.2..2.9).abs() <= 0.5);
}

#[test]
fn an_exclusive_class_acts_between_notes_and_not_within_one() {
    let side = |pan: i16| Zone::sine(&[[EXCLUSIVE_CLASS, 5], [PAN, pan as u16]]);
    let font = Font { zones: vec![side(-500), side(500)], ..Font::default() };
    let (open, muted) = (note(0.0, 3.0, 81.0), note(1.0, 0.1, 80.0));
    let alone = font.play(&solo("drums", [open]));
    let level = alone.level(2.0..3.0);
    assert!(level > 0.01 && decibels(alone.level_of(1, 2.0..3.0) / level).abs() < 3.0);

    let two = |instrument| score([part(instrument, [open]), part(instrument, [muted])]);
    for (score, is_stopped) in
        [(solo("drums", [open, muted]), true), (two("drums"), true), (two("piano"), false)]
    {
        let heard = font.play(&score);
        assert!(heard.level(0.5..0.9) > level / 2.0);
        assert_eq!(heard.level(2.0..3.0) < level / 300.0, is_stopped);
    }
}

#[test]
fn a_compressed_sample_plays_as_the_plain_one_does() {
    let ogg = include_bytes!("../data/sine.ogg").to_vec();
    let font = Font { vorbis: Some(ogg.clone()), looped: [2000, 3000], ..Font::default() };
    let score = solo("piano", [note(0.0, 1.0, 72.0)]);
    assert!(font.play(&score).cents_from(72.0, 0.3..0.9).abs() <= 0.5);
    assert!((level_in(&font) - level_in(&Font::default())).abs() < 0.5);

    let cut = Font { vorbis: Some(ogg[..1000].to_vec()), ..font };
    let error = wav::write(&score, &open(&cut.bytes()).unwrap(), &mut Vec::new()).unwrap_err();
    assert!(error.to_string().contains("its sample `Sine` cannot be decoded"), "{error}");
}

#[test]
fn an_excerpt_is_that_stretch_of_those_voices() {
    let held = part("piano", [note(0.5, 4.0, 69.0), note(3.0, 1.0, 60.0)]);
    let score = score([held, part("piano", [note(1.5, 1.0, 76.0)])]);
    let options = open(&Font::default().bytes()).unwrap();
    let excerpt = |until, muted| {
        let mut bytes = Vec::new();
        wav::write_excerpt(&score, &Excerpt { from: 1.0, until, muted }, &options, &mut bytes)
            .unwrap();
        Recording::read(&bytes)
    };
    let whole = Recording::with(&score, &options);
    assert!(excerpt(f64::INFINITY, vec![]).sides[0][..100_000] == whole.sides[0][44_100..144_100]);
    let short = excerpt(2.0, vec![1]);
    let spectrum = short.spectrum(0.6..0.9);
    assert!(spectrum(440.0) > 100.0 * spectrum(659.26) && short.seconds() < 2.5);
}
