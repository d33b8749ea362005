//! Greatest common divisors, and the reduction of terms by them.

use super::Ratio;

/// The odd numbers below this have tables.
const SMALL: usize = 64;

/// For each small odd number, its greatest common divisor with each remainder.
const SMALL_GCDS: [[u8; SMALL]; SMALL / 2] = {
    let (mut table, mut place) = ([[0; SMALL]; SMALL / 2], 0);
    while place < SMALL * SMALL / 2 {
        let (row, rest) = (place / SMALL, place % SMALL);
        table[row][rest] = odd_gcd(rest as u64, 2 * row as u64 + 1) as u8;
        place += 1;
    }
    table
};

/// For each small odd number, its inverse modulo 2⁶⁴, which divides its multiples by multiplying.
const INVERSES: [i64; SMALL / 2] = {
    let (mut table, mut place) = ([1_i64; SMALL / 2], 0);
    // Each of six rounds of Newton's method doubles the bits that are right.
    while place < 6 * table.len() {
        let (odd, inverse) = ((place / 6 * 2 + 1) as i64, table[place / 6]);
        table[place / 6] = inverse.wrapping_mul(2_i64.wrapping_sub(odd.wrapping_mul(inverse)));
        place += 1;
    }
    table
};

/// The greatest common divisor of two numbers that are not negative; of 0 and 0 it is 0.
#[inline]
pub const fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(a.unsigned_abs(), b.unsigned_abs()) as i64 }
}

/// The greatest common divisor of any `a` and a positive `b`.
#[inline]
pub(super) const fn gcd(a: u64, b: u64) -> u64 {
    let twos = (a | b).trailing_zeros();
    odd_gcd(a, b >> b.trailing_zeros()) << twos
}

/// The greatest common divisor of any `a` and an odd `odd`.
///
/// In music `odd` is small, and most often 1, so one division leaves the loop little to do.
#[inline]
const fn odd_gcd(a: u64, mut odd: u64) -> u64 {
    if odd == 1 {
        return 1;
    }
    let mut a = a % odd;
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, odd) = (a.abs_diff(odd), if a < odd { a } else { odd });
    }
    odd
}

/// The greatest common divisor of any `a` and a positive `b`.
pub(super) const fn wide_gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        if (a | b) >> 64 == 0 {
            return gcd(a as u64, b as u64) as u128;
        }
        (a, b) = (b, a % b);
    }
    a
}

/// `numer`/`denom` reduced, where `denom` is positive and `numer` is not `i64::MIN`.
#[inline]
pub(super) const fn narrow(numer: i64, denom: i64) -> Ratio {
    let twos = (numer | denom).trailing_zeros();
    let (numer, denom) = (numer >> twos, denom >> twos);
    let odd = (denom >> denom.trailing_zeros()) as u64;
    if odd == 1 {
        return Ratio::from_reduced(numer, denom);
    } else if odd < SMALL as u64 {
        // Tuplets come here. A table has no branch to guess wrong, and needs no further division.
        let common = SMALL_GCDS[odd as usize / 2][(numer.unsigned_abs() % odd) as usize];
        let inverse = INVERSES[common as usize / 2];
        return Ratio::from_reduced(numer.wrapping_mul(inverse), denom.wrapping_mul(inverse));
    }
    match odd_gcd(numer.unsigned_abs(), odd) as i64 {
        1 => Ratio::from_reduced(numer, denom),
        common => Ratio::from_reduced(numer / common, denom / common),
    }
}

/// `numer`/`denom` reduced, if that is a ratio.
#[inline]
pub(super) const fn wide(numer: i128, denom: i128) -> Option<Ratio> {
    if denom > 0 && fits(numer) && fits(denom) {
        Some(narrow(numer as i64, denom as i64))
    } else {
        beyond_64_bits(numer, denom)
    }
}

#[cold]
const fn beyond_64_bits(numer: i128, denom: i128) -> Option<Ratio> {
    if denom == 0 {
        return None;
    }
    let common = wide_gcd(numer.unsigned_abs(), denom.unsigned_abs());
    let (above, below) = (numer.unsigned_abs() / common, denom.unsigned_abs() / common);
    if (above | below) >> 63 != 0 {
        return None;
    }
    fitted(above as i128 * numer.signum() * denom.signum(), below as i128)
}

/// Terms that are already reduced, with `denom` positive, if they fit.
#[inline]
pub(super) const fn fitted(numer: i128, denom: i128) -> Option<Ratio> {
    if fits(numer) && fits(denom) {
        Some(Ratio::from_reduced(numer as i64, denom as i64))
    } else {
        None
    }
}

#[inline]
const fn fits(term: i128) -> bool {
    term as i64 as i128 == term && term as i64 != i64::MIN
}

#[cfg(test)]
mod tests {
    use crate::gcd;

    #[test]
    fn the_divisor_is_the_greatest_that_divides_both() {
        for (a, b) in (0..50).flat_map(|a| (0..50).map(move |b| (a, b))) {
            let greatest = (1..=a.max(b)).rfind(|d| a % d == 0 && b % d == 0);
            assert_eq!(gcd(a, b), greatest.unwrap_or(0), "{a} {b}");
        }
        assert_eq!(gcd(i64::MAX, 7 << 40), 7);
    }
}
