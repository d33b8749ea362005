//! The sounds that a part lists, and which of them each note names.

use std::collections::BTreeSet;

use ordinate_score::{Clef, Instrument, Note, Part};

use super::xml::Xml;
use crate::layout::Sheet;
use crate::pitch::drums;
use crate::setup::{PIZZICATO, TREMOLO, sound_of};

/// One of a part's sounds: an instrument, or one key of an instrument that has no pitches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sound {
    /// False for the part's own instrument, which so comes first.
    guest: bool,
    pub(super) instrument: Instrument,
    pub(super) key: Option<u8>,
}

impl Sound {
    pub(super) fn of(part: &Part, note: &Note) -> Self {
        let (own, mut instrument) = (part.instrument(), part.instrument_of(note));
        if Self::is_unnamed(part, instrument) {
            instrument = own;
        }
        let is_block = part.clef() == Some(Clef::Percussion) && instrument == own;
        let unpitched = is_block && !own.is_drums() || sound_of(part, note).is_drums();
        Self {
            guest: instrument != own,
            instrument,
            key: unpitched.then(|| note.pitch().key() as u8),
        }
    }

    /// Whether notes that sound as `sound` name the part's own instrument. MuseScore forgets a
    /// transposition at any other, so a mute or a pizzicato there is only a change of program.
    /// So is a tremolo, whose strokes say all.
    fn is_unnamed(part: &Part, sound: Instrument) -> bool {
        let own = part.instrument();
        let transposes = own.transposition().semitones() != 0;
        sound != own && own.has_technique(sound) && (transposes || sound.program() == TREMOLO)
    }

    /// The first sound of `part`, if its notes must each say which sound they are.
    pub(super) fn opening(part: &Part) -> Option<Self> {
        let sounds = Self::all(part);
        let varies = sounds.len() > 1 || sounds.iter().any(|sound| sound.key.is_some());
        part.notes().first().filter(|_| varies).map(|note| Self::of(part, note))
    }

    pub(super) fn all(part: &Part) -> BTreeSet<Self> {
        let varies = part.instrument().is_drums()
            || part.has_other_instruments()
            || part.clef() == Some(Clef::Percussion);
        let notes = if varies { part.notes() } else { &[] };
        let mut sounds: BTreeSet<Self> = notes.iter().map(|note| Self::of(part, note)).collect();
        if sounds.is_empty() {
            sounds.insert(Self::own(part));
        }
        sounds
    }

    fn own(part: &Part) -> Self {
        Self { guest: false, instrument: part.instrument(), key: None }
    }

    pub(super) fn name(self) -> String {
        match self.key {
            Some(key) if self.instrument.is_drums() => drums::name(key),
            _ => self.instrument.title(),
        }
    }

    /// Adds the attribute that names this sound of the part at `index`.
    pub(super) fn write_id(self, xml: &mut Xml, index: usize) {
        xml.raw(" id=\"P").int(index as i64 + 1).raw("-I");
        if self.guest {
            xml.int(self.instrument.index() as i64 + 1).raw("-");
        }
        xml.int(self.key.map_or(0, |key| i64::from(key) + 1)).raw("\"");
    }

    /// Whether `sounds` mix pitches and drums. MuseScore would set all of them on a drum staff if
    /// the list of parts gave the drums' keys, so the first bar gives those.
    pub(super) fn are_mixed(sounds: &BTreeSet<Self>) -> bool {
        sounds.iter().any(|sound| sound.key.is_some())
            && sounds.iter().any(|sound| sound.key.is_none())
    }

    /// Writes the keys that the list of parts leaves out.
    pub(super) fn write_late_keys(xml: &mut Xml, sheet: &Sheet) {
        let sounds = Self::all(sheet.part.part);
        if Self::are_mixed(&sounds) {
            xml.raw(" <sound>");
            for (sound, key) in sounds.iter().filter_map(|sound| Some((sound, sound.key?))) {
                sound.write_id(xml.raw("<midi-instrument"), sheet.index);
                xml.raw("><midi-unpitched>")
                    .int(key + 1)
                    .raw("</midi-unpitched></midi-instrument>");
            }
            xml.raw("</sound>\n");
        }
    }

    /// Writes what a change of technique to `sound` means for playback.
    pub(super) fn write_technique(xml: &mut Xml, sheet: &Sheet, sound: Instrument) {
        let (part, own) = (sheet.part.part, sheet.part.part.instrument());
        let plucked = if sound.program() == PIZZICATO { "yes" } else { "no" };
        xml.raw("<sound pizzicato=\"").raw(plucked).raw("\">");
        if (sound == own || Self::is_unnamed(part, sound)) && part.clef() != Some(Clef::Percussion)
        {
            Self::own(part).write_id(xml.raw("<midi-instrument"), sheet.index);
            xml.raw("><midi-program>").int(sound.program() + 1);
            xml.raw("</midi-program></midi-instrument>");
        }
        xml.raw("</sound>");
    }
}
