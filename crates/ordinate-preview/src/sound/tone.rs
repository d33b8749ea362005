//! Notes as they are played, in seconds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordinate_score::{Ensemble, Instrument, Part, Performed, PerformedTempo, Score};
use ordinate_time::Cursor;

use super::{Controls, PATCHES, Patch, bank, kit};

/// The seconds that the shortest note is held, so that it is a tone and not a click.
const SHORTEST_HOLD: f64 = 0.01;

/// One played note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tone {
    /// The voice's place in the score.
    pub(crate) part: usize,
    pub(crate) start: f64,
    /// When the key comes up, and a glide arrives.
    pub(crate) end: f64,
    /// When the sound is stopped: later than `end` under the pedal, and never for most drums.
    pub(crate) damped: f64,
    pub(crate) pitch: f64,
    pub(crate) glide: f64,
    pub(crate) velocity: u8,
    pub(crate) instrument: Instrument,
    pub(crate) patch_number: u8,
}

impl Tone {
    pub(crate) fn patch(&self) -> &'static Patch {
        &PATCHES[usize::from(self.patch_number)]
    }

    /// The pitch `age` seconds after the start.
    pub(crate) fn pitch_at(&self, age: f64) -> f64 {
        let length = self.end - self.start;
        self.pitch + self.glide * if age < length { age / length } else { 1.0 }
    }

    /// The velocity as a share of the greatest.
    pub(crate) fn force(&self) -> f64 {
        f64::from(self.velocity) / 127.0
    }
}

/// A score, ready to be played.
#[derive(Debug)]
pub(crate) struct Performance<'a> {
    score: &'a Score,
    ensemble: Ensemble<'a>,
    controls: Vec<Controls>,
}

impl<'a> Performance<'a> {
    pub(crate) fn new(score: &'a Score) -> Self {
        let ensemble = score.ensemble();
        let controls = score.parts().iter().map(|part| Controls::new(part, ensemble.tempo()));
        Self { score, controls: controls.collect(), ensemble }
    }

    pub(crate) fn tempo(&self) -> &PerformedTempo<'a> {
        self.ensemble.tempo()
    }

    pub(crate) fn controls(&self, part: usize) -> &Controls {
        &self.controls[part]
    }

    pub(crate) fn into_controls(self) -> Vec<Controls> {
        self.controls
    }

    /// The tones of one voice, in order of their starts.
    pub(crate) fn tones_of(&self, index: usize) -> impl Iterator<Item = Tone> {
        let (part, tempo) = (&self.score.parts()[index], self.tempo());
        let (mut starts, mut ends) = (Cursor::default(), Cursor::default());
        let piece_end = tempo.seconds(self.score.length());
        let mut closings = self.hat_closings(part).peekable();
        self.ensemble.sounds(part).map(move |played| {
            let (pitch, instrument) = (played.pitch(), part.instrument_of(played.note()));
            let start = tempo.seconds_with(&mut starts, played.start());
            let end = tempo.seconds_with(&mut ends, played.end());
            let held = end.max(start + SHORTEST_HOLD);
            let damped = if !instrument.is_drums() {
                self.controls[index].damper_falls(end).min(piece_end).max(held)
            } else if key(&played) == kit::OPEN_HAT {
                while closings.next_if(|closing| *closing <= start).is_some() {}
                closings.peek().copied().unwrap_or(f64::INFINITY)
            } else {
                f64::INFINITY
            };
            Tone {
                part: index,
                start,
                end,
                damped,
                pitch: pitch.semitones(),
                glide: if played.release_pitch() == pitch { 0.0 } else { played.note().glide() },
                velocity: played.velocity(),
                instrument,
                patch_number: bank::number(instrument, key(&played)),
            }
        })
    }

    /// The seconds at which `part` closes its hi-hat.
    fn hat_closings(&self, part: &'a Part) -> impl Iterator<Item = f64> {
        let closes = move |played: &Performed<'_>| {
            part.instrument_of(played.note()).is_drums() && kit::HAT_CLOSERS.contains(&key(played))
        };
        let has_drums = part.instrument().is_drums() || part.has_other_instruments();
        let sounds = has_drums.then(|| self.ensemble.sounds(part)).into_iter().flatten();
        sounds.filter(closes).map(|played| self.tempo().seconds(played.start()))
    }

    /// The tones of all voices, in order of their starts.
    pub(crate) fn tones(&self) -> impl Iterator<Item = Tone> {
        let parts = 0..self.controls.len();
        let mut voices: Vec<_> = parts.map(|part| self.tones_of(part).peekable()).collect();
        // Floats that are not negative order as their bits do.
        let turn = |tone: &Tone| Reverse((tone.start.to_bits(), tone.part));
        let mut turns: BinaryHeap<_> =
            voices.iter_mut().filter_map(|voice| voice.peek().map(turn)).collect();
        std::iter::from_fn(move || {
            let Reverse((_, part)) = turns.pop()?;
            let tone = voices[part].next();
            turns.extend(voices[part].peek().map(turn));
            tone
        })
    }
}

/// A part holds playable pitches only, so the key fits.
fn key(played: &Performed<'_>) -> u8 {
    played.pitch().key() as u8
}
