//! One written note.

use std::fmt;

use ordinate_report::{Error, Result};
use ordinate_time::Ratio;

use crate::pitch::{MICRO, PLAYABLE, to_micro};
use crate::{Articulation, Instrument, IntoPitch, MF, Pitch, Spelling};

/// The most times its written length that a note can sound.
const LONGEST_GATE: i64 = 16;
/// The bit of [`Note::velocity_and_slur`] that a velocity leaves free.
const SLUR: u8 = 0x80;

/// A pitch with an exact onset and written length, and how it is to be played.
///
/// Notes that differ only in spelling are not equal.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Note {
    onset: Ratio,
    duration: Ratio,
    /// In millionths of a semitone, as `glide` is.
    pitch: i32,
    glide: i32,
    gate: [u16; 2],
    velocity_and_slur: u8,
    spelling: Option<Spelling>,
    articulation: Option<Articulation>,
    instrument: Option<Instrument>,
}

const _: () = assert!(size_of::<Note>() == 48);

impl Note {
    /// A note at velocity 80. Times are in whole notes.
    ///
    /// # Errors
    /// If the onset is negative, the duration is not above 0, or the pitch is outside the keys
    /// 0 to 127.
    pub fn new(
        onset: impl Into<Ratio>,
        duration: impl Into<Ratio>,
        pitch: impl IntoPitch,
    ) -> Result<Self> {
        Self::unchecked(onset.into(), duration.into(), pitch.into_pitch()?, MF.velocity()).checked()
    }

    /// A note that is checked only when it joins a part. A velocity above 127 fails that check.
    #[doc(hidden)]
    #[inline]
    pub const fn unchecked(onset: Ratio, duration: Ratio, pitch: Pitch, velocity: u8) -> Self {
        Self {
            onset,
            duration,
            pitch: pitch.micro(),
            glide: 0,
            gate: [1, 1],
            velocity_and_slur: if velocity < SLUR { velocity } else { 0 },
            spelling: pitch.spelling(),
            articulation: None,
            instrument: None,
        }
    }

    /// When it starts, in whole notes.
    #[inline]
    pub const fn onset(&self) -> Ratio {
        self.onset
    }

    /// Its written length, in whole notes.
    #[inline]
    pub const fn duration(&self) -> Ratio {
        self.duration
    }

    /// Its written end.
    #[inline]
    pub fn end(&self) -> Ratio {
        self.onset + self.duration
    }

    /// Its pitch at the onset.
    #[inline]
    pub const fn pitch(&self) -> Pitch {
        Pitch::spelled(self.pitch, self.spelling)
    }

    /// Its pitch at the release, where its glide ends.
    #[inline]
    pub const fn release_pitch(&self) -> Pitch {
        if self.glide == 0 { self.pitch() } else { Pitch::from_micro(self.pitch + self.glide) }
    }

    /// Its written velocity, from 1 to 127.
    #[inline]
    pub const fn velocity(&self) -> u8 {
        self.velocity_and_slur & !SLUR
    }

    /// The share of its written length that sounds, before any articulation.
    #[inline]
    pub const fn gate(&self) -> Ratio {
        Ratio::from_reduced(self.gate[0] as i64, self.gate[1] as i64)
    }

    /// The semitones that it travels by its release.
    #[inline]
    pub fn glide(&self) -> f64 {
        f64::from(self.glide) / f64::from(MICRO)
    }

    /// Its glide in millionths of a semitone.
    #[doc(hidden)]
    #[inline]
    pub const fn glide_micro(&self) -> i32 {
        self.glide
    }

    /// Its articulation.
    #[inline]
    pub const fn articulation(&self) -> Option<Articulation> {
        self.articulation
    }

    /// Whether it is joined to the next note.
    #[inline]
    pub const fn is_slurred(&self) -> bool {
        self.velocity_and_slur & SLUR != 0
    }

    /// Its own instrument, if it does not take its part's.
    #[inline]
    pub const fn instrument(&self) -> Option<Instrument> {
        self.instrument
    }

    /// Whether it has no gate, articulation or slur to change its performance.
    #[doc(hidden)]
    #[inline]
    pub const fn is_plain(&self) -> bool {
        (self.gate[0] == self.gate[1]) & self.articulation.is_none() & !self.is_slurred()
    }

