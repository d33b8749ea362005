//! What it costs a reader to meet a note, a rest or a bracket at a place in a grid.

use super::grid::Grid;
use super::value::{NoteValue, QUARTER, Tuplet, WHOLE};

/// Each notehead, and so each tie.
const NOTE: u32 = 20;
const REST: u32 = 15;
const DOT: u32 = 2;
const SECOND_DOT: u32 = 7;
/// Each symbol under a bracket, which keeps brackets short.
const BRACKETED: u32 = 1;
const BRACKET: u32 = 16;
/// A bracket that crosses a beat, and each beat that it covers.
const LONG_BRACKET: u32 = 4;
const HIDDEN_BEAT: u32 = 2;
/// Each symbol under a long bracket that is shorter than the bracket's pulse.
const BELOW_PULSE: u32 = 7;
/// A dotted note across the pulses of a long triplet, which hides both them and the beat.
const DOTTED_OVER_BEAT: u32 = 30;
const NESTED_BRACKET: u32 = 14;
const SYNCOPATED: u32 = 4;
const ADRIFT: u32 = 10;

/// What a grid divides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    Bar,
    /// A bracket no longer than a beat, which a player takes in at a glance.
    ShortBracket,
    LongBracket,
}

/// How a stretch of time sits among the lines that it crosses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fit {
    /// It is a node of the grid.
    Node,
    /// It covers whole siblings: a half in 3/4.
    Run,
    /// It starts on a line and ends within a sibling: a dotted quarter on the beat.
    Leading,
    /// It starts halfway through a node and ends on a line: a dotted quarter after an eighth.
    Trailing,
    /// It runs from the middle of a node to the middle of the next: a quarter between eighths.
    Syncopated,
    /// None of these.
    Adrift,
}

/// What each thing that may be written over one stretch costs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Prices {
    pub(super) note: Option<u16>,
    pub(super) rest: Option<u16>,
    /// Without what it holds.
    pub(super) bracket: Option<u16>,
    /// Whether the stretch starts and ends on the lines of one tier.
    pub(super) aligned: bool,
    /// Whether it is longer than a beat, or crosses one.
    pub(super) long: bool,
}

/// The prices that were last asked for, by a hash of their places.
pub(super) struct PriceList(Vec<(u64, Prices)>);

impl Default for PriceList {
    fn default() -> Self {
        Self(vec![(0, Prices::default()); 1 << Self::BITS])
    }
}

impl PriceList {
    const BITS: u32 = 11;

    /// The prices of `value` from `start` in a grid, which `grid_id` tells from the others.
    #[inline]
    pub(super) fn get(
        &mut self,
        (grid_id, grid): (i64, &Grid),
        frame: Frame,
        start: i32,
        value: NoteValue,
    ) -> Prices {
        let key = (grid_id as u64) << 26
            | (frame as u64) << 24
            | (start as u64) << 10
            | value.units() as u64;
        let slot =
            &mut self.0[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - Self::BITS)) as usize];
        if slot.0 != key {
            *slot = (key, Place::new(grid, frame, start, start + value.units()).prices(value));
        }
        slot.1
    }
}

/// A stretch of a grid where something may be written.
struct Place {
    fit: Fit,
    frame: Frame,
    length: i32,
    /// The length of the smallest node around it.
    around: i32,
    opens_node: bool,
    within_beat: bool,
    below_pulse: bool,
    /// The length of the first sibling that it touches.
    pulse: i32,
}

impl Place {
    fn new(grid: &Grid, frame: Frame, start: i32, end: i32) -> Self {
        let span = grid.enclosing(start, end);
        let length = end - start;
        let (first, last) = (grid.child(span, start), grid.child(span, end - 1));
        let binary = 2 * first.length() == span.length();
        let fit = match (start == first.start, end == last.end) {
            _ if length == span.length() => Fit::Node,
            (true, true) => Fit::Run,
            (true, false) if grid.is_halved_at(last, end) => Fit::Leading,
            (true, false) if binary && 8 * length == 7 * span.length() => Fit::Leading,
            (false, true) if binary && grid.is_halved_at(first, start) => Fit::Trailing,
            (false, false)
                if first.end == last.start
                    && grid.is_halved_at(first, start)
                    && grid.is_halved_at(last, end) =>
            {
                Fit::Syncopated
            }
            _ => Fit::Adrift,
        };
        Self {
            fit,
            frame,
            length,
            around: span.length(),
            opens_node: start == span.start,
            within_beat: frame == Frame::ShortBracket || Grid::is_within_beat(span),
            below_pulse: length < grid.pulse(),
            pulse: first.length(),
        }
    }

