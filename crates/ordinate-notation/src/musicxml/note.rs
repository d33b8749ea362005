//! Notes, chords and rests, as MusicXML's `note` elements.

use ordinate_score::Articulation;

use super::direction::{self, write_loudness};
use super::header::Sound;
use super::heads::Head;
use super::xml::Xml;
use crate::marks::Sign;
use crate::page::PartPage;
use crate::pitch::{Tone, drums};
use crate::rhythm::{Beams, Bracket, Symbol, Tuplet, WHOLE};

/// How many slurs, and how many glissandi, may be open at once.
const OPEN_LINES: usize = 16;

/// A symbol with all that is needed to write it. A rest has no heads.
pub(super) struct Chord<'a> {
    /// The index of its symbol in the part's rhythm, and that of the first of its row.
    pub(super) index: usize,
    pub(super) first_of_row: usize,
    pub(super) heads: &'a [Head],
    pub(super) duration: i64,
    pub(super) voice: i64,
    pub(super) staff: Option<u8>,
    /// The beams of its whole row.
    pub(super) beams: &'a [Beams],
    pub(super) stem_up: bool,
    /// Whether its staff has other voices in this bar.
    pub(super) in_counterpoint: bool,
    /// Where it stands if it is a rest, and whether it is then left unprinted.
    pub(super) rest_step: Option<i32>,
    pub(super) hidden: bool,
}

/// The numbers that tell open lines apart, each with what opened it.
#[derive(Default)]
struct Lines([Option<usize>; OPEN_LINES]);

impl Lines {
    /// Finds the number held by `from` and hands it to `to`; `None` stands for a free number.
    fn pass(&mut self, from: Option<usize>, to: Option<usize>) -> Option<i64> {
        let index = self.0.iter().position(|&owner| owner == from)?;
        self.0[index] = to;
        Some(index as i64 + 1)
    }
}

/// Writes the chords of one part, in the order of the file.
pub(super) struct NoteWriter<'a> {
    part: &'a PartPage<'a>,
    part_index: usize,
    /// The last sound, if each note of the part must name its own.
    sound: Option<Sound>,
    slurs: Lines,
    slides: Lines,
    /// Whether the present note has opened its `notations`.
    in_notations: bool,
}

impl<'a> NoteWriter<'a> {
    pub(super) fn new(part: &'a PartPage, part_index: usize) -> Self {
        let (slurs, slides) = Default::default();
        Self {
            part,
            part_index,
            sound: Sound::opening(part.part),
            slurs,
            slides,
            in_notations: false,
        }
    }

    pub(super) fn write(&mut self, xml: &mut Xml, chord: &Chord) {
        let symbol = &self.part.rows.rhythm.symbols[chord.index];
        if chord.heads.is_empty() {
            xml.raw(" <note").raw_if(chord.hidden, " print-object=\"no\"");
            match chord.rest_step {
                Some(step) => write_place(xml.raw("><rest>"), Tone::natural(step)).raw("</rest>"),
                None => xml.raw("><rest/>"),
            };
            xml.raw("<duration>").int(chord.duration).raw("</duration>");
            self.write_resting_sound(xml);
            self.write_value(xml, chord, symbol, None);
            write_staff(xml, chord);
            self.write_tuplets(xml, chord, symbol);
            self.close(xml);
        }
        let named_goals = chord.heads.iter().rev().filter_map(|head| head.named_goal);
        if named_goals.clone().next().is_some() {
            let names: Vec<String> = named_goals.map(|goal| format!("to {goal}")).collect();
            let below = chord.in_counterpoint && !chord.stem_up;
            direction::write(xml, &Sign::Tuning { text: names.join("\n"), below }, 0, chord.staff);
        }
        let count = chord.heads.iter().take_while(|head| !head.is_goal).count();
        for (place, head) in chord.heads[..count].iter().enumerate() {
            self.write_head(xml, chord, symbol, head, place == 0);
        }
        for (place, head) in chord.heads[count..].iter().enumerate() {
            xml.raw(" <note><grace steal-time-previous=\"10\"/>").raw_if(place > 0, "<chord/>");
            write_pitch(xml, head.tone);
            self.write_sound(xml, head);
            xml.raw("<voice>").int(chord.voice).raw("</voice><type>eighth</type>");
            write_accidental(xml, head);
            xml.raw("<stem>none</stem>");
            write_staff(xml, chord);
            self.end_slide(xml, head.note);
            self.close(xml);
        }
    }

