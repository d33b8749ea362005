//! What must hold of every error, piece and score.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::io::{self, Write};
use std::path::Path;
use std::str::FromStr;
use std::sync::{LazyLock, Once};

use ordinate::prelude::*;
use ordinate::{Error, Problem, Result, Warning};
use quick_xml::events::Event;

use crate::share::Share;

/// The notes and rests that a piece may make.
const MAX_NOTES: u64 = 200;
/// The most bytes that one error prints, however many problems it has.
const MAX_ERROR_BYTES: usize = 64 << 10;
/// The most characters that one warning prints.
const MAX_WARNING_CHARS: usize = 2000;
/// A writer's output fails past this many bytes, as on a full disk.
const DISK: usize = 256 << 10;
/// Scores of these many bars are rightly slow to write; longer ones are refused at once.
const SLOW_BARS: std::ops::Range<i64> = 100..1 << 40;
/// How errors say that a time does not fit a ratio.
const OVERFLOWS: [&str; 2] = ["too large or too fine", "64-bit terms"];

/// One file of each kind that a spec can name.
static FILES: LazyLock<BTreeMap<&str, Vec<u8>>> = LazyLock::new(|| {
    let chords = harmony("h").chords("C G7");
    let tune = voice("A").chords(&chords).then(notes("C4 [E4 G4] 62.5"));
    let tune = piece("").voice(tune).render().unwrap();
    let file = |format| written(&tune, format, &SaveOptions::new(), DISK).unwrap();
    let included =
        r#"<score><phrase name="i"><notes>C4 D</notes></phrase><voice name="I"/></score>"#;
    BTreeMap::from([
        ("a.scl", "Three\n3\n9/8\n701.955\n2\n".into()),
        ("a.kbm", "4\n0\n127\n60\n60\n261.6\n3\n0\nx\n1\n2\n".into()),
        ("a.csv", "year,rain\n60,1.5\n61,\n72,3\n".into()),
        ("b.xml", included.into()),
        ("a.mid", file(Format::Midi)),
        ("a.musicxml", file(Format::MusicXml)),
    ])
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
    assert!(printed.len() <= MAX_ERROR_BYTES, "an error prints {} bytes", printed.len());
    assert_printable(&printed);
    None
}

fn assert_brief(warnings: &[Warning]) {
    for printed in warnings.iter().map(Warning::to_string) {
        assert!(printed.chars().count() <= MAX_WARNING_CHARS, "a long warning: {printed}");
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

/// The `T` that `text` is, if any. What it prints as must read back the same.
pub fn reads_back<T: FromStr<Err = Error> + Display + Debug + PartialEq>(text: &str) -> Option<T> {
    let value = accepted(text.parse::<T>())?;
    assert_eq!(value.to_string().parse::<T>().unwrap(), value, "{text:?}");
    Some(value)
}

fn read_spec(spec: &[u8]) -> Result<Piece> {
    ordinate_spec::read_with("a.xml", spec, Path::new(""), &*FILES)
}

/// Keeps all work on the fuzzer's own thread, so that coverage does not depend on timing.
fn use_one_thread() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().ok();
    });
}

/// Reads `spec` and tries its piece. Set `SHOW_SPEC` to see it.
pub fn try_spec(spec: &[u8]) {
    if std::env::var_os("SHOW_SPEC").is_some() {
        eprintln!("{}", String::from_utf8_lossy(spec));
    }
    use_one_thread();
    if let Some(piece) = accepted(read_spec(spec)) {
        try_piece(piece, &mut Share::of(spec));
    }
}

/// Renders `piece` and tries its score. A stream of it must give as many notes.
pub fn try_piece(piece: Piece, share: &mut Share) {
    use_one_thread();
    let piece = piece.max_notes(MAX_NOTES);
    let score = accepted(piece.render());
    if let Some(score) = &score {
        assert!(score.note_count() as u64 <= MAX_NOTES, "{} notes", score.note_count());
        try_score(score, share);
    }
    if share.one_in(16)
        && let Some(stream) = accepted(piece.stream())
        && let Some(notes) = accepted(stream.take(MAX_NOTES as usize).collect::<Result<Vec<_>>>())
    {
        assert!(notes.is_sorted_by_key(|it| it.note().onset()));
        assert_eq!(notes.len(), score.map_or(notes.len(), |it| it.note_count()));
    }
}

