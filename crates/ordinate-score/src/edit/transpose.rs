//! Transposition.

use ordinate_report::{Error, Result};
use ordinate_time::Ratio;

use crate::theory::{Chord, Interval};
use crate::{Key, Note, Part, Pitch, Progression, Score};

/// How far to transpose: a number of semitones, or an [`Interval`], which also says how to spell.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Distance {
    /// A size, which is spelled to suit the key.
    Semitones(f64),
    /// A size and its spelling.
    Spelled(Interval),
}

macro_rules! from_numbers {
    ($($number:ty),*) => {$(
        impl From<$number> for Distance {
            fn from(semitones: $number) -> Self {
                Self::Semitones(semitones as f64)
            }
        }
    )*};
}
from_numbers!(i8, u8, i32, u32, i64, usize, f64);

impl From<Interval> for Distance {
    fn from(interval: Interval) -> Self {
        Self::Spelled(interval)
    }
}

impl Distance {
    /// It, spelled so that it leads from `key` to the key with the fewest sharps or flats.
    fn within(self, key: Option<Key>) -> Result<Self> {
        match (self, key) {
            (Self::Semitones(semitones), Some(key)) => {
                key.interval_of(semitones).map(Self::Spelled)
            }
            (Self::Semitones(semitones), None) => Interval::from_semitones(semitones).map(|_| self),
            (Self::Spelled(_), _) => Ok(self),
        }
    }

    fn pitch(self, pitch: Pitch) -> Result<Pitch> {
        let moved = match self {
            Self::Semitones(semitones) => pitch.checked_transpose(semitones),
            Self::Spelled(interval) => pitch.checked_add(interval),
        };
        moved.ok_or_else(|| Error::new(format!("{pitch} goes far outside the keys 0 to 127")))
    }

    fn chord(self, chord: &Chord) -> Result<Chord> {
        match self {
            Self::Semitones(semitones) => chord.transposed_by(semitones),
            Self::Spelled(interval) => Ok(chord.transposed(interval)),
        }
    }

    fn note(self, note: Note, part: &Part) -> Result<Note> {
        if part.instrument_of(&note).is_drums() {
            return Ok(note);
        }
        let moved = note.with_pitch(self.pitch(note.pitch())?)?;
        match note.grace() {
            [] => Ok(moved),
            grace => moved
                .with_grace(grace.iter().map(|&it| self.pitch(it)).collect::<Result<Vec<_>>>()?),
        }
    }
}

impl Part {
    /// The part higher by a number of semitones or an [`Interval`], or lower if that is negative.
    /// Grace notes move too, and drums do not.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, pitches::*};
    /// let part = Part::new("A").with_notes(vec![Note::new(0, 1, E4)?])?;
    /// assert_eq!(part.transposed(2)?.notes()[0].pitch().to_string(), "F#4");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a note leaves the keys 0 to 127.
    pub fn transposed(&self, by: impl Into<Distance>) -> Result<Self> {
        let distance = by.into().within(None)?;
        self.map_notes(|note| distance.note(note, self))
    }
}

impl Score {
    /// The score higher by a number of semitones or an [`Interval`], or lower if that is negative.
    ///
    /// Keys, chords and grace notes move too, and drums do not. Semitones lead to the key with the
    /// fewest sharps or flats, and notes are spelled to match.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # let part = Part::new("A").with_notes(vec![Note::new(0, 1, Eb4)?])?;
    /// # let mut score = Score::new("").with_part(part)?;
    /// score.add_key(0, "Ab major".parse()?)?;
    /// let up = score.transposed(1)?;
    /// assert_eq!(up.keys()[0].1.to_string(), "A major");
    /// assert_eq!(up.parts()[0].notes()[0].pitch().to_string(), "E4");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a note leaves the keys 0 to 127. The error gives its voice and bar.
    pub fn transposed(&self, by: impl Into<Distance>) -> Result<Self> {
        let given = by.into();
        let keys = [None].into_iter().chain(self.keys().iter().map(|&(_, key)| Some(key)));
        let distances = keys.map(|key| given.within(key)).collect::<Result<Vec<_>>>()?;
        let at = |time: Ratio| distances[self.keys().partition_point(|&(start, _)| start <= time)];

        let part =
            |part: &Part| part.map_notes_in(self.meters(), |it| at(it.onset()).note(it, part));
        let mut score = self.holding(self.parts().iter().map(part).collect::<Result<_>>()?);
        for (time, key) in &mut score.keys {
            if let Distance::Spelled(interval) = at(*time) {
                *key = key.transposed(interval);
            }
        }
        for harmony in &mut score.harmonies {
            let chords =
                harmony.chords().iter().map(|(time, it)| Ok((*time, at(*time).chord(it)?)));
            *harmony = Progression::new(harmony.name(), chords.collect::<Result<Vec<_>>>()?)?;
        }
        Ok(score)
    }
}
