//! A phrase that has been made: notes, and plays that are not yet written out.
//!
//! A play stays a reference until it has been counted, so phrases that multiply past the limit are
//! refused before they take any memory.

use std::sync::{Arc, OnceLock};

use ordinate_report::{Error, Limits, Place, Result};
use ordinate_score::Scale;
use ordinate_time::Ratio;

use super::change::{Change, mapped};
use crate::bars::Bars;
use crate::harmony::Scales;
use crate::value::{Defaults, Draft, cut, make_room, overflow};

/// The music of a phrase, from its own time 0.
#[derive(Debug, Default)]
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
    /// The bars of the clock that it was made on.
    pub(crate) bars: Arc<Bars>,
    pub(crate) barlines: Vec<Barline>,
    pub(crate) in_order: OnceLock<Result<Arc<[Draft]>>>,
}

/// A `|` among typed notes.
#[derive(Clone, Debug)]
pub(crate) struct Barline {
    pub(crate) time: Ratio,
    /// The time since the one before, or since the start of its notes.
    pub(crate) held: Ratio,
    pub(crate) place: Place,
}

impl Barline {
    /// Fails unless `time`, where it has come to stand, is on a barline.
    pub(super) fn check(&self, time: Ratio, bars: &Bars) -> Result<()> {
        if bars.bar_at(time)?.start() == time {
            return Ok(());
        }
        let bar = bars.bar_at(time.checked_sub(self.held).ok_or_else(overflow)?)?;
        let (holds, room) = (time.checked_sub(bar.start()).ok_or_else(overflow)?, bar.length());
        let excess = holds.checked_sub(room).ok_or_else(overflow)?;
        let fix = if excess.is_negative() {
            format!("add {}", -excess)
        } else {
            format!("take out {excess}")
        };
        let upbeat = if bar.start().is_zero() && holds < room {
            "; for an upbeat, give the first `<meter>` a `pickup`"
        } else if bar.is_pickup() {
            "; a section that starts on the downbeat needs a `<meter>` of its own, with no `pickup`"
        } else {
            ""
        };
        Err(Error::new(format!(
            "this `|` is not on a barline: its bar holds {holds}, and has room for {room} in {}",
            bar.meter()
        ))
        .help(format!("{fix} before it{upbeat}"))
        .at(&self.place)
        .in_bar(bar.number()))
    }
}

/// A phrase, changed and played `times` over from `start`.
#[derive(Debug)]
pub(crate) struct Playing {
    pub(crate) phrase: Arc<Phrase>,
    pub(super) change: Change,
    /// The scale that it is in, and those that it is mapped into.
    pub(super) into: Option<Box<(Scale, Scales)>>,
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

    /// All its notes, by onset and then pitch. They are written out once.
    pub(crate) fn in_order(&self, limits: &Limits) -> Result<Arc<[Draft]>> {
        let sorted = || {
            limits.hold::<Draft>(self.steps.try_into().unwrap_or(usize::MAX))?;
            let mut notes = self.notes()?;
            notes.sort_by_key(|note| (note.onset(), note.pitch()));
            Ok(notes.into())
        };
        self.in_order.get_or_init(sorted).clone()
    }
}

impl Playing {
    /// Adds its notes to `out`, in order of onset within each turn.
    pub(super) fn write(&self, out: &mut Vec<Draft>) -> Result<()> {
        self.write_turns(out).map_err(|error| error.at(&self.place))
    }

    fn write_turns(&self, out: &mut Vec<Draft>) -> Result<()> {
        let notes = self
            .change
            .bar
            .as_ref()
            .map_or_else(|| self.phrase.notes(), |(notes, _)| Ok(notes.clone()))?;
        let (mut notes, period) = (
            self.change.apply(notes, self.phrase.length)?,
            self.change.period(self.phrase.length)?,
        );
        let mut into = self.into.clone();
        for turn in 0..if notes.is_empty() { 0 } else { self.times } {
            let offset = period.checked_mul(turn).and_then(|time| time.checked_add(self.start));
            let mut placed = |note: &Draft| {
                let onset =
                    offset.and_then(|it| it.checked_add(note.onset())).ok_or_else(overflow)?;
                let note = self.defaults.give(*note.at(onset, note.duration()));
                match (
                    self.cut.map_or(Ok(Some(note)), |end| cut(note, end))?.map(Draft::new),
                    &mut into,
                ) {
                    (Some(note), Some(scales)) => mapped(note, scales),
                    (note, _) => Ok(note),
                }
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
