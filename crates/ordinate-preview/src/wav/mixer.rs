//! Sums the sounding notes, a block at a time, and keeps their number bounded.

use std::collections::BTreeSet;
use std::iter::Peekable;

use ordinate_report::{Result, Warning};
use ordinate_score::Score;
use ordinate_time::Ratio;
use rayon::prelude::*;

use super::player::Player;
use super::voice::{Voice, frame_at};
use super::{BLOCK, Frame, STEP};
use crate::sound::{Performance, Tone};

/// Where more notes than this sound, the oldest whose keys are up fade early, under the others.
const MAX_RINGING: usize = 160;

/// The most notes that are held at once.
const MAX_HELD: usize = 1024;

/// Notes are dealt among this many sums whatever the number of threads, so the bytes do not vary.
const LANES: usize = 8;
const MIN_IN_LANE: usize = 4;

/// A block, and room for a step that starts at its last frame.
const LANE_FRAMES: usize = BLOCK + STEP - 1;

pub(super) struct Mixer<'a, P: Player, T: Iterator<Item = Tone>> {
    player: &'a P,
    performance: &'a Performance<'a>,
    tones: Peekable<T>,
    gain: f32,
    /// The first frame of the next block.
    now: u64,
    /// In order of their serial numbers.
    voices: Vec<Voice<P>>,
    admitted: u64,
    /// The notes that have not stopped, as (stop, serial, key up) and as (key up, serial, stop).
    by_stop: BTreeSet<(u64, u64, u64)>,
    by_end: BTreeSet<(u64, u64, u64)>,
    /// How many held notes were cut short, and the second at which the first was.
    cut: Option<(u64, f64)>,
    lanes: Vec<Vec<Frame>>,
    /// What the last block's steps made beyond its end.
    overhang: [Frame; STEP - 1],
}

impl<'a, P: Player, T: Iterator<Item = Tone>> Mixer<'a, P, T> {
    /// Mixes from frame `now`, before which none of `tones` starts.
    pub(super) fn new(
        player: &'a P,
        performance: &'a Performance,
        tones: T,
        gain: f64,
        now: u64,
    ) -> Self {
        Self {
            player,
            performance,
            tones: tones.peekable(),
            gain: gain as f32,
            now,
            voices: Vec::new(),
            admitted: 0,
            by_stop: BTreeSet::new(),
            by_end: BTreeSet::new(),
            cut: None,
            lanes: vec![vec![Frame::default(); LANE_FRAMES]; LANES],
            overhang: [Frame::default(); STEP - 1],
        }
    }

    /// Replaces `block` with the next [`BLOCK`] frames.
    pub(super) fn fill(&mut self, block: &mut [Frame]) -> Result<()> {
        let (from, to) = (self.now, self.now + BLOCK as u64);
        while let Some(tone) = self.tones.next_if(|tone| frame_at(tone.start) < to) {
            self.admit(tone);
        }
        let (player, performance) = (self.player, self.performance);
        let share = self.voices.len().div_ceil(LANES).max(MIN_IN_LANE);
        let used = self.voices.len().div_ceil(share);
        self.voices.par_chunks_mut(share).zip(&mut self.lanes).try_for_each(|(voices, lane)| {
            lane.fill(Frame::default());
            voices.iter_mut().try_for_each(|voice| {
                voice.add(player, performance.controls(voice.tone.part), from, lane)
            })
        })?;
        self.voices.retain(|voice| !voice.is_finished());

        block.fill(Frame::default());
        block[..STEP - 1].copy_from_slice(&self.overhang);
        self.overhang.fill(Frame::default());
        for lane in &self.lanes[..used] {
            add(block, &lane[..BLOCK], self.gain);
            add(&mut self.overhang, &lane[BLOCK..], self.gain);
        }
        self.now = to;
        Ok(())
    }

    fn admit(&mut self, tone: Tone) {
        let voice = Voice::new(self.player, tone, self.admitted);
        let (now, end) = (voice.start, frame_at(tone.end));
        self.admitted += 1;
        while let Some(&(stop, serial, end)) = self.by_stop.first()
            && stop <= now
        {
            self.by_stop.pop_first();
            self.by_end.remove(&(end, serial, stop));
        }
        self.by_stop.insert((voice.stop, voice.serial, end));
        self.by_end.insert((end, voice.serial, voice.stop));
        self.voices.push(voice);

        while let Some(&(end, serial, stop)) = self.by_end.first()
            && self.by_end.len() > if end < now { MAX_RINGING } else { MAX_HELD }
        {
            self.by_end.pop_first();
            self.by_stop.remove(&(stop, serial, end));
            if let Ok(index) = self.voices.binary_search_by_key(&serial, |voice| voice.serial) {
                self.voices[index].stop = now;
            }
            if end > now {
                self.cut.get_or_insert((0, tone.start)).0 += 1;
            }
        }
    }

    /// Says so, if held notes were cut short.
    pub(super) fn warning(&self, score: &Score) -> Option<Warning> {
        let (count, seconds) = self.cut?;
        let warning = Warning::new(format!(
            "more than {MAX_HELD} notes are held at once, so the WAV file cuts {count} short"
        ))
        .help("thin the texture or shorten the notes");
        // A hair later, so that a note on a barline does not round into the bar before.
        let time = score.performed_tempo().time_at(seconds + 1e-3);
        Some(match Ratio::on_grid(time, Ratio::new(1, 1 << 20)) {
            Ok(time) => warning.in_bar(score.meters().bar_at(time)),
            Err(_) => warning,
        })
    }
}

fn add(sums: &mut [Frame], frames: &[Frame], gain: f32) {
    for (sum, sample) in sums.as_flattened_mut().iter_mut().zip(frames.as_flattened()) {
        *sum += gain * sample;
    }
}
