//! Each recipe is short, and does what its technique demands.

use std::collections::BTreeSet;

use ordinate::{Note, Ratio, Score, r};
use ordinate_manual::{blocks, root};

/// The recipe with this title, under several seeds.
fn takes(title: &str) -> Vec<Score> {
    let block = blocks("xml")
        .into_iter()
        .find(|it| it.page == "docs/recipes.md" && it.code.contains(&format!("title=\"{title}\"")))
        .unwrap();
    assert!(block.code.lines().count() <= 30);
    let piece = ordinate_spec::read(title, block.code.as_bytes(), &root().join("scores")).unwrap();
    (1..=8).map(|seed| piece.clone().seed(seed).render().unwrap()).collect()
}

fn keys<'a>(notes: impl IntoIterator<Item = &'a Note>) -> Vec<i32> {
    notes.into_iter().map(|note| note.pitch().key()).collect()
}

fn line(score: &Score, voice: usize) -> Vec<i32> {
    keys(score.parts()[voice].notes())
}

fn between(score: &Score, voice: usize, from: Ratio, length: Ratio) -> Vec<i32> {
    keys(
        score.parts()[voice]
            .notes()
            .iter()
            .filter(|note| (from..from + length).contains(&note.onset())),
    )
}

#[test]
fn the_solo_has_chord_tones_on_strong_beats_and_the_bass_has_the_roots() {
    let [d, g, c, a, e] = [[2, 5, 9, 0], [7, 11, 2, 5], [0, 4, 7, 11], [9, 1, 4, 7], [4, 7, 11, 2]];
    let halves = [d, d, g, g, c, c, a, a, d, d, g, g, e, a, d, g];
    for score in takes("Jazz chorus") {
        for (half, tones) in halves.iter().enumerate() {
            let at = |voice| between(&score, voice, r(half as i64, 2), r(1, 8));
            assert!(at(0).iter().all(|key| tones.contains(&(key % 12))));
            assert!(half > 0 && halves[half - 1] == *tones || at(2)[0] % 12 == tones[0]);
        }
    }
}

#[test]
fn the_short_chorale_ends_on_its_cadence() {
    for score in takes("Short chorale") {
        assert_eq!(line(&score, 3)[14..].iter().map(|key| key % 12).collect::<Vec<_>>(), [7, 0]);
    }
}

#[test]
fn the_bell_has_the_next_tone_of_the_triad_below() {
    let score = &takes("Tintinnabuli")[0];
    let below = |key: i32| (0..key).rfind(|it| [9, 0, 4].contains(&(it % 12))).unwrap();
    assert_eq!(line(score, 1), line(score, 0).into_iter().map(below).collect::<Vec<_>>());
}

#[test]
fn each_stage_adds_a_note_and_is_played_twice() {
    let figure = [60, 62, 63, 67, 65, 70];
    assert_eq!(
        line(&takes("Additive")[0], 0),
        (2..=6).flat_map(|count| figure[..count].repeat(2)).collect::<Vec<_>>()
    );
}

#[test]
fn each_row_is_one_of_the_48_forms() {
    let prime = [4, 5, 7, 1, 6, 3, 8, 2, 11, 0, 9, 10];
    let forms: Vec<Vec<i32>> = (0..48)
        .map(|form| {
            let row = prime
                .map(|class: i32| (form + if form < 24 { class } else { -class }).rem_euclid(12));
            if form / 12 % 2 == 0 { row.to_vec() } else { row.into_iter().rev().collect() }
        })
        .collect();
    let mut kinds = BTreeSet::new();
    for score in takes("Rows") {
        let classes: Vec<_> = line(&score, 0).iter().map(|key| key % 12).collect();
        assert_eq!(classes.len(), 48);
        kinds.extend(
            classes.chunks(12).map(|row| forms.iter().position(|form| form == row).unwrap() / 12),
        );
    }
    assert_eq!(kinds.len(), 4);
}

#[test]
fn each_player_counts_in_their_own_meter_and_tempo() {
    for score in takes("Meters") {
        assert!(
            score
                .meters()
                .changes()
                .iter()
                .all(|(_, it)| ["4/4", "6/8", "5/8"].contains(&&*it.to_string()))
        );
        assert_eq!(score.parts()[1].meters().unwrap().changes()[0].1.to_string(), "3/4");
        assert_eq!(score.parts()[2].notes()[1].onset(), r(1, 4) * r(90, 60));
    }
}

#[test]
fn about_half_the_blocks_have_no_cloud() {
    let empty = |score: &Score| {
        (0..28)
            .filter(|it| {
                between(score, it % 2, r(*it as i64 / 2 * 2, 1) + r(1, 48), r(47, 24)).is_empty()
            })
            .count()
    };
    let share = takes("Clouds").iter().map(empty).sum::<usize>() as f64 / (8.0 * 28.0);
    assert!((share - 0.549).abs() < 0.12, "{share} is far from e^-0.6");
}

#[test]
fn the_first_section_returns_the_same_and_then_varied() {
    for score in takes("A B A") {
        let [first, second, last] =
            [r(0, 1), r(4, 1), r(41, 4)].map(|start| between(&score, 0, start, r(4, 1)));
        assert!(first == second && last.len() == 16 && last.iter().map(|key| key - 5).ne(first));
        assert_eq!(line(&score, 2), [36, 41, 43, 36, 36, 41, 43, 36, 45, 43, 48]);
    }
}

