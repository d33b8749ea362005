//! Changing and dropping notes, one at a time.

use ordinate_report::Result;
use ordinate_time::{Meters, Ratio};

use crate::{Note, Part, Score};

impl Part {
    /// The part with each note as `change` gives it.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, pitches::*};
    /// let part = Part::new("A").with_notes(vec![Note::new(0, 1, C4)?])?;
    /// let loud = part.map_notes(|note| note.with_velocity(112))?;
    /// assert_eq!(loud.notes()[0].velocity(), 112);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first that `change` gives, with this voice named.
    pub fn map_notes(&self, mut change: impl FnMut(Note) -> Result<Note>) -> Result<Self> {
        let notes = self.notes().iter().map(|&note| change(note)).collect::<Result<_>>();
        self.holding(notes.map_err(|error| error.in_voice(self.name()))?)
    }

    /// The part with only the notes that `keep` accepts. The others leave silence.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, pitches::*};
    /// let part = Part::new("A").with_notes(vec![Note::new(0, 1, C3)?, Note::new(0, 1, E4)?])?;
    /// assert_eq!(part.retain_notes(|note| note.pitch() < C4).notes().len(), 1);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use = "this gives a new part, and leaves the old one as it is"]
    pub fn retain_notes(&self, keep: impl FnMut(&Note) -> bool) -> Self {
        let notes = self.notes().iter().copied().filter(keep).collect();
        self.holding(notes).expect("a part's own notes and controllers are valid")
    }

    /// As [`map_notes`](Self::map_notes), but an error names its bar too.
    pub(super) fn map_notes_in(
        &self,
        meters: &Meters,
        mut change: impl FnMut(Note) -> Result<Note>,
    ) -> Result<Self> {
        self.map_notes(|note| change(note).map_err(|it| it.in_bar(meters.bar_at(note.onset()))))
    }

    /// A copy with other notes.
    fn holding(&self, notes: Vec<Note>) -> Result<Self> {
        let mut part = self.emptied().with_notes(notes)?;
        self.controls().iter().try_for_each(|control| part.add_control(control.clone()))?;
        Ok(part)
    }
}

impl Score {
    /// The score with each note of each part as `change` gives it. It grows if a note needs that.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, marks::Mark, pitches::*};
    /// # let part = Part::new("A").with_notes(vec![Note::new(0, 1, C4)?])?;
    /// # let score = Score::new("").with_part(part)?;
    /// let mirrored = score.map_notes(|note| note.with_pitch(2 * G4.key() - note.pitch().key()))?;
    /// let dry = mirrored.map_notes(|note| Ok(note.with_marks(Mark::Staccato)))?;
    /// assert_eq!(dry.parts()[0].notes()[0].pitch(), D5);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// The first that `change` gives, with its voice and bar.
    pub fn map_notes(&self, mut change: impl FnMut(Note) -> Result<Note>) -> Result<Self> {
        let parts = self.parts().iter().map(|part| part.map_notes_in(self.meters(), &mut change));
        Ok(self.holding(parts.collect::<Result<_>>()?))
    }

    /// The score with only the notes that `keep` accepts. It keeps its length and all its parts.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # use ordinate_time::r;
    /// # let notes = vec![Note::new(0, r(1, 8), C4)?, Note::new(1, 1, E4)?];
    /// # let score = Score::new("").with_part(Part::new("A").with_notes(notes)?)?;
    /// let skeleton = score.retain_notes(|note| note.duration() >= r(1, 4));
    /// assert_eq!((skeleton.note_count(), skeleton.length()), (1, score.length()));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use = "this gives a new score, and leaves the old one as it is"]
    pub fn retain_notes(&self, mut keep: impl FnMut(&Note) -> bool) -> Self {
        self.holding(self.parts().iter().map(|part| part.retain_notes(&mut keep)).collect())
    }

    /// A copy with `parts` in the places of its own, whose names they have.
    pub(super) fn holding(&self, parts: Vec<Part>) -> Self {
        self.with_parts_of_length(parts, self.length())
    }

    /// The same, but as short as `length` if the parts allow.
    pub(super) fn with_parts_of_length(&self, parts: Vec<Part>, length: Ratio) -> Self {
        let length = parts.iter().map(Part::end).fold(length, Ord::max);
        let mut score = self.without_parts();
        (score.parts, score.length) = (parts, length);
        score
    }
}
