//! Music that is being played.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use ordinate_report::Result;

use crate::signals::Hold;
use crate::transport::Remote;

const GLANCE: Duration = Duration::from_millis(20);
/// How long the outputs get to end their notes. One may be stuck, as on a pipe that nobody reads.
const PATIENCE: Duration = Duration::from_secs(2);

/// Music that is being played on other threads. Dropping it stops them, and leaves nothing on.
#[derive(Debug)]
#[must_use = "the music stops when this is dropped"]
pub struct Playing {
    remote: Remote,
    origin: Instant,
    /// The conductor and each output hold a sender until they end. Nothing is ever sent.
    outputs: Option<Receiver<()>>,
}

impl Playing {
    pub(crate) fn new(remote: Remote, origin: Instant, outputs: Receiver<()>) -> Self {
        Self { remote, origin, outputs: Some(outputs) }
    }

    /// What changes the music, stops it, or says how far it has come. It can be cloned for another thread.
    pub fn remote(&self) -> &Remote {
        &self.remote
    }

    /// The moment at which the music starts. Every event is timed from it, so none drifts.
    pub fn origin(&self) -> Instant {
        self.origin
    }

    /// Waits until the music ends or is stopped.
    ///
    /// Meanwhile Ctrl-C, `SIGTERM` or the closing of the terminal first ends the notes, and then the
    /// program. One that handles those itself should [`stop`](Self::stop) the music, and not call this.
    ///
    /// # Errors
    /// If the piece fails as it goes, or an output does.
    pub fn wait(mut self) -> Result<()> {
        let hold = Hold::new();
        while self.outputs_run(&hold) {}
        self.finish()
    }

    /// Stops the music now.
    ///
    /// # Errors
    /// If the piece or an output had already failed.
    pub fn stop(mut self) -> Result<()> {
        self.finish()
    }

    /// Waits a moment. It is false once there is no more to wait for.
    fn outputs_run(&self, hold: &Hold) -> bool {
        let is_running =
            |outputs: &Receiver<()>| outputs.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout);
        self.outputs.as_ref().is_some_and(is_running)
            && !hold.has_caught()
            && !self.remote.is_stopped()
    }

    fn finish(&mut self) -> Result<()> {
        self.remote.stop();
        if let Some(outputs) = self.outputs.take() {
            let _ = outputs.recv_timeout(PATIENCE);
        }
        self.remote.take_fault().map_or(Ok(()), Err)
    }
}

impl Drop for Playing {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}
