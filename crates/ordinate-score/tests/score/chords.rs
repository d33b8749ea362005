use ordinate_score::theory::{
    Chord, ChordKind, DegreeChange, DegreeType, Interval, MusicXmlHarmony, Role,
};
use ordinate_score::{Pitch, Scale, pitches::*};
use proptest::prelude::*;

use crate::{refusal, seeded};

#[track_caller]
pub(crate) fn chord(text: &str) -> Chord {
    text.parse().unwrap()
}

fn names(chord: &Chord) -> String {
    chord.tones().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

fn classes(chord: &Chord) -> String {
    let mut classes: Vec<u8> = chord.tones().iter().map(|tone| tone.pitch_class() as u8).collect();
    classes.sort_unstable();
    classes.iter().map(u8::to_string).collect::<Vec<_>>().join(" ")
}

pub(crate) fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split('\t').collect())
}

pub(crate) const SYMBOLS: &str = include_str!("../data/chord-symbols.tsv");

#[test]
fn symbols_have_the_tones_on_which_tonal_and_chord_symbol_agree() {
    assert_eq!(rows(SYMBOLS).count(), 160);
    for row in rows(SYMBOLS) {
        assert_eq!((chord(row[0]).symbol(), classes(&chord(row[0])).as_str()), (row[0], row[1]));
    }
}

#[test]
fn numerals_are_read_as_music21_reads_them() {
    let table = include_str!("../data/numerals.tsv");
    assert_eq!(rows(table).count(), 46);
    for row in rows(table) {
        let read = Chord::in_key(row[1], row[0].parse().unwrap()).unwrap();
        assert_eq!(read.bass().unwrap().pitch_class().to_string(), row[2], "{row:?}");
        assert_eq!(classes(&read), row[3], "{row:?}");
        assert_eq!(chord(read.symbol()), read, "{row:?}");
    }
}

#[test]
fn tones_are_spelled_in_thirds_from_the_root() {
    for (symbol, tones) in [
        ("Cdim7", "C Eb Gb Bbb"),
        ("F#maj7", "F# A# C# E#"),
        ("Abm", "Ab Cb Eb"),
        ("G7#9", "G B D F A#"),
        ("C7alt", "C E G# Bb D#"),
        ("C11", "C F G Bb D"),
        ("Cm13", "C Eb G Bb D F A"),
        ("CΔ", "C E G B"),
        ("Cø", "C Eb Gb Bb"),
        ("Cm(maj7)", "C Eb G B"),
        ("C7(b9,#9)", "C E G Bb Db D#"),
        ("C7(13)", "C E G Bb A"),
        ("C7-9", "C E G Bb Db"),
        ("C7+", "C E G# Bb"),
        ("C7+9", "C E G Bb D#"),
        ("C(b5)", "C E Gb"),
        ("C7no3", "C G Bb"),
        ("Comit5", "C E"),
        ("B♭7♯11", "Bb D F Ab E"),
        ("C−7", "C Eb G Bb"),
        ("C6/9/E", "E C G A D"),
        ("C/F#", "F# C E G"),
        ("[C Eb F# B]", "C Eb F# B"),
        ("[C, E-14c, Bb3-31c, C5]", "C E-14c Bb-31c"),
        ("[0 3.5 67]", "0 3.5 7"),
        ("D:dorian", "D E F G A B C"),
        ("N.C.", ""),
    ] {
        assert_eq!(names(&chord(symbol)), tones, "{symbol}");
        assert_eq!(chord(chord(symbol).symbol()), chord(symbol));
    }
}

#[test]
fn every_way_to_write_a_kind_gives_one_chord() {
    for kind in ChordKind::all() {
        let chords: Vec<Chord> = kind.suffixes().map(|it| chord(&format!("Eb{it}"))).collect();
        assert!(chords.iter().all(|other| *other == chords[0]), "{kind:?}");
    }
}

#[test]
fn each_tone_has_a_role() {
    use Role::*;
    for (symbol, roles) in [
        ("C13#11", &[Root, Third, Fifth, Seventh, Ninth, Eleventh, Thirteenth][..]),
        ("Cm6/9", &[Root, Third, Fifth, Sixth, Ninth]),
        ("Csus2", &[Root, Suspension, Fifth]),
        ("Cadd2", &[Root, Third, Fifth, Ninth]),
        ("V42", &[Seventh, Root, Third, Fifth]),
        ("C/Bb", &[Bass, Root, Third, Fifth]),
        ("[E G C]", &[Root, Member, Member]),
    ] {
        let found: Vec<Role> = chord(symbol).tones().iter().map(|tone| tone.role()).collect();
        assert_eq!(found, roles, "{symbol}");
    }
    let has_perfect_fifth = |text| chord(text).tone(Fifth).unwrap().is_perfect_fifth();
    assert_eq!(["C7", "Cm7b5", "C+"].map(has_perfect_fifth), [true, false, false]);
}

