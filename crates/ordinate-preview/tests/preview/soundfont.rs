//! Playing through a SoundFont, which the tests build after the SF2 specification.

use std::f64::consts::TAU;

use ordinate_preview::wav::{self, SoundFont, WavOptions};
use ordinate_report::Result;

use crate::ear::{Recording, decibels};
use crate::scores::{controlled, note, part, score, solo};

fn chunk(name: &str, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [name.as_bytes(), &(body.len() as u32).to_le_bytes(), &body].concat()
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// One preset, for keys 0 to 100, that loops a sine of 440 Hz at key 69.
fn sine_font() -> Vec<u8> {
    let sine = (0..460).map(|at| (12_000.0 * libm::sin(TAU * f64::from(at) / 100.0)) as i16 as u16);
    let name = b"Sine\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
    let (key_range, loops, sample, instrument) = ([43, 100 << 8], [54, 1], [53, 0], [41, 0]);
    let positions_and_rate = words(&[0, 0, 400, 0, 100, 0, 300, 0, 44_000, 0]);
    let tables = [
        chunk("phdr", &[name, &[0; 18], name, &words(&[0, 0, 1]), &[0; 12]]),
        chunk("pbag", &[&words(&[0, 0, 1, 0])]),
        chunk("pmod", &[&[0; 10]]),
        chunk("pgen", &[&words(&instrument), &[0; 4]]),
        chunk("inst", &[name, &words(&[0]), name, &words(&[1])]),
        chunk("ibag", &[&words(&[0, 0, 3, 0])]),
        chunk("imod", &[&[0; 10]]),
        chunk("igen", &[&words(&[key_range, loops, sample].concat()), &[0; 4]]),
        chunk("shdr", &[name, &positions_and_rate, &words(&[69, 0, 1]), &[0; 46]]),
    ];
    let info = chunk("LIST", &[b"INFO", &chunk("ifil", &[&words(&[2, 1])])]);
    let samples = chunk("LIST", &[b"sdta", &chunk("smpl", &[&words(&sine.collect::<Vec<_>>())])]);
    chunk("RIFF", &[b"sfbk", &info, &samples, &chunk("LIST", &[b"pdta", &tables.concat()])])
}

fn open(bytes: &[u8]) -> Result<WavOptions> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Ok(WavOptions::new().soundfont(SoundFont::open(&file)?))
}

#[test]
fn forty_microtonal_voices_are_each_in_tune() {
    let pitch = |index: u8| 58.0 + 1.037 * f64::from(index);
    let voices = (0..40).map(|index| part("piano", [note(0.5, 2.0, pitch(index))]));
    let heard = Recording::with(&score(voices), &open(&sine_font()).unwrap());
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
    let heard = Recording::with(&score, &open(&sine_font()).unwrap());
    assert!(heard.cents_from(94.75, 1.4..1.9).abs() <= 0.5);
    assert!(decibels(heard.level(3.0..3.5) / heard.level(1.4..1.9)) < -60.0);
}

#[test]
fn a_missing_instrument_or_key_earns_a_warning() {
    let score = solo("flute", [note(0.0, 0.2, 72.0), note(0.2, 0.2, 110.0)]);
    let heard = Recording::with(&score, &open(&sine_font()).unwrap());
    let warnings: Vec<String> = heard.warnings.iter().map(ToString::to_string).collect();
    assert!(warnings[0].contains("no flute") && warnings[1].contains("key 110"), "{warnings:?}");
    assert!(heard.level(0.0..0.2) > 0.01);
}

#[test]
fn a_file_that_cannot_be_played_says_why_and_what_to_do() {
    let font = sine_font();
    let mut compressed = font.clone();
    compressed[32] = 3;
    let cases = [
        (SoundFont::open("no such folder/a.sf2").unwrap_err(), "cannot read"),
        (SoundFont::open(".").unwrap_err(), "not a file"),
        (open(b"").unwrap_err(), "is not a SoundFont"),
        (open(b"RIFF\0\0\0\0WAVEfmt ").unwrap_err(), "is not a SoundFont"),
        (open(&compressed).unwrap_err(), "SF3"),
        (open(&font[..500]).unwrap_err(), "damaged: it ends too soon"),
    ];
    for (error, expected) in cases {
        assert!(error.to_string().contains(expected), "{error}");
        assert!(error.problems()[0].help().is_some());
    }
}

#[test]
fn no_damaged_byte_or_cut_causes_a_panic() {
    let font = sine_font();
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
