//! A source on its own, outside any piece.

use std::sync::Arc;

use ordinate_chance::{Draws, Host, IntoSource, Named, PlainHost, Read, Running};
use ordinate_report::{Error, Result};
use ordinate_score::Word;
use ordinate_time::{ContourBuilder, Meters, Value};

use crate::time::{ContourReader, CountedContour, Timing};
use crate::value::words;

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
        Ok(Running::new(ContourReader::new(
            Arc::new(CountedContour::new(written, &Meters::default())?),
            Timing::Same,
        )))
    }
}

/// Starts `source` under `seed`, for a script's own loop.
///
/// # Errors
/// Each parameter that lies outside its domain.
pub fn draws<K>(source: impl IntoSource<K>, seed: u64) -> Result<Draws> {
    let seed = crate::previewed_seed::instead_of(seed).unwrap_or(seed);
    Draws::start(&source.into_source(), seed, &mut LoneHost)
}
