//! Notes, chords and rests, as MusicXML's `note` elements.

use ordinate_score::marks::Marks;

use super::direction::{self, write_loudness, write_staff};
use super::notations::Notations;
use super::sounds::Sound;
use super::xml::Xml;
use crate::layout::{Chord, Head, Measure, Sheet};
use crate::marks::{Lyric, Sign};
use crate::pitch::{Accidental, Tone};
use crate::rhythm::{Tuplet, WHOLE};

/// A chord's voice number, and its length in divisions.
type Slot = (i64, i64);

/// Writes the chords of one part, in the order of the file.
pub(super) struct NoteWriter<'a> {
    sheet: &'a Sheet<'a>,
    /// The last sound, if each note of the part must name its own.
    sound: Option<Sound>,
    notations: Notations<'a>,
}

impl<'a> NoteWriter<'a> {
    pub(super) fn new(sheet: &'a Sheet) -> Self {
        Self { sheet, sound: Sound::opening(sheet.part.part), notations: Notations::new(sheet) }
    }

    pub(super) fn write(&mut self, xml: &mut Xml, measure: &Measure, chord: &Chord, slot: Slot) {
        let signs = self.sheet.signs(measure, chord);
        if chord.heads.is_empty() {
            return self.write_rest(xml, measure, chord, slot, signs);
        }
        if let Some(text) = chord.named_goals() {
            let below = measure.in_counterpoint() && !chord.stem_up;
            direction::write(xml, self.sheet, &Sign::Tuning { text, below }, measure.staff);
        }
        self.write_graces(xml, measure, chord, slot.0);
        for (place, head) in chord.heads.iter().enumerate() {
            self.write_head(xml, measure, chord, (head, place == 0), slot);
            if place == 0 {
                self.notations.write_shared(xml, measure, chord, signs);
            }
            self.notations.write_own(xml, head, signs);
            self.notations.close(xml);
            if place == 0 {
                self.sheet.lyrics(chord).for_each(|lyric| write_lyric(xml, lyric));
            }
            xml.raw("</note>\n");
        }
        for (place, head) in chord.goals.iter().enumerate() {
            xml.raw(" <note><grace steal-time-previous=\"10\"/>").raw_if(place > 0, "<chord/>");
            self.write_small(xml, head, slot.0, "eighth");
            write_staff(xml.raw("<stem>none</stem>"), self.sheet, measure.staff);
            self.notations.end_slide(xml, head.note);
            self.notations.close(xml).raw("</note>\n");
        }
    }

    fn write_rest(
        &mut self,
        xml: &mut Xml,
        measure: &Measure,
        chord: &Chord,
        (voice, duration): Slot,
        signs: Marks,
    ) {
        xml.raw(" <note").raw_if(chord.hidden, " print-object=\"no\"");
        match chord.rest_step {
            Some(step) => write_place(xml.raw("><rest>"), Tone::natural(step)).raw("</rest>"),
            None => xml.raw("><rest/>"),
        };
        xml.raw("<duration>").int(duration).raw("</duration>");
        self.write_resting_sound(xml);
        self.write_value(xml, chord, voice, None);
        write_staff(xml, self.sheet, measure.staff);
        self.notations.write_shared(xml, measure, chord, signs);
        self.notations.close(xml).raw("</note>\n");
    }

    /// Writes a note up to its notations.
    fn write_head(
        &mut self,
        xml: &mut Xml,
        measure: &Measure,
        chord: &Chord,
        (head, leads): (&Head, bool),
        (voice, duration): Slot,
    ) {
        xml.raw(" <note");
        if !head.tied_back {
            write_loudness(xml, self.sheet.part.notes[head.note].velocity());
        }
        xml.raw(">").raw_if(!leads, "<chord/>");
        write_pitch(xml, head.tone);
        xml.raw("<duration>").int(duration).raw("</duration>");
        xml.raw_if(head.tied_back, "<tie type=\"stop\"/>")
            .raw_if(head.tied_on, "<tie type=\"start\"/>");
        self.write_sound(xml, head);
        self.write_value(xml, chord, voice, Some(head));
        if chord.symbol.value.plain_units() < WHOLE {
            xml.raw(if chord.stem_up { "<stem>up</stem>" } else { "<stem>down</stem>" });
        }
        if let Some(shape) = self.sheet.shape(head) {
            xml.element("notehead", shape);
        }
        write_staff(xml, self.sheet, measure.staff);
        if leads {
            let symbols = &self.sheet.part.rows.rhythm.symbols;
            let completes_dot = chord.index > 0 && symbols[chord.index - 1].value.dots() > 0;
            let words = chord.beams[0].words(chord.symbol.value.flags(), completes_dot);
            (1..).zip(words).for_each(|(level, word)| write_beam(xml, level, word));
        }
    }

