//! The tempo map, against known values and Simpson's rule.

use ordinate_time::{Contour, Cursor, Curve, Ratio, Segment, Tempo, r};
use proptest::prelude::*;

fn ramp(origin: f64, goal: f64, curve: Curve) -> Tempo {
    let segment = Segment::new(0, 1, origin, goal).unwrap().with_curve(curve).unwrap();
    Tempo::new(segment.into(), r(1, 4)).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not {expected}");
}

#[test]
fn sixty_to_120_over_a_whole_note() {
    let exponential = ramp(60.0, 120.0, Curve::Exponential);
    for (beat, seconds) in (0..).zip([0.0, 0.918_152, 1.690_222, 2.339_454, 2.885_390, 3.385_390]) {
        assert_near(exponential.seconds(r(beat, 4)), seconds, 1e-6);
    }
    for (curve, end) in [(Curve::Linear, 2.772_589), (Curve::Spline, 2.823_635), (Curve::Step, 4.0)]
    {
        assert_near(ramp(60.0, 120.0, curve).seconds(Ratio::ONE), end, 1e-6);
    }
}

#[test]
fn a_steady_tempo_counts_its_own_beat() {
    assert_eq!(Tempo::steady(60.0, r(3, 8)).unwrap().seconds(r(6, 8)), 2.0);
    let usual = Tempo::default();
    assert!(usual.is_steady());
    assert_eq!(
        (usual.seconds(r(1, 3)), usual.time_at(16.0), usual.bpm_at(r(9, 1))),
        (2.0 / 3.0, 8.0, 120.0)
    );
}

#[test]
fn spans_cover_all_time_and_join_what_does_not_change() {
    let segments = [(1, 2, 60.0, 60.0), (2, 3, 60.0, 120.0), (5, 6, 240.0, 240.0)]
        .map(|(from, to, origin, goal)| Segment::new(from, to, origin, goal).unwrap());
    let tempo = Tempo::new(Contour::from_segments(segments).unwrap(), r(1, 4)).unwrap();
    let spans: Vec<_> = tempo
        .spans()
        .map(|span| {
            (span.from().floor(), span.to().map(Ratio::floor), span.origin(), span.is_steady())
        })
        .collect();
    assert_eq!(
        spans,
        [
            (0, Some(2), 60.0, true),
            (2, Some(3), 60.0, false),
            (3, Some(5), 120.0, true),
            (5, None, 240.0, true)
        ]
    );
    assert_near(tempo.seconds(r(7, 1)), 8.0 + 4.0 * std::f64::consts::LN_2 + 4.0 + 2.0, 1e-12);
    let mut cursor = Cursor::default();
    for time in [0, 5, 9, 13, 30, 11, -1, 22].map(|quarters| r(quarters, 4)) {
        assert_eq!(tempo.seconds_with(&mut cursor, time), tempo.seconds(time));
        assert_near(tempo.time_at(tempo.seconds(time)), time.to_f64(), 1e-12);
    }
    let text = serde_json::to_string(&tempo).unwrap();
    assert_eq!(serde_json::from_str::<Tempo>(&text).unwrap(), tempo);
}

#[test]
fn a_tempo_that_never_arrives_is_refused() {
    for bpm in [0.0, -60.0, f64::NAN, f64::INFINITY, 1e-300] {
        assert!(Tempo::steady(bpm, r(1, 4)).is_err());
    }
    assert!(Tempo::steady(60.0, Ratio::ZERO).is_err());
    let stopping = Segment::new(0, 1, 60.0, 0.0).unwrap().into();
    for contour in [stopping, Contour::new(), Contour::constant(60.0).unwrap().looping(true)] {
        assert!(Tempo::new(contour, r(1, 4)).is_err());
    }
}

#[test]
fn the_slightest_and_the_steepest_changes_keep_their_precision() {
    for curve in [Curve::Linear, Curve::Exponential, Curve::Spline] {
        for goal in [120.0_f64.next_up(), 120.0_f64.next_down()] {
            assert_near(ramp(120.0, goal, curve).seconds(r(3, 4)), 1.5, 1e-13);
        }
        let (up, down) = (ramp(0.001, 1e9, curve), ramp(1e9, 0.001, curve));
        assert_near(up.seconds(Ratio::ONE) / down.seconds(Ratio::ONE), 1.0, 1e-9);
        assert_near(down.time_at(down.seconds(r(9, 10))), 0.9, 1e-6);
    }
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn closed_forms_agree_with_simpsons_rule_and_invert(
        origin in 10.0..400.0_f64, goal in 10.0..400.0_f64, curve in 0..3_usize, time in 0.0..1.0_f64,
    ) {
        const PANELS: usize = 2000;
        let tempo = ramp(origin, goal, Curve::ALL[curve]);
        let step = time / PANELS as f64;
        let pace = |steps: f64| 240.0 / tempo.contour().value_at_real(steps * step).unwrap();
        let panel = |at: f64| (pace(at) + 4.0 * pace(at + 0.5) + pace(at + 1.0)) * step / 6.0;
        let seconds: f64 = (0..PANELS).map(|at| panel(at as f64)).sum();
        assert_near(tempo.seconds_real(time), seconds, 1e-9);
        assert_near(tempo.time_at(tempo.seconds_real(time)), time, 1e-12);
    }
}
