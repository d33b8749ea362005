//! A played take: its onsets alone choose the rhythm, and each release joins that rhythm.

use ordinate_score::Note;
use ordinate_time::Ratio;

use crate::bars::Bars;
use crate::rhythm::lcm;
use crate::timing::{Moves, Timing};

/// The least denominator of an onset that no hand or sequencer aimed at.
const RAGGED: i64 = 160;
/// The share of its written length for which a player holds a note.
const HELD: f64 = 0.9;
/// How many times the shortest note of a chord its longest may last.
const UNEVEN_CHORD: f64 = 1.5;
/// The widest gap, in semitones, between neighbours in the chord of one hand.
const CHORD_GAP: i32 = 12;
/// The cost of ending where nothing starts: on a beat, on its half, and so on.
const RESTS: [f64; 4] = [0.15, 0.25, 0.5, 0.7];
/// The cost of ending on an onset whose notes are an octave away or more.
const FAR_SUCCESSOR: f64 = 0.25;
/// The cost of lasting past an onset at the same pitch; it falls to none at an octave.
const OVERLAP: f64 = 0.35;
/// The most notes at one onset, or onsets under one note, that are looked at.
const MAX_LOOKED_AT: usize = 16;

/// `notes` with tidy lengths, and how far their onsets moved; `None` if they are no played take.
/// In a score that is known to be `played`, tidier releases than usual count as loose.
pub(crate) fn tidy_take(
    bars: &Bars,
    notes: &[Note],
    budget: i32,
    played: bool,
) -> Option<(Vec<Note>, Option<Moves>)> {
    let ragged =
        played && 4 * notes.iter().filter(|n| n.onset().denom() >= RAGGED).count() > notes.len();
    let even = notes.iter().filter(|note| is_one_step(note, played));
    if !ragged && 2 * even.count() > notes.len() {
        return None;
    }
    let open_ends = open_ends(notes)?;
    if !ragged && 2 * loose_ends(bars, notes, &open_ends, played) < notes.len() {
        return None;
    }
    let onsets = if ragged {
        quantised(bars, notes, budget)
    } else {
        notes.iter().map(Note::onset).collect()
    };
    let take = Take { bars, notes, onsets: &onsets };
    let mut written = notes.to_vec();
    let mut order: Vec<usize> = (0..notes.len()).collect();
    for struck in order.chunk_by_mut(|&a, &b| onsets[a] == onsets[b]) {
        struck.sort_by_key(|&index| notes[index].pitch());
        let together = |&a: &usize, &b: &usize| {
            let (low, high) = (take.length(a), take.length(b));
            notes[b].pitch().key() - notes[a].pitch().key() <= CHORD_GAP
                && low.max(high) <= UNEVEN_CHORD * low.min(high)
        };
        for chord in struck.chunk_by(together) {
            let onset = onsets[chord[0]];
            let length = take.end(chord)?.checked_sub(onset)?;
            chord.iter().for_each(|&i| written[i] = notes[i].with_times_unchecked(onset, length));
        }
    }
    let moved = notes.iter().zip(&onsets).filter(|(note, onset)| note.onset() != **onset);
    let moves = moved.map(|(note, &onset)| {
        let largest = (note.onset().to_f64() - onset.to_f64()).abs();
        Moves { count: 1, largest, bar: bars.holding(onset) }
    });
    let moves = moves.reduce(Moves::and);
    Some((written, moves))
}

/// Whether `note` lasts one step of a grid or of a tuplet, as a composer's short note often does.
fn is_one_step(note: &Note, played: bool) -> bool {
    let steps = note.duration().denom();
    note.duration().numer() == 1 && if played { steps.count_ones() == 1 } else { steps <= 128 }
}

/// The notes that end where none starts, if those are at least half of all.
fn open_ends(notes: &[Note]) -> Option<Vec<usize>> {
    let (mut open, mut met) = (Vec::new(), 0);
    for (index, note) in notes.iter().enumerate() {
        let (end, later) = (note.end(), &notes[index + 1..]);
        if later.first().is_some_and(|next| next.onset() == end)
            || later.binary_search_by(|other| other.onset().cmp(&end)).is_ok()
        {
            met += 1;
            if 2 * met > notes.len() {
                return None;
            }
        } else {
            open.push(index);
        }
    }
    Some(open)
}

/// How many of the `open` notes end off both the plain grids and the grid of the onsets nearby.
fn loose_ends(bars: &Bars, notes: &[Note], open: &[usize], played: bool) -> usize {
    let denominator = |time: Ratio| {
        time.checked_sub(bars.list[bars.holding(time)].origin).unwrap_or(time).denom()
    };
    let is_loose = |&&index: &&usize| {
        let nearby = &notes[index.saturating_sub(4)..notes.len().min(index + 5)];
        let grid = nearby.iter().map(|note| denominator(note.onset())).fold(1, lcm);
        let plain: &[i64] = if played { &[8] } else { &[32, 24] };
        let end = denominator(notes[index].end());
        !is_one_step(&notes[index], played)
            && plain.iter().all(|&plain| lcm(grid, plain) % end != 0)
    };
    open.iter().filter(is_loose).count()
}

