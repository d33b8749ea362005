//! Starting a source: its random streams, its names, and the checks on its parameters.

use std::collections::BTreeMap;
use std::sync::Arc;

use ordinate_report::{Error, Limits, Place, Result, Warning};
use ordinate_time::Value;

use super::draw::Failed;
use super::recipe::Kind;
use super::references::Indirect;
use super::{
    Domain, Drive, Host, Named, Param, Path, Read, Reads, Running, Source, Stream, Values,
};

/// How deep sources may lie within one another, through names too.
const MAX_DEPTH: usize = 64;
/// How many sources, not counting constants, one parameter may be made of.
const MAX_SOURCES: usize = 10_000;
/// The memory that a source counts as, apart from its lists and tables.
const SOURCE_BYTES: usize = 256;
/// How many mistakes are looked for in one list: finding the place of each takes a search.
const MAX_MISTAKES: usize = 100;

const INTEGER_DIVISION: &str =
    "an eighth is `r(1, 8)` or `0.125`; Rust divides a bare `1/8` down to 0";

/// A source that has started without a mistake.
#[derive(Clone, Debug)]
pub struct Started {
    /// Its state.
    pub running: Running,
    /// What it reads of each step.
    pub reads: Reads,
    /// The values that it lists and may give as they are, each with the place of its list.
    pub listed: Vec<(Arc<[Value]>, Option<Place>)>,
    /// The words, such as pitches and dynamics, that it computes with.
    pub words: Vec<(Value, Role, Option<Place>)>,
    /// The bytes of the blocks that a clone of its state copies.
    pub state_bytes: usize,
}

/// What the values of a source within another are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// They may be the result.
    Result,
    /// They are added or multiplied.
    Operand,
    /// They set a parameter.
    Parameter,
    /// They drive a transform or a selector.
    Driver,
}

/// What a [`Recipe`](super::Recipe) starts with.
///
/// Its methods note a mistake and go on with a stand-in, so that one run reports them all.
pub struct Setup<'a> {
    host: &'a mut dyn Host,
    path: Path,
    place: Option<Place>,
    reads: Reads,
    errors: Vec<Error>,
    /// The `@name`s that the present recipe lists.
    indirect: BTreeMap<String, Running>,
    listed: Vec<(Arc<[Value]>, Option<Place>)>,
    words: Vec<(Value, Role, Option<Place>)>,
    state_bytes: usize,
    /// What the present recipe's values are for.
    role: Role,
    depth: usize,
    count: usize,
    limits: Limits,
}

impl std::fmt::Debug for Setup<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Setup").field("place", &self.place).finish_non_exhaustive()
    }
}

impl<'a> Setup<'a> {
    /// Starts `source`, which was given at `place`, on the random streams under `path`.
    pub fn start(
        source: &Source,
        host: &'a mut dyn Host,
        path: Path,
        place: Option<Place>,
    ) -> Result<Started> {
        let limits = host.limits().unwrap_or_default();
        limits.check().map_err(|error| placed(error, place.as_ref()))?;
        let mut setup = Self {
            host,
            path,
            place: None,
            reads: Reads::default(),
            errors: Vec::new(),
            indirect: BTreeMap::new(),
            listed: Vec::new(),
            words: Vec::new(),
            state_bytes: 0,
            role: Role::Result,
            depth: 0,
            count: 0,
            limits,
        };
        let running = setup.run(source, path, place, Role::Result);
        let Self { errors, reads, listed, words, state_bytes, .. } = setup;
        Error::gather(errors).map(|()| Started { running, reads, listed, words, state_bytes })
    }

    /// The random numbers of the present source.
    pub fn stream(&self) -> Stream {
        self.path.stream()
    }

    /// Moves the present source, and all that it then starts, to the shared random stream `name`.
    pub fn share(&mut self, name: Option<&str>) {
        if let Some(name) = name {
            self.path = self.path.shared(name.trim());
        }
    }

    /// Moves the present source, and all that it then starts, to the place `name` within its own.
    pub(crate) fn branch(&mut self, name: &str) {
        self.path = self.path.name(name);
    }

