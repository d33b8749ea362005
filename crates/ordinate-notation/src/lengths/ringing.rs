//! Notes that ring on under the next ones, as in an arpeggio. They are written in a row.

use ordinate_score::Note;

use crate::timing::Extent;

/// The longest step, in whole notes, between the notes of a figure.
const MAX_STEP: f64 = 0.25;
/// How many even notes make a figure, where only two of them sound at once.
const MIN_SHALLOW_RUN: usize = 6;

/// Cuts each run of ringing notes among those at `indices` to its steps, and adds to `runs` the
/// indices of its first and last notes.
pub(crate) fn let_ring(
    indices: &[u32],
    notes: &[Note],
    extents: &mut [Extent],
    runs: &mut Vec<(u32, u32)>,
) {
    let extent = |index: u32| extents[index as usize];
    let overlaps = |two: &[u32]| {
        let (a, b) = (extent(two[0]), extent(two[1]));
        a.start < b.start && b.start < a.end && a.end <= b.end
    };
    if !indices.windows(2).any(overlaps) {
        return;
    }
    let attacks: Vec<&[u32]> =
        indices.chunk_by(|&a, &b| extent(a).start == extent(b).start).collect();
    let note = |attack: &[u32]| &notes[attack[0] as usize];
    let step = |a: &[u32], b: &[u32]| note(b).onset().to_f64() - note(a).onset().to_f64();
    let is_chord = |attack: &[u32]| attack.iter().all(|&other| extent(other) == extent(attack[0]));
    let rings_on = |a: &&[u32], b: &&[u32]| {
        overlaps(&[a[0], b[0]]) && is_chord(a) && is_chord(b) && step(a, b) <= MAX_STEP + 1e-9
    };
    let is_figure = |run: &&[&[u32]]| {
        let deep = run.windows(3).any(|three| extent(three[0][0]).end > extent(three[2][0]).start);
        let quick = run.windows(2).all(|two| step(two[0], two[1]) <= MAX_STEP / 2.0 + 1e-9);
        let even = run.iter().all(|attack| note(attack).duration() == note(run[0]).duration());
        if deep { run.len() > 3 || quick } else { quick && even && run.len() >= MIN_SHALLOW_RUN }
    };
    let mut ends = Vec::new();
    let mut next = 0;
    for run in attacks.chunk_by(rings_on) {
        next += run.len();
        if !is_figure(&run) {
            continue;
        }
        ends.extend(run.windows(2).map(|two| (two[0], extent(two[1][0]).start)));
        // The last note is as long as the others, unless all are released together.
        let [.., before, last] = *run else { continue };
        let (before, own) = (extent(before[0]), extent(last[0]));
        let following = attacks.get(next).map(|attack| extent(attack[0]).start);
        let steps_on = (own.end > before.end).then(|| {
            let released = run.iter().map(|attack| extent(attack[0]).end);
            released.filter(|&end| end > own.start).min()
        });
        ends.extend([following, steps_on.flatten()].into_iter().flatten().map(|end| (last, end)));
        runs.push((run[0][0], last[0]));
    }
    for (attack, end) in ends {
        for &index in attack {
            let extent = &mut extents[index as usize];
            extent.end = extent.end.min(end);
        }
    }
}
