//! The transformations of a played phrase.

use ordinate_report::{Error, Result};
use ordinate_score::{Note, Pitch, Scale, Spelling};
use ordinate_time::Ratio;

use crate::value::{Draft, cut, overflow};

/// The middle of the line of fifths: D, about which the natural notes lie evenly.
const PLAINEST_NAME: i32 = 2;

/// What a play does to its phrase, in the order of the fields.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub(crate) rotate: Ratio,
    pub(crate) reverse: bool,
    pub(crate) axis: Option<Pitch>,
    pub(crate) semitones: f64,
    pub(crate) degrees: Option<(Scale, i64)>,
    pub(crate) stretch: Ratio,
}

impl Change {
    /// The `notes` of a phrase that lasts `length`, changed, and in order of onset.
    pub(crate) fn apply(&self, mut notes: Vec<Draft>, length: Ratio) -> Result<Vec<Draft>> {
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

fn out_of_range(semitones: f64) -> Error {
    Error::new(format!("the phrase is moved to pitch {semitones}, outside the keys 0 to 127"))
        .help("transpose it less far, or invert it about a nearer axis")
}

fn is_pitched(note: &Note) -> bool {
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
fn moved(note: Draft, to: impl Fn(Pitch) -> Result<Pitch>) -> Result<Draft> {
    let mut note = repitched(*note, to(note.pitch())?, to(note.release_pitch())?);
    if !note.grace().is_empty() {
        let grace = note.grace().iter().map(|&pitch| to(pitch));
        note = note.with_grace(grace.collect::<Result<Vec<_>>>()?)?;
    }
    Ok(Draft::new(note))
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
fn stepped(pitch: Pitch, scale: &Scale, steps: i64) -> Result<Pitch> {
    let degree = scale.degree_below(pitch);
    let (from, to) = (scale.pitch_of(degree)?, scale.pitch_of(degree.saturating_add(steps))?);
    Ok(match pitch.micro() - from.micro() {
        0 => to,
        distance => Pitch::from_micro(to.micro().saturating_add(distance)),
    })
}
