//! Rules between voices that are searched together, as tests that each tie a few notes.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use ordinate_report::Result;
use ordinate_score::theory::{Role, Tone};
use ordinate_score::{Pitch, Spelling};
use ordinate_time::Ratio;

use super::clause::{Clause, Partners, Test};
use super::measure::{ALLOWED_WITHIN, GUARDED_WITHIN, OCTAVE, interval, micro, rise};
use super::slot::Chord;
use crate::harmony::HarmonyReader;
use crate::time::Clock;

/// Where a note stands. Notes are numbered by onset, and then from the lowest voice up.
#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub(super) voice: usize,
    pub(super) line: usize,
    /// On the score's clock.
    pub(super) time: Range<Ratio>,
    /// If it is a written chord, its pitches but the highest.
    pub(super) lower: Vec<Pitch>,
}

/// The pitches of the notes up to the one being judged.
pub(super) struct Pitches<'a> {
    pub(super) placed: &'a [Placed],
    pub(super) earlier: &'a [Pitch],
    pub(super) newest: &'a Chord,
}

impl Pitches<'_> {
    fn top(&self, note: usize) -> Pitch {
        self.earlier.get(note).copied().unwrap_or(self.newest.top)
    }

    /// From the lowest up. Of an earlier chord that was drawn, only the highest is known.
    fn all(&self, note: usize) -> impl Iterator<Item = Pitch> {
        let lower =
            if note < self.earlier.len() { &self.placed[note].lower } else { &self.newest.lower };
        lower.iter().copied().chain([self.top(note)])
    }

    fn low(&self, note: usize) -> Pitch {
        self.all(note).next().unwrap_or(self.top(note))
    }
}

