//! One voice of a score.

use std::cmp::Ordering;
use std::sync::OnceLock;

use ordinate_report::{Error, Result};
use ordinate_time::{Contour, Meters, Ratio, Tempo};

use crate::marks::Marks;
use crate::summary::Summary;
use crate::{Clef, Control, Instrument, Note, Pitch, Swing};

/// How far from the end a pushed note is put straight in its place.
const NEAR_THE_END: usize = 64;

/// One voice of a [`Score`](crate::Score): its notes, and what plays them.
///
/// Equality ignores its own meters and tempo, which only say how a player counts those notes.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    name: String,
    instrument: Instrument,
    channel: Option<u8>,
    drum_port: u8,
    clef: Option<Clef>,
    swing: Option<Swing>,
    chords: Option<String>,
    controls: Vec<Control>,
    dynamics: Contour<f64>,
    notes: Notes,
    counting: Counting,
}

/// How the player counts, where that is not as the score does.
#[derive(Clone, Debug, Default)]
struct Counting {
    meters: Option<Meters>,
    tempo: Option<Tempo>,
}

impl PartialEq for Counting {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Notes that are sorted when next read, so that pushing them in any order takes linear time.
#[derive(Clone)]
struct Notes {
    pushed: Vec<Note>,
    /// Present while `pushed` is out of order.
    sorted: Option<OnceLock<Vec<Note>>>,
    summary: Summary,
}

impl Part {
    /// An empty part for piano.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            instrument: Instrument::default(),
            channel: None,
            drum_port: 0,
            clef: None,
            swing: None,
            chords: None,
            controls: Vec::new(),
            dynamics: Contour::new(),
            notes: Notes { pushed: Vec::new(), sorted: None, summary: Summary::EMPTY },
            counting: Counting::default(),
        }
    }

    /// Its name, which no other part of its score has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What plays the notes that have no instrument of their own.
    pub fn instrument(&self) -> Instrument {
        self.instrument
    }

    /// What plays `note`.
    #[inline]
    pub fn instrument_of(&self, note: &Note) -> Instrument {
        note.instrument().unwrap_or(self.instrument)
    }

    /// The MIDI channel that it asks for, from 1 to 16.
    pub fn channel(&self) -> Option<u8> {
        self.channel
    }

    /// The MIDI port of its drums, from 0. It keeps apart the kits of a file that has several.
    #[doc(hidden)]
    pub fn drum_port(&self) -> u8 {
        self.drum_port
    }

    /// The part with another [`drum_port`](Self::drum_port).
    #[doc(hidden)]
    #[must_use]
    pub fn with_drum_port(self, drum_port: u8) -> Self {
        Self { drum_port, ..self }
    }

    /// The clef that it asks for in place of its instrument's.
    pub fn clef(&self) -> Option<Clef> {
        self.clef
    }

    /// Its swing.
    pub fn swing(&self) -> Option<Swing> {
        self.swing
    }

    /// The name of the score's [harmony](crate::Score::harmony) whose symbols it prints above itself.
    pub fn chords(&self) -> Option<&str> {
        self.chords.as_deref()
    }

    /// Its own meters, if it does not take the score's. They are on its own clock.
    pub fn meters(&self) -> Option<&Meters> {
        self.counting.meters.as_ref()
    }

    /// Its own tempo, if it has a clock of its own, which starts with the score's. Its notes are on
    /// the score's clock all the same.
    pub fn tempo(&self) -> Option<&Tempo> {
        self.counting.tempo.as_ref()
    }

    /// Its controllers, by number.
    pub fn controls(&self) -> &[Control] {
        &self.controls
    }

    /// The shape that its velocities were made to follow. It guides hairpins and changes no sound.
    pub fn dynamics(&self) -> &Contour<f64> {
        &self.dynamics
    }

    /// Its notes, by onset and then pitch.
    #[inline]
    pub fn notes(&self) -> &[Note] {
        self.notes.in_order()
    }

    /// The latest written end of its notes, or 0.
    pub fn end(&self) -> Ratio {
        self.notes.summary.end()
    }

    /// The lowest and highest pitches that it sounds, glides included.
    pub fn range(&self) -> Option<(Pitch, Pitch)> {
        self.notes.summary.range()
    }

    /// Every mark that any of its notes has.
    #[doc(hidden)]
    pub fn marks(&self) -> Marks {
        self.notes.summary.marks
    }

    /// Whether every note is performed as it is written.
    #[doc(hidden)]
    pub fn is_plain(&self) -> bool {
        self.notes.summary.plain && self.swing.is_none_or(Swing::is_even)
    }

    /// Whether any note [is marked](Note::is_marked).
    #[doc(hidden)]
    pub fn is_marked(&self) -> bool {
        self.notes.summary.marked
    }

    /// Whether any note starts between two keys.
    #[doc(hidden)]
    pub fn has_microtones(&self) -> bool {
        self.notes.summary.microtones
    }

    /// Whether any note glides.
    #[doc(hidden)]
    pub fn has_glides(&self) -> bool {
        self.notes.summary.glides
    }

    /// Whether any note has an instrument of its own.
    #[doc(hidden)]
    pub fn has_other_instruments(&self) -> bool {
        self.notes.summary.instruments
    }

    /// The part under another name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The part on another instrument, such as `"flute".parse()?`.
    #[must_use]
    pub fn with_instrument(self, instrument: Instrument) -> Self {
        Self { instrument, ..self }
    }

    /// The part on a MIDI channel of its choice.
    ///
    /// # Errors
    /// If the channel is outside 1 to 16.
    pub fn with_channel(self, channel: impl Into<Option<u8>>) -> Result<Self> {
        match channel.into() {
            channel @ (None | Some(1..=16)) => Ok(Self { channel, ..self }),
            Some(channel) => Err(Error::new(format!("there is no MIDI channel {channel}"))
                .help("channels count from 1 to 16, and 10 is for drums")
                .in_voice(&self.name)),
        }
    }

    /// The part in a clef of its choice.
    #[must_use]
    pub fn with_clef(self, clef: impl Into<Option<Clef>>) -> Self {
        Self { clef: clef.into(), ..self }
    }

    /// The part with a swing, or with `None`.
    #[must_use]
    pub fn with_swing(self, swing: impl Into<Option<Swing>>) -> Self {
        Self { swing: swing.into(), ..self }
    }

    /// The part with the symbols of the harmony of this name above it, or with `None`.
    #[must_use]
    pub fn with_chords<'a>(self, harmony: impl Into<Option<&'a str>>) -> Self {
        Self { chords: harmony.into().map(str::to_owned), ..self }
    }

    /// The part with [meters of its own](Self::meters), or with `None`. No note moves.
    #[must_use]
    pub fn with_meters(mut self, meters: impl Into<Option<Meters>>) -> Self {
        self.counting.meters = meters.into();
        self
    }

    /// The part with a [tempo of its own](Self::tempo), or with `None`. No note moves.
    #[must_use]
    pub fn with_tempo(mut self, tempo: impl Into<Option<Tempo>>) -> Self {
        self.counting.tempo = tempo.into();
        self
    }

    /// The part with a shape for its hairpins. No velocity changes.
    #[must_use]
    pub fn with_dynamics(self, dynamics: Contour<f64>) -> Self {
        Self { dynamics, ..self }
    }

    /// The part with these notes in place of its own. They may come in any order; those with the
    /// same onset and pitch keep theirs.
    ///
    /// # Errors
    /// If a note is not one that [`Note::new`] would make.
    pub fn with_notes(self, mut notes: Vec<Note>) -> Result<Self> {
        let mut summary = Summary::EMPTY;
        let admitted = notes.iter().enumerate().try_for_each(|(index, note)| {
            summary.admit_but_for_its_end(note).map_err(|error| (index, error))
        });
        admitted.map_err(|(index, error)| {
            error.about(format_args!("note {}", index + 1)).in_voice(&self.name)
        })?;
        if !summary.is_in_order {
            notes.sort_by(order);
        }
        summary.reach_ends_of(&notes);
        Ok(Self { notes: Notes { pushed: notes, sorted: None, summary }, ..self })
    }

    /// Adds a note at any time.
    ///
    /// # Errors
    /// If the note is not one that [`Note::new`] would make.
    pub fn push(&mut self, note: Note) -> Result<()> {
        self.notes.push(note).map_err(|error| error.in_voice(&self.name))
    }

    /// Adds a controller.
    ///
    /// # Errors
    /// If the part already has one with that number.
    pub fn add_control(&mut self, control: Control) -> Result<()> {
        let Err(place) = self.controls.binary_search_by_key(&control.number(), Control::number)
        else {
            return Err(Error::new(format!("controller {} is set twice", control.number()))
                .help("put all of its segments in one control")
                .in_voice(&self.name));
        };
        self.controls.insert(place, control);
        Ok(())
    }

    /// The least denominator that holds every onset and written length, unless it is too large.
    #[doc(hidden)]
    pub fn common_denominator(&self) -> Option<u32> {
        Some(self.notes.summary.denominator).filter(|&denominator| denominator != 0)
    }

    pub(crate) fn longest_duration(&self) -> Ratio {
        self.notes.summary.longest
    }

    /// A copy with no notes and no controllers.
    #[doc(hidden)]
    #[must_use]
    pub fn emptied(&self) -> Self {
        Self {
            name: self.name.clone(),
            chords: self.chords.clone(),
            dynamics: self.dynamics.clone(),
            counting: self.counting.clone(),
            controls: Vec::new(),
            notes: Self::new("").notes,
            ..*self
        }
    }

    /// Sorts the notes in place, so that reading them needs no copy.
    pub(crate) fn settle(&mut self) {
        if self.notes.sorted.take().is_some() {
            self.notes.pushed.sort_by(order);
        }
    }
}

