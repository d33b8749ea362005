//! An element of music as a cursor, and the three that hold others.

use std::fmt::Debug;

use ordinate_report::{Error, Limit, Place, Result};
use ordinate_time::Ratio;

use super::context::{Context, Fault, Progress};
use super::held::Held;
use crate::source::Count;
use crate::value::overflow;

/// Music that can be played a little at a time.
pub(crate) trait Cursor: Debug + Send {
    /// Plays on through the context's time, from `start` unless it has paused. Each written position
    /// is moved by `shift`, as within the later passes of a repeat. Once done, it starts again.
    fn advance(&mut self, start: Ratio, shift: Ratio, cx: &mut Context) -> Result<Progress, Fault>;

    /// The earliest written position within it, at which notes may lie wherever it starts.
    fn anchor(&self) -> Option<Ratio> {
        None
    }

    /// Whether it is known to make as many steps, and to last as long, each time that it starts.
    fn is_steady(&self) -> bool {
        false
    }
}

/// One element of music.
#[derive(Debug)]
pub(crate) struct Node {
    cursor: Box<dyn Cursor>,
    at: Option<Ratio>,
    /// Its `at`, or its cursor's anchor if that is earlier.
    anchor: Option<Ratio>,
    is_endless: bool,
    failed_at: Option<Ratio>,
    place: Place,
}

/// The earlier of two times that may be missing.
fn earlier(a: Option<Ratio>, b: Option<Ratio>) -> Option<Ratio> {
    a.into_iter().chain(b).min()
}

/// Where `anchor` lies in a pass that is moved by `shift`.
fn shifted(anchor: Option<Ratio>, shift: Ratio) -> Option<Ratio> {
    anchor.map(|anchor| anchor.checked_add(shift).unwrap_or_default())
}

impl Node {
    pub(crate) fn new(
        cursor: Box<dyn Cursor>,
        at: Option<Ratio>,
        is_endless: bool,
        place: Place,
    ) -> Self {
        Self {
            anchor: earlier(at, cursor.anchor()),
            cursor,
            at,
            is_endless,
            failed_at: None,
            place,
        }
    }

    pub(crate) fn advance(&mut self, start: Ratio, shift: Ratio, cx: &mut Context) -> Progress {
        if let Some(time) = self.failed_at {
            return Progress::Paused(time);
        }
        self.try_advance(start, shift, cx).unwrap_or_else(|(time, error)| {
            cx.fail((time, error.at(&self.place)));
            Progress::Paused(*self.failed_at.insert(time))
        })
    }

    fn try_advance(
        &mut self,
        start: Ratio,
        shift: Ratio,
        cx: &mut Context,
    ) -> Result<Progress, Fault> {
        let start = match self.at.map_or(Some(start), |at| at.checked_add(shift)) {
            Some(moved) if moved.is_negative() => {
                let error = Error::new(
                    "each repetition ends before it began, so this would start before time 0",
                );
                return Err((start, error.help("`at` counts from the start of the voice; to start the whole repeat there, put `at` on it")));
            }
            moved => moved.ok_or_else(|| (start, overflow()))?,
        };
        let first = shifted(self.anchor, shift).map_or(start, |anchor| anchor.min(start));
        if !cx.is_due(first) {
            return Ok(Progress::Paused(first));
        }
        let steps = cx.steps;
        let progress = self.cursor.advance(start, shift, cx)?;
        if let Progress::Done(end) = progress {
            cx.end = cx.end.max(end);
            if cx.steps == steps {
                cx.idle().map_err(|error| (start, error))?;
            }
        }
        Ok(progress)
    }
}

/// Elements that each start where the one before ends.
#[derive(Debug)]
pub(crate) struct Sequence {
    /// Each element, with the earliest anchor of those after it.
    nodes: Vec<(Node, Option<Ratio>)>,
    anchor: Option<Ratio>,
    /// The present element and its start, if it has paused.
    paused: Option<(usize, Ratio)>,
}

impl Sequence {
    pub(crate) fn new(nodes: Vec<Node>) -> Self {
        let mut nodes: Vec<_> = nodes.into_iter().map(|node| (node, None)).collect();
        let mut anchor = None;
        for (node, later) in nodes.iter_mut().rev() {
            (*later, anchor) = (anchor, earlier(anchor, node.anchor));
        }
        Self { nodes, anchor, paused: None }
    }

    pub(crate) fn advance(&mut self, start: Ratio, shift: Ratio, cx: &mut Context) -> Progress {
        let (first, mut start) = self.paused.take().unwrap_or((0, start));
        for (index, (node, later)) in self.nodes.iter_mut().enumerate().skip(first) {
            // An element that goes back in time is reached only through those before it.
            let later = shifted(*later, shift);
            let hurries = later.is_some_and(|later| cx.is_due(later)) && !node.is_endless;
            match cx.run(hurries, |cx| node.advance(start, shift, cx)) {
                Progress::Done(end) => start = end,
                Progress::Paused(time) => {
                    self.paused = Some((index, start));
                    return Progress::Paused(later.map_or(time, |later| later.min(time)));
                }
            }
        }
        Progress::Done(start)
    }
}

/// A sequence, several times over.
#[derive(Debug)]
pub(crate) struct Repeat {
    count: Count,
    /// The count since it last started; `None` for ever.
    times: Option<u64>,
    music: Sequence,
    /// Whether all its passes are alike in their steps and their length.
    has_steady_passes: bool,
    /// The passes that are over, where the present one starts, and the steps before it.
    paused: Option<(u64, Ratio, u64)>,
}

