//! The way to a voice's notes, which may still be in the making.

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak};

use ordinate_score::Note;
use ordinate_time::Ratio;

use super::heard::Heard;

/// Gives the notes of one voice. It is connected before any voice that reads it runs.
#[derive(Default)]
pub(crate) struct Feed {
    through: OnceLock<Box<dyn Fn(Ratio) -> Arc<Heard> + Send + Sync>>,
    /// How far before their own time its readers look, and where those have come to that lag behind it.
    needs: Mutex<(f64, Vec<Weak<Ratio>>)>,
}

impl Feed {
    pub(crate) fn connect(&self, through: impl Fn(Ratio) -> Arc<Heard> + Send + Sync + 'static) {
        self.through.get_or_init(|| Box::new(through));
    }

    /// The voice's notes, up to those that start at `time` at least. Of a voice with no end, those
    /// that no reader can need may be gone.
    pub(crate) fn through(&self, time: Ratio) -> Arc<Heard> {
        self.through
            .get()
            .map_or_else(|| Arc::new(Heard::new(Vec::new(), None)), |through| through(time))
    }

    fn needs(&self) -> std::sync::MutexGuard<'_, (f64, Vec<Weak<Ratio>>)> {
        self.needs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Notes that a reader looks back by `time` on the score's clock.
    pub(crate) fn look_back(&self, time: f64) {
        let mut needs = self.needs();
        needs.0 = needs.0.max(time);
    }

    /// The earliest time that its readers can still ask about, where all have come as far as `present`.
    pub(crate) fn needed_from(&self, present: f64) -> f64 {
        let needs = self.needs();
        needs
            .1
            .iter()
            .filter_map(Weak::upgrade)
            .fold(present - needs.0, |first, time| first.min(time.to_f64()))
    }
}

impl fmt::Debug for Feed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Feed")
    }
}

/// One reader's place in a voice. Its times are on the score's clock.
#[derive(Clone, Debug)]
pub(crate) struct Listener {
    feed: Arc<Feed>,
    heard: Option<Arc<Heard>>,
    /// The note at which it last looked.
    index: usize,
    /// Keeps the notes from this time on, for a reader that may lag behind.
    hold: Option<Arc<Ratio>>,
}

impl Listener {
    pub(crate) fn new(feed: Arc<Feed>) -> Self {
        Self { feed, heard: None, index: 0, hold: None }
    }

    /// The notes, up to those that start at `time` at least.
    #[inline]
    pub(crate) fn through(&mut self, time: Ratio) -> &Heard {
        self.heard.take_if(|heard| heard.until.is_some_and(|until| until <= time));
        self.heard.get_or_insert_with(|| self.feed.through(time))
    }

    /// Whether the voice is known to have an end.
    pub(crate) fn has_all(&self) -> bool {
        self.heard.as_ref().is_some_and(|heard| heard.until.is_none())
    }

    /// The notes, and how many of them start before `time`, or `also_at` it.
    #[inline]
    fn seek(&mut self, time: Ratio, also_at: bool) -> (&[Note], usize) {
        self.through(time);
        let notes = self.heard.as_ref().map_or(&[][..], |heard| heard.notes());
        let is_before =
            |note: &Note| if also_at { note.onset() <= time } else { note.onset() < time };
        let near = notes.get(self.index..).filter(|near| near.first().is_some_and(is_before));
        self.index =
            match near.and_then(|near| near.iter().take(4).position(|note| !is_before(note))) {
                Some(count) => self.index + count,
                None => notes.partition_point(is_before),
            };
        (notes, self.index)
    }

    /// The first notes that start together at `time` or, if they must be `later`, after it. It need not look past `stop`.
    pub(crate) fn next(&mut self, time: Ratio, later: bool, stop: Option<Ratio>) -> &[Note] {
        loop {
            let (notes, index) = self.seek(time, later);
            let is_missing = index == notes.len();
            match self.heard.as_ref().and_then(|heard| heard.until) {
                Some(until) if is_missing && stop.is_none_or(|stop| until < stop) => {
                    let ahead = (until.floor() - time.floor()).max(1);
                    self.through(until.checked_add(ahead).unwrap_or(Ratio::MAX));
                }
                Some(until) if self.hold.as_deref() != Some(&until) => {
                    let mut needs = self.feed.needs();
                    needs.1.retain(|hold| hold.strong_count() > 0);
                    needs.1.push(Arc::downgrade(self.hold.insert(Arc::new(until))));
                    break;
                }
                _ => break,
            }
        }
        let notes = self.heard.as_ref().map_or(&[][..], |heard| &heard.notes()[self.index..]);
        notes.chunk_by(|a, b| a.onset() == b.onset()).next().unwrap_or_default()
    }

    /// The highest of the notes that last began by `time`; before the first, of those.
    pub(crate) fn last_begun(&mut self, time: Ratio) -> Option<Note> {
        let (notes, begun) = self.seek(time, true);
        let note =
            notes[..begun].last().copied().or_else(|| self.next(time, false, None).last().copied());
        self.release();
        note
    }

    /// Lets the voice forget the notes that this has not yet read.
    pub(crate) fn release(&mut self) {
        self.hold = None;
    }
}
