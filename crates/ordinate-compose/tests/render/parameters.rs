//! Pitches, velocities, chords and the rest of a step.

use crate::support::*;

fn pitched<K>(pitch: impl ordinate_chance::IntoSource<K>) -> Generate {
    generate().count(3).pitch(pitch)
}

#[test]
fn the_defaults_are_a_quarter_on_middle_c_at_mf() {
    let note = heard(generate().count(1))[0];
    assert_eq!((note.duration(), note.pitch(), note.velocity()), (r(1, 4), C4, 80));
}

#[test]
fn listed_pitches_stay_and_computed_ones_round() {
    assert_eq!(names(&heard(pitched(cycle("60.5 Gb4 E4-14c")))), "60.5 Gb4 E4-14c");
    let rising = || pitched(|time: f64| 60.0 + time);
    assert_eq!(names(&heard(rising())), "60 60 61");
    assert_eq!(names(&heard(rising().scale("none"))), "60 60.25 60.5");
}

#[test]
fn a_scale_takes_the_nearest_pitch_and_the_higher_of_two() {
    assert_eq!(names(&heard(pitched(cycle([61.0, 60.9, 70.0])).scale("C major"))), "D4 C4 B4");
}

#[test]
fn degrees_count_from_the_root_in_both_directions() {
    let degrees = generate().count(4).degree(cycle("-1 0 7 [2 4]"));
    assert_eq!(names(&heard(degrees.clone().scale("D3 dorian"))), "C3 D3 D4 F3 A3");
    refused(&solo(degrees), &["degrees need a scale"]);
}

#[test]
fn scales_are_made_from_steps_ratios_cents_divisions_and_sieves() {
    let second = |scale: ScaleBuilder| {
        line(&solo(generate().count(1).degree(1).scale("@s")).define_scale("s", scale))[0]
            .pitch()
            .semitones()
    };
    assert_eq!(second(scale("D").steps([3, 9])), 65.0);
    assert_eq!(second(scale(C4).cents("150 1200")), 61.5);
    assert_eq!(second(scale(C4).edo(24)), 60.5);
    assert_eq!(second(scale(C4).sieve("5@0 or 7@3")), 63.0);
    assert!((second(scale(C4).ratios("5/4 2")) - 63.863_137).abs() < 1e-6);
}

#[test]
fn a_line_that_climbs_off_the_keys_names_voice_bar_and_pitch() {
    refused(&solo(generate().count(20).pitch(120..)), &["voice `A`, bar 3", "pitch 128"]);
}

#[test]
fn a_computed_velocity_is_held_in_range_with_one_warning() {
    let score =
        solo(generate().count(4).velocity([0.2, 64.5, 130.0, 200.0].into_iter())).render().unwrap();
    assert_eq!(each(score.parts()[0].notes(), Note::velocity), "1 65 127 127");
    assert_eq!(score.warnings().len(), 1);
    refused(&solo(generate().count(1).velocity(choice([64, 128]))), &["`128`", "1 to 127"]);
}

#[test]
fn thinning_a_line_moves_no_note() {
    let full = generate().count(200).pitch(integers(40, 90)).velocity(uniform(20, 100));
    let (all, thinned) = (heard(&full), heard(full.strike(0.5)));
    assert!((80..120).contains(&thinned.len()) && thinned.iter().all(|note| all.contains(note)));
}

#[test]
fn skipped_rests_keep_the_pitches_in_order() {
    let tresillo = || generate().count(8).duration(r(1, 8)).strike(euclid(3, 8)).pitch(60..);
    assert_eq!(keys(&heard(tresillo())), [60, 63, 66]);
    assert_eq!(keys(&heard(tresillo().rests(Rests::Skip))), [60, 61, 62]);
}

#[test]
fn a_chord_has_different_pitches_however_rare_and_warns_when_there_are_too_few() {
    let rare = choice([C4, E4, G4]).weights([1e9, 1.0, 1.0]);
    assert_eq!(names(&heard(generate().count(1).chord(3).pitch(&rare))), "C4 E4 G4");
    let still = uniform(60, 72).driver(brownian(0));
    assert_eq!(keys(&heard(generate().count(1).chord(3).pitch(still))), [65, 66, 67]);
    let score = solo(generate().count(2).chord(4).pitch(rare)).render().unwrap();
    assert_eq!((score.note_count(), score.warnings().len()), (6, 1));
}

