//! Files that were saved with an earlier release open unchanged, and their seeds give the same notes.
//!
//! With `ORDINATE_PIN` set, notes that have no record yet are recorded. A record is never rewritten.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ordinate::prelude::*;
use ordinate_manual::{releases, root};
use quick_xml::events::Event;

fn pieces_in(folder: &str) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|end| end == "xml" || end == "json"));
    files.sort();
    assert!(!files.is_empty(), "{folder} holds no piece");
    files
}

/// All that a score of the first release holds but its hints for pictures, one note a line.
fn listing(score: &Score) -> String {
    let (length, seconds) = (score.length(), score.seconds());
    let mut text =
        format!("seed {}: {}, {length} long, {seconds:.6} s\n", score.seed(), score.title());
    let meters = score.meters().changes().iter().map(|(at, meter)| format!("meter {at} {meter}\n"));
    text.extend(meters.chain(score.keys().iter().map(|(at, key)| format!("key {at} {key}\n"))));
    text.extend(score.markers().iter().map(|(at, marker)| format!("marker {at} {marker}\n")));
    text.extend(
        score.choirs().iter().map(|choir| format!("choir {:?} {}\n", choir.parts(), choir.name())),
    );
    for part in score.parts() {
        let swing = part.swing().map(|swing| (swing.ratio().to_f64(), swing.unit().to_f64()));
        writeln!(
            text,
            "voice {}: program {}, channel {:?}, swing {swing:?}",
            part.name(),
            part.instrument().program(),
            part.channel()
        )
        .unwrap();
        for control in part.controls() {
            let values = [0, 1, 2, 3].map(|time| control.contour().value_at(time).unwrap());
            writeln!(text, "control {} {values:.3?}", control.number()).unwrap();
        }
        for note in part.notes() {
            write!(
                text,
                "{} {} {} {}",
                note.onset(),
                note.duration(),
                note.pitch(),
                note.velocity()
            )
            .unwrap();
            let details = [
                (note.gate() != Ratio::ONE).then(|| format!(" gate {}", note.gate())),
                (note.glide() != 0.0).then(|| format!(" glide {}", note.glide())),
                note.articulation().map(|articulation| format!(" {articulation}")),
                note.is_slurred().then(|| " slur".to_owned()),
                note.instrument().map(|instrument| format!(" program {}", instrument.program())),
            ];
            text.extend(details.into_iter().flatten().chain(["\n".to_owned()]));
        }
    }
    text
}

/// The listing, and then all that scores have held since release 0.2.
fn full_listing(score: &Score) -> String {
    let mut lines: Vec<_> =
        score.tempo_texts().iter().map(|(at, text)| format!("tempo {at} {text}")).collect();
    for harmony in score.harmonies() {
        let chords = harmony.chords().iter();
        lines.extend(chords.map(|(at, chord)| format!("harmony {} {at} {chord}", harmony.name())));
    }
    for part in score.parts() {
        let voice = part.name();
        lines.extend(part.chords().map(|harmony| format!("{voice} prints {harmony}")));
        let meters = part.meters().into_iter().flat_map(|meters| meters.changes());
        lines.extend(meters.map(|(at, meter)| format!("{voice} meter {at} {meter}")));
        for note in part.notes() {
            let marks = note.marks().to_string();
            let signs: String = [
                (!note.marks().is_empty()).then(|| format!(" marks {marks}")),
                note.text().map(|text| format!(" text {text}")),
                note.lyric().map(|syllable| format!(" lyric {syllable}")),
                note.staff().map(|staff| format!(" staff {staff}")),
                (note.shift() != 0.0).then(|| format!(" shift {}", note.shift())),
            ]
            .into_iter()
            .flatten()
            .chain(note.grace().iter().map(|pitch| format!(" grace {pitch}")))
            .collect();
            if !signs.is_empty() {
                lines.push(format!("{voice} {} {}{signs}", note.onset(), note.pitch()));
            }
        }
    }
    lines.into_iter().fold(listing(score), |text, line| text + &line + "\n")
}

/// A piece under its own seed, and under another if that changes its notes.
fn takes(file: &Path) -> Vec<Score> {
    let own = load_score(file).unwrap();
    let other = load(file).unwrap().seed(2026).render().unwrap();
    let differs = own.parts().iter().zip(other.parts()).any(|(a, b)| a.notes() != b.notes());
    [Some(own), differs.then_some(other)].into_iter().flatten().collect()
}

/// A listing in one line, with its FNV-1a digest, which keeps the record of a long piece short.
fn digest(score: &Score) -> String {
    let text = listing(score);
    let hash = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!(
        "{}; {} lines, digest {hash:016x}\n",
        text.lines().next().unwrap(),
        text.lines().count()
    )
}

