//! A piano roll, with lanes below it for the harmonies, the tempo and the named contours.

mod chords;
mod density;
mod legend;
mod notes;
mod rulers;

use std::io;

use ordinate_report::{Result, Warning};
use ordinate_score::{Note, Part, Score};

use crate::picture::{
    Area, Axis, Canvas, Lane, MAX_CHORD_LANES, MAX_LANES, chord_lanes, fitted, lanes, number,
    summary,
};

const WIDTH: f64 = 1200.0;
const LEFT: f64 = 56.0;
const RIGHT: f64 = WIDTH - 24.0;

/// The most notes that are drawn one by one. Beyond it the piano roll shows where they lie thickest.
const MAX_DRAWN: usize = 20_000;

/// The height that the piano roll aims at, and the bounds on the height of one key.
const ROLL_HEIGHT: f64 = 440.0;
const ROW_HEIGHTS: (f64, f64) = (5.0, 14.0);
const MIN_ROWS: i32 = 15;

const LANE_HEIGHT: f64 = 52.0;
const LANE_GAP: f64 = 24.0;

/// Where times and pitches fall.
#[derive(Debug)]
struct Roll {
    area: Area,
    time: Axis,
    /// The lowest row. Below `lowest_key`, the rows are a gap and then those of `drums`.
    lowest: i32,
    lowest_key: i32,
    highest: i32,
    /// The keys of the drums that sound, in ascending order.
    drums: Vec<i32>,
    row: f64,
}

impl Roll {
    fn new(score: &Score, top: f64) -> Self {
        let notes =
            score.parts().iter().flat_map(|part| part.notes().iter().map(move |note| (part, note)));
        let mut is_struck = [false; 128];
        let pitched = notes.filter(|(part, note)| {
            let is_drum = part.instrument_of(note).is_drums();
            is_struck[note.pitch().key() as usize] |= is_drum;
            !is_drum
        });
        let reached = pitched.map(|(_, note)| (note.pitch().semitones(), note.glide()));
        let ranges = reached.map(|(pitch, glide)| (pitch + glide.min(0.0), pitch + glide.max(0.0)));
        let range = ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let drums: Vec<i32> = (0..128).filter(|&key| is_struck[key as usize]).collect();
        let (low, high) = range.unwrap_or((60.0, 72.0));
        let (low, high) = (low.floor() as i32, high.ceil() as i32);
        let margin = ((MIN_ROWS - (high - low)) / 2).max(2);
        let (lowest_key, highest) = match range {
            None if !drums.is_empty() => (0, -1),
            _ => ((low - margin).max(-1), (high + margin).min(128)),
        };
        let lowest = lowest_key - if drums.is_empty() { 0 } else { drums.len() as i32 + 1 };
        let rows = f64::from(highest - lowest + 1);
        let row = (ROLL_HEIGHT / rows).round().clamp(ROW_HEIGHTS.0, ROW_HEIGHTS.1);
        let length = if score.length().is_zero() { 1.0 } else { score.length().to_f64() };
        let area = Area::new(LEFT, top, RIGHT - LEFT, rows * row);
        Self {
            area,
            time: Axis::new(0.0..length, LEFT..RIGHT),
            lowest,
            lowest_key,
            highest,
            drums,
            row,
        }
    }

    /// The row on which `note` starts, and how many it rises by. A drum has a row of its own.
    fn path_of(&self, part: &Part, note: &Note) -> (f64, f64) {
        match part.instrument_of(note).is_drums() {
            true => (
                f64::from(self.lowest)
                    + self.drums.partition_point(|&key| key < note.pitch().key()) as f64,
                0.0,
            ),
            false => (note.pitch().semitones(), note.glide()),
        }
    }

    /// The top of the row that is centred on `pitch`.
    fn top_of(&self, pitch: f64) -> f64 {
        self.area.top + (f64::from(self.highest) - pitch) * self.row
    }
}

/// Draws the notes of `score` as they are written.
pub fn write(score: &Score, out: &mut dyn io::Write) -> Result<Vec<Warning>> {
    let mut canvas = Canvas::default();
    let (title, summary) = (score.title(), summary(score));
    let mut top = 8.0;
    if !title.is_empty() {
        top += 28.0;
        canvas.text("title", [LEFT, top], &fitted(title, 22.0, RIGHT - LEFT));
    }
    canvas.text("", [LEFT, top + 19.0], &summary);
    let is_dense = score.note_count() > MAX_DRAWN;
    top = legend::draw(&mut canvas, score, top + 19.0, is_dense);

    let roll = Roll::new(score, top + rulers::height(score));
    rulers::draw_keys(&mut canvas, &roll);
    rulers::draw_bars(&mut canvas, score, &roll, roll.area);
    if is_dense {
        density::draw(&mut canvas, score, &roll);
    } else {
        notes::draw(&mut canvas, score, &roll);
    }
    rulers::draw_labels(&mut canvas, score, &roll);

    let mut bottom = roll.area.bottom;
    for lane in chord_lanes(score) {
        bottom = chords::draw(&mut canvas, &lane, &roll, bottom + LANE_GAP);
    }
    for lane in lanes(score, roll.area.width() as u32) {
        let is_steady = lane.low == lane.high;
        let height = if is_steady { LANE_HEIGHT / 3.0 } else { LANE_HEIGHT }.round();
        let area = Area::new(LEFT, bottom + LANE_GAP, roll.area.width(), height);
        canvas.rect("panel", area);
        rulers::draw_bars(&mut canvas, score, &roll, area);
        draw_lane(&mut canvas, &lane, &roll, area);
        bottom = area.bottom;
    }
    rulers::draw_clock(&mut canvas, score, &roll, bottom);
    canvas.write([WIDTH, bottom + 32.0], [title, &format!("A piano roll: {summary}")], out)?;

    let kinds = [
        (score.harmonies().len(), MAX_CHORD_LANES, "harmonies"),
        (score.contours().len(), MAX_LANES - 1, "contours"),
    ];
    let crowded = kinds.into_iter().filter(|(count, shown, _)| count > shown);
    let warning = |(count, shown, kind)| {
        Warning::new(format!("the piano roll has room for the first {shown} of {count} {kind}"))
    };
    Ok(crowded.map(warning).collect())
}

fn draw_lane(canvas: &mut Canvas, lane: &Lane, roll: &Roll, area: Area) {
    let values = Axis::new(lane.low..lane.high, area.bottom - 6.0..area.top + 6.0);
    let place = |&[time, value]: &[f64; 2]| [roll.time.place(time), values.place(value)];
    let points: Vec<[f64; 2]> = lane.points.iter().map(place).collect();
    let floor = [[points[points.len() - 1][0], area.bottom], [area.left, area.bottom]];
    canvas.line("under", points.iter().copied().chain(floor));
    canvas.line("trace", points);
    canvas.text("name", [area.left, area.top - 6.0], &fitted(&lane.name, 12.0, area.width()));
    let extremes = if lane.low == lane.high { &[lane.low][..] } else { &[lane.low, lane.high] };
    for &value in extremes {
        canvas.text("end", [area.left - 6.0, values.place(value) + 4.0], &number(value, 4));
    }
}
