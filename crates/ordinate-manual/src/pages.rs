//! The pages of the manual, and the code blocks in them.

use std::fs;
use std::path::{Path, PathBuf};

/// A fenced block of code.
#[derive(Debug)]
pub struct Block {
    /// Its page, from the repository's root.
    pub page: String,
    /// The line of its opening fence.
    pub line: usize,
    /// What follows that fence, such as `rust,no_run`.
    pub info: String,
    /// Its text.
    pub code: String,
}

/// The repository's root.
pub fn root() -> PathBuf {
    Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").expect("cargo runs this")).join("../..")
}

/// The name and the text of each Markdown file in the root and in `docs`, in order.
pub fn pages() -> Vec<(String, String)> {
    files_in(&["", "docs/"], ".md")
}

/// The folder that is kept for each release, from the repository's root.
pub fn releases() -> Vec<String> {
    let entries = fs::read_dir(root().join("compatibility")).into_iter().flatten().flatten();
    let names = entries.map(|entry| entry.file_name().display().to_string());
    let mut folders: Vec<_> = names
        .filter(|name| name == "version-1" || name.starts_with("release-"))
        .map(|name| format!("compatibility/{name}"))
        .collect();
    folders.sort();
    folders
}

/// The name and the text of each file in `folders` with this `ending`, in order.
pub fn files_in(folders: &[&str], ending: &str) -> Vec<(String, String)> {
    let mut pages = Vec::new();
    for folder in folders {
        for entry in fs::read_dir(root().join(folder)).into_iter().flatten().flatten() {
            let name = format!("{folder}{}", entry.file_name().display());
            if name.ends_with(ending) {
                pages.push((name, fs::read_to_string(entry.path()).expect("a page is UTF-8")));
            }
        }
    }
    pages.sort();
    pages
}

/// Every block of `language` in the manual.
pub fn blocks(language: &str) -> Vec<Block> {
    blocks_in(pages(), language)
}

/// Every block of `language` in `pages`.
pub fn blocks_in(pages: Vec<(String, String)>, language: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (page, text) in pages {
        let mut lines = text.lines().zip(1..);
        while let Some((opening, line)) = lines.next() {
            let Some(info) = opening.trim().strip_prefix("```") else { continue };
            let inside = lines.by_ref().take_while(|(text, _)| text.trim() != "```");
            let code = inside.flat_map(|(text, _)| [text, "\n"]).collect();
            if info.split([',', ' ']).next() == Some(language) {
                blocks.push(Block { page: page.clone(), line, info: info.to_owned(), code });
            }
        }
    }
    blocks
}
