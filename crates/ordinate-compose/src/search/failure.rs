//! The error for rules that were not met.

use ordinate_report::{Error, ErrorKind, Place, listed};

use super::clause::{Clause, Test};
use super::dive::Blockage;
use super::state::Search;
use crate::value::playable;

/// Says how far the search came, and what blocked it. The pitches were written at `source`.
pub(super) fn failure(search: &Search<'_>, blockage: &Blockage, source: &Place) -> Error {
    if let Some(error) = blockage.unplayable_pitch().and_then(|pitch| playable(pitch).err()) {
        return error.at(source);
    }
    let clauses: Vec<&Clause> =
        blockage.rules.iter().map(|&rule| &search.judge.articles[rule].clause).collect();
    let mut names: Vec<&str> = Vec::new();
    for clause in &clauses {
        names.extend(Some(clause.test.name()).filter(|name| !names.contains(name)));
    }
    let blocked = match listed(names, "and") {
        names if names.is_empty() => "no line came further than this bar".into(),
        names => format!("no line came further than this bar, blocked by {names}"),
    };
    let follows_a_line = !search.line.is_empty();
    let verdict = match (blockage.gave_up, search.saw_every_line()) {
        (true, _) => {
            format!("the effort ran out after {} steps with the rules unmet", search.spent)
        }
        (false, false) => {
            "the choices that the search can try ran out, though a line may exist".into()
        }
        _ if search.request.continues => "the rules cannot be met after the notes so far".into(),
        _ if follows_a_line => {
            "it is proven that the rules cannot be met after the repeat's earlier passes".into()
        }
        _ => "it is proven that the rules cannot be met".into(),
    };
    let hears_a_chord = |clause: &&Clause| {
        matches!(clause.test, Test::Intervals)
            && search.judge.hears_a_chord(clause, blockage.furthest)
    };
    let starts_the_pass = follows_a_line && !search.request.continues && blockage.furthest == 0;
    let has_end = search.judge.articles.iter().any(|it| matches!(it.clause.test, Test::End));
    let help = match (starts_the_pass, has_end) {
        _ if clauses.iter().any(hears_a_chord) => {
            "`intervals` judges the note against every note of the other voice's chord; to keep to a chord's tones, use `<in>` with a harmony"
        }
        (true, true) => {
            "a generator's rules go on from its own last note, and pass over the notes between; to judge the whole line, put the `<rules>` in the `<voice>`"
        }
        (true, false) => {
            "loosen a rule or give it a `weight`; or add an `end` from which the next pass can start"
        }
        _ => "loosen a rule or give it a `weight`, or let the source give more pitches",
    };
    // The search tries every pitch, but not another rhythm, earlier pass, or other voice.
    let depends_on_chance = blockage.gave_up
        || !search.saw_every_line()
        || follows_a_line && !has_end
        || search.judge.hears_others();
    let seed = if depends_on_chance { ". Another seed may succeed" } else { "" };
    let error = Error::new(format!("{verdict}: {blocked}"));
    error.help(format!("{help}{seed}")).with_kind(ErrorKind::Unsatisfied)
}
