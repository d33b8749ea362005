//! The `ordinate` binary, as a composer runs it.

mod commands;
mod files;
mod pages;
mod play;
mod preview;
#[cfg(unix)]
mod preview_programs;
mod render;

use std::ffi::OsStr;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use assert_cmd::assert::OutputAssertExt;
use tempfile::TempDir;

/// Sixteen notes that vary with the seed.
const SPEC: &str = r#"<score title="Test" seed="7">
  <voice name="Flute" instrument="flute">
    <generate count="16" duration="1/16"><pitch><integers min="60" max="84"/></pitch></generate>
  </voice>
</score>"#;

/// A spec of one flute, which plays `music`.
fn flute(music: &str) -> String {
    format!("<score>\n<voice name=\"Flute\" instrument=\"flute\">\n{music}\n</voice>\n</score>")
}

/// A folder to run commands in, which starts with [`SPEC`] as `piece.xml`.
struct Desk(TempDir);

/// What a command wrote.
struct Printed {
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("piece.xml", SPEC);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    #[track_caller]
    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The notes of the first voice of a JSON file.
    #[track_caller]
    fn notes(&self, name: &str) -> Vec<serde_json::Value> {
        let score: serde_json::Value = serde_json::from_slice(&self.read(name)).unwrap();
        score["voices"][0]["notes"].as_array().unwrap().clone()
    }

    /// The names in the folder, hidden ones too, in order.
    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ordinate"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// Runs `arguments`, which must exit with `code`.
    #[track_caller]
    fn exits(&self, code: i32, arguments: &[&str]) -> Printed {
        let output = self.command(arguments).assert().code(code).get_output().clone();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Printed { out: text(&output.stdout), err: text(&output.stderr) }
    }

    /// Runs the words of `line`, which must succeed.
    #[track_caller]
    fn run(&self, line: &str) -> Printed {
        self.exits(0, &line.split_whitespace().collect::<Vec<_>>())
    }

    /// Runs the words of `line`, which must exit with `code`, say `message`, and make no file.
    #[track_caller]
    fn refuses(&self, code: i32, line: &str, message: &str) {
        let before = self.names();
        let Printed { out, err } = self.exits(code, &line.split_whitespace().collect::<Vec<_>>());
        assert!(err.contains(message), "`{line}` said: {err}");
        assert_eq!((out.as_str(), self.names()), ("", before), "{line}");
    }
}
