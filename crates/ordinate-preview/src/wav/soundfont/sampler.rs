//! Plays through a SoundFont. Each note is played apart, so there are no channels to run out of, no
//! note bends another, and every onset falls on its frame.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use ordinate_report::{Result, Warning, quoted};
use ordinate_score::{Instrument, Score};

use super::font::SoundFont;
use super::layer::Layer;
use super::playback::Playback;
use super::zone::Zones;
use crate::sound::Tone;
use crate::wav::player::Player;
use crate::wav::{Frame, RATE, STEP};

const DRUM_BANK: u16 = 128;

/// The most seconds that a note rings after it is let go.
const MAX_RELEASE: f64 = 8.0;

/// Brings a usual SoundFont to the level of the built-in sounds.
const GAIN: f32 = 4.5;

/// A bank and a program.
type Address = (u16, u16);

/// A preset, a voice unless it plays drums, and an exclusive class. Drum voices share their kit, so
/// that a foot closes the hi-hat that a hand has struck.
type Group = (Address, Option<usize>, i16);

pub(in crate::wav) struct Sampler<'a> {
    soundfont: &'a SoundFont,
    /// By preset, key and velocity.
    layers: HashMap<(Address, u8, u8), Vec<Arc<Layer<'a>>>>,
    /// The seconds at which the notes of each group start, in order.
    strikes: HashMap<Group, Vec<f64>>,
    /// For each voice, how many notes have no sound, and the first of them.
    silent: BTreeMap<usize, (u64, Tone)>,
    /// For each voice, the first instrument that the SoundFont lacks.
    lacking: BTreeMap<usize, Instrument>,
}

pub(in crate::wav) struct Sound<'a>(Vec<Playback<'a>>);

impl<'a> Sampler<'a> {
    pub(in crate::wav) fn new(soundfont: &'a SoundFont) -> Self {
        let (layers, strikes, silent, lacking) = Default::default();
        Self { soundfont, layers, strikes, silent, lacking }
    }

    /// The instrument's own preset, else the standard kit for drums, else the first.
    fn preset(&self, instrument: Instrument) -> Option<&'a Zones> {
        let presets = &self.soundfont.contents.presets;
        let standard = || presets.get(&(DRUM_BANK, 0)).filter(|_| instrument.is_drums());
        presets.get(&address(instrument)).or_else(standard).or_else(|| presets.values().next())
    }

    fn layers(&self, tone: &Tone) -> &[Arc<Layer<'a>>] {
        self.layers.get(&choice(tone)).map_or(&[], Vec::as_slice)
    }

    /// The age at which a later note stops `layer`. The layers of one note leave each other alone.
    fn choked(&self, tone: &Tone, layer: &Layer) -> f64 {
        let strikes = self.strikes.get(&group(tone, layer)).map_or(&[][..], Vec::as_slice);
        let next = strikes.get(strikes.partition_point(|&start| start <= tone.start));
        next.map_or(f64::INFINITY, |start| start - tone.start)
    }
}

impl<'a> Player for Sampler<'a> {
    type Sound = Sound<'a>;

    const VELOCITY_CURVE: f64 = 2.0;

    fn rehearse(&mut self, tone: &Tone) {
        let (font, preset) = (&*self.soundfont.contents, self.preset(tone.instrument));
        if !font.presets.contains_key(&address(tone.instrument)) {
            self.lacking.entry(tone.part).or_insert(tone.instrument);
        }
        let layers = self.layers.entry(choice(tone)).or_insert_with(|| {
            let all = preset.map(|preset| Layer::all(font, preset, key(tone), tone.velocity));
            all.into_iter().flatten().map(Arc::new).collect()
        });
        if layers.is_empty() {
            self.silent.entry(tone.part).or_insert((0, *tone)).0 += 1;
        }
        for layer in layers.iter().filter(|layer| layer.exclusive_class != 0) {
            self.strikes.entry(group(tone, layer)).or_default().push(tone.start);
        }
    }

    fn warnings(&self, score: &Score) -> Vec<Warning> {
        let name = &self.soundfont.name;
        let lacking = self.lacking.iter().map(|(&part, &instrument)| {
            let stand_in = quoted(self.preset(instrument).map_or("", |preset| &preset.name));
            (part, format!("{name} has no {instrument}, so its {stand_in} plays in its place"))
        });
        let silent = self.silent.iter().map(|(&part, (count, first))| {
            let (instrument, key) = (first.instrument, key(first));
            (
                part,
                format!("{name} has no sound for key {key} on {instrument}; silent notes: {count}"),
            )
        });
        let warn = |(part, message): (usize, String)| {
            Warning::new(message)
                .in_voice(score.parts()[part].name())
                .help("choose another instrument, or a General MIDI SoundFont that has this one")
        };
        lacking.chain(silent).map(warn).collect()
    }

    fn silent_from(&self, tone: &Tone) -> f64 {
        let releases = self.layers(tone).iter().map(|layer| layer.volume.release);
        let rung_out = let_go(tone) + releases.fold(0.0, f64::max).min(MAX_RELEASE);
        if tone.instrument.is_drums() { rung_out.min(tone.damped) } else { rung_out }
    }

    fn start(&self, tone: &Tone, _serial: u64) -> Result<Sound<'a>> {
        let start = |layer: &Arc<Layer<'a>>| {
            let playback =
                Playback::new(layer, &self.soundfont.contents.data, self.choked(tone, layer));
            playback.ok_or_else(|| self.soundfont.undecodable(layer.sample))
        };
        self.layers(tone).iter().map(start).collect::<Result<_>>().map(Sound)
    }

    fn step(
        &self,
        Sound(layers): &mut Sound<'a>,
        tone: &Tone,
        age: f64,
        out: &mut [Frame; STEP],
    ) -> bool {
        let bend = 100.0 * (tone.pitch_at(age + STEP as f64 / RATE / 2.0) - f64::from(key(tone)));
        *out = [Frame::default(); STEP];
        layers.retain_mut(|layer| layer.add(age, let_go(tone) - tone.start, bend, out));
        out.as_flattened_mut().iter_mut().for_each(|value| *value *= GAIN);
        !layers.is_empty()
    }
}

fn address(instrument: Instrument) -> Address {
    (if instrument.is_drums() { DRUM_BANK } else { 0 }, u16::from(instrument.program()))
}

/// All that decides which layers a note has.
fn choice(tone: &Tone) -> (Address, u8, u8) {
    (address(tone.instrument), key(tone), tone.velocity)
}

fn group(tone: &Tone, layer: &Layer) -> Group {
    let voice = (!tone.instrument.is_drums()).then_some(tone.part);
    (address(tone.instrument), voice, layer.exclusive_class)
}

fn key(tone: &Tone) -> u8 {
    (tone.pitch + 0.5) as u8
}

/// The second of the note-off. A SoundFont's drums have one too, since some of them loop.
fn let_go(tone: &Tone) -> f64 {
    if tone.instrument.is_drums() { tone.end } else { tone.damped }
}
