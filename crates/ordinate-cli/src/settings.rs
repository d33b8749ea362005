//! The arguments that several commands share.

use std::borrow::Cow;
use std::path::PathBuf;

use clap::{Args, ValueHint, value_parser};
use ordinate::{Error, Input, Ratio, Result, SaveOptions, Score, SoundFont};

/// What to read, and how to make a score of it.
#[derive(Args, Clone)]
pub(crate) struct InputSettings {
    /// A spec, a MIDI file or MusicXML
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    pub(crate) path: PathBuf,

    /// The seed, in place of the spec's own
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = seed)]
    pub(crate) seed: Option<u64>,

    /// Move the notes of a MIDI input to the nearest multiple of R, such as 1/16
    #[arg(long, value_name = "R", allow_hyphen_values = true, value_parser = positive_ratio)]
    pub(crate) grid: Option<Ratio>,

    /// Refuse a piece with more notes and rests than this [default: 20000000]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = count)]
    pub(crate) max_notes: Option<u64>,
}

impl InputSettings {
    /// Reads the input.
    pub(crate) fn open(&self) -> Result<Input> {
        Input::open(&self.path, self.grid)
    }

    /// The score of `input`, with `seed` in place of its own.
    pub(crate) fn render<'a>(&self, input: &'a Input, seed: Option<u64>) -> Result<Cow<'a, Score>> {
        input.render(seed, self.max_notes)
    }
}

/// How to write the formats that offer a choice.
#[derive(Args, Clone)]
pub(crate) struct OutputSettings {
    /// MIDI's ticks in a quarter note [default: chosen so that every note falls on a tick]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u16).range(1..=32767))]
    ppq: Option<u16>,

    /// Write MIDI as MPE, with a channel for each note
    #[arg(long)]
    mpe: bool,

    /// The largest tuplet in notation; a rhythm that needs a larger one is quantised [default: 15]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    max_tuplet: Option<u32>,

    /// Keep every note's length in notation, even where another is easier to read
    #[arg(long)]
    exact_lengths: bool,

    /// Write notation at sounding pitch
    #[arg(long)]
    concert: bool,

    /// The LilyPond or MuseScore that engraves a .pdf [default: one that is installed]
    #[arg(long, value_name = "PATH", value_hint = ValueHint::ExecutablePath)]
    pub(crate) engraver: Option<PathBuf>,

    /// Play sound through this SoundFont (.sf2 or .sf3), in place of the built-in synthesiser
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) soundfont: Option<PathBuf>,
}

impl OutputSettings {
    /// The library's options, with the SoundFont read.
    pub(crate) fn options(&self) -> Result<SaveOptions> {
        let mut options = SaveOptions::new()
            .mpe(self.mpe)
            .exact_lengths(self.exact_lengths)
            .concert(self.concert);
        if let Some(program) = &self.engraver {
            options = options.engraver(program);
        }
        if let Some(ppq) = self.ppq {
            options = options.ppq(ppq);
        }
        if let Some(max_tuplet) = self.max_tuplet {
            options = options.max_tuplet(max_tuplet);
        }
        if let Some(path) = &self.soundfont {
            options = options.soundfont(SoundFont::open(path)?);
        }
        Ok(options)
    }
}

/// `error` on one line, as the reason that an argument is refused.
pub(crate) fn reason(error: &Error) -> String {
    let parts =
        error.problems().iter().flat_map(|problem| [Some(problem.message()), problem.help()]);
    parts.flatten().collect::<Vec<_>>().join("; ")
}

pub(crate) fn positive_ratio(text: &str) -> Result<Ratio, String> {
    match text.parse::<Ratio>() {
        Ok(ratio) if ratio.is_positive() => Ok(ratio),
        Ok(_) => Err("give a time above 0, such as `1/16`".into()),
        Err(error) => Err(reason(&error)),
    }
}

pub(crate) fn seed(text: &str) -> Result<u64, String> {
    text.trim().parse().map_err(|_| format!("a seed is a whole number from 0 to {}", u64::MAX))
}

/// Reads `1000000`, `1_000_000` or `1e6`.
pub(crate) fn count(text: &str) -> Result<u64, String> {
    let plain = text.replace('_', "");
    // A comma might part thousands or decimals.
    let ratio = || plain.parse::<Ratio>().ok().filter(|it| it.is_integer() && !text.contains(','));
    let count = plain.parse().ok().or_else(|| ratio()?.numer().try_into().ok());
    count.ok_or_else(|| "give a whole number, such as `1000` or `1e6`".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_may_be_grouped_or_have_an_exponent() {
        assert_eq!(["2500000", "2_500_000", "2.5e6"].map(count), [const { Ok(2_500_000) }; 3]);
        assert!(["-1", "1.5", "1,000", "many"].iter().all(|text| count(text).is_err()));
    }
}
