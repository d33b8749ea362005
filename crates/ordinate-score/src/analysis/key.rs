//! The key that notes are most likely in.
//!
//! The time spent on each pitch class is correlated with a profile of each key, as in the method of
//! Krumhansl and Schmuckler. The profiles are Temperley's, from the Kostka-Payne corpus.

use std::array::from_fn;

use crate::{Key, Note, Part, Score};

const MAJOR: [f64; 12] =
    [0.748, 0.060, 0.488, 0.082, 0.670, 0.460, 0.096, 0.715, 0.104, 0.366, 0.057, 0.400];
const MINOR: [f64; 12] =
    [0.712, 0.084, 0.474, 0.618, 0.049, 0.460, 0.105, 0.747, 0.404, 0.067, 0.133, 0.330];
/// What a key's correlation gains if the music ends over its tonic.
const ENDING_BONUS: f64 = 0.1;
/// The fewest pitch classes that show a signature.
const MIN_CLASSES: usize = 5;
/// The least share of the time that a key's own notes must have for it to be a signature.
const MIN_DIATONIC_SHARE: f64 = 0.85;

/// What the pitched notes of some parts say of their key.
struct Evidence {
    /// The time spent on each pitch class.
    weights: [f64; 12],
    /// The sum of the places on the line of fifths of the notes that are spelled, and their number.
    spelled: (i64, i64),
    /// The pitch class of the lowest note at the end.
    last_bass: Option<usize>,
}

impl Evidence {
    fn of(parts: &[Part]) -> Self {
        let class = |note: &Note| note.pitch().key().rem_euclid(12) as usize;
        let (mut weights, mut spelled) = ([0.0; 12], (0, 0));
        let pitched = parts.iter().flat_map(|part| {
            part.notes().iter().filter(|note| !part.instrument_of(note).is_drums())
        });
        let mut last_onset = None;
        for note in pitched.clone() {
            weights[class(note)] += note.duration().to_f64();
            last_onset = last_onset.max(Some(note.onset()));
            if let Some(spelling) = note.pitch().spelling() {
                spelled = (spelled.0 + i64::from(spelling.fifths()), spelled.1 + 1);
            }
        }
        let last_chord = pitched.filter(|note| Some(note.end()) > last_onset);
        Self { weights, spelled, last_bass: last_chord.min_by_key(|note| note.pitch()).map(class) }
    }

    fn key(&self) -> Option<Key> {
        let last_bass = self.last_bass?;
        let fit = |&(tonic, is_minor): &(usize, bool)| {
            let from_tonic = from_fn(|degree| self.weights[(tonic + degree) % 12]);
            let bonus = if tonic == last_bass { ENDING_BONUS } else { 0.0 };
            correlation(from_tonic, if is_minor { MINOR } else { MAJOR }) + bonus
        };
        let keys = [true, false].into_iter().flat_map(|minor| (0..12).map(move |it| (it, minor)));
        let (tonic, is_minor) = keys.max_by(|a, b| fit(a).total_cmp(&fit(b)))?;
        let sharps = (tonic as i64 * 7 + if is_minor { 9 } else { 0 }) % 12;
        // The notes of a key lie about two fifths above its signature.
        let (sum, count) = self.spelled;
        let distance = |fifths: &i64| (((fifths + 2) * count - sum).abs(), fifths.abs());
        let signatures = [sharps - 12, sharps].into_iter().filter(|fifths| fifths.abs() <= 7);
        Key::from_fifths(signatures.min_by_key(distance)? as i8, is_minor)
    }

    /// Whether the notes are varied enough to show `key`, and keep to it.
    fn bears_out(&self, key: Key) -> bool {
        let degrees: &[i32] =
            if key.is_minor() { &[0, 2, 3, 5, 7, 8, 10, 11] } else { &[0, 2, 4, 5, 7, 9, 11] };
        let class = |degree: &i32| (key.tonic().semitones() + degree).rem_euclid(12) as usize;
        let diatonic: f64 = degrees.iter().map(|degree| self.weights[class(degree)]).sum();
        self.weights.iter().filter(|&&weight| weight > 0.0).count() >= MIN_CLASSES
            && diatonic >= MIN_DIATONIC_SHARE * self.weights.iter().sum::<f64>()
    }
}

/// Pearson's, or 0 if either is level.
fn correlation(a: [f64; 12], b: [f64; 12]) -> f64 {
    let centred = |values: [f64; 12]| {
        let mean = values.iter().sum::<f64>() / 12.0;
        values.map(|value| value - mean)
    };
    let dot = |a: &[f64; 12], b: &[f64; 12]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (a, b) = (centred(a), centred(b));
    let scale = (dot(&a, &a) * dot(&b, &b)).sqrt();
    if scale > 0.0 { dot(&a, &b) / scale } else { 0.0 }
}

impl Part {
    /// The major or minor key that its notes suggest; see [`Score::estimated_key`].
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, pitches::*};
    /// let notes = (0..).zip([A4, Gs4, A4, C5, B4, E4, A4]).map(|(at, pitch)| Note::new(at, 1, pitch));
    /// let tune = Part::new("Tune").with_notes(notes.collect::<Result<_, _>>()?)?;
    /// assert_eq!(tune.estimated_key(), Some("A minor".parse()?));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn estimated_key(&self) -> Option<Key> {
        Evidence::of(std::slice::from_ref(self)).key()
    }
}

impl Score {
    /// The major or minor key that its notes suggest, whatever its signature, or `None` if it has
    /// only drums. It goes by how long each pitch class sounds, and by the last bass note.
    /// For the key of one passage, [`slice`](Self::slice) that first.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// let notes = (0..).zip([Eb4, G4, Bb4, Ab4, F4, D4, Eb4]).map(|(at, pitch)| Note::new(at, 1, pitch));
    /// let tune = Part::new("Tune").with_notes(notes.collect::<Result<_, _>>()?)?;
    /// assert_eq!(Score::new("").with_part(tune)?.estimated_key(), Some("Eb major".parse()?));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn estimated_key(&self) -> Option<Key> {
        Evidence::of(self.parts()).key()
    }

    /// The [estimated key](Self::estimated_key), if the notes keep to it well enough to print it.
    #[doc(hidden)]
    pub fn estimated_signature(&self) -> Option<Key> {
        let evidence = Evidence::of(self.parts());
        evidence.key().filter(|&key| evidence.bears_out(key))
    }
}
