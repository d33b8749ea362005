//! `<follow>`, `<data>` and `<hertz>`: the sources that know of voices and pitches.

use std::path::PathBuf;
use std::sync::Arc;

use ordinate_chance::{Cycling, IntoSource, Read, Recipe, Role, Running, Setup, Source, Step};
use ordinate_report::{Error, Place, Result, Warning, counted};
use ordinate_time::{Time, Value};

use super::written::written_at;
use crate::listen::{Reading, Voices};
use crate::source::InHertz;

/// A source that reads another voice. [`follow`] makes one.
#[derive(Clone, Debug)]
pub struct Follow {
    pub(crate) voices: Vec<String>,
    pub(crate) parameter: String,
    /// A script's own way to read them, in place of the parameter.
    pub(crate) reading: Option<Reading>,
    pub(crate) delay: Option<Time>,
    pub(crate) place: Place,
}

/// The pitch of the note that `voice` last began; of a chord, the highest. Before its first note, that note's.
///
/// ```
/// # use ordinate_compose::*;
/// # use ordinate_chance::sources::sum;
/// let echo = generate().count(2).pitch(sum(follow("Bass"), 12));
/// let duo = piece("Echo").voice(voice("Echo").then(echo)).voice(voice("Bass").then(notes("C3 G3")));
/// assert_eq!(duo.render()?.parts()[0].notes()[1].pitch().name(), "G4");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn follow(voice: impl Into<String>) -> Follow {
    let (voices, parameter) = (vec![voice.into()], "pitch".into());
    Follow { voices, parameter, reading: None, delay: None, place: Place::caller() }
}

/// A source that calls `function` with each step, and with what the named `voices` hold at its onset.
///
/// ```
/// # use ordinate_compose::*;
/// let louder = of_voices(["Harp"], |_, voices| 40 + 20 * voices.sounding("Harp").len());
/// let duo = piece("Duo").voice(voice("Oboe").then(generate().count(1).velocity(louder)));
/// let score = duo.voice(voice("Harp").then(note("[C3 G3]", 1))).render()?;
/// assert_eq!(score.parts()[0].notes()[0].velocity(), 80);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn of_voices<T: Into<Value> + 'static>(
    voices: impl IntoIterator<Item = impl Into<String>>,
    function: impl Fn(&Step, &Voices<'_>) -> T + Send + Sync + 'static,
) -> Follow {
    let reading = Reading::Own(Arc::new(move |step, voices| {
        ordinate_chance::computed(function(step, voices))
    }));
    Follow {
        voices: voices.into_iter().map(Into::into).collect(),
        reading: Some(reading),
        ..follow("")
    }
}

impl Follow {
    /// What it reads: `"pitch"`, `"velocity"` or `"duration"`; or `"sounding"` or `"silent"`, which give 1 or 0.
    #[must_use]
    pub fn parameter(self, parameter: impl Into<String>) -> Self {
        Self { parameter: parameter.into(), ..self }
    }

    /// Reads the voice as it was this much earlier.
    #[must_use]
    pub fn delay(self, delay: impl Into<Time>) -> Self {
        Self { delay: Some(delay.into()), ..self }
    }

    written_at!(place);
}

impl Recipe for Follow {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        setup.reads(Read::Time);
        if self.reading.is_some() {
            setup.reads(Read::Anything);
        }
        setup.host().start_own(self)
    }

    fn place(&self) -> Option<&Place> {
        Some(&self.place)
    }
}

/// A source of pitches, given as frequencies. [`hertz`] makes one.
#[derive(Clone, Debug)]
pub struct Hertz {
    frequencies: Source,
    place: Place,
}

/// The pitches of the frequencies that a source gives, with A4 at 440 Hz.
///
/// ```
/// # use ordinate_compose::*;
/// # use ordinate_chance::sources::{cycle, product};
/// let partials = generate().count(3).pitch(hertz(product(110, cycle([1, 2, 3]))));
/// let score = piece("Spectrum").voice(voice("Horn").then(partials)).render()?;
/// assert_eq!(score.parts()[0].notes()[2].pitch().name(), "E4+1.955c");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn hertz<K>(frequencies: impl IntoSource<K>) -> Hertz {
    Hertz { frequencies: frequencies.into_source(), place: Place::caller() }
}

impl Hertz {
    written_at!(place);
}

impl Recipe for Hertz {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        Ok(Running::new(InHertz(setup.operand("frequencies", 0, &self.frequencies))))
    }

    fn place(&self) -> Option<&Place> {
        Some(&self.place)
    }
}

/// A column of data, as a source. After the last row it starts again. As a transform's driver, it runs from 0 to 1.
///
/// An empty cell is a rest among pitches, and elsewhere holds the value before it.
#[derive(Clone, Debug)]
pub struct Data {
    cells: Result<Arc<[Option<Value>]>>,
    file: Option<PathBuf>,
    place: Place,
}

impl Data {
    /// The result of reading a file; a failure is reported when the piece is rendered.
    #[doc(hidden)]
    #[track_caller]
    pub fn read(cells: Result<Arc<[Option<Value>]>>, file: Option<PathBuf>) -> Self {
        Self { cells, file, place: Place::caller() }
    }

    written_at!(place);
}

impl Recipe for Data {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        self.file.iter().for_each(|file| setup.host().reading(file));
        let cells = self.cells.as_ref().map_err(|error| setup.blame("file", error.clone()))?;
        let mut last = cells.iter().flatten().next().ok_or_else(|| {
            setup.blame(
                "column",
                Error::new("the column has no numbers").help("name another, or fill it"),
            )
        })?;
        if let empty @ 1.. = cells.iter().filter(|cell| cell.is_none()).count() {
            let warning = Warning::new(format!("the column has {}", counted(empty, "empty cell")))
                .help("each is a rest among pitches, and elsewhere holds the value before it");
            setup.host().warn(warning.at(&self.place.attribute("column")));
        }
        let is_pitch = matches!(setup.host().parameter(), Some(Read::Pitch | Read::Degree));
        let (role, rest) = (setup.role(), Value::from("rest"));
        let numbers = || cells.iter().flatten().filter_map(Value::number);
        let (min, max) =
            (numbers().fold(f64::MAX, f64::min) / 2.0, numbers().fold(f64::MIN, f64::max) / 2.0);
        let values = cells.iter().map(|cell| {
            last = cell.as_ref().unwrap_or(last);
            match (role, cell, last.number()) {
                (Role::Result, None, _) if is_pitch => rest.clone(),
                (Role::Driver, _, Some(number)) if min < max => {
                    Value::real((number / 2.0 - min) / (max - min))
                }
                (Role::Driver, ..) => Value::real(0.5),
                _ => last.clone(),
            }
        });
        Ok(Running::new(Cycling::in_order(setup.values("column", &Ok(values.collect()))?)))
    }

    fn place(&self) -> Option<&Place> {
        Some(&self.place)
    }
}
