//! A harmony as plain data.

use ordinate_report::{Error, Result, quoted};
use ordinate_time::Ratio;

use crate::theory::Chord;

/// One of a score's [harmonies](crate::Score::harmonies): a name, and each chord with the time
/// that it starts at, on the score's clock.
///
/// ```
/// # use ordinate_score::Progression;
/// # use ordinate_time::r;
/// let cadence = Progression::new("cadence", [(r(0, 1), "G7".parse()?), (r(1, 2), "C".parse()?)])?;
/// assert_eq!(cadence.chord_at(r(1, 4)).unwrap().symbol(), "G7");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progression {
    name: String,
    chords: Vec<(Ratio, Chord)>,
}

impl Progression {
    /// These chords, which may come in any order. Each lasts until the next.
    ///
    /// # Errors
    /// If one starts before time 0, or two start together.
    pub fn new(
        name: impl Into<String>,
        chords: impl IntoIterator<Item = (Ratio, Chord)>,
    ) -> Result<Self> {
        let (name, mut chords) = (name.into(), Vec::from_iter(chords));
        chords.sort_by_key(|&(at, _)| at);
        let fault = |fault: String| Error::new(format!("harmony {} has {fault}", quoted(&name)));
        if let Some((at, _)) = chords.first().filter(|(at, _)| at.is_negative()) {
            return Err(fault(format!("a chord at {at}, before time 0")));
        }
        if let Some(pair) = chords.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(fault(format!("two chords at {}", pair[0].0)).help("keep one of them"));
        }
        Ok(Self { name, chords })
    }

    /// Its name, which no other harmony of its score has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each chord and the time that it starts at, in order.
    pub fn chords(&self) -> &[(Ratio, Chord)] {
        &self.chords
    }

    /// The last chord to start at or before `time`.
    pub fn chord_at(&self, time: impl Into<Ratio>) -> Option<&Chord> {
        let time = time.into();
        let begun = self.chords.partition_point(|&(at, _)| at <= time);
        self.chords[..begun].last().map(|(_, chord)| chord)
    }
}
