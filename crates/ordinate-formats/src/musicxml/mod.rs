//! MusicXML as a score. `docs/importing.md` says what is read.
//!
//! `parse` gathers the music as it is written, bar by bar, and `play` follows its repeats to a
//! score.

mod archive;
mod losses;
mod parse;
mod play;
#[cfg(test)]
mod tests;
mod written;
mod xml;

use ordinate_report::Result;
use ordinate_score::Score;

use self::losses::Losses;
pub use self::xml::root_name;
use crate::xml_text;

/// Reads MusicXML, plain or compressed, partwise or timewise. `name` is the file's, for messages.
///
/// With a `part`, which is a name or a number from 1, the score has that part alone, and still
/// has the whole file's tempo, meters, keys and harmonies. Its one warning, if it has any, says
/// what was left out or changed.
///
/// # Errors
/// If `bytes` are not MusicXML, are damaged, pass a limit or have no such part. The error names
/// the file, and the line if one is at fault.
pub fn read(name: &str, bytes: &[u8], part: Option<&str>) -> Result<Score> {
    let named = |error: ordinate_report::Error| match error.problems()[0].place() {
        Some(_) => error,
        None => error.about(format_args!("cannot read `{name}`")),
    };
    read_unnamed(name, bytes, part).map_err(named)
}

fn read_unnamed(name: &str, bytes: &[u8], part: Option<&str>) -> Result<Score> {
    let document = match archive::is_archive(bytes) {
        true => archive::unpack(name, bytes)?,
        false => xml_text::decode(name, bytes)?,
    };
    let mut losses = Losses::default();
    let written = parse::parse(&document, &mut losses)?;
    let mut score = play::play(written, part, &mut losses)?.imported();
    losses.summary().into_iter().for_each(|warning| score.add_warning(warning));
    Ok(score)
}

/// Whether `bytes` are a zip archive, or XML with one of MusicXML's root elements.
pub fn is_musicxml(bytes: &[u8]) -> bool {
    archive::is_archive(bytes)
        || root_name(bytes).is_some_and(|root| parse::ROOTS.contains(&root.as_str()))
}
