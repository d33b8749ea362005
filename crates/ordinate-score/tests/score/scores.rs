use ordinate_report::Warning;
use ordinate_score::{Control, Key, Note, Part, Score};
use ordinate_time::{Contour, r};

use crate::refusal;

fn with_parts(names: &str) -> Score {
    names.chars().try_fold(Score::new("T"), |score, name| score.with_part(Part::new(name))).unwrap()
}

#[test]
fn the_length_is_the_stated_one_or_the_last_end() {
    let part = Part::new("A").with_notes(vec![Note::new(1, 2, 60).unwrap()]).unwrap();
    let score = Score::new("T").with_length(2).unwrap().with_part(part).unwrap();
    assert_eq!((score.length(), score.seconds(), score.note_count()), (r(3, 1), 6.0, 1));
    assert_eq!(score.clone().with_length(8).unwrap().length(), r(8, 1));
    assert_eq!(score.clone().with_length(1), Ok(score));
    assert!(refusal(Score::new("T").with_length(-1)).contains("before time 0"));
}

#[test]
fn parts_are_found_by_their_unique_names() {
    assert_eq!(with_parts("BA").part("A").map(Part::name), Some("A"));
    assert!(
        refusal(with_parts("AB").with_part(Part::new("A"))).contains("two voices are named `A`")
    );
    assert!(refusal(Part::new("A").with_channel(17)).contains("channel 17"));
}

#[test]
fn choirs_nest_with_the_outer_first() {
    let mut score = with_parts("ABCD");
    for (name, parts) in [("low", 2..4), ("one", 0..1), ("all", 0..4), ("same", 0..4), ("no", 1..1)]
    {
        score.add_choir(name, parts).unwrap();
    }
    let names: Vec<_> = score.choirs().iter().map(|choir| choir.name()).collect();
    assert_eq!(names, ["all", "same", "one", "low"]);
    assert!(refusal(score.add_choir("x", 1..3)).contains("overlaps `low`"));
    assert!(refusal(score.add_choir("x", 3..5)).contains("there are 4"));
}

#[test]
fn keys_and_markers_stay_in_order() {
    let (mut score, minor) = (Score::new("T"), "F minor".parse().unwrap());
    for (at, key, text) in [(2, Key::default(), "b"), (0, Key::default(), "a"), (2, minor, "c")] {
        score.add_key(at, key).unwrap();
        score.add_marker(at, text).unwrap();
    }
    assert_eq!(score.keys(), [(r(0, 1), Key::default()), (r(2, 1), minor)]);
    assert_eq!(score.markers().iter().map(|(_, text)| &**text).collect::<String>(), "abc");
}

#[test]
fn equality_ignores_how_a_score_was_made() {
    let mut score = Score::new("T").with_inputs(vec!["a.xml".into()]);
    score.add_warning(Warning::new("doubt"));
    assert_eq!((score.warnings().len(), score.inputs().len()), (1, 1));
    assert_eq!(score, Score::new("T"));
}

#[test]
fn controls_are_checked() {
    let steady = |value| Contour::constant(value).unwrap();
    let mut part = Part::new("A");
    for name in ["Sustain", "11", "pan"] {
        part.add_control(Control::named(name, steady(64.0)).unwrap()).unwrap();
    }
    assert_eq!(part.controls().iter().map(Control::number).collect::<Vec<_>>(), [10, 11, 64]);
    assert!(refusal(part.add_control(Control::new(10, steady(0.0)).unwrap())).contains("twice"));
    assert!(refusal(Control::new(10, steady(128.0))).contains("`pan` reaches 128"));
    assert!(refusal(Control::new(120, steady(0.0))).contains("0 to 119"));
    assert!(refusal(Control::new(3, Contour::new())).contains("no values"));
    assert!(refusal(Control::new(3, steady(0.0).looping(true))).contains("loops"));
    assert!(refusal(Control::number_of("expresion")).contains("did you mean `expression`"));
}

#[test]
fn a_harmony_has_one_chord_at_a_time_and_a_name_of_its_own() {
    let of = |times: [i32; 2]| {
        let chords = ["C", "G7"].map(|symbol| symbol.parse().unwrap());
        ordinate_score::Progression::new("h", times.map(Into::into).into_iter().zip(chords))
    };
    assert!(refusal(of([1, 1])).contains("two chords at 1"));
    assert!(refusal(of([1, -1])).contains("before time 0"));
    let mut score = Score::new("T");
    score.add_harmony(of([3, 1]).unwrap()).unwrap();
    let symbol = |at: i32| score.harmony("h")?.chord_at(at).map(|chord| chord.symbol());
    assert_eq!([0, 1, 2, 3, 9].map(symbol), [None, Some("G7"), Some("G7"), Some("C"), Some("C")]);
    assert!(refusal(score.add_harmony(of([0, 1]).unwrap())).contains("two harmonies"));
}
