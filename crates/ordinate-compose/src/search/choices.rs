//! What the source of pitches can give at a note, in the order that a search tries it.
//!
//! That order is part of a seed's promise: a change here changes every piece that has rules.

use std::cmp::Reverse;

use ordinate_chance::{Offer, Path, Step};
use ordinate_score::Pitch;
use ordinate_time::Value;

use super::measure::micro;
use super::slot::{Cast, Chord};
use super::state::{Position, Search};
use crate::value::Tuning;

/// How far to either side of the drawn value whole numbers are tried.
const FARTHEST: i64 = 4096;

/// One way to go on.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub(super) chord: Chord,
    /// What the source must be told that it gave, unless that is what it drew.
    pub(super) value: Option<Value>,
}

impl Search<'_> {
    /// What was drawn at `position`, and then, if `all` are wanted, what else could have been.
    pub(super) fn choices(&mut self, position: &Position, all: bool) -> Vec<Choice> {
        let Some(drawn) = &position.drawn else { return Vec::new() };
        let mut choices = vec![Choice { chord: drawn.clone(), value: None }];
        if all && !matches!(self.slots[position.slot].cast, Cast::Fixed(_)) {
            let others = self.others(position, drawn);
            match self.slots[position.slot].size {
                0 | 1 => choices.extend(others),
                size => choices.extend(self.chords(position.slot, size, drawn, others)),
            }
        }
        choices.retain(|choice| choice.chord.pitches().all(Pitch::is_playable));
        choices
    }

    /// The single values that the source offers. Rests are left out: a search silences no note.
    fn others(&mut self, position: &Position, drawn: &Chord) -> Vec<Choice> {
        let step = self.step(position);
        let offer = position.source.offer(&step);
        let values: Vec<Value> = match offer {
            Offer::Only => Vec::new(),
            Offer::Listed(ref listed) => shuffled(listed, self.sources[position.drawer].1, &step),
            Offer::Whole { min, max } => self.wholes(position.slot, drawn.top, min, max),
            Offer::Real { min, max } => {
                self.doubts.took_reals = true;
                let others = self.reals(position.slot, drawn.top, min.min(max), max.max(min));
                self.spent += 2 * others.len() as u64;
                return others;
            }
        };
        self.spent += 2 * values.len() as u64;
        let mut pitches = Vec::new();
        let choice = |value: Value| {
            pitches.clear();
            self.slots[position.slot].reader.add(&value, &mut pitches).ok()?;
            Some(Choice { chord: Chord::of(&mut pitches)?, value: Some(value) })
        };
        let mut others: Vec<Choice> = values.into_iter().filter_map(choice).collect();
        if matches!(offer, Offer::Whole { .. }) {
            nearest_first(&mut others, drawn.top);
        }
        others
    }

    /// The whole numbers from `min` to `max` that may come to playable pitches.
    fn wholes(&mut self, slot: usize, drawn: Pitch, min: i64, max: i64) -> Vec<Value> {
        let reader = &self.slots[slot].reader;
        let Some(scale) = reader.tuning.scale().filter(|_| reader.by_degree) else {
            let (low, high) = (min.clamp(-1, 128), max.clamp(-1, 128));
            return (low..=high).filter(|key| (min..=max).contains(key)).map(Value::from).collect();
        };
        let [low, high] = [-0.5, 127.5].map(|edge| scale.nearest_degree(edge));
        let (min, max) = (min.max(low), max.min(high));
        let middle = scale.nearest_degree(drawn.semitones());
        self.doubts.left_some_out |= max.saturating_sub(min) > FARTHEST;
        let near =
            min.max(middle.saturating_sub(FARTHEST))..=max.min(middle.saturating_add(FARTHEST));
        near.map(Value::from).collect()
    }

    /// The pitches that real values from `min` to `max` come to, the nearest to `drawn` first.
    fn reals(&mut self, slot: usize, drawn: Pitch, min: f64, max: f64) -> Vec<Choice> {
        let reader = &self.slots[slot].reader;
        let mut pitches = reader.nearest_first(drawn, min, max);
        self.doubts.left_some_out |= pitches.len() as i64 > FARTHEST;
        let is_free = matches!(reader.tuning, Tuning::Free);
        if is_free {
            self.doubts.left_some_out |= min < max;
            let span = micro(min)..=micro(max);
            let mut marks = self.panel.landmarks(slot, self.line);
            marks.extend([*span.start(), *span.end()]);
            pitches.extend(marks.into_iter().flat_map(i32::try_from).map(Pitch::from_micro));
            pitches.retain(|pitch| span.contains(&pitch.micro().into()) && pitch.is_playable());
            pitches.sort_unstable();
            pitches.dedup();
        }
        let degrees = reader.tuning.scale().filter(|_| reader.by_degree);
        let choice = |top: Pitch| {
            let semitones = top.semitones();
            let value = degrees.map_or(semitones, |scale| scale.nearest_degree(semitones) as f64);
            let value = Some(Value::real(value.max(min).min(max)));
            let mut voiced = Vec::new();
            reader.voicing.iter().for_each(|_| reader.add_pitch(top, &mut voiced));
            Choice {
                chord: Chord::of(&mut voiced).unwrap_or(Chord { top, lower: Vec::new() }),
                value,
            }
        };
        let mut others: Vec<Choice> = pitches.into_iter().map(choice).collect();
        if is_free {
            nearest_first(&mut others, drawn);
        }
        others
    }

    /// The listed chords that are large enough; then, for each highest note, the best chord of
    /// `size` under it. Only closures can tell two chords with one highest note apart in any other way.
    fn chords(&mut self, slot: usize, size: usize, drawn: &Chord, all: Vec<Choice>) -> Vec<Choice> {
        self.doubts.made_chords = true;
        let (mut chords, small): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|choice| choice.chord.lower.len() + 1 >= size);
        let is_listed = chords.iter().any(|choice| choice.chord == *drawn);
        let mut pool: Vec<(Pitch, Option<&Value>)> = Vec::new();
        if !is_listed {
            let downward = [drawn.top].into_iter().chain(drawn.lower.iter().rev().copied());
            pool.extend(downward.map(|pitch| (pitch, None)));
        }
        for Choice { chord, value } in &small {
            pool.extend(chord.pitches().map(|pitch| (pitch, value.as_ref())));
        }
        let mut seen = std::collections::BTreeSet::new();
        pool.retain(|&(pitch, _)| pitch.is_playable() && seen.insert(pitch));
        let size = if is_listed { size } else { size.min(pool.len()).max(1) };
        let mut inner: Vec<_> = pool
            .iter()
            .filter_map(|&(pitch, value)| {
                Some((self.panel.inner_cost(slot, self.line, pitch)?, pitch, value))
            })
            .collect();
        inner.sort_by_key(|&(cost, ..)| cost);
        self.spent += (pool.len() * (size + pool.len() / 16)) as u64;
        for &(top, value) in &pool {
            let under = inner.iter().filter(|&&(_, pitch, _)| pitch < top).take(size - 1);
            let mut lower: Vec<Pitch> = under.clone().map(|&(_, pitch, _)| pitch).collect();
            lower.sort_unstable();
            if lower.len() + 1 == size {
                let value = value.or_else(|| under.filter_map(|&(.., value)| value).next());
                chords.push(Choice { chord: Chord { top, lower }, value: value.cloned() });
            }
        }
        chords
    }
}

/// Of two that are as near, the higher comes first.
fn nearest_first(choices: &mut [Choice], drawn: Pitch) {
    choices.sort_by_key(|Choice { chord, .. }| {
        (chord.top.micro().abs_diff(drawn.micro()), Reverse(chord.top))
    });
}

/// `listed` in the order of drawing by weight without putting back.
fn shuffled(listed: &[(Value, f64)], path: Path, step: &Step) -> Vec<Value> {
    let mut stream = path.index(step.number).stream();
    let mut wait = |weight: f64| -libm::log(1.0 - stream.uniform()) / weight;
    let mut waits: Vec<_> = listed.iter().map(|(value, share)| (wait(*share), value)).collect();
    waits.sort_by(|a, b| a.0.total_cmp(&b.0));
    waits.into_iter().map(|(_, value)| value.clone()).collect()
}
