//! What must hold of every error, piece and score.

use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::{LazyLock, Once};

use ordinate::prelude::*;
use ordinate::{Problem, Result, Warning};
use quick_xml::events::Event;

/// The notes and rests that a piece may make.
const MAX_NOTES: u64 = 400;
/// The most bytes that one error prints, however many problems it has.
const LONGEST_ERROR: usize = 64 << 10;
/// The most characters that one warning prints.
const LONGEST_WARNING: usize = 2000;
/// A writer's output fails past this many bytes, as on a full disk.
const DISK: usize = 256 << 10;
/// Scores of these many bars are rightly slow to write; longer ones are refused at once.
const SLOW_BARS: std::ops::Range<i64> = 300..1 << 40;

/// A folder with one file of each kind that a spec can name.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/files");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("a.scl"), "Three\n3\n9/8\n701.955\n2\n").unwrap();
    fs::write(folder.join("a.kbm"), "4\n0\n127\n60\n60\n261.6\n3\n0\nx\n1\n2\n").unwrap();
    let tune = piece("").voice(voice("A").then(notes("C4 [E4 G4] 62.5"))).render().unwrap();
    tune.save(folder.join("a.mid")).unwrap();
    folder
});

/// The value of `result`. An error must say something, and briefly.
pub fn accepted<T>(result: Result<T>) -> Option<T> {
    let error = match result {
        Ok(value) => return Some(value),
        Err(error) => error,
    };
    assert!(!error.problems().is_empty(), "an error has no problem");
    assert!(error.problems().iter().map(Problem::message).all(|message| !message.is_empty()));
    let printed = error.to_string();
    assert!(printed.len() <= LONGEST_ERROR, "an error prints {} bytes", printed.len());
    assert_printable(&printed);
    None
}

fn assert_brief(warnings: &[Warning]) {
    for printed in warnings.iter().map(Warning::to_string) {
        assert!(printed.chars().count() <= LONGEST_WARNING, "a long warning: {printed}");
        assert_printable(&printed);
    }
}

/// No input's control characters reach the terminal.
fn assert_printable(message: &str) {
    let is_control = |letter: char| letter.is_control() && !matches!(letter, '\n' | '\t');
    assert!(!message.contains(is_control), "a control character in {message:?}");
}

/// `text` as it is written in an attribute.
pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text).into_owned()
}

/// Reads and renders `spec`, and writes its score. Set `SHOW_SPEC` to see it.
pub fn try_spec(spec: &[u8]) {
    if std::env::var_os("SHOW_SPEC").is_some() {
        eprintln!("{}", String::from_utf8_lossy(spec));
    }
    let stays_in_folder =
        |file: &PathBuf| file.components().all(|part| matches!(part, Component::Normal(_)));
    if ordinate_spec::files(spec, Path::new("")).iter().all(stays_in_folder)
        && let Some(piece) = accepted(ordinate_spec::read("a.xml", spec, &FOLDER))
    {
        try_piece(piece);
    }
}

/// Renders `piece`, and writes its score.
pub fn try_piece(piece: Piece) {
    // The fuzzer's own thread does the work, so that its coverage does not depend on timing.
    static ONE_THREAD: Once = Once::new();
    ONE_THREAD.call_once(|| {
        rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().ok();
    });
    if let Some(score) = accepted(piece.max_notes(MAX_NOTES).render()) {
        assert!(score.note_count() as u64 <= MAX_NOTES, "{} notes", score.note_count());
        try_score(&score);
    }
}

/// Checks the notes of `score` and, if it is small, writes it and reads it back.
pub fn try_score(score: &Score) {
    assert_brief(score.warnings());
    for part in score.parts() {
        assert!(part.notes().is_sorted_by_key(|note| (note.onset(), note.pitch())));
        for note in part.notes() {
            assert!(!note.onset().is_negative() && note.duration().is_positive(), "{note:?}");
            assert!(note.end() <= score.length() && note.pitch().is_playable(), "{note:?}");
            assert!((1..=127).contains(&note.velocity()), "{note:?}");
        }
    }
    let is_slow = SLOW_BARS.contains(&score.meters().bar_at(score.length()));
    if score.note_count() as u64 > MAX_NOTES || is_slow {
        return;
    }
    if let Some(midi) = written(score, Format::Midi) {
        ordinate_formats::midi::read(&midi, None).unwrap();
    }
    if let Some(json) = written(score, Format::Json) {
        assert_same_notes(&ordinate_formats::json::read("a.json", &json).unwrap(), score);
    }
    if let Some(frozen) = written(score, Format::Spec) {
        let thawed = ordinate_spec::read("a.xml", &frozen, &FOLDER).and_then(|it| it.render());
        assert_same_notes(&thawed.unwrap(), score);
    }
    for format in [Format::MusicXml, Format::Svg] {
        written(score, format).inspect(|markup| assert_well_formed(markup));
    }
    written(score, Format::Csound);
    // These are slow, so only some seeds ask for them.
    if score.seed() % 8 == 2 {
        written(score, Format::Html);
        written(score, Format::Wav);
    }
}

fn written(score: &Score, format: Format) -> Option<Vec<u8>> {
    let mut disk = Disk(Vec::new());
    assert_brief(&accepted(score.write_to(format, &SaveOptions::new(), &mut disk))?);
    Some(disk.0)
}

struct Disk(Vec<u8>);

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > DISK {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn assert_same_notes(again: &Score, score: &Score) {
    assert_eq!(again.parts().len(), score.parts().len());
    for (part, original) in again.parts().iter().zip(score.parts()) {
        assert_eq!(part.notes(), original.notes());
    }
}

fn assert_well_formed(markup: &[u8]) {
    let text = std::str::from_utf8(markup).unwrap();
    let is_forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    assert!(!text.contains(is_forbidden), "a character that XML forbids");
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                tag.attributes().for_each(|attribute| drop(attribute.unwrap()));
            }
            Event::Eof => return,
            _ => {}
        }
    }
}
