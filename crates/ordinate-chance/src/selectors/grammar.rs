//! Lindenmayer systems.

use std::collections::BTreeMap;
use std::sync::Arc;

use ordinate_report::{Error, Limits, Place, Result, quoted};
use ordinate_time::Value;

use super::rewriting::{Rule, Symbol, System};
use crate::catalogue::{Arguments, Given, Item, parameter, setter, source, unequal_lists};
use crate::{Domain, Draw, Drive, Param, Running, Step};

const GREATEST_DEPTH: i64 = 1000;

/// Rewrites every symbol of `axiom` by its [`rule`](Grammar::rule)s `depth` times, and then cycles
/// through the result. The nth of [`symbols`](Grammar::symbols) stands for the nth of
/// [`values`](Grammar::values), and others are skipped.
#[track_caller]
pub fn grammar(axiom: &str, depth: impl TryInto<i64>) -> Grammar {
    Grammar::new().axiom(axiom).depth(depth)
}

/// A rule of a [`grammar`], which turns `symbol` into the symbols of `into`.
#[track_caller]
pub fn rewrite(symbol: &str, into: &str) -> Rewrite {
    let mut arguments = Arguments::new(Place::caller());
    for (name, text) in [("symbol", symbol), ("into", into)] {
        arguments.set(name, crate::catalogue::Argument::Text(text.to_owned()));
    }
    Rewrite(arguments)
}

const RULE: Item = Item {
    name: "rule",
    help: "Turns one symbol into others",
    parameters: &[
        parameter!(symbol: text = required, "The symbol that is rewritten"),
        parameter!(into: text = required, "The symbols that it becomes, which may be none"),
        parameter!(weight: number(Domain::NOT_NEGATIVE) = "1", "Its weight among the rules that fit"),
        parameter!(left: text = optional, "The symbols that must come just before"),
        parameter!(right: text = optional, "The symbols that must come just after"),
    ],
};

source! {
    Selector Grammar("grammar", start): "Grows a self-similar line by rewriting symbols";
    example r#"<grammar axiom="a" depth="6" symbols="a b c" values="60 63 67"><rule symbol="a" into="a b"/><rule symbol="b" into="a c"/><rule symbol="c" into="a"/></grammar>"#;
    holds DRIVER and RULE;
    axiom: text = required, "The symbols to start from, separated by spaces";
    depth: whole(0, GREATEST_DEPTH) = required, "How many times all symbols are rewritten";
    symbols: text = required, "The symbols that give a value; others are skipped";
    values: values = required, "What each of `symbols` stands for";
}

impl Grammar {
    /// Adds a rule, which [`rewrite`] makes.
    pub fn rule(mut self, rule: Rewrite) -> Self {
        self.arguments().item(rule.0);
        self
    }
}

/// A rule of a [`Grammar`]. Where one with a context fits, those with none are passed over.
#[derive(Clone, Debug)]
#[must_use = "a rule does nothing until it is given to a grammar"]
pub struct Rewrite(Arguments);

impl Rewrite {
    fn arguments(&mut self) -> &mut Arguments {
        &mut self.0
    }

    setter!(weight: number = "1", "Its weight among the rules that fit");
    setter!(left: text = optional, "The symbols that must come just before");
    setter!(right: text = optional, "The symbols that must come just after");
}

/// Numbers the symbols in the order that they are met.
#[derive(Default)]
struct Alphabet(BTreeMap<String, Symbol>);

impl Alphabet {
    fn read(&mut self, text: &str) -> Vec<Symbol> {
        let names =
            text.split(|c: char| c.is_whitespace() || c == ',').filter(|name| !name.is_empty());
        let symbol = |name: &str| {
            let next = self.0.len() as Symbol;
            *self.0.entry(name.to_owned()).or_insert(next)
        };
        names.map(symbol).collect()
    }
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    // `symbols` come first, so that each one's number is the place of its value.
    let (values, mut alphabet) = (given.values()?, Alphabet::default());
    let symbols = alphabet.read(given.text("symbols"));
    if symbols.len() != values.len() {
        given
            .setup
            .report("symbols", unequal_lists(("symbols", symbols.len()), ("values", values.len())));
    } else if alphabet.0.len() != symbols.len() {
        let error =
            Error::new("`symbols` lists one symbol twice").help("give each symbol one value");
        given.setup.report("symbols", error);
    }
    let rules = given.items(|rule| read_rule(rule, &mut alphabet))?;
    let (rules, weights) = rules.into_iter().unzip();
    let axiom = alphabet.read(given.text("axiom"));
    given.setup.reserve::<Symbol>(axiom.len())?;
    let system = Arc::new(System::new(axiom, rules, given.size("depth"), alphabet.0.len()));
    let (drive, limits) = (given.drive(), given.setup.host().limits());
    let seed = Box::new(Seed { system, weights, drive, limits, place: given.place() });
    Ok(Running::new(Reading { values, seed: Some(seed), line: Arc::default(), next: 0 }))
}

fn read_rule(given: &mut Given<'_, '_>, alphabet: &mut Alphabet) -> Result<(Rule, Param)> {
    let [symbol, into, left, right] =
        ["symbol", "into", "left", "right"].map(|name| alphabet.read(given.text(name)));
    let weight = given.param("weight");
    let [symbol] = symbol[..] else {
        let error = Error::new(format!(
            "`symbol` is {}, but must be one symbol",
            quoted(given.text("symbol"))
        ));
        return Err(given.blame("symbol", error.help("put its neighbours in `left` and `right`")));
    };
    given.setup.reserve::<Rule>(1)?;
    given.setup.reserve::<Symbol>(into.len() + left.len() + right.len())?;
    Ok((Rule { symbol, into, left, right, place: given.place() }, weight))
}

/// What the line grows from. It waits for the first step, at which weights and the driver are read.
#[derive(Clone)]
struct Seed {
    system: Arc<System>,
    weights: Vec<Param>,
    drive: Drive,
    limits: Option<Limits>,
    place: Place,
}

impl Seed {
    /// The symbols of the result that are below `sounding`.
    fn grow(&mut self, step: &Step, sounding: usize) -> Result<Arc<[Symbol]>> {
        let weights: Vec<f64> =
            self.weights.iter_mut().map(|weight| weight.get(step)).collect::<Result<_>>()?;
        let mut grow = || -> Result<Vec<Symbol>> {
            self.limits.as_ref().map_or(Ok(()), Limits::check)?;
            let (line, work) = self.system.grow(&weights, || self.drive.next(step))?;
            if let Some(limits) = &self.limits {
                limits.work(work).and(limits.hold::<Symbol>(line.len()))?;
            }
            Ok(line)
        };
        let mut line = grow().map_err(|error| error.at(&self.place.attribute("depth")))?;
        line.retain(|&symbol| (symbol as usize) < sounding);
        if line.is_empty() {
            return Err(Error::new(
                "the grammar ends with none of its `symbols`, so it has no value to give",
            )
            .help("write symbols separated by spaces, as `a b`, and list those that sound in `symbols`")
            .at(&self.place));
        }
        Ok(line.into())
    }
}

#[derive(Clone)]
struct Reading {
    values: Arc<[Value]>,
    seed: Option<Box<Seed>>,
    line: Arc<[Symbol]>,
    next: usize,
}

impl Draw for Reading {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        if let Some(seed) = &mut self.seed {
            self.line = seed.grow(step, self.values.len())?;
            self.seed = None;
        }
        let symbol = self.line[self.next];
        self.next = (self.next + 1) % self.line.len();
        Ok(self.values[symbol as usize].clone())
    }
}
