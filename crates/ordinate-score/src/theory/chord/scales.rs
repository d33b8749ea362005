//! The scales that a chord gives: its tones, a scale that holds it, and its bass.

use std::collections::BTreeSet;

use super::quality::Quality;
use super::tone::{OCTAVE, Role, Tone};
use super::value::{Chord, Form};
use crate::{Key, Pitch, Scale, Spelling};

/// The degrees above the root of the scales that a symbol starts from.
type Degrees = &'static [(u8, i8)];
const MAJOR: Degrees = &[(2, 0), (3, 0), (4, 0), (5, 0), (6, 0), (7, 0)];
const DORIAN: Degrees = &[(2, 0), (3, -1), (4, 0), (5, 0), (6, 0), (7, -1)];
const MIXOLYDIAN: Degrees = &[(2, 0), (3, 0), (4, 0), (5, 0), (6, 0), (7, -1)];
const LOCRIAN: Degrees = &[(2, -1), (3, -1), (4, 0), (5, -1), (6, -1), (7, -1)];
const WHOLE_HALF: Degrees = &[(2, 0), (3, -1), (4, 0), (5, -1), (6, -1), (7, -2), (7, 0)];
const ALTERED: Degrees = &[(2, -1), (2, 1), (3, 0), (4, 1), (5, 1), (7, -1)];

