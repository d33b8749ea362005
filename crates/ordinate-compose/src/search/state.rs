//! The state of a search, and its one move: from a note to the next.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use ordinate_chance::{Path, Read, Running, Step};
use ordinate_report::{Error, Limit, Result};
use ordinate_score::Pitch;

use super::choices::Choice;
use super::judge::{Case, Cost, Judge, Level};
use super::slot::{Chord, Request, Slot};
use crate::source::SourceState;

/// The steps that one draw from the source counts as.
const DRAW: u64 = 4;

/// A line that has come as far as a note, which has been drawn but not yet settled.
#[derive(Clone, Debug)]
pub(super) struct Position {
    pub(super) source: Running,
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
    /// For each rule, how many notes break it, and the slot of the first.
    pub(super) breaches: Vec<Option<(usize, usize)>>,
    pub(super) end: Position,
    /// The slot of each note.
    pub(super) notes: Vec<usize>,
}

pub(super) struct Search<'a> {
    pub(super) judge: Judge<'a>,
    pub(super) request: Request<'a>,
    /// The slots that a line must fill.
    pub(super) slots: &'a [Slot],
    pub(super) path: Path,
    /// The pitch of each note up to the position in hand, those of earlier passes first.
    pub(super) line: &'a mut Vec<Pitch>,
    /// The steps taken.
    pub(super) spent: u64,
    pub(super) doubts: Doubts,
    /// Draws with the state of whichever position is in hand.
    drawer: SourceState,
    /// Whether the source may be a closure, which can read the pitch that it gave last.
    sees_own_pitch: bool,
    /// Whether the source was seen to give a rest at each slot.
    rests: Vec<Option<bool>>,
    pitches: Vec<Pitch>,
    /// Where draws that make no note are kept, while a line is taken through.
    log: Option<Vec<Option<Chord>>>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        judge: Judge<'a>,
        request: Request<'a>,
        source: &SourceState,
        path: Path,
        line: &'a mut Vec<Pitch>,
    ) -> Self {
        Self {
            judge,
            request,
            slots: request.slots,
            path,
            line,
            spent: 0,
            doubts: Doubts::default(),
            drawer: source.clone(),
            sees_own_pitch: source.reads.has(Read::Time) && source.contours.is_empty(),
            rests: vec![None; request.slots.len()],
            pitches: Vec::new(),
            log: None,
        }
    }

    /// The first note of the pass.
    pub(super) fn root(&mut self, source: &Running) -> Result<Position> {
        let source = source.clone();
        let (slot, drawn, last, shown, memory, past) = (0, None, None, None, 0, 0);
        self.draw_on(Position { source, slot, drawn, last, shown, memory, past })
    }

    /// The step that `position` is drawn for.
    pub(super) fn step(&self, position: &Position) -> Step {
        let mut step = self.slots[position.slot].step;
        if let Some(shown) = position.shown.map(Pitch::semitones) {
            let scale = self.request.pitch_reader.tuning.scale().filter(|_| self.sees_own_pitch);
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
            self.spent += DRAW * slot.size.max(1) as u64;
            position.memory = position.source.memory();
            let doubts = &mut self.doubts;
            doubts.remembers |=
                *doubts.first_memory.get_or_insert(position.memory) != position.memory;
            let step = self.step(&position);
            self.pitches.clear();
            std::mem::swap(&mut self.drawer.running, &mut position.source);
            let drew = self.drawer.draw_chord(
                self.request.pitch_reader,
                &step,
                slot.size,
                &mut self.pitches,
            );
            std::mem::swap(&mut self.drawer.running, &mut position.source);
            drew.map_err(|error| error.in_bar(self.request.clock.bar(step.time)))?;
            let chord = Chord::of(&mut self.pitches);
            let is_rest = chord.is_none();
            self.doubts.rests_moved |= *self.rests[position.slot].get_or_insert(is_rest) != is_rest;
            if slot.sounds && !is_rest {
                position.drawn = chord;
                break;
            }
            self.doubts.passed_silence = true;
            position.shown = chord.as_ref().map(|chord| chord.top).or(position.shown);
            position.slot += 1;
            if let Some(log) = &mut self.log {
                log.push(chord);
            }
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
            || doubts.made_chords && self.judge.has_own())
    }

    /// `chord` as the note at `position`, which [`Self::line`] leads up to.
    pub(super) fn case<'c>(
        &'c self,
        position: &Position,
        chord: &'c Chord,
        next: Option<&Position>,
    ) -> Case<'c> {
        let next = next.map(|next| next.slot);
        Case { slot: position.slot, chord, line: self.line, last: position.last, next }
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
        let (toll, cost) = (self.judge.toll(level, &case), self.judge.cost(level, &case));
        self.spent += toll;
        cost
    }

    /// A hash of all that the future of `position` depends on. [`Self::line`] leads up to it.
    pub(super) fn key(&self, level: Level, position: &Position) -> u64 {
        let back = self.judge.looks_back(level);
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
        let key = head.into_iter().fold(0, mix);
        if back == usize::MAX {
            return mix(key, position.past);
        }
        let recent = &self.line[self.line.len().saturating_sub(back)..];
        recent.iter().fold(key, |key, pitch| mix(key, pitch.micro() as u64))
    }

    /// Takes the numbered `choices` from the start, and judges each again by every rule.
    /// It leaves their pitches on [`Self::line`].
    pub(super) fn replay(&mut self, source: &Running, choices: &[u32]) -> Result<Replay> {
        let fickle = || {
            Error::new("a closure gave two answers to the same question")
                .help("a rule or a source of pitches must depend on nothing but its argument")
        };
        self.log = Some(Vec::with_capacity(self.slots.len()));
        let mut position = self.root(source)?;
        let (mut cost, mut keys, mut notes) = (0, Vec::new(), Vec::new());
        let mut breaches = vec![None; self.judge.articles.len()];
        for &index in choices {
            let is_drawn = index == 0
                && position.drawn.as_ref().is_some_and(|it| it.pitches().all(Pitch::is_playable));
            let all = self.choices(&position, !is_drawn);
            let choice = all.get(index as usize).ok_or_else(fickle)?;
            self.log.get_or_insert_default().push(Some(choice.chord.clone()));
            let next = self.after(&position, choice)?;
            for next in [None, Some(&next)] {
                let case = self.case(&position, &choice.chord, next);
                for (rule, notes) in self.judge.broken(Level::Weighed, &case) {
                    let price = self.judge.price(rule, position.slot, notes).ok_or_else(fickle)?;
                    cost += price;
                    if price > 0 {
                        breaches[rule].get_or_insert((0, position.slot)).0 += notes;
                    }
                }
            }
            self.line.push(choice.chord.top);
            keys.push(self.key(Level::Weighed, &next));
            notes.push(position.slot);
            position = next;
        }
        if position.drawn.is_some() {
            return Err(fickle());
        }
        let chords = self.log.take().unwrap_or_default();
        Ok(Replay { cost, chords, keys, breaches, notes, end: position })
    }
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
