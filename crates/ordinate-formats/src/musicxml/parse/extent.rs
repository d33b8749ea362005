//! The length of a bar, on which its parts may disagree.

use ordinate_time::Ratio;

/// How far into a bar the content of one part goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    pub(super) notes: Ratio,
    /// With rests, but for whole-bar rests, which programs give any length.
    pub(super) rests: Ratio,
    /// With those too, and gaps.
    pub(super) all: Ratio,
}

/// The same for all the parts.
#[derive(Default)]
pub(super) struct Extent {
    notes: Ratio,
    /// The least that the notes and rests of any part reach, empty parts aside.
    agreed: Option<Ratio>,
    /// All the content of the parts that have notes, and of those that have none.
    playing: Ratio,
    resting: Ratio,
}

impl Extent {
    pub(super) fn add(&mut self, Reach { notes, rests, all }: Reach) {
        if all.is_positive() {
            self.notes = self.notes.max(notes);
            self.agreed = Some(self.agreed.map_or(rests, |agreed| agreed.min(rests)));
            let side = if notes.is_positive() { &mut self.playing } else { &mut self.resting };
            *side = all.max(*side);
        }
    }

    /// That of the longest part; but only notes, or rests in every part, go past a `full` bar.
    /// Where the bar `may_be_upbeat`, the parts that play decide.
    pub(super) fn length(&self, full: Option<Ratio>, may_be_upbeat: bool) -> Ratio {
        let Some(agreed) = self.agreed else { return full.unwrap_or(Ratio::ONE) };
        let is_upbeat = may_be_upbeat && self.playing.is_positive();
        let longest = if is_upbeat { self.playing } else { self.playing.max(self.resting) };
        longest.min(full.unwrap_or(longest)).max(self.notes).max(agreed)
    }
}
