//! The name of each sounding pitch, as a place on the line of fifths: C is 0, G 1 and F −1.
//!
//! A name that the composer wrote is kept. Any other follows the key that the music is passing
//! through, all that sounds with it in any part, and the notes that its line comes from and goes to.

use ordinate_score::{Key, Note, Part, Score};

use super::local_keys::{LocalKey, local_keys};
use crate::setup::sound_of;

/// The most notes of a part, before and after one, that may be its neighbours in a line.
const MAX_SCANNED: usize = 12;
/// How much less a name must cost in its key to be taken whatever is around it.
const CERTAIN: i32 = 15;
/// The cost of sounding with a note so many fifths away: from 6 on, an interval is augmented or
/// diminished.
const IN_CHORD: [i32; 12] = [0, 0, 0, 0, 0, 0, 1, 4, 5, 2, 3, 8];
/// How many times that it costs in a plain triad, which a reader knows by its shape.
const IN_TRIAD: i32 = 4;
const MAJOR: u32 = 0b1001_0001;
const MINOR: u32 = 0b1000_1001;
/// The cost of another name for a pitch class that still sounds.
const RENAMED: i32 = 40;
/// The most pitch classes whose names are chosen together.
const MAX_WEIGHED: usize = 3;

/// A pitched note of any part.
#[derive(Clone, Copy)]
struct Event {
    onset: f64,
    end: f64,
    part: u32,
    index: u32,
    class: u8,
    signature: i8,
    given: bool,
}

/// The name of each note of each part.
pub(crate) fn names(score: &Score) -> Vec<Vec<i8>> {
    let mut chromatic = false;
    let mut names: Vec<Vec<i8>> =
        score.parts().iter().map(|part| plain_names(score, part, &mut chromatic)).collect();
    if !chromatic {
        return names;
    }
    let events = events(score);
    let is_minor = |time: f64| {
        let passed = score.keys().partition_point(|(at, _)| at.to_f64() <= time);
        score.keys()[..passed].last().map(|(_, key)| key.is_minor())
    };
    let keys = local_keys(events.iter().map(|e| (e.onset, e.end, e.class, e.signature)), is_minor);
    let keyless = score.keys().is_empty();
    for (event, key) in events.iter().zip(&keys).filter(|(event, _)| !event.given) {
        names[event.part as usize][event.index as usize] = key.names(event.class, keyless)[0].1;
    }
    // The second pass sees the names that the first gave to later notes.
    for _ in 0..2 {
        refine(score, &events, &keys, &mut names);
    }
    names
}

/// The name of the pitch class of `key` among the twelve from `lowest` up.
pub(super) fn name_from(lowest: i32, key: i32) -> i32 {
    lowest + (7 * key - lowest).rem_euclid(12)
}

/// Each note of `part` with the sharps of the signature that it is under.
fn signed<'a>(score: &'a Score, part: &'a Part) -> impl Iterator<Item = (&'a Note, i8)> {
    let (mut changes, mut key) = (score.keys().iter().peekable(), Key::default().written_fifths());
    part.notes().iter().map(move |note| {
        while let Some((_, next)) = changes.next_if(|(at, _)| *at <= note.onset()) {
            key = next.written_fifths();
        }
        (note, key)
    })
}

/// The composer's names, else the signature's. `chromatic` is set if a note has neither.
fn plain_names(score: &Score, part: &Part, chromatic: &mut bool) -> Vec<i8> {
    let mut names = Vec::with_capacity(part.notes().len());
    // The notes in a row whose names lie nearer to the signature's enharmonic than to itself.
    let mut far: Vec<(usize, i8)> = Vec::new();
    for (note, signature) in signed(score, part) {
        let name = note.pitch().spelling().map(|it| it.fifths()).unwrap_or_else(|| {
            let name = name_from((signature - 3).into(), note.pitch().key()) as i8;
            *chromatic |=
                !(-1..=5).contains(&(name - signature)) && !sound_of(part, note).is_drums();
            name
        });
        let distance = name - signature - 2;
        if note.pitch().spelling().is_some() && distance.abs() >= 6 {
            far.push((names.len(), distance));
        } else if !far.is_empty() {
            fit_to_signature(&mut names, &std::mem::take(&mut far));
        }
        names.push(name);
    }
    fit_to_signature(&mut names, &far);
    names
}

/// Renames a passage that is in the signature's own key under its other name, as F♯ major is
/// under six flats. Transposing a phrase leads there.
fn fit_to_signature(names: &mut [i8], passage: &[(usize, i8)]) {
    let side = passage.first().map_or(0, |(_, distance)| distance.signum());
    let fits = passage.iter().filter(|(_, distance)| (distance - 12 * side).abs() <= 3);
    let distinct = fits.clone().fold(0_u64, |seen, (_, it)| seen | 1 << it.abs()).count_ones();
    if distinct >= 3 && 4 * fits.count() >= 3 * passage.len() {
        passage.iter().for_each(|&(index, distance)| names[index] -= 12 * distance.signum());
    }
}

