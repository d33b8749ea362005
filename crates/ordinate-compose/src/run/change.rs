//! The changes that a play makes to its phrase.

use ordinate_report::{Error, Result, quoted};
use ordinate_score::{IntoPitch, Note, Pitch, Scale, Spelling};
use ordinate_time::{Ratio, Value};

use crate::bars::Bars;
use crate::harmony::Scales;
use crate::source::{SourceKind, SourceState};
use crate::value::words::{self, rounded};
use crate::value::{Amount, Draft, cut, is_none, overflow};

/// The middle of the line of fifths: D, about which the natural notes lie evenly.
const PLAINEST_NAME: i32 = 2;

/// What a play does to its phrase, in the order of the fields.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    /// The notes of the one bar that is played, from its start, and its length.
    pub(crate) bar: Option<(Vec<Draft>, Ratio)>,
    pub(crate) rotate: Ratio,
    pub(crate) reverse: bool,
    pub(crate) axis: Option<Pitch>,
    pub(crate) semitones: f64,
    pub(crate) degrees: Option<(Scale, i64)>,
    pub(crate) stretch: Ratio,
}

/// The started sources of a play's changes.
#[derive(Debug)]
pub(crate) struct Changes {
    /// Each with the name of its attribute, but for `bar`.
    pub(crate) sources: Vec<(&'static str, SourceState)>,
    pub(crate) scale: Option<Scale>,
}

impl Changes {
    /// Whether one turn may differ from the next.
    pub(super) fn vary(&self) -> bool {
        self.sources.iter().any(|(_, source)| source.kind != SourceKind::Constant)
    }

    /// How long each turn of a phrase of this `length` lasts, where `stretch` is a constant.
    pub(super) fn period(&self, length: Ratio) -> Result<Ratio> {
        let sources = self.sources.iter().filter(|(name, _)| *name == "stretch").cloned().collect();
        Self { sources, scale: None }
            .draw(Ratio::ZERO, Ratio::ZERO, &Bars::default())?
            .period(length)
    }

    /// Checks a value that is written out for `attribute`.
    pub(crate) fn check(attribute: &str, value: &Value, bars: &Bars) -> Result<()> {
        { Change::NONE }.set(attribute, value, None, (bars, Ratio::ZERO))
    }

    /// The change of a turn at `time`, in a play that began at `start`.
    pub(super) fn draw(&mut self, start: Ratio, time: Ratio, bars: &Bars) -> Result<Change> {
        let mut change = Change::NONE;
        for (attribute, source) in &mut self.sources {
            source.at(start, time, |value| {
                change.set(attribute, value, self.scale.as_ref(), (bars, time))
            })?;
        }
        Ok(change)
    }
}

/// The distance that `value` transposes by. A computed one is rounded to a semitone.
pub(crate) fn semitones(value: &Value) -> Result<f64> {
    words::number(value)
        .map(|number| if value.is_computed() { rounded(number) as f64 } else { number })
}

impl Change {
    const NONE: Self = Self {
        bar: None,
        rotate: Ratio::ZERO,
        reverse: false,
        axis: None,
        semitones: 0.0,
        degrees: None,
        stretch: Ratio::ONE,
    };

    fn set(
        &mut self,
        attribute: &str,
        value: &Value,
        scale: Option<&Scale>,
        (bars, time): (&Bars, Ratio),
    ) -> Result<()> {
        match attribute {
            "rotate" => self.rotate = Amount::of(value, bars, time)?.time()?,
            "reverse" => self.reverse = words::flag(value)?,
            "invert" if is_none(value) => {}
            "invert" if value.is_computed() => self.axis = Some(Pitch::new(semitones(value)?)?),
            "invert" => self.axis = Some(value.into_pitch()?),
            "transpose" => self.semitones = semitones(value)?,
            "degrees" => self.degrees = scale.cloned().zip(Some(rounded(words::number(value)?))),
            _ => {
                self.stretch =
                    value.ratio().filter(|factor| factor.is_positive()).ok_or_else(|| {
                        Error::new(format!(
                            "`stretch` is {}, but must be an exact number above 0",
                            quoted(value)
                        ))
                        .help("write a ratio such as `3/2`; 2 is half the speed")
                    })?;
            }
        }
        Ok(())
    }

