//! The key to the voices' colours and to the shades.

use ordinate_report::counted;
use ordinate_score::Score;

use super::notes::{DISTINCT_VOICES, paint};
use super::{LEFT, RIGHT};
use crate::picture::{Area, COLOURS, Canvas, fitted, shade, width_of};

const LINE: f64 = 20.0;
const SWATCH: f64 = 18.0;
const LONGEST_NAME: f64 = 200.0;

/// Draws the shades on the line at `baseline` and the voices under it, and gives its bottom.
pub(super) fn draw(canvas: &mut Canvas, score: &Score, baseline: f64, is_dense: bool) -> f64 {
    let [faint, full] =
        if is_dense { ["thin or soft", "thick and loud"] } else { ["soft", "loud"] };
    let ramp = RIGHT - width_of(full, 11.0) - 5.0 * 14.0;
    canvas.text("end", [ramp - 6.0, baseline], faint);
    canvas.text("", [ramp + 5.0 * 14.0 + 4.0, baseline], full);
    for step in (0..5).map(f64::from) {
        let area = Area::new(ramp + 14.0 * step, baseline - 9.0, 13.0, 10.0);
        let opacity = shade(15.0 + 28.0 * step);
        canvas.add(format_args!(r##"<rect {area} fill="#39424e" fill-opacity="{opacity:.2}"/>"##));
    }

    let (mut x, mut y) = (LEFT, baseline + LINE + 4.0);
    let mut place = |width: f64| {
        if x + width > RIGHT {
            (x, y) = (LEFT, y + LINE);
        }
        x += width + 16.0;
        [x - width - 16.0, y]
    };
    let distinct = if is_dense { COLOURS.len() } else { DISTINCT_VOICES };
    for (index, part) in score.parts().iter().take(distinct).enumerate() {
        let name = fitted(part.name(), 12.0, LONGEST_NAME);
        let [x, y] = place(SWATCH + 6.0 + width_of(&name, 12.0));
        let area = Area::new(x, y - 9.0, SWATCH, 10.0);
        canvas.add(format_args!(r#"<rect {area} rx="2" {}/>"#, paint(index)));
        canvas.text("name", [x + SWATCH + 6.0, y], &name);
    }
    if let Some(more @ 1..) = score.parts().len().checked_sub(distinct) {
        let text = format!("and {}, in these colours by turns", counted(more, "more voice"));
        canvas.text("", place(width_of(&text, 11.0)), &text);
    }
    y + 10.0
}
