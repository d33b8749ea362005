//! Grace notes, trills, mordents, turns and tremolos as sounds.

use ordinate_time::Ratio;

use super::performed::{Performed, Role, Timing};
use super::tempo::PerformedTempo;
use super::timing::simplified;
use crate::marks::Mark;
use crate::pitch::MICRO;
use crate::{Key, Pitch, Spelling};

/// The seconds of each quick note, which are those of a thirty-second at quarter = 120.
pub(super) const STROKE_SECONDS: f64 = 0.0625;
/// The most sounds in one trill or tremolo: over an hour of them. A longer one is slower.
const MAX_STROKES: f64 = 65_535.0;

/// Steps of the key from the written note.
const TRILL: &[i8] = &[0, 1];
const MORDENT: &[i8] = &[0, -1, 0];
const TURN: &[i8] = &[1, 0, -1, 0];
const TREMOLO: &[i8] = &[0];

/// An ornament: `count` sounds of `seconds` each, which go round `steps`. The last is held.
struct Figure {
    steps: &'static [i8],
    count: usize,
    start: f64,
    seconds: f64,
}

impl Figure {
    /// The ornament of a note that has been shifted by `moved` seconds.
    fn of(whole: &Performed<'_>, moved: f64, tempo: &PerformedTempo<'_>) -> Option<Self> {
        let marks = whole.note().marks();
        let kinds = [
            (Mark::Trill, TRILL),
            (Mark::Tremolo, TREMOLO),
            (Mark::Turn, TURN),
            (Mark::Mordent, MORDENT),
        ];
        let (mark, steps) = kinds.into_iter().find(|&(mark, _)| marks.contains(mark))?;
        let (start, mut end) = (tempo.seconds(whole.start()), tempo.seconds(whole.end()));
        if marks.contains(Mark::LetRing) {
            let written_end = tempo.seconds(whole.note().end()) + moved;
            end = if written_end > start { end.min(written_end) } else { end };
        }
        let fits = ((end - start) / STROKE_SECONDS).round().min(MAX_STROKES) as usize;
        let (count, longest) = match mark {
            // An odd number ends on the written note.
            Mark::Trill => ((fits.max(3) - 1) | 1, f64::INFINITY),
            Mark::Tremolo => (fits.max(2), f64::INFINITY),
            _ => (steps.len(), STROKE_SECONDS),
        };
        Some(Self { steps, count, start, seconds: ((end - start) / count as f64).min(longest) })
    }
}

/// How many sounds a note gives beside its first.
pub(super) fn added_sounds(whole: &Performed<'_>, tempo: &PerformedTempo<'_>) -> usize {
    whole.note().grace().len() + Figure::of(whole, 0.0, tempo).map_or(0, |figure| figure.count - 1)
}

/// Gives the grace notes of `whole`, from the second `start` until it is struck.
pub(super) fn grace_notes<'a>(
    whole: &Performed<'a>,
    start: f64,
    tempo: &PerformedTempo<'_>,
    give: &mut impl FnMut(Performed<'a>),
) {
    let (note, pitches) = (whole.note(), whole.note().grace());
    let Some(from) = simplified(tempo.time_at(start).max(0.0)) else { return };
    let seconds = (tempo.seconds(whole.start()) - start) / pitches.len() as f64;
    for (index, timing) in divide(from, whole.start(), pitches.len(), start, seconds, tempo) {
        give(Performed::new(note, timing, Role::Grace(pitches[index])));
    }
}

/// Gives the sounds of the ornament on `whole`, or else `whole`. A drum has no `key`, and repeats.
pub(super) fn ornament<'a>(
    whole: &Performed<'a>,
    moved: f64,
    key: Option<Key>,
    tempo: &PerformedTempo<'_>,
    give: &mut impl FnMut(Performed<'a>),
) {
    let Some(Figure { steps, count, start, seconds }) = Figure::of(whole, moved, tempo) else {
        return give(*whole);
    };
    let note = whole.note();
    let mut role: fn(Pitch) -> Role = Role::First;
    for (index, timing) in divide(whole.start(), whole.end(), count, start, seconds, tempo) {
        let glided = i64::from(note.glide_micro()) * index as i64 / (count as i64 - 1);
        let centre = match glided {
            0 => note.pitch(),
            _ => Pitch::from_micro(note.pitch().micro() + glided as i32),
        };
        let pitch = key.map_or(centre, |key| neighbour(centre, steps[index % steps.len()], key));
        give(Performed::new(note, timing, role(pitch)));
        role = Role::Later;
    }
}

/// Divides the time `from` `to` in `count` parts, which start every `seconds` from the second
/// `start`. A part that is too short to have a length is left out.
fn divide(
    mut from: Ratio,
    to: Ratio,
    count: usize,
    start: f64,
    seconds: f64,
    tempo: &PerformedTempo<'_>,
) -> impl Iterator<Item = (usize, Timing)> {
    (0..count).filter_map(move |index| {
        let end = match index + 1 {
            next if next == count => to,
            next => simplified(tempo.time_at(start + seconds * next as f64))?.min(to),
        };
        (from < end).then(|| (index, Timing::Between(std::mem::replace(&mut from, end), end)))
    })
}

/// The tone of `key` a `step` of −1, 0 or 1 from `pitch`, with the same cents. A spelled pitch goes
/// to the next letter. Only a step between two tones of the key may be wider than a tone.
fn neighbour(pitch: Pitch, step: i8, key: Key) -> Pitch {
    if step == 0 {
        return pitch;
    }
    let (step, names) = (i32::from(step), key.names());
    let is_in_key = |key: i32| names.iter().any(|name| (name.semitones() - key) % 12 == 0);
    let semitones = match pitch.spelling() {
        Some(own) => {
            // Letters come round every seven fifths, and the next is two fifths on.
            let is_next =
                |name: &&Spelling| (i32::from(name.fifths() - own.fifths()) - 2 * step) % 7 == 0;
            let distance = names.iter().find(is_next).map_or(2, |next| {
                ((next.semitones() - own.semitones()) * step + 6).rem_euclid(12) - 6
            });
            distance.clamp(1, if names.contains(&own) { 3 } else { 2 })
        }
        None => {
            let widest = if is_in_key(pitch.key()) { 3 } else { 2 };
            (1..widest).find(|size| is_in_key(pitch.key() + step * size)).unwrap_or(widest)
        }
    };
    let neighbour = Pitch::from_micro(pitch.micro() + step * semitones * MICRO);
    if neighbour.is_playable() { neighbour } else { pitch }
}
