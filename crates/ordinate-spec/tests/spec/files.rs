//! The MIDI and Scala files that a spec names.

use std::fs;

use ordinate_time::r;
use tempfile::TempDir;

use crate::{in_voice, render_in};

/// One track at 96 ticks a quarter, with D4 for 100 ticks.
const MIDI: &[u8] =
    b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0c\0\x90\x3e\x50\x64\x80\x3e\0\0\xff\x2f\0";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("my tunes")).unwrap();
    fs::write(folder.path().join("my tunes/thème.MID"), MIDI).unwrap();
    fs::write(folder.path().join("fifths.scl"), "Fifths\n2\n700.0\n2/1\n").unwrap();
    fs::write(folder.path().join("a.kbm"), "0\n0\n127\n69\n69\n440.0\n0\n").unwrap();
    folder
}

#[test]
fn midi_is_read_relative_to_the_spec_and_recorded_once() {
    let folder = folder();
    let spec = in_voice(
        r#"<midi file="my tunes/thème.MID" grid="1/8"/><midi file="my tunes\thème.MID" track="1"/>"#,
    );
    let piece = ordinate_spec::read("piece.xml", spec.as_bytes(), folder.path()).unwrap();
    assert_eq!(piece.files(), [folder.path().join("my tunes/thème.MID")]);
    let score = piece.render().unwrap();
    let notes = score.parts()[0].notes().iter().map(|note| (note.pitch().key(), note.duration()));
    assert_eq!(notes.collect::<Vec<_>>(), [(62, r(1, 4)), (62, r(100, 384))]);
}

#[test]
fn a_scala_file_is_rooted_by_its_root_or_its_keymap() {
    let folder = folder();
    for (attribute, keys) in [(r#"root="D4""#, [62, 69, 74]), (r#"keymap="a.kbm""#, [69, 76, 81])] {
        let spec = in_voice(&format!(
            r#"<scale name="s" file="fifths.scl" {attribute}/>
               <generate count="3" scale="@s"><degree><cycle values="0 1 2"/></degree></generate>"#
        ));
        let score = render_in(folder.path(), spec).unwrap();
        let found: Vec<i32> =
            score.parts()[0].notes().iter().map(|note| note.pitch().key()).collect();
        assert_eq!(found, keys);
    }
}

#[test]
fn a_file_that_cannot_be_read_is_one_error_and_is_still_named() {
    let folder = folder();
    fs::File::create(folder.path().join("huge.mid")).unwrap().set_len(1 << 29).unwrap();
    for (name, cause) in [
        ("fifth.scl", "did you mean `fifths.scl`?"),
        ("my tunes", "is a folder"),
        ("fifths.scl", "MIDI"),
        ("huge.mid", "256 MiB"),
    ] {
        let spec = in_voice(&format!(r#"<midi file="{name}"/>"#));
        let error = render_in(folder.path(), &spec).unwrap_err();
        assert!(error.problems().len() == 1 && error.to_string().contains(cause), "{error}");
        assert_eq!(
            ordinate_spec::files(spec.as_bytes(), folder.path()),
            [folder.path().join(name)]
        );
    }
}
