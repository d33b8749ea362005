//! The parameters that an element is given, and the methods that give them.

use ordinate_chance::Source;

use super::written::Written;
use crate::value::Parameter;

/// The parameters that an element was given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings(Vec<(Parameter, Written<Source>)>);

impl Settings {
    pub(crate) fn set(&mut self, parameter: Parameter, source: Written<Source>) {
        self.remove(parameter);
        self.0.reserve_exact(1);
        self.0.push((parameter, source));
    }

    pub(crate) fn remove(&mut self, parameter: Parameter) {
        self.0.retain(|(given, _)| *given != parameter);
    }

    pub(crate) fn get(&self, parameter: Parameter) -> Option<&Written<Source>> {
        self.iter().find(|(given, _)| *given == parameter).map(|(_, source)| source)
    }

    pub(crate) fn has(&self, parameter: Parameter) -> bool {
        self.get(parameter).is_some()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Parameter, &Written<Source>)> {
        self.0.iter().map(|(parameter, source)| (*parameter, source))
    }
}

/// Adds a method for each of some rows of the table of parameters.
macro_rules! parameter_methods {
    ($($variant:ident $method:ident $name:literal $kind:ident [$($default:literal)?] $help:literal)*) => {$(
        #[doc = $help]
        $(#[doc = concat!("It is `", $default, "` unless given.")])?
        #[must_use]
        #[track_caller]
        pub fn $method<K>(self, $method: impl ordinate_chance::IntoSource<K>) -> Self {
            self.set($crate::value::Parameter::$variant, $method.into_source())
        }
    )*};
}

/// Adds the parameters that only a generator has.
macro_rules! generator_methods {
    (of_generators { $($row:tt)* } of_all_notes $others:tt) => {
        super::settings::parameter_methods!($($row)*);
    };
}

/// Adds the parameters that all notes have to a builder with the fields `settings` and `common`.
macro_rules! note_methods {
    (of_generators $others:tt of_all_notes { $($row:tt)* }) => {
        /// Gives it any parameter.
        #[doc(hidden)]
        #[must_use]
        #[track_caller]
        pub fn set(mut self, parameter: $crate::Parameter, source: ordinate_chance::Source) -> Self {
            self.settings.set(parameter, Written::new(source, &self.common.place));
            self
        }

        super::settings::parameter_methods!($($row)*);
    };
}
pub(crate) use {generator_methods, note_methods, parameter_methods};
