//! A sequence of values beside its histogram, to show their order and their distribution.

use std::fmt::Write;
use std::io;
use std::ops::Range;

use ordinate_report::{Error, Result, Warning, counted};

use crate::picture::{Area, Axis, Canvas, Short, fitted, number};

const SIZE: [f64; 2] = [720.0, 236.0];
const SEQUENCE: Area = Area { left: 60.0, top: 32.0, right: 560.0, bottom: 212.0 };
const HISTOGRAM: Area = Area { left: 572.0, right: 708.0, ..SEQUENCE };
const PADDING: f64 = 7.0;

/// The most values that a line joins. More would be a blur, and are drawn as dots alone.
const MAX_JOINED: usize = 400;

/// The most values that are placed exactly. More are counted in cells, which are shaded.
const MAX_EXACT: usize = 5000;
const CELL: f64 = 2.0;
const SHADES: u8 = 8;

/// Up to this many different values each have a bar of their own.
const MAX_DISTINCT: usize = 48;

/// The share of values at each end that may be left off the scale, where they would crush the rest.
const OUTLYING: f64 = 0.02;

/// Plots `values` in order, with their histogram on the same scale.
pub fn write(title: &str, values: &[f64], out: &mut dyn io::Write) -> Result<Vec<Warning>> {
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        let message = format!("value {} is {}, which cannot be plotted", index + 1, values[index]);
        return Err(Error::new(message).help("give the source a `min` and a `max`"));
    }
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let range = shown_range(&sorted);
    let shown = &sorted[sorted.partition_point(|value| *value < range.start)
        ..sorted.partition_point(|value| *value <= range.end)];
    let scale = Axis::new(range, SEQUENCE.bottom - PADDING..SEQUENCE.top + PADDING);
    let last = values.len().saturating_sub(1).max(1) as f64;
    let order = Axis::new(0.0..last, SEQUENCE.left + PADDING..SEQUENCE.right - PADDING);

    let mut canvas = Canvas::default();
    let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
    canvas.text("name", [SEQUENCE.left, 21.0], &fitted(&title, 11.5, SIZE[0] - SEQUENCE.left));
    draw_axes(&mut canvas, &order, &scale, shown.iter().all(|value| value.fract() == 0.0));
    draw_sequence(&mut canvas, values, &order, &scale);
    draw_histogram(&mut canvas, shown, &scale);
    let mut caption = counted(values.len(), "value");
    if shown.len() < values.len() {
        caption = format!("{} off the scale", counted(values.len() - shown.len(), "value"));
    }
    canvas.text("end", [HISTOGRAM.right, HISTOGRAM.bottom + 15.0], &caption);
    canvas.write(SIZE, [&title, "A sequence of values beside its histogram"], out)?;
    Ok(Vec::new())
}

/// The range of all the values, unless a few lie so far out that the rest would be one line.
fn shown_range(sorted: &[f64]) -> Range<f64> {
    let (Some(&least), Some(&most)) = (sorted.first(), sorted.last()) else { return 0.0..1.0 };
    let outlying = (sorted.len() as f64 * OUTLYING) as usize;
    let (low, high) = (sorted[outlying], sorted[sorted.len() - 1 - outlying]);
    let spread = if high > low { high - low } else { f64::INFINITY };
    let bottom = if low - least > 2.0 * spread { low - spread / 4.0 } else { least };
    let top = if most - high > 2.0 * spread { high + spread / 4.0 } else { most };
    sorted[sorted.partition_point(|value| *value < bottom)]
        ..sorted[sorted.partition_point(|value| *value <= top) - 1]
}

fn draw_axes(canvas: &mut Canvas, order: &Axis, scale: &Axis, is_whole: bool) {
    canvas.rect("panel", SEQUENCE);
    canvas.rect("panel", HISTOGRAM);
    // A little beyond the values, so that a range from 0.01 to 0.99 is labelled 0 and 1.
    let margin = scale.values.end * 0.03 - scale.values.start * 0.03;
    let wider =
        (scale.values.start - margin).max(f64::MIN)..(scale.values.end + margin).min(f64::MAX);
    for value in Axis::new(wider, 0.0..1.0).ticks(7, if is_whole { 1.0 } else { 0.0 }) {
        let y = scale.place(value);
        for area in [SEQUENCE, HISTOGRAM] {
            canvas.line("faint", [[area.left, y], [area.right, y]]);
        }
        canvas.text("end", [SEQUENCE.left - 6.0, y + 4.0], &number(value, 7));
    }
    for index in order.ticks(6, 1.0) {
        canvas.text("middle", [order.place(index), SEQUENCE.bottom + 15.0], &number(index, 9));
    }
}

