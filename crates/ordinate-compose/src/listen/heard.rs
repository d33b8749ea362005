//! A voice, as other voices read it.

use std::sync::OnceLock;

use ordinate_score::{Note, Pitch};
use ordinate_time::Ratio;

/// How many entries of one level of the index an entry of the next stands for.
const FAN: usize = 8;

/// The written notes of a voice on the score's clock, indexed by when they sound.
#[derive(Debug)]
pub(crate) struct Heard {
    notes: Vec<Note>,
    /// The time before which no note is missing; `None` if none is at all.
    pub(crate) until: Option<Ratio>,
    /// The end of each note, then the latest of each [`FAN`] of those, and so on up.
    ends: OnceLock<Vec<Vec<Ratio>>>,
}

impl Heard {
    pub(crate) fn new(mut notes: Vec<Note>, until: Option<Ratio>) -> Self {
        if !notes.is_sorted_by(|a, b| a.onset() < b.onset()) {
            notes.sort_by_key(|note| (note.onset(), note.pitch()));
        }
        Self { notes, until, ends: OnceLock::new() }
    }

    pub(crate) fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn ends(&self) -> &[Vec<Ratio>] {
        self.ends.get_or_init(|| {
            let end = |note: &Note| note.onset().checked_add(note.duration()).unwrap_or(Ratio::MAX);
            let mut ends: Vec<Vec<Ratio>> = vec![self.notes.iter().map(end).collect()];
            while let Some(level) = ends.last().filter(|level| level.len() > FAN) {
                ends.push(
                    level.chunks(FAN).filter_map(|ends| ends.iter().copied().max()).collect(),
                );
            }
            ends
        })
    }

    /// What is heard around `time`.
    pub(crate) fn at(&self, time: Ratio) -> Moment {
        let mut moment = Moment::default();
        self.around(time, &mut |note, sounds| {
            moment.notes_read += 1;
            moment.pitches.extend(sounds.then_some(note.pitch()));
            if note.onset() < time {
                moment.just_before = moment.just_before.max(Some(note.pitch()));
            }
        });
        moment.pitches.sort_unstable();
        moment.pitches.dedup();
        moment.pitches.shrink_to_fit();
        moment
    }

    /// Whether any note sounds at `time`.
    pub(crate) fn sounds(&self, time: Ratio) -> bool {
        // At each level, only the entries that no whole entry of the next stands for are read.
        let (levels, mut count) =
            (self.ends(), self.notes.partition_point(|it| it.onset() <= time));
        levels.iter().enumerate().any(|(level, ends)| {
            let first = if level + 1 == levels.len() { 0 } else { count - count % FAN };
            let rest = &ends[first..count];
            count /= FAN;
            rest.iter().any(|&end| end > time)
        })
    }

    /// Visits each note that sounds at `time` or ends just then, and tells which it does.
    pub(crate) fn around(&self, time: Ratio, visit: &mut impl FnMut(&Note, bool)) {
        let started = self.notes.partition_point(|note| note.onset() <= time);
        self.gather(self.ends().len() - 1, 0, started, time, visit);
    }

    /// Visits those of the first `started` notes that lie under the entries of `level` from `first` on.
    fn gather(
        &self,
        level: usize,
        first: usize,
        started: usize,
        time: Ratio,
        visit: &mut impl FnMut(&Note, bool),
    ) {
        let width = FAN.pow(level as u32);
        let entries = self.ends()[level].iter().enumerate().skip(first).take(FAN);
        for (index, &end) in entries.filter(|&(index, &end)| index * width < started && end >= time)
        {
            match level {
                0 => visit(&self.notes[index], end > time),
                _ => self.gather(level - 1, index * FAN, started, time, visit),
            }
        }
    }
}

/// What one voice holds at the onset of another's note.
#[derive(Debug, Default)]
pub(crate) struct Moment {
    /// The pitches that sound, in ascending order.
    pub(crate) pitches: Vec<Pitch>,
    /// The highest pitch that sounded up to the onset.
    pub(crate) just_before: Option<Pitch>,
    pub(crate) notes_read: u64,
}

#[cfg(test)]
mod tests {
    use ordinate_time::r;

    use super::*;

    #[test]
    fn a_voice_sounds_where_one_of_its_notes_does() {
        for count in [0, 1, 8, 9, 64, 65, 200] {
            let length = |index: i64| if index % 61 == 3 { 90 } else { 1 + index % 3 };
            let note = |index| Note::new(r(3 * index, 1), r(length(index), 1), 60).unwrap();
            let heard = Heard::new((0..count).map(note).collect(), None);
            for time in (-1..700).map(|time| r(time, 1)) {
                let sounds = heard.notes.iter().any(|it| (it.onset()..it.end()).contains(&time));
                assert_eq!(heard.sounds(time), sounds, "{count} notes, at {time}");
            }
        }
    }
}
