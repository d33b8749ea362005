//! A note and a pitch under serde.

use std::borrow::Cow;

use ordinate_report::{Error, Result};
use ordinate_time::{Cursor, Ratio};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::checked::{Checked, Restore};
use super::scalar::{Exact, Ignored, Semitones, Text, Whole, each};
use crate::marks::{Mark, Marks, Staff};
use crate::{Articulation, Instrument, Note, Performed, PerformedTempo, Pitch, Spelling};

/// `S` is a time in seconds, which is written but not read.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Note", deny_unknown_fields)]
pub(super) struct StoredNote<S> {
    onset: Exact,
    duration: Exact,
    pitch: Semitones,
    velocity: Option<Whole<i64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<S>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<S>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spelling: Option<Text<Spelling>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gate: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    glide: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    articulation: Option<Text<Articulation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sounding_velocity: Option<Whole<u8>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    slur: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instrument: Option<Text<Instrument>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    marks: Option<Vec<Text<Mark>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    grace: Option<Vec<Semitones>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    grace_spelling: Option<Vec<Option<Text<Spelling>>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<Cow<'static, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lyric: Option<Cow<'static, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    staff: Option<Text<Staff>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shift: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<Whole<u8>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    typed_dynamic: Option<bool>,
}

impl StoredNote<f64> {
    /// The `cursors` follow the starts and the ends through `tempo`.
    #[inline]
    pub(super) fn of(played: Performed, tempo: &PerformedTempo, cursors: &mut [Cursor; 2]) -> Self {
        Self {
            start: Some(tempo.seconds_with(&mut cursors[0], played.start())),
            end: Some(tempo.seconds_with(&mut cursors[1], played.end())),
            sounding_velocity: (played.velocity() != played.note().velocity())
                .then(|| Whole(played.velocity())),
            ..Self::written(played.note())
        }
    }

    /// Without all that follows from a score.
    #[inline]
    fn written(note: &Note) -> Self {
        let (marks, grace) = (note.marks(), note.grace());
        let spelling = |pitch: &Pitch| pitch.spelling().map(Text);
        Self {
            onset: Exact(note.onset()),
            duration: Exact(note.duration()),
            pitch: Semitones(note.pitch()),
            velocity: Some(Whole(note.velocity().into())),
            start: None,
            end: None,
            spelling: spelling(&note.pitch()),
            gate: (note.gate() != Ratio::ONE).then_some(Exact(note.gate())),
            glide: (note.glide_micro() != 0).then(|| note.glide()),
            articulation: note.articulation().map(Text),
            sounding_velocity: None,
            slur: note.is_slurred().then_some(true),
            instrument: note.instrument().map(Text),
            marks: (marks != note.articulation().map_or(Marks::NONE, Marks::from))
                .then(|| marks.iter().map(Text).collect()),
            grace: (!grace.is_empty()).then(|| each(grace, |&pitch| Semitones(pitch))),
            grace_spelling: grace
                .iter()
                .any(|pitch| pitch.spelling().is_some())
                .then(|| each(grace, spelling)),
            text: note.text().map(Cow::from),
            lyric: note.lyric().map(|syllable| syllable.as_str().into()),
            staff: note.staff().map(Text),
            shift: Some(note.shift()).filter(|&shift| shift != 0.0),
            line: (note.line() > 0).then(|| Whole(note.line() as u8)),
            typed_dynamic: note.has_typed_dynamic().then_some(true),
        }
    }
}

/// As in a score's JSON, but with no seconds.
impl Serialize for Note {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredNote::written(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Note {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Checked::deserialize(deserializer).map(|Checked(note)| note)
    }
}

/// Its text, which keeps its spelling.
impl Serialize for Pitch {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// From its text, or a number of semitones.
impl<'de> Deserialize<'de> for Pitch {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Semitones::deserialize(deserializer).map(|Semitones(pitch)| pitch)
    }
}

impl Restore for Note {
    type Stored = StoredNote<Ignored>;
    const EXPECTED: &str = "a note with `onset`, `duration` and `pitch`";

    fn restore(stored: Self::Stored) -> Result<Self> {
        let pitch = spelled(stored.pitch, stored.spelling)?;
        let marks = stored.marks.into_iter().flatten().map(|mark| mark.0);
        let mut note = Self::new(stored.onset.0, stored.duration.0, pitch)?
            .with_marks(
                marks.chain(stored.articulation.map(|name| name.0.into())).collect::<Marks>(),
            )
            .with_slur(stored.slur.unwrap_or_default())
            .with_instrument(stored.instrument.map(|name| name.0))
            .with_staff(stored.staff.map(|name| name.0))
            .with_line(stored.line.map_or(0, |line| line.0.into()))
            .with_typed_dynamic(stored.typed_dynamic.unwrap_or_default());
        if let Some(Whole(velocity)) = stored.velocity {
            note = note.with_velocity(velocity)?;
        }
        if let Some(Exact(gate)) = stored.gate {
            note = note.with_gate(gate)?;
        }
        if let Some(grace) = stored.grace {
            let mut spellings = stored.grace_spelling.into_iter().flatten();
            let grace = grace.into_iter().map(|pitch| spelled(pitch, spellings.next().flatten()));
            note = note.with_grace(grace.collect::<Result<Vec<_>>>()?)?;
        }
        if let Some(text) = stored.text {
            note = note.with_text(text)?;
        }
        if let Some(lyric) = stored.lyric {
            note = note.with_lyric(lyric)?;
        }
        if let Some(shift) = stored.shift {
            note = note.with_shift(shift)?;
        }
        stored.glide.map_or(Ok(note), |glide| note.with_glide(glide))
    }
}

fn spelled(Semitones(pitch): Semitones, spelling: Option<Text<Spelling>>) -> Result<Pitch> {
    let Some(Text(spelling)) = spelling else { return Ok(pitch) };
    let pitch = pitch.with_spelling(Some(spelling));
    if pitch.spelling().is_none() {
        return Err(Error::new(format!("pitch {pitch} cannot be spelled `{spelling}`"))
            .help("change `spelling` to suit the pitch, or leave it out"));
    }
    Ok(pitch)
}
