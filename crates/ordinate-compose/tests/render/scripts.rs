//! What a script passes to the builders.

use ordinate_chance::Table;
use ordinate_score::Part;

use crate::invent::Inventor;
use crate::support::*;

#[test]
fn a_closure_sees_this_steps_pitch_or_none() {
    let tune = generate().count(4).pitch(cycle([72, 48, 84, 36]));
    let early =
        tune.clone().duration(of_step(|step| if step.pitch().is_none() { "1/8" } else { "1" }));
    assert_eq!(times(&heard(early)), "0:1/8 1/8:1/8 1/4:1/8 3/8:1/8");
    let late = tune.clone().velocity(of_step(|step| step.pitch().unwrap_or(1.0)));
    assert_eq!(each(&heard(late), Note::velocity), "72 48 84 36");
    let degree = |step: &Step| step.last_degree().map_or(1, |degree| 50 + degree);
    let in_scale = tune.clone().scale("C major").velocity(of_step(degree));
    assert_eq!(each(&heard(in_scale), Note::velocity), "1 57 43 64");
    let last = tune.velocity(of_step(|step| step.last_pitch().unwrap_or(1.0)));
    assert_eq!(each(&heard(last), Note::velocity), "1 72 48 84");
}

#[test]
fn integer_division_gets_its_hint() {
    refused(&solo(generate().count(1).gate(1 / 2)), &["Rust divides"]);
    refused(&solo(generate().count(1).sustain(1 / 2)), &["Rust divides"]);
    let one = || generate().count(1);
    refused(&solo(one().duration(exponential(1 / 8))), &["`mean` is 0", "Rust divides"]);
    let flat = solo(one().duration(uniform(1 / 8, 1 / 2))).render();
    let said = flat.map_or_else(|error| error.to_string(), |score| warnings(&score).concat());
    assert!(said.contains("Rust divides"), "{said}");
    assert!(
        !solo(one().duration(exponential("0"))).check().unwrap_err().to_string().contains("Rust")
    );
}

#[test]
fn tables_contours_and_borrowed_voices_are_taken_as_they_are() {
    let table = Table::from_pairs([(60, 3), (67, 1)]).unwrap();
    let swell = contour().segment(1000, 20, 120).build().unwrap();
    let count = vec![(); 4000].len();
    let own = voice("A").then(generate().count(count).pitch(&table).velocity(&swell));
    let notes = line(&piece("").voice(&own));
    assert_eq!([0, 2000].map(|index| notes[index].velocity()), [20, 70]);
    // Four standard deviations of the binomial count.
    assert!(keys(&notes).iter().filter(|&&key| key == 60).count().abs_diff(3000) < 110);
    assert!(keys(&notes).iter().all(|key| [60, 67].contains(key)));
}

#[test]
fn a_part_or_a_score_is_music() {
    let score = solo(notes("C4 E4")).render().unwrap();
    let part: &Part = &score.parts()[0];
    let again = line(&piece("").voice(voice("B").then(part).then(&score)));
    assert_eq!((names(&again), times(&again[3..])), ("C4 E4 C4 E4".into(), "3/4:1/4".into()));
}

#[test]
fn a_score_as_a_piece_renders_to_itself() {
    for score in (0..100).filter_map(|seed| Inventor::new(seed).piece().render().ok()) {
        assert_eq!(Piece::from(score.clone()).render().unwrap(), score);
    }
}
