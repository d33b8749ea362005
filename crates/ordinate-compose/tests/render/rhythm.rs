//! Durations, cells, units and grids.

use crate::support::*;

#[test]
fn septuplets_end_with_the_whole_notes_beside_them() {
    let fast = voice("Fast").then(generate().count(700).duration(r(1, 28)));
    let slow = voice("Slow").then(generate().count(25).duration(1));
    let score = piece("").voice(fast).voice(slow).render().unwrap();
    let expected: Vec<_> = (0..700).map(|k| r(k, 28)).collect();
    assert_eq!(onsets(score.parts()[0].notes()), expected);
    assert_eq!([score.parts()[0].end(), score.parts()[1].end()], [r(25, 1); 2]);
}

#[test]
fn any_mixture_of_ratios_adds_up_exactly() {
    for seed in 0..20 {
        let durations = choice("1/12 1/16 3/20 1/28 2/11 5/13 1/97 7/3 1/4099 [1/9 1/18]");
        let notes = line(&solo(generate().count(300).duration(durations)).seed(seed));
        assert!(
            notes.windows(2).all(|pair| pair[0].onset() + pair[0].duration() == pair[1].onset())
        );
        assert!(
            notes.iter().all(|note| note.onset() == r(note.onset().numer(), note.onset().denom()))
        );
    }
}

#[test]
fn the_harmonic_series_is_an_error_that_suggests_a_grid_and_a_grid_fixes_it() {
    let harmonic = generate().count(47).duration(cycle((1..=47).map(|k| r(1, k))));
    refused(&solo(&harmonic), &["voice `A`", "bar 5", "note 4", "`grid`"]);
    let last = *heard(harmonic.grid(r(1, 1920))).last().unwrap();
    let sum: f64 = (1..=47).map(|k| 1.0 / f64::from(k)).sum();
    assert!((last.end().to_f64() - sum).abs() <= 0.5 / 1920.0);
}

#[test]
fn real_durations_snap_their_onsets_and_never_drift() {
    let step = std::f64::consts::SQRT_2 / 10.0;
    for (k, note) in (0..).zip(heard(generate().count(2000).duration(move |_: f64| step))) {
        assert_eq!(note.onset(), r((f64::from(k) * step * 1920.0).round() as i64, 1920));
    }
}

#[test]
fn durations_along_a_line_stay_on_the_grid() {
    let quickening = contour().segment(100, r(1, 4), r(1, 32));
    let notes = heard(generate().count(2000).duration(quickening));
    let mut unrounded = 0.0;
    for note in notes {
        let onset = note.onset().to_f64();
        assert!(1920 % note.onset().denom() == 0 && (onset - unrounded).abs() <= 0.5001 / 1920.0);
        unrounded += 0.25 - (0.25 - 0.031_25) * (onset / 100.0).min(1.0);
    }
}

#[test]
fn a_contour_is_exact_where_it_holds() {
    let steps = contour().hold(r(1, 4), r(1, 28)).hold(1, r(1, 44));
    let notes = heard(generate().length(r(1, 2)).duration(steps));
    assert_eq!((notes.len(), notes[7].onset(), notes[8].onset()), (18, r(1, 4), r(3, 11)));
}

#[test]
fn a_cell_is_played_whole_unless_the_count_ends_in_it() {
    let cells = || generate().duration(cycle("[1/12 1/12 1/12] 1/2"));
    assert_eq!(times(&heard(cells().count(5))), "0:1/12 1/12:1/12 1/6:1/12 1/4:1/2 3/4:1/12");
    assert_eq!(solo(cells().count(2)).render().unwrap().length(), r(1, 6));
}

#[test]
fn the_first_of_length_count_and_the_scores_length_ends_it() {
    let thirds = || generate().duration(r(1, 3));
    assert_eq!(times(&heard(thirds().length(r(1, 2)).count(9))), "0:1/3 1/3:1/6");
    assert_eq!(times(&heard(thirds().length(9).count(1))), "0:1/3");
    assert_eq!(times(&line(&solo(thirds()).length(r(1, 2)))), "0:1/3 1/3:1/6");
    refused(&solo(thirds()), &["no end", "`length`"]);
}

