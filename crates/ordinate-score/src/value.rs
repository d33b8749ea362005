//! The words of music among a source's values: pitches, dynamics, articulations and the rest.

use ordinate_report::{Error, Result, quoted};
use ordinate_time::{Ratio, Value, r};

use crate::theory::{Chord, Interval, Snap, Voicing};
use crate::{Articulation, Dynamic, IntoPitch, Pitch, Spelling, dynamic};

/// What a word of music stands for. It is packed into the word's tag, so that a draw reads no text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    /// A pitch, with its spelling.
    Pitch(Pitch),
    /// A dynamic's velocity.
    Dynamic(u8),
    /// `rest`.
    Rest,
}

const PITCH: u64 = 1;
const DYNAMIC: u64 = 2;
const REST: u64 = 3;
/// In place of a count of fifths, where a pitch has no spelling.
const UNSPELLED: i8 = i8::MIN;

impl Word {
    /// What `value` stands for, if it is a word that has been [interpreted](Word::interpret).
    #[inline]
    pub fn of(value: &Value) -> Option<Self> {
        let tag = value.tag();
        match tag >> 40 {
            PITCH => {
                let spelling = Spelling::from_fifths((tag >> 32) as i8);
                Some(Self::Pitch(Pitch::spelled(tag as i32, spelling)))
            }
            DYNAMIC => Some(Self::Dynamic(tag as u8)),
            REST => Some(Self::Rest),
            _ => None,
        }
    }

    /// `value` with its words of music understood, in memory of its own.
    pub fn interpret(value: &Value) -> Value {
        if let Some(members) = value.members() {
            return Value::group(members.iter().map(Self::interpret));
        }
        let Some(text) = value.text() else { return value.clone() };
        if let Some(word) =
            Self::of(value).or_else(|| value.number().is_none().then(|| Self::read(text))?)
        {
            return word.written(text);
        }
        // Threads that share a word would contend for its count of references at each draw.
        value.ratio().map_or_else(|| value.clone(), |ratio| Value::word(text, Some(ratio), 0))
    }

    /// What `text` stands for.
    pub fn read(text: &str) -> Option<Self> {
        if text.starts_with('@') {
            return None;
        } else if text.eq_ignore_ascii_case("rest") {
            return Some(Self::Rest);
        }
        dynamic(text).map(Self::Dynamic).or_else(|| Pitch::read(text)?.ok().map(Self::Pitch))
    }

    fn written(self, text: &str) -> Value {
        let (ratio, tag) = match self {
            Self::Pitch(pitch) => {
                let fifths = pitch.spelling().map_or(UNSPELLED, Spelling::fifths) as u8;
                let tag = PITCH << 40 | u64::from(fifths) << 32 | u64::from(pitch.micro() as u32);
                (Some(r(pitch.micro().into(), 1_000_000)), tag)
            }
            Self::Dynamic(velocity) => {
                (Some(Ratio::from(velocity)), DYNAMIC << 40 | u64::from(velocity))
            }
            Self::Rest => (None, REST << 40),
        };
        Value::word(text, ratio, tag)
    }
}

impl From<Pitch> for Value {
    fn from(pitch: Pitch) -> Self {
        Word::Pitch(pitch).written(&pitch.to_string())
    }
}

impl From<Dynamic> for Value {
    fn from(dynamic: Dynamic) -> Self {
        Word::Dynamic(dynamic.velocity()).written(&dynamic.to_string())
    }
}

impl From<Articulation> for Value {
    fn from(articulation: Articulation) -> Self {
        articulation.name().into()
    }
}

/// Its numeral, or else its symbol.
impl From<Chord> for Value {
    fn from(chord: Chord) -> Self {
        Self::word(chord.numeral().unwrap_or(chord.symbol()), None, 0)
    }
}

impl From<Snap> for Value {
    fn from(snap: Snap) -> Self {
        snap.name().into()
    }
}

impl From<Voicing> for Value {
    fn from(voicing: Voicing) -> Self {
        voicing.name().into()
    }
}

/// Its semitones.
impl From<Interval> for Value {
    fn from(interval: Interval) -> Self {
        r(interval.micro(), 1_000_000).into()
    }
}

impl IntoPitch for Value {
    fn into_pitch(self) -> Result<Pitch> {
        match (Word::of(&self), self.number(), self.text()) {
            (Some(Word::Pitch(pitch)), ..) => Ok(pitch),
            (None, Some(semitones), _) => Pitch::new(semitones),
            (_, _, Some(text)) => text.parse(),
            _ => Err(Error::new(format!("{} is not one pitch", quoted(&self)))
                .help("write a single pitch here, such as `C4`")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pitch_keeps_its_spelling_and_its_cents() {
        for text in ["Cb4", "B#3", "E4-14c", "60.5", "C-1"] {
            let pitch: Pitch = text.parse().unwrap();
            assert_eq!(Value::from(pitch).into_pitch().unwrap().to_string(), text);
            assert_eq!(Word::interpret(&text.into()).number(), Some(pitch.semitones()));
        }
    }

    #[test]
    fn words_are_understood_within_groups() {
        let group = Word::interpret(&"[MF Rest kick 1/4 x]".into());
        let words: Vec<_> = group.flat().iter().map(Word::of).collect();
        let kick = Word::Pitch(Pitch::from_key(36));
        assert_eq!(words, [Some(Word::Dynamic(80)), Some(Word::Rest), Some(kick), None, None]);
    }
}
