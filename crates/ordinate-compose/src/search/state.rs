//! The state of a search, and its one move: from a note to the next.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasherDefault, Hasher};

use std::sync::Arc;

use ordinate_chance::{Offer, Path, Read, Running, Step};
use ordinate_report::{Error, Limit, Result};
use ordinate_score::Pitch;
use ordinate_time::Value;

use super::choices::Choice;
use super::judge::{Case, Cost, Level};
use super::panel::{Panel, RuleId};
use super::slot::{Cast, Chord, Request, Slot};
use crate::source::SourceState;

/// The steps that one draw from the source counts as.
const DRAW: u64 = 4;

/// A line that has come as far as a note, which has been drawn but not yet settled.
#[derive(Clone, Debug)]
pub(super) struct Position {
    pub(super) source: Running,
    /// Which source that is; and each other that is still in use, with its memory.
    pub(super) drawer: usize,
    parked: Vec<(usize, u64, Arc<Running>)>,
    pub(super) slot: usize,
    /// `None` at the end of the line.
    pub(super) drawn: Option<Chord>,
    /// The slot of the note before, if it lies in this pass.
    last: Option<usize>,
    /// The last pitch that the source gave in this pass, heard or not. A closure can read it.
    shown: Option<Pitch>,
    /// The source's memory before it drew this note.
    memory: u64,
    /// A hash of every note of this pass so far.
    past: u64,
}

/// What may keep a search that found no line from being a proof that there is none.
#[derive(Debug, Default)]
pub(super) struct Doubts {
    pub(super) left_some_out: bool,
    pub(super) took_reals: bool,
    pub(super) made_chords: bool,
    passed_silence: bool,
    rests_moved: bool,
    first_memory: Option<u64>,
    remembers: bool,
}

/// A line, taken through from its start.
pub(super) struct Replay {
    pub(super) cost: Cost,
    /// What was drawn or chosen at each slot.
    pub(super) chords: Vec<Option<Chord>>,
    /// The key of the position after each note.
    pub(super) keys: Vec<u64>,
    /// For each rule that is broken, how many notes do, and the slot of the first.
    pub(super) breaches: BTreeMap<RuleId, (usize, usize)>,
    /// Each source as it is at the end.
    pub(super) sources: Vec<Running>,
    /// The slot of each note.
    pub(super) notes: Vec<usize>,
}

