//! Rewrites all the symbols of a line at once, within stated limits.

use ordinate_report::{Error, Place, Result, budget};

use crate::Table;

/// The most symbols that a line may have at any depth.
const LONGEST_LINE: usize = budget!(1_000_000);
/// The most symbols that may be looked at in all, in lines and in the contexts of rules.
const MOST_WORK: usize = budget!(50_000_000);

pub(super) type Symbol = u32;

pub(super) struct Rule {
    pub(super) symbol: Symbol,
    pub(super) into: Vec<Symbol>,
    pub(super) left: Vec<Symbol>,
    pub(super) right: Vec<Symbol>,
    pub(super) place: Place,
}

impl Rule {
    fn context(&self) -> usize {
        self.left.len() + self.right.len()
    }

    fn fits(&self, line: &[Symbol], at: usize) -> bool {
        self.context() == 0
            || line[..at].ends_with(&self.left) && line[at + 1..].starts_with(&self.right)
    }
}

pub(super) struct System {
    axiom: Vec<Symbol>,
    rules: Vec<Rule>,
    depth: usize,
    /// For each symbol, the places of its rules.
    rules_of: Vec<Vec<usize>>,
}

impl System {
    /// Every symbol is below `symbols`.
    pub(super) fn new(axiom: Vec<Symbol>, rules: Vec<Rule>, depth: usize, symbols: usize) -> Self {
        let mut rules_of = vec![Vec::new(); symbols];
        rules
            .iter()
            .enumerate()
            .for_each(|(index, rule)| rules_of[rule.symbol as usize].push(index));
        Self { axiom, rules, depth, rules_of }
    }

    /// The line at full depth, and the work that it took. `chance` is called once wherever several rules fit.
    pub(super) fn grow(
        &self,
        weights: &[f64],
        mut chance: impl FnMut() -> Result<f64>,
    ) -> Result<(Vec<Symbol>, usize)> {
        let (mut line, mut next) = (self.axiom.clone(), Vec::new());
        let (mut fitting, mut table, mut work) = (Vec::new(), Table::default(), 0);
        for depth in 1..=self.depth {
            for (at, &symbol) in line.iter().enumerate() {
                work += self.find_fitting(&line, at, &mut fitting);
                match fitting[..] {
                    [] => next.push(symbol),
                    [only] if weights[only] > 0.0 => next.extend(&self.rules[only].into),
                    [first, ..] => {
                        let weighed = table.refill(fitting.iter().map(|&rule| weights[rule]));
                        weighed.map_err(|error| {
                            error.at(&self.rules[first].place.attribute("weight"))
                        })?;
                        next.extend(&self.rules[fitting[table.value_at(chance()?) as usize]].into);
                    }
                }
                check_limits(next.len(), work, depth)?;
            }
            line.clear();
            std::mem::swap(&mut line, &mut next);
        }
        Ok((line, work))
    }

    /// Lists the rules that may rewrite the symbol `at` a place, and gives the work that it took.
    fn find_fitting(&self, line: &[Symbol], at: usize, fitting: &mut Vec<usize>) -> usize {
        let candidates = &self.rules_of[line[at] as usize];
        fitting.clear();
        fitting.extend(candidates.iter().filter(|&&rule| self.rules[rule].fits(line, at)));
        if fitting.iter().any(|&rule| self.rules[rule].context() > 0) {
            fitting.retain(|&rule| self.rules[rule].context() > 0);
        }
        candidates.iter().fold(1, |work, &rule| work + 1 + self.rules[rule].context())
    }
}

fn check_limits(length: usize, work: usize, depth: usize) -> Result<()> {
    let passed = match (length > LONGEST_LINE, work > MOST_WORK) {
        (true, _) => format!("grows past the limit of {LONGEST_LINE} symbols"),
        (_, true) => format!("takes more than the limit of {MOST_WORK} steps"),
        _ => return Ok(()),
    };
    Err(Error::new(format!("the grammar {passed} at depth {depth}"))
        .help(format!("keep `depth` below {depth}")))
}
