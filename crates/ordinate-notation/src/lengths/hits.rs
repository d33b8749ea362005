//! Sounds whose length is not heard: drums and staccato notes. They need no ties.

use ordinate_score::marks::Mark;
use ordinate_score::{Articulation, Note};
use ordinate_time::{Ratio, r};

use crate::bars::Bars;
use crate::pitch::drums;
use crate::timing::{Extent, Spot};

/// The longest gate that is shown as a dot.
const MAX_DOTTED_GATE: Ratio = r(3, 5);

/// Whether `note` has no articulation, and a gate so short that it is shown as a staccato.
pub(crate) fn is_detached(note: &Note) -> bool {
    !note.is_plain() && note.articulation().is_none() && note.gate() <= MAX_DOTTED_GATE
}

/// Lets each drum last to the next hit of the same limbs, or else to the end of its beat.
/// A roll keeps its length.
pub(crate) fn write_hits(bars: &Bars, notes: &mut [Note], is_drum: impl Fn(&Note) -> bool) {
    // For the hands and the feet: the onset that is being read, and the one after it.
    let mut limbs: [(Option<Ratio>, Option<Ratio>); 2] = [(None, None); 2];
    for note in notes.iter_mut().rev() {
        let (onset, drum) = (note.onset(), is_drum(note));
        let feet = usize::from(drums::is_for_feet(note.pitch().key() as u8));
        for (_, limb) in (0..).zip(&mut limbs).filter(|&(limb, _)| !drum || limb == feet) {
            if limb.0 != Some(onset) {
                *limb = (Some(onset), limb.0);
            }
        }
        if drum
            && !note.marks().contains(Mark::Tremolo)
            && let Some(length) = hit_length(bars, onset, limbs[feet].1)
        {
            *note = note.with_times_unchecked(onset, length);
        }
    }
}

fn hit_length(bars: &Bars, onset: Ratio, next: Option<Ratio>) -> Option<Ratio> {
    let bar = bars.holding(onset);
    let grid = &bars.signature(bar).grid;
    let position = bars.position(bar, onset);
    let beat = grid.beat(((position + 1e-9) as i32).clamp(0, grid.end() - 1));
    let beat_end = bars.time(bar, beat.end, 1)?;
    // The notes of a tuplet that crosses a beat keep their even lengths.
    let in_tuplet = |next: Ratio| {
        let goal = bars.position(bar, next);
        let off_grid = |position: f64| (position - position.round()).abs() > 1e-6;
        off_grid(position)
            && off_grid(goal)
            && goal - position < f64::from(beat.length())
            && next < bars.list[bar].end
    };
    let end = next.filter(|&next| next < beat_end || in_tuplet(next)).unwrap_or(beat_end);
    end.checked_sub(onset).filter(|length| length.is_positive())
}

/// Cuts a chord to its first symbol, which ends at `first_end` and lasts `share` of it, if it is a
/// drum's or a staccato. Says whether it did.
pub(crate) fn untie(
    chord: &[u32],
    (first_end, share): (Spot, f64),
    notes: &[Note],
    is_drum: bool,
    extents: &mut [Extent],
) -> bool {
    use Articulation::{Spiccato, Staccatissimo, Staccato};
    let mut own = chord.iter().map(|&index| &notes[index as usize]);
    let is_short = |note: &Note| {
        let dotted = matches!(note.articulation(), Some(Staccato | Staccatissimo | Spiccato));
        (dotted || is_detached(note)) && (share >= 0.25 || note.duration() <= r(1, 2))
    };
    let is_held = |note: &Note| {
        note.is_slurred() || note.glide_micro() != 0 || note.marks().contains(Mark::Tremolo)
    };
    let cut = (is_drum || own.clone().all(is_short)) && !own.any(is_held);
    if cut {
        chord.iter().for_each(|&index| extents[index as usize].end = first_end);
    }
    cut
}
