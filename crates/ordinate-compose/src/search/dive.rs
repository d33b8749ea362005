//! Finding a line that keeps the strict rules: depth first, with every dead end remembered.
//!
//! Once dead ends pile up, the search asks easier questions, which have far fewer positions:
//! whether the rules that judge a note alone can be met at all, and, before each move, whether the
//! end can still be reached under the rules that look one note back. Both only rule out lines that
//! would fail, so neither changes which line is found.

use ordinate_report::Result;
use ordinate_score::Pitch;

use super::choices::Choice;
use super::effort::Cutoff;
use super::judge::{Cost, Level};
use super::panel::RuleId;
use super::slot::Chord;
use super::state::{ByKey, Position, Search};

/// How many dead ends, beyond one for each note, make a search look ahead.
const PATIENCE: usize = 500;
/// The most positions remembered. Past it all are forgotten, which costs time and nothing else.
const MAX_REMEMBERED: usize = 1_800_000;

/// How far a search came, and what stopped it there.
#[derive(Clone, Debug, Default)]
pub(super) struct Blockage {
    /// The furthest slot reached.
    pub(super) furthest: usize,
    /// The rules that refused a note at `refused_at`, in their written order.
    pub(super) rules: std::collections::BTreeSet<RuleId>,
    pub(super) refused_at: usize,
    /// Among voices: the number of that note, and those of its ties that failed at every refusal.
    pub(super) ties: Option<(usize, Vec<usize>)>,
    /// What was drawn at the furthest slot, if nothing there could be played.
    unplayable: Option<Chord>,
    /// Whether the effort ran out before the choices did.
    pub(super) gave_up: bool,
}

enum Stop {
    Found(Vec<u32>),
    Dead,
    Struggling,
    Spent,
}

struct Frame {
    position: Position,
    /// The key of the position on a level that is never looked at further back.
    key: u64,
    /// The cost and number of the last choice taken. Choices are taken in the order of these.
    taken: Option<(Cost, u32)>,
}

struct Diver<'s, 'a> {
    search: &'s mut Search<'a>,
    cutoff: Cutoff,
    /// Whether a position leads to the end.
    known: ByKey<bool>,
    blockages: [Blockage; 3],
    /// The furthest slot of each level since the search last began again, and when any last grew.
    progress: ([usize; 3], u64),
    /// How many more dead ends it takes to look ahead; `None` once it does.
    patience: Option<usize>,
    looks_ahead: bool,
}

/// The first line from `root` that keeps every strict rule, where cheaper notes are tried first:
/// the number of the choice that is taken at each note.
pub(super) fn find(
    search: &mut Search<'_>,
    root: &Position,
    cutoff: Cutoff,
) -> Result<Result<Vec<u32>, Blockage>> {
    let mut diver = Diver {
        patience: Some(PATIENCE + search.slots.len()),
        search,
        cutoff,
        known: ByKey::default(),
        blockages: Default::default(),
        progress: Default::default(),
        looks_ahead: false,
    };
    let (mut level, mut stop) = (Level::Whole, diver.dive(Level::Whole, root)?);
    if matches!(stop, Stop::Struggling) {
        diver.progress.0 = [0; 3];
        let looks_far = diver.search.panel.looks_back(Level::Whole) > 1;
        for next in [Level::Alone, Level::Near, Level::Whole] {
            if next != Level::Near || looks_far {
                diver.looks_ahead = looks_far && next == Level::Whole;
                (level, stop) = (next, diver.dive(next, root)?);
                if !matches!(stop, Stop::Found(_)) {
                    break;
                }
            }
        }
    }
    let [alone, near, mut whole] = diver.blockages;
    whole.rules.extend(&near.rules);
    Ok(match (stop, level) {
        (Stop::Found(choices), _) => Ok(choices),
        (Stop::Dead, Level::Alone) => Err(alone),
        (Stop::Dead, Level::Near) => Err(near),
        (Stop::Dead, _) => Err(whole),
        _ => Err(Blockage { gave_up: true, ..whole }),
    })
}

impl Diver<'_, '_> {
    /// Searches on from `root`, and leaves the line as it was.
    fn dive(&mut self, level: Level, root: &Position) -> Result<Stop> {
        let length = self.search.line.len();
        let stop = self.descend(level, root);
        self.search.line.truncate(length);
        stop
    }

    fn descend(&mut self, level: Level, root: &Position) -> Result<Stop> {
        let key = self.search.key(level, root);
        let mut stack = vec![Frame { position: root.clone(), key, taken: None }];
        while let Some(frame) = stack.last_mut() {
            let is_easier = level < Level::Whole;
            if frame.position.drawn.is_none() || self.known.get(&frame.key) == Some(&true) {
                if is_easier {
                    stack.iter().for_each(|frame| self.remember(frame.key, true));
                }
                let taken = stack.iter().filter_map(|frame| Some(frame.taken?.1));
                return Ok(Stop::Found(taken.collect()));
            }
            self.reach(level, frame.position.slot);
            let next = self.next(level, frame)?;
            if self.is_spent() {
                return Ok(Stop::Spent);
            } else if let Some(next) = next {
                stack.push(next);
                continue;
            }
            // A closure may have looked further back since the frame was made.
            self.remember(self.search.key(level, &frame.position), false);
            stack.pop();
            if !stack.is_empty() {
                self.search.line.pop();
                if self.patience == Some(0) {
                    self.patience = None;
                    return Ok(Stop::Struggling);
                }
                self.patience = self.patience.map(|left| left - 1);
            }
        }
        Ok(Stop::Dead)
    }

