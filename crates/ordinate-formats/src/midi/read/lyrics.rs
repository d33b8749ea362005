//! Lyrics and karaoke words, put on the notes that sing them.

use std::cmp::Reverse;

use ordinate_report::Result;
use ordinate_score::marks::clipped;
use ordinate_score::{Note, Part};
use ordinate_time::{Ratio, r};

use super::clock::Clock;
use super::words::Words;

/// How near to a note a syllable must be to count towards choosing the singer.
const NEAR: Ratio = r(1, 32);
/// The most syllables that the singer is chosen by.
const MAX_COMPARED: usize = 64;
/// Karaoke files start a line with one of these.
const LINE_SIGNS: [char; 2] = ['/', '\\'];

/// The bytes of a syllable, and its tick.
pub(super) type Lyric<'a> = (u64, &'a [u8]);

/// Gives `lyrics` to the one of `parts` whose notes they fit best, and says whether there was one.
/// Each goes to the top note of the nearest onset, so several may share a note.
pub(super) fn sing(
    parts: &mut [Part],
    lyrics: &[Lyric],
    words: &Words,
    clock: &Clock,
) -> Result<bool> {
    let syllables = syllables(lyrics, words, clock)?;
    let sample = syllables.iter().step_by(syllables.len() / MAX_COMPARED + 1);
    let unfitness = |part: &&mut Part| {
        let notes = part.notes();
        let fits =
            sample.clone().filter(|(at, _)| distance(&notes[nearest(notes, *at)], *at) <= NEAR);
        let is_sung = notes.iter().take(MAX_COMPARED).any(|note| note.lyric().is_some());
        (part.instrument().is_drums(), Reverse(fits.count()), is_sung, notes.len())
    };
    if syllables.is_empty() {
        return Ok(true);
    }
    let Some(singer) = parts.iter_mut().min_by_key(unfitness) else { return Ok(false) };
    let mut notes = singer.notes().to_vec();
    let mut placed: Vec<(usize, String)> = Vec::new();
    for (at, syllable) in syllables {
        let index = nearest(&notes, at);
        match placed.last_mut().filter(|last| last.0 == index) {
            Some((_, before)) => {
                match before.strip_suffix('-') {
                    Some(stem) => before.truncate(stem.len()),
                    None => before.push(' '),
                }
                before.push_str(&syllable);
            }
            None => placed.push((index, syllable)),
        }
    }
    for (index, syllable) in placed {
        notes[index] = notes[index].with_lyric(clipped(&syllable))?;
    }
    *singer = std::mem::replace(singer, Part::new("")).with_notes(notes)?;
    Ok(true)
}

/// The syllables as a composer types them, with a hyphen where a word goes on.
fn syllables(lyrics: &[Lyric], words: &Words, clock: &Clock) -> Result<Vec<(Ratio, String)>> {
    let is_gap = |letter: char| letter.is_whitespace() || letter.is_control();
    // Where a file has spaces between its words, syllables with none between them are one word.
    let has_spaces = lyrics.iter().any(|(_, text)| text.starts_with(b" ") || text.ends_with(b" "));
    let (mut found, mut is_open) = (Vec::<(Ratio, String)>::new(), false);
    for &(tick, text) in lyrics {
        let text = words.decode(text);
        let bare = text.trim_start_matches(|it| is_gap(it) || LINE_SIGNS.contains(&it));
        let (goes_on, syllable) = (bare.len() == text.len(), bare.trim_end_matches(is_gap));
        if !syllable.is_empty() {
            if let Some((_, before)) = found.last_mut().filter(|_| is_open && goes_on)
                && syllable != "_"
            {
                before.push('-');
            }
            found.push((clock.snapped(tick)?, syllable.replace(char::is_control, " ")));
        }
        is_open = has_spaces && !bare.is_empty() && bare == syllable && !bare.ends_with(['-', '_']);
    }
    Ok(found)
}

fn distance(note: &Note, at: Ratio) -> Ratio {
    note.onset().checked_sub(at).map_or(Ratio::MAX, Ratio::abs)
}

/// The place of the highest of the notes that start nearest to `at`.
fn nearest(notes: &[Note], at: Ratio) -> usize {
    let after = |time: Ratio| notes.partition_point(|note| note.onset() <= time);
    let next = after(at);
    match (next.checked_sub(1), notes.get(next)) {
        (Some(last), Some(later)) if distance(&notes[last], at) <= distance(later, at) => last,
        (_, Some(later)) => after(later.onset()) - 1,
        (last, None) => last.unwrap_or_default(),
    }
}
