//! Steps per whole note, integrated over time so that no swell is stepped over.

use ordinate_chance::{Read, Running, Step};
use ordinate_report::{Error, Limits, Result};
use ordinate_time::{Curve, Ratio, Value, r};

use crate::source::{SourceKind, SourceState};
use crate::time::Stretch;
use crate::value::{Amount, overflow, words};

/// A share of a step so small that it is taken for rounding error.
const NOTHING: f64 = 1e-9;
/// A source that moves with time, and is not a plain contour, counts as straight over this long.
const SLICE: Ratio = r(1, 64);
/// How long a source that does not move with time is silent for when it draws 0.
const PAUSE: Ratio = r(1, 4);
/// The stretches that each step may cross for nothing, and the work of crossing each further one.
const FREE_CROSSINGS: u64 = 512;
const CROSSING_WORK: usize = 100;
/// The bytes of a source that one step of work copies.
const BYTES_A_STEP: usize = 64;

/// Where a walk through the density ended.
#[derive(Clone, Copy, Debug)]
pub(super) struct Walk {
    /// The next onset; `None` if the density stays at 0.
    pub(super) next: Option<Amount>,
    /// Where the density first reached 0 on the way.
    pub(super) silence: Option<Amount>,
    /// Whether it was 0 from the start, so that the step makes no note.
    pub(super) is_silent: bool,
}

/// The density of a generator, and how far it has been integrated.
#[derive(Clone, Debug)]
pub(crate) struct Density {
    pub(super) source: SourceState,
    position: Amount,
    /// An exact time at or before the position, within the same stretch.
    anchor: Ratio,
    /// The stretch that holds the position, where it is the same for every step.
    known: Option<Stretch>,
    /// The last steady value, and the fraction that it equals.
    steady: (f64, Amount),
    free_crossings: u64,
    limits: Limits,
}

impl Density {
    pub(crate) fn new(source: SourceState, limits: &Limits) -> Self {
        Self {
            source,
            position: Amount::ZERO,
            anchor: Ratio::ZERO,
            known: None,
            steady: (0.0, Amount::ZERO),
            free_crossings: 0,
            limits: limits.clone(),
        }
    }

    /// The first onset: the first time from the step's on at which the density is above 0.
    pub(super) fn begin(&mut self, step: &Step, stop: Option<Ratio>) -> Result<Option<Amount>> {
        (self.position, self.anchor, self.known) = (Amount::Exact(step.time), step.time, None);
        if self.source.reads_a_parameter() || self.is_drawn_once() {
            return Ok(Some(self.position));
        }
        let frozen = self.source.running.clone();
        Ok(self
            .integrate(Amount::ZERO, Some(&frozen), step, stop)
            .map_err(|error| self.source.blame(error))?
            .next)
    }

    /// Whether it gives one value for each step, which then holds until the next.
    fn is_drawn_once(&self) -> bool {
        self.source.kind == SourceKind::Other && !self.source.reads.has(Read::Time)
    }

    /// Goes on until the density has added up to `steps`.
    pub(super) fn walk(&mut self, steps: Amount, step: &Step, stop: Option<Ratio>) -> Result<Walk> {
        self.free_crossings += FREE_CROSSINGS;
        if self.is_drawn_once() {
            let density = self.source.next(step, |value| {
                Amount::of(value, &Default::default(), step.time)?.not_negative("density")
            })?;
            let silence = Some(Amount::Exact(step.time)).filter(|_| density.real() == 0.0);
            self.position = self.position.plus(if silence.is_some() {
                Amount::Exact(PAUSE)
            } else {
                steps.over(density)
            });
            return Ok(Walk { next: Some(self.position), silence, is_silent: silence.is_some() });
        }
        // The chance in the source is drawn once for the step, and held while time moves on.
        let frozen = (!self.contour_is_plain()).then(|| self.source.running.clone());
        if self.source.kind == SourceKind::Other {
            self.source.number(step)?;
        }
        self.integrate(steps, frozen.as_ref(), step, stop).map_err(|error| self.source.blame(error))
    }

    fn contour_is_plain(&self) -> bool {
        self.source.contour().is_some_and(|contour| contour.keeps_form())
    }

