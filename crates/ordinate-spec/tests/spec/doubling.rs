//! A voice that doubles another.

use ordinate_score::Score;

use crate::{names, refused, score, streamed_score};

fn doubled(notes: &str, copy: &str) -> Score {
    streamed_score(&format!(
        r#"<harmony name="h" chords="C"/><source name="wide"><cycle values="-2 -5"/></source>
        <voice name="A"><notes>{notes}</notes></voice><voice name="B">{copy}</voice>"#
    ))
}

fn grace(score: &Score) -> String {
    let notes = score.parts()[1].notes().iter();
    notes.flat_map(|note| note.grace()).map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn copied_pitches_move_by_semitones_or_by_degrees() {
    for (attributes, pitches, graces) in [
        (r#"transpose="-12""#, "C4 D4 F#4 E4 G4", "D4"),
        (r#"transpose="-3" scale="C major" snap="down""#, "A4 B4 D5 C5 E5", "B4"),
        (r#"degrees="-2" scale="C major""#, "A4 B4 75 C5 E5", "B4"),
        (r#"degrees="-2" scale="C major" snap="up""#, "A4 B4 E5 C5 E5", "B4"),
        (r#"degrees="@wide" scale="C major""#, "A4 F4 75 G4 B4", "B4"),
        (r#"degrees="-1" scale="@h" snap="down""#, "G4 G4 C5 C5 E5", "G4"),
    ] {
        let score = doubled("{D5}C5 D F# [E G]", &format!(r#"<generate from="A" {attributes}/>"#));
        assert_eq!([names(&score, "B"), grace(&score)], [pitches, graces], "{attributes}");
    }
    refused(
        r#"<voice><generate count="1" transpose="2"/></voice>"#,
        &["give the generator a `from`"],
    );
    refused(
        r#"<voice name="A"/><voice><generate from="A" degrees="2"/></voice>"#,
        &["need a scale"],
    );
}

#[test]
fn grace_notes_follow_a_new_pitch() {
    let lower = r#"<generate from="A"><pitch><sum><constant value="@from.pitch"/><constant value="-24"/></sum></pitch></generate>"#;
    assert_eq!(grace(&doubled("{D5 B4}C5", lower)), "D3 B2");
    let in_scale = r#"<generate from="A" pitch="E4" scale="C major" snap="down"/>"#;
    assert_eq!(grace(&doubled("{Db5}C5", in_scale)), "F4");
    assert_eq!(grace(&doubled("{B4}C5", r#"<generate from="A" pitch="G4" scale="@h"/>"#)), "E4");
}

#[test]
fn words_are_copied_only_to_those_they_are_meant_for() {
    let score = score(
        r#"<phrase name="p"><notes lyrics="la" text="solo">C5!trill</notes></phrase>
        <voice name="A" instrument="soprano"><play phrase="@p"/></voice>
        <voice instrument="violin"><generate from="A"/></voice>
        <voice instrument="alto"><generate from="A"/></voice>
        <voice instrument="mezzo"><generate from="@p"/></voice>"#,
    );
    let notes = score.parts().iter().map(|part| part.notes()[0]);
    let words: Vec<_> =
        notes.map(|it| (it.text(), it.lyric().is_some(), it.marks().is_empty())).collect();
    let solo = (Some("solo"), true, false);
    assert_eq!(words, [solo, (None, false, false), (None, true, false), solo]);
}

#[test]
fn a_negative_delay_is_told_how_to_come_early() {
    refused(
        r#"<voice name="A"/><voice><generate from="A" delay="-1/4"/></voice>"#,
        &["to come early"],
    );
}
