//! The programs that `ordinate preview` runs: a script, and an engraver.

use std::io::Write;
use std::net::TcpStream;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::time::Duration;
use std::{env, fs, thread};

use ordinate::prelude::*;
use rustix::process::{Pid, Signal, kill_process};

use crate::preview::{Preview, says};
use crate::{Desk, SPEC};

/// Starts a program that would run for minutes, and leaves a mark that goes when it is stopped.
const SLOW: &str = "mkfifo alive; sleep 600 > alive & wait";

fn write_program(desk: &Desk, name: &str, script: &str) {
    desk.write(name, format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

/// The pipe that [`SLOW`] holds open. Reading it ends when that is stopped.
fn slow_program(folder: impl Fn() -> Option<std::path::PathBuf>) -> fs::File {
    let open = || fs::File::open(folder()?.join("alive")).ok();
    let mut tries = (0..3000).inspect(|_| thread::sleep(Duration::from_millis(20)));
    tries.find_map(|_| open()).expect("the program has not started")
}

#[track_caller]
fn assert_stops(pipe: fs::File) {
    let (sender, ended) = std::sync::mpsc::channel();
    thread::spawn(move || sender.send(std::io::read_to_string(pipe).is_ok()));
    assert_eq!(ended.recv_timeout(Duration::from_secs(60)), Ok(true));
}

fn workspaces(desk: &Desk) -> Vec<String> {
    desk.names().into_iter().filter(|name| name.starts_with("ordinate-")).collect()
}

/// This test is its own script: under the preview, it renders `piece.xml` and saves it.
#[test]
fn a_script_shows_what_it_saves_with_the_chosen_seed() {
    if env::var_os(ordinate::handover::FILE_VARIABLE).is_some() {
        let score = load("piece.xml").unwrap().render().unwrap();
        return Piece::from(score).save("song.mid").unwrap();
    }
    let desk = Desk::new();
    let program = env::current_exe().unwrap();
    let name = "preview_programs::a_script_shows_what_it_saves_with_the_chosen_seed";
    let preview = Preview::of(&desk, &["--", program.to_str().unwrap(), "--exact", name]);
    let is_rendered_with = |seed: &str| {
        desk.run(&format!("render piece.xml --seed {seed} -o wanted.mid"));
        preview.ask("GET /download/mid") == (200, desk.read("wanted.mid"))
    };
    preview.until(|state| state["seed"] == "7");
    assert!(is_rendered_with("7"));
    preview.until(|_| desk.path("song.mid").exists());
    let own = desk.read("song.mid");

    preview.ask("POST /seed/3");
    let chosen = preview.until(|state| state["seed"] == "3");
    assert!(is_rendered_with("3") && chosen["writtenSeed"] == "7");

    desk.write("piece.xml", SPEC.replace("Test", "Other"));
    assert_eq!(preview.until(|state| state["take"] != chosen["take"])["seed"], "3");
    assert!(desk.read("song.mid") == own);
    desk.write("piece.xml", SPEC.replace("seed=\"7\"", "seed=\"9\""));
    assert_eq!(preview.until(|state| state["writtenSeed"] == "9")["seed"], "9");
    assert!(is_rendered_with("9"));
}

#[test]
fn a_failed_run_shows_its_errors_and_an_overtaken_one_is_stopped() {
    let desk = Desk::new();
    desk.write("src/main.rs", r"printf 'Compiling\n\033[1;31merror\033[0m: no fn\n' >&2; exit 3");
    let preview = Preview::of(&desk, &["--", "sh", "src/main.rs"]);
    let failed = preview.until(|state| says(state, "failed"));
    assert_eq!(failed["error"], "error: no fn\n\n`sh src/main.rs` failed (exit status: 3)");

    desk.write("src/main.rs", SLOW);
    let pipe = slow_program(|| Some(desk.path("")));
    desk.write("src/main.rs", "true");
    assert_stops(pipe);
    preview.until(|state| says(state, "saved no score"));

    desk.write(
        "src/main.rs",
        "test -f theme.xml || { echo 'cannot read `theme.xml`' >&2; exit 1; }",
    );
    preview.until(|state| says(state, "theme.xml"));
    desk.write("theme.xml", SPEC);
    preview.until(|state| says(state, "saved no score"));
}

#[test]
fn an_interrupt_stops_the_script_and_leaves_no_file() {
    for signal in [Signal::INT, Signal::TERM] {
        let desk = Desk::new();
        let mut preview = Preview::of(&desk, &["--", "sh", "-c", SLOW]);
        let pipe = slow_program(|| Some(desk.path("")));
        assert_eq!(workspaces(&desk).len(), 1);
        kill_process(Pid::from_child(&preview.child), signal).unwrap();
        assert_stops(pipe);
        assert_eq!(preview.child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_eq!(workspaces(&desk), [""; 0]);
    }
}

#[test]
fn pages_come_in_order_and_never_hold_up_the_piece() {
    let desk = Desk::new();
    let script = format!(
        "grep -q Slow score.ly && {{ {SLOW}; }}
        grep -q Bad score.ly && {{ echo no fonts >&2; exit 1; }}
        for page in 10 9 1; do printf $page > score-$page.png; done"
    );
    write_program(&desk, "lilypond", &script);
    desk.write("piece.xml", SPEC.replace("Test", "Slow"));
    let preview = Preview::of(&desk, &["piece.xml", "--engraver", "./lilypond"]);
    let slow = preview.until(|state| state["take"].is_string());
    assert_eq!(slow["hasEngraver"], true);
    let mut waiting = TcpStream::connect(&preview.address).unwrap();
    waiting.write_all(b"GET /pages HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
    let pipe = slow_program(|| Some(desk.path(workspaces(&desk).first()?)));

    desk.write("piece.xml", SPEC);
    let good = preview.until(|state| state["take"] != slow["take"]);
    assert_eq!(preview.ask("GET /pages"), (200, br#"["MQ==","OQ==","MTA="]"#.into()));
    drop(waiting);
    assert_stops(pipe);

    desk.write("piece.xml", SPEC.replace("Test", "Bad"));
    preview.until(|state| state["take"] != good["take"]);
    let (status, said) = preview.ask("GET /pages");
    assert!(status == 422 && String::from_utf8_lossy(&said).contains("no fonts"));
}
