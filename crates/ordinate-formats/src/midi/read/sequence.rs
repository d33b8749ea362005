//! The tracks of a file together, with what they set for one another.

use std::collections::BTreeMap;
use std::mem::take;
use std::ops::Range;

use ordinate_report::Result;
use rayon::prelude::*;

use super::channel::Setting;
use super::chunks::File;
use super::conductor::{Credits, Mark};
use super::losses::{Loss, Losses};
use super::lyrics::Lyric;
use super::ports::Ports;
use super::repaired::Repaired;
use super::track::{Totals, Track};
use super::words::{Words, is_blank};
use crate::midi::protocol::{COMPOSER_LABEL, Lane};

#[derive(Default)]
pub(super) struct Sequence<'a> {
    /// They keep their names, voices, lyrics and ends, and their lanes have the file's ports.
    pub(super) tracks: Vec<Track<'a>>,
    pub(super) credits: Credits<'a>,
    /// The words of tracks that have no notes, in order of time.
    pub(super) lyrics: Vec<Lyric<'a>>,
    pub(super) settings: BTreeMap<Lane, Vec<Setting>>,
    pub(super) marks: Vec<(u64, Mark<'a>)>,
    /// Whether one track is all that the file has.
    pub(super) is_single_track: bool,
    /// Whether anything in the file is addressed to an XG synthesiser.
    pub(super) is_xg: bool,
    /// Says where the file is cut short, if it is.
    pub(super) cut: Option<String>,
    pub(super) words: Words,
    pub(super) losses: Losses,
    pub(super) repaired: Repaired,
}

impl<'a> Sequence<'a> {
    pub(super) fn gather(file: &File<'a>, places: Range<usize>) -> Result<Self> {
        let totals = Totals::default();
        let read = |index, start| Track::read(file, index, start, &totals);
        let tracks: Vec<Result<Track>> = if file.is_sequential {
            let mut end = 0;
            places.map(|index| read(index, end).inspect(|track| end = track.end)).collect()
        } else {
            places.into_par_iter().map(|index| read(index, 0)).collect()
        };
        let mut sequence = Self {
            is_single_track: file.tracks.len() == 1,
            cut: file.missing_tracks(),
            repaired: file.repaired.clone(),
            ..Self::default()
        };
        sequence.losses.add_many(Loss::OtherData, file.others);
        let (mut ports, mut texts) = (Ports::default(), Vec::new());
        for track in tracks {
            let mut track = track?;
            texts.append(&mut track.texts);
            sequence.add(track, &mut ports);
        }
        sequence.credits.title = sequence.tracks.first().and_then(|track| track.name);
        sequence.sort_texts(texts);
        sequence.words = Words::guess(sequence.kept_texts());
        Ok(sequence)
    }

    pub(super) fn note_count(&self) -> usize {
        self.tracks.iter().flat_map(|track| &track.voices).map(|(_, presses)| presses.len()).sum()
    }

    fn add(&mut self, mut track: Track<'a>, ports: &mut Ports<'a>) {
        let ports: Vec<u8> = track.addresses.iter().map(|&address| ports.find(address)).collect();
        let in_file = |lane: Lane| Lane::new(ports[usize::from(lane.port())], lane.channel());
        track.voices.iter_mut().for_each(|(lane, _)| *lane = in_file(*lane));
        for (lane, mut setting) in take(&mut track.settings) {
            if track.voices.is_empty() {
                // A track with no notes is there to set up the others, so at each tick it goes first.
                setting.order = 0;
            }
            self.settings.entry(in_file(lane)).or_default().push(setting);
        }
        if track.voices.is_empty() {
            self.lyrics.append(&mut track.lyrics);
        }
        self.marks.append(&mut track.marks);
        self.credits.copyright.append(&mut track.copyright);
        self.is_xg |= track.is_xg;
        self.cut = track.cut.take().or(self.cut.take());
        self.losses.include(&track.losses);
        self.repaired.include(&track.repaired);
        self.tracks.push(track);
    }

    /// In a karaoke file, `@T` starts the title and then the author, and plain texts are the words.
    fn sort_texts(&mut self, texts: Vec<Lyric<'a>>) {
        let is_karaoke = texts.iter().any(|(_, text)| text.starts_with(b"@K"));
        let has_lyrics = self.tracks.iter().any(|track| !track.lyrics.is_empty());
        let (is_sung, mut headings) = (has_lyrics || !self.lyrics.is_empty(), 0);
        let Credits { title, composer, .. } = &mut self.credits;
        for (tick, text) in texts {
            match text {
                _ if composer.is_none() && text.starts_with(COMPOSER_LABEL.as_bytes()) => {
                    *composer = Some(&text[COMPOSER_LABEL.len()..]);
                }
                [b'@', b'K' | b'V' | b'L', ..] if is_karaoke => {}
                [b'@', b'T', heading @ ..] if is_karaoke && headings < 2 => {
                    *(if headings == 0 { &mut *title } else { &mut *composer }) = Some(heading);
                    headings += 1;
                }
                [first, ..] if is_karaoke && *first != b'@' && !is_sung => {
                    self.lyrics.push((tick, text));
                }
                _ => self.losses.add_many(Loss::Text, (!is_blank(text)).into()),
            }
        }
        self.lyrics.sort_by_key(|&(tick, _)| tick);
    }

    fn kept_texts(&self) -> impl Iterator<Item = &'a [u8]> {
        let Credits { title, composer, copyright } = &self.credits;
        let names = self.tracks.iter().map(|track| track.name.or(track.instrument_name));
        let lyrics = self.tracks.iter().flat_map(|track| &track.lyrics).chain(&self.lyrics);
        let markers = self.marks.iter().map(|(_, mark)| match mark {
            Mark::Marker(text) => Some(*text),
            _ => None,
        });
        let lines = names.chain([*title, *composer]).chain(markers).flatten();
        lines.chain(copyright.iter().copied()).chain(lyrics.map(|&(_, text)| text))
    }
}
