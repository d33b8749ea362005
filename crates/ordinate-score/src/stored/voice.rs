//! A part under serde.

use std::borrow::Cow;

use ordinate_report::Result;
use ordinate_time::Cursor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::checked::{Checked, Restore};
use super::note::StoredNote;
use super::scalar::{Exact, Text, Whole, each, or_default};
use super::shape::Shape;
use super::timing::{StoredMeter, StoredTempo, restore_meters, store_meters};
use crate::{Clef, Control, Ensemble, Instrument, Note, Part, Swing};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Voice", deny_unknown_fields)]
pub(super) struct StoredVoice<'a, N> {
    name: Cow<'a, str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instrument: Option<Text<Instrument>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    channel: Option<Whole<u8>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drum_port: Option<Whole<u8>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clef: Option<Text<Clef>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    swing: Option<StoredSwing>,
    #[serde(skip_serializing_if = "Option::is_none")]
    chords: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tempo: Option<StoredTempo<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    meters: Option<Vec<StoredMeter>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dynamics: Option<Shape<'a>>,
    #[serde(default, deserialize_with = "or_default", skip_serializing_if = "Vec::is_empty")]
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
    number: Whole<u8>,
    value: Shape<'a>,
}

/// A part's notes, which are performed as they are written out.
pub(super) struct NotesOf<'a>(&'a Part, &'a Ensemble<'a>);

impl<'a> StoredVoice<'a, NotesOf<'a>> {
    pub(super) fn of(part: &'a Part, ensemble: &'a Ensemble<'a>) -> Self {
        Self::holding(part, NotesOf(part, ensemble))
    }
}

impl<'a, N> StoredVoice<'a, N> {
    fn holding(part: &'a Part, notes: N) -> Self {
        let swing =
            |swing: Swing| StoredSwing { ratio: Exact(swing.ratio()), unit: Exact(swing.unit()) };
        let dynamics = part.dynamics();
        Self {
            name: part.name().into(),
            instrument: (part.instrument() != Instrument::PIANO).then_some(Text(part.instrument())),
            channel: part.channel().map(Whole),
            drum_port: Some(part.drum_port()).filter(|&port| port > 0).map(Whole),
            clef: part.clef().map(Text),
            swing: part.swing().map(swing),
            chords: part.chords().map(Cow::from),
            tempo: part.tempo().map(StoredTempo::of),
            meters: part.meters().map(store_meters),
            dynamics: (!dynamics.is_empty() || dynamics.is_looping()).then(|| dynamics.into()),
            controls: each(part.controls(), |control| StoredControl {
                number: Whole(control.number()),
                value: control.contour().into(),
            }),
            notes,
        }
    }
}

impl Serialize for NotesOf<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(part, ensemble) = *self;
        let (tempo, mut cursors) = (ensemble.tempo(), [Cursor::default(); 2]);
        let store = |played| StoredNote::of(played, tempo, &mut cursors);
        if part.is_marked() {
            serializer.collect_seq(ensemble.notes(part).map(store))
        } else {
            serializer.collect_seq(ensemble.unmarked_notes(part).map(store))
        }
    }
}

/// As a voice in a score's JSON, but with no seconds.
impl Serialize for Part {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredVoice::holding(self, self.notes()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Part {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Checked::deserialize(deserializer).map(|Checked(part)| part)
    }
}

impl Restore for Part {
    type Stored = StoredVoice<'static, Vec<Checked<Note>>>;
    const EXPECTED: &str = "a voice with `name` and `notes`";

    fn restore(stored: Self::Stored) -> Result<Self> {
        let name = stored.name.to_string();
        stored.fill(Self::new(&name)).map_err(|error| error.in_voice(&name))
    }
}

impl StoredVoice<'_, Vec<Checked<Note>>> {
    fn fill(self, part: Part) -> Result<Part> {
        let swing = self.swing.map(|swing| Swing::new(swing.ratio.0, swing.unit.0)).transpose()?;
        let mut part = part
            .with_instrument(self.instrument.map(|name| name.0).unwrap_or_default())
            .with_channel(self.channel.map(|channel| channel.0))?
            .with_drum_port(self.drum_port.map_or(0, |port| port.0))
            .with_clef(self.clef.map(|name| name.0))
            .with_swing(swing)
            .with_chords(self.chords.as_deref())
            .with_tempo(self.tempo.map(StoredTempo::restore).transpose()?)
            .with_meters(self.meters.map(restore_meters).transpose()?)
            .with_dynamics(self.dynamics.map(Into::into).unwrap_or_default())
            .with_notes(self.notes.into_iter().map(|note| note.0).collect())?;
        for StoredControl { number, value } in self.controls {
            part.add_control(Control::new(number.0, value.into())?)?;
        }
        Ok(part)
    }
}
