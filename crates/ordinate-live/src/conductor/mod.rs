//! Decides what is played next: the next passage, a replacement, the loop again, or nothing.

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::{Duration, Instant};

use ordinate_report::{Error, Result, Warning};
use ordinate_time::{Ratio, Time};

use crate::cursor::Cursor;
use crate::feed::{Begin, Feed, Needs};
use crate::music::Music;
use crate::output::Queue;
use crate::passage::{Close, Passage};
use crate::transport::{Notice, Position, Remote};

/// How far ahead events are queued. Nothing that has been queued can change.
const AHEAD: Duration = Duration::from_millis(150);
const GLANCE: Duration = Duration::from_millis(25);
/// The fewest seconds in a loop.
const MIN_LOOP: f64 = 0.01;

pub(crate) struct Conductor {
    pub(crate) cursor: Cursor,
    pub(crate) feed: Feed,
    pub(crate) needs: Needs,
    /// Where a loop goes back to.
    pub(crate) loop_from: Option<Time>,
    /// How long it waits for a passage. That is no time at all, unless time is simulated.
    pub(crate) patience: Duration,
    pub(crate) remote: Remote,
    pub(crate) notices: Queue<Notice>,
}

/// Music that is to take over, and the latest passage that it has made.
struct Replacement {
    feed: Feed,
    passage: Option<Arc<Passage>>,
}

impl Conductor {
    /// Plays until the end is due, or the playing is stopped.
    pub(crate) fn run(mut self) -> Result<()> {
        self.warn();
        let (mut replacement, mut last) = (None, None);
        loop {
            let now = Instant::now();
            if let Some(music) = self.remote.take_replacement() {
                replacement = Some(self.prepare(music));
            }
            match last {
                None => last = self.queue_until(now + AHEAD, &mut replacement)?,
                Some(_) => self.cursor.advance(self.cursor.time_at(now + AHEAD)),
            }
            if last.is_some_and(|last| {
                self.cursor.time > last && self.cursor.moment(last) + GLANCE <= now
            }) {
                return match &self.cursor.passage.close {
                    Close::Fault(_, error) => Err(error.clone()),
                    _ => Ok(()),
                };
            }
            let bar = self.cursor.passage.bar_at(self.cursor.time_at(now));
            self.remote.set_position(Position { bar, seconds: self.cursor.seconds_at(now) });
            if !self.remote.sleep_until(now + GLANCE) {
                return Ok(());
            }
        }
    }

    fn prepare(&self, music: Music) -> Replacement {
        let begin = Begin::ByBar(self.cursor.passage.bar_at(self.cursor.time));
        Replacement { feed: Feed::start(music, begin, self.needs), passage: None }
    }

    /// Queues all that is due before `moment`. Once the piece is over, it gives the time of its last event.
    fn queue_until(
        &mut self,
        moment: Instant,
        replacement: &mut Option<Replacement>,
    ) -> Result<Option<f64>> {
        loop {
            let (passage, target) = (Arc::clone(&self.cursor.passage), self.cursor.time_at(moment));
            let (Close::Seam { seam: close, .. } | Close::End(close) | Close::Fault(close, _)) =
                passage.close;
            let close = close.to_f64().max(self.cursor.time);
            let bar = passage.bar_from(self.cursor.time);
            let barline = passage.bar_start(bar).to_f64();
            // The end of a piece serves as a barline. A late passage must not keep one back.
            let barline = if matches!(passage.close, Close::Seam { .. }) {
                barline
            } else {
                barline.min(close)
            };
            let entry = self.entry(replacement, bar);
            let is_due = barline <= target && barline <= close;
            if let Some((new, time)) = entry.clone().filter(|_| is_due) {
                self.take_over(replacement, barline, new, time);
                continue;
            }
            if close > target {
                self.cursor.advance(target);
                return Ok(None);
            }
            self.cursor.advance(close);
            match &passage.close {
                Close::Seam { reach, .. } => {
                    match (self.feed.poll(self.patience).transpose()?, entry) {
                        (Some(next), _) => self.go_on(next, *reach),
                        (None, Some((new, time))) if barline <= target => {
                            self.take_over(replacement, barline, new, time)
                        }
                        (None, _) => {
                            self.cursor.advance(target);
                            return Ok(None);
                        }
                    }
                }
                Close::End(_) if let Some(from) = self.loop_start(&passage)? => {
                    self.cursor.jump(passage, from)
                }
                Close::End(_) | Close::Fault(..) => {
                    self.cursor.stop_clock();
                    self.cursor.advance(target);
                    return Ok(Some(passage.last_release().max(close)));
                }
            }
        }
    }

