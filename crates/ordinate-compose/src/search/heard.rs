//! A voice, as other voices read it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use ordinate_score::{Note, Pitch};
use ordinate_time::Ratio;

/// How many entries of one level of the index an entry of the next stands for.
const FAN: usize = 8;

/// The way to another voice's notes. It is connected before any voice that reads it runs.
#[derive(Default)]
pub(crate) struct Feed(OnceLock<Box<dyn Fn(Ratio) -> Arc<Heard> + Send + Sync>>);

impl Feed {
    pub(crate) fn connect(&self, through: impl Fn(Ratio) -> Arc<Heard> + Send + Sync + 'static) {
        self.0.get_or_init(|| Box::new(through));
    }

    /// The voice's notes, up to those that start at `time` at least. Of a voice with no end, those
    /// that ended before the stream's present may be gone.
    pub(crate) fn through(&self, time: Ratio) -> Arc<Heard> {
        self.0.get().map_or_else(|| Arc::new(Heard::new(Vec::new())), |through| through(time))
    }
}

impl fmt::Debug for Feed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Feed")
    }
}

/// The written notes of a voice on the score's clock, indexed by when they sound.
#[derive(Debug)]
pub(crate) struct Heard {
    notes: Vec<Note>,
    /// The end of each note, then the latest of each [`FAN`] of those, and so on up.
    ends: Vec<Vec<Ratio>>,
}

impl Heard {
    pub(crate) fn new(mut notes: Vec<Note>) -> Self {
        notes.sort_by_key(|note| (note.onset(), note.pitch()));
        let end = |note: &Note| note.onset().checked_add(note.duration()).unwrap_or(Ratio::MAX);
        let mut ends: Vec<Vec<Ratio>> = vec![notes.iter().map(end).collect()];
        while let Some(level) = ends.last().filter(|level| level.len() > FAN) {
            let latest = level.chunks(FAN).filter_map(|ends| ends.iter().copied().max()).collect();
            ends.push(latest);
        }
        Self { notes, ends }
    }

    pub(super) fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What is heard around `time`.
    pub(super) fn at(&self, time: Ratio) -> Moment {
        let mut moment = Moment::default();
        let started = self.notes.partition_point(|note| note.onset() <= time);
        self.gather(self.ends.len() - 1, 0, started, time, &mut moment);
        moment.pitches.sort_unstable();
        moment.pitches.dedup();
        moment.pitches.shrink_to_fit();
        moment
    }

    /// Adds those of the first `started` notes that lie under the entries of `level` from `first` on.
    fn gather(&self, level: usize, first: usize, started: usize, time: Ratio, moment: &mut Moment) {
        let width = FAN.pow(level as u32);
        let entries = self.ends[level].iter().enumerate().skip(first).take(FAN);
        for (index, &end) in entries.filter(|&(index, &end)| index * width < started && end >= time)
        {
            if level > 0 {
                self.gather(level - 1, index * FAN, started, time, moment);
                continue;
            }
            let note = &self.notes[index];
            moment.notes_read += 1;
            moment.pitches.extend((end > time).then_some(note.pitch()));
            if note.onset() < time {
                moment.just_before = moment.just_before.max(Some(note.pitch()));
            }
        }
    }
}

/// What one voice holds at the onset of another's note.
#[derive(Debug, Default)]
pub(super) struct Moment {
    /// The pitches that sound, in ascending order.
    pub(super) pitches: Vec<Pitch>,
    /// The highest pitch that sounded up to the onset.
    pub(super) just_before: Option<Pitch>,
    pub(super) notes_read: u64,
}
