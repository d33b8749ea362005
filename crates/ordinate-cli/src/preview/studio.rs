//! Has the piece made again whenever a file or the seed changes, and abandons work that is overtaken.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::take::Take;
use super::watch::Watch;
use super::window::{State, Window};
use crate::messages;

/// The least time between looks at the files.
const GLANCE: Duration = Duration::from_millis(50);

/// Where there are many files, it waits this many times as long as a look takes.
const REST_PER_LOOK: u32 = 20;

/// What takes come from: a file, or a script.
pub(super) trait Maker: Send {
    const IS_SCRIPT: bool;

    /// What messages call it.
    fn name(&self) -> String;

    /// The files to follow from the start.
    fn files(&self) -> Vec<PathBuf>;

    /// Makes a take, and tells `job` what comes of it. It ends soon once that is abandoned.
    fn make(&mut self, job: &mut Job<'_>);
}

/// One attempt at a take.
pub(super) struct Job<'a> {
    /// Whether a file has changed since the last attempt.
    pub(super) is_after_save: bool,
    /// The seed that stands in for the one that is written.
    pub(super) seed: Option<u64>,
    pub(super) is_abandoned: Arc<AtomicBool>,
    window: &'a Window,
    watch: &'a Mutex<Watch>,
}

impl Job<'_> {
    /// Follows `files` from now on.
    pub(super) fn follow(&self, files: Vec<PathBuf>) {
        self.watch.lock().unwrap_or_else(PoisonError::into_inner).replace(files);
    }

    /// Shows what has come of the job, unless that is abandoned. With no `take`, the last stays.
    pub(super) fn show(&self, take: Option<Take>, error: Option<String>, written: Option<u64>) {
        if self.is_abandoned.load(Relaxed) {
            return;
        }
        let seeds = written.map(|written| [self.seed.unwrap_or(written), written]);
        if let (Some(take), None) = (&take, &error) {
            let seed = seeds.map_or(take.score.seed(), |[tried, _]| tried);
            messages::warn(take.score.warnings().iter().cloned());
            messages::say(self.window.summary(take, seed));
        }
        let old = self.window.take();
        let take = take.map(|mut take| {
            old.iter().for_each(|old| take.succeed(old));
            Arc::new(take)
        });
        *self.window.lock() = State { take: take.or(old), error, seeds, working_since: None };
    }
}

pub(super) struct Studio<M> {
    maker: M,
    window: Window,
    choices: Receiver<u64>,
    seed: Option<u64>,
}

impl<M: Maker> Studio<M> {
    pub(super) fn new(maker: M, seed: Option<u64>) -> (Self, Window) {
        let (sender, choices) = mpsc::channel();
        let window = Window::new(maker.name(), M::IS_SCRIPT, sender);
        (Self { maker, window: window.clone(), choices, seed }, window)
    }

    pub(super) fn work(mut self) -> ! {
        let watch = Mutex::new(Watch::new(self.maker.files()));
        let mut is_after_save = true;
        loop {
            let (window, is_abandoned) = (&self.window, Arc::<AtomicBool>::default());
            window.lock().working_since.get_or_insert_with(Instant::now);
            let abandon = Arc::clone(&is_abandoned);
            let mut job =
                Job { is_after_save, seed: self.seed, is_abandoned, window, watch: &watch };
            let chosen;
            (is_after_save, chosen) = thread::scope(|scope| {
                scope.spawn(|| self.maker.make(&mut job));
                let change = next_change(&watch, &self.choices);
                abandon.store(true, Relaxed);
                change
            });
            self.seed = chosen.or(job.seed);
        }
    }
}

/// Waits until a file has been saved, or a seed chosen, and says which.
fn next_change(watch: &Mutex<Watch>, choices: &Receiver<u64>) -> (bool, Option<u64>) {
    let mut rest = GLANCE;
    loop {
        let first = choices.recv_timeout(rest).ok();
        let (chosen, start) = (choices.try_iter().last().or(first), Instant::now());
        let is_saved = watch.lock().unwrap_or_else(PoisonError::into_inner).has_changed();
        if is_saved || chosen.is_some() {
            return (is_saved, chosen);
        }
        rest = (start.elapsed() * REST_PER_LOOK).clamp(GLANCE, 10 * GLANCE);
    }
}
