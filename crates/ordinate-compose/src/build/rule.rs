//! `<rules>`: which pitches are allowed, and which are preferred.

use std::sync::Arc;

use ordinate_chance::{IntoSource, IntoValues, Source, Values};
use ordinate_report::Place;
use ordinate_time::Time;

use super::scale::ScaleBuilder;
use super::written::Written;
use crate::search::{Line, Predicate, Test};

/// A rule for pitches. Give it to a [generator](crate::Generate::rule), a [voice](crate::Voice::rule) or a [choir](crate::Choir::rule).
///
/// Each of its numbers may be a contour or any other source, which is read at the note's onset.
#[derive(Clone, Debug)]
pub struct Rule {
    pub(crate) test: Test,
    /// The numbers that [`Test::numbers`] names.
    pub(crate) numbers: [Option<Source>; 2],
    pub(crate) with: Vec<Written<String>>,
    pub(crate) from: Option<Written<Time>>,
    pub(crate) to: Option<Written<Time>>,
    pub(crate) weight: Option<Written<Source>>,
    pub(crate) list: Option<Values>,
    pub(crate) scale: Option<ScaleBuilder>,
    pub(crate) on: Option<Written<Source>>,
    pub(crate) place: Place,
}

/// A rule for the distance from one pitch to the next. [`leap`] and [`leaps`] make one.
#[derive(Clone, Debug)]
pub struct LeapRule(Rule);

/// A rule for how two voices move together. [`no_parallels`] and [`no_direct`] make one.
#[derive(Clone, Debug)]
pub struct MotionRule(Rule);

/// A script's own rule. [`rule`] makes one.
#[derive(Clone, Debug)]
pub struct OwnRule(Rule);

/// The pitch lies from `min` to `max`.
#[track_caller]
pub fn range<K, L>(min: impl IntoSource<K>, max: impl IntoSource<L>) -> Rule {
    Rule::range(Some(min.into_source()), Some(max.into_source()))
}

/// The pitch lies at most `max` semitones from the one before.
#[track_caller]
pub fn leap<K>(max: impl IntoSource<K>) -> LeapRule {
    LeapRule::new(Some(max.into_source()))
}

/// The distance in semitones from the pitch before is one of `allow`.
#[track_caller]
pub fn leaps<K>(allow: impl IntoValues<K>) -> LeapRule {
    LeapRule::new(None).allow(allow)
}

/// The pitch differs from the `last` pitches before it.
#[track_caller]
pub fn fresh<K>(last: impl IntoSource<K>) -> Rule {
    Rule { numbers: [Some(last.into_source()), None], ..Rule::new(Test::Fresh) }
}

/// The first note is one of `pitches`. With a `from`, it is the first note from there on.
#[track_caller]
pub fn start<K>(pitches: impl IntoValues<K>) -> Rule {
    Rule::new(Test::Start).listing(pitches)
}

/// The last note is one of `pitches`. With a `to`, it is the last note before there.
#[track_caller]
pub fn end<K>(pitches: impl IntoValues<K>) -> Rule {
    Rule::new(Test::End).listing(pitches)
}

/// The distance, up or down and modulo 12, from each note of the voice `with` that sounds at the
/// onset is one of `allow`.
#[track_caller]
pub fn intervals<K>(with: impl Into<String>, allow: impl IntoValues<K>) -> Rule {
    Rule::new(Test::Intervals).hearing(with).listing(allow)
}

/// The pitch is not below any note of the voice `with` that sounds at its onset.
#[track_caller]
pub fn above(with: impl Into<String>) -> Rule {
    Rule::new(Test::Above).hearing(with)
}

/// The pitch is not above any note of the voice `with` that sounds at its onset.
#[track_caller]
pub fn below(with: impl Into<String>) -> Rule {
    Rule::new(Test::Below).hearing(with)
}

/// This voice and `with` do not both move from an octave to an octave, or a fifth to a fifth.
#[track_caller]
pub fn no_parallels(with: impl Into<String>) -> MotionRule {
    MotionRule(Rule::new(Test::NoParallels).hearing(with)).intervals([0, 7])
}

/// This voice and `with` do not reach an octave or a fifth by moving the same way.
#[track_caller]
pub fn no_direct(with: impl Into<String>) -> MotionRule {
    MotionRule(Rule::new(Test::NoDirect).hearing(with)).intervals([0, 7])
}

/// In a choir's [`no_parallels`] or [`no_direct`], in place of a voice's name: every pair of its voices.
pub fn each_other() -> &'static str {
    ""
}

/// The pitch belongs to `scale`, or to a harmony's chord.
#[track_caller]
pub fn in_scale(scale: impl Into<ScaleBuilder>) -> Rule {
    Rule { scale: Some(scale.into()), ..Rule::new(Test::In) }
}

/// In a choir: no voices cross.
#[track_caller]
pub fn ordered() -> Rule {
    Rule::new(Test::Ordered)
}

/// In a choir: neighbouring voices are at most `max` semitones apart, except for the lowest two.
#[track_caller]
pub fn spacing<K>(max: impl IntoSource<K>) -> Rule {
    Rule { numbers: [Some(max.into_source()), None], ..Rule::new(Test::Spacing) }
}

