//! The simplest readable rhythm near one that cannot be written.
//!
//! Each beat takes the even division that costs least, counting both how hard it is to read and
//! how far it moves the notes. Order is kept, and each note keeps a length of its own.

use super::grid::{Grid, Span};
use super::value::{EIGHTH, Tuplet};

/// The move, in units, that costs as much as reading sixteenths.
const TOLERANCE: f64 = 2.7;
/// How much less the move of a release counts than that of an onset.
const RELEASE_WEIGHT: f64 = 0.15;
/// The most onsets whose moves add up in a beat; more count as their mean.
const MAX_WEIGHT: f64 = 3.0;
/// Each odd division with the cost of reading it. Those that cost infinity serve only to keep
/// onsets that are on them already.
const TUPLETS: [(i32, f64); 8] = [
    (1, 0.0),
    (3, 1.1),
    (5, 4.0),
    (7, 6.0),
    (9, f64::INFINITY),
    (11, f64::INFINITY),
    (13, f64::INFINITY),
    (15, f64::INFINITY),
];

/// A time in a bar at which notes start or end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instant {
    /// In units.
    pub(crate) position: f64,
    pub(crate) is_onset: bool,
    /// The latest instant at which a note starts that ends here.
    pub(crate) after: Option<usize>,
    /// How far a release may move to meet an onset, which closes small gaps and overlaps.
    pub(crate) reach: f64,
}

impl Instant {
    fn weight(&self) -> f64 {
        if self.is_onset { 1.0 } else { RELEASE_WEIGHT }
    }
}

/// `count` equal slots in a beat.
#[derive(Clone, Copy)]
struct Division {
    count: i32,
    odd: i32,
    cost: f64,
}

/// Quantises bars, and keeps its buffers between them.
#[derive(Default)]
pub(crate) struct Quantiser {
    /// Where each instant went, as a number of units and its odd divisor.
    placed: Vec<(i64, i64)>,
    /// Whether every onset of the bar is on a grid that a player counts.
    counted: bool,
    slots: Vec<i32>,
    best_slots: Vec<i32>,
}

impl Quantiser {
    /// Where each of `instants`, which are in order, goes: a number of units and its odd divisor.
    /// A note starts and ends at one place only in a beat that has more notes in a row than units.
    pub(crate) fn bar(
        &mut self,
        grid: &Grid,
        budget: i32,
        counted: bool,
        instants: &mut [Instant],
    ) -> &[(i64, i64)] {
        close_gaps(instants, f64::from(grid.end()));
        self.counted = counted;
        self.placed.clear();
        self.beats(grid, grid.root(), budget, instants);
        &self.placed
    }

    fn beats(&mut self, grid: &Grid, span: Span, budget: i32, instants: &[Instant]) {
        let rest = &instants[self.placed.len()..];
        let within = |instant: &&Instant| instant.position <= f64::from(span.end);
        if rest.first().filter(within).is_none() {
            return;
        }
        if Grid::is_within_beat(span) && span.start >= grid.start() {
            self.beat(span, budget, &rest[..rest.iter().take_while(within).count()]);
        } else {
            grid.children(span).for_each(|child| self.beats(grid, child, budget, instants));
        }
    }

    fn beat(&mut self, beat: Span, budget: i32, instants: &[Instant]) {
        let mut best: Option<((bool, f64), Division)> = None;
        let crowd = (instants.iter().map(Instant::weight).sum::<f64>() / MAX_WEIGHT).max(1.0);
        for division in divisions(beat.length(), budget) {
            if !self.fill_slots(beat, division.count, instants) {
                continue;
            }
            let slot = f64::from(beat.length()) / f64::from(division.count);
            let (mut moves_onset, mut cost) = (false, division.cost);
            for (instant, &index) in instants.iter().zip(&self.slots) {
                let moved = f64::from(beat.start) + f64::from(index) * slot - instant.position;
                moves_onset |= instant.is_onset && moved.abs() > 1e-6;
                cost += instant.weight() * moved * moved / (TOLERANCE * TOLERANCE * crowd);
            }
            // Exact onsets stay where they are, unless they may lie on a fine division by chance.
            let meant = self.counted || 3 * onsets_inside(beat, instants) >= division.count;
            let kept = !moves_onset && (meant || division.count <= 4);
            let rank = (!kept, cost);
            if (kept || cost.is_finite()) && best.is_none_or(|(least, _)| rank < least) {
                best = Some((rank, division));
                std::mem::swap(&mut self.slots, &mut self.best_slots);
            }
        }
        let Some((_, Division { count, odd, .. })) = best else {
            let floor = |instant: &Instant| (instant.position as i64).max(beat.start.into());
            return self.placed.extend(instants.iter().map(|instant| (floor(instant), 1)));
        };
        let (start, slot) = (beat.start * odd, beat.length() * odd / count);
        let place = |&index: &i32| (i64::from(start + index * slot), i64::from(odd));
        self.placed.extend(self.best_slots.iter().map(place));
    }