    /// How long one turn of a phrase of this `length` lasts.
    pub(super) fn period(&self, length: Ratio) -> Result<Ratio> {
        self.bar
            .as_ref()
            .map_or(length, |(_, length)| *length)
            .checked_mul(self.stretch)
            .ok_or_else(overflow)
    }

    /// Whether each note keeps its place in the phrase.
    pub(super) fn keeps_times(&self) -> bool {
        self.bar.is_none() && self.rotate.is_zero() && !self.reverse && self.stretch == Ratio::ONE
    }

    /// The `notes` of a phrase that lasts `length`, changed, and in order of onset.
    pub(crate) fn apply(&self, mut notes: Vec<Draft>, length: Ratio) -> Result<Vec<Draft>> {
        let length = self.bar.as_ref().map_or(length, |(_, length)| *length);
        if !self.rotate.is_zero() {
            retime(&mut notes, |onset, duration| {
                Some((onset.checked_sub(self.rotate)?.checked_rem_euclid(length)?, duration))
            })?;
        }
        if self.reverse {
            notes = reversed(notes, length)?;
        }
        if let Some(axis) = self.axis {
            let mirror = axis.spelling().map_or(7 * axis.key(), |name| name.fifths().into());
            let double = 2 * i64::from(axis.micro());
            remap(&mut notes, |micro| double - micro, |fifths| 2 * mirror - fifths)?;
        }
        if self.semitones != 0.0 {
            let distance = Pitch::new(self.semitones).map_err(|_| out_of_range(self.semitones))?;
            remap(
                &mut notes,
                |micro| micro + i64::from(distance.micro()),
                |fifths| fifths + 7 * distance.key(),
            )?;
        }
        if let Some((scale, steps)) = self.degrees.as_ref().filter(|(_, steps)| *steps != 0) {
            for note in notes.iter_mut().filter(|note| is_pitched(note)) {
                *note = moved(*note, |pitch| stepped(pitch, scale, *steps))?;
            }
        }
        if self.stretch != Ratio::ONE {
            retime(&mut notes, |onset, duration| {
                onset.checked_mul(self.stretch).zip(duration.checked_mul(self.stretch))
            })?;
        }
        let mut ends = notes.iter().flat_map(|note| [note.pitch(), note.release_pitch()]);
        if let Some(pitch) = ends.find(|pitch| !pitch.is_playable()) {
            return Err(out_of_range(pitch.semitones()));
        }
        notes.sort_by_key(|note| (note.onset(), note.pitch()));
        Ok(notes)
    }
}

pub(super) fn out_of_range(semitones: f64) -> Error {
    Error::new(format!("the phrase is moved to pitch {semitones}, outside the keys 0 to 127"))
        .help("transpose it less far, or invert it about a nearer axis")
}

pub(super) fn is_pitched(note: &Note) -> bool {
    !note.instrument().is_some_and(|instrument| instrument.is_drums())
}

fn retime(
    notes: &mut [Draft],
    times: impl Fn(Ratio, Ratio) -> Option<(Ratio, Ratio)>,
) -> Result<()> {
    for note in notes {
        let (onset, duration) = times(note.onset(), note.duration()).ok_or_else(overflow)?;
        *note = note.at(onset, duration);
    }
    Ok(())
}

/// `note` gliding from `pitch` to `release`, which are checked once all changes are made.
fn repitched(note: Note, pitch: Pitch, release: Pitch) -> Note {
    note.with_pitches_unchecked(pitch, release.micro().saturating_sub(pitch.micro()))
}

/// `note` with each of its pitches, its grace notes' too, taken `to` another.
pub(super) fn moved(note: Draft, to: impl Fn(Pitch) -> Result<Pitch>) -> Result<Draft> {
    let mut note = repitched(*note, to(note.pitch())?, to(note.release_pitch())?);
    if !note.grace().is_empty() {
        let grace = note.grace().iter().map(|&pitch| to(pitch));
        note = note.with_grace(grace.collect::<Result<Vec<_>>>()?)?;
    }
    Ok(Draft::new(note))
}

/// `note`, which is in one scale, mapped into the other at its onset; `None` where that has no chord.
pub(super) fn mapped(note: Draft, (scale, into): &mut (Scale, Scales)) -> Result<Option<Draft>> {
    if !is_pitched(&note) {
        return Ok(Some(note));
    }
    let Some(into) = into.at(note.onset())? else { return Ok(None) };
    let within = |pitch: Pitch| {
        if pitch.is_playable() { Ok(pitch) } else { Err(out_of_range(pitch.semitones())) }
    };
    moved(note, |pitch| scale.map_into(pitch, into).and_then(within)).map(Some)
}

/// The notes backward. A slur that led to a note now leads from it.
fn reversed(notes: Vec<Draft>, length: Ratio) -> Result<Vec<Draft>> {
    let mut notes: Vec<Draft> = notes
        .into_iter()
        .filter_map(|note| Some(cut(*note, length).transpose()?.map(Draft::new)))
        .collect::<Result<_>>()?;
    notes.sort_by_key(|note| note.onset());
    let mut is_led_to = false;
    for chord in notes.chunk_by_mut(|a, b| a.onset() == b.onset()) {
        let leads_on = chord.iter().any(|note| note.is_slurred());
        for note in chord {
            let start = if note.glide_micro() == 0 { note.pitch() } else { note.release_pitch() };
            *note = note.map(|note| repitched(note, start, note.pitch()).with_slur(is_led_to));
        }
        is_led_to = leads_on;
    }
    retime(&mut notes, |onset, duration| {
        Some((length.checked_sub(onset)?.checked_sub(duration)?, duration))
    })?;
    Ok(notes)
}

/// Maps each pitch, in millionths of a semitone, and each spelling, in fifths from C.
///
/// Twelve fifths name the same key, so the whole phrase moves to where its names are plainest,
/// and its intervals keep their spelling. A name that would need a double sign is left to the key.
fn remap(
    notes: &mut [Draft],
    pitch: impl Fn(i64) -> i64,
    fifths: impl Fn(i32) -> i32,
) -> Result<()> {
    let name = |pitch: Pitch| pitch.spelling().map(|name| fifths(name.fifths().into()));
    let (count, total) = notes
        .iter()
        .filter_map(|note| name(note.pitch()))
        .fold((0_i64, 0_i64), |(count, total), name| (count + 1, total + i64::from(name)));
    let excess = total - count * i64::from(PLAINEST_NAME);
    let recentre =
        if count == 0 { 0 } else { 12 * (excess + 6 * count).div_euclid(12 * count) as i32 };
    let to = |from: Pitch| {
        let semitones = pitch(from.micro().into()) as f64 / 1e6;
        let spelling =
            name(from).and_then(|name| Spelling::from_fifths((name - recentre).try_into().ok()?));
        let pitch = Pitch::new(semitones).map_err(|_| out_of_range(semitones))?;
        Ok(pitch.with_spelling(spelling.filter(|name| name.alter().abs() < 2)))
    };
    for note in notes.iter_mut().filter(|note| is_pitched(note)) {
        *note = moved(*note, to)?;
    }
    Ok(())
}

/// `pitch` moved by `steps` of `scale`, keeping its distance from the degree below.
pub(super) fn stepped(pitch: Pitch, scale: &Scale, steps: i64) -> Result<Pitch> {
    let degree = scale.degree_below(pitch);
    let (from, to) = (scale.pitch_of(degree)?, scale.pitch_of(degree.saturating_add(steps))?);
    Ok(match pitch.micro() - from.micro() {
        0 => to,
        distance => Pitch::from_micro(to.micro().saturating_add(distance)),
    })
}
