//! Steps per whole note.

use crate::support::*;

#[test]
fn silence_then_sixteen_notes() {
    let burst = contour().hold(4, 0).hold(5, 16).hold(6, 0);
    let notes = heard(generate().length(9).density(burst));
    assert_eq!(onsets(&notes), (64..80).map(|k| r(k, 16)).collect::<Vec<_>>());
    assert_eq!(notes[15].end(), r(5, 1));
}

#[test]
fn a_steady_density_is_exact() {
    assert_eq!(
        onsets(&heard(generate().length(1).density(7))),
        (0..7).map(|k| r(k, 7)).collect::<Vec<_>>()
    );
    let counted = generate().count(2).density(12).duration(cycle([2, 1]));
    assert_eq!(times(&heard(counted)), "0:1/6 1/6:1/12");
}

#[test]
fn under_a_ramp_onsets_follow_the_square_root() {
    // The density 4t adds up to 2t², so step k starts at the root of k/2.
    let as_contour = heard(generate().length(8).density(contour().segment(8, 0, 32)));
    let as_closure = heard(generate().length(8).density(|time: f64| 4.0 * time));
    for notes in [as_contour, as_closure] {
        assert!((128..=129).contains(&notes.len()));
        for (k, note) in (0..).zip(notes) {
            assert!(
                (note.onset().to_f64() - (f64::from(k) / 2.0).sqrt()).abs() < 0.51 / 1920.0,
                "{k}"
            );
        }
    }
}

#[test]
fn each_curve_makes_as_many_notes_as_its_area() {
    for (curve, area) in
        [(Curve::Linear, 330), (Curve::Spline, 330), (Curve::Step, 20), (Curve::Exponential, 179)]
    {
        let density = contour().segment(10, 2, 64).curve(curve);
        assert_eq!(heard(generate().length(10).density(density)).len(), area, "{curve:?}");
    }
}

#[test]
fn no_swell_is_stepped_over() {
    let spike = || contour().hold(3, r(1, 100)).hold(r(301, 100), 1000).hold(4, r(1, 100));
    assert_eq!(heard(generate().length(8).density(spike())).len(), 11);
    assert_eq!(heard(generate().length(8).density(product(spike(), 1))).len(), 11);
}

#[test]
fn a_note_ends_where_the_density_reaches_0_unless_it_is_sustained() {
    let gap = || generate().length(3).density(contour().hold(r(1, 2), 1).hold(2, 0).hold(3, 1));
    assert_eq!(times(&heard(gap())), "0:1/2 5/2:1/2");
    assert_eq!(times(&heard(gap().sustain(2))), "0:2 5/2:2");
}

#[test]
fn a_looping_density_repeats() {
    let pulse = contour().hold(r(1, 2), 4).hold(1, 0).looping();
    assert_eq!(each(&heard(generate().length(2).density(pulse)), Note::onset), "0 1/4 1 5/4");
}

#[test]
fn exponential_steps_make_a_poisson_cloud() {
    let cloud = heard(generate().length(1000).density(10).duration(exponential(1)));
    let mut counts = [0.0; 1000];
    cloud.iter().for_each(|note| counts[note.onset().floor() as usize] += 1.0);
    let mean = counts.iter().sum::<f64>() / 1000.0;
    let variance = counts.iter().map(|count| (count - mean) * (count - mean)).sum::<f64>() / 1000.0;
    assert!((mean - 10.0).abs() < 0.4 && (variance - 10.0).abs() < 1.8, "{mean} {variance}");
}

#[test]
fn a_drawn_density_holds_for_its_step_and_0_is_a_pause() {
    let drawn = || generate().count(3).density(cycle([3, 0, 5]));
    assert_eq!(times(&heard(drawn())), "0:1/3 7/12:1/5");
    assert_eq!(times(&heard(drawn().grid(r(1, 8)))), "0:3/8 5/8:1/8");
}

#[test]
fn a_density_that_dies_ends_the_generator_with_a_warning() {
    let score =
        solo(generate().count(50).density(contour().hold(1, 4).hold(2, 0))).render().unwrap();
    assert_eq!((score.note_count(), score.length()), (4, r(1, 1)));
    assert!(warnings(&score)[0].contains("4 of 50"));
    refused(
        &solo(generate().length(4).density(contour().segment(2, 1, -1))),
        &["`density`", "negative"],
    );
}
