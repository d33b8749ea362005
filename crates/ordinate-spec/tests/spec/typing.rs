//! Ties in typed notes.

use ordinate_score::marks::Mark;

use crate::{refused, score, times};

fn voice(notes: &str) -> String {
    format!(r#"<voice name="V"><notes>{notes}</notes></voice>"#)
}

#[test]
fn a_tie_makes_one_note() {
    for (notes, expected) in [
        ("C4:1/2 E~ | E:1/4 G:3/4 |", "0:1/2 1/2:3/4 5/4:3/4"),
        ("C4:1~ | C ~ | C:1/4~C D", "0:5/2 5/2:1/4"),
        ("[C4 E G]:1/2~ [C F G]", "0:1 0:1/2 0:1 1/2:1/2"),
        ("C4:1/8~!accent C C!accent~ C", "0:1/4 1/4:1/4"),
    ] {
        assert_eq!(times(&score(&voice(notes)), "V"), expected, "{notes}");
    }
    let score = score(r#"<voice><notes lyrics="a b c">(C4 D!accent~ D!fermata) E</notes></voice>"#);
    let [first, tied, last] = score.parts()[0].notes() else { panic!("there are three notes") };
    assert!(first.is_slurred() && !tied.is_slurred());
    assert_eq!((tied.marks(), last.lyric().unwrap().text()), (Mark::Accent | Mark::Fermata, "c"));
}

#[test]
fn a_tie_needs_the_same_pitch_at_both_ends() {
    for notes in ["F#4~ F", "C4~ rest", "C4~ {D}C"] {
        refused(&voice(notes), &["the same pitch"]);
    }
    refused(&voice("C4 rest~ C"), &["follows no note"]);
    refused(&voice("~ C4"), &["follows no note"]);
    refused(&voice("C4~ |"), &["leads to no note"]);
}