impl Chord {
    /// Its tones, but for its tensions, as a scale, counted upward from the bass, which lies in
    /// the octave from `anchor` up. Silence has no scale.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Chord};
    /// let tones = "G9/B".parse::<Chord>()?.tone_scale(C3).unwrap();
    /// assert_eq!([0, 1, 2, 3, 4].map(|n| tones.pitch_of(n).unwrap()), [B3, D4, F4, G4, B4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn tone_scale(&self, anchor: Pitch) -> Option<Scale> {
        Some(self.tones_from(self.bass()?, anchor))
    }

    /// A scale that holds the whole chord, from its root in the octave from `anchor` up.
    ///
    /// It is the scale of `key` where that fits. Otherwise a numeral starts from the key's scale,
    /// and a symbol from major, dorian, mixolydian, locrian, whole-half or altered, as it is major,
    /// minor, dominant, half-diminished, diminished or `alt`; the chord's tones then replace those
    /// of their letters. In a minor key a symbol starts from the key's scale too, unless it is
    /// `alt` or has more than two tones outside the key. A set or a scale that does not fit gives
    /// its own tones.
    ///
    /// ```
    /// # use ordinate_score::{Key, pitches::*, theory::Chord};
    /// let scale = "A7b9".parse::<Chord>()?.scale(Key::default(), C3).unwrap();
    /// let pitches = [0, 1, 2, 3, 4, 5, 6].map(|n| scale.pitch_of(n).unwrap());
    /// assert_eq!(pitches, [A3, Bb3, Cs4, D4, E4, Fs4, G4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn scale(&self, key: Key, anchor: Pitch) -> Option<Scale> {
        let root = self.root()?;
        let in_key = tones_of(key, root);
        let fits = self.tones().iter().all(|tone| in_key.iter().any(|it| it.class == tone.class));
        let others = match self.form() {
            Form::Scale(scale, _) if scale.period() != 12.0 => return Some(scale.anchored(anchor)),
            _ if fits => in_key,
            Form::Symbol(_) if self.numeral().is_some() => self.displacing(in_key),
            Form::Symbol(symbol)
                if key.is_minor() && !symbol.quality.is_altered && self.is_close_to(&in_key) =>
            {
                self.displacing(in_key)
            }
            Form::Symbol(symbol) => {
                let degrees = starting_scale(&symbol.quality);
                let tone = |&(number, alter)| root.above(number, alter, Role::Member);
                let mut tones = self.displacing(degrees.iter().map(tone).collect());
                // Only a scale with one tone to each letter has a use for double sharps and flats.
                if [WHOLE_HALF, ALTERED].contains(&degrees) {
                    tones
                        .iter_mut()
                        .for_each(|it| it.spelling = it.spelling.map(Spelling::simplified));
                }
                tones
            }
            _ => return Some(self.tones_from(root, anchor)),
        };
        Some(scale_from(root, self.tones().iter().copied().chain(others), anchor))
    }

    /// Its bass alone, in every octave. Degree 0 lies in the octave from `anchor` up.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Chord};
    /// let bass = "C/E".parse::<Chord>()?.bass_scale(C2).unwrap();
    /// assert_eq!([bass.pitch_of(0)?, bass.pitch_of(1)?], [E2, E3]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn bass_scale(&self, anchor: Pitch) -> Option<Scale> {
        Some(Scale::from_pitches(vec![self.bass()?.at_or_above(anchor)]))
    }

    /// Its [`tone_scale`](Self::tone_scale), but counted from the root that is nearest to `pitch`;
    /// of two, the higher. A riff that is mapped into it stays in its register.
    ///
    /// ```
    /// # use ordinate_score::{Scale, pitches::*, theory::Chord};
    /// let riff: Scale = "C major".parse()?;
    /// let target = "Am/E".parse::<Chord>()?.tone_scale_near(C4).unwrap();
    /// assert_eq!([C4, E4, G4].map(|it| riff.map_into(it, &target).unwrap()), [A3, C4, E4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn tone_scale_near(&self, pitch: Pitch) -> Option<Scale> {
        Some(self.tones_from(self.root()?, self.anchor_around(pitch)))
    }

    /// Its [`scale`](Self::scale), from the root that is nearest to `pitch`; of two, the higher.
    ///
    /// ```
    /// # use ordinate_score::{Key, pitches::*, theory::Chord};
    /// let target = "G7".parse::<Chord>()?.scale_near(Key::default(), C4).unwrap();
    /// assert_eq!(target.pitch_of(0)?, G3);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn scale_near(&self, key: Key, pitch: Pitch) -> Option<Scale> {
        self.scale(key, self.anchor_around(pitch))
    }

    /// The foot of the period that has `pitch` in its middle.
    fn anchor_around(&self, pitch: Pitch) -> Pitch {
        let period = match self.form() {
            Form::Scale(scale, _) => Pitch::new(scale.period().abs()).map_or(OCTAVE, Pitch::micro),
            _ => OCTAVE,
        };
        Pitch::from_micro(pitch.micro().saturating_sub(period / 2 - 1))
    }

    fn tones_from(&self, first: Tone, anchor: Pitch) -> Scale {
        match self.form() {
            Form::Scale(scale, _) => scale.anchored(anchor),
            _ => scale_from(first, self.basic_tones(), anchor),
        }
    }

    /// Whether at most two of its tones lie outside `scale`, and seven pitches remain with them in it.
    fn is_close_to(&self, scale: &[Tone]) -> bool {
        let is_outside = |tone: &&Tone| scale.iter().all(|it| it.class != tone.class);
        let others = self.displacing(scale.to_vec());
        let classes: BTreeSet<_> = self.tones().iter().chain(&others).map(|it| it.class).collect();
        self.tones().iter().filter(is_outside).count() <= 2 && classes.len() >= 7
    }

    /// `scale` without the tones whose letters the chord has taken for tones from outside it.
    fn displacing(&self, mut scale: Vec<Tone>) -> Vec<Tone> {
        let letter = |tone: &Tone| tone.spelling.map(Spelling::letter);
        let is_held = |tone: &Tone| scale.iter().any(|it| it.spelling == tone.spelling);
        let taken: Vec<_> = self.tones().iter().filter(|it| !is_held(it)).map(letter).collect();
        scale.retain(|tone| !taken.contains(&letter(tone)));
        scale
    }
}

/// The tones of `key`, or of its enharmonic key if `root` is spelled as in that.
fn tones_of(key: Key, root: Tone) -> Vec<Tone> {
    let middle = i32::from(key.fifths()) + 2;
    let away = root.spelling.map_or(0, |name| i32::from(name.fifths()) - middle);
    let fifths = if away.abs() >= 9 { 12 * away.signum() } else { 0 };
    key.names().map(|name| Tone::named(name.moved(fifths), Role::Member)).to_vec()
}

fn starting_scale(quality: &Quality) -> Degrees {
    match (quality.has(3, -1) && !quality.has(3, 0), quality.has(5, -1), quality.has(7, -1)) {
        _ if quality.is_altered => ALTERED,
        (true, true, true) => LOCRIAN,
        (true, true, false) => WHOLE_HALF,
        (true, false, _) => DORIAN,
        (false, _, true) => MIXOLYDIAN,
        (false, _, false) => MAJOR,
    }
}

/// The scale of `tones` from `first`. Of two in one pitch class, the earlier gives the name.
fn scale_from(first: Tone, tones: impl Iterator<Item = Tone>, anchor: Pitch) -> Scale {
    let lowest = first.at_or_above(anchor);
    Scale::from_pitches(tones.map(|tone| tone.at_or_above(lowest)).collect())
}
