//! The tempo map.

mod integral;
mod span;

use std::ops::RangeInclusive;

use ordinate_report::{Error, Result};
use serde::{Deserialize, Deserializer, Serialize};

pub use span::TempoSpan;
use span::TimedSpan;

use crate::contour::last_begun;
use crate::text::refusal;
use crate::{Contour, Cursor, Ratio, r};

/// The beats a minute that a tempo may have. Any MIDI file's tempo lies within them.
const BPM_RANGE: RangeInclusive<f64> = 0.001..=1e9;

/// The tempo map: it turns times into seconds, and back. The default is a quarter note = 120.
///
/// Curves are integrated in closed form, so no error gathers along them.
///
/// ```
/// # use ordinate_time::{Tempo, r};
/// let jig = Tempo::steady(60.0, r(3, 8))?;
/// assert_eq!(jig.seconds(r(6, 8)), 2.0);
/// assert_eq!(jig.time_at(2.0), 0.75);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Tempo {
    #[serde(rename = "bpm")]
    contour: Contour<f64>,
    beat: Ratio,
    #[serde(skip)]
    spans: Vec<TimedSpan>,
}

impl Default for Tempo {
    fn default() -> Self {
        Self::steady(120.0, r(1, 4)).expect("the default tempo is within the limits")
    }
}

impl Tempo {
    /// `bpm` beats a minute at all times, each of the length `beat`.
    ///
    /// # Errors
    /// If `beat` is not above 0, or `bpm` is not from 0.001 to 10⁹.
    pub fn steady(bpm: f64, beat: Ratio) -> Result<Self> {
        Self::check_bpm(bpm)?;
        Self::new(Contour::constant(bpm)?, beat)
    }

    /// The beats a minute that `contour` gives, each of the length `beat`.
    ///
    /// # Errors
    /// As [`steady`](Self::steady); or if the contour is empty, loops, or starts before 0.
    pub fn new(contour: Contour<f64>, beat: Ratio) -> Result<Self> {
        if !beat.is_positive() {
            return Err(Error::new(format!("a tempo's beat must be above 0, not {beat}"))
                .help("give the note value that is counted, such as `1/4` or `3/8`"));
        }
        if contour.is_looping() {
            return Err(Error::new("a tempo map cannot loop")
                .help("write out the repeats with `Contour::unrolled`"));
        }
        let mut spans: Vec<TimedSpan> = Vec::new();
        for span in spans_of(&contour)? {
            if !spans.last_mut().is_some_and(|last| last.span.absorb(&span)) {
                spans.push(TimedSpan::new(span, spans.last(), beat));
            }
        }
        Ok(Self { contour, beat, spans })
    }

    /// Refuses a number of beats a minute that no tempo may have.
    #[doc(hidden)]
    pub fn check_bpm(bpm: f64) -> Result<()> {
        if BPM_RANGE.contains(&bpm) {
            return Ok(());
        }
        let (least, most) = BPM_RANGE.into_inner();
        Err(Error::new(format!("a tempo cannot be {bpm:?} beats a minute"))
            .help(format!("give from {least} to {most}, such as 120")))
    }

    /// The note value that it counts.
    #[inline]
    pub fn beat(&self) -> Ratio {
        self.beat
    }

    /// The beats a minute, over time.
    pub fn contour(&self) -> &Contour<f64> {
        &self.contour
    }

    /// The beats a minute at `time`.
    pub fn bpm_at(&self, time: Ratio) -> f64 {
        self.contour.value_at(time).expect("a tempo's contour is not empty")
    }

    /// Whether it is the same at all times.
    #[inline]
    pub fn is_steady(&self) -> bool {
        self.spans.len() == 1
    }

    /// The seconds from time 0 to `time`.
    #[inline]
    pub fn seconds(&self, time: Ratio) -> f64 {
        self.seconds_real(time.to_f64())
    }

    /// The seconds from time 0 to a time that is not exact.
    #[inline]
    pub fn seconds_real(&self, time: f64) -> f64 {
        self.spans[last_begun(&self.spans, |span| span.start <= time)].seconds(time)
    }

    /// As [`seconds`](Self::seconds), but in constant time while `time` moves forward.
    #[inline]
    pub fn seconds_with(&self, cursor: &mut Cursor, time: Ratio) -> f64 {
        let time = time.to_f64();
        cursor.seek(&self.spans, |span| span.start <= time).seconds(time)
    }

    /// The time, in whole notes, that is reached after `seconds`.
    pub fn time_at(&self, seconds: f64) -> f64 {
        self.spans[last_begun(&self.spans, |span| span.start_seconds <= seconds)].time(seconds)
    }

    /// The spans that cover all time from 0, in order. No two neighbours have one steady tempo.
    pub fn spans(&self) -> impl ExactSizeIterator<Item = TempoSpan> + Clone + '_ {
        self.spans.iter().map(|timed| timed.span)
    }
}

/// A span for each segment of `contour`, and a steady one for each gap and for the rest of time.
fn spans_of(contour: &Contour<f64>) -> Result<Vec<TempoSpan>> {
    let Some(first) = contour.segments().first() else {
        return Err(Error::new("a tempo has no beats a minute").help("give `bpm`, or a segment"));
    };
    if first.from().is_negative() {
        return Err(Error::new(format!("a tempo cannot start at {}", first.from()))
            .help("start its first segment at 0 or later"));
    }
    let mut spans = Vec::with_capacity(contour.len() + 1);
    let (mut reached, mut held) = (Ratio::ZERO, *first.origin());
    for segment in contour.segments() {
        Tempo::check_bpm(*segment.origin())?;
        Tempo::check_bpm(*segment.goal())?;
        if reached < segment.from() {
            spans.push(TempoSpan::steady(reached, Some(segment.from()), held));
        }
        spans.push(TempoSpan::of(segment));
        (reached, held) = (segment.to(), *segment.goal());
    }
    spans.push(TempoSpan::steady(reached, None, held));
    Ok(spans)
}

impl<'de> Deserialize<'de> for Tempo {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename = "Tempo")]
        struct Stored {
            bpm: Contour<f64>,
            beat: Ratio,
        }
        let Stored { bpm, beat } = Stored::deserialize(deserializer)?;
        Self::new(bpm, beat).map_err(refusal)
    }
}
