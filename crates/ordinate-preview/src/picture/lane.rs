//! The tempo and the named contours, as lines with no more points than a picture can show.

use ordinate_score::Score;
use ordinate_time::{Contour, Ratio};
use serde::Serialize;

/// The most lanes under a piano roll, the tempo's among them.
pub(crate) const MAX_LANES: usize = 16;

/// One value against time.
#[derive(Debug, Serialize)]
pub(crate) struct Lane {
    pub(crate) name: String,
    pub(crate) low: f64,
    pub(crate) high: f64,
    /// Times in whole notes, with their values.
    pub(crate) points: Vec<[f64; 2]>,
}

/// The lanes of `score`, fine enough to be drawn `columns` wide.
pub(crate) fn lanes(score: &Score, columns: u32) -> Vec<Lane> {
    let (tempo, length) = (score.tempo(), score.length().to_f64());
    let name = match tempo.beat() {
        beat if beat == Ratio::new(1, 4) => "tempo".to_owned(),
        beat => format!("tempo ({beat})"),
    };
    let named = score.contours().iter().map(|(name, contour)| (name.clone(), contour));
    let all = std::iter::once((name, tempo.contour())).chain(named).take(MAX_LANES);
    all.filter_map(|(name, contour)| Lane::new(name, contour, length, columns)).collect()
}

impl Lane {
    fn new(name: String, contour: &Contour<f64>, length: f64, columns: u32) -> Option<Self> {
        // Both sides of every joint are read, so that a jump is upright and no spike is missed.
        let joints = contour.segments().iter().flat_map(|it| [it.from(), it.to()]);
        let joints = joints.map(Ratio::to_f64).flat_map(|time| [time * (1.0 - 1e-12), time]);
        let evenly = (0..=columns).map(|column| length * f64::from(column) / f64::from(columns));
        let mut times: Vec<f64> = joints.filter(|time| *time > 0.0).chain(evenly).collect();
        times.retain(|time| *time < length);
        times.push(length * (1.0 - 1e-12));
        times.sort_by(f64::total_cmp);
        let read = |time| Some([time, contour.value_at_real(time).filter(|it| it.is_finite())?]);
        let all: Vec<[f64; 2]> = times.into_iter().filter_map(read).collect();

        let column = |[time, _]: &[f64; 2]| (time / length * f64::from(columns)) as u32;
        let points = all.chunk_by(|a, b| column(a) == column(b)).flat_map(outline);
        let points: Vec<[f64; 2]> = points.collect();
        let values = || points.iter().map(|[_, value]| *value);
        let (low, high) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
        Some(Self { name, low, high, points: straightened(&points, (high - low) * 1e-3) })
    }
}

/// The first, lowest, highest and last of `points`, in their order.
fn outline(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let by_value = |a: &usize, b: &usize| points[*a][1].total_cmp(&points[*b][1]);
    let all = || 0..points.len();
    let kept = [all().next(), all().min_by(by_value), all().max_by(by_value), all().next_back()];
    let mut kept: Vec<usize> = kept.into_iter().flatten().collect();
    kept.sort_unstable();
    kept.dedup();
    kept.into_iter().map(|index| points[index]).collect()
}

/// `points` without those that lie within `tolerance` of a straight line between the others.
fn straightened(points: &[[f64; 2]], tolerance: f64) -> Vec<[f64; 2]> {
    let mut kept = vec![points[0]];
    // The slopes from the last point kept that pass near every point since.
    let (mut least, mut most) = (f64::NEG_INFINITY, f64::INFINITY);
    for pair in points.windows(2) {
        let [time, value] = pair[1];
        let slope = |[from, origin]: [f64; 2], value: f64| (value - origin) / (time - from);
        if !(least..=most).contains(&slope(kept[kept.len() - 1], value)) {
            kept.push(pair[0]);
            (least, most) = (f64::NEG_INFINITY, f64::INFINITY);
        }
        least = least.max(slope(kept[kept.len() - 1], value - tolerance));
        most = most.min(slope(kept[kept.len() - 1], value + tolerance));
    }
    kept.extend(points.last());
    kept
}

#[cfg(test)]
mod tests {
    use ordinate_time::{Segment, r};

    use super::*;

    #[test]
    fn a_spike_thinner_than_a_column_is_kept_and_straight_runs_are_not() {
        let mut contour = Contour::new();
        let (at, after) = (r(5001, 100), r(5002, 100));
        for (from, to, value) in [(r(0, 1), at, 1.0), (at, after, 9.0), (after, r(100, 1), 1.0)] {
            contour.add(Segment::new(from, to, value, value).unwrap()).unwrap();
        }
        let lane = Lane::new("a".into(), &contour, 100.0, 50).unwrap();
        assert_eq!((lane.low, lane.high), (1.0, 9.0));
        assert!(lane.points.len() <= 8, "{:?}", lane.points);
    }
}
