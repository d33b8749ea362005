//! The events of all tracks, sorted by what they concern.

use std::collections::BTreeMap;
use std::ops::Range;

use ordinate_report::Result;

use super::channel::{Message, Setting};
use super::chunks::{Chunk, File};
use super::conductor::Mark;
use super::events::{Event, Events, Fault};
use super::exclusive::{self, Exclusive};
use super::keyboard::{Keyboard, Press};
use super::losses::{Loss, Losses};
use super::lyrics::Lyric;
use super::mended::Mended;
use super::ports::{Address, Ports};
use super::words::{Words, is_blank};
use super::{damaged, too_many};
use crate::midi::protocol::{CHANNELS, COMPOSER_LABEL, Lane, MOST_PORTS, controller, meta, status};

/// The most notes that are read from a file.
const MAX_NOTES: usize = 20_000_000;
/// The most programs, bends and controller changes.
const MAX_SETTINGS: usize = 20_000_000;
/// The most tempi, meters, keys, markers and texts.
const MAX_MARKS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Track<'a> {
    pub(super) name: Option<&'a [u8]>,
    pub(super) instrument_name: Option<&'a [u8]>,
    pub(super) presses: Vec<Press>,
    pub(super) lyrics: Vec<Lyric<'a>>,
    pub(super) end: u64,
}

#[derive(Default)]
pub(super) struct Sequence<'a> {
    pub(super) tracks: Vec<Track<'a>>,
    pub(super) title: Option<&'a [u8]>,
    pub(super) composer: Option<&'a [u8]>,
    pub(super) copyright: Vec<&'a [u8]>,
    /// The words of tracks that have no notes, in order of time.
    pub(super) lyrics: Vec<Lyric<'a>>,
    /// Text events, which are the words and the heading of a karaoke file.
    texts: Vec<Lyric<'a>>,
    word_count: usize,
    /// Whether one track is all that the file has.
    pub(super) is_single_track: bool,
    pub(super) settings: BTreeMap<Lane, Vec<Setting>>,
    pub(super) marks: Vec<(u64, Mark<'a>)>,
    pub(super) words: Words,
    pub(super) losses: Losses,
    pub(super) mended: Mended,
    /// Whether anything in the file is addressed to an XG synthesiser.
    pub(super) is_xg: bool,
    /// Where the file is cut short, if that is inside a track.
    pub(super) cut: Option<String>,
    pub(super) note_count: usize,
    setting_count: usize,
    counts_seconds: bool,
    ports: Ports<'a>,
}

/// A track while it is read.
struct Reading<'a> {
    track: Track<'a>,
    keyboard: Keyboard,
    settings: Vec<(Lane, Setting)>,
    address: Address<'a>,
    port: u8,
}

impl<'a> Sequence<'a> {
    pub(super) fn gather(file: &File<'a>, tracks: Range<usize>) -> Result<Self> {
        let mut sequence = Self {
            is_single_track: file.tracks.len() == 1,
            counts_seconds: file.counts_seconds,
            mended: file.mended.clone(),
            ..Self::default()
        };
        sequence.losses.add_many(Loss::OtherData, file.others);
        for index in tracks {
            let last = sequence.tracks.last().filter(|_| file.is_sequential);
            sequence.add_track(
                &file.tracks[index],
                index + 1,
                last.map_or(0, |track| track.end),
            )?;
        }
        sequence.title = sequence.tracks.first().and_then(|track| track.name);
        sequence.sort_texts();
        sequence.words.settle();
        Ok(sequence)
    }

    /// In a karaoke file, `@T` starts the title and then the author, and plain texts are the words.
    fn sort_texts(&mut self) {
        let texts = std::mem::take(&mut self.texts);
        let is_karaoke = texts.iter().any(|(_, text)| text.starts_with(b"@K"));
        let has_lyrics = self.tracks.iter().any(|track| !track.lyrics.is_empty());
        let (is_sung, mut headings) = (has_lyrics || !self.lyrics.is_empty(), 0);
        for (tick, text) in texts {
            match text {
                [b'@', b'K' | b'V' | b'L', ..] if is_karaoke => {}
                [b'@', b'T', heading @ ..] if is_karaoke && headings < 2 => {
                    let field = if headings == 0 { &mut self.title } else { &mut self.composer };
                    (*field, headings) = (Some(self.words.keep(heading)), headings + 1);
                }
                [first, ..] if is_karaoke && *first != b'@' && !is_sung => {
                    self.lyrics.push((tick, self.words.keep(text)));
                }
                _ => self.losses.add_many(Loss::Text, (!is_blank(text)).into()),
            }
        }
        self.lyrics.sort_by_key(|&(tick, _)| tick);
    }

