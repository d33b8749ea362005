//! The list of built-in sources.

use super::Entry;

macro_rules! list {
    ($($family:ident::$file:ident: $builder:ident $(+ $function:ident $(: $part:ident)?)?;)*) => {
        /// Every built-in source, by family.
        pub const ENTRIES: &[Entry] = &[$(crate::$family::$file::ENTRY),*];

        /// The functions that make the built-in sources, named as in XML.
        pub mod sources {
            $(pub use crate::$family::$file::{$file, $($function)?};)*
        }

        /// The types that the functions of [`sources`] return, whose methods set their parameters.
        pub mod builders {
            $(pub use crate::$family::$file::{$builder, $($($part)?)?};)*
        }
    };
}

list! {
    drivers::random: Random;
    drivers::sequence: Sequence;
    drivers::frame: Frame;
    drivers::balance: Balance;
    drivers::brownian: Brownian;
    drivers::bolt: Bolt;
    drivers::borel: Borel;
    drivers::moderate: Moderate;
    drivers::voss: Voss;
    drivers::rosy: Rosy;
    drivers::logistic_map: LogisticMap;
    drivers::tent_map: TentMap;
    drivers::wave: Wave;
    drivers::level: Level;

    discrete::choice: Choice;
    discrete::integers: Integers;
    discrete::trial: Trial;
    discrete::binomial: Binomial;
    discrete::negative_binomial: NegativeBinomial;
    discrete::geometric: Geometric;
    discrete::poisson: Poisson;
    discrete::hypergeometric: Hypergeometric;

    continuous::uniform: Uniform;
    continuous::proportional: Proportional;
    continuous::triangular: Triangular;
    continuous::trapezoidal: Trapezoidal;
    continuous::piecewise: Piecewise;
    continuous::beta: Beta;
    continuous::cosexp: Cosexp;
    continuous::normal: Normal;
    continuous::gamma: Gamma;
    continuous::exponential: Exponential;
    continuous::myhill: Myhill;
    continuous::cauchy: Cauchy;
    continuous::logistic: Logistic;

    selectors::cycle: Cycle;
    selectors::series: Series;
    selectors::group: Grouping;
    selectors::hold: Hold;
    selectors::feedback: Feedback;
    selectors::markov: Markov + markov_learn;
    selectors::grammar: Grammar + rewrite: Rewrite;
    selectors::euclid: Euclid;
    selectors::sieve: SieveSteps;
    selectors::walk: Walk;
    selectors::sum: Sum;
    selectors::product: Product;
    selectors::constant: Constant;
}
