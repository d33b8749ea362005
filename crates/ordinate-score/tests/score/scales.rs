use ordinate_score::pitches::*;
use ordinate_score::{Pitch, Scale};
use ordinate_time::r;
use proptest::prelude::*;

use crate::{refusal, seeded};

fn scale(text: &str) -> Scale {
    text.parse().unwrap()
}

fn semitones(scale: &Scale, degrees: std::ops::Range<i64>) -> Vec<f64> {
    degrees.map(|degree| scale.pitch_of(degree).unwrap().semitones()).collect()
}

#[test]
fn named_scales_are_spelled_as_musicians_spell_them() {
    let cases = [
        ("D dorian", "D4 E4 F4 G4 A4 B4 C5"),
        ("F#3 Major", "F#3 G#3 A#3 B3 C#4 D#4 E#4"),
        ("E flat minor", "Eb4 F4 Gb4 Ab4 Bb4 Cb5 Db5"),
        ("G# harmonic minor", "G#4 A#4 B4 C#5 D#5 E5 F##5"),
        ("A2 minor-pentatonic", "A2 C3 D3 E3 G3"),
        ("Eb blues", "Eb4 Gb4 Ab4 69 Bb4 Db5"),
        ("C whole-tone", "60 62 64 66 68 70"),
        ("C octatonic", "60 62 63 65 66 68 69 71"),
        ("62 major-pentatonic", "62 64 66 69 71"),
        ("A4-20c major-pentatonic", "A4-20c B4-20c C#5-20c E5-20c F#5-20c"),
    ];
    for (name, expected) in cases {
        let scale = scale(name);
        let names =
            (0..scale.size() as i64).map(|degree| scale.pitch_of(degree).unwrap().to_string());
        assert_eq!(names.collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn every_named_scale_rises_through_an_octave() {
    for name in Scale::names() {
        let scale = Scale::named(C4, name).unwrap();
        let pitches = semitones(&scale, 0..scale.size() as i64 + 1);
        assert!(pitches.is_sorted_by(|a, b| a < b) && pitches.last() == Some(&72.0), "{name}");
    }
    let names: std::collections::BTreeSet<_> = Scale::names().collect();
    assert_eq!(names.len(), Scale::names().count());
}

#[test]
fn midway_between_two_pitches_rounds_up() {
    let major = scale("C major");
    let nearest = [61.0, 60.99, 64.5, 59.5, 59.49, -1.4].map(|pitch| major.nearest(pitch).key());
    assert_eq!(nearest, [62, 60, 65, 60, 59, -1]);
    assert_eq!(scale("F major").nearest(70.2).to_string(), "Bb4");
    let edo = Scale::equal(C4, 19).unwrap();
    assert!((-99..99).all(|k| edo.nearest_degree(60.0 + (k as f64 + 0.5) * 12.0 / 19.0) == k + 1));
    assert_eq!([Cs4, C4, B3].map(|pitch| major.degree_below(pitch)), [0, 0, -1]);
}

#[test]
fn tunings_are_true_to_a_millionth_of_a_semitone() {
    let just = Scale::from_ratios(C4, [r(5, 4), r(3, 2), r(2, 1)]).unwrap();
    assert_eq!(semitones(&just, -1..4), [55.01955, 60.0, 63.863137, 67.01955, 72.0]);
    let cents = Scale::from_cents(60, [150.5, 1902.0]).unwrap();
    assert_eq!(semitones(&cents, 0..4), [60.0, 61.505, 79.02, 80.525]);
    assert_eq!(semitones(&Scale::equal("A4", 19).unwrap(), 95..97), [129.0, 129.631579]);
    assert_eq!(semitones(&Scale::from_steps(C4, [2, 3]).unwrap(), -1..3), [57.0, 60.0, 62.0, 65.0]);
    let sieve = Scale::from_residues(C4, 5, [4, 2, -1]).unwrap();
    assert_eq!(semitones(&sieve, -1..3), [59.0, 62.0, 64.0, 67.0]);
}

#[test]
fn what_is_no_scale_is_refused() {
    assert!(refusal("D dorain".parse::<Scale>()).contains("did you mean `dorian`"));
    assert!(refusal("whole tone".parse::<Scale>()).contains("`D whole tone`"));
    assert!(refusal("H minor".parse::<Scale>()).contains("German"));
    assert!(refusal(Scale::from_steps(C4, [2, 0])).contains("not 0"));
    assert!(refusal(Scale::from_steps(C4, std::iter::repeat(1))).contains("at most"));
    assert!(refusal(Scale::from_ratios(C4, [r(3, 2), r(1, 1)])).contains("unison"));
    assert!(refusal(Scale::from_ratios(C4, [r(-3, 2)])).contains("-3/2"));
    assert!(refusal(Scale::from_cents(C4, [f64::NAN, 1200.0])).contains("NaN"));
    assert!(refusal(Scale::from_residues(C4, 12, [])).contains("no pitches"));
    assert!(refusal(Scale::equal(C4, 0)).contains("0 equal steps"));
    assert!(refusal(scale("C major").pitch_of(i64::MIN)).contains("far outside"));
}

#[test]
fn no_playable_pitch_is_nearest_to_what_is_no_pitch() {
    for wild in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e300] {
        assert!(!scale("C major").nearest(wild).is_playable());
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn look_ups_agree_with_a_search_of_all_degrees(
        cents in prop::collection::vec(-2400.0..2400.0, 0..6),
        period in prop_oneof![300.0..2400.0, -2400.0..-300.0_f64],
        target in 30.0..90.0_f64,
    ) {
        let scale = Scale::from_cents(C4, cents.into_iter().chain([period])).unwrap();
        let reach = 20 * scale.size() as i64;
        let all = semitones(&scale, -reach..reach);
        let least = all.iter().map(|pitch| (pitch - target).abs()).fold(f64::MAX, f64::min);
        let nearest = scale.nearest(target);
        prop_assert!(((nearest.semitones() - target).abs() - least).abs() < 2e-6);
        prop_assert_eq!(scale.pitch_of(scale.nearest_degree(target)), Ok(nearest));
        prop_assert_eq!(scale.pitch_of(scale.degree_below(nearest)), Ok(nearest));

        let target = Pitch::new(target).unwrap();
        let below = all.into_iter().filter(|&pitch| pitch <= target.semitones()).fold(0.0, f64::max);
        prop_assert_eq!(scale.pitch_of(scale.degree_below(target)).unwrap().semitones(), below);
    }
}
