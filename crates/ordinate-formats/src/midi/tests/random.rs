//! Seeded scores out and in, and seeded damage.

use ordinate_score::{Articulation, Instrument, Swing};
use ordinate_time::r;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::synth::Heard;
use super::*;
use crate::midi::read;

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    fn below(&mut self, bound: u64) -> u64 {
        self.0.next_u64() % bound
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u64) as usize]
    }

    fn one_in(&mut self, count: u64) -> bool {
        self.below(count) == 0
    }

    fn instrument(&mut self) -> Instrument {
        self.pick(&["piano", "violin", "flute", "drums"]).parse().unwrap()
    }

    /// Few keys and few onsets, so that notes collide often.
    fn note(&mut self, is_fancy: bool) -> Note {
        let onset = r(self.below(24) as i64, self.pick(&[8, 12]));
        let duration = r(1 + self.below(4) as i64, self.pick(&[8, 12, 28]));
        let note = Note::new(onset, duration, Pitch::from_key(60 + self.below(4) as u8)).unwrap();
        let note = note.with_velocity(1 + self.below(127) as u8).unwrap();
        if !is_fancy {
            return note;
        }
        match self.below(8) {
            0..3 => {
                note.with_pitch(Pitch::new(60.0 + self.below(75) as f64 / 25.0).unwrap()).unwrap()
            }
            3 => note.with_glide(self.pick(&[-30.0, -1.5, 0.25, 7.0])).unwrap(),
            4 => note.with_instrument(self.instrument()),
            5 => note.with_gate(self.pick(&[r(1, 2), r(3, 2)])).unwrap(),
            6 => note.with_articulation(Articulation::Staccato),
            _ => note,
        }
    }

    fn part(&mut self, name: &str) -> Part {
        let is_fancy = !self.one_in(3);
        let notes: Vec<Note> = (0..self.below(30)).map(|_| self.note(is_fancy)).collect();
        let mut part = part(name, self.instrument().name(), notes);
        if self.one_in(3) {
            part = part.with_channel(self.pick(&[1, 2, 10])).unwrap();
        }
        if self.one_in(5) {
            part = part.with_swing(Swing::new(r(2, 3), r(1, 8)).unwrap());
        }
        if self.one_in(2) {
            let shape = contour(Curve::Spline, &[("2", self.below(128) as f64, 64.0)]);
            part = controlled(part, "pan", shape);
        }
        if self.one_in(4) {
            let steps =
                [("1/2", 0.0, 0.0), ("1", 127.0, 0.0), ("3/2", 0.0, 0.0), ("2", 127.0, 0.0)];
            part = controlled(part, "sustain", contour(Curve::Step, &steps));
        }
        part
    }

    fn score(&mut self) -> Score {
        let count = self.pick(&[1, 2, 4, 9, 18]);
        score((0..count).map(|index| self.part(&format!("V{index}"))))
    }
}

/// A note of a score as it should be heard.
#[derive(Debug)]
struct Wanted<'a> {
    part: &'a Part,
    instrument: Instrument,
    start: u64,
    end: u64,
    velocity: u8,
    pitches: [f64; 2],
}

impl<'a> Wanted<'a> {
    fn all(score: &'a Score, ppq: u64) -> Vec<Self> {
        let tick = |time: Ratio| (time * (4 * ppq as i64)).round() as u64;
        let of_part = |part: &'a Part| {
            part.performed(score.meters()).map(move |played| {
                let (note, instrument) = (played.note(), part.instrument_of(played.note()));
                let pitches = match instrument.is_drums() {
                    true => [note.pitch().key().into(); 2],
                    false => [note.pitch().semitones(), note.release_pitch().semitones()],
                };
                let (start, end) = (tick(played.start()), tick(played.end()));
                Self { part, instrument, start, end, velocity: played.velocity(), pitches }
            })
        };
        score.parts().iter().flat_map(of_part).collect()
    }

    /// Whether `heard` is this note, or one on the same key that it has been merged into.
    fn is_in(&self, heard: &Heard) -> bool {
        let in_tune = |heard: f64, wanted: f64| (heard - wanted).abs() < 0.01;
        heard.start == self.start
            && heard.velocity >= self.velocity
            && (heard.channel == 10) == self.instrument.is_drums()
            && heard.program == self.instrument.program()
            && in_tune(heard.pitch(), self.pitches[0])
            && in_tune(heard.last_pitch(), self.pitches[1])
            && (self.pitches[0] != self.pitches[1] || heard.pitches.len() == 1)
    }

    fn touches(&self, other: &Self) -> bool {
        (self.pitches[0] - other.pitches[0]).abs() < 0.01
            && self.start <= other.end
            && other.start <= self.end
    }
}

