//! Marks, words and staves, from a builder to a note.

use ordinate_score::marks::{Mark, Staff};

use crate::support::*;

fn lyrics(notes: &[Note]) -> String {
    each(notes, |note| note.lyric().map_or(".", |syllable| syllable.as_str()))
}

#[test]
fn a_note_takes_every_mark() {
    let written = note([C4, E4], 1).marks("trill fermata").articulation("accent").grace("F4 G4");
    let [low, high] = heard(written.text("sul pont.").lyrics("Ah").staff("lower").shift(-12))[..]
    else {
        panic!()
    };
    assert!(
        [Mark::Trill, Mark::Fermata, Mark::Accent].iter().all(|&mark| low.marks().contains(mark))
    );
    assert_eq!(
        (low.staff(), low.shift(), low.text(), low.grace()),
        (Some(Staff::Lower), -12.0, None, &[][..])
    );
    assert_eq!(
        (high.text(), high.grace(), lyrics(&[high])),
        (Some("sul pont."), &[F4, G4][..], "Ah".into())
    );
}

#[test]
fn syllables_pass_over_rests_and_a_surplus_earns_a_warning() {
    assert_eq!(lyrics(&heard(notes("C4 rest D4 E4 F4").lyrics("A- ve _"))), "A- ve _ .");
    let tune = phrase("tune").then(notes("C4 D4"));
    assert_eq!(lyrics(&heard(play(&tune).repeat(2).lyrics("a b c d"))), "a b c d");
    for music in [Music::from(notes("C4").lyrics("a b c")), play(&tune).lyrics("a b c d").into()] {
        assert!(warnings(&solo(music).render().unwrap())[0].contains("2 syllables more"));
    }
}

#[test]
fn text_stands_on_the_first_note_and_where_it_changes() {
    let texts = |music| each(&heard(music), |note| note.text().unwrap_or("."));
    assert_eq!(texts(generate().count(3).text("pizz.")), "pizz. . .");
    assert_eq!(texts(generate().count(4).text(cycle("a a b b"))), "a . b .");
}

#[test]
fn grace_notes_move_with_their_phrase() {
    assert_eq!(
        heard(play(phrase("p").then(note(C5, 1).grace("D5"))).transpose(2))[0].grace(),
        [E5]
    );
}

#[test]
fn a_note_remembers_its_line_its_staff_and_a_typed_dynamic() {
    let hands = together()
        .with(note(C5, 1).velocity("f"))
        .with(repeat(1).staff("lower").then(note(C3, 1).velocity(96)));
    let facts =
        |note: &Note| format!("{}/{:?}/{}", note.line(), note.staff(), note.has_typed_dynamic());
    assert_eq!(each(&heard(hands), facts), "2/Some(Lower)/false 1/None/true");
}