    fn write_head(
        &mut self,
        xml: &mut Xml,
        chord: &Chord,
        symbol: &Symbol,
        head: &Head,
        leads: bool,
    ) {
        let note = &self.part.part.notes()[head.note];
        xml.raw(" <note");
        if !head.tied_back {
            write_loudness(xml, note.velocity());
        }
        xml.raw(">").raw_if(!leads, "<chord/>");
        write_pitch(xml, head.tone);
        xml.raw("<duration>").int(chord.duration).raw("</duration>");
        xml.raw_if(head.tied_back, "<tie type=\"stop\"/>")
            .raw_if(head.tied_on, "<tie type=\"start\"/>");
        self.write_sound(xml, head);
        self.write_value(xml, chord, symbol, Some(head));
        if symbol.value.plain_units() < WHOLE {
            xml.raw(if chord.stem_up { "<stem>up</stem>" } else { "<stem>down</stem>" });
        }
        if let Some(shape) = head.tone.drum.and_then(drums::notehead) {
            xml.element("notehead", shape);
        }
        write_staff(xml, chord);
        if leads {
            self.write_beams(xml, chord, symbol);
        }
        if head.tied_back || head.tied_on {
            self.notation(xml);
            xml.raw_if(head.tied_back, "<tied type=\"stop\"/>")
                .raw_if(head.tied_on, "<tied type=\"start\"/>");
        }
        if leads {
            self.write_tuplets(xml, chord, symbol);
            self.write_slurs(xml, chord);
            self.write_articulations(xml, chord);
        }
        if head.named_goal.is_some() {
            self.notation(xml);
            let bend = if note.glide_micro() > 0 { "<doit/>" } else { "<falloff/>" };
            xml.raw("<articulations>").raw(bend).raw("</articulations>");
        }
        if let Some(from) = self.part.links(head.note).glide_from.filter(|_| !head.tied_back) {
            self.end_slide(xml, from as usize);
        }
        if !head.tied_on
            && note.glide_micro() != 0
            && head.tone.drum.is_none()
            && head.named_goal.is_none()
            && let Some(number) = self.slides.pass(None, Some(head.note))
        {
            self.notation(xml);
            xml.raw("<slide type=\"start\" line-type=\"solid\" number=\"").int(number).raw("\"/>");
        }
        self.close(xml);
    }

    fn write_sound(&mut self, xml: &mut Xml, head: &Head) {
        if let Some(sound) = &mut self.sound {
            *sound = Sound::of(self.part.part, &self.part.part.notes()[head.note]);
            sound.write_id(xml.raw("<instrument"), self.part_index);
            xml.raw("/>");
        }
    }

    /// Names the last instrument again, since a rest with none reads as a change of instrument.
    pub(super) fn write_resting_sound(&self, xml: &mut Xml) {
        if let Some(sound) = self.sound.filter(|_| !self.part.part.instrument().is_drums()) {
            sound.write_id(xml.raw("<instrument"), self.part_index);
            xml.raw("/>");
        }
    }

    /// Writes the elements from `voice` to `time-modification`.
    fn write_value(&self, xml: &mut Xml, chord: &Chord, symbol: &Symbol, head: Option<&Head>) {
        xml.raw("<voice>")
            .int(chord.voice)
            .raw("</voice><type>")
            .raw(symbol.value.name())
            .raw("</type>");
        xml.raw_if(symbol.value.dots() > 0, "<dot/>").raw_if(symbol.value.dots() > 1, "<dot/>");
        if let Some(head) = head {
            write_accidental(xml, head);
        }
        if let Some(bracket) = self.part.rows.rhythm.brackets_over(symbol).next() {
            let Tuplet { actual, normal } = bracket.product;
            xml.raw("<time-modification><actual-notes>")
                .int(actual)
                .raw("</actual-notes><normal-notes>");
            xml.int(normal).raw("</normal-notes>");
            if bracket.pulse != symbol.value {
                xml.raw("<normal-type>").raw(bracket.pulse.name()).raw("</normal-type>");
            }
            xml.raw("</time-modification>");
        }
    }

    fn write_beams(&self, xml: &mut Xml, chord: &Chord, symbol: &Symbol) {
        let beams = chord.beams[chord.index - chord.first_of_row];
        let before = chord.index.checked_sub(1).map(|index| &self.part.rows.rhythm.symbols[index]);
        let completes_dot = before.is_some_and(|before| before.value.dots() > 0);
        for (level, word) in (1..).zip(beams.words(symbol.value.flags(), completes_dot)) {
            xml.raw("<beam number=\"").int(level).raw("\">").raw(word).raw("</beam>");
        }
    }

    /// Starts brackets from the outermost in, and stops them from the innermost out.
    fn write_tuplets(&mut self, xml: &mut Xml, chord: &Chord, symbol: &Symbol) {
        let (rhythm, index) = (&self.part.rows.rhythm, chord.index as u32);
        let starting =
            rhythm.brackets_over(symbol).take_while(|bracket| bracket.first == index).count();
        for bracket in
            (0..starting).rev().filter_map(|depth| rhythm.brackets_over(symbol).nth(depth))
        {
            self.notation(xml);
            self.start_tuplet(xml, chord, bracket);
        }
        for bracket in rhythm.brackets_over(symbol).take_while(|bracket| bracket.last == index) {
            self.notation(xml);
            xml.raw("<tuplet type=\"stop\" number=\"").int(bracket.depth).raw("\"/>");
        }
    }

