//! What a note carries in its `notations`: brackets, slurs, slides and signs.

use ordinate_score::marks::{Mark, Marks};

use super::xml::Xml;
use crate::layout::{Chord, Head, Measure, Sheet};
use crate::rhythm::{Bracket, Tuplet};

/// How many slurs, and how many glissandi, may be open at once.
const OPEN_LINES: usize = 16;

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

/// Writes the notations of one part, in the order of the file.
pub(super) struct Notations<'a> {
    sheet: &'a Sheet<'a>,
    slurs: Lines,
    slides: Lines,
    /// Whether the present note has opened its `notations`.
    is_open: bool,
}

impl<'a> Notations<'a> {
    pub(super) fn new(sheet: &'a Sheet) -> Self {
        Self { sheet, slurs: Lines::default(), slides: Lines::default(), is_open: false }
    }

    /// Opens the note's `notations`, unless they are open.
    #[inline]
    pub(super) fn open<'x, 'o>(&mut self, xml: &'x mut Xml<'o>) -> &'x mut Xml<'o> {
        xml.raw_if(!std::mem::replace(&mut self.is_open, true), "<notations>")
    }

    #[inline]
    pub(super) fn close<'x, 'o>(&mut self, xml: &'x mut Xml<'o>) -> &'x mut Xml<'o> {
        xml.raw_if(std::mem::take(&mut self.is_open), "</notations>")
    }

    /// Writes what belongs to a whole chord or a rest, whose `signs` those are.
    #[inline]
    pub(super) fn write_shared(
        &mut self,
        xml: &mut Xml,
        measure: &Measure,
        chord: &Chord,
        signs: Marks,
    ) {
        if chord.symbol.bracket.is_some() {
            self.write_tuplets(xml, measure, chord);
        }
        if !self.sheet.is_bare {
            self.write_slurs(xml, chord);
            self.write_signs(xml, measure, chord, signs);
        }
    }

    /// Writes what each head has for itself.
    #[inline]
    pub(super) fn write_own(&mut self, xml: &mut Xml, head: &Head, signs: Marks) {
        if head.tied_back || head.tied_on {
            self.open(xml).raw_if(head.tied_back, "<tied type=\"stop\"/>");
            xml.raw_if(head.tied_on, "<tied type=\"start\"/>");
        }
        if signs.contains(Mark::LetRing) && !head.tied_on {
            self.open(xml).raw("<tied type=\"let-ring\"/>");
        }
        if signs.contains(Mark::Arpeggio) {
            self.open(xml).raw("<arpeggiate/>");
        }
        if self.sheet.part.part.has_glides() {
            self.write_slides(xml, head);
        }
    }

    /// Starts brackets from the outermost in, and stops them from the innermost out.
    fn write_tuplets(&mut self, xml: &mut Xml, measure: &Measure, chord: &Chord) {
        let (rhythm, index) = (&self.sheet.part.rows.rhythm, chord.index as u32);
        for bracket in rhythm.brackets_from(chord.index) {
            self.open(xml);
            self.start_tuplet(xml, measure, chord, bracket);
        }
        for bracket in rhythm.brackets_over(chord.symbol).take_while(|it| it.last == index) {
            self.open(xml).raw("<tuplet type=\"stop\" number=\"").int(bracket.depth).raw("\"/>");
        }
    }

    fn start_tuplet(&self, xml: &mut Xml, measure: &Measure, chord: &Chord, bracket: &Bracket) {
        let rhythm = &self.sheet.part.rows.rhythm;
        let symbols = &rhythm.symbols[bracket.first as usize..=bracket.last as usize];
        let nested = symbols.iter().any(|symbol| rhythm.brackets_over(symbol).nth(1).is_some());
        xml.raw("<tuplet type=\"start\" number=\"").int(bracket.depth);
        let is_drawn = nested || !chord.is_beamed_as(bracket);
        xml.raw(if is_drawn { "\" bracket=\"yes\"" } else { "\" bracket=\"no\"" });
        xml.raw_if(bracket.tuplet.shows_ratio(), " show-number=\"both\"");
        if measure.in_counterpoint() {
            xml.raw(if chord.stem_up { " placement=\"above\"" } else { " placement=\"below\"" });
        }
        if !nested {
            return xml.raw("/>").end();
        }
        xml.raw(">");
        let Tuplet { actual, normal } = bracket.tuplet;
        for (side, number) in [("tuplet-actual>", actual), ("tuplet-normal>", normal)] {
            xml.raw("<").raw(side).raw("<tuplet-number>").int(number).raw("</tuplet-number>");
            xml.element("tuplet-type", bracket.pulse.name()).raw("</").raw(side);
        }
        xml.raw("</tuplet>");
    }

