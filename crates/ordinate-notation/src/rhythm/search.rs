//! The cheapest exact way to write a bar.
//!
//! A bar is a shortest path. Its stops are the lines of every grid node that has an instant
//! inside it. A step is one symbol, or a bracket whose inside is the same problem on a grid of
//! its own. Each problem is solved once, since beats repeat far more than bars do.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::gcd;
use super::grid::{Grid, Span};
use super::placement::{Frame, PriceList, Prices, long_bracket_cost, missed_end_cost, ratio_cost};
use super::value::{NoteValue, Tuplet};

/// How many solved problems are remembered before all are forgotten.
const MAX_REMEMBERED: usize = 1 << 16;

/// An instant at which a chord or a rest begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cut {
    pub(crate) tick: i64,
    pub(crate) sounds: bool,
}

/// A solved bar or bracket: a range of the search's steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Path {
    first: u32,
    count: u32,
    cost: u32,
}

/// A symbol, or a bracket with what it holds, from `start` to `end` in units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) start: i32,
    pub(super) end: i32,
    pub(super) bracket: Option<(Tuplet, Path)>,
}

/// A bar or a bracket to be written.
#[derive(Clone, Copy)]
struct Problem<'a> {
    grid: &'a Grid,
    /// Tells this grid from the others in the search's memory.
    grid_id: i64,
    frame: Frame,
    /// The largest product of tuplets that may yet be opened.
    budget: i32,
    /// Ticks in a unit.
    unit: i64,
    /// In order, the first at the grid's start.
    cuts: &'a [Cut],
}

/// A place where a symbol or a bracket may begin or end.
#[derive(Clone, Copy)]
struct Stop {
    position: i32,
    /// The index of the first cut after it.
    next_cut: usize,
    is_cut: bool,
    cost: u32,
    /// The stop before it on the cheapest path, and the bracket between the two if there is one.
    from: usize,
    bracket: Option<(Tuplet, Path)>,
}

impl Stop {
    /// How many cuts come before it.
    fn cuts_before(&self) -> usize {
        self.next_cut - usize::from(self.is_cut)
    }
}

/// Buffers for one level of nesting.
#[derive(Default)]
struct Scratch {
    key: Vec<i64>,
    stops: Vec<Stop>,
    /// For each cut, the tuplet that it needs: 1 if it falls on a unit.
    needs: Vec<i64>,
    inner_cuts: Vec<Cut>,
}

type Memory<K, V> = HashMap<K, V, BuildHasherDefault<WordHasher>>;

/// Finds paths, and remembers them from bar to bar.
#[derive(Default)]
pub(crate) struct Search {
    steps: Vec<Step>,
    solved: Memory<Box<[i64]>, Option<Path>>,
    tuplet_grids: Memory<i64, std::rc::Rc<Grid>>,
    scratch: Vec<Scratch>,
    prices: PriceList,
}

impl Search {
    /// The cheapest path through a bar, unless it needs more than `budget` or less than a unit.
    pub(super) fn bar(
        &mut self,
        (grid_id, grid): (usize, &Grid),
        budget: i32,
        unit: i64,
        cuts: &[Cut],
    ) -> Option<Path> {
        if self.solved.len() > MAX_REMEMBERED {
            self.solved.clear();
            self.steps.clear();
        }
        self.solve(Problem { grid, grid_id: grid_id as i64, frame: Frame::Bar, budget, unit, cuts })
    }

    pub(super) fn steps(&self, path: Path) -> &[Step] {
        &self.steps[path.first as usize..][..path.count as usize]
    }

    fn solve(&mut self, problem: Problem) -> Option<Path> {
        let mut scratch = self.scratch.pop().unwrap_or_default();
        let kind = i64::from(problem.budget) << 2 | problem.frame as i64;
        scratch.key.clear();
        scratch.key.extend([problem.grid_id << 16 | kind, problem.unit]);
        scratch.key.extend(problem.cuts.iter().map(|cut| cut.tick << 1 | i64::from(cut.sounds)));
        let path = match self.solved.get(&scratch.key[..]) {
            Some(&known) => known,
            None => {
                let path = self.shortest_path(problem, &mut scratch);
                self.solved.insert(scratch.key[..].into(), path);
                path
            }
        };
        self.scratch.push(scratch);
        path
    }

    fn shortest_path(&mut self, problem: Problem, scratch: &mut Scratch) -> Option<Path> {
        let Problem { unit, cuts, .. } = problem;
        scratch.needs.clear();
        for cut in cuts {
            let need = unit / gcd(unit, cut.tick % unit);
            if need > i64::from(problem.budget) || need % 2 == 0 {
                return None;
            }
            scratch.needs.push(need);
        }
        list_stops(problem, &scratch.needs, &mut scratch.stops);
        for from in 0..scratch.stops.len() - 1 {
            if scratch.stops[from].cost != u32::MAX {
                self.step_by_symbols(problem, &mut scratch.stops, from);
                self.step_by_brackets(problem, scratch, from);
            }
        }
        if problem.frame == Frame::Bar && problem.grid.start() == 0 {
            self.step_over_bar(problem, scratch);
        }
        self.keep_path(&scratch.stops)
    }

