//! Ticks, tempo and the conductor track.

use ordinate_score::{Articulation, Swing};
use ordinate_time::{Meters, Tempo, r};

use super::*;

fn with_tempo(score: Score, curve: Curve, segments: &[(&str, f64, f64)]) -> Score {
    score.with_tempo(Tempo::new(contour(curve, segments), r(1, 4)).unwrap())
}

fn at_bpm(bpm: f64, beat: Ratio) -> Score {
    solo([note("0", "3/4", 60.0)]).with_tempo(Tempo::steady(bpm, beat).unwrap())
}

#[test]
fn septuplets_beside_whole_notes_are_exact() {
    let heard =
        play(&score([part("A", "flute", run(700, r(1, 28))), part("B", "oboe", run(25, r(1, 1)))]));
    assert_eq!(heard.ppq, 3360);
    for (track, count, step) in [(1, 700, 480), (2, 25, 13_440)] {
        let notes = heard.notes.iter().filter(|note| note.track == track);
        assert!(notes.map(|n| (n.start, n.end)).eq((0..count).map(|i| (i * step, (i + 1) * step))));
    }
    assert_eq!(heard.track_ends, [25 * 13_440; 3]);
}

#[test]
fn the_resolution_is_the_most_usual_that_holds_the_piece() {
    let ppq = |denominators: &[i64]| {
        let parts = denominators.iter().map(|&d| part(&d.to_string(), "flute", run(2, r(1, d))));
        play(&score(parts)).ppq
    };
    assert_eq!(ppq(&[4, 12, 20]), 480);
    assert_eq!(ppq(&[256]), 960);
    assert_eq!(ppq(&[28, 44]), 77 * 240);
    assert_eq!(ppq(&[28, 44, 52]), 1001 * 24);
    assert_eq!(ppq(&[4 * 32_749]), 32_749);
}

#[test]
fn rhythms_that_no_resolution_holds_are_within_half_a_tick() {
    let denominators = [12, 16, 20, 28, 44, 52];
    let parts = denominators.map(|d| part(&format!("In {d}"), "flute", run(6 * d / 4, r(1, d))));
    let (heard, warning) = play_warned(&score(parts), None);
    let mut largest = 0.0_f64;
    for (track, denominator) in (1..).zip(denominators) {
        let notes: Vec<_> = heard.notes.iter().filter(|note| note.track == track).collect();
        assert_eq!(notes.len() as i64, 6 * denominator / 4);
        for (index, note) in notes.into_iter().enumerate() {
            let exact = (4 * heard.ppq * index as u64) as f64 / denominator as f64;
            largest = largest.max((note.start as f64 - exact).abs());
        }
    }
    assert!(largest <= 0.5);
    assert_says(&warning, &["voice `In 52`, bar 1", "32767", &format!("{largest:.3} of a tick")]);
}

#[test]
fn a_stated_resolution_is_kept_and_checked() {
    let triplets = solo(run(3, r(1, 12)));
    let (heard, warning) = play_warned(&triplets, Some(100));
    assert_eq!(heard.each(|n| (n.start, n.end)), [(0, 33), (33, 67), (67, 100)]);
    assert_says(&warning, &["0.333 of a tick (1.6667 ms)", "a multiple of 3"]);
    assert_eq!(written(&triplets, Some(96)).1, []);
    assert_says(&refusal(&triplets, Some(0)), &["1 to 32767"]);
    assert_says(&refusal(&triplets, Some(32_768)), &["not 32768"]);
}

#[test]
fn a_note_shorter_than_a_tick_lasts_one() {
    let notes = [note("0", "1/10000", 60.0), note("1/96", "1/10000", 60.0)];
    let (heard, _) = play_warned(&solo(notes), Some(24));
    assert_eq!(heard.each(|n| (n.start, n.end)), [(0, 1), (1, 2)]);
}

