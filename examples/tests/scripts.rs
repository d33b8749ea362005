//! Each script makes the music that its comment describes.

#![allow(dead_code, reason = "a script's `main` only saves what it composes")]

#[path = "../bells.rs"]
mod bells;
#[path = "../first.rs"]
mod first;
#[path = "../game.rs"]
mod game;
#[path = "../own_driver.rs"]
mod own_driver;
#[path = "../own_loop.rs"]
mod own_loop;
#[path = "../own_rule.rs"]
mod own_rule;
#[path = "../row.rs"]
mod row;
#[path = "../variations.rs"]
mod variations;

use ordinate::prelude::*;

fn keys(part: &Part) -> Vec<i32> {
    part.notes().iter().map(|note| note.pitch().key()).collect()
}

#[test]
fn the_first_script_gives_the_bytes_of_the_first_spec() {
    let spec = load_score(concat!(env!("CARGO_MANIFEST_DIR"), "/../scores/first.xml")).unwrap();
    let script = first::compose().unwrap();
    for format in [Format::Midi, Format::MusicXml, Format::Json, Format::Svg] {
        let bytes = |score: &Score| {
            let mut bytes = Vec::new();
            score.write_to(format, &SaveOptions::new(), &mut bytes).unwrap();
            bytes
        };
        assert!(bytes(&script) == bytes(&spec), "{format}");
    }
}

#[test]
fn the_attractor_visits_both_registers() {
    let keys = keys(&own_driver::compose().unwrap().parts()[0]);
    assert!(keys.iter().any(|&key| key < 60) && keys.iter().any(|&key| key > 82));
}

#[test]
fn the_pendulums_meet_again_exactly() {
    let score = own_loop::compose().unwrap();
    assert_eq!(score.parts()[0].notes().iter().filter(|note| note.onset() == r(30, 1)).count(), 12);
}

#[test]
fn the_descant_turns_back_after_each_leap() {
    let keys = keys(&own_rule::compose().unwrap().parts()[0]);
    let moves: Vec<i32> = keys[..keys.len() - 1].windows(2).map(|pair| pair[1] - pair[0]).collect();
    let after_leaps: Vec<_> = moves.windows(2).filter(|pair| pair[0].abs() > 4).collect();
    assert!(!after_leaps.is_empty());
    assert!(after_leaps.iter().all(|pair| pair[0] * pair[1] < 0 && pair[1].abs() <= 2));
}

#[test]
fn the_bells_keep_to_one_triad() {
    let score = bells::compose().unwrap();
    assert!(keys(&score.parts()[1]).iter().all(|key| [9, 0, 4].contains(&(key % 12))));
}

#[test]
fn each_form_of_the_row_has_all_twelve_tones() {
    for part in row::compose().unwrap().parts() {
        let keys = keys(part);
        let classes = |form: &[i32]| form.iter().fold(0, |seen, key| seen | 1 << (key % 12));
        assert_eq!(keys.chunks(12).map(classes).collect::<Vec<_>>(), [0xfff; 4]);
    }
}

#[test]
fn the_games_drums_follow_the_danger() {
    let mut hits = [0, 0];
    game::run(20, |note| {
        hits[usize::from(note.start() >= 10.0)] += usize::from(note.voice() == "Drums")
    })
    .unwrap();
    assert!(hits[0] < 20 && hits[1] > 60, "{hits:?}");
}

#[test]
fn the_variations_find_the_key_and_change_its_mode() {
    let score = variations::compose(variations::TUNE).unwrap();
    let changes: Vec<_> = score.keys().iter().map(|(at, key)| format!("{at} {key}")).collect();
    assert_eq!(changes, ["0 D major", "24 D minor", "36 D major"]);
    let minor = score.slice(bar(25), bars(12)).unwrap();
    assert_eq!(minor.estimated_key(), "D minor".parse().ok());
}
