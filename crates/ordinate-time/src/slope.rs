//! Reading one segment of a contour again and again.

use crate::{Contour, Ratio, Segment};

/// The bits in a time's denominator, and in all that a slope multiplies it by. Together they
/// stay within the 53 of a float, so a share of the segment is the nearest float however it is found.
const TIME_BITS: u32 = 22;
const SLOPE_BITS: u32 = 30;

/// The inside of one segment, at one turn of its contour, where that can be read in 64 bits.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Slope {
    segment: Segment<f64>,
    /// Its start and its length, in ticks.
    start: i64,
    length: i64,
    per_whole: i64,
}

impl Slope {
    /// The slope of `contour` that holds `at`.
    pub fn of(contour: &Contour<f64>, at: Ratio) -> Option<Self> {
        let (segment, period, turns) = contour.turn_at(at)?;
        let (from, width) = (segment.from(), segment.to().checked_sub(segment.from())?);
        let per_whole = from.denom().checked_mul(width.denom())?.checked_mul(period.denom())?;
        let ticks = |time: Ratio| Some(time.checked_mul(per_whole)?.numer());
        let (start, length) =
            (ticks(period.checked_mul(turns)?.checked_add(from)?)?, ticks(width)?);
        let is_small = (per_whole | length) >> SLOPE_BITS == 0 && start >> (62 - TIME_BITS) == 0;
        is_small.then_some(Self { segment: *segment, start, length, per_whole })
    }

    /// What the contour reads at `at`, if that lies inside it.
    #[inline(always)]
    pub fn at(&self, at: Ratio) -> Option<f64> {
        if (at.denom() >> TIME_BITS | at.numer() >> (62 - SLOPE_BITS)) != 0 {
            return None;
        }
        let (since, whole) =
            (at.numer() * self.per_whole - self.start * at.denom(), self.length * at.denom());
        (0 < since && since < whole).then(|| self.segment.along(since as f64 / whole as f64))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Curve, r};

    #[test]
    fn a_slope_reads_what_its_contour_does() {
        let ends = [r(1, 3), r(5, 7), r(9, 4), r(31, 5)];
        let curves = [Curve::Linear, Curve::Spline, Curve::Exponential];
        let segments = ends.windows(2).zip(curves).map(|(ends, curve)| {
            Segment::new(ends[0], ends[1], 3.7, 91.3).unwrap().with_curve(curve).unwrap()
        });
        let contour = Contour::from_segments(segments.collect::<Vec<_>>()).unwrap();
        for contour in [contour.clone(), contour.looping(true)] {
            let (mut slope, mut read) = (None, 0);
            for at in (0..3000).map(|step| r(step * 641, 44_100)) {
                slope = slope.filter(|it: &Slope| it.at(at).is_some()).or(Slope::of(&contour, at));
                let value = slope.and_then(|slope| slope.at(at));
                assert!(value.is_none() || value == contour.value_at(at), "{at}");
                read += usize::from(value.is_some());
            }
            assert!(read > 400);
        }
    }
}
