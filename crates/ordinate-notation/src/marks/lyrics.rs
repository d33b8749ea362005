//! Syllables, with the hyphens and the lines that join them.

use std::collections::BTreeMap;

use crate::page::PartPage;

/// What is printed under a note.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lyric {
    pub(crate) note: usize,
    /// From 0: each line of a voice that sings has a row of words to itself.
    pub(crate) verse: usize,
    /// Empty on a note that holds the syllable before.
    pub(crate) text: &'static str,
    /// Whether its word began earlier, and whether it goes on.
    pub(crate) continues: bool,
    pub(crate) hyphenated: bool,
    /// Whether the next note holds it.
    pub(crate) held: bool,
}

/// The lyrics of `part`, in the order of its notes. A chord sings once.
pub(super) fn lyrics(part: &PartPage) -> Vec<Lyric> {
    let mut lyrics: Vec<Lyric> = Vec::new();
    // For each line: its verse, and the index of its last lyric.
    let mut lines: BTreeMap<usize, (usize, usize)> = BTreeMap::new();
    for (index, note) in part.notes.iter().enumerate() {
        let Some(syllable) = note.lyric() else { continue };
        let known = lines.get(&note.line()).copied();
        let before = known.map(|(_, last)| &mut lyrics[last]);
        let (start, is_held) = (part.extents[index].start, syllable.is_held());
        if before.as_ref().map_or(is_held, |before| part.extents[before.note].start == start) {
            continue;
        }
        let continues = before.is_some_and(|before| {
            before.held = is_held;
            before.hyphenated
        });
        let verse = known.map_or(lines.len(), |(verse, _)| verse);
        let hyphenated = if is_held { continues } else { syllable.is_hyphenated() };
        lines.insert(note.line(), (verse, lyrics.len()));
        let text = syllable.text();
        lyrics.push(Lyric { note: index, verse, text, continues, hyphenated, held: false });
    }
    lyrics
}
