//! What may be given as it is, or drawn from a source.

use ordinate_chance::{Recipe, Source};

/// A `T`, or a source that draws one: `8` or `choice([4, 8])`, `"3/4"` or `cycle("3/4 6/8")`.
///
/// The compiler picks the `Kind`; a script names none.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand here",
    note = "give the thing itself, or a source such as `choice(..)` that draws it"
)]
pub trait OrSource<T, Kind> {
    /// The thing itself, or else the source.
    #[doc(hidden)]
    #[track_caller]
    fn or_source(self) -> Result<T, Source>;
}

impl<T, Given: Into<T>> OrSource<T, [(); 0]> for Given {
    fn or_source(self) -> Result<T, Source> {
        Ok(self.into())
    }
}

impl<T, R: Recipe> OrSource<T, [(); 1]> for R {
    fn or_source(self) -> Result<T, Source> {
        Err(Source::from_recipe(self))
    }
}

impl<T, R: Recipe + Clone> OrSource<T, [(); 2]> for &R {
    fn or_source(self) -> Result<T, Source> {
        Err(Source::from_recipe(self.clone()))
    }
}

impl<T> OrSource<T, [(); 3]> for Source {
    fn or_source(self) -> Result<T, Source> {
        Err(self)
    }
}

impl<T> OrSource<T, [(); 3]> for &Source {
    fn or_source(self) -> Result<T, Source> {
        Err(self.clone())
    }
}

/// A length as a source, which is a constant unless it is drawn.
pub(super) fn length<K>(length: impl OrSource<ordinate_time::Time, K>) -> Source {
    length.or_source().map_or_else(|source| source, Source::new)
}
