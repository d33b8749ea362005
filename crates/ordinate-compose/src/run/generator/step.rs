//! Drawing the parameters of one step.

use std::ops::Range;
use std::sync::Arc;

use ordinate_chance::{Domain, Read, Step, Stream};
use ordinate_report::{Error, Place, Result};
use ordinate_score::Pitch;
use ordinate_time::{Ratio, Value};

use super::derived::Derived;
use super::doubling::Move;
use super::rhythm::{Rhythm, Stride};
use super::ruled::Found;
use crate::bars::Bars;
use crate::cost;
use crate::harmony::Scales;
use crate::run::lyrics::Lyrics;
use crate::source::{SourceKind, SourceState};
use crate::value::{
    Amount, Defaults, Parameter, PitchReader, Style, Tuning, Velocity, chord_size, words,
};

/// The most tones in a chord that is voiced.
const MAX_VOICED: usize = 64;

/// How many steps a generator makes before it tabulates its lists, and the longest that it does.
const SHORT_RUN: u64 = 256;
const MAX_LIST: usize = 4096;

/// One thing that each step draws.
#[derive(Clone, Debug)]
pub(crate) enum Stage {
    /// The duration, and the density with it.
    Rhythm,
    Draw(Parameter, SourceState),
    /// The rhythm, or the pitches, of the notes that it is derived from.
    InheritRhythm,
    InheritPitches,
    /// The voicing that moves least from the one before.
    Lead,
}

/// The started sources of a generator, and all that they have drawn for the present step.
#[derive(Clone, Debug)]
pub(crate) struct Stepper {
    pub(super) rhythm: Rhythm,
    /// In the order of drawing.
    pub(super) stages: Vec<Stage>,
    pub(crate) pitch_reader: PitchReader,
    /// The harmony that gives its scale, and whether that now has no chord.
    pub(crate) harmony: Option<Box<(Scales, bool)>>,
    pub(crate) derived: Option<Box<Derived>>,
    /// Where a first voicing starts, and the last one.
    pub(crate) anchor: Pitch,
    voiced: Vec<Pitch>,
    /// Pitches that a search has found, in place of the source's.
    pub(super) found: Option<Found>,
    /// Whether parameters wait through rests.
    pub(super) waits: bool,
    pub(super) strikes: Stream,
    /// In a long run of listed pitches, each of them, or `None` for a rest.
    listed_pitches: Option<Arc<[Option<Pitch>]>>,
    /// The step at which it next tries to [`tabulate`](Self::tabulate).
    pub(super) tabulates_at: u64,
    /// Whether a source may read the pitch, and whether the degree, which takes a search of the scale.
    shows: (bool, bool),
    /// The text that a note last showed.
    text: Option<Value>,
    pub(super) lyrics: Option<Lyrics>,

    pub(super) step: Step,
    pub(super) stride: Stride,
    pub(super) sounds: bool,
    /// The written length, where it is drawn apart from the duration.
    pub(super) sustain: Option<Ratio>,
    pub(super) chord_size: usize,
    /// In ascending order; none for a rest.
    pub(super) pitches: Vec<Pitch>,
    pub(super) style: Style,
    /// A velocity that had to be held within 1 to 127.
    pub(super) wild_velocity: Option<Velocity>,
}

impl Stepper {
    /// `reads` tells what any of its sources read of their step.
    pub(crate) fn new(
        (rhythm, stages): (Rhythm, Vec<Stage>),
        reads: impl Fn(Read) -> bool,
        pitch_reader: PitchReader,
        waits: bool,
        strikes: Stream,
        defaults: &Defaults,
    ) -> Self {
        let shows_degree = reads(Read::Degree) || reads(Read::Anything);
        Self {
            rhythm,
            stages,
            pitch_reader,
            harmony: None,
            derived: None,
            anchor: Pitch::from_key(60),
            voiced: Vec::new(),
            found: None,
            waits,
            strikes,
            listed_pitches: None,
            tabulates_at: SHORT_RUN,
            shows: (shows_degree || reads(Read::Pitch), shows_degree),
            text: None,
            lyrics: None,
            // On a rest `@pitch` and `@degree` read the last note's: at first, these.
            step: Step { pitch: Some(60.0), degree: Some(0), ..Step::default() },
            stride: Stride::default(),
            sounds: true,
            sustain: None,
            chord_size: 1,
            pitches: Vec::new(),
            style: Style::new(defaults),
            wild_velocity: None,
        }
    }

