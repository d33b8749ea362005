//! What a source needs from the piece around it.

use std::any::Any;
use std::sync::Arc;

use ordinate_report::{Error, Limits, Result, Warning, quoted};
use ordinate_time::{Contour, ContourBuilder, Cursor, Curve, Meters, Ratio, Time, Value};

use super::draw::not_a_number;
use super::{Draw, Read, Running, Source, Step};

/// What an `@name` stands for.
#[derive(Clone, Debug)]
pub enum Named {
    /// A contour or a source.
    Source(Source),
    /// Another parameter of the same step.
    Parameter(Read),
}

/// Gives the number of the bar that holds a time.
pub type BarCounter = Arc<dyn Fn(Ratio) -> i64 + Send + Sync>;

/// The piece around a source: its names, its clock, and the meaning of its words.
pub trait Host {
    /// `value` with the numbers of its words, such as pitches and dynamics, filled in.
    fn interpret(&self, value: &Value) -> Value {
        value.clone()
    }

    /// `value`, where it may be the result. A host whose results are chords or names tells them apart here.
    fn result(&self, value: &Value) -> Value {
        self.interpret(value)
    }

    /// What `@name` gives as a result, if it names something other than a source.
    fn named_result(&self, _name: &str) -> Option<Value> {
        None
    }

    /// The error for a `value` that stands where a number is wanted.
    fn not_a_number(&self, value: &Value) -> Error {
        not_a_number(value)
    }

    /// Hears of something that is allowed, but is likely to be a mistake.
    fn warn(&mut self, _warning: Warning) {}

    /// Hears that a source's values came from this file.
    fn reading(&mut self, _file: &std::path::Path) {}

    /// Looks up `name`. A source is then started in its own scope, until [`Host::leave`].
    fn enter(&mut self, name: &str) -> Result<Named> {
        Err(Error::new(format!("nothing is named {}", quoted(name)))
            .help("names belong to a piece: pass the contour or source itself"))
    }

    /// Returns from the scope of the source last entered.
    fn leave(&mut self) {}

    /// Starts a contour on the clock of the present scope.
    fn contour(&mut self, contour: &Arc<ContourBuilder>) -> Result<Running> {
        let mut number =
            |value: &Value| self.interpret(value).number().ok_or_else(|| self.not_a_number(value));
        let contour = contour.resolve(&Meters::default(), Curve::Linear, &mut number)?;
        Ok(Running::new(PlainContour { contour: Arc::new(contour), cursor: Cursor::default() }))
    }

    /// Starts a `recipe` that only this host knows, such as one that listens to a voice.
    fn start_own(&mut self, _recipe: &dyn Any) -> Result<Running> {
        Err(Error::new("this source reads other music, and there is none here")
            .help("use it within a piece"))
    }

    /// `time` on the clock that steps are on.
    fn position(&self, time: &Time) -> Result<Ratio> {
        time.position(&Meters::default())
    }

    /// What tells the bar at a time on that clock.
    fn bar_counter(&self) -> BarCounter {
        let meters = Meters::default();
        Arc::new(move |time| meters.bar_at(time))
    }

    /// The values, step by step, that `phrase` has for the parameter being started.
    fn learn(&mut self, phrase: &str) -> Result<Vec<Value>> {
        Err(Error::new(format!("there is no phrase {} to learn from", quoted(phrase)))
            .help("a chain learns within a piece that defines the phrase"))
    }

    /// What the piece's sources take as they start and as they draw. With none, a source may be
    /// drawn from for ever.
    fn limits(&self) -> Option<Limits> {
        None
    }

    /// The parameter being started, if others can read it.
    fn parameter(&self) -> Option<Read> {
        None
    }
}

/// A host with no names and no words, in 4/4.
#[derive(Clone, Copy, Debug)]
pub struct PlainHost;

impl Host for PlainHost {}

#[derive(Clone)]
struct PlainContour {
    contour: Arc<Contour<f64>>,
    cursor: Cursor,
}

impl Draw for PlainContour {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        Ok(Value::real(self.contour.read(&mut self.cursor, step.time).unwrap_or_default()))
    }
}
