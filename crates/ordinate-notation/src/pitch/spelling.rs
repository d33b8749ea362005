//! Names for pitches: the composer's if one was written, else by key and by context.

use ordinate_score::{Key, Note, Pitch, Score, Transposition};

use super::Tone;
use crate::bars::Bars;

const MICROS_PER_CENT: i32 = 10_000;
const QUARTER_TONE: i32 = 50 * MICROS_PER_CENT;
/// The cents from a key past which a pitch is named as a quarter-tone.
const NEARLY_QUARTER_TONE: f64 = 40.0;
/// The most notes of a chord, or of the line before, that bear on a name.
const NEIGHBOURS: usize = 6;

/// The key in force in each bar. A change inside a bar shows at the next barline.
pub(crate) fn keys_by_bar(score: &Score, bars: &Bars) -> Vec<Option<Key>> {
    let mut changes = score.keys().iter().peekable();
    let (mut key, mut start) = (None, ordinate_time::Ratio::ZERO);
    let key_of = |bar: &crate::bars::Bar| {
        while let Some(&(_, next)) = changes.next_if(|(at, _)| *at <= start) {
            key = Some(next);
        }
        start = bar.end;
        key
    };
    bars.list.iter().map(key_of).collect()
}

/// A key as one player reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WrittenKey {
    pub(crate) fifths: i8,
    /// Its mode, if the score gives a key.
    pub(crate) mode: Option<&'static str>,
    minor: bool,
    /// The fifths from a sounding name to the written one.
    shift: i32,
}

impl WrittenKey {
    pub(crate) fn new(key: Option<Key>, transposition: Transposition) -> Self {
        let sounding = i32::from(key.unwrap_or_default().written_fifths());
        let fifths = match sounding - transposition.fifths() {
            fifths if fifths == sounding => fifths,
            fifths @ 7.. => fifths - 12,
            fifths @ ..=-7 => fifths + 12,
            fifths => fifths,
        };
        let (mode, minor) = (key.map(Key::mode), key.is_some_and(Key::is_minor));
        Self { fifths: fifths as i8, mode, minor, shift: fifths - sounding }
    }

    /// No signature, whatever the transposition, as music in no key is written.
    pub(crate) fn open(transposition: Transposition) -> Self {
        Self { fifths: 0, ..Self::new(None, transposition) }
    }
}

/// Names the notes of a part, in order.
pub(crate) struct Speller<'a> {
    notes: &'a [Note],
    /// The place on the line of fifths of each written name so far.
    names: Vec<i32>,
}

impl<'a> Speller<'a> {
    pub(crate) fn new(notes: &'a [Note]) -> Self {
        Self { notes, names: Vec::with_capacity(notes.len()) }
    }

    /// Passes over a note that has no pitch.
    pub(crate) fn skip(&mut self) {
        self.names.push(self.names.last().copied().unwrap_or(0));
    }

    /// The next note as it is written. Its octave may lie outside MusicXML's.
    pub(crate) fn next(&mut self, key: WrittenKey, transposition: Transposition) -> Tone {
        let index = self.names.len();
        let (tone, name) =
            spell(self.notes[index].pitch(), key, transposition, |name, semitone| {
                self.context_cost(index, name, semitone + transposition.semitones())
            });
        self.names.push(name);
        tone
    }

    /// A pitch with no neighbours, such as the end of a glide.
    pub(crate) fn alone(pitch: Pitch, key: WrittenKey, transposition: Transposition) -> Tone {
        spell(pitch, key, transposition, |_, _| 0).0
    }

    /// How badly `name` suits the notes around note `index`, which sounds the key `sounding`.
    fn context_cost(&self, index: usize, name: i32, sounding: i32) -> i32 {
        let onset = self.notes[index].onset();
        let mut cost = 0;
        for before in (index.saturating_sub(NEIGHBOURS)..index).rev() {
            // Past six fifths an interval is augmented or diminished.
            let distance = (name - self.names[before]).abs();
            let together = self.notes[before].onset() == onset;
            cost += match distance {
                12 if together || index - before <= 2 => 10,
                8.. if together || before + 1 == index => 8,
                6..=7 if together => 3,
                _ => 0,
            };
        }
        // A note that moves by a semitone changes its letter: sharps rise and flats fall.
        let later = self.notes[index + 1..].iter().take(2 * NEIGHBOURS);
        let mut later = later.skip_while(|note| note.onset() == onset).peekable();
        let next_onset = later.peek().map(|note| note.onset());
        let next = later.take_while(|note| Some(note.onset()) == next_onset);
        let step = next.map(|note| note.pitch().key() - sounding).min_by_key(|step| step.abs());
        if let Some(step @ (1 | -1)) = step {
            cost += if (name - 2) * step > 0 { 0 } else { 14 };
        }
        cost
    }
}

