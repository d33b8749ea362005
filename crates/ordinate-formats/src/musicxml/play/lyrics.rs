//! The syllable that each note sings: a repeat takes the next verse.

use std::collections::BTreeMap;

use ordinate_time::Ratio;

use crate::musicxml::written::{Head, Lyric};

pub(super) struct Singer<'a> {
    lyrics: &'a [Lyric],
    sung: Vec<bool>,
    /// The verse that each line sings in this bar.
    verses: BTreeMap<usize, u32>,
    /// The lines that hold a syllable, each with the end of its last note. A rest ends that.
    holding: BTreeMap<usize, Ratio>,
}

impl<'a> Singer<'a> {
    pub(super) fn new(lyrics: &'a [Lyric]) -> Self {
        Self {
            lyrics,
            sung: vec![false; lyrics.len()],
            verses: BTreeMap::new(),
            holding: BTreeMap::new(),
        }
    }

    /// A line sings the verse of this `pass`, from 0, if the bar has that, and else its first.
    pub(super) fn open_bar(&mut self, heads: &[Head], pass: u32) {
        self.verses.clear();
        for head in heads {
            for lyric in &self.lyrics[head.lyrics.clone()] {
                let verse = self.verses.entry(head.note.line()).or_insert(lyric.verse);
                *verse = std::cmp::min_by_key(*verse, lyric.verse, |&verse| (verse != pass, verse));
            }
        }
    }

    /// What `head` sings, when it is played from `onset` to `end`.
    pub(super) fn syllable(&mut self, head: &Head, onset: Ratio, end: Ratio) -> Option<&'a str> {
        let (line, lyrics) = (head.note.line(), self.lyrics);
        let own = head.lyrics.clone().find(|&it| self.verses.get(&line) == Some(&lyrics[it].verse));
        if own.is_none() && !head.leads {
            return None;
        }
        let is_held = self.holding.remove(&line).is_some_and(|until| until >= onset);
        if own.map_or(is_held, |it| lyrics[it].is_held) {
            self.holding.insert(line, end);
        }
        own.into_iter().for_each(|it| self.sung[it] = true);
        own.map(|it| &lyrics[it].syllable[..]).or(is_held.then_some("_"))
    }

    pub(super) fn unsung(&self) -> usize {
        self.sung.iter().filter(|&&sung| !sung).count()
    }
}
