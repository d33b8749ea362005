//! A source that reads other voices.

use std::cell::OnceCell;
use std::fmt;
use std::sync::Arc;

use ordinate_chance::{Draw, Step};
use ordinate_report::{Error, Result, did_you_mean, listed, quoted};
use ordinate_score::Note;
use ordinate_time::{Ratio, Value};

use super::feed::Listener;
use crate::time::Clock;
use crate::value::overflow;

/// What other voices hold at the onset of a step, for the closure of [`of_voices`](crate::of_voices).
#[derive(Debug)]
pub struct Voices<'a> {
    names: &'a [String],
    notes: Vec<Vec<Note>>,
    /// A voice that the closure asked for, but did not name.
    stranger: OnceCell<String>,
}

impl Voices<'_> {
    /// The written notes of `voice` that sound, from the lowest up. Their times are on the score's clock.
    ///
    /// Rendering fails unless the voice is one of those that were named.
    pub fn sounding(&self, voice: &str) -> &[Note] {
        let index = self.names.iter().position(|name| name == voice);
        if index.is_none() {
            self.stranger.get_or_init(|| voice.to_owned());
        }
        index.map_or(&[], |index| &self.notes[index])
    }
}

type Closure = dyn Fn(&Step, &Voices<'_>) -> Value + Send + Sync;

/// What is read of a voice.
#[derive(Clone)]
pub(crate) enum Reading {
    /// Something of the note that last began.
    OfNote(fn(&Note) -> Value),
    /// Whether it sounds, or whether it does not.
    Sounds(bool),
    Own(Arc<Closure>),
}

impl Reading {
    const NAMED: [(&str, Self); 5] = [
        ("pitch", Self::OfNote(|note| note.pitch().into())),
        ("velocity", Self::OfNote(|note| note.velocity().into())),
        ("duration", Self::OfNote(|note| note.duration().into())),
        ("sounding", Self::Sounds(true)),
        ("silent", Self::Sounds(false)),
    ];

    pub(crate) fn named(text: &str) -> Result<Self> {
        let found =
            Self::NAMED.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
        found.map(|(_, reading)| reading).ok_or_else(|| {
            let names = Self::NAMED.map(|(name, _)| name);
            Error::new(format!("a voice has no {} to follow", quoted(text)))
                .maybe_help(did_you_mean(text, names))
                .help(format!("follow its {}", listed(names, "or")))
        })
    }
}

impl fmt::Debug for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reading")
    }
}

/// The state of a `<follow>`.
#[derive(Clone)]
pub(crate) struct Following {
    pub(crate) names: Arc<[String]>,
    pub(crate) listeners: Vec<Listener>,
    pub(crate) reading: Reading,
    pub(crate) delay: Ratio,
    /// The clock that steps are on.
    pub(crate) clock: Arc<Clock>,
}

fn sounding(listener: &mut Listener, time: Ratio) -> Vec<Note> {
    let mut notes = Vec::new();
    listener.through(time).around(time, &mut |note, sounds| notes.extend(sounds.then_some(*note)));
    notes.sort_by_key(Note::pitch);
    notes
}

impl Draw for Following {
    fn draw(&mut self, step: &Step) -> Result<Value> {
        let time =
            self.clock.score_time(step.time.checked_sub(self.delay).ok_or_else(overflow)?)?;
        match &self.reading {
            Reading::Sounds(wanted) => {
                Ok((self.listeners[0].through(time).sounds(time) == *wanted).into())
            }
            Reading::OfNote(read) => {
                self.listeners[0].last_begun(time).as_ref().map(read).ok_or_else(|| {
                    Error::new(format!(
                        "the voice {} has no notes to follow",
                        quoted(&self.names[0])
                    ))
                    .help("give it some; in a section, only its part there can be followed")
                })
            }
            Reading::Own(closure) => {
                let notes =
                    self.listeners.iter_mut().map(|listener| sounding(listener, time)).collect();
                let voices = Voices { names: &self.names, notes, stranger: OnceCell::new() };
                let value = closure(step, &voices);
                let Some(name) = voices.stranger.get() else { return Ok(value) };
                Err(Error::new(format!(
                    "the closure reads the voice {}, but does not name it",
                    quoted(name)
                ))
                .help("list it in `of_voices`, so that it is made first"))
            }
        }
    }
}