#[test]
fn swung_gated_and_marked_times_fall_on_ticks() {
    let swing = Swing::new(r(4, 7), r(1, 8)).unwrap();
    let heard = play(&score([part("A", "flute", run(2, r(1, 8))).with_swing(swing)]));
    assert_eq!(
        (heard.ppq, heard.each(|n| (n.start, n.end))),
        (3360, vec![(0, 1920), (1920, 3360)])
    );

    let heard = play(&solo([note("0", "1/4", 60.0).with_gate(r(7, 9)).unwrap()]));
    assert_eq!((heard.ppq, heard.notes[0].end, heard.track_ends[1]), (1440, 1120, 1440));

    let accented = note("0", "1/4", 60.0).with_articulation(Articulation::Accent);
    assert!(play(&solo([accented])).notes[0].velocity > accented.velocity());

    let mut marked = solo([note("0", "1", 60.0)]);
    marked.add_marker(r(1, 7), "Très vif").unwrap();
    assert_eq!(play(&marked).markers, [(1920, "Très vif".to_owned())]);
}

#[test]
fn a_steady_tempo_is_one_event() {
    assert_eq!(play(&at_bpm(72.5, r(1, 4))).tempi, [(0, 827_586)]);
    assert_eq!(play(&at_bpm(300.0, r(1, 4))).tempi, [(0, 200_000)]);
    let dotted = play(&at_bpm(60.0, r(3, 8)));
    assert_eq!(dotted.tempi, [(0, 666_667)]);
    assert!((dotted.seconds(dotted.notes[0].end) - 2.0).abs() < 1e-5);

    let steps = with_tempo(solo(run(8, r(1, 1))), Curve::Step, &[("4", 72.5, 90.0)]);
    assert_eq!(play(&steps).tempi, [(0, 827_586), (4 * 1920, 666_667)]);
}

#[test]
fn a_tempo_that_the_field_cannot_hold_is_refused() {
    assert_says(&refusal(&at_bpm(3.0, r(1, 4)), None), &["tempo of 3 ", "too slow", "3.58"]);
    assert_says(&refusal(&at_bpm(1e9, r(1, 4)), None), &["too fast"]);
    assert!(Tempo::steady(0.0, r(1, 4)).is_err());
    let dying =
        with_tempo(solo(run(4, r(1, 1))), Curve::Linear, &[("2", 60.0, 60.0), ("3", 60.0, 1.0)]);
    assert_says(&refusal(&dying, None), &["bar 3", "too slow"]);
    let after_the_end = with_tempo(solo(run(1, r(1, 1))), Curve::Step, &[("2", 60.0, 1.0)]);
    assert_eq!(play(&after_the_end).tempi, [(0, 1_000_000)]);
}

#[test]
fn beats_under_a_curve_come_at_their_integrals() {
    let seconds = |curve| {
        let heard = play(&with_tempo(solo(run(4, r(1, 4))), curve, &[("1", 60.0, 120.0)]));
        [0, 1, 2, 3, 4].map(|beat| heard.seconds(beat * heard.ppq))
    };
    let exponential = seconds(Curve::Exponential).into_iter();
    let pairs = exponential.zip([0.0, 0.918152, 1.690222, 2.339454, 2.885390]);
    let ends = [(seconds(Curve::Linear)[4], 2.772589), (seconds(Curve::Spline)[4], 2.823635)];
    for (heard, expected) in pairs.chain(ends) {
        assert!((heard - expected).abs() < 3e-4, "{heard} is not {expected}");
    }
}

#[test]
fn every_note_of_hours_under_curves_starts_within_half_a_millisecond() {
    // The long steady passage drifts by half a microsecond a beat unless it is corrected.
    let drifting = 60e6 / 500_000.49;
    let segments = [("1/1009", 200.0, 30.0), ("300", 20.0, 240.0), ("301", 240.0, 11.0)];
    let segments = [&segments[..], &[("2000", drifting, drifting), ("2500", 90.0, 91.0)]].concat();
    for curve in [Curve::Linear, Curve::Exponential, Curve::Spline] {
        for ppq in [None, Some(20)] {
            let score = with_tempo(solo(run(16_666, r(3, 20))), curve, &segments);
            let heard = Recording::of(&written(&score, ppq).0);
            assert!(score.seconds() > 3600.0 && heard.tempi.len() < 10_000);
            for (note, played) in score.parts()[0].notes().iter().zip(&heard.notes) {
                let error = heard.seconds(played.start) - score.tempo().seconds(note.onset());
                assert!(error.abs() < 5e-4, "{curve:?}: {error} s at {}", note.onset());
            }
        }
    }
}

