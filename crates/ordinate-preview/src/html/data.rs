//! A score as the page reads it: in seconds, as it is performed. `piece.js` is the other side.

use std::collections::BTreeMap;

use base64::Engine;
use ordinate_score::{Score, drums};
use rayon::prelude::*;
use serde::Serialize;

use super::BASE64;
use crate::picture::{COLOURS, ChordLane, Lane, barlines, beats, chord_lanes, lanes, summary};
use crate::sound::{Controls, FIRST_DRUM, Level, Patch, Performance, Tone, VELOCITY_CURVE};

/// The most barlines, and beats, that the page is given.
const MAX_LINES: usize = 20_000;

/// How finely a lane is traced; the page zooms in far beyond one screen's width.
const LANE_COLUMNS: u32 = 8000;

/// The parts of a second, and of a semitone, in which notes are packed.
const TICKS: f64 = 10_000.0;
const PITCH_STEPS: f64 = 1000.0;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Piece<'a> {
    title: &'a str,
    summary: String,
    seconds: f64,
    gain: f64,
    velocity_curve: f64,
    colours: &'static [&'static str],
    patches: BTreeMap<u8, &'static Patch>,
    /// The patch and the name of each drum that sounds.
    drums: Vec<(u8, String)>,
    voices: Vec<Voice<'a>>,
    /// Each barline's second, number and meter.
    bars: Vec<(f64, i64, String)>,
    beats: Vec<f64>,
    markers: Vec<(f64, &'a str)>,
    harmonies: Vec<ChordLane<'a>>,
    lanes: Vec<Lane>,
}

#[derive(Serialize)]
struct Voice<'a> {
    name: &'a str,
    instrument: &'static str,
    controls: Controls,
    count: usize,
    /// Base64 of what [`pack`] makes.
    notes: String,
}

impl<'a> Piece<'a> {
    pub(super) fn new(score: &'a Score) -> Self {
        let (performance, tempo) = (Performance::new(score), score.performed_tempo());
        let (mut level, mut patches) = (Level::new(VELOCITY_CURVE), BTreeMap::new());
        let survey = || {
            for tone in performance.tones() {
                level.add(&tone);
                patches.entry(tone.patch_number).or_insert_with(|| tone.patch());
            }
        };
        let parts = (0..score.parts().len()).into_par_iter();
        let pack_all = || parts.map(|part| pack(performance.tones_of(part))).collect::<Vec<_>>();
        let ((), packed) = rayon::join(survey, pack_all);
        let voices = score.parts().iter().zip(performance.into_controls()).zip(packed);
        let voices = voices.map(|((part, controls), (count, notes))| {
            let (name, instrument) = (part.name(), part.instrument().name());
            Voice { name, instrument, controls, count, notes }
        });

        let bars: Vec<_> = barlines(score, MAX_LINES as f64).collect();
        let beats = bars.iter().flat_map(beats).take(MAX_LINES + 1);
        let beats: Vec<f64> = beats.map(|time| tempo.seconds_real(time)).collect();
        let bars =
            bars.iter().map(|it| (tempo.seconds(it.start()), it.number(), it.meter().to_string()));
        let markers = score.markers().iter().map(|(at, text)| (tempo.seconds(*at), text.as_str()));
        let mut lanes = lanes(score, LANE_COLUMNS);
        for [time, _] in lanes.iter_mut().flat_map(|lane| &mut lane.points) {
            *time = tempo.seconds_real(*time);
        }
        let mut harmonies = chord_lanes(score);
        for (time, _) in harmonies.iter_mut().flat_map(|lane| &mut lane.chords) {
            *time = tempo.seconds_real(*time);
        }
        let drum = |&patch: &u8| {
            let key = patch.checked_sub(FIRST_DRUM)?;
            Some((patch, drums::name(key).map_or_else(|| key.to_string(), str::to_owned)))
        };
        Self {
            title: score.title(),
            summary: summary(score),
            seconds: score.seconds(),
            gain: level.gain(),
            velocity_curve: VELOCITY_CURVE,
            colours: &COLOURS,
            drums: patches.keys().filter_map(drum).collect(),
            patches,
            voices: voices.collect(),
            bars: bars.collect(),
            beats: if beats.len() > MAX_LINES { Vec::new() } else { beats },
            markers: markers.collect(),
            harmonies,
            lanes,
        }
    }
}

/// The number of tones, and their bytes.
///
/// For each tone: the ticks since the last start, the ticks held, the pitch above -1, the patch,
/// and twice the velocity. If 1 is added to that, there follow the pitch that a glide reaches, and
/// 1 more than the ticks until the tone is damped (0 for never). A number takes 7 bits a byte.
fn pack(tones: impl Iterator<Item = Tone>) -> (usize, String) {
    let ticks = |seconds: f64| (seconds * TICKS + 0.5) as u64;
    let steps = |pitch: f64| ((pitch + 1.0) * PITCH_STEPS + 0.5) as u64;
    let (mut bytes, mut last, mut count) = (Vec::new(), 0, 0);
    for tone in tones {
        count += 1;
        let start = ticks(tone.start).max(last);
        let since = |seconds| ticks(seconds).saturating_sub(start);
        let has_more = tone.glide != 0.0 || tone.damped != tone.end;
        let numbers = [
            start - std::mem::replace(&mut last, start),
            since(tone.end),
            steps(tone.pitch),
            u64::from(tone.patch_number),
            2 * u64::from(tone.velocity) + u64::from(has_more),
            steps(tone.pitch + tone.glide),
            if tone.damped.is_finite() { since(tone.damped).saturating_add(1) } else { 0 },
        ];
        for mut number in numbers.into_iter().take(if has_more { 7 } else { 5 }) {
            while number >= 0x80 {
                bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            bytes.push(number as u8);
        }
    }
    (count, BASE64.encode(bytes))
}
