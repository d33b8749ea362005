//! A contour as a composer writes it, before its bars are counted and its words are read.

use ordinate_report::{Error, Place, Result, quoted};

use crate::{Contour, Curve, Meters, Ratio, Segment, Time, Value};

/// A value that moves over time, as written: the `<contour>` of a spec. [`contour`] makes one.
///
/// Before, between and after its segments the nearest earlier value holds.
#[derive(Clone, Debug)]
pub struct ContourBuilder {
    segments: Vec<SegmentBuilder>,
    local: bool,
    looping: bool,
    place: Place,
}

/// One segment of a [`ContourBuilder`], as written: the `<segment>` of a spec. [`segment`] makes one.
#[derive(Clone, Debug)]
pub struct SegmentBuilder {
    from: Option<Time>,
    to: Time,
    origin: Option<Value>,
    goal: Option<Value>,
    curve: Option<Curve>,
    place: Place,
}

/// Begins a value that moves over time.
///
/// ```
/// # use ordinate_time as ordinate;
/// use ordinate::{Curve, bar, contour};
///
/// let swell = contour().segment(8, 40, 110).curve(Curve::Spline).to(bar(13), 30);
/// ```
#[track_caller]
pub fn contour() -> ContourBuilder {
    ContourBuilder { segments: Vec::new(), local: false, looping: false, place: Place::caller() }
}

/// Begins a segment that ends at `to`, for [`ContourBuilder::then`].
#[track_caller]
pub fn segment(to: impl Into<Time>) -> SegmentBuilder {
    SegmentBuilder {
        from: None,
        to: to.into(),
        origin: None,
        goal: None,
        curve: None,
        place: Place::caller(),
    }
}

impl SegmentBuilder {
    /// Where it starts: the last segment's end, or 0, unless given.
    #[must_use]
    pub fn from(mut self, from: impl Into<Time>) -> Self {
        self.from = Some(from.into());
        self
    }

    /// Its first value: the last segment's goal unless given.
    #[must_use]
    pub fn origin(mut self, origin: impl Into<Value>) -> Self {
        self.origin = Some(origin.into());
        self
    }

    /// The value that it reaches: its origin unless given.
    #[must_use]
    pub fn goal(mut self, goal: impl Into<Value>) -> Self {
        self.goal = Some(goal.into());
        self
    }

    /// The way from origin to goal: linear unless given, but exponential in a tempo.
    #[must_use]
    pub fn curve(mut self, curve: Curve) -> Self {
        self.curve = Some(curve);
        self
    }

    /// Says where a spec wrote it.
    #[doc(hidden)]
    #[must_use]
    pub fn written_at(mut self, place: Place) -> Self {
        self.place = place;
        self
    }
}

impl ContourBuilder {
    /// Adds a segment from the last one's end up to `to`, which moves from `origin` to `goal`.
    #[must_use]
    #[track_caller]
    pub fn segment(
        self,
        to: impl Into<Time>,
        origin: impl Into<Value>,
        goal: impl Into<Value>,
    ) -> Self {
        self.then(segment(to).origin(origin).goal(goal))
    }

    /// Adds a segment that goes on from the last one's goal to reach `goal` at `to`.
    #[must_use]
    #[track_caller]
    pub fn to(self, to: impl Into<Time>, goal: impl Into<Value>) -> Self {
        self.then(segment(to).goal(goal))
    }

    /// Adds a segment that stays at `value` up to `to`.
    #[must_use]
    #[track_caller]
    pub fn hold(self, to: impl Into<Time>, value: impl Into<Value>) -> Self {
        self.then(segment(to).origin(value))
    }

    /// Adds a segment given in full.
    #[must_use]
    pub fn then(mut self, segment: SegmentBuilder) -> Self {
        self.segments.push(segment);
        self
    }

    /// Sets the curve of the last segment added.
    #[must_use]
    pub fn curve(mut self, curve: Curve) -> Self {
        if let Some(last) = self.segments.last_mut() {
            last.curve = Some(curve);
        }
        self
    }

    /// Counts its times from the start of the generator that reads it.
    #[must_use]
    pub fn local(mut self) -> Self {
        self.local = true;
        self
    }

    /// Repeats its segments for ever.
    #[must_use]
    pub fn looping(mut self) -> Self {
        self.looping = true;
        self
    }

    /// The [`Contour`] that it describes, for a script to read. Its bars are of 4/4.
    ///
    /// ```
    /// # use ordinate_time::{bar, contour, r};
    /// let swell = contour().segment(bar(3), 40, 100).build()?;
    /// assert_eq!(swell.value_at(r(1, 1)), Some(70.0));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it has no segments, two overlap, or a value is no number.
    pub fn build(&self) -> Result<Contour<f64>> {
        self.build_in(&Meters::default())
    }

    /// As [`build`](Self::build), with the bars of `meters`.
    ///
    /// # Errors
    /// As [`build`](Self::build).
    pub fn build_in(&self, meters: &Meters) -> Result<Contour<f64>> {
        self.resolve(meters, Curve::Linear, &mut |value| {
            value.number().ok_or_else(|| {
                Error::new(format!("{} is not a number", quoted(value))).help(
                    "outside a piece, give a number or a constant such as `C4` or `MF`, not text",
                )
            })
        })
    }

