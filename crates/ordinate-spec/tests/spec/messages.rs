//! What the usual mistakes are told. Each is one error, with no echoes.

use std::fmt::Write;

use crate::{error, in_voice};

/// The messages for `specs`, each of which holds one mistake.
fn messages(specs: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    specs.into_iter().fold(String::new(), |mut all, spec| {
        let error = error(spec);
        assert_eq!(error.problems().len(), 1, "{error}");
        assert!(error.problems()[0].help().is_some(), "{error}");
        writeln!(all, "{error}\n").unwrap();
        all
    })
}

#[test]
fn other_files() {
    let files: [&[u8]; 9] = [
        b"",
        b"<?xml version=\"1.0\"?>\n<!DOCTYPE score-partwise PUBLIC \"-//Recordare//DTD MusicXML 4.0 Partwise//EN\" \"partwise.dtd\">\n<score-partwise version=\"4.0\"/>",
        b"MThd\0\0\0\x06",
        b"{\\rtf1\\ansi <score/>}",
        b"C4 D4 E4",
        b"<voice name=\"A\"/>",
        b"<score version=\"2\"><novelty/></score>",
        b"<?xml version=\"1.0\" encoding=\"klingon\"?><score/>",
        b"<!DOCTYPE score [\n<!ENTITY tune SYSTEM \"tune.xml\">\n]>\n<score>&tune;</score>",
    ];
    insta::assert_snapshot!(messages(files));
}

#[test]
fn markup() {
    let whole = [
        "<score title=“Rising Air”/>",
        "<score title=\"Rising Air” seed=\"2\"/>",
        "<score title=“Bach's”/>",
        "<score title=\"Theme & Variations\"/>",
        "<score title=\"Caf&eacute;\"/>",
        "<score title=\"a < b\"/>",
        "<score title=\"A \"B\" C\"/>",
        "<score title=\"\u{7}\"/>",
        "<score xmlns=\"urn:music\"/>",
        "<score/>\n<score/>",
        "```xml\n<score/>\n```",
        "<score>\n  <voice name=\"A\">",
        "<score>\n  <!-- a sketch –>\n</score>",
        "<score>\n  <!-- a sketch\n  <voice/>\n  <!-- more -->\n</score>",
    ];
    let music = [
        "<note pitch=C4/>",
        "<note pitch=\"C4 duration=\"1/4\"/>",
        "<note pitch=\"C4\" duration=\"1/4/>",
        "<note pitch=\"C4\", duration=\"1/4\"/>",
        "<note pitch=\"C4\" slur/>",
        "<note pitch=\"C4\" Pitch=\"D4\"/>",
        "<note pitch=\"C4\"",
        "<note pitch=\"C4\">",
        "<note pitch=\"C4\"/></note>",
        "<repeat times=\"2\"></repaet>",
        "< note pitch=\"C4\"/>",
        "note pitch=\"C4\"/>",
        "// the theme",
    ];
    insta::assert_snapshot!(messages(
        whole.map(String::from).into_iter().chain(music.map(in_voice))
    ));
}

