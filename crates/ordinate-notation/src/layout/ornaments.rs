//! The signs and the syllable that stand on a chord.

use ordinate_score::marks::{Mark, Marks};

use super::heads::Head;
use super::measure::{Chord, Measure};
use super::sheet::Sheet;
use crate::lengths::is_detached;
use crate::marks::Lyric;
use crate::pitch::drums;
use crate::setup::TREMOLO;
use crate::timing::Spot;

impl Sheet<'_> {
    /// The signs of `chord`. Those of attack go on the first head of a note, those of length on
    /// the last, and those of colour on all.
    #[inline]
    pub(crate) fn signs(&self, measure: &Measure, chord: &Chord) -> Marks {
        if self.is_bare {
            return Marks::NONE;
        }
        let own = chord.heads.iter().fold(Marks::NONE, |all, head| all | self.signs_of(head));
        let ticks = chord.symbol.tick..chord.symbol.tick + chord.symbol.ticks;
        let leads = measure.rows[0].symbols.contains(&chord.index);
        if leads && self.pauses_within(measure.bar, ticks) { own | Mark::Fermata } else { own }
    }

    /// Whether another player's fermata ends within `ticks` of `bar`.
    pub(crate) fn pauses_within(&self, bar: usize, ticks: std::ops::Range<i64>) -> bool {
        let before = |tick| self.marks.pauses.partition_point(|&it| it < Spot::new(bar, tick));
        before(ticks.start) < before(ticks.end)
    }

    fn signs_of(&self, head: &Head) -> Marks {
        use Mark::*;
        let note = &self.part.notes[head.note];
        let mut marks = note.marks().without(Sfz | Fp);
        let sound = self.part.part.instrument_of(note);
        let implied = [
            (
                Accent,
                !marks.contains(Marcato) && self.marks.accents.binary_search(&head.note).is_ok(),
            ),
            (Staccato, head.tone.drum.is_none() && is_detached(note)),
            (Tremolo, sound.program() == TREMOLO && !sound.is_drums()),
        ];
        marks = implied.iter().filter(|(_, is)| *is).fold(marks, |all, &(mark, _)| all | mark);
        if head.tied_back {
            marks = marks
                .without([Tenuto, Accent, Marcato, Trill, Mordent, Turn, Arpeggio, UpBow, DownBow]);
        }
        if head.tied_on {
            marks = marks.without([
                Staccato,
                Staccatissimo,
                Spiccato,
                Portato,
                Fermata,
                Breath,
                LetRing,
            ]);
        }
        marks
    }

    /// MusicXML's name for the shape of `head`, unless it is the usual one.
    #[inline]
    pub(crate) fn shape(&self, head: &Head) -> Option<&'static str> {
        let in_kit = |_: &u8| self.part.part.instrument_of(&self.part.notes[head.note]).is_drums();
        head.tone.drum.filter(in_kit).and_then(drums::notehead)
    }

    /// Whether the wavy line of a tied trill starts at `chord`, and whether one stops there.
    pub(crate) fn trill_line(&self, chord: &Chord) -> (bool, bool) {
        let is_trilled = |head: &&Head| self.part.notes[head.note].marks().contains(Mark::Trill);
        let head = chord.heads.iter().find(is_trilled);
        head.map_or((false, false), |it| (it.tied_on && !it.tied_back, it.tied_back && !it.tied_on))
    }

    /// What is sung from `chord` on.
    #[inline]
    pub(crate) fn lyrics<'s>(
        &'s self,
        chord: &Chord<'s>,
    ) -> impl Iterator<Item = &'s Lyric> + use<'s> {
        let lyrics = &self.marks.lyrics;
        chord.heads.iter().filter(|head| !lyrics.is_empty() && !head.tied_back).filter_map(|head| {
            lyrics.binary_search_by_key(&head.note, |lyric| lyric.note).ok().map(|at| &lyrics[at])
        })
    }
}
