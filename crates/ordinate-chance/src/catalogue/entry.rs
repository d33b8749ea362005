//! The description of a source, and the recipe that it makes with its arguments.

use std::fmt;
use std::sync::OnceLock;

use ordinate_report::{Error, Place, Result};
use ordinate_time::Value;

use super::{Argument, Arguments, Given};
use crate::math::check_unit;
use crate::{Domain, Path, PlainHost, Recipe, Running, Setup, Source, Table};

/// A built-in source.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// Its element's name.
    pub name: &'static str,
    /// The part of the catalogue that it belongs to.
    pub family: Family,
    /// What it does, in one line.
    pub help: &'static str,
    /// Its attributes.
    pub parameters: &'static [Parameter],
    /// Its children.
    pub holds: Holds,
    /// One element that uses it and needs no piece around it.
    pub example: &'static str,
    pub(crate) start: fn(&mut Given<'_, '_>) -> Result<Running>,
}

impl Entry {
    /// This source with `arguments`, which are checked when it starts.
    pub fn build(&'static self, arguments: Arguments) -> Source {
        Source::from_recipe(Described::new(self, arguments))
    }
}

/// A part of the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Gives values from 0 to 1, and so decides an order.
    Driver,
    /// A transform that gives whole numbers or listed values.
    Discrete,
    /// A transform that gives real numbers.
    Continuous,
    /// Remembers what it chose.
    Selector,
}

impl Family {
    /// What one of the family is called.
    pub fn name(self) -> &'static str {
        match self {
            Self::Driver => "driver",
            Self::Discrete => "discrete transform",
            Self::Continuous => "continuous transform",
            Self::Selector => "selector",
        }
    }
}

/// An attribute of a source or an item.
#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    /// Its name.
    pub name: &'static str,
    /// What it takes.
    pub kind: Kind,
    /// What it means to leave it out.
    pub need: Need,
    /// What it does, in one line.
    pub help: &'static str,
    /// The numbers that it allows.
    pub(crate) domain: Domain,
    /// Whether it must be whole, so that a moving value is rounded.
    pub(crate) is_rounded: bool,
    /// The least and greatest steady whole numbers that it allows.
    pub(crate) range: (i64, i64),
}

impl Parameter {
    pub(crate) const PLAIN: Self = Self {
        name: "",
        kind: Kind::Text,
        need: Need::Optional,
        help: "",
        domain: Domain::ANY,
        is_rounded: false,
        range: (i64::MIN, i64::MAX),
    };

    /// Its number among `arguments`, or else its default.
    pub(super) fn number_in(&self, arguments: &Arguments) -> Option<Source> {
        match (arguments.get(self.name), self.need) {
            (Some(Argument::Number(source)), _) => Some(source.clone()),
            (None, Need::Default(text)) if self.kind == Kind::Number => Some(Source::new(text)),
            _ => None,
        }
    }
}

/// What a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A number, which may be an `@name` and move.
    Number,
    /// A steady whole number.
    Whole,
    /// One value.
    Value,
    /// A list of values.
    Values,
    /// A list of numbers, each of which may move.
    Weights,
    /// A list of steady whole numbers.
    Wholes,
    /// One of these words.
    Keyword(&'static [&'static str]),
    /// `true` or `false`.
    Flag,
    /// Any text.
    Text,
    /// The `@name` of a phrase.
    Phrase,
}

/// What it means to leave a parameter out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// It is an error.
    Required,
    /// The parameter's help says.
    Optional,
    /// It is as though this were written.
    Default(&'static str),
}

/// The children that a source may have.
#[derive(Clone, Copy, Debug)]
pub struct Holds {
    /// Whether it may hold one driver.
    pub driver: bool,
    /// The least and the most sources that it holds.
    pub sources: (usize, usize),
    /// Its rows or rules.
    pub item: Option<&'static Item>,
}

impl Holds {
    pub(crate) const NOTHING: Self = Self { driver: false, sources: (0, 0), item: None };
    pub(crate) const DRIVER: Self = Self { driver: true, ..Self::NOTHING };
    pub(crate) const SOURCE: Self = Self { sources: (1, 1), ..Self::NOTHING };
    pub(crate) const SOURCES: Self = Self { sources: (2, usize::MAX), ..Self::NOTHING };
}

/// A child that is no source: a row or a rule.
#[derive(Clone, Copy, Debug)]
pub struct Item {
    /// Its element's name.
    pub name: &'static str,
    /// What it does, in one line.
    pub help: &'static str,
    /// Its attributes.
    pub parameters: &'static [Parameter],
}

/// An entry with its arguments: the inside of every builder.
#[derive(Clone)]
pub(crate) struct Described {
    entry: &'static Entry,
    arguments: Arguments,
    /// The source started on its own, kept so that a script's loop builds a table once.
    alone: OnceLock<Result<Running>>,
}

impl Described {
    pub(crate) fn new(entry: &'static Entry, arguments: Arguments) -> Self {
        Self { entry, arguments, alone: OnceLock::new() }
    }

    pub(crate) fn arguments_mut(&mut self) -> &mut Arguments {
        self.alone.take();
        &mut self.arguments
    }

    pub(crate) fn parameter(&self, name: &str) -> Option<Source> {
        let parameter = self.entry.parameters.iter().find(|parameter| parameter.name == name)?;
        parameter.number_in(&self.arguments)
    }

    pub(crate) fn list(&self, name: &str) -> Option<Vec<Source>> {
        match self.arguments.get(name)? {
            Argument::Weights(sources) => Some(sources.clone()),
            Argument::Values(values) => Some(values.iter().map(Source::new).collect()),
            _ => None,
        }
    }

    pub(crate) fn quantile(&self, u: f64) -> Result<Value> {
        let u = check_unit(u).map_err(|error| error.at(&self.arguments.place))?;
        self.alone()?.quantile(u).ok_or_else(|| self.not_steady())
    }

    pub(crate) fn table(&self) -> Result<Table> {
        let table = self.alone()?.table().ok_or_else(|| self.not_steady())?;
        table.map_err(|error| error.at(&self.arguments.place))
    }

    fn alone(&self) -> Result<&Running> {
        let start = || {
            let source = self.entry.build(self.arguments.clone());
            Ok(Setup::start(&source, &mut PlainHost, Path::new(0), None)?.running)
        };
        self.alone.get_or_init(start).as_ref().map_err(Error::clone)
    }

    fn not_steady(&self) -> Error {
        Error::new(format!(
            "a parameter of this `{}` moves, so it has no fixed distribution",
            self.entry.name
        ))
        .help("give each parameter a constant, or draw from the source")
        .at(&self.arguments.place)
    }
}

impl Recipe for Described {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        Given::start(self.entry, &self.arguments, setup)
    }

    fn place(&self) -> Option<&Place> {
        Some(&self.arguments.place)
    }
}

impl fmt::Debug for Described {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(self.arguments.named.iter().map(|(name, value)| (name, value)))
            .finish()
    }
}
