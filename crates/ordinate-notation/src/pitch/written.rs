//! A sounding pitch and its name as one player reads them: transposed, and in quarter-tones.

use ordinate_score::theory::{Chord, MusicXmlHarmony};
use ordinate_score::{Key, Pitch, Spelling, Transposition};

use super::naming::name_from;
use super::tone::Tone;

const MICROS_PER_CENT: i32 = 10_000;
const QUARTER_TONE: i32 = 50 * MICROS_PER_CENT;
/// The cents from a key past which a pitch is named as a quarter-tone.
const NEARLY_QUARTER_TONE: i32 = 40;
/// The fewest cents that a player is told of.
const MIN_CENTS: i32 = 3;

/// A key as one player reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WrittenKey {
    pub(crate) fifths: i8,
    /// Its mode, if the score gives a key.
    pub(crate) mode: Option<&'static str>,
    minor: bool,
    /// The fifths from its signature's major key to its tonic.
    tonic_offset: i8,
    /// The fifths from a sounding name to the written one.
    shift: i32,
    /// The semitones from a written pitch to the sounding one.
    semitones: i32,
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
        let tonic_offset = key.map_or(0, |key| key.tonic().fifths() - key.fifths());
        Self {
            fifths: fifths as i8,
            mode,
            minor,
            tonic_offset,
            shift: fifths - sounding,
            semitones: transposition.semitones(),
        }
    }

    /// No signature, whatever the transposition, as music in no key is written.
    pub(crate) fn open(transposition: Transposition) -> Self {
        Self { fifths: 0, ..Self::new(None, transposition) }
    }

    /// The name of its tonic.
    pub(crate) fn tonic(self) -> i32 {
        (self.fifths + self.tonic_offset).into()
    }

    /// The symbol of the sounding `chord`, as this player reads it.
    pub(crate) fn symbol(self, chord: &Chord) -> MusicXmlHarmony {
        let sounding = chord.to_musicxml();
        let moved =
            chord.transposed_by(-self.semitones % 12).ok().filter(|_| self.semitones % 12 != 0);
        let Some(written) = moved.map(|chord| chord.to_musicxml()) else { return sounding };
        if sounding.kind == "other" {
            return written;
        }
        let name = |name: Spelling| {
            Spelling::from_fifths(self.transpose(name.fifths().into(), true) as i8)
        };
        let root = name(sounding.root).unwrap_or(written.root);
        MusicXmlHarmony { root, bass: sounding.bass.and_then(name).or(written.bass), ..sounding }
    }

    /// The written name of the sounding `name`. Transposing brings no double accidental, unless the
    /// composer gave one or it is the key's own leading note.
    fn transpose(self, name: i32, given: bool) -> i32 {
        let written = name + self.shift;
        let is_leading_note = self.minor && written == i32::from(self.fifths) + 8;
        let most = if given || self.shift == 0 { alter(name).abs().max(1) } else { 1 };
        let harder = alter(written).abs() > most && !is_leading_note;
        if harder { self.transpose(name - 12 * written.signum(), false) } else { written }
    }

    /// A pitch that has no neighbours to name it by, such as the end of a glide.
    pub(crate) fn tone_alone(self, pitch: Pitch) -> Tone {
        let flattest = i32::from(self.fifths) - self.shift - if self.minor { 2 } else { 3 };
        let name = name_from(flattest.clamp(-8, 1), pitch.key());
        self.tone(pitch, pitch.spelling().map_or(name, |given| given.fifths().into()))
    }

    /// How `pitch` is written if it sounds as `name`. Its octave may lie outside MusicXML's.
    pub(crate) fn tone(self, pitch: Pitch, name: i32) -> Tone {
        let micro = pitch.micro() - self.semitones * 2 * QUARTER_TONE;
        let given = pitch.spelling().is_some();
        let key = if given { pitch.spelled_key() } else { pitch.key() } - self.semitones;
        let (mut name, mut key) = (self.transpose(name, given), key);
        let bend = micro - 2 * QUARTER_TONE * key;
        // A pitch that is clearly one key, bent, keeps that key's letter: 7/4 over C is a B.
        // If the composer named it, it keeps its accidental too.
        let is_bent = bend.abs() < NEARLY_QUARTER_TONE * MICROS_PER_CENT;
        let mut extra = if given && is_bent { 0 } else { nearest(bend) };
        let quarters = 2 * alter(name) + extra;
        if extra != 0 && (quarters.abs() > 3 || !given && !is_bent) {
            (name, key) = self.plain_name(nearest(micro));
            extra = nearest(micro) - 2 * key;
        }
        let rest = micro - (2 * key + extra) * QUARTER_TONE;
        let cents = (rest + rest.signum() * MICROS_PER_CENT / 2) / MICROS_PER_CENT;
        let octave = (key - alter(name)).div_euclid(12) - 1;
        Tone {
            step: (7 * octave + (4 * name).rem_euclid(7)) as i8,
            quarters: (2 * alter(name) + extra) as i8,
            cents: if cents.abs() < MIN_CENTS { 0 } else { cents as i8 },
            drum: None,
        }
    }

    /// The name and key for a pitch of so many `quarters`. A quarter-tone alters a natural.
    fn plain_name(self, quarters: i32) -> (i32, i32) {
        let below = quarters.div_euclid(2);
        if quarters % 2 == 0 {
            return (name_from((i32::from(self.fifths) - 3).clamp(-8, 1), below), below);
        }
        let [low, high] = [below, below + 1].map(|key| (name_from(-1, key), key));
        if alter(low.0) == 0 && (alter(high.0) != 0 || self.fifths >= 0) { low } else { high }
    }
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