fn draw_sequence(canvas: &mut Canvas, values: &[f64], order: &Axis, scale: &Axis) {
    let place = |(index, &value): (usize, &f64)| {
        [order.place(index as f64), scale.place(value).clamp(SEQUENCE.top, SEQUENCE.bottom)]
    };
    let points = values.iter().enumerate().map(place);
    if values.len() <= MAX_JOINED {
        canvas.line("path", points.clone());
    }
    if values.len() <= MAX_EXACT {
        return draw_dots(
            canvas,
            points,
            (68.0 / (values.len() as f64).sqrt()).clamp(1.6, 5.0),
            1.0,
        );
    }
    let rows = (SEQUENCE.bottom / CELL) as usize + 1;
    let mut counts = vec![0_usize; rows * (SEQUENCE.right / CELL) as usize];
    for [x, y] in points {
        counts[(x / CELL) as usize * rows + (y / CELL) as usize] += 1;
    }
    let fullest = counts.iter().copied().max().unwrap_or(1) as f64;
    let shade_of =
        |count: usize| (f64::from(SHADES) * (count as f64 / fullest).sqrt()).ceil() as u8;
    for shade in 1..=SHADES {
        let cells = (0..counts.len()).filter(|&cell| shade_of(counts[cell]) == shade);
        let middles =
            cells.map(|cell| [cell / rows, cell % rows].map(|at| (at as f64 + 0.5) * CELL));
        draw_dots(canvas, middles, CELL * 1.2, f64::from(shade) / f64::from(SHADES));
    }
}

fn draw_dots(canvas: &mut Canvas, dots: impl Iterator<Item = [f64; 2]>, size: f64, opacity: f64) {
    let mut path = String::new();
    for [x, y] in dots {
        // Writing to a string cannot fail.
        let _ = write!(path, "M{} {}h0", Short(x), Short(y));
    }
    let size = Short(size);
    canvas.add(format_args!(
        r#"<path class="dots" stroke-width="{size}" opacity="{opacity}" d="{path}"/>"#
    ));
}

fn draw_histogram(canvas: &mut Canvas, sorted: &[f64], scale: &Axis) {
    let bins = separate_bins(sorted, scale).unwrap_or_else(|| even_bins(sorted, scale));
    let fullest = bins.iter().map(|(_, count)| *count).max().unwrap_or(1);
    for (Range { start: top, end: bottom }, count) in bins {
        let width = ((HISTOGRAM.width() - PADDING) * count as f64 / fullest as f64).max(1.0);
        canvas.rect("bin", Area::new(HISTOGRAM.left + 0.5, top, width, bottom - top));
    }
}

/// The top and bottom of a bar, and its count.
type Bin = (Range<f64>, usize);

/// A bar for each different value, if they are few, some come again, and each bar has room.
fn separate_bins(sorted: &[f64], scale: &Axis) -> Option<Vec<Bin>> {
    let runs: Vec<&[f64]> = sorted.chunk_by(|a, b| a == b).take(MAX_DISTINCT + 1).collect();
    if runs.len() > MAX_DISTINCT || runs.len() > 1 && runs.len() == sorted.len() {
        return None;
    }
    let gaps = runs.windows(2).map(|pair| scale.place(pair[0][0]) - scale.place(pair[1][0]));
    let half = (0.4 * gaps.fold(f64::INFINITY, f64::min)).min(PADDING - 1.0);
    let bin = |run: &&[f64]| (scale.place(run[0]) - half..scale.place(run[0]) + half, run.len());
    (half >= 0.6).then(|| runs.iter().map(bin).collect())
}

/// Bars of one width. For whole numbers it is whole too, so that each takes in as many of them.
fn even_bins(sorted: &[f64], scale: &Axis) -> Vec<Bin> {
    // The Rice rule.
    let mut count = (2.0 * libm::cbrt(sorted.len() as f64)).ceil().clamp(4.0, 40.0);
    let (mut start, mut width) = (0.0, 1.0 / count);
    let spread = scale.values.end - scale.values.start;
    if spread < 1e9 && sorted.iter().all(|value| value.fract() == 0.0) {
        (start, width) = (-0.5 / spread, ((spread + 1.0) / count).ceil() / spread);
        count += 1.0;
    }
    let index = |value: &f64| ((scale.share(*value) - start) / width).floor().min(count - 1.0);
    let edge = |index: f64| {
        let y = SEQUENCE.bottom
            - PADDING
            - (start + index * width) * (SEQUENCE.height() - 2.0 * PADDING);
        y.clamp(SEQUENCE.top, SEQUENCE.bottom)
    };
    let bin =
        |run: &[f64]| (edge(index(&run[0]) + 1.0) + 0.4..edge(index(&run[0])) - 0.4, run.len());
    sorted.chunk_by(|a, b| index(a) == index(b)).map(bin).collect()
}
