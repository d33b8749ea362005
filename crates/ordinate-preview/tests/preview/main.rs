//! Measures the sound and reads the pictures back.

mod ear;
mod pictures;
mod scores;
mod sound;
mod soundfont;
