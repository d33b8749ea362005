//! Runs every example in the README and the manual: Rust blocks as doctests, and XML blocks in a
//! test. It is not published, since it reads files outside its own folder.

mod pages;

use std::path::Path;
use std::process::{ExitCode, Termination};
use std::{env, fs};

pub use pages::{Block, blocks, blocks_in, files_in, pages, releases, root};
use tempfile::TempDir;

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/blocks.rs"));

/// Moves the process into a new folder that holds a copy of `scores`, for an example to write in.
/// The folder lasts as long as the result.
pub fn enter_desk() -> TempDir {
    let desk = tempfile::tempdir().expect("there is a folder for temporary files");
    copy_folder(&root().join("scores"), &desk.path().join("scores"));
    env::set_current_dir(&desk).expect("the folder is there");
    desk
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir(to).expect("the folder is new");
    for entry in fs::read_dir(from).into_iter().flatten().flatten() {
        let (source, copy) = (entry.path(), to.join(entry.file_name()));
        if source.is_dir() {
            copy_folder(&source, &copy);
        } else {
            fs::copy(source, copy).expect("a score can be copied");
        }
    }
}

/// Panics unless `outcome`, which an example's `main` returned, is a success.
pub fn succeed(outcome: impl Termination) {
    assert_eq!(outcome.report(), ExitCode::SUCCESS);
}
