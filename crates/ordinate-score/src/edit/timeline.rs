//! Contours, tempi and meters, as they are cut, stretched and joined.

use ordinate_report::{Error, Result};
use ordinate_time::{Contour, Curve, Meters, Ratio, Segment, Tempo};

/// The most segments that a looping contour is unrolled to.
const MAX_SEGMENTS: usize = 2_000_000;
/// The straight lines that stand for a part of a spline, which is no spline itself.
const SPLINE_STEPS: i64 = 16;
/// The finest division of a whole note that a time on a part's own clock is given in.
const MAX_OWN_DENOMINATOR: i64 = 1 << 20;

/// The result of a sum or a product of times.
pub(super) fn exact(time: Option<Ratio>) -> Result<Ratio> {
    time.ok_or_else(|| {
        Error::new("a time overflows a ratio's 64-bit terms").help("use simpler ratios")
    })
}

/// `contour` with each time as `time` gives it, and each value times `scale`.
pub(super) fn mapped(
    contour: &Contour<f64>,
    time: impl Fn(Ratio) -> Option<Ratio>,
    scale: f64,
) -> Result<Contour<f64>> {
    let segment = |old: &Segment<f64>| {
        let (from, to) = (exact(time(old.from()))?, exact(time(old.to()))?);
        Segment::new(from, to, old.origin() * scale, old.goal() * scale)?.with_curve(old.curve())
    };
    let segments = contour.segments().iter().map(segment).collect::<Result<Vec<_>>>()?;
    Ok(Contour::from_segments(segments)?.looping(contour.is_looping()))
}

/// What the segments of `contour` do from `from` to `to`, with `from` as time 0. It may be empty.
pub(super) fn clipped(contour: &Contour<f64>, from: Ratio, to: Ratio) -> Result<Contour<f64>> {
    let whole = contour.unrolled(to, MAX_SEGMENTS)?;
    let mut clipped = Contour::new();
    for segment in whole.segments().iter().filter(|it| it.to() > from && it.from() < to) {
        let (start, end) = (segment.from().max(from), segment.to().min(to));
        let is_bent =
            segment.curve() == Curve::Spline && (start, end) != (segment.from(), segment.to());
        let (steps, curve) =
            if is_bent { (SPLINE_STEPS, Curve::Linear) } else { (1, segment.curve()) };
        let step = exact(end.checked_sub(start).and_then(|width| width.checked_div(steps)))?;
        let corner = |index| exact(step.checked_mul(index).and_then(|it| it.checked_add(start)));
        for index in 0..steps {
            let (a, b) = (corner(index)?, corner(index + 1)?);
            let piece = Segment::new(a, b, segment.value_at(a)?, segment.value_at(b)?)?;
            clipped.add(piece.with_curve(curve)?)?;
        }
    }
    clipped.shifted(-from)
}

/// As `clipped`, but it has the value of `contour` at every time, those between segments too.
pub fn window(contour: &Contour<f64>, from: Ratio, to: Ratio) -> Result<Contour<f64>> {
    let Some(held) = contour.value_at(from) else { return Ok(Contour::new()) };
    let mut window = clipped(contour, from, to)?;
    match window.segments().first() {
        None => return Contour::constant(held),
        Some(first) if *first.origin() != held && first.from().is_positive() => {
            window.add(Segment::new(0, first.from(), held, held)?)?;
        }
        Some(_) => {}
    }
    Ok(window)
}

/// The segments of `first` until `seam`, and then those of `second`.
pub(super) fn chained(
    first: &Contour<f64>,
    seam: Ratio,
    second: &Contour<f64>,
    length: Ratio,
) -> Result<Contour<f64>> {
    let later = clipped(second, Ratio::ZERO, length)?.shifted(seam)?;
    let earlier = clipped(first, Ratio::ZERO, seam)?;
    Contour::from_segments(earlier.segments().iter().chain(later.segments()).copied())
}

