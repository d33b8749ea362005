//! The events of one track, sorted by what they concern. It needs to know no other track.

use std::sync::atomic::{AtomicUsize, Ordering};

use ordinate_report::Result;

use super::channel::{Message, Setting};
use super::chunks::File;
use super::conductor::Mark;
use super::events::{Event, Events, Fault};
use super::exclusive::{self, Exclusive};
use super::faults::{damaged, too_many};
use super::keyboard::{Keyboard, Press};
use super::losses::{Loss, Losses};
use super::lyrics::Lyric;
use super::ports::Address;
use super::repaired::Repaired;
use super::words::is_blank;
use crate::midi::protocol::{CHANNELS, Lane, MOST_PORTS, controller, meta, status};

/// The fewest bytes of a note-on and its note-off.
const BYTES_PER_NOTE: usize = 6;
/// How many events are read between looks at the limits.
const BATCH: usize = 1 << 12;
/// The most of each kind of event that is read from a file: notes, settings, and meta events.
const LIMITS: [(usize, &str); 3] = [
    (20_000_000, "notes"),
    (20_000_000, "programs, bends and controller changes"),
    (1_000_000, "tempi, meters, keys, markers and texts"),
];

/// What all tracks have read so far, of each kind in [`LIMITS`].
#[derive(Default)]
pub(super) struct Totals([AtomicUsize; 3]);

/// Its lanes number their ports by their places in `addresses`.
#[derive(Default)]
pub(super) struct Track<'a> {
    pub(super) name: Option<&'a [u8]>,
    pub(super) instrument_name: Option<&'a [u8]>,
    pub(super) addresses: Vec<Address<'a>>,
    /// The presses on each lane that has some.
    pub(super) voices: Vec<(Lane, Vec<Press>)>,
    pub(super) settings: Vec<(Lane, Setting)>,
    pub(super) marks: Vec<(u64, Mark<'a>)>,
    pub(super) lyrics: Vec<Lyric<'a>>,
    pub(super) texts: Vec<Lyric<'a>>,
    pub(super) copyright: Vec<&'a [u8]>,
    pub(super) end: u64,
    /// Whether anything in it is addressed to an XG synthesiser.
    pub(super) is_xg: bool,
    /// Says so, if the file is cut short inside it.
    pub(super) cut: Option<String>,
    pub(super) losses: Losses,
    pub(super) repaired: Repaired,
}

struct Reader<'a> {
    track: Track<'a>,
    events: Events<'a>,
    /// By [`Lane::index`].
    keyboards: Vec<Option<Box<Keyboard>>>,
    port: u8,
    note_count: usize,
    /// What it has added to the totals.
    counted: [usize; 3],
    counts_seconds: bool,
}

impl<'a> Track<'a> {
    /// Reads track `index` of `file`, as if it started at the tick `start`.
    pub(super) fn read(file: &File<'a>, index: usize, start: u64, totals: &Totals) -> Result<Self> {
        let (chunk, number) = (&file.tracks[index], index + 1);
        let mut reader = Reader {
            track: Self { addresses: vec![Address::default()], ..Self::default() },
            events: Events::new(chunk.bytes, chunk.offset, start),
            keyboards: Vec::new(),
            port: 0,
            note_count: 0,
            counted: [0; 3],
            counts_seconds: file.counts_seconds,
        };
        for count in 1.. {
            if count % BATCH == 0 {
                reader.count(totals)?;
            }
            let (offset, is_at_end) = (reader.events.offset(), reader.events.rest().is_empty());
            match reader.events.read() {
                Ok(Event::Meta { kind: meta::END_OF_TRACK, .. }) => {
                    let is_padding = reader.events.rest().iter().all(|&byte| byte == 0);
                    reader.track.losses.add_many(Loss::OtherData, (!is_padding).into());
                    break;
                }
                Ok(event) => reader.add_event(event),
                Err(Fault::Unfinished) if chunk.is_cut => {
                    let end = chunk.offset + chunk.bytes.len();
                    let cut = format!("byte {end}: the file is cut short, inside track {number}");
                    reader.track.cut = Some(cut);
                    break;
                }
                Err(Fault::Unfinished) if is_at_end => break,
                Err(Fault::Unfinished) => {
                    let cause = format!("an event runs past the end of track {number}");
                    return Err(damaged(offset, cause));
                }
                Err(Fault::Wrong(at, cause)) => {
                    return Err(damaged(at, format!("in track {number}, {cause}")));
                }
            }
        }
        reader.count(totals)?;
        Ok(reader.finish())
    }
}

impl<'a> Reader<'a> {
    fn count(&mut self, totals: &Totals) -> Result<()> {
        let Track { settings, marks, lyrics, texts, copyright, .. } = &self.track;
        let metas = marks.len() + lyrics.len() + texts.len() + copyright.len();
        for (kind, count) in [self.note_count, settings.len(), metas].into_iter().enumerate() {
            let (more, (most, things)) = (count.saturating_sub(self.counted[kind]), LIMITS[kind]);
            self.counted[kind] += more;
            if totals.0[kind].fetch_add(more, Ordering::Relaxed) + more > most {
                return Err(too_many(most, things));
            }
        }
        Ok(())
    }

