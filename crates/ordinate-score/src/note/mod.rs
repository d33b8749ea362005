//! One written note.

mod details;
mod extras;
mod marks;

use std::fmt;
use std::hash::{Hash, Hasher};

use ordinate_report::{Error, Result};
use ordinate_time::Ratio;

use self::details::{Details, LINE, MARKS, SHIFT};
use crate::marks::{Mark, Staff};
use crate::pitch::{MICRO, PLAYABLE, to_micro};
use crate::{Articulation, Instrument, IntoPitch, MF, Pitch, Spelling};

/// The most times its written length that a note can sound.
const MAX_GATE: i64 = 16;
/// The bit of [`Note::velocity_and_slur`] that a velocity leaves free.
const SLUR: u8 = 0x80;
/// The bit of [`Note::articulations_and_typed`] that the articulations leave free.
const TYPED: u8 = 1 << Articulation::ALL.len();
/// The most milliseconds that a note can be early or late.
const MAX_SHIFT: f64 = 10_000.0;
/// The steps of a millisecond that a shift is held in.
const SHIFT_STEPS: f64 = 100.0;

/// A pitch with an exact onset and written length, and how it is to be played.
///
/// Notes that differ only in spelling are not equal. Equality ignores where a note came from: its
/// [`line`](Self::line), and whether its dynamic [was typed](Self::has_typed_dynamic).
#[derive(Clone, Copy)]
pub struct Note {
    onset: Ratio,
    duration: Ratio,
    /// In millionths of a semitone, as `glide` is.
    pitch: i32,
    glide: i32,
    gate: [u16; 2],
    velocity_and_slur: u8,
    spelling: Option<Spelling>,
    /// The low bits of its [`Marks`].
    articulations_and_typed: u8,
    instrument: Option<Instrument>,
    details: Details,
}

const _: () = assert!(size_of::<Note>() == 56);
const _: () = assert!(
    Details::NONE.with(MARKS, !0).get(MARKS).count_ones() + TYPED.ilog2() >= Mark::ALL.len() as u32
);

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
            articulations_and_typed: 0,
            instrument: None,
            details: Details::NONE,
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

    /// The milliseconds by which it is played late, or early if below 0.
    #[inline]
    pub fn shift(&self) -> f64 {
        f64::from(self.details.get_signed(SHIFT)) / SHIFT_STEPS
    }

    /// The line of its voice that it belongs to: 0 is the main line, and the children of a
    /// `together` count from 1.
    #[inline]
    pub const fn line(&self) -> usize {
        self.details.get(LINE) as usize
    }

    /// Whether its velocity was given as a dynamic such as `mf`, which the page then prints.
    #[inline]
    pub const fn has_typed_dynamic(&self) -> bool {
        self.articulations_and_typed & TYPED != 0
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

    /// Whether it has no gate, slur, shift, mark, grace note or word for a performance to heed.
    #[doc(hidden)]
    #[inline]
    pub const fn is_plain(&self) -> bool {
        (self.gate[0] == self.gate[1])
            & (self.articulations() == 0)
            & !self.is_slurred()
            & !self.is_marked()
    }

    /// Whether it has a shift, a grace note, a word, or a mark that is no articulation.
    #[doc(hidden)]
    #[inline]
    pub const fn is_marked(&self) -> bool {
        !self.details.is_silent()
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
        if !gate.is_positive() || gate > Ratio::integer(MAX_GATE) {
            return Err(Error::new(format!(
                "a gate must be above 0 and at most {MAX_GATE}, not {gate}"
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

    /// The note played `milliseconds` late, or early if below 0, to the nearest hundredth.
    ///
    /// # Errors
    /// If that is more than ten seconds.
    #[inline]
    pub fn with_shift(self, milliseconds: impl Into<f64>) -> Result<Self> {
        let milliseconds = milliseconds.into();
        if !(-MAX_SHIFT..=MAX_SHIFT).contains(&milliseconds) {
            return Err(Error::new(format!(
                "a shift must be from -{MAX_SHIFT} to {MAX_SHIFT} milliseconds, not {milliseconds}"
            ))
            .help("players are usually within 10 or 20; to move a note on the page too, change its onset"));
        }
        let steps = (milliseconds * SHIFT_STEPS).round() as i32;
        Ok(Self { details: self.details.with(SHIFT, steps as u32), ..self })
    }

    /// The note in another [`line`](Self::line) of its voice. Lines past 255 count as that one.
    #[inline]
    #[must_use]
    pub fn with_line(self, line: usize) -> Self {
        Self { details: self.details.with(LINE, line.min(u8::MAX.into()) as u32), ..self }
    }

    /// The note with its velocity taken as a typed dynamic, or as a computed one.
    #[inline]
    #[must_use]
    pub const fn with_typed_dynamic(self, typed: bool) -> Self {
        let typed = if typed { TYPED } else { 0 };
        Self { articulations_and_typed: self.articulations() | typed, ..self }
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

    /// The note with all that `model` has but its times, pitch, glide and velocity.
    #[doc(hidden)]
    #[inline(always)]
    #[must_use]
    pub const fn in_the_manner_of(self, model: &Self) -> Self {
        let velocity_and_slur = self.velocity() | model.velocity_and_slur & SLUR;
        Self {
            gate: model.gate,
            velocity_and_slur,
            articulations_and_typed: model.articulations_and_typed,
            instrument: model.instrument,
            details: model.details,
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
        check_playable(self.pitch())?;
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

fn check_playable(pitch: Pitch) -> Result<()> {
    if pitch.is_playable() {
        return Ok(());
    }
    Err(Error::new(format!("pitch {pitch} is outside the keys 0 to 127"))
        .help("keep pitches from C-1 to G9; C4 is 60"))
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

impl Note {
    /// All that equality judges.
    fn identity(&self) -> impl Eq + Hash + use<> {
        let Self { onset, duration, pitch, glide, gate, velocity_and_slur, .. } = *self;
        let manner = (self.spelling, self.articulations(), self.instrument);
        (onset, duration, pitch, glide, gate, velocity_and_slur, manner, self.details.with(LINE, 0))
    }
}

impl PartialEq for Note {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Note {}

impl Hash for Note {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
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
        self.marks().iter().try_for_each(|mark| write!(f, ", {mark}"))?;
        self.grace().iter().try_for_each(|pitch| write!(f, ", grace {pitch}"))?;
        if let Some(text) = self.text() {
            write!(f, ", text {text:?}")?;
        }
        if let Some(lyric) = self.lyric() {
            write!(f, ", lyric {:?}", lyric.as_str())?;
        }
        if self.shift() != 0.0 {
            write!(f, ", shift {}", self.shift())?;
        }
        let names = [
            self.staff().map(Staff::name),
            self.is_slurred().then_some("slurred"),
            self.instrument.map(Instrument::name),
        ];
        names.iter().flatten().try_for_each(|name| write!(f, ", {name}"))?;
        f.write_str(")")
    }
}
