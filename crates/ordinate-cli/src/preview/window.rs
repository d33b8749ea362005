//! What the studio shows the server: the last take that worked, the messages and the seed.

use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use ordinate_report::counted;
use serde_json::{Value, json};

use super::take::Take;
use crate::messages::MOST_WARNINGS;

/// Work that takes longer than this is worth a word on the page.
const NOTICEABLE: Duration = Duration::from_millis(400);

#[derive(Default)]
pub(super) struct State {
    pub(super) take: Option<Arc<Take>>,
    pub(super) error: Option<String>,
    /// The seed last tried and the one that is written, unless the notes are fixed.
    pub(super) seeds: Option<[u64; 2]>,
    pub(super) working_since: Option<Instant>,
}

#[derive(Clone)]
pub(super) struct Window {
    name: String,
    is_script: bool,
    state: Arc<Mutex<State>>,
    choices: Sender<u64>,
}

impl Window {
    /// Seeds that are chosen go to `choices`.
    pub(super) fn new(name: String, is_script: bool, choices: Sender<u64>) -> Self {
        Self { name, is_script, state: Arc::default(), choices }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn take(&self) -> Option<Arc<Take>> {
        self.lock().take.clone()
    }

    /// A line for the terminal about `take`.
    pub(super) fn summary(&self, take: &Take, seed: u64) -> String {
        format!("{}: {}, seed {seed}", self.name, counted(take.score.note_count(), "note"))
    }

    /// Asks for a take with `seed`.
    pub(super) fn choose(&self, seed: u64) {
        // The studio lives as long as the process.
        let _ = self.choices.send(seed);
    }

    /// What `live.js` reads. Numbers of 64 bits go as text, since a script's have only 53.
    pub(super) fn state(&self) -> Value {
        let state = self.lock();
        let warnings = state.take.as_ref().map_or(&[][..], |take| &take.warnings);
        json!({
            "name": self.name,
            "isScript": self.is_script,
            "take": state.take.as_ref().map(|take| take.id.to_string()),
            "seed": state.seeds.map(|[tried, _]| tried.to_string()),
            "writtenSeed": state.seeds.map(|[_, written]| written.to_string()),
            "error": state.error.as_deref().unwrap_or_default(),
            "warnings": warnings[..warnings.len().min(MOST_WARNINGS)].join("\n\n"),
            "warningCount": warnings.len(),
            "busy": state.working_since.is_some_and(|since| since.elapsed() > NOTICEABLE),
        })
    }
}
