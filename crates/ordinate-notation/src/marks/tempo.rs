//! Metronome marks, and `accel.` and `rit.` for curves and for runs of small steps.

use ordinate_time::{Ratio, Tempo, TempoSpan};

use super::Sign;
use crate::rhythm::{NoteValue, QUARTER, WHOLE};

/// The longest steady span, in whole notes, that may be one step of a gradual change.
const LONGEST_STEP: f64 = 0.25;
/// The least factor of change that a player is told of.
const AUDIBLE: f64 = 1.03;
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

pub(super) fn add(tempo: &Tempo, length: Ratio, add: &mut impl FnMut(Ratio, Sign)) {
    let within = |span: &TempoSpan| span.from() < length || span.from().is_zero();
    let spans: Vec<TempoSpan> = tempo.spans().take_while(within).collect();
    let gestures = gestures(&spans, tempo, length);
    let (beat, scale) = shown_beat(tempo.beat());
    let quarters = |bpm: f64| 4.0 * bpm * tempo.beat().to_f64();
    let (mut shown_bpm, mut shown_at, mut changing) = (f64::NAN, f64::NEG_INFINITY, false);
    for (index, &Gesture { from, bpm, goal }) in gestures.iter().enumerate() {
        let next = gestures.get(index + 1);
        let now = from.to_f64();
        let settled = next.is_none_or(|next| next.from.to_f64() - now >= SETTLED);
        let due = now - shown_at >= RESTLESS_SPACING && (index == 0 || differs(bpm, shown_bpm));
        let text = number(bpm * scale);
        let show = (settled || due) && (changing || text != number(shown_bpm * scale));
        if show {
            add(from, Sign::Tempo { beat, number: text, quarters: quarters(bpm) });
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
}

/// Joins the spans that move one way.
fn gestures(spans: &[TempoSpan], tempo: &Tempo, length: Ratio) -> Vec<Gesture> {
    let is_step = |span: &TempoSpan| {
        span.is_steady()
            && span.to().is_some_and(|to| to.to_f64() - span.from().to_f64() <= LONGEST_STEP + 1e-9)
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

/// The note that stands for `beat`, and how many of it make one beat.
fn shown_beat(beat: Ratio) -> (NoteValue, f64) {
    let units = beat.checked_mul(WHOLE).filter(|units| units.is_integer());
    let own = units.and_then(|units| NoteValue::of(i32::try_from(units.numer()).ok()?));
    own.map_or((NoteValue::QUARTER, 4.0 * beat.to_f64()), |value| (value, 1.0))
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
