//! The standard normal distribution. Its quantile is Wichura's algorithm AS 241, good to about 1e-16.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use super::solve::{Reading, continued_fraction, solve};
use super::{Side, Tails};

/// The coefficients of a numerator and a denominator, highest power first.
type Rational = [[f64; 8]; 2];

/// For tails from 0.075 to a half.
const CENTER: Rational = [
    [
        2509.0809287301227,
        33430.57558358813,
        67265.7709270087,
        45921.95393154987,
        13731.69376550946,
        1971.5909503065513,
        133.14166789178438,
        3.3871328727963665,
    ],
    [
        5226.495278852854,
        28729.085735721943,
        39307.89580009271,
        21213.794301586597,
        5394.196021424751,
        687.1870074920579,
        42.31333070160091,
        1.0,
    ],
];

/// For tails down to e^-25.
const NEAR: Rational = [
    [
        0.0007745450142783414,
        0.022723844989269184,
        0.2417807251774506,
        1.2704582524523684,
        3.6478483247632045,
        5.769497221460691,
        4.630337846156546,
        1.4234371107496835,
    ],
    [
        1.0507500716444169e-09,
        0.0005475938084995345,
        0.015198666563616457,
        0.14810397642748008,
        0.6897673349851,
        1.6763848301838038,
        2.053191626637759,
        1.0,
    ],
];

/// For smaller tails.
const FAR: Rational = [
    [
        2.0103343992922881e-07,
        2.7115555687434876e-05,
        0.0012426609473880784,
        0.026532189526576124,
        0.29656057182850487,
        1.7848265399172913,
        5.463784911164114,
        6.657904643501103,
    ],
    [
        2.0442631033899397e-15,
        1.421511758316446e-07,
        1.8463183175100548e-05,
        0.0007868691311456133,
        0.014875361290850615,
        0.1369298809227358,
        0.599832206555888,
        1.0,
    ],
];

#[inline(always)]
fn evaluate(rational: &Rational, x: f64) -> f64 {
    let sum = |terms: &[f64; 8]| terms[1..].iter().fold(terms[0], |sum, term| sum * x + term);
    sum(&rational[0]) / sum(&rational[1])
}

/// The point with `u`, above 0 and below 1, of the mass below it.
#[inline]
pub(crate) fn normal_quantile(u: f64) -> f64 {
    let from_center = u - 0.5;
    if from_center.abs() <= 0.425 {
        return from_center * evaluate(&CENTER, 0.180625 - from_center * from_center);
    }
    distance_of(libm::log(u.min(1.0 - u))).copysign(from_center)
}

/// How far out a tail starts, for tails from e^-729 to 0.075.
fn distance_of(ln_tail: f64) -> f64 {
    let root = (-ln_tail).sqrt();
    if root <= 5.0 { evaluate(&NEAR, root - 1.6) } else { evaluate(&FAR, root - 5.0) }
}

/// The upper tail far from the mean, by Laplace's continued fraction.
fn read_far(x: f64) -> Reading {
    let ratio = continued_fraction(x, |k| (f64::from(k), x));
    let ln_tail = libm::log(ratio / TAU.sqrt()) - x * x / 2.0;
    Reading { side: Side::Upper, ln_tail, hazard: 1.0 / ratio, slope: -x }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StandardNormal;

impl Tails for StandardNormal {
    fn ln_tail(&self, side: Side, x: f64) -> f64 {
        let x = side.pick(-x, x);
        if x > 20.0 { read_far(x).ln_tail } else { libm::log(self.tails(x).1) }
    }

    fn point_of_ln(&self, side: Side, ln_tail: f64) -> f64 {
        if ln_tail > -700.0 {
            return self.point(side, libm::exp(ln_tail));
        }
        let high = (-2.0 * ln_tail).sqrt();
        side.pick(-1.0, 1.0) * solve(Side::Upper, ln_tail, high, (20.0, high), read_far)
    }

    fn tails(&self, x: f64) -> (f64, f64) {
        let lesser = libm::erfc(x.abs() * FRAC_1_SQRT_2) / 2.0;
        if x < 0.0 { (lesser, 1.0 - lesser) } else { (1.0 - lesser, lesser) }
    }

    #[inline]
    fn point(&self, side: Side, tail: f64) -> f64 {
        side.pick(1.0, -1.0) * normal_quantile(tail)
    }
}
