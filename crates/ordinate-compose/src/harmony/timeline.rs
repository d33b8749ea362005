//! The chords of a harmony in time, made as far as they are read.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ordinate_report::{Error, Limits, Place, Result};
use ordinate_score::Key;
use ordinate_score::theory::Chord;
use ordinate_time::{Ratio, Value};

use crate::bars::Bars;
use crate::cost;
use crate::source::{Picker, SourceState};
use crate::value::{Amount, overflow};

/// Keys and the times that they start at, in order.
pub(crate) type Keys = Arc<[(Ratio, Key)]>;

/// The key in force at `time`.
pub(crate) fn key_at(keys: &[(Ratio, Key)], time: Ratio) -> Option<Key> {
    keys[..keys.partition_point(|(at, _)| *at <= time)].last().map(|(_, key)| *key)
}

/// A chord in its key.
#[derive(Debug)]
pub(crate) struct Sounding {
    /// A number that no other of its harmony has.
    pub(super) index: usize,
    pub(crate) chord: Chord,
    pub(crate) key: Key,
}

/// One chord, and the time that it governs.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) from: Ratio,
    /// Where the next chord starts; `None` for the last.
    pub(crate) to: Option<Ratio>,
    pub(crate) sounding: Arc<Sounding>,
    /// Where to look first for the next chord.
    pub(super) next: usize,
}

/// A written chord. Its numeral, if it has one, has yet to be read in its key.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) chord: Chord,
    /// Whether it lengthens the one before.
    pub(crate) is_held: bool,
    pub(crate) share: Share,
}

/// How long an item lasts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Share {
    /// The shares `from` one `to` another, `of` all those of its bar.
    OfBar {
        from: usize,
        to: usize,
        of: usize,
    },
    /// So many values of `every`.
    Every(usize),
    Fixed(Ratio),
}

/// The lengths of chords, and what is left of a cell of them.
#[derive(Debug)]
pub(crate) struct Every(pub(crate) SourceState, pub(crate) VecDeque<Value>);

impl Every {
    /// Where a chord that starts at `time` ends.
    pub(super) fn end(&mut self, bars: &Bars, time: Ratio) -> Result<Ratio> {
        if self.1.is_empty() {
            self.1 =
                self.0.at(Ratio::ZERO, time, |value| Ok(value.flat().iter().cloned().collect()))?;
        }
        let length = Amount::length(&self.1.pop_front().unwrap_or(0.into()), bars, time, "every");
        length
            .and_then(|length| length.checked_add(time).ok_or_else(overflow))
            .map_err(|it| self.0.blame(it))
    }
}

/// Where a harmony's chords come from.
#[derive(Debug)]
pub(crate) enum Chords {
    /// Items, which are not empty, and whether they loop.
    Listed(Arc<[Item]>, bool),
    Drawn(Box<Picker<Chord>>),
}

/// A chord for each moment of one clock.
#[derive(Debug)]
pub(crate) struct Harmony {
    pub(crate) bars: Arc<Bars>,
    /// Its chords without their keys, for a chain to learn, unless they are drawn without end.
    pub(crate) items: Option<Arc<[Item]>>,
    has_end: bool,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    chords: Chords,
    every: Every,
    keys: Keys,
    stop: Option<Ratio>,
    limits: Limits,
    place: Place,
    /// How many items have been laid, and where the next starts.
    count: usize,
    time: Ratio,
    /// Whether all are laid, unless laying them has failed.
    is_over: Result<bool>,
    laid: VecDeque<(Ratio, Arc<Sounding>)>,
    known: HashMap<(String, Key), Arc<Sounding>>,
}

impl Harmony {
    /// Chords that go from the start of `span` to any end that it has.
    pub(crate) fn new(
        (chords, every): (Chords, Every),
        (time, stop): (Ratio, Option<Ratio>),
        (bars, keys): (Arc<Bars>, Keys),
        limits: Limits,
        place: Place,
    ) -> Self {
        let (items, is_finite) = match &chords {
            Chords::Listed(items, is_looping) => (Some(Arc::clone(items)), !is_looping),
            Chords::Drawn(_) => (None, false),
        };
        let (count, is_over, laid, known) = (0, Ok(false), VecDeque::new(), HashMap::new());
        let state =
            State { chords, every, keys, stop, limits, place, count, time, is_over, laid, known };
        Self { bars, items, has_end: is_finite || stop.is_some(), state: Mutex::new(state) }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The state, with every chord laid that starts by `time`, and the next too.
    fn through(&self, time: Ratio) -> Result<MutexGuard<'_, State>> {
        let mut state = self.state();
        while state.laid.back().is_none_or(|(at, _)| *at <= time) && !state.is_over.clone()? {
            let blame = |error: Error, state: &State| {
                error.at(&state.place).in_bar(self.bars.number_at(state.time))
            };
            state.is_over = state.lay(&self.bars).map_err(|error| blame(error, &state));
        }
        Ok(state)
    }

