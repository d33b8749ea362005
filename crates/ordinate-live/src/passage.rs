//! A stretch of music, ready to be sent: a whole score, or an excerpt of an endless piece.

use std::sync::Arc;

use ordinate_formats::midi::Message;
use ordinate_report::{Error, Warning};
use ordinate_score::{Ensemble, Instrument, Pitch, Score};
use ordinate_time::{Meters, Ratio};

/// Its times are the piece's, in whole notes. Its seconds only tell how far apart those are.
#[derive(Debug)]
pub(crate) struct Passage {
    /// Where it takes over from the one before, or where playing starts.
    pub(crate) begin: Ratio,
    pub(crate) close: Close,
    /// Whether it is all of its piece.
    pub(crate) is_whole: bool,
    /// Both are in order of time, and reach back to all that sounds at `begin`.
    pub(crate) messages: Vec<Message>,
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) voices: Vec<Arc<str>>,
    pub(crate) meters: Meters,
    pub(crate) warnings: Vec<Warning>,
    ensemble: Ensemble<'static>,
}

/// How a passage ends.
#[derive(Clone, Debug)]
pub(crate) enum Close {
    /// The next is to take over at `seam`. If it is late, this one has every note up to `reach`.
    Seam { seam: Ratio, reach: Ratio },
    /// The piece ends, though notes may still be held.
    End(Ratio),
    /// The piece fails, after the notes before this time.
    Fault(Ratio, Error),
}

/// One sound of a note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stroke {
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// Where its note is written.
    pub(crate) onset: f64,
    pub(crate) voice: usize,
    pub(crate) instrument: Instrument,
    pub(crate) pitch: Pitch,
    pub(crate) velocity: u8,
}

impl Passage {
    pub(crate) fn new(
        score: &Score,
        (begin, close): (Ratio, Close),
        is_whole: bool,
        messages: Vec<Message>,
        warnings: Vec<Warning>,
    ) -> Self {
        let (ensemble, mut strokes) = (score.ensemble(), Vec::with_capacity(score.note_count()));
        for (voice, part) in score.parts().iter().enumerate() {
            strokes.extend(ensemble.sounds(part).map(|sound| Stroke {
                start: sound.start().to_f64(),
                end: sound.end().to_f64(),
                onset: sound.note().onset().to_f64(),
                voice,
                instrument: part.instrument_of(sound.note()),
                pitch: sound.pitch(),
                velocity: sound.velocity(),
            }));
        }
        strokes.sort_by(|a, b| a.start.total_cmp(&b.start));
        let voices = score.parts().iter().map(|part| part.name().into()).collect();
        let (meters, ensemble) = (score.meters().clone(), ensemble.into_owned());
        Self { begin, close, is_whole, messages, strokes, voices, meters, warnings, ensemble }
    }

    pub(crate) fn seconds(&self, time: f64) -> f64 {
        self.ensemble.tempo().seconds_real(time)
    }

    pub(crate) fn time_at(&self, seconds: f64) -> f64 {
        self.ensemble.tempo().time_at(seconds)
    }

    pub(crate) fn bar_at(&self, time: f64) -> i64 {
        self.meters.bar_at(Ratio::simplest(time.max(0.0)).unwrap_or(Ratio::MAX))
    }

    /// The start of a bar, or time 0 for a pickup that the piece lacks.
    pub(crate) fn bar_start(&self, bar: i64) -> Ratio {
        self.meters.bar_start(bar).unwrap_or(if bar < 1 { Ratio::ZERO } else { Ratio::MAX })
    }

    /// The first bar that starts at or after `time`.
    pub(crate) fn bar_from(&self, time: f64) -> i64 {
        let bar = self.bar_at(time);
        bar + i64::from(self.bar_start(bar).to_f64() < time)
    }

    pub(crate) fn messages_before(&self, time: f64) -> usize {
        self.messages.partition_point(|message| message.time < time)
    }

    pub(crate) fn strokes_before(&self, time: f64) -> usize {
        self.strokes.partition_point(|stroke| stroke.start < time)
    }

    /// The sounds that are played early, from before `time` until after it, for notes written at
    /// it or later. Whoever comes in at `time` must still strike them.
    pub(crate) fn early_strokes(&self, time: f64) -> impl Iterator<Item = &Stroke> {
        let begun = &self.strokes[..self.strokes_before(time)];
        begun.iter().filter(move |stroke| stroke.onset >= time && stroke.end > time)
    }

    /// Where its last sound ends.
    pub(crate) fn last_release(&self) -> f64 {
        let messages = self.messages.last().map(|message| message.time);
        self.strokes.iter().map(|stroke| stroke.end).chain(messages).fold(0.0, f64::max)
    }
}