#[test]
fn every_bar_of_the_dice_game_is_one_of_its_candidates() {
    let candidates: [[&[i32]; 3]; 4] = [
        [&[72, 76, 79], &[76, 72, 67], &[67, 72]],
        [&[77, 74, 71], &[71, 74, 79], &[74, 77]],
        [&[76, 72, 67], &[79, 76, 72], &[76, 74]],
        [&[72], &[72], &[72, 67, 72]],
    ];
    let scores = takes("Dice");
    for score in &scores {
        for bar in 0..16 {
            assert!(
                candidates[bar % 4]
                    .contains(&&between(score, 0, r(3 * bar as i64, 8), r(3, 8))[..])
            );
        }
    }
    assert_ne!(line(&scores[0], 0), line(&scores[1], 0));
}

#[test]
fn each_player_plays_all_the_cells_in_order() {
    for score in takes("Cells") {
        for (voice, transposition) in [12, 0, -12].into_iter().enumerate() {
            let line: Vec<_> = line(&score, voice).iter().map(|key| key - transposition).collect();
            let mut rest = &line[..];
            for cell in [&[60, 64, 67][..], &[69, 65], &[71, 67]] {
                let times = rest.chunks(cell.len()).take_while(|it| *it == cell).count();
                assert!((3..=9).contains(&times));
                rest = &rest[times * cell.len()..];
            }
            assert!(rest.is_empty());
        }
    }
}

#[test]
fn the_song_has_its_signs() {
    let score = &takes("Song")[0];
    let marks: Vec<_> =
        score.parts()[0].notes()[6..].iter().map(|note| note.marks().to_string()).collect();
    assert_eq!(marks, ["trill", "fermata"]);
}

#[test]
fn human_timing_does_not_drift() {
    let block =
        blocks("xml").into_iter().find(|it| it.code.contains("title=\"Drum loop\"")).unwrap();
    let piece = ordinate_spec::read("loop", block.code.as_bytes(), &root()).unwrap();
    let hats =
        piece.stream().unwrap().map(Result::unwrap).filter(|it| it.note().pitch().key() == 42);
    let errors: Vec<_> = hats
        .zip(0..)
        .map(|(note, index)| (note.start() - f64::from(index) * 30.0 / 96.0).abs())
        .collect();
    assert!(
        errors.len() == 32
            && errors.iter().all(|&it| it < 0.03)
            && errors.iter().any(|&it| it > 0.003)
    );
}

#[test]
fn the_snare_has_its_backbeat_and_ghost_notes_and_the_toms_only_the_fill() {
    for score in takes("Drum loop") {
        let hits = |keys: &[i32], is_loud: bool| -> Vec<_> {
            let notes = score.parts()[0].notes().iter();
            let notes = notes.filter(|it| keys.contains(&it.pitch().key()));
            notes.filter(|it| (it.velocity() > 40) == is_loud).map(Note::onset).collect()
        };
        assert_eq!(hits(&[38], true), (0..8).map(|it| r(2 * it + 1, 4)).collect::<Vec<_>>());
        assert!(!hits(&[38], false).is_empty());
        assert_eq!(hits(&[45, 50], true), (56..64).map(|it| r(it, 16)).collect::<Vec<_>>());
    }
}

#[test]
fn the_arpeggio_the_spectrum_and_the_data_keep_to_their_sources() {
    assert_eq!(line(&takes("Arpeggiator")[0], 0)[..8], [57, 60, 64, 67, 69, 67, 64, 60]);
    for score in takes("Spectrum") {
        assert_eq!(score.note_count(), 32);
        for note in score.parts()[0].notes() {
            let partial = note.pitch().hertz() / 55.0;
            assert!((partial - partial.round()).abs() < 1e-3);
        }
    }
    let year = line(&takes("Daylight")[0], 0);
    assert_eq!((year.len(), year[24], year[50]), (52, 86, 62));
}

#[test]
fn the_typed_tune_has_sixteen_bars() {
    let score = &takes("Typed tune")[0];
    assert_eq!(
        (score.length(), &line(score, 0)[..8]),
        (r(16, 1), &[66, 66, 67, 69, 69, 67, 66, 64][..])
    );
}

#[test]
fn a_tune_from_a_file_is_changed_in_four_ways() {
    let tune = [66, 66, 67, 69, 69, 67, 66, 64, 62, 62, 64, 66, 66, 64, 64];
    for score in takes("From a file") {
        let part = |voice, bar: i64| between(&score, voice, r(bar - 1, 1), r(4, 1));
        let mut whole = tune.iter();
        assert!(part(0, 1).len() < 15 && part(0, 1).iter().all(|key| whole.any(|it| it == key)));
        assert_eq!(part(0, 5), tune.map(|key| if key == 66 { 65 } else { key }));
        assert_eq!(part(0, 9), tune);
        for voice in 0..2 {
            assert_eq!(
                part(voice, 13),
                tune.into_iter().skip(voice).step_by(2).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn every_recipe_has_a_picture() {
    let page = std::fs::read_to_string(root().join("docs/recipes.md")).unwrap();
    for recipe in page.split("```xml").skip(1) {
        assert!(recipe.contains("](images/recipes/"), "{recipe}");
    }
}
