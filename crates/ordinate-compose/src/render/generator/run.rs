//! One pass of a generator, from its start to its end.

use ordinate_chance::Step;
use ordinate_report::{Error, Result, Warning};
use ordinate_time::{Ratio, Value};

use super::{Generator, end_of, playable};
use crate::build::Parameter;
use crate::render::clock::too_fine;
use crate::render::passage::make_room;
use crate::render::player::Player;

/// How many steps are made between two visits to the shared budget.
const BLOCK: u64 = 1 << 14;
/// The most steps in a row that may take no time.
const MOST_AT_ONCE: u64 = 100_000;
/// How many more durations are drawn to find the length of a last step that took no time.
const LOOK_AHEAD: u64 = 1000;

/// The warning for the first computed velocity that lay outside 1 to 127.
pub(crate) fn held_velocity(velocity: f64) -> Warning {
    Warning::new(format!(
        "velocities are held within 1 to 127; the first that needed it was {}",
        Value::real(velocity.round())
    ))
    .help("give the velocity's law a `min` and a `max`, or keep its contour within range")
}

/// How far one pass has come.
struct Pass {
    stop: Option<Ratio>,
    made: u64,
    /// How many steps in a row have taken no time.
    at_once: u64,
    /// The first note that waits to last as long as the next step that takes time.
    waiting: Option<usize>,
}

impl Generator {
    /// Makes its notes from `start` on, and returns where its last step ends.
    pub(crate) fn run(&mut self, start: Ratio, player: &mut Player<'_>) -> Result<Ratio> {
        self.event.step.start = start;
        self.event.begin(start);
        let end = self.pass(start, player);
        end.map_err(|error| error.in_bar(player.bar(self.event.step.time)).at(&self.place))
    }

    fn pass(&mut self, start: Ratio, player: &mut Player<'_>) -> Result<Ratio> {
        let meters = player.clock.meters();
        let own_end =
            self.length.as_ref().map(|length| end_of(length, meters, start)).transpose()?;
        let stop = own_end.into_iter().chain(player.horizon).min();
        let count = self.count.unwrap_or(u64::MAX);
        if stop.is_none() && count > player.budget.left() {
            return Err(player.budget.exceeded());
        }
        if self.ruled.is_some() {
            self.search(stop, count, player)?;
        }
        let mut pass = Pass { stop, made: 0, at_once: 0, waiting: None };
        let mut next = self.rhythm.begin(&self.event.step, stop)?;
        while let Some(onset) =
            next.filter(|&onset| pass.made < count && stop.is_none_or(|stop| onset < stop))
        {
            if self.event.step.number == self.tabulates_at {
                self.tabulate(onset);
            }
            self.event.begin(onset);
            self.draw(0..self.stages.len(), stop, meters)?;
            self.emit(&mut pass, player)?;
            next = self.event.stride.next;
            self.event.step.number += 1;
            pass.made += 1;
            if pass.made.is_multiple_of(BLOCK) {
                player.spend(BLOCK)?;
                self.foresee_the_limit(&pass, count, start, player)?;
            }
        }
        player.spend(pass.made % BLOCK)?;
        self.ruled.as_mut().map_or(Ok(()), |ruled| ruled.finish())?;
        if next.zip(stop).is_some_and(|(next, stop)| next >= stop) {
            self.rhythm.drop_cell();
        }
        let end = match next {
            _ if pass.made < count && stop.is_some() => {
                own_end.or(stop).unwrap_or(start).max(start)
            }
            _ if pass.made == 0 && count == 0 => start,
            Some(next) if pass.at_once == 0 => stop.map_or(next, |stop| next.min(stop)),
            _ => self.last_end(&pass, player)?,
        };
        if pass.made < count && stop.is_none() {
            let warning = Warning::new(format!(
                "the density stays at 0 after {} of {count} steps",
                pass.made
            ));
            player.warn(
                warning.help("raise the density, or lower the `count`").at(self.place_of(&[])),
                end,
            );
        }
        self.release(
            &mut pass,
            end.checked_sub(self.event.step.time).ok_or_else(too_fine)?.max(self.rhythm.grid()),
            player,
        );
        self.note_contours(start, end, pass.made, player);
        Ok(end)
    }

    /// Adds the notes of the present step.
    #[inline(always)]
    fn emit(&mut self, pass: &mut Pass, player: &mut Player<'_>) -> Result<()> {
        let (onset, stride) = (self.event.step.time, &self.event.stride);
        let length = match pass.stop {
            Some(stop) if stride.next.is_some_and(|next| next > stop) => {
                stride.length.min(stop.checked_sub(onset).ok_or_else(too_fine)?)
            }
            _ => stride.length,
        };
        if length.is_zero() {
            pass.waiting = pass
                .waiting
                .or(Some(player.passage.notes.len()).filter(|_| self.event.sustain.is_none()));
            pass.at_once += 1;
            if pass.at_once > MOST_AT_ONCE {
                return Err(Error::new(format!("{MOST_AT_ONCE} steps in a row take no time"))
                    .help("raise the durations above 0, or use a finer `grid`"));
            }
        } else if pass.at_once > 0 {
            self.release(pass, length, player);
        }
        if !self.event.sounds {
            return Ok(());
        }
        let event = &self.event;
        let notes = &mut player.passage.notes;
        make_room(notes, event.pitches.len());
        for (index, &pitch) in event.pitches.iter().enumerate() {
            playable(pitch)
                .map_err(|error| error.at(self.place_of(&[Parameter::Pitch, Parameter::Degree])))?;
            let duration = event.sustain.unwrap_or(length);
            if event.manner.glides() {
                let note = event.manner.note(onset, duration, pitch, index);
                notes.push(note.map_err(|error| {
                    error.at(self.place_of(&[Parameter::Glide, Parameter::GlideTo]))
                })?);
            } else {
                notes.push(event.manner.steady_note(onset, duration, pitch));
            }
        }
        match event.pitches.len() {
            1 if event.held_velocity.is_none() && event.chord_size == 1 => Ok(()),
            _ => self.account_for_chord(player),
        }
    }

