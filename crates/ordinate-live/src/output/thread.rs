//! The thread of one output.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use ordinate_report::Result;

use crate::transport::{Remote, StopOnPanic};

/// Something that takes events of type `E` as they fall due.
pub(crate) trait Output<E>: Send {
    /// How long before its time it takes an event.
    fn lead(&self) -> Duration {
        Duration::ZERO
    }

    fn send(&mut self, event: E, due: Instant) -> Result<()>;
}

impl<E, F: FnMut(&E) -> Result<()> + Send> Output<E> for F {
    fn send(&mut self, event: E, _: Instant) -> Result<()> {
        self(&event)
    }
}

/// The events of one output, in order, each with the moment that it is due.
pub(crate) type Queue<E> = Sender<(Instant, E)>;

/// Starts the thread of `output`. It drops the output, and then `alive`, once the playing stops.
pub(crate) fn spawn<E: Send + 'static>(
    output: Box<dyn Output<E>>,
    remote: &Remote,
    alive: Sender<()>,
) -> Queue<E> {
    let (queue, events) = mpsc::channel();
    let guard = StopOnPanic(remote.clone());
    thread::spawn(move || {
        let (_alive, guard, mut output) = (alive, guard, output);
        if let Err(error) = send_all(&mut *output, &events, &guard.0) {
            guard.0.fail(error);
        }
    });
    queue
}

fn send_all<E>(
    output: &mut dyn Output<E>,
    events: &Receiver<(Instant, E)>,
    remote: &Remote,
) -> Result<()> {
    for (due, event) in events {
        if !remote.sleep_until(due.checked_sub(output.lead()).unwrap_or(due)) {
            break;
        }
        output.send(event, due)?;
    }
    Ok(())
}
