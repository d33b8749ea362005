//! A phrase that has been made: notes, and plays that are not yet written out.
//!
//! A play stays a reference until it has been counted, so phrases that multiply past the limit are
//! refused before they take any memory.

use std::sync::Arc;

use ordinate_report::{Place, Result};
use ordinate_time::Ratio;

use super::change::Change;
use crate::value::{Defaults, Draft, cut, make_room, overflow};

/// The music of a phrase, from its own time 0.
#[derive(Debug)]
pub(crate) struct Phrase {
    pub(crate) notes: Vec<Draft>,
    pub(crate) plays: Vec<Playing>,
    /// How many notes and rests it makes, its plays' included.
    pub(crate) steps: u64,
    /// The latest end of any step.
    pub(crate) length: Ratio,
    /// How deep phrases lie within it, itself included.
    pub(crate) depth: usize,
    /// Where it names a drum for whatever instrument plays it.
    pub(crate) drum_name: Option<Place>,
}

/// A phrase, changed and played `times` over from `start`.
#[derive(Debug)]
pub(crate) struct Playing {
    pub(crate) phrase: Arc<Phrase>,
    pub(super) change: Change,
    pub(super) start: Ratio,
    pub(super) times: u64,
    /// Where its notes are cut.
    pub(super) cut: Option<Ratio>,
    pub(super) defaults: Defaults,
    pub(super) place: Place,
}

impl Phrase {
    /// All its notes, in no set order.
    pub(crate) fn notes(&self) -> Result<Vec<Draft>> {
        let mut notes = self.notes.clone();
        self.plays.iter().try_for_each(|playing| playing.write(&mut notes))?;
        Ok(notes)
    }
}

impl Playing {
    /// Adds its notes to `out`, in order of onset within each turn.
    pub(super) fn write(&self, out: &mut Vec<Draft>) -> Result<()> {
        self.write_turns(out).map_err(|error| error.at(&self.place))
    }

    fn write_turns(&self, out: &mut Vec<Draft>) -> Result<()> {
        let mut notes = self.change.apply(self.phrase.notes()?, self.phrase.length)?;
        let period = self.phrase.length.checked_mul(self.change.stretch).ok_or_else(overflow)?;
        for turn in 0..if notes.is_empty() { 0 } else { self.times } {
            let offset = period.checked_mul(turn).and_then(|time| time.checked_add(self.start));
            let placed = |note: &Draft| {
                let onset =
                    offset.and_then(|it| it.checked_add(note.onset())).ok_or_else(overflow)?;
                let note = self.defaults.give(*note.at(onset, note.duration()));
                Ok(self.cut.map_or(Ok(Some(note)), |end| cut(note, end))?.map(Draft::new))
            };
            if out.is_empty() && self.times == 1 {
                // The largest phrases leave no room for a further copy.
                let notes = std::mem::take(&mut notes).into_iter();
                *out = notes.filter_map(|note| placed(&note).transpose()).collect::<Result<_>>()?;
            }
            make_room(out, notes.len());
            notes.iter().try_for_each(|note| placed(note).map(|note| out.extend(note)))?;
        }
        Ok(())
    }
}
