use ordinate_score::pitches::*;
use ordinate_score::{Articulation, FF, Instrument, Note, Part, Pitch};
use ordinate_time::{Ratio, r};
use proptest::prelude::*;

use crate::{refusal, seeded};

fn quarter() -> Note {
    Note::new(0, r(1, 4), C4).unwrap()
}

#[test]
fn a_note_takes_its_pitch_and_times_in_any_form() {
    let notes = [
        Note::new(1, 2, C4),
        Note::new(1, r(2, 1), 60),
        Note::new(1, 2, 60.0),
        Note::new(1, 2, "C4"),
    ];
    for note in notes.map(Result::unwrap) {
        assert_eq!((note.end(), note.pitch(), note.velocity()), (r(3, 1), C4, 80));
    }
}

#[test]
fn each_setting_leaves_the_others_alone() {
    let note = quarter().with_slur(true).with_velocity(FF).unwrap().with_glide_to(Fs4).unwrap();
    let note = note.with_gate(r(1, 2)).unwrap().with_pitch(Db4).unwrap();
    let note = note.with_articulation(Articulation::Accent).with_instrument(Instrument::DRUMS);
    let expected =
        "Note(Db4 at 0 for 1/4, velocity 112, gate 1/2, glide 6, accent, slurred, drums)";
    assert_eq!(format!("{note:?}"), expected);
    assert_eq!((note.release_pitch(), note.with_slur(false).velocity()), (G4, 112));
}

#[test]
fn what_is_no_note_is_refused() {
    assert!(refusal(Note::new(-1, 1, C4)).contains("start at -1"));
    assert!(refusal(Note::new(0, 0, C4)).contains("above 0"));
    assert!(refusal(Note::new(0, 1, 128)).contains("pitch 128"));
    assert!(refusal(Note::new(Ratio::MAX, 1, C4)).contains("overflows"));
    assert!(refusal(quarter().with_velocity(0)).contains("velocity 0"));
    assert!(refusal(quarter().with_velocity(300)).contains("velocity 300"));
    assert!(refusal(quarter().with_gate(0)).contains("not 0"));
    assert!(refusal(quarter().with_gate(17)).contains("not 17"));
    assert!(refusal(quarter().with_glide(68.0)).contains("glide of 68 from C4"));
    assert!(refusal(quarter().with_glide(f64::NAN)).contains("NaN"));
    assert!(refusal(quarter().with_glide(60.0).unwrap().with_pitch(C5)).contains("glide of 60"));
    let loud = Note::unchecked(Ratio::ZERO, Ratio::ONE, C4, 130);
    assert!(
        refusal(Part::new("A").with_notes(vec![quarter(), loud])).contains("voice `A`: note 2")
    );
    let high = Note::unchecked(Ratio::ZERO, Ratio::ONE, Pitch::from_key(200), 80);
    assert!(refusal(Part::new("A").push(high)).contains("pitch 200"));
}

#[test]
fn a_gate_with_large_terms_takes_the_best_that_fits() {
    let gate = |gate: Ratio| quarter().with_gate(gate).unwrap().gate();
    assert_eq!(gate(r(65_534, 65_535)), r(65_534, 65_535));
    assert_eq!(gate(r(333_333_333, 1_000_000_000)), r(1, 3));
    assert_eq!(gate(r(314_159_265_359, 100_000_000_000)), r(65_298, 20_785));
    assert_eq!(gate(r(1, i64::MAX)), r(1, 65_535));
}

#[test]
fn a_part_knows_what_its_notes_hold() {
    let facts = |note: Note| {
        let part = Part::new("A").with_notes(vec![quarter(), note]).unwrap();
        [!part.is_plain(), part.has_microtones(), part.has_glides(), part.has_other_instruments()]
    };
    assert_eq!(facts(quarter()), [false; 4]);
    assert_eq!(facts(quarter().with_slur(true)), [true, false, false, false]);
    assert_eq!(facts(quarter().with_pitch(60.5).unwrap()), [false, true, false, false]);
    assert_eq!(facts(quarter().with_glide(1.0).unwrap()), [false, false, true, false]);
    assert_eq!(facts(quarter().with_instrument(Instrument::DRUMS)), [false, false, false, true]);
    let gliding = Part::new("A").with_notes(vec![quarter().with_glide(-2.0).unwrap()]).unwrap();
    assert_eq!((gliding.range(), Part::new("A").range()), (Some((Bb3, C4)), None));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn notes_in_any_order_are_sorted_stably(
        drawn in prop::collection::vec((0..40_i64, 1..4_i64, 60..63, 1..128, 0..60), 0..200),
        denom in prop_oneof![Just(7), Just(1_i64 << 40)],
    ) {
        let mut pushed = Part::new("A");
        let mut notes = Vec::new();
        for (onset, length, key, velocity, look) in drawn {
            let note = Note::new(r(onset, denom), r(length, 3), key).unwrap();
            notes.push(note.with_velocity(velocity).unwrap());
            pushed.push(notes[notes.len() - 1]).unwrap();
            if look == 0 {
                prop_assert_eq!(pushed.notes().len(), notes.len());
            }
        }
        let whole = Part::new("A").with_notes(notes.clone()).unwrap();
        notes.sort_by_key(|note| (note.onset(), note.pitch()));
        prop_assert_eq!(whole.notes(), &notes);
        prop_assert_eq!(&pushed, &whole);
        let end = notes.iter().map(Note::end).max().unwrap_or_default();
        prop_assert_eq!((whole.end(), pushed.end()), (end, end));
    }
}
