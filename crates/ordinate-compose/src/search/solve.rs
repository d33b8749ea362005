//! One search, from its first draw to the best line that it finds.

use ordinate_report::{Error, Result, quoted};

use super::beam::{self, Sweep};
use super::dive;
use super::effort::Effort;
use super::failure::failure;
use super::judge::Level;
use super::state::{Position, Replay, Search};

/// The choice at each note of the best line, and that line, which is left on the search's.
/// If there is none, `blame` is given the error and the furthest slot.
pub(super) fn solve(
    search: &mut Search<'_>,
    effort: &mut Effort,
    blame: impl Fn(Error, usize) -> Error,
) -> Result<(Vec<u32>, Replay)> {
    pay(search, effort, 0)?;
    let (root, notes) = (search.root()?, search.slots.len());
    let found = dive::find(search, &root, effort.for_finding(notes))?;
    check_voices(search)?;
    let finding = search.spent;
    pay(search, effort, finding)?;
    let mut choices = found.map_err(|blockage| {
        effort.spend(notes, finding, 0);
        blame(failure(search, &blockage).in_bar(search.bar(blockage.furthest)), blockage.furthest)
    })?;
    let best = cheapest(search, &root, &mut choices, finding + effort.for_improving(notes))?;
    check_voices(search)?;
    effort.spend(notes, finding, search.spent - finding);
    pay(search, effort, search.spent - finding)?;
    Ok((choices, best))
}

/// Counts some `steps` of a metered search as work.
fn pay(search: &Search<'_>, effort: &Effort, steps: u64) -> Result<()> {
    let help = "each choir and each varied section has a search of its own: use fewer, or fewer preferences";
    let paid =
        if effort.is_metered { search.request.limits.work(steps as usize / 4) } else { Ok(()) };
    paid.map_err(|error| error.instead(help))
}

/// Puts cheaper `choices` in their place, if it finds any. Their pitches are left on the search's line.
fn cheapest(
    search: &mut Search<'_>,
    root: &Position,
    choices: &mut Vec<u32>,
    until: u64,
) -> Result<Replay> {
    let earlier = search.line.len();
    loop {
        let looks_back = search.panel.looks_back(Level::Weighed);
        let guide = search.replay(choices)?;
        if guide.cost == 0 {
            return Ok(guide);
        }
        search.line.truncate(earlier);
        if search.panel.looks_back(Level::Weighed) != looks_back {
            continue;
        }
        let sweep = beam::sweep(search, root, &guide, until)?;
        search.line.truncate(earlier);
        match sweep {
            Sweep::Found(cheaper) => *choices = cheaper,
            Sweep::Nothing => {}
            Sweep::Again => continue,
        }
        return search.replay(choices);
    }
}

/// Fails if a closure asked for a voice that it was not given.
fn check_voices(search: &Search<'_>) -> Result<()> {
    let Some((name, place)) = search.panel.stranger() else { return Ok(()) };
    Err(Error::new(format!("the rule reads the voice {}, but does not name it", quoted(name)))
        .help("name it with the rule's `with`, so that it is made first")
        .at(place))
}