pub(super) type Holds = Box<dyn Fn(&Pitches<'_>) -> bool>;

/// A test, and the notes that it reads.
pub(super) type Tie = (Vec<usize>, Holds);

/// The notes of each line of each voice.
pub(super) struct Lines<'a> {
    placed: &'a [Placed],
    lines: BTreeMap<(usize, usize), Vec<usize>>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(placed: &'a [Placed]) -> Self {
        let mut lines = BTreeMap::<_, Vec<_>>::new();
        placed
            .iter()
            .enumerate()
            .for_each(|(note, it)| lines.entry((it.voice, it.line)).or_default().push(note));
        Self { placed, lines }
    }

    fn of(&self, note: usize) -> &[usize] {
        &self.lines[&(self.placed[note].voice, self.placed[note].line)]
    }

    fn before(&self, note: usize) -> Option<usize> {
        self.of(note)[..self.of(note).partition_point(|&other| other < note)].last().copied()
    }

    /// The note of `line` that sounds at `time`, or `just_before` it.
    fn at(&self, line: &[usize], time: Ratio, just_before: bool) -> Option<usize> {
        let is_past = |moment: Ratio| if just_before { moment < time } else { moment <= time };
        let begun = &line[..line.partition_point(|&note| is_past(self.placed[note].time.start))];
        begun.last().copied().filter(|&note| !is_past(self.placed[note].time.end))
    }

    fn within(&self, voices: &Range<usize>) -> impl Iterator<Item = &[usize]> + use<'_> {
        self.lines.range((voices.start, 0)..(voices.end, 0)).map(|(_, line)| &line[..])
    }

    /// The notes of `voices` that sound at `time`, from the highest voice down.
    fn sounding(&self, voices: &Range<usize>, time: Ratio) -> Vec<usize> {
        self.within(voices).filter_map(|line| self.at(line, time, false)).collect()
    }

    /// The tests of `clause` for the start of `note`, where its first number is `max`.
    pub(super) fn of_note(&self, clause: &Clause, note: usize, max: Option<f64>) -> Vec<Tie> {
        let (own, list) = (&self.placed[note], Arc::<[i64]>::from(&clause.list[..]));
        let (voices, is_choir) = match &clause.partners {
            Partners::None => return Vec::new(),
            Partners::One(voice) => (*voice..voice + 1, false),
            Partners::Choir(voices, _) => (voices.clone(), true),
        };
        let (mut ties, mut others) = (Vec::<Tie>::new(), self.sounding(&voices, own.time.start));
        // In a choir each pair is judged once, at its later note.
        others
            .retain(|&other| self.placed[other].voice != own.voice && (other < note || !is_choir));
        for other in others {
            let theirs = &self.placed[other];
            let (upper, lower) =
                if own.voice < theirs.voice { (note, other) } else { (other, note) };
            let is_spaced =
                own.voice.abs_diff(theirs.voice) == 1 && self.placed[lower].voice + 1 < voices.end;
            let list = Arc::clone(&list);
            let holds: Holds = match (&clause.test, max) {
                (Test::Ordered, _) => Box::new(move |it| it.low(upper) >= it.top(lower)),
                (Test::Above, _) => Box::new(move |it| it.low(note) >= it.top(other)),
                (Test::Below, _) => Box::new(move |it| it.top(note) <= it.low(other)),
                (Test::Spacing, Some(max)) if is_spaced => {
                    Box::new(move |it| rise(it.top(lower), it.low(upper)).abs() - 1 <= micro(max))
                }
                (Test::Intervals, _) => Box::new(move |it| {
                    it.all(note).all(|a| {
                        it.all(other).all(|b| interval(&list, a, b, ALLOWED_WITHIN).is_some())
                    })
                }),
                (Test::NoParallels | Test::NoDirect, _) => {
                    let both = [(note, other), (other, note)]
                        .into_iter()
                        .take(1 + usize::from(is_choir && theirs.time.start == own.time.start));
                    let motions: BTreeSet<_> = both
                        .flat_map(|(a, b)| self.motions(a, b))
                        .map(|[a, b]| [a.min(b), a.max(b)])
                        .collect();
                    let is_direct = matches!(clause.test, Test::NoDirect);
                    ties.extend(
                        motions
                            .into_iter()
                            .map(|motion| moves_well(motion, Arc::clone(&list), is_direct)),
                    );
                    continue;
                }
                _ => continue,
            };
            ties.push((vec![note, other], holds));
        }
        ties
    }

    /// The moves to `note` and `other`: the other line's from where it was at the note before, and from where it was last.
    fn motions(&self, note: usize, other: usize) -> Vec<[[usize; 2]; 2]> {
        let Some(before) = self.before(note) else { return Vec::new() };
        let (last, now, line) =
            (&self.placed[before].time, self.placed[note].time.start, self.of(other));
        let origins = [
            self.at(line, last.start, false),
            self.at(line, now, true).filter(|_| last.end >= now),
        ];
        origins
            .into_iter()
            .flatten()
            .filter(|&from| from != other)
            .map(|from| [[before, note], [from, other]])
            .collect()
    }

    /// The tests of `complete` or `resolve` for `voices`, at the chords that start within `time`.
    /// The `harmony` is read on `clock`.
    pub(super) fn of_chords(
        &self,
        test: &Test,
        voices: &Range<usize>,
        (mut harmony, clock): (HarmonyReader, &Clock),
        time: Range<Ratio>,
    ) -> Result<Vec<Tie>> {
        let (mut ties, mut before) = (Vec::new(), None);
        let mut next =
            self.placed.first().map(|first| clock.own_time(first.time.start)).transpose()?;
        while let Some(at) = next {
            let span = harmony.at(at)?.clone();
            let end = span.to.map_or(Ok(Ratio::MAX), |to| clock.score_time(to))?;
            let (start, chord, key) =
                (clock.score_time(span.from)?, &span.sounding.chord, span.sounding.key);
            let (seventh, leading) = (chord.tone(Role::Seventh), key.leading_note());
            next = span.to.filter(|_| end < time.end);
            let earlier = before.replace((start, seventh));
            if let Test::Complete = test {
                let (notes, tones) = (self.sounding(voices, start), chord.basic_tones());
                ties.extend(
                    complete(notes, tones.collect(), self.placed)
                        .into_iter()
                        .flatten()
                        .filter(|_| start >= time.start),
                );
                continue;
            } else if chord.is_silence() {
                continue;
            }
            let onsets = self
                .placed
                .iter()
                .skip(self.placed.partition_point(|it| it.time.start < start))
                .map(|it| it.time.start);
            for moment in
                BTreeSet::from_iter(onsets.take_while(|&onset| onset < end).chain([start]))
            {
                let notes = self.sounding(voices, moment);
                let pairs = notes
                    .iter()
                    .flat_map(|&a| notes.iter().map(move |&b| (a, b)))
                    .filter(|(a, b)| a < b);
                let new =
                    pairs.filter(|&(_, b)| moment == start || self.placed[b].time.start == moment);
                ties.extend(new.map(|(a, b)| undoubled([a, b], seventh, leading)));
            }
            let Some((since, seventh)) = earlier else { continue };
            let holds_tonic = chord
                .tones()
                .iter()
                .any(|tone| is_named(tone.at_or_above(Pitch::from_key(0)), key.tonic()));
            for line in self.within(voices) {
                let (begun, later) = line
                    .split_at(line.partition_point(|&note| self.placed[note].time.start < start));
                let from = begun.last().copied().filter(|&note| self.placed[note].time.end > since);
                let to = self
                    .at(line, start, false)
                    .or(later.first().copied().filter(|&note| self.placed[note].time.start < end));
                let must_rise = |note: usize| {
                    (holds_tonic && self.placed[note].voice == voices.start).then_some(leading)
                };
                ties.extend(
                    from.zip(to).map(|(from, to)| resolved([from, to], seventh, must_rise(from))),
                );
            }
        }
        Ok(ties)
    }
}

