//! Comparing pitches and distances, in millionths of a semitone.

use ordinate_score::Pitch;

use crate::value::words::rounded;

pub(crate) const OCTAVE: i64 = 12_000_000;
/// How far from a listed pitch or distance one that is allowed may lie: a cent.
pub(super) const ALLOWED_WITHIN: i64 = 10_000;
/// How far from a guarded interval one still counts as it, so that pure and tempered fifths both do.
pub(super) const GUARDED_WITHIN: i64 = 200_000;

pub(crate) fn micro(semitones: f64) -> i64 {
    rounded(semitones * 1e6)
}

/// How far `to` lies above `from`.
pub(super) fn rise(from: Pitch, to: Pitch) -> i64 {
    i64::from(to.micro()) - i64::from(from.micro())
}

/// The first member of the ascending `list` that lies `within` of `value`.
#[inline]
pub(super) fn member(list: &[i64], value: i64, within: i64) -> Option<i64> {
    let first = list.partition_point(|&listed| listed < value - within);
    list.get(first).copied().filter(|&listed| listed <= value + within)
}

/// The member of `list` that the distance between two pitches comes to, modulo an octave.
pub(super) fn interval(list: &[i64], a: Pitch, b: Pitch, within: i64) -> Option<i64> {
    let distance = rise(a, b).abs() % OCTAVE;
    let [first, last] = [list.first()?, list.last()?];
    let may_match = |value: &i64| (first - within..=last + within).contains(value);
    let mut octaves =
        [distance, distance - OCTAVE, distance + OCTAVE].into_iter().filter(may_match);
    octaves.find_map(|value| member(list, value, within))
}
