//! Each mistake in a rule is reported at its place.

use ordinate_chance::of_step;
use ordinate_chance::sources::{integers, uniform};
use ordinate_compose::*;

use crate::{failure, solo};

#[track_caller]
fn refusal(piece: Piece) -> String {
    assert!(piece.check().is_err());
    failure(piece).0
}

#[test]
fn a_rule_is_checked_before_any_note_is_drawn() {
    let cases: [(Rule, &str); 13] = [
        (range("C5", "C4"), "`min` lies above its `max`"),
        (Rule::range(None, None), "the range has no ends"),
        (range("@pitch", 90), "`min` cannot read the pitch"),
        (leap(-1).into(), "`max` is -1, but must be 0 or more"),
        (LeapRule::new(None).into(), "the leap has no limit"),
        (leaps("2 -2").into(), "`-2` is not a distance"),
        (fresh(1001), "must be a whole number from 0 to 1000"),
        (fresh(1).weight(-1), "`weight` is -1"),
        (fresh(1).from(2).to(1), "from 2 to 1, so it never applies"),
        (start(""), "`pitch` lists nothing"),
        (end("[C4 E4]"), "is a chord"),
        (above("Bas"), "no voice is named `Bas`"),
        (above("Tune"), "`Tune` reads its own voice"),
    ];
    for (rule, expected) in cases {
        let message = refusal(solo(generate().count(4).rule(rule)).voice(voice("Bass")));
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn voices_may_not_read_one_another_in_a_circle() {
    let reading = |name, other| voice(name).then(generate().count(1).rule(above(other)));
    let piece =
        piece("").voice(reading("A", "B")).voice(reading("B", "C")).voice(reading("C", "B"));
    assert_eq!(refusal(piece), "these voices read one another in a circle: `B` → `C` → `B`");
}

#[test]
fn a_phrase_has_rules_but_hears_no_voice() {
    let playing = |rule| {
        let theme = phrase("theme").then(generate().count(2).pitch(integers(40, 90)).rule(rule));
        piece("").phrase(theme).voice(voice("Tune").then(play("@theme")))
    };
    assert_eq!(crate::keys(playing(range(70, 70))), [70, 70]);
    assert_eq!(refusal(playing(above("Tune"))), "a phrase cannot read the voice `Tune`");
}

#[test]
fn the_rhythm_may_not_read_the_pitches() {
    let line = || generate().count(8).pitch(integers(60, 70)).rule(fresh(1));
    let message = refusal(solo(line().sustain(uniform(1, "@pitch"))));
    assert_eq!(message, "`sustain` reads the pitch, but the generator has rules");
    let sly = line().duration(of_step(|step| step.last_pitch().unwrap_or(60.0) / 240.0));
    assert_eq!(failure(solo(sly)).0, "the rhythm reads the pitch, but the generator has rules");
}

#[test]
fn a_later_pass_is_proven_only_given_the_earlier() {
    let line = generate().count(4).pitch(integers(60, 66)).rule(leap(2));
    let passes = repeat(2).then(line.rule(start("60")).rule(end("66")));
    let (message, bar) = failure(piece("").voice(voice("Tune").then(passes)));
    assert!(message.contains("after the earlier repetitions") && bar == Some(2), "{message}");
}

#[test]
fn a_continuum_is_never_called_proven() {
    let line = generate().count(2).scale("none").pitch(uniform(60, 61));
    let (message, _) = failure(solo(line.rule(rule("never", |_| false))));
    assert!(message.contains("may still have") && message.ends_with("`never`"), "{message}");
}
