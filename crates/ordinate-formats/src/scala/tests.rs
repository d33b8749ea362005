use ordinate_score::pitches::C4;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const MAJOR: &str = "Major\n7\n200.\n400.\n500.\n700.\n900.\n1100.\n2/1\n";
const CHROMATIC: &str = "Semitones\n1\n100.0\n";

fn scale(bytes: impl AsRef<[u8]>) -> Result<Scale> {
    read(("a.scl", bytes.as_ref()), None, C4)
}

/// `keymap` has a space for each line break.
fn mapped(scl: &str, keymap: &str) -> Result<Scale> {
    let keymap = keymap.replace(' ', "\n");
    read(("a.scl", scl.as_bytes()), Some(("a.kbm", keymap.as_bytes())), C4)
}

/// Asserts that the degrees from `first` on lie these `cents` above C4.
#[track_caller]
fn assert_cents(scale: Result<Scale>, first: i64, cents: &[f64]) {
    let scale = scale.unwrap();
    for (degree, expected) in (first..).zip(cents) {
        let found = (scale.pitch_of(degree).unwrap().semitones() - 60.0) * 100.0;
        assert!((found - expected).abs() < 1e-4, "degree {degree} is {found}, not {expected}");
    }
}

fn cents(ratio: f64) -> f64 {
    1200.0 * libm::log2(ratio)
}

#[test]
fn only_the_leading_number_counts() {
    let scale = scale("Mixed\n4 notes\n5/4 ! 386.3\n3/2!G\n1000. (7)\n2\nMade in 1999\n");
    assert_cents(scale, 1, &[386.313_714, 701.955_001, 1000.0, 1200.0]);
}

#[test]
fn numbers_are_read_as_people_type_them() {
    let lines =
        ["\t3 / 2", "+.5", "−100,25 c", "\u{a0}7\\12", "1.5e2", "5/4, a third", "100.0 E", "3 4"];
    let scale = scale(format!("Typed\n8\n{}", lines.join("\n\n")));
    assert_cents(
        scale,
        1,
        &[cents(1.5), 0.5, -100.25, 700.0, 150.0, cents(1.25), 100.0, cents(3.0)],
    );
}

#[test]
fn the_signs_of_a_word_processor_are_read() {
    let scale = scale("Pasted\n4\n\u{2010}50.0\n\u{2011}1.5e1\n3\u{2044}2\n2\u{2215}1\n");
    assert_cents(scale, 1, &[-50.0, -15.0, cents(1.5), 1200.0]);
}

#[test]
fn the_description_may_be_blank_or_follow_a_stray_line() {
    let heads = [
        "! a.scl\n\n 2\n",
        "\n2 notes\n",
        "! a.scl\n12\n2\n",
        "\n! a.scl\n12 tones, cut down\n2\n",
        "! a.scl\n\n\nFifths! Just ones\n2\n",
    ];
    for head in heads {
        assert_cents(scale(format!("{head}!\n700.0\n2/1")), 1, &[700.0, 1200.0]);
    }
}

#[test]
fn any_ordinary_encoding_and_line_end_is_read() {
    let text = "! é.scl\nTempérament\n2\n700.0\n2/1\n";
    let marked = format!("\u{feff}{text}");
    let mut files: Vec<Vec<u8>> = vec![
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace("2/1\n", "2/1\u{1a}").into(),
        text.chars().map(|latin_1| latin_1 as u8).collect(),
        marked.clone().into(),
    ];
    for text in [text, &marked] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for file in files {
        assert_eq!(scale(file), scale(text));
    }
}

#[test]
fn degrees_may_be_negative_or_out_of_order() {
    let shuffled = || scale("Shuffled\n4\n700.0\n-50.0\n1400.0\n2/1\n");
    assert_cents(shuffled(), 0, &[0.0, 700.0, -50.0, 1400.0, 1200.0]);
    let degrees = [62.4, 71.2, 66.0].map(|pitch| shuffled().unwrap().nearest_degree(pitch));
    assert_eq!(degrees, [-1, 6, 1]);
}

#[test]
fn terms_may_have_any_number_of_digits() {
    let zeros = "0".repeat(400);
    let text =
        format!("Long\n2\n36893488147419103232/12157665459056928801\n3{zeros}0/0015{zeros}\n");
    assert_cents(scale(text), 1, &[65.0 * 1200.0 - 40.0 * cents(3.0), 1200.0]);
}

#[test]
fn the_last_pitch_is_the_period() {
    assert_cents(
        scale("Tritave\n2\n5/3\n3/1\n"),
        -1,
        &[5.0 / 9.0, 1.0, 5.0 / 3.0, 3.0, 5.0].map(cents),
    );
}

