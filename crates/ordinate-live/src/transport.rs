//! What the threads of one playing share, and the handle through which a script steers it.

use std::fmt;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use ordinate_report::{Error, Warning};

use crate::music::Music;

/// Steers a [`Playing`](crate::Playing) from any thread.
#[derive(Clone, Debug, Default)]
pub struct Remote(Arc<(Mutex<State>, Condvar)>);

#[derive(Debug, Default)]
struct State {
    is_stopped: bool,
    /// The first thing to go wrong.
    fault: Option<Error>,
    replacement: Option<Music>,
    position: Position,
}

/// How far the playing has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Position {
    /// The number of the bar.
    pub bar: i64,
    /// The seconds from the beginning of the piece. They count on through loops.
    pub seconds: f64,
}

/// News that does not stop the music.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Notice {
    /// Something is played not quite as asked.
    Warning(Warning),
    /// A [replacement](Remote::replace) takes over at the start of this bar.
    Replaced(i64),
    /// A replacement has a mistake, so the music goes on as it was.
    Refused(Error),
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Warning(warning) => warning.fmt(f),
            Self::Replaced(bar) => write!(f, "the change is heard from bar {bar}"),
            Self::Refused(error) => error.fmt(f),
        }
    }
}

impl Remote {
    /// Has `music` take over at the first barline after it is ready, in the bar of that number.
    /// A [`Notice`] says when, or why not. A replacement that is still waiting is given up.
    pub fn replace(&self, music: impl Into<Music>) {
        self.lock().replacement = Some(music.into());
    }

    /// Stops the playing, and leaves no note or pedal on.
    pub fn stop(&self) {
        self.lock().is_stopped = true;
        self.0.1.notify_all();
    }

    /// Whether the playing has ended, for any reason.
    pub fn is_stopped(&self) -> bool {
        self.lock().is_stopped
    }

    /// How far the playing has come.
    pub fn position(&self) -> Position {
        self.lock().position
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Stops the playing because of `error`.
    pub(crate) fn fail(&self, error: Error) {
        self.lock().fault.get_or_insert(error);
        self.stop();
    }

    pub(crate) fn take_fault(&self) -> Option<Error> {
        self.lock().fault.take()
    }

    pub(crate) fn take_replacement(&self) -> Option<Music> {
        self.lock().replacement.take()
    }

    pub(crate) fn set_position(&self, position: Position) {
        self.lock().position = position;
    }

    /// Sleeps until `moment`. It is false, at once, if the playing stops.
    pub(crate) fn sleep_until(&self, moment: Instant) -> bool {
        let time = moment.saturating_duration_since(Instant::now());
        let woken = self.0.1.wait_timeout_while(self.lock(), time, |state| !state.is_stopped);
        !woken.unwrap_or_else(PoisonError::into_inner).0.is_stopped
    }
}

/// Stops the playing if the thread that holds it panics.
pub(crate) struct StopOnPanic(pub(crate) Remote);

impl Drop for StopOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.fail(Error::new("a thread of the player has panicked"));
        }
    }
}
