//! Plays through a SoundFont. Each note has a sample player of its own, so there are no channels
//! to run out of, no note bends another, and every onset falls on its frame.

use std::collections::BTreeMap;

use ordinate_report::{Error, Result, Warning, quoted};
use ordinate_score::{Instrument, Score};
use rustysynth::{InstrumentRegion, LoopMode, Preset, PresetRegion};
use rustysynth::{Synthesizer, SynthesizerSettings};

use super::player::Player;
use super::{Frame, RATE, STEP, SoundFont};
use crate::sound::Tone;

const DRUM_BANK: i32 = 128;

/// The most samples that one note layers.
const MOST_LAYERS: usize = 16;

/// The most seconds that a note rings after it is let go.
const LONGEST_RELEASE: f64 = 8.0;

/// Brings a usual SoundFont to the level of the built-in sounds.
const GAIN: f32 = 4.5;

const CONTROLLER: i32 = 0xB0;
const PROGRAM: i32 = 0xC0;
const BEND: i32 = 0xE0;

pub(super) struct Sampler<'a> {
    soundfont: &'a SoundFont,
    /// By bank and program.
    presets: BTreeMap<(i32, i32), &'a Preset>,
    /// For each voice, how many notes have no sound, and the first of them.
    silent: BTreeMap<usize, (u64, Tone)>,
    /// For each voice, the first instrument that the SoundFont lacks.
    lacking: BTreeMap<usize, Instrument>,
}

pub(super) struct Sound {
    synthesizer: Synthesizer,
    pitch: f64,
    is_held: bool,
}

/// A sample with the settings that a preset gives it.
type Region<'a> = (&'a PresetRegion, &'a InstrumentRegion);

impl<'a> Sampler<'a> {
    pub(super) fn new(soundfont: &'a SoundFont) -> Self {
        let presets = soundfont.samples.get_presets().iter();
        let presets = presets.map(|it| ((it.get_bank_number(), it.get_patch_number()), it));
        Self {
            soundfont,
            presets: presets.collect(),
            silent: BTreeMap::new(),
            lacking: BTreeMap::new(),
        }
    }

    /// The instrument's own preset, else the standard kit for drums, else the first.
    fn preset(&self, instrument: Instrument) -> Option<&'a Preset> {
        let standard = || self.presets.get(&(DRUM_BANK, 0)).filter(|_| instrument.is_drums());
        let found = self.presets.get(&address(instrument)).or_else(standard);
        found.or_else(|| self.presets.values().next()).copied()
    }

    fn regions(&self, tone: &Tone) -> impl Iterator<Item = Region<'a>> + use<'a> {
        let (key, velocity) = (key(tone), i32::from(tone.velocity));
        let instruments = self.soundfont.samples.get_instruments();
        let zones = self.preset(tone.instrument).into_iter().flat_map(Preset::get_regions);
        zones.filter(move |zone| zone.contains(key, velocity)).flat_map(move |zone| {
            let samples = instruments[zone.get_instrument_id()].get_regions().iter();
            samples.filter(move |it| it.contains(key, velocity)).map(move |sample| (zone, sample))
        })
    }

    fn can_play(&self, tone: &Tone) -> bool {
        let mut regions = self.regions(tone).peekable();
        regions.peek().is_some() && regions.all(|region| self.stays_in_its_sample(region, tone))
    }

    /// Whether one frame's stride is shorter than the loop; if not, the player runs off the end.
    fn stays_in_its_sample(&self, (zone, sample): Region, tone: &Tone) -> bool {
        let scale = f64::from(zone.get_scale_tuning() + sample.get_scale_tuning());
        let cents_at = |pitch: f64| scale * (pitch - f64::from(sample.get_root_key()));
        let wobble = (zone.get_modulation_lfo_to_pitch() + sample.get_modulation_lfo_to_pitch())
            .abs()
            + (zone.get_vibrato_lfo_to_pitch() + sample.get_vibrato_lfo_to_pitch()).abs()
            + (zone.get_modulation_envelope_to_pitch() + sample.get_modulation_envelope_to_pitch())
                .abs();
        let tuning = 100 * (zone.get_coarse_tune() + sample.get_coarse_tune())
            + (zone.get_fine_tune() + sample.get_fine_tune());
        let cents = cents_at(tone.pitch).max(cents_at(tone.pitch + tone.glide))
            + f64::from(wobble) * scale.abs() / 100.0
            + f64::from(tuning);
        let header = &self.soundfont.samples.get_sample_headers()[sample.get_sample_id()];
        let stride = f64::from(header.get_sample_rate()) / RATE * libm::exp2(cents / 1200.0);
        let loop_length = sample.get_sample_end_loop() - sample.get_sample_start_loop();
        let loops = sample.get_sample_modes() != LoopMode::NoLoop && loop_length > 0;
        1.01 * stride < f64::from(if loops { loop_length } else { i32::MAX })
    }
}