#[test]
fn names() {
    let whole = [
        "<score><voise name=\"A\"><note pitch=\"C4\"/></voise></score>",
        "<score><track name=\"A\"/></score>",
        "<score><voices><voice name=\"A\"/></voices></score>",
        "<score><note pitch=\"C4\"/></score>",
        "<score tempo=\"90\"/>",
        "<score><title>Air</title></score>",
        "<score><tempo>90</tempo></score>",
        "<score><tempo bpm=\"60\"/><tempo bpm=\"90\"/></score>",
        "<score><tempo/></score>",
        "<score><meter/></score>",
        "<score><scale name=\"s\"/></score>",
        "<score><scale name=\"s\" edo=\"19\" steps=\"1 2\"/></score>",
    ];
    let music = [
        "<generate lenght=\"4\"/>",
        "<note pitch=\"C4\" colour=\"red\"/>",
        "<note duration=\"1/4\"/>",
        "<note>C4</note>",
        "<note pitch=\"C4\"><rest/></note>",
        "<chord pitches=\"C4 E4\"/>",
        "<key name=\"D major\"/>",
        "<generate count=\"4\"><scale name=\"D dorian\"/></generate>",
        "<generate count=\"4\"><uniform min=\"C4\" max=\"C5\"/></generate>",
        "<generate count=\"4\" pitch=\"C4\"><pitch value=\"D4\"/></generate>",
        "<generate count=\"4\"><pitch/></generate>",
        "<generate count=\"4\"><pitch><chioce values=\"C4 D4\"/></pitch></generate>",
        "<generate count=\"4\"><pitch><uniform min=\"C4\" max=\"C5\"/><brownian/></pitch></generate>",
        "<generate count=\"4\"><pitch><uniform min=\"C4\" max=\"C5\"><random/><voss/></uniform></pitch></generate>",
        "<generate count=\"4\" velocity=\"@swell\"><contour name=\"swell\"/></generate>",
    ];
    insta::assert_snapshot!(messages(
        whole.map(String::from).into_iter().chain(music.map(in_voice))
    ));
}

#[test]
fn values() {
    let music = [
        "<note pitch=\"H4\"/>",
        "<note pitch=\"C4\" duration=\"quarter\"/>",
        "<note pitch=\"C4\" instrument=\"flaut\"/>",
        "<generate count=\"1,000\"/>",
        "<generate count=\"2.5\"/>",
        "<generate count=\"4\" seed=\"-1\"/>",
        "<generate count=\"4\" rests=\"wait\"/>",
        "<generate count=\"4\"><pitch><choice values=\"C4 D4\" weights=\"0,5 1,5\"/></pitch></generate>",
        "<dynamics><segment to=\"1\" origin=\"p\" curve=\"lineal\"/></dynamics>",
        "<dynamics value=\"p\" loop=\"true\"/>",
        "<midi file=\"missing.mid\"/>",
        "<phrase name=\"p\"><play phrase=\"@p\"/></phrase><play phrase=\"p\"/>",
    ];
    insta::assert_snapshot!(messages(music.map(in_voice)));
}

#[test]
fn every_mistake_is_told_in_one_run() {
    let error = error(
        r#"<score title="A & B">
  <voise name="A" instrument="flaut">
    <note pitch="H4"/>
    <generate lenght="4" velocity="@swel"/>
    <note pitch=C4/>
  </voise>
</score>"#,
    );
    let places = error.problems().iter().map(|problem| problem.place().unwrap());
    let places: Vec<_> = places.map(|place| (place.line(), place.column())).collect();
    assert_eq!(places, [(1, 17), (2, 4), (2, 31), (3, 18), (4, 15), (4, 36), (5, 17)], "{error}");
}

#[test]
fn a_lone_source_is_checked_too() {
    let message = |text| ordinate_spec::source(text).unwrap_err().to_string();
    assert!(message("<unifrom/>").ends_with("did you mean `<uniform>`?"));
    assert!(message("<poisson maen='2'/>").starts_with("source:1:10: error:"));
    assert!(message("uniform").contains("is not XML"));
}

#[test]
fn a_circle_of_names_is_shown() {
    let error = error(in_voice("<source name='a' value='@b'/><source name='b' value='@a'/>"));
    assert!(error.to_string().contains("`@a` → `@b` → `@a`"), "{error}");
}

#[test]
fn dynamics_between_notes_earn_a_warning() {
    let (note, mark) = (r#"<note pitch="C4"/>"#, r#"<dynamics value="ff"/>"#);
    let warnings =
        |music: [&str; 3]| crate::render(in_voice(&music.concat())).unwrap().warnings().len();
    assert_eq!(
        [[mark, note, note], [note, mark, note], [note, note, mark]].map(warnings),
        [0, 1, 0]
    );
}
