//! Dynamic marks, hairpins and accents.

use ordinate_score::{Note, Part, Score};
use ordinate_time::r;

use crate::reader::exact;
use crate::{Random, changed, contour, notes, part, score_of};

fn directions(score: &Score) -> Vec<String> {
    exact(score).directions()
}

/// Quarter notes at `velocities`.
fn played(velocities: impl IntoIterator<Item = i64>) -> Part {
    let note = |(k, velocity)| {
        Note::new(r(k, 4), r(1, 4), ordinate_score::pitches::C5)?.with_velocity(velocity)
    };
    part("flute", (0..).zip(velocities).map(note).collect::<Result<_, _>>().unwrap())
}

#[test]
fn each_meant_dynamic_is_marked_once() {
    let marks = directions(&score_of(played([49, 49, 96, 96, 96, 33, 112])));
    assert_eq!(marks, ["0 p", "1/2 f", "5/4 pp", "3/2 ff"]);
}

#[test]
fn a_level_that_was_not_typed_is_not_stacked_on_a_sforzando() {
    let note = |index, note: Note| match index {
        0 => note.with_velocity(96).unwrap().with_typed_dynamic(true),
        1 => note.with_marks(ordinate_score::marks::Mark::Sfz),
        _ => note.with_velocity(49).unwrap().with_typed_dynamic(true),
    };
    assert_eq!(directions(&changed("violin", "1/4 1/4 1/4", note)), ["0 f", "1/4 sfz", "1/2 p"]);
}

#[test]
fn random_velocities_are_marked_by_their_level() {
    let mut random = Random(2);
    let velocity = |k| if k < 100 { 29 } else { 76 } + random.below(41) as i64;
    assert_eq!(directions(&score_of(played((0..200).map(velocity)))), ["0 p", "25 f"]);
    let wild = played((0..400).map(|_| 1 + random.below(127) as i64));
    assert!(directions(&score_of(wild)).len() <= 8);
}

#[test]
fn a_hairpin_stands_only_where_the_notes_follow_the_contour() {
    let hint = contour(&[(0, 48.0), (2, 96.0), (4, 32.0)]);
    let velocities = (0..16).map(|k| hint.value_at(r(k, 4)).unwrap() as i64);
    assert_eq!(
        directions(&score_of(played(velocities).with_dynamics(hint.clone()))),
        [
            "0 p",
            "0 wedge crescendo",
            "2 wedge stop",
            "2 f",
            "2 wedge diminuendo",
            "15/4 wedge stop",
            "15/4 pp"
        ]
    );
    assert_eq!(directions(&score_of(played([96; 16]).with_dynamics(hint))), ["0 f"]);
}

#[test]
fn a_long_swell_is_words_between_its_levels() {
    let hint = contour(&[(0, 33.0), (31, 64.0)]);
    let velocities = (0..128).map(|k| hint.value_at(r(k, 4)).unwrap() as i64);
    let marks = directions(&score_of(played(velocities).with_dynamics(hint.clone())));
    assert_eq!(marks, ["0 pp", "1/4 cresc.", "16 p", "65/4 cresc.", "31 mp"]);
}

#[test]
fn every_change_of_a_typed_mark_is_printed() {
    let velocities = [33, 112, 49, 126, 33, 112, 8, 127, 96];
    let typed =
        |k: usize, note: Note| note.with_velocity(velocities[k]).unwrap().with_typed_dynamic(true);
    let marks = exact(&changed("violin", &"1/2 ".repeat(9), typed)).texts("dynamics");
    assert_eq!(marks, ["pp", "ff", "p", "fff", "pp", "ff", "pppp", "ffff", "f"]);
}

#[test]
fn velocities_that_are_all_marks_count_as_typed() {
    let marks = exact(&score_of(played([96, 49].repeat(8)))).texts("dynamics");
    assert_eq!(marks, ["f", "p"].repeat(8));
}

#[test]
fn a_typed_mark_stands_out_of_a_hairpin() {
    let hint = contour(&[(0, 49.0), (3, 96.0)]);
    let own = |k: usize, note: Note| match k {
        5 => note.with_velocity(126).unwrap().with_typed_dynamic(true),
        _ => note.with_velocity(hint.value_at(note.onset()).unwrap() as i64).unwrap(),
    };
    let line = changed("flute", &"1/4 ".repeat(13), own).parts()[0].clone();
    let marks = directions(&score_of(line.with_dynamics(hint.clone())));
    assert!(
        marks.contains(&"0 wedge crescendo".into()) && marks.contains(&"5/4 fff".into()),
        "{marks:?}"
    );
}

#[test]
fn each_hand_has_its_own_mark_if_they_differ() {
    let text = format!("{} @0 {}", "C5:1/4 ".repeat(8), "C3:1/8 G3:1/8 ".repeat(8));
    let marks = |left: i64| {
        let own = |k, note: Note| note.with_velocity(if k < 8 { 96 } else { left }).unwrap();
        exact(&changed("piano", &text, own)).texts("direction")[1..].to_vec()
    };
    assert_eq!(marks(33), ["f 1 sound", "pp 2 sound"]);
    assert_eq!(marks(92), ["f 1 sound"]);
}

#[test]
fn lines_on_one_staff_take_the_mark_of_the_loudest() {
    for (instrument, loud, soft) in
        [("guitar", "E4:1/2 ", "E3:1/8 "), ("drums", "36:1/8 r:3/8 ", "42:1/8 ")]
    {
        let text = format!("{} @0 {}", loud.repeat(4), soft.repeat(32));
        let own = |k, note: Note| {
            let (line, velocity) = if k < 4 { (1, 96) } else { (2, 49) };
            note.with_line(line).with_velocity(velocity).unwrap().with_typed_dynamic(true)
        };
        assert_eq!(exact(&changed(instrument, &text, own)).texts("dynamics"), ["f", "p"]);
    }
}

#[test]
fn loud_notes_among_soft_ones_are_accents() {
    let mut random = Random(4);
    let uneven = (0..24).map(|k| if k % 3 == 0 { 105 } else { 45 } + random.below(9) as i64);
    let reading = exact(&score_of(played(uneven)));
    let accented: Vec<bool> =
        reading.texts("note").iter().map(|it| it.contains("accent")).collect();
    assert_eq!(accented, [true, false, false].repeat(8));
    assert_eq!(reading.texts("dynamics"), ["p"]);
    let step = played([50; 8].into_iter().chain([100; 8]));
    assert_eq!(exact(&score_of(step)).texts("accent"), [""; 0]);
}

#[test]
fn a_hairpin_stops_at_empty_bars_and_a_long_rest_restates_the_mark() {
    let hint = contour(&[(0, 49.0), (4, 96.0)]);
    let own = |note: Note| note.with_velocity(hint.value_at(note.onset()).unwrap() as i64).unwrap();
    let line = notes("1/4 1/4 1/4 1/4 r:2 1/4 1/4 1/4 1/4 1 r:12 1").into_iter().map(own);
    let marks = directions(&score_of(part("oboe", line.collect()).with_dynamics(hint.clone())));
    let expected = "0 p, 0 wedge crescendo, 3/4 wedge stop, 3/4 mp, 3 mf, 3 wedge crescendo, \
                    4 wedge stop, 4 f, 17 f";
    assert_eq!(marks.join(", "), expected);
}
