//! Random scores, read back. The reader itself checks that bars sum, brackets are whole, and
//! ties, beams and slurs pair.

use ordinate_notation::Options;
use ordinate_score::marks::Mark;
use ordinate_score::{Control, Instrument, Note, Part, Pitch, Score};
use ordinate_time::{Contour, Ratio, Segment, r};

use crate::reader::{Sound, read, read_with, sounds, usual};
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
        onset += step;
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
        usual(&score);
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

/// A voice of slivers, crowds and overlaps at any pitch, with every kind of mark.
fn wild_voice(random: &mut Random) -> Part {
    let instrument = |random: &mut Random| Instrument::all().nth(random.below(160)).unwrap();
    let (grid, longest) = (random.pick(&[48, 384, 1920, 9973]), random.pick(&[4, 40, 400]));
    let (mut notes, mut onset) =
        (Vec::new(), r(random.below(5) as i64, 4).max(r(1, 99)) - r(1, 99));
    for _ in 0..random.below(60) {
        let pitch = Pitch::new(random.below(1270) as f64 / 10.0).unwrap();
        let note = Note::new(onset, r(1 + random.below(longest) as i64, grid), pitch).unwrap();
        let note = note.with_glide_to(Pitch::from_key(random.below(128) as u8)).unwrap();
        let note = if random.below(4) == 0 { note } else { note.with_glide(0.0).unwrap() };
        let guest = (random.below(9) == 0).then(|| instrument(random));
        let note = note.with_velocity(1 + (onset * 40).floor() % 127).unwrap();
        let note = match random.below(8) {
            0 => note.with_marks(random.pick(Mark::ALL)).with_line(random.below(3)),
            1 => note.with_grace([Pitch::from_key(random.below(128) as u8)]).unwrap(),
            2 => note.with_lyric(random.pick(&["la", "la-", "_"])).unwrap(),
            _ => note,
        };
        notes.push(note.with_slur(random.below(3) == 0).with_instrument(guest));
        onset += r(random.below(longest) as i64, grid);
    }
    let ramp = |k: i64| Segment::new(r(127, 40) * k, r(127, 40) * (k + 1), 1.0, 127.0).unwrap();
    let contour = Contour::from_segments((0..4).map(ramp)).unwrap();
    let part = Part::new("Wild").with_instrument(instrument(random)).with_dynamics(contour.clone());
    let mut part = part.with_notes(notes).unwrap();
    part.add_control(Control::named("sustain", contour).unwrap()).unwrap();
    part
}

#[test]
fn no_score_loses_a_note() {
    for seed in 0..120 {
        let mut random = Random(seed);
        let meter =
            random.pick(&["4/4 1/12", "2/6", "5/12 1/7", "3/64", "1/128", "6/8 1/128", "7/8"]);
        let mut score = Score::new("Wild").with_meters(meters(meter));
        score.add_part(wild_voice(&mut random)).unwrap();
        score.add_marker(r(random.below(40) as i64, 13), "A").unwrap();
        score.add_key(r(random.below(9) as i64, 7), "Cb major".parse().unwrap()).unwrap();
        let options = Options {
            max_tuplet: random.pick(&[3, 15, 127]),
            exact_lengths: seed % 4 == 0,
            concert: seed % 5 == 0,
            part: random.pick(&[None, Some(0)]),
            ..Options::default()
        };
        let score = score.with_played(seed % 3 == 0);
        let reading = read_with(&score, &options);
        assert_eq!(reading.parts[0].sounds.len(), score.note_count(), "seed {seed}");
        let source = crate::lilypond::source(&score, &options);
        assert_eq!(source.matches('{').count(), source.matches('}').count(), "seed {seed}");
    }
}
