//! The barlines that a picture has room for.

use ordinate_score::Score;
use ordinate_time::Bar;

use super::round_step;

/// About `most` of the score's bars at the most: the first, and each whose number is a multiple of
/// a round stride. The cost does not grow with the length of the score.
pub(crate) fn barlines(score: &Score, most: f64) -> impl Iterator<Item = Bar> {
    let (meters, length) = (score.meters(), score.length());
    let first = meters.bar_at(ordinate_time::Ratio::ZERO);
    let last = meters.bar_at(length);
    let stride = round_step(((last - first) as f64 / most).max(1.0)) as i64;
    let numbers = (first / stride + 1..=last / stride).map(move |count| count * stride);
    let bars = std::iter::once(first).chain(numbers).filter_map(|number| meters.bar(number).ok());
    bars.filter(move |bar| bar.start() < length || bar.start().is_zero())
}

/// The times of the beats inside `bar`. A pickup's are counted back from its end.
pub(crate) fn beats(bar: &Bar) -> impl Iterator<Item = f64> + use<> {
    let (start, end) = (bar.start().to_f64(), bar.end().to_f64());
    let beat = 1.0 / f64::from(bar.meter().unit());
    let (from, stride) = if bar.is_pickup() { (end, -beat) } else { (start, beat) };
    let count = (bar.length().to_f64() / beat - 1e-6).ceil() as u32;
    (1..count).map(move |index| from + stride * f64::from(index))
}