/// The written tone of `pitch` and its place on the line of fifths. `context` prices a name for a
/// written key that lies outside the scale.
fn spell(
    pitch: Pitch,
    key: WrittenKey,
    transposition: Transposition,
    context: impl Fn(i32, i32) -> i32,
) -> (Tone, i32) {
    let micro = pitch.micro() - transposition.semitones() * 2 * QUARTER_TONE;
    let given = pitch.spelling().map(|spelling| {
        let name = i32::from(spelling.fifths()) + key.shift;
        // Transposing must not make a name harder than the composer's.
        let most = i32::from(spelling.alter().abs()).max(1);
        let name = if alter(name).abs() > most { name - 12 * name.signum() } else { name };
        (name, pitch.spelled_key() - transposition.semitones())
    });
    let has_accidental = |&(name, semitone): &(i32, i32)| {
        let quarters = 2 * alter(name) + nearest(micro - 2 * QUARTER_TONE * semitone);
        quarters.abs() <= 3 || quarters.abs() == 4 && quarters == 2 * alter(name)
    };
    // A pitch that is clearly one key, bent, keeps that key's letter: 7/4 over C is a B.
    let bent = || {
        let clearly = nearest(micro) % 2 != 0 && pitch.cents().abs() < NEARLY_QUARTER_TONE;
        clearly.then(|| choose(2 * (pitch.key() - transposition.semitones()), key, |_, _| 0))
    };
    let (name, semitone) = (given.filter(has_accidental))
        .or_else(|| bent().filter(has_accidental))
        .unwrap_or_else(|| choose(nearest(micro), key, context));
    let extra = nearest(micro - 2 * QUARTER_TONE * semitone);
    let rest = micro - (2 * semitone + extra) * QUARTER_TONE;
    let octave = (semitone - alter(name)).div_euclid(12) - 1;
    let tone = Tone {
        step: (7 * octave + (4 * name).rem_euclid(7)) as i8,
        quarters: (2 * alter(name) + extra) as i8,
        cents: ((rest + rest.signum() * MICROS_PER_CENT / 2) / MICROS_PER_CENT) as i8,
        drum: None,
    };
    (tone, name)
}

/// The name and key for a pitch of so many `quarters`. A quarter-tone alters a natural.
fn choose(quarters: i32, key: WrittenKey, context: impl Fn(i32, i32) -> i32) -> (i32, i32) {
    let fifths = i32::from(key.fifths);
    let name_from = |lowest: i32, semitone: i32| lowest + (7 * semitone - lowest).rem_euclid(12);
    let below = quarters.div_euclid(2);
    if quarters % 2 != 0 {
        let [low, high] = [below, below + 1].map(|semitone| (name_from(-1, semitone), semitone));
        return if alter(low.0) == 0 && (alter(high.0) != 0 || fifths >= 0) { low } else { high };
    }
    let sharp = name_from(fifths - 1, below);
    if sharp <= fifths + 5 {
        return (sharp, below);
    }
    // A minor key leans to the sharp side, for its raised sixth and seventh.
    let twice_centre = 2 * fifths + if key.minor { 7 } else { 5 };
    let cost = |name: i32| {
        let rare = match name {
            -6..=10 => 0,
            -8..=12 => 6,
            _ => 12,
        };
        (2 * name - twice_centre).abs() + rare + context(name, below)
    };
    let flat = sharp - 12;
    let leading = key.minor && key.mode == Some("minor") && sharp == fifths + 8;
    (if leading || cost(sharp) <= cost(flat) { sharp } else { flat }, below)
}

/// The sharps of a place on the line of fifths.
fn alter(name: i32) -> i32 {
    (name + 1).div_euclid(7)
}

/// The nearest number of quarter-tones; midway, the one that is a semitone.
fn nearest(micro: i32) -> i32 {
    let (below, rest) = (micro.div_euclid(QUARTER_TONE), micro.rem_euclid(QUARTER_TONE));
    below + i32::from(2 * rest + below.rem_euclid(2) > QUARTER_TONE)
}
