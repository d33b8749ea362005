//! The commands other than `render`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::{Desk, flute};

#[test]
fn check_says_what_each_voice_plays_and_writes_nothing() {
    let desk = Desk::new();
    desk.write("piece.xml", flute(r#"<notes pitches="D4 Gb5 G4" durations="1/2"/>"#));
    let printed = desk.run("check piece.xml");
    let expected = "Untitled: seed 1, 1 voice, 3 notes, length 3/2 (2 bars, 0:03.0)\n  \
        Flute  flute  3 notes  D4 to Gb5  length 3/2 (0:03.0)\n";
    assert_eq!((printed.out.as_str(), printed.err.as_str()), (expected, ""));
    assert_eq!(desk.names(), ["piece.xml"]);
}

#[test]
fn check_reports_every_mistake_in_one_run() {
    let desk = Desk::new();
    let music = "<note pitch=\"H4\"/>\n<note pich=\"C4\"/>\n<play phrase=\"@none\"/>\n<rest duration=\"0\"/>";
    desk.write("piece.xml", flute(music));
    let said = desk.exits(1, &["check", "piece.xml"]).err;
    for line in 3..=6 {
        assert!(said.lines().any(|text| text.starts_with(&format!("piece.xml:{line}:"))), "{said}");
    }
}

#[test]
fn check_warns_of_notes_that_a_player_cannot_reach() {
    let desk = Desk::new();
    let music = r#"<notes pitches="C5 C3 D3" durations="1"/><note pitch="C3" duration="1" instrument="cello"/>"#;
    desk.write("piece.xml", flute(music));
    let said = desk.run("check piece.xml").err;
    assert!(
        said.starts_with("warning: voice `Flute`, bar 2: C3 and 1 later note are beyond"),
        "{said}"
    );
    assert_eq!(said.matches("warning").count(), 1);
}

#[test]
fn check_notes_a_broken_preference() {
    let desk = Desk::new();
    let music =
        r#"<generate count="4" pitch="C5"><rules><fresh last="1" weight="1"/></rules></generate>"#;
    desk.write("piece.xml", flute(music));
    let said = desk.run("check piece.xml").err;
    assert!(
        said.contains(": note: ") && said.contains("fresh") && !said.contains("warning"),
        "{said}"
    );
}

#[test]
fn sample_prints_listed_values_as_written_and_reals_exactly() {
    let desk = Desk::new();
    let listed = desk.exits(0, &["sample", r#"<cycle values="Bb4 2/8 [C4 E4] mf"/>"#, "-n", "5"]);
    assert_eq!(listed.out, "Bb4\n2/8\n[C4 E4]\nmf\nBb4\n");

    let chaos = desk.exits(0, &["sample", r#"<logistic-map rate="3.9" start="0.3"/>"#]).out;
    let found: Vec<f64> = chaos.lines().map(|line| line.parse().unwrap()).collect();
    let expected = std::iter::successors(Some(0.3), |x| Some(3.9 * x * (1.0 - x)));
    assert_eq!(found, expected.take(20).collect::<Vec<f64>>());
}

#[test]
fn sample_follows_its_seed_and_its_step() {
    let desk = Desk::new();
    assert_eq!(desk.run("sample <random/>").out, desk.run("sample <random/> --seed 1").out);
    assert_ne!(desk.run("sample <random/>").out, desk.run("sample <random/> --seed 2").out);
    let saw =
        desk.exits(0, &["sample", r#"<wave shape="saw" period="1"/>"#, "-n", "3", "--step", "1/8"]);
    assert_eq!(
        saw.out.lines().map(|line| line.parse().unwrap()).collect::<Vec<f64>>(),
        [0.0, 0.125, 0.25]
    );
}

#[test]
fn sample_plots_and_refuses() {
    let desk = Desk::new();
    assert_eq!(desk.run("sample <brownian/> -o plot.SVG").out, "");
    assert!(String::from_utf8_lossy(&desk.read("plot.SVG")).contains("200 values"));
    desk.refuses(2, "sample <random/> -o plot.png", ".svg");
    desk.refuses(2, "sample <random/> --step 0", "above 0");
    desk.refuses(1, "sample <random/> -n 1e9 -o many.svg", "at most");
    desk.refuses(1, "sample <brownain/>", "brownian");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let desk = Desk::new();
    let mut command = desk.command(["sample", "<random/>", "-n", "1e12"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));

    for line in [
        "schema",
        "list drums",
        "completions bash",
        "check piece.xml",
        "render piece.xml --format json -o - -o a.json",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(line.split(' ')).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{line}");
    }
    assert_eq!(desk.notes("a.json").len(), 16);
}

#[test]
fn new_writes_a_clean_starter_that_varies_with_the_seed() {
    let desk = Desk::new();
    desk.exits(0, &["new", "Pipe & Drum"]);
    let printed = desk.exits(0, &["check", "Pipe & Drum.xml"]);
    assert!(printed.out.starts_with("Pipe & Drum: "));
    assert_eq!(printed.err, "");
    let takes = [
        "render",
        "Pipe & Drum.xml",
        "--seeds",
        "1..2",
        "-o",
        "{seed}.json",
        "-o",
        "{seed}.musicxml",
    ];
    assert_eq!(desk.exits(0, &takes).err, "");
    assert_ne!(desk.notes("1.json"), desk.notes("2.json"));
    assert!(
        String::from_utf8_lossy(&desk.read("Pipe & Drum.xml"))
            .contains(r#"SchemaLocation="score.xsd""#)
    );
    assert_eq!(desk.read("score.xsd"), desk.run("schema").out.as_bytes());
}

#[test]
fn new_never_overwrites() {
    let desk = Desk::new();
    desk.refuses(1, "new piece.xml", "already exists");
    desk.refuses(2, "new piece.mid", ".xml");
    desk.write("score.xsd", "mine");
    desk.run("new other.xml");
    assert_eq!(
        (desk.read("piece.xml"), desk.read("score.xsd")),
        (crate::SPEC.into(), "mine".into())
    );
}

#[test]
fn each_list_has_a_name_and_its_facts_on_a_line() {
    let desk = Desk::new();
    for (kind, start) in [
        ("instruments", "flute 74"),
        ("Drums", "kick 36"),
        ("scales", "dorian 2 1 2 2 2 1 2"),
        ("chords", "Cm7b5 C Eb Gb Bb half-diminished C-7b5, Cø7"),
        ("sources", "brownian driver"),
        ("controls", "pan 10"),
        ("dynamics", "mf 80"),
        ("articulations", "staccato"),
    ] {
        let list = desk.run(&format!("list {kind}")).out;
        let mut lines =
            list.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
        assert!(lines.any(|line| line.starts_with(start)), "{list}");
    }
    desk.refuses(2, "list colours", "instruments");
}

#[test]
fn each_shell_gets_completions() {
    let desk = Desk::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(desk.run(&format!("completions {shell}")).out.contains("max-tuplet"), "{shell}");
    }
    desk.refuses(2, "completions cmd", "bash");
}
