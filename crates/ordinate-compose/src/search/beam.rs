//! Finding the cheapest line: all lines grow together, a note at a time.
//!
//! Of lines with the same future only the cheapest goes on, so where every such line can be kept
//! the result is the true optimum. Where the effort allows fewer, the cheapest are kept, and with
//! them one that is known to reach the end. Lines stay in the order in which their notes are
//! tried, and a tie goes to the earlier.

use std::collections::BTreeSet;

use ordinate_report::Result;
use ordinate_score::Pitch;

use super::judge::{Cost, Level};
use super::state::{ByKey, Position, Replay, Search};

/// The most steps spent on one note, which bounds how many lines are held at once.
const MAX_FOR_A_NOTE: u64 = 1_000_000;
const NO_LINK: u32 = u32::MAX;

/// A note of a line that was kept.
#[derive(Clone, Copy)]
struct Link {
    before: u32,
    choice: u32,
    pitch: Pitch,
}

/// A line, and its newest note.
struct Shoot {
    position: Position,
    cost: Cost,
    key: u64,
    link: Link,
}

pub(super) enum Sweep {
    /// The choices of a line that costs no more than the guide.
    Found(Vec<u32>),
    Nothing,
    /// A closure looked further back than before, so lines were merged that should not have been.
    Again,
}

struct Beam<'s, 'a> {
    search: &'s mut Search<'a>,
    links: Vec<Link>,
    /// The link that each pitch of this pass on the search's line was written from.
    written: Vec<u32>,
    looks_back: usize,
    /// What a line may cost and still be of use.
    bound: Cost,
    /// The last note of the best finished line.
    best: Option<Link>,
}

/// Looks for a line cheaper than `guide`, until the search has spent `until` steps.
/// It leaves the search's line longer than it was.
pub(super) fn sweep(
    search: &mut Search<'_>,
    root: &Position,
    guide: &Replay,
    until: u64,
) -> Result<Sweep> {
    let looks_back = search.panel.looks_back(Level::Weighed);
    let (links, written) = (Vec::new(), Vec::new());
    // The lines of several voices lie mingled, so any earlier note may be read.
    let reach = if search.panel.joint.is_some() { usize::MAX } else { looks_back };
    let mut beam =
        Beam { search, links, written, looks_back: reach, bound: guide.cost, best: None };
    let mut lines = vec![(root.clone(), 0, NO_LINK)];
    let mut note = 0;
    while !lines.is_empty() {
        let before = beam.search.spent;
        if before > until.saturating_mul(2) {
            break;
        }
        let shoots = beam.grow(&lines)?;
        if beam.search.panel.looks_back(Level::Weighed) != looks_back {
            return Ok(Sweep::Again);
        }
        let for_a_line = (beam.search.spent - before) / lines.len() as u64;
        let notes_left = guide.keys.len().saturating_sub(note + 1).max(1) as u64;
        let for_a_note = (until.saturating_sub(beam.search.spent) / notes_left).min(MAX_FOR_A_NOTE);
        let width = (for_a_note / for_a_line.max(1)).max(1) as usize;
        lines.clear();
        for Shoot { position, cost, link, .. } in thinned(shoots, width, guide.keys.get(note)) {
            lines.push((position, cost, beam.links.len() as u32));
            beam.links.push(link);
        }
        beam.search.line.push(Pitch::from_key(0));
        beam.written.push(NO_LINK);
        note += 1;
    }
    let Some(last) = beam.best else { return Ok(Sweep::Nothing) };
    let links = std::iter::successors(Some(&last), |link| beam.links.get(link.before as usize));
    let mut choices: Vec<u32> = links.map(|link| link.choice).collect();
    choices.reverse();
    Ok(Sweep::Found(choices))
}

impl Beam<'_, '_> {
    /// Every way to add a note to `lines`, but for those that a cheaper or earlier one stands for.
    fn grow(&mut self, lines: &[(Position, Cost, u32)]) -> Result<Vec<Shoot>> {
        let mut shoots: Vec<Option<Shoot>> = Vec::new();
        let mut holders: ByKey<(Cost, usize)> = ByKey::default();
        for (from, so_far, before) in lines {
            self.write_line(*before);
            for (index, choice) in (0..).zip(self.search.choices(from, true)) {
                let chord = &choice.chord;
                let early = self.search.cost(Level::Weighed, from, chord, None);
                let Some(cost) = self.affordable(*so_far, early) else { continue };
                let position = self.search.after(from, &choice)?;
                let late = self.search.cost(Level::Weighed, from, chord, Some(&position));
                let Some(cost) = self.affordable(cost, late) else { continue };
                let link = Link { before: *before, choice: index, pitch: chord.top };
                if position.drawn.is_none() {
                    (self.bound, self.best) = (cost, Some(link));
                    continue;
                }
                self.search.line.push(chord.top);
                let key = self.search.key(Level::Weighed, &position);
                self.search.line.pop();
                if holders.get(&key).is_none_or(|&(least, _)| cost < least) {
                    if let Some((_, dearer)) = holders.insert(key, (cost, shoots.len())) {
                        shoots[dearer] = None;
                    }
                    shoots.push(Some(Shoot { position, cost, key, link }));
                }
            }
        }
        Ok(shoots.into_iter().flatten().collect())
    }

    /// The sum, if a line that costs so much can still be the one returned.
    fn affordable(&self, so_far: Cost, more: Option<Cost>) -> Option<Cost> {
        let cost = so_far + more?;
        (cost < self.bound || cost == self.bound && self.best.is_none()).then_some(cost)
    }

    /// Puts as much of the line that ends in `link` on the search's line as rules look at.
    fn write_line(&mut self, mut link: u32) {
        let pitches = self.search.line.iter_mut().rev();
        let mut count = 0;
        for (pitch, written) in pitches.zip(self.written.iter_mut().rev()).take(self.looks_back) {
            if *written == link && self.looks_back == usize::MAX {
                break;
            }
            let note = self.links[link as usize];
            (*pitch, *written, link) = (note.pitch, link, note.before);
            count += 1;
        }
        self.search.spent += count / 8;
    }
}

/// About `width` of `shoots`, in their order: the cheapest on each pitch first, so that later rules
/// have a choice, then the cheapest others, and always the one whose key is `guide`.
fn thinned(shoots: Vec<Shoot>, width: usize, guide: Option<&u64>) -> Vec<Shoot> {
    if shoots.len() <= width {
        return shoots;
    }
    let mut ranked: Vec<usize> = (0..shoots.len()).collect();
    ranked.sort_by_key(|&index| shoots[index].cost);
    let mut pitches = BTreeSet::new();
    let (leaders, others): (Vec<usize>, Vec<usize>) =
        ranked.into_iter().partition(|&index| pitches.insert(shoots[index].link.pitch));
    let mut is_kept = vec![false; shoots.len()];
    leaders.into_iter().chain(others).take(width).for_each(|index| is_kept[index] = true);
    let marked = shoots.into_iter().zip(is_kept);
    marked.filter(|(it, is_kept)| *is_kept || Some(&it.key) == guide).map(|(it, _)| it).collect()
}
