//! Metronome marks, and `accel.` and `rit.` for curves and for runs of small steps.

use std::ops::Range;

use ordinate_time::{Meter, Ratio, Tempo, TempoSpan, r};

use super::sign::Sign;
use crate::page::Page;
use crate::rhythm::{NoteValue, QUARTER, WHOLE};

/// The longest steady span, in whole notes, that may be one step of a gradual change.
const MAX_STEP: f64 = 0.25;
/// The least factor of change that a player is told of.
const AUDIBLE: f64 = 1.03;
/// The least share by which a hidden tempo differs from the one before.
const MIN_HIDDEN_STEP: f64 = 0.002;
/// A tempo that lasts this many whole notes is always shown.
const SETTLED: f64 = 0.5;
/// The whole notes between the marks of a tempo that keeps changing.
const RESTLESS_SPACING: f64 = 2.0;

/// A tempo from a time on, and the tempo that it moves to before the next, if it moves.
struct Gesture {
    from: Ratio,
    bpm: f64,
    goal: Option<f64>,
}

pub(super) fn add(page: &Page, add: &mut impl FnMut(Ratio, Sign)) {
    let (tempo, length) = (page.score.tempo(), page.score.length());
    let within = |span: &TempoSpan| span.from() < length || span.from().is_zero();
    let spans: Vec<TempoSpan> = tempo.spans().take_while(within).collect();
    let gestures = gestures(&spans, tempo, length);
    let (mut shown, mut names) = (Vec::new(), page.score.tempo_texts().iter().peekable());
    let quarters = |bpm: f64| 4.0 * bpm * tempo.beat().to_f64();
    let (mut shown_bpm, mut shown_at, mut changing) = (f64::NAN, f64::NEG_INFINITY, false);
    for (index, &Gesture { from, bpm, goal }) in gestures.iter().enumerate() {
        let next = gestures.get(index + 1);
        let now = from.to_f64();
        let (beat, scale) = shown_beat(tempo.beat(), page.score.meters().meter_at(from));
        let settled = next.is_none_or(|next| next.from.to_f64() - now >= SETTLED);
        let due = now - shown_at >= RESTLESS_SPACING && (index == 0 || differs(bpm, shown_bpm));
        let text = number(bpm * scale);
        let show = (settled || due) && (changing || text != number(shown_bpm * scale));
        if show {
            while let Some((at, name)) = names.next_if(|(at, _)| *at < from) {
                add(*at, Sign::TempoName(name.clone()));
            }
            let name = names.next_if(|(at, _)| *at == from).map(|(_, name)| name.clone());
            add(from, Sign::Tempo { name, beat, number: text, quarters: quarters(bpm) });
            shown.push((from, quarters(bpm)));
            (shown_bpm, shown_at, changing) = (bpm, now, false);
        }
        if let Some(goal) = goal.filter(|&goal| differs(goal, bpm) && (settled || show)) {
            let word = if goal > bpm { "accel." } else { "rit." };
            let said_later = next.is_some_and(|next| !differs(next.bpm, goal));
            let goal = (!said_later).then(|| format!("{}{}", symbol(beat), number(goal * scale)));
            add(from, Sign::TempoChange { word, goal });
            changing = true;
        }
    }
    names
        .filter(|(at, _)| *at < length)
        .for_each(|(at, name)| add(*at, Sign::TempoName(name.clone())));
    if !tempo.is_steady() {
        let ends = shown.iter().skip(1).map(|&(from, _)| from).chain([length]);
        shown
            .iter()
            .zip(ends)
            .for_each(|(&(from, quarters), to)| steps(page, from..to, quarters, add));
    }
}

