//! Each edit keeps what lies beside the notes in step with them.

use ordinate_score::marks::Mark;
use ordinate_score::pitches::*;
use ordinate_score::theory::Interval;
use ordinate_score::{Control, Instrument, Note, Part, Progression, Score};
use ordinate_time::{Contour, Meters, Ratio, Segment, Tempo, bar, bars, r};

use crate::refusal;

fn ramp(from: Ratio, to: Ratio, origin: f64, goal: f64) -> Contour<f64> {
    Segment::new(from, to, origin, goal).unwrap().into()
}

/// A pickup, two bars of 3/4 and one of 4/4, in quarter notes, with one of everything else.
fn rich() -> Score {
    let note = |step: i64| Note::new(r(1, 4) * step, r(1, 4), C4 + step).unwrap();
    let mut notes: Vec<Note> = (0..11).map(note).collect();
    notes[4] =
        notes[4].with_marks(Mark::Trill).with_grace([Fs4]).unwrap().with_lyric("la").unwrap();
    let mut flute = Part::new("Flute").with_notes(notes).unwrap().with_chords("h");
    flute.add_control(Control::new(11, ramp(r(0, 1), r(2, 1), 20.0, 100.0)).unwrap()).unwrap();
    let drums = Part::new("Kit").with_instrument(Instrument::DRUMS);
    let drums = drums.with_notes(vec![Note::new(1, r(1, 4), 38).unwrap()]).unwrap();
    let mut meters = Meters::new("3/4".parse().unwrap(), Some(r(1, 4))).unwrap();
    meters.change(r(7, 4), "4/4".parse().unwrap()).unwrap();
    let tempo = Tempo::new(ramp(r(1, 2), r(5, 2), 60.0, 140.0), r(1, 4)).unwrap();
    let mut score = Score::new("Rich").with_meters(meters).with_tempo(tempo);
    score.add_part(flute).and_then(|()| score.add_part(drums)).unwrap();
    score.add_choir("All", 0..2).unwrap();
    score.add_key(0, "F major".parse().unwrap()).unwrap();
    score.add_key(r(7, 4), "E minor".parse().unwrap()).unwrap();
    score.add_marker(1, "B").unwrap();
    let chords = [(r(1, 4), "F".parse().unwrap()), (r(7, 4), "B7/D#".parse().unwrap())];
    score.add_harmony(Progression::new("h", chords).unwrap()).unwrap();
    score
}

fn listed<T: ToString>(items: &[(Ratio, T)]) -> Vec<String> {
    items.iter().map(|(at, item)| format!("{at} {}", item.to_string())).collect()
}

fn barlines(score: &Score) -> Vec<Ratio> {
    let starts = score.meters().bars().map(|bar| bar.start());
    starts.take_while(|&start| start < score.length()).collect()
}

fn expression(score: &Score, at: Ratio) -> f64 {
    score.parts()[0].controls()[0].contour().value_at(at).unwrap()
}

#[test]
fn transposing_moves_keys_chords_and_grace_notes_but_no_drum() {
    let up = rich().transposed("M2".parse::<Interval>().unwrap()).unwrap();
    assert_eq!(listed(up.keys()), ["0 G major", "7/4 F# minor"]);
    assert_eq!(listed(up.harmonies()[0].chords()), ["1/4 G", "7/4 C#7/E#"]);
    let note = up.parts()[0].notes()[4];
    assert_eq!((note.pitch(), note.grace(), note.marks()), (Fs4, &[Gs4][..], Mark::Trill.into()));
    assert_eq!(up.parts()[1], rich().parts()[1]);
    assert_eq!(up.transposed(-2).unwrap(), rich());
}

#[test]
fn a_note_that_an_edit_spoils_is_named_by_voice_and_bar() {
    let error = rich().transposed(63).unwrap_err();
    assert_eq!((error.problems()[0].voice(), error.problems()[0].bar()), (Some("Flute"), Some(2)));
}

#[test]
fn stretching_moves_everything_with_its_notes() {
    let (score, slow) = (rich(), rich().stretched(2).unwrap());
    assert!((slow.seconds() - 2.0 * score.seconds()).abs() < 1e-9);
    assert_eq!(listed(slow.keys()), ["0 F major", "7/2 E minor"]);
    assert_eq!(listed(slow.markers()), ["2 B"]);
    assert_eq!(listed(slow.meters().changes()), ["0 3/4", "7/2 4/4"]);
    assert_eq!(expression(&slow, r(2, 1)), 60.0);
    assert_eq!(slow.stretched(r(1, 2)).unwrap(), score);
    assert!(refusal(score.stretched(0)).contains("above 0"));
    assert!(refusal(score.stretched(Ratio::MAX)).contains("overflows"));
}

