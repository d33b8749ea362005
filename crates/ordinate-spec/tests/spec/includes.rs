//! Included specs and files of data.

use std::fs;

use ordinate_report::Result;
use ordinate_score::Score;
use tempfile::TempDir;

use crate::{names, render_in, times};

/// Renders `piece.xml`, which is the first of `files`. A spec is given without its `<score>`.
fn render(files: &[(&str, &str)]) -> (TempDir, Result<Score>) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("band")).unwrap();
    for (name, text) in files {
        let text = if name.ends_with(".xml") {
            format!("<score>\n{text}</score>")
        } else {
            text.to_string()
        };
        fs::write(folder.path().join(name), text).unwrap();
    }
    let score = render_in(folder.path(), fs::read(folder.path().join(files[0].0)).unwrap());
    (folder, score)
}

#[test]
fn an_include_brings_each_file_once_and_finds_files_from_its_own_folder() {
    let (folder, score) = render(&[
        (
            "piece.xml",
            r#"<include file="band/a.xml"/><include file="band/../band/b.xml"/><voice name="Last"><play phrase="@p"/></voice>"#,
        ),
        (
            "band/a.xml",
            r#"<tempo bpm="30"/><include file="b.xml"/><phrase name="p"><generate count="2"><pitch><data file="d.csv"/></pitch></generate></phrase>"#,
        ),
        ("band/b.xml", r#"<voice name="First"><note pitch="C4"/></voice>"#),
        ("band/d.csv", "62\n64\n"),
    ]);
    let score = score.unwrap();
    assert_eq!(
        (names(&score, "Last"), score.parts().len(), score.seconds()),
        ("62 64".into(), 2, 1.0)
    );
    let named =
        ordinate_spec::files(&fs::read(folder.path().join("piece.xml")).unwrap(), folder.path());
    for name in ["band/a.xml", "band/b.xml", "band/d.csv"].map(|name| folder.path().join(name)) {
        assert!(named.contains(&name) && score.inputs().contains(&name), "{name:?}");
    }
}

#[test]
fn a_mistake_in_an_included_file_gives_both_lines() {
    let (_, score) = render(&[
        ("piece.xml", "\n\n<include file='band/a.xml'/>"),
        ("band/a.xml", "<voice><note pitch='X9'/></voice>"),
    ]);
    let message = score.unwrap_err().to_string();
    assert!(message.contains("a.xml:2:") && message.contains("piece.xml:4:"), "{message}");
}

#[test]
fn a_circle_of_includes_is_listed() {
    let (_, score) = render(&[
        ("piece.xml", "<include file='a.xml'/>"),
        ("a.xml", "<include file='piece.xml'/>"),
    ]);
    let message = score.unwrap_err().to_string();
    assert!(message.contains("`piece.xml` → `a.xml` → `piece.xml`"), "{message}");
}

#[test]
fn an_empty_cell_is_a_rest_or_holds_its_number_with_one_warning() {
    let spec = r#"<voice name="A"><generate count="4"><pitch><data file="d.csv" column="rain"/></pitch></generate></voice>
        <voice name="B"><generate count="4"><pitch><uniform min="60" max="72"><data file="d.csv" column="Rain"/></uniform></pitch></generate></voice>"#;
    let score =
        render(&[("piece.xml", spec), ("d.csv", "Day;Rain\n1;50\n2;\n3;70\n4;60\n")]).1.unwrap();
    assert_eq!([times(&score, "A"), names(&score, "B")], ["0:1/4 1/2:1/4 3/4:1/4", "60 60 72 66"]);
    assert!(score.warnings()[0].to_string().contains("1 empty cell"));
    let message = render(&[("piece.xml", spec), ("d.csv", "Day;Rain\n1;50\n2;wet\n")])
        .1
        .unwrap_err()
        .to_string();
    assert!(message.contains("d.csv") && message.contains("row 3"), "{message}");
}