/// In a choir: at each chord of `harmony` the lowest voice has its bass, and every tone sounds but
/// perhaps a perfect fifth.
///
/// ```
/// # use ordinate_compose::*;
/// # use ordinate_chance::sources::uniform;
/// let hymn = harmony("hymn").chords("I | IV | V7 | I");
/// let sing = |low: i32| voice(low.to_string()).then(generate().scale(&hymn).duration(&hymn).pitch(uniform(low, low + 19)));
/// let choir = choir("Choir").voices([60, 55, 48, 41].map(sing));
/// let choir = choir.rule(complete(&hymn)).rule(resolve(&hymn)).rule(ordered()).rule(no_parallels(each_other()));
/// assert_eq!(piece("Hymn").choir(choir).render()?.parts()[3].notes()[2].pitch().key() % 12, 7);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[track_caller]
pub fn complete(harmony: impl Into<ScaleBuilder>) -> Rule {
    Rule { scale: Some(harmony.into()), ..Rule::new(Test::Complete) }
}

/// In a choir: the leading note and a chord's seventh are not doubled. At the next chord the seventh
/// falls by step or is held, and a leading note in the top voice rises to the tonic if that chord holds it.
#[track_caller]
pub fn resolve(harmony: impl Into<ScaleBuilder>) -> Rule {
    Rule { scale: Some(harmony.into()), ..Rule::new(Test::Resolve) }
}

/// Your own rule, which messages call `name`. `holds` judges the newest note of a [`Line`].
///
/// It is called many times and in no set order, and must always answer the same for the same line.
#[track_caller]
pub fn rule(
    name: impl Into<String>,
    holds: impl Fn(&Line<'_>) -> bool + Send + Sync + 'static,
) -> OwnRule {
    OwnRule(Rule::new(Test::Own(name.into(), Predicate(Arc::new(holds)))))
}

impl Rule {
    #[track_caller]
    fn new(test: Test) -> Self {
        let (numbers, place) = ([None, None], Place::caller());
        Self {
            test,
            numbers,
            with: Vec::new(),
            from: None,
            to: None,
            weight: None,
            list: None,
            scale: None,
            on: None,
            place,
        }
    }

    /// A range that may lack an end, as in a spec.
    #[doc(hidden)]
    #[track_caller]
    pub fn range(min: Option<Source>, max: Option<Source>) -> Self {
        Self { numbers: [min, max], ..Self::new(Test::Range) }
    }

    fn listing<K>(mut self, list: impl IntoValues<K>) -> Self {
        self.list = Some(list.into_values());
        self
    }

    #[track_caller]
    fn hearing(mut self, voice: impl Into<String>) -> Self {
        let voice = Written::new(voice.into(), &self.place);
        self.with.extend(Some(voice).filter(|it| !it.value.is_empty()));
        self
    }
}

impl LeapRule {
    /// A rule that may lack a `max`, as in a spec.
    #[doc(hidden)]
    #[track_caller]
    pub fn new(max: Option<Source>) -> Self {
        Self(Rule { numbers: [max, None], ..Rule::new(Test::Leap) })
    }

    /// Allows these distances too, in semitones up or down.
    #[must_use]
    pub fn allow<K>(self, distances: impl IntoValues<K>) -> Self {
        Self(self.0.listing(distances))
    }
}

impl MotionRule {
    /// Checks these intervals, in semitones modulo 12, in place of 0 and 7.
    #[must_use]
    pub fn intervals<K>(self, intervals: impl IntoValues<K>) -> Self {
        Self(self.0.listing(intervals))
    }
}

impl OwnRule {
    /// Lets it read `voice`, which is then made first. Call it once for each voice.
    #[must_use]
    #[track_caller]
    pub fn with(self, voice: impl Into<String>) -> Self {
        Self(self.0.hearing(voice))
    }
}

/// Adds what every rule takes to a builder whose [`Rule`] is at the given field.
macro_rules! rule_methods {
    ($builder:ty $(, $field:tt)?) => {
        impl $builder {
            /// Applies it only to notes that start at `time` or later, on the voice's clock.
            #[must_use]
            #[track_caller]
            pub fn from(mut self, time: impl Into<Time>) -> Self {
                self$(.$field)?.from = Some(Written::new(time.into(), &self$(.$field)?.place));
                self
            }

            /// Applies it only to notes that start before `time`, on the voice's clock.
            #[must_use]
            #[track_caller]
            pub fn to(mut self, time: impl Into<Time>) -> Self {
                self$(.$field)?.to = Some(Written::new(time.into(), &self$(.$field)?.place));
                self
            }

            /// Applies it only to notes that start a multiple of this time after a barline; or, given a
            /// harmony, to the first note of each chord.
            #[must_use]
            #[track_caller]
            pub fn on<K>(mut self, beat: impl IntoSource<K>) -> Self {
                self$(.$field)?.on = Some(Written::new(beat.into_source(), &self$(.$field)?.place));
                self
            }

            /// Makes it a preference, which costs `weight` for each note that breaks it.
            #[must_use]
            #[track_caller]
            pub fn weight<K>(mut self, weight: impl IntoSource<K>) -> Self {
                let weight = Written::new(weight.into_source(), &self$(.$field)?.place);
                self$(.$field)?.weight = Some(weight);
                self
            }

            /// Says in which start tag of a spec it, and all that it is given from now on, was written.
            #[doc(hidden)]
            #[must_use]
            pub fn written_at(mut self, place: Place) -> Self {
                self$(.$field)?.with.iter_mut().for_each(|with| with.place = place.clone());
                self$(.$field)?.place = place;
                self
            }
        }
        $(impl From<$builder> for Rule {
            fn from(builder: $builder) -> Self {
                builder.$field
            }
        })?
    };
}
rule_methods!(Rule);
rule_methods!(LeapRule, 0);
rule_methods!(MotionRule, 0);
rule_methods!(OwnRule, 0);
