//! Declares a source once, for its entry and its Rust builder alike.

/// Makes `ENTRY`, and a builder with one method for each parameter.
///
/// A parameter is `name: kind(limits) = need, "help";`, where `need` is `required`, `optional` or
/// the default as text. The kinds are those of `parameter!`. Every source also takes `stream`.
macro_rules! source {
    (
        $family:ident $builder:ident($name:literal, $start:expr): $help:literal;
        example $example:literal;
        holds $holds:ident $(and $item:ident)?;
        $($parameter:ident: $kind:ident $(($($limit:expr),+))? = $need:tt, $about:literal;)*
    ) => {
        pub(crate) const ENTRY: $crate::catalogue::Entry = $crate::catalogue::Entry {
            name: $name,
            family: $crate::catalogue::Family::$family,
            help: $help,
            parameters: &[
                $($crate::catalogue::parameter!($parameter: $kind $(($($limit),+))? = $need, $about),)*
                $crate::catalogue::parameter!(
                    stream: text = optional,
                    "The name of a random stream. Sources with the same name get the same random numbers"
                ),
            ],
            holds: $crate::catalogue::Holds { $(item: Some(&$item),)? ..$crate::catalogue::Holds::$holds },
            example: $example,
            start: $start,
        };

        #[doc = concat!($help, ".\n\nIn XML, `", $example, "`.")]
        #[derive(Clone, Debug)]
        #[must_use = "a source does nothing until it is given to a generator or drawn from"]
        pub struct $builder($crate::catalogue::Described);

        impl $builder {
            #[track_caller]
            fn new() -> Self {
                let arguments = $crate::catalogue::Arguments::new(ordinate_report::Place::caller());
                Self($crate::catalogue::Described::new(&ENTRY, arguments))
            }

            fn arguments(&mut self) -> &mut $crate::catalogue::Arguments {
                self.0.arguments_mut()
            }

            $($crate::catalogue::setter!($parameter: $kind = $need, $about);)*
            $crate::catalogue::setter!(
                stream: text = optional,
                "Takes the same random numbers as every other source with this stream name"
            );
            $crate::catalogue::source!(@holds $holds);
            $crate::catalogue::source!(@family $family);
        }

        impl $crate::Recipe for $builder {
            fn start(&self, setup: &mut $crate::Setup<'_>) -> ordinate_report::Result<$crate::Running> {
                self.0.start(setup)
            }

            fn place(&self) -> Option<&ordinate_report::Place> {
                self.0.place()
            }
        }
    };

    (@holds DRIVER) => {
        /// Takes its order from `driver`, any source of numbers from 0 to 1, in place of `random()`.
        pub fn driver<K>(mut self, driver: impl $crate::IntoSource<K>) -> Self {
            self.arguments().hold_only(driver.into_source());
            self
        }
    };
    (@holds SOURCE) => {
        fn holding(mut self, source: $crate::Source) -> Self {
            self.arguments().hold_only(source);
            self
        }
    };
    (@holds SOURCES) => {
        /// Takes in one more source.
        pub fn and<K>(mut self, source: impl $crate::IntoSource<K>) -> Self {
            self.arguments().hold(source.into_source());
            self
        }
    };
    (@holds NOTHING) => {};

    (@family Continuous) => {
        /// The value that a share `u` of all values lie below.
        ///
        /// # Errors
        /// `u` is not from 0 to 1, or a parameter moves or is outside its domain.
        pub fn quantile(&self, u: f64) -> ordinate_report::Result<f64> {
            Ok(self.0.quantile(u)?.number().unwrap_or_default())
        }

        $crate::catalogue::source!(@transform);
    };
    (@family Discrete) => {
        /// The value that the driver's value `u` picks.
        ///
        /// # Errors
        /// `u` is not from 0 to 1, or a parameter moves or is outside its domain.
        pub fn quantile(&self, u: f64) -> ordinate_report::Result<ordinate_time::Value> {
            self.0.quantile(u)
        }

        /// The distribution as a table: of the results, or, where there are `values`, of places in that list.
        ///
        /// # Errors
        /// A parameter moves or is outside its domain, or the table would be too large.
        pub fn table(&self) -> ordinate_report::Result<$crate::Table> {
            self.0.table()
        }

        $crate::catalogue::source!(@transform);
    };
    (@family $other:ident) => {};

    (@transform) => {
        /// The number given for `name`, or its default. The method of that name replaces it.
        pub fn parameter(&self, name: &str) -> Option<$crate::Source> {
            self.0.parameter(name)
        }

        /// The list given for `name`, such as `weights`. The method of that name replaces it.
        pub fn list(&self, name: &str) -> Option<Vec<$crate::Source>> {
            self.0.list(name)
        }
    };
}
pub(crate) use source;

