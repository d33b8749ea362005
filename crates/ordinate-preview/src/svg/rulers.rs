//! What the notes are read against: keys, bars, meters, markers and the clock.

use ordinate_score::{Pitch, Score, drums};
use ordinate_time::Bar;

use super::{Roll, WIDTH};
use crate::picture::{Area, Canvas, barlines, beats, clock, fitted, round_step, width_of};

const BLACK_KEYS: [i32; 5] = [1, 3, 6, 8, 10];

/// The least room between barlines, beats and labels of the clock.
const BAR_ROOM: f64 = 24.0;
const BEAT_ROOM: f64 = 12.0;
const CLOCK_ROOM: f64 = 90.0;

const BAR_LABELS: f64 = 20.0;
const MARKER_LABELS: f64 = 22.0;
const MAX_MARKER_WIDTH: f64 = 180.0;

/// The room that the labels above the piano roll take.
pub(super) fn height(score: &Score) -> f64 {
    BAR_LABELS + if score.markers().is_empty() { 0.0 } else { MARKER_LABELS }
}

pub(super) fn draw_keys(canvas: &mut Canvas, roll: &Roll) {
    let Area { left, right, .. } = roll.area;
    canvas.rect("panel", roll.area);
    draw_drums(canvas, roll);
    for key in roll.lowest_key..=roll.highest {
        let (top, class) = (roll.top_of(f64::from(key)), key.rem_euclid(12));
        let bottom = top + roll.row;
        if BLACK_KEYS.contains(&class) {
            canvas.rect("black", Area { left: left + 0.5, top, right: right - 0.5, bottom });
            continue;
        }
        if class == 0 || class == 5 {
            canvas
                .line(if class == 0 { "rule" } else { "faint" }, [[left, bottom], [right, bottom]]);
        }
        let is_labelled = class == 0 || roll.row >= 12.0 || class == 7 && roll.row >= 7.0;
        if is_labelled && let Ok(key @ ..128) = u8::try_from(key) {
            let style = if class == 0 { "end strong" } else { "end" };
            let at = [left - 6.0, top + roll.row / 2.0 + 4.0];
            canvas.text(style, at, &Pitch::from_key(key).name());
        }
    }
}

/// Sets the band of drums apart, and names each where there is room.
fn draw_drums(canvas: &mut Canvas, roll: &Roll) {
    if roll.drums.is_empty() {
        return;
    }
    let Area { left, right, bottom, .. } = roll.area;
    let top = roll.top_of(f64::from(roll.lowest_key) - 1.0);
    canvas.line("mark", [[left, top], [right, top]]);
    if roll.row < 10.0 {
        return canvas.text("end strong", [left - 6.0, top.midpoint(bottom) + 4.0], "drums");
    }
    for (row, &key) in (roll.lowest..).zip(&roll.drums) {
        let name = drums::name(key as u8).map_or_else(|| key.to_string(), str::to_owned);
        let at = [left - 4.0, roll.top_of(f64::from(row)) + roll.row / 2.0 + 4.0];
        canvas.text("end", at, &fitted(&name, 11.0, left - 4.0));
    }
}

/// The bars whose numbers have room.
fn bars(score: &Score, roll: &Roll) -> impl Iterator<Item = Bar> {
    let widest = width_of(&score.meters().bar_at(score.length()).to_string(), 11.0);
    barlines(score, roll.area.width() / (widest + 12.0).max(BAR_ROOM))
}

/// Draws barlines down `area`, and beats where there is room.
pub(super) fn draw_bars(canvas: &mut Canvas, score: &Score, roll: &Roll, area: Area) {
    let mut upright = |class, time: f64| {
        let x = roll.time.place(time);
        if x > area.left + 0.5 && x < area.right - 0.5 {
            canvas.line(class, [[x, area.top], [x, area.bottom]]);
        }
    };
    for bar in bars(score, roll) {
        if roll.time.place(1.0 / f64::from(bar.meter().unit())) - area.left >= BEAT_ROOM {
            let fitting = (area.width() / BEAT_ROOM) as usize;
            beats(&bar).take(fitting).for_each(|time| upright("faint", time));
        }
        upright("rule", bar.start().to_f64());
    }
}

/// Labels the bars, the meters and the markers, leaving out a label that would cover another.
pub(super) fn draw_labels(canvas: &mut Canvas, score: &Score, roll: &Roll) {
    let Area { top, bottom, .. } = roll.area;
    let (mut free, mut meter) = (0.0, String::new());
    for bar in bars(score, roll).filter(|bar| !bar.is_pickup()) {
        let (x, number) = (roll.time.place(bar.start().to_f64()), bar.number().to_string());
        let after = x + width_of(&number, 11.0) + 5.0;
        if x < free || after > WIDTH {
            continue;
        }
        canvas.text("", [x + 1.0, top - 6.0], &number);
        free = after;
        if std::mem::replace(&mut meter, bar.meter().to_string()) != meter {
            canvas.text("strong", [after, top - 6.0], &fitted(&meter, 11.0, 90.0));
            free += width_of(&meter, 11.0).min(90.0) + 4.0;
        }
    }
    let (mut free, mut last) = (0.0, 0.0);
    for (time, text) in score.markers().iter().filter(|(time, _)| *time <= score.length()) {
        let (x, flag_top) =
            (roll.time.place(time.to_f64()), top - BAR_LABELS - MARKER_LABELS + 2.0);
        let text = fitted(text, 12.0, MAX_MARKER_WIDTH);
        let width = width_of(&text, 12.0) + 10.0;
        let flag = Area::new(x.min(WIDTH - width - 2.0), flag_top, width, 17.0);
        if flag.left >= free {
            canvas.rect("flag", flag);
            canvas.text("strong middle", [flag.left + width / 2.0, flag.bottom - 4.5], &text);
            free = flag.right + 3.0;
        } else if x < last + BAR_ROOM {
            continue;
        }
        canvas.line("mark", [[x, flag.bottom], [x, bottom]]);
        last = x;
    }
}

/// Labels minutes and seconds under `top`.
pub(super) fn draw_clock(canvas: &mut Canvas, score: &Score, roll: &Roll, top: f64) {
    const STEPS: [u16; 11] = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800];
    let most = roll.area.width() / CLOCK_ROOM;
    let (tempo, length) = (score.performed_tempo(), score.seconds());
    let least = length / most;
    let step = STEPS.into_iter().map(f64::from).find(|step| *step >= least);
    let step = step.unwrap_or_else(|| 3600.0 * round_step((least / 3600.0).max(1.0)));
    let ticks = (0..=most as u32).map(|count| f64::from(count) * step);
    let mut free = 0.0;
    for seconds in ticks.take_while(|seconds| *seconds <= length + 1e-6) {
        let (x, text) = (roll.time.place(tempo.time_at(seconds)), clock(seconds));
        let half = width_of(&text, 11.0) / 2.0;
        if x - half >= free && x + half <= WIDTH {
            canvas.line("rule", [[x, top], [x, top + 4.0]]);
            canvas.text("middle", [x, top + 16.0], &text);
            free = x + half + 6.0;
        }
    }
}
