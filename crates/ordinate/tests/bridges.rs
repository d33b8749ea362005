//! Ordinate's values among those of other crates.

use num_rational::Rational64;
use ordinate::prelude::*;
use ordinate::smf::{self, midly};
use rand::{Rng, RngExt};

#[test]
fn a_ratio_is_a_rational_and_back() {
    assert_eq!(Rational64::from(r(-3, 8)), Rational64::new(-3, 8));
    assert_eq!(Ratio::try_from(Rational64::new_raw(6, -16)), Ok(r(-3, 8)));
    for (numer, denom) in [(1, 0), (i64::MIN, 1)] {
        assert!(Ratio::try_from(Rational64::new_raw(numer, denom)).is_err());
    }
}

#[test]
fn a_stream_is_a_generator_of_its_own_bits() {
    let (mut generator, mut stream) = (Stream::new(7), Stream::new(7));
    assert_eq!(generator.next_u64(), stream.bits());
    let mut bytes = [0; 11];
    generator.fill_bytes(&mut bytes);
    assert_eq!(bytes, [stream.bits().to_le_bytes(), stream.bits().to_le_bytes()].concat()[..11]);
    assert!((0..100).all(|_| (60..72).contains(&generator.random_range(60..72))));
}

#[test]
fn a_score_is_an_smf_and_back() {
    let flute = voice("Flute").instrument("flute").then(notes([C5, D5]).durations([r(1, 12)]));
    let score = piece("Bridge").voice(flute).render().unwrap();
    let arena = midly::Arena::new();
    let (mut file, warnings) = smf::from_score(&score, &SaveOptions::new(), &arena).unwrap();
    assert_eq!((file.tracks.len(), warnings), (2, Vec::new()));

    let back = smf::to_score(&file).unwrap();
    let notes: Vec<_> = back.notes().map(|(_, note)| (note.end(), note.pitch())).collect();
    assert_eq!((back.title(), notes), ("Bridge", vec![(r(1, 12), C5), (r(1, 6), D5)]));

    file.tracks = vec![Vec::new(); 1 << 16];
    assert!(smf::to_score(&file).unwrap_err().to_string().contains("no MIDI file"));
}

#[test]
fn a_table_is_its_pairs_under_serde() {
    let table = Table::from_pairs([(-2, 0.1), (7, 3.0)]).unwrap();
    assert_eq!(serde_json::to_string(&table).unwrap(), "[[-2,0.1],[7,3.0]]");
    assert_eq!(serde_json::from_str::<Table>("[[7,3],[-2,0.1]]").unwrap(), table);
    let error = serde_json::from_str::<Table>("[[1,-1]]").unwrap_err();
    assert!(error.to_string().contains("a weight is -1"), "{error}");
}

#[test]
fn pitches_notes_and_parts_come_back_from_serde_and_are_checked() {
    assert_eq!(serde_json::to_string(&Eb4).unwrap(), r#""Eb4""#);
    assert_eq!(serde_json::from_str::<[Pitch; 2]>(r#"["F#3", 60]"#).unwrap(), [Fs3, C4]);

    let note = Note::new(r(1, 3), 1, 60).unwrap();
    let text = r#"{"onset":"1/3","duration":"1","pitch":60.0,"velocity":80}"#;
    assert_eq!(serde_json::to_string(&note).unwrap(), text);
    assert!(serde_json::from_str::<Note>(&text.replace("80", "800")).is_err());

    let marked = note.with_marks(Mark::Trill | Mark::Accent).with_grace([Db4]).unwrap();
    let part = Part::new("A").with_clef(Clef::Alto).with_notes(vec![note, marked]).unwrap();
    assert_eq!(serde_json::from_value::<Part>(serde_json::json!(part)).unwrap(), part);
}

#[test]
fn intervals_are_counted_along_each_line_and_drums_are_not() {
    let note = |at: i32, pitch, line| Note::new(at, 1, pitch).unwrap().with_line(line);
    let notes = [(0, C4, 1), (0, E4, 1), (1, D4, 1), (2, C4, 1), (0, C3, 2), (2, G3, 2)];
    let part = Part::new("A").with_notes(notes.map(|(a, b, c)| note(a, b, c)).into()).unwrap();
    let drums = part.clone().with_name("B").with_instrument(Instrument::DRUMS);
    assert!(drums.interval_counts().is_empty() && drums.pitch_class_counts().is_empty());
    let score = Score::new("").with_part(part).unwrap().with_part(drums).unwrap();
    assert_eq!(Ok(score.interval_counts()), Table::from_pairs([(-2, 2), (7, 1)]));
    assert_eq!(Ok(score.pitch_class_counts()), Table::from_pairs([(0, 3), (2, 1), (4, 1), (7, 1)]));
}