    #[inline(never)]
    fn prices(&self, value: NoteValue) -> Prices {
        let [note, rest, bracket] = [self.note(value), self.rest(value), self.bracket()]
            .map(|cost| cost.map(|cost| cost as u16));
        let aligned = matches!(self.fit, Fit::Node | Fit::Run);
        Prices { note, rest, bracket, aligned, long: !self.within_beat }
    }

    /// The cost of a note of `value` here, if an engraver would write one.
    fn note(&self, value: NoteValue) -> Option<u32> {
        let dots = match value.dots() {
            2 if self.within_beat || self.fit == Fit::Leading && self.around < WHOLE => {
                DOT + SECOND_DOT
            }
            2 => return None,
            _ if self.fit == Fit::Node => 0,
            dots => DOT * u32::from(dots),
        };
        let compound = self.frame == Frame::Bar && self.around % 3 == 0;
        let fit = match self.fit {
            Fit::Node | Fit::Run | Fit::Leading => 0,
            Fit::Trailing | Fit::Syncopated => SYNCOPATED,
            Fit::Adrift if compound && value.plain_units() > self.pulse => return None,
            Fit::Adrift if self.within_beat => ADRIFT,
            Fit::Adrift => return None,
        };
        let hides_beat =
            self.frame == Frame::LongBracket && self.around == 3 * self.pulse && value.dots() > 0;
        Some(NOTE + dots + fit + self.bracketed() + if hides_beat { DOTTED_OVER_BEAT } else { 0 })
    }

    /// The cost of a rest of `value` here. Rests show the beats more strictly than notes do.
    fn rest(&self, value: NoteValue) -> Option<u32> {
        let allowed = match self.fit {
            _ if value.dots() == 2 => false,
            Fit::Node => value.dots() == 0 || self.pulse != QUARTER,
            Fit::Run if self.frame == Frame::Bar => self.opens_node && self.pulse != QUARTER,
            Fit::Run => true,
            Fit::Leading | Fit::Trailing => self.within_beat && self.around.count_ones() == 1,
            Fit::Syncopated | Fit::Adrift => false,
        };
        let dots = if self.fit == Fit::Node { 0 } else { DOT * u32::from(value.dots()) };
        allowed.then_some(REST + dots + self.bracketed())
    }

    /// The cost of a bracket here, which may stand where a note of its length may.
    fn bracket(&self) -> Option<u32> {
        let fit = match self.fit {
            Fit::Node => 0,
            Fit::Run => SYNCOPATED / 2,
            Fit::Adrift if !self.within_beat => return None,
            _ => ADRIFT,
        };
        let dotted = self.length % 3 == 0;
        let size = match self.frame {
            Frame::Bar if self.within_beat => BRACKET - u32::from(self.length < QUARTER),
            Frame::Bar => long_bracket_cost(self.length),
            _ => BRACKET + NESTED_BRACKET,
        };
        Some(size + fit + if dotted && self.fit != Fit::Node { ADRIFT } else { 0 })
    }

    fn bracketed(&self) -> u32 {
        match self.frame {
            Frame::Bar => 0,
            Frame::LongBracket if self.below_pulse => BRACKETED + BELOW_PULSE,
            _ => BRACKETED,
        }
    }
}

/// The cost of a bracket of `length` that crosses a beat.
pub(super) fn long_bracket_cost(length: i32) -> u32 {
    BRACKET + LONG_BRACKET + HIDDEN_BEAT * (length / QUARTER) as u32
}

/// What a bracket pays for each beat inside it on which a note starts, where it could have ended.
pub(super) fn missed_end_cost(tuplet: Tuplet) -> u32 {
    BRACKET + LONG_BRACKET + BELOW_PULSE + ratio_cost(tuplet)
}

/// What a ratio adds to the cost of its bracket: the more notes, the harder to count.
pub(super) fn ratio_cost(tuplet: Tuplet) -> u32 {
    match tuplet.actual {
        // A quadruplet is no harder than a triplet.
        4 => 0,
        actual @ ..=15 => (2 * (actual as u32 - 3)).min(NESTED_BRACKET),
        actual => 2 * (actual as u32 - 3),
    }
}
