//! A path laid out as a row of symbols with the brackets over them.

use super::grid::Grid;
use super::search::{Cut, Path, Search};
use super::value::{NoteValue, QUARTER, Tuplet};

/// A note, a chord or a rest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Symbol {
    /// Where it starts, in ticks of its bar.
    pub(crate) tick: i64,
    pub(crate) ticks: i64,
    pub(crate) value: NoteValue,
    pub(crate) sounds: bool,
    /// The innermost bracket over it.
    pub(crate) bracket: Option<u32>,
}

/// A tuplet's bracket.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bracket {
    pub(crate) tuplet: Tuplet,
    /// Its ratio with those of the brackets around it.
    pub(crate) product: Tuplet,
    /// The value of which it holds `tuplet.actual`.
    pub(crate) pulse: NoteValue,
    pub(crate) outer: Option<u32>,
    /// 1 for a bracket under no other.
    pub(crate) depth: u8,
    /// The indices of its first and last symbols.
    pub(crate) first: u32,
    pub(crate) last: u32,
}

/// The symbols and brackets of any number of voices and bars.
#[derive(Debug, Default)]
pub(crate) struct Rhythm {
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) brackets: Vec<Bracket>,
}

/// Where a path's unit 0 lies among the bar's ticks, and how long its units are.
#[derive(Clone, Copy)]
struct Ruler {
    zero: i64,
    unit: i64,
    bracket: Option<u32>,
}

impl Rhythm {
    /// Adds one voice of one bar, or says that it cannot be written exactly within `budget`.
    /// `unit` is the ticks in a unit, and `cuts` begin at the grid's start.
    pub(crate) fn add(
        &mut self,
        search: &mut Search,
        grid: (usize, &Grid),
        budget: i32,
        unit: i64,
        cuts: &[Cut],
    ) -> bool {
        let Some(path) = search.bar(grid, budget, unit, cuts) else { return false };
        let first_bracket = self.brackets.len();
        self.lay_out(search, path, Ruler { zero: 0, unit, bracket: None }, &mut &cuts[..]);
        if budget >= 6 {
            (first_bracket..self.brackets.len()).for_each(|index| self.show_sextuplet(index));
        }
        true
    }

    /// Puts all the symbols from `first` on under one more bracket, as a meter such as 2/6 does.
    pub(crate) fn enclose(&mut self, first: usize, tuplet: Tuplet, pulse: NoteValue) {
        let (outer, first) = (Some(self.brackets.len() as u32), first as u32);
        for inner in self.brackets.iter_mut().rev().take_while(|inner| inner.first >= first) {
            inner.product = inner.product.around(tuplet);
            inner.outer = inner.outer.or(outer);
            inner.depth += 1;
        }
        for symbol in &mut self.symbols[first as usize..] {
            symbol.bracket = symbol.bracket.or(outer);
        }
        let (product, last) = (tuplet, self.symbols.len() as u32 - 1);
        self.brackets.push(Bracket { tuplet, product, pulse, outer: None, depth: 1, first, last });
    }

    /// The brackets over `symbol`, from the innermost out.
    pub(crate) fn brackets_over(&self, symbol: &Symbol) -> impl Iterator<Item = &Bracket> {
        let get = |index: Option<u32>| index.map(|index| &self.brackets[index as usize]);
        std::iter::successors(get(symbol.bracket), move |bracket| get(bracket.outer))
    }

    /// The brackets that start at the symbol at `index`, from the outermost in.
    pub(crate) fn brackets_from(&self, index: usize) -> impl Iterator<Item = &Bracket> {
        let over = move || self.brackets_over(&self.symbols[index]);
        let count = over().take_while(|bracket| bracket.first as usize == index).count();
        (0..count).rev().filter_map(move |depth| over().nth(depth))
    }

    fn lay_out(&mut self, search: &Search, path: Path, ruler: Ruler, cuts: &mut &[Cut]) {
        for step in search.steps(path) {
            let tick = ruler.zero + i64::from(step.start) * ruler.unit;
            let length = step.end - step.start;
            let value = |units| NoteValue::of(units).expect("the search steps by values");
            if let Some((tuplet, inner)) = step.bracket {
                let outer = ruler.bracket.map(|index| self.brackets[index as usize]);
                let (index, first) = (self.brackets.len(), self.symbols.len() as u32);
                self.brackets.push(Bracket {
                    tuplet,
                    product: outer.map_or(tuplet, |outer| outer.product.around(tuplet)),
                    pulse: value(length / tuplet.normal),
                    outer: ruler.bracket,
                    depth: outer.map_or(1, |outer| outer.depth + 1),
                    first,
                    last: first,
                });
                let unit = tuplet.scale(ruler.unit);
                let ruler = Ruler { zero: tick, unit, bracket: Some(index as u32) };
                self.lay_out(search, inner, ruler, cuts);
                self.brackets[index].last = self.symbols.len() as u32 - 1;
            } else {
                if cuts.get(1).is_some_and(|next| next.tick <= tick) {
                    *cuts = &cuts[1..];
                }
                self.symbols.push(Symbol {
                    tick,
                    ticks: i64::from(length) * ruler.unit,
                    value: value(length),
                    sounds: cuts[0].sounds,
                    bracket: ruler.bracket,
                });
            }
        }
    }

    /// Numbers a short triplet 6:4 if it moves in the halves of its pulse.
    fn show_sextuplet(&mut self, index: usize) {
        let bracket = &mut self.brackets[index];
        let symbols = &self.symbols[bracket.first as usize..=bracket.last as usize];
        let half = bracket.pulse.plain_units() / 2;
        let halves = symbols.iter().filter(|symbol| symbol.value.plain_units() == half).count();
        if bracket.product == (Tuplet { actual: 3, normal: 2 })
            && bracket.pulse.plain_units() < QUARTER
            && halves >= 5
            && symbols.iter().all(|symbol| symbol.bracket == Some(index as u32))
            && let Some(pulse) = NoteValue::of(half)
        {
            let six = Tuplet { actual: 6, normal: 4 };
            *bracket = Bracket { tuplet: six, product: six, pulse, ..*bracket };
        }
    }
}
