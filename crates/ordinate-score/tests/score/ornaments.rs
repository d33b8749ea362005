//! Marks in performance. At the default tempo a whole note lasts two seconds.

use ordinate_report::Result;
use ordinate_score::marks::{Mark, Marks};
use ordinate_score::pitches::*;
use ordinate_score::{Note, Part, Performer, Pitch, Score, Swing, TimedSound};
use ordinate_time::{Contour, Ratio, Segment, Tempo, r};
use proptest::prelude::*;

use crate::{refusal, seeded};

fn quarter(beat: i64, pitch: Pitch) -> Note {
    Note::new(r(beat, 4), r(1, 4), pitch).unwrap()
}

fn score<const N: usize>(voices: [Vec<Note>; N]) -> Score {
    voices.into_iter().enumerate().fold(Score::new(""), |score, (index, notes)| {
        score.with_part(Part::new(index.to_string()).with_notes(notes).unwrap()).unwrap()
    })
}

/// The key, start and end of each sound of the first voice, in tenths of a millisecond.
fn heard(score: &Score) -> Vec<(i32, i64, i64)> {
    let tempo = score.performed_tempo();
    let at = |time| (tempo.seconds(time) * 1e4).round() as i64;
    let sounds = score.performed(&score.parts()[0]);
    sounds.map(|sound| (sound.pitch().key(), at(sound.start()), at(sound.end()))).collect()
}

fn alone(note: Note) -> Vec<(i32, i64, i64)> {
    heard(&score([vec![note]]))
}

#[test]
fn ornaments_fill_their_notes() {
    let marked = |mark| alone(quarter(0, E4).with_marks(mark));
    assert_eq!(marked(Mark::Mordent), [(64, 0, 625), (62, 625, 1250), (64, 1250, 5000)]);
    assert_eq!(
        marked(Mark::Turn),
        [(65, 0, 625), (64, 625, 1250), (62, 1250, 1875), (64, 1875, 5000)]
    );
    assert_eq!(
        marked(Mark::Tremolo),
        (0..8).map(|k| (64, 625 * k, 625 * (k + 1))).collect::<Vec<_>>()
    );
    let trill = marked(Mark::Trill);
    assert!(trill.iter().map(|sound| sound.0).eq([64, 65, 64, 65, 64, 65, 64]));
    assert!(trill.windows(2).all(|pair| pair[0].2 == pair[1].1) && trill[6].2 == 5000);
}

#[test]
fn neighbours_come_from_the_key() -> Result<()> {
    #[rustfmt::skip]
    let cases = [
        ("G major", "E4", "F#4", "D4"), ("G major", "67", "A4", "F#4"), ("F major", "A4", "Bb4", "G4"),
        ("C major", "Bb4", "C5", "A4"), ("C major", "F#4", "G4", "E4"), ("A minor", "G#4", "A4", "F#4"),
        ("D dorian", "69", "B4", "G4"), ("Cb major", "Eb4", "Fb4", "Db4"), ("C major", "127", "127", "125"),
        ("C major", "E4-14c", "F4-14c", "D4-14c"), ("A harmonic minor", "G#4", "A4", "F4"),
        ("D phrygian-dominant", "G4", "A4", "F#4"), ("D phrygian-dominant", "Eb4", "F#4", "D4"),
        ("D phrygian-dominant", "66", "G4", "Eb4"), ("D phrygian-dominant", "E4", "F#4", "D4"),
    ];
    for (key, pitch, above, below) in cases {
        let mut score = score([vec![Note::new(1, 1, pitch)?.with_marks(Mark::Turn)]]);
        score.add_key(0, "E major".parse()?)?;
        score.add_key(1, key.parse()?)?;
        let turn: Vec<_> = score.performed(&score.parts()[0]).map(|sound| sound.pitch()).collect();
        assert_eq!([turn[0], turn[2]], [above.parse()?, below.parse()?], "{pitch} in {key}");
    }
    let roll = quarter(0, D2).with_instrument("drums".parse().ok()).with_marks(Mark::Trill);
    assert!(alone(roll).iter().all(|sound| sound.0 == 38));
    Ok(())
}

