//! Music that needs only one of the two staves.

use ordinate_score::Note;

use super::costs::{MIDDLE_C, OCTAVE, OWN_KEYS};
use crate::timing::{Extent, Spot};

/// The widest range, in semitones, of a line that keeps to one staff wherever it lies.
const MAX_LINE_RANGE: i32 = 26;
/// The widest chord, in semitones, that a section reads on one staff, and the share of its notes
/// that may be in a wide chord or a second voice there.
const MAX_SECTION_CHORD: i32 = 28;
const MAX_DIVIDED_SHARE: f32 = 0.1;

/// The staff that holds all the notes, if they are one line, or one hand's chords, in its range.
/// A section may divide now and then.
pub(super) fn one_staff(
    indices: &[u32],
    notes: &[Note],
    extents: &[Extent],
    has_hands: bool,
) -> Option<u8> {
    let (mut lowest, mut highest, mut bass) = (i32::MAX, i32::MIN, 0);
    let (widest, mut spare) = match has_hands {
        true => (OCTAVE as i32, 0),
        false => (MAX_SECTION_CHORD, (MAX_DIVIDED_SHARE * indices.len() as f32) as usize),
    };
    let mut last = Extent { start: Spot::default(), end: Spot::default() };
    for &index in indices {
        let (note, extent) = (&notes[index as usize], extents[index as usize]);
        let key = note.pitch().key();
        bass = if extent.start < last.end { bass } else { key };
        let overlaps = extent != last && extent.start < last.end;
        let span = (key - bass).abs();
        if span > widest || note.staff().is_some() {
            return None;
        }
        spare = spare.checked_sub(usize::from(overlaps || span > OCTAVE as i32))?;
        (lowest, highest, last) = (lowest.min(key), highest.max(key), extent);
    }
    let fits = [lowest >= OWN_KEYS[0], highest <= OWN_KEYS[1]];
    let low = lowest.saturating_add(highest) < 2 * MIDDLE_C as i32;
    let narrow = !has_hands || highest.saturating_sub(lowest) <= MAX_LINE_RANGE;
    let fitting = [low, !low].into_iter().find(|&lower| fits[usize::from(lower)]);
    fitting.or(narrow.then_some(low)).map(u8::from)
}