fn assert_is_pinned(file: &Path, record: &Path, describe: fn(&Score) -> String) {
    let text: &str = &takes(file).iter().map(describe).collect::<String>();
    if env::var_os("ORDINATE_PIN").is_some() && !record.exists() {
        fs::write(record, text).unwrap();
    }
    let pinned = fs::read_to_string(record)
        .unwrap_or_else(|_| panic!("{} is not pinned: set ORDINATE_PIN once", file.display()));
    for (line, (now, then)) in
        (1..).zip(text.lines().chain(["the end"]).zip(pinned.lines().chain(["the end"])))
    {
        assert_eq!(now, then, "{}:{line}", record.display());
    }
}

#[test]
fn files_of_version_1_give_their_notes() {
    for file in pieces_in("compatibility/version-1") {
        assert_is_pinned(&file, &file.with_extension("notes"), listing);
    }
    for file in pieces_in("compatibility/version-1/gallery") {
        assert_is_pinned(&file, &file.with_extension("notes"), digest);
    }
}

#[test]
fn files_of_later_releases_give_their_notes_and_marks() {
    for folder in releases().iter().filter(|folder| !folder.ends_with("version-1")) {
        for file in pieces_in(folder) {
            assert_is_pinned(&file, &file.with_extension("notes"), full_listing);
        }
    }
}

#[test]
fn the_gallery_gives_its_notes() {
    for file in pieces_in("scores") {
        let name = file.with_extension("notes");
        let record = root().join("compatibility/gallery").join(name.file_name().unwrap());
        assert_is_pinned(&file, &record, digest);
    }
}

/// The files of all releases that have this extension.
fn kept(extension: &str) -> impl Iterator<Item = PathBuf> {
    let files = releases().into_iter().flat_map(|folder| pieces_in(&folder));
    files.filter(move |file| file.extension().unwrap() == extension)
}

/// Fails unless `now` says all that `then` does. It may have further keys.
fn assert_holds(now: &serde_json::Value, then: &serde_json::Value, path: &str) {
    match then {
        serde_json::Value::Object(keys) => {
            for (key, then) in keys {
                assert_holds(&now[key], then, &format!("{path}/{key}"));
            }
        }
        serde_json::Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{path}");
            for (index, then) in items.iter().enumerate() {
                assert_holds(&now[index], then, &format!("{path}/{index}"));
            }
        }
        _ => assert_eq!(now, then, "{path}"),
    }
}

#[test]
fn a_saved_score_is_saved_again_with_all_its_keys() {
    for file in kept("json") {
        let then = serde_json::from_slice(&fs::read(&file).unwrap()).unwrap();
        let now = serde_json::to_value(load_score(&file).unwrap()).unwrap();
        assert_holds(&now, &then, &file.display().to_string());
    }
}

/// The name and the attributes of each element in `xml`, in order.
fn elements(xml: &str) -> Vec<(String, Vec<(String, String)>)> {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut reader = quick_xml::Reader::from_str(xml);
    let mut found = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                let attributes = tag.attributes().map(std::result::Result::unwrap);
                let pairs = attributes.map(|it| (text(it.key.as_ref()), text(&it.value)));
                found.push((text(tag.name().as_ref()), pairs.collect()));
            }
            Event::Eof => return found,
            _ => {}
        }
    }
}

#[test]
fn the_kept_specs_use_every_element_and_attribute_of_the_schema() {
    let mut unused = BTreeSet::new();
    let mut element = String::new();
    for (kind, attributes) in elements(&ordinate_spec::schema()) {
        match (&*kind, attributes.into_iter().find(|(key, _)| key == "name")) {
            ("xs:element", Some((_, name))) => {
                unused.insert(format!("<{name}>"));
                element = name;
            }
            ("xs:attribute", Some((_, name))) => {
                unused.insert(format!("<{element} {name}>"));
            }
            _ => {}
        }
    }
    assert!(unused.contains("<harmony chords>"), "the schema was not understood");
    // These take words, which segments cannot give.
    for parameter in ["articulation", "marks", "snap", "staff", "voicing"] {
        unused.remove(&format!("<{parameter} time>"));
        unused.remove(&format!("<{parameter} loop>"));
    }
    for (name, attributes) in kept("xml").flat_map(|it| elements(&fs::read_to_string(it).unwrap()))
    {
        unused.remove(&format!("<{name}>"));
        for (key, _) in attributes {
            unused.remove(&format!("<{name} {key}>"));
        }
    }
    assert!(unused.is_empty(), "add a spec to compatibility/ that uses {unused:?}");
}
