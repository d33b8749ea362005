//! One voice of a staff, with the words that it sings.

use std::collections::BTreeMap;

use ordinate_score::marks::Mark;
use ordinate_time::Ratio;

use super::chord::ChordWriter;
use super::direction::Events;
use super::source::Source;
use crate::layout::Chord;
use crate::marks::Lyric;

/// A row of words.
#[derive(Default)]
pub(super) struct Verse {
    pub(super) source: Source,
    /// How many chords of the voice it has accounted for.
    sung: usize,
}

#[derive(Default)]
pub(super) struct Voice {
    pub(super) source: Source,
    pub(super) verses: BTreeMap<usize, Verse>,
    /// The first bar that it has not reached.
    pub(super) next_bar: usize,
    /// The command that sets its stems, unless it is as a voice starts.
    stance: Option<&'static str>,
    /// How many chords have sounded.
    chords: usize,
    slurring: bool,
}

impl Voice {
    pub(super) fn take_stance(&mut self, command: &'static str) {
        let before = self.stance.replace(command).unwrap_or("\\oneVoice ");
        self.source.raw_if(before != command, command);
    }

    /// Writes `chord` with the `events` of its start. `later` writes those that fall inside it.
    pub(super) fn write(
        &mut self,
        writer: ChordWriter,
        chord: &Chord,
        events: &mut Events,
        later: impl FnOnce(&mut Source),
    ) {
        let (sheet, out) = (writer.sheet, &mut self.source);
        let (rhythm, signs) = (&sheet.part.rows.rhythm, sheet.signs(writer.measure, chord));
        out.append(&mut events.before);
        // Inside a bracket they would be shorter than those that the other staves wait for.
        writer.write_graces(out, chord);
        for bracket in rhythm.brackets_from(chord.index) {
            out.raw_if(
                bracket.tuplet.shows_ratio(),
                "\\tweak TupletNumber.text #tuplet-number::calc-fraction-text ",
            );
            out.raw("\\tuplet ")
                .int(bracket.tuplet.actual)
                .raw("/")
                .int(bracket.tuplet.normal)
                .raw(" { ");
        }
        let glides = sheet.part.part.has_glides();
        out.raw_if(
            glides && writer.is_under_glide(chord),
            "\\once \\override NoteColumn.glissando-skip = ##t ",
        );
        later(out);
        out.raw_if(!chord.goals.is_empty(), "\\afterGrace 15/16 ");
        writer.write(out, chord, signs);
        for head in chord.heads.iter().filter(|_| !sheet.is_bare) {
            let links = sheet.part.links(head.note);
            let stops = self.slurring && links.slur_from.is_some() && !head.tied_on;
            let starts = !self.slurring && links.starts_slur && !head.tied_back;
            out.raw_if(stops, ")").raw_if(starts, "(");
            self.slurring ^= stops || starts;
        }
        events.attach(out);
        if glides {
            writer.write_glide(out, chord);
        }
        if !chord.goals.is_empty() {
            writer.write_goals(out, chord);
        }
        out.raw(" ").raw_if(signs.contains(Mark::Breath), "\\breathe ");
        out.raw_if(!sheet.is_bare && sheet.trill_line(chord).1, "<>\\stopTrillSpan ");
        for _ in rhythm.brackets_over(chord.symbol).take_while(|it| it.last as usize == chord.index)
        {
            out.raw("} ");
        }
        if !sheet.marks.lyrics.is_empty() && !chord.heads.is_empty() {
            sheet.lyrics(chord).for_each(|lyric| self.sing(lyric));
            if chord.heads.iter().all(|head| head.tied_back) {
                let up_to_date = self.verses.values_mut().filter(|verse| verse.sung == self.chords);
                up_to_date.for_each(|verse| verse.add(|out| out.raw("_ ").end()));
            }
            self.chords += 1;
        }
    }

    fn sing(&mut self, lyric: &Lyric) {
        let verse = self.verses.entry(lyric.verse).or_default();
        if let Some(passed @ 1..) = self.chords.checked_sub(verse.sung) {
            verse.source.raw("\\repeat unfold ").int(passed as i64).raw(" { \\skip 1 } ");
            verse.sung = self.chords;
        }
        verse.add(|out| {
            if lyric.text.is_empty() {
                return out.raw("_ ").end();
            }
            // In a plain syllable, a tilde would be drawn as a tie.
            let is_plain = !lyric.text.contains('~');
            out.raw_if(!is_plain, "\\markup \\line { ").string(lyric.text).raw_if(!is_plain, " }");
            out.raw(if lyric.hyphenated {
                " -- "
            } else if lyric.held {
                " __ "
            } else {
                " "
            });
        });
    }

    /// Passes over `length` in which it is silent and shows nothing.
    pub(super) fn skip(&mut self, length: Ratio) {
        if length.is_positive() {
            self.source.raw("  s").length(length).raw(" |\n");
        }
    }
}

impl Verse {
    fn add(&mut self, write: impl FnOnce(&mut Source)) {
        const A_LINE: usize = 12;
        write(&mut self.source);
        self.sung += 1;
        self.source.raw_if(self.sung.is_multiple_of(A_LINE), "\n  ");
    }
}
