//! A note as it is heard.

use std::fmt;
use std::sync::Arc;

use ordinate_score::{Instrument, Pitch};

/// A note, a grace note or a note of an ornament, as it starts. It prints as a line of JSON.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sound {
    /// The name of its voice.
    pub voice: Arc<str>,
    /// What plays it.
    pub instrument: Instrument,
    /// Its pitch when it is struck.
    pub pitch: Pitch,
    /// Its velocity, with any accent.
    pub velocity: u8,
    /// When it is struck, in seconds from the beginning of the piece. They count on through loops.
    pub start: f64,
    /// When it is released.
    pub end: f64,
}

impl fmt::Display for Sound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [start, end] = [self.start, self.end].map(|seconds| (seconds * 1e6).round() / 1e6);
        write!(
            f,
            r#"{{"voice": {}, "pitch": {:?}, "velocity": {}, "start": {start:?}, "end": {end:?}}}"#,
            serde_json::Value::from(&*self.voice),
            self.pitch.semitones(),
            self.velocity
        )
    }
}