#[test]
fn a_unit_keeps_whole_numbers_exact() {
    let notes = heard(
        generate().count(3).unit(r(1, 28)).duration(of_step(|step| 1.0 + step.number() as f64)),
    );
    assert_eq!(times(&notes), "0:1/28 1/28:1/14 3/28:3/28");
}

#[test]
fn a_given_grid_snaps_listed_values_too_and_a_half_rounds_up() {
    let snapped = |duration| onsets(&heard(generate().count(4).duration(duration).grid(r(1, 8))));
    assert_eq!(snapped(r(1, 6)), [r(0, 1), r(1, 8), r(3, 8), r(1, 2)]);
    assert_eq!(snapped(r(3, 16)), [r(0, 1), r(1, 4), r(3, 8), r(5, 8)]);
}

#[test]
fn a_computed_step_of_0_sounds_with_the_next_and_for_as_long() {
    let steps = || generate().unit(r(1, 8)).duration([0, 0, 3, 1, 0, 2].into_iter()).pitch(60..);
    assert_eq!(times(&heard(steps().count(4))), "0:3/8 0:3/8 0:3/8 3/8:1/8");
    assert_eq!(times(&heard(steps().count(5))), "0:3/8 0:3/8 0:3/8 3/8:1/8 1/2:1/4");
    let never = generate().count(2).duration(|_: f64| 0.0).pitch(60..);
    assert_eq!(times(&heard(never)), "0:1/1920 0:1/1920");
}

#[test]
fn a_written_0_and_any_negative_duration_are_errors() {
    refused(
        &solo(generate().count(2).duration(choice([r(1, 4), r(0, 1)]))),
        &["`0`", "more than 0"],
    );
    refused(&solo(note(C4, r(-1, 4))), &["`-1/4`", "more than 0"]);
    let falling = generate().count(9).duration(|time: f64| if time < 2.0 { 1.0 } else { -0.5 });
    refused(&solo(falling), &["voice `A`, bar 3", "`-0.5`", "negative"]);
}

#[test]
fn a_sustain_overlaps_and_outlasts_its_generator() {
    let held =
        voice("A").then(generate().length(r(1, 2)).sustain(1).pitch(60..)).then(note(C5, r(1, 4)));
    let score = piece("").voice(held).render().unwrap();
    assert_eq!(times(score.parts()[0].notes()), "0:1 1/4:1 1/2:1/4");
    assert_eq!(score.length(), r(5, 4));
}

#[test]
fn the_scores_length_cuts_notes_and_fills_with_silence() {
    let long = voice("A").then(note(C4, 3)).then(note(D4, 1));
    assert_eq!(times(&line(&piece("").length(2).voice(long.clone()))), "0:2");
    assert_eq!(
        piece("").length(bars(9)).meter("3/4").voice(long).render().unwrap().length(),
        r(27, 4)
    );
}

#[test]
fn a_cut_decimal_is_taken_exactly_with_a_warning() {
    let score = solo(notes("C4").durations("0.333")).render().unwrap();
    assert_eq!(score.length(), r(333, 1000));
    assert!(matches!(&warnings(&score)[..], [warning] if warning.contains("`1/3`")));
}

#[test]
fn a_long_run_of_listed_values_is_what_reading_each_would_give() {
    // A group of one passes its source's values on, but lists none.
    for (seed, start) in (0..6).zip([r(0, 1), r(1, 7), r(5, 1009)].into_iter().cycle()) {
        let durations = choice("1/4 [1/12 1/12 1/12] 9/5 [3/16 1/16]").stream("d");
        let pitches = choice("C4 Gb4 rest 61.3").stream("p");
        let base =
            generate().length(r(3001, 11)).unit(r(2, 3)).scale("Db major").velocity("@pitch");
        let listed = base.clone().duration(&durations).pitch(&pitches);
        let read = base.duration(group(1, durations)).pitch(group(1, pitches));
        let notes = |music| line(&solo(repeat(3).at(start).then(music)).seed(seed));
        assert_eq!(notes(listed), notes(read));
    }
}
