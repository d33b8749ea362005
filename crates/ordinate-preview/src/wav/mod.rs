//! Sound: 16-bit stereo at 44.1 kHz, from the built-in synthesiser or a SoundFont.

mod excerpt;
mod limiter;
mod mixer;
mod player;
mod room;
mod soundfont;
mod synth;
mod voice;
mod wavetable;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::{fmt, io};

use ordinate_report::{Error, Result, Warning, listed};
use ordinate_score::Score;

use crate::picture::clock;
use crate::sound::{Controls, Level, Performance};
#[doc(hidden)]
pub use excerpt::Excerpt;
use limiter::Limiter;
use mixer::Mixer;
use player::Player;
use room::Room;
use soundfont::Sampler;
pub use soundfont::SoundFont;
use synth::Synth;
use voice::frame_at;

/// Frames in a second.
const RATE: f64 = 44_100.0;

/// The frames between one reading of envelopes and controllers and the next.
const STEP: usize = 64;

/// The frames that are mixed and written at once.
const BLOCK: usize = 256 * STEP;

const FRAME_BYTES: u32 = 4;
const HEADER_BYTES: u32 = 44;

/// The most frames that a WAV file holds, since its length in bytes is a 32-bit number.
const MAX_FRAMES: u32 = (u32::MAX - HEADER_BYTES) / FRAME_BYTES;

/// A left and a right sample.
type Frame = [f32; 2];

/// How a score is played.
#[derive(Clone, Default)]
pub struct WavOptions {
    soundfont: Option<SoundFont>,
    progress: Option<Arc<dyn Fn(f64) + Send + Sync>>,
}

impl WavOptions {
    /// The built-in synthesiser, with no report of progress.
    pub fn new() -> Self {
        Self::default()
    }

    /// Plays through `soundfont` in place of the built-in synthesiser.
    #[must_use]
    pub fn soundfont(self, soundfont: SoundFont) -> Self {
        Self { soundfont: Some(soundfont), ..self }
    }

    /// Whether a SoundFont was given.
    #[doc(hidden)]
    pub fn has_soundfont(&self) -> bool {
        self.soundfont.is_some()
    }

    /// Calls `report` after each block with the share that is written, which ends at 1.
    #[must_use]
    pub fn progress(self, report: impl Fn(f64) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }
}

impl fmt::Debug for WavOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WavOptions").field("soundfont", &self.soundfont).finish_non_exhaustive()
    }
}

/// Refuses, at no cost, a score whose length alone is too much for a WAV file.
pub fn check(score: &Score) -> Result<()> {
    frames_for(score.seconds()).map(drop)
}

/// Plays `score` into `out`. Nothing is written if the sound would not fit in a WAV file.
pub fn write(score: &Score, options: &WavOptions, out: &mut dyn io::Write) -> Result<Vec<Warning>> {
    write_excerpt(score, &Excerpt::WHOLE, options, out)
}

/// Plays a part of `score`, at the level that it has in the whole.
#[doc(hidden)]
pub fn write_excerpt(
    score: &Score,
    excerpt: &Excerpt,
    options: &WavOptions,
    out: &mut dyn io::Write,
) -> Result<Vec<Warning>> {
    check(score)?;
    score.check_ornaments()?;
    match &options.soundfont {
        Some(soundfont) => play(score, excerpt, Sampler::new(soundfont), options, out),
        None => play(score, excerpt, Synth, options, out),
    }
}

fn play<P: Player>(
    score: &Score,
    excerpt: &Excerpt,
    mut player: P,
    options: &WavOptions,
    out: &mut dyn io::Write,
) -> Result<Vec<Warning>> {
    let performance = Performance::new(score);
    let mut level = Level::new(P::VELOCITY_CURVE);
    let (mut first, mut last) = (excerpt.from, score.seconds().min(excerpt.until));
    for tone in performance.tones() {
        level.add(&tone);
        player.rehearse(&tone);
        if let Some(tone) = excerpt.heard(&player, tone) {
            (first, last) = (first.min(tone.start), last.max(player.silent_from(&tone)));
        }
    }
    let frames = frames_for((last - excerpt.from).max(0.0))?;
    out.write_all(&header(frames))?;

    let tones = performance.tones().filter_map(|tone| excerpt.heard(&player, tone));
    let mut mixer = Mixer::new(&player, &performance, tones, level.gain(), frame_at(first));
    let (mut room, mut limiter) = (Room::new(), Limiter::new());
    let (mut block, mut bytes) = (vec![Frame::default(); BLOCK], Vec::new());
    // Notes that began before the excerpt are played from their starts, unheard.
    let mut unheard = (frame_at(excerpt.from) - frame_at(first)) as usize;
    let mut left = frames as usize;
    while left > 0 {
        mixer.fill(&mut block)?;
        room.surround(&mut block);
        let ready = limiter.limit(&block);
        let (early, ready) = ready.split_at(ready.len().min(unheard));
        unheard -= early.len();
        let ready = &ready[..ready.len().min(left)];
        bytes.clear();
        bytes.extend(ready.as_flattened().iter().flat_map(|&sample| pcm(sample).to_le_bytes()));
        out.write_all(&bytes)?;
        left -= ready.len();
        if let Some(report) = &options.progress {
            report(1.0 - left as f64 / f64::from(frames));
        }
    }
    let mut warnings = player.warnings(score);
    warnings.extend(mixer.warning(score));
    warnings.extend(unplayed_controllers(score));
    Ok(warnings)
}

/// The length of a file whose last note is silent after `seconds`.
fn frames_for(seconds: f64) -> Result<u32> {
    let frames = ((seconds + room::TAIL_SECONDS) * RATE).ceil();
    if frames <= f64::from(MAX_FRAMES) {
        return Ok(frames as u32);
    }
    let (length, most) = (clock(seconds), clock(f64::from(MAX_FRAMES) / RATE - room::TAIL_SECONDS));
    Err(Error::new(format!("the sound lasts {length}, and a WAV file holds at most {most}"))
        .help("give the score a shorter `length` or a faster tempo, or write `.mid` or `.html`"))
}

fn header(frames: u32) -> Vec<u8> {
    const PCM_STEREO: [u8; 4] = [1, 0, 2, 0];
    const FRAME_AND_SAMPLE_SIZE: [u8; 4] = [FRAME_BYTES as u8, 0, 16, 0];
    let (data_bytes, rate) = (frames * FRAME_BYTES, RATE as u32);
    let words = [
        *b"RIFF",
        (HEADER_BYTES - 8 + data_bytes).to_le_bytes(),
        *b"WAVE",
        *b"fmt ",
        16_u32.to_le_bytes(),
        PCM_STEREO,
        rate.to_le_bytes(),
        (rate * FRAME_BYTES).to_le_bytes(),
        FRAME_AND_SAMPLE_SIZE,
        *b"data",
        data_bytes.to_le_bytes(),
    ];
    words.concat()
}

fn pcm(sample: f32) -> i16 {
    (sample * f32::from(i16::MAX) + 0.5_f32.copysign(sample)) as i16
}

fn unplayed_controllers(score: &Score) -> Option<Warning> {
    let controls = score.parts().iter().flat_map(|part| part.controls());
    let numbers = controls.map(|control| control.number());
    let unplayed: BTreeSet<u8> = numbers.filter(|it| !Controls::PLAYED.contains(it)).collect();
    (!unplayed.is_empty()).then(|| {
        Warning::new(format!("the WAV file does not play controller {}", listed(unplayed, "or")))
            .help("it plays volume, pan, expression and sustain; a `.mid` file keeps them all")
    })
}
