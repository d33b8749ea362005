//! The key that music is passing through at each moment, whatever its signature: the cheapest
//! path through the keys, a quarter note at a time.

/// How many fifths a key's own signature may lie from the written one.
const REACH: i32 = 7;
/// The major keys and then the minor ones, each from the flattest.
const KEYS: usize = 2 * SIGNATURES;
const SIGNATURES: usize = 2 * REACH as usize + 1;
/// The flattest name of the tables below, in fifths from the tonic of the signature's major key.
const FLATTEST: i32 = -7;
/// The cost of each name in a major key and in a minor one, from C♭ to B♯ under no signature.
/// It grows as the name is rarer there.
const COSTS: [[i32; 20]; 2] = [
    [18, 15, 12, 9, 9, 7, 1, 0, 0, 0, 1, 0, 1, 6, 8, 8, 9, 12, 16, 20],
    [24, 24, 20, 16, 13, 8, 1, 0, 4, 1, 0, 0, 1, 6, 7, 2, 7, 13, 16, 20],
];
const FOREIGN: i32 = 24;
/// The flats under which C♭ and F♭ are no rarity, and the sharps for E♯ and B♯.
const MANY: i8 = 3;
/// Below, costs are in quarters of those above.
const SCALE: i32 = 4;
const MODULATION: i32 = 54;
/// Starting in another key than the signature's.
const OTHER_OPENING: i32 = 18;
/// Each fifth that a modulation moves, and each that a key lies from the signature.
const FIFTH_MOVED: i32 = 6;
const FIFTH_AWAY: i32 = 1;
/// Entering a key that has no signature of its own, such as E♯ minor.
const UNHEARD_OF: i32 = 12;
const MAX_SIGNATURE: i32 = 7;
/// The mean cost of a note past which the music is in no key at all.
const ATONAL: f64 = 3.4;
/// The fewest notes by which that can be told.
const MIN_ATONAL_NOTES: u64 = 24;

/// A key that music passes through.
#[derive(Clone, Copy, Debug)]
pub(super) struct LocalKey {
    /// The sharps of its own signature, and of the written one.
    fifths: i8,
    signature: i8,
    /// 0 for major and 1 for minor; `None` in atonal music.
    mode: Option<u8>,
}

impl LocalKey {
    /// The two likeliest names of a pitch class, each after its cost, the cheaper first. Rare
    /// names cost more in a score that is `keyless`.
    pub(super) fn names(self, class: u8, keyless: bool) -> [(i32, i8); 2] {
        let fifths = i32::from(self.fifths);
        let lowest = fifths - 9;
        let flat = lowest + (7 * i32::from(class) - lowest).rem_euclid(12);
        let priced = |name: i32| {
            let in_signature = (-1..=5).contains(&(name - i32::from(self.signature)));
            let rarity = match name {
                _ if in_signature => 0,
                -6..=10 => 0,
                -8..=-7 if self.signature <= -MANY => 0,
                11..=12 if self.signature >= MANY => 0,
                -8..=12 => 1,
                -15..=19 => 3,
                _ => 100,
            };
            let cost = match self.mode {
                Some(mode) => {
                    cost(mode.into(), name - fifths) + rarity * if keyless { 4 } else { 1 }
                }
                None if in_signature => 0,
                None => (2 * (name - fifths) - 5).abs() / 2 + 20 * rarity,
            };
            (cost, name as i8)
        };
        let (flat, sharp) = (priced(flat), priced(flat + 12));
        if sharp.0 <= flat.0 { [sharp, flat] } else { [flat, sharp] }
    }
}

fn cost(mode: usize, name: i32) -> i32 {
    usize::try_from(name - FLATTEST)
        .ok()
        .and_then(|at| COSTS[mode].get(at))
        .map_or(FOREIGN, |&it| it)
}

/// The notes that start in one quarter note.
struct Cell {
    onset: f64,
    notes: usize,
    /// A bit for each pitch class that sounds in it.
    classes: u16,
    signature: i8,
}