    /// Tries one bracket over a bar that no single note fills, such as 6:5 in 5/8 or 15:14 in 7/4,
    /// if its notes divide it evenly.
    fn step_over_bar(&mut self, problem: Problem, scratch: &mut Scratch) {
        let (length, last) = (problem.grid.end(), scratch.stops.len() - 1);
        if NoteValue::of(length).is_some_and(|value| value.dots() < 2) {
            return;
        }
        let ticks = i64::from(length) * problem.unit;
        let parts = ticks / problem.cuts.iter().fold(ticks, |step, cut| gcd(step, cut.tick));
        let even =
            2 * problem.cuts.len() as i64 > parts && scratch.needs.iter().any(|&need| need > 1);
        let tuplet = even.then(|| Tuplet::dividing(length, parts as i32)).flatten();
        let Some(tuplet) = tuplet.filter(|tuplet| tuplet.actual <= problem.budget) else { return };
        let (origin, goal) = (scratch.stops[0], scratch.stops[last]);
        if let Some(path) =
            self.inside(problem, (origin, goal, true), tuplet, &mut scratch.inner_cuts)
        {
            let cost = long_bracket_cost(length) + ratio_cost(tuplet) + path.cost;
            if cost < goal.cost {
                scratch.stops[last] = Stop { cost, from: 0, bracket: Some((tuplet, path)), ..goal };
            }
        }
    }

    fn price(&mut self, problem: Problem, start: i32, value: NoteValue) -> Prices {
        self.prices.get((problem.grid_id, problem.grid), problem.frame, start, value)
    }

    fn step_by_symbols(&mut self, problem: Problem, stops: &mut [Stop], from: usize) {
        let origin = stops[from];
        let sounds = problem.cuts[origin.next_cut - 1].sounds;
        for goal in &mut stops[from + 1..] {
            let length = goal.position - origin.position;
            if goal.cuts_before() > origin.next_cut || length > NoteValue::MAX_UNITS {
                break;
            }
            let Some(value) = NoteValue::of(length) else { continue };
            let prices = self.price(problem, origin.position, value);
            let Some(cost) = (if sounds { prices.note } else { prices.rest }) else { continue };
            // A tie reads best from a strong line, so a symbol that is part of a longer sound is
            // kept to the grid. Of equal paths the later step wins, which puts long values first.
            let whole = origin.is_cut && goal.is_cut;
            let cost = origin.cost + u32::from(cost) + u32::from(!whole && !prices.aligned);
            if cost <= goal.cost {
                (goal.cost, goal.from, goal.bracket) = (cost, from, None);
            }
        }
    }

    fn step_by_brackets(&mut self, problem: Problem, scratch: &mut Scratch, from: usize) {
        let origin = scratch.stops[from];
        for to in from + 1..scratch.stops.len() {
            let length = scratch.stops[to].position - origin.position;
            if length > NoteValue::MAX_UNITS {
                break;
            }
            let Some(value) = NoteValue::of(length).filter(|value| value.dots() < 2) else {
                continue;
            };
            let goal = scratch.stops[to];
            let prices = self.price(problem, origin.position, value);
            // Off the grid's lines, a bracket must start and end with notes or rests of its own.
            let allowed = prices.aligned || origin.is_cut && goal.is_cut;
            let Some(cost) = prices.bracket.filter(|_| allowed).map(u32::from) else { continue };
            let needs = &scratch.needs[origin.next_cut..goal.cuts_before()];
            let largest_need = needs.iter().copied().fold(1, i64::max);
            let four = value.dots() == 1
                && (largest_need, problem.frame) == (1, Frame::Bar)
                && needs.len() >= 3
                && problem.budget >= 4
                && prices.aligned;
            if largest_need == 1 && !four {
                continue;
            }
            let on_beat = |stop: &&Stop| {
                stop.is_cut && problem.grid.beat(stop.position).start == stop.position
            };
            let crossed =
                if prices.long && problem.frame == Frame::Bar { from + 1..to } else { 0..0 };
            let missed_ends = scratch.stops[crossed].iter().filter(on_beat).count() as u32;
            let most = largest_need as i32;
            let counts = (3..=most).step_by(2).filter(|&n| serves(n, needs, problem.budget));
            for tuplet in counts.chain(four.then_some(4)).flat_map(|n| Tuplet::filling(length, n)) {
                let cost =
                    origin.cost + cost + ratio_cost(tuplet) + missed_ends * missed_end_cost(tuplet);
                let span = (origin, goal, prices.long);
                if cost < scratch.stops[to].cost
                    && let Some(path) = self.inside(problem, span, tuplet, &mut scratch.inner_cuts)
                    && cost + path.cost < scratch.stops[to].cost
                {
                    let (cost, bracket) = (cost + path.cost, Some((tuplet, path)));
                    scratch.stops[to] = Stop { cost, from, bracket, ..goal };
                }
            }
        }
    }

