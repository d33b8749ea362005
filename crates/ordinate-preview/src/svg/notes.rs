//! Each note as a bar of its own.

use ordinate_score::{Note, Score};

use super::Roll;
use crate::picture::{Area, COLOURS, Canvas, Escaped, Short, colour, fitted, shade};

/// When the colours run out they come round again with these outlines.
const OUTLINES: [&str; 2] = [r##"stroke="#111""##, r##"stroke="#111" stroke-dasharray="2 2""##];

/// How many voices look different from each other.
pub(super) const DISTINCT_VOICES: usize = COLOURS.len() * (1 + OUTLINES.len());

/// The least width of a note, so that none is lost from sight.
const THINNEST: f64 = 0.8;

/// The attributes that paint the voice at `index`.
pub(super) fn paint(index: usize) -> String {
    let colour = colour(index);
    match (index % DISTINCT_VOICES / COLOURS.len()).checked_sub(1) {
        None => format!(r#"fill="{colour}" stroke="{colour}""#),
        Some(outline) => format!(r#"fill="{colour}" {}"#, OUTLINES[outline]),
    }
}

pub(super) fn draw(canvas: &mut Canvas, score: &Score, roll: &Roll) {
    let sounding = score.parts().iter().enumerate().filter(|(_, part)| !part.notes().is_empty());
    for (index, part) in sounding {
        let (paint, name) = (paint(index), fitted(part.name(), 1.0, 40.0));
        canvas.add(format_args!(r#"<g class="voice" {paint} stroke-width=".7">"#));
        canvas.add(format_args!("<title>{}</title>", Escaped(&name)));
        for note in part.notes() {
            draw_note(canvas, note, roll.path_of(part, note), roll);
        }
        canvas.add(format_args!("</g>"));
    }
}

fn draw_note(canvas: &mut Canvas, note: &Note, (pitch, glide): (f64, f64), roll: &Roll) {
    let left = roll.time.place(note.onset().to_f64());
    let room = roll.time.place(note.end().to_f64()) - left;
    let (top, height) = (roll.top_of(pitch) + 0.7, roll.row - 1.4);
    let opacity = shade(f64::from(note.velocity()));
    // An outline would be all there is of a thin note, and would hide its shade.
    let (width, edge) = match room {
        ..3.0 => (room.max(THINNEST), r#" stroke="none""#),
        _ => (room - 1.2, r#" rx="1.5""#),
    };
    if glide == 0.0 {
        let area = Area::new(left, top, width, height);
        canvas.add(format_args!(r#"<rect {area}{edge} fill-opacity="{opacity:.2}"/>"#));
    } else {
        let fall = -glide * roll.row;
        let [x, y, run, fall, height, back, rise] =
            [left, top, width, fall, height, -width, -fall].map(Short);
        canvas.add(format_args!(
            r#"<path d="M{x} {y}l{run} {fall}v{height}l{back} {rise}z" fill-opacity="{opacity:.2}"/>"#
        ));
    }
}
