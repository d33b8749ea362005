//! Random scores, read back. The reader itself checks that bars sum, brackets are whole, and
//! ties, beams and slurs pair.

use ordinate_score::{Note, Part, Pitch, Score};
use ordinate_time::{Ratio, r};

use crate::reader::{Sound, read, sounds};
use crate::{Random, meters, part};

const METERS: &[&str] = &[
    "4/4", "3/4", "2/4", "6/8", "9/8", "12/8", "5/8", "7/8", "3+2+2/8", "2/2", "3/2", "5/4", "7/4",
    "6/4", "3/8", "1/4", "11/16", "4+3/16", "14/32", "4/1",
];
const INSTRUMENTS: &[&str] = &["piano", "flute", "cello", "clarinet", "drums", "harp", "horn"];

/// A score of two parts whose lengths are multiples of `1/denominators`.
fn score(random: &mut Random, denominators: &[i64], overlaps: bool) -> Score {
    let pickup = random.pick(&["0", "0", "1/8", "3/16"]);
    let mut meters = meters(&format!("{} {pickup}", random.pick(METERS)));
    meters.change(meters.bar_start(2).unwrap(), random.pick(METERS).parse().unwrap()).unwrap();
    let mut score = Score::new("Random").with_meters(meters);
    let key = ordinate_score::Key::from_fifths(random.below(15) as i8 - 7, random.below(2) == 0);
    score.add_key(0, key.unwrap()).unwrap();
    for name in ["A", "B"] {
        score.add_part(voice(random, denominators, overlaps).with_name(name)).unwrap();
    }
    score
}

fn voice(random: &mut Random, denominators: &[i64], overlaps: bool) -> Part {
    let length = |random: &mut Random| {
        let denominator = random.pick(denominators);
        r(1 + random.below((denominator as usize / 4).max(3)) as i64, denominator)
    };
    let (mut notes, mut onset) = (Vec::new(), Ratio::ZERO);
    for _ in 0..random.below(30) {
        let step = length(random);
        for _ in 0..random.pick(&[0, 1, 1, 1, 1, 2, 3]) {
            let held =
                if overlaps && random.below(3) == 0 { step + length(random) * 3 } else { step };
            let note =
                Note::new(onset, held, Pitch::from_key(30 + random.below(60) as u8)).unwrap();
            let glide = random.pick(&[0.0, 0.0, 0.0, 0.0, 2.0, -0.5]);
            notes.push(note.with_slur(random.below(4) == 0).with_glide(glide).unwrap());
        }
        onset = onset + step;
    }
    part(random.pick(INSTRUMENTS), notes)
}

#[test]
fn rhythms_within_the_bound_are_exact() {
    let families: &[&[i64]] = &[
        &[4, 8, 16, 32, 128],
        &[4, 6, 8, 12, 16, 24],
        &[4, 5, 10, 16, 20],
        &[7, 8, 14, 28],
        &[3, 4, 5, 6, 10, 15],
        &[4, 9, 12, 18],
        &[2, 11],
        &[4, 13],
    ];
    for seed in 0..160 {
        let mut random = Random(seed);
        let family = random.pick(families);
        let score = score(&mut random, family, seed % 2 == 0);
        let reading = read(&score, 15);
        assert_eq!(reading.warnings, [""; 0], "seed {seed}");
        for (index, part) in reading.parts.iter().enumerate() {
            assert_eq!(part.sounds, sounds(&score, index), "seed {seed}");
        }
    }
}

#[test]
fn any_other_rhythm_keeps_its_notes_in_order_and_near_their_places() {
    let families: &[&[i64]] = &[
        &[1920],
        &[48, 72],
        &[60, 120],
        &[4, 5, 7, 9],
        &[12, 16, 20, 28, 44],
        &[8, 256],
        &[97, 4],
    ];
    for seed in 0..160 {
        let mut random = Random(seed);
        let (family, max_tuplet) =
            (random.pick(families), random.pick(&[1, 3, 7, 15, 15, 35, 127]));
        let score = score(&mut random, family, seed % 2 == 0);
        let reading = read(&score, max_tuplet);
        for (index, part) in reading.parts.iter().enumerate() {
            let by_pitch = |mut sounds: Vec<Sound>| {
                sounds.sort_by_key(|&(onset, _, pitch)| (pitch, onset));
                sounds
            };
            let (wanted, found) = (sounds(&score, index), &part.sounds);
            let name = format!("voice `{}`: notation is quantised", score.parts()[index].name());
            assert_eq!(
                wanted != *found,
                reading.warnings.iter().any(|w| w.contains(&name)),
                "seed {seed}"
            );
            assert_eq!(wanted.len(), found.len(), "seed {seed}");
            assert!(part.ratios.iter().all(|&(actual, _)| actual <= max_tuplet.into()));
            let mut onsets = Vec::new();
            for (want, got) in by_pitch(wanted).into_iter().zip(by_pitch(found.clone())) {
                assert_eq!(want.2, got.2, "seed {seed}");
                assert!(
                    (want.0 - got.0).to_f64().abs() <= 1.0 / 16.0,
                    "seed {seed}: {want:?} {got:?}"
                );
                onsets.push((want.0, got.0));
            }
            onsets.sort();
            assert!(onsets.is_sorted_by_key(|&(_, written)| written), "seed {seed}");
        }
    }
}
