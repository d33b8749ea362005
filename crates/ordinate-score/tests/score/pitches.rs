use ordinate_score::pitches::*;
use ordinate_score::{Pitch, Spelling, drums, dynamic};
use proptest::prelude::*;

use crate::{refusal, seeded};

fn pitch(text: &str) -> Pitch {
    text.parse().unwrap()
}

#[test]
fn every_form_is_read() {
    #[rustfmt::skip]
    let cases = [
        ("C4", 60.0), ("c4", 60.0), (" F#3 ", 54.0), ("Bb5", 82.0), ("bb5", 82.0), ("b4", 71.0),
        ("C♯4", 61.0), ("D♭4", 61.0), ("Fx4", 67.0), ("Bbb3", 57.0), ("B#3", 60.0), ("Cb4", 59.0),
        ("C-1", 0.0), ("C−1", 0.0), ("G9", 127.0), ("60", 60.0), ("60.5", 60.5), ("60,5", 60.5),
        ("E4-14c", 63.86), ("E4−14¢", 63.86), ("C-1+3.5c", 0.035), ("C4+700c", 67.0),
        ("440Hz", 69.0), ("880 hz", 81.0), ("kick", 36.0), ("Open Hat", 46.0), ("clap", 39.0),
        ("bass-drum-1", 36.0), ("closed-hi-hat", 42.0), ("open-triangle", 81.0), ("cowbell", 56.0),
    ];
    for (text, semitones) in cases {
        assert_eq!(pitch(text).semitones(), semitones, "{text}");
    }
    assert!((pitch("660Hz").semitones() - 76.019_550_008_7).abs() < 1e-6);
    assert!((C4.hertz() - 261.625_565_3).abs() < 1e-6);
}

#[test]
fn any_dash_of_a_word_processor_is_a_minus() {
    for dash in ['\u{2010}', '\u{2011}', '\u{2013}', '\u{2212}'] {
        for text in ["C-1", "E4-14c", "C-1-3c", "-0.25"] {
            assert_eq!(pitch(&text.replace('-', &dash.to_string())).to_string(), text);
        }
    }
}

#[test]
fn a_mistake_gets_its_fix() {
    #[rustfmt::skip]
    let cases = [
        ("H4", "`B4`"), ("F#", "`F#4`"), ("E4-14", "`E4-14c`"), ("Fis4", "`F#4`"), ("C 4", "`C4`"),
        ("snair", "`snare`"), ("0Hz", "0.0 Hz"), ("-5Hz", "-5.0 Hz"), ("1e9", "0 to 127"),
        ("NaN", "not a pitch"), ("", "not a pitch"), ("C###4", "not a pitch"), ("é", "not a pitch"),
        ("C99999999999", "not a pitch"), ("3/2", "not a pitch"),
    ];
    for (text, fix) in cases {
        let said = refusal(text.parse::<Pitch>());
        assert!(said.contains(fix), "{text}: {said}");
    }
}

#[test]
fn a_half_rounds_up_to_the_next_key() {
    assert_eq!((pitch("60.5").key(), pitch("60.5").cents()), (61, -50.0));
    assert_eq!((pitch("-0.5").key(), pitch("-0.6").key()), (0, -1));
    assert!(pitch("127.499999").is_playable() && !pitch("127.5").is_playable());
    assert_eq!(pitch("C4+50c").spelled_key(), 60);
}

#[test]
fn spelling_is_kept_but_not_compared() {
    assert_eq!(Cs4, Db4);
    assert_eq!(format!("{Cs4} {Db4} {Bs3} {Cb4} {G9} {C0:>4}"), "C#4 Db4 B#3 Cb4 G9   C0");
    assert_eq!((Bs3.key(), Cb4.key(), A4.key()), (60, 59, 69));
    assert_eq!(pitch("E4-14c").to_string(), "E4-14c");
    assert_eq!(
        (pitch("63.86").to_string(), pitch("63.86").name()),
        ("63.86".into(), "E4-14c".into())
    );
    assert_eq!(C4.with_spelling(D4.spelling()).spelling(), None);
}

#[test]
fn transposition_moves_by_the_plainest_interval() {
    let moved = [E4 + 2, C4 + 3, Bb3 + 7, Fs4 - 2, Bs3 + 12, C4 + 6, Fs4 - 6, Gs4 + 4];
    assert_eq!(format!("{moved:?}"), "[F#4, Eb4, F4, E4, B#4, F#4, C4, 72]");
    assert_eq!(C4.checked_transpose(0.5).unwrap().to_string(), "C4+50c");
    assert_eq!(C4.checked_transpose(7.02).unwrap().to_string(), "G4+2c");
    assert_eq!((C4.checked_transpose(f64::NAN), C4.checked_transpose(1990.0)), (None, None));
}

#[test]
fn drums_and_dynamics_have_their_standard_values() {
    assert_eq!((drums::name(36), drums::standard_name(36)), (Some("kick"), Some("bass-drum-1")));
    assert_eq!((drums::SNARE.key(), drums::RIDE.key(), drums::name(5)), (38, 51, None));
    for (name, key) in drums::names() {
        assert_eq!(pitch(name).key(), key.into(), "{name}");
    }
    assert_eq!([dynamic("ppp"), dynamic(" MF"), dynamic("sfz")], [Some(16), Some(80), None]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn text_reads_back_with_its_spelling(
        fifths in -15..=19_i8,
        octave in -20..20,
        offset in prop_oneof![Just(0), -999_999..=999_999],
        spelled: bool,
    ) {
        let spelling = Spelling::from_fifths(fifths).unwrap();
        let micro = (12 * octave + spelling.semitones()) * 1_000_000 + offset;
        let written = Pitch::from_micro(micro).with_spelling(spelled.then_some(spelling));
        let read = pitch(&written.to_string());
        prop_assert_eq!((read.micro(), read.spelling()), (micro, spelled.then_some(spelling)));
        prop_assert_eq!(pitch(&written.name()), written);
    }

    #[test]
    fn any_text_is_read_or_refused(text in "[A-Hbx#♯𝄫é0-9 .,+−cHz-]{0,8}") {
        match text.parse::<Pitch>() {
            Ok(read) => prop_assert_eq!(pitch(&read.to_string()), read),
            Err(error) => prop_assert!(error.problems()[0].help().is_some()),
        }
    }
}