    /// Clears what belongs to the last step, for a new one at `onset`.
    #[inline]
    pub(super) fn begin(&mut self, onset: Ratio) {
        let step = &mut self.step;
        if std::mem::take(&mut step.has_pitch) {
            let degree = step.degree.filter(|_| self.pitch_reader.tuning.scale().is_some());
            step.last = step.pitch.map(|pitch| (pitch, degree));
        }
        (step.time, step.duration, step.sustain) = (onset, None, None);
        (self.sounds, self.sustain, self.wild_velocity) = (true, None, None);
        self.pitches.clear();
    }

    /// The first onset of a pass that starts at `start`.
    pub(super) fn first(&mut self, start: Ratio, stop: Option<Ratio>) -> Result<Option<Ratio>> {
        self.step.start = start;
        self.begin(start);
        let Some(derived) = &mut self.derived else { return self.rhythm.begin(&self.step, stop) };
        match derived.begin(start, stop)? {
            Some(time) if !derived.keeps_rhythm => {
                self.rhythm.begin(&Step { time, ..self.step }, stop)
            }
            first => Ok(first),
        }
    }

    /// The onset after the present step, if there is one.
    #[inline(always)]
    pub(super) fn next_onset(&self) -> Option<Ratio> {
        self.stride
            .next
            .filter(|_| !self.derived.as_ref().is_some_and(|derived| derived.is_exhausted()))
    }

    /// The work of the present step, whether or not it sounds.
    #[inline(always)]
    pub(super) fn work(&self) -> usize {
        let voiced = self.pitch_reader.voicing.and(self.pitch_reader.chord.as_ref());
        self.style.top().map_or(0, cost::extras)
            + self.derived.as_ref().map_or(0, |derived| 4 * derived.size())
            + voiced.map_or(0, |chord| chord.tones().len().pow(2) / 4)
    }

    /// Fails if it would voice a chord that is too large.
    #[inline]
    fn check_voiced(&self) -> Result<()> {
        let tones = self.pitch_reader.chord.as_ref().map_or(0, |chord| chord.tones().len());
        if tones > MAX_VOICED && self.source(&[Parameter::Voicing]).is_some() {
            return Err(Error::limit(format!(
                "a voicing takes at most {MAX_VOICED} tones, and the chord has {tones}"
            ))
            .help("use a smaller chord, or draw from it with `pitch` and `chord`"));
        }
        Ok(())
    }

    /// Reads the harmony and the notes that the present step stands on.
    fn look_around(&mut self, stop: Option<Ratio>) -> Result<()> {
        if let Some(harmony) = self.harmony.as_deref_mut() {
            self.sounds &= follow_harmony(harmony, &mut self.pitch_reader, self.step.time)?;
            self.check_voiced()?;
        }
        if let Some(derived) = &mut self.derived {
            self.step.from = derived.advance(stop)?;
        }
        Ok(())
    }