    /// Says where a spec wrote it.
    #[doc(hidden)]
    #[must_use]
    pub fn written_at(mut self, place: Place) -> Self {
        self.place = place;
        self
    }

    /// Where it was written.
    #[doc(hidden)]
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Whether it counts from the start of its generator.
    #[doc(hidden)]
    pub fn is_local(&self) -> bool {
        self.local
    }

    /// Each time that it names, with the segment's place and the attribute's name.
    #[doc(hidden)]
    pub fn times(&self) -> impl Iterator<Item = (&Time, &Place, &'static str)> {
        self.segments.iter().flat_map(|written| {
            let from = written.from.as_ref().map(|from| (from, &written.place, "from"));
            from.into_iter().chain([(&written.to, &written.place, "to")])
        })
    }

    /// The contour on a clock with these `meters`; `number` reads each origin and goal.
    #[doc(hidden)]
    pub fn resolve(
        &self,
        meters: &Meters,
        usual_curve: Curve,
        number: &mut dyn FnMut(&Value) -> Result<f64>,
    ) -> Result<Contour<f64>> {
        if self.segments.is_empty() {
            let error = Error::new("a contour has no segments");
            return Err(error
                .help("add a segment, with `to`, `origin` and `goal`")
                .at(&self.place));
        }
        let mut errors = Vec::new();
        let mut segments = Vec::with_capacity(self.segments.len());
        let mut last = Last { to: Some(Ratio::ZERO), goal: None, is_first: true };
        for written in &self.segments {
            match written.resolve(&mut last, meters, usual_curve, number) {
                Ok(segment) => segments.push((segment, &written.place)),
                Err(error) => errors.push(error.at(&written.place)),
            }
        }
        segments.sort_by_key(|(segment, _)| segment.from());
        let mut contour = Contour::new();
        for (segment, place) in segments {
            errors
                .extend(contour.add(segment).err().map(|error| error.at(&place.attribute("from"))));
        }
        Error::gather(errors).map(|()| contour.looping(self.looping))
    }
}

impl From<&Contour<f64>> for ContourBuilder {
    #[track_caller]
    fn from(ready: &Contour<f64>) -> Self {
        let (written, model) = (contour(), segment(0));
        let segments = ready.segments().iter().map(|it| {
            let own = SegmentBuilder { to: it.to().into(), ..model.clone() };
            own.from(it.from()).origin(*it.origin()).goal(*it.goal()).curve(it.curve())
        });
        Self { segments: segments.collect(), looping: ready.is_looping(), ..written }
    }
}

/// What a segment takes from the one before it; `None` where that was a mistake.
struct Last {
    to: Option<Ratio>,
    goal: Option<f64>,
    is_first: bool,
}

impl SegmentBuilder {
    fn resolve(
        &self,
        last: &mut Last,
        meters: &Meters,
        usual_curve: Curve,
        number: &mut dyn FnMut(&Value) -> Result<f64>,
    ) -> Result<Segment<f64>> {
        let at = |name| move |error: Error| error.at(&self.place.attribute(name));
        let from = match &self.from {
            Some(from) => from.position(meters).map_err(at("from")),
            None => last.to.ok_or_else(Error::already_reported),
        };
        let to = self.to.position(meters).map_err(at("to"));
        let origin = match &self.origin {
            Some(origin) => number(origin).map_err(at("origin")),
            None if last.is_first => Err(Error::new("the first segment has no `origin`")
                .help("give the value that it starts from")),
            None => last.goal.ok_or_else(Error::already_reported),
        };
        let goal = self
            .goal
            .as_ref()
            .map_or_else(|| origin.clone(), |goal| number(goal).map_err(at("goal")));
        *last = Last { to: to.clone().ok(), goal: goal.clone().ok(), is_first: false };
        let errors =
            [from.as_ref().err(), to.as_ref().err(), origin.as_ref().err(), goal.as_ref().err()];
        Error::gather(errors.into_iter().flatten().cloned())?;
        let (from, to) = (from?, to?);
        if to <= from {
            let error = Error::new(format!(
                "the segment ends at {}, which is not after its start at {from}",
                quoted(&self.to)
            ));
            return Err(at("to")(error.help("`to` is a position, not a length: give a later one")));
        }
        Segment::new(from, to, origin?, goal?)?
            .with_curve(self.curve.unwrap_or(usual_curve))
            .map_err(at("curve"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{bar, r};

    #[test]
    fn a_segment_goes_on_from_the_last() {
        let shape = contour().segment(2, 0, 10).to(bar(5), 20).then(segment(8).from(6).origin(1));
        let contour = shape.build().unwrap();
        let values = [1, 3, 5, 7].map(|time| contour.value_at(r(time, 1)));
        assert_eq!(values, [5.0, 15.0, 20.0, 1.0].map(Some));
    }

    #[test]
    fn each_mistake_is_reported_once() {
        let shape = contour().segment(2, "x", 1).to("y", 2).to(9, 3);
        assert_eq!(shape.build().unwrap_err().problems().len(), 2);
        assert!(contour().hold(4, 1).then(segment(5).from(3)).build().is_err());
    }
}