    /// A slur starts on the first head of its first note, and stops on the last of its last.
    fn write_slurs(&mut self, xml: &mut Xml, chord: &Chord) {
        for head in chord.heads {
            let links = self.sheet.part.links(head.note);
            let (kind, from, to) = match links.slur_from {
                _ if links.starts_slur && !head.tied_back => ("start", None, Some(head.note)),
                Some(from) if !head.tied_on => ("stop", Some(from as usize), None),
                _ => continue,
            };
            if let Some(number) = self.slurs.pass(from, to) {
                self.open(xml).raw("<slur type=\"").raw(kind);
                xml.raw("\" number=\"").int(number).raw("\"/>");
            }
        }
    }

    /// A slide starts on the first head of its note. If its goal is named in words, it stops on
    /// the last, where a short curve goes on.
    fn write_slides(&mut self, xml: &mut Xml, head: &Head) {
        let part = &self.sheet.part;
        let glide = part.notes[head.note].glide_micro();
        if let Some(from) = part.links(head.note).glide_from.filter(|_| !head.tied_back) {
            self.end_slide(xml, from as usize);
        }
        if head.named_goal.is_some() {
            self.end_slide(xml, head.note);
            let bend = if glide > 0 { "<doit/>" } else { "<falloff/>" };
            self.open(xml).raw("<articulations>").raw(bend).raw("</articulations>");
        } else if !head.tied_back
            && glide != 0
            && head.tone.drum.is_none()
            && let Some(number) = self.slides.pass(None, Some(head.note))
        {
            self.open(xml).raw("<slide type=\"start\" line-type=\"solid\" number=\"");
            xml.int(number).raw("\"/>");
        }
    }

    pub(super) fn end_slide(&mut self, xml: &mut Xml, from: usize) {
        if let Some(number) = self.slides.pass(Some(from), None) {
            self.open(xml).raw("<slide type=\"stop\" number=\"").int(number).raw("\"/>");
        }
    }

    fn write_signs(&mut self, xml: &mut Xml, measure: &Measure, chord: &Chord, signs: Marks) {
        let (starts_line, stops_line) = self.sheet.trill_line(chord);
        if stops_line {
            self.open(xml).raw("<ornaments><wavy-line type=\"stop\"/></ornaments>");
        }
        if signs.is_empty() {
            return;
        }
        for mark in signs.iter() {
            let (group, name) = match mark {
                Mark::Marcato => ("articulations", "strong-accent"),
                Mark::Portato => ("articulations", "detached-legato"),
                Mark::Breath => ("articulations", "breath-mark"),
                _ if mark.articulation().is_some() => ("articulations", mark.name()),
                Mark::Trill => ("ornaments", "trill-mark"),
                Mark::Mordent | Mark::Turn => ("ornaments", mark.name()),
                Mark::Harmonic | Mark::UpBow | Mark::DownBow => ("technical", mark.name()),
                Mark::Tremolo => {
                    self.open(xml).raw("<ornaments><tremolo type=\"single\">");
                    xml.int(chord.symbol.value.strokes()).raw("</tremolo></ornaments>");
                    continue;
                }
                Mark::Fermata => {
                    let below = measure.in_counterpoint() && !chord.stem_up;
                    self.open(xml).raw("<fermata type=\"");
                    xml.raw(if below { "inverted\"/>" } else { "upright\"/>" });
                    continue;
                }
                _ => continue,
            };
            self.open(xml).raw("<").raw(group).raw("><").raw(name);
            xml.raw_if(chord.has_signs_above(), " placement=\"above\"");
            xml.raw(if mark == Mark::Harmonic { "><natural/></harmonic>" } else { "/>" });
            xml.raw_if(mark == Mark::Trill && starts_line, "<wavy-line type=\"start\"/>");
            // MuseScore 3 loses the rest of the part if nothing follows a mordent in its group.
            xml.raw(" </").raw(group).raw(">");
        }
    }
}
