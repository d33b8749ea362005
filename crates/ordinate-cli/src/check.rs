//! `ordinate check`.

use clap::Args;
use ordinate::{Note, Part, Result, Score, Warning};
use ordinate_report::{counted, quoted};

use crate::messages::{self, table};
use crate::progress;
use crate::ranges::{beyond_range, span};
use crate::settings::InputSettings;

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    input: InputSettings,
}

pub(crate) fn run(Arguments { input }: &Arguments) -> Result<()> {
    let opened = progress::watch(1, |_| input.open())?;
    let score = progress::watch(1, |_| input.render(&opened, input.seed))?;
    let unplayable = score.parts().iter().flat_map(|part| beyond_range(part, score.meters()));
    let unplayable = match score.is_imported() {
        true => Warning::one_of_each_kind(unplayable),
        false => unplayable.collect(),
    };
    messages::warn(score.warnings().iter().cloned().chain(unplayable));
    score
        .broken_preferences()
        .iter()
        .take(messages::MOST_WARNINGS)
        .for_each(|broken| messages::say(broken.as_note()));
    let printed = messages::print(summary(&score));
    // The process ends next, and frees all at once.
    std::mem::forget(score);
    std::mem::forget(opened);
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
    let tempo = score.performed_tempo();
    let row = |part: &Part| {
        let spelled =
            |pitch| part.notes().iter().map(Note::pitch).find(|&it| it == pitch).unwrap_or(pitch);
        let range = part
            .range()
            .map(|(lowest, highest)| span(spelled(lowest), spelled(highest), part.instrument()));
        [
            format!("  {}", unquoted(part.name())),
            part.instrument().to_string(),
            counted(part.notes().len(), "note"),
            range.unwrap_or_else(|| "silent".into()),
            format!("length {} ({})", part.end(), clock(tempo.seconds(part.end()))),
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
