//! The error for rules that were not met.

use ordinate_report::{Error, ErrorKind, listed};

use super::clause::{Clause, Test};
use super::conflict::Conflict;
use super::dive::Blockage;
use super::slot::Cast;
use super::state::Search;
use crate::value::playable;

/// Says how far the search came, and what blocked it.
pub(super) fn failure(search: &Search<'_>, blockage: &Blockage) -> Error {
    if let Some(error) = blockage.unplayable_pitch().and_then(|pitch| playable(pitch).err()) {
        let source = match search.slots[blockage.furthest].cast {
            Cast::Joint { source, .. } => source,
            Cast::Alone | Cast::Fixed(_) => 0,
        };
        return search
            .sources
            .iter()
            .skip(source)
            .take(1)
            .fold(error, |error, (source, _)| source.blame(error));
    }
    let (panel, conflict) = (&search.panel, Conflict::of(search, blockage));
    let pair = conflict.as_ref().and_then(|it| it.pair.as_ref());
    let has_written_note = conflict.as_ref().is_some_and(|it| it.has_written_note);
    let clauses: Vec<&Clause> = match pair {
        Some((clause, _)) => vec![clause],
        None => blockage.rules.iter().map(|&rule| panel.clause(rule)).collect(),
    };
    let mut names: Vec<&str> = Vec::new();
    for clause in &clauses {
        names.extend(Some(clause.test.name()).filter(|name| !names.contains(name)));
    }
    let beat = conflict.as_ref().map(|it| format!("beat {} of ", it.beat)).unwrap_or_default();
    let between = pair.map(|(_, voices)| format!(" between {voices}")).unwrap_or_default();
    let blocked = match listed(names, "and") {
        names if names.is_empty() => format!("the search got no further than {beat}this bar"),
        names => {
            format!("the search got no further than {beat}this bar, blocked by {names}{between}")
        }
    };
    let follows_a_line = !search.line.is_empty();
    let verdict = match (blockage.gave_up, search.saw_every_line()) {
        (true, _) => {
            format!("the search gave up after {} steps", search.spent)
        }
        (false, false) => {
            "the search ran out of pitches to try, but the rules may still have a solution".into()
        }
        _ if search.request.continues => "the rules cannot be met after the notes so far".into(),
        _ if follows_a_line => {
            "it is proven that the rules cannot be met after the earlier repetitions".into()
        }
        _ => "it is proven that the rules cannot be met".into(),
    };
    let hears_a_chord = |&rule: &_| {
        matches!(panel.clause(rule).test, Test::Intervals)
            && panel.hears_a_chord(rule, blockage.furthest)
    };
    let starts_the_pass = follows_a_line && !search.request.continues && blockage.furthest == 0;
    let has_end = panel
        .judges
        .iter()
        .flat_map(|judge| &judge.articles)
        .any(|it| matches!(it.clause.test, Test::End));
    let help = match (starts_the_pass, has_end) {
        _ if blockage.rules.iter().any(hears_a_chord) => {
            "`intervals` judges the note against every note of the other voice's chord; to keep to a chord's tones, use `<in>` with a harmony"
        }
        _ if pair.is_some() && has_written_note => {
            "change the written note or the chord, here or just before; or loosen the rule, or give it a `weight`"
        }
        _ if clauses.iter().any(|it| matches!(it.test, Test::Complete)) => {
            "check that enough voices sound at this chord, that their sources can give its tones, and that the lowest can give its bass; or loosen a rule, or give it a `weight`"
        }
        (true, true) => {
            "a generator's rules continue from its own last note, and ignore other notes in between; to judge the whole line, put the `<rules>` in the `<voice>`"
        }
        (true, false) => {
            "loosen a rule or give it a `weight`; or add an `end` from which the next repetition can start"
        }
        _ => "loosen a rule or give it a `weight`, or let the source give more pitches",
    };
    // The search tries every pitch, but not another rhythm, earlier pass, or other voice.
    let depends_on_chance = blockage.gave_up
        || !search.saw_every_line()
        || follows_a_line && !has_end
        || panel.joint.is_some() && !has_written_note
        || panel.judges[0].hears_others();
    let seed = if depends_on_chance { ". Another seed may succeed" } else { "" };
    let error = Error::new(format!("{verdict}: {blocked}"));
    let error = conflict.iter().filter_map(|it| it.voice).fold(error, Error::in_voice);
    let error = clauses
        .iter()
        .filter(|_| panel.joint.is_some())
        .fold(error, |error, clause| error.at(&clause.place));
    error.help(format!("{help}{seed}")).with_kind(ErrorKind::Unsatisfied)
}
