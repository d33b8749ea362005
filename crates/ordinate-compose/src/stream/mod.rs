//! From a piece to its notes, one at a time: the voices take turns, each as far as the next note needs.

mod excerpts;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ordinate_report::{Error, Limits, Result, Warning};
use ordinate_score::{Ensemble, Instrument, Note, Performer, TimedNote};
use ordinate_time::Ratio;

use crate::build::Piece;
use crate::findings::Findings;
use crate::finish::{Signs, VoiceRun};
use crate::harmony::Harmony;
use crate::listen::Heard;
use crate::plan::Plan;
use crate::run::Goal;
use crate::time::Clock;

/// The longest chain of voices with no end that each read the next. Each waits on the stack.
const MAX_CHAIN: usize = 64;

/// How many times a stream advances a voice before it frees what is past.
const FORGETS_AFTER: u64 = 64;

impl Piece {
    /// The notes of all voices in order of onset, made as they are asked for. They are the notes
    /// that [`render`](Self::render) gives, but here the piece needs no end.
    ///
    /// ```
    /// # use ordinate_compose::{generate, piece, voice};
    /// # use ordinate_chance::sources::choice;
    /// let bells = voice("Bells").then(generate().pitch(choice("C5 E5 G5")));
    /// for note in piece("Wind").voice(bells).stream()?.take(100) {
    ///     let note = note?;
    ///     println!("{:.2} s: {} plays {}", note.start(), note.voice(), note.note().pitch());
    /// }
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// All the mistakes that show without drawing the voices' notes. A later fault is the stream's last item.
    pub fn stream(&self) -> Result<NoteStream> {
        NoteStream::new(self.plan(true, Arc::default())?)
    }
}

/// The notes of a piece, made as they are asked for. [`Piece::stream`] gives one.
///
/// Notes with one onset come from the highest voice down, and within a voice from the lowest pitch
/// up. Swing and `shift` move their seconds, but not their order. It may be dropped at any time.
#[derive(Debug)]
pub struct NoteStream {
    voices: Vec<Voice>,
    /// The mute voices that others read, or that have an end.
    muted: Vec<Arc<Mutex<VoiceRun>>>,
    harmonies: Vec<(Arc<Harmony>, Arc<Clock>)>,
    signs: Signs,
    /// How many times it has advanced a voice.
    advances: u64,
    /// Each voice that may have more notes, by a time before which it has none.
    turns: BinaryHeap<Reverse<(Ratio, usize)>>,
    ensemble: Ensemble<'static>,
    /// If a voice may have a fermata: the time before which all voices have been made.
    heard_until: Option<Ratio>,
    /// The onset of the last note that it gave, and how many later ones are made.
    present: Ratio,
    held: u64,
    /// The earliest error, and its time on the score's clock.
    fault: Option<(Ratio, Error)>,
    findings: Findings,
    limits: Limits,
}

#[derive(Debug)]
struct Voice {
    name: Arc<str>,
    instrument: Instrument,
    /// Voices that read it advance it too.
    run: Arc<Mutex<VoiceRun>>,
    performer: Performer,
    /// The time before which the performer has all its notes; `None` once it has them all.
    frontier: Option<Ratio>,
}

/// One note of a [`NoteStream`].
#[derive(Clone, Debug, PartialEq)]
pub struct StreamedNote {
    voice: Arc<str>,
    index: usize,
    instrument: Instrument,
    timed: TimedNote,
}

impl StreamedNote {
    /// The name of its voice.
    pub fn voice(&self) -> &str {
        &self.voice
    }

    /// The place of its voice in the score, from 0.
    pub fn voice_index(&self) -> usize {
        self.index
    }

    /// What plays it.
    pub fn instrument(&self) -> Instrument {
        self.instrument
    }

    /// The note as it is written, on the score's clock.
    pub fn note(&self) -> &Note {
        &self.timed.note
    }

    /// When it is struck, in seconds from the beginning.
    pub fn start(&self) -> f64 {
        self.timed.start
    }

    /// When it is released, in seconds from the beginning.
    pub fn end(&self) -> f64 {
        self.timed.end
    }

