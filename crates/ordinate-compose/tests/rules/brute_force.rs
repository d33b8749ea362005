//! On small cases, trying every line agrees about what can be met and what is best.

use ordinate_chance::Stream;
use ordinate_chance::sources::{choice, integers, markov, series, walk};
use ordinate_compose::{generate, notes, voice};

use crate::checker::{Condition, Demand, Tone, cost, tones, under};
use crate::solo;

const KEYS: [i32; 4] = [60, 62, 64, 67];
const ROWS: [[u32; 4]; 4] = [[0, 1, 1, 0], [1, 0, 1, 1], [0, 1, 1, 1], [1, 0, 1, 0]];
const NOTES: usize = 5;

fn any_demand(stream: &mut Stream) -> Demand {
    let mut below = |count: usize| stream.below(count) as i32;
    let condition = match below(12) {
        0 => Condition::Range(59 + below(4), 63 + below(5)),
        1 => Condition::Leap(below(5), 3 + below(5)),
        2 => Condition::Fresh(1 + below(3) as usize),
        3 => Condition::Start(vec![KEYS[below(4) as usize]]),
        4 => Condition::End(vec![KEYS[below(4) as usize], 61]),
        5 => Condition::Intervals((0..12).filter(|_| below(3) > 0).chain([0]).collect()),
        6 => Condition::Above,
        7 => Condition::Below,
        8 => Condition::NoParallels,
        9 => Condition::NoDirect,
        10 => Condition::Zigzag,
        _ => Condition::Returns,
    };
    let from = i64::from(below(3) * below(2) * 4);
    let to = from + 8 + i64::from(below(20));
    Demand(condition, from..to, (below(2) == 0).then(|| 1 + below(4) as u32))
}

#[test]
fn the_search_finds_the_best_line_or_proves_that_there_is_none() {
    let (mut solved, mut costly, mut refused) = (0, 0, 0);
    for seed in 0..600 {
        let mut stream = Stream::new(seed);
        let demands: Vec<Demand> =
            (0..2 + stream.below(5)).map(|_| any_demand(&mut stream)).collect();
        let low: Vec<i32> = (0..10).map(|_| [53, 55, 57, 60, 62, 64][stream.below(6)]).collect();
        let bass: Vec<Tone> =
            (0..).zip(&low).map(|(i, &key)| Tone { from: 2 * i, to: 2 * i + 2, key }).collect();
        let place = |key: i32| KEYS.iter().position(|&it| it == key).unwrap();
        let line = generate().count(NOTES as u64);
        type Gives<'a> = &'a dyn Fn(&[i32]) -> bool;
        let (line, keys, gives): (_, _, Gives<'_>) = match seed % 5 {
            0 => (line.pitch(choice(KEYS).weights([1, 5, 2, 1])), KEYS, &|_| true),
            1 => (line.pitch(integers(60, 63)), [60, 61, 62, 63], &|_| true),
            2 => (
                line.pitch(ROWS.into_iter().fold(markov(KEYS), |it, row| it.row(row))),
                KEYS,
                &|l| l.windows(2).all(|pair| ROWS[place(pair[0])][place(pair[1])] > 0),
            ),
            3 => (line.pitch(series(KEYS)), KEYS, &|l| {
                KEYS.iter().all(|key| l[..4].contains(key)) && l[3] != l[4]
            }),
            _ => (line.pitch(walk(62, choice([-2, 2])).min(60).max(66)), [60, 62, 64, 66], &|l| {
                l[0] == 62 && l.windows(2).all(|pair| (pair[0] - pair[1]).abs() == 2)
            }),
        };
        let every = (0..1 << (2 * NOTES))
            .map(|code| (0..NOTES).map(|i| keys[code >> (2 * i) & 3]).collect::<Vec<_>>());
        let least = every.filter(|line| gives(line)).filter_map(|line| {
            let tone = |(i, key): (i64, i32)| Tone { from: 4 * i, to: 4 * i + 4, key };
            cost(&demands, &(0..).zip(line).map(tone).collect::<Vec<_>>(), &bass)
        });
        let least = least.min();
        let piece = solo(under(line, &demands)).seed(seed);
        match piece.voice(voice("Bass").then(notes(low).durations("1/8"))).render() {
            Ok(score) => {
                let tune = tones(&score, "Tune");
                assert!(least.is_some() && gives(&crate::keys_of(&score, "Tune")), "{seed}");
                assert_eq!(cost(&demands, &tune, &bass), least, "{seed}: {demands:?}");
                assert_eq!(score.broken_preferences().is_empty(), least == Some(0), "{seed}");
                solved += 1;
                costly += usize::from(least > Some(0));
            }
            Err(error) => {
                assert_eq!(least, None, "{seed}: {error}");
                assert!(error.to_string().contains("it is proven"), "{seed}: {error}");
                refused += 1;
            }
        }
    }
    assert!(solved > 200 && costly > 100 && refused > 100, "{solved} {costly} {refused}");
}
