//! A progress bar for work that takes over a second, on a terminal only.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError::Timeout};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use tracing::level_filters::LevelFilter;

const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);

/// The count of work that is done, which any thread may add to.
#[derive(Clone, Default)]
pub(crate) struct Progress(Arc<AtomicU64>);

impl Progress {
    pub(crate) fn add(&self, units: u64) {
        self.0.fetch_add(units, Relaxed);
    }

    /// A function to call with the share that is done of a task of `units`.
    pub(crate) fn task(&self, units: u64) -> impl Fn(f64) + Send + Sync + 'static {
        let (progress, counted) = (self.clone(), AtomicU64::new(0));
        move |share| {
            let done = (share * units as f64) as u64;
            progress.add(done.saturating_sub(counted.fetch_max(done, Relaxed)));
        }
    }

    fn draw_until_done(&self, total: u64, done: &Receiver<()>) {
        if done.recv_timeout(PATIENCE) != Err(Timeout) {
            return;
        }
        let style = ProgressStyle::with_template("{spinner} [{bar:40}] {percent:>3}%  {elapsed}");
        let style = style.expect("the template is well formed").progress_chars("=> ");
        let bar = ProgressBar::new(total).with_style(style).with_elapsed(PATIENCE);
        loop {
            bar.set_position(self.0.load(Relaxed));
            bar.tick();
            if done.recv_timeout(REDRAW) != Err(Timeout) {
                return bar.finish_and_clear();
            }
        }
    }
}

/// Does `work`, which counts up to `total`. The bar is gone when this returns.
pub(crate) fn watch<T>(total: u64, work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let shows_spans = LevelFilter::current() != LevelFilter::OFF;
    if shows_spans || !io::stderr().is_terminal() {
        return work(progress);
    }
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel();
        scope.spawn(move || progress.draw_until_done(total, &done));
        work(progress)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_task_counts_each_share_once() {
        let progress = Progress::default();
        [0.25, 0.5, 0.5, 1.0].into_iter().for_each(progress.task(100));
        assert_eq!(progress.0.load(Relaxed), 100);
    }
}
