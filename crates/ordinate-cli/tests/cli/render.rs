//! `render` and its flags.

use crate::{Desk, SPEC, flute};

#[test]
fn the_usual_output_is_midi_in_the_current_folder() {
    let desk = Desk::new();
    desk.write("in side/Étude no.1.XML", SPEC);
    let printed = desk.exits(0, &["render", "in side/Étude no.1.XML"]);
    assert!(desk.read("Étude no.1.mid").starts_with(b"MThd"));
    assert_eq!((printed.out.as_str(), printed.err.as_str()), ("", ""));
}

#[test]
fn the_extension_picks_the_format_in_any_case() {
    let desk = Desk::new();
    let signs = [
        ("a.MID", "MThd"),
        ("a.MusicXML", "<score-partwise"),
        ("a.mxl", "META-INF/container.xml"),
        ("a.LY", "\\version"),
        ("a.XML", "<note "),
        ("a.Json", "\"voices\""),
        ("a.sco", "\ni"),
        ("a.WAV", "WAVEfmt "),
        ("a.svg", "<svg"),
        ("a.html", "<html"),
    ];
    desk.run(&format!(
        "render piece.xml {}",
        signs.map(|(name, _)| format!("-o {name}")).join(" ")
    ));
    for (name, sign) in signs {
        assert!(String::from_utf8_lossy(&desk.read(name)).contains(sign), "{name}");
    }
}

#[test]
fn a_named_format_goes_to_any_name_or_to_standard_output() {
    let desk = Desk::new();
    desk.run("render piece.xml --format json -o notes.txt");
    assert_eq!(
        desk.run("render piece.xml --format json -o -").out.as_bytes(),
        desk.read("notes.txt")
    );
    desk.run("render piece.xml --format svg");
    assert_eq!(desk.names(), ["notes.txt", "piece.svg", "piece.xml"]);
}

#[test]
fn a_seed_gives_the_same_take_alone_or_among_many() {
    let desk = Desk::new();
    desk.run("render piece.xml --seeds 6..8 -o take{seed}.json");
    assert_eq!(desk.names(), ["piece.xml", "take6.json", "take7.json", "take8.json"]);
    desk.run("render piece.xml -o own{seed}.json");
    desk.run("render piece.xml --seed 8 -o alone.json");
    assert_eq!(desk.read("own7.json"), desk.read("take7.json"));
    assert_eq!(desk.read("alone.json"), desk.read("take8.json"));
    assert_ne!(desk.notes("take7.json"), desk.notes("take8.json"));
}