#[inline]
fn order(a: &Note, b: &Note) -> Ordering {
    a.onset().cmp(&b.onset()).then(a.pitch().cmp(&b.pitch()))
}

impl Notes {
    #[inline]
    fn in_order(&self) -> &[Note] {
        let Some(sorted) = &self.sorted else { return &self.pushed };
        sorted.get_or_init(|| {
            let mut notes = self.pushed.clone();
            notes.sort_by(order);
            notes
        })
    }

    fn push(&mut self, note: Note) -> Result<()> {
        self.summary.admit(&note)?;
        if let Some(sorted) = self.sorted.as_mut().and_then(OnceLock::take) {
            (self.pushed, self.sorted) = (sorted, None);
        }
        let later = self.pushed.iter().rev().take_while(|other| order(other, &note).is_gt());
        let later = if self.sorted.is_some() { 0 } else { later.take(NEAR_THE_END).count() };
        if later == NEAR_THE_END {
            self.sorted = Some(OnceLock::new());
        }
        self.pushed.insert(self.pushed.len() - later, note);
        Ok(())
    }
}

impl PartialEq for Notes {
    fn eq(&self, other: &Self) -> bool {
        self.in_order() == other.in_order()
    }
}

impl std::fmt::Debug for Notes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.in_order().fmt(f)
    }
}