#[test]
fn a_numeral_has_the_usual_symbol() {
    for (key, numeral, symbol) in [
        ("C", "I7", "C7"),
        ("C", "Imaj7", "Cmaj7"),
        ("C", "IVmaj65", "Fmaj7/A"),
        ("C", "I6/4", "C/G"),
        ("C", "V6/5/V", "D7/F#"),
        ("C", "V2", "G7/F"),
        ("C", "V/V/V", "A"),
        ("C", "viio/ii", "C#dim"),
        ("C", "viio6", "Bdim/D"),
        ("C", "#ivø7", "F#m7b5"),
        ("C", "ii9", "Dm9"),
        ("C", "ii11", "Dm11"),
        ("C", "IIm7", "Dm7"),
        ("C", "iim7b5", "Dm7b5"),
        ("C", "V7b9", "G7b9"),
        ("C", "V7alt", "G7alt"),
        ("C", "Vsus2", "Gsus2"),
        ("C", "Iadd6", "C6"),
        ("C", "I6/9", "C6/9"),
        ("C", "N6", "Db/F"),
        ("C", "Ger65", "Abadd#6"),
        ("Cm", "Cad64", "Cm/G"),
        ("Cm", "imaj7", "CmMaj7"),
        ("Cm", "VI", "Ab"),
        ("Cm", "bVI", "Ab"),
        ("Cm", "vi", "Am"),
        ("Cm", "#viio7", "Bdim7"),
        ("Cm", "V7/VI", "Eb7"),
        ("D dorian", "IV", "G"),
        ("D dorian", "VII", "C"),
        ("E phrygian", "II", "F"),
        ("F lydian", "ivo", "Bdim"),
    ] {
        assert_eq!(Chord::in_key(numeral, key.parse().unwrap()).unwrap().symbol(), symbol);
    }
    assert_eq!([names(&chord("It6")), names(&chord("Fr43"))], ["Ab C F#", "Ab C F# D"]);
}

#[test]
fn an_unknown_chord_is_offered_the_nearest() {
    for (typed, meant) in [
        ("Cmja7", "Cmaj7"),
        ("F#m7b", "F#m7"),
        ("Bbsuss4", "Bbsus4"),
        ("dm7", "Dm7"),
        ("C/e", "C/E"),
        ("Cmja7/E", "Cmaj7/E"),
        ("H7", "B7"),
        ("G7b9#12", "G7b9"),
        ("C7(b9", "C7b9"),
        ("C/X", "C"),
        ("V8", "V7"),
        ("ii56", "ii6"),
        ("Vii7", "VII7"),
    ] {
        let error = refusal(typed.parse::<Chord>());
        assert!(error.contains(&format!("unknown chord `{typed}`")), "{error}");
        assert!(error.contains(&format!(" `{meant}`")), "{error}");
    }
    for (typed, words) in [
        ("", "ordinate list chords"),
        ("?", "ordinate list chords"),
        ("C4", "unknown chord"),
        ("[]", "no tones"),
        ("[C E", "no `]`"),
        ("[C kick]", "`kick` is not a tone"),
        ("D:dorain", "did you mean `dorian`"),
    ] {
        assert!(refusal(typed.parse::<Chord>()).contains(words), "{typed}");
    }
    assert!(refusal(Chord::from_scale(&Scale::equal(C4, 1201).unwrap())).contains("1,200 tones"));
}

#[test]
fn a_symbol_in_place_of_a_pitch_is_sent_to_a_harmony() {
    let names_harmony = |text: &str| refusal(text.parse::<Pitch>()).contains("<harmony>");
    for symbol in ["Dm7", "Am", "Bbmaj7", "G7b9", "F#ø7", "C/E", "Csus4", "C6/9", "Eo7"] {
        assert!(names_harmony(symbol), "{symbol}");
    }
    for slip in ["C", "C4#", "H4", "cowbel", "Fis4", "E4-14"] {
        assert!(!names_harmony(slip), "{slip}");
    }
}

#[test]
fn transposition_keeps_the_spelling_and_the_way_of_writing() {
    for (from, interval, to) in [
        ("Bb-7/Ab", "M2", "C-7/Bb"),
        ("E7#9", "M6", "C#7#9"),
        ("G#m", "M7", "Gm"),
        ("[C Eb F# B-14c]", "-m3", "[A C D# G#-14c]"),
        ("D:dorian", "m2", "Eb:dorian"),
        ("C", "P1+50c", "[C+50c E+50c G+50c]"),
        ("N.C.", "P5", "N.C."),
    ] {
        let moved = chord(from).transposed(interval.parse().unwrap());
        assert_eq!((moved.symbol(), names(&moved)), (to, names(&chord(to))));
    }
    assert_eq!(chord("Db").transposed_by(1).unwrap().symbol(), "D");
    assert_eq!(chord("Cb").transposed_by(-12).unwrap().symbol(), "Cb");
    assert_eq!(chord("V7").transposed(Interval::MAJOR_SECOND).numeral(), Some("V7"));
}