/// The onsets in the simplest rhythm near them. Each note counts as lasting to the onset that
/// follows it, which keeps notes in a row apart and lets the notes of a chord meet.
fn quantised(bars: &Bars, notes: &[Note], budget: i32) -> Vec<Ratio> {
    let joined = |(index, note): (usize, &Note)| {
        let enough = note.onset().to_f64() + 0.6 * note.duration().to_f64();
        let later = &notes[index + 1..];
        let next = later.get(later.partition_point(|next| next.onset().to_f64() <= enough));
        let end = next.map_or(bars.list[bars.list.len() - 1].end, Note::onset);
        end.checked_sub(note.onset())
            .filter(|length| length.is_positive())
            .map_or(*note, |length| note.with_times_unchecked(note.onset(), length))
    };
    let joined: Vec<Note> = notes.iter().enumerate().map(joined).collect();
    let mut timing = Timing::new(bars, &joined, budget);
    timing.quantise(vec![true; bars.list.len()]);
    timing.onsets()
}

struct Take<'a> {
    bars: &'a Bars,
    notes: &'a [Note],
    /// The written onset of each note.
    onsets: &'a [Ratio],
}

impl Take<'_> {
    fn length(&self, note: usize) -> f64 {
        self.notes[note].duration().to_f64()
    }

    /// The written end of `chord`: the onset or the line of the meter that best explains its
    /// releases.
    fn end(&self, chord: &[usize]) -> Option<Ratio> {
        let onset = self.onsets[chord[0]];
        let length = chord.iter().map(|&note| self.length(note)).sum::<f64>() / chord.len() as f64;
        let release = onset.to_f64() + length;
        let first = self.onsets.partition_point(|&other| other <= onset);
        let struck = |from: usize| {
            let rest = self.onsets[from..].iter().take(MAX_LOOKED_AT);
            from..from + rest.take_while(|&&other| other == self.onsets[from]).count()
        };
        let distance = |other: usize| {
            let key = |note: usize| self.notes[note].pitch().key();
            let nearest = chord.iter().map(|&note| (key(note) - key(other)).abs()).min();
            f64::from(nearest.unwrap_or(0).min(12)) / 12.0
        };
        let cost = |end: Ratio, own: f64| {
            let held = length / (end.to_f64() - onset.to_f64());
            let passed = (first..self.onsets.len()).take(MAX_LOOKED_AT);
            let nearest = passed.take_while(|&i| self.onsets[i] < end).map(distance);
            own + 0.8 * (HELD / held - 1.0).max(0.0)
                + 1.5 * (held - 1.0).max(0.0)
                + OVERLAP * (1.0 - nearest.fold(1.0, f64::min))
        };
        let after = first + self.onsets[first..].partition_point(|it| it.to_f64() < release);
        let before = self.onsets.partition_point(|&it| it < self.onsets[after - 1]).max(first);
        let next = if after < self.onsets.len() { struck(after).end } else { after };
        let successors = [before, after, next].into_iter().filter(|&i| i < self.onsets.len());
        let successors = successors.map(|index| {
            (self.onsets[index], FAR_SUCCESSOR * struck(index).map(distance).fold(1.0, f64::min))
        });
        let ends = successors.chain(self.lines_around(release)).filter(|&(end, _)| end > onset);
        let best = ends.map(|(end, own)| (cost(end, own), end)).min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, end)| end)
    }

    /// The lines of the meter on each side of `time`, with their costs. A beat that has a tuplet
    /// offers only its ends.
    fn lines_around(&self, time: f64) -> Vec<(Ratio, f64)> {
        let list = &self.bars.list;
        let bar = list.partition_point(|bar| bar.end.to_f64() <= time).min(list.len() - 1);
        let signature = self.bars.signature(bar);
        let (grid, per_whole) = (&signature.grid, signature.units_per_whole);
        let position = ((time - list[bar].origin.to_f64()) * per_whole as f64) as i32;
        let position = position.clamp(grid.start(), grid.end() - 1);
        let mut span = grid.beat(position);
        let time_of = |units| self.bars.time(bar, units, 1);
        let inside = |units| self.onsets.partition_point(|&it| Some(it) < time_of(units));
        let on_unit = |&onset: &Ratio| self.bars.position(bar, onset).fract() == 0.0;
        let in_beat = self.onsets.get(inside(span.start)..inside(span.end)).unwrap_or_default();
        let plain = in_beat.iter().take(MAX_LOOKED_AT).all(on_unit);
        let mut lines = Vec::new();
        for &cost in &RESTS[..if plain { RESTS.len() } else { 1 }] {
            lines.extend([span.start, span.end].into_iter().flat_map(time_of).map(|at| (at, cost)));
            span = grid.child(span, position);
        }
        lines
    }
}
