//! Drawing the different pitches of a chord.

use ordinate_chance::{Offer, Step};
use ordinate_report::Result;
use ordinate_score::Pitch;

use super::state::SourceState;
use crate::value::PitchReader;

/// How often a chord draws again for each of its pitches, before it asks the source what is left.
const TRIES: usize = 8;

impl SourceState {
    /// Draws `size` different pitches into `chord`, which is empty, in ascending order. It draws
    /// none if its first value is a rest, and fewer if the source has no more.
    #[inline]
    pub(crate) fn draw_chord(
        &mut self,
        reader: &PitchReader,
        step: &Step,
        size: usize,
        chord: &mut Vec<Pitch>,
    ) -> Result<()> {
        self.next(step, |value| reader.add(value, chord))?;
        if chord.len() < size && !chord.is_empty() {
            self.fill(reader, step, size, chord)?;
        }
        if chord.len() > 1 {
            chord.sort_unstable();
        }
        Ok(())
    }

    fn fill(
        &mut self,
        reader: &PitchReader,
        step: &Step,
        size: usize,
        chord: &mut Vec<Pitch>,
    ) -> Result<()> {
        for _ in 0..TRIES * size {
            self.next(step, |value| reader.add(value, chord))?;
            if chord.len() >= size {
                return Ok(());
            }
        }
        let drawn = chord[0];
        let others: Vec<Pitch> = match self.running.offer(step) {
            Offer::Only => Vec::new(),
            Offer::Listed(mut listed) => {
                listed.sort_by(|a, b| b.1.total_cmp(&a.1));
                listed
                    .iter()
                    .flat_map(|(value, _)| value.flat())
                    .filter_map(|value| reader.pitch(value).ok()?)
                    .collect()
            }
            Offer::Whole { min, max } => reader.nearest_first(drawn, min as f64, max as f64),
            Offer::Real { min, max } => reader.nearest_first(drawn, min, max),
        };
        for other in others {
            if chord.len() < size && !chord.contains(&other) {
                chord.push(other);
            }
        }
        Ok(())
    }
}
