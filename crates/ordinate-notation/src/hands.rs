//! Which staff of a grand staff each note goes on. Each bar is split at the step that reads best.

use ordinate_score::{Clef, Note};

use crate::clefs::{Register, ledger_cost};
use crate::pitch::{MIDDLE_C, Tone};
use crate::timing::{Extent, Spot};

/// The steps that one hand spans: a tenth.
const REACH: i32 = 9;
const OUT_OF_REACH: u32 = 24;
/// A note that needs a second voice on its staff.
const OVERLAP: u32 = 7;
/// A line that moves to the other staff, and leaves rests on both.
const CROSSING: u32 = 5;
const BROKEN_SLUR: u32 = 30;
const SPLIT_CHORD: u32 = 6;
/// Each note of a staff that has taken the other's clef.
const OTHER_CLEF: u32 = 4;

/// What the two staves hold so far, the upper first.
#[derive(Clone, Copy, Default)]
struct Hands {
    busy_until: [Spot; 2],
    /// The last note of each, and the lowest step of its chord.
    last: [Option<(Extent, i32)>; 2],
    /// The staff of the last note of either, and whether a slur or a glide leaves that note.
    latest: Option<(usize, bool)>,
}

/// The staff of each note: 0 for the upper, 1 for the lower.
pub(crate) fn split(notes: &[Note], extents: &[Extent], tones: &[Tone]) -> Vec<u8> {
    let mut staves = Vec::with_capacity(notes.len());
    let mut hands = Hands::default();
    for bar in extents.chunk_by(|a, b| a.start.bar() == b.start.bar()) {
        let range = staves.len()..staves.len() + bar.len();
        let (notes, tones) = (&notes[range.clone()], &tones[range]);
        let steps = tones.iter().fold(0_u128, |steps, tone| steps | 1 << tone.step);
        let (lowest, above) = (steps.trailing_zeros() as i32, 128 - steps.leading_zeros() as i32);
        let usual = MIDDLE_C.clamp(lowest, above);
        let mut best = (hands.after(notes, bar, tones, usual), usual);
        for split in (lowest..=above).filter(|&step| step == above || steps >> step & 1 == 1) {
            if best.0.1 > 0 && split != usual {
                let tried = hands.after(notes, bar, tones, split);
                if tried.1 < best.0.1 {
                    best = (tried, split);
                }
            }
        }
        hands = best.0.0;
        staves.extend(tones.iter().map(|tone| u8::from(i32::from(tone.step) < best.1)));
    }
    staves
}

impl Hands {
    /// The hands after a bar whose notes below `split` go on the lower staff, and the cost of that.
    fn after(
        mut self,
        notes: &[Note],
        extents: &[Extent],
        tones: &[Tone],
        split: i32,
    ) -> (Self, u32) {
        let middles = [Clef::Treble, Clef::Bass].map(|clef| Register::of(clef).middle());
        let (mut cost, mut own_clef, mut other_clef) = (0, [0; 2], [OTHER_CLEF; 2]);
        for ((note, &extent), tone) in notes.iter().zip(extents).zip(tones) {
            let step = i32::from(tone.step);
            let staff = usize::from(step < split);
            let reading = |clef: usize| {
                // An ottava serves the far side of each clef.
                let distance = step - middles[clef];
                if (distance > 0) == (clef == 0) { 0 } else { ledger_cost(distance) }
            };
            own_clef[staff] += reading(staff);
            other_clef[staff] += reading(1 - staff) + OTHER_CLEF;
            let chord = self.last[staff].filter(|(last, _)| last.start == extent.start);
            let lowest = chord.map_or(step, |(_, lowest)| lowest);
            let in_chord = chord.is_some_and(|(last, _)| last == extent);
            cost += OUT_OF_REACH * u32::from(step - lowest > REACH)
                + OVERLAP * u32::from(!in_chord && self.busy_until[staff] > extent.start);
            if let Some((other, joined)) = self.latest.filter(|&(other, _)| other != staff) {
                cost += match self.last[other] {
                    Some((last, _)) if last == extent => SPLIT_CHORD,
                    Some((last, _))
                        if last.end == extent.start && self.busy_until[staff] < last.end =>
                    {
                        if joined {
                            BROKEN_SLUR
                        } else {
                            CROSSING
                        }
                    }
                    _ => 0,
                };
            }
            self.busy_until[staff] = self.busy_until[staff].max(extent.end);
            self.last[staff] = Some((extent, lowest));
            self.latest = Some((staff, note.is_slurred() || note.glide_micro() != 0));
        }
        (self, cost + own_clef[0].min(other_clef[0]) + own_clef[1].min(other_clef[1]))
    }
}
