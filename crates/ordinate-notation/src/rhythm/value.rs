//! Note values and tuplet ratios.

/// The units in a whole note.
pub(crate) const WHOLE: i32 = 128;
/// The units in a quarter note.
pub(crate) const QUARTER: i32 = WHOLE / 4;
/// The units in an eighth note.
pub(crate) const EIGHTH: i32 = WHOLE / 8;

const NAMES: [&str; 9] =
    ["128th", "64th", "32nd", "16th", "eighth", "quarter", "half", "whole", "breve"];

/// A length that one symbol can show: from a 128th to a breve, with up to two dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NoteValue {
    exponent: u8,
    dots: u8,
}

impl NoteValue {
    /// The units in the longest value that is written, a dotted breve.
    pub(crate) const MAX_UNITS: i32 = 3 * WHOLE;

    pub(crate) const QUARTER: Self = Self { exponent: QUARTER.trailing_zeros() as u8, dots: 0 };

    /// The value that lasts `units`, if there is one.
    pub(crate) fn of(units: i32) -> Option<Self> {
        if !(1..=Self::MAX_UNITS).contains(&units) {
            return None;
        }
        let shortest = units.trailing_zeros() as u8;
        let dots = match units >> shortest {
            1 => 0,
            3 => 1,
            7 => 2,
            _ => return None,
        };
        Some(Self { exponent: shortest + dots, dots })
    }

    pub(crate) fn units(self) -> i32 {
        ((2 << self.dots) - 1) << (self.exponent - self.dots)
    }

    /// Its length without the dots.
    pub(crate) fn plain_units(self) -> i32 {
        1 << self.exponent
    }

    pub(crate) fn dots(self) -> u8 {
        self.dots
    }

    /// Its flags or beams: none for a quarter, one for an eighth.
    pub(crate) fn flags(self) -> u8 {
        (QUARTER.trailing_zeros() as u8).saturating_sub(self.exponent)
    }

    /// The strokes through its stem that make it a tremolo.
    pub(crate) fn strokes(self) -> u8 {
        3_u8.saturating_sub(self.flags()).max(1)
    }

    /// Its name in MusicXML.
    pub(crate) fn name(self) -> &'static str {
        NAMES[usize::from(self.exponent)]
    }
}

/// So many notes in the time of so many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuplet {
    pub(crate) actual: i32,
    pub(crate) normal: i32,
}

impl Tuplet {
    /// No tuplet at all.
    pub(crate) const NONE: Self = Self { actual: 1, normal: 1 };

    /// The usual ratio for `actual` notes in a plain or dotted `length`: 3:2, 7:4, 5:3, 7:6.
    /// There is none if its notes would be shorter than a unit.
    pub(crate) fn filling(length: i32, actual: i32) -> Option<Self> {
        let base = length >> length.trailing_zeros();
        if !matches!(base, 1 | 3) || actual <= base || base == 3 && actual % 3 == 0 {
            return None;
        }
        let normal = base << (actual / base).ilog2();
        (length % normal == 0).then_some(Self { actual, normal })
    }

    /// The ratio nearest to 1 that puts `parts` even notes, or pairs of them, in any `length`.
    /// There is none if its terms share a factor, or are too far apart for players to count.
    pub(crate) fn dividing(length: i32, parts: i32) -> Option<Self> {
        let (mut actual, mut normal) = (parts, length >> length.trailing_zeros());
        while actual % 2 == 0 && actual > 2 * normal {
            actual /= 2;
        }
        while 3 * normal < 2 * actual && length % (2 * normal) == 0 && actual % 2 == 1 {
            normal *= 2;
        }
        let coprime = super::gcd(actual.into(), normal.into()) == 1;
        (coprime && actual % 8 != 0 && actual > 2 && 2 * actual > normal)
            .then_some(Self { actual, normal })
    }

    /// Whether both its terms are printed, since one alone would be read against a power of two.
    pub(crate) fn shows_ratio(self) -> bool {
        self.normal.count_ones() > 1 && self.actual != 4
    }

    /// The ticks that `ticks` as written last under it.
    pub(crate) fn scale(self, ticks: i64) -> i64 {
        ticks / i64::from(self.actual) * i64::from(self.normal)
    }

    /// The ratio of notes that stand under `inner` within this.
    pub(crate) fn around(self, inner: Self) -> Self {
        Self { actual: self.actual * inner.actual, normal: self.normal * inner.normal }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_powers_of_two_with_dots() {
        let shown = |units| NoteValue::of(units).map(|value| (value.name(), value.dots()));
        assert_eq!(shown(32), Some(("quarter", 0)));
        assert_eq!(shown(3), Some(("64th", 1)));
        assert_eq!(shown(56), Some(("quarter", 2)));
        assert_eq!(shown(384), Some(("breve", 1)));
        assert_eq!([shown(0), shown(40), shown(512)], [None; 3]);
    }

    #[test]
    fn ratios_are_those_that_players_know() {
        let normal = |length, actual| Tuplet::filling(length, actual).map(|tuplet| tuplet.normal);
        assert_eq!([3, 5, 7, 9, 15].map(|n| normal(32, n)), [2, 4, 4, 8, 8].map(Some));
        assert_eq!([4, 5, 7, 13].map(|n| normal(48, n)), [3, 3, 6, 12].map(Some));
        assert_eq!([normal(48, 9), normal(40, 3), normal(2, 5)], [None; 3]);
    }
}
