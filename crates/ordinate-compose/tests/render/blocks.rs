//! Long runs of steps, which a render makes in blocks and a stream one at a time.

use ordinate_chance::{Path, Source};

use crate::support::*;

/// A generator of some thousands of steps, with a random choice of parameters.
fn long_generator(seed: u64) -> Generate {
    let mut dice = Path::new(seed).stream();
    let swell = || contour().segment(30, 40, 110).segment(70, 110, 20).looping();
    let mut it = match dice.below(3) {
        0 => generate().count(if seed.is_multiple_of(8) { 20_000 } else { 2500 }),
        1 => generate().length(r(2803, 7)),
        _ => generate().count(3000).length(400),
    };
    let pitches = [
        Source::new(choice("C4 E4 G4 rest")),
        Source::new(uniform(swell(), C7).driver(brownian(0.1))),
        Source::new(cycle("C4 F#4 rest Bb4")),
        // These two end a run of blocks part of the way through.
        Source::new(choice("C4 D4 [E4 G4]").weights([2000, 2000, 1])),
        Source::new(normal(64, 17)),
    ];
    it = it.pitch(pitches[dice.below(pitches.len())].clone());
    type Change<'a> = &'a dyn Fn(Generate) -> Generate;
    let changes: [&[Change<'_>]; 7] = [
        &[
            &|it| it.duration(choice("1/8 1/4 [1/12 1/12 1/12]")),
            &|it| it.duration(choice("1/8 1/5").weights([Source::new(swell()), Source::new(50)])),
            &|it| it.duration(uniform(0.05, 0.3)).grid("1/32"),
            &|it| it.duration(1).density(contour().segment(50, 0, 12).hold(60, 0).looping()),
        ],
        &[&|it| it.scale("D dorian"), &|it| it.scale("@h"), &|it| it.scale("none")],
        &[&|it| it.strike(0.7), &|it| it.strike(choice([0, 1]))],
        &[&|it| it.sustain(choice("1/16 3/4")), &|it| it.sustain(uniform(0.1, 1)), &|it| {
            it.sustain("1 bar")
        }],
        &[
            &|it| it.velocity(swell()),
            &|it| it.velocity(choice("p 70 ff")),
            &|it| it.velocity(normal(70, 17)),
            &|it| it.velocity(sum("@duration", 60)),
        ],
        &[&|it| it.articulation(choice("staccato none accent")), &|it| {
            it.marks(choice("none sfz tenuto"))
        }],
        &[&|it| it.gate(uniform(0.2, 1)), &|it| it.slur(trial(0.5)), &|it| {
            it.shift(uniform(-9, 9))
        }],
    ];
    changes.iter().fold(it, |it, options| match options.get(dice.below(options.len() + 1)) {
        Some(change) => change(it),
        None => it,
    })
}

#[test]
fn blocks_make_the_notes_that_single_steps_do() {
    let mut compared = 0;
    for seed in 0..60 {
        let chords = if seed % 4 == 0 { "C | F | G7 | % | Am | F | N.C. | C" } else { "C | F G7" };
        let piece = solo(repeat(1 + seed % 2).then(long_generator(seed)))
            .harmony(harmony("h").chords(chords).looping())
            .seed(seed);
        let stream = piece.stream().unwrap().map(|note| note.map(|it| *it.note()));
        match (piece.render(), stream.collect::<Result<Vec<_>, _>>()) {
            (Ok(score), Ok(notes)) => {
                assert!(score.parts()[0].notes() == notes, "seed {seed}");
                compared += 1;
            }
            (rendered, streamed) => assert_eq!(rendered.err(), streamed.err(), "seed {seed}"),
        }
    }
    assert!(compared > 45, "{compared}");
}
