//! Where a search of several voices is stuck, and which of them are in conflict there.

use ordinate_report::quoted;

use super::clause::Clause;
use super::dive::Blockage;
use super::slot::Cast;
use super::state::Search;

/// The moment that a search of several voices could not fill.
pub(super) struct Conflict<'s> {
    /// Counted from 1 in the meter's unit.
    pub(super) beat: f64,
    /// Whether some voice has a written note there.
    pub(super) has_written_note: bool,
    /// A voice whose pitch is searched for there: one that is in conflict, if any is.
    pub(super) voice: Option<&'s str>,
    /// A rule that every try broke, and the two voices that it is between.
    pub(super) pair: Option<(&'s Clause, String)>,
}

impl<'s> Conflict<'s> {
    /// `None` unless the `search` is of voices that share rules.
    pub(super) fn of(search: &'s Search<'_>, blockage: &Blockage) -> Option<Self> {
        let (joint, time) =
            (search.panel.joint.as_ref()?, search.slots[blockage.furthest].score_time);
        let bar = search.request.clock.bars().bar_at(time).ok()?;
        let first = if bar.is_pickup() {
            bar.end().checked_sub(bar.meter().length())?
        } else {
            bar.start()
        };
        let beats = time.checked_sub(first)?.to_f64() * f64::from(bar.meter().unit());

        let failed = blockage.ties.iter().filter(|_| blockage.refused_at == blockage.furthest);
        let mut failed =
            failed.flat_map(|(note, ties)| ties.iter().map(|&it| &joint.ties[*note][it]));
        let pair =
            failed.find_map(|(rule, .., pair)| Some((*rule, (*pair)?.map(|it| it as usize))));

        let notes =
            search.slots.iter().enumerate().filter(|(_, slot)| slot.is_note()).zip(&joint.placed);
        let (written, drawn): (Vec<_>, Vec<_>) = notes
            .filter(|(_, placed)| placed.time.contains(&time))
            .partition(|((_, slot), _)| matches!(slot.cast, Cast::Fixed(_)));
        let is_involved = |index: usize, voice| {
            pair.map_or(index <= blockage.furthest, |(_, voices)| voices.contains(&voice))
        };
        let voice = drawn.iter().rfind(|((index, _), placed)| is_involved(*index, placed.voice));
        Some(Self {
            beat: ((beats + 1.0) * 100.0).round() / 100.0,
            has_written_note: !written.is_empty(),
            voice: voice.map(|(_, placed)| &*joint.names[placed.voice]),
            pair: pair.map(|(rule, voices)| {
                (search.panel.clause(rule), voices.map(|it| quoted(&joint.names[it])).join(" and "))
            }),
        })
    }
}
