//! A source as it is written.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use ordinate_report::{Error, Place, Result};
use ordinate_time::{ContourBuilder, Value};

use super::{Running, Setup};

/// A description of a source, which can be started any number of times.
pub trait Recipe: Any + Send + Sync {
    /// Checks the parameters, and makes the state of one use.
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running>;

    /// Where a script wrote it.
    fn place(&self) -> Option<&Place> {
        None
    }
}

/// Anything that gives a value for each step: a constant, a contour, a transform, a selector or a closure.
///
/// Builders take any of these as they are. Make a `Source` to keep different kinds in one list or
/// to return one from a function. It is a recipe: each use of it has its own random stream.
#[derive(Clone)]
pub struct Source(pub(super) Kind);

#[derive(Clone)]
pub(super) enum Kind {
    /// A constant, or a word that begins with `@`.
    Value(Value),
    Contour(Arc<ContourBuilder>),
    Recipe(Arc<dyn Recipe>),
}

impl Source {
    /// `source`, whatever its kind.
    pub fn new<K>(source: impl super::IntoSource<K>) -> Self {
        source.into_source()
    }

    /// A source that a recipe describes.
    #[doc(hidden)]
    pub fn from_recipe(recipe: impl Recipe) -> Self {
        Self(Kind::Recipe(Arc::new(recipe)))
    }

    /// Stands for a source that could not be read. Starting it reports `error`, which may be empty.
    #[doc(hidden)]
    pub fn failed(error: Error) -> Self {
        Self::from_recipe(error)
    }

    /// Says where a spec wrote it.
    #[doc(hidden)]
    #[must_use]
    pub fn written_at(self, place: Place) -> Self {
        match self.0 {
            Kind::Recipe(recipe) => Self::from_recipe(Placed { recipe, place }),
            _ => self,
        }
    }

    /// Its one value, if it is a constant or an `@name`.
    pub fn value(&self) -> Option<&Value> {
        match &self.0 {
            Kind::Value(value) => Some(value),
            _ => None,
        }
    }

    /// Its segments, if it is a contour.
    #[doc(hidden)]
    pub fn contour(&self) -> Option<&Arc<ContourBuilder>> {
        match &self.0 {
            Kind::Contour(contour) => Some(contour),
            _ => None,
        }
    }

    /// Its recipe, if that is a `T`.
    #[doc(hidden)]
    pub fn recipe<T: Recipe>(&self) -> Option<&T> {
        let Kind::Recipe(recipe) = &self.0 else { return None };
        (&**recipe as &dyn Any).downcast_ref()
    }

    /// Where it was written, unless it is a constant.
    #[doc(hidden)]
    pub fn place(&self) -> Option<&Place> {
        match &self.0 {
            Kind::Value(_) => None,
            Kind::Contour(contour) => Some(contour.place()),
            Kind::Recipe(recipe) => recipe.place(),
        }
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.value(), self.place()) {
            (Some(value), _) => write!(f, "Source({value})"),
            (None, Some(place)) => write!(f, "Source(at {place})"),
            (None, None) => f.write_str("Source"),
        }
    }
}

impl Recipe for Error {
    fn start(&self, _: &mut Setup<'_>) -> Result<Running> {
        Err(self.clone())
    }
}

/// A recipe with the place that a spec gave it.
struct Placed {
    recipe: Arc<dyn Recipe>,
    place: Place,
}

impl Recipe for Placed {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        self.recipe.start(setup)
    }

    fn place(&self) -> Option<&Place> {
        Some(&self.place)
    }
}
