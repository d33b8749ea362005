//! Choirs, and what their voices inherit.

use crate::support::*;

fn player(name: &str) -> Voice {
    voice(name).then(note("@pitch", 4))
}

#[test]
fn a_voice_takes_the_nearest_definition_dynamics_and_control() {
    let inner = choir("Inner")
        .define("pitch", E4)
        .control(control(10, 100))
        .voice(player("B"))
        .voice(player("C").dynamics("ff"));
    let outer = choir("Outer")
        .dynamics("p")
        .control(control("pan", 20))
        .control(control("expression", 90))
        .voice(player("A"))
        .choir(inner);
    let score = piece("").define("pitch", C4).choir(outer).voice(player("D")).render().unwrap();
    let show = |part: &ordinate_score::Part| {
        let controls: Vec<_> =
            part.controls().iter().map(|control| control.contour().value_at(0).unwrap()).collect();
        format!("{} {} {controls:?}", part.notes()[0].pitch(), part.notes()[0].velocity())
    };
    let shown: Vec<_> = score.parts().iter().map(show).collect();
    assert_eq!(
        shown,
        ["C4 49 [20.0, 90.0]", "E4 49 [100.0, 90.0]", "E4 112 [100.0, 90.0]", "C4 80 []"]
    );
    let choirs: Vec<_> = score.choirs().iter().map(|choir| (choir.name(), choir.parts())).collect();
    assert_eq!(choirs, [("Outer", 0..3), ("Inner", 1..3)]);
}

#[test]
fn a_voices_control_is_put_on_the_scores_clock() {
    let pedal = contour().hold(1, 127).hold(2, 0).looping();
    let late = voice("A").at(1).tempo(60).control(control("sustain", pedal)).then(note(C4, 4));
    let score = piece("").voice(late).render().unwrap();
    let pedal = score.parts()[0].controls()[0].contour();
    assert_eq!([2, 3, 5, 7].map(|time| pedal.value_at(time).unwrap()), [127.0, 0.0, 127.0, 0.0]);
}

#[test]
fn a_control_from_a_source_is_drawn_at_each_onset() {
    let score = piece("")
        .voice(voice("A").control(control("pan", cycle([0, 127]))).then(notes("C4 [D4 F4] E4")))
        .render()
        .unwrap();
    let pan = score.parts()[0].controls()[0].contour();
    assert_eq!([0, 1, 2].map(|beat| pan.value_at(r(beat, 4)).unwrap()), [0.0, 127.0, 0.0]);
    refused(
        &solo(rest(1)).control(control("pan", contour().segment(1, 0, 128))),
        &["128", "0 to 127"],
    );
}

#[test]
fn an_instrument_changes_the_notes_of_its_element_alone() {
    let plucked = repeat(1)
        .instrument("pizzicato strings")
        .then(note(C4, 1))
        .then(note(D4, 1).instrument("violin"));
    let notes =
        line(&piece("").voice(voice("A").instrument("violin").then(plucked).then(note(E4, 1))));
    assert_eq!(
        notes.iter().map(|note| note.instrument().map(|own| own.program())).collect::<Vec<_>>(),
        [Some(45), None, None]
    );
}

#[test]
fn velocity_contours_leave_a_hint_for_hairpins_and_named_ones_a_lane() {
    let swell = contour().then(segment(8).origin(20).goal(100));
    let score = solo(generate().at(2).length(2).velocity("@swell"))
        .define("swell", swell)
        .render()
        .unwrap();
    let [hint] = score.parts()[0].dynamics().segments() else { panic!("one hint is expected") };
    assert_eq!(
        (hint.from(), hint.to(), *hint.origin(), *hint.goal()),
        (r(2, 1), r(4, 1), 40.0, 60.0)
    );
    assert_eq!(score.contours()[0].0, "swell");
}

#[test]
fn keys_and_markers_are_placed_by_bar() {
    let score = piece("")
        .meter("3/4")
        .key(key("F major").at(bar(3)))
        .key("F minor")
        .marker(marker("B").at(bar(2)))
        .render()
        .unwrap();
    assert_eq!(
        score.keys().iter().map(|(at, key)| (*at, key.fifths())).collect::<Vec<_>>(),
        [(r(0, 1), -4), (r(3, 2), -1)]
    );
    assert_eq!(score.markers(), [(r(3, 4), "B".to_owned())]);
}