    /// Takes the next choice at `frame` that is not known to fail, and adds its pitch to the line.
    fn next(&mut self, level: Level, frame: &mut Frame) -> Result<Option<Frame>> {
        let position = &frame.position;
        // Most often the drawn note will do, and the source need not be asked for others.
        if frame.taken.is_none()
            && let Some(drawn) = self.search.choices(position, false).first()
            && self.cost(level, position, &drawn.chord, None) == Some(0)
        {
            frame.taken = Some((0, 0));
            if let Some(next) = self.take(level, position, drawn)? {
                return Ok(Some(next));
            }
        }
        let choices = self.search.choices(position, true);
        let blockage = &mut self.blockages[level as usize];
        if choices.is_empty() && position.slot == blockage.furthest {
            blockage.unplayable.clone_from(&position.drawn);
        }
        let mut order: Vec<(Cost, u32)> = (0..)
            .zip(&choices)
            .filter_map(|(index, it)| Some((self.cost(level, position, &it.chord, None)?, index)))
            .filter(|&rank| Some(rank) > frame.taken)
            .collect();
        order.sort_unstable();
        for rank in order {
            frame.taken = Some(rank);
            let next = self.take(level, position, &choices[rank.1 as usize])?;
            if next.is_some() || self.is_spent() {
                return Ok(next);
            }
        }
        Ok(None)
    }

    fn take(&mut self, level: Level, from: &Position, choice: &Choice) -> Result<Option<Frame>> {
        let position = self.search.after(from, choice)?;
        if self.cost(level, from, &choice.chord, Some(&position)).is_none() {
            return Ok(None);
        }
        self.search.line.push(choice.chord.top);
        let key = self.search.key(level, &position);
        if self.known.get(&key) == Some(&false)
            || level == Level::Whole && self.is_doomed(&position)?
        {
            self.search.line.pop();
            return Ok(None);
        }
        Ok(Some(Frame { position, key, taken: None }))
    }

    /// Whether even the rules that look one note back leave no way from `position` to the end.
    fn is_doomed(&mut self, position: &Position) -> Result<bool> {
        if !self.looks_ahead {
            return Ok(false);
        }
        Ok(match self.known.get(&self.search.key(Level::Near, position)) {
            Some(&leads_on) => !leads_on,
            None => !matches!(self.dive(Level::Near, position)?, Stop::Found(_)),
        })
    }

    /// What `chord` costs. A refusal that is the furthest so far is kept for the error.
    fn cost(
        &mut self,
        level: Level,
        position: &Position,
        chord: &Chord,
        next: Option<&Position>,
    ) -> Option<Cost> {
        let cost = self.search.cost(level, position, chord, next);
        let blockage = &mut self.blockages[level as usize];
        if cost.is_none() && position.slot >= blockage.refused_at {
            if position.slot > std::mem::replace(&mut blockage.refused_at, position.slot) {
                blockage.rules.clear();
                blockage.ties = None;
            }
            let (case, rules) = (self.search.case(position, chord, next), &mut blockage.rules);
            self.search.panel.broken(level, &case, |rule, _, price| {
                rules.extend(price.is_none().then_some(rule));
                Some(())
            });
            if let Some(joint) = &self.search.panel.joint {
                let note = case.line.len();
                let all = || (note, (0..joint.ties[note].len()).collect());
                blockage
                    .ties
                    .get_or_insert_with(all)
                    .1
                    .retain(|&tie| self.search.panel.fails_tie(&case, tie));
            }
        }
        cost
    }

    fn reach(&mut self, level: Level, slot: usize) {
        let blockage = &mut self.blockages[level as usize];
        if slot > blockage.furthest {
            (blockage.furthest, blockage.unplayable) = (slot, None);
        }
        let (furthest, when) = &mut self.progress;
        if slot > furthest[level as usize] {
            (furthest[level as usize], *when) = (slot, self.search.spent);
        }
    }

    fn is_spent(&self) -> bool {
        let spent = self.search.spent;
        spent > self.cutoff.in_all || spent - self.progress.1 > self.cutoff.without_progress
    }

    fn remember(&mut self, key: u64, leads_on: bool) {
        if self.known.len() == MAX_REMEMBERED {
            self.known.clear();
        }
        self.known.insert(key, leads_on);
    }
}

impl Blockage {
    /// A pitch that lies outside the keys, if that is all that the furthest note could be.
    pub(super) fn unplayable_pitch(&self) -> Option<Pitch> {
        self.unplayable.as_ref()?.pitches().find(|pitch| !pitch.is_playable())
    }
}