/// Makes a `Parameter`.
macro_rules! parameter {
    ($name:ident: $kind:ident $(($($limit:expr),+))? = $need:tt, $help:literal) => {
        $crate::catalogue::Parameter {
            name: stringify!($name),
            need: $crate::catalogue::parameter!(@need $need),
            help: $help,
            ..{
                #[allow(unused_imports)]
                use $crate::catalogue::{Kind, Parameter};
                $crate::catalogue::parameter!(@$kind $($($limit),+)?)
            }
        }
    };
    (@need required) => { $crate::catalogue::Need::Required };
    (@need optional) => { $crate::catalogue::Need::Optional };
    (@need $default:literal) => { $crate::catalogue::Need::Default($default) };
    (@number $domain:expr) => { Parameter { kind: Kind::Number, domain: $domain, ..Parameter::PLAIN } };
    (@rounded $domain:expr) => {
        Parameter { kind: Kind::Number, domain: $domain, is_rounded: true, ..Parameter::PLAIN }
    };
    (@weights $domain:expr) => { Parameter { kind: Kind::Weights, domain: $domain, ..Parameter::PLAIN } };
    (@whole $($least:expr, $most:expr)?) => {
        Parameter { kind: Kind::Whole, $(range: ($least, $most as i64),)? ..Parameter::PLAIN }
    };
    (@wholes $least:expr, $most:expr) => {
        Parameter { kind: Kind::Wholes, range: ($least, $most as i64), ..Parameter::PLAIN }
    };
    (@keyword $($word:expr),+) => { Parameter { kind: Kind::Keyword(&[$($word),+]), ..Parameter::PLAIN } };
    (@value) => { Parameter { kind: Kind::Value, ..Parameter::PLAIN } };
    (@values) => { Parameter { kind: Kind::Values, ..Parameter::PLAIN } };
    (@flag) => { Parameter { kind: Kind::Flag, ..Parameter::PLAIN } };
    (@phrase) => { Parameter { kind: Kind::Phrase, ..Parameter::PLAIN } };
    (@text) => { Parameter::PLAIN };
}
pub(crate) use parameter;

/// Makes the builder's method for a parameter. The builder has `arguments()`.
macro_rules! setter {
    ($name:ident: rounded $($rest:tt)+) => { $crate::catalogue::setter!($name: number $($rest)+); };
    ($name:ident: keyword $($rest:tt)+) => { $crate::catalogue::setter!($name: text $($rest)+); };
    ($name:ident: number $($rest:tt)+) => {
        $crate::catalogue::setter!(@$name<K>(impl $crate::IntoSource<K>), Argument::Number($name.into_source()), $($rest)+);
    };
    ($name:ident: weights $($rest:tt)+) => {
        $crate::catalogue::setter!(
            @$name<K>(impl $crate::IntoSources<K>),
            Argument::or_failed($name.into_sources().map(|list| Argument::Weights(list.to_vec()))),
            $($rest)+
        );
    };
    ($name:ident: values $($rest:tt)+) => {
        $crate::catalogue::setter!(
            @$name<K>(impl $crate::IntoValues<K>),
            Argument::or_failed($name.into_values().map(|list| Argument::Values(list.to_vec()))),
            $($rest)+
        );
    };
    ($name:ident: value $($rest:tt)+) => {
        $crate::catalogue::setter!(@$name(impl Into<ordinate_time::Value>), Argument::Value($name.into()), $($rest)+);
    };
    ($name:ident: whole $($rest:tt)+) => {
        $crate::catalogue::setter!(@$name(impl TryInto<i64>), Argument::whole($name), $($rest)+);
    };
    ($name:ident: wholes $($rest:tt)+) => {
        $crate::catalogue::setter!(@$name(impl IntoIterator<Item: TryInto<i64>>), Argument::wholes($name), $($rest)+);
    };
    ($name:ident: flag $($rest:tt)+) => {
        $crate::catalogue::setter!(@$name(bool), Argument::Flag($name), $($rest)+);
    };
    ($name:ident: text $($rest:tt)+) => {
        $crate::catalogue::setter!(@$name(impl ToString), Argument::Text($name.to_string()), $($rest)+);
    };
    ($name:ident: phrase $($rest:tt)+) => {
        $crate::catalogue::setter!(@$name(impl ToString), Argument::Phrase($name.to_string()), $($rest)+);
    };
    (@$name:ident $(<$kind:ident>)? ($type:ty), $argument:expr, = $($default:literal)? $($word:ident)?, $help:literal) => {
        #[doc = concat!($help, "." $(, " Unless given, ", $default, ".")?)]
        pub fn $name $(<$kind>)? (mut self, $name: $type) -> Self {
            use $crate::catalogue::Argument;
            self.arguments().set(stringify!($name), $argument);
            self
        }
    };
}
pub(crate) use setter;