/// Adds a hidden tempo to each beat that needs one, so that `times` lasts as long when a program
/// plays the page as it does in the score. It opens with a mark of so many `quarters` a minute.
fn steps(page: &Page, times: Range<Ratio>, mut quarters: f64, add: &mut impl FnMut(Ratio, Sign)) {
    let (bars, tempo) = (&page.bars, page.score.tempo());
    let beats = (bars.holding(times.start)..=bars.holding(times.end)).flat_map(|bar| {
        let grid = &bars.signature(bar).grid;
        let next = |&unit: &i32| Some(grid.beat(unit).end).filter(|&end| end < grid.end());
        std::iter::successors(Some(grid.start()), next)
            .flat_map(move |unit| bars.time(bar, unit, 1))
    });
    let mut lines: Vec<Ratio> = beats.filter(|&it| times.start < it && it < times.end).collect();
    lines.push(times.end);
    let count = |from: Ratio, to: Ratio| 240.0 * (to.to_f64() - from.to_f64());
    let seconds = |from: Ratio, to: Ratio| tempo.seconds(to) - tempo.seconds(from);
    // The mark holds for its own beat, and the later beats make up the difference.
    let left = seconds(times.start, times.end) - count(times.start, lines[0]) / quarters;
    let haste = (seconds(lines[0], times.end) / left).clamp(0.5, 2.0);
    for two in lines.windows(2) {
        let step = haste * count(two[0], two[1]) / seconds(two[0], two[1]);
        if step.is_finite() && (step / quarters - 1.0).abs() > MIN_HIDDEN_STEP {
            add(two[0], Sign::TempoStep(step));
            quarters = step;
        }
    }
}

/// Joins the spans that move one way.
fn gestures(spans: &[TempoSpan], tempo: &Tempo, length: Ratio) -> Vec<Gesture> {
    let is_step = |span: &TempoSpan| {
        span.is_steady()
            && span.to().is_some_and(|to| to.to_f64() - span.from().to_f64() <= MAX_STEP + 1e-9)
    };
    // The tempo that a span leads to: for a step, that of the next.
    let reached = |span: &TempoSpan| match span.to() {
        Some(to) if is_step(span) && to < length => tempo.bpm_at(to),
        _ if span.is_steady() => span.origin(),
        Some(to) if to > length => tempo.bpm_at(length),
        _ => span.goal(),
    };
    let direction = |span: &TempoSpan| reached(span).total_cmp(&span.origin());
    let continues = |a: &TempoSpan, b: &TempoSpan| {
        direction(a).is_ne() && direction(a) == direction(b) && !differs(reached(a), b.origin())
    };
    let mut gestures = Vec::new();
    for run in spans.chunk_by(continues) {
        let gesture =
            |span: &TempoSpan, goal| Gesture { from: span.from(), bpm: span.origin(), goal };
        if run.len() >= 3 || run.iter().any(|span| !span.is_steady()) {
            gestures.push(gesture(&run[0], run.last().map(reached)));
        } else {
            gestures.extend(run.iter().map(|span| gesture(span, None)));
        }
    }
    gestures
}

fn differs(a: f64, b: f64) -> bool {
    a.max(b) >= AUDIBLE * a.min(b)
}

/// The note that stands for `beat`, and how many of it make one beat. A compound meter is counted
/// in its own dotted beats, and not in quarters.
fn shown_beat(beat: Ratio, meter: &Meter) -> (NoteValue, f64) {
    let value = |length: Ratio| {
        let units = length.checked_mul(WHOLE).filter(|units| units.is_integer())?;
        NoteValue::of(i32::try_from(units.numer()).ok()?)
    };
    let compound =
        meter.unit() >= 8 && meter.count() > 3 && meter.groups().iter().all(|n| n % 3 == 0);
    let counted = if compound && beat == r(1, 4) { r(3, meter.unit().into()) } else { beat };
    let shown = value(counted).unwrap_or(NoteValue::QUARTER);
    (shown, beat.to_f64() * f64::from(WHOLE) / f64::from(shown.units()))
}

/// The start of a metronome mark in plain text, for the beats that have a common character.
fn symbol(beat: NoteValue) -> String {
    let dots = ".".repeat(beat.dots().into());
    match QUARTER / beat.plain_units() {
        1 => format!("♩{dots} = "),
        2 => format!("♪{dots} = "),
        _ => String::new(),
    }
}

/// A tempo as a player reads it: whole, unless it was given to a tenth or is very slow.
fn number(bpm: f64) -> String {
    let scale = match bpm {
        ..1.0 => 10_000.0,
        ..20.0 => 10.0,
        _ if (10.0 * bpm - (10.0 * bpm).round()).abs() < 0.01 => 10.0,
        _ => 1.0,
    };
    ((bpm * scale).round() / scale).to_string()
}