    /// The chord at `time`. Before its start the first holds, and after its end the last.
    pub(crate) fn at(&self, time: Ratio, near: usize) -> Result<Span> {
        let laid = &self.through(time)?.laid;
        // Most readers move forward, so the answer is near the last one.
        let is_begun = |place: usize| laid.get(place).is_some_and(|(at, _)| *at <= time);
        let begun = match is_begun(near) && !is_begun(near + 1) {
            true => near + 1,
            false => laid.partition_point(|(at, _)| *at <= time),
        };
        let (from, sounding) =
            laid.get(begun.saturating_sub(1)).ok_or_else(Error::already_reported)?;
        let from = if begun == 0 { time.min(Ratio::ZERO) } else { *from };
        Ok(Span {
            from,
            to: laid.get(begun).map(|(at, _)| *at),
            sounding: Arc::clone(sounding),
            next: begun,
        })
    }

    /// Where it ends, if it does.
    pub(crate) fn end(&self) -> Result<Option<Ratio>> {
        self.has_end.then(|| Ok(self.through(Ratio::MAX)?.time)).transpose()
    }

    /// The chords that sound between two times. One that is held into them starts at the first.
    pub(crate) fn between(&self, from: Ratio, to: Ratio) -> Result<Vec<(Ratio, Chord)>> {
        let laid = &self.through(to)?.laid;
        let later = laid.range(laid.partition_point(|(at, _)| *at <= from).saturating_sub(1)..);
        Ok(later
            .take_while(|(at, _)| *at < to)
            .map(|(at, it)| (from.max(*at), it.chord.clone()))
            .collect())
    }

    /// Frees the chords that have ended by `time`.
    pub(crate) fn forget_before(&self, time: Ratio) {
        let laid = &mut self.state().laid;
        laid.drain(..laid.partition_point(|(at, _)| *at <= time).saturating_sub(1));
    }
}

impl State {
    /// Lays one more item, and says whether there was none.
    fn lay(&mut self, bars: &Bars) -> Result<bool> {
        let start = self.time;
        let item = match &mut self.chords {
            _ if self.stop.is_some_and(|stop| start >= stop) => None,
            Chords::Listed(items, true) => Some(items[self.count % items.len()].clone()),
            Chords::Listed(items, false) => items.get(self.count).cloned(),
            Chords::Drawn(picker) => {
                Some(Item { chord: picker.at(start)?, is_held: false, share: Share::Every(1) })
            }
        };
        let Some(Item { chord, is_held, share }) = item else {
            self.time = self.stop.unwrap_or(start);
            return Ok(true);
        };
        let after = |length: Option<Ratio>| {
            length.and_then(|it| it.checked_add(start)).ok_or_else(overflow)
        };
        self.limits
            .work(cost::chord(&chord))
            .map_err(|error| error.instead("let each chord last longer, or shorten the piece"))?;
        self.time = match share {
            Share::OfBar { from, to, of } => {
                let bar = bars.bar_at(start)?;
                // A bar such as 2+2+3/8 that has a share for each of its beats is divided as they are.
                let (beats, count) = (bar.meter().groups(), bar.meter().count());
                let share = match beats.len() == of {
                    true => Ratio::new(beats[from..to].iter().sum::<u32>().into(), count.into()),
                    false => Ratio::new((to - from) as i64, of as i64),
                };
                after(bar.length().checked_mul(share))?
            }
            Share::Every(count) => {
                (0..count).try_fold(start, |time, _| self.every.end(bars, time))?
            }
            Share::Fixed(length) => after(Some(length))?,
        };
        self.count += 1;
        if !is_held {
            let sounding = self.in_key(chord, key_at(&self.keys, start).unwrap_or_default())?;
            self.laid.push_back((start, sounding));
        }
        Ok(false)
    }

    fn in_key(&mut self, chord: Chord, key: Key) -> Result<Arc<Sounding>> {
        let name = (chord.numeral().unwrap_or(chord.symbol()).to_owned(), key);
        if let Some(known) =
            self.known.get(&name).filter(|it| chord.numeral().is_some() || it.chord == chord)
        {
            return Ok(Arc::clone(known));
        }
        let chord = if chord.numeral().is_some() { Chord::in_key(&name.0, key)? } else { chord };
        let sounding = Arc::new(Sounding { index: self.count, chord, key });
        self.known.insert(name, Arc::clone(&sounding));
        Ok(sounding)
    }
}
