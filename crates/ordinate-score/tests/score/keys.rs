use ordinate_score::{Articulation, Clef, Key, Scale};

use crate::refusal;

#[test]
fn keys_have_their_signatures() {
    #[rustfmt::skip]
    let cases = [
        ("C major", 0, 0, false), ("F minor", -4, -4, true), ("G♯ major", 8, -4, false),
        ("D dorian", 0, 0, true), ("F lydian", 0, 0, false), ("B flat major", -2, -2, false),
        ("f#m", 3, 3, true), ("Eb", -3, -3, false), ("C-sharp Minor", 4, 4, true),
        ("Db minor", -8, 4, true), ("B## lydian", 20, -4, false), ("Fbb locrian", -20, 4, true),
        ("A harmonic minor", 0, 0, true), ("Cb major", -7, -7, false),
        ("A melodic minor", 0, 0, true), ("D freygish", -2, -2, true), ("C lydian-dominant", 1, 1, false),
    ];
    for (text, fifths, written, minor) in cases {
        let key: Key = text.parse().unwrap();
        let found = (key.fifths(), key.written_fifths(), key.is_minor());
        assert_eq!(found, (fifths, written, minor), "{text}");
        assert_eq!(key.to_string().parse(), Ok(key));
    }
    assert_eq!(Key::from_fifths(-4, true), "F minor".parse().ok());
    assert_eq!(Key::from_fifths(8, false), None);
}

#[test]
fn a_key_has_the_notes_of_the_scale_that_it_is_named_after() {
    let names =
        |scale: Scale| (0..7).map(|it| scale.pitch_of(it).unwrap().name()).collect::<Vec<_>>();
    let mut count = 0;
    for text in Scale::names().map(|name| format!("D {name}")) {
        let Ok(key) = text.parse::<Key>() else { continue };
        assert_eq!(names(key.scale()), names(text.parse().unwrap()), "{text}");
        assert_eq!(key.to_string().parse(), Ok(key));
        count += 1;
    }
    assert!(count > 30 && "D blues".parse::<Key>().is_err());
}

#[test]
fn wrong_names_get_their_fixes() {
    assert!(refusal("F minro".parse::<Key>()).contains("did you mean `minor`"));
    assert!(refusal("H minor".parse::<Key>()).contains("German"));
    assert!(refusal("C4 major".parse::<Key>()).contains("no octave"));
    assert!(refusal("stacato".parse::<Articulation>()).contains("did you mean `staccato`"));
    assert!(refusal("legato".parse::<Articulation>()).contains("`slur`"));
    assert!(refusal("violin".parse::<Clef>()).contains("`treble`"));
}

#[test]
fn clefs_and_articulations_read_back() {
    assert!(Clef::ALL.iter().all(|&clef| clef.name().to_uppercase().parse() == Ok(clef)));
    assert!(Articulation::ALL.iter().all(|&mark| mark.name().parse() == Ok(mark)));
    assert_eq!(("G".parse(), "F".parse()), (Ok(Clef::Treble), Ok(Clef::Bass)));
    assert_eq!(Articulation::parse_optional("None"), Ok(None));
}
