//! All that comes before the music: titles, the page, and the list of parts.

use std::collections::BTreeSet;
use std::io;

use ordinate_score::{Instrument, Note, Part, Score};

use super::xml::Xml;
use crate::page::PartPage;
use crate::pitch::drums;

const DRUM_CHANNEL: u8 = 10;
/// The most letters of a name that stands before every system.
const LONGEST_SHORT_NAME: usize = 8;

/// One of a part's sounds: an instrument, or one key of a drum kit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Sound {
    /// False for the part's own instrument, which so comes first.
    guest: bool,
    instrument: Instrument,
    drum: Option<u8>,
}

impl Sound {
    pub(super) fn of(part: &Part, note: &Note) -> Self {
        let instrument = part.instrument_of(note);
        let drum = instrument.is_drums().then(|| note.pitch().key() as u8);
        Self { guest: instrument != part.instrument(), instrument, drum }
    }

    /// The first sound of `part`, if its notes must each say which sound they are.
    pub(super) fn opening(part: &Part) -> Option<Self> {
        part.notes().first().filter(|_| Self::varies(part)).map(|note| Self::of(part, note))
    }

    fn varies(part: &Part) -> bool {
        part.instrument().is_drums() || part.has_other_instruments()
    }

    fn all(part: &Part) -> BTreeSet<Self> {
        let notes = if Self::varies(part) { part.notes() } else { &[] };
        let mut sounds: BTreeSet<Self> = notes.iter().map(|note| Self::of(part, note)).collect();
        if sounds.is_empty() {
            sounds.insert(Self { guest: false, instrument: part.instrument(), drum: None });
        }
        sounds
    }

    /// Adds the attribute that names this sound of the part at `index`.
    pub(super) fn write_id(self, xml: &mut Xml, index: usize) {
        xml.raw(" id=\"P").int(index as i64 + 1).raw("-I");
        if self.guest {
            let number = Instrument::all().position(|known| known == self.instrument);
            xml.int(number.unwrap_or(0) as i64 + 1).raw("-");
        }
        xml.int(self.drum.map_or(1, |key| key + 1)).raw("\"");
    }
}

pub(super) fn write(xml: &mut Xml, score: &Score, parts: &[Part]) -> io::Result<()> {
    xml.raw(concat!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
        "<!DOCTYPE score-partwise PUBLIC \"-//Recordare//DTD MusicXML 4.0 Partwise//EN\" ",
        "\"http://www.musicxml.org/dtds/partwise.dtd\">\n",
        "<score-partwise version=\"4.0\">\n",
    ));
    if !score.title().is_empty() {
        xml.raw("<work>").element("work-title", score.title()).raw("</work>\n");
    }
    xml.raw("<identification>");
    if let Some(composer) = score.composer() {
        xml.raw("<creator type=\"composer\">").text(composer).raw("</creator>");
    }
    if let Some(notice) = score.copyright() {
        xml.raw("<rights>").text(notice).raw("</rights>");
    }
    xml.raw(concat!(
        "<encoding><software>Ordinate</software>",
        "<supports element=\"accidental\" type=\"yes\"/>",
        "<supports element=\"beam\" type=\"yes\"/>",
        "<supports element=\"stem\" type=\"yes\"/>",
        "</encoding></identification>\n",
    ));
    write_page(xml, parts.iter().map(|part| i64::from(PartPage::staff_count(part))).sum());
    xml.raw("<part-list>\n");
    let mut choirs = score.choirs().iter().filter(|choir| !choir.parts().is_empty()).peekable();
    let mut open_until = Vec::new();
    let mut channels = (1..=16).filter(|&channel| channel != DRUM_CHANNEL).cycle();
    for (index, part) in parts.iter().enumerate() {
        while let Some(choir) = choirs.next_if(|choir| choir.parts().start == index) {
            open_until.push(choir.parts().end);
            xml.raw("<part-group type=\"start\" number=\"").int(open_until.len() as i64).raw("\">");
            xml.element("group-name", choir.name());
            xml.element("group-symbol", if open_until.len() == 1 { "bracket" } else { "square" });
            xml.raw("<group-barline>yes</group-barline></part-group>\n");
        }
        let channel = part.channel().or_else(|| channels.next()).unwrap_or(1);
        write_part(xml, part, index, channel, parts.len() == 1);
        while open_until.pop_if(|end| *end == index + 1).is_some() {
            xml.raw("<part-group type=\"stop\" number=\"")
                .int(open_until.len() as i64 + 1)
                .raw("\"/>\n");
        }
        xml.drain()?;
    }
    xml.raw("</part-list>\n");
    Ok(())
}

/// An A4 page whose staves shrink as they grow in number; past 20, the page grows instead.
fn write_page(xml: &mut Xml, staves: i64) {
    // In tenths of a millimetre, and then in MusicXML's tenths of a staff space.
    let staff_height = match staves {
        ..=2 => 68,
        3..=4 => 60,
        5..=8 => 52,
        9..=12 => 48,
        _ => 44,
    };
    let tenths = |millimetres: i64| millimetres * 400 / staff_height;
    let height = tenths(297).max(125 * staves + 400);
    let width = tenths(210).max(height.min(tenths(840)) * 210 / 297);
    xml.raw("<defaults><scaling><millimeters>")
        .int(staff_height / 10)
        .raw(".")
        .int(staff_height % 10);
    xml.raw("</millimeters><tenths>40</tenths></scaling><page-layout><page-height>").int(height);
    xml.raw("</page-height><page-width>")
        .int(width)
        .raw("</page-width><page-margins type=\"both\">");
    for side in ["left-margin", "right-margin", "top-margin", "bottom-margin"] {
        xml.element(side, &tenths(14).to_string());
    }
    xml.raw("</page-margins></page-layout></defaults>\n");
}

fn write_part(xml: &mut Xml, part: &Part, index: usize, channel: u8, solo: bool) {
    xml.raw("<score-part id=\"P")
        .int(index as i64 + 1)
        .raw("\">")
        .element("part-name", part.name());
    if !solo {
        xml.element("part-abbreviation", &abbreviation(part.name()));
    }
    let sounds = Sound::all(part);
    for sound in &sounds {
        sound.write_id(xml.raw("\n <score-instrument"), index);
        let name = sound.drum.map_or_else(|| sound.instrument.name().into(), drums::name);
        xml.raw(">").element("instrument-name", &name).raw("</score-instrument>");
    }
    for sound in &sounds {
        sound.write_id(xml.raw("\n <midi-instrument"), index);
        let channel = if sound.instrument.is_drums() { DRUM_CHANNEL } else { channel };
        xml.raw("><midi-channel>").int(channel).raw("</midi-channel><midi-program>");
        xml.int(sound.instrument.program() + 1).raw("</midi-program>");
        if let Some(key) = sound.drum {
            xml.raw("<midi-unpitched>").int(key + 1).raw("</midi-unpitched>");
        }
        xml.raw("</midi-instrument>");
    }
    xml.raw("\n</score-part>\n");
}

/// `name` with each long word cut before a vowel: `Clar. 2`.
fn abbreviation(name: &str) -> String {
    if name.chars().count() <= LONGEST_SHORT_NAME {
        return name.into();
    }
    let cut = |word: &str| {
        let mut vowels =
            word.char_indices().skip(3).filter(|(_, letter)| "aeiou".contains(*letter));
        match vowels.next() {
            Some((end, _)) if word.len() > end + 2 => format!("{}.", &word[..end]),
            _ => word.into(),
        }
    };
    name.split_whitespace().map(cut).collect::<Vec<_>>().join(" ")
}
