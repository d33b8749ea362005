//! The messages of a MIDI file, in the order in which a port gets them.

use std::fmt;

use midly::MidiMessage;
use midly::num::u4;
use ordinate_report::{Result, Warning};
use ordinate_score::Score;
use ordinate_time::Ratio;

use super::arrangement::Arrangement;
use super::clock::Clock;
use super::memory::Memory;
use super::sink::Sink;

/// A channel message and its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Message {
    /// In whole notes.
    pub time: f64,
    /// From 0.
    pub port: u8,
    /// From 0.
    pub channel: u4,
    /// What it says.
    pub message: MidiMessage,
}

/// Every channel message that the MIDI file of `score` holds: by time, then by track.
///
/// # Errors
/// If MIDI has no way to say a glide, or has too few channels.
pub fn messages(score: &Score, is_mpe: bool, warnings: &mut Vec<Warning>) -> Result<Vec<Message>> {
    merged(&Arrangement::new(score, None, is_mpe, None, warnings)?)
}

/// Makes the messages of an endless piece from excerpts that overlap, each with the piece's times.
#[derive(Default)]
pub struct Continuation(Memory);

impl Continuation {
    /// As [`messages`], for the excerpt that takes over at `seam`. Voices keep their channels, and
    /// so does each note that began before.
    ///
    /// # Errors
    /// As [`messages`].
    pub fn messages(
        &mut self,
        excerpt: &Score,
        seam: Ratio,
        is_mpe: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Message>> {
        self.0.seam = seam;
        merged(&Arrangement::new(excerpt, None, is_mpe, Some(&mut self.0), warnings)?)
    }
}

impl fmt::Debug for Continuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Continuation").finish_non_exhaustive()
    }
}

fn merged(arrangement: &Arrangement) -> Result<Vec<Message>> {
    let (context, mut messages) = (&arrangement.context, Vec::new());
    for track in arrangement.tracks() {
        let mut out = List { messages: &mut messages, clock: &context.clock, port: track.port };
        track.open(&mut out);
        track.play(context, out)?;
    }
    messages.sort_by(|a, b| a.time.total_cmp(&b.time));
    Ok(messages)
}

struct List<'a> {
    messages: &'a mut Vec<Message>,
    clock: &'a Clock,
    port: u8,
}

impl Sink for List<'_> {
    fn send(&mut self, tick: u64, channel: u4, message: MidiMessage) {
        self.messages.push(Message {
            time: self.clock.time(tick),
            port: self.port,
            channel,
            message,
        });
    }
}
