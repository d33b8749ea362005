//! Measures the sound and reads the pictures back.

mod ear;
mod fonts;
mod page;
mod pictures;
mod scores;
mod sound;
mod soundfont;