#[test]
fn what_all_takes_share_is_said_once() {
    let desk = Desk::new();
    desk.write("thirds.xml", flute(r#"<notes pitches="C4 D4 E4" durations="1/12"/>"#));
    let said = desk.run("render thirds.xml --seeds 1..5 --ppq 4 -o {seed}.mid").err;
    assert_eq!(said.matches("warning:").count(), 1, "{said}");
    desk.write("bad.xml", flute(r#"<note pitch="H4" duration="1"/>"#));
    let said = desk.exits(1, &["render", "bad.xml", "--seeds", "1..5", "-o", "{seed}.json"]).err;
    assert_eq!(said.matches("error:").count(), 1, "{said}");
}

#[test]
fn what_is_written_can_be_read_again() {
    let desk = Desk::new();
    desk.run("render piece.xml -o a.json -o a.mid -o a.xml");
    for input in ["a.json", "a.mid", "a.xml"] {
        desk.run(&format!("render {input} -o again.json"));
        let played = |name| -> Vec<_> {
            let fields = |note: &serde_json::Value| {
                ["onset", "duration", "pitch"].map(|key| note[key].clone())
            };
            desk.notes(name).iter().map(fields).collect()
        };
        assert_eq!(played("again.json"), played("a.json"), "{input}");
    }
    assert!(
        desk.run("render a.mid --seed 3 -o again.json").err.contains("the seed changes nothing")
    );
}

#[test]
fn resolution_grid_and_tuplets_follow_their_flags() {
    let desk = Desk::new();
    desk.write("five.xml", flute(r#"<notes pitches="C4 D4 E4 F4 G4" durations="1/5"/>"#));
    assert_eq!(desk.run("render five.xml --ppq 100 -o five.mid -o exact.musicxml").err, "");
    assert_eq!(desk.read("five.mid")[12..14], 100_u16.to_be_bytes());

    desk.run("render five.mid --grid 1/8 -o five.json");
    let onsets: Vec<_> = desk.notes("five.json").iter().map(|note| note["onset"].clone()).collect();
    assert_eq!(onsets, ["0", "1/4", "3/8", "5/8", "3/4"]);
    desk.refuses(1, "render five.xml --grid 1/8", "MIDI input");

    assert!(
        desk.run("render five.xml --max-tuplet 3 -o plain.musicxml")
            .err
            .contains("plain.musicxml: notation is quantised")
    );
    let has_fives = |name| String::from_utf8_lossy(&desk.read(name)).contains("<actual-notes>5<");
    assert!(has_fives("exact.musicxml") && !has_fives("plain.musicxml"));
}

#[test]
fn the_limit_on_notes_holds_for_each_kind_of_input() {
    let desk = Desk::new();
    desk.run("render piece.xml --max-notes 16");
    desk.refuses(1, "render piece.xml --max-notes 15 -o a.json", "15");
    desk.refuses(1, "render piece.mid --max-notes 15 -o a.json", "15");
}

#[test]
fn bad_usage_exits_with_2_and_its_fix() {
    let desk = Desk::new();
    for (line, message) in [
        ("", "Usage"),
        ("rendre piece.xml", "render"),
        ("render", "<INPUT>"),
        ("render piece.xml -o a.mid -o a.mp3", "`.wav`"),
        ("render piece.xml -o a", "no extension"),
        ("render piece.xml -o -", "--format"),
        ("render piece.xml --seeds 1..3", "{seed}"),
        ("render piece.xml --seeds 1..3 -o {seed}.mid -o a.wav", "take{seed}.wav"),
        ("render piece.xml --seeds 3..1 -o {seed}.mid", "`1..3`"),
        ("render piece.xml --seeds 1..3 --seed 2 -o {seed}.mid", "--seed"),
        ("render piece.xml --seed -1", "whole number"),
        ("render piece.xml --ppq 0", "32767"),
        ("render piece.xml --ppq 32768", "32767"),
        ("render piece.xml --grid 0", "above 0"),
        ("render piece.xml --max-tuplet 0", "--max-tuplet"),
    ] {
        desk.refuses(2, line, message);
    }
}

#[test]
fn bad_input_exits_with_1_and_its_fix() {
    let desk = Desk::new();
    desk.write("bad.xml", "<score>\n  <voise/>\n</score>");
    desk.write("bad.mid", "not MIDI");
    desk.write("long.xml", flute(r#"<note pitch="C4" duration="20000"/>"#));
    for (line, message) in [
        ("render peice.xml", "did you mean `piece.xml`?"),
        ("render bad", "did you mean `bad.xml`?"),
        ("render bad.xml --seeds 1..3 -o {seed}.mid", "bad.xml:2:"),
        ("render . -o a.mid", "folder"),
        ("render bad.xml -o a.mid", "bad.xml:2:"),
        ("render bad.mid -o a.json", "bad.mid"),
        ("render piece.xml --soundfont none.sf2 -o a.wav", "none.sf2"),
        ("render long.xml -o a.mid -o a.wav", "WAV"),
    ] {
        desk.refuses(1, line, message);
    }
}

#[test]
fn verbose_shows_each_stage() {
    let said = Desk::new().run("render piece.xml -v").err;
    for stage in ["load", "Flute", "write{format=mid}", "time.busy"] {
        assert!(said.contains(stage), "{said}");
    }
}
