use std::collections::HashSet;

use ordinate_score::theory::{PitchClassSet, RowForm, ToneRow};

use crate::chords::{chord, rows};
use crate::refusal;

fn numbers(text: &str) -> Vec<u8> {
    text.split(' ').map(|number| number.parse().unwrap()).collect()
}

#[test]
fn every_set_has_the_forms_and_the_vector_that_music21_gives() {
    let table = include_str!("../data/pitch-class-sets.tsv");
    assert_eq!(rows(table).count(), 351);
    for row in rows(table) {
        let set: PitchClassSet = row[0].parse().unwrap();
        assert_eq!(set.normal_form(), numbers(row[1]), "{set}");
        for moved in (0..12).flat_map(|n| [set.transposed(n), set.inverted().transposed(n)]) {
            assert_eq!(moved.prime_form(), numbers(row[2]), "{moved}");
            assert_eq!(moved.interval_vector().to_vec(), numbers(row[3]), "{moved}");
        }
    }
}

#[test]
fn there_are_224_set_classes() {
    let set = |bits: i32| PitchClassSet::new((0..12).filter(|class| bits >> class & 1 == 1));
    let primes: HashSet<_> = (0..4096).map(|bits| set(bits).unwrap().prime_form()).collect();
    assert_eq!(primes.len(), 224);
}

#[test]
fn a_set_is_read_from_numbers_names_and_chords() {
    let set = |text: &str| text.parse::<PitchClassSet>();
    for text in ["{2, 5, 10}", "[2 5 t]", "Bb D F", "A#2 D4 F5 D6", "-2 14 5"] {
        assert_eq!(set(text).unwrap(), PitchClassSet::try_from(&chord("Bb")).unwrap());
    }
    assert_eq!(
        (set("0 e").unwrap(), set("c e").unwrap()),
        (set("C B").unwrap(), set("0 4").unwrap())
    );
    assert!(refusal(set("0 3.5")).contains("between two pitch classes"));
    assert!(refusal(set("014")).contains("`0 1 4`"));
    assert!(refusal(set("0 4 A")).contains("among numbers"));
}

#[test]
fn a_row_has_the_48_forms_that_music21_gives() {
    let berg: ToneRow = "G Bb D F# A C E G# B C# D# F".parse().unwrap();
    let expected = rows(include_str!("../data/row-forms.tsv"));
    let expected: Vec<(RowForm, ToneRow)> =
        expected.map(|row| (row[0].parse().unwrap(), row[1].parse().unwrap())).collect();
    assert_eq!(berg.forms().collect::<Vec<_>>(), expected);
    let diagonal = berg.matrix().into_iter().enumerate().map(|(n, row)| row.pitch_classes()[n]);
    assert!(diagonal.eq([7; 12]));
}

#[test]
fn a_row_needs_each_class_once() {
    assert!(refusal("0 1 2 3 4 5 6 7 8 9 t".parse::<ToneRow>()).contains("it lacks B (11)"));
    assert!(refusal("C C# Db".parse::<ToneRow>()).contains("C# (1) twice"));
    assert!(refusal(ToneRow::new(0..)).contains("C (0) twice"));
    assert!(refusal("P12".parse::<RowForm>()).contains("from 0 to 11"));
}