    /// How hard it is struck, with any accent.
    pub fn velocity(&self) -> u8 {
        self.timed.velocity
    }
}

fn lock(run: &Mutex<VoiceRun>) -> MutexGuard<'_, VoiceRun> {
    run.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lets voices read one another. One that is read or mute is made whole, unless it has no end.
fn connect(runs: &[Arc<Mutex<VoiceRun>>]) -> Result<()> {
    let mut runs: Vec<_> = runs.iter().collect();
    runs.sort_by_key(|run| lock(run).round);
    for shared in runs {
        let mut run = lock(shared);
        let is_endless = run.cx.goal == Goal::Stream { is_endless: true };
        match run.finisher.heard.is_some() {
            false if is_endless || !run.finisher.is_mute => {}
            _ if !is_endless => run.make_whole(),
            _ if run.round < MAX_CHAIN => {
                // The voice owns its feed, so a strong link would keep both for ever.
                let voice = Arc::downgrade(shared);
                run.feed.connect(move |time| match voice.upgrade() {
                    Some(run) => heard_through(&mut lock(&run), time),
                    None => Arc::new(Heard::new(Vec::new(), None)),
                });
            }
            _ => {
                let error = Error::limit(format!(
                    "more than {MAX_CHAIN} voices with no end each read the next"
                ));
                return Err(run.blame(error.help("let more of them read the same voice")));
            }
        }
    }
    Ok(())
}

impl Voice {
    fn new(run: Arc<Mutex<VoiceRun>>) -> Self {
        let part = lock(&run).finisher.part.clone();
        let (performer, frontier) = (Performer::new(&part), Some(Ratio::ZERO));
        Self { name: part.name().into(), instrument: part.instrument(), run, performer, frontier }
    }
}

impl NoteStream {
    fn new(plan: Plan) -> Result<Self> {
        let (findings, limits) = (Findings::default(), plan.limits().clone());
        findings.add(plan.findings(), |warning| warning);
        let (harmonies, may_pause) = (plan.harmonies(), plan.resolved().may_pause);
        let Plan { score, signs, voices: runs, .. } = plan;
        let runs: Vec<_> = runs.into_iter().map(|run| Arc::new(Mutex::new(run))).collect();
        connect(&runs)?;
        let (mut muted, heard): (Vec<_>, _) =
            runs.into_iter().partition(|run| lock(run).finisher.is_mute);
        muted.retain(|run| {
            let run = lock(run);
            run.finisher.heard.is_some() || run.frontier().is_none()
        });
        let voices: Vec<Voice> = heard.into_iter().map(Voice::new).collect();
        let mut ensemble = score.ensemble().into_owned();
        ensemble.set_tempo(signs.known.1.clone());
        ensemble.set_meters(signs.bars.until(Ratio::ZERO)?);
        ensemble.set_keys(signs.keys(&[], Ratio::MAX));
        let mut stream = Self {
            turns: (0..voices.len()).map(|index| Reverse((Ratio::ZERO, index))).collect(),
            voices,
            muted,
            harmonies,
            signs,
            advances: 0,
            ensemble,
            heard_until: may_pause.then_some(Ratio::ZERO),
            present: Ratio::ZERO,
            held: 0,
            fault: None,
            findings,
            limits,
        };
        stream.conduct(Ratio::ZERO);
        Ok(stream)
    }

    fn runs(&self) -> impl Iterator<Item = &Arc<Mutex<VoiceRun>>> {
        self.voices.iter().map(|voice| &voice.run).chain(&self.muted)
    }

    /// Keeps the earliest of the faults.
    fn fail(&mut self, fault: Option<(Ratio, Error)>) {
        if let Some(fault) =
            fault.filter(|it| self.fault.as_ref().is_none_or(|first| it.0 < first.0))
        {
            self.fault = Some(fault);
        }
    }

    /// Works out the tempo, the meters and the keys as far as `needed`.
    fn conduct(&mut self, needed: Ratio) {
        let error = self.signs.conduct(&mut self.ensemble, self.present, needed).err();
        self.fail(error.map(|error| (self.present, error)));
    }

