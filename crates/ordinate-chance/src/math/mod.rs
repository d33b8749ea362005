//! Special functions and their inverses, on `libm` alone so that every platform agrees.

mod beta;
mod cosexp;
mod cut;
mod gamma;
mod normal;
mod solve;

use ordinate_report::{Error, Result};
use ordinate_time::Value;

pub(crate) use beta::StandardBeta;
pub(crate) use cosexp::{GREATEST_RATIO, StandardCosexp};
pub(crate) use cut::{Cut, LEAST_UPPER_TAIL, Side, Tails};
pub(crate) use gamma::StandardGamma;
pub(crate) use normal::{StandardNormal, normal_quantile};

/// The least and greatest shapes of the gamma and beta distributions; between them, quantiles hold to 1e-7.
pub(crate) const LEAST_SHAPE: f64 = 1e-6;
pub(crate) const GREATEST_SHAPE: f64 = 1e6;

/// A number from 0 up to, not including, 1, from the top 53 of `bits`.
pub(crate) fn unit_from_bits(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

/// `u`, if it is from 0 to 1.
pub(crate) fn check_unit(u: f64) -> Result<f64> {
    if (0.0..=1.0).contains(&u) {
        return Ok(u);
    }
    Err(Error::new(format!("a quantile is asked of {}, which must be from 0 to 1", shown(u))))
}

/// The point `share` of the way from `low` up to `high`: exact at both ends, and never beyond them.
#[inline]
pub(crate) fn between(low: f64, high: f64, share: f64) -> f64 {
    match high - low {
        _ if share >= 1.0 => high,
        f64::INFINITY => low * (1.0 - share) + high * share,
        width => (low + width * share).min(high),
    }
}

/// `x` folded into `min..=max` by mirrors at both bounds, either of which may be infinite.
pub(crate) fn reflected(x: f64, min: f64, max: f64) -> f64 {
    let width = max - min;
    let (beyond, bound, inward) = if x < min { (min - x, min, 1.0) } else { (x - max, max, -1.0) };
    if beyond <= 0.0 {
        return x;
    }
    let beyond =
        if beyond <= width { beyond } else { width - (beyond % (2.0 * width) - width).abs() };
    // With no width the remainder is NaN, which `max` passes over.
    (bound + inward * beyond).max(min).min(max)
}

/// The quantile over 0 to 1 of a density that runs straight from height `origin` to height `goal`.
pub(crate) fn trapezoid_quantile(origin: f64, goal: f64, u: f64) -> f64 {
    if u <= 0.0 || u >= 1.0 {
        return u;
    }
    let tallest = origin.max(goal);
    let (origin, goal) = (origin / tallest, goal / tallest);
    let height = (origin * origin * (1.0 - u) + goal * goal * u).sqrt();
    u * (origin + goal) / (origin + height)
}

/// `number` in a short form that reads back exactly.
pub(crate) fn shown(number: f64) -> Value {
    Value::real(number)
}

/// ln(1 + e^t), without overflow.
pub(crate) fn softplus(t: f64) -> f64 {
    t.max(0.0) + libm::log1p(libm::exp(-t.abs()))
}

/// ln(1 - e^t), for t up to 0.
pub(crate) fn ln_complement(t: f64) -> f64 {
    if t > -0.7 { libm::log(-libm::expm1(t.min(0.0))) } else { libm::log1p(-libm::exp(t)) }
}