    /// Draws some `stages` of the present step. The generator ends at `stop`.
    #[inline(always)]
    pub(super) fn draw(
        &mut self,
        stages: Range<usize>,
        stop: Option<Ratio>,
        bars: &Bars,
    ) -> Result<()> {
        if (self.harmony.is_some() || self.derived.is_some()) && stages.start == 0 {
            self.look_around(stop)?;
        }
        let step = &mut self.step;
        for stage in &mut self.stages[stages] {
            let (parameter, source) = match (stage, &mut self.derived) {
                (Stage::Draw(parameter, source), _) => (parameter, source),
                (Stage::InheritRhythm, Some(derived)) => {
                    self.stride = derived.stride(step.time)?;
                    (step.duration, step.sustain) = (
                        Some(self.stride.length),
                        self.sustain.or(step.from.map(|it| it.duration)),
                    );
                    continue;
                }
                (Stage::Rhythm | Stage::InheritRhythm, _) => {
                    let length = self.rhythm.advance_into(&mut self.stride, step, stop, bars)?;
                    self.sounds &= !self.stride.is_silent;
                    (step.duration, step.sustain) =
                        (Some(length), Some(self.sustain.unwrap_or(length)));
                    continue;
                }
                (stage, derived) => {
                    let reader = &self.pitch_reader;
                    if let (Stage::InheritPitches, Some(derived)) = (stage, derived) {
                        derived.inherit(reader, &mut self.pitches)?;
                    } else if let Some((voicing, chord)) = reader
                        .voicing
                        .zip(reader.chord.as_ref())
                        .filter(|it| !it.1.is_silence() && (self.sounds || !self.waits))
                    {
                        self.voiced = voicing.after(chord, self.anchor, &self.voiced);
                        self.pitches.clone_from(&self.voiced);
                    }
                    show(step, &self.pitches, reader, self.shows);
                    continue;
                }
            };
            match *parameter {
                Parameter::Strike => {
                    let chance = source
                        .next(step, |value| Domain::UNIT.check("strike", words::number(value)?))?;
                    self.sounds &= self.strikes.uniform() < chance;
                }
                _ if self.waits && !self.sounds => {}
                Parameter::Pitch | Parameter::Degree => {
                    let (size, pitches) = (self.chord_size, &mut self.pitches);
                    match (&mut self.found, &self.listed_pitches) {
                        (None, Some(listed)) => pitches.extend(listed[source.pick(step)?]),
                        (None, None) => {
                            source.draw_chord(&self.pitch_reader, step, size, pitches)?
                        }
                        (Some(found), _) => found.take(step, self.sounds, size, pitches)?,
                    }
                    show(step, pitches, &self.pitch_reader, self.shows);
                    self.sounds &= !pitches.is_empty() && size > 0;
                }
                Parameter::Velocity => {
                    let velocity = source.velocity(step)?;
                    self.style.set_velocity(velocity);
                    self.wild_velocity = (!velocity.is_in_range()).then_some(velocity);
                }
                Parameter::Sustain => {
                    let held = |value: &_| {
                        let sustain =
                            Amount::of(value, bars, step.time)?.not_negative("sustain")?;
                        self.rhythm.held(sustain, step.time)
                    };
                    self.sustain = Some(source.next(step, held)?);
                    step.sustain = self.sustain;
                }
                Parameter::Chord => self.chord_size = source.next(step, chord_size)?,
                Parameter::Snap | Parameter::Voicing if source.is_known() => {}
                Parameter::Snap => {
                    self.pitch_reader.snap = source.next(step, |it| it.to_string().parse())?
                }
                Parameter::Voicing => {
                    self.pitch_reader.voicing =
                        Some(source.next(step, |it| it.to_string().parse())?)
                }
                Parameter::Transpose | Parameter::Degrees => {
                    let moves = source.next(step, |it| Move::of(*parameter, it))?;
                    self.derived.iter_mut().for_each(|derived| derived.moves = Some(moves));
                }
                Parameter::Text | Parameter::Lyrics if !self.sounds => {}
                Parameter::Text => source.next(step, |text| {
                    let is_new = self.text.replace(text.clone()).as_ref() != Some(text);
                    let shown = if is_new { text.clone() } else { "none".into() };
                    self.style.set(Parameter::Text, &shown, &self.pitch_reader)
                })?,
                Parameter::Lyrics => {
                    // A source gives further syllables when these run out, but a constant is sung once.
                    let draws_on = source.kind != SourceKind::Constant;
                    if self.lyrics.as_ref().is_none_or(|lyrics| lyrics.is_empty() && draws_on) {
                        self.lyrics =
                            Some(source.next(step, |it| Ok(Lyrics::new(&words::text(it))))?);
                    }
                    let syllable =
                        Value::word(&self.lyrics.get_or_insert_default().next(), None, 0);
                    self.style.set(Parameter::Lyrics, &syllable, &self.pitch_reader)?;
                }
                other => {
                    source.next(step, |value| self.style.set(other, value, &self.pitch_reader))?
                }
            }
        }
        Ok(())
    }

