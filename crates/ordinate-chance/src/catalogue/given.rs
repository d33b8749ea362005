//! How a source reads its arguments as it starts.

use std::sync::Arc;

use ordinate_report::{Error, Place, Result, did_you_mean, listed, quoted};
use ordinate_time::Value;

use super::numbers::Rounded;
use super::{Argument, Arguments, Entry, Family, Kind, Need, Parameter};
use crate::{Drive, Param, Running, Setup, Source, Stream};

/// The arguments of a source or an item, checked against its parameters.
pub(crate) struct Given<'a, 'host> {
    pub(crate) setup: &'a mut Setup<'host>,
    entry: &'static Entry,
    parameters: &'static [Parameter],
    arguments: &'a Arguments,
    /// The source's own random numbers.
    pub(crate) stream: Stream,
    drive: Option<Drive>,
}

impl<'a, 'host> Given<'a, 'host> {
    pub(super) fn start(
        entry: &'static Entry,
        arguments: &'a Arguments,
        setup: &'a mut Setup<'host>,
    ) -> Result<Running> {
        if let Some(Argument::Text(name)) = arguments.get("stream") {
            setup.share(Some(name));
        }
        let stream = setup.stream();
        let drive = entry.holds.driver.then(|| setup.driver(arguments.held.first()));
        if entry.family == Family::Driver {
            // A driver is on its transform's path, and their parameters may have one name.
            setup.branch(entry.name);
        }
        let mut given =
            Self { setup, entry, parameters: entry.parameters, arguments, stream, drive };
        if given.check_children() & given.check_parameters(entry.name) {
            return (entry.start)(&mut given);
        }
        given.check_the_rest();
        Err(Error::already_reported())
    }

    /// Reads each row or rule, and reports the mistakes of all.
    pub(crate) fn items<T>(
        &mut self,
        mut read: impl FnMut(&mut Given<'_, 'host>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let (entry, mut items) = (self.entry, Vec::new());
        let Some(item) = entry.holds.item else { return Ok(items) };
        for (index, arguments) in (0..).zip(&self.arguments.items) {
            items.extend(self.setup.within(item.name, index, &arguments.place, |setup| {
                let (stream, parameters) = (setup.stream(), item.parameters);
                let mut given = Given { setup, entry, parameters, arguments, stream, drive: None };
                if given.check_parameters(item.name) {
                    return read(&mut given);
                }
                given.check_the_rest();
                Err(Error::already_reported())
            }));
        }
        if items.len() == self.item_count() { Ok(items) } else { Err(Error::already_reported()) }
    }

    pub(crate) fn item_count(&self) -> usize {
        self.arguments.items.len()
    }

    pub(crate) fn held(&self) -> &'a [Source] {
        &self.arguments.held
    }

    pub(crate) fn place(&self) -> Place {
        self.arguments.place.clone()
    }

