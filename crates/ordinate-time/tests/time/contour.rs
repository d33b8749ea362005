//! Segments and contours.

use ordinate_time::{Contour, Cursor, Curve, Ratio, Segment, r};
use proptest::prelude::*;

use crate::refusal;

fn line(from: i32, to: i32, origin: f64, goal: f64) -> Segment<f64> {
    Segment::new(from, to, origin, goal).unwrap()
}

/// Rises over 1 to 2, holds, and falls over 3 to 4.
fn arch() -> Contour<f64> {
    Contour::from_segments([line(3, 4, 30.0, 0.0), line(1, 2, 10.0, 20.0)]).unwrap()
}

#[test]
fn each_curve_has_its_formula_and_both_bounds() {
    let quarter_way = [4.75, 2.0, 1.0 + 15.0 * 5.0 / 32.0, 1.0];
    for (&curve, expected) in Curve::ALL.iter().zip(quarter_way) {
        let segment = line(2, 6, 1.0, 16.0).with_curve(curve).unwrap();
        assert_eq!([2, 3, 6].map(|at| segment.value_at(at).unwrap()), [1.0, expected, 16.0]);
        assert_eq!(Contour::from(segment).value_at_real(3.0), Some(expected));
        assert_eq!(curve.name().to_uppercase().parse(), Ok(curve));
    }
    assert!(refusal("spine".parse::<Curve>()).contains("`spline`"));
}

#[test]
fn a_lone_segment_gives_its_factors_and_refuses_what_lies_outside() {
    let segment = Segment::new(r(1, 3), 1, 0.0, 1.0).unwrap();
    assert_eq!((segment.width(), segment.factor(r(2, 3))), (r(2, 3), Ok(0.5)));
    assert_eq!(segment.spline_factor(r(1, 2)), Ok(5.0 / 32.0));
    assert_eq!(segment.interpolate(r(1, 2), 100.0, 20.0), Ok(80.0));
    assert!(refusal(segment.value_at(2)).contains("outside"));
    assert!(segment.factor(r(1, 4)).is_err());
}

#[test]
fn a_segment_is_checked_when_it_is_made() {
    assert!(Segment::new(1, 1, 0.0, 1.0).is_err());
    assert!(Segment::new(0, 1, 0.0, f64::NAN).is_err());
    assert!(Segment::new(Ratio::MIN, Ratio::MAX, 0.0, 1.0).is_err());
    for (origin, goal) in [(0.0, 1.0), (-1.0, 1.0)] {
        assert!(line(0, 1, origin, goal).with_curve(Curve::Exponential).is_err());
    }
}

#[test]
fn extreme_values_stay_finite() {
    assert_eq!(line(0, 2, -f64::MAX, f64::MAX).value_at(1), Ok(0.0));
    let steep = line(0, 2, -1e-300, -1e300).with_curve(Curve::Exponential).unwrap();
    assert!((steep.value_at(1).unwrap() + 1.0).abs() < 1e-12);
}

#[test]
fn ratios_are_interpolated_exactly_and_words_are_held() {
    let segment = Segment::new(0, 7919, r(1, 4), r(1, 32)).unwrap();
    assert_eq!(segment.value_at(r(1, 101)), Ok(r(1, 4) - r(7, 32) / (7919 * 101)));
    let eased = Segment::new(0, 3, Ratio::ZERO, Ratio::ONE).unwrap().with_curve(Curve::Spline);
    assert_eq!(eased.unwrap().value_at(1), Ok(r(7, 27)));
    let halving = Segment::new(0, 3, r(1, 4), r(1, 32)).unwrap().with_curve(Curve::Exponential);
    assert_eq!(halving.unwrap().value_at(1), Ok(r(1, 8)));
    let words = Segment::new(0, 2, "arco", "pizz").unwrap();
    assert_eq!([1, 2].map(|at| words.value_at(at).unwrap()), ["arco", "pizz"]);
}

#[test]
fn the_nearest_earlier_value_holds() {
    let values = [0, 1, 2, 3, 4, 9].map(|at| arch().value_at(at).unwrap());
    assert_eq!(values, [10.0, 10.0, 20.0, 30.0, 0.0, 0.0]);
    assert_eq!(Contour::<f64>::new().value_at(0), None);
}

#[test]
fn a_loop_repeats_from_its_first_start_to_its_last_end() {
    let looping = arch().looping(true);
    let values = [0, 4, 5, 6, 7].map(|at| looping.value_at(at).unwrap());
    assert_eq!(values, [10.0, 10.0, 20.0, 30.0, 10.0]);
    assert_eq!(looping.value_at(r(3, 2) + 3_000_000_000_000_000_000), Some(15.0));
    assert_eq!(looping.value_at_real(4.5), Some(15.0));
    assert!(refusal(looping.unrolled(Ratio::MAX, 1000)).contains("more than 1000"));
    assert_eq!(looping.unrolled(r(7, 1), 4).unwrap().len(), 4);
}

#[test]
fn segments_are_added_in_order_found_and_removed() {
    let mut contour = arch().looping(true);
    for overlapping in [line(0, 2, 0.0, 0.0), line(1, 2, 0.0, 0.0), line(2, 5, 0.0, 0.0)] {
        assert!(refusal(contour.add(overlapping)).contains("overlaps"));
    }
    assert_eq!(
        [0, 1, 2, 3, 4].map(|at| contour.position_at(at)),
        [None, Some(0), None, Some(1), None]
    );
    contour.add(line(2, 3, 5.0, 5.0)).unwrap();
    let arch = arch();
    assert_eq!(contour.neighbours(1), (arch.segments().first(), arch.segments().last()));
    assert_eq!((contour.neighbours(0).0, contour.neighbours(2).1), (None, None));
    assert_eq!((contour.remove(2), contour.remove(2)), (Some(line(3, 4, 30.0, 0.0)), None));
    assert_eq!(contour.value_at(3), Some(10.0));
    contour.clear();
    assert_eq!(contour, Contour::new().looping(true));
}

#[test]
fn a_stored_contour_reads_back_and_is_checked() {
    let text = serde_json::to_string(&arch().looping(true)).unwrap();
    assert_eq!(serde_json::from_str::<Contour<f64>>(&text).unwrap(), arch().looping(true));
    let overlapping = text.replace(r#""to":"2""#, r#""to":"7/2""#);
    assert!(serde_json::from_str::<Contour<f64>>(&overlapping).is_err());
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn a_cursor_and_an_unrolled_loop_agree_with_a_look_up(
        shapes in prop::collection::vec((0..3_i64, 1..9_i64, 0..4_usize), 1..12),
        times in prop::collection::vec((-20..400_i64, 1..13_i64), 40),
    ) {
        let (mut contour, mut end) = (Contour::new().looping(true), Ratio::ZERO);
        for (gap, width, curve) in shapes {
            let from = end + r(gap, 3);
            end = from + r(width, 4);
            let segment = Segment::new(from, end, width as f64, 20.0 + gap as f64)?;
            contour.add(segment.with_curve(Curve::ALL[curve])?)?;
        }
        let (unrolled, mut cursor) = (contour.unrolled(r(400, 1), 10_000)?, Cursor::default());
        for at in times.into_iter().map(|(numer, denom)| r(numer, denom)) {
            prop_assert_eq!(contour.read(&mut cursor, at), contour.value_at(at));
            prop_assert_eq!(unrolled.value_at(at), contour.value_at(at));
        }
    }
}