/// A contour with the values of `first` until `seam`, and then for `length` those of `second`.
pub(super) fn joined(
    first: &Contour<f64>,
    seam: Ratio,
    second: &Contour<f64>,
    length: Ratio,
) -> Result<Contour<f64>> {
    let opened = |contour: &Contour<f64>, length: Ratio| {
        let mut window = window(contour, Ratio::ZERO, length)?;
        if let Some(&first) = window.segments().first().filter(|it| it.from().is_positive()) {
            window.add(Segment::new(0, first.from(), *first.origin(), *first.origin())?)?;
        }
        Ok::<_, Error>(window)
    };
    let joined = chained(&opened(first, seam)?, seam, &opened(second, length)?, length)?;
    let value = first.value_at(0).or(second.value_at(0));
    let is_level =
        joined.segments().iter().all(|it| [*it.origin(), *it.goal()].map(Some) == [value; 2]);
    value.filter(|_| is_level).map_or(Ok(joined), Contour::constant)
}

pub(super) fn stretched_tempo(tempo: &Tempo, factor: Ratio) -> Result<Tempo> {
    if tempo.is_steady() {
        return Ok(tempo.clone());
    }
    Tempo::new(mapped(tempo.contour(), |time| time.checked_mul(factor), 1.0)?, tempo.beat())
}

pub(super) fn tempo_window(tempo: &Tempo, from: Ratio, to: Ratio) -> Result<Tempo> {
    if tempo.is_steady() {
        return Ok(tempo.clone());
    }
    Tempo::new(window(tempo.contour(), from, to)?, tempo.beat())
}

/// The second tempo is counted in the beat of the first.
pub(super) fn joined_tempo(
    first: &Tempo,
    seam: Ratio,
    second: &Tempo,
    length: Ratio,
) -> Result<Tempo> {
    let scale = exact(second.beat().checked_div(first.beat()))?.to_f64();
    let second = mapped(second.contour(), Some, scale)?;
    Tempo::new(joined(first.contour(), seam, &second, length)?, first.beat())
}

/// The same signatures, each starting with the music that it started with.
pub(super) fn stretched_meters(meters: &Meters, factor: Ratio) -> Result<Meters> {
    let first = &meters.changes()[0].1;
    let pickup = |pickup: Ratio| pickup.checked_mul(factor)?.checked_rem_euclid(first.length());
    let pickup = meters.pickup().map(pickup).map(exact);
    let mut stretched = Meters::new(first.clone(), pickup.transpose()?)?;
    for (at, meter) in &meters.changes()[1..] {
        stretched.change(exact(at.checked_mul(factor))?, meter.clone())?;
    }
    Ok(stretched)
}

/// The barlines from `from` to `to`, with `from` as time 0.
pub(super) fn meters_window(meters: &Meters, from: Ratio, to: Ratio) -> Result<Meters> {
    let (moved, length) = (meters.starting_at(from)?, exact(to.checked_sub(from))?);
    let mut window = Meters::new(moved.changes()[0].1.clone(), moved.pickup())?;
    for (at, meter) in moved.changes()[1..].iter().take_while(|(at, _)| *at < length) {
        window.change(*at, meter.clone())?;
    }
    Ok(window)
}

/// The barlines of `first` until `seam`, and then those of `second`, whose pickup fills the last
/// bar of `first` if there is room.
pub(super) fn joined_meters(first: &Meters, seam: Ratio, second: &Meters) -> Result<Meters> {
    if seam.is_zero() {
        return Ok(second.clone());
    }
    let mut meters = meters_window(first, Ratio::ZERO, seam)?;
    let opening = &second.changes()[0].1;
    let (pickup, last) = (second.pickup().unwrap_or_default(), meters.bar(meters.bar_at(seam))?);
    let downbeat = exact(seam.checked_add(pickup))?;
    let own_bar = (last.start() == seam || downbeat > last.end()).then_some(seam);
    let later = second.changes()[1..].iter().map(|(at, meter)| (at.checked_add(seam), meter));
    for (at, meter) in
        [(own_bar.or(Some(downbeat)), opening), (Some(downbeat), opening)].into_iter().chain(later)
    {
        let at = exact(at)?;
        if meters.meter_at(at) != meter || meters.bar_start(meters.bar_at(at))? != at {
            meters.change(at, meter.clone())?;
        }
    }
    Ok(meters)
}

/// The time on a part's `own` clock, if it has one, when the score's reads `time`.
pub(super) fn own_time(time: Ratio, score: &Tempo, own: Option<&Tempo>) -> Result<Ratio> {
    own.map_or(Ok(time), |own| Ratio::best(own.time_at(score.seconds(time)), MAX_OWN_DENOMINATOR))
}
