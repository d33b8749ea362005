//! Makes the piece again whenever a file or the seed changes, and keeps the last that worked.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use hyper::body::Bytes;
use ordinate::{Error, Input, Result, Score};
use ordinate_report::counted;
use serde_json::{Value, json};

use super::watch::Watch;
use crate::messages::{self, MOST_WARNINGS};
use crate::settings::InputSettings;

/// The time between looks at the files.
const GLANCE: Duration = Duration::from_millis(50);

/// Work that takes longer than this is worth a word on the page.
const NOTICEABLE: Duration = Duration::from_millis(400);

/// One rendering of the piece.
pub(super) struct Take {
    pub(super) score: Score,
    /// What the page draws and plays.
    pub(super) piece: Bytes,
    /// The name of its downloads, without an extension.
    pub(super) stem: String,
    /// Differs where `piece` does, so a save that changes nothing does not break the sound.
    id: u64,
}

#[derive(Default)]
struct State {
    take: Option<Arc<Take>>,
    error: Option<String>,
    /// The seed last tried and the spec's own, unless the notes are fixed.
    seeds: Option<[u64; 2]>,
    working_since: Option<Instant>,
}

/// The server's view of the studio.
#[derive(Clone)]
pub(super) struct Window {
    name: String,
    state: Arc<Mutex<State>>,
    choices: Sender<u64>,
}

impl Window {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn take(&self) -> Option<Arc<Take>> {
        self.lock().take.clone()
    }

    /// Asks for a take with `seed`.
    pub(super) fn choose(&self, seed: u64) {
        // The studio lives as long as the process.
        let _ = self.choices.send(seed);
    }

    /// What `live.js` reads. Numbers of 64 bits go as text, since a script's have only 53.
    pub(super) fn state(&self) -> Value {
        let state = self.lock();
        let warnings = state.take.as_ref().map_or(&[][..], |take| take.score.warnings());
        let shown: Vec<_> = warnings.iter().take(MOST_WARNINGS).map(ToString::to_string).collect();
        json!({
            "name": self.name,
            "take": state.take.as_ref().map(|take| take.id.to_string()),
            "seed": state.seeds.map(|[tried, _]| tried.to_string()),
            "writtenSeed": state.seeds.map(|[_, written]| written.to_string()),
            "error": state.error.as_deref().unwrap_or_default(),
            "warnings": shown.join("\n\n"),
            "warningCount": warnings.len(),
            "busy": state.working_since.is_some_and(|since| since.elapsed() > NOTICEABLE),
        })
    }
}

pub(super) struct Studio {
    settings: InputSettings,
    window: Window,
    choices: Receiver<u64>,
    watch: Watch,
    /// The last save that could be read, and why the latest could not.
    input: Option<Input>,
    unreadable: Option<Error>,
    /// The seed that stands in for the spec's.
    chosen: Option<u64>,
}

impl Studio {
    pub(super) fn new(settings: InputSettings) -> (Self, Window) {
        let (sender, choices) = mpsc::channel();
        let name = settings.path.display().to_string();
        let window = Window { name, state: Arc::default(), choices: sender };
        let (watch, chosen) = (Watch::new(vec![settings.path.clone()]), settings.seed);
        let view = window.clone();
        (Self { settings, window, choices, watch, input: None, unreadable: None, chosen }, view)
    }

    pub(super) fn work(mut self) -> ! {
        self.update(true);
        loop {
            let asked = self.choices.recv_timeout(GLANCE).ok();
            let asked = self.choices.try_iter().last().or(asked);
            self.chosen = asked.or(self.chosen);
            let has_changed = self.watch.has_changed();
            if has_changed || asked.is_some() {
                self.update(has_changed);
            }
        }
    }

    fn update(&mut self, reads_again: bool) {
        self.window.lock().working_since = Some(Instant::now());
        if reads_again {
            self.read();
        }
        // While the spec is broken, a seed still applies to the last one that could be read.
        let is_stale = reads_again && self.unreadable.is_some();
        let input = self.input.as_ref();
        let made = input.filter(|_| !is_stale).map(|input| self.make(input)).transpose();
        let error = self.unreadable.as_ref().or(made.as_ref().err()).map(Error::to_string);
        match (&error, &made) {
            (Some(error), _) => messages::say(error),
            (None, Ok(Some(take))) => {
                messages::warn(take.score.warnings().iter().cloned());
                let (notes, seed) = (counted(take.score.note_count(), "note"), take.score.seed());
                messages::say(format_args!("{}: {notes}, seed {seed}", self.window.name));
            }
            (None, _) => {}
        }
        let recipe = input.filter(|input| matches!(input, Input::Recipe(_)));
        let seeds = recipe.map(|input| [self.chosen.unwrap_or(input.seed()), input.seed()]);
        let take = made.ok().flatten().map(Arc::new).or_else(|| self.window.take());
        *self.window.lock() = State { take, error, seeds, working_since: None };
    }

    fn read(&mut self) {
        let (opened, path) = (self.settings.open(), &self.settings.path);
        let mut files =
            opened.as_ref().map_or_else(|_| files_named_in(path), |it| it.files().to_vec());
        files.push(path.clone());
        self.watch.replace(files);
        self.unreadable = opened.as_ref().err().cloned();
        if let Ok(input) = opened {
            // A seed that was just written into the spec is the one that is wanted.
            if self.input.as_ref().is_some_and(|old| old.seed() != input.seed()) {
                self.chosen = None;
            }
            self.input = Some(input);
        }
    }

    fn make(&self, input: &Input) -> Result<Take> {
        let score = self.settings.render(input, self.chosen)?.into_owned();
        let piece = Bytes::from(ordinate_preview::html::piece(&score)?);
        let mut hasher = DefaultHasher::new();
        piece.hash(&mut hasher);
        let stem = self.settings.path.file_stem().unwrap_or_default().to_string_lossy();
        let stem = match score.seed() {
            seed if seed == input.seed() => stem.into_owned(),
            seed => format!("{stem}-{seed}"),
        };
        Ok(Take { score, piece, stem, id: hasher.finish() })
    }
}

/// The files that a spec with mistakes names. One of them may be the mistake.
fn files_named_in(spec: &Path) -> Vec<PathBuf> {
    let fits = |facts: fs::Metadata| facts.len() <= ordinate_spec::LARGEST_FILE as u64;
    let bytes = spec.metadata().is_ok_and(fits).then(|| fs::read(spec).ok()).flatten();
    ordinate_spec::files(&bytes.unwrap_or_default(), spec.parent().unwrap_or(Path::new("")))
}
