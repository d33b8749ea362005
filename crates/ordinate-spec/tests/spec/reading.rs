//! Typed notes, and voices that read other music.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{names, refused, score, times};

#[test]
fn typed_notes_carry_their_length_octave_and_dynamic() {
    let score = score(
        r#"<voice name="A"><notes>F#4:1/4!p G <!-- up --> C&#35; (B | A:1/2!f) [A3 C# E]!fermata | {D5}C5:1/4 rest G</notes></voice>"#,
    );
    assert_eq!(names(&score, "A"), "F#4 G4 C#5 B4 A4 A3 C#4 E4 C5 G4");
    assert_eq!(
        times(&score, "A"),
        "0:1/4 1/4:1/4 1/2:1/4 3/4:1/4 1:1/2 3/2:1/2 3/2:1/2 3/2:1/2 2:1/4 5/2:1/4"
    );
    let velocities: Vec<_> = score.parts()[0].notes().iter().map(|note| note.velocity()).collect();
    assert_eq!(velocities, [49, 49, 49, 49, 96, 96, 96, 96, 96, 96]);
}

#[test]
fn a_misplaced_barline_says_what_its_bar_holds() {
    refused("<voice><notes>C4 D E | F</notes></voice>", &["3/4", "piece.xml:1:29"]);
    refused(
        r#"<phrase name="p"><notes>C4 D E F |</notes></phrase><voice><rest/><play phrase="@p"/></voice>"#,
        &["|"],
    );
    refused(r#"<voice><notes pitches="C4">D4</notes></voice>"#, &["both"]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn from_with_nothing_else_copies_a_voice(seed: u32) {
        let score = score(&format!(r#"<voice name="Copy"><generate from="Model"/></voice>
            <voice name="Model" seed="{seed}"><generate count="30" strike="0.8">
              <duration><choice values="1/8 1/3 [1/5 1/20]"/></duration><sustain><choice values="1/16 1/2"/></sustain>
              <pitch><uniform min="C3" max="C6"/></pitch><chord><integers min="1" max="3"/></chord>
              <velocity><uniform min="20" max="120"/></velocity><marks><choice values="none staccato [accent trill]"/></marks>
            </generate></voice>"#));
        prop_assert_eq!(score.parts()[0].notes(), score.parts()[1].notes());
    }
}

#[test]
fn a_mute_voice_is_read_and_not_heard() {
    let score = score(
        r#"<voice name="M" mute="true"><notes>C4:1/2 rest:1/4 [E4 G]</notes></voice>
        <voice name="Late"><generate from="M" delay="1/8"/></voice>
        <voice name="Even"><generate from="M" duration="1/3"/></voice>
        <voice name="Follow"><generate count="4"><pitch><follow voice="M"/></pitch></generate></voice>
        <voice name="Gaps"><generate count="4"><strike><follow voice="M" parameter="silent"/></strike></generate></voice>"#,
    );
    assert!(score.part("M").is_none());
    assert_eq!(times(&score, "Late"), "1/8:1/2 7/8:1/4 7/8:1/4");
    assert_eq!(times(&score, "Even"), "0:1/3 1/3:1/3 1/3:1/3");
    assert_eq!(names(&score, "Follow"), "C4 C4 C4 G4");
    assert_eq!(times(&score, "Gaps"), "1/2:1/4");
}

#[test]
fn an_endless_voice_is_read_as_it_streams() {
    let spec = r#"<score><voice name="M" mute="true"><generate><pitch><cycle values="60 62 64"/></pitch></generate></voice>
        <voice name="A"><generate from="M" delay="5"/></voice></score>"#;
    let piece = ordinate_spec::read("piece.xml", spec.as_bytes(), "".as_ref()).unwrap();
    for (index, note) in piece.stream().unwrap().take(2000).enumerate() {
        let note = *note.unwrap().note();
        assert_eq!(
            (note.onset(), note.pitch().key()),
            (ordinate_time::r(20 + index as i64, 4), [60, 62, 64][index % 3])
        );
    }
}

#[test]
fn a_circle_of_voices_is_listed() {
    refused(
        r#"<voice name="A"><generate from="B"/></voice><voice name="B"><generate count="1"><pitch><follow voice="A"/></pitch></generate></voice>"#,
        &["circle", "`A`", "`B`"],
    );
}

#[test]
fn hertz_gives_the_pitches_of_frequencies() {
    let score = score(
        r#"<voice name="A"><generate count="3" scale="none"><pitch><hertz><cycle values="440 220 660"/></hertz></pitch></generate></voice>"#,
    );
    let pitches: Vec<_> = score.parts()[0]
        .notes()
        .iter()
        .map(|note| (note.pitch().semitones() * 100.0).round())
        .collect();
    assert_eq!(pitches, [6900.0, 5700.0, 7602.0]);
}