#[test]
fn parameters_read_one_another_in_either_direction() {
    let long_is_low = pitched(sum(72, product("@duration", -16))).duration(cycle("1/4 1/2 1/8"));
    assert_eq!(keys(&heard(long_is_low)), [68, 64, 70]);
    let low_is_long =
        pitched(cycle("[60 64] 72 48")).duration(product("@pitch", r(1, 64))).velocity("@pitch");
    assert_eq!(each(&heard(&low_is_long), Note::duration), "1 1 9/8 3/4");
    assert_eq!(each(&heard(&low_is_long), Note::velocity), "64 64 72 48");
    let by_degree = pitched(cycle("C4 E4 C5")).scale("C major").velocity(sum(50, "@degree"));
    assert_eq!(each(&heard(by_degree), Note::velocity), "50 52 57");
    refused(&solo(pitched("@duration").duration("@pitch")), &["`duration` → `pitch` → `duration`"]);
}

#[test]
fn gates_glides_articulations_and_slurs_reach_the_notes() {
    let step = note([C4, E4], 1).gate(0.8).glide_to([D4, G4]).articulation("Staccato").slur(true);
    let show = |note: &Note| {
        format!("{} {} {:?} {}", note.gate(), note.glide(), note.articulation(), note.is_slurred())
    };
    assert_eq!(each(&heard(step), show), "4/5 2 Some(Staccato) true 4/5 3 Some(Staccato) true");
    let drawn = generate().count(2).glide(cycle([-1.5, 0.0])).articulation(cycle("accent none"));
    assert_eq!(each(&heard(drawn), show), "1 -1.5 Some(Accent) false 1 0 None false");
}

#[test]
fn written_notes_cycle_their_other_lists_and_can_read_names() {
    let written = notes("C4 rest [E4 G4] @top").durations("1/4 1/8").velocities("p f");
    let notes = line(&solo(written).define("top", C6));
    assert_eq!(
        (names(&notes), times(&notes)),
        ("C4 E4 G4 C6".into(), "0:1/4 3/8:1/4 3/8:1/4 5/8:1/8".into())
    );
    assert_eq!(each(&notes, Note::velocity), "49 49 49 96");
    let swell =
        solo(note(C4, 1).at(1).velocity("@swell")).define("swell", contour().segment(2, 20, 40));
    assert_eq!(line(&swell)[0].velocity(), 30);
}

#[test]
fn a_scripts_own_driver_and_transform_go_where_built_in_ones_do() {
    #[derive(Clone)]
    struct Halving(f64);
    impl Driver for Halving {
        fn next(&mut self, _: &mut Stream, _: &Step) -> f64 {
            self.0 /= 2.0;
            self.0
        }
    }
    struct Square;
    impl Transform for Square {
        fn quantile(&self, u: f64, _: &Step) -> f64 {
            40.0 + 64.0 * u * u
        }
    }
    assert_eq!(keys(&heard(pitched(uniform(60, 68).driver(Halving(1.0))))), [64, 62, 61]);
    assert_eq!(keys(&heard(pitched(Square.driver(Halving(1.0))))), [56, 44, 41]);
    assert_eq!(keys(&heard(pitched(of_time(|time| 60.0 + time.sqrt() * 2.0)))), [60, 61, 61]);
    refused(&solo(pitched(uniform(60, 68).driver(Halving(8.0)))), &["Halving", "0 to 1"]);
}

#[test]
fn like_takes_all_that_is_not_given_but_the_streams() {
    let verse = generate()
        .name("verse")
        .count(30)
        .unit(r(1, 8))
        .duration(3)
        .pitch(integers(50, 70))
        .velocity(20);
    let again = generate().like("@verse").velocity(99);
    let other = generate().like("verse").duration(r(1, 2)).degree(0).scale("D major").count(1);
    let notes = line(&piece("").voice(voice("A").then(verse).then(again).then(other)));
    assert_eq!((notes.len(), notes[30].duration(), notes[30].velocity()), (61, r(3, 8), 99));
    assert_ne!(keys(&notes[..30]), keys(&notes[30..60]));
    assert_eq!((notes[60].duration(), notes[60].pitch(), notes[60].velocity()), (r(1, 2), D4, 20));
}

#[test]
fn held_values_keep_to_the_bars_whatever_the_rhythm() {
    let harmony = generate()
        .count(5)
        .duration(cycle("1/2 1/2 3/2 1/4 1/4"))
        .pitch(sum(hold(bars(1), 60..), constant("@up")));
    let changing = solo(harmony).define("up", 12).meter("3/4").meter(meter("2/4").at(bar(3)));
    assert_eq!(keys(&line(&changing)), [72, 72, 73, 76, 76]);
    refused(&solo(generate().count(1).pitch(hold(0, 60))), &["`every`", "above 0"]);
}

#[test]
fn a_slur_within_written_notes_ends_on_the_last() {
    assert_eq!(each(&heard(notes("C4 D4 E4").slur("within")), Note::is_slurred), "true true false");
}
