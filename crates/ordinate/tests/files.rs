//! Loading and saving from a script.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use ordinate::prelude::*;
use ordinate::{ErrorKind, Loader};

fn triplets() -> Score {
    let flute = voice("Flute").instrument("flute").then(notes([C5, D5, E5]).durations([r(1, 12)]));
    piece("Triplets").voice(flute).render().unwrap()
}

#[test]
fn a_saved_file_holds_what_is_written_to_memory() {
    let (folder, score) = (tempfile::tempdir().unwrap(), triplets());
    for &format in Format::ALL {
        let path = folder.path().join(format!("Étude 1.{}", format.extension().to_uppercase()));
        let mut bytes = Vec::new();
        score.save(&path).unwrap();
        assert_eq!(score.write_to(format, &SaveOptions::new(), &mut bytes), Ok(Vec::new()));
        assert!(fs::read(path).unwrap() == bytes, "{format}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), Format::ALL.len());
}

#[test]
fn what_a_format_cannot_hold_is_returned() {
    let folder = tempfile::tempdir().unwrap();
    let warnings = triplets().save_with(folder.path().join("a.mid"), &SaveOptions::new().ppq(4));
    assert_eq!(warnings.unwrap().len(), 1);
}

#[test]
fn each_writer_passes_on_a_failed_write() {
    for &format in Format::ALL {
        let too_small = &mut [0; 16][..];
        let error = triplets().write_to(format, &SaveOptions::new(), too_small).unwrap_err();
        assert_eq!(error.io_kind(), Some(io::ErrorKind::WriteZero), "{format}");
    }
}

#[test]
fn each_kind_of_input_loads_as_a_piece_or_a_score_and_is_never_replaced() {
    let (folder, original) = (tempfile::tempdir().unwrap(), triplets());
    let played = |score: &Score| -> Vec<_> {
        let notes = score.part("Flute").unwrap().notes().iter();
        notes.map(|note| (note.onset(), note.duration(), note.pitch())).collect()
    };
    for name in ["a.xml", "a.mid", "a.json"] {
        let path = folder.path().join(name);
        original.save(&path).unwrap();
        for score in [load(&path).unwrap().seed(9).render().unwrap(), load_score(&path).unwrap()] {
            assert_eq!((score.title(), played(&score)), ("Triplets", played(&original)), "{name}");
            assert!(score.save(&path).unwrap_err().to_string().contains("replace the input"));
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("big.xml");
    assert_eq!(load(&path).unwrap_err().io_kind(), Some(io::ErrorKind::NotFound));
    fs::File::create(&path).unwrap().set_len((256 << 20) + 1).unwrap();
    let message = load(&path).unwrap_err().to_string();
    assert!(message.contains("big.xml") && message.contains("256 MiB"), "{message}");
}

#[test]
fn a_script_brings_in_midi_and_scala_files_and_replaces_neither() {
    let folder = tempfile::tempdir().unwrap();
    let [take, tuning] = ["take.mid", "third.scl"].map(|name| folder.path().join(name));
    triplets().save(&take).unwrap();
    fs::write(&tuning, "A just third\n2\n5/4\n2/1\n").unwrap();
    let third = generate().count(1).degree(1).scale(scala(tuning).root(A4));
    let both = voice("A").then(midi(&take).track(1).grid(r(1, 8)).at(1)).then(third);
    let score = piece("Both").voice(both).render().unwrap();
    let notes = score.parts()[0].notes();
    assert_eq!(notes[1].onset(), r(9, 8));
    assert!((notes[3].pitch().hertz() - 550.0).abs() < 1e-3);
    assert!(score.save(&take).is_err());

    let missing = voice("A").then(midi(folder.path().join("tape.mid")));
    let message = piece("Missing").voice(missing).check().unwrap_err().to_string();
    assert!(
        message.contains("files.rs") && message.contains("did you mean `take.mid`"),
        "{message}"
    );
}

#[test]
fn plain_notes_replace_plain_notes_but_never_a_spec_with_a_process() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("piece.xml");
    let tacet = piece("Tacet");
    assert!(tacet.save(&path).is_ok() && triplets().save(&path).is_ok());
    let precious = r#"<score><voice><Generate count="4"/></voice></score>"#;
    fs::write(&path, precious).unwrap();
    assert!(tacet.save(&path).unwrap_err().to_string().contains("generators"));
    assert_eq!(fs::read_to_string(path).unwrap(), precious);
}

#[test]
fn each_kind_of_input_loads_from_bytes_and_protects_no_file() {
    for format in [Format::Spec, Format::Midi, Format::Json] {
        let mut bytes = Vec::new();
        triplets().write_to(format, &SaveOptions::new(), &mut bytes).unwrap();
        let loader = Loader::from_bytes(&bytes);
        for score in [loader.score().unwrap(), loader.piece().unwrap().render().unwrap()] {
            assert_eq!(score.parts()[0].notes()[2].onset(), r(1, 6), "{format}");
            assert!(score.inputs().is_empty());
        }
    }
    let error = Loader::from_bytes("<score>\n<voise/></score>").name("mine").piece().unwrap_err();
    assert!(error.to_string().starts_with("mine:2:"), "{error}");
}

#[test]
fn a_script_supplies_the_files_that_a_spec_names() {
    let mut take = Vec::new();
    triplets().write_to(Format::Midi, &SaveOptions::new(), &mut take).unwrap();
    let spec = |name| format!(r#"<score><voice><midi file="{name}"/></voice></score>"#);
    let files =
        BTreeMap::from([("specs/a.xml", spec(r"..\take.mid").into_bytes()), ("take.mid", take)]);
    assert_eq!(Loader::from_path("specs/a.xml").files(&files).score().unwrap().note_count(), 3);

    let error = Loader::from_bytes(&spec("tape.mid")).files(&files).piece().unwrap_err();
    assert_eq!(error.problems()[0].help(), Some("did you mean `take.mid`?"));
    assert_eq!(error.kind(), ErrorKind::Io);
    assert!(Loader::from_path("Cargo.toml").files(&files).piece().unwrap_err().io_kind().is_some());

    let huge = |_: &Path| Ok(vec![0; (256 << 20) + 1]);
    let error = Loader::from_bytes(&spec("take.mid")).files(&huge).piece().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn an_imported_score_has_one_warning_of_each_kind() {
    let track = b"MTrk\0\0\0\x0b\0\x90\x3c\x40\x60\x3c\0\0\xff\x2f\0";
    let file = [&b"MThd\0\0\0\x06\0\x01\0\x05\0\x60"[..], &track.repeat(5)].concat();
    let score = ordinate::Loader::from_bytes(&file).score().unwrap();
    let warnings = score.write_to(Format::Midi, &SaveOptions::new(), Vec::new()).unwrap();
    let [warning] = &warnings[..] else { panic!("{warnings:?}") };
    assert!(warning.problem().message().ends_with("likewise in 3 other voices"), "{warning}");
}
