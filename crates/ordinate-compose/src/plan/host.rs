//! Starting a source within a piece: its names, its clock and its words.

use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use ordinate_chance::{BarCounter, Host, Named, Path, Read, Role, Running, Setup, Source, Started};
use ordinate_report::{Error, Limit, Limits, Place, Result, Warning, quoted};
use ordinate_score::{Scale, Word};
use ordinate_time::{ContourBuilder, Ratio, Time, Value};

use super::learn;
use super::setting::{Owner, Setting};
use crate::build::{Follow, Written};
use crate::cost;
use crate::listen::{Following, Listener, Reading};
use crate::resolve::{Scope, ScopeId, Site};
use crate::source::{Picker, SourceKind, SourceState, index_of, listed_name};
use crate::time::{ContourReader, Timing};
use crate::value::{Parameter, words};

/// How many mistakes are looked for in a source's lists: finding the place of each takes a search.
const MAX_MISTAKES: usize = 100;

/// What a source is started for.
#[derive(Clone, Copy)]
pub(super) struct Purpose<'a> {
    /// The attribute that gave it.
    pub(super) attribute: &'a str,
    pub(super) parameter: Option<Parameter>,
    pub(super) scale: Option<&'a Scale>,
    /// The scope that it was written in, if that is not the site's.
    pub(super) written_in: Option<ScopeId>,
    /// Judges each value that it lists.
    pub(super) check: &'a dyn Fn(&Value) -> Result<()>,
    /// Whether its listed values are times.
    pub(super) lists_times: bool,
    /// Where its results are no numbers: the value that stands for a text, or for an `@name` that is no source's.
    pub(super) names: Option<&'a Naming<'a>>,
}

type Naming<'a> = dyn Fn(&str, Site) -> Option<Value> + 'a;

/// How the results of a source of `T`s are read.
pub(super) struct Names<'a, T> {
    /// Whether an `@name` stands for a `T`, and so for no source.
    pub(super) is_named: &'a dyn Fn(&str, Site) -> bool,
    pub(super) read: &'a dyn Fn(&str, Site) -> Result<T>,
    /// For a source that lists nothing, such as a closure: texts that it may give, and how to read any other.
    pub(super) likely: &'a dyn Fn() -> Vec<String>,
    pub(super) unlisted: fn(&str) -> Result<T>,
}

/// Starts a source of things that have `names`, which was given as `attribute`.
pub(super) fn start_picker<T>(
    written: &Written<Source>,
    attribute: &str,
    names: &Names<'_, T>,
    setting: Setting<'_>,
) -> Option<Picker<T>> {
    let limits = &setting.planner.limits;
    setting.findings().keep(limits.check().map_err(|error| error.at(&written.place)))?;
    let (items, by_text) = (RefCell::new(Vec::<Result<T>>::new()), RefCell::new(HashMap::new()));
    let name = |text: &str, site: Site| {
        if text.strip_prefix('@').is_some_and(|name| !(names.is_named)(name, site)) {
            return None;
        }
        let key = (text.trim_start_matches('@').to_owned(), site.scope);
        let known = by_text.borrow().get(&key).copied();
        let index = known.unwrap_or_else(|| {
            let item = (names.read)(text, site);
            items.borrow_mut().push(item);
            *by_text.borrow_mut().entry(key).or_insert(items.borrow().len() - 1)
        });
        Some(listed_name(text, index))
    };
    let check = |value: &Value| {
        index_of(value)
            .and_then(|index| items.borrow()[index].as_ref().err().cloned())
            .map_or(Ok(()), Err)
    };
    let source = start(
        written,
        setting.path.name(attribute),
        Purpose { names: Some(&name), ..Purpose::new(attribute, &check) },
        setting,
    );
    if source.is_some() && items.borrow().is_empty() {
        (names.likely)().iter().for_each(|text| drop(name(text, setting.site)));
    }
    let paid = limits.hold::<[u8; 1024]>(items.borrow().len().saturating_sub(1));
    setting.findings().keep(paid.map_err(|error| error.at(&written.place)))?;
    let mut by_text: Vec<_> =
        by_text.into_inner().into_iter().map(|((text, _), index)| (text, index)).collect();
    by_text.sort_by_key(|(_, index)| std::cmp::Reverse(*index));
    Some(Picker {
        source: source?,
        items: items.into_inner().into(),
        by_text: Arc::new(by_text.into_iter().collect()),
        unlisted: names.unlisted,
    })
}

