use ordinate_report::ErrorKind;
use ordinate_score::Progression;
use ordinate_score::marks::{Mark, Staff};
use ordinate_score::pitches::*;
use ordinate_score::{Articulation, Clef, Control, Instrument, Note, Part, Pitch, Spelling, Swing};
use ordinate_time::{Contour, Curve, Meters, Segment, Tempo, r};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn text(score: &Score) -> String {
    let mut bytes = Vec::new();
    assert_eq!(write(score, &mut bytes), Ok(Vec::new()));
    String::from_utf8(bytes).unwrap()
}

fn of_notes(notes: Vec<Note>) -> Score {
    Score::new("First").with_part(Part::new("Flute").with_notes(notes).unwrap()).unwrap()
}

/// The error for a score with one note that has these `keys`, on line 3.
fn note_fault(keys: &str) -> String {
    let text = format!(
        "{{\"version\": 1,\n\"voices\": [{{\"name\": \"A\", \"notes\": [\n{{{keys}}},\n{{}}]}}]}}"
    );
    read("a.json", text.as_bytes()).unwrap_err().to_string()
}

fn fault(text: &str) -> String {
    read("a.json", text.as_bytes()).unwrap_err().to_string()
}

fn score_with_everything() -> Result<Score> {
    let swell = Segment::new(r(1, 3), 2, 20.0, 100.1)?.with_curve(Curve::Exponential)?;
    let shape = Contour::from_segments([swell, Segment::new(3, 4, 1.0, 1.0)?])?;
    let note = Note::new(r(1, 8), r(1, 8), "Cb4-14.25c")?.with_gate(r(7, 8))?.with_glide(-0.1)?;
    let note = note.with_slur(true).with_articulation(Articulation::Marcato);
    let marked = Note::new(1, 1, 60)?
        .with_marks(Mark::Staccato | Mark::Accent | Mark::Fermata)
        .with_grace([Db5, Pitch::new(61.5)?])?
        .with_text("sul \"G\"")?
        .with_lyric("Ma-")?
        .with_staff(Staff::Lower)
        .with_shift(-12.25)?
        .with_line(2)
        .with_typed_dynamic(true);
    let mut part = Part::new("Flûte \"笛\"\n")
        .with_instrument("alto flute".parse()?)
        .with_channel(3)?
        .with_clef(Clef::Treble8vb)
        .with_swing(Swing::new(r(3, 5), r(1, 16))?)
        .with_dynamics(shape.clone())
        .with_chords("changes")
        .with_meters(Meters::default())
        .with_tempo(Tempo::default())
        .with_notes(vec![
            marked,
            note,
            note.with_instrument(Instrument::PIANO).with_velocity(1)?,
        ])?;
    part.add_control(Control::named("pan", Contour::constant(30.0)?)?)?;
    part.add_control(Control::new(3, shape.clone())?)?;
    let mut meters = Meters::new("3+2+2/8".parse()?, Some(r(1, 8)))?;
    meters.change(r(3, 2), "2/6".parse()?)?;
    let mut score = Score::new("")
        .with_composer("Zoë")
        .with_seed(u64::MAX)
        .with_length(r(19, 3))?
        .with_tempo(Tempo::new(shape.clone(), r(3, 8))?)
        .with_meters(meters)
        .with_part(part)?
        .with_part(Part::new("Silent"))?;
    score.add_key(1, "G# dorian".parse()?)?;
    score.add_marker(1, "B")?;
    score.add_marker(1, "A")?;
    score.add_contour("wave", shape.looping(true));
    score.add_contour("none", Contour::new());
    let chords = ["C-7/Bb", "N.C.", "[C E-14c]", "D:dorian"].map(|text| text.parse().unwrap());
    score.add_harmony(Progression::new("changes", (0..).map(|at| r(at, 3)).zip(chords))?)?;
    score.add_tempo_text(0, "Allegro")?;
    score.add_choir("outer", 0..2)?;
    score.add_choir("inner", 0..2)?;
    Ok(score)
}

