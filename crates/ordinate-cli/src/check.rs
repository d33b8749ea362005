//! `ordinate check`.

use std::borrow::Cow;

use clap::Args;
use ordinate::{Instrument, Meters, Note, Part, Pitch, Result, Score, Warning};
use ordinate_report::quoted;

use crate::list::range_of;
use crate::messages::{self, counted, table};
use crate::progress;
use crate::settings::InputSettings;

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: InputSettings,
}

pub(crate) fn run(Arguments { input }: &Arguments) -> Result<()> {
    let score =
        progress::watch(1, |_| input.render(&input.open()?, input.seed).map(Cow::into_owned))?;
    let unplayable = score.parts().iter().flat_map(|part| beyond_range(part, score.meters()));
    messages::warn(
        score.warnings().iter().chain(score.broken_preferences()).cloned().chain(unplayable),
    );
    let printed = messages::print(summary(&score));
    // The process ends next, and frees all at once.
    std::mem::forget(score);
    printed
}

/// A line about the score, and one about each voice.
fn summary(score: &Score) -> String {
    let title =
        if score.title().is_empty() { "Untitled".to_owned() } else { unquoted(score.title()) };
    let (voices, notes) =
        (counted(score.parts().len(), "voice"), counted(score.note_count(), "note"));
    let heading = format!(
        "{title}: seed {}, {voices}, {notes}, length {} ({}, {})\n",
        score.seed(),
        score.length(),
        counted(last_bar(score), "bar"),
        clock(score.seconds()),
    );
    let row = |part: &Part| {
        let range = part
            .range()
            .map(|(lowest, highest)| format!("{} to {}", lowest.name(), highest.name()));
        [
            format!("  {}", unquoted(part.name())),
            part.instrument().to_string(),
            counted(part.notes().len(), "note"),
            range.unwrap_or_else(|| "silent".into()),
            format!("length {} ({})", part.end(), clock(score.tempo().seconds(part.end()))),
        ]
    };
    heading + &table(score.parts().iter().map(row))
}

/// A user's text, made short and safe for a terminal.
fn unquoted(text: &str) -> String {
    let quoted = quoted(text);
    quoted[1..quoted.len() - 1].to_owned()
}

/// The number of the last bar that the score reaches into.
fn last_bar(score: &Score) -> usize {
    let next = score.meters().bar_at(score.length());
    let ends_on_barline = score.meters().bar_start(next).is_ok_and(|start| start == score.length());
    usize::try_from(next - i64::from(ends_on_barline)).unwrap_or(0)
}

/// `seconds` as `m:ss.t`, or from an hour on as `h:mm:ss`.
fn clock(seconds: f64) -> String {
    let tenths = (seconds * 10.0).round() as u128;
    let (minutes, seconds) = (tenths / 600, tenths % 600 / 10);
    match minutes / 60 {
        0 => format!("{minutes}:{seconds:02}.{}", tenths % 10),
        hours => format!("{hours}:{:02}:{seconds:02}", minutes % 60),
    }
}

/// A warning for each instrument of `part` that is given notes which its player cannot reach.
fn beyond_range(part: &Part, meters: &Meters) -> Vec<Warning> {
    let mut found: Vec<(Instrument, &Note, Pitch, usize)> = Vec::new();
    for note in part.notes() {
        let instrument = part.instrument_of(note);
        let (lowest, highest) = instrument.range();
        let is_beyond = |pitch: &Pitch| !(lowest.into()..=highest.into()).contains(&pitch.key());
        if let Some(pitch) = [note.pitch(), note.release_pitch()].into_iter().find(is_beyond) {
            match found.iter_mut().find(|(known, ..)| *known == instrument) {
                Some((.., count)) => *count += 1,
                None => found.push((instrument, note, pitch, 1)),
            }
        }
    }
    let warning = |(instrument, first, pitch, count): (Instrument, &Note, Pitch, usize)| {
        let range = range_of(instrument);
        let subject = match count - 1 {
            0 => format!("{} is", pitch.name()),
            more => format!("{} and {} are", pitch.name(), counted(more, "later note")),
        };
        Warning::new(format!("{subject} beyond the range of {}, {range}", quoted(instrument)))
            .help("keep the pitches within it if a player is to read them")
            .in_voice(part.name())
            .in_bar(meters.bar_at(first.onset()))
    };
    found.into_iter().map(warning).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clock_carries_what_it_rounds() {
        assert_eq!(
            [0.0, 59.96, 83.25, 3725.0].map(clock),
            ["0:00.0", "1:00.0", "1:23.3", "1:02:05"]
        );
    }
}
