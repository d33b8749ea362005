//! The track of one voice on one port: its name, its notes and its lyrics.

use midly::num::u4;
use midly::{MetaMessage, MidiMessage};
use ordinate_report::Result;
use ordinate_score::Part;

use super::context::Context;
use super::encoder::{TrackEncoder, text};
use super::homes::Seat;
use super::plan::Plan;
use super::sequencer::Sequencer;
use super::sink::{Sink, data};
use super::strike::{Strike, Striker};

/// A note-on and a note-off, with one delta of two bytes.
const BYTES_PER_NOTE: usize = 9;

pub(super) struct Track<'a> {
    pub(super) part: &'a Part,
    pub(super) seat: &'a Seat,
    pub(super) plan: &'a Plan,
    pub(super) port: u8,
    /// Whether it is the one to declare its port's MPE zone.
    pub(super) opens_zone: bool,
}

impl Track<'_> {
    pub(super) fn encode(&self, context: &Context, names_port: bool) -> Result<Vec<u8>> {
        let Self { part, plan, port, .. } = *self;
        let is_sung = part.is_marked() && plan.ports.keys().next() == Some(&port);
        let lyrics = if is_sung { lyrics(part, context)? } else { Vec::new() };
        let mut out =
            TrackEncoder::with_capacity(part.notes().len() / plan.ports.len() * BYTES_PER_NOTE);
        out.meta(0, MetaMessage::TrackName(text(part.name())?));
        if names_port {
            out.meta(0, MetaMessage::MidiPort(data(port)));
        }
        self.open(&mut out);
        let out = if lyrics.is_empty() {
            self.play(context, out)?
        } else {
            let mut sung = self.play(context, Sung { out, lyrics: &lyrics })?;
            sung.sing_before(u64::MAX);
            sung.out
        };
        out.finish(context.clock.tick(context.score.length()))
    }

    /// Sends what comes before all else.
    pub(super) fn open(&self, out: &mut impl Sink) {
        if let Some(zone) = self.seat.zone.filter(|_| self.opens_zone) {
            zone.declare(0, out);
        }
    }

    /// Sends its notes and controllers to `out`, and gives that back.
    pub(super) fn play<S: Sink>(&self, context: &Context, out: S) -> Result<S> {
        let Self { part, seat, plan, port, .. } = *self;
        let mut sequencer = Sequencer::new(context, part, seat, &plan.ports[&port], out);
        let is_here = |strike: &Strike| strike.lane.port() == port && strike.velocity > 0;
        match &plan.strikes {
            Some(all) => all.split(|it| !is_here(it)).try_for_each(|run| sequencer.play(run))?,
            None => Striker::new(context, part, seat).in_batches(|batch| sequencer.play(batch))?,
        }
        sequencer.finish()
    }
}

/// Each syllable and its tick, in order. As MIDI's practice is, a space ends a word and there is
/// no hyphen. A chord sings its syllable once.
fn lyrics(part: &Part, context: &Context) -> Result<Vec<(u64, String)>> {
    let (mut lyrics, mut last) = (Vec::new(), None);
    for performed in context.ensemble.notes(part) {
        let note = performed.note();
        if let Some(syllable) = note.lyric().filter(|syllable| !syllable.is_held())
            && last.replace((note.onset(), syllable)) != Some((note.onset(), syllable))
        {
            let space = if syllable.is_hyphenated() { "" } else { " " };
            let words = syllable.text().replace('\u{a0}', " ") + space;
            text(&words)?;
            lyrics.push((context.clock.tick(performed.start()), words));
        }
    }
    lyrics.sort_by_key(|&(tick, _)| tick);
    Ok(lyrics)
}

/// Puts each syllable just before the note-ons of its tick.
struct Sung<'a> {
    out: TrackEncoder,
    lyrics: &'a [(u64, String)],
}

impl Sung<'_> {
    fn sing_before(&mut self, limit: u64) {
        while let [(tick, words), later @ ..] = self.lyrics
            && *tick < limit
        {
            self.out.meta(*tick, MetaMessage::Lyric(words.as_bytes()));
            self.lyrics = later;
        }
    }
}

impl Sink for Sung<'_> {
    fn send(&mut self, tick: u64, channel: u4, message: MidiMessage) {
        self.sing_before(tick + u64::from(matches!(message, MidiMessage::NoteOn { .. })));
        self.out.send(tick, channel, message);
    }
}
