//! Starting a source within a piece: its names, its clock and its words.

use std::sync::Arc;

use ordinate_chance::{
    Allowance, Draw, Draws, Host, IntoSource, Named, Path, PlainHost, Read, Reads, Running, Setup,
    Source, Step,
};
use ordinate_report::{Error, Place, Result, quoted};
use ordinate_score::{Scale, Word};
use ordinate_time::{ContourBuilder, Meters, Value};

use super::compiler::Compiler;
use super::reader::{Reader, Resolved, Timing};
use super::scope::{Holder, ScopeId, Site};
use super::{learn, words};
use crate::build::{Parameter, Written};

/// How many mistakes are looked for in a source's lists: finding the place of each takes a search.
const MOST_MISTAKES: usize = 100;

/// A started source that names its place in its errors.
#[derive(Clone, Debug)]
pub(crate) struct Drawn {
    pub(crate) running: Running,
    pub(crate) place: Place,
    pub(crate) reads: Reads,
    /// Every contour that it is made of, and where each was written.
    pub(crate) contours: Vec<(Reader, Place)>,
    pub(crate) form: Form,
}

/// What a source is, once its `@name`s are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Constant,
    Contour,
    Other,
}

impl Drawn {
    /// What `read` makes of the next value.
    #[inline]
    pub(crate) fn next<T>(
        &mut self,
        step: &Step,
        read: impl FnOnce(&Value) -> Result<T>,
    ) -> Result<T> {
        match &self.running.draw(step) {
            Ok(value) => read(value).map_err(|error| self.blame(error)),
            Err(error) => Err(self.blame(error.clone())),
        }
    }

    /// The place of the next value among those that it lists.
    #[inline]
    pub(crate) fn pick(&mut self, step: &Step) -> Result<usize> {
        self.running.pick(step).map_err(|error| self.blame(error))
    }

    /// The next value as a number.
    #[inline]
    pub(crate) fn number(&mut self, step: &Step) -> Result<f64> {
        match (self.form, &mut self.contours[..]) {
            (Form::Contour, [(reader, _)]) => {
                reader.number(step).map_err(|error| error.at(&self.place))
            }
            _ => self.next(step, words::number),
        }
    }

    /// Its contour, if it is one and nothing more.
    pub(crate) fn contour(&self) -> Option<&Reader> {
        self.contours.first().filter(|_| self.form == Form::Contour).map(|(reader, _)| reader)
    }

    /// Whether it reads another parameter of its step.
    pub(crate) fn reads_a_parameter(&self) -> bool {
        Read::PARAMETERS.into_iter().any(|read| self.reads.has(read))
    }

    #[cold]
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.at(&self.place)
    }
}

/// What a source is started for.
#[derive(Clone, Copy)]
pub(crate) struct Purpose<'a> {
    /// The attribute that gave it.
    pub(crate) attribute: &'a str,
    pub(crate) parameter: Option<Parameter>,
    pub(crate) scale: Option<&'a Scale>,
    /// The scope that it was written in, if that is not the site's.
    pub(crate) written_in: Option<ScopeId>,
    /// Judges each value that it lists.
    pub(crate) check: &'a dyn Fn(&Value) -> Result<()>,
    /// Whether its listed values are times.
    pub(crate) lists_times: bool,
}

impl<'a> Purpose<'a> {
    pub(crate) fn new(attribute: &'a str, check: &'a dyn Fn(&Value) -> Result<()>) -> Self {
        Self {
            attribute,
            parameter: None,
            scale: None,
            written_in: None,
            check,
            lists_times: false,
        }
    }
}

