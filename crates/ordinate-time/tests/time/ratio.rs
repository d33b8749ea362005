//! Known values of ratios.

use std::collections::HashSet;
use std::f64::consts::PI;
use std::panic::catch_unwind;

use ordinate_time::{Ratio, r};

use crate::refusal;

#[test]
fn terms_are_reduced_with_the_sign_above() {
    assert_eq!((r(6, -8).numer(), r(6, -8).denom()), (-3, 4));
    assert_eq!((r(0, -5).numer(), r(0, -5).denom()), (0, 1));
    assert_eq!(r(i64::MIN, 2), Ratio::integer(-(1 << 62)));
    assert_eq!(r(i64::MIN, i64::MIN), Ratio::ONE);
    assert_eq!(HashSet::from([r(1, 2), r(2, 4), r(-3, -6)]).len(), 1);
    for (numer, denom) in [(1, 0), (0, 0), (i64::MIN, 1), (1, i64::MIN), (i64::MIN, -1)] {
        assert_eq!(Ratio::checked_new(numer, denom), None);
    }
    assert!(Ratio::try_from(i64::MIN).is_err() && Ratio::try_from(u64::MAX).is_err());
}

#[test]
fn operators_take_ratios_and_integers() {
    assert_eq!([r(1, 4) + r(1, 12), 1 - r(2, 3), r(1, 12) * 4, 1 / r(3, 1)], [r(1, 3); 4]);
    let mut time = Ratio::TWO;
    time += r(1, 2);
    time /= 5;
    assert_eq!(time, r(1, 2));
    assert_eq!([r(1, 28); 700].iter().sum::<Ratio>(), r(25, 1));
    assert_eq!([r(3, 2), r(4, 3)].iter().product::<Ratio>(), Ratio::TWO);
    assert_eq!((r(-2, 3).pow(-3), Ratio::ZERO.pow(0)), (r(-27, 8), Ratio::ONE));
    assert_eq!(r(-1, 1).pow(i32::MIN), Ratio::ONE);
    assert_eq!((-Ratio::MIN, Ratio::MIN.abs(), Ratio::MIN.signum()), (Ratio::MAX, Ratio::MAX, -1));
}

#[test]
fn overflow_panics_and_never_wraps() {
    let harmonic = |last| (1..=last).try_fold(Ratio::ZERO, |sum, n| sum.checked_add(r(1, n)));
    assert_eq!(harmonic(46), Some(r(5_943_339_269_060_627_227, 1_345_655_451_257_488_800)));
    assert_eq!(harmonic(47), None);
    assert_eq!(Ratio::MIN.checked_sub(1), None);
    assert_eq!(Ratio::ONE.checked_div(0), None);
    assert!(catch_unwind(|| Ratio::MAX + 1).is_err());
    assert!(catch_unwind(|| Ratio::TWO.pow(63)).is_err());
    assert!(catch_unwind(|| Ratio::ONE / Ratio::ZERO).is_err());
}

#[test]
fn floors_go_down_and_halves_go_up() {
    let value = r(-7, 2);
    assert_eq!((value.floor(), value.fract(), value.ceil(), value.round()), (-4, r(1, 2), -3, -3));
    assert_eq!(r(3, 8).checked_snap(r(1, 4)), Some(r(1, 2)));
    assert_eq!(r(-3, 8).checked_snap(r(1, 4)), Some(r(-1, 4)));
    assert_eq!(r(3, 8).checked_snap(r(-1, 4)), None);
    assert_eq!(r(-1, 8).checked_rem_euclid(r(3, 4)), Some(r(5, 8)));
}

#[test]
fn octaves_reduce_into_one_up_to_two() {
    let reduced = [r(3, 1), r(1, 3), r(9, 4), r(2, 1)].map(Ratio::octave_reduce);
    assert_eq!(reduced, [r(3, 2), r(4, 3), r(9, 8), Ratio::ONE]);
    assert_eq!(Ratio::MAX.octave_reduce(), r(i64::MAX, 1 << 62));
    assert_eq!(Ratio::MAX.recip().checked_octave_reduce(), None);
    assert_eq!(Ratio::ZERO.checked_octave_reduce(), None);
}