fn is_named(pitch: Pitch, name: Spelling) -> bool {
    (i64::from(pitch.micro()) - micro(name.semitones().into())).rem_euclid(OCTAVE) == 0
}

/// Two lines that both move do not reach a listed interval from the same one, or if it `is_direct`, in one direction.
fn moves_well([a, b]: [[usize; 2]; 2], list: Arc<[i64]>, is_direct: bool) -> Tie {
    let holds = move |it: &Pitches<'_>| {
        let ([from, to], [their_from, their_to]) =
            (a.map(|note| it.top(note)), b.map(|note| it.top(note)));
        let guarded = |a, b| interval(&list, a, b, GUARDED_WITHIN);
        let Some(reached) = guarded(to, their_to).filter(|_| from != to && their_from != their_to)
        else {
            return true;
        };
        if is_direct {
            (to > from) != (their_to > their_from)
        } else {
            guarded(from, their_from) != Some(reached)
        }
    };
    ([a, b].concat(), Box::new(holds))
}

/// The lowest voice among `notes` has the first of `tones`, and all of them sound but a perfect fifth.
fn complete(notes: Vec<usize>, tones: Vec<Tone>, placed: &[Placed]) -> Option<[Tie; 2]> {
    let (bass, voice) = (*tones.first()?, placed[*notes.last()?].voice);
    let lowest: Vec<usize> =
        notes.iter().copied().filter(|&note| placed[note].voice == voice).collect();
    let (read, all) = (lowest.clone(), notes.clone());
    let has_bass = move |it: &Pitches<'_>| {
        lowest.iter().map(|&note| it.low(note)).min().is_some_and(|low| bass.matches(low))
    };
    let is_whole = move |it: &Pitches<'_>| {
        tones.iter().all(|tone| {
            tone.is_perfect_fifth()
                || notes.iter().any(|&note| it.all(note).any(|pitch| tone.matches(pitch)))
        })
    };
    Some([(read, Box::new(has_bass)), (all, Box::new(is_whole))])
}

fn undoubled(pair: [usize; 2], seventh: Option<Tone>, leading: Spelling) -> Tie {
    let holds = move |it: &Pitches<'_>| {
        let both = |is: &dyn Fn(Pitch) -> bool| pair.iter().all(|&note| it.all(note).any(is));
        !both(&|pitch| is_named(pitch, leading))
            && !seventh.is_some_and(|tone| both(&|pitch| tone.matches(pitch)))
    };
    (pair.into(), Box::new(holds))
}

/// A seventh falls by step or is held. A `leading` note rises by a semitone.
fn resolved([from, to]: [usize; 2], seventh: Option<Tone>, leading: Option<Spelling>) -> Tie {
    let holds = move |it: &Pitches<'_>| {
        let (pitch, step) = (it.top(from), rise(it.top(from), it.top(to)));
        let falls = !seventh.is_some_and(|tone| tone.matches(pitch))
            || (-micro(2.0) - GUARDED_WITHIN..=0).contains(&step);
        falls && (!leading.is_some_and(|name| is_named(pitch, name)) || step == micro(1.0))
    };
    (vec![from, to], Box::new(holds))
}