    fn add_track(&mut self, chunk: &Chunk<'a>, number: usize, start: u64) -> Result<()> {
        let mut reading = Reading {
            track: Track::default(),
            keyboard: Keyboard::new(),
            settings: Vec::new(),
            address: Address::default(),
            port: 0,
        };
        let mut events = Events::new(chunk.bytes, chunk.offset, start);
        while !events.rest().is_empty() || chunk.is_cut {
            let offset = events.offset();
            match events.read() {
                Ok(Event::Meta { kind: meta::END_OF_TRACK, .. }) => {
                    let is_padding = events.rest().iter().all(|&byte| byte == 0);
                    self.losses.add_many(Loss::OtherData, (!is_padding).into());
                    break;
                }
                Ok(event) => self.add_event(&mut reading, events.tick, event)?,
                Err(Fault::Unfinished) if chunk.is_cut => {
                    let end = chunk.offset + chunk.bytes.len();
                    self.cut =
                        Some(format!("byte {end}: the file is cut short, inside track {number}"));
                    break;
                }
                Err(Fault::Unfinished) => {
                    return Err(damaged(
                        offset,
                        format!("an event runs past the end of track {number}"),
                    ));
                }
                Err(Fault::Wrong(at, cause)) => {
                    return Err(damaged(at, format!("in track {number}, {cause}")));
                }
            }
        }
        self.mended.include(&events.mended);
        let presses = reading.keyboard.finish(events.tick, &mut self.losses);
        for (lane, mut setting) in reading.settings {
            if presses.is_empty() {
                // A track with no notes is there to set up the others, so at each tick it goes first.
                setting.order = 0;
            }
            self.settings.entry(lane).or_default().push(setting);
        }
        if presses.is_empty() {
            self.lyrics.append(&mut reading.track.lyrics);
        }
        self.tracks.push(Track { presses, end: events.tick, ..reading.track });
        Ok(())
    }

    #[inline]
    fn add_event(&mut self, reading: &mut Reading<'a>, tick: u64, event: Event<'a>) -> Result<()> {
        match event {
            Event::Channel { kind, channel, first, second } => {
                return self.add_message(reading, tick, kind, channel, [first, second]);
            }
            Event::Meta { kind, data } => self.add_meta(reading, tick, kind, data),
            Event::Exclusive(data) => self.add_exclusive(reading, tick, data)?,
            Event::Void => {}
            Event::System => self.losses.add(Loss::OtherEvent),
        }
        if self.marks.len() + self.word_count > MAX_MARKS {
            return Err(too_many(MAX_MARKS, "tempi, meters, keys, markers and texts"));
        }
        Ok(())
    }

    #[inline]
    fn add_message(
        &mut self,
        reading: &mut Reading<'a>,
        tick: u64,
        kind: u8,
        channel: u8,
        [first, second]: [u8; 2],
    ) -> Result<()> {
        let lane = Lane::new(reading.port, channel);
        let message = match kind {
            status::NOTE_ON if second > 0 => {
                if self.note_count == MAX_NOTES {
                    return Err(too_many(MAX_NOTES, "notes"));
                }
                self.note_count += 1;
                reading.keyboard.press(tick, self.order(), lane, first, second);
                return Ok(());
            }
            status::NOTE_ON | status::NOTE_OFF => {
                reading.keyboard.release(tick, channel, first);
                return Ok(());
            }
            status::KEY_PRESSURE | status::CHANNEL_PRESSURE => {
                self.losses.add(Loss::Pressure);
                return Ok(());
            }
            status::PROGRAM => Message::Program(first),
            status::BEND => Message::Bend(u16::from(second) << 7 | u16::from(first)),
            _ => {
                if first == controller::ALL_SOUND_OFF || first >= controller::ALL_NOTES_OFF {
                    reading.keyboard.release_all(tick, channel);
                }
                Message::Controller(first, second)
            }
        };
        self.add_setting(reading, tick, lane, message)
    }

