use ordinate_score::theory::Interval;
use ordinate_score::{Key, Pitch, pitches::*};
use proptest::prelude::*;

use crate::{refusal, seeded};

fn pitch(text: &str) -> Pitch {
    text.parse().unwrap()
}

#[test]
fn an_interval_is_named_by_its_letters_and_its_size() {
    for (from, to, name, semitones) in [
        ("C4", "C4", "P1", 0.0),
        ("C4", "C#4", "A1", 1.0),
        ("C4", "Cb4", "-A1", -1.0),
        ("C4", "Db4", "m2", 1.0),
        ("B#3", "C4", "d2", 0.0),
        ("B#3", "Cb4", "dd2", -1.0),
        ("C4", "D#4", "A2", 3.0),
        ("F4", "B4", "A4", 6.0),
        ("B3", "F4", "d5", 6.0),
        ("Fb4", "B4", "AA4", 7.0),
        ("C#4", "Bb4", "d7", 9.0),
        ("C4", "Cb5", "d8", 11.0),
        ("C4", "E5", "M10", 16.0),
        ("G4", "C3", "-P12", -19.0),
        ("C4", "E4-14c", "M3-14c", 3.86),
        ("E4-14c", "C4", "-M3-14c", -3.86),
        ("60", "66", "A4", 6.0),
        ("C4", "35", "-m16", -25.0),
    ] {
        let interval = pitch(to) - pitch(from);
        assert_eq!((interval.to_string().as_str(), interval.semitones()), (name, semitones));
        assert_eq!(name.parse::<Interval>().unwrap(), interval);
    }
}

#[test]
fn intervals_add_and_invert() {
    assert_eq!(Interval::MAJOR_THIRD + Interval::MINOR_THIRD, Interval::PERFECT_FIFTH);
    assert_eq!((Interval::MAJOR_THIRD + Interval::MAJOR_THIRD).to_string(), "A5");
    assert_eq!(Interval::AUGMENTED_FOURTH.inverted(), Interval::DIMINISHED_FIFTH);
    assert_eq!((D3 - F5).simple(), Interval::MINOR_THIRD);
    assert_eq!((pitch("F##4") + Interval::AUGMENTED_FOURTH).to_string(), "B##4");
    assert_eq!((pitch("B##4") + Interval::MAJOR_THIRD).to_string(), "E#5");
    assert_eq!((E4 - 2, E4 - Interval::MAJOR_SECOND), (D4, D4));
}

#[test]
fn a_quality_must_suit_its_number() {
    for text in ["P3", "M5", "m8", "M0", "3", "", "M", "Ad4", "M3c", "M99999999999"] {
        assert!(refusal(text.parse::<Interval>()).contains("is not an interval"), "{text}");
    }
    assert!(refusal(Interval::from_semitones(f64::NAN)).contains("cannot span"));
}

#[test]
fn a_key_moves_to_the_fewest_signs() {
    for (from, semitones, to) in
        [("C", 1, "Db major"), ("E", 4, "Ab major"), ("Fm", 3, "G# minor"), ("C#", 12, "C# major")]
    {
        let key: Key = from.parse().unwrap();
        assert_eq!(key.transposed(key.interval_of(semitones).unwrap()).to_string(), to);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_pitch_plus_the_interval_to_another_is_that_other(
        from in "[A-G](#|b|##|bb)?[0-8]([+-][1-9][0-9]c)?",
        to in "[A-G](#|b|##|bb)?[0-8]([+-][1-9][0-9]c)?",
    ) {
        let interval = pitch(&to) - pitch(&from);
        prop_assert_eq!((pitch(&from) + interval).to_string(), to);
        prop_assert_eq!(interval.to_string().parse::<Interval>().unwrap(), interval);
    }

    #[test]
    fn any_two_pitches_have_an_interval(from in -2000.0..2000.0, to in -2000.0..2000.0) {
        let (from, to) = (Pitch::new(from).unwrap(), Pitch::new(to).unwrap());
        prop_assert_eq!(from + (to - from), to);
    }
}
