//! One thing that is wrong or doubtful, and how it prints.

use std::collections::BTreeMap;
use std::fmt;

use crate::wording::{counted, quoted, shortened};
use crate::{ErrorKind, Limit, Place};

/// The most characters that a message or a fix prints.
const LONGEST_TEXT: usize = 700;

/// One thing that is wrong: what, where, and how to fix it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) kind: ErrorKind,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) place: Option<Place>,
    pub(crate) voice: Option<String>,
    pub(crate) bar: Option<i64>,
    /// The limit on a whole piece that it passes.
    pub(crate) limit: Option<Limit>,
}

impl Problem {
    pub(crate) fn new(message: String) -> Self {
        let kind = ErrorKind::Invalid;
        Self { kind, message, help: None, place: None, voice: None, bar: None, limit: None }
    }

    /// What kind of problem it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to fix it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Where it was written.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }

    /// The voice that it arose in.
    pub fn voice(&self) -> Option<&str> {
        self.voice.as_deref()
    }

    /// The bar that it arose in: the first full bar is 1, and a pickup 0.
    pub fn bar(&self) -> Option<i64> {
        self.bar
    }

    /// The limit on a whole piece that it passes.
    #[doc(hidden)]
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    pub(crate) fn print(&self, severity: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        write!(f, "{severity}: ")?;
        match (&self.voice, self.bar) {
            (Some(voice), Some(bar)) => write!(f, "voice {}, bar {bar}: ", quoted(voice))?,
            (Some(voice), None) => write!(f, "voice {}: ", quoted(voice))?,
            (None, Some(bar)) => write!(f, "bar {bar}: ")?,
            (None, None) => {}
        }
        f.write_str(&shortened(&self.message, LONGEST_TEXT))?;
        if let Some(place) = &self.place
            && let Some((line, carets)) = place.excerpt()
        {
            let number = place.line().to_string();
            write!(f, "\n {number} | {line}\n {:1$} | {carets}", "", number.len())?;
        }
        let includers = std::iter::successors(self.place.as_ref(), |place| place.included_at());
        includers.skip(1).take(5).try_for_each(|place| write!(f, "\n  included at {place}"))?;
        match &self.help {
            Some(help) => write!(f, "\n  help: {}", shortened(help, LONGEST_TEXT)),
            None => Ok(()),
        }
    }
}

/// Adds the methods that say more about each problem of a type with `problems_mut`.
/// What is already said stays, since the innermost code knows best.
macro_rules! context_methods {
    () => {
        /// Says how to fix it, unless that is already said.
        #[must_use]
        pub fn help(self, help: impl Into<String>) -> Self {
            self.maybe_help(Some(help.into()))
        }

        /// Says how to fix it, if `help` holds a fix and none is already given.
        #[doc(hidden)]
        #[must_use]
        pub fn maybe_help(mut self, help: Option<String>) -> Self {
            for problem in self.problems_mut() {
                problem.help = problem.help.take().or_else(|| help.clone());
            }
            self
        }

        /// Says where it was written, unless that is already said.
        #[doc(hidden)]
        #[must_use]
        pub fn at(mut self, place: &$crate::Place) -> Self {
            for problem in self.problems_mut() {
                problem.place.get_or_insert_with(|| place.clone());
            }
            self
        }

        /// Names the voice, unless one is already named.
        #[doc(hidden)]
        #[must_use]
        pub fn in_voice(mut self, voice: &str) -> Self {
            for problem in self.problems_mut() {
                problem.voice.get_or_insert_with(|| voice.to_owned());
            }
            self
        }

        /// Names the bar, unless one is already named.
        #[doc(hidden)]
        #[must_use]
        pub fn in_bar(mut self, bar: i64) -> Self {
            for problem in self.problems_mut() {
                // The bar at which a limit on the whole piece is passed depends on the threads.
                problem.bar = problem.bar.or(problem.limit.is_none().then_some(bar));
            }
            self
        }

        /// Puts `subject` and a colon before the message.
        #[doc(hidden)]
        #[must_use]
        pub fn about(mut self, subject: impl std::fmt::Display) -> Self {
            for problem in self.problems_mut() {
                problem.message = format!("{subject}: {}", problem.message);
            }
            self
        }
    };
}
pub(crate) use context_methods;

/// Something that was done, but not quite as asked, or that may not be what was meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Problem);

impl Warning {
    /// A warning that says `message`.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Problem::new(message.into()))
    }

    /// Its message, fix and place.
    pub fn problem(&self) -> &Problem {
        &self.0
    }

    /// The first of each kind among `warnings`, which counts the other voices that have it. Two are
    /// of one kind if they differ only in their voices, numbers, names and plurals.
    #[doc(hidden)]
    pub fn one_of_each_kind(warnings: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let (mut kinds, mut firsts) = (BTreeMap::new(), Vec::<(Self, usize)>::new());
        for warning in warnings {
            let place = *kinds.entry(warning.kind()).or_insert(firsts.len());
            match firsts.get_mut(place).filter(|_| warning.0.voice.is_some()) {
                Some((_, others)) => *others += 1,
                None => firsts.push((warning, 0)),
            }
        }
        let counting = |(mut first, others): (Self, usize)| {
            if others > 0 {
                first.0.message += &format!("; likewise in {}", counted(others, "other voice"));
            }
            first
        };
        firsts.into_iter().map(counting).collect()
    }

    /// Its fix, which names no particulars; or else its message without them.
    fn kind(&self) -> (bool, String) {
        let text = self.0.help.as_ref().unwrap_or(&self.0.message);
        let unquoted = text.split('`').step_by(2).flat_map(str::chars);
        (self.0.voice.is_some(), unquoted.filter(|c| c.is_alphabetic() && *c != 's').collect())
    }

    /// It printed as a note: something to know, that is no fault.
    #[doc(hidden)]
    pub fn as_note(&self) -> impl fmt::Display {
        fmt::from_fn(|f| self.0.print("note", f))
    }

    fn problems_mut(&mut self) -> &mut [Problem] {
        std::slice::from_mut(&mut self.0)
    }

    context_methods!();
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.print("warning", f)
    }
}