    /// The note at another time.
    ///
    /// # Errors
    /// If the onset is negative.
    pub fn with_onset(self, onset: impl Into<Ratio>) -> Result<Self> {
        Self { onset: onset.into(), ..self }.checked()
    }

    /// The note with another written length.
    ///
    /// # Errors
    /// If the duration is not above 0.
    pub fn with_duration(self, duration: impl Into<Ratio>) -> Result<Self> {
        Self { duration: duration.into(), ..self }.checked()
    }

    /// The note at other times, which are checked only when it joins a part.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub const fn with_times_unchecked(self, onset: Ratio, duration: Ratio) -> Self {
        Self { onset, duration, ..self }
    }

    /// The note at another pitch. Its glide keeps its size.
    ///
    /// # Errors
    /// If the pitch, or the glide's end, is outside the keys 0 to 127.
    pub fn with_pitch(self, pitch: impl IntoPitch) -> Result<Self> {
        let pitch = pitch.into_pitch()?;
        let note = Self { pitch: pitch.micro(), spelling: pitch.spelling(), ..self };
        note.check_pitch().map(|()| note)
    }

    /// The note at another velocity, such as `100` or `FF`.
    ///
    /// # Errors
    /// If the velocity is outside 1 to 127.
    #[inline]
    pub fn with_velocity(self, velocity: impl Into<i64>) -> Result<Self> {
        match velocity.into() {
            velocity @ 1..=127 => Ok(Self {
                velocity_and_slur: self.velocity_and_slur & SLUR | velocity as u8,
                ..self
            }),
            velocity => Err(Error::new(format!("velocity {velocity} is outside 1 to 127"))
                .help("`ppp` is 16 and `fff` is 126; for silence, write a rest")),
        }
    }

    /// The note with `gate` of its written length sounding. A gate with a term above 65535
    /// becomes the nearest ratio that has none.
    ///
    /// # Errors
    /// If the gate is not above 0 and at most 16.
    pub fn with_gate(self, gate: impl Into<Ratio>) -> Result<Self> {
        let gate = gate.into();
        if !gate.is_positive() || gate > Ratio::integer(LONGEST_GATE) {
            return Err(Error::new(format!(
                "a gate must be above 0 and at most {LONGEST_GATE}, not {gate}"
            ))
            .help("the gate is the share of the length that sounds: 0.5 is half, 1 is all"));
        }
        Ok(Self { gate: narrowed(gate)?, ..self })
    }

    /// The note gliding by `semitones` between its start and its release.
    ///
    /// # Errors
    /// If the glide ends outside the keys 0 to 127.
    pub fn with_glide(self, semitones: f64) -> Result<Self> {
        let Some(glide) = to_micro(semitones) else { return Err(self.glides_out(semitones)) };
        let note = Self { glide, ..self };
        note.check_pitch().map(|()| note)
    }

    /// The note gliding to `pitch` by its release.
    ///
    /// # Errors
    /// If that is outside the keys 0 to 127.
    pub fn with_glide_to(self, pitch: impl IntoPitch) -> Result<Self> {
        self.with_glide(pitch.into_pitch()?.semitones() - self.pitch().semitones())
    }

    /// The note with an articulation, or with `None`.
    #[inline]
    #[must_use]
    pub fn with_articulation(self, articulation: impl Into<Option<Articulation>>) -> Self {
        Self { articulation: articulation.into(), ..self }
    }

    /// The note joined to the next, or not.
    #[inline]
    #[must_use]
    pub const fn with_slur(self, slurred: bool) -> Self {
        Self { velocity_and_slur: self.velocity() | if slurred { SLUR } else { 0 }, ..self }
    }

    /// The note on an instrument of its own, or with `None` on its part's.
    #[inline]
    #[must_use]
    pub fn with_instrument(self, instrument: impl Into<Option<Instrument>>) -> Self {
        Self { instrument: instrument.into(), ..self }
    }

    /// The note at `pitch`, gliding by `glide` millionths; it is checked only when it joins a part.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub const fn with_pitches_unchecked(self, pitch: Pitch, glide: i32) -> Self {
        Self { pitch: pitch.micro(), spelling: pitch.spelling(), glide, ..self }
    }

    /// The note with the gate, slur, articulation and instrument of `model`.
    #[doc(hidden)]
    #[inline(always)]
    #[must_use]
    pub const fn in_the_manner_of(self, model: &Self) -> Self {
        let velocity_and_slur = self.velocity() | model.velocity_and_slur & SLUR;
        Self {
            gate: model.gate,
            velocity_and_slur,
            articulation: model.articulation,
            instrument: model.instrument,
            ..self
        }
    }

    fn checked(self) -> Result<Self> {
        self.check().map(|()| self)
    }

    /// Checks all that a part promises of its notes.
    #[doc(hidden)]
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.is_surely_valid() { Ok(()) } else { self.check_in_full() }
    }

    /// Whether it is valid, with times so simple that their sum cannot overflow.
    #[inline]
    pub(crate) fn is_surely_valid(&self) -> bool {
        let (onset, duration) = (self.onset, self.duration);
        let terms = onset.numer() | onset.denom() | duration.numer() | duration.denom();
        (terms >> 31 == 0)
            & (duration.numer() > 0)
            & (self.velocity() > 0)
            & PLAYABLE.contains(&self.pitch)
            & PLAYABLE.contains(&self.pitch.wrapping_add(self.glide))
    }

    #[cold]
    fn check_in_full(&self) -> Result<()> {
        let (onset, duration) = (self.onset, self.duration);
        if onset.is_negative() {
            return Err(Error::new(format!("a note cannot start at {onset}, before time 0"))
                .help("start later; for an upbeat, give the meter a pickup"));
        }
        if !duration.is_positive() {
            return Err(Error::new(format!("a note's duration must be above 0, not {duration}"))
                .help("durations are in whole notes: a quarter note is 1/4"));
        }
        if onset.checked_add(duration).is_none() {
            return Err(Error::new(format!(
                "the end of a note of {duration} at {onset} overflows"
            ))
            .help("use simpler ratios, or snap the times to a `grid`"));
        }
        if self.velocity() == 0 {
            return Err(Error::new("a note's velocity must be from 1 to 127"));
        }
        self.check_pitch()
    }

    fn check_pitch(&self) -> Result<()> {
        if !self.pitch().is_playable() {
            return Err(Error::new(format!("pitch {} is outside the keys 0 to 127", self.pitch()))
                .help("keep pitches from C-1 to G9; C4 is 60"));
        }
        match self.pitch.checked_add(self.glide) {
            Some(release) if PLAYABLE.contains(&release) => Ok(()),
            _ => Err(self.glides_out(self.glide())),
        }
    }

    fn glides_out(&self, semitones: f64) -> Error {
        let pitch = self.pitch();
        Error::new(format!("a glide of {semitones} from {pitch} ends outside the keys 0 to 127"))
            .help("`glide` is the semitones travelled, and `glide-to` the pitch reached")
    }
}

