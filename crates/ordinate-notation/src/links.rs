//! Slurs and glissandi: the lines that join a note to a later one of its voice.

use ordinate_score::Note;

use crate::timing::Extent;
use crate::voices::Voice;

/// How near, in millionths of a semitone, a glide must come to the next note to end on it.
const NEAR: i32 = 100_000;

/// The lines that leave or reach a note.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Links {
    pub(crate) starts_slur: bool,
    /// The note whose slur ends on this one.
    pub(crate) slur_from: Option<u32>,
    /// The note whose glide ends on this one.
    pub(crate) glide_from: Option<u32>,
    /// Whether its glide ends on the next note, and so needs no small note to show where it goes.
    pub(crate) glides_on: bool,
}

/// The links of each note, or nothing if no note has any.
pub(crate) fn link(notes: &[Note], extents: &[Extent], voices: &[Voice]) -> Vec<Links> {
    if !notes.iter().any(|note| note.is_slurred() || note.glide_micro() != 0) {
        return Vec::new();
    }
    let mut links = vec![Links::default(); notes.len()];
    let extent = |index: u32| extents[index as usize];
    for voice in voices {
        let mut chords =
            voice.notes.chunk_by(|&a, &b| extent(a).start == extent(b).start).peekable();
        let mut slur_from = None;
        while let Some(chord) = chords.next() {
            let next = chords.peek().copied().unwrap_or_default();
            // A slur stops at a rest.
            let end = extent(chord[0]).end;
            let follows = next
                .first()
                .is_some_and(|&next| extent(next).start <= end && extent(next).end > end);
            let slurred = follows && chord.iter().any(|&note| notes[note as usize].is_slurred());
            let first = &mut links[chord[0] as usize];
            if slurred {
                first.starts_slur = slur_from.is_none();
                slur_from.get_or_insert(chord[0]);
            } else {
                first.slur_from = slur_from.take();
            }
            for &from in chord.iter().filter(|&&note| notes[note as usize].glide_micro() != 0) {
                let goal = notes[from as usize].release_pitch().micro();
                let meets = |&&to: &&u32| {
                    extent(to).start == extent(from).end
                        && links[to as usize].glide_from.is_none()
                        && (notes[to as usize].pitch().micro() - goal).abs() <= NEAR
                };
                if let Some(&to) = next.iter().find(meets) {
                    links[to as usize].glide_from = Some(from);
                    links[from as usize].glides_on = true;
                }
            }
        }
    }
    links
}
