//! The notes of all parts together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordinate_time::Ratio;

use crate::{Note, Part, Score};

impl Part {
    /// The notes that have begun by `time` and whose written ends lie after it.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, pitches::*};
    /// let part = Part::new("A").with_notes(vec![Note::new(0, 1, C4)?, Note::new(1, 1, D4)?])?;
    /// assert_eq!(part.notes_at(1).map(Note::pitch).collect::<Vec<_>>(), [D4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn notes_at<T: Into<Ratio>>(&self, time: T) -> impl Iterator<Item = &Note> + use<'_, T> {
        let (time, notes) = (time.into(), self.notes());
        let begun = &notes[..notes.partition_point(|note| note.onset() <= time)];
        // No note that began longer ago than the longest lasts can still sound.
        let earliest = time.checked_sub(self.longest_duration()).unwrap_or_default();
        let recent = &begun[begun.partition_point(|note| note.onset() < earliest)..];
        recent.iter().filter(move |note| note.end() > time)
    }
}

impl Score {
    /// Every note with its part, by onset, then pitch, then staff.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// let tune = Part::new("Tune").with_notes(vec![Note::new(0, 1, E5)?, Note::new(1, 1, D5)?])?;
    /// let bass = Part::new("Bass").with_notes(vec![Note::new(0, 2, C3)?])?;
    /// let score = Score::new("").with_part(tune)?.with_part(bass)?;
    /// let order: Vec<_> = score.notes().map(|(part, note)| (part.name(), note.pitch())).collect();
    /// assert_eq!(order, [("Bass", C3), ("Tune", E5), ("Tune", D5)]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn notes(&self) -> impl Iterator<Item = (&Part, &Note)> + Clone {
        let parts = self.parts();
        let entry = move |part: usize, place: usize| {
            let note = parts[part].notes().get(place)?;
            Some(Reverse((note.onset(), note.pitch(), part, place)))
        };
        let mut coming: BinaryHeap<_> =
            (0..parts.len()).filter_map(|part| entry(part, 0)).collect();
        std::iter::from_fn(move || {
            let Reverse((_, _, part, place)) = coming.pop()?;
            coming.extend(entry(part, place + 1));
            Some((&parts[part], &parts[part].notes()[place]))
        })
    }

    /// The notes that sound at `time` as they are written, each with its part, from the lowest up.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # let tune = Part::new("Tune").with_notes(vec![Note::new(0, 1, E5)?, Note::new(1, 1, D5)?])?;
    /// # let bass = Part::new("Bass").with_notes(vec![Note::new(0, 2, C3)?])?;
    /// # let score = Score::new("").with_part(tune)?.with_part(bass)?;
    /// let chord: Vec<_> = score.notes_at(1).map(|(_, note)| note.pitch()).collect();
    /// assert_eq!(chord, [C3, D5]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn notes_at<T: Into<Ratio>>(
        &self,
        time: T,
    ) -> impl ExactSizeIterator<Item = (&Part, &Note)> + DoubleEndedIterator + use<'_, T> {
        let time = time.into();
        let parts = self.parts().iter();
        let mut sounding: Vec<_> =
            parts.flat_map(|part| part.notes_at(time).map(move |note| (part, note))).collect();
        sounding.sort_by_key(|(_, note)| note.pitch());
        sounding.into_iter()
    }
}