#[test]
fn grace_notes_come_before_the_beat_and_once_for_a_chord() -> Result<()> {
    let graced = |beat, pitch| quarter(beat, pitch).with_grace([A4, B4]);
    let chord = heard(&score([vec![graced(1, C4)?, graced(1, E4)?]]));
    assert_eq!(chord, [(69, 3750, 4375), (71, 4375, 5000), (60, 5000, 10000), (64, 5000, 10000)]);
    assert_eq!(alone(graced(0, C4)?), [(69, 0, 625), (71, 625, 1250), (60, 1250, 5000)]);
    Ok(())
}

#[test]
fn an_arpeggio_rises_and_ends_together() {
    let chord = [G4, C4, E4].map(|pitch| quarter(0, pitch).with_marks(Mark::Arpeggio));
    assert_eq!(heard(&score([chord.to_vec()])), [(60, 0, 5000), (64, 400, 5000), (67, 800, 5000)]);
}

#[test]
fn marks_change_length_and_force() -> Result<()> {
    #[rustfmt::skip]
    let cases = [
        ("breath", 3750, 49), ("breath staccato", 2500, 49), ("let-ring", 25000, 49), ("sfz", 5000, 96),
        ("fp", 5000, 96), ("staccato accent", 2500, 65), ("staccato tenuto", 3750, 53), ("up-bow harmonic", 5000, 49),
    ];
    for (marks, end, velocity) in cases {
        let score =
            score([vec![quarter(0, C4).with_velocity(49)?.with_marks(marks.parse::<Marks>()?)]]);
        let struck = score.performed(&score.parts()[0]).next().unwrap().velocity();
        assert_eq!((heard(&score)[0].2, struck), (end, velocity), "{marks}");
    }
    let again = vec![quarter(0, C4).with_marks(Mark::LetRing), quarter(1, D4), quarter(2, C4)];
    assert_eq!(heard(&score([again]))[0], (60, 0, 10000));
    Ok(())
}

#[test]
fn fermatas_that_overlap_halve_the_speed_once_for_everyone() -> Result<()> {
    let held = |onset, length| Note::new(onset, length, C3).map(|it| it.with_marks(Mark::Fermata));
    let tune = (0..5).map(|beat| quarter(beat, C5)).collect();
    let score = score([tune, vec![held(r(1, 4), r(1, 2))?], vec![held(r(1, 2), r(1, 2))?]]);
    assert!(heard(&score).iter().map(|sound| sound.1).eq([0, 5000, 15000, 25000, 35000]));
    assert_eq!(score.seconds(), 4.0);
    for seconds in [0.25, 1.0, 3.5, 3.75] {
        let tempo = score.performed_tempo();
        assert_eq!(tempo.seconds_real(tempo.time_at(seconds)), seconds);
    }
    Ok(())
}

#[test]
fn a_shift_moves_its_own_note_by_milliseconds_at_any_tempo() -> Result<()> {
    let notes = (0..1000).map(|beat| quarter(beat, C4).with_shift(-20)).collect::<Result<_>>()?;
    let faster = Contour::from_segments([Segment::new(Ratio::ZERO, r(250, 1), 40.0, 200.0)?])?;
    let score = score([notes]).with_tempo(Tempo::new(faster, r(1, 4))?);
    for (beat, sound) in (0..).zip(score.performed(&score.parts()[0])) {
        let due = (score.tempo().seconds(r(beat, 4)) - 0.02).max(0.0);
        assert!((score.tempo().seconds(sound.start()) - due).abs() < 1e-7);
    }
    assert_eq!(alone(quarter(1, C4).with_shift(-5000)?), [(60, 0, 5000)]);
    Ok(())
}