    /// Reads its listed durations and pitches once for all. That changes no note, and pays only in a long run.
    #[cold]
    pub(super) fn tabulate(&mut self, onset: Ratio) {
        if !self.rhythm.tabulate(onset) {
            self.tabulates_at += 1;
            return;
        }
        let is_steady =
            self.harmony.is_none() && self.source(&[Parameter::Chord, Parameter::Snap]).is_none();
        let source = self.source(&PITCHES).filter(|_| is_steady);
        let listed = source.map(|source| source.running.listed());

        self.listed_pitches = listed
            .filter(|listed| (1..=MAX_LIST).contains(&listed.len()))
            .and_then(|listed| listed.iter().map(|it| self.pitch_reader.single(it)).collect());
    }

    /// Whether any of its sources may read a pitch that it has drawn.
    pub(super) fn shows_pitch(&self) -> bool {
        self.shows.0
    }

    /// The place among its stages of the first of `parameters` that it draws.
    pub(super) fn stage_of(&self, parameters: &[Parameter]) -> Option<usize> {
        self.stages
            .iter()
            .position(|it| matches!(it, Stage::Draw(it, _) if parameters.contains(it)))
    }

    pub(super) fn source(&self, parameters: &[Parameter]) -> Option<&SourceState> {
        match &self.stages[self.stage_of(parameters)?] {
            Stage::Draw(_, source) => Some(source),
            _ => None,
        }
    }

    /// Where the first of `parameters` that it draws was written; else `otherwise`.
    pub(super) fn place_of<'a>(
        &'a self,
        parameters: &[Parameter],
        otherwise: &'a Place,
    ) -> &'a Place {
        self.source(parameters).map_or(otherwise, |source| &source.place)
    }
}

/// Gives `pitches` the chord and the scale at `time`, and says whether there is a chord.
#[inline]
pub(super) fn follow_harmony(
    (scales, is_silent): &mut (Scales, bool),
    pitches: &mut PitchReader,
    time: Ratio,
) -> Result<bool> {
    if let Some(reader) = scales.reader().filter(|reader| !reader.holds_at(time)) {
        pitches.chord = Some(reader.at(time)?.sounding.chord.clone());
        *is_silent =
            scales.at(time)?.map(|scale| pitches.tuning = Tuning::Scale(scale.clone())).is_none();
    }
    Ok(!*is_silent)
}

/// Lets later parameters of `step` read the highest of its `pitches`, and its degree, if they may.
#[inline(always)]
fn show(
    step: &mut Step,
    pitches: &[Pitch],
    reader: &PitchReader,
    (shows_pitch, shows_degree): (bool, bool),
) {
    if shows_pitch && let Some(highest) = pitches.last() {
        (step.pitch, step.has_pitch) = (Some(highest.semitones()), true);
        if let Some(scale) = reader.tuning.scale().filter(|_| shows_degree) {
            step.degree = Some(scale.nearest_degree(highest.semitones()));
        }
    }
}

/// The two ways to give a step's pitches.
pub(super) const PITCHES: [Parameter; 2] = [Parameter::Pitch, Parameter::Degree];
