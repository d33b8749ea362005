//! Ratios against big-integer arithmetic, near the 64-bit edge too.

use num_bigint::{BigInt, Sign};
use ordinate_time::{Ratio, r};
use proptest::prelude::*;

/// A fraction with a positive denominator, not reduced.
struct Big(BigInt, BigInt);

impl Big {
    fn of(ratio: Ratio) -> Self {
        Self(ratio.numer().into(), ratio.denom().into())
    }

    fn plus(&self, other: &Self) -> Self {
        Self(&self.0 * &other.1 + &other.0 * &self.1, &self.1 * &other.1)
    }

    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0, &self.1 * &other.1)
    }

    fn over(&self, other: &Self) -> Self {
        let sign = if other.0.sign() == Sign::Minus { -1 } else { 1 };
        self.times(&Self(&other.1 * sign, &other.0 * sign))
    }

    fn floor(&self) -> Self {
        let rest = (&self.0 % &self.1 + &self.1) % &self.1;
        Self((&self.0 - rest) / &self.1, 1.into())
    }

    /// Its reduced terms, if a ratio can hold them.
    fn terms(&self) -> Option<(i64, i64)> {
        let (mut common, mut rest) = (self.1.clone(), BigInt::from(self.0.magnitude().clone()));
        while rest.sign() != Sign::NoSign {
            (common, rest) = (rest.clone(), common % rest);
        }
        let term =
            |big: &BigInt| i64::try_from(big / &common).ok().filter(|&term| term != i64::MIN);
        Some((term(&self.0)?, term(&self.1)?))
    }
}

fn terms(ratio: Option<Ratio>) -> Option<(i64, i64)> {
    ratio.map(|ratio| (ratio.numer(), ratio.denom()))
}

/// Small terms, terms at each edge, and large ones rich in shared factors.
fn positive_term() -> impl Strategy<Value = i64> {
    prop_oneof![
        1..50_i64,
        1..=i64::MAX,
        (0..4_i64).prop_map(|below| i64::MAX - below),
        (2..63, -2..3_i64).prop_map(|(power, near)| (1_i64 << power) + near),
        (0..22_u32, 0..14_u32, 0..7_u32).prop_map(|(a, b, c)| (3_i64.pow(b) * 7_i64.pow(c)) << a),
    ]
}

fn ratio() -> impl Strategy<Value = Ratio> {
    let sign = prop_oneof![5 => Just(1), 5 => Just(-1), 1 => Just(0)];
    (sign, positive_term(), positive_term()).prop_map(|(sign, numer, denom)| r(sign * numer, denom))
}

fn distance(value: f64, numer: i64, denom: i64) -> f64 {
    (value - numer as f64 / denom as f64).abs()
}

proptest! {
    #![proptest_config(crate::seeded(2000))]

    #[test]
    fn the_four_operations_give_every_result_that_fits(a in ratio(), b in ratio()) {
        let (x, y) = (Big::of(a), Big::of(b));
        prop_assert_eq!(terms(Some(a)), x.terms());
        prop_assert_eq!(terms(a.checked_add(b)), x.plus(&y).terms());
        prop_assert_eq!(terms(a.checked_sub(b)), x.plus(&Big::of(-b)).terms());
        prop_assert_eq!(terms(a.checked_mul(b)), x.times(&y).terms());
        prop_assert_eq!(terms(a.checked_div(b)), (!b.is_zero()).then(|| x.over(&y).terms()).flatten());
        prop_assert_eq!(a.cmp(&b), (&x.0 * &y.1).cmp(&(&y.0 * &x.1)));
    }

    #[test]
    fn what_was_added_can_be_taken_away(a in ratio(), b in ratio()) {
        if let Some(sum) = a.checked_add(b) {
            prop_assert_eq!(sum.checked_sub(b), Some(a));
        }
    }

    #[test]
    fn rounding_is_exact(a in ratio(), grid in (positive_term(), positive_term())) {
        let grid = r(grid.0, grid.1);
        let (x, g, half) = (Big::of(a), Big::of(grid), Big::of(r(1, 2)));
        prop_assert_eq!(Some((a.floor(), 1)), x.floor().terms());
        prop_assert_eq!(Some((a.round(), 1)), x.plus(&half).floor().terms());
        prop_assert_eq!(a.ceil() - a.floor(), i64::from(!a.is_integer()));
        prop_assert_eq!(a.fract().checked_add(a.floor()), Some(a));
        let steps = x.over(&g);
        prop_assert_eq!(a.checked_div_floor(grid), i64::try_from(steps.floor().0).ok());
        prop_assert_eq!(terms(a.checked_snap(grid)), steps.plus(&half).floor().times(&g).terms());
        let rest = x.plus(&steps.floor().times(&Big::of(-grid)));
        prop_assert_eq!(terms(a.checked_rem_euclid(grid)), rest.terms());
    }

    #[test]
    fn powers_are_repeated_products(a in ratio(), exponent in 0..6_u32) {
        let x = Big::of(a);
        prop_assert_eq!(terms(a.checked_pow(exponent as i32)), Big(x.0.pow(exponent), x.1.pow(exponent)).terms());
    }

    #[test]
    fn text_reads_back(a in ratio()) {
        prop_assert_eq!(a.to_string().parse(), Ok(a));
    }

    #[test]
    fn the_float_is_the_nearest(a in ratio()) {
        let x = Big::of(a);
        let decimal = format!("{}e-100", x.0 * BigInt::from(10).pow(100) / x.1);
        prop_assert_eq!(Ok(a.to_f64()), decimal.parse());
    }

    #[test]
    fn any_text_is_read_as_a_float_would_be_or_refused(text in prop::collection::vec(prop::sample::select(vec!['0', '1', '5', '9', '.', 'e', '-', '/', ' ', '−']), 0..8)) {
        let text = String::from_iter(text);
        if let (Ok(ratio), Ok(float)) = (text.parse::<Ratio>(), text.parse::<f64>()) {
            prop_assert_eq!(ratio.to_f64(), float);
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn no_simpler_ratio_is_as_near(value in -100.0..100.0_f64) {
        let found = Ratio::simplest(value).unwrap();
        prop_assert!(distance(value, found.numer(), found.denom()) <= 1.000_001e-7);
        for denom in 1..found.denom() {
            prop_assert!(distance(value, (value * denom as f64).round() as i64, denom) > 0.999_999e-7);
        }
    }

    #[test]
    fn no_ratio_within_the_bound_is_nearer(value in -100.0..100.0_f64, most in 1..500_i64) {
        let found = Ratio::best(value, most).unwrap();
        prop_assert!(found.denom() <= most);
        for denom in 1..=most {
            let rival = distance(value, (value * denom as f64).round() as i64, denom);
            prop_assert!(distance(value, found.numer(), found.denom()) <= rival);
        }
    }
}