    /// The place among the file's events of the one that was counted last.
    fn order(&self) -> u32 {
        (self.note_count + self.setting_count) as u32
    }

    fn add_setting(
        &mut self,
        reading: &mut Reading,
        tick: u64,
        lane: Lane,
        message: Message,
    ) -> Result<()> {
        if self.setting_count == MAX_SETTINGS {
            return Err(too_many(MAX_SETTINGS, "programs, bends and controller changes"));
        }
        self.setting_count += 1;
        reading.settings.push((lane, Setting { tick, order: self.order(), message }));
        Ok(())
    }

    fn add_exclusive(&mut self, reading: &mut Reading, tick: u64, data: &[u8]) -> Result<()> {
        self.is_xg |= exclusive::is_xg(data);
        let port = reading.port;
        match Exclusive::parse(data) {
            Exclusive::Reset => {
                // It undoes what its own track has set on this tick, and comes before all others'.
                let is_undone = |it: &mut (Lane, Setting)| it.1.tick == tick && it.0.port() == port;
                while reading.settings.pop_if(is_undone).is_some() {}
                for channel in 0..CHANNELS as u8 {
                    self.add_setting(reading, tick, Lane::new(port, channel), Message::Reset)?;
                }
            }
            Exclusive::Drums(channel, is_on) => {
                self.add_setting(reading, tick, Lane::new(port, channel), Message::Drums(is_on))?;
            }
            Exclusive::Tuning => self.losses.add(Loss::Tuning),
            Exclusive::Other => self.losses.add(Loss::Exclusive),
        }
        Ok(())
    }

    /// A track's first device and first port hold from its start.
    fn set_address(&mut self, reading: &mut Reading<'a>, address: Address<'a>, is_first: bool) {
        let Some(port) = self.ports.find(address) else { return self.losses.add(Loss::OtherEvent) };
        (reading.address, reading.port) = (address, port);
        if is_first {
            reading.keyboard.move_to(port);
            reading
                .settings
                .iter_mut()
                .for_each(|(lane, _)| *lane = Lane::new(port, lane.channel()));
        }
    }

    fn add_meta(&mut self, reading: &mut Reading<'a>, tick: u64, kind: u8, data: &'a [u8]) {
        let Track { name, instrument_name, lyrics, .. } = &mut reading.track;
        let address = reading.address;
        match (kind, data) {
            (meta::CHANNEL_PREFIX, _) => {}
            (..=meta::LAST_TEXT, []) => {}
            (meta::TRACK_NAME | meta::INSTRUMENT_NAME | meta::DEVICE_NAME, _) if is_blank(data) => {}
            (meta::TRACK_NAME, _) if name.is_none() => *name = Some(self.words.keep(data)),
            (meta::INSTRUMENT_NAME, _) if instrument_name.is_none() => {
                *instrument_name = Some(self.words.keep(data))
            }
            (meta::TEXT, _)
                if self.composer.is_none() && data.starts_with(COMPOSER_LABEL.as_bytes()) =>
            {
                self.composer = Some(self.words.keep(&data[COMPOSER_LABEL.len()..]));
            }
            (meta::PORT, &[port @ ..MOST_PORTS]) => {
                let numbered = Address { number: Some(port), ..address };
                self.set_address(reading, numbered, address.number.is_none());
            }
            (meta::DEVICE_NAME, _) => {
                let named = Address { device: Some(data), ..address };
                self.set_address(reading, named, address.device.is_none());
            }
            (meta::TEMPO, _) if self.counts_seconds => self.losses.add(Loss::TimecodeTempo),
            (meta::TEMPO | meta::METER | meta::KEY | meta::MARKER, _) => {
                let data = if kind == meta::MARKER { self.words.keep(data) } else { data };
                match Mark::parse(kind, data) {
                    Some(mark) => self.marks.push((tick, mark)),
                    None => self.losses.add(Loss::Malformed),
                }
            }
            (meta::LYRIC | meta::TEXT | meta::COPYRIGHT, _) => {
                self.word_count += 1;
                match kind {
                    meta::LYRIC => lyrics.push((tick, self.words.keep(data))),
                    meta::TEXT => self.texts.push((tick, data)),
                    _ => self.copyright.push(self.words.keep(data)),
                }
            }
            (..=meta::LAST_TEXT, _) => self.losses.add(Loss::Text),
            _ => self.losses.add(Loss::OtherEvent),
        }
    }
}
