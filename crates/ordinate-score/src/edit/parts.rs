//! Replacing and removing parts.

use ordinate_report::{Error, Result, did_you_mean, listed, quoted};

use crate::{Part, Score};

impl Score {
    /// Puts `part` on the staff of the one called `name`, and returns that one.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # let flute = Part::new("Flute").with_notes(vec![Note::new(0, 1, C5)?])?;
    /// # let mut score = Score::new("").with_part(flute)?;
    /// let higher = score.part("Flute").unwrap().transposed(12)?;
    /// score.replace_part("Flute", higher.with_name("Piccolo"))?;
    /// assert_eq!(score.part("Piccolo").unwrap().notes()[0].pitch(), C6);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no part is called `name`, or another has the new one's name. The score is then as it was.
    pub fn replace_part(&mut self, name: &str, mut part: Part) -> Result<Part> {
        let place = self.place_of(name)?;
        if self.part_by_name.get(part.name()).is_some_and(|&other| other != place) {
            return Err(Error::new(format!("two voices are named {}", quoted(part.name())))
                .help("give each voice a name of its own"));
        }
        part.settle();
        self.part_by_name.remove(name);
        self.part_by_name.insert(part.name().to_owned(), place);
        self.length = self.length.max(part.end());
        Ok(std::mem::replace(&mut self.parts[place], part))
    }

    /// Takes out the part called `name`, and returns it. The score keeps its length, and its choirs
    /// keep their other parts.
    ///
    /// ```
    /// # use ordinate_score::{Part, Score};
    /// let mut score = Score::new("Duet").with_part(Part::new("Tune"))?.with_part(Part::new("Bass"))?;
    /// let tune = score.remove_part("Tune")?;
    /// assert_eq!((tune.name(), score.parts()[0].name()), ("Tune", "Bass"));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no part is called `name`.
    pub fn remove_part(&mut self, name: &str) -> Result<Part> {
        let place = self.place_of(name)?;
        self.part_by_name.remove(name);
        let close_up = |index: &mut usize| *index -= usize::from(*index > place);
        self.part_by_name.values_mut().for_each(close_up);
        for choir in &mut self.choirs {
            close_up(&mut choir.parts.start);
            close_up(&mut choir.parts.end);
        }
        self.choirs.retain(|choir| !choir.parts.is_empty());
        self.choirs.sort_by_key(|choir| (choir.parts.start, std::cmp::Reverse(choir.parts.end)));
        Ok(self.parts.remove(place))
    }

    fn place_of(&self, name: &str) -> Result<usize> {
        self.part_by_name.get(name).copied().ok_or_else(|| {
            let names = || self.parts().iter().map(Part::name);
            let all =
                (!self.parts.is_empty()).then(|| format!("it has {}", listed(names(), "and")));
            Error::new(format!("the score has no part {}", quoted(name)))
                .maybe_help(did_you_mean(name, names()).or(all))
        })
    }
}