impl<'a> Purpose<'a> {
    pub(super) fn new(attribute: &'a str, check: &'a dyn Fn(&Value) -> Result<()>) -> Self {
        Self {
            attribute,
            parameter: None,
            scale: None,
            written_in: None,
            check,
            lists_times: false,
            names: None,
        }
    }
}

/// Starts `written` on the random streams under `path`, and checks the values that it lists.
/// It is `None` after a mistake, which has been reported.
pub(super) fn start(
    written: &Written<Source>,
    path: Path,
    purpose: Purpose<'_>,
    setting: Setting<'_>,
) -> Option<SourceState> {
    let source = &written.value;
    let place =
        source.place().cloned().unwrap_or_else(|| written.place.attribute(purpose.attribute));
    let mut host = PieceHost { setting, purpose, entered: Vec::new(), contours: Vec::new() };
    let started = Setup::start(source, &mut host, path, Some(place.clone()));
    let started = setting.findings().keep(started)?;
    setting.findings().keep(host.check_lists(&started, &place))?;
    for (word, role, at) in &started.words {
        if let Some(warning) = doubtful_word(word, *role, purpose.parameter) {
            setting
                .findings()
                .warn(warning.at(&at.as_ref().unwrap_or(&place).item(&word.to_string())));
        }
    }
    let (_, followed) = setting.scopes().follow(host.naming_site(), source);
    let kind = match followed.value() {
        Some(value) if value.reference().is_none_or(|name| host.named_result(name).is_some()) => {
            SourceKind::Constant
        }
        _ if followed.contour().is_some() => SourceKind::Contour,
        _ => SourceKind::Other,
    };
    let Started { running, reads, listed, state_bytes, .. } = started;
    let is_dynamic = |value: &Value| matches!(Word::of(value), Some(Word::Dynamic(_)));
    let lists_dynamics = purpose.parameter == Some(Parameter::Velocity)
        && (listed.iter().any(|(values, _)| values.iter().any(is_dynamic))
            || host.contours.iter().any(|(contour, _)| contour.holds(is_dynamic)));
    Some(SourceState {
        running,
        place,
        reads,
        contours: host.contours,
        kind,
        lists_dynamics,
        state_bytes,
        draws: 0,
    })
}

/// The warning for a `word` that a source computes with, where its number is likely to surprise.
fn doubtful_word(word: &Value, role: Role, parameter: Option<Parameter>) -> Option<Warning> {
    let (text, number) = (quoted(word), Value::real((word.number()? * 100.0).round() / 100.0));
    let is_hertz = word.text()?.to_ascii_lowercase().ends_with("hz");
    Some(match (Word::of(word)?, parameter) {
        (Word::Pitch(_), _) if is_hertz && role == Role::Operand => Warning::new(format!(
            "{text} is pitch {number}, so this computes with semitones and not with frequencies"
        ))
        .help("compute with plain numbers, and put the result in `<hertz>`"),
        (Word::Dynamic(_), Some(Parameter::Pitch | Parameter::GlideTo)) => {
            Warning::new(format!("{text} is a dynamic, and stands for pitch {number} here"))
                .help("a pitch needs its octave, as in `F4`")
        }
        _ => return None,
    })
}

struct PieceHost<'a> {
    setting: Setting<'a>,
    purpose: Purpose<'a>,
    /// The named sources being started, the innermost last, each with the scope that defines it.
    entered: Vec<(ScopeId, String)>,
    contours: Vec<(ContourReader, Place)>,
}

