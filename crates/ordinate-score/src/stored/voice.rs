//! Parts and notes under serde.

use std::borrow::Cow;

use ordinate_report::{Error, Result, quoted};
use ordinate_time::{Cursor, Ratio};
use serde::{Deserialize, Serialize, Serializer};

use super::scalar::{Exact, Ignored, Semitones, Text};
use super::shape::Shape;
use super::{Checked, Restore, each};
use crate::{Articulation, Clef, Control, Instrument, Note, Part, Score, Spelling, Swing};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Voice", deny_unknown_fields)]
pub(super) struct StoredVoice<'a, N> {
    name: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instrument: Option<Text<Instrument>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    channel: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drum_port: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clef: Option<Text<Clef>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    swing: Option<StoredSwing>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dynamics: Option<Shape<'a>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    controls: Vec<StoredControl<'a>>,
    notes: N,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a swing with `ratio` and `unit`", deny_unknown_fields)]
struct StoredSwing {
    ratio: Exact,
    unit: Exact,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a control with `number` and `value`", deny_unknown_fields)]
struct StoredControl<'a> {
    number: u8,
    value: Shape<'a>,
}

/// `S` is a time in seconds, which is written but not read.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Note", deny_unknown_fields)]
#[serde(bound(deserialize = "S: Deserialize<'de> + Default"))]
pub(super) struct StoredNote<S> {
    onset: Exact,
    duration: Exact,
    pitch: Semitones,
    velocity: Option<i64>,
    #[serde(default)]
    start: S,
    #[serde(default)]
    end: S,
    #[serde(skip_serializing_if = "Option::is_none")]
    spelling: Option<Text<Spelling>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gate: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    glide: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    articulation: Option<Text<Articulation>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sounding_velocity: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    slur: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instrument: Option<Text<Instrument>>,
}

/// A part's notes, which are performed as they are written out.
pub(super) struct NotesOf<'a>(&'a Part, &'a Score);

impl<'a> StoredVoice<'a, NotesOf<'a>> {
    pub(super) fn of(part: &'a Part, score: &'a Score) -> Self {
        let swing =
            |swing: Swing| StoredSwing { ratio: Exact(swing.ratio()), unit: Exact(swing.unit()) };
        let dynamics = part.dynamics();
        Self {
            name: part.name().into(),
            instrument: (part.instrument() != Instrument::PIANO).then_some(Text(part.instrument())),
            channel: part.channel(),
            drum_port: Some(part.drum_port()).filter(|&port| port > 0),
            clef: part.clef().map(Text),
            swing: part.swing().map(swing),
            dynamics: (!dynamics.is_empty() || dynamics.is_looping()).then(|| dynamics.into()),
            controls: each(part.controls(), |control| StoredControl {
                number: control.number(),
                value: control.contour().into(),
            }),
            notes: NotesOf(part, score),
        }
    }
}

impl Serialize for NotesOf<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(part, score) = *self;
        let (mut starts, mut ends) = (Cursor::default(), Cursor::default());
        serializer.collect_seq(part.performed(score.meters()).map(|played| {
            let note = played.note();
            StoredNote {
                onset: Exact(note.onset()),
                duration: Exact(note.duration()),
                pitch: Semitones(note.pitch()),
                velocity: Some(note.velocity().into()),
                start: score.tempo().seconds_with(&mut starts, played.start()),
                end: score.tempo().seconds_with(&mut ends, played.end()),
                spelling: note.pitch().spelling().map(Text),
                gate: (note.gate() != Ratio::ONE).then_some(Exact(note.gate())),
                glide: (note.glide_micro() != 0).then(|| note.glide()),
                articulation: note.articulation().map(Text),
                sounding_velocity: Some(played.velocity()).filter(|&v| v != note.velocity()),
                slur: note.is_slurred().then_some(true),
                instrument: note.instrument().map(Text),
            }
        }))
    }
}

impl Restore for Part {
    type Stored = StoredVoice<'static, Vec<Checked<Note>>>;
    const EXPECTED: &str = "a voice with `name` and `notes`";

    fn restore(stored: Self::Stored) -> Result<Self> {
        let part = Self::new(stored.name.as_ref());
        let subject = format!("voice {}", quoted(&stored.name));
        stored.fill(part).map_err(|error| error.about(subject))
    }
}

impl StoredVoice<'_, Vec<Checked<Note>>> {
    fn fill(self, part: Part) -> Result<Part> {
        let swing = self.swing.map(|swing| Swing::new(swing.ratio.0, swing.unit.0)).transpose()?;
        let mut part = part
            .with_instrument(self.instrument.map(|name| name.0).unwrap_or_default())
            .with_channel(self.channel)?
            .with_drum_port(self.drum_port.unwrap_or_default())
            .with_clef(self.clef.map(|name| name.0))
            .with_swing(swing)
            .with_dynamics(self.dynamics.map(Into::into).unwrap_or_default())
            .with_notes(self.notes.into_iter().map(|note| note.0).collect())?;
        for StoredControl { number, value } in self.controls {
            part.add_control(Control::new(number, value.into())?)?;
        }
        Ok(part)
    }
}

impl Restore for Note {
    type Stored = StoredNote<Ignored>;
    const EXPECTED: &str = "a note with `onset`, `duration` and `pitch`";

    fn restore(stored: Self::Stored) -> Result<Self> {
        let mut pitch = stored.pitch.0;
        if let Some(Text(spelling)) = stored.spelling {
            pitch = pitch.with_spelling(Some(spelling));
            if pitch.spelling().is_none() {
                return Err(Error::new(format!("pitch {pitch} cannot be spelled `{spelling}`"))
                    .help("change `spelling` to suit the pitch, or leave it out"));
            }
        }
        let mut note = Self::new(stored.onset.0, stored.duration.0, pitch)?
            .with_articulation(stored.articulation.map(|name| name.0))
            .with_slur(stored.slur.unwrap_or_default())
            .with_instrument(stored.instrument.map(|name| name.0));
        if let Some(velocity) = stored.velocity {
            note = note.with_velocity(velocity)?;
        }
        if let Some(Exact(gate)) = stored.gate {
            note = note.with_gate(gate)?;
        }
        stored.glide.map_or(Ok(note), |glide| note.with_glide(glide))
    }
}
