//! The tempo map with fermatas.

use std::borrow::Cow;
use std::collections::VecDeque;

use ordinate_time::{Cursor, Ratio, Tempo};

/// A tempo map and the fermatas on it: it turns times into the seconds of a performance, and back.
///
/// Under a note with a fermata, time passes at half speed. Fermatas that overlap count once.
#[derive(Clone, Debug)]
pub struct PerformedTempo<'a> {
    tempo: Cow<'a, Tempo>,
    /// In order and apart.
    pauses: VecDeque<Pause>,
    /// The seconds added by pauses that are forgotten.
    earlier_delay: f64,
}

#[derive(Clone, Copy, Debug)]
struct Pause {
    from: Ratio,
    to: Ratio,
    /// Its ends by the tempo map alone, in seconds.
    start: f64,
    end: f64,
    /// The seconds that earlier pauses add.
    delay: f64,
}

impl Pause {
    fn delay_after(&self) -> f64 {
        self.delay + (self.end - self.start)
    }
}

impl<'a> PerformedTempo<'a> {
    pub(super) fn new(tempo: &'a Tempo, mut fermatas: Vec<(Ratio, Ratio)>) -> Self {
        let mut new =
            Self { tempo: Cow::Borrowed(tempo), pauses: VecDeque::new(), earlier_delay: 0.0 };
        fermatas.sort();
        fermatas.into_iter().for_each(|(from, to)| new.add_fermata(from, to));
        new
    }

    /// The seconds from time 0 to `time`.
    #[inline]
    pub fn seconds(&self, time: Ratio) -> f64 {
        self.delayed(self.tempo.seconds(time))
    }

    /// The seconds from time 0 to a time that is not exact.
    #[inline]
    pub fn seconds_real(&self, time: f64) -> f64 {
        self.delayed(self.tempo.seconds_real(time))
    }

    /// As [`seconds`](Self::seconds), but quicker while `time` moves forward.
    #[doc(hidden)]
    #[inline]
    pub fn seconds_with(&self, cursor: &mut Cursor, time: Ratio) -> f64 {
        self.delayed(self.tempo.seconds_with(cursor, time))
    }

    /// The time, in whole notes, that is reached after `seconds`.
    pub fn time_at(&self, seconds: f64) -> f64 {
        let delay = match self.last_pause(|pause| pause.start + pause.delay < seconds) {
            Some(it) => (it.delay + (seconds - it.start - it.delay) / 2.0).min(it.delay_after()),
            None => self.earlier_delay,
        };
        self.tempo.time_at(seconds - delay)
    }

    /// The start and end of each stretch of time under fermatas, in order and apart.
    pub fn fermatas(&self) -> impl ExactSizeIterator<Item = (Ratio, Ratio)> + Clone + '_ {
        self.pauses.iter().map(|pause| (pause.from, pause.to))
    }

    #[inline]
    fn delayed(&self, seconds: f64) -> f64 {
        match self.last_pause(|pause| pause.start < seconds) {
            Some(pause) => seconds + pause.delay + (seconds.min(pause.end) - pause.start),
            None => seconds + self.earlier_delay,
        }
    }

    #[inline]
    fn last_pause(&self, has_begun: impl Fn(&Pause) -> bool) -> Option<&Pause> {
        self.pauses.back()?;
        self.pauses.get(self.pauses.partition_point(has_begun).checked_sub(1)?)
    }

    /// Takes constant time if no fermata so far starts later.
    pub(super) fn add_fermata(&mut self, from: Ratio, to: Ratio) {
        let mut later = Vec::new();
        while let Some(pause) = self.pauses.pop_back_if(|pause| pause.from > from) {
            later.push((pause.from, pause.to));
        }
        for (mut from, mut to) in [(from, to)].into_iter().chain(later.into_iter().rev()) {
            if let Some(joined) = self.pauses.pop_back_if(|pause| pause.to >= from) {
                (from, to) = (joined.from, joined.to.max(to));
            }
            let delay = self.pauses.back().map_or(self.earlier_delay, Pause::delay_after);
            let (start, end) = (self.tempo.seconds(from), self.tempo.seconds(to));
            self.pauses.push_back(Pause { from, to, start, end, delay });
        }
    }

    /// Frees what only times before `seconds` need.
    pub(super) fn forget_before(&mut self, seconds: f64) {
        while let Some(past) = self.pauses.pop_front_if(|it| it.end + it.delay_after() < seconds) {
            self.earlier_delay = past.delay_after();
        }
    }

    /// The same fermatas on a tempo map that it owns.
    pub(super) fn on(&self, tempo: Tempo) -> PerformedTempo<'static> {
        let (pauses, earlier_delay) = (VecDeque::new(), self.earlier_delay);
        let mut new = PerformedTempo { tempo: Cow::Owned(tempo), pauses, earlier_delay };
        self.fermatas().for_each(|(from, to)| new.add_fermata(from, to));
        new
    }

    /// The tempo map without the fermatas.
    pub fn written(&self) -> &Tempo {
        &self.tempo
    }
}