    /// Counts a chord's further notes, and gives the warnings that the present step calls for.
    fn account_for_chord(&mut self, player: &mut Player<'_>) -> Result<()> {
        let event = &self.event;
        if let Some(velocity) = event.held_velocity.filter(|_| !self.has_warned.velocity) {
            self.has_warned.velocity = true;
            player.warn(
                held_velocity(velocity).at(self.place_of(&[Parameter::Velocity])),
                event.step.time,
            );
        }
        if event.pitches.len() < event.chord_size
            && !std::mem::replace(&mut self.has_warned.chord, true)
        {
            let warning = Warning::new(format!(
                "a chord of {} has only {} different pitches to draw from",
                event.chord_size,
                event.pitches.len()
            ));
            player.warn(
                warning
                    .help("widen the pitch's source, or lower `chord`")
                    .at(self.place_of(&[Parameter::Chord])),
                event.step.time,
            );
        }
        player.spend(event.pitches.len() as u64 - 1)
    }

    /// Gives `length` to the notes of steps that took no time.
    fn release(&self, pass: &mut Pass, length: Ratio, player: &mut Player<'_>) {
        let notes = &mut player.passage.notes;
        let first = pass.waiting.take().unwrap_or(notes.len());
        for note in &mut notes[first..] {
            *note = note.with_times_unchecked(note.onset(), length);
        }
        pass.at_once = 0;
    }

    /// Where the last step ends when no onset follows it, or when it took no time and so lasts as
    /// long as the next one would have.
    fn last_end(&self, pass: &Pass, player: &Player<'_>) -> Result<Ratio> {
        let mut step = self.event.step;
        let mut length = if pass.made == 0 { Ratio::ZERO } else { self.event.stride.length };
        if pass.at_once > 0 {
            let mut rhythm = self.rhythm.clone();
            let mut lengths = (0..LOOK_AHEAD).map_while(|_| {
                let stride = rhythm.advance(&step, pass.stop, player.clock.meters()).ok()?;
                step.number += 1;
                Some(stride.length)
            });
            length = lengths.find(|length| length.is_positive()).unwrap_or(self.rhythm.grid());
        }
        let end = self.event.step.time.checked_add(length).ok_or_else(too_fine)?;
        Ok(pass.stop.map_or(end, |stop| end.min(stop)))
    }

    /// After the first block, if the steps so far point past the limit, counts the rest without
    /// drawing their notes: a piece that is too long is then refused quickly, and in little memory.
    fn foresee_the_limit(
        &self,
        pass: &Pass,
        count: u64,
        start: Ratio,
        player: &Player<'_>,
    ) -> Result<()> {
        let (Some(stop), Some(mut time)) = (pass.stop, self.event.stride.next) else {
            return Ok(());
        };
        let left = player.budget.left();
        let expected =
            BLOCK as f64 * (stop.to_f64() - time.to_f64()) / (time.to_f64() - start.to_f64());
        if pass.made != BLOCK
            || time == start
            || !self.rhythm_is_alone
            || count - BLOCK <= left
            || expected <= left as f64
        {
            return Ok(());
        }
        let mut rhythm = self.rhythm.clone();
        for number in (self.event.step.number..).take(usize::try_from(left).unwrap_or(usize::MAX)) {
            match rhythm
                .advance(
                    &Step { time, number, ..self.event.step },
                    pass.stop,
                    player.clock.meters(),
                )
                .map(|stride| stride.next)
            {
                Ok(Some(next)) if next < stop => time = next,
                _ => return Ok(()),
            }
        }
        Err(player.budget.exceeded())
    }

    /// Tells the player which contours had already ended, and what shape the velocities followed.
    fn note_contours(&mut self, start: Ratio, end: Ratio, steps: u64, player: &mut Player<'_>) {
        if self.event.step.number == steps {
            let readings = self
                .contours
                .iter_mut()
                .map(|(contour, place)| (place.clone(), contour.has_ended(start)));
            player.readings.extend(readings);
        }
        let velocity = self.source(&[Parameter::Velocity]).and_then(|source| source.contour());
        if let Some(contour) =
            velocity.filter(|contour| self.has_own_velocity || !contour.is_fixed())
        {
            player.hints.add(contour.clone(), start, end, steps);
        }
    }
}
