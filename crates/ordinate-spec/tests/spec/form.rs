//! Sections, chance above the note, and meters.

use ordinate_score::Score;
use ordinate_time::{Ratio, r};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{
    holds_stream_to_render, names, refused, repository, score, streamed_score, times, warnings,
};

/// Three drawn sections of two bars, for two voices.
fn with_form(seed: u32, form: &str) -> String {
    let section = |name| {
        format!(
            r#"<section name="{name}" length="2 bars">
        <harmony name="h" every="1/2"><choice values="C F G7 Am"/></harmony>
        <part voice="A"><generate scale="@h" pitch="@wide"><duration><choice values="1/8 1/3 3/4"/></duration></generate></part>
        <part voice="B"><generate from="A" delay="1/8" strike="0.7"/></part></section>"#
        )
    };
    let sections = ["X", "Y", "Z"].map(section).concat();
    format!(
        r#"<score seed="{seed}"><source name="wide"><uniform min="C3" max="C6"/></source><voice name="A"/><voice name="B"/>{sections}<form>{form}</form></score>"#
    )
}

fn played(seed: u32, order: &[&str]) -> Score {
    let plays: String = order.iter().map(|name| format!(r#"<play section="@{name}"/>"#)).collect();
    crate::render(with_form(seed, &plays)).unwrap()
}

/// The notes of one play, from its own start.
fn play(score: &Score, index: usize) -> Vec<(usize, Ratio, Ratio, i32)> {
    let start = Ratio::integer(2 * index as i64);
    let notes = score
        .parts()
        .iter()
        .enumerate()
        .flat_map(|(voice, part)| part.notes().iter().map(move |note| (voice, note)));
    let within = notes.filter(|(_, note)| (start..start + 2).contains(&note.onset()));
    within
        .map(|(voice, note)| (voice, note.onset() - start, note.duration(), note.pitch().key()))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_section_has_the_same_notes_wherever_it_is_played(seed: u32, order in prop::collection::vec(prop::sample::select(&["X", "Y", "Z"][..]), 1..7)) {
        let whole = played(seed, &order);
        for (index, name) in order.iter().enumerate() {
            prop_assert!(!play(&whole, index).is_empty());
            prop_assert_eq!(play(&whole, index), play(&played(seed, &[name]), 0));
        }
    }

    #[test]
    fn a_form_streams_as_it_renders(seed: u32) {
        let spec = with_form(seed, r#"<repeat times="2"><play section="@X" vary="true"/><rest duration="1"/><play section="@Y" transpose="2" without="B"/></repeat>"#);
        holds_stream_to_render(&ordinate_spec::read("piece.xml", spec.as_bytes(), "".as_ref()).unwrap());
    }
}

#[test]
fn pieces_with_harmony_and_sections_stream_as_they_render() {
    for name in ["chorus", "chorale", "rondo"] {
        let spec = std::fs::read(repository(&format!("scores/{name}.xml"))).unwrap();
        holds_stream_to_render(&ordinate_spec::read(name, &spec, &repository("scores")).unwrap());
    }
}

#[test]
fn an_endless_form_streams_in_the_tempo_of_each_section() {
    let spec = r#"<score><voice name="A"/>
        <section name="S"><tempo bpm="60"/><meter signature="1/4"/><part voice="A"><note pitch="C4"/></part></section>
        <section name="F"><tempo bpm="240"/><meter signature="1/4"/><part voice="A"><note pitch="D4"/></part></section>
        <form><repeat times="forever"><play section="@S"/><play section="@F"/></repeat></form></score>"#;
    let piece = ordinate_spec::read("piece.xml", spec.as_bytes(), "".as_ref()).unwrap();
    for (index, note) in piece.stream().unwrap().take(3000).enumerate() {
        let expected = 1.25 * (index / 2) as f64 + (index % 2) as f64;
        assert!((note.unwrap().start() - expected).abs() < 1e-6, "note {index}");
    }
    assert!(piece.render().unwrap_err().to_string().contains("length"));
}

#[test]
fn a_varied_play_is_drawn_anew() {
    let score = crate::render(with_form(
        1,
        r#"<play section="@X"/><play section="@X" vary="true" repeat="2"/><play section="@X"/>"#,
    ))
    .unwrap();
    let plays = [0, 1, 2, 3].map(|index| play(&score, index));
    assert!(plays[0] == plays[3] && plays[0] != plays[1] && plays[1] != plays[2]);
}

#[test]
fn a_section_brings_its_signs_and_is_transposed_whole() {
    let score = score(
        r#"<voice name="A"/><voice name="D" instrument="drums"/>
        <section name="S"><meter signature="3/4"/><key name="G major"/><harmony name="h" chords="G"/>
          <part voice="A" chords="@h"><notes>G4 B</notes></part><part voice="D"><note pitch="kick"/></part></section>
        <form><play section="@S" without="D"/><play section="@S" transpose="2" marker="up"/><rest duration="1"/></form>"#,
    );
    assert_eq!((names(&score, "A"), times(&score, "D")), ("G4 B4 A4 C#5".into(), "3/4:1/4".into()));
    assert_eq!(score.parts()[1].notes()[0].pitch().key(), 36);
    assert_eq!(score.markers(), [(r(0, 1), "S".into()), (r(3, 4), "up".into())]);
    let meters: Vec<_> =
        score.meters().changes().iter().map(|(at, meter)| format!("{at} {meter}")).collect();
    assert_eq!(meters, ["0 3/4", "3/2 4/4"]);
    assert_eq!(score.keys()[1], (r(3, 4), "A major".parse().unwrap()));
    assert_eq!(score.harmonies()[0].chord_at(1).unwrap().to_string(), "A");
}

#[test]
fn a_grammar_orders_sections() {
    let score = score(
        r#"<voice name="A"/><section name="a"><part voice="A"><note pitch="A4"/></part></section><section name="b"><part voice="A"><note pitch="B4"/></part></section>
        <source name="next"><grammar axiom="a" depth="3" symbols="a b" values="@a @b"><rule symbol="a" into="a b"/><rule symbol="b" into="a"/></grammar></source>
        <form><repeat times="5"><play section="@next"/></repeat></form>"#,
    );
    assert_eq!(names(&score, "A"), "A4 B4 A4 A4 B4");
}

#[test]
fn a_play_draws_its_changes_at_each_repeat() {
    let score = score(
        r#"<phrase name="p"><notes>C4 D</notes></phrase><source name="back"><cycle values="false true"/></source>
        <source name="axis"><cycle values="none none C4"/></source><source name="slow"><cycle values="1 2 1/2"/></source>
        <voice name="A"><play phrase="@p" repeat="3" reverse="@back" invert="@axis" stretch="@slow"/></voice>"#,
    );
    assert_eq!(names(&score, "A"), "C4 D4 D4 C4 C4 Bb3");
    assert_eq!(times(&score, "A"), "0:1/4 1/4:1/4 1/2:1/2 1:1/2 3/2:1/8 13/8:1/8");
}

#[test]
fn drawn_meters_keep_their_spelling_and_a_voice_has_its_own_bars() {
    let score = score(
        r#"<meter><cycle values="6/8 3/4 2/2"/></meter><meter at="bar 4" signature="5/8"/>
        <voice name="A"><note pitch="C4" at="bar 5"/></voice><voice name="B"><meter signature="2/4"/><note pitch="C4" at="bar 5"/></voice>"#,
    );
    let meters: Vec<_> =
        score.meters().changes().iter().map(|(_, meter)| meter.to_string()).collect();
    assert_eq!(meters, ["6/8", "3/4", "2/2", "5/8"]);
    assert_eq!([times(&score, "A"), times(&score, "B")], ["25/8:1/4", "2:1/4"]);
}

#[test]
fn mistakes_in_a_form_name_their_cause() {
    refused(
        r#"<voice name="Flute"/><section name="A"><part voice="Flutte"/></section>"#,
        &["Flutte", "`Flute`"],
    );
    refused(
        r#"<voice/><section name="Verse" length="1"/><form><play section="@Vers"/></form>"#,
        &["Verse"],
    );
    refused(r#"<voice/><form><play/></form>"#, &["needs `section`"]);
    refused(
        r#"<voice name="A"/><section name="S"><part voice="A"><play section="@S"/></part></section><form><play section="@S"/></form>"#,
        &["section"],
    );
    refused(
        r#"<voice><rest duration="2"/><repeat times="3"><note at="1/2" pitch="C4"/></repeat></voice>"#,
        &["before time 0", "put `at` on it"],
    );
    refused(r#"<voice/><form/><form/>"#, &["already a `<form>`"]);
}

#[test]
fn written_notes_that_a_section_does_not_reach_give_a_warning() {
    for (music, is_lost) in [
        ("<notes>C4:1 D</notes>", true),
        (r#"<notes pitches="C4 D4" durations="1"/>"#, true),
        (r#"<note pitch="C4" at="1"/>"#, true),
        (r#"<play phrase="@p" repeat="3"/>"#, true),
        (r#"<play phrase="@p" end="5/4"/>"#, true),
        ("<notes>C4:2 rest</notes><rest duration=\"1\"/>", false),
        (r#"<play phrase="@p" repeat="2"/>"#, false),
        (r#"<play phrase="@p" repeat="forever" at="1/4"/>"#, false),
        (r#"<repeat times="forever"><notes>C4 D E</notes></repeat>"#, false),
        (r#"<generate count="9"/>"#, false),
    ] {
        let score = score(&format!(
            r#"<phrase name="p"><notes>C4 D</notes></phrase><voice name="V"/>
            <section name="A" length="1"><part voice="V">{music}</part></section><form><play section="@A"/></form>"#
        ));
        assert_eq!(warnings(&score).contains("the section ends before"), is_lost, "{music}");
    }
}

#[test]
fn a_voice_with_no_end_stops_with_the_form() {
    let score = streamed_score(
        r#"<phrase name="d"><notes>D3:3/4</notes></phrase><voice name="Drone"><play phrase="@d" repeat="forever"/></voice>
        <voice name="Pulse"><generate duration="1"/></voice><voice name="Copy"><generate from="Drone"/></voice><voice name="V"/>
        <section name="A"><part voice="V"><notes>D4:1</notes></part></section><form><play section="@A" repeat="2"/></form>"#,
    );
    assert_eq!(
        [times(&score, "Drone"), times(&score, "Pulse")],
        ["0:3/4 3/4:3/4 3/2:1/2", "0:1 1:1"]
    );
    assert_eq!(times(&score, "Copy"), times(&score, "Drone"));
    assert_eq!(score.length(), r(2, 1));
}

#[test]
fn a_play_gives_a_section_new_words_and_dynamics() {
    let score = streamed_score(
        r#"<voice name="Flute"/><voice name="S" instrument="soprano"/>
        <section name="A"><dynamics value="p"/><part voice="Flute"><dynamics value="pp"/><notes>C5:1</notes></part>
          <part voice="S"><generate count="2" duration="1/2"><pitch><uniform min="C4" max="C5"/></pitch></generate></part></section>
        <form><play section="@A" lyrics="a b c d e" repeat="2" dynamics="f"/><play section="@A"/></form>"#,
    );
    let [flute, singer] = [0, 1].map(|index| score.parts()[index].notes());
    let sung: Vec<_> =
        singer.iter().map(|it| (it.lyric().map_or("", |it| it.text()), it.velocity())).collect();
    assert_eq!(sung, [("a", 96), ("b", 96), ("c", 96), ("d", 96), ("", 49), ("", 49)]);
    assert!(singer.iter().zip(&singer[2..]).all(|(a, b)| a.pitch() == b.pitch()));
    assert!(flute.iter().all(|note| note.lyric().is_none() && note.velocity() == 33));
    assert!(warnings(&score).contains("1 syllable more"), "{}", warnings(&score));
}

#[test]
fn a_section_that_prints_no_symbols_has_no_sign_for_silence() {
    let score = score(
        r#"<harmony name="h" chords="D | N.C."/><voice name="G"/>
        <section name="A" length="2"><part voice="G" chords="@h"/></section><section name="B" length="1"><part voice="G" chords="@h"/></section>
        <section name="C" length="1"><part voice="G"/></section>
        <form><play section="@A"/><play section="@B"/><play section="@C"/></form>"#,
    );
    let printed = score.harmony(score.parts()[0].chords().unwrap()).unwrap().chords().iter();
    assert!(printed.map(|(at, chord)| format!("{at} {chord}")).eq(["0 D", "1 N.C.", "2 D"]));
}

#[test]
fn ornaments_stay_in_the_scale_of_a_transposed_section_or_give_a_warning() {
    let in_key = |key| {
        score(&format!(
            r#"<key name="{key}"/><voice name="V"/><section name="A"><part voice="V">
            <generate count="1" scale="D phrygian-dominant" pitch="G4" marks="mordent"/></part></section>
            <form><play section="@A"/><play section="@A" transpose="2"/></form>"#
        ))
    };
    let score = in_key("D phrygian-dominant");
    let keys: Vec<_> = score.performed(&score.parts()[0]).map(|it| it.pitch().key()).collect();
    assert_eq!((keys, warnings(&score)), (vec![67, 66, 67, 69, 68, 69], String::new()));
    assert!(warnings(&in_key("D phrygian")).contains("its F is not in the generator's scale"));
}
