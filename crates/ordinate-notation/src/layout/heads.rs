//! The noteheads of one staff of one bar, with their ties and accidentals.

use std::ops::Range;

use crate::page::{PartPage, Row};
use crate::pitch::{Accidental, Accidentals, Tone, drums};
use crate::timing::Spot;

/// What a notehead stands for, in the order in which those of one tick are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// The small note that shows where a glide ends.
    Goal,
    Grace,
    Note,
}

/// A notehead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(crate) note: usize,
    pub(crate) tone: Tone,
    tick: i64,
    pub(crate) tied_back: bool,
    pub(crate) tied_on: bool,
    pub(crate) kind: Kind,
    /// Where its glide ends, if words say so and no small note does.
    pub(crate) named_goal: Option<Tone>,
    pub(crate) accidental: Accidental,
}

/// How far through its notes a voice has been written.
#[derive(Clone, Default)]
struct Progress {
    next: usize,
    sounding: Vec<usize>,
}

/// Follows the voices of a part from bar to bar.
pub(super) struct Heads {
    progress: Vec<Progress>,
    /// Symbol by symbol: its grace notes, its chord from the bottom up, then the goals of the glides that end there.
    pub(super) list: Vec<Head>,
    /// For each symbol of the rows in turn, its range of the list.
    pub(super) chords: Vec<Range<usize>>,
    by_time: Vec<usize>,
    accidentals: [Accidentals; 2],
}

impl Heads {
    pub(super) fn new(part: &PartPage) -> Self {
        let progress = vec![Progress::default(); part.voices.len()];
        let accidentals = [Accidentals::new(), Accidentals::new()];
        Self { progress, list: Vec::new(), chords: Vec::new(), by_time: Vec::new(), accidentals }
    }

    /// Moves on to `rows`, which are all those of one staff of `bar`. If they are the part's last
    /// in that bar, they close it.
    pub(super) fn fill(
        &mut self,
        part: &PartPage,
        (bar, staff): (usize, u8),
        rows: &[Row],
        closes_bar: bool,
    ) {
        self.list.clear();
        self.chords.clear();
        let barline = part.ticks(bar).end;
        for (place, row) in rows.iter().enumerate() {
            let Progress { next, sounding } = &mut self.progress[row.voice];
            let notes = &part.voices[row.voice].notes;
            let symbols = &part.rows.rhythm.symbols[row.symbols.clone()];
            for (index, symbol) in symbols.iter().enumerate() {
                let (tick, end_tick) = (symbol.tick, symbol.tick + symbol.ticks);
                let start = Spot::new(bar, tick);
                let end = Spot::ending(bar, end_tick, barline);
                while let Some(&note) =
                    notes.get(*next).filter(|&&n| part.extents[n as usize].start <= start)
                {
                    sounding.push(note as usize);
                    *next += 1;
                }
                sounding.sort_by_key(|&note| part.tones[note]);
                let head = |&note: &usize| Head {
                    note,
                    tone: part.tones[note],
                    tick,
                    tied_back: part.extents[note].start < start,
                    tied_on: part.extents[note].end > end,
                    kind: Kind::Note,
                    named_goal: None,
                    accidental: Accidental::Unshown,
                };
                let first = self.list.len();
                if part.part.is_marked() {
                    add_graces(part, sounding.iter().map(head), &mut self.list);
                }
                let first_own = self.list.len();
                self.list.extend(sounding.iter().map(head));
                if part.part.has_glides() {
                    // Programs hang a small note on the next chord of the file, so it can stand
                    // only just before one, or after the last of the bar.
                    let later = &symbols[index + 1..];
                    let drawn = later.first().is_some_and(|next| next.sounds)
                        || closes_bar && place + 1 == rows.len() && !later.iter().any(|s| s.sounds);
                    for own in first_own..self.list.len() {
                        let head = self.list[own];
                        match goal(part, bar, head) {
                            Some(tone) if drawn => {
                                let tick = end_tick;
                                self.list.push(Head {
                                    tone,
                                    tick,
                                    tied_back: false,
                                    kind: Kind::Goal,
                                    ..head
                                });
                            }
                            named => self.list[own].named_goal = named,
                        }
                    }
                }
                self.chords.push(first..self.list.len());
                sounding.retain(|&note| part.extents[note].end > end);
            }
        }
        self.choose_accidentals(part, (bar, staff), rows.len() > 1);
    }