#[test]
fn a_damaged_scale_gets_its_line_and_cause() {
    let cases = [
        ("", "1:1", "ends before the number of pitches"),
        ("! a\nOnly words\n", "2:11", "ends before the number of pitches"),
        ("! no description\n2\n3/2\n2/1", "3:1", "`3/2` is not the number of pitches"),
        ("d\n-1\n", "2:1", "`-1` is not the number"),
        ("d\n0\n", "2:1", "cannot have 0 pitches"),
        ("d\n99999999999\n2", "2:1", "cannot have 99999999999"),
        ("d\r\n 3\r\n3/2\r\n2/1", "2:2", "the count is 3, but the file lists 2"),
        ("d\n2\n fifth\n2", "3:2", "`fifth` is not a pitch"),
        ("d\n1\n3/", "3:1", "`3/` is not a pitch"),
        ("d\n1\n1.5/1", "3:1", "not a pitch"),
        ("d\n1\n3/2/1", "3:1", "not a pitch"),
        ("d\n1\n3/0", "3:1", "above 0"),
        ("d\n1\n0", "3:1", "above 0"),
        ("d\n1\n-3/2", "3:1", "above 0"),
        ("d\n1\n1.0e999", "3:1", "within"),
        ("d\n2\n3/2\n1/1", "4:1", "unison"),
        ("MThd\0\0\0\u{6}", "1:1", "not plain text"),
    ];
    for (text, place, cause) in cases {
        let said = scale(text).unwrap_err().to_string();
        assert!(said.starts_with(&format!("a.scl:{place}:")) && said.contains(cause), "{said}");
    }
}

#[test]
fn a_map_of_size_0_is_linear_and_ignores_its_formal_octave() {
    assert_cents(mapped(MAJOR, "0 0 127 60 65 440.0 0"), 0, &[0.0, 200.0, 400.0]);
    assert_cents(mapped(CHROMATIC, "0 0 127 0 57 440 127"), 56, &[800.0, 900.0]);
}

#[test]
fn degrees_count_the_mapped_keys() {
    let white_keys = "0 x 1 X 2 3 x 4 x 5 x 6";
    for octave in [7, 0] {
        let scale = mapped(MAJOR, &format!("12 0 127 48 69 440,0 {octave} {white_keys}"));
        assert_cents(scale, -1, &[-1300.0, -1200.0, -1000.0, -800.0, -700.0]);
    }
    let middle_unmapped = mapped(CHROMATIC, "4 0 127 68 69 440 4 x 1 3");
    assert_cents(middle_unmapped, -1, &[700.0, 900.0, 1100.0, 1300.0]);
}

#[test]
fn the_formal_octave_is_the_distance_between_patterns() {
    assert_cents(
        mapped(MAJOR, "2 0 127 69 69 440 4 0 2"),
        -1,
        &[600.0, 900.0, 1300.0, 1600.0, 2000.0],
    );
    assert_cents(mapped(MAJOR, "2 0 127 69 66 440 4 0 2"), -3, &[900.0]);
}

#[test]
fn mapped_degrees_may_lie_beyond_the_scale_in_any_order() {
    let scale = || mapped(MAJOR, "3 0 127 69 69 440 7 0 11 -1");
    assert_cents(scale(), 0, &[900.0, 2800.0, 800.0, 2100.0]);
    assert_eq!(scale().unwrap().nearest(75.0).semitones(), 76.0);
}

#[test]
fn a_damaged_keymap_gets_its_line_and_cause() {
    let cases = [
        ("12 0 127 60", 4, "ends before the reference key"),
        ("-1 0 127 60 69 440 12", 1, "cannot have -1 keys"),
        ("0 0 127 C4 69 440 0", 4, "`C4` is not the middle key"),
        ("0 0 127 60 440.0 69 0", 5, "`440.0` is not the reference key"),
        ("0 0 127 60 69 0.0 0", 6, "0.0 Hz"),
        ("2 0 127 60 60 440 7 0 ?", 9, "`?` is not a degree"),
        ("2 0 127 60 61 440 7 0 x", 5, "reference key 61 is not mapped"),
        ("12 0 127 60 69 440 7 0 1", 5, "reference key 69 is not mapped"),
    ];
    for (keymap, line, cause) in cases {
        let said = mapped(MAJOR, keymap).unwrap_err().to_string();
        assert!(said.starts_with(&format!("a.kbm:{line}:")) && said.contains(cause), "{said}");
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_is_read_or_refused_at_a_place(
        scl in r"d\n[12]\n([-−é0-9.,/e!\\ ]{1,6}[\r\n]){2}",
        kbm in "[0-3] 0 127 (-?[0-9]{1,10} ){2}440 (-?[0-9]{1,10} |x ){0,4}",
    ) {
        for result in [scale(&scl), mapped(&scl, &kbm), mapped(MAJOR, &kbm)] {
            match result {
                Ok(scale) => {
                    let found = scale.pitch_of(scale.nearest_degree(60.0));
                    prop_assert!(found.ok().is_none_or(|pitch| pitch == scale.nearest(60.0)));
                }
                Err(error) => prop_assert!(error.problems()[0].place().is_some()),
            }
        }
    }
}