impl PieceHost<'_> {
    /// The scope that the present source was written in, if that is not the site's.
    fn declarer(&self) -> Option<ScopeId> {
        self.entered.last().map(|(scope, _)| *scope).or(self.purpose.written_in)
    }

    fn naming_site(&self) -> Site {
        self.declarer().map_or(self.setting.site, Site::from)
    }

    /// Judges the values that a source at `place` lists.
    fn check_lists(&self, started: &Started, place: &Place) -> Result<()> {
        let (check, mut errors) = (self.purpose.check, Vec::new());
        for (values, list) in &started.listed {
            let list = list.as_ref().unwrap_or(place);
            for value in
                values.iter().filter(|it| it.flat().iter().all(|it| it.reference().is_none()))
            {
                if errors.len() == MAX_MISTAKES {
                    break;
                } else if let Err(error) = check(value) {
                    let culprit =
                        value.flat().iter().find(|it| check(it).is_err()).unwrap_or(value);
                    let unmarked =
                        self.setting.scopes().lacks_its_mark(self.naming_site(), culprit);
                    let (text, marked) =
                        (list.item(&culprit.to_string()), list.item(&format!("@{culprit}")));
                    let unmarked = unmarked.filter(|_| self.purpose.names.is_none());
                    errors.push(unmarked.unwrap_or(error).at(if text == *list {
                        &marked
                    } else {
                        &text
                    }));
                }
                let times = value.flat().iter().filter(|_| self.purpose.lists_times);
                let doubts =
                    times.filter_map(|time| words::doubtful_decimal(time, || list.clone()));
                doubts.for_each(|warning| self.setting.findings().warn(warning));
            }
        }
        Error::gather(errors)
    }

    /// Fails if `definition` is being started already. Each circle is reported once.
    fn refuse_circle(&self, definition: &(ScopeId, String)) -> Result<()> {
        let Some(first) = self.entered.iter().position(|entered| entered == definition) else {
            return Ok(());
        };
        let (circle, mut reported) =
            (&self.entered[first..], self.setting.planner.in_circles.borrow_mut());
        if reported.contains(definition) {
            return Err(Error::already_reported());
        }
        reported.extend(circle.iter().cloned());
        let names: Vec<_> =
            circle.iter().chain([definition]).map(|(_, name)| quoted(format!("@{name}"))).collect();
        Err(Error::new(format!("these are defined in a circle: {}", names.join(" → ")))
            .help("give one of them a value of its own"))
    }
}

