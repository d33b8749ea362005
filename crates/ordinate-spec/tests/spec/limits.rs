//! What is too large is refused briefly, and what is damaged is never a panic.

use proptest::prelude::*;

use crate::plain_notes::seeded;
use crate::{error, in_voice, render, repository};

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
