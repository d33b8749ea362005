//! Ornaments, fermatas, shifts and lyrics, and what ends a performance.

use ordinate_report::Result;
use ordinate_score::marks::{Mark, syllables};
use ordinate_time::{Meters, Tempo, r};

use super::*;

#[test]
fn ornaments_and_grace_notes_are_notes_at_the_usual_resolution() -> Result<()> {
    let graced = note("1/4", "1/4", 64.0).with_grace([65.5])?.with_marks(Mark::Mordent);
    let heard = play(&solo([graced]));
    assert_eq!(heard.ppq, 480);
    let expected = [(420, 480, 65.5), (480, 540, 64.0), (540, 600, 62.0), (600, 960, 64.0)];
    assert_eq!(heard.each(|note| (note.start, note.end, note.pitch())), expected);
    Ok(())
}

#[test]
fn a_fermata_halves_the_tempo_and_moves_no_tick() {
    let held = |onset| note(onset, "1/2", 48.0).with_marks(Mark::Fermata);
    let voices = [("A", run(6, r(1, 4))), ("B", vec![held("1/4")]), ("C", vec![held("1/2")])];
    let score = score(voices.map(|(name, notes)| part(name, "flute", notes)));
    let heard = play(&score);
    assert_eq!(heard.tempi, [(0, 500_000), (480, 1_000_000), (1920, 500_000)]);
    assert!(heard.notes.iter().all(|note| note.start % 480 == 0));

    // From 60 to 120 in a straight line over two whole notes, time t comes at 8 ln(1 + t/2) s.
    let rising = Tempo::new(contour(Curve::Linear, &[("2", 60.0, 120.0)]), r(1, 4)).unwrap();
    let heard = play(&score.with_tempo(rising));
    let written = |time: f64| 8.0 * libm::log(1.0 + time / 2.0);
    for tick in (0..=2880).step_by(60) {
        let time = tick as f64 / 1920.0;
        let due = written(time) + written(time.clamp(0.25, 1.0)) - written(0.25);
        assert!((heard.seconds(tick) - due).abs() < 0.0005, "at tick {tick}");
    }
}

#[test]
fn shifts_neither_drift_nor_pass_time_0() -> Result<()> {
    let shift = |index: usize| [-30.0, 12.5, 0.0, 7.3][index % 4];
    let notes = run(2000, r(1, 4)).into_iter().enumerate();
    let notes =
        notes.map(|(index, note)| note.with_shift(shift(index))).collect::<Result<Vec<_>>>()?;
    let heard = play(&solo(notes));
    assert_eq!((heard.ppq, heard.notes.len()), (960, 2000));
    for (index, note) in heard.notes.iter().enumerate() {
        let due = (0.5 * index as f64 + shift(index) / 1e3).max(0.0);
        assert!((heard.seconds(note.start) - due).abs() < 0.0003, "note {index}");
    }
    Ok(())
}

#[test]
fn lyrics_stand_at_their_notes_and_read_back() -> Result<()> {
    let sung = run(6, r(1, 4)).into_iter().zip(syllables("A- ve Ma- rí- _ a"));
    let mut notes = sung.map(|(note, word)| note.with_lyric(word)).collect::<Result<Vec<_>>>()?;
    notes[1] = notes[1].with_grace([70])?;
    notes.push(notes[0].with_pitch(48)?);
    let score = solo(notes);
    let expected = [(0, "A"), (480, "ve "), (960, "Ma"), (1440, "rí"), (2400, "a ")];
    assert_eq!(play(&score).lyrics, expected.map(|(tick, words)| (tick, words.to_owned())));
    let back = crate::midi::read(&written(&score, None).0, None)?;
    let words = back.parts()[0].notes().iter().filter_map(|note| Some(note.lyric()?.as_str()));
    assert_eq!(
        words.filter(|word| *word != "_").collect::<Vec<_>>(),
        ["A-", "ve", "Ma-", "rí-", "a"]
    );
    Ok(())
}

#[test]
fn a_stated_length_ends_the_tracks() {
    let score = solo(run(4, r(1, 4)).into_iter().map(|note| note.with_gate(2).unwrap()));
    assert_eq!(play(&score).track_ends, [1920, 2400]);
    assert_eq!(play(&score.with_stated_length(true)).track_ends, [1920, 1920]);
}

#[test]
fn the_click_falls_on_every_group() {
    let cases = [
        ("2+2+2+3/8", 12),
        ("2+2+2/8", 24),
        ("3+3/8", 36),
        ("4+2/4", 48),
        ("6/8", 36),
        ("3/4", 24),
    ];
    for (meter, clocks) in cases {
        let meters = Meters::new(meter.parse().unwrap(), None).unwrap();
        assert_eq!(play(&solo(run(1, r(1, 4))).with_meters(meters)).clicks, [clocks], "{meter}");
    }
}