/// Tries a `score` that was read from a file: as it is, edited, as a piece and as a phrase.
pub fn try_import(score: Score, share: &mut Share) {
    use_one_thread();
    try_score(&score, share);
    if !is_small(&score) {
        return;
    }
    if share.one_in(32) {
        let slice = score.slice(r(1, 3), 2);
        accepted(slice.and_then(|it| it.stretched(3)?.transposed(1)?.then(&score)));
    }
    if share.one_in(32) {
        try_piece(score.clone().into(), share);
    }
    if share.one_in(32) {
        let theme = phrase("theme").then(material(score));
        try_piece(piece("").phrase(theme).voice(voice("A").then(play("theme").reverse())), share);
    }
}

fn is_small(score: &Score) -> bool {
    score.note_count() as u64 <= MAX_NOTES
        && !SLOW_BARS.contains(&score.meters().bar_at(score.length()))
}

/// Checks the notes of `score`. If it is small, it may be written and read back.
fn try_score(score: &Score, share: &mut Share) {
    assert_brief(score.warnings());
    for part in score.parts() {
        assert!(part.notes().is_sorted_by_key(|note| (note.onset(), note.pitch())));
        for note in part.notes() {
            assert!(!note.onset().is_negative() && note.duration().is_positive(), "{note:?}");
            assert!(note.end() <= score.length() && note.pitch().is_playable(), "{note:?}");
            assert!((1..=127).contains(&note.velocity()), "{note:?}");
        }
    }
    if !is_small(score) {
        return;
    }
    let mut write = |format, one_in, room| {
        share.one_in(one_in).then(|| written(score, format, &SaveOptions::new(), room))?
    };
    if let Some(midi) = write(Format::Midi, 32, DISK) {
        ordinate_formats::midi::read(&midi, None).unwrap();
    }
    if let Some(json) = write(Format::Json, 32, DISK) {
        assert_same_notes(&ordinate_formats::json::read("a.json", &json).unwrap(), score);
    }
    if let Some(frozen) = write(Format::Spec, 32, DISK) {
        match read_spec(&frozen).and_then(|it| it.render()) {
            // At the very edge of 64 bits, the end of a bar or a chord may not fit where a note's does.
            Err(error) if OVERFLOWS.iter().any(|words| error.to_string().contains(words)) => {}
            Ok(thawed) if thawed.parts().iter().flat_map(Part::notes).any(has_guard) => {}
            thawed => assert_same_notes(&thawed.unwrap(), score),
        }
    }
    if let Some(page) = write(Format::MusicXml, 32, DISK) {
        assert_well_formed(&page);
        accepted(ordinate_formats::musicxml::read("a.musicxml", &page, None));
    }
    write(Format::Svg, 128, DISK).inspect(|picture| assert_well_formed(picture));
    write(Format::LilyPond, 64, DISK);
    write(Format::Csound, 64, DISK);
    write(Format::Html, 256, DISK);
    write(Format::Wav, 512, 100);
}

/// `score` in `format`, unless it is refused or takes more bytes than there is `room` for.
pub fn written(
    score: &Score,
    format: Format,
    options: &SaveOptions,
    room: usize,
) -> Option<Vec<u8>> {
    use_one_thread();
    let mut disk = Disk { bytes: Vec::new(), room };
    assert_brief(&accepted(score.write_to(format, options, &mut disk))?);
    Some(disk.bytes)
}

struct Disk {
    bytes: Vec<u8>,
    room: usize,
}

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + bytes.len() > self.room {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether its words have the invisible character that keeps a spec from misreading them.
fn has_guard(note: &Note) -> bool {
    let words = [note.text(), note.lyric().map(|it| it.as_str())];
    words.iter().flatten().any(|words| words.starts_with('\u{2060}'))
}

fn assert_same_notes(again: &Score, score: &Score) {
    assert_eq!(again.parts().len(), score.parts().len());
    for (part, original) in again.parts().iter().zip(score.parts()) {
        // Notes of one onset and pitch have no order.
        let unisons = |a: &Note, b: &Note| (a.onset(), a.pitch()) == (b.onset(), b.pitch());
        assert_eq!(part.notes().len(), original.notes().len());
        for (notes, wanted) in
            part.notes().chunk_by(unisons).zip(original.notes().chunk_by(unisons))
        {
            let is_same = notes.len() == wanted.len() && wanted.iter().all(|it| notes.contains(it));
            assert!(is_same, "{notes:?} for {wanted:?}");
        }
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