#[test]
fn a_plain_score_has_the_documented_form() {
    let notes = vec![Note::new(r(1, 4), r(1, 8), 62).unwrap(), Note::new(1, 1, Fs4).unwrap()];
    let expected = r#"{"version": 1,
 "title": "First",
 "seed": 7,
 "length": "8",
 "seconds": 16.0,
 "voices": [
  {"name": "Flute", "notes": [
   {"onset": "1/4", "duration": "1/8", "pitch": 62.0, "velocity": 80, "start": 0.5, "end": 0.75},
   {"onset": "1", "duration": "1", "pitch": 66.0, "velocity": 80, "start": 2.0, "end": 4.0, "spelling": "F#"}]}]}
"#;
    assert_eq!(text(&of_notes(notes).with_seed(7).with_length(8).unwrap()), expected);
}

#[test]
fn start_and_end_are_as_performed() {
    let note = Note::new(0, 1, 60).unwrap().with_articulation(Articulation::Marcato);
    let text = text(&of_notes(vec![note]));
    assert!(text.contains(r#""velocity": 80, "start": 0.0, "end": 1.5,"#), "{text}");
    assert!(text.contains(r#""sounding_velocity": 104"#), "{text}");
}

#[test]
fn everything_in_a_score_survives() {
    let score = score_with_everything().unwrap();
    assert_eq!(read("a.json", text(&score).as_bytes()).as_ref(), Ok(&score));
    let with_sorted_keys = serde_json::to_value(&score).unwrap();
    assert_eq!(serde_json::from_value::<Score>(with_sorted_keys).unwrap(), score);
}

#[test]
fn what_only_a_page_needs_survives() {
    let again =
        read("a.json", text(&score_with_everything().unwrap().with_played(true)).as_bytes());
    let again = again.unwrap();
    let (part, note) = (&again.parts()[0], again.parts()[0].notes()[2]);
    assert_eq!((part.meters(), part.tempo()), (Some(&Meters::default()), Some(&Tempo::default())));
    assert_eq!((again.parts()[1].meters(), again.parts()[1].tempo()), (None, None));
    assert!(note.line() == 2 && note.has_typed_dynamic() && again.is_played());
}

#[test]
fn marks_and_chords_have_the_documented_form() {
    let text = text(&score_with_everything().unwrap());
    for keys in [
        r#""marks": ["staccato","accent","fermata"], "grace": [73.0,61.5], "grace_spelling": ["Db",null]"#,
        r#""lyric": "Ma-", "staff": "lower", "shift": -12.25, "line": 2, "typed_dynamic": true}"#,
        r#"{"at": "0", "symbol": "C-7/Bb", "tones": [10,0,3,7]}"#,
        r#""tones": [0,3.86]}"#,
    ] {
        assert!(text.contains(keys), "{keys} is not in {text}");
    }
}

#[test]
fn seconds_take_in_fermatas_and_shifts() {
    let held = Note::new(0, 1, 60).unwrap().with_marks(Mark::Fermata);
    let text = text(&of_notes(vec![held, Note::new(1, 1, 60).unwrap().with_shift(250).unwrap()]));
    assert!(text.contains(r#""start": 0.0, "end": 4.0"#), "{text}");
    assert!(text.contains(r#""start": 4.25, "end": 6.25"#), "{text}");
}

#[test]
fn a_length_that_cuts_a_note_still_does_when_it_is_read() {
    let long = Note::new(0, 1, 60).unwrap().with_gate(2).unwrap();
    for (is_stated, end) in [(true, r#""end": 2.0"#), (false, r#""end": 4.0"#)] {
        let first = text(&of_notes(vec![long]).with_stated_length(is_stated));
        assert!(first.contains(end), "{first}");
        assert_eq!(text(&read("a.json", first.as_bytes()).unwrap()), first);
    }
}

#[test]
fn whole_numbers_may_be_floats_and_null_is_a_key_left_out() {
    let text = r#"{"version": 1.0, "title": null, "seed": 7.0, "length": null, "keys": null,
        "choirs": [{"name": null, "first": 0.0, "count": 1.0}],
        "voices": [{"name": "A", "channel": 2.0, "controls": null, "notes": [
        {"onset": 0, "duration": 1, "pitch": 60.0, "velocity": 81.0, "marks": null, "text": null}]}]}"#;
    let score = read("a.json", text.as_bytes()).unwrap();
    let part = &score.parts()[0];
    assert_eq!((score.title(), score.seed(), part.channel()), ("", 7, Some(2)));
    assert_eq!(part.notes(), [Note::new(0, 1, 60).unwrap().with_velocity(81).unwrap()]);
}

#[test]
fn a_computed_time_is_its_ratio_and_a_typed_one_is_as_it_stands() {
    let onset = |number: f64| {
        let note = format!(r#"{{"onset": {number:?}, "duration": 1, "pitch": 60}}"#);
        let text = format!(r#"{{"version": 1, "voices": [{{"name": "A", "notes": [{note}]}}]}}"#);
        read("a.json", text.as_bytes()).unwrap().parts()[0].notes()[0].onset()
    };
    for denom in [12, 10, 28, 1920] {
        let mut sum = 0.0;
        for count in 1..=3000 {
            sum += 1.0 / denom as f64;
            if count % 97 == 1 {
                assert_eq!(onset(sum), r(count, denom));
            }
        }
    }
    assert_eq!(onset(0.1 + 0.2 - 0.3), r(0, 1));
    assert_eq!(onset(0.083333), r(83_333, 1_000_000));
}

#[test]
fn text_that_is_not_unicode_is_read_by_a_guess_that_is_named() {
    for (title, encoding) in
        [("小夜曲", encoding_rs::GBK), ("Prélude à l'été", encoding_rs::WINDOWS_1252)]
    {
        let text = format!(r#"{{"version": 1, "title": "{title}", "voices": []}}"#);
        let score = read("a.json", &encoding.encode(&text).0).unwrap();
        assert_eq!(score.title(), title);
        assert!(score.warnings()[0].to_string().contains(encoding.name()));
    }
}

#[test]
fn a_refusal_keeps_its_parts() {
    let text = r#"{"version": 1, "voices": [{"name": "; help: ", "channel": 0, "notes": []}]}"#;
    let error = read("a.json", text.as_bytes()).unwrap_err();
    let problem = &error.problems()[0];
    assert_eq!(
        (problem.voice(), problem.message()),
        (Some("; help: "), "there is no MIDI channel 0")
    );
    assert_eq!((error.kind(), problem.help().is_some()), (ErrorKind::Invalid, true));
    let unknown = read("a.json", br#"{"version": 1, "a; help: b": 1}"#).unwrap_err();
    assert_eq!(unknown.problems()[0].help(), None);
}

#[test]
fn a_file_written_by_hand_is_read_in_any_encoding() {
    let text = r#"{"version": 1, "title": "é", "voices": [{"name": "Flute", "notes": [
        {"onset": 1, "duration": 0.25, "pitch": "Db4"}, {"onset": "0", "duration": "2:8", "pitch": 60}]}]}"#;
    let notes = vec![Note::new(0, r(1, 4), 60).unwrap(), Note::new(1, r(1, 4), Db4).unwrap()];
    let marked = format!("\u{feff}{text}");
    let utf_16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes().to_vec(), marked.into_bytes(), utf_16] {
        assert_eq!(read("a.json", &bytes), Ok(of_notes(notes.clone()).with_title("é")));
    }
}

#[test]
fn a_wrong_note_is_refused_at_its_line() {
    let times = r#""onset": "0", "duration": "1""#;
    let cases = [
        (r#""pitch": 128"#, "pitch 128 is outside"),
        (r#""pitch": "H4""#, "help: German H"),
        (r#""pitch": true"#, "expected a pitch"),
        (r#""pitch": 60, "velocity": 0"#, "velocity 0"),
        (r#""pitch": 60, "velocity": 80.5"#, "80.5 is not a whole number"),
        (r#""pitch": 60, "marks": ["tril"]"#, "`trill`"),
        (r#""pitch": 60, "shift": 1e9"#, "a shift must be"),
        (r#""pitch": 60, "spelling": "D""#, "cannot be spelled `D`"),
        (r#""pitch": 60, "gate": "1/0""#, "divides by 0"),
        (r#""pitch": 60, "glide": 90"#, "glide of 90"),
        (r#""pitch": 60, "velocty": 1"#, "`velocty`"),
        (r#""velocity": 60"#, "`pitch`"),
    ];
    for (keys, cause) in cases {
        let said = note_fault(&format!("{times}, {keys}"));
        assert!(said.starts_with("a.json:3:") && said.contains(cause), "{said}");
    }
}

#[test]
fn a_later_version_is_refused_by_name() {
    for text in [r#"{"version": 2, "voices": []}"#, r#"{"new": 1, "version": 2}"#] {
        assert!(fault(text).contains("of version 2, and this release reads version 1"));
    }
    assert!(fault(r#"{"version": 0, "voices": []}"#).contains("no version `0`"));
    assert!(fault(r#"{"voices": []}"#).contains("`version`"));
}

#[test]
fn what_no_score_holds_is_refused() {
    let voice = r#"{"name": "A", "notes": []}"#;
    let twice = format!(r#""voices": [{voice}, {voice}]"#);
    let cases = [
        (twice.as_str(), "two voices are named `A`"),
        (r#""voices": [{"name": "A", "channel": 0, "notes": []}]"#, "voice `A`: there is no MIDI"),
        (r#""voices": [], "tempo": {"bpm": 0}"#, "beats a minute"),
        (r#""voices": [{"name": "A", "chords": "h", "notes": []}]"#, "no harmony `h`"),
        (r#""voices": [], "length": "-1""#, "before time 0"),
        (r#""voices": [], "choirs": [{"name": "", "first": 0, "count": 1}]"#, "there are 0"),
        (r#""voices": [], "meters": [{"at": 1, "signature": "3/4", "pickup": 0.25}]"#, "pickup"),
        (r#""voices": [], "keys": [{"at": 0, "name": "C"}, {"at": 0, "name": "D"}]"#, "two keys"),
    ];
    for (keys, cause) in cases {
        let said = fault(&format!(r#"{{"version": 1, {keys}}}"#));
        assert!(said.contains("a.json") && said.contains(cause), "{said}");
    }
    assert!(fault("<score/>").starts_with("a.json:1:1: error: this is not JSON"));
    assert!(fault("[1]").contains("expected a score"));
}

#[test]
fn a_file_cut_short_anywhere_says_so() {
    let text = text(&score_with_everything().unwrap());
    for (cut, _) in text.trim_end().char_indices() {
        assert!(fault(&text[..cut]).contains("the file ends before"), "{}", &text[..cut]);
    }
}

#[test]
fn a_failed_write_keeps_its_kind() {
    let error = write(&Score::new("T"), &mut &mut [0_u8; 8][..]).unwrap_err();
    assert_eq!(error.io_kind(), Some(io::ErrorKind::WriteZero));
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_note_survives(
        times in prop::array::uniform4(prop_oneof![1..99_i64, 1..i64::MAX]),
        (pitch, release) in (0..127_000_000, 0..127_000_000),
        fifths in -15..=19_i8,
        gate in 1..1_000_000_i64,
    ) {
        let pitch = Pitch::from_micro(pitch).with_spelling(Spelling::from_fifths(fifths));
        let note = Note::new(r(times[0], times[1]), r(times[2], times[3]), pitch)
            .and_then(|note| note.with_glide_to(Pitch::from_micro(release))?.with_gate(r(gate, 99_991)));
        let score = of_notes(note.into_iter().collect());
        prop_assert_eq!(read("a.json", text(&score).as_bytes()), Ok(score));
    }
}
