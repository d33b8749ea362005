//! How written notes sound.
//!
//! A note gets its exact [`timing`] from its gate, marks, slur and swing. What is measured in
//! seconds comes after: a [`player`] moves it by its shift or its place in an arpeggio, and
//! [`ornaments`] divide it into sounds. A whole part and a [`stream`] go through the same player.

mod ensemble;
mod ornaments;
mod performed;
mod player;
mod stream;
mod tempo;
mod timing;

use ordinate_report::{Error, Result};
use ordinate_time::{Meters, Ratio};

pub use self::ensemble::Ensemble;
pub use self::performed::Performed;
use self::player::Player;
pub use self::stream::{Performer, TimedNote, TimedSound};
pub use self::tempo::PerformedTempo;
use self::timing::Timings;
use crate::marks::Mark;
use crate::{Note, Part, Score};

/// The most sounds that ornaments and grace notes may add to a score.
const MAX_ADDED_SOUNDS: usize = 10_000_000;

impl Part {
    /// Its notes with their gate, articulation, slur and swing applied, in the order of
    /// [`notes`](Self::notes), which is the order of their starts. `meters` gives the swing its
    /// barlines. [`Score::performed`] adds what depends on the rest of the score.
    pub fn performed<'a>(
        &'a self,
        meters: &'a Meters,
    ) -> impl ExactSizeIterator<Item = Performed<'a>> + use<'a> {
        Timings::new(self, meters)
    }

    /// As [`performed`](Self::performed), from note `first` on, so that threads can share a part.
    /// Where a swung time must be rounded, the first may start a hair before the note before it.
    #[doc(hidden)]
    pub fn performed_from<'a>(
        &'a self,
        first: usize,
        meters: &'a Meters,
    ) -> impl ExactSizeIterator<Item = Performed<'a>> + use<'a> {
        Timings::starting_at(first, self, meters)
    }
}

impl Score {
    /// All that one of its parts sounds, in order of the starts. To [`Part::performed`] this adds
    /// shifts, arpeggios, grace notes and ornaments, so one note may give several sounds. If the
    /// piece states a length, none lasts beyond it.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, marks::Mark, pitches::*};
    /// let mut oboe = Part::new("Oboe");
    /// oboe.push(Note::new(0, 1, E5)?.with_marks(Mark::Turn | Mark::Fermata))?;
    /// let score = Score::new("Turn").with_part(oboe)?;
    /// let sounds: Vec<_> = score.performed(&score.parts()[0]).collect();
    /// assert!(sounds.iter().map(|sound| sound.pitch()).eq([F5, E5, D5, E5]));
    /// assert_eq!(score.performed_tempo().seconds(sounds[3].end()), 4.0);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn performed<'a>(
        &'a self,
        part: &'a Part,
    ) -> impl Iterator<Item = Performed<'a>> + use<'a> {
        Sounds::new(part, self.meters(), &self.ensemble())
    }

    /// Its tempo map with its fermatas, which gives the seconds of a performance.
    pub fn performed_tempo(&self) -> PerformedTempo<'_> {
        let parts = self.parts().iter().filter(|part| part.marks().contains(Mark::Fermata));
        let held = parts.flat_map(Part::notes).filter(|note| note.marks().contains(Mark::Fermata));
        let held = held.map(|note| (note.onset(), note.end()));
        PerformedTempo::new(self.tempo(), held.chain(self.others_fermatas().to_vec()).collect())
    }

    /// Its length in seconds, as it is performed.
    pub fn seconds(&self) -> f64 {
        self.performed_tempo().seconds(self.length())
    }

    /// What its parts share in a performance. A writer makes this once, for all of them.
    #[doc(hidden)]
    pub fn ensemble(&self) -> Ensemble<'_> {
        let end = self.has_stated_length().then(|| self.length());
        Ensemble::new(self.performed_tempo(), self.meters(), self.keys(), end)
    }

    /// Whether some note would sound past its length, if that did not cut it.
    #[doc(hidden)]
    pub fn overhangs(&self) -> bool {
        let uncut = Ensemble::new(self.performed_tempo(), self.meters(), self.keys(), None);
        let is_late = |sound: Performed| !sound.is_within_written() && sound.end() > self.length();
        self.parts().iter().any(|part| !part.is_plain() && uncut.notes(part).any(is_late))
    }

    /// Refuses a score whose ornaments give too many sounds to hold.
    #[doc(hidden)]
    pub fn check_ornaments(&self) -> Result<()> {
        let (ensemble, mut added) = (self.ensemble(), 0);
        for part in self.parts().iter().filter(|part| part.is_marked()) {
            for performed in Timings::new(part, self.meters()) {
                added += ornaments::added_sounds(&performed, ensemble.tempo());
                if added > MAX_ADDED_SOUNDS {
                    return Err(Error::limit(format!(
                        "trills, tremolos and grace notes add more than {MAX_ADDED_SOUNDS} sounds"
                    ))
                    .help("ornament fewer or shorter notes")
                    .in_voice(part.name())
                    .in_bar(self.meters().bar_at(performed.note().onset())));
                }
            }
        }
        Ok(())
    }
}

