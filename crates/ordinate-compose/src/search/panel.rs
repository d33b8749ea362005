//! All that judges the notes of one search: the rules of one pass, or those of several voices.

use std::cell::RefCell;

use ordinate_report::Place;
use ordinate_score::Pitch;

use super::clause::{Clause, Partners};
use super::judge::{Case, Cost, Judge, Level};
use super::ties::{Holds, Pitches, Placed};

/// One rule of one judge.
pub(super) type RuleId = (usize, usize);

/// A test between notes: its rule, its slot in that rule's judge, and its two voices, if it has just two.
pub(super) type PlacedTie = (RuleId, usize, Holds, Option<[u32; 2]>);

/// The judges of a search. Without a `joint` there is one, and its slots are the search's.
pub(super) struct Panel<'a> {
    pub(super) judges: Vec<Judge<'a>>,
    /// The judges that may look furthest back.
    far_sighted: Vec<usize>,
    pub(super) joint: Option<Layout>,
}

/// How the notes of several voices lie. Every note is known beforehand to be one, so the length of
/// the search's line tells which is next.
#[derive(Default)]
pub(super) struct Layout {
    pub(super) placed: Vec<Placed>,
    /// For each note: the judges that hear it, and its slot among theirs.
    pub(super) seats: Vec<Vec<(usize, usize)>>,
    /// For each judge: its thread, and how many notes of that come before its first.
    pub(super) strands: Vec<(usize, usize)>,
    pub(super) threads: Vec<Thread>,
    /// For each note: the tests of which it is the last note.
    pub(super) ties: Vec<Vec<PlacedTie>>,
    /// The name of each voice.
    pub(super) names: Vec<String>,
    /// For each note: the earlier ones that it, or a later one, is compared with.
    pub(super) live: Vec<Vec<usize>>,
    pub(super) scratch: RefCell<Vec<Pitch>>,
}

/// The notes of one line, or of one generator.
#[derive(Default)]
pub(super) struct Thread {
    /// The pitches from earlier searches.
    pub(super) earlier: Vec<Pitch>,
    pub(super) notes: Vec<usize>,
}

impl Layout {
    /// Up to `count` of the pitches before slot `seat` of `judge`, the latest first, and how many there are in all.
    fn before<'a>(
        &'a self,
        (judge, seat): (usize, usize),
        line: &'a [Pitch],
        count: usize,
    ) -> (impl Iterator<Item = Pitch>, usize) {
        let (thread, first) = self.strands[judge];
        let Thread { earlier, notes } = &self.threads[thread];
        let all =
            earlier.iter().copied().chain(notes[..first + seat].iter().map(|&note| line[note]));
        (all.rev().take(count), earlier.len() + first + seat)
    }
}

impl<'a> Panel<'a> {
    pub(super) fn new(judges: Vec<Judge<'a>>, joint: Option<Layout>) -> Self {
        let furthest =
            |level| (0..judges.len()).max_by_key(|&index| judges[index].looks_back(level));
        let own = (0..judges.len()).filter(|&index| judges[index].has_own());
        let mut far_sighted: Vec<_> =
            [Level::Whole, Level::Weighed].into_iter().filter_map(furthest).chain(own).collect();
        far_sighted.dedup();
        Self { judges, far_sighted, joint }
    }

    pub(super) fn clause(&self, (judge, article): RuleId) -> &Clause {
        &self.judges[judge].articles[article].clause
    }

