//! A value that changes over time.

use ordinate_report::{Error, Result};
use serde::{Deserialize, Deserializer, Serialize};

use crate::ratio::floor_and_rest;
use crate::text::refusal;
use crate::{Interpolate, Ratio, Segment};

/// A value that changes over time: segments in order, none overlapping another.
///
/// A segment covers its `from` up to, not including, its `to`. Between and after segments the last
/// goal holds, and before the first its origin. A looping contour repeats all that lies from its
/// first segment's start to its last one's end.
///
/// ```
/// # use ordinate_time::{Contour, Segment, r};
/// let mut swell = Contour::new();
/// swell.add(Segment::new(0, 2, 40.0, 100.0)?)?;
/// assert_eq!(swell.value_at(r(5, 1)), Some(100.0));
/// assert_eq!(swell.looping(true).value_at(r(5, 1)), Some(70.0));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Contour<T> {
    segments: Vec<Segment<T>>,
    looping: bool,
    /// From the first start to the last end, if there are segments and it fits.
    #[serde(skip)]
    period: Option<Ratio>,
}

/// A remembered position in a [`Contour`] or a [`Tempo`](crate::Tempo), which makes reading forward
/// cost constant time. Any cursor gives the right value at any time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor(usize);

impl Cursor {
    /// The last of `items`, which are in order and not empty, that has begun; else the first.
    #[inline]
    pub(crate) fn seek<'a, T>(&mut self, items: &'a [T], has_begun: impl Fn(&T) -> bool) -> &'a T {
        let begun = |index: usize| items.get(index).is_some_and(&has_begun);
        if self.0 > 0 && !begun(self.0) {
            self.0 = last_begun(items, &has_begun);
        } else if begun(self.0 + 1) {
            self.0 = if begun(self.0 + 2) { last_begun(items, &has_begun) } else { self.0 + 1 };
        }
        &items[self.0]
    }
}

/// The position of the last of `items` that has begun, or 0.
pub(crate) fn last_begun<T>(items: &[T], has_begun: impl Fn(&T) -> bool) -> usize {
    items.partition_point(has_begun).saturating_sub(1)
}

impl<T> Default for Contour<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> From<Segment<T>> for Contour<T> {
    fn from(segment: Segment<T>) -> Self {
        Self { period: Some(segment.width()), segments: vec![segment], looping: false }
    }
}

impl<T> Contour<T> {
    /// A contour with no segments.
    pub const fn new() -> Self {
        Self { segments: Vec::new(), looping: false, period: None }
    }

    /// A contour of `segments`, given in any order.
    ///
    /// # Errors
    /// If two overlap.
    pub fn from_segments(segments: impl IntoIterator<Item = Segment<T>>) -> Result<Self> {
        let mut segments: Vec<_> = segments.into_iter().collect();
        segments.sort_by_key(Segment::from);
        segments.windows(2).try_for_each(|pair| check_apart(&pair[0], &pair[1]))?;
        let mut contour = Self { segments, ..Self::new() };
        contour.measure();
        Ok(contour)
    }

    /// It, repeating or not.
    #[must_use]
    pub fn looping(self, looping: bool) -> Self {
        Self { looping, ..self }
    }

    /// Whether it repeats.
    #[inline]
    pub fn is_looping(&self) -> bool {
        self.looping
    }

    /// Its segments, in order of time. A segment's position is its index here.
    #[inline]
    pub fn segments(&self) -> &[Segment<T>] {
        &self.segments
    }

    /// The number of its segments.
    #[inline]
    pub fn len(&self) -> usize {
        self.segments.len()
    }

    /// Whether it has no segments.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.segments.is_empty()
    }

    /// The position of the segment that covers `at`, if one does; repeats do not count.
    pub fn position_at(&self, at: impl Into<Ratio>) -> Option<usize> {
        let at = at.into();
        let position = self.segments.partition_point(|segment| segment.to() <= at);
        (self.segments.get(position)?.from() <= at).then_some(position)
    }

    /// The segments before and after the one at `position`.
    pub fn neighbours(&self, position: usize) -> (Option<&Segment<T>>, Option<&Segment<T>>) {
        if position >= self.len() {
            return (None, None);
        }
        (self.segments[..position].last(), self.segments.get(position + 1))
    }

    /// Puts `segment` in its place, in constant time if that is the end.
    ///
    /// # Errors
    /// If it overlaps another. The contour is then as it was.
    pub fn add(&mut self, segment: Segment<T>) -> Result<()> {
        let is_earlier = |other: &Segment<T>| other.from() <= segment.from();
        let position = match self.segments.last() {
            Some(last) if !is_earlier(last) => self.segments.partition_point(is_earlier),
            _ => self.len(),
        };
        let (before, after) = self.segments.split_at(position);
        before.last().map_or(Ok(()), |before| check_apart(before, &segment))?;
        after.first().map_or(Ok(()), |after| check_apart(&segment, after))?;
        self.segments.insert(position, segment);
        self.measure();
        Ok(())
    }

    /// Takes out the segment at `position`, if there is one. The others keep their times.
    pub fn remove(&mut self, position: usize) -> Option<Segment<T>> {
        let removed = (position < self.len()).then(|| self.segments.remove(position));
        self.measure();
        removed
    }

    /// Takes out every segment.
    pub fn clear(&mut self) {
        self.segments.clear();
        self.measure();
    }

    fn measure(&mut self) {
        let ends = self.segments.first().zip(self.segments.last());
        self.period = ends.and_then(|(first, last)| last.to().checked_sub(first.from()));
    }

    /// `at` less whole periods, its terms not always reduced; `None` if that does not fit.
    #[inline]
    fn wrapped(&self, at: Ratio) -> Option<Ratio> {
        let (start, period) = (self.segments.first()?.from(), self.period?);
        let ((a, b), (c, d), (p, q)) = (at.wide_terms(), start.wide_terms(), period.wide_terms());
        let (turns, _) = floor_and_rest((a * d - c * b).checked_mul(q)?, (b * d).checked_mul(p)?)?;
        let (numer, denom) = ((a * q).checked_sub(turns.checked_mul(p * b)?)?, b * q);
        match (i64::try_from(numer), i64::try_from(denom)) {
            (Ok(numer), Ok(denom)) if numer != i64::MIN => Some(Ratio::from_reduced(numer, denom)),
            _ => Ratio::from_wide(numer, denom),
        }
    }
}