impl Repeat {
    pub(crate) fn new(count: Count, music: Sequence) -> Self {
        let has_steady_passes =
            music.anchor.is_none() && music.nodes.iter().all(|(node, _)| node.cursor.is_steady());
        Self { count, times: None, music, has_steady_passes, paused: None }
    }

    /// The fewest steps that it will make in all, where the first pass made `steps` from `start` to `end`.
    fn fewest_steps(&self, steps: u64, (start, end): (Ratio, Ratio), cx: &Context) -> Option<u64> {
        let stop = if self.times.is_none() { cx.end_of_forever() } else { cx.horizon };
        let mut passes = self.times.unwrap_or(u64::MAX);
        if let Some(stop) = stop {
            let period = end.checked_sub(start).filter(|_| self.has_steady_passes)?;
            let whole = stop.checked_sub(start)?.checked_div(period)?.floor();
            passes = passes.min(whole.try_into().ok()?);
        }
        Some(passes.saturating_mul(if self.has_steady_passes { steps } else { 1 }))
    }
}

impl Cursor for Repeat {
    fn advance(&mut self, start: Ratio, shift: Ratio, cx: &mut Context) -> Result<Progress, Fault> {
        if self.paused.is_none() {
            self.times = self.count.at(start).map_err(|error| (start, error))?;
        }
        let (mut passes, mut time, mut steps) = self.paused.take().unwrap_or((0, start, cx.steps));
        let last = cx.end_of_forever().filter(|_| self.times.is_none());
        let is_endless = self.times.is_none() && last.is_none();
        // An anchor of a later pass may lie anywhere in this one, so such passes are made whole.
        let is_anchored =
            self.music.anchor.is_some() && !self.music.nodes.iter().any(|(it, _)| it.is_endless);
        while self.times.is_none_or(|times| passes < times) && last.is_none_or(|last| time < last) {
            let shift = time.checked_sub(start).and_then(|elapsed| elapsed.checked_add(shift));
            let shift = shift.ok_or_else(|| (time, overflow()))?;
            let first = shifted(self.music.anchor, shift).map_or(time, |anchor| anchor.min(time));
            // Music that repeats for ever is meant to be cut.
            let is_meant = self.times.is_none() && std::mem::take(&mut cx.watches_horizon);
            let progress = match is_anchored && is_endless && !cx.is_due(first) {
                true => Progress::Paused(first),
                false => cx.run(is_anchored, |cx| self.music.advance(time, shift, cx)),
            };
            cx.watches_horizon |= is_meant;
            let Progress::Done(end) = progress else {
                self.paused = Some((passes, time, steps));
                return Ok(progress);
            };
            if self.times.is_none() && end <= time {
                let error =
                    Error::new("the music repeats for ever, but one repetition takes no time");
                return Err((time, error.help("let each repetition end later than it starts")));
            }
            (passes, time) = (passes + 1, end);
            if cx.steps == steps && !cx.is_heard(end) {
                break;
            }
            cx.spend((cx.steps == steps).into()).map_err(|error| (time, error))?;
            if passes == 1
                && cx.through.is_none()
                && self.fewest_steps(cx.steps - steps, (start, end), cx)
                    > Some(cx.limits.max(Limit::Notes))
            {
                return Err((start, cx.limits.exceeded(Limit::Notes)));
            }
            steps = cx.steps;
        }
        Ok(Progress::Done(time))
    }

    /// A pass that ends before it starts moves the anchors of the next one back.
    fn anchor(&self) -> Option<Ratio> {
        self.music.anchor.map(|_| Ratio::ZERO)
    }

    fn is_steady(&self) -> bool {
        self.has_steady_passes && matches!(self.count, Count::Fixed(Some(_)))
    }
}

/// Elements that start at once.
#[derive(Debug)]
pub(crate) struct Together {
    /// Each element, with its end once it is done. Its notes are held until those of the others are
    /// made, so that they come in the same order however it is advanced.
    lines: Vec<(Node, Option<Ratio>, Held)>,
    /// Whether it never pauses, since the order in which its elements run matters.
    is_whole: bool,
    has_paused: bool,
}

impl Together {
    pub(crate) fn new(nodes: Vec<Node>, is_whole: bool) -> Self {
        let lines = nodes.into_iter().map(|node| (node, None, Held::default())).collect();
        Self { lines, is_whole, has_paused: false }
    }
}

impl Cursor for Together {
    fn advance(&mut self, start: Ratio, shift: Ratio, cx: &mut Context) -> Result<Progress, Fault> {
        let holds = self.has_paused || cx.through.is_some() && !self.is_whole;
        let mut paused = None;
        for (node, end, held) in self.lines.iter_mut().filter(|(_, end, _)| end.is_none()) {
            let before = cx.made.each_ref().map(Vec::len);
            match cx.run(self.is_whole, |cx| node.advance(start, shift, cx)) {
                Progress::Done(time) => *end = Some(time),
                Progress::Paused(time) => paused = earlier(paused, Some(time)),
            }
            if holds {
                held.take(&mut cx.made, before);
            }
        }
        let settled = paused.map(|time| cx.settled(time));
        self.lines.iter_mut().for_each(|(.., held)| held.release(settled, &mut cx.made));
        self.has_paused = paused.is_some();
        let ends = self.lines.iter_mut().filter_map(|(_, end, _)| end.take());
        Ok(paused.map_or_else(|| Progress::Done(ends.fold(start, Ord::max)), Progress::Paused))
    }

    fn anchor(&self) -> Option<Ratio> {
        self.lines.iter().filter_map(|(node, ..)| node.anchor).min()
    }
}