    /// One grace note is a slashed eighth, and several are beamed sixteenths.
    fn write_graces(&mut self, xml: &mut Xml, measure: &Measure, chord: &Chord, voice: i64) {
        let count = chord.graces.len();
        for (place, head) in chord.graces.iter().enumerate() {
            xml.raw(" <note><grace").raw_if(count == 1, " slash=\"yes\"").raw("/>");
            self.write_small(xml, head, voice, if count == 1 { "eighth" } else { "16th" });
            let down = measure.in_counterpoint() && !chord.stem_up;
            xml.element("stem", if down { "down" } else { "up" });
            if let Some(shape) = self.sheet.shape(head) {
                xml.element("notehead", shape);
            }
            write_staff(xml, self.sheet, measure.staff);
            let word = if place == 0 {
                "begin"
            } else if place + 1 == count {
                "end"
            } else {
                "continue"
            };
            (1..=2).filter(|_| count > 1).for_each(|level| write_beam(xml, level, word));
            xml.raw("</note>\n");
        }
    }

    /// Writes a note that takes no time, from its pitch to its accidental.
    fn write_small(&mut self, xml: &mut Xml, head: &Head, voice: i64, value: &str) {
        write_pitch(xml, head.tone);
        self.write_sound(xml, head);
        xml.raw("<voice>").int(voice).raw("</voice>").element("type", value);
        write_accidental(xml, head);
    }

    #[inline]
    fn write_sound(&mut self, xml: &mut Xml, head: &Head) {
        if let Some(sound) = &mut self.sound {
            *sound = Sound::of(self.sheet.part.part, &self.sheet.part.notes[head.note]);
            sound.write_id(xml.raw("<instrument"), self.sheet.index);
            xml.raw("/>");
        }
    }

    /// Names the last instrument again, since a rest with none reads as a change of instrument.
    pub(super) fn write_resting_sound(&self, xml: &mut Xml) {
        if let Some(sound) = self.sound.filter(|sound| sound.key.is_none()) {
            sound.write_id(xml.raw("<instrument"), self.sheet.index);
            xml.raw("/>");
        }
    }

    /// Writes the elements from `voice` to `time-modification`.
    fn write_value(&self, xml: &mut Xml, chord: &Chord, voice: i64, head: Option<&Head>) {
        let value = chord.symbol.value;
        xml.raw("<voice>").int(voice).raw("</voice><type>").raw(value.name()).raw("</type>");
        xml.raw_if(value.dots() > 0, "<dot/>").raw_if(value.dots() > 1, "<dot/>");
        if let Some(head) = head {
            write_accidental(xml, head);
        }
        if let Some(bracket) = self.sheet.part.rows.rhythm.brackets_over(chord.symbol).next() {
            let Tuplet { actual, normal } = bracket.product;
            xml.raw("<time-modification><actual-notes>").int(actual);
            xml.raw("</actual-notes><normal-notes>").int(normal).raw("</normal-notes>");
            if bracket.pulse != value {
                xml.raw("<normal-type>").raw(bracket.pulse.name()).raw("</normal-type>");
            }
            xml.raw("</time-modification>");
        }
    }
}

#[inline]
fn write_beam(xml: &mut Xml, level: u8, word: &str) {
    xml.raw("<beam number=\"").int(level).raw("\">").raw(word).raw("</beam>");
}

/// A line follows the last syllable of a word to the last note that holds it.
fn write_lyric(xml: &mut Xml, lyric: &Lyric) {
    if lyric.text.is_empty() && (lyric.held || lyric.hyphenated) {
        return;
    }
    xml.raw("<lyric number=\"").int(lyric.verse as i64 + 1).raw("\">");
    if lyric.text.is_empty() {
        xml.raw("<extend type=\"stop\"/>");
    } else {
        let place = match (lyric.continues, lyric.hyphenated) {
            (false, false) => "single",
            (false, true) => "begin",
            (true, true) => "middle",
            (true, false) => "end",
        };
        xml.element("syllabic", place).element("text", lyric.text);
        xml.raw_if(lyric.held && !lyric.hyphenated, "<extend type=\"start\"/>");
    }
    xml.raw("</lyric>");
}

/// Writes where a rest or a drum stands.
fn write_place<'x, 'o>(xml: &'x mut Xml<'o>, tone: Tone) -> &'x mut Xml<'o> {
    xml.raw("<display-step>").raw(tone.letter()).raw("</display-step><display-octave>");
    xml.int(tone.octave()).raw("</display-octave>")
}

fn write_pitch(xml: &mut Xml, tone: Tone) {
    if tone.drum.is_some() {
        return write_place(xml.raw("<unpitched>"), tone).raw("</unpitched>").end();
    }
    xml.raw("<pitch><step>").raw(tone.letter()).raw("</step>");
    if tone.quarters != 0 {
        xml.raw("<alter>").raw_if(tone.quarters < 0, "-").int(tone.quarters.abs() / 2);
        xml.raw_if(tone.quarters % 2 != 0, ".5").raw("</alter>");
    }
    xml.raw("<octave>").int(tone.octave()).raw("</octave></pitch>");
}

fn write_accidental(xml: &mut Xml, head: &Head) {
    const NAMES: [&str; 9] = [
        "flat-flat",
        "three-quarters-flat",
        "flat",
        "quarter-flat",
        "natural",
        "quarter-sharp",
        "sharp",
        "three-quarters-sharp",
        "double-sharp",
    ];
    let opening = match head.accidental {
        Accidental::Unshown => return,
        Accidental::Needed => "<accidental>",
        Accidental::Cautionary => "<accidental cautionary=\"yes\">",
    };
    xml.raw(opening).raw(NAMES[(head.tone.quarters + 4) as usize]).raw("</accidental>");
}
