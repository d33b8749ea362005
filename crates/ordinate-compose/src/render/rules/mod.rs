//! Rules, and the search for a line that keeps them.
//!
//! A generator with rules draws its rhythm first. [`dive`] then finds pitches that keep the strict
//! rules, and if they break a preference, [`beam`] looks for cheaper ones. Whatever line comes out
//! is judged once more from its start before it is used.

mod beam;
mod choices;
mod dive;
mod effort;
mod ensemble;
mod heard;
mod judge;
mod line;
mod measure;
mod plan;
mod search;

use ordinate_chance::{Path, Running, Step};
use ordinate_report::{Error, Place, Result, listed, quoted};
use ordinate_score::Pitch;
use ordinate_time::Ratio;

pub(crate) use ensemble::{Casting, Ensemble, Searches};
pub(crate) use heard::Heard;
pub use line::Line;

use self::beam::Sweep;
use self::choices::Chord;
use self::dive::{Blockage, Outcome};
use self::judge::{Judge, Level};
use self::plan::Clause;
use self::search::{Position, Replay, Search};
use super::generator::{Pitcher, playable};
use super::host::Drawn;
use super::player::Player;

/// The checked rules of a generator, and the line that it has made under them.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    clauses: Vec<Clause>,
    /// The names of the voices that they read.
    voices: Vec<String>,
    /// Where the order of listed pitches comes from.
    path: Path,
    /// The pitch of each note of earlier passes; of a chord, the highest.
    line: Vec<Pitch>,
    last_note: Option<Slot>,
}

/// A step whose rhythm is drawn, and which draws a pitch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) step: Step,
    pub(crate) score_time: Ratio,
    pub(crate) sounds: bool,
    /// How many different pitches it draws.
    pub(crate) size: usize,
}

impl Slot {
    /// Where its note ends, on the voice's clock.
    fn end(&self) -> Option<Ratio> {
        self.step.time.checked_add(self.step.sustain?)
    }
}

/// Where a generator's pitches come from.
pub(crate) struct Pitches<'a> {
    pub(crate) source: &'a Drawn,
    pub(crate) pitcher: &'a Pitcher,
    /// Whether the source may be a closure, which can read the pitch that it gave last.
    pub(crate) sees_own_pitch: bool,
}

/// The pitches that were found for each slot of a pass.
#[derive(Clone, Debug)]
pub(crate) struct Found(std::vec::IntoIter<Option<Chord>>);

impl Found {
    /// Adds those of the next slot to `pitches`, in ascending order.
    pub(crate) fn take(&mut self, pitches: &mut Vec<Pitch>) {
        if let Some(Some(chord)) = self.0.next() {
            pitches.extend(chord.pitches());
        }
    }
}

impl Rules {
    /// Finds the pitches of `slots`, and the state in which they leave their source.
    pub(crate) fn search(
        &mut self,
        slots: &[Slot],
        pitches: &Pitches<'_>,
        player: &mut Player<'_>,
    ) -> Result<(Found, Running)> {
        let judge = Judge::new(self, slots, player)?;
        let effort = player.searches.effort;
        let mut search = Search::new(judge, slots, pitches, self.path, &mut self.line, player);
        let source = &pitches.source.running;
        let root = search.root(source)?;
        let outcome = dive::find(&mut search, &root, effort.for_finding(slots.len()))?;
        check_voices(&search)?;
        let choices = match &outcome {
            Outcome::Found(choices) => choices,
            Outcome::Blocked(blockage) | Outcome::GaveUp(blockage) => {
                let gave_up = matches!(outcome, Outcome::GaveUp(_));
                let bar = player.bar(slots[blockage.furthest].step.time);
                let error = failure(&search, blockage, gave_up, &pitches.source.place);
                let spent = search.spent;
                player.searches.effort.spend(slots.len(), spent, 0);
                return Err(error.in_bar(bar));
            }
        };
        let finding = search.spent;
        let until = finding + effort.for_improving(slots.len());
        let best = cheapest(&mut search, source, &root, choices, until)?;
        check_voices(&search)?;
        let improving = search.spent - finding;

        player.searches.effort.spend(slots.len(), finding, improving);
        for (clause, breach) in self.clauses.iter().zip(best.breaches) {
            if let Some((notes, first)) = breach {
                let bar = player.bar(slots[first].step.time);
                player.searches.add_breach(&clause.place, &clause.name, notes, bar);
            }
        }
        self.last_note = best.last.map(|last| slots[last]).or(self.last_note);
        Ok((Found(best.chords.into_iter()), best.end.source))
    }
}

/// The line of `choices`, or a cheaper one. Its pitches are left on the search's line.
fn cheapest(
    search: &mut Search<'_>,
    source: &Running,
    root: &Position,
    choices: &[u32],
    until: u64,
) -> Result<Replay> {
    let earlier = search.line.len();
    loop {
        let looks_back = search.judge.looks_back(Level::Weighed);
        let guide = search.replay(source, choices)?;
        if guide.cost == 0 {
            return Ok(guide);
        }
        search.line.truncate(earlier);
        if search.judge.looks_back(Level::Weighed) != looks_back {
            continue;
        }
        let sweep = beam::sweep(search, root, &guide, until)?;
        search.line.truncate(earlier);
        match sweep {
            Sweep::Found(cheaper) => return search.replay(source, &cheaper),
            Sweep::Nothing => return search.replay(source, choices),
            Sweep::Again => {}
        }
    }
}

/// Fails if a closure asked for a voice that it was not given.
fn check_voices(search: &Search<'_>) -> Result<()> {
    let Some((name, place)) = search.judge.stranger.get() else { return Ok(()) };
    Err(Error::new(format!("the rule reads the voice {}, but does not name it", quoted(name)))
        .help("name it with the rule's `with`, so that it is made first")
        .at(place))
}

/// The error for rules that were not met. The pitches were written at `source`.
fn failure(search: &Search<'_>, blockage: &Blockage, gave_up: bool, source: &Place) -> Error {
    if let Some(error) = blockage.unplayable_pitch().and_then(|pitch| playable(pitch).err()) {
        return error.at(source);
    }
    let clauses: Vec<&Clause> =
        blockage.rules.iter().map(|&rule| &search.judge.articles[rule].clause).collect();
    let mut names: Vec<&str> = Vec::new();
    for clause in &clauses {
        names.extend(Some(&*clause.name).filter(|name| !names.contains(name)));
    }
    let blocked = match listed(names, "and") {
        names if names.is_empty() => "no line came further than this bar".into(),
        names => format!("no line came further than this bar, blocked by {names}"),
    };
    let follows_a_pass = !search.line.is_empty();
    let verdict = match (gave_up, search.saw_every_line()) {
        (true, _) => {
            format!("the effort ran out after {} steps with the rules unmet", search.spent)
        }
        (false, true) if follows_a_pass => {
            "it is proven that the rules cannot be met after the repeat's earlier passes".into()
        }
        (false, true) => "it is proven that the rules cannot be met".into(),
        (false, false) => {
            "the choices that the search can try ran out, though a line may exist".into()
        }
    };
    let help = match follows_a_pass {
        true => {
            "loosen a rule or give it a `weight`; or add an `end` from which the next pass can start"
        }
        false => "loosen a rule or give it a `weight`, or let the source give more pitches",
    };
    Error::new(format!("{verdict}: {blocked}")).help(help)
}