impl Ensemble<'_> {
    /// A score with its tempo, meters and keys and no parts, that lasts to `end` or to its own.
    pub fn outline(&self, end: Ratio) -> Result<Score> {
        let stated = self.end().filter(|&stated| stated <= end);
        let mut score = Score::new("")
            .with_tempo(self.tempo().written().clone())
            .with_meters(self.meters().clone())
            .with_stated_length(stated.is_some());
        self.keys().iter().try_for_each(|&(at, key)| score.add_key(at, key))?;
        score.with_length(stated.unwrap_or(end))
    }

    /// As [`Score::performed`].
    #[inline]
    pub fn sounds<'a>(&'a self, part: &'a Part) -> impl Iterator<Item = Performed<'a>> + use<'a> {
        Sounds::new(part, self.meters(), self)
    }

    /// Each note of `part` in its written order, from the start of its first sound to the end of
    /// its last, grace notes aside. One that is shifted past the end has no length.
    pub fn notes<'a>(&'a self, part: &'a Part) -> impl Iterator<Item = Performed<'a>> + use<'a> {
        let mut player = Player::new(part);
        with_later(part.notes()).map(move |(note, later)| player.play(note, later, self).whole)
    }

    /// As [`notes`](Self::notes), and quicker, for a part that [is not marked](Part::is_marked).
    pub(crate) fn unmarked_notes<'a>(
        &'a self,
        part: &'a Part,
    ) -> impl Iterator<Item = Performed<'a>> {
        let end = self.end().filter(|_| !part.is_plain());
        Timings::new(part, self.meters()).map(move |note| end.map_or(note, |end| note.until(end)))
    }
}

/// Each note, with those after it.
fn with_later(notes: &[Note]) -> impl Iterator<Item = (&Note, &[Note])> {
    notes.iter().enumerate().map(|(index, note)| (note, &notes[index + 1..]))
}

/// The sounds of a part.
enum Sounds<'a> {
    /// One for each note, cut at any end.
    InTurn(Timings<'a>, Option<Ratio>),
    Sorted(std::vec::IntoIter<Performed<'a>>),
}

impl<'a> Sounds<'a> {
    fn new(part: &'a Part, meters: &'a Meters, ensemble: &Ensemble<'_>) -> Self {
        if !part.is_marked() {
            let end = ensemble.end().filter(|_| !part.is_plain());
            return Self::InTurn(Timings::new(part, meters), end);
        }
        let (mut player, mut sounds) = (Player::new(part), Vec::with_capacity(part.notes().len()));
        for (note, later) in with_later(part.notes()) {
            player.play(note, later, ensemble).sounds(ensemble, |sound| sounds.push(sound));
        }
        sounds.sort_by_key(Performed::start);
        Self::Sorted(sounds.into_iter())
    }
}

impl<'a> Iterator for Sounds<'a> {
    type Item = Performed<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Performed<'a>> {
        match self {
            Self::InTurn(timings, end) => loop {
                let performed = timings.next()?;
                match *end {
                    Some(end) if !performed.is_within_written() => {
                        if performed.start() < end {
                            return Some(performed.until(end));
                        }
                    }
                    _ => return Some(performed),
                }
            },
            Self::Sorted(sounds) => sounds.next(),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self {
            Self::InTurn(timings, None) => timings.size_hint(),
            Self::InTurn(timings, Some(_)) => (0, Some(timings.len())),
            Self::Sorted(sounds) => sounds.size_hint(),
        }
    }
}
