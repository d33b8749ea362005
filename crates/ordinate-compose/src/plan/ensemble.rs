//! Planning the voices of a score or a section together: who reads whom, and who is searched with whom.

use std::collections::HashMap;
use std::sync::Arc;

use ordinate_report::Place;

use super::dependencies::rounds;
use super::rules;
use super::setting::{Owner, Setting, Traits};
use super::voice::voice;
use crate::finish::{Group, VoiceRun};
use crate::resolve::tree::Voice;
use crate::run::{Choir, Goal, Solver};
use crate::search::{Effort, Joint, Member};

/// The `voices` of the frame of `outer`, ready to run. In a stream, `is_endless` tells those that
/// have no end for another cause than their own music. Their mistakes are reported.
pub(super) fn ensemble(
    voices: &[Voice],
    is_endless: Option<&dyn Fn(&Voice) -> bool>,
    outer: Setting<'_>,
) -> Vec<VoiceRun> {
    let searching = voices.iter().filter(|voice| voice.music.iter().any(|it| it.searches));
    let effort = Effort::shared_by(searching.count() as u64);
    let effort = if outer.outer.is_some() { effort.metered() } else { effort };
    let widest_rules = |voice: &Voice| {
        outer
            .scopes()
            .outward(voice.scope)
            .map(|(id, _)| id)
            .filter(|&id| !outer.planner.resolved.rules[id].is_empty())
            .last()
    };
    let plan = |own: &Voice, group, traits| {
        let has_no_end = own.music.iter().any(|it| it.is_endless);
        let owner = Owner::Voice { index: own.index, is_endless: has_no_end, group };
        let setting = Setting { traits, owner, ..outer.in_scope(own.scope) };
        let goal = is_endless.map_or(Goal::Score, |is_endless| Goal::Stream {
            is_endless: has_no_end || is_endless(own),
        });
        (voice(own, goal, effort, setting), setting)
    };
    let traits: Vec<_> = voices.iter().map(|_| Traits::default()).collect();
    let positions: HashMap<usize, usize> =
        voices.iter().enumerate().map(|(position, it)| (it.index, position)).collect();
    let (mut runs, mut reads, mut groups) =
        (Vec::new(), Vec::<Vec<(usize, Place)>>::new(), Vec::new());
    for chunk in
        voices.chunk_by(|a, b| widest_rules(a).is_some() && widest_rules(a) == widest_rules(b))
    {
        let (first, group) =
            (runs.len(), if widest_rules(&chunk[0]).is_some() { chunk } else { &[] });
        let (bound, mut members) = (rules::bound(group, outer), Vec::new());
        for (own, traits) in chunk.iter().zip(&traits[first..]) {
            let (run, setting) = plan(own, group, traits);
            let (name, clock) = (own.part.name().to_owned(), Arc::clone(setting.clock));
            members.extend(group.first().map(|_| Member {
                name,
                clock,
                rules: rules::of_voice(&bound, setting),
            }));
            runs.push(run);
        }
        // Voices that are searched together wait for all that any of them reads.
        let mut read: Vec<_> = traits[first..runs.len()]
            .iter()
            .flat_map(|it| it.reads.take())
            .filter_map(|(voice, place)| Some((*positions.get(&voice)?, place)))
            .collect();
        read.sort_by_key(|(position, _)| *position);
        read.dedup_by_key(|(position, _)| *position);
        reads.resize(runs.len(), read);
        groups.extend(group.first().map(|_| (first..runs.len(), members)));
    }

    let names: Vec<&str> = voices.iter().map(|voice| voice.part.name()).collect();
    runs.iter_mut()
        .zip(outer.findings().keep(rounds(&reads, &names)).unwrap_or_default())
        .for_each(|(run, round)| run.round = round);
    reads.iter().flatten().for_each(|(read, _)| runs[*read].finisher.heard = Some(Vec::new()));
    let (mut order, endless) = (Vec::from_iter(0..runs.len()), Goal::Stream { is_endless: true });
    order.sort_by_key(|&position| runs[position].round);
    for position in order {
        if traits[position]
            .ends_with
            .borrow()
            .iter()
            .filter_map(|it| positions.get(it))
            .any(|&it| runs[it].cx.goal == endless)
        {
            runs[position].cx.goal = endless;
        }
    }

    for (range, members) in groups.into_iter().filter(|_| outer.findings().is_faultless()) {
        let (group, traits) =
            (&voices[range.clone()], Vec::from_iter(range.clone().map(|_| Traits::default())));
        let scout = |(own, traits)| {
            let mut scout = scout_of(own, group, effort, Setting { traits, ..outer });
            (scout.cx.choir, scout.finisher.heard, scout.finisher.is_mute) =
                (Choir::Scout(Default::default()), Some(Vec::new()), true);
            scout
        };
        let (scouts, is_endless) = (
            group.iter().zip(&traits).map(scout).collect(),
            runs[range.clone()].iter().any(|it| it.cx.goal == endless),
        );
        let (clock, limits) = (Arc::clone(&outer.frame.clock), outer.planner.limits.clone());
        let solver: Arc<dyn Solver> =
            Arc::new(Group::new(scouts, Joint::new(members), is_endless, clock, limits));
        runs[range].iter_mut().enumerate().for_each(|(position, run)| {
            run.cx.choir = Choir::Member(Arc::clone(&solver), position)
        });
    }
    runs
}

/// A second run of `own`, which keeps nothing for the page.
fn scout_of(own: &Voice, group: &[Voice], effort: Effort, outer: Setting<'_>) -> VoiceRun {
    let is_endless = own.music.iter().any(|it| it.is_endless);
    let setting = Setting {
        owner: Owner::Voice { index: own.index, is_endless, group },
        ..outer.in_scope(own.scope)
    };
    voice(own, Goal::Stream { is_endless }, effort, setting)
}