impl Compiler<'_> {
    /// Starts `written` on the streams under `path`, and checks the values that it lists.
    pub(crate) fn start(
        &mut self,
        written: &Written<Source>,
        site: &Site,
        path: Path,
        purpose: Purpose<'_>,
    ) -> Result<Drawn> {
        let source = &written.value;
        let place =
            source.place().cloned().unwrap_or_else(|| written.place.attribute(purpose.attribute));
        let mut host =
            PieceHost { compiler: self, site, purpose, entered: Vec::new(), contours: Vec::new() };
        let naming_site = host.naming_site();
        let started = Setup::start(source, &mut host, path, Some(place.clone()))?;
        let contours = host.contours;
        let mut errors = Vec::new();
        for (values, list_place) in &started.listed {
            let list_place = list_place.as_ref().unwrap_or(&place);
            for value in values
                .iter()
                .filter(|value| value.flat().iter().all(|member| member.reference().is_none()))
            {
                if errors.len() == MOST_MISTAKES {
                    break;
                } else if let Err(error) = (purpose.check)(value) {
                    let culprit = value
                        .flat()
                        .iter()
                        .find(|member| (purpose.check)(member).is_err())
                        .unwrap_or(value);
                    let error = self.scopes.lacks_its_mark(&naming_site, culprit).unwrap_or(error);
                    errors.push(error.at(&list_place.item(&culprit.to_string())));
                }
                for time in value.flat().iter().filter(|_| purpose.lists_times) {
                    self.findings.warn(words::doubtful_decimal(time, || list_place.clone()));
                }
            }
        }
        Error::gather(errors)?;
        let (_, followed) = self.scopes.follow(&naming_site, source);
        let form = match followed.value() {
            Some(value) if value.reference().is_none() => Form::Constant,
            _ if followed.contour().is_some() => Form::Contour,
            _ => Form::Other,
        };
        Ok(Drawn { running: started.running, place, reads: started.reads, contours, form })
    }

    /// `written` with its bars counted in `meters`. Each contour is resolved once for each meter map.
    pub(crate) fn resolve(
        &mut self,
        written: &Arc<ContourBuilder>,
        meters: &Meters,
    ) -> Result<(Arc<Resolved>, bool)> {
        let address = Arc::as_ptr(written) as usize;
        let findings = &mut self.findings;
        let counts_bars = *self.counts_bars.entry(address).or_insert_with(|| {
            findings.doubt_times(written);
            written.times().any(|(time, ..)| time.counts_bars())
        });
        let key = (address, if counts_bars { std::ptr::from_ref(meters) as usize } else { 0 });
        match self.contours.get(&key) {
            Some(resolved) => resolved.clone().ok_or_else(Error::already_reported),
            None => {
                let copied = if counts_bars { written.times().count() / 2 } else { 0 };
                let resolved = self
                    .copies
                    .add(copied)
                    .and_then(|()| Resolved::new(written, meters))
                    .map(Arc::new);
                self.contours.insert(key, resolved.clone().ok());
                resolved
            }
        }
        .map(|resolved| (resolved, counts_bars))
    }
}

struct PieceHost<'a, 'p> {
    compiler: &'a mut Compiler<'p>,
    site: &'a Site,
    purpose: Purpose<'a>,
    /// The named sources being started, the innermost last, each with the scope that defines it.
    entered: Vec<(ScopeId, String)>,
    contours: Vec<(Reader, Place)>,
}

impl PieceHost<'_, '_> {
    /// The scope that the present source was written in, if that is not the site's.
    fn declarer(&self) -> Option<ScopeId> {
        self.entered.last().map(|(scope, _)| *scope).or(self.purpose.written_in)
    }

    fn naming_site(&self) -> Site {
        match self.declarer() {
            Some(scope) => Site { scope, fallback: None, ..self.site.clone() },
            None => self.site.clone(),
        }
    }

    /// Fails if `definition` is being started already. Each circle is reported once.
    fn refuse_circle(&mut self, definition: &(ScopeId, String)) -> Result<()> {
        let Some(first) = self.entered.iter().position(|entered| entered == definition) else {
            return Ok(());
        };
        if self.compiler.in_circles.contains(definition) {
            return Err(Error::already_reported());
        }
        let circle = &self.entered[first..];
        self.compiler.in_circles.extend(circle.iter().cloned());
        let names: Vec<_> =
            circle.iter().chain([definition]).map(|(_, name)| quoted(format!("@{name}"))).collect();
        Err(Error::new(format!("these are defined in a circle: {}", names.join(" → ")))
            .help("give one of them a value of its own"))
    }
}