    fn finish(self) -> Track<'a> {
        let mut track =
            Track { end: self.events.tick, repaired: self.events.repaired, ..self.track };
        for (index, keyboard) in self.keyboards.into_iter().enumerate() {
            let Some(keyboard) = keyboard else { continue };
            let lane = Lane::new((index / CHANNELS) as u8, (index % CHANNELS) as u8);
            track.voices.push((lane, keyboard.finish(track.end, &mut track.losses)));
        }
        track
    }

    #[inline]
    fn add_event(&mut self, event: Event<'a>) {
        match event {
            Event::Channel { kind, channel, first, second } => {
                self.add_message(kind, Lane::new(self.port, channel), first, second);
            }
            Event::Meta { kind, data } => self.add_meta(kind, data),
            Event::Exclusive(data) => self.add_exclusive(data),
            Event::System => self.track.losses.add(Loss::OtherEvent),
            Event::Void => {}
        }
    }

    #[inline]
    fn add_message(&mut self, kind: u8, lane: Lane, first: u8, second: u8) {
        let (tick, order) = (self.events.tick, self.events.offset() as u32);
        let keyboard = self.keyboards.get_mut(lane.index()).and_then(Option::as_deref_mut);
        match (kind, keyboard) {
            (status::NOTE_ON, Some(keyboard)) if second > 0 => {
                self.note_count += 1;
                keyboard.press(tick, order, first, second);
            }
            (status::NOTE_ON | status::NOTE_OFF, Some(keyboard)) => keyboard.release(tick, first),
            (status::NOTE_ON, None) if second > 0 => {
                self.add_keyboard(lane).press(tick, order, first, second);
                self.note_count += 1;
            }
            (status::NOTE_ON | status::NOTE_OFF, None) => {}
            (status::KEY_PRESSURE | status::CHANNEL_PRESSURE, _) => {
                self.track.losses.add(Loss::Pressure);
            }
            (status::PROGRAM, _) => self.set(lane, Message::Program(first)),
            (status::BEND, _) => {
                self.set(lane, Message::Bend(u16::from(second) << 7 | u16::from(first)));
            }
            (_, keyboard) => {
                if (first == controller::ALL_SOUND_OFF || first >= controller::ALL_NOTES_OFF)
                    && let Some(keyboard) = keyboard
                {
                    keyboard.release_all(tick);
                }
                self.set(lane, Message::Controller(first, second));
            }
        }
    }

    /// Most tracks play on one channel, so the first has room for all that the track can hold.
    #[cold]
    fn add_keyboard(&mut self, lane: Lane) -> &mut Keyboard {
        let room = if self.note_count == 0 { self.events.rest().len() / BYTES_PER_NOTE } else { 0 };
        self.keyboards.resize_with(self.keyboards.len().max(lane.index() + 1), || None);
        self.keyboards[lane.index()].insert(Box::new(Keyboard::new(room + 1)))
    }

    fn set(&mut self, lane: Lane, message: Message) {
        let (tick, order) = (self.events.tick, self.events.offset() as u32);
        self.track.settings.push((lane, Setting { tick, order, message }));
    }

    fn add_exclusive(&mut self, data: &[u8]) {
        self.track.is_xg |= exclusive::is_xg(data);
        let (tick, port) = (self.events.tick, self.port);
        match Exclusive::parse(data) {
            Exclusive::Reset => {
                // It undoes what its own track has set on this tick, and comes before all others'.
                let is_undone = |it: &mut (Lane, Setting)| it.1.tick == tick && it.0.port() == port;
                while self.track.settings.pop_if(is_undone).is_some() {}
                (0..CHANNELS as u8).for_each(|it| self.set(Lane::new(port, it), Message::Reset));
            }
            Exclusive::Drums(channel, is_on) => {
                self.set(Lane::new(port, channel), Message::Drums(is_on));
            }
            Exclusive::Tuning => self.track.losses.add(Loss::Tuning),
            Exclusive::Other => self.track.losses.add(Loss::Exclusive),
        }
    }

    /// Moves to the port of `given`. A track's first device and first number hold from its start.
    fn move_to(&mut self, given: Address<'a>) {
        let addresses = &mut self.track.addresses;
        addresses.iter_mut().for_each(|address| *address = address.or(given));
        let address = given.or(addresses[usize::from(self.port)]);
        let place = addresses.iter().position(|known| *known == address).unwrap_or(addresses.len());
        let Ok(port) = u8::try_from(place) else { return self.track.losses.add(Loss::OtherEvent) };
        addresses.extend((place == addresses.len()).then_some(address));
        self.port = port;
    }

    fn add_meta(&mut self, kind: u8, data: &'a [u8]) {
        let (track, tick) = (&mut self.track, self.events.tick);
        match (kind, data) {
            (meta::CHANNEL_PREFIX, _) | (..=meta::LAST_TEXT, []) => {}
            (meta::LYRIC, _) => track.lyrics.push((tick, data)),
            (meta::TEXT, _) => track.texts.push((tick, data)),
            (..=meta::LAST_TEXT, _) if is_blank(data) => {}
            (meta::COPYRIGHT, _) => track.copyright.push(data),
            (meta::TRACK_NAME, _) if track.name.is_none() => track.name = Some(data),
            (meta::INSTRUMENT_NAME, _) if track.instrument_name.is_none() => {
                track.instrument_name = Some(data);
            }
            (meta::PORT, &[port @ ..MOST_PORTS]) => {
                self.move_to(Address { device: None, number: Some(port) });
            }
            (meta::DEVICE_NAME, _) => self.move_to(Address { device: Some(data), number: None }),
            (meta::TEMPO, _) if self.counts_seconds => track.losses.add(Loss::TimecodeTempo),
            (meta::TEMPO | meta::METER | meta::KEY | meta::MARKER, _) => {
                match Mark::parse(kind, data) {
                    Some(mark) => track.marks.push((tick, mark)),
                    None => track.losses.add(Loss::Malformed),
                }
            }
            (..=meta::LAST_TEXT, _) => track.losses.add(Loss::Text),
            _ => track.losses.add(Loss::OtherEvent),
        }
    }
}