#[test]
fn floats_become_ratios_in_three_ways() {
    assert_eq!(Ratio::simplest(5.6), Ok(r(28, 5)));
    assert_eq!(Ratio::simplest(0.1 + 0.2), Ok(r(3, 10)));
    assert_eq!(Ratio::simplest(-0.333_333_3), Ok(r(-1, 3)));
    assert_eq!(Ratio::simplest(0.999_999_99), Ok(Ratio::ONE));
    assert_eq!(Ratio::simplest(1e-300), Ok(Ratio::ZERO));
    assert_eq!(Ratio::best(PI, 10), Ok(r(22, 7)));
    assert_eq!(Ratio::best(PI, 100), Ok(r(311, 99)));
    assert_eq!(Ratio::best(PI, 1000), Ok(r(355, 113)));
    assert_eq!(Ratio::best(0.1, i64::MAX), Ok(r(3_602_879_701_896_397, 1 << 55)));
    assert_eq!(Ratio::on_grid(0.125, r(1, 4)), Ok(r(1, 4)));
    assert_eq!(Ratio::on_grid(-0.125, r(1, 4)), Ok(Ratio::ZERO));
    assert_eq!(Ratio::on_grid(0.499_999_999_999_999_94, Ratio::ONE), Ok(Ratio::ZERO));
    assert_eq!(Ratio::on_grid(1e18, r(1, 1024)), Ok(r(1_000_000_000_000_000_000, 1)));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e19, -1e300] {
        assert!(Ratio::simplest(bad).is_err() && Ratio::best(bad, 10).is_err());
        assert!(Ratio::on_grid(bad, r(1, 4)).is_err());
    }
    assert!(Ratio::best(0.5, 0).is_err() && Ratio::on_grid(0.5, Ratio::ZERO).is_err());
}

#[test]
fn every_written_form_is_read_exactly() {
    let forms =
        ["3:8", "3/8", "0.375", ".375", "0,375", "+6/16", "375e-3", "1.5/4", "⅜", "\u{a0}3 / 8 "];
    for text in forms {
        assert_eq!(text.parse(), Ok(r(3, 8)), "{text}");
    }
    let long_half = format!("0.5{}", "0".repeat(500));
    for (text, value) in [
        ("−1/4", r(-1, 4)),
        ("2", Ratio::TWO),
        ("1E3", r(1000, 1)),
        ("-0", Ratio::ZERO),
        ("0e99999999999", Ratio::ZERO),
        ("-9223372036854775807", Ratio::MIN),
        ("18446744073709551614/2", Ratio::MAX),
        ("0.00000000023283064365386962890625", r(1, 1 << 32)),
        (&long_half, r(1, 2)),
    ] {
        assert_eq!(text.parse(), Ok(value), "{text}");
    }
}

#[test]
fn bad_text_is_refused_with_its_fix() {
    for (text, expected) in [
        ("", "missing"),
        ("1/0", "divides by 0"),
        ("1 1/2", "`3/2`"),
        ("1/4.", "`3/8`"),
        ("1/4..", "`7/16`"),
        ("1e19", "64 bits"),
        ("1e-99999999999", "64 bits"),
        ("-9223372036854775808", "64 bits"),
    ] {
        let message = refusal(text.parse::<Ratio>());
        assert!(message.contains(expected), "{text}: {message}");
    }
    for text in ["1/2/3", "1/-2", "--1", ".", "e3", "1e", "NaN", "inf", "1/", "0x10", "1.2.3", "١"]
    {
        assert!(refusal(text.parse::<Ratio>()).contains("is not a ratio"), "{text}");
    }
}

#[test]
fn it_prints_and_is_stored_as_text() {
    assert_eq!(
        format!("{} {:?} [{:>5}] [{:<3}]", r(3, 8), r(4, 2), r(-1, 4), r(1, 1)),
        "3/8 2 [ -1/4] [1  ]"
    );
    assert_eq!(serde_json::to_string(&r(3, 8)).unwrap(), r#""3/8""#);
    assert_eq!(serde_json::from_str::<Ratio>(r#""6/16""#).unwrap(), r(3, 8));
    assert!(serde_json::from_str::<Ratio>(r#""1/0""#).is_err());
}
