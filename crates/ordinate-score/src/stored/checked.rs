//! Values that are checked as they are read, and the errors of those checks.

use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;

use ordinate_report::{Error, Result, quoted};
use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// A value that is stored as a map, and checked as soon as the map ends.
pub(super) trait Restore: Sized {
    type Stored: de::DeserializeOwned;
    const EXPECTED: &str;

    fn restore(stored: Self::Stored) -> Result<Self>;
}

/// Checks inside the visitor, where a deserialiser still knows its place in the text.
pub(super) struct Checked<T>(pub(super) T);

impl<'de, T: Restore> Deserialize<'de> for Checked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Restorer<T>(PhantomData<T>);

        impl<'de, T: Restore> Visitor<'de> for Restorer<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(T::EXPECTED)
            }

            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                let stored = T::Stored::deserialize(MapAccessDeserializer::new(map))?;
                T::restore(stored).map_err(refusal)
            }
        }

        deserializer.deserialize_any(Restorer(PhantomData)).map(Self)
    }
}

thread_local! {
    /// The last refusal, since a deserialiser's error can carry nothing but text.
    static REFUSAL: Cell<Option<Error>> = const { Cell::new(None) };
}

/// `error` as a deserialiser's own, on one line.
pub(super) fn refusal<E: de::Error>(error: Error) -> E {
    let Some(problem) = error.problems().first() else { return E::custom(error) };
    let voice = problem.voice().map(|name| format!("voice {}: ", quoted(name))).unwrap_or_default();
    let help = problem.help().map(|help| format!("; help: {help}")).unwrap_or_default();
    let said = E::custom(format_args!("{voice}{}{help}", problem.message()));
    REFUSAL.set(Some(error));
    said
}

/// Runs a deserialiser. If it fails because a value was refused, that [`Error`] comes with its own.
pub fn with_refusal<T, E>(read: impl FnOnce() -> Result<T, E>) -> Result<T, (E, Option<Error>)> {
    REFUSAL.take();
    read().map_err(|fault| (fault, REFUSAL.take()))
}
