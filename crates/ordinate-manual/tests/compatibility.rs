//! Files that were saved with an earlier release open unchanged, and their seeds give the same notes.
//!
//! With `ORDINATE_PIN` set, notes that have no record yet are recorded. A record is never rewritten.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ordinate::prelude::*;
use ordinate_manual::root;

fn pieces_in(folder: &str) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|end| end == "xml" || end == "json"));
    files.sort();
    assert!(!files.is_empty(), "{folder} holds no piece");
    files
}

/// All that a score holds but its hints for pictures, one note a line.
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

/// The listings of a piece under its own seed, and under another if that changes its notes.
fn listings(file: &Path) -> Vec<String> {
    let own = load_score(file).unwrap();
    let other = load(file).unwrap().seed(2026).render().unwrap();
    let differs = own.parts().iter().zip(other.parts()).any(|(a, b)| a.notes() != b.notes());
    [Some(own), differs.then_some(other)].iter().flatten().map(listing).collect()
}

fn assert_is_pinned(file: &Path, record: &Path, text: &str) {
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
        assert_is_pinned(&file, &file.with_extension("notes"), &listings(&file).concat());
    }
}

#[test]
fn the_gallery_gives_its_notes() {
    // FNV-1a, which keeps the record of a long piece to one line.
    let digest = |text: &str| {
        text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        })
    };
    for file in pieces_in("scores") {
        let summary = |listing: &String| {
            format!(
                "{}; {} lines, digest {:016x}\n",
                listing.lines().next().unwrap(),
                listing.lines().count(),
                digest(listing)
            )
        };
        let record = root()
            .join("compatibility/gallery")
            .join(file.with_extension("notes").file_name().unwrap());
        assert_is_pinned(&file, &record, &listings(&file).iter().map(summary).collect::<String>());
    }
}