fn described(harmony: &MusicXmlHarmony) -> String {
    let degree =
        |it: &DegreeChange| format!(", {} {} {}", it.degree_type.name(), it.value, it.alter);
    harmony.kind.clone() + &harmony.degrees.iter().map(degree).collect::<String>()
}

#[test]
fn musicxml_gets_a_kind_and_its_changed_degrees() {
    for (symbol, written) in [
        ("C", "major"),
        ("C-Δ7", "major-minor"),
        ("Cø7", "half-diminished"),
        ("C7b9", "dominant, add 9 -1"),
        ("C7b5", "dominant, alter 5 -1"),
        ("C6/9", "major-sixth, add 9 0"),
        ("C9sus4", "suspended-fourth, add 7 0, add 9 0"),
        ("C13#11", "dominant-13th, alter 11 1"),
        ("Cmaj7#5", "major-seventh, alter 5 1"),
        ("C7no3", "power, add 7 0"),
        ("C7no5", "dominant, subtract 5 0"),
        ("C7alt", "augmented-seventh, add 9 1"),
        ("[C Eb F# B]", "other, add 3 -1, add 4 1, add 7 1"),
        ("N.C.", "none"),
    ] {
        assert_eq!(described(&chord(symbol).to_musicxml()), written);
    }
}

#[test]
fn a_chord_comes_back_from_musicxml_as_it_was_written() {
    let others =
        ["C7alt", "C/E", "[C Eb F# B]", "[C E-14c]", "[1 2.5]", "D:dorian", "C:rast", "N.C."];
    for symbol in rows(SYMBOLS).map(|row| row[0]).chain(others) {
        let mut harmony = chord(symbol).to_musicxml();
        assert_eq!(Chord::from_musicxml(&harmony).unwrap().symbol(), symbol);
        harmony.suffix.clear();
        if !others.contains(&symbol) {
            assert_eq!(Chord::from_musicxml(&harmony).unwrap(), chord(symbol));
        }
    }
}

#[test]
fn musicxml_from_elsewhere_is_read_or_refused() {
    use DegreeType::*;
    let read = |kind: &str, degrees: &[(DegreeType, u8, i8)]| {
        let change = |&(degree_type, value, alter)| DegreeChange { value, alter, degree_type };
        let (kind, degrees) = (kind.to_owned(), degrees.iter().map(change).collect());
        Chord::from_musicxml(&MusicXmlHarmony { kind, degrees, ..chord("C").to_musicxml() })
    };
    let symbol = |kind, degrees| read(kind, degrees).unwrap().to_string();
    assert_eq!(symbol("dominant", &[(Subtract, 3, 0), (Add, 4, 0)]), "C7sus4");
    assert_eq!(symbol("dominant", &[(Alter, 9, -1), (Alter, 9, 1)]), "C7b9#9");
    assert_eq!(symbol("minor-seventh", &[(Alter, 7, 1)]), "CmMaj7");
    assert_eq!(symbol("other", &[(Add, 1, 0), (Add, 3, -1), (Add, 5, 0)]), "Cm");
    assert_eq!(names(&read("pedal", &[]).unwrap()), "C");
    assert_eq!(names(&read("Tristan", &[]).unwrap()), "C F# A# D#");
    assert!(refusal(read("dominent", &[])).contains("did you mean `dominant`"));
    assert!(refusal(read("major", &[(Add, 99, 0)])).contains("no degree 99"));
    assert!(refusal(read("major", &[(Alter, 5, 127)])).contains("altered by 127"));
}

const ANY_SYMBOL: &str = "[A-G][#b]?(m|dim|aug|ø|maj|mMaj)?(5|6|7|9|11|13|6/9)?\
    (sus2|sus4|no[35]|[b#](5|9|11|13)|add[b#]?(2|3|4|5|6|7|9|11|13)){0,4}(/[A-G][#b]?)?";

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, ..seeded() })]

    #[test]
    fn any_symbol_survives_its_kind_and_degrees(text in ANY_SYMBOL) {
        let Ok(typed) = text.parse::<Chord>() else { return Ok(()) };
        let harmony = MusicXmlHarmony { suffix: "?".to_owned(), ..typed.to_musicxml() };
        let back = Chord::from_musicxml(&harmony).unwrap();
        prop_assert_eq!(&back, &typed);
        prop_assert_eq!(chord(back.symbol()), typed);
    }

    #[test]
    fn any_text_is_read_or_refused(text in "[A-Hb#IViv/:°øΔ♭madjsuo+()0-9 \\[\\]-]{0,9}") {
        if let Ok(read) = text.parse::<Chord>() {
            prop_assert_eq!(chord(read.symbol()), read);
        }
    }
}
