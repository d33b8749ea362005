//! Specs as people save and type them.

use ordinate_score::Score;
use ordinate_time::r;

use crate::{error, in_voice, render};

const TITLE: &str = "Étude – “Flûte”";

fn spec(prolog: &str, title: &str) -> String {
    format!(
        "{prolog}<score title=\"{title}\">\n<voice name=\"A\">\n\
         <notes pitches=\"C4\n E4\" durations=\"1/8\"/>\n</voice>\n</score>\n"
    )
}

fn declared(encoding: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\n")
}

fn western(text: &str) -> Vec<u8> {
    let byte = |character| match character {
        '–' => 0x96,
        '“' => 0x93,
        '”' => 0x94,
        other => u8::try_from(other).unwrap(),
    };
    text.chars().map(byte).collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[track_caller]
fn assert_is_the_piece(score: Score, title: &str) {
    let notes = score.parts()[0].notes().iter().map(|note| (note.onset(), note.pitch().key()));
    assert_eq!(notes.collect::<Vec<_>>(), [(r(0, 1), 60), (r(1, 8), 64)]);
    assert_eq!(score.title(), title);
}

#[test]
fn every_usual_encoding_gives_the_same_piece() {
    let plain = spec("", TITLE);
    let sixteen = spec(&declared("UTF-16"), TITLE);
    let files = [
        plain.clone().into_bytes(),
        format!("\u{feff}{}", spec(&declared("utf-8"), TITLE)).into_bytes(),
        utf16(&format!("\u{feff}{sixteen}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{sixteen}"), u16::to_be_bytes),
        utf16(&sixteen, u16::to_le_bytes),
        utf16(&sixteen, u16::to_be_bytes),
        western(&spec(&declared("ISO-8859-1"), TITLE)),
        western(&spec(&declared("latin-1"), TITLE)),
        western(&plain),
    ];
    files.iter().for_each(|file| assert_is_the_piece(render(file).unwrap(), TITLE));
}

#[test]
fn a_declaration_left_from_another_encoding_does_no_harm() {
    let files = [
        western(&spec(&declared("UTF-8"), TITLE)),
        spec(&declared("ISO-8859-1"), TITLE).into_bytes(),
        spec(&declared("UTF-16"), TITLE).into_bytes(),
        utf16(&format!("\u{feff}{}", spec(&declared("UTF-8"), TITLE)), u16::to_le_bytes),
    ];
    files.iter().for_each(|file| assert_is_the_piece(render(file).unwrap(), TITLE));
}

#[test]
fn another_declared_code_page_is_followed() {
    let mut file = spec(&declared("windows-1251"), "#").into_bytes();
    file.iter_mut().filter(|byte| **byte == b'#').for_each(|byte| *byte = 0xdf);
    assert_is_the_piece(render(file).unwrap(), "Я");
}

#[test]
fn a_damaged_character_is_shown_and_not_guessed() {
    let mut file = spec("", "é #").into_bytes();
    file.iter_mut().filter(|byte| **byte == b'#').for_each(|byte| *byte = 0xe9);
    assert!(error(file).to_string().starts_with("piece.xml:1:17: error: the file is in UTF-8"));
}

#[test]
fn line_ends_comments_and_prologs_mean_nothing() {
    let plain = spec("", TITLE);
    let files = [
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace('"', "'"),
        plain.replace(">\n", ">\n\u{a0}\u{a0}").replace(" durations=", "\u{a0}durations = "),
        plain.replace(">\n", "><!-- try --seed 2 & <more> -->\n"),
        format!("{plain}\u{1a}"),
        spec(&format!("\n  \n{}", declared("UTF-8")), TITLE),
        spec("<!DOCTYPE score>\n<?xml-model href=\"score.xsd\"?>", TITLE),
        spec("<!DOCTYPE score SYSTEM \"score.dtd\">\n", TITLE),
        plain.replace("<score", "<score xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:noNamespaceSchemaLocation='score.xsd' xml:lang='fr'"),
        plain.replace("<voice name", "<VOICE Name").replace("/>", "></Notes>"),
    ];
    files.iter().for_each(|file| assert_is_the_piece(render(file).unwrap(), TITLE));
}

#[test]
fn values_are_read_as_they_are_typed() {
    let keys = |music: &str| -> Vec<i32> {
        let score = render(in_voice(music)).unwrap();
        assert!(score.parts()[0].notes().iter().all(|note| note.duration() == r(1, 4)));
        score.parts()[0].notes().iter().map(|note| note.pitch().key()).collect()
    };
    assert_eq!(keys(r#"<note Pitch="c4" duration=" 1/4 "/>"#), [60]);
    assert_eq!(keys("<note pitch=\"\u{a0}C4\" duration=\"0,25\u{a0}\"/>"), [60]);
    let cycle =
        |values| format!(r#"<generate count="3"><pitch><cycle {values}/></pitch></generate>"#);
    assert_eq!(keys(&cycle(r#"values="60, 62, 64""#)), [60, 62, 64]);
    assert_eq!(keys(&cycle("values=\"60\u{a0}62\u{a0}64\" step=\"−1\" ")), [64, 62, 60]);
}

#[test]
fn a_comma_is_a_decimal_mark_only_where_one_number_is_wanted() {
    let degree = |source: &str| {
        in_voice(&format!(
            r#"<generate count="40" scale="C major"><degree>{source}</degree></generate>"#
        ))
    };
    assert_eq!(
        render(degree(r#"<trial p="0,5"/>"#)),
        Ok(render(degree(r#"<trial p="0.5"/>"#)).unwrap())
    );
    assert!(error(degree(r#"<choice weights="0,5 1,5"/>"#)).to_string().contains("decimal comma"));
}
