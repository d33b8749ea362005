//! Too many notes to draw, as a grid of a fixed size. Each cell has the colour that fills it most,
//! in a shade that grows with the time and velocity of all that sounds there.

use std::collections::BTreeMap;
use std::fmt::Write;

use ordinate_score::Score;

use super::Roll;
use crate::picture::{COLOURS, Canvas, Short};

const COLUMNS: usize = 560;
const SHADES: f64 = 8.0;

/// A glide is entered as a stair of at most this many steps.
const MAX_STAIRS: f64 = 12.0;

/// Less weight than this is the dust that sums of floats leave.
const DUST: f64 = 1e-7;

/// For each colour, how much more weight a cell has than the one on its left.
type Row = [[f64; COLOURS.len()]; COLUMNS + 2];

pub(super) fn draw(canvas: &mut Canvas, score: &Score, roll: &Roll) {
    let cells: Vec<Vec<Option<(usize, f64)>>> = weigh(score, roll).iter().map(leaders).collect();
    // The darkest shade is that of the thickest twentieth, so one crowded spot does not pale the rest.
    let mut weights: Vec<f64> = cells.iter().flatten().flatten().map(|cell| cell.1).collect();
    weights.sort_by(f64::total_cmp);
    let full = weights.get(weights.len() * 19 / 20).copied().unwrap_or(1.0);
    let shade = |weight: f64| (SHADES * (weight / full).sqrt()).round().clamp(1.0, SHADES) as u8;

    let mut paths: BTreeMap<(usize, u8), String> = BTreeMap::new();
    for (y, row) in cells.iter().enumerate() {
        let paints = row.iter().map(|cell| cell.map(|(colour, weight)| (colour, shade(weight))));
        let mut x = 0;
        for run in paints.collect::<Vec<_>>().chunk_by(PartialEq::eq) {
            if let Some(paint) = run[0] {
                // Writing to a string cannot fail.
                let _ = write!(paths.entry(paint).or_default(), "M{x} {y}h{}", run.len());
            }
            x += run.len();
        }
    }
    let [x, y] = [roll.area.left, roll.area.top + roll.row / 2.0].map(Short);
    let (across, down) = (roll.area.width() / COLUMNS as f64, roll.row);
    canvas.add(format_args!(
        r#"<g class="density" transform="translate({x} {y}) scale({across} {down})" stroke-width=".86">"#
    ));
    for ((colour, shade), path) in paths {
        let (colour, opacity) = (COLOURS[colour], 0.1 + 0.9 * f64::from(shade) / SHADES);
        canvas.add(format_args!(r#"<path stroke="{colour}" opacity="{opacity:.2}" d="{path}"/>"#));
    }
    canvas.add(format_args!("</g>"));
}

/// The rows from the top. A note costs the same however long it is.
fn weigh(score: &Score, roll: &Roll) -> Vec<Row> {
    let empty = [[0.0; COLOURS.len()]; COLUMNS + 2];
    let mut rows = vec![empty; (roll.highest - roll.lowest + 1) as usize];
    let scale = COLUMNS as f64 / roll.time.values.end;
    for (index, part) in score.parts().iter().enumerate() {
        for note in part.notes() {
            let (from, width) = (note.onset().to_f64() * scale, note.duration().to_f64() * scale);
            let (start, glide) = roll.path_of(part, note);
            let stairs = glide.abs().ceil().clamp(1.0, MAX_STAIRS);
            let (width, weight) = ((width / stairs).max(DUST), f64::from(note.velocity()));
            for stair in (0..stairs as u8).map(f64::from) {
                let pitch = start + glide * (stair + 0.5) / stairs;
                let row = &mut rows[(f64::from(roll.highest) - pitch + 0.499_999) as usize];
                for (edge, change) in [(stair, weight), (stair + 1.0, -weight)] {
                    let edge = (from + width * edge).min(COLUMNS as f64);
                    let (column, beyond) = (edge as usize, edge - (edge as usize) as f64);
                    row[column][index % COLOURS.len()] += change * (1.0 - beyond);
                    row[column + 1][index % COLOURS.len()] += change * beyond;
                }
            }
        }
    }
    rows
}

/// For each cell of `row` that has any weight, its heaviest colour and its whole weight.
fn leaders(row: &Row) -> Vec<Option<(usize, f64)>> {
    let mut weights = [0.0; COLOURS.len()];
    let leader = |changes: &[f64; COLOURS.len()]| {
        weights.iter_mut().zip(changes).for_each(|(weight, change)| *weight += change);
        let (colour, _) = weights.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1))?;
        Some((colour, weights.iter().sum())).filter(|&(_, total)| total > DUST)
    };
    row[..COLUMNS].iter().map(leader).collect()
}