#[test]
fn a_stated_length_cuts_the_performance() -> Result<()> {
    let long = score([vec![quarter(0, C4).with_gate(2)?]]);
    assert_eq!(heard(&long), [(60, 0, 10000)]);
    assert_eq!(heard(&long.with_stated_length(true)), [(60, 0, 5000)]);
    let late = score([vec![quarter(0, C4).with_shift(100)?, quarter(0, D4).with_shift(600)?]]);
    assert_eq!(heard(&late.with_stated_length(true)), [(60, 1000, 5000)]);
    Ok(())
}

#[test]
fn too_many_sounds_are_refused() {
    let rolls =
        |count| score([vec![Note::new(0, 9999, C4).unwrap().with_marks(Mark::Tremolo); count]]);
    assert_eq!(rolls(100).check_ornaments(), Ok(()));
    assert!(refusal(rolls(200).check_ornaments()).contains("10000000 sounds"));
}

fn any_note() -> impl Strategy<Value = Note> {
    let marks = prop::collection::vec(prop::sample::select(Mark::ALL), 0..3);
    let manner = (1..9_i64, any::<bool>(), -3..4, 0..6_usize);
    (0..200_i64, 1..9_i64, 60..64, marks, manner).prop_map(|(at, length, key, marks, manner)| {
        let (gate, slur, shift, graces) = manner;
        let note = Note::new(r(at, 16), r(length, 16), key).unwrap().with_slur(slur);
        let note = note.with_marks(marks.into_iter().collect::<Marks>()).with_gate(r(gate, 4));
        let note = note.unwrap().with_shift(shift * shift * shift * 9).unwrap();
        note.with_grace(vec![D4; graces.saturating_sub(3)]).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_performer_that_sees_only_what_it_needs_plays_as_the_score_does(
        own in prop::collection::vec(any_note(), 0..60),
        other in prop::collection::vec(any_note(), 0..20),
        swings in any::<bool>(),
        stated in any::<bool>(),
    ) {
        let part = Part::new("A").with_swing(Swing::new(r(2, 3), r(1, 8)).ok().filter(|_| swings));
        let score = score([other]).with_part(part.with_notes(own)?)?.with_stated_length(stated);
        let (part, tempo) = (&score.parts()[1], score.performed_tempo());
        let empty = Score::new("").with_length(score.length())?.with_stated_length(stated);
        let (mut ensemble, mut performer) = (empty.ensemble().into_owned(), Performer::new(part));
        let [mut others, mut own] = [0, 1].map(|voice| score.parts()[voice].notes().iter().peekable());
        let mut streamed = Vec::new();
        while let Some(needs) = performer.needs().or(own.peek().map(|note| note.onset())) {
            while let Some(note) = others.next_if(|note| note.onset() <= needs) {
                ensemble.hear(note);
            }
            if let Some(note) = own.next_if(|note| note.onset() <= needs) {
                ensemble.hear(note);
                performer.push(*note);
                continue;
            }
            let timed = performer.pop(&ensemble).unwrap();
            ensemble.forget_before(timed.note.onset());
            let (start, end, velocity, pitch) = (timed.start, timed.end, timed.velocity, timed.note.pitch());
            streamed.extend(timed.sounds.unwrap_or(vec![TimedSound { start, end, pitch, release_pitch: pitch, velocity }]));
        }
        let whole: Vec<_> = score.performed(part).collect();
        prop_assert!(whole.is_sorted_by_key(|sound| sound.start()));
        prop_assert_eq!(whole.len(), streamed.len());
        for sound in whole {
            prop_assert!(Ratio::ZERO <= sound.start() && sound.start() < sound.end());
            let is_near = |time, seconds: f64| (tempo.seconds(time) - seconds).abs() < 1e-7;
            let twin = streamed.iter().position(|it| {
                (it.pitch, it.velocity) == (sound.pitch(), sound.velocity())
                    && is_near(sound.start(), it.start) && is_near(sound.end(), it.end)
            });
            streamed.swap_remove(twin.ok_or(TestCaseError::fail(format!("{sound:?}")))?);
        }
    }
}
