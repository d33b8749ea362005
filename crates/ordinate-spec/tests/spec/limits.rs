//! What is too large is refused briefly, and what is damaged is never a panic.

use proptest::prelude::*;

use crate::plain_notes::seeded;
use crate::{error, in_voice, refused, render, repository, score};

fn nested(depth: usize) -> String {
    let open = "<together>".repeat(depth);
    in_voice(&format!("{open}<note pitch='C4'/>{}", "</together>".repeat(depth)))
}

#[test]
fn nesting_has_a_limit() {
    assert_eq!(render(nested(50)).unwrap().note_count(), 1);
    assert!(error(nested(100_000)).to_string().contains("more than 100 deep"));
}

#[test]
fn a_file_has_a_largest_size() {
    assert!(error(vec![0; ordinate_spec::LARGEST_FILE + 1]).to_string().contains("256 MiB"));
}

#[test]
fn an_element_has_few_attributes() {
    let attributes: String = (0..10_000).map(|number| format!(" a{number}=''")).collect();
    assert!(error(format!("<score{attributes}/>")).to_string().contains("more than 64 attributes"));
}

#[test]
fn voices_and_the_like_are_counted() {
    let spec = format!("<score>{}</score>", "<voice/>".repeat(500_000));
    assert!(error(spec).to_string().contains("more than 500000 voices"));
}

#[test]
fn messages_stay_short() {
    let long = "x".repeat(100_000);
    let specs = [
        in_voice(&"<nite/>".repeat(5000)),
        in_voice(&"<note pitch=C4/>".repeat(5000)),
        in_voice(&format!("<{long} {long}={long}/>{long}")),
    ];
    for spec in specs {
        let error = error(spec);
        assert!(error.problems().len() <= 1001 && error.to_string().len() < 40_000);
    }
}

#[test]
fn a_damaged_spec_is_read_or_refused_at_a_place() {
    let folder = repository("compatibility/version-1");
    let whole = std::fs::read(folder.join("every-element.xml")).unwrap();
    let marks = prop::sample::select(vec![
        "", "<", ">", "/", "\"", "'", "=", "&", "“", "<!", "<?", "</", " ", "é",
    ]);
    let edits = prop::collection::vec((0..whole.len() - 40, 0..8_usize, marks), 1..4);
    seeded(400, edits, |edits| {
        let mut spec = whole.clone();
        for (at, length, mark) in edits {
            spec.splice(at..at + length, mark.bytes());
        }
        if let Err(error) = ordinate_spec::read("piece.xml", &spec, &folder) {
            assert!(error.problems().iter().any(|problem| problem.place().is_some()), "{error}");
            assert!(error.to_string().starts_with("piece.xml:"), "{error}");
        }
    });
}

#[test]
fn a_spec_with_a_mistake_is_not_held_to_the_usual_number_of_notes() {
    let spec = r#"<score tilte=""><phrase name="p"><generate count="30000000"/></phrase></score>"#;
    let error = render(spec).map(|score| score.note_count()).unwrap_err();
    assert!(error.problems().len() == 1 && error.to_string().contains("`title`"), "{error}");
}

/// A set of `count` tones within an octave.
fn set(count: usize) -> String {
    let tones: Vec<_> = (0..count).map(|cents| format!("{:.2}", cents as f64 / 100.0)).collect();
    format!("[{}]", tones.join(" "))
}

/// A piece that plays one section, which holds `signs` and a note.
fn form(signs: &str, play: &str) -> String {
    format!(
        "<voice name='A'/><section name='S'>{signs}<part voice='A'><note pitch='C4'/></part></section>
         <form><play section='@S' {play}/></form>"
    )
}

#[test]
fn a_repeat_that_must_pass_the_limit_is_refused_before_its_music_does() {
    let play = "<play phrase='@p'/>";
    let nested = format!("{}{play}{}", "<repeat times='1000'>".repeat(3), "</repeat>".repeat(3));
    for (length, music) in [
        ("", format!("<repeat times='1e9'>{play}</repeat>")),
        ("", "<repeat times='1e9'><generate count='1'/></repeat>".to_owned()),
        ("length='1e12'", format!("<repeat times='1e9'>{play}</repeat>")),
        ("length='1e12'", format!("<repeat times='forever'>{play}</repeat>")),
        ("", nested.replace(play, "<play phrase='@p' repeat='30'/>")),
    ] {
        let phrase = "<phrase name='p'><note pitch='C4'/></phrase>";
        let spec = format!("<score {length}>{phrase}<voice>{music}</voice></score>");
        let message = error(&spec).to_string();
        let column: usize = message.split(':').nth(2).unwrap().parse().unwrap();
        assert!(spec[column - 1..].starts_with("<repeat"), "{message}");
        assert!(message.contains("more than 20000000 notes"), "{message}");
    }
}

#[test]
fn a_long_repeat_that_the_score_cuts_short_is_played() {
    let music = "<repeat times='1e9'><note pitch='C4'/></repeat>";
    assert_eq!(
        render(format!("<score length='2'><voice>{music}</voice></score>")).unwrap().note_count(),
        8
    );
}

#[test]
fn the_notes_of_sections_are_counted_as_the_form_is_played() {
    let spec = format!("<score>{}</score>", form("", "vary='true' repeat='11' without='A'"));
    let piece = ordinate_spec::read("form.xml", spec.as_bytes(), &repository("")).unwrap();
    assert!(piece.clone().max_notes(11).render().is_ok());
    assert!(piece.max_notes(10).render().unwrap_err().to_string().contains("more than 10 notes"));
}

#[test]
fn what_each_play_of_a_section_copies_is_work() {
    let (long, chord) = ("x".repeat(1_000_000), set(1200));
    for (signs, marker) in [
        (String::new(), &*long),
        (format!("<tempo bpm='90' text='{long}'/>"), "A"),
        (format!("<harmony name='h' chords='{chord}'/>"), "A"),
    ] {
        refused(
            &form(&signs, &format!("repeat='100000' marker='{marker}'")),
            &["each play copies"],
        );
    }
}

#[test]
fn large_chords_count_by_their_size() {
    let harmony = format!("<harmony name='h' loop='true' chords='{}'/>", set(1200));
    let voice = |music: &str| format!("{harmony}<voice>{music}</voice>");
    refused(&voice("<note pitch='C4' at='100000'/>"), &["steps of work"]);
    refused(&voice("<generate count='1' scale='@h' voicing='close'/>"), &["at most 64 tones"]);
    refused(
        &format!("<harmony name='h' chords='{}V'/>", "V/".repeat(50)),
        &["more than 100 characters"],
    );
}

#[test]
fn the_words_on_a_note_are_short() {
    for attribute in ["text", "lyrics"] {
        let voice = |count| {
            format!("<voice><note pitch='C4' {attribute}='{}'/></voice>", "é".repeat(count))
        };
        assert_eq!(score(&voice(1000)).note_count(), 1);
        refused(&voice(1001), &["more than 1000 characters"]);
    }
}
