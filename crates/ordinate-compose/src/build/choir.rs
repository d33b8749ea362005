//! `<choir>`.

use ordinate_report::Place;

use super::definitions::{Definitions, control_method, defining_methods};
use super::rule::Rule;
use super::voice::Voice;
use super::written::written_at;

/// Voices that share definitions, dynamics and controls, and a bracket in notation. [`choir`] makes one.
#[derive(Clone, Debug)]
pub struct Choir {
    pub(crate) name: String,
    pub(crate) members: Vec<Member>,
    pub(crate) definitions: Definitions,
    pub(crate) place: Place,
}

#[derive(Clone, Debug)]
pub(crate) enum Member {
    Voice(Box<Voice>),
    Choir(Box<Choir>),
}

/// Begins a choir.
#[track_caller]
pub fn choir(name: impl Into<String>) -> Choir {
    Choir {
        name: name.into(),
        members: Vec::new(),
        definitions: Definitions::default(),
        place: Place::caller(),
    }
}

/// Adds `voice`, `voices` and `choir` to a builder with the field `members`.
macro_rules! member_methods {
    () => {
        /// Adds a voice below the last.
        #[must_use]
        pub fn voice(mut self, voice: impl Into<Voice>) -> Self {
            self.members.push(Member::Voice(Box::new(voice.into())));
            self
        }

        /// Adds several voices below the last.
        #[must_use]
        pub fn voices(self, voices: impl IntoIterator<Item = impl Into<Voice>>) -> Self {
            voices.into_iter().fold(self, Self::voice)
        }

        /// Adds a choir below the last voice.
        #[must_use]
        pub fn choir(mut self, choir: impl Into<Choir>) -> Self {
            self.members.push(Member::Choir(Box::new(choir.into())));
            self
        }
    };
}
pub(crate) use member_methods;

impl Choir {
    /// Adds a rule for all its voices, which are then searched together. List them from the highest.
    #[must_use]
    pub fn rule(mut self, rule: impl Into<Rule>) -> Self {
        self.definitions.rules.push(rule.into());
        self
    }

    member_methods!();
    defining_methods!();
    control_method!();
    written_at!(place);
}

impl From<&Choir> for Choir {
    fn from(choir: &Choir) -> Self {
        choir.clone()
    }
}