    pub(crate) fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }

    /// The driver that the source holds, or its own random stream.
    pub(crate) fn drive(&mut self) -> Drive {
        self.drive.take().unwrap_or_else(|| Drive::Random(self.stream.clone()))
    }

    /// Whether `name` was written.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.arguments.get(name).is_some()
    }

    /// A number as it was written, or its default.
    pub(crate) fn source(&self, name: &str) -> Option<Source> {
        self.parameter(name).number_in(self.arguments)
    }

    /// Starts a number. One that is optional and left out is NaN.
    pub(crate) fn param(&mut self, name: &str) -> Param {
        let parameter = self.parameter(name);
        let Some(mut source) = self.source(name) else { return Param::fixed(f64::NAN) };
        if parameter.is_rounded && source.value().is_none_or(|value| value.reference().is_some()) {
            source = Source::from_recipe(Rounded(source));
        }
        self.setup.param(parameter.name, &source, parameter.domain)
    }

    /// Starts a list of numbers, which is empty only if it was left out.
    pub(crate) fn params(&mut self, name: &str) -> Vec<Param> {
        let Some(Argument::Weights(sources)) = self.arguments.get(name) else { return Vec::new() };
        let Parameter { name, domain, .. } = *self.parameter(name);
        self.setup.params(name, sources, domain)
    }

    /// How many numbers the list `name` has.
    pub(crate) fn length(&self, name: &str) -> usize {
        let Some(Argument::Weights(sources)) = self.arguments.get(name) else { return 0 };
        sources.len()
    }

    /// Starts the `weights` of `count` values, which are equal if left out.
    pub(crate) fn weights(&mut self, count: usize) -> Result<Vec<Param>> {
        match self.params("weights") {
            weights if weights.is_empty() => Ok(vec![Param::fixed(1.0); count]),
            weights if weights.len() == count => Ok(weights),
            weights => {
                Err(self
                    .blame("weights", unequal_lists(("weights", weights.len()), ("values", count))))
            }
        }
    }

    /// The `values` that the source gives as they are, which are empty only if left out.
    pub(crate) fn values(&mut self) -> Result<Arc<[Value]>> {
        match self.arguments.get("values") {
            Some(Argument::Values(values)) => self.setup.values("values", &Ok(values[..].into())),
            _ => Ok(Arc::default()),
        }
    }

    pub(crate) fn value(&mut self, name: &str) -> Option<Value> {
        Some(self.setup.interpret(&self.plain_value(name)?))
    }

    /// A value as it was written.
    pub(crate) fn plain_value(&self, name: &str) -> Option<Value> {
        let Some(Argument::Value(value)) = self.arguments.get(name) else { return None };
        Some(value.clone())
    }

    pub(crate) fn whole(&self, name: &str) -> i64 {
        match self.arguments.get(name) {
            Some(Argument::Whole(number)) => *number,
            _ => self.text(name).parse().unwrap_or_default(),
        }
    }

    /// A whole number whose range starts at 0 or above.
    pub(crate) fn size(&self, name: &str) -> usize {
        self.whole(name) as usize
    }

    pub(crate) fn wholes(&self, name: &str) -> Option<&'a [i64]> {
        let Some(Argument::Wholes(numbers)) = self.arguments.get(name) else { return None };
        Some(numbers)
    }

    pub(crate) fn flag(&self, name: &str) -> bool {
        matches!(self.arguments.get(name), Some(Argument::Flag(true)))
    }

    /// Text as it was written, or its default, or nothing.
    pub(crate) fn text(&self, name: &str) -> &'a str {
        match (self.arguments.get(name), self.parameter(name).need) {
            (Some(Argument::Text(text) | Argument::Phrase(text)), _) => text.trim(),
            (_, Need::Default(text)) => text,
            _ => "",
        }
    }

    /// Whether keyword `name` is `word`.
    pub(crate) fn is(&self, name: &str, word: &str) -> bool {
        self.text(name).eq_ignore_ascii_case(word)
    }

    /// `error`, placed at parameter `name`.
    pub(crate) fn blame(&self, name: &str, error: Error) -> Error {
        self.setup.blame(name, error)
    }

    fn parameter(&self, name: &str) -> &'static Parameter {
        let found = self.parameters.iter().find(|parameter| parameter.name == name);
        found.expect("a source reads only the parameters that its entry lists")
    }

    fn check_children(&mut self) -> bool {
        let (Entry { name, holds, .. }, count) = (self.entry, self.held().len());
        let (least, most) = if holds.driver { (0, 1) } else { holds.sources };
        if (least..=most).contains(&count) {
            return true;
        }
        let (allowed, fix) = match (least, most) {
            (0, 0) => {
                ("no source", "to shape a driver's values, put the driver inside a transform")
            }
            (0, _) => ("at most one driver", "keep one, or join them in a `sum` or a `product`"),
            (1, _) => ("one source", "put exactly one inside it"),
            _ => ("two or more sources", "put another inside it"),
        };
        let error = Error::new(format!("`{name}` holds {allowed}, but has {count}")).help(fix);
        self.setup.report("", error);
        false
    }

    /// Reports what can be told without starting anything.
    fn check_parameters(&mut self, owner: &str) -> bool {
        let mut is_sound = true;
        for parameter in self.parameters {
            if let Err(error) = check(owner, parameter, self.arguments.get(parameter.name)) {
                self.setup.report(parameter.name, error);
                is_sound = false;
            }
        }
        is_sound
    }

    /// Starts the parts of a source that cannot start, so that their mistakes are reported too.
    fn check_the_rest(&mut self) {
        for parameter in self.parameters {
            self.param(parameter.name);
            self.params(parameter.name);
        }
        for (index, source) in (0..).zip(self.held()).skip(usize::from(self.entry.holds.driver)) {
            self.setup.operand("held", index, source);
        }
    }
}

fn check(owner: &str, parameter: &Parameter, argument: Option<&Argument>) -> Result<()> {
    let Parameter { name, help, range: (least, most), .. } = *parameter;
    let check_whole = |number: &i64| {
        if (least..=most).contains(number) {
            return Ok(());
        }
        Err(Error::new(format!("`{name}` is {number}, but must be from {least} to {most}"))
            .help(format!("keep `{name}` from {least} to {most}")))
    };
    let empty = || Error::new(format!("`{name}` is empty")).help("list at least one");
    match (argument, parameter.kind) {
        (None, _) if parameter.need == Need::Required => {
            Err(Error::new(format!("`{owner}` needs `{name}`"))
                .help(format!("add `{name}`. {help}")))
        }
        (Some(Argument::Failed(error)), _) => Err(error.clone()),
        (Some(Argument::Whole(number)), _) => check_whole(number),
        (Some(Argument::Wholes(numbers)), _) => numbers.iter().try_for_each(check_whole),
        (Some(Argument::Values(values)), _) if values.is_empty() => Err(empty()),
        (Some(Argument::Weights(weights)), _) if weights.is_empty() => Err(empty()),
        (Some(Argument::Text(text)), Kind::Keyword(words))
            if !words.iter().any(|word| word.eq_ignore_ascii_case(text.trim())) =>
        {
            let (written, allowed) = (quoted(text), listed(words, "or"));
            Err(Error::new(format!("`{name}` is {written}, but must be {allowed}"))
                .maybe_help(did_you_mean(text, words.iter().copied())))
        }
        _ => Ok(()),
    }
}

/// A mistake among numbers that are each in their domain, and the parameter to blame for it.
pub(crate) struct Fault(pub(crate) &'static str, pub(crate) Error);

impl Fault {
    /// The error, placed within the source written at `place`.
    #[cold]
    pub(crate) fn at(self, place: &Place) -> Error {
        self.1.at(&place.attribute(self.0))
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self("", error)
    }
}

/// Refuses steady bounds in the wrong order. Only bounds that move may cross.
pub(crate) fn check_order(min: Option<f64>, max: Option<f64>) -> Result<(), Fault> {
    let Some((min, max)) = min.zip(max).filter(|(min, max)| min > max) else { return Ok(()) };
    let (min, max) = (Value::real(min), Value::real(max));
    let error = Error::new(format!("`min` is {min}, but must be at most `max`, which is {max}"));
    Err(Fault("min", error.help("swap them, or raise `max`")))
}

/// The error for two lists, each a name and a length, that must be equally long.
pub(crate) fn unequal_lists(list: (&str, usize), other: (&str, usize)) -> Error {
    Error::new(format!("`{}` lists {}, but `{}` lists {}", list.0, list.1, other.0, other.1))
        .help("make the two lists equally long")
}
