//! A harmony as a row of symbols.

use super::Roll;
use crate::picture::{Area, Canvas, ChordLane, fitted, width_of};

const ROW: f64 = 17.0;
const MAX_ROWS: usize = 2;
const MAX_SYMBOL_WIDTH: f64 = 130.0;

/// Draws `lane` from `top`, and gives its bottom. A symbol that would cover the one before takes
/// a second row, or else is left out.
pub(super) fn draw(canvas: &mut Canvas, lane: &ChordLane<'_>, roll: &Roll, top: f64) -> f64 {
    let (mut free, mut labels) = ([0.0; MAX_ROWS], Vec::new());
    for &(time, symbol) in &lane.chords {
        let (x, text) = (roll.time.place(time), fitted(symbol, 11.0, MAX_SYMBOL_WIDTH));
        let after = x + width_of(&text, 11.0) + 6.0;
        if let Some(row) = free.iter().position(|&free| free <= x).filter(|_| after < super::WIDTH)
        {
            free[row] = after;
            labels.push((x, top + ROW * row as f64, text));
        }
    }
    let rows = free.iter().filter(|&&free| free > 0.0).count().max(1);
    let area = Area::new(roll.area.left, top, roll.area.width(), ROW * rows as f64 + 3.0);
    canvas.rect("panel", area);
    canvas.text("name", [area.left, top - 6.0], &fitted(lane.name, 12.0, area.width()));
    for (x, y, text) in labels {
        canvas.line("rule", [[x, y], [x, y + ROW + 3.0]]);
        canvas.text("strong", [x + 3.0, y + 14.0], &text);
    }
    area.bottom
}
