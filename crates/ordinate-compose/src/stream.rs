//! From a piece to its notes, one at a time: the voices take turns, each as far as the next note needs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ordinate_report::{Error, Limits, Result, Warning};
use ordinate_score::{Ensemble, Instrument, Note, Performer, TimedNote};
use ordinate_time::Ratio;

use crate::build::Piece;
use crate::findings::Findings;
use crate::finish::VoiceRun;
use crate::plan::Plan;
use crate::run::Goal;
use crate::search::Heard;

/// The longest chain of voices with no end that each read the next. Each waits on the stack.
const MAX_CHAIN: usize = 64;

impl Piece {
    /// The notes of all voices in order of onset, made as they are asked for. They are the notes
    /// that [`render`](Self::render) gives, but here the piece needs no end.
    ///
    /// ```
    /// # use ordinate_compose::{generate, piece, voice};
    /// # use ordinate_chance::choice;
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

impl NoteStream {
    fn new(Plan { planner, score, voices }: Plan) -> Result<Self> {
        let voice = |run: VoiceRun| Voice {
            name: run.finisher.part.name().into(),
            instrument: run.finisher.part.instrument(),
            performer: Performer::new(&run.finisher.part),
            frontier: Some(Ratio::ZERO),
            run: Arc::new(Mutex::new(run)),
        };
        let voices: Vec<Voice> = voices.into_iter().map(voice).collect();
        let resolved = planner.resolved.voices.iter().zip(&planner.feeds).zip(&voices);
        let mut read: Vec<_> = resolved.filter(|((voice, _), _)| voice.is_read).collect();
        read.sort_by_key(|((voice, _), _)| voice.round);
        for ((resolved, feed), Voice { run, .. }) in read {
            if lock(run).cx.goal != (Goal::Stream { is_endless: true }) {
                lock(run).make_whole(feed);
            } else if resolved.round < MAX_CHAIN {
                let run = Arc::clone(run);
                feed.connect(move |time| heard_through(&mut lock(&run), time));
            } else {
                let error = Error::limit(format!(
                    "more than {MAX_CHAIN} voices with no end each read the next"
                ));
                return Err(lock(run).blame(error.help("let more of them read the same voice")));
            }
        }
        Ok(Self {
            turns: (0..voices.len()).map(|index| Reverse((Ratio::ZERO, index))).collect(),
            voices,
            ensemble: score.ensemble().into_owned(),
            heard_until: planner.resolved.may_pause.then_some(Ratio::ZERO),
            present: Ratio::ZERO,
            held: 0,
            fault: None,
            findings: planner.findings,
            limits: planner.limits,
        })
    }

    /// What has been done not quite as asked, so far.
    pub fn warnings(&self) -> Vec<Warning> {
        let findings = Findings::default();
        findings.add(&self.findings, |warning| warning);
        self.voices.iter().for_each(|voice| lock(&voice.run).report_to(&findings));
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
        run.forget_before(self.present);
        if let Some((time, error)) =
            run.fault().filter(|it| self.fault.as_ref().is_none_or(|first| it.0 < first.0))
        {
            self.fault = Some((time, error));
        }
    }

    /// Performs the next note of a voice.
    fn play(&mut self, index: usize) -> Option<StreamedNote> {
        let performer = &self.voices[index].performer;
        if self.heard_until.is_some() || !performer.peek()?.is_plain() {
            let needed = performer.needs()?;
            self.make_through(index, needed);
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
    Arc::new(Heard::new(run.finisher.heard.clone().unwrap_or_default()))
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