impl Player for Sampler<'_> {
    type Sound = Sound;

    const VELOCITY_CURVE: f64 = 2.0;

    fn rehearse(&mut self, tone: &Tone) {
        if !self.presets.contains_key(&address(tone.instrument)) {
            self.lacking.entry(tone.part).or_insert(tone.instrument);
        }
        if !self.can_play(tone) {
            self.silent.entry(tone.part).or_insert((0, *tone)).0 += 1;
        }
    }

    fn warnings(&self, score: &Score) -> Vec<Warning> {
        let name = &self.soundfont.name;
        let lacking = self.lacking.iter().map(|(&part, &instrument)| {
            let stand_in = quoted(self.preset(instrument).map_or("", Preset::get_name));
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
        let release = |(zone, sample): Region| {
            f64::from(zone.get_release_volume_envelope() * sample.get_release_volume_envelope())
        };
        let release = self.regions(tone).map(release).fold(0.0, f64::max).min(LONGEST_RELEASE);
        let rung_out = let_go(tone) + release;
        if tone.instrument.is_drums() { rung_out.min(tone.damped) } else { rung_out }
    }

    fn start(&self, tone: &Tone, _serial: u64) -> Result<Option<Sound>> {
        let Some(preset) = self.preset(tone.instrument).filter(|_| self.can_play(tone)) else {
            return Ok(None);
        };
        let mut settings = SynthesizerSettings::new(RATE as i32);
        settings.block_size = STEP;
        settings.maximum_polyphony = MOST_LAYERS;
        settings.enable_reverb_and_chorus = false;
        let mut synthesizer = Synthesizer::new(&self.soundfont.samples, &settings)
            .map_err(|cause| Error::new(format!("the sample player did not start: {cause}")))?;
        synthesizer.set_master_volume(GAIN);
        // The bank, full volume, and registered parameter 2: from now on, data is coarse tuning.
        for (number, value) in [(0, preset.get_bank_number()), (7, 127), (101, 0), (100, 2)] {
            synthesizer.process_midi_message(0, CONTROLLER, number, value);
        }
        synthesizer.process_midi_message(0, PROGRAM, preset.get_patch_number(), 0);
        synthesizer.note_on(0, key(tone), i32::from(tone.velocity));
        Ok(Some(Sound { synthesizer, pitch: f64::from(key(tone)), is_held: true }))
    }

    fn step(
        &self,
        sound: &mut Sound,
        tone: &Tone,
        age: f64,
        out: &mut [Frame; STEP],
    ) -> Result<bool> {
        let Sound { synthesizer, pitch, is_held } = sound;
        let middle = age + STEP as f64 / RATE / 2.0;
        if std::mem::replace(pitch, tone.pitch_at(middle)) != *pitch {
            // Coarse tuning takes the whole semitones, so a glide may be of any width.
            let offset = *pitch - f64::from(key(tone));
            let bend = 8192 + (4096.0 * (offset - offset.round())).round() as i32;
            synthesizer.process_midi_message(0, CONTROLLER, 6, 64 + offset.round() as i32);
            synthesizer.process_midi_message(0, BEND, bend & 127, bend >> 7);
        }
        if *is_held && tone.start + middle >= let_go(tone) {
            synthesizer.note_off(0, key(tone));
            *is_held = false;
        }
        let (mut left, mut right) = ([0.0; STEP], [0.0; STEP]);
        synthesizer.render(&mut left, &mut right);
        *out = std::array::from_fn(|index| [left[index], right[index]]);
        if !out.as_flattened().iter().fold(true, |sane, sample| sane & (sample.abs() < 1e6)) {
            let (name, instrument) = (&self.soundfont.name, tone.instrument);
            return Err(Error::new(format!("the filter of {instrument} in {name} runs wild"))
                .help("the SoundFont is damaged: download or export it again"));
        }
        Ok(true)
    }
}

fn address(instrument: Instrument) -> (i32, i32) {
    (if instrument.is_drums() { DRUM_BANK } else { 0 }, i32::from(instrument.program()))
}

fn key(tone: &Tone) -> i32 {
    (tone.pitch + 0.5).floor() as i32
}

/// The second of the note-off. A SoundFont's drums have one too, since some of them loop.
fn let_go(tone: &Tone) -> f64 {
    if tone.instrument.is_drums() { tone.end } else { tone.damped }
}