    fn choose_accidentals(
        &mut self,
        part: &PartPage,
        (bar, staff): (usize, u8),
        several_voices: bool,
    ) {
        let Self { list, by_time, .. } = self;
        by_time.clear();
        by_time.extend((0..list.len()).filter(|&index| list[index].tone.drum.is_none()));
        let place = |head: &Head| (head.tick, head.kind, head.tone.step);
        if several_voices {
            by_time.sort_by_key(|&index| place(&list[index]));
        }
        let accidentals = &mut self.accidentals[usize::from(staff)];
        let mut setup = part.setup(Spot::new(bar, 0)).start;
        if setup == Spot::new(bar, 0) {
            accidentals.forget();
        }
        accidentals.start(bar, part.key(Spot::new(bar, 0)).fifths);
        let mut rest = &by_time[..];
        while let Some(&first) = rest.first() {
            let count =
                rest.iter().take_while(|&&i| place(&list[i]) == place(&list[first])).count();
            let (on_step, tone) = (rest.split_off(..count).unwrap_or_default(), list[first].tone);
            let spot = Spot::new(bar, list[first].tick - i64::from(list[first].kind == Kind::Goal));
            if part.setups.len() > 1 && part.setup(spot).start != setup {
                // The signature is stated anew only where it differs.
                let before = part.key(Spot::new(bar, setup.max(Spot::new(bar, 0)).tick()));
                setup = part.setup(spot).start;
                if part.key(spot).fifths != before.fifths {
                    accidentals.start(bar, part.key(spot).fifths);
                }
            }
            let clash = on_step.iter().any(|&index| list[index].tone.quarters != tone.quarters);
            for &index in on_step {
                let head = &mut list[index];
                if !head.tied_back {
                    let accidental = accidentals.strike(head.tone);
                    head.accidental = if clash { Accidental::Needed } else { accidental };
                } else if head.tick == 0 {
                    accidentals.carry(head.tone);
                }
            }
            if clash {
                accidentals.doubt(tone);
            }
        }
    }
}

/// Adds the grace notes of the highest of `heads` that is struck and has any.
fn add_graces(part: &PartPage, heads: impl DoubleEndedIterator<Item = Head>, list: &mut Vec<Head>) {
    let graces = |head: &Head| part.notes[head.note].grace();
    let Some(head) = heads.rev().find(|head| !head.tied_back && !graces(head).is_empty()) else {
        return;
    };
    let note = &part.notes[head.note];
    list.extend(graces(&head).iter().map(|&pitch| {
        let tone = match head.tone.drum {
            None => part.tone_of(pitch, part.extents[head.note].start),
            Some(_) if pitch == note.pitch() || !part.part.instrument_of(note).is_drums() => {
                head.tone
            }
            Some(_) => drums::tone(pitch.key() as u8),
        };
        Head { tone, kind: Kind::Grace, tied_on: false, ..head }
    }));
}

/// Where the glide of `head` ends, if it ends with this head and not on the next note.
fn goal(part: &PartPage, bar: usize, head: Head) -> Option<Tone> {
    let note = &part.notes[head.note];
    let glides = note.glide_micro() != 0 && head.tone.drum.is_none();
    let open_ended = glides && !head.tied_on && !part.links(head.note).glides_on;
    open_ended.then(|| part.tone_of(note.release_pitch(), Spot::new(bar, head.tick)))
}
