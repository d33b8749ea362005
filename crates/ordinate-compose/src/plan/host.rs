//! Starting a source within a piece: its names, its clock and its words.

use std::sync::Arc;

use ordinate_chance::{Host, Named, Path, Read, Role, Running, Setup, Source, Started};
use ordinate_report::{Error, Limit, Limits, Place, Result, Warning, quoted};
use ordinate_score::{Scale, Word};
use ordinate_time::{ContourBuilder, Meters, Value};

use super::learn;
use super::setting::Setting;
use crate::build::Written;
use crate::resolve::{Holder, ScopeId, Site};
use crate::source::{SourceKind, SourceState};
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
        }
    }
}

/// Starts `written` on the streams under `path`, and checks the values that it lists.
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
        Some(value) if value.reference().is_none() => SourceKind::Constant,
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
                    errors.push(unmarked.unwrap_or(error).at(&list.item(&culprit.to_string())));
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

    fn interpret(&self, value: &Value) -> Value {
        Word::interpret(value)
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
        let Setting { planner, clock: own, .. } = self.setting;
        let declarer = self.declarer().filter(|_| !written.is_local());
        let is_on_score_clock = declarer.is_some_and(|scope| {
            !matches!(self.setting.scopes().all[scope].holder, Holder::Voice(_))
        });
        let clock = Arc::clone(declarer.map_or(own, |scope| &planner.frames[scope].clock));
        let (counted, counts_bars) = planner.counted(written, clock.meters())?;
        let timing = match written.is_local() {
            true if counts_bars => {
                let (written, limits) = (Arc::clone(written), planner.limits.clone());
                Timing::LocalBars { written, clock, counted_from: 0.into(), limits }
            }
            true => Timing::Local,
            false if is_on_score_clock && !own.is_score() => Timing::Score(Arc::clone(own)),
            false => Timing::Same,
        };
        let reader = ContourReader::new(counted, timing);
        self.contours.push((reader.clone(), written.place().clone()));
        Ok(Running::new(reader))
    }

    fn meters(&self) -> Meters {
        self.setting.clock.meters().clone()
    }

    fn learn(&mut self, phrase: &str) -> Result<Vec<Value>> {
        let (_, &id) =
            self.setting.scopes().find(self.naming_site(), "phrase", phrase, |it| &it.phrases)?;
        let phrase = self.setting.shared.phrase(id, self.setting.depth + learn::DEPTH)?;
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
