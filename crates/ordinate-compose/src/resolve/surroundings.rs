//! What the elements of one voice or phrase share while they are resolved.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ordinate_chance::Source;
use ordinate_report::{Error, ErrorKind, Place, quoted};
use ordinate_time::Value;

use super::like::Owner;
use super::survey::Survey;
use super::tree::{Count, Streams};
use crate::build::{Common, Repeat, Settings, Written};
use crate::value::{Defaults, Parameter};

/// Where the music of a piece may end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// At the score's length.
    Stated,
    /// With the form, for music that has no end of its own.
    WithForm,
    /// Each element must have an end of its own.
    Needed,
    /// Nowhere, since it is streamed.
    Open,
}

/// A voice or a phrase, and what its elements have shown so far.
#[derive(Debug)]
pub(super) struct Surroundings<'a, 'p> {
    pub(super) survey: &'a Survey<'p>,
    pub(super) owner: Owner,
    pub(super) ending: Ending,
    /// How many unnamed elements of each kind there have been.
    numbers: BTreeMap<&'static str, u64>,

    pub(super) files: Vec<PathBuf>,
    pub(super) may_pause: bool,
    /// Whether some element needs the form to end it.
    pub(super) ends_with_form: bool,
}

impl<'a, 'p> Surroundings<'a, 'p> {
    pub(super) fn new(survey: &'a Survey<'p>, owner: Owner, ending: Ending) -> Self {
        let (numbers, files, may_pause, ends_with_form) = Default::default();
        Self { survey, owner, ending, numbers, files, may_pause, ends_with_form }
    }

    /// The random streams of the next unnamed element of this `kind`.
    pub(super) fn numbered(&mut self, kind: &'static str) -> Streams {
        let count = self.numbers.entry(kind).or_default();
        Streams::Numbered(kind, std::mem::replace(count, *count + 1))
    }

    /// The element's own instrument and staff, or else the `outer` ones.
    pub(super) fn defaults(&self, common: &Common, outer: Defaults) -> Defaults {
        let findings = self.survey.findings;
        let instrument =
            common.instrument.as_ref().and_then(|it| findings.keep(it.get("instrument")));
        let staff = common.staff.as_ref().and_then(|it| findings.keep(it.get("staff")));
        Defaults {
            instrument: instrument.or(outer.instrument),
            staff: staff.or(outer.staff),
            origin: self.survey.trace.map_or(0, |trace| trace.number(&common.place)),
            ..outer
        }
    }

    /// A number of times, which was written as `attribute`.
    pub(super) fn count(&self, times: &Written<Source>, attribute: &str) -> Count {
        let Some(value) = times.value.value().filter(|value| value.reference().is_none()) else {
            return Count::Drawn(times.clone());
        };
        let whole =
            value.ratio().filter(|it| it.is_integer()).and_then(|it| it.numer().try_into().ok());
        Count::Fixed(match whole.or_else(|| value.text()?.parse().ok()) {
            Some(times) => Some(times),
            None if *value == Value::from("forever") => None,
            None => {
                let error = Error::new(format!("`{attribute}` cannot be {}", quoted(value)));
                self.survey.findings.report(
                    times.blame(
                        attribute,
                        error.help("write a whole number from 0 up, or `forever`"),
                    ),
                );
                Some(0)
            }
        })
    }

    /// The times of a repeat, the random streams that they are drawn from, and whether it is endless.
    pub(super) fn repeat(&mut self, repeat: &Repeat) -> (Count, Streams, bool) {
        let place = &repeat.common.place;
        let times =
            self.count(&Written { value: repeat.times.clone(), place: place.clone() }, "times");
        let streams = if matches!(times, Count::Drawn(_)) {
            self.numbered("repeat")
        } else {
            Streams::Seeded(0)
        };
        let is_endless = times.is_endless() && self.is_for_ever(&place.attribute("times"));
        (times, streams, is_endless)
    }

    /// Whether music that repeats for ever, as is written at `place`, is endless.
    pub(super) fn is_for_ever(&mut self, place: &Place) -> bool {
        self.is_endless(|| {
            Error::new("the music repeats for ever, and the piece has no end")
                .help("give the score a `length`, or give a number of times")
                .at(place)
        })
    }

    /// Whether an element with no end of its own is endless. Where it may not be, `error` is reported.
    pub(super) fn is_endless(&mut self, error: impl FnOnce() -> Error) -> bool {
        if self.ending == Ending::Needed {
            self.survey.findings.report(error().with_kind(ErrorKind::Endless));
        }
        self.ends_with_form |= self.ending == Ending::WithForm;
        self.ending == Ending::Open
    }

    /// Reports parameters that say the same thing, and notes any that can give a fermata.
    pub(super) fn check_settings(&mut self, settings: &Settings) {
        self.may_pause |= settings.has(Parameter::Marks);
        for (parameter, source) in settings.iter() {
            if let Some(rival) = parameter.rival().filter(|&it| it < parameter && settings.has(it))
            {
                let error = Error::new(format!(
                    "`{}` and `{}` are both given",
                    rival.name(),
                    parameter.name()
                ))
                .help("they say the same thing in two ways: keep one");
                self.survey.findings.report(source.blame(parameter.name(), error));
            }
        }
    }
}