#[test]
fn a_synthesiser_plays_what_random_scores_say() {
    for seed in 0..200 {
        let score = Dice::new(seed).score();
        let (bytes, warnings) = written(&score, None);
        let heard = Recording::of(&bytes);
        let wanted = Wanted::all(&score, heard.ppq);
        let shares_controllers = warnings.iter().any(|w| w.to_string().contains("controllers"));
        for note in &wanted {
            let name = note.part.name();
            let found: Vec<_> = heard.notes.iter().filter(|heard| note.is_in(heard)).collect();
            assert!(!found.is_empty(), "seed {seed}: {name} at {} is not heard", note.start);
            if wanted.iter().filter(|other| note.touches(other)).count() > 1 {
                continue;
            }
            let [found] = found[..] else { panic!("seed {seed}: {found:?}") };
            let slot = |heard: &Heard| (heard.port, heard.channel, heard.key);
            let mut earlier_tracks = heard.notes.iter().filter(|other| other.track < found.track);
            let yields =
                earlier_tracks.any(|other| other.start == note.end && slot(other) == slot(found));
            let end = note.end - u64::from(yields);
            assert_eq!((&*heard.names[found.track], found.end), (name, end), "seed {seed}");
            let pan = note.part.controls().iter().find(|control| control.number() == 10);
            let onset = r(note.start as i64, 4 * heard.ppq as i64);
            let pan = pan.map_or(64.0, |control| control.contour().value_at(onset).unwrap());
            let error = f64::from(*found.controllers.get(&10).unwrap_or(&64)) - pan;
            assert!(shares_controllers || error.abs() < 0.501, "seed {seed}: {found:?}");
        }
        for note in &heard.notes {
            assert!(wanted.iter().any(|wanted| wanted.is_in(note)), "seed {seed}: {note:?}");
        }
    }
}

#[test]
fn the_reader_reads_what_a_synthesiser_plays() {
    for seed in 200..300 {
        let bytes = written(&Dice::new(seed).score(), None).0;
        let (mut heard, score) = (Recording::of(&bytes), read(&bytes, None).unwrap());
        assert_eq!(score.warnings(), [], "seed {seed}");
        let notes = Wanted::all(&score, heard.ppq);
        for note in notes {
            let is_it = |heard: &Heard| {
                note.is_in(heard) && (heard.end, heard.velocity) == (note.end, note.velocity)
            };
            let place = heard.notes.iter().position(is_it);
            heard.notes.swap_remove(place.unwrap_or_else(|| panic!("seed {seed}: {note:?}")));
        }
        assert!(heard.notes.is_empty(), "seed {seed}: {:?}", heard.notes);
    }
}

#[test]
fn the_bytes_are_the_same_on_one_thread_as_on_many() {
    let score = score((0..30).map(|seed| Dice::new(seed).part(&seed.to_string())));
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| written(&score, None))
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn damaged_files_are_refused_at_a_byte_or_read_and_written() {
    let mut dice = Dice::new(1);
    let mut original = score((0..2).map(|index| dice.part(&index.to_string())));
    original.add_key(0, "A major".parse().unwrap()).unwrap();
    let original = written(&original, Some(24)).0;
    let mut read_count = 0;
    for _ in 0..2000 {
        let mut bytes = original.clone();
        for _ in 0..=dice.below(3) {
            let reach = dice.pick(&[60, bytes.len() as u64]);
            bytes[dice.below(reach) as usize] = dice.below(256) as u8;
        }
        match read(&bytes, dice.pick(&[None, Some(r(1, 12))])) {
            Ok(score) => {
                read_count += 1;
                if let Err(error) = crate::midi::write(&score, None, &mut std::io::sink()) {
                    assert_says(&error.to_string(), &["MIDI"]);
                }
            }
            Err(error) => assert_says(&error.to_string(), &["byte "]),
        }
    }
    assert!(read_count > 200);
}

#[test]
fn under_mpe_each_note_of_a_random_score_is_heard_alone_on_its_channel() {
    for seed in 300..400 {
        let score = Dice::new(seed).score();
        let (heard, _) = super::mpe::play_mpe(&score);
        let pitched: Vec<_> = Wanted::all(&score, heard.ppq)
            .into_iter()
            .filter(|it| !it.instrument.is_drums())
            .collect();
        let members = heard.zones.first().map_or(0, |zone| zone.1);
        let mut in_zone: Vec<_> =
            heard.notes.iter().filter(|it| (2..=members + 1).contains(&it.channel)).collect();
        assert_eq!(in_zone.len(), pitched.len(), "seed {seed}");
        for note in &pitched {
            // Channel 10 is one of the zone's.
            let is_it = |it: &&Heard| {
                it.end == note.end && note.is_in(&Heard { channel: 2, ..Heard::clone(it) })
            };
            assert!(
                in_zone.iter().any(is_it),
                "seed {seed}: {} at {}",
                note.part.name(),
                note.start
            );
        }
        in_zone.sort_by_key(|it| (it.port, it.channel, it.start));
        let lane = |it: &Heard| (it.port, it.channel);
        assert!(
            in_zone
                .windows(2)
                .all(|two| lane(two[0]) != lane(two[1]) || two[0].end <= two[1].start)
        );
    }
}
