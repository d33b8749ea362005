//! `ordinate preview`, asked as a browser asks it. `checks/browser` tries the page itself.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

use serde_json::Value;

use crate::{Desk, SPEC, flute};

/// A running preview.
pub(crate) struct Preview {
    pub(crate) child: Child,
    pub(crate) address: String,
}

impl Preview {
    fn start(desk: &Desk, options: &[&str]) -> Self {
        Self::of(desk, &[&["piece.xml"], options].concat())
    }

    pub(crate) fn of(desk: &Desk, options: &[&str]) -> Self {
        let mut command = desk.command(["preview", "--port", "0", "--no-open"]);
        command.env("TMPDIR", desk.path(""));
        let mut child =
            command.args(options).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let line = BufReader::new(child.stdout.as_mut().unwrap()).lines().next();
        let mut preview = Self { child, address: String::new() };
        let line = line.unwrap().unwrap();
        preview.address = line.strip_prefix("http://").unwrap().trim_end_matches('/').into();
        assert!(preview.address.starts_with("127.0.0.1:"));
        preview
    }

    /// The status and the body of the answer to a request's first line and `headers`.
    fn send(&self, line: &str, headers: &str) -> (u16, Vec<u8>) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        // In HTTP/1.0 the body is all that comes before the connection closes.
        stream.write_all(format!("{line} HTTP/1.0\r\n{headers}\r\n").as_bytes()).unwrap();
        let mut answer = Vec::new();
        stream.read_to_end(&mut answer).unwrap();
        let body =
            answer.split_off(answer.windows(4).position(|it| it == b"\r\n\r\n").unwrap() + 4);
        (String::from_utf8_lossy(&answer[9..12]).parse().unwrap(), body)
    }

    pub(crate) fn ask(&self, line: &str) -> (u16, Vec<u8>) {
        self.send(line, &format!("Host: {}\r\n", self.address))
    }

    /// The first state that passes `test`.
    #[track_caller]
    pub(crate) fn until(&self, test: impl Fn(&Value) -> bool) -> Value {
        let mut state = Value::Null;
        for _ in 0..3000 {
            state = serde_json::from_slice(&self.ask("GET /state").1).unwrap();
            if test(&state) {
                return state;
            }
            thread::sleep(Duration::from_millis(20));
        }
        panic!("the preview stays at {state}");
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

pub(crate) fn says(state: &Value, text: &str) -> bool {
    state["error"].as_str().unwrap().contains(text)
}

#[test]
fn it_answers_its_own_page_on_this_machine_and_serves_no_file() {
    let desk = Desk::new();
    let preview = Preview::start(&desk, &[]);
    preview.until(|state| state["take"].is_string());
    for host in ["localhost:9", "LOCALHOST", "[::1]:8440"] {
        assert_eq!(preview.send("GET /", &format!("Host: {host}\r\n")).0, 200, "{host}");
    }
    for host in ["music.example", "localhost.example", "127.0.0.1.example:80", "a@localhost", ""] {
        assert_eq!(preview.send("GET /", &format!("Host: {host}\r\n")).0, 403, "{host}");
    }
    assert_eq!(preview.send("GET /", "").0, 403);
    for header in ["Origin: http://music.example", "Origin: null", "Sec-Fetch-Site: cross-site"] {
        let headers = format!("Host: localhost\r\n{header}\r\n");
        let statuses =
            ["POST /seed/2", "GET /piece", "GET /"].map(|it| preview.send(it, &headers).0);
        assert_eq!(statuses, [403, 403, 200], "{header}");
    }
    for route in [
        "/piece.xml",
        "/../piece.xml",
        "/download/../piece.xml",
        "/download/xml",
        "/seed/2",
        "/sound/0/1/piece.xml",
        "/sound/NaN/1/",
        "/sound/-1/1/",
        "/origin/piece.xml/0",
        "/pages/piece.xml",
    ] {
        assert_eq!(preview.ask(&format!("GET {route}")).0, 404, "{route}");
    }
    assert_eq!(preview.ask("POST /seed/-1").0, 400);
}

#[test]
fn a_download_is_what_render_writes_for_the_chosen_seed() {
    let desk = Desk::new();
    // Long enough for its sound to be sent in several parts.
    desk.write("piece.xml", SPEC.replace("seed=", "length=\"30\" seed="));
    let preview = Preview::start(&desk, &["--ppq", "96"]);
    preview.ask("POST /seed/18446744073709551615");
    preview.until(|state| state["seed"] == "18446744073709551615");
    desk.run(
        "render piece.xml --ppq 96 --seed 18446744073709551615 -o a.mid -o a.musicxml -o a.wav",
    );
    for extension in ["mid", "musicxml", "wav"] {
        let download = preview.ask(&format!("GET /download/{extension}"));
        assert!(download == (200, desk.read(&format!("a.{extension}"))), "{extension}");
    }
}

#[test]
fn a_chosen_seed_holds_until_another_is_written() {
    let desk = Desk::new();
    let preview = Preview::start(&desk, &["--seed", "3"]);
    let first = preview.until(|state| state["seed"] == "3");
    desk.write("piece.xml", SPEC.replace("Test", "Other"));
    assert_eq!(preview.until(|state| state["take"] != first["take"])["seed"], "3");
    desk.write("piece.xml", SPEC.replace("seed=\"7\"", "seed=\"9\""));
    assert_eq!(preview.until(|state| state["writtenSeed"] == "9")["seed"], "9");
}

#[test]
fn it_starts_on_a_broken_spec_and_follows_a_file_that_is_not_there_yet() {
    let desk = Desk::new();
    desk.run("render piece.xml -o made.mid");
    desk.write("piece.xml", flute("<midi file=\"theme.mid\"/>"));
    let preview = Preview::start(&desk, &[]);
    assert!(preview.until(|state| says(state, "piece.xml:3:"))["take"].is_null());
    assert_eq!(preview.ask("GET /download/mid").0, 409);

    fs::rename(desk.path("made.mid"), desk.path("theme.mid")).unwrap();
    let good = preview.until(|state| state["error"] == "");
    fs::remove_file(desk.path("piece.xml")).unwrap();
    assert_eq!(preview.until(|state| says(state, "cannot read"))["take"], good["take"]);
    desk.write("piece.xml", SPEC);
    assert_ne!(preview.until(|state| state["error"] == "")["take"], good["take"]);
}

#[test]
fn what_keeps_it_from_starting_is_said_with_the_fix() {
    let desk = Desk::new();
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    desk.refuses(1, &format!("preview piece.xml --no-open --port {port}"), "another `--port`");
    desk.refuses(1, "preview peice.xml --no-open", "did you mean `piece.xml`");
    desk.refuses(
        1,
        "preview piece.xml --no-open --soundfont none.sf2",
        "cannot read the SoundFont",
    );
    desk.refuses(1, "preview --no-open -- no-such-program run", "no program `no-such-program`");
    desk.refuses(1, "preview piece.xml --no-open --engraver none", "no engraver `none`");
    desk.refuses(1, "preview main.rs --no-open", "ordinate preview -- cargo run");
    desk.refuses(2, "preview --no-open", "INPUT");
}

#[test]
fn each_sound_names_the_element_that_made_it() {
    let desk = Desk::new();
    let spec = r#"<score>
<phrase name="p"><note pitch="G4" duration="1/4"/></phrase>
<voice>
<note pitch="[C4 E4]" duration="1/4" text="dolce"/>
<note pitch="D4" duration="1/4" marks="mordent"/>
<together>
<generate count="1" pitch="F4"/>
<notes pitches="rest A4" durations="1/8"/>
</together>
<play phrase="@p" transpose="2"/>
</voice>
</score>"#;
    desk.write("piece.xml", spec);
    let preview = Preview::start(&desk, &[]);
    let first = preview.until(|state| state["take"].is_string());
    let origin =
        |sound| String::from_utf8(preview.ask(&format!("GET /origin/0/{sound}")).1).unwrap();
    let places = ["4:1", "4:1", "5:1", "5:1", "5:1", "7:1", "8:1", "2:18"];
    assert_eq!([0, 1, 2, 3, 4, 5, 6, 7].map(origin), places.map(|it| format!("piece.xml:{it}")));
    assert_eq!(origin(8), "");

    // Lines that only move leave the sound alone.
    desk.write("piece.xml", format!("<!-- -->\n{spec}"));
    assert_eq!(preview.until(|_| origin(0) == "piece.xml:5:1")["take"], first["take"]);
}

#[test]
fn a_save_abandons_a_render_that_would_take_hours() {
    let desk = Desk::new();
    let preview = Preview::start(&desk, &["--max-notes", "1e15"]);
    let first = preview.until(|state| state["take"].is_string());
    // Rests take no memory.
    desk.write("piece.xml", flute(r#"<generate count="1000000000000" pitch="C4" strike="0"/>"#));
    preview.until(|state| state["busy"] == true);
    desk.write("piece.xml", SPEC.replace("Test", "Other"));
    assert_eq!(preview.until(|state| state["take"] != first["take"])["error"], "");
}

#[test]
fn the_sound_for_the_page_is_the_wav_files() {
    let desk = Desk::new();
    desk.run("render piece.xml -o a.wav");
    let preview = Preview::start(&desk, &[]);
    preview.until(|state| state["take"].is_string());
    assert!(preview.ask("GET /sound/0/100/") == (200, desk.read("a.wav")));
    assert!(preview.ask("GET /sound/0.5/1/0").1[44..].iter().all(|&byte| byte == 0));
}
