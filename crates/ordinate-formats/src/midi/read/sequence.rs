//! The events of all tracks, sorted by what they concern.

use std::collections::BTreeMap;
use std::ops::Range;

use ordinate_report::Result;

use super::channel::{Message, Setting};
use super::chunks::{Chunk, File};
use super::conductor::Mark;
use super::events::{Event, Events, Fault, text};
use super::keyboard::{Keyboard, Press};
use super::losses::{Loss, Losses};
use super::tuning;
use super::{damaged, too_many};
use crate::midi::protocol::{COMPOSER_LABEL, Lane, MOST_PORTS, controller, meta, status};

/// The most notes that are read from a file.
const MOST_NOTES: usize = 20_000_000;
/// The most programs, bends and controller changes.
const MOST_SETTINGS: usize = 20_000_000;
/// The most tempi, meters, keys and markers.
const MOST_MARKS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Track {
    pub(super) name: Option<String>,
    pub(super) instrument_name: Option<String>,
    pub(super) presses: Vec<Press>,
    pub(super) end: u64,
}

#[derive(Default)]
pub(super) struct Sequence<'a> {
    pub(super) tracks: Vec<Track>,
    pub(super) title: Option<String>,
    pub(super) composer: Option<String>,
    /// Whether one track is all that the file has.
    pub(super) is_single_track: bool,
    pub(super) settings: BTreeMap<Lane, Vec<Setting>>,
    pub(super) marks: Vec<(u64, Mark<'a>)>,
    pub(super) losses: Losses,
    /// Where the file is cut short, if that is inside a track.
    pub(super) cut: Option<String>,
    pub(super) note_count: usize,
    setting_count: usize,
    counts_seconds: bool,
}

/// A track while it is read.
struct Reading {
    track: Track,
    keyboard: Keyboard,
    settings: Vec<(Lane, Setting)>,
    port: u8,
}

impl<'a> Sequence<'a> {
    pub(super) fn gather(file: &File<'a>, tracks: Range<usize>) -> Result<Self> {
        let mut sequence = Self {
            is_single_track: file.tracks.len() == 1,
            counts_seconds: file.counts_seconds,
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
        sequence.title = sequence.tracks.first().and_then(|track| track.name.clone());
        Ok(sequence)
    }

    fn add_track(&mut self, chunk: &Chunk<'a>, number: usize, start: u64) -> Result<()> {
        let mut reading = Reading {
            track: Track::default(),
            keyboard: Keyboard::new(),
            settings: Vec::new(),
            port: 0,
        };
        let mut events = Events::new(chunk, start);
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
        let presses = reading.keyboard.finish(events.tick, &mut self.losses);
        for (lane, mut setting) in reading.settings {
            if presses.is_empty() {
                // A track with no notes is there to set up the others, so at each tick it goes first.
                setting.order = 0;
            }
            self.settings.entry(lane).or_default().push(setting);
        }
        self.tracks.push(Track { presses, end: events.tick, ..reading.track });
        Ok(())
    }

    #[inline]
    fn add_event(&mut self, reading: &mut Reading, tick: u64, event: Event<'a>) -> Result<()> {
        match event {
            Event::Channel { kind, channel, first, second } => {
                return self.add_message(reading, tick, kind, channel, [first, second]);
            }
            Event::Meta { kind, data } => self.add_meta(reading, tick, kind, data),
            Event::Exclusive(data) if tuning::resets(data) => {}
            Event::Exclusive(data) if tuning::retunes(data) => self.losses.add(Loss::Tuning),
            Event::Exclusive(_) => self.losses.add(Loss::Exclusive),
            Event::System => self.losses.add(Loss::OtherEvent),
        }
        if self.marks.len() > MOST_MARKS {
            return Err(too_many(MOST_MARKS, "tempi, meters, keys and markers"));
        }
        Ok(())
    }

    #[inline]
    fn add_message(
        &mut self,
        reading: &mut Reading,
        tick: u64,
        kind: u8,
        channel: u8,
        [first, second]: [u8; 2],
    ) -> Result<()> {
        let lane = Lane::new(reading.port, channel);
        let order = (1 + self.note_count + self.setting_count) as u32;
        let message = match kind {
            status::NOTE_ON if second > 0 => {
                if self.note_count == MOST_NOTES {
                    return Err(too_many(MOST_NOTES, "notes"));
                }
                self.note_count += 1;
                reading.keyboard.press(tick, order, lane, first, second);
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
        if self.setting_count == MOST_SETTINGS {
            return Err(too_many(MOST_SETTINGS, "programs, bends and controller changes"));
        }
        self.setting_count += 1;
        reading.settings.push((lane, Setting { tick, order, message }));
        Ok(())
    }

    fn add_meta(&mut self, reading: &mut Reading, tick: u64, kind: u8, data: &'a [u8]) {
        let Track { name, instrument_name, .. } = &mut reading.track;
        let words = || Some(text(data)).filter(|words| !words.is_empty());
        match (kind, data) {
            (meta::CHANNEL_PREFIX, _) | (..=meta::LAST_TEXT, []) => {}
            (meta::TRACK_NAME, _) if name.is_none() => *name = words(),
            (meta::INSTRUMENT_NAME, _) if instrument_name.is_none() => *instrument_name = words(),
            (meta::TEXT, _)
                if self.composer.is_none() && data.starts_with(COMPOSER_LABEL.as_bytes()) =>
            {
                self.composer = Some(text(&data[COMPOSER_LABEL.len()..]));
            }
            (meta::PORT, &[port @ ..MOST_PORTS]) => reading.port = port,
            (meta::TEMPO, _) if self.counts_seconds => self.losses.add(Loss::TimecodeTempo),
            (meta::TEMPO | meta::METER | meta::KEY | meta::MARKER, _) => {
                match Mark::parse(kind, data) {
                    Some(mark) => self.marks.push((tick, mark)),
                    None => self.losses.add(Loss::Malformed),
                }
            }
            (meta::LYRIC, _) => self.losses.add(Loss::Lyric),
            (..=meta::LAST_TEXT, _) => self.losses.add(Loss::Text),
            _ => self.losses.add(Loss::OtherEvent),
        }
    }
}
