//! Small SoundFonts, built after the SF2 specification.

use std::f64::consts::TAU;

use ordinate_preview::wav::{SoundFont, WavOptions};
use ordinate_report::Result;
use ordinate_score::Score;

use crate::ear::Recording;

pub(crate) const CUTOFF: u16 = 8;
pub(crate) const PAN: u16 = 17;
pub(crate) const DECAY: u16 = 36;
pub(crate) const SUSTAIN: u16 = 37;
const INSTRUMENT: u16 = 41;
const KEYS: u16 = 43;
pub(crate) const ATTENUATION: u16 = 48;
const SAMPLE: u16 = 53;
pub(crate) const LOOP_MODE: u16 = 54;
pub(crate) const CENTS_A_KEY: u16 = 56;
pub(crate) const EXCLUSIVE_CLASS: u16 = 57;

/// Sources of modulators.
pub(crate) const VELOCITY: u16 = 2;
pub(crate) const FALLING_CONCAVE_VELOCITY: u16 = 0x0502;

#[derive(Clone)]
pub(crate) struct Zone {
    pub(crate) generators: Vec<[u16; 2]>,
    pub(crate) modulators: Vec<[u16; 5]>,
}

impl Zone {
    /// Loops the sample for keys 0 to 100, unless `generators` say otherwise.
    pub(crate) fn sine(generators: &[[u16; 2]]) -> Self {
        let generators = [&[[KEYS, 100 << 8], [LOOP_MODE, 1]], generators, &[[SAMPLE, 0]]].concat();
        Self { generators, modulators: Vec::new() }
    }
}

/// One preset of one instrument, whose sample is a sine of 440 Hz at key 69.
#[derive(Clone)]
pub(crate) struct Font {
    pub(crate) zones: Vec<Zone>,
    pub(crate) preset_modulators: Vec<[u16; 5]>,
    pub(crate) looped: [u32; 2],
    /// More bytes for the list that describes the file.
    pub(crate) info: Vec<u8>,
    /// The sample, if it is compressed.
    pub(crate) vorbis: Option<Vec<u8>>,
}

impl Default for Font {
    fn default() -> Self {
        Self::of(&[])
    }
}

impl Font {
    pub(crate) fn of(generators: &[[u16; 2]]) -> Self {
        let (preset_modulators, info, vorbis) = Default::default();
        Self {
            zones: vec![Zone::sine(generators)],
            preset_modulators,
            looped: [100, 300],
            info,
            vorbis,
        }
    }

    pub(crate) fn play(&self, score: &Score) -> Recording {
        Recording::with(score, &open(&self.bytes()).unwrap())
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        let sine =
            (0..460).map(|at| (12_000.0 * libm::sin(TAU * f64::from(at) / 100.0)) as i16 as u16);
        let (data, end, version, kind) = match &self.vorbis {
            Some(stream) => (stream.clone(), stream.len() as u32, 3, 0x11),
            None => (words(&sine.collect::<Vec<_>>()), 400, 2, 1),
        };
        let name = b"Sine\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
        let places = [0, end, self.looped[0], self.looped[1], 44_000].map(u32::to_le_bytes);
        let preset =
            Zone { generators: vec![[INSTRUMENT, 0]], modulators: self.preset_modulators.clone() };
        let tables = [
            chunk("phdr", &[name, &[0; 18], name, &words(&[0, 0, 1]), &[0; 12]]),
            tables("p", &[preset]),
            chunk("inst", &[name, &words(&[0]), name, &words(&[self.zones.len() as u16])]),
            tables("i", &self.zones),
            chunk("shdr", &[name, places.as_flattened(), &words(&[69, 0, kind]), &[0; 46]]),
        ];
        let info = chunk("LIST", &[b"INFO", &chunk("ifil", &[&words(&[version, 1])]), &self.info]);
        let samples = chunk("LIST", &[b"sdta", &chunk("smpl", &[&data])]);
        chunk("RIFF", &[b"sfbk", &info, &samples, &chunk("LIST", &[b"pdta", &tables.concat()])])
    }
}

/// The bags, modulators and generators of `zones`, in tables whose names start with `letter`.
fn tables(letter: &str, zones: &[Zone]) -> Vec<u8> {
    let (mut bags, mut modulators, mut generators) = (vec![0, 0], Vec::new(), Vec::new());
    for zone in zones {
        modulators.extend(zone.modulators.as_flattened());
        generators.extend(zone.generators.as_flattened());
        bags.extend([generators.len() as u16 / 2, modulators.len() as u16 / 5]);
    }
    let table = |name, values: &[u16], end: &[u8]| {
        chunk(&format!("{letter}{name}"), &[&words(values), end])
    };
    [
        table("bag", &bags, &[]),
        table("mod", &modulators, &[0; 10]),
        table("gen", &generators, &[0; 4]),
    ]
    .concat()
}

pub(crate) fn chunk(name: &str, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [name.as_bytes(), &(body.len() as u32).to_le_bytes(), &body].concat()
}

fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub(crate) fn open(bytes: &[u8]) -> Result<WavOptions> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Ok(WavOptions::new().soundfont(SoundFont::open(&file)?))
}