    /// The judges of the note that follows `line` at `slot`, each with its own number for that slot.
    fn seats(&self, slot: usize, line: &[Pitch]) -> impl Iterator<Item = (usize, usize)> + use<'_> {
        let joint = self.joint.as_ref().map(|joint| joint.seats[line.len()].iter().copied());
        joint.into_iter().flatten().chain(self.joint.is_none().then_some((0, slot)))
    }

    /// Visits each rule that `case` breaks, with how many notes do and what they pay, if it is not
    /// strict. It stops where `visit` gives `None`.
    pub(super) fn broken(
        &self,
        level: Level,
        case: &Case<'_>,
        mut visit: impl FnMut(RuleId, usize, Option<Cost>) -> Option<()>,
    ) -> Option<()> {
        let mut visit = |(judge, article): RuleId, seat, notes: usize| {
            visit(
                (judge, article),
                notes,
                self.judges[judge].articles[article].price(seat).map(|it| it * notes as Cost),
            )
        };
        let Some(joint) = &self.joint else {
            return self.judges[0]
                .broken(level, case)
                .try_for_each(|(article, notes)| visit((0, article), case.slot, notes));
        };
        let (note, line) = (case.line.len(), &mut *joint.scratch.borrow_mut());
        for &(index, seat) in &joint.seats[note] {
            let judge = &self.judges[index];
            let count = if judge.has_own() { usize::MAX } else { judge.looks_back(Level::Weighed) };
            let (before, all) = joint.before((index, seat), case.line, count.min(1000));
            line.clear();
            line.extend(before);
            line.reverse();
            let own = Case {
                slot: seat,
                line,
                skipped: all - line.len(),
                last: seat.checked_sub(1),
                next: case.next.map(|_| seat + 1),
                ..*case
            };
            judge
                .broken(level, &own)
                .try_for_each(|(article, notes)| visit((index, article), seat, notes))?;
        }
        let pitches = Pitches { placed: &joint.placed, earlier: case.line, newest: case.chord };
        for (rule, seat, holds, _) in joint.ties[note].iter().filter(|_| case.next.is_none()) {
            let least = if self.judges[rule.0].articles[rule.1].is_strict() {
                Level::Near
            } else {
                Level::Whole
            };
            if level >= least && !holds(&pitches) {
                visit(*rule, *seat, 1)?;
            }
        }
        Some(())
    }

    /// Whether `case` fails the strict test with this number among the [`ties`](Layout::ties) of its note.
    pub(super) fn fails_tie(&self, case: &Case<'_>, tie: usize) -> bool {
        self.joint.as_ref().is_some_and(|joint| {
            let pitches = Pitches { placed: &joint.placed, earlier: case.line, newest: case.chord };
            let (rule, _, holds, _) = &joint.ties[case.line.len()][tie];
            self.judges[rule.0].articles[rule.1].is_strict() && !holds(&pitches)
        })
    }

    /// What `case` costs; `None` if it breaks a strict rule.
    #[inline]
    pub(super) fn cost(&self, level: Level, case: &Case<'_>) -> Option<Cost> {
        if self.joint.is_none() {
            return self.judges[0].cost(level, case);
        }
        let mut cost = 0;
        self.broken(level, case, |_, _, price| price.map(|price| cost += price)).map(|()| cost)
    }

    /// The steps that judging `case` counts as.
    #[inline]
    pub(super) fn toll(&self, level: Level, case: &Case<'_>) -> u64 {
        let Some(joint) = &self.joint else { return self.judges[0].toll(level, case) };
        let seats =
            self.seats(case.slot, case.line).map(|(judge, _)| self.judges[judge].toll(level, case));
        seats.sum::<u64>() + joint.ties[case.line.len()].len() as u64 / 2
    }

    /// How many earlier notes of one line can matter at `level`, as far as is known; `usize::MAX` for all.
    pub(super) fn looks_back(&self, level: Level) -> usize {
        self.far_sighted
            .iter()
            .map(|&index| self.judges[index].looks_back(level))
            .max()
            .unwrap_or(1)
    }

    /// The pitches of `line` that later notes depend on, where rules look `back` so far.
    pub(super) fn recent(&self, line: &[Pitch], back: usize, mut visit: impl FnMut(Pitch)) {
        let Some(joint) = self.joint.as_ref().filter(|_| back > 0) else {
            return line[line.len().saturating_sub(back)..].iter().copied().for_each(visit);
        };
        for &note in joint.live.get(line.len()).into_iter().flatten() {
            visit(line[note]);
            joint.seats[note]
                .iter()
                .for_each(|&seat| joint.before(seat, line, back - 1).0.for_each(&mut visit));
        }
    }

    /// What `pitch` costs as an inner note of the chord that follows `line`; `None` if it may not be one.
    pub(super) fn inner_cost(&self, slot: usize, line: &[Pitch], pitch: Pitch) -> Option<Cost> {
        self.seats(slot, line).map(|(judge, seat)| self.judges[judge].inner_cost(seat, pitch)).sum()
    }

    /// The pitches, in millionths, at which some rule begins to hold for the note that follows `line`.
    pub(super) fn landmarks(&self, slot: usize, line: &[Pitch]) -> Vec<i64> {
        let before = |seat| {
            self.joint
                .as_ref()
                .map_or(line.last().copied(), |joint| joint.before(seat, line, 1).0.next())
        };
        self.seats(slot, line)
            .flat_map(|seat| self.judges[seat.0].landmarks(seat.1, before(seat)))
            .collect()
    }

    /// Whether the voice that `rule` is about holds several pitches at `slot`.
    pub(super) fn hears_a_chord(&self, rule: RuleId, slot: usize) -> bool {
        let clause = self.clause(rule);
        self.joint.is_none()
            && clause.partners == Partners::None
            && self.judges[0].hears_a_chord(clause, slot)
    }

    /// A voice that a closure asked for but was not given, and where that closure was written.
    pub(super) fn stranger(&self) -> Option<&(String, Place)> {
        self.judges.iter().find_map(|judge| judge.stranger.get())
    }
}