fn events(score: &Score) -> Vec<Event> {
    let mut events = Vec::with_capacity(score.note_count());
    for (number, part) in (0..).zip(score.parts()) {
        for (index, (note, signature)) in (0..).zip(signed(score, part)) {
            if !sound_of(part, note).is_drums() {
                let (onset, pitch) = (note.onset().to_f64(), note.pitch());
                let given = pitch.spelling().is_some();
                let class =
                    if given { pitch.spelled_key() } else { pitch.key() }.rem_euclid(12) as u8;
                let end = onset + 0.99 * note.duration().to_f64();
                events.push(Event { onset, end, part: number, index, class, signature, given });
            }
        }
    }
    events.sort_by(|a, b| a.onset.total_cmp(&b.onset));
    events
}

/// Names each pitch class of each onset anew, by its chord and its lines.
fn refine(score: &Score, events: &[Event], keys: &[LocalKey], names: &mut [Vec<i8>]) {
    let keyless = score.keys().is_empty();
    // For each pitch class: its name, and until when it sounds.
    let mut sounding = [(0_i8, f64::MIN); 12];
    let (mut first, mut doubts) = (0, Vec::new());
    for struck in events.chunk_by(|a, b| a.onset == b.onset) {
        let (key, now) = (keys[first], struck[0].onset);
        first += struck.len();
        let (mut open, mut given) = (0_u16, 0_u16);
        let before = sounding;
        for event in struck {
            let (class, bit) = (usize::from(event.class), 1 << event.class);
            if event.given || given & bit == 0 {
                sounding[class].0 = names[event.part as usize][event.index as usize];
            }
            sounding[class].1 = sounding[class].1.max(event.end);
            *(if event.given { &mut given } else { &mut open }) |= bit;
        }
        let classes =
            (0..12).fold(0, |all, class| all | u16::from(sounding[class].1 > now) << class);
        let own =
            |class: usize| struck.iter().filter(move |e| usize::from(e.class) == class && !e.given);
        doubts.clear();
        for class in members(open & !given) {
            let [best, other] = key.names(class as u8, keyless);
            let is_held = before[class].1 > now;
            sounding[class].0 = best.1;
            if other.0 - best.0 >= CERTAIN && !is_held {
                continue;
            }
            let priced = |(in_key, name): (i32, i8)| {
                let line = own(class).take(MAX_SCANNED).map(|event| {
                    let part = event.part as usize;
                    line_cost(score.parts()[part].notes(), &names[part], event.index as usize, name)
                });
                let renamed = RENAMED * i32::from(is_held && before[class].0 != name);
                (in_key + renamed + line.max().unwrap_or(0), name)
            };
            doubts.push((class, [best, other].map(priced)));
        }
        let mut chord = sounding.map(|(name, _)| name);
        doubts.chunks(MAX_WEIGHED).for_each(|doubts| settle(doubts, classes, &mut chord));
        for class in members(open) {
            sounding[class].0 = chord[class];
            own(class)
                .for_each(|event| names[event.part as usize][event.index as usize] = chord[class]);
        }
    }
}

/// A pitch class, and two names for it, each after its cost.
type Doubt = (usize, [(i32, i8); 2]);

/// Puts in `chord`, whose `classes` sound, the names for `doubts` that cost least together.
fn settle(doubts: &[Doubt], classes: u16, chord: &mut [i8; 12]) {
    let twice = u32::from(classes) << 12 | u32::from(classes);
    let is_triad = members(classes).any(|root| matches!(twice >> root & 0xfff, MAJOR | MINOR));
    let mut take = |choice: usize| {
        let taken =
            (0..).zip(doubts).map(|(bit, &(class, names))| (class, names[choice >> bit & 1]));
        taken.clone().for_each(|(class, (_, name))| chord[class] = name);
        let mut others = classes;
        let cost = |(class, (own, name)): (usize, (i32, i8))| {
            others &= !(1 << class);
            let pairs = members(others).map(|other| IN_CHORD[apart(name, chord[other]).min(11)]);
            own + pairs.sum::<i32>() * if is_triad { IN_TRIAD } else { 1 }
        };
        taken.map(cost).sum::<i32>()
    };
    let best = (0..1 << doubts.len()).min_by_key(|&choice| take(choice));
    take(best.unwrap_or(0));
}

/// The pitch classes that have a bit in `classes`.
fn members(classes: u16) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(classes), |bits| Some(bits & bits.wrapping_sub(1)));
    rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
}

fn apart(a: i8, b: i8) -> usize {
    a.abs_diff(b).into()
}

/// How badly `name` suits the line through the note at `index`. A step changes its letter, above
/// all the step that leaves the note: so sharps rise and flats fall.
fn line_cost(notes: &[Note], names: &[i8], index: usize, name: i8) -> i32 {
    let (onset, key) = (notes[index].onset(), notes[index].pitch().key());
    let step = |other: usize| (notes[other].pitch().key() - key).abs();
    let is_near = |&other: &usize| step(other) <= 2 && notes[other].onset() != onset;
    let mut later = (index + 1..notes.len()).take(MAX_SCANNED).filter(is_near);
    let next = later.find(|&other| step(other) > 0);
    let last = (0..index).rev().take(MAX_SCANNED).find(is_near);
    let odd = |other: usize| apart(name, names[other]) > 6;
    let leaving = next.filter(|&next| odd(next)).map_or(0, |next| [0, 12, 4][step(next) as usize]);
    leaving + last.filter(|&last| odd(last)).map_or(0, |last| [3, 4, 4][step(last) as usize])
}