#[test]
fn a_slice_opens_with_what_was_in_force() {
    let slice = rich().slice(r(9, 8), bar(4)).unwrap();
    assert_eq!((slice.length(), slice.meters().pickup()), (r(13, 8), Some(r(5, 8))));
    assert_eq!(listed(slice.keys()), ["0 F major", "5/8 E minor"]);
    assert_eq!(listed(slice.harmonies()[0].chords()), ["0 F", "5/8 B7/D#"]);
    assert_eq!((slice.tempo().bpm_at(Ratio::ZERO), expression(&slice, Ratio::ZERO)), (85.0, 65.0));
    let first = slice.parts()[0].notes()[0];
    assert_eq!((first.duration(), first.pitch(), first.grace()), (r(1, 8), E4, &[][..]));
    assert!(slice.markers().is_empty());
    assert_eq!(rich().slice(bar(2), bars(2)).unwrap(), rich().slice(1, 99).unwrap());
    assert!(refusal(rich().slice(2, 1)).contains("no slice"));
    assert!(refusal(rich().slice(3, 4)).contains("ends at 11/4"));
}

#[test]
fn a_cut_glide_keeps_its_course() {
    let glide = Note::new(0, 4, C4).unwrap().with_glide(8.0).unwrap();
    let cut = Part::new("A").with_notes(vec![glide]).unwrap().slice(1, 2).unwrap().notes()[0];
    assert_eq!((cut.pitch(), cut.release_pitch()), (D4, E4));
}

#[test]
fn a_score_that_is_cut_at_any_beat_and_joined_again_is_as_it_was() {
    let score = rich();
    for cut in (1..11).map(|beat| r(beat, 4)) {
        let (first, second) = (score.slice(0, cut).unwrap(), score.slice(cut, 99).unwrap());
        let joined = first.then(&second).unwrap();
        assert!(joined.notes().map(|it| it.1).eq(score.notes().map(|it| it.1)), "{cut}");
        assert_eq!((joined.keys(), joined.markers()), (score.keys(), score.markers()), "{cut}");
        assert_eq!(
            (barlines(&joined), joined.choirs()),
            (barlines(&score), score.choirs()),
            "{cut}"
        );
        for time in (0..22).map(|eighth| r(eighth, 8)) {
            assert!((joined.tempo().seconds(time) - score.tempo().seconds(time)).abs() < 1e-9);
            assert!((expression(&joined, time) - expression(&score, time)).abs() < 1e-9);
            assert_eq!(joined.harmonies()[0].chord_at(time), score.harmonies()[0].chord_at(time));
        }
    }
}

#[test]
fn what_follows_keeps_its_own_tempo_meter_instrument_and_controllers() {
    let oboe: Instrument = "oboe".parse().unwrap();
    let note = vec![Note::new(0, 1, C5).unwrap()];
    let next = Score::new("").with_tempo(Tempo::steady(30.0, r(1, 2)).unwrap());
    let next = next.with_part(Part::new("New").with_notes(note.clone()).unwrap()).unwrap();
    let next = next.with_part(Part::new("Flute").with_instrument(oboe).with_notes(note).unwrap());
    let both = rich().then(next.unwrap()).unwrap();
    assert!((both.seconds() - rich().seconds() - 4.0).abs() < 1e-9);
    assert_eq!(both.parts().iter().map(Part::name).collect::<Vec<_>>(), ["Flute", "Kit", "New"]);
    assert_eq!(both.parts()[0].notes()[11].instrument(), Some(oboe));
    assert_eq!(both.part("New").unwrap().notes()[0].onset(), r(11, 4));
    assert_eq!(expression(&both, r(11, 4)), 127.0);
    assert!(both.harmonies()[0].chord_at(3).unwrap().is_silence());
}

#[test]
fn an_overlay_numbers_the_names_that_are_taken() {
    let both = rich().overlay(rich().transposed(7).unwrap()).unwrap();
    let names: Vec<_> = both.parts().iter().map(|part| (part.name(), part.chords())).collect();
    assert_eq!(
        names,
        [("Flute", Some("h")), ("Kit", None), ("Flute 2", Some("h 2")), ("Kit 2", None)]
    );
    assert_eq!((both.keys(), both.markers()), (rich().keys(), rich().markers()));
    assert_eq!(both.choirs()[1].parts(), 2..4);
}

#[test]
fn a_part_is_replaced_or_removed_by_name() {
    let mut score = rich();
    assert!(refusal(score.remove_part("Flote")).contains("did you mean `Flute`"));
    assert!(refusal(score.replace_part("Flute", Part::new("Kit"))).contains("two voices"));
    assert_eq!(score, rich());
    score.replace_part("Kit", Part::new("Bass")).unwrap();
    assert_eq!(score.remove_part("Flute").unwrap(), rich().parts()[0]);
    assert_eq!((score.part("Bass"), score.part("Kit")), (Some(&Part::new("Bass")), None));
    assert_eq!((score.choirs()[0].parts(), score.length()), (0..1, r(11, 4)));
}