    fn integrate(
        &mut self,
        mut left: Amount,
        frozen: Option<&Running>,
        step: &Step,
        stop: Option<Ratio>,
    ) -> Result<Walk> {
        let (mut silence, mut is_silent, mut has_moved) = (None, false, false);
        loop {
            let stretch = self.stretch(frozen, step)?;
            if stretch.origin == 0.0 && (has_moved || stretch.is_steady()) {
                silence = silence.or(Some(self.position));
                is_silent |= !has_moved;
            }
            let end = stretch.to.map(Amount::Exact);
            if stretch.origin > 0.0 || stretch.goal > 0.0 {
                if left.real() <= NOTHING {
                    return Ok(Walk { next: Some(self.position), silence, is_silent });
                }
                match end.map(|end| self.area(&stretch, end)) {
                    Some(area) if area.real() <= left.real() + NOTHING => left = left.minus(area),
                    _ => {
                        self.position = self.reach(&stretch, left);
                        return Ok(Walk { next: Some(self.position), silence, is_silent });
                    }
                }
            }
            let Some(to) = stretch.to else { return Ok(Walk { next: None, silence, is_silent }) };
            (self.position, self.anchor, self.known, has_moved) =
                (Amount::Exact(to), to, None, true);
            silence = silence.or(end.filter(|_| stretch.goal == 0.0));
            if stop.is_some_and(|stop| to >= stop) {
                return Ok(Walk { next: end, silence, is_silent });
            }
            match self.free_crossings.checked_sub(1) {
                Some(left) => self.free_crossings = left,
                None => self.limits.work(CROSSING_WORK).map_err(|_| {
                    Error::limit("the density stays at or near 0 for too long to follow")
                        .help("give the generator a `length`, or raise the density")
                })?,
            }
        }
    }

    /// The steps that lie between the position and `end`.
    fn area(&mut self, stretch: &Stretch, end: Amount) -> Amount {
        match stretch.is_steady() {
            true => end.minus(self.position).times(self.exactly(stretch.origin)),
            false => Amount::Real(stretch.area(end.real()) - stretch.area(self.position.real())),
        }
    }

    /// The time at which `steps` more have gone by.
    fn reach(&mut self, stretch: &Stretch, steps: Amount) -> Amount {
        let now = self.position.real();
        match stretch.is_steady() {
            true => self.position.plus(steps.over(self.exactly(stretch.origin))),
            false => Amount::Real(stretch.time_of(stretch.area(now) + steps.real(), now)),
        }
    }

    fn exactly(&mut self, density: f64) -> Amount {
        if self.steady.0 != density {
            self.steady = (
                density,
                Value::from(density).ratio().map_or(Amount::Real(density), Amount::Exact),
            );
        }
        self.steady.1
    }

    /// The stretch that holds the position.
    fn stretch(&mut self, frozen: Option<&Running>, step: &Step) -> Result<Stretch> {
        if let Some(known) = self.known {
            return Ok(known);
        }
        let at = |time| Step { time, ..*step };
        let probe =
            |time| frozen.map_or(Ok(0.0), |source| words::number(&source.clone().draw(&at(time))?));
        let stretch = if self.contour_is_plain() {
            self.source.contours[0].0.stretch(&at(self.anchor))?
        } else if self.source.kind == SourceKind::Constant {
            Stretch::steady(self.anchor, None, probe(self.anchor)?)
        } else {
            if self.source.state_bytes > 1 << 12 {
                let help = "use a smaller block in a density that moves with time, which copies it at each 1/64";
                self.limits
                    .work(3 * self.source.state_bytes / BYTES_A_STEP)
                    .map_err(|it| it.instead(help))?;
            }
            let from = self.anchor;
            let slices = from.checked_div_floor(SLICE).and_then(|slices| slices.checked_add(1));
            let mut to =
                slices.and_then(|slices| SLICE.checked_mul(slices)).ok_or_else(overflow)?;
            for (contour, _) in &mut self.source.contours {
                to = contour.stretch(&at(from))?.to.map_or(to, |end| end.min(to));
            }
            let just_before =
                to.checked_sub(r(1, 1 << 24)).filter(|&time| time > from).unwrap_or(from);
            Stretch {
                from,
                to: Some(to),
                origin: probe(from)?,
                goal: probe(just_before)?,
                curve: Curve::Linear,
            }
        };
        Amount::Real(stretch.origin.min(stretch.goal)).not_negative("density")?;
        self.known = Some(stretch).filter(|_| self.source.kind != SourceKind::Other);
        Ok(stretch)
    }
}
