//! What builders accept as a source, a list of values, or a list of sources.

use std::any::Any;
use std::sync::Arc;

use ordinate_report::Result;
use ordinate_time::{Contour, ContourBuilder, Value};

use super::custom::{Closure, OwnDriver, OwnTransform};
use super::iterator::Buffered;
use super::recipe::Kind;
use super::{Driver, Recipe, Source, Transform};

/// The kinds of thing that [`IntoSource`] tells apart. The compiler picks one; a script names none.
pub mod kind {
    macro_rules! kinds {
        ($($name:ident: $doc:literal,)*) => {$(
            #[doc = $doc]
            #[derive(Debug)]
            pub enum $name {}
        )*};
    }
    kinds! {
        Constant: "A number, a pitch, a group or text.",
        Ready: "A source or a contour.",
        BuiltIn: "A driver, transform or selector of the catalogue.",
        Closure: "A function of time.",
        Items: "An iterator of values.",
        OwnDriver: "A script's own driver.",
        OwnTransform: "A script's own transform.",
    }
}

/// Anything that can stand where a source is wanted.
///
/// | Written as | Gives |
/// |---|---|
/// | `60`, `0.5`, `r(1, 8)`, `C4`, `"mf"`, `[C4, E4]` | that value at each step |
/// | `"@swell"` | the contour or source defined under that name |
/// | `contour()…`, `uniform(…)`, `choice(…)`, … | its draws |
/// | a [`Contour`] or a [`Table`](crate::Table) | its value at the step's time, or a draw from it |
/// | `\|time: f64\| …` | its result at the step's time, in whole notes |
/// | an iterator | its items in turn, from the first again if they end |
/// | a [`Driver`] or a [`Transform`] of your own | its values |
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot give a value for each step",
    label = "not a source",
    note = "use a number, a pitch, text such as \"1/8\", a `contour()`, a transform such as `uniform(..)`, a selector such as `cycle([..])`, an iterator, or a closure `|time: f64| ..`"
)]
pub trait IntoSource<Kind> {
    /// The source that it stands for.
    fn into_source(self) -> Source;
}

impl<T: Into<Value>> IntoSource<kind::Constant> for T {
    fn into_source(self) -> Source {
        Source(Kind::Value(self.into()))
    }
}

impl IntoSource<kind::Ready> for Source {
    fn into_source(self) -> Source {
        self
    }
}

impl IntoSource<kind::Ready> for &Source {
    fn into_source(self) -> Source {
        self.clone()
    }
}

impl IntoSource<kind::Ready> for ContourBuilder {
    fn into_source(self) -> Source {
        Source(Kind::Contour(Arc::new(self)))
    }
}

impl IntoSource<kind::Ready> for &ContourBuilder {
    fn into_source(self) -> Source {
        self.clone().into_source()
    }
}

impl IntoSource<kind::Ready> for &Contour<f64> {
    fn into_source(self) -> Source {
        ContourBuilder::from(self).into_source()
    }
}

impl IntoSource<kind::Ready> for Contour<f64> {
    fn into_source(self) -> Source {
        ContourBuilder::from(&self).into_source()
    }
}

impl<T: Recipe> IntoSource<kind::BuiltIn> for T {
    fn into_source(self) -> Source {
        Source::from_recipe(self)
    }
}

impl<T: Recipe + Clone> IntoSource<(kind::BuiltIn,)> for &T {
    fn into_source(self) -> Source {
        Source::from_recipe(self.clone())
    }
}

impl<F, T> IntoSource<kind::Closure> for F
where
    F: Fn(f64) -> T + Send + Sync + 'static,
    T: Into<Value> + 'static,
{
    fn into_source(self) -> Source {
        Source::from_recipe(Closure::new(move |step| computed(self(step.time().to_f64()))))
    }
}

/// A closure's result: a float from one is computed, not listed.
pub fn computed<T: Into<Value> + 'static>(result: T) -> Value {
    match (&result as &dyn Any).downcast_ref::<f64>() {
        Some(&number) => Value::real(number),
        None => result.into(),
    }
}

impl<I> IntoSource<kind::Items> for I
where
    I: Iterator<Item: Into<Value>> + Send + 'static,
{
    fn into_source(self) -> Source {
        Source::from_recipe(Buffered::new(self.map(Into::into)))
    }
}

impl<D: Driver> IntoSource<kind::OwnDriver> for D {
    fn into_source(self) -> Source {
        Source::from_recipe(OwnDriver(self))
    }
}

impl<T: Transform> IntoSource<kind::OwnTransform> for T {
    fn into_source(self) -> Source {
        Source::from_recipe(OwnTransform { transform: Arc::new(self), driver: None })
    }
}

/// A list of values as written; a mistake in it waits until the source starts.
pub type Values = Result<Arc<[Value]>>;

/// A list of sources as written; a mistake in it waits until the source starts.
pub type Sources = Result<Arc<[Source]>>;

/// A list of values: an array, a vector, a range, or text such as `"C4 E4 [G4 B4]"`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of values",
    note = "use an array such as `[C4, E4]`, a vector, a range, or text such as \"C4 E4 [G4 B4]\""
)]
pub trait IntoValues<Kind> {
    /// The values that it stands for.
    #[doc(hidden)]
    fn into_values(self) -> Values;

    /// The text, if it is text.
    #[doc(hidden)]
    fn as_text(&self) -> Option<&str> {
        None
    }
}

impl<I: IntoIterator<Item: Into<Value>>> IntoValues<kind::Items> for I {
    fn into_values(self) -> Values {
        Ok(self.into_iter().map(Into::into).collect())
    }
}

impl IntoValues<kind::Constant> for &str {
    fn into_values(self) -> Values {
        Value::list(self).map(Arc::from)
    }

    fn as_text(&self) -> Option<&str> {
        Some(self)
    }
}

/// A list of sources, such as weights: an array of one kind, a tuple of any, or text such as `"4 2 @late"`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of sources",
    note = "use an array such as `[4, 2, 1]`, a tuple such as `(4, 2, contour)` to mix kinds, or text such as \"4 2 @late\""
)]
pub trait IntoSources<Kind> {
    /// The sources that it stands for.
    #[doc(hidden)]
    fn into_sources(self) -> Sources;
}

impl<K, I: IntoIterator<Item: IntoSource<K>>> IntoSources<[K; 1]> for I {
    fn into_sources(self) -> Sources {
        Ok(self.into_iter().map(IntoSource::into_source).collect())
    }
}

impl IntoSources<kind::Constant> for &str {
    fn into_sources(self) -> Sources {
        Value::list(self)?.into_sources()
    }
}

macro_rules! tuples {
    ($first:ident $first_kind:ident) => {};
    ($first:ident $first_kind:ident $($item:ident $kind:ident)+) => {
        impl<$first: IntoSource<$first_kind>, $first_kind, $($item: IntoSource<$kind>, $kind),+>
            IntoSources<($first_kind, $($kind),+)> for ($first, $($item),+)
        {
            #[allow(non_snake_case)]
            fn into_sources(self) -> Sources {
                let ($first, $($item),+) = self;
                Ok([$first.into_source(), $($item.into_source()),+].into())
            }
        }
        tuples!($($item $kind)+);
    };
}
tuples!(A KA B KB C KC D KD E KE F KF G KG H KH I KI J KJ L KL M KM);