    /// Where the replacement would come in at `bar`, if it is ready. One that has a mistake is dropped.
    fn entry(
        &self,
        replacement: &mut Option<Replacement>,
        bar: i64,
    ) -> Option<(Arc<Passage>, f64)> {
        let entry = self.ready(replacement.as_mut()?, bar).transpose()?;
        entry
            .map_err(|error| {
                *replacement = None;
                self.tell(Notice::Refused(error));
            })
            .ok()
    }

    fn ready(&self, new: &mut Replacement, bar: i64) -> Result<Option<(Arc<Passage>, f64)>> {
        loop {
            if let Some(passage) = &new.passage {
                let start = passage.bar_start(bar);
                let time = match &passage.close {
                    Close::Fault(_, error) => return Err(error.clone()),
                    Close::Seam { seam, .. } => {
                        (start < *seam).then(|| start.max(passage.begin).to_f64())
                    }
                    Close::End(end) => {
                        let again = self.loop_start(passage)?.filter(|_| start >= *end);
                        Some(again.unwrap_or(start.min(*end).to_f64()))
                    }
                };
                if let Some(time) = time {
                    return Ok(Some((Arc::clone(passage), time)));
                }
            }
            let Some(next) = new.feed.poll(self.patience).transpose()? else { return Ok(None) };
            next.warnings.iter().for_each(|warning| self.tell(Notice::Warning(warning.clone())));
            new.passage = Some(Arc::new(next));
        }
    }

    fn take_over(
        &mut self,
        replacement: &mut Option<Replacement>,
        barline: f64,
        passage: Arc<Passage>,
        time: f64,
    ) {
        self.cursor.advance(barline);
        self.tell(Notice::Replaced(passage.bar_at(time)));
        self.cursor.jump(passage, time);
        if let Some(Replacement { feed, .. }) = replacement.take() {
            self.feed = feed;
        }
    }

    /// Goes on to the `next` passage of an endless piece, from one that had the notes up to `reach`.
    fn go_on(&mut self, next: Passage, reach: Ratio) {
        if (self.cursor.entered..self.cursor.time).contains(&reach.to_f64()) {
            let warning = Warning::new("notes were found too late to be played, and are left out")
                .help("loosen the rules, or give the piece a length so that it is made before it starts");
            self.tell(Notice::Warning(warning.in_bar(next.meters.bar_at(reach))));
        }
        self.cursor.jump(Arc::new(next), self.cursor.time);
        self.warn();
    }

    /// Where `passage` starts again, if it is the whole of a piece that loops.
    fn loop_start(&self, passage: &Passage) -> Result<Option<f64>> {
        let (Some(from), Close::End(end), true) =
            (&self.loop_from, &passage.close, passage.is_whole)
        else {
            return Ok(None);
        };
        // A replacement may end before the place that the first piece was started from.
        let from = from
            .position(&passage.meters)
            .ok()
            .filter(|from| from < end)
            .unwrap_or_default()
            .to_f64();
        if passage.seconds(end.to_f64()) - passage.seconds(from) < MIN_LOOP {
            return Err(Error::new(format!("a loop must last at least {MIN_LOOP} seconds"))
                .help("give the piece some notes, or a `length`"));
        }
        Ok(Some(from))
    }

    fn warn(&self) {
        self.cursor
            .passage
            .warnings
            .iter()
            .for_each(|warning| self.tell(Notice::Warning(warning.clone())));
    }

    fn tell(&self, notice: Notice) {
        let _ = self.notices.send((Instant::now(), notice));
    }
}