impl Host for PieceHost<'_> {
    fn warn(&mut self, warning: Warning) {
        self.setting.findings().warn(warning);
    }

    fn reading(&mut self, file: &std::path::Path) {
        self.setting.findings().reading(file);
    }

    fn interpret(&self, value: &Value) -> Value {
        Word::interpret(value)
    }

    fn result(&self, value: &Value) -> Value {
        let is_read = index_of(value).is_some() || value.reference().is_some();
        match self.purpose.names {
            Some(_) if is_read => value.clone(),
            Some(name) => {
                name(&value.to_string(), self.naming_site()).unwrap_or_else(|| value.clone())
            }
            None => Word::interpret(value),
        }
    }

    fn named_result(&self, name: &str) -> Option<Value> {
        match self.purpose.names {
            Some(naming) => naming(&format!("@{name}"), self.naming_site()),
            None if let Owner::Definition = self.setting.owner => {
                let is_defined = |(_, scope): (_, &Scope)| {
                    scope.kind_of(name).is_some() && !scope.sources.contains_key(name)
                };
                self.setting.scopes().visible(self.naming_site()).any(is_defined).then(|| 0.into())
            }
            None => None,
        }
    }

    fn start_own(&mut self, recipe: &dyn Any) -> Result<Running> {
        let (follow, setting) =
            (recipe.downcast_ref::<Follow>().ok_or_else(Error::already_reported)?, self.setting);
        let delay = follow
            .delay
            .as_ref()
            .map(|delay| setting.counter().position(delay, &follow.place, "delay"));
        let (delay, place) = (delay.flatten().unwrap_or_default(), follow.place.attribute("voice"));
        let reading = follow.reading.clone().map_or_else(|| Reading::named(&follow.parameter), Ok);
        let reading = reading.map_err(|error| error.at(&follow.place.attribute("parameter")))?;
        let listener = |name: &String| {
            setting.listen(setting.scopes().voice(name).map_err(|it| it.at(&place))?, delay, &place)
        };
        let listeners = follow
            .voices
            .iter()
            .map(|name| listener(name).map(Listener::new))
            .collect::<Result<_>>()?;
        Ok(Running::new(Following {
            names: follow.voices.clone().into(),
            listeners,
            reading,
            delay,
            clock: Arc::clone(setting.clock),
        }))
    }

    fn not_a_number(&self, value: &Value) -> Error {
        let unmarked = self.setting.scopes().lacks_its_mark(self.naming_site(), value);
        unmarked.unwrap_or_else(|| words::not_a_number(value))
    }

    fn enter(&mut self, name: &str) -> Result<Named> {
        self.setting.planner.limits.spend(Limit::Names, 1)?;
        match self.setting.scopes().source(self.naming_site(), name) {
            Ok((scope, source)) => {
                let definition = (scope, name.to_owned());
                self.refuse_circle(&definition)?;
                self.entered.push(definition);
                Ok(Named::Source(source.clone()))
            }
            Err(_)
                if let Some((scope, &id)) =
                    self.setting.scopes().get(self.naming_site(), name, |it| &it.harmonies) =>
            {
                if !self.purpose.lists_times {
                    return Err(Error::new(format!("{} is a harmony, and a number is wanted here", quoted(name)))
                        .help(format!("a harmony gives a generator its scale or its rhythm: `scale=\"@{name}\"`, `duration=\"@{name}\"`")));
                }
                let reader = self.setting.harmony(id)?;
                self.entered.push((scope, String::new()));
                Ok(Named::Source(Source::from_recipe(reader)))
            }
            Err(unknown) => {
                let read = Read::PARAMETERS
                    .into_iter()
                    .find(|read| read.name().eq_ignore_ascii_case(name));
                read.map(Named::Parameter).ok_or(unknown)
            }
        }
    }

    fn leave(&mut self) {
        self.entered.pop();
    }

    fn contour(&mut self, written: &Arc<ContourBuilder>) -> Result<Running> {
        let declarer = self.declarer().filter(|_| !written.is_local());
        let home = declarer.map_or(self.setting, |scope| self.setting.in_scope(scope));
        let (planner, clock) = (home.planner, Arc::clone(home.clock));
        let (counted, counts_bars) = home.counted(written, clock.bars())?;
        let timing = match written.is_local() {
            true if counts_bars => {
                let (written, limits) = (Arc::clone(written), planner.limits.clone());
                Timing::LocalBars { written, clock, counted_from: 0.into(), limits }
            }
            true => Timing::Local,
            false => declarer
                .and_then(|scope| self.setting.clock_to(scope))
                .map_or(Timing::Same, Timing::Score),
        };
        let reader = ContourReader::new(counted, timing);
        self.contours.push((reader.clone(), written.place().clone()));
        Ok(Running::new(reader))
    }

    fn position(&self, time: &Time) -> Result<Ratio> {
        self.setting.clock.bars().position(time)
    }

    fn bar_counter(&self) -> BarCounter {
        let bars = Arc::clone(self.setting.clock.bars());
        Arc::new(move |time| bars.number_at(time))
    }

    fn learn(&mut self, name: &str) -> Result<Vec<Value>> {
        let (scopes, site) = (self.setting.scopes(), self.naming_site());
        let setting = Setting { depth: self.setting.depth + learn::DEPTH, ..self.setting };
        let takes_chords = self.purpose.attribute == "chords"
            || matches!(setting.owner, Owner::Definition)
                && scopes.get(site, name, |it| &it.harmonies).is_some();
        if takes_chords {
            let harmony = setting
                .shared
                .harmony(*scopes.find(site, "harmony", name, |it| &it.harmonies)?.1, setting)?;
            let items = harmony.items.iter().flat_map(|items| items.iter());
            let steps = items.map(|item| 2 * cost::chord(&item.chord)).sum();
            self.setting.planner.limits.work(steps)?;
            return Ok(learn::chords(&harmony)?.iter().map(|chord| self.result(chord)).collect());
        }
        let phrase = setting
            .shared
            .phrase(*scopes.find(site, "phrase", name, |it| &it.phrases)?.1, setting)?;
        let steps = usize::try_from(phrase.steps).unwrap_or(usize::MAX);
        self.setting.planner.limits.work(steps.saturating_mul(learn::WORK))?;
        learn::values(
            &phrase,
            self.purpose.parameter.unwrap_or(Parameter::Pitch),
            self.purpose.scale,
        )
    }

    fn limits(&self) -> Option<Limits> {
        Some(self.setting.planner.limits.clone())
    }

    fn parameter(&self) -> Option<Read> {
        self.purpose.parameter?.read()
    }
}