/// The terms of the nearest positive ratio to `gate` whose terms fit 16 bits.
fn narrowed(gate: Ratio) -> Result<[u16; 2]> {
    if let (Ok(numer), Ok(denom)) = (gate.numer().try_into(), gate.denom().try_into()) {
        return Ok([numer, denom]);
    }
    // Only the larger term needs bounding, so a gate above 1 is fitted upside down.
    let long = gate > Ratio::ONE;
    let share = if long { gate.to_f64().recip() } else { gate.to_f64() };
    let best = Ratio::best(share, u16::MAX.into())?;
    let (small, large) =
        if best.is_zero() { (1, u16::MAX) } else { (best.numer() as u16, best.denom() as u16) };
    Ok(if long { [large, small] } else { [small, large] })
}

impl fmt::Debug for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (pitch, velocity) = (self.pitch(), self.velocity());
        write!(f, "Note({pitch} at {} for {}, velocity {velocity}", self.onset, self.duration)?;
        if self.gate() != Ratio::ONE {
            write!(f, ", gate {}", self.gate())?;
        }
        if self.glide != 0 {
            write!(f, ", glide {}", self.glide())?;
        }
        let names = [
            self.articulation.map(Articulation::name),
            self.is_slurred().then_some("slurred"),
            self.instrument.map(Instrument::name),
        ];
        names.iter().flatten().try_for_each(|name| write!(f, ", {name}"))?;
        f.write_str(")")
    }
}
