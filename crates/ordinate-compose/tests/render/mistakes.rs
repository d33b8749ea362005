//! A mistake is reported at its place, with its fix.

use crate::support::*;

#[test]
fn all_mistakes_are_reported_in_one_run_each_at_its_line() {
    let first = line!() as usize + 2;
    let wrong = generate()
        .pitch(normal("H4", 1))
        .duration("@missing")
        .scale("D dorain")
        .velocity(200)
        .count(4);
    let error = solo(wrong).check().unwrap_err();
    let lines: Vec<_> =
        error.problems().iter().map(|problem| problem.place().unwrap().line()).collect();
    assert_eq!(lines, [first, first + 1, first + 2, first + 3], "{error}");
    assert!(error.problems().iter().all(|problem| problem.help().is_some()));
    assert!(error.to_string().contains("mistakes.rs"));
}

#[test]
fn a_mistake_in_a_shared_definition_is_reported_once() {
    let users =
        (0..5).map(|number| voice(format!("{number}")).then(generate().count(1).pitch("@bad")));
    let error = piece("").define("bad", normal(60, -1)).voices(users).check().unwrap_err();
    assert_eq!(error.problems().len(), 1, "{error}");
}

#[test]
fn unused_definitions_are_checked_too() {
    refused(
        &piece("").define("a", "@b").define("b", uniform("@a", 1)),
        &["circle", "`@a`", "`@b`"],
    );
    refused(&piece("").phrase(phrase("p").then(note("X4", 1))), &["`X4`"]);
}

#[test]
fn a_circle_is_reported_once_wherever_it_is_entered() {
    let circle = solo(generate().count(1).pitch("@b")).define("a", "@b").define("b", "@a");
    assert_eq!(circle.check().unwrap_err().problems().len(), 1);
}

#[test]
fn names_get_a_suggestion_or_their_right_kind() {
    let using = |name| {
        solo(generate().count(1).pitch(name)).define("floor", 60).define_scale("mode", "C major")
    };
    refused(&using("@flor"), &["did you mean `floor`"]);
    refused(&using("@mode"), &["is a scale"]);
    refused(&using("floor"), &["`@floor`"]);
    refused(&using("C4 E4"), &["`[C4 E4]`"]);
    refused(&piece("").voice(voice("A")).voice(voice("A")), &["another voice"]);
}

#[test]
fn a_parameter_that_leaves_its_domain_later_names_voice_and_bar() {
    let narrowing = normal(60, contour().segment(4, 2, -2));
    refused(&solo(generate().length(4).pitch(narrowing)), &["voice `A`, bar 3", "`deviation`"]);
    refused(
        &solo(generate().length(4).strike(contour().segment(4, 0, 2))),
        &["bar 3", "`strike`", "0 to 1"],
    );
}

#[test]
fn two_ways_of_saying_one_thing_are_refused() {
    refused(
        &solo(generate().count(1).pitch(C4).degree(0).scale("C major")),
        &["`pitch` and `degree`"],
    );
    refused(&solo(note(C4, 1).glide(1).glide_to(D4)), &["`glide` and `glide-to`"]);
    let (a, b) = (generate().name("a").like("@b"), generate().name("b").like("@a"));
    refused(&piece("").length(1).voice(voice("A").then(a).then(b)), &["`@a` → `@b` → `@a`"]);
}

#[test]
fn times_at_the_edge_of_64_bits_are_errors_and_never_panics() {
    let edges = [Ratio::MAX, r(1, i64::MAX), r(i64::MAX - 1, i64::MAX), r(1 << 40, 3), r(1, 4)];
    for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
        let theme = phrase("p").then(note(C4, a)).then(note(D4, b));
        let musics: [Music; 6] = [
            generate().at(a).count(3).duration(b).sustain(a).into(),
            generate().count(3).density(a).grid(b).into(),
            generate()
                .count(3)
                .length(a)
                .unit(b)
                .duration(uniform(1, 2))
                .velocity(contour().segment(b, 1, 9).looping())
                .into(),
            play(&theme).stretch(b).rotate(a).reverse().repeat(3).into(),
            play(&theme).end(a).length(b).into(),
            repeat(3).then(note(C4, a).at(b)).into(),
        ];
        for (music, is_own_clock) in
            musics.into_iter().flat_map(|music| [(music.clone(), false), (music, true)])
        {
            let part =
                if is_own_clock { voice("A").at(b).tempo(77).swing(r(2, 3)) } else { voice("A") };
            match piece("").max_notes(1000).voice(part.then(music)).render() {
                Ok(score) => {
                    assert!(score.parts()[0].notes().iter().all(|note| note.end() > note.onset()))
                }
                Err(error) => assert!(!error.problems().is_empty()),
            }
        }
    }
}

#[test]
fn the_slips_of_a_script_get_fixes_in_rust() {
    refused(&solo(note(C4, 0)), &["`r(1, 4)`"]);
    refused(&solo(notes([ordinate_score::F])), &["`f` is not a pitch"]);
    refused(&solo(note(C4, 1).glide("P5")), &["semitones", "`7`"]);
}

#[test]
fn degrees_that_are_learned_need_a_scale_too() {
    let learned = solo(generate().count(4).degree(markov_learn("@theme")));
    refused(&learned.phrase(phrase("theme").then(notes("C4 D4"))), &["degrees need a scale"]);
}
