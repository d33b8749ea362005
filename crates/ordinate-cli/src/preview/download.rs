//! Sends a file while it is being made, so that hours of sound need no memory.

use std::io::{self, Write};
use std::pin::Pin;
use std::task::{Context, Poll};

use hyper::body::{Body, Bytes, Frame};
use ordinate::{Error, Result};
use tokio::sync::mpsc;

/// The body of a download, whose first chunk has been made.
pub(super) struct Download {
    first: Option<Bytes>,
    rest: mpsc::Receiver<Result<Bytes>>,
}

impl Download {
    /// Runs `write` on a thread of its own, which stops if the browser goes away. It sends `chunk`
    /// bytes at once, and a failure within the first of them can still be explained.
    pub(super) async fn start(
        chunk: usize,
        write: impl FnOnce(&mut dyn Write) -> Result<()> + Send + 'static,
    ) -> Result<Self> {
        let (sender, mut rest) = mpsc::channel(1);
        tokio::task::spawn_blocking(move || {
            let mut out = Chunks { sender, chunk, waiting: Vec::new() };
            let last = write(&mut out).map(|()| out.waiting.into());
            // If no one is listening, there is no one to tell.
            let _ = out.sender.blocking_send(last);
        });
        let first = rest.recv().await.ok_or_else(|| Error::new("the file could not be made"))??;
        Ok(Self { first: Some(first), rest })
    }
}

impl Body for Download {
    type Data = Bytes;
    type Error = Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>>>> {
        match self.first.take() {
            Some(first) => Poll::Ready(Some(Ok(Frame::data(first)))),
            None => self.rest.poll_recv(context).map(|next| next.map(|it| it.map(Frame::data))),
        }
    }
}

struct Chunks {
    sender: mpsc::Sender<Result<Bytes>>,
    chunk: usize,
    waiting: Vec<u8>,
}

impl Write for Chunks {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.waiting.extend_from_slice(bytes);
        if self.waiting.len() >= self.chunk {
            let chunk = std::mem::take(&mut self.waiting).into();
            self.sender.blocking_send(Ok(chunk)).map_err(|_| io::ErrorKind::BrokenPipe)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
