//! Messages as bytes for a port, with nothing left on at the end.

use std::time::{Duration, Instant};

use midly::MidiMessage;
use midly::live::{LiveEvent, SystemCommon, SystemRealtime};
use midly::num::u14;
use ordinate_report::Result;

use super::thread::Output;
use crate::midi_state::{Addressed, MidiState};
use crate::port::Port;

/// A note that is later than this is left out, so that a program that was suspended gives no burst.
const MAX_DELAY: Duration = Duration::from_secs(1);

/// What a port is to be sent.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cue {
    Channel(Addressed),
    /// Starts the clock at this many sixteenth notes from the beginning.
    Start(u14),
    Pulse,
    Stop,
}

pub(crate) struct MidiOutput {
    port: Port,
    sent: MidiState,
    is_clocking: bool,
    bytes: Vec<u8>,
}

impl MidiOutput {
    pub(crate) fn new(port: Port) -> Self {
        Self { port, sent: MidiState::default(), is_clocking: false, bytes: Vec::new() }
    }

    fn write(&mut self, event: LiveEvent) -> Result<()> {
        self.bytes.clear();
        event.write_std(&mut self.bytes)?;
        self.port.send(&self.bytes)
    }
}

impl Output<Cue> for MidiOutput {
    fn send(&mut self, cue: Cue, due: Instant) -> Result<()> {
        match cue {
            Cue::Channel((_, MidiMessage::NoteOn { .. })) if due.elapsed() > MAX_DELAY => Ok(()),
            Cue::Channel((channel, message)) => match self.sent.hear((channel, message)) {
                true => self.write(LiveEvent::Midi { channel, message }),
                false => Ok(()),
            },
            Cue::Start(sixteenths) => {
                self.is_clocking = true;
                if sixteenths == 0 {
                    return self.write(LiveEvent::Realtime(SystemRealtime::Start));
                }
                self.write(LiveEvent::Common(SystemCommon::SongPosition(sixteenths)))?;
                self.write(LiveEvent::Realtime(SystemRealtime::Continue))
            }
            Cue::Pulse => self.write(LiveEvent::Realtime(SystemRealtime::TimingClock)),
            Cue::Stop if std::mem::take(&mut self.is_clocking) => {
                self.write(LiveEvent::Realtime(SystemRealtime::Stop))
            }
            Cue::Stop => Ok(()),
        }
    }
}

impl Drop for MidiOutput {
    fn drop(&mut self) {
        for cue in self.sent.silence().into_iter().map(Cue::Channel).chain([Cue::Stop]) {
            // A port that has failed may still take some of them.
            let _ = self.send(cue, Instant::now());
        }
    }
}
