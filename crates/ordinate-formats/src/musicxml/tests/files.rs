//! The forms that a file comes in, and its damage.

use std::io::{Cursor, Write};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;
use crate::musicxml::is_musicxml;

fn zipped(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn duet() -> String {
    file_of(&[
        ("<part-name>Flûte</part-name>", "{C5 4}|{D5 4}"),
        ("<part-name>Cello</part-name>", "{C3 4}|{G2 4}"),
    ])
}

#[test]
fn every_form_of_a_file_gives_the_same_score() {
    let plain = duet();
    let head = &plain[..plain.find("<part id").unwrap()];
    let bar = |opening, [high, low]: [&str; 2]| {
        format!(
            "<measure><part id='P1'>{opening}{{{low} 4}}</part><part id='P0'>{opening}{{{high} 4}}</part></measure>"
        )
    };
    let bars = markup(&(bar(OPENING, ["C5", "C3"]) + &bar("", ["D5", "G2"])));
    let doctype = "<!DOCTYPE score-partwise PUBLIC '-//Recordare//DTD MusicXML 3.1 Partwise//EN' \
        'partwise.dtd' [<!ENTITY a '<b>'>]>";
    let container =
        "<container><rootfiles><rootfile full-path='in/a&amp;b.xml'/></rootfiles></container>";
    let utf_16 = format!("\u{feff}<?xml version='1.0' encoding='UTF-16'?>{plain}");
    for form in [
        format!("{head}{bars}</score-partwise>").replace("partwise", "timewise").into_bytes(),
        format!("\u{feff}<?xml version='1.0'?>\r\n{doctype}<!-- a -->{plain}\n").into_bytes(),
        plain.replace("><", ">\r\n\t<").replace(">4<", "> 4 <").into_bytes(),
        plain.replace("<part id='P0'", "<part").into_bytes(),
        plain.chars().map(|letter| letter as u8).collect(),
        utf_16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        utf_16.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        zipped(&[
            ("other.xml", "<a/>"),
            ("META-INF/container.xml", container),
            ("in/a&b.xml", &plain),
        ]),
        zipped(&[("__MACOSX/._a.xml", ""), ("a.musicxml", &plain)]),
    ] {
        assert!(is_musicxml(&form));
        assert_eq!(read(&form), read(&plain), "{}", String::from_utf8_lossy(&form));
    }
    assert!(!is_musicxml(b"<score><!-- <score-partwise> --></score>"));
}

#[test]
fn credits_and_brackets_are_kept() {
    let head = "<work><work-title>Duo</work-title></work><movement-title>Air</movement-title><identification>\
        <creator type='lyricist'>L</creator><creator type='composer'>C</creator><rights>R</rights></identification>\
        <part-list><part-group type='start'><group-name>Both</group-name></part-group>";
    let score = read(
        duet()
            .replace("<part-list>", head)
            .replace("</part-list>", "<part-group type='stop'/></part-list>"),
    );
    assert_eq!(
        (score.title(), score.composer(), score.copyright()),
        ("Duo: Air", Some("C"), Some("R"))
    );
    assert_eq!((score.choirs()[0].name(), score.choirs()[0].parts()), ("Both", 0..2));
}

#[test]
fn one_part_is_chosen_by_its_name_or_number() {
    let part = |part| crate::musicxml::read("a.xml", duet().as_bytes(), Some(part));
    for name in ["Cello", "cello", "2"] {
        assert_eq!(pitches(&part(name).unwrap()), "C3 G2");
    }
    let error = part("Celo").unwrap_err().to_string();
    assert!(error.contains("`a.xml`") && error.contains("did you mean `Cello`"), "{error}");
    assert!(part("0").unwrap_err().to_string().contains("the file has 2 parts"));
}

#[test]
fn damage_gets_its_line_and_cause() {
    for (bar, cause) in [
        ("{H4 1}", "`<step>` must be a letter from A to G, not `H`"),
        ("{Cx 1}", "`<octave>` must be"),
        ("{C4 -1}", "`<duration>` must be a number from 0 up, not `-1`"),
        ("<note><rest/></note>", "`<note>` has no `<duration>`"),
        ("<note><duration>1</duration></note>", "has no `<pitch>`"),
        (
            "<attributes><divisions>0</divisions></attributes>",
            "`<divisions>` must be a number above 0",
        ),
        ("{C4 9000000000000000000}{C4 0.000001}", "overflows"),
        ("<note>", "`</measure>` is here, but `</note>` was expected"),
        ("{C4 1 <tie type=start/>}", "is not written as `name=\"value\"`"),
        ("<direction>&a;</direction>", "`&a;` is no character"),
        ("<direction>R & B</direction>", "must be written `&amp;`"),
        (&"<a>".repeat(200), "more than 100 deep"),
    ] {
        let error = refusal(file(&format!("{{C4 4}}|{bar}")));
        assert!(error.starts_with("a.xml:3:") && error.contains(cause), "{bar}: {error}");
    }
    assert!(refusal("<museScore/>").contains("its root is `<museScore>`"));
    assert!(refusal("<opus/>").contains("only lists other files"));
    assert!(refusal(duet().repeat(2)).contains("follows the end"));
    assert!(refusal(zipped(&[("a.txt", "")])).contains("no MusicXML in it"));
    assert!(refusal(zipped(&[("b.xml", &file("{H4 1}"))])).starts_with("a.xml/b.xml:2:"));
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    for whole in [duet().into_bytes(), zipped(&[("a.xml", &duet())])] {
        for length in 0..whole.len() {
            assert!(refusal(&whole[..length]).contains("a.xml"), "{length}");
        }
    }
}

#[test]
fn any_values_in_a_file_give_a_score_or_an_error() {
    const VALUES: [&str; 16] = [
        "",
        "0",
        "-1",
        "1",
        "2",
        "7",
        "64",
        "127",
        "-128",
        "255",
        "4096",
        "0.0000001",
        "1e300",
        "NaN",
        "4294967295",
        "9223372036854775807",
    ];
    let tuplet = "<type>16th</type><dot/><time-modification><actual-notes>7</actual-notes>\
        <normal-notes>4</normal-notes></time-modification><voice>2</voice><staff>2</staff>";
    let lines = |kind| {
        format!(
            "<tie type='{kind}'/><notations><slur type='{kind}' number='1'/><slide type='{kind}' number='1'/></notations>"
        )
    };
    let (start, stop) = (lines("start"), lines("stop"));
    let whole = file(&format!(
        "<attributes><divisions>8</divisions><staves>2</staves><key><fifths>3</fifths><mode>minor</mode></key>\
         <transpose><diatonic>1</diatonic><chromatic>2</chromatic><octave-change>1</octave-change></transpose>\
         </attributes><direction><direction-type><wedge type='crescendo'/><pedal type='start'/><metronome>\
         <beat-unit>16th</beat-unit><per-minute>9</per-minute></metronome></direction-type><offset>1</offset>\
         <sound tempo='9' dynamics='9'><swing><first>2</first><second>1</second></swing></sound></direction>\
         {{C4 2 {tuplet}{start}}}{{D4 0}}{{C4 2 {tuplet}{stop}}}{}<harmony><root><root-step>C</root-step>\
         <root-alter>1</root-alter></root><kind>major</kind><degree><degree-value>9</degree-value>\
         <degree-alter>1</degree-alter><degree-type>add</degree-type></degree><offset>2</offset></harmony>\
         {{E4 4 {start}<lyric number='1'><text>a</text></lyric>}}|<barline><ending type='start' number='1'/>\
         <repeat direction='backward' times='2'/></barline>{{E4 8 {stop}}}|<barline><ending type='start' number='2'/>\
         </barline>{{r 8}}<sound dacapo='yes' tempo='7'/>",
        backup(2)
    ));
    let pieces: Vec<&str> = whole.split_inclusive(['<', '>', '\'']).collect();
    let is_number = |&place: &usize| pieces[place].starts_with(|c: char| c.is_ascii_digit());
    let numbers: Vec<usize> = (0..pieces.len()).filter(is_number).collect();
    let (mut chance, mut scores) = (Xoshiro256PlusPlus::seed_from_u64(1), 0);
    for _ in 0..600 {
        let mut file: Vec<String> = pieces.iter().map(ToString::to_string).collect();
        for _ in 0..3 {
            let piece = &mut file[numbers[chance.random_range(0..numbers.len())]];
            piece.replace_range(..piece.len() - 1, VALUES[chance.random_range(0..VALUES.len())]);
        }
        match crate::musicxml::read("a.xml", file.concat().as_bytes(), None) {
            Ok(score) => scores += usize::from(score.note_count() > 0),
            Err(error) => assert!(error.to_string().contains("a.xml"), "{error}"),
        }
    }
    assert!(scores > 150, "{scores}");
}
