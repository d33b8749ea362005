//! How many steps a search may take. Judging a note is about one step, and drawing one four.
//!
//! Each note brings steps of its own. Beyond those a search draws on its voice's reserve, so the
//! work of a whole piece is bounded by its notes and a constant, and no thread's timing plays a part.

/// The steps that each note brings to finding a line, and again to improving it.
const FOR_A_NOTE: u64 = 1000;
/// The most that one search takes from the reserve to find a line.
const TO_FIND: u64 = ordinate_report::budget!(20_000_000);
/// The most that one search takes from the reserve to improve a line.
const TO_IMPROVE: u64 = ordinate_report::budget!(10_000_000);
/// A voice's reserve for finding lines, and again for improving them.
const RESERVE: u64 = ordinate_report::budget!(40_000_000);
/// How many voices have a whole reserve. Where more have rules, they share that many.
const WHOLE_RESERVES: u64 = 8;
/// The steps that a search may take without coming further, once the reserve is gone.
const LAST_RESORT: u64 = 100_000;

/// When a search for a line gives up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cutoff {
    pub(super) in_all: u64,
    pub(super) without_progress: u64,
}

/// What is left of the reserves of one voice, or of all phrases.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    to_find: u64,
    to_improve: u64,
    /// Whether its steps count as work, since a piece may have any number of such reserves.
    pub(super) is_metered: bool,
}

impl Default for Effort {
    fn default() -> Self {
        Self::shared_by(1)
    }
}

impl Effort {
    /// What each search of a voice with no end starts with. It improves a line only by the steps
    /// that the notes bring, so that it keeps up with a performance.
    pub(crate) const ENDLESS: Self = Self { to_find: TO_FIND, to_improve: 0, is_metered: false };

    /// What voices that are searched together have. They have so many lines that none can hope for the best.
    pub(crate) const JOINT: Self =
        Self { to_find: TO_FIND, to_improve: TO_IMPROVE / 5, is_metered: true };

    /// The reserves of one of so many `voices` with rules.
    pub(crate) fn shared_by(voices: u64) -> Self {
        let reserve = RESERVE * WHOLE_RESERVES / voices.max(WHOLE_RESERVES);
        Self { to_find: reserve, to_improve: reserve, is_metered: false }
    }

    /// The same reserves, in a section.
    pub(crate) fn metered(self) -> Self {
        Self { is_metered: true, ..self }
    }

    pub(super) fn for_finding(&self, notes: usize) -> Cutoff {
        let spare = self.to_find.min(TO_FIND);
        Cutoff { in_all: spare + own(notes), without_progress: spare + LAST_RESORT }
    }

    pub(super) fn for_improving(&self, notes: usize) -> u64 {
        (self.to_improve / 2).min(TO_IMPROVE) + own(notes)
    }

    /// Counts the steps that a line of so many `notes` took to find, and to improve.
    pub(super) fn spend(&mut self, notes: usize, finding: u64, improving: u64) {
        self.to_find = self.to_find.saturating_sub(finding.saturating_sub(own(notes)));
        self.to_improve = self.to_improve.saturating_sub(improving.saturating_sub(own(notes)));
    }
}

fn own(notes: usize) -> u64 {
    FOR_A_NOTE * notes as u64
}