#[test]
fn a_rest_too_long_for_a_delta_is_bridged() {
    let heard = play(&solo([note("0", "1", 60.0), note("140001", "1", 62.0)]));
    assert_eq!(heard.each(|note| note.start), [0, 140_001 * 1920]);
    assert_eq!(heard.track_ends, [140_002 * 1920; 2]);
}

#[test]
fn a_very_long_piece_gets_fewer_ticks_or_is_refused() {
    assert_eq!(play(&solo([note("2000000", "1/4", 60.0)])).ppq, 240);
    assert_says(
        &refusal(&solo([note("1000000000000", "1", 60.0)]), None),
        &["1099511627775 ticks"],
    );
}

#[test]
fn there_is_a_limit_to_tracks_and_a_lower_one_for_vast_lengths() {
    let voices = |count| score((0..count).map(|index: u32| Part::new(index.to_string())));
    assert_says(&refusal(&voices(65_535), None), &["65536 tracks", "holds 65535"]);
    let vast = voices(3000).with_length(Ratio::integer((1 << 38) - 1)).unwrap();
    assert_says(&refusal(&vast, None), &["3001 tracks", "holds 2441"]);
}

#[test]
fn tracks_end_at_the_length_or_the_last_release() {
    let rests = solo([note("1/8", "1/8", 60.0)]).with_length(1).unwrap();
    assert_eq!(play(&rests).track_ends, [1920, 1920]);
    let ringing = solo([note("0", "1", 60.0).with_gate(2).unwrap()]);
    assert_eq!(play(&ringing).track_ends, [1920, 3840]);
    let nothing = play(&score([part("Tacet", "tuba", [])]));
    assert_eq!(
        (nothing.track_ends, nothing.names),
        (vec![0, 0], vec!["Test".into(), "Tacet".into()])
    );
}

#[test]
fn a_pickup_is_an_opening_meter() {
    let meters = |meter: &str, pickup| {
        let meters = Meters::new(meter.parse().unwrap(), Some(pickup)).unwrap();
        solo(run(2, r(1, 1))).with_meters(meters)
    };
    assert_eq!(play(&meters("3/4", r(1, 8))).meters, [(0, 1, 8), (240, 3, 4)]);
    assert_eq!(play(&meters("3+2+2/8", r(1, 4))).meters, [(0, 2, 8), (480, 7, 8)]);
    let (heard, warning) = play_warned(&meters("3/4", r(1, 12)), None);
    assert_eq!(heard.meters, [(160, 3, 4)]);
    assert_says(&warning, &["bar 0", "a pickup of 1/12"]);
}

#[test]
fn a_meter_that_midi_lacks_is_a_warning_and_moves_nothing() {
    let mut meters = Meters::default();
    for (at, meter) in [("1", "7/8"), ("15/8", "2/6"), ("53/24", "3/6")] {
        meters.change(time(at), meter.parse().unwrap()).unwrap();
    }
    let (heard, warning) = play_warned(&solo(run(3, r(1, 1))).with_meters(meters), None);
    assert_eq!(heard.meters, [(0, 4, 4), (1920, 7, 8), (4240, 2, 4)]);
    assert_eq!(heard.each(|note| note.start), [0, 1920, 3840]);
    assert_says(&warning, &["bar 3", "2/6"]);
}

#[test]
fn keys_are_written_within_seven_accidentals() {
    let mut score = solo(run(3, r(1, 1)));
    for (at, key) in [(0, "F minor"), (1, "G♯ major"), (2, "D dorian")] {
        score.add_key(at, key.parse().unwrap()).unwrap();
    }
    let keys = play(&score).keys;
    assert_eq!((&keys[..2], keys[2].1), (&[(0, -4, true), (1920, -4, false)][..], 0));
}

#[test]
fn a_failed_write_is_an_error() {
    let error =
        crate::midi::write(&solo(run(9, r(1, 4))), None, &mut &mut [0; 40][..]).unwrap_err();
    assert_eq!(error.io_kind(), Some(std::io::ErrorKind::WriteZero));
}