impl<T: Interpolate> Contour<T> {
    /// A contour that has `value` at all times.
    ///
    /// # Errors
    /// If the value is not finite.
    pub fn constant(value: T) -> Result<Self> {
        Segment::new(0, 1, value.clone(), value).map(Self::from)
    }

    /// Its value at `at`, in time that grows with the logarithm of the number of segments.
    /// It is `None` only if there are none.
    #[inline]
    pub fn value_at(&self, at: impl Into<Ratio>) -> Option<T> {
        self.read(&mut Cursor::default(), at.into())
    }

    /// As [`value_at`](Self::value_at), but in constant time while `at` moves forward.
    #[inline]
    pub fn read(&self, cursor: &mut Cursor, mut at: Ratio) -> Option<T> {
        let end = self.segments.last()?.to();
        if self.looping && at >= end {
            match self.wrapped(at) {
                Some(wrapped) => at = wrapped,
                None => return self.value_at_real(at.to_f64()),
            }
        }
        Some(cursor.seek(&self.segments, |segment| segment.from() <= at).held_at(at))
    }

    /// The segment that has last begun at `at`, and a length and how often it is later than written.
    pub(crate) fn turn_at(&self, at: Ratio) -> Option<(&Segment<T>, Ratio, i64)> {
        let (start, end) = (self.segments.first()?.from(), self.segments.last()?.to());
        let period = if self.looping && at >= end { self.period? } else { Ratio::ZERO };
        let turns =
            if period.is_zero() { 0 } else { at.checked_sub(start)?.checked_div_floor(period)? };
        let at = at.checked_sub(period.checked_mul(turns)?)?;
        Some((&self.segments[last_begun(&self.segments, |it| it.from() <= at)], period, turns))
    }

    /// Its value at a time that is not exact. It is `None` only if there are no segments.
    pub fn value_at_real(&self, mut at: f64) -> Option<T> {
        let start = self.segments.first()?.from().to_f64();
        let end = self.segments.last()?.to().to_f64();
        if self.looping && at >= end {
            at = start + (at - start) % self.period.map_or(end - start, Ratio::to_f64);
        }
        let position = last_begun(&self.segments, |segment| segment.from().to_f64() <= at);
        Some(self.segments[position].held_at_real(at))
    }

    /// A contour that does not loop, and has this one's value at every time before `until`.
    ///
    /// # Errors
    /// If the repeats take more than `most_segments`, or a time overflows.
    pub fn unrolled(&self, until: Ratio, most_segments: usize) -> Result<Self> {
        let mut unrolled = self.clone().looping(false);
        if !self.looping || self.segments.last().is_none_or(|last| until <= last.to()) {
            return Ok(unrolled);
        }
        let too_fine = || {
            Error::new("the times of a looping contour overflow a ratio's 64-bit terms")
                .help("use times with smaller denominators")
        };
        let period = self.period.ok_or_else(too_fine)?;
        for turn in 1_u64.. {
            let offset = period.checked_mul(turn).ok_or_else(too_fine)?;
            for segment in &self.segments {
                let segment = segment.shifted(offset)?;
                if segment.from() >= until {
                    unrolled.measure();
                    return Ok(unrolled);
                }
                if unrolled.len() >= most_segments {
                    return Err(Error::new(format!(
                        "a contour that loops every {period} needs more than {most_segments} \
                         segments to last until {until}"
                    ))
                    .help("make the loop longer, or the piece shorter"));
                }
                unrolled.segments.push(segment);
            }
        }
        Err(too_fine())
    }

    /// It, later by `offset`.
    ///
    /// # Errors
    /// If a time overflows.
    pub fn shifted(&self, offset: Ratio) -> Result<Self> {
        let segments = self.segments.iter().map(|segment| segment.shifted(offset));
        Ok(Self { segments: segments.collect::<Result<_>>()?, ..*self })
    }
}

fn check_apart<T>(earlier: &Segment<T>, later: &Segment<T>) -> Result<()> {
    if earlier.to() <= later.from() {
        return Ok(());
    }
    let span = |segment: &Segment<T>| format!("from {} to {}", segment.from(), segment.to());
    Err(Error::new(format!("the segment {} overlaps the one {}", span(later), span(earlier)))
        .help(format!("start it at {} or later, or end the other sooner", earlier.to())))
}

impl<'de, T: Interpolate + Deserialize<'de>> Deserialize<'de> for Contour<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Contour")]
        struct Stored<T: Interpolate> {
            segments: Vec<Segment<T>>,
            looping: bool,
        }
        let Stored { segments, looping } = Stored::deserialize(deserializer)?;
        Ok(Self::from_segments(segments).map_err(refusal)?.looping(looping))
    }
}
