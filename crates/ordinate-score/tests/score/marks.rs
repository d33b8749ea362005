use std::collections::HashSet;

use ordinate_score::marks::{Mark, Marks, Staff, syllables};
use ordinate_score::pitches::*;
use ordinate_score::{Articulation, Note, Pitch, dynamic};
use ordinate_time::Value;

use crate::refusal;

fn note() -> Note {
    Note::new(0, 1, C4).unwrap()
}

#[test]
fn every_mark_is_read_printed_and_kept() {
    for &mark in Mark::ALL {
        assert_eq!(mark.name().parse(), Ok(mark));
        let marked = note().with_typed_dynamic(true).with_marks(mark);
        assert_eq!(marked.marks().iter().collect::<Vec<_>>(), [mark]);
        assert_eq!(marked.articulation(), mark.name().parse().ok());
        assert!(marked.has_typed_dynamic() && marked.shift() == 0.0);
    }
    let all: Marks = Mark::ALL.iter().copied().collect();
    for marks in [Marks::NONE, Mark::Trill.into(), all] {
        assert_eq!(marks.to_string().parse(), Ok(marks));
        assert_eq!(Marks::from_value(&Value::from(marks)), Ok(marks));
    }
    let changed =
        note().with_marks(Mark::Trill | Mark::Accent).with_articulation(Articulation::Tenuto);
    assert_eq!(changed.marks(), Mark::Trill | Mark::Tenuto);
}

#[test]
fn a_wrong_word_is_helped() {
    assert!(refusal("accent fermatta".parse::<Marks>()).contains("did you mean `fermata`"));
    assert!(refusal("legato".parse::<Marks>()).contains("`slur`"));
    assert!(refusal("ff".parse::<Marks>()).contains("`velocity`"));
    assert!(refusal("left".parse::<Staff>()).contains("`lower`"));
    assert!(refusal(note().with_shift(f64::NAN)).contains("milliseconds"));
    assert!(refusal(note().with_grace([128])).contains("outside the keys"));
    assert!(refusal(note().with_grace(std::iter::repeat(C4))).contains("more than 32"));
}

#[test]
fn each_thing_on_a_note_leaves_the_others_alone() -> ordinate_report::Result<()> {
    for shift in [-10_000.0, -0.01, 12.34, 10_000.0] {
        let full = note().with_shift(shift)?.with_grace([D4, E4])?.with_text(" sul pont. ")?;
        let full = full.with_lyric("Ma-")?.with_staff(Staff::Lower).with_line(999);
        let full = full.with_marks(Mark::Fp);
        assert_eq!((full.grace(), full.text()), (&[D4, E4][..], Some("sul pont.")));
        assert_eq!((full.lyric().unwrap().text(), full.marks()), ("Ma", Mark::Fp.into()));
        assert_eq!((full.shift(), full.staff(), full.line()), (shift, Some(Staff::Lower), 255));
        let bare = full.with_grace([C4; 0])?.with_text("")?.with_lyric("")?.with_shift(0)?;
        assert_eq!(bare.with_staff(None).with_marks(Marks::NONE), note());
    }
    Ok(())
}

#[test]
fn equality_heeds_what_is_on_a_note_and_not_where_it_came_from() -> ordinate_report::Result<()> {
    let graced = |name: &str| note().with_grace([name.parse::<Pitch>()?]);
    let same = [note(), note().with_line(2), note().with_typed_dynamic(true)];
    assert_eq!(HashSet::from(same).len(), 1);
    assert_eq!(graced("C#4")?.with_text("a")?, note().with_text("a")?.with_grace(["C#4"])?);
    assert_ne!(graced("C#4")?, graced("Db4")?);
    assert_ne!(note().with_text("a")?, note().with_lyric("a")?);
    Ok(())
}

#[test]
fn lyrics_split_at_spaces() {
    let sung = syllables(" Ma-\nri- _ a - ").map(|s| (s.text(), s.is_hyphenated(), s.is_held()));
    #[rustfmt::skip]
    let expected = [("Ma", true, false), ("ri", true, false), ("", false, true), ("a", false, false), ("-", false, false)];
    assert_eq!(sung.collect::<Vec<_>>(), expected);
    let elided = note().with_lyric("che il").unwrap().lyric().unwrap();
    assert_eq!(syllables(elided.as_str()).collect::<Vec<_>>(), [elided]);
}

#[test]
fn the_outermost_dynamics() {
    assert_eq!([dynamic("pppp"), dynamic("ffff")], [Some(8), Some(127)]);
}
