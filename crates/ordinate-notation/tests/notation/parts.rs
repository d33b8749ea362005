//! A part for one player.

use ordinate_notation::Options;
use ordinate_score::{Note, Score};
use ordinate_time::{Ratio, Tempo, r};

use crate::reader::{Reading, read_with, write};
use crate::{contour, meters, notes, part, solo};

fn player(score: &Score, index: usize) -> Reading {
    read_with(score, &Options { part: Some(index), ..Options::default() })
}

#[test]
fn a_part_is_transposed_and_has_the_marks_of_the_score() {
    let mut score =
        solo("flute", "12").with_part(part("clarinet", notes("C5:1 r:9 C5:1"))).unwrap();
    score.add_marker(4, "B").unwrap();
    let reading = player(&score, 1);
    assert_eq!((reading.parts.len(), &reading.parts[0].heads), (1, &vec!["D5".to_owned(); 2]));
    assert_eq!(reading.directions(), ["4 B", "10 mf"]);
    assert_eq!(reading.texts("metronome"), ["quarter 120"]);
    assert_eq!(reading.texts("multiple-rest"), ["3", "6"]);
    assert!(write(&score, &Options { part: Some(2), ..Options::default() }).is_err());
}

#[test]
fn a_long_rest_breaks_at_a_new_key_or_meter() {
    let mut meters = meters("4/4");
    meters.change(5.into(), "2/2".parse().unwrap()).unwrap();
    let mut score = solo("oboe", "r:9 1").with_meters(meters);
    score.add_key(2, "D major".parse().unwrap()).unwrap();
    assert_eq!(player(&score, 0).texts("multiple-rest"), ["2", "3", "4"]);
}

/// Two bars of eighths in 3/4 at a tempo of their `own`, in a score in 4/4 at 120.
pub(crate) fn on_its_own_clock(own: Tempo) -> Score {
    let score = solo("flute", "1/2");
    let exact = own.is_steady();
    let moved = |time: Ratio| {
        let real = score.tempo().time_at(own.seconds(time));
        if exact { Ratio::best(real, 1000) } else { Ratio::on_grid(real, r(1, 3840)) }.unwrap()
    };
    let note =
        |it: Note| Note::new(moved(it.onset()), moved(it.end()) - moved(it.onset()), it.pitch());
    let line = notes(&"1/8 ".repeat(12)).into_iter().map(|it| note(it).unwrap()).collect();
    let oboe = part("oboe", line).with_tempo(own.clone()).with_meters(meters("3/4"));
    score.with_part(oboe).unwrap()
}

#[test]
fn plain_eighths_on_a_clock_of_their_own_read_as_plain_eighths() {
    let curve = Tempo::new(contour(&[(0, 70.0), (2, 150.0)]), r(1, 4)).unwrap();
    for (own, shown) in
        [(Tempo::steady(84.0, r(1, 4)).unwrap(), "quarter 84"), (curve, "quarter 70")]
    {
        let reading = player(&on_its_own_clock(own), 1);
        assert_eq!(reading.parts[0].rhythm, "8 8 8 8 8 8 | 8 8 8 8 8 8");
        assert_eq!(
            (reading.texts("time"), reading.texts("metronome")),
            (vec!["3 4".into()], vec![shown.into()])
        );
        assert_eq!(reading.warnings, [""; 0]);
    }
}