impl Host for PieceHost<'_, '_> {
    fn interpret(&self, value: &Value) -> Value {
        Word::interpret(value)
    }

    fn not_a_number(&self, value: &Value) -> Error {
        let unmarked = self.compiler.scopes.lacks_its_mark(&self.naming_site(), value);
        unmarked.unwrap_or_else(|| words::not_a_number(value))
    }

    fn enter(&mut self, name: &str) -> Result<Named> {
        self.compiler.count_use_of_name()?;
        match self.compiler.scopes.source(&self.naming_site(), name) {
            Ok((scope, source)) => {
                let definition = (scope, name.to_owned());
                self.refuse_circle(&definition)?;
                self.entered.push(definition);
                Ok(Named::Source(source.clone()))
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
        let site = self.site;
        let declarer = self
            .declarer()
            .filter(|_| !written.is_local())
            .map(|scope| &self.compiler.scopes.0[scope]);
        let is_on_score_clock =
            declarer.is_some_and(|scope| !matches!(scope.holder, Holder::Voice(_)));
        let clock = Arc::clone(declarer.map_or(&site.clock, |scope| &scope.clock));
        let (resolved, counts_bars) = self.compiler.resolve(written, clock.meters())?;
        let timing = match written.is_local() {
            true if counts_bars => {
                Timing::LocalBars { written: Arc::clone(written), clock, counted_from: 0.into() }
            }
            true => Timing::Local,
            false if is_on_score_clock && !site.clock.is_score() => {
                Timing::Score(Arc::clone(&site.clock))
            }
            false => Timing::Same,
        };
        let reader = Reader::new(resolved, timing);
        self.contours.push((reader.clone(), written.place().clone()));
        Ok(Running::new(reader))
    }

    fn meters(&self) -> Meters {
        self.site.clock.meters().clone()
    }

    fn learn(&mut self, phrase: &str) -> Result<Vec<Value>> {
        let made = self.compiler.phrase(&self.naming_site(), phrase, learn::DEPTH)?;
        let steps = usize::try_from(made.passage.steps).unwrap_or(usize::MAX);
        self.compiler.allowance.work(steps.saturating_mul(learn::WORK))?;
        learn::values(&made, self.purpose.parameter.unwrap_or(Parameter::Pitch), self.purpose.scale)
    }

    fn allowance(&self) -> Option<Allowance> {
        Some(self.compiler.allowance.clone())
    }

    fn parameter(&self) -> Option<Read> {
        self.purpose.parameter?.read()
    }
}

/// A host that knows the words of music, and no names.
struct LoneHost;

impl Host for LoneHost {
    fn interpret(&self, value: &Value) -> Value {
        Word::interpret(value)
    }

    fn not_a_number(&self, value: &Value) -> Error {
        words::not_a_number(value)
    }

    fn enter(&mut self, name: &str) -> Result<Named> {
        if name.eq_ignore_ascii_case("duration") {
            Ok(Named::Parameter(Read::Duration))
        } else {
            PlainHost.enter(name)
        }
    }

    fn contour(&mut self, written: &Arc<ContourBuilder>) -> Result<Running> {
        Ok(Running::new(Reader::new(
            Arc::new(Resolved::new(written, &Meters::default())?),
            Timing::Same,
        )))
    }
}

/// Starts `source` under `seed`, for a script's own loop.
///
/// # Errors
/// Each parameter that lies outside its domain.
pub fn draws<K>(source: impl IntoSource<K>, seed: u64) -> Result<Draws> {
    Draws::start(&source.into_source(), seed, &mut LoneHost)
}
