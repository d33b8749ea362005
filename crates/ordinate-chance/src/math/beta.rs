//! The beta distribution over 0 to 1: the inverse of the incomplete beta function.

use super::solve::{Reading, continued_fraction, solve};
use super::{Side, normal_quantile, softplus};

#[derive(Clone, Copy, Debug)]
pub(crate) struct StandardBeta {
    alpha: f64,
    beta: f64,
    /// ln B(alpha, beta).
    ln_area: f64,
}

impl StandardBeta {
    pub(crate) fn new(alpha: f64, beta: f64) -> Self {
        Self { alpha, beta, ln_area: ln_beta(alpha.min(beta), alpha.max(beta)) }
    }

    pub(crate) fn quantile(&self, u: f64) -> f64 {
        if u <= 0.0 || u >= 1.0 {
            return u;
        }
        let log_odds = if u <= 0.5 {
            self.log_odds(u)
        } else {
            -Self { alpha: self.beta, beta: self.alpha, ..*self }.log_odds(1.0 - u)
        };
        libm::exp(-softplus(-log_odds))
    }

    /// ln(x / (1 - x)) for the x with `tail`, at most a half, below it.
    fn log_odds(&self, tail: f64) -> f64 {
        let Self { alpha, beta, ln_area } = *self;
        let target = libm::log(tail);
        // Each tail is at most its asymptote, a power of the odds.
        let low = (target + libm::log(alpha) + ln_area) / alpha;
        let high = -(libm::log1p(-tail) + libm::log(beta) + ln_area) / beta;
        let start = if alpha.min(beta) >= 1.0 {
            // The log-odds are nearly normal; this adds their skew, after Cornish and Fisher.
            let (z, a, b) = (normal_quantile(tail), 1.0 / alpha, 1.0 / beta);
            libm::log(alpha / beta) + z * (a + b).sqrt() + (b - a) * (z * z + 2.0) / 6.0
        } else if high > 1.0 && alpha > beta && tail > beta {
            high
        } else {
            low
        };
        let high =
            if alpha.min(beta) >= 1.0 { high.min(libm::log(alpha / beta) + 1.0) } else { high };
        solve(Side::Lower, target, start, (low, high), |t| self.read(t))
    }

    /// The tail that converges quickly at log-odds `t`.
    fn read(&self, t: f64) -> Reading {
        let Self { alpha, beta, ln_area } = *self;
        let lesser_odds = libm::exp(-t.abs());
        let (greater, ln_greater) = (1.0 / (1.0 + lesser_odds), -libm::log1p(lesser_odds));
        let (x, y) = (greater, greater * lesser_odds);
        let (x, y) = if t >= 0.0 { (x, y) } else { (y, x) };
        let ln_density = alpha * (ln_greater + t.min(0.0)) + beta * (ln_greater - t.max(0.0));
        let (side, ratio) = if x * (beta + 1.0) < y * (alpha + 1.0) {
            (Side::Lower, tail_over_density(alpha, beta, x))
        } else {
            (Side::Upper, tail_over_density(beta, alpha, y))
        };
        let ln_tail = ln_density - ln_area + libm::log(ratio);
        Reading { side, ln_tail, hazard: 1.0 / ratio, slope: alpha * y - beta * x }
    }
}

/// The continued fraction of the incomplete beta function (DLMF 8.17.22).
fn tail_over_density(a: f64, b: f64, x: f64) -> f64 {
    let term = |k: u32| {
        let (m, n) = (f64::from(k / 2), a + f64::from(k - 1));
        let above = if k.is_multiple_of(2) { m * (b - m) } else { -(a + m) * (a + b + m) };
        (above * x / (n * (n + 1.0)), 1.0)
    };
    continued_fraction(1.0, term) / a
}

/// ln B(small, large). Stirling's series gives the difference of two large logarithms directly.
fn ln_beta(small: f64, large: f64) -> f64 {
    let sum = small + large;
    if large < 30.0 {
        return libm::lgamma(small) + libm::lgamma(large) - libm::lgamma(sum);
    }
    let correction = |x: f64| {
        let y = 1.0 / (x * x);
        (1.0 / 12.0 - y * (1.0 / 360.0 - y * (1.0 / 1260.0 - y / 1680.0))) / x
    };
    let rise = (large - 0.5) * libm::log1p(small / large) + small * (libm::log(sum) - 1.0);
    libm::lgamma(small) - rise + (correction(large) - correction(sum))
}
