//! Notes, chords and rests, with the signs that stand on them.

use ordinate_score::marks::{Mark, Marks};

use super::instruments::{drum, style};
use super::source::Source;
use crate::layout::{Chord, Head, Measure, Sheet};
use crate::pitch::{Accidental, Tone};
use crate::rhythm::WHOLE;
use crate::timing::Spot;

/// Writes the chords of one measure.
#[derive(Clone, Copy)]
pub(super) struct ChordWriter<'a> {
    pub(super) sheet: &'a Sheet<'a>,
    pub(super) measure: &'a Measure<'a>,
    /// Whether the part is in `\drummode`.
    pub(super) is_kit: bool,
}

impl ChordWriter<'_> {
    /// Writes the grace notes before `chord`.
    pub(super) fn write_graces(self, out: &mut Source, chord: &Chord) {
        if let [only] = chord.graces {
            self.write_head(out.raw("\\acciaccatura { "), only, chord).raw("8 } ");
        } else if let Some((last, others)) = chord.graces.split_last() {
            out.raw("\\grace { ");
            for (place, head) in others.iter().enumerate() {
                self.write_head(out, head, chord).raw(if place == 0 { "16[ " } else { "16 " });
            }
            self.write_head(out, last, chord).raw("16] } ");
        }
    }

    /// Writes `chord` with its value, ties, beam and `signs`.
    pub(super) fn write(self, out: &mut Source, chord: &Chord, signs: Marks) {
        let all_tied = chord.heads.iter().all(|head| head.tied_on);
        let value = chord.symbol.value;
        match chord.heads {
            [] => out.raw(if chord.hidden { "s" } else { "r" }),
            [only] => self.write_head(out, only, chord),
            heads => self.write_heads(out, heads, chord, !all_tied),
        };
        out.value(value);
        if signs.contains(Mark::Tremolo) {
            out.raw(":")
                .int((4 << (value.flags() + value.strokes())).max(2 * WHOLE / value.plain_units()));
        }
        out.raw_if(all_tied && !chord.heads.is_empty(), "~");
        let beams = chord.beams[0];
        out.raw_if(beams.before == 0 && beams.after > 0, "[");
        out.raw_if(beams.before > 0 && beams.after == 0, "]");
        if !signs.is_empty() {
            let has_line = self.sheet.trill_line(chord).0;
            for command in signs.iter().map(|mark| command(mark, has_line)) {
                match command.strip_prefix('-').filter(|_| chord.has_signs_above()) {
                    Some(sign) => out.raw("^").raw(sign),
                    None => out.raw(command),
                };
            }
        }
    }

    fn write_heads<'s>(
        self,
        out: &'s mut Source,
        heads: &[Head],
        chord: &Chord,
        ties: bool,
    ) -> &'s mut Source {
        for (place, head) in heads.iter().enumerate() {
            self.write_head(out.raw(if place == 0 { "<" } else { " " }), head, chord);
            out.raw_if(ties && head.tied_on, "~");
        }
        out.raw(">")
    }

    #[inline]
    fn write_head<'s>(self, out: &'s mut Source, head: &Head, chord: &Chord) -> &'s mut Source {
        let Some(key) = head.tone.drum else {
            return out.pitch(head.tone).raw_if(head.accidental == Accidental::Cautionary, "!");
        };
        if let Some(name) = drum(key).filter(|_| self.is_kit) {
            return out.raw(name);
        }
        let spot = Spot::new(self.measure.bar, chord.symbol.tick);
        let middle = self.sheet.part.register(self.measure.staff, spot).middle();
        out.raw("\\hit #").int(i32::from(head.tone.step) - middle);
        out.raw(" #'").raw(style(self.sheet.shape(head))).raw(" ").pitch(Tone::of_key(key))
    }

    /// Writes the glissando that leaves `chord`, or the curve and the words that stand for one.
    pub(super) fn write_glide(self, out: &mut Source, chord: &Chord) {
        let glide = |head: &Head| self.sheet.part.notes[head.note].glide_micro();
        let starts = |head: &Head| {
            glide(head) != 0
                && !head.tied_back
                && head.named_goal.is_none()
                && head.tone.drum.is_none()
        };
        out.raw_if(chord.heads.iter().any(starts), "\\glissando");
        if let Some(text) = chord.named_goals() {
            let rises = chord.heads.iter().any(|head| head.named_goal.is_some() && glide(head) > 0);
            out.raw(if rises { "\\bendAfter #3" } else { "\\bendAfter #-3" });
            out.raw(" ^\\markup \\tiny ").lines(&text);
        }
    }

    /// Whether a glissando passes over `chord`, which only ties it on.
    pub(super) fn is_under_glide(self, chord: &Chord) -> bool {
        let is_passed = |head: &Head| {
            head.tied_back
                && head.named_goal.is_none()
                && self.sheet.part.notes[head.note].glide_micro() != 0
        };
        !chord.heads.is_empty() && chord.heads.iter().all(is_passed)
    }

    /// Writes the small notes on which the glides of `chord` end. They are not played.
    pub(super) fn write_goals(self, out: &mut Source, chord: &Chord) {
        self.write_heads(out.raw(" { \\goal "), chord.goals, chord, false).raw("4 }");
    }
}

/// The event for `mark`. A tremolo and a breath are written otherwise.
fn command(mark: Mark, has_line: bool) -> &'static str {
    match mark {
        Mark::Staccato => "-.",
        Mark::Staccatissimo | Mark::Spiccato => "-!",
        Mark::Portato => "-_",
        Mark::Tenuto => "--",
        Mark::Accent => "->",
        Mark::Marcato => "-^",
        Mark::Fermata => "\\fermata",
        Mark::Trill if has_line => "\\startTrillSpan",
        Mark::Trill => "\\trill",
        Mark::Mordent => "\\mordent",
        Mark::Turn => "\\turn",
        Mark::Arpeggio => "\\arpeggio",
        Mark::LetRing => "\\laissezVibrer",
        Mark::Harmonic => "\\flageolet",
        Mark::UpBow => "\\upbow",
        Mark::DownBow => "\\downbow",
        _ => "",
    }
}
