//! A page that shows and plays a score: one file, which needs no network.

mod data;

use std::io;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use ordinate_report::{Result, Warning};
use ordinate_score::Score;

use crate::picture::Escaped;

const STYLE: &str = include_str!("page/style.css");
const BODY: &str = include_str!("page/body.html");
const SCRIPT: &str = concat!(
    "\"use strict\";\n",
    include_str!("page/piece.js"),
    include_str!("page/synth.js"),
    include_str!("page/synth-run.js"),
    include_str!("page/midi-file.js"),
    include_str!("page/midi-run.js"),
    include_str!("page/sleep.js"),
    include_str!("page/player.js"),
    include_str!("page/painter.js"),
    include_str!("page/roll.js"),
    include_str!("page/voices.js"),
    include_str!("page/loop.js"),
    include_str!("page/outputs.js"),
    include_str!("page/page.js"),
);
const LIVE_SCRIPT: &str = concat!(
    include_str!("page/sampled-run.js"),
    include_str!("page/pages.js"),
    include_str!("page/live.js"),
);

/// Writes the page, with the score and its MIDI file inside it.
pub fn write(score: &Score, out: &mut dyn io::Write) -> Result<Vec<Warning>> {
    let mut midi = Vec::new();
    let warnings = match ordinate_formats::midi::write(score, None, &mut midi) {
        Ok(warnings) => warnings.into_iter().map(|it| it.about("the page's MIDI file")).collect(),
        Err(error) => {
            midi.clear();
            let reasons = error.problems().iter().take(1).map(|problem| {
                Warning::new(problem.message()).maybe_help(problem.help().map(str::to_owned))
            });
            reasons.map(|warning| warning.about("the page has no MIDI file")).collect()
        }
    };
    // In JSON `<` occurs only in strings, where its escape keeps a title from ending the element.
    let piece = piece(score)?.replace('<', "\\u003c");
    let parts = [
        &opening(score.title(), "'none'"),
        "<script type=\"application/json\" id=\"piece\">",
        &piece,
        "</script>\n<script type=\"text/plain\" id=\"midi\">",
        &BASE64.encode(midi),
        "</script>\n",
        &closing(include_str!("page/alone.js")),
    ];
    parts.iter().try_for_each(|part| out.write_all(part.as_bytes()))?;
    Ok(warnings)
}

/// The page as the preview server gives it: it asks that server for each [`piece`].
#[doc(hidden)]
pub fn live_page() -> String {
    opening("", "'self'") + &closing(LIVE_SCRIPT)
}

/// The JSON from which the page draws and plays `score`.
#[doc(hidden)]
pub fn piece(score: &Score) -> Result<String> {
    score.check_ornaments()?;
    Ok(serde_json::to_string(&data::Piece::new(score)).map_err(io::Error::from)?)
}

/// The place among its part's notes of what the page draws as number `index` of voice number `part`.
#[doc(hidden)]
pub fn written_note(score: &Score, part: usize, index: usize) -> Option<usize> {
    let (part, ensemble) = (score.parts().get(part)?, score.ensemble());
    let sound = ensemble.sounds(part).nth(index)?;
    part.notes().iter().position(|note| std::ptr::eq(note, sound.note()))
}

/// All that comes before the data. The page may connect to `reach` and nowhere else.
fn opening(title: &str, reach: &str) -> String {
    let title = Escaped(if title.is_empty() { "Ordinate" } else { title });
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; worker-src blob:; connect-src {reach}">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
{BODY}"#
    )
}

fn closing(start: &str) -> String {
    format!("<script>\n{SCRIPT}{start}</script>\n</body>\n</html>\n")
}
