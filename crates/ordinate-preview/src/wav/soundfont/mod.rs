//! Sampled instruments, after the SoundFont 2.04 specification, with the Vorbis samples of SF3.
//!
//! A file holds presets, whose zones choose instruments, whose zones choose samples. A note takes a
//! `Layer` from each pair of zones that holds its key and velocity, and a `Playback` sounds each.

mod envelope;
mod file;
mod font;
mod generator;
mod layer;
mod modulator;
mod playback;
mod sample;
mod sampler;
mod vorbis;
mod zone;

pub use font::SoundFont;
pub(super) use sampler::Sampler;