    fn start_tuplet(&self, xml: &mut Xml, chord: &Chord, bracket: &Bracket) {
        let symbols =
            &self.part.rows.rhythm.symbols[bracket.first as usize..=bracket.last as usize];
        let beams = &chord.beams[bracket.first as usize - chord.first_of_row..][..symbols.len()];
        let rhythm = &self.part.rows.rhythm;
        let nested = symbols.iter().any(|symbol| rhythm.brackets_over(symbol).nth(1).is_some());
        // A beam that covers the tuplet, and no more, stands for its bracket.
        let (first, last) = (beams[0], beams[beams.len() - 1]);
        let beamed = (first.before, last.after) == (0, 0)
            && last.before > 0
            && beams[..beams.len() - 1].iter().all(|beams| beams.after > 0);
        xml.raw("<tuplet type=\"start\" number=\"").int(bracket.depth);
        xml.raw(if beamed && !nested { "\" bracket=\"no\"" } else { "\" bracket=\"yes\"" });
        let Tuplet { actual, normal } = bracket.tuplet;
        // The number alone would be read against a power of two.
        xml.raw_if(normal.count_ones() > 1 && actual != 4, " show-number=\"both\"");
        if chord.in_counterpoint {
            xml.raw(if chord.stem_up { " placement=\"above\"" } else { " placement=\"below\"" });
        }
        if !nested {
            return xml.raw("/>").end();
        }
        xml.raw(">");
        for (side, number) in [("tuplet-actual>", actual), ("tuplet-normal>", normal)] {
            xml.raw("<").raw(side).raw("<tuplet-number>").int(number).raw("</tuplet-number>");
            xml.element("tuplet-type", bracket.pulse.name()).raw("</").raw(side);
        }
        xml.raw("</tuplet>");
    }

    /// A slur starts on the first head of its first note, and stops on the last of its last.
    fn write_slurs(&mut self, xml: &mut Xml, chord: &Chord) {
        for head in chord.heads.iter().filter(|head| !head.is_goal) {
            let links = self.part.links(head.note);
            if links.starts_slur && !head.tied_back {
                self.write_slur(xml, "start", None, Some(head.note));
            } else if let Some(from) = links.slur_from.filter(|_| !head.tied_on) {
                self.write_slur(xml, "stop", Some(from as usize), None);
            }
        }
    }

    fn write_slur(&mut self, xml: &mut Xml, kind: &str, from: Option<usize>, to: Option<usize>) {
        if let Some(number) = self.slurs.pass(from, to) {
            self.notation(xml);
            xml.raw("<slur type=\"").raw(kind).raw("\" number=\"").int(number).raw("\"/>");
        }
    }

    /// Marks of attack go on the first head of a note, and marks of length on the last.
    fn write_articulations(&mut self, xml: &mut Xml, chord: &Chord) {
        let mut written = 0_u32;
        for head in chord.heads.iter().filter(|head| !head.is_goal) {
            let Some(articulation) = self.part.part.notes()[head.note].articulation() else {
                continue;
            };
            let (name, shortens) = match articulation {
                Articulation::Marcato => ("strong-accent", false),
                Articulation::Portato => ("detached-legato", true),
                Articulation::Accent | Articulation::Tenuto => (articulation.name(), false),
                _ => (articulation.name(), true),
            };
            let bit = 1 << articulation as u32;
            if written & bit == 0 && !(if shortens { head.tied_on } else { head.tied_back }) {
                written |= bit;
                self.notation(xml);
                xml.raw("<articulations><").raw(name).raw("/></articulations>");
            }
        }
    }

    fn end_slide(&mut self, xml: &mut Xml, from: usize) {
        if let Some(number) = self.slides.pass(Some(from), None) {
            self.notation(xml);
            xml.raw("<slide type=\"stop\" number=\"").int(number).raw("\"/>");
        }
    }

    /// Opens the note's `notations`, unless they are open.
    fn notation(&mut self, xml: &mut Xml) {
        xml.raw_if(!std::mem::replace(&mut self.in_notations, true), "<notations>");
    }

    fn close(&mut self, xml: &mut Xml) {
        xml.raw_if(std::mem::take(&mut self.in_notations), "</notations>").raw("</note>\n");
    }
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
    if head.shows_accidental {
        xml.raw("<accidental>").raw(NAMES[(head.tone.quarters + 4) as usize]).raw("</accidental>");
    }
}

fn write_staff(xml: &mut Xml, chord: &Chord) {
    if let Some(staff) = chord.staff {
        xml.raw("<staff>").int(staff + 1).raw("</staff>");
    }
}