    /// Gives each instant the nearest of `count` slots that keeps its notes a length, if they fit.
    fn fill_slots(&mut self, beat: Span, count: i32, instants: &[Instant]) -> bool {
        let first = self.placed.len();
        let scale = f64::from(count) / f64::from(beat.length());
        let earliest = |slots: &[i32], instant: &Instant| match instant.after {
            Some(start) if start >= first => slots[start - first] + 1,
            Some(start) => {
                let (units, divisor) = self.placed[start];
                i32::from(units == i64::from(beat.start) * divisor)
            }
            None => 0,
        };
        let slots = &mut self.slots;
        slots.clear();
        for instant in instants {
            let nearest = ((instant.position - f64::from(beat.start)) * scale + 0.5) as i32;
            slots.push(nearest.max(earliest(slots, instant)).max(*slots.last().unwrap_or(&0)));
        }
        let mut latest = count;
        for (index, instant) in instants.iter().enumerate().rev() {
            latest = latest.min(slots[index]);
            slots[index] = latest;
            if let Some(start) = instant.after.and_then(|start| start.checked_sub(first)) {
                slots[start] = slots[start].min(latest - 1);
            }
        }
        instants.iter().zip(&*slots).all(|(instant, &slot)| slot >= earliest(slots, instant))
    }
}

/// How many onsets lie inside `beat`.
fn onsets_inside(beat: Span, instants: &[Instant]) -> i32 {
    let (start, end) = (f64::from(beat.start), f64::from(beat.end));
    instants.iter().filter(|i| i.is_onset && start < i.position && i.position < end).count() as i32
}

/// The ways to divide a beat of `length` units evenly.
fn divisions(length: i32, budget: i32) -> impl Iterator<Item = Division> {
    let thirds = if length % 3 == 0 { 3 } else { 1 };
    // What a slot written with so many units costs: nothing for a quarter, 1 for a sixteenth.
    let reading = |units: i32| match EIGHTH / units {
        0 => 0.0,
        1 => 0.3,
        2 => 1.0,
        finer => 2.5 * f64::from(finer) - 5.5,
    };
    let whole =
        [(1, 0.0), (2, 2.5)].into_iter().filter(move |&(n, _)| thirds == 3 && length % n == 0);
    let even =
        TUPLETS.into_iter().filter(move |&(odd, _)| odd <= budget).flat_map(move |(odd, cost)| {
            let part = length / thirds;
            let normal = Tuplet::filling(part, odd).map(|t| t.normal).or((odd == 1).then_some(1));
            let coarsest = normal.map_or(0, |normal| part / normal);
            let halvings = (0..).take_while(move |halvings| coarsest >> halvings > 0);
            halvings.map(move |halvings| Division {
                count: (thirds * odd) << halvings,
                odd,
                cost: (cost + reading(coarsest >> halvings))
                    * if odd == 3 && halvings > 0 { 1.8 } else { 1.0 },
            })
        });
    whole.map(|(count, cost)| Division { count, odd: 1, cost }).chain(even)
}

/// Moves each release onto an onset or the barline within its reach.
fn close_gaps(instants: &mut [Instant], barline: f64) {
    let (mut attached, mut next_onset) = (true, 0);
    for index in 1..instants.len() {
        while instants.get(next_onset).is_some_and(|next| next_onset < index || !next.is_onset) {
            next_onset += 1;
        }
        let before = instants[index - 1].position;
        let after = instants.get(next_onset).map_or(barline, |next| next.position);
        let Instant { position, is_onset, reach, .. } = &mut instants[index];
        let (back, forward) = (*position - before, after - *position);
        attached = *is_onset || attached && back <= *reach && back < forward;
        *position = match () {
            () if *is_onset => position.max(before),
            () if attached => before,
            () if forward <= *reach => after,
            () => *position,
        }
        .clamp(before, barline.max(before));
    }
}