pub(super) struct Search<'a> {
    pub(super) panel: Panel<'a>,
    pub(super) request: Request<'a>,
    /// The slots that a line must fill.
    pub(super) slots: &'a [Slot],
    /// Each source as it is at the start, and where the order of its listed pitches comes from.
    pub(super) sources: Vec<(SourceState, Path)>,
    /// The last slot of each.
    last_slots: Vec<usize>,
    /// The pitch of each note up to the position in hand, those of earlier passes first.
    pub(super) line: &'a mut Vec<Pitch>,
    /// The steps taken.
    pub(super) spent: u64,
    pub(super) doubts: Doubts,

    /// Whether the source may be a closure, which can read the pitch that it gave last.
    sees_own_pitch: bool,
    /// Whether the source was seen to give a rest at each slot.
    rests: Vec<Option<bool>>,
    pitches: Vec<Pitch>,
    /// While a line is taken through: the draws that make no note, and each source as it was last left.
    log: Option<(Vec<Option<Chord>>, Vec<Running>)>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        panel: Panel<'a>,
        request: Request<'a>,
        sources: Vec<(SourceState, Path)>,
        line: &'a mut Vec<Pitch>,
    ) -> Self {
        let mut last_slots = vec![0; sources.len()];
        for (index, slot) in request.slots.iter().enumerate() {
            if let Cast::Joint { source, .. } = slot.cast {
                last_slots[source] = index;
            }
        }
        let sees = |(source, _): &(SourceState, _)| {
            source.reads.has(Read::Time) && source.contours.is_empty()
        };
        Self {
            sees_own_pitch: panel.joint.is_none() && sources.iter().any(sees),
            panel,
            request,
            slots: request.slots,
            sources,
            last_slots,
            line,
            spent: 0,
            doubts: Doubts::default(),
            rests: vec![None; request.slots.len()],
            pitches: Vec::new(),
            log: None,
        }
    }

    /// The first note.
    pub(super) fn root(&mut self) -> Result<Position> {
        let source = self
            .sources
            .first()
            .map_or_else(|| Running::new(Value::from(0)), |(it, _)| it.running.clone());
        let (drawer, parked, slot, drawn, last, shown, memory, past) = Default::default();
        self.draw_on(Position { source, drawer, parked, slot, drawn, last, shown, memory, past })
    }

    /// The score's bar at `slot`.
    pub(super) fn bar(&self, slot: usize) -> i64 {
        let slot = &self.slots[slot];
        self.request.clock.bar(if slot.cast == Cast::Alone {
            slot.step.time
        } else {
            slot.score_time
        })
    }

    /// Lets `position` draw from source `drawer`.
    fn switch(&mut self, position: &mut Position, drawer: usize) {
        let parked = position.parked.iter().position(|(index, ..)| *index == drawer);
        let next = parked.map_or_else(
            || self.sources[drawer].0.running.clone(),
            |at| Arc::unwrap_or_clone(position.parked.remove(at).2),
        );
        let (left, source) = (
            std::mem::replace(&mut position.drawer, drawer),
            std::mem::replace(&mut position.source, next),
        );
        self.log.iter_mut().for_each(|(_, sources)| sources[left] = source.clone());
        if self.last_slots[left] > position.slot {
            position.parked.push((left, source.memory(), Arc::new(source)));
        }
    }

    /// The step that `position` is drawn for.
    pub(super) fn step(&self, position: &Position) -> Step {
        let Slot { mut step, ref reader, ref cast, .. } = self.slots[position.slot];
        if let Some(shown) = position.shown.filter(|_| *cast == Cast::Alone).map(Pitch::semitones) {
            let scale = reader.tuning.scale().filter(|_| self.sees_own_pitch);
            step.last = Some((shown, scale.map(|scale| scale.nearest_degree(shown))));
        }
        step
    }

    /// The next note, once `choice` is taken at `position`.
    pub(super) fn after(&mut self, position: &Position, choice: &Choice) -> Result<Position> {
        let mut source = position.source.clone();
        if let Some(value) = &choice.value {
            source.accept(value, &self.step(position));
        }
        self.draw_on(Position {
            source,
            drawer: position.drawer,
            parked: position.parked.clone(),
            slot: position.slot + 1,
            drawn: None,
            last: Some(position.slot),
            shown: Some(choice.chord.top),
            memory: 0,
            past: mix(position.past, choice.chord.top.micro() as u64),
        })
    }

    /// Draws until a note comes. Rests and silent steps stay as they are drawn.
    fn draw_on(&mut self, mut position: Position) -> Result<Position> {
        if self.request.limits.is_abandoned() {
            self.request.limits.spend(Limit::Work, 0)?;
        }
        while let Some(slot) = self.slots.get(position.slot) {
            self.spent += DRAW * slot.size.max(1) as u64 + position.parked.len() as u64;
            match &slot.cast {
                Cast::Fixed(chord) => {
                    return Ok(Position {
                        drawn: Some(chord.clone()),
                        memory: position.source.memory(),
                        ..position
                    });
                }
                Cast::Joint { source, .. } if *source != position.drawer => {
                    self.switch(&mut position, *source)
                }
                Cast::Joint { .. } | Cast::Alone => {}
            }
            position.memory = position.source.memory();
            let doubts = &mut self.doubts;
            doubts.remembers |=
                *doubts.first_memory.get_or_insert(position.memory) != position.memory;
            let step = self.step(&position);
            self.pitches.clear();
            let drawer = &mut self.sources[position.drawer].0;
            std::mem::swap(&mut drawer.running, &mut position.source);
            let drew = drawer.draw_chord(&slot.reader, &step, slot.size, &mut self.pitches);
            std::mem::swap(&mut drawer.running, &mut position.source);
            drew.map_err(|error| error.in_bar(self.bar(position.slot)))?;
            let mut chord = Chord::of(&mut self.pitches);
            match (&slot.cast, &chord) {
                (Cast::Joint { is_rest: true, .. }, Some(_)) => {
                    take_a_rest(&mut position.source, slot, &step);
                    chord = None;
                }
                // No choice is unplayable, so only the others that the source offers are tried.
                (Cast::Joint { is_rest: false, .. }, None) if slot.sounds => {
                    chord = Chord::of(&mut [Pitch::from_micro(-1_000_000)])
                }
                _ => {}
            }
            let is_rest = chord.is_none();
            self.doubts.rests_moved |= *self.rests[position.slot].get_or_insert(is_rest) != is_rest;
            if slot.sounds && !is_rest {
                position.drawn = chord;
                break;
            }
            self.doubts.passed_silence = true;
            position.shown = chord.as_ref().map(|chord| chord.top).or(position.shown);
            position.slot += 1;
            self.log.iter_mut().for_each(|(log, _)| log.push(chord.take()));
        }
        Ok(position)
    }

    /// Whether the choices that were tried stand for every line that the source could give.
    pub(super) fn saw_every_line(&self) -> bool {
        let doubts = &self.doubts;
        let forgot = doubts.took_reals || doubts.made_chords || doubts.passed_silence;
        !(doubts.left_some_out
            || doubts.rests_moved
            || doubts.remembers && forgot
            || doubts.made_chords && self.panel.judges.iter().any(|judge| judge.has_own()))
    }

    /// `chord` as the note at `position`, which [`Self::line`] leads up to.
    pub(super) fn case<'c>(
        &'c self,
        position: &Position,
        chord: &'c Chord,
        next: Option<&Position>,
    ) -> Case<'c> {
        let next = next.map(|next| next.slot);
        Case { slot: position.slot, chord, line: self.line, skipped: 0, last: position.last, next }
    }

    /// What `chord` costs by the rules that judge before the `next` note is known, or else after.
    pub(super) fn cost(
        &mut self,
        level: Level,
        position: &Position,
        chord: &Chord,
        next: Option<&Position>,
    ) -> Option<Cost> {
        let case = self.case(position, chord, next);
        let (toll, cost) = (self.panel.toll(level, &case), self.panel.cost(level, &case));
        self.spent += toll;
        cost
    }

    /// A hash of all that the future of `position` depends on. [`Self::line`] leads up to it.
    pub(super) fn key(&self, level: Level, position: &Position) -> u64 {
        let back = self.panel.looks_back(level);
        let shown = position.shown.filter(|_| self.sees_own_pitch);
        let head = [
            level as u64,
            back as u64,
            position.slot as u64,
            position.last.map_or(u64::MAX, |last| last as u64),
            position.memory,
            shown.map_or(u64::MAX, |shown| shown.micro() as u64),
            if level >= Level::Whole { self.line.len() as u64 } else { 0 },
        ];
        let parked = position
            .parked
            .iter()
            .fold(0, |all, (index, memory, _)| all ^ mix(*index as u64, *memory));
        let mut key = head.into_iter().fold(parked, mix);
        if back == usize::MAX {
            return mix(key, position.past);
        }
        self.panel.recent(self.line, back, |pitch| key = mix(key, pitch.micro() as u64));
        key
    }

    /// Takes the numbered `choices` from the start, and judges each again by every rule.
    /// It leaves their pitches on [`Self::line`].
    pub(super) fn replay(&mut self, choices: &[u32]) -> Result<Replay> {
        let fickle = || {
            Error::new("a closure gave two answers to the same question")
                .help("a rule or a source of pitches must depend on nothing but its argument")
        };
        let sources = self.sources.iter().map(|(source, _)| source.running.clone());
        self.log = Some((Vec::with_capacity(self.slots.len()), sources.collect()));
        let mut position = self.root()?;
        let (mut cost, mut keys, mut notes) = (0, Vec::new(), Vec::new());
        let mut breaches = BTreeMap::new();
        for &index in choices {
            let is_drawn = index == 0
                && position.drawn.as_ref().is_some_and(|it| it.pitches().all(Pitch::is_playable));
            let all = self.choices(&position, !is_drawn);
            let choice = all.get(index as usize).ok_or_else(fickle)?;
            self.log.get_or_insert_default().0.push(Some(choice.chord.clone()));
            let next = self.after(&position, choice)?;
            for next in [None, Some(&next)] {
                let case = self.case(&position, &choice.chord, next);
                let note = |rule, notes, price: Option<Cost>| {
                    cost += price?;
                    if price > Some(0) {
                        breaches.entry(rule).or_insert((0, position.slot)).0 += notes;
                    }
                    Some(())
                };
                self.panel.broken(Level::Weighed, &case, note).ok_or_else(fickle)?;
            }
            self.line.push(choice.chord.top);
            keys.push(self.key(Level::Weighed, &next));
            notes.push(position.slot);
            position = next;
        }
        if position.drawn.is_some() {
            return Err(fickle());
        }
        let (chords, mut sources) = self.log.take().unwrap_or_default();
        sources
            .get_mut(position.drawer)
            .into_iter()
            .for_each(|last| *last = position.source.clone());
        Ok(Replay { cost, chords, keys, breaches, notes, sources })
    }
}

/// Tells `source` that it gave a rest, if it could have.
fn take_a_rest(source: &mut Running, slot: &Slot, step: &Step) {
    let Offer::Listed(listed) = source.offer(step) else { return };
    let rest = listed.iter().find(|(value, _)| slot.reader.pitch(value) == Ok(None));
    rest.into_iter().for_each(|(rest, _)| source.accept(rest, step));
}

/// `hash` with `word` stirred in, by the output function of SplitMix64.
fn mix(hash: u64, word: u64) -> u64 {
    let bits = hash.wrapping_add(0x9e37_79b9_7f4a_7c15) ^ word;
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A map from keys, which are hashes already. Nothing reads it in order.
pub(super) type ByKey<T> = HashMap<u64, T, BuildHasherDefault<Unhashed>>;

#[derive(Default)]
pub(super) struct Unhashed(u64);

impl Hasher for Unhashed {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| mix(hash, byte.into()));
    }

    fn write_u64(&mut self, key: u64) {
        self.0 = key;
    }
}
