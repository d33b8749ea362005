//! Outputs appear whole or not at all, and never replace an input.

use std::fs;

use crate::{Desk, SPEC, flute};

const REPLACES: &str = "would replace the input";

#[test]
fn no_path_leads_an_output_onto_the_input() {
    let desk = Desk::new();
    fs::create_dir(desk.path("sub")).unwrap();
    for path in ["piece.xml", "./piece.xml", "sub/../piece.xml"] {
        desk.refuses(1, &format!("render piece.xml -o {path}"), REPLACES);
    }
    desk.exits(1, &["render", "piece.xml", "-o", desk.path("piece.xml").to_str().unwrap()]);
    desk.run("render piece.xml -o 2.mid");
    desk.refuses(1, "render 2.mid", REPLACES);
    desk.refuses(1, "render 2.mid --seeds 1..3 -o {seed}.mid", REPLACES);
    assert_eq!(desk.read("piece.xml"), SPEC.as_bytes());
}

#[cfg(unix)]
#[test]
fn no_link_leads_an_output_onto_the_input() {
    use std::os::unix::fs::symlink;
    let desk = Desk::new();
    symlink("piece.xml", desk.path("soft.mid")).unwrap();
    symlink(".", desk.path("here")).unwrap();
    fs::hard_link(desk.path("piece.xml"), desk.path("hard.mid")).unwrap();
    for path in ["soft.mid", "hard.mid", "here/piece.xml"] {
        desk.refuses(1, &format!("render piece.xml -o {path}"), REPLACES);
    }
    desk.refuses(1, "render soft.mid -o piece.xml", REPLACES);
    assert_eq!(desk.read("piece.xml"), SPEC.as_bytes());
}

#[test]
fn no_output_replaces_a_file_that_the_run_reads() {
    let desk = Desk::new();
    desk.write("sub/tuning.scl", "Octaves\n1\n2/1\n");
    desk.run("render piece.xml -o sub/theme.mid");
    let spec = r#"<score><scale name="s" root="C4" file="tuning.scl"/><voice name="A"><midi file="theme.mid"/></voice></score>"#;
    desk.write("sub/quotes.xml", spec);
    desk.write("font.sf2", "sounds");
    desk.refuses(1, "render sub/quotes.xml -o sub/theme.mid", REPLACES);
    desk.refuses(1, "render sub/quotes.xml --format mid -o sub/tuning.scl", REPLACES);
    desk.refuses(1, "render piece.xml --soundfont font.sf2 --format wav -o font.sf2", REPLACES);
}

#[test]
fn every_output_is_checked_before_any_is_written() {
    let desk = Desk::new();
    fs::create_dir(desk.path("folder.mid")).unwrap();
    desk.refuses(1, "render piece.xml -o a.mid -o none/a.json", "there is no folder `none`");
    desk.refuses(1, "render piece.xml -o a.mid -o folder.mid", "is a folder");
    desk.refuses(1, "render piece.xml -o a.mid -o ./a.mid", "two outputs");
    desk.refuses(1, "render piece.xml -o a.mid -o piece.xml/a.mid", "piece.xml/a.mid");
}

#[test]
fn earlier_files_survive_a_format_that_refuses() {
    let desk = Desk::new();
    desk.write("slow.xml", SPEC.replace("<voice", "<tempo bpm=\"3\"/><voice"));
    desk.write("a.json", "earlier");
    desk.write("a.mid", "earlier");
    desk.refuses(1, "render slow.xml -o a.json -o a.mid", "cannot write `a.mid`");
    assert_eq!([desk.read("a.json"), desk.read("a.mid")], [b"earlier"; 2]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_device_is_written_and_not_replaced() {
    let desk = Desk::new();
    for device in ["null", "full"] {
        std::os::unix::fs::symlink(format!("/dev/{device}"), desk.path(&format!("{device}.mid")))
            .unwrap();
    }
    desk.run("render piece.xml -o null.mid");
    desk.refuses(1, "render piece.xml -o a.json -o full.mid", "free some space");
    assert!(!desk.path("null.mid").is_file() && desk.path("null.mid").is_symlink());
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_leaves_the_earlier_file() {
    use assert_cmd::assert::OutputAssertExt;
    let desk = Desk::new();
    desk.write("a.wav", "earlier");
    let limited = r#"trap '' XFSZ; ulimit -f 16; exec "$0" render piece.xml -o a.wav"#;
    let mut shell = std::process::Command::new("sh");
    shell
        .current_dir(desk.path("."))
        .args(["-c", limited, env!("CARGO_BIN_EXE_ordinate")])
        .assert()
        .code(1);
    assert_eq!(desk.read("a.wav"), b"earlier");
    assert_eq!(desk.names(), ["a.wav", "piece.xml"]);
}

#[cfg(unix)]
#[test]
fn a_folder_that_cannot_be_written_is_refused() {
    use std::os::unix::fs::PermissionsExt;
    let desk = Desk::new();
    desk.write("locked/a.mid", "earlier");
    // Permissions on a folder do not bind root, and those on a file are heeded for everyone.
    fs::set_permissions(desk.path("locked"), fs::Permissions::from_mode(0o555)).unwrap();
    if fs::write(desk.path("locked/probe"), "").is_ok() {
        fs::set_permissions(desk.path("locked/a.mid"), fs::Permissions::from_mode(0o444)).unwrap();
    }
    desk.refuses(1, "render piece.xml -o b.json -o locked/a.mid", "cannot write `locked/a.mid`");
    assert_eq!(desk.read("locked/a.mid"), b"earlier");
    fs::set_permissions(desk.path("locked"), fs::Permissions::from_mode(0o755)).unwrap();
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_earlier_files_and_nothing_else() {
    use std::io::Read;
    let desk = Desk::new();
    desk.write("piece.xml", flute(r#"<generate count="20000"/>"#));
    desk.write("a.json", "earlier");
    // Nobody empties the pipe, so the command stops there with the first output drafted.
    let mut command = desk.command("render piece.xml --format json -o a.json -o -".split(' '));
    let mut child = command.stdout(std::process::Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(desk.read("a.json"), b"earlier");
    assert_eq!(desk.names(), ["a.json", "piece.xml"]);
}