    /// The path under a bracket of `tuplet` between two stops.
    fn inside(
        &mut self,
        outer: Problem,
        (origin, goal, long): (Stop, Stop, bool),
        tuplet: Tuplet,
        cuts: &mut Vec<Cut>,
    ) -> Option<Path> {
        let pulse = (goal.position - origin.position) / tuplet.normal;
        let unit = tuplet.scale(outer.unit);
        let zero = i64::from(origin.position) * outer.unit;
        let quadruplet = tuplet.actual == 4;
        // A long bracket hides beats, so it may hold only its own pulses, their halves, and
        // further brackets.
        let half_pulse = i64::from(pulse / 2).max(1) * unit;
        cuts.clear();
        cuts.push(Cut { tick: 0, ..outer.cuts[origin.next_cut - 1] });
        for cut in &outer.cuts[origin.next_cut..goal.cuts_before()] {
            let tick = cut.tick - zero;
            if (long || quadruplet) && tick % half_pulse != 0 && (quadruplet || tick % unit == 0) {
                return None;
            }
            cuts.push(Cut { tick, ..*cut });
        }
        NoteValue::of(pulse)?;
        let grid_id = i64::from(tuplet.actual) << 16 | i64::from(pulse);
        let make = || Grid::of_tuplet(tuplet.actual, pulse).into();
        let grid = self.tuplet_grids.entry(grid_id).or_insert_with(make).clone();
        let frame = if long { Frame::LongBracket } else { Frame::ShortBracket };
        let budget = outer.budget / tuplet.actual;
        self.solve(Problem { grid: &grid, grid_id, frame, budget, unit, cuts })
    }

    fn keep_path(&mut self, stops: &[Stop]) -> Option<Path> {
        let mut stop = stops[stops.len() - 1];
        let (first, cost) = (self.steps.len(), stop.cost);
        if cost == u32::MAX {
            return None;
        }
        while stop.position > stops[0].position {
            let before = stops[stop.from];
            self.steps.push(Step {
                start: before.position,
                end: stop.position,
                bracket: stop.bracket,
            });
            stop = before;
        }
        self.steps[first..].reverse();
        Some(Path { first: first as u32, count: (self.steps.len() - first) as u32, cost })
    }
}

/// Whether a bracket of `count` helps one of the cuts and leaves the others within `budget`.
fn serves(count: i32, needs: &[i64], budget: i32) -> bool {
    let (count, left) = (i64::from(count), i64::from(budget / count));
    let fits = |&need: &i64| need == count || need <= left || need / gcd(need, count) <= left;
    needs.iter().any(|&need| need == count || need > count && need % count == 0)
        && needs.iter().all(fits)
}

fn list_stops(problem: Problem, needs: &[i64], stops: &mut Vec<Stop>) {
    let position = problem.grid.start();
    stops.clear();
    stops.push(Stop { position, next_cut: 1, is_cut: true, cost: 0, from: 0, bracket: None });
    add_stops(problem, needs, problem.grid.root(), stops);
    if let Some(last) = stops.last_mut() {
        // The end counts as a cut, although it begins nothing.
        (last.is_cut, last.next_cut) = (true, problem.cuts.len() + 1);
    }
}

/// Adds the stops within `span` and at its end.
fn add_stops(problem: Problem, needs: &[i64], span: Span, stops: &mut Vec<Stop>) {
    let last = stops[stops.len() - 1];
    let end = i64::from(span.end) * problem.unit;
    let later = &problem.cuts[last.next_cut..];
    // No shorter bracket helps a lone cut that falls on a pulse of one over this span.
    let on_pulse = |cut: &Cut| {
        let (need, length) = (needs[last.next_cut], i64::from(span.length()));
        need > 1
            && length.count_ones() == 1
            && 2 * length > need
            && (end - cut.tick) * need % (length * problem.unit) == 0
    };
    let divided = match later {
        _ if span.start < problem.grid.start() => true,
        [_, second, ..] if second.tick < end => true,
        [first, ..] => first.tick < end && !on_pulse(first),
        [] => false,
    };
    if !Grid::is_within_beat(span) || divided && span.length() > 1 {
        for child in problem.grid.children(span) {
            add_stops(problem, needs, child, stops);
        }
    } else {
        let passed = later.iter().take_while(|cut| cut.tick <= end).count();
        let next_cut = last.next_cut + passed;
        let is_cut = problem.cuts[next_cut - 1].tick == end;
        stops.push(Stop { position: span.end, next_cut, is_cut, cost: u32::MAX, ..last });
    }
}

/// A quick hash for keys made of a few small numbers.
#[derive(Default)]
struct WordHasher(u64);

impl Hasher for WordHasher {
    fn write(&mut self, bytes: &[u8]) {
        for word in bytes.as_chunks().0 {
            let mixed = self.0.rotate_left(23) ^ u64::from_ne_bytes(*word);
            self.0 = mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        for &byte in bytes.as_chunks::<8>().1 {
            self.0 = self.0.rotate_left(8) ^ u64::from(byte);
        }
    }

    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }
}
