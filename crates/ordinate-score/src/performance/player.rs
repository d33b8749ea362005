//! What moves a note by seconds: its shift, its place in an arpeggio, and room for grace notes.

use std::collections::BTreeSet;

use ordinate_time::{Meters, Ratio};

use super::ensemble::Ensemble;
use super::ornaments::{self, STROKE_SECONDS};
use super::performed::{Performed, Role, Timing};
use super::timing::{Timer, simplified, swing_meters};
use crate::marks::Mark;
use crate::{Instrument, Note, Part, Pitch};

/// The seconds from one note of an arpeggio to the next, where the chord is long enough.
const ARPEGGIO_SECONDS: f64 = 0.04;
/// The seconds that a grace note is hurried to, at most, by the note before.
const MIN_GRACE_SECONDS: f64 = 0.02;

/// Plays the notes of one voice in order.
#[derive(Clone, Debug)]
pub(super) struct Player {
    timer: Timer,
    own_meters: Option<Meters>,
    instrument: Instrument,
    /// The onset of the last note, and the last onset before that.
    onsets: [Option<Ratio>; 2],
    /// How many notes at this onset have been spread, and how many are to be.
    arpeggio: Option<(u32, u32)>,
    /// The grace notes that have been played before this onset, which a chord plays once.
    graces: BTreeSet<&'static [Pitch]>,
}

/// A note with its place in the performance.
pub(super) struct Placed<'a> {
    /// All of it as one sound, grace notes aside.
    pub(super) whole: Performed<'a>,
    /// The second at which its grace notes start, if it is the one to play them.
    grace_start: Option<f64>,
    /// The seconds by which it has moved.
    moved: f64,
    is_drum: bool,
}

impl Player {
    pub(super) fn new(part: &Part) -> Self {
        Self {
            timer: Timer::new(part.swing()),
            own_meters: swing_meters(part).cloned(),
            instrument: part.instrument(),
            onsets: [None; 2],
            arpeggio: None,
            graces: BTreeSet::new(),
        }
    }

    /// Places `note`, after which come the `later` notes of its voice.
    pub(super) fn play<'a>(
        &mut self,
        note: &'a Note,
        later: &[Note],
        ensemble: &Ensemble<'_>,
    ) -> Placed<'a> {
        if self.onsets[0] != Some(note.onset()) {
            self.onsets = [Some(note.onset()), self.onsets[0]];
            self.arpeggio = None;
            self.graces.clear();
        }
        let meters = self.own_meters.as_ref().unwrap_or(ensemble.meters());
        let mut placed = Placed {
            whole: self.timer.perform(note, later, meters),
            grace_start: None,
            moved: 0.0,
            is_drum: note.instrument().unwrap_or(self.instrument).is_drums(),
        };
        if note.is_marked() {
            self.displace(&mut placed, later, ensemble);
        }
        placed.whole = ensemble.end().map_or(placed.whole, |end| placed.whole.until(end));
        placed
    }

    fn displace(&mut self, placed: &mut Placed<'_>, later: &[Note], ensemble: &Ensemble<'_>) {
        let (whole, note, tempo) = (placed.whole, placed.whole.note(), ensemble.tempo());
        let (due, release) = (tempo.seconds(whole.start()), tempo.seconds(whole.end()));
        let shift = (note.shift() / 1e3).max(-due);
        // Neither grace notes nor an arpeggio hold a note back by more than a quarter of it.
        let room = (release - due) / 4.0;
        let mut delay = 0.0;
        if let grace @ [_, ..] = note.grace() {
            let count = grace.len() as f64;
            let gap = self.onsets[1].map_or(f64::INFINITY, |before| due - tempo.seconds(before));
            let lead = (gap / 2.0).clamp(count * MIN_GRACE_SECONDS, count * STROKE_SECONDS);
            delay = (lead - (due + shift)).clamp(0.0, room);
            placed.grace_start = self.graces.insert(grace).then(|| (due + shift - lead).max(0.0));
        }
        if note.marks().contains(Mark::Arpeggio) {
            let (done, count) = self.arpeggio.get_or_insert_with(|| {
                let chord = later.iter().take_while(|other| other.onset() == note.onset());
                (0, 1 + chord.filter(|it| it.marks().contains(Mark::Arpeggio)).count() as u32)
            });
            delay += f64::from(*done) * ARPEGGIO_SECONDS.min(room / f64::from(*count));
            *done += 1;
        }
        let moved = |time: Ratio, seconds: f64, by: f64| match by {
            0.0 => Some(time),
            _ => simplified(tempo.time_at(seconds + by).max(0.0)),
        };
        if (shift, delay) != (0.0, 0.0)
            && let Some(start) = moved(whole.start(), due, shift + delay)
            && let Some(end) = moved(whole.end(), release, shift).filter(|&end| end > start)
        {
            placed.whole = Performed::new(note, Timing::Between(start, end), Role::Whole);
            placed.moved = shift;
        }
    }
}

impl<'a> Placed<'a> {
    /// Gives each of its sounds in turn.
    pub(super) fn sounds(&self, ensemble: &Ensemble<'_>, mut give: impl FnMut(Performed<'a>)) {
        let whole = self.whole;
        if ensemble.end().is_some_and(|end| whole.start() >= end) {
            return;
        } else if !whole.note().is_marked() {
            return give(whole);
        }
        if let Some(start) = self.grace_start {
            ornaments::grace_notes(&whole, start, ensemble.tempo(), &mut give);
        }
        let key = (!self.is_drum).then(|| ensemble.key_at(whole.note().onset()));
        ornaments::ornament(&whole, self.moved, key, ensemble.tempo(), &mut give);
    }
}