/// The key of each note, given its onset, end, pitch class and signature, in the order of onsets.
/// The music starts out in the stated mode, if the key at its time `is_minor` or is not.
pub(super) fn local_keys(
    notes: impl Iterator<Item = (f64, f64, u8, i8)>,
    is_minor: impl Fn(f64) -> Option<bool>,
) -> Vec<LocalKey> {
    let cells = cells(notes);
    let offset = |key: usize| (key % SIGNATURES) as i32 - REACH;
    // By a pitch class's fifths above the signature's major tonic: its cost in each key.
    let costs: [[i32; KEYS]; 12] = std::array::from_fn(|place| {
        std::array::from_fn(|key| {
            let name = (place as i32 - offset(key)).rem_euclid(12);
            let names = [name - 12, name, name + 12];
            SCALE * names.map(|name| cost(key / SIGNATURES, name)).into_iter().min().unwrap_or(0)
        })
    });
    let away: [i32; KEYS] = std::array::from_fn(|key| FIFTH_AWAY * offset(key).abs());
    let opening = away.map(|away| if away > 0 { OTHER_OPENING + FIFTH_MOVED * away } else { 0 });
    let cheapest = |totals: &[i32; KEYS]| (0..KEYS).min_by_key(|&key| totals[key]).unwrap_or(0);
    let (mut totals, mut signature) = (opening, None);
    let (mut spent, mut counted) = (0_u64, 0_u64);
    // For each cell: the best key before it, and a bit for each key that is reached from that.
    let mut choices: Vec<(u8, u32)> = Vec::with_capacity(cells.len());
    for cell in &cells {
        let best = cheapest(&totals);
        let (least, mut changes) = (totals[best], 0);
        let anew = signature.replace(cell.signature) != Some(cell.signature);
        for (key, total) in totals.iter_mut().enumerate() {
            let moved = MODULATION + FIFTH_MOVED * (offset(key) - offset(best)).abs();
            let other_mode = || is_minor(cell.onset) == Some(key < SIGNATURES);
            let change = if anew {
                opening[key].max(OTHER_OPENING * i32::from(other_mode()))
            } else {
                moved
            };
            let unheard_of = (i32::from(cell.signature) + offset(key)).abs() > MAX_SIGNATURE;
            let change = change + UNHEARD_OF * i32::from(unheard_of);
            let changed = anew || *total - least > change;
            changes |= u32::from(changed) << key;
            *total = away[key] + if changed { change } else { *total - least };
        }
        for class in (0..12).filter(|class| cell.classes >> class & 1 == 1) {
            let place = (7 * class - i32::from(cell.signature)).rem_euclid(12) as usize;
            totals.iter_mut().zip(&costs[place]).for_each(|(total, cost)| *total += cost);
        }
        choices.push((best as u8, changes));
        (spent, counted) = (spent + least as u64, counted + u64::from(cell.classes.count_ones()));
    }
    let atonal =
        counted >= MIN_ATONAL_NOTES && spent as f64 > ATONAL * f64::from(SCALE) * counted as f64;
    let (mut key, mut keys) = (cheapest(&totals), Vec::new());
    for (cell, &(best, changes)) in cells.iter().zip(&choices).rev() {
        let fifths = cell.signature + if atonal { 0 } else { offset(key) as i8 };
        let mode = (!atonal).then_some((key / SIGNATURES) as u8);
        keys.resize(keys.len() + cell.notes, LocalKey { fifths, signature: cell.signature, mode });
        key = if changes >> key & 1 == 1 { best.into() } else { key };
    }
    keys.reverse();
    keys
}

fn cells(notes: impl Iterator<Item = (f64, f64, u8, i8)>) -> Vec<Cell> {
    let (mut cells, mut ends, mut start) = (Vec::<Cell>::new(), [f64::MIN; 12], f64::MIN);
    for (onset, end, class, signature) in notes {
        if onset >= start + 0.25 || cells.last().is_none_or(|cell| cell.signature != signature) {
            start = (4.0 * onset).floor() / 4.0;
            let classes =
                (0..12).fold(0, |all, class| all | u16::from(ends[class] > onset) << class);
            cells.push(Cell { onset, notes: 0, classes, signature });
        }
        ends[usize::from(class)] = end.max(ends[usize::from(class)]);
        if let Some(cell) = cells.last_mut() {
            (cell.notes, cell.classes) = (cell.notes + 1, cell.classes | 1 << class);
        }
    }
    cells
}