    /// Reads the `index`th of the present source's children called `name`, which was written at
    /// `place` and is no source itself. A mistake is noted.
    pub(crate) fn within<T>(
        &mut self,
        name: &str,
        index: u64,
        place: &Place,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Option<T> {
        let (outer_path, outer_place) = (self.path, self.place.replace(place.clone()));
        self.path = outer_path.name(name).index(index);
        let item = read(self).map_err(|error| self.errors.push(error.at(place)));
        (self.path, self.place) = (outer_path, outer_place);
        item.ok()
    }

    /// Notes that the present source reads this of its step.
    pub fn reads(&mut self, read: Read) {
        self.reads.add(read);
    }

    /// The piece around the source.
    pub fn host(&mut self) -> &mut dyn Host {
        self.host
    }

    /// What the present source's values are for.
    pub fn role(&self) -> Role {
        self.role
    }

    /// `value`, as one that the present source gives, with its words understood.
    pub(crate) fn interpret(&self, value: &Value) -> Value {
        if self.role == Role::Result { self.host.result(value) } else { self.host.interpret(value) }
    }

    /// Where the present source's parameter `name` was written; the source's place if it was not.
    pub fn place_of(&self, name: &str) -> Option<Place> {
        self.place.as_ref().map(|place| place.attribute(name))
    }

    /// `error`, placed at the present source's parameter `name`.
    pub fn blame(&self, name: &str, error: Error) -> Error {
        placed(error, self.place_of(name).as_ref())
    }

    /// Notes a mistake in parameter `name`, and goes on.
    pub fn report(&mut self, name: &str, error: Error) {
        self.errors.push(self.blame(name, error));
    }

    /// Warns if both bounds of a range are what a script's `1/8` and `1/2` come to.
    pub(crate) fn doubt_range(&mut self, min: Option<&Source>, max: Option<&Source>) {
        let is_zero = |bound: Option<&Source>| bound.is_some_and(|it| self.is_bare_zero(it));
        if let Some(place) = self.place.as_ref().filter(|_| is_zero(min) && is_zero(max)) {
            let warning = Warning::new("`min` and `max` are both 0, so every value is 0");
            self.host.warn(warning.help(INTEGER_DIVISION).at(place));
        }
    }

    /// Whether a script gave `source` as the number 0.
    fn is_bare_zero(&self, source: &Source) -> bool {
        source.value().is_some_and(|value| value.text().is_none() && value.number() == Some(0.0))
            && self.place.as_ref().is_some_and(Place::is_in_script)
    }

    /// Starts a real parameter.
    pub fn param(&mut self, name: &'static str, source: &Source, domain: Domain) -> Param {
        self.number(name, source, domain, self.path.name(name))
    }

    /// Starts a list of real parameters, such as weights.
    pub(crate) fn params(
        &mut self,
        name: &'static str,
        sources: &[Source],
        domain: Domain,
    ) -> Vec<Param> {
        let (path, most_errors) = (self.path.name(name), self.errors.len() + MAX_MISTAKES);
        let start = |(index, source)| match self.errors.len() < most_errors {
            true => self.number(name, source, domain, path.index(index)),
            false => Param::moving(Running::new(Failed), name, domain, None),
        };
        (0..).zip(sources).map(start).collect()
    }

    /// Notes that the present source will hold `count` things of type `T`. Past the limit, nothing
    /// more is started.
    pub(crate) fn reserve<T>(&mut self, count: usize) -> Result<()> {
        self.limits.hold::<T>(count).inspect_err(|_| self.count = MAX_SOURCES + 1)
    }

    /// As [`reserve`](Self::reserve), for a block that each clone of the source copies.
    pub(crate) fn reserve_state<T>(&mut self, count: usize) -> Result<()> {
        self.reserve::<T>(count).map(|()| self.state_bytes += count * size_of::<T>())
    }

    /// Starts the driver of a transform or a selector. It takes the present source's own random stream.
    pub fn driver(&mut self, driver: Option<&Source>) -> Drive {
        match driver {
            None => Drive::Random(self.stream()),
            Some(driver) => Drive::Other(self.number("driver", driver, Domain::UNIT, self.path)),
        }
    }

    /// Starts the `index`th source that the present one holds, and whose values it passes on.
    pub fn held(&mut self, index: u64, source: &Source) -> Running {
        self.run(source, self.path.index(index), self.place.clone(), self.role)
    }

    /// Starts a parameter that the present source computes with, and that may be exact.
    pub fn operand(&mut self, name: &str, index: u64, source: &Source) -> Running {
        self.run(source, self.path.name(name).index(index), self.place_of(name), Role::Operand)
    }

    /// Reads the list `name`, whose values the present source gives as they are.
    pub fn values(&mut self, name: &str, values: &Values) -> Result<Arc<[Value]>> {
        let values = values.as_ref().map_err(|error| self.blame(name, error.clone()))?;
        self.reserve::<Value>(values.len())?;
        let values: Arc<[Value]> = values.iter().map(|value| self.interpret(value)).collect();
        let place = self.place_of(name);
        self.list(&values, place);
        Ok(values)
    }

    /// Starts the `@name`s among `values`, and keeps the list for the parameter to check.
    fn list(&mut self, values: &Arc<[Value]>, place: Option<Place>) {
        let most_errors = self.errors.len() + MAX_MISTAKES;
        for value in values.iter().flat_map(Value::flat) {
            let Some(name) = value.reference() else { continue };
            if !self.indirect.contains_key(name) && self.errors.len() < most_errors {
                let running = self.run(
                    &Source::new(value),
                    self.path.name("@").name(name),
                    place.clone(),
                    self.role,
                );
                self.indirect.insert(name.to_owned(), running);
            }
        }
        match self.role {
            Role::Result => self.listed.push((Arc::clone(values), place)),
            role => values.iter().for_each(|value| self.note_word(value, role, || place.clone())),
        }
    }

    fn note_word(&mut self, value: &Value, role: Role, place: impl FnOnce() -> Option<Place>) {
        if value.tag() != 0 && self.words.len() < MAX_MISTAKES {
            self.words.push((value.clone(), role, place()));
        }
    }

    fn number(&mut self, name: &'static str, source: &Source, domain: Domain, path: Path) -> Param {
        let Some(value) = source.value().filter(|value| value.reference().is_none()) else {
            let place = self.place_of(name);
            let role = if name == "driver" { Role::Driver } else { Role::Parameter };
            return Param::moving(self.run(source, path, place.clone(), role), name, domain, place);
        };
        let (word, place) = (self.host.interpret(value), self.place.clone());
        self.note_word(&word, Role::Parameter, || Some(place?.attribute(name)));
        let number = word.number().ok_or_else(|| self.host.not_a_number(value));
        number.and_then(|number| domain.check(name, number)).map(Param::fixed).unwrap_or_else(
            |error| {
                let error = match self.is_bare_zero(source) {
                    true => Error::new(error.problems()[0].message()).help(INTEGER_DIVISION),
                    false => error,
                };
                let place = self.place_of(name).map(|place| place.item(&value.to_string()));
                self.errors.push(placed(error, place.as_ref()));
                Param::moving(Running::new(Failed), name, domain, None)
            },
        )
    }

    /// Starts any source in a frame of its own; a mistake is noted, and a stand-in returned.
    fn run(&mut self, source: &Source, path: Path, given_at: Option<Place>, role: Role) -> Running {
        let place = source.place().cloned().or(given_at);
        let outer_path = std::mem::replace(&mut self.path, path);
        let outer_place = std::mem::replace(&mut self.place, place);
        let outer_role = std::mem::replace(&mut self.role, role);
        let outer_indirect = std::mem::take(&mut self.indirect);
        self.depth += 1;
        let started = self.start_here(source);
        self.depth -= 1;
        let named = std::mem::replace(&mut self.indirect, outer_indirect);
        let place = std::mem::replace(&mut self.place, outer_place);
        (self.path, self.role) = (outer_path, outer_role);
        match started {
            Ok(picker) if !named.is_empty() => Running::new(Indirect::new(picker, named)),
            Ok(running) => running,
            Err(error) => {
                self.errors.push(placed(error, place.as_ref()));
                Running::new(Failed)
            }
        }
    }

    fn start_here(&mut self, source: &Source) -> Result<Running> {
        if let Kind::Value(value) = &source.0
            && value.reference().is_none()
        {
            let value = self.interpret(value);
            self.list(&Arc::from([value.clone()]), self.place.clone());
            return Ok(Running::new(value));
        }
        self.count += 1;
        if self.count > MAX_SOURCES + 1 {
            return Err(Error::already_reported());
        } else if self.count > MAX_SOURCES {
            return Err(Error::new(format!(
                "one parameter is made of more than {MAX_SOURCES} sources"
            ))
            .help("each use of a named source counts separately: use fewer"));
        } else if self.depth > MAX_DEPTH {
            return Err(Error::new(format!(
                "sources lie more than {MAX_DEPTH} deep within one another"
            ))
            .help("nest fewer"));
        }
        match &source.0 {
            Kind::Value(value) => {
                self.follow(value.reference().unwrap_or_default()).map_err(|error| {
                    placed(
                        error,
                        self.place.as_ref().map(|place| place.item(&value.to_string())).as_ref(),
                    )
                })
            }
            Kind::Contour(contour) => {
                self.reads(Read::Time);
                self.host.contour(contour)
            }
            Kind::Recipe(recipe) => {
                self.reserve::<u8>(SOURCE_BYTES).and_then(|()| recipe.start(self))
            }
        }
    }

    fn follow(&mut self, name: &str) -> Result<Running> {
        if let Some(value) = self.host.named_result(name).filter(|_| self.role == Role::Result) {
            return self.start_here(&Source::new(value));
        }
        match self.host.enter(name)? {
            Named::Source(source) => {
                let running = self.run(&source, self.path, self.place.clone(), self.role);
                self.host.leave();
                Ok(running)
            }
            Named::Parameter(read) => {
                self.reads(read);
                Ok(Running::new(read))
            }
        }
    }
}

fn placed(error: Error, place: Option<&Place>) -> Error {
    match place {
        Some(place) => error.at(place),
        None => error,
    }
}
