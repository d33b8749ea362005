//! Phrases, plays, repeats and music together.

use crate::support::*;

fn theme() -> Phrase {
    phrase("theme").then(notes("C4 E4 G4").durations("1/8 1/8 1/2")).then(rest(r(1, 4)))
}

#[test]
fn each_play_gives_the_same_notes() {
    let drawn = phrase("drawn").then(generate().count(20).pitch(integers(40, 90)));
    let notes = line(&piece("").voice(voice("A").then(play(&drawn)).then(play(&drawn))));
    assert_eq!(keys(&notes[..20]), keys(&notes[20..]));
}

#[test]
fn rotation_brings_notes_earlier_unsplit() {
    let notes = heard(play(theme()).rotate(r(3, 8)));
    assert_eq!(
        (names(&notes), times(&notes)),
        ("C4 E4 G4".into(), "5/8:1/8 3/4:1/8 7/8:1/2".into())
    );
}

#[test]
fn reversal_mirrors_times_glides_and_slurs() {
    let notes = heard(play(theme()).reverse());
    assert_eq!(
        (names(&notes), times(&notes)),
        ("G4 E4 C4".into(), "1/4:1/2 3/4:1/8 7/8:1/8".into())
    );
    let sliding = phrase("s")
        .then(note(C4, 1).glide(5).slur(true))
        .then(generate().count(1).sustain(9).pitch(A4));
    let notes = heard(play(sliding).reverse());
    assert_eq!(times(&notes), "0:1/4 1/4:1");
    assert_eq!(
        each(&notes, |note| format!(
            "{} {} {}",
            note.pitch().key(),
            note.glide(),
            note.is_slurred()
        )),
        "69 0 true 65 -5 false"
    );
}

#[test]
fn inversion_and_transposition_keep_the_spelling_of_intervals() {
    assert_eq!(names(&heard(play(theme()).invert(C4))), "C4 Ab3 F3");
    assert_eq!(names(&heard(play(theme()).transpose(1))), "Db4 F4 Ab4");
    assert_eq!(names(&heard(play(theme()).transpose(-1))), "B3 D#4 F#4");
    assert_eq!(names(&heard(play(theme()).transpose(2).invert(C4))), "D4 Bb3 G3");
    refused(&solo(play(theme()).at(2).transpose(64)), &["voice `A`, bar 3", "pitch 128"]);
}

#[test]
fn degrees_move_along_a_scale_and_keep_a_notes_distance_from_it() {
    let chromatic = phrase("p").then(notes("C4 E4 F#4"));
    assert_eq!(keys(&heard(play(chromatic).degrees(1).scale("C major"))), [62, 65, 68]);
}

#[test]
fn a_stretched_phrase_repeats_or_is_looped_and_cut() {
    let short = || play(phrase("p").then(notes("C4 D4"))).stretch(r(2, 3));
    assert_eq!(times(&heard(short().repeat(2))), "0:1/6 1/6:1/6 1/3:1/6 1/2:1/6");
    assert_eq!(times(&heard(short().length(r(2, 5)))), "0:1/6 1/6:1/6 1/3:1/15");
    assert_eq!(times(&heard(short().end(bar(2)))), "2/3:1/6 5/6:1/6");
    refused(&solo(short().end(r(1, 4))), &["start at -1/12"]);
}

#[test]
fn a_source_transposes_each_repeat() {
    assert_eq!(
        keys(&heard(play(phrase("p").then(note(C4, 1))).repeat(3).transpose(cycle([0, 5, 7])))),
        [60, 65, 67]
    );
}

#[test]
fn played_notes_take_the_dynamics_where_they_are_played() {
    let mixed = phrase("p").then(generate().count(1).duration(1)).then(note(C4, 1).velocity(5));
    let swelling = voice("A").dynamics(contour().segment(4, 20, 100)).then(play(mixed).repeat(2));
    assert_eq!(each(&line(&piece("").voice(swelling)), Note::velocity), "20 5 60 5");
}

#[test]
fn phrases_hold_phrases_but_not_themselves() {
    let answer = phrase("answer").then(play("@theme").transpose(7));
    assert_eq!(
        names(&line(&solo(play("@answer").transpose(5)).phrase(answer).phrase(theme()))),
        "C5 E5 G5"
    );
    let circle =
        solo(play("@a")).phrase(phrase("a").then(play("@b"))).phrase(phrase("b").then(play("@a")));
    refused(&circle, &["`@a` → `@b` → `@a`"]);
}

#[test]
fn in_a_repeat_generators_draw_on_and_written_notes_start_again() {
    let body = repeat(2)
        .then(generate().count(2).pitch(70..))
        .then(notes("C4 D4 E4").durations("1/8 1/4"));
    let notes = heard(body);
    assert_eq!(keys(&notes), [70, 71, 60, 62, 64, 72, 73, 60, 62, 64]);
    assert_eq!(each(&notes[..5], Note::duration), each(&notes[5..], Note::duration));
    assert_eq!(times(&heard(repeat(2).then(note(C4, r(1, 2)).at(r(1, 2))))), "1/2:1/2 3/2:1/2");
}

#[test]
fn music_together_lasts_until_the_longest_ends() {
    let layers = voice("A").then(together().with(note(C4, 2)).with(note(E4, 1))).then(note(G4, 1));
    assert_eq!(times(&line(&piece("").voice(layers))), "0:2 0:1 2:1");
}

#[test]
fn an_element_may_start_earlier_and_the_next_follows_it() {
    let back = voice("A").then(note(C4, 4)).then(note(E4, 1).at(1)).then(note(G4, 1));
    assert_eq!(times(&line(&piece("").voice(back))), "0:4 1:1 2:1");
}

#[test]
fn a_chain_learns_only_the_moves_of_its_phrase() {
    let tune =
        phrase("tune").then(notes("C4 D4 E4 D4 F4 C4").durations("1/4 1/8").velocities("p f"));
    let learned = generate()
        .count(200)
        .pitch(markov_learn("@tune"))
        .duration(markov_learn("@tune"))
        .velocity(markov_learn("@tune"));
    let notes = line(&solo(learned).phrase(tune));
    let moves = [[60, 62], [62, 64], [64, 62], [62, 65], [65, 60]];
    assert!(keys(&notes).windows(2).all(|pair| moves.iter().any(|known| known == pair)));
    assert!(
        notes.windows(2).all(|pair| pair[0].duration() != pair[1].duration()
            && pair[0].velocity() != pair[1].velocity())
    );
}

#[test]
fn material_brings_its_notes_and_its_length() {
    let kit = voice("Kit").instrument("drums").then(note("kick", r(1, 4)));
    let source = piece("")
        .length(1)
        .voice(kit)
        .voice(voice("B").instrument("tuba").then(note(C3, r(1, 2))))
        .render()
        .unwrap();
    let notes = heard(repeat(2).then(material(source)));
    assert_eq!(times(&notes), "0:1/4 0:1/2 1:1/4 1:1/2");
    assert_eq!(each(&notes, |note| note.instrument().is_some()), "true false true false");
}

#[test]
fn a_cell_that_a_length_cuts_is_not_resumed_in_the_next_pass() {
    let cells = generate().duration(cycle("[3/8 1/8] [1/12 1/12 1/12]"));
    assert_eq!(
        times(&heard(repeat(2).then(cells.clone().length(r(1, 4))))),
        "0:1/4 1/4:1/12 1/3:1/12 5/12:1/12"
    );
    assert_eq!(times(&heard(repeat(2).then(cells.count(1)))), "0:3/8 3/8:1/8");
}
