//! Parts, stems, engravers and the flags of notation.

use crate::Desk;

const DUO: &str = r#"<score>
  <voice name="Clarinet" instrument="clarinet" channel="3"><notes pitches="C5 C5"/></voice>
  <voice name="../Kit" instrument="drums"><note pitch="snare" duration="2"/></voice>
</score>"#;

fn duo() -> Desk {
    let desk = Desk::new();
    desk.write("piece.xml", DUO);
    desk
}

/// What stands in each `element` of the duo's MusicXML.
fn texts(flags: &str, element: &str) -> Vec<String> {
    let page = duo().run(&format!("render piece.xml --format musicxml -o - {flags}")).out;
    let opening = format!("<{element}>");
    page.split(&opening).skip(1).map(|rest| rest[..rest.find('<').unwrap()].to_owned()).collect()
}

#[test]
fn the_page_may_be_at_sounding_pitch_and_at_exact_lengths() {
    assert_eq!([texts("", "step"), texts("--concert", "step")], [["D"; 2], ["C"; 2]]);
    assert_eq!(
        [texts("", "display-step").len(), texts("--exact-lengths", "display-step").len()],
        [1, 2]
    );
}

#[test]
fn the_page_has_the_channels_of_the_midi_file() {
    assert_eq!(texts("", "midi-channel"), ["3", "10"]);
}

#[test]
fn each_voice_gets_a_file_in_every_format() {
    for format in ordinate::Format::ALL {
        let desk = duo();
        desk.run(&format!("render piece.xml -o {{part}}.{format}"));
        let names = [format!("Clarinet.{format}"), format!("_Kit.{format}"), "piece.xml".into()];
        assert_eq!(desk.names(), names);
        assert_ne!(desk.read(&names[0]), desk.read(&names[1]));
    }
}

#[test]
fn a_stem_has_one_voice_and_lasts_as_long_as_the_piece() {
    let desk = duo();
    desk.run("render piece.xml -o {part}.json");
    let stem: serde_json::Value = serde_json::from_slice(&desk.read("Clarinet.json")).unwrap();
    assert_eq!((stem["voices"].as_array().unwrap().len(), &stem["length"]), (1, &"2".into()));
}

#[test]
fn a_part_replaces_neither_the_input_nor_another_output() {
    let desk = duo();
    desk.refuses(1, "render piece.xml -o {part}.mid -o Clarinet.mid", "two outputs");
    desk.write("Clarinet.xml", DUO);
    desk.refuses(1, "render Clarinet.xml -o {part}.xml", "Clarinet.xml");
    assert_eq!(desk.read("Clarinet.xml"), DUO.as_bytes());
}

#[test]
fn a_missing_engraver_leaves_no_file() {
    duo().refuses(1, "render piece.xml -o a.mid -o a.pdf --engraver none/here", "no engraver");
}