    /// Frees the chords and the mute notes that no voice can still read.
    fn forget(&self) {
        self.muted.iter().for_each(|run| lock(run).forget_before(self.present.to_f64()));
        let time = self.runs().filter_map(|run| lock(run).frontier()).fold(self.present, Ord::min);
        for (harmony, clock) in &self.harmonies {
            clock.own_time(time).into_iter().for_each(|time| harmony.forget_before(time));
        }
    }

    /// What has been done not quite as asked, so far.
    pub fn warnings(&self) -> Vec<Warning> {
        let findings = Findings::default();
        findings.add(&self.findings, |warning| warning);
        self.signs.form.iter().for_each(|form| form.report_to(&findings));
        self.runs().for_each(|run| lock(run).report_to(&findings, |warning| warning));
        findings.warnings()
    }

    /// Advances a voice until its performer has every note that starts by `time`, or there is an error.
    fn make_through(&mut self, index: usize, time: Ratio) {
        let voice = &mut self.voices[index];
        if voice.frontier.is_none_or(|frontier| frontier > time) {
            return;
        }
        let mut run = lock(&voice.run);
        run.advance_through(time);
        voice.frontier = run.frontier();
        self.held += run.notes.len() as u64;
        run.notes.sort_by_key(|note| (note.onset(), note.pitch()));
        for note in run.notes.drain(..) {
            self.ensemble.hear(&note);
            voice.performer.push(note);
        }
        run.forget_before(self.present.to_f64());
        let fault = run.fault();
        drop(run);
        let faults = self.muted.iter().filter_map(|run| lock(run).fault());
        self.fail(faults.chain(fault).min_by_key(|(time, _)| *time));
        self.advances += 1;
        if self.advances.is_multiple_of(FORGETS_AFTER) {
            self.forget();
        }
    }

    /// Performs the next note of a voice.
    fn play(&mut self, index: usize) -> Option<StreamedNote> {
        let performer = &self.voices[index].performer;
        if self.heard_until.is_some() || self.signs.may_change() || !performer.peek()?.is_plain() {
            let needed = performer.needs()?;
            self.make_through(index, needed);
            self.conduct(needed);
            if self.heard_until.is_some_and(|until| until <= needed) {
                (0..self.voices.len()).for_each(|other| self.make_through(other, needed));
                self.heard_until = self.voices.iter().filter_map(|voice| voice.frontier).min();
                self.ensemble.forget_before(self.present);
            }
        }
        let voice = &mut self.voices[index];
        let timed = voice.performer.pop(&self.ensemble)?;
        (self.present, self.held) = (timed.note.onset(), self.held - 1);
        self.limits.renew(self.held);
        let instrument = timed.note.instrument().unwrap_or(voice.instrument);
        Some(StreamedNote { voice: Arc::clone(&voice.name), index, instrument, timed })
    }
}

/// What other voices can read of `run`, once it has made the notes that start by `time`.
fn heard_through(run: &mut VoiceRun, time: Ratio) -> Arc<Heard> {
    run.advance_through(time);
    Arc::new(Heard::new(run.finisher.heard.clone().unwrap_or_default(), run.frontier()))
}

impl Iterator for NoteStream {
    type Item = Result<StreamedNote>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(Reverse((time, index))) = self.turns.pop()
            && self.fault.as_ref().is_none_or(|(fault, _)| time < *fault)
        {
            self.make_through(index, time);
            let is_due =
                self.voices[index].performer.peek().is_some_and(|note| note.onset() <= time);
            let is_sound = self.fault.as_ref().is_none_or(|(fault, _)| time < *fault);
            let note = if is_due && is_sound { self.play(index) } else { None };
            let voice = &self.voices[index];
            let next =
                voice.performer.peek().map(Note::onset).into_iter().chain(voice.frontier).min();
            self.turns.extend(next.map(|next| Reverse((next, index))));
            if note.is_some() {
                return note.map(Ok);
            }
        }
        self.turns.clear();
        self.fault.take().map(|(_, error)| Err(error))
    }
}

impl std::iter::FusedIterator for NoteStream {}
