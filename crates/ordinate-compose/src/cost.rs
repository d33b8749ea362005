//! How many steps of work things count as, where they make no note but still take time or memory.

use ordinate_report::{Limit, Limits, Result};
use ordinate_score::theory::Chord;
use ordinate_score::{Note, Part, Score};
use ordinate_time::Meter;

/// One chord, key, meter or segment that is kept, or one element that is planned again.
pub(crate) const ITEM: usize = 40;
/// What a note may carry, or a step may read, for nothing.
const FREE: usize = 32;

/// Keeping `chord`. A large set is long in every output.
pub(crate) fn chord(chord: &Chord) -> usize {
    ITEM.max(chord.symbol().len())
}

/// How many segments `meter` counts as.
pub(crate) fn meter(meter: &Meter) -> usize {
    1 + meter.groups().len() / 16
}

/// The grace notes and words of `note`.
pub(crate) fn extras(note: &Note) -> usize {
    16 * note.grace().len()
        + note.text().map_or(0, str::len)
        + note.lyric().map_or(0, |syllable| syllable.as_str().len())
}

/// Counts what one note or step `takes`, if that is more than any ordinary one does.
#[inline]
pub(crate) fn pay_for_step(takes: usize, limits: &Limits) -> Result<()> {
    let help = "use fewer grace notes, shorter words or smaller chords, or shorten the piece";
    if takes > FREE { limits.work(takes).map_err(|error| error.instead(help)) } else { Ok(()) }
}

/// Counts the long words of `part`, which every output repeats for each note.
pub(crate) fn pay_for_words(part: &Part, limits: &Limits) -> Result<()> {
    let notes = if part.is_marked() { part.notes() } else { &[] };
    let mut marked = notes.iter().filter(|note| note.is_marked());
    marked
        .try_for_each(|note| pay_for_step(extras(note), limits))
        .map_err(|error| error.in_voice(part.name()))
}

/// Counts one play of a section: its notes, and all that the score copies from it.
pub(crate) fn pay_for_play(section: &Score, marker: &str, limits: &Limits) -> Result<()> {
    let chords = section.harmonies().iter().flat_map(|harmony| harmony.chords());
    let meters: usize = section.meters().changes().iter().map(|(_, it)| meter(it)).sum();
    let hairpins: usize = section.parts().iter().map(|part| part.dynamics().len()).sum();
    let signs = meters + section.keys().len() + section.tempo().contour().len() + hairpins;
    let words = section.tempo_texts().iter().map(|(_, text)| text.len()).sum::<usize>();
    let steps = ITEM * (signs + section.harmonies().len())
        + chords.map(|(_, it)| chord(it)).sum::<usize>()
        + 16 * section.parts().len()
        + words
        + marker.len();
    let help =
        "each play copies the section's parts, chords, keys, meters and tempo: play it fewer times";
    limits.work(steps).map_err(|error| error.instead(help))?;
    limits.spend(Limit::Notes, section.note_count() as u64)
}
