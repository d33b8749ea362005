//! `ordinate play`. `checks/live` has it play to real ports.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::{Desk, flute};

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[test]
fn the_printed_notes_are_those_of_the_rendered_piece() {
    let desk = Desk::new();
    desk.run("render piece.xml --seed 3 --length 1/2 -o piece.json");
    let printed = lines(&desk.run("play piece.xml --print --seed 3 --length 1/2 --from 1/4").out);
    assert_eq!(printed.len(), 4);
    for (line, note) in printed.iter().zip(&desk.notes("piece.json")[4..]) {
        assert_eq!(line["voice"], "Flute");
        ["pitch", "velocity", "start", "end"]
            .iter()
            .for_each(|key| assert_eq!(line[key], note[key]));
    }
    assert_eq!(lines(&desk.run("play piece.json --print --from 1/4").out), printed);
}

#[test]
fn a_save_is_heard_from_a_barline_and_a_broken_one_is_only_reported() {
    let desk = Desk::new();
    let save = |pitch| {
        desk.write("piece.xml", flute(&format!(r#"<generate pitch="{pitch}" duration="1/8"/>"#)))
    };
    save("C5");
    let mut command = desk.command(["play", "piece.xml", "--print"]);
    let mut running =
        Running(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap());
    let mut errors = BufReader::new(running.0.stderr.take().unwrap()).lines().map(Result::unwrap);
    let printed = BufReader::new(running.0.stdout.take().unwrap()).lines().take(240);
    let mut notes = printed.map(|line| lines(&line.unwrap()).remove(0)).enumerate();
    notes.next();
    save("H5");
    assert!(errors.any(|line| line.starts_with("piece.xml:3:") && line.contains("error")));
    save("D5");
    let (index, first) = notes.find(|(_, note)| note["pitch"] == 74.0).unwrap();
    assert_eq!((index % 8, &first["start"]), (0, &Value::from(index as f64 / 4.0)));

    // Whoever reads the notes has had enough.
    drop(notes);
    assert!(running.0.wait().unwrap().success());
}

#[test]
fn what_cannot_be_played_is_refused() {
    let desk = Desk::new();
    desk.refuses(2, "play piece.xml", "--port");
    desk.refuses(2, "play piece.xml --print --from soon", "--from");
    desk.refuses(1, "play piece.xml --print --from 9", "the piece ends in bar 1");
    desk.refuses(1, "play piece.xml --print --osc 57120", "a host and a port");
    if cfg!(all(target_os = "linux", not(any(feature = "alsa", feature = "jack")))) {
        desk.refuses(1, "play piece.xml --port synth", "--features alsa");
        desk.refuses(1, "list ports", "--features alsa");
    }
}
