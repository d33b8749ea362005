//! Makes a doctest of each Rust block in the manual, and of each script that was released.

#[allow(unreachable_pub, reason = "the library has this module too")]
#[path = "src/pages.rs"]
mod pages;

use std::path::Path;
use std::{env, fs};

fn main() {
    let folders = ["docs".to_owned(), "compatibility".to_owned()];
    for watched in pages::pages().into_iter().map(|(name, _)| name).chain(folders) {
        println!("cargo::rerun-if-changed={}", pages::root().join(watched).display());
    }
    let kept = |folder: &str, ending: &str| {
        let releases = pages::releases().into_iter();
        releases.flat_map(|it| pages::files_in(&[&format!("{it}/{folder}/")], ending)).collect()
    };
    let (released, examples): (Vec<_>, Vec<_>) = (kept("manual", ".md"), kept("examples", ".rs"));
    let blocks = (pages::blocks("rust").into_iter())
        .chain(pages::blocks_in(released, "rust"))
        .chain(examples.into_iter().map(example));
    let tests: String = blocks.map(|block| doctest(&block)).collect();
    let folder = env::var_os("OUT_DIR").expect("cargo runs this");
    fs::write(Path::new(&folder).join("blocks.rs"), tests).expect("the build folder is writable");
}

/// A block that runs the script `text`, which may open with a comment on itself.
fn example((page, text): (String, String)) -> pages::Block {
    let run = "pub fn run_main() -> ordinate::Result<()> { main() }";
    // It finds its files beside it, as it did in the crate of examples.
    let folder = format!("{:?}", pages::root().join(&page).with_file_name(""));
    let text = text.replace(r#"env!("CARGO_MANIFEST_DIR")"#, &folder);
    let code = format!("mod script {{\n{text}{run}\n}}\nuse script::run_main as main;\n");
    pages::Block { page, line: 1, info: "rust".to_owned(), code }
}

/// A module, named for the place of `block`, whose documentation runs it.
///
/// A block is a whole program or the body of one, and may leave out the prelude's import.
fn doctest(pages::Block { page, line, info, code }: &pages::Block) -> String {
    let last_line = code.lines().last().unwrap_or_default().trim_start_matches(['#', ' ']);
    let ending = match code {
        _ if code.contains("fn main()") => "ordinate_manual::succeed(main()); Ok(())",
        _ if last_line.starts_with("Ok") => "",
        _ => "; Ok(())",
    };
    let comparison = comparison(page, *line).unwrap_or_default();
    let text = format!(
        "```{info}\nuse ordinate::prelude::*;\nfn main() -> ordinate::Result<()> {{\n\
         let _desk = ordinate_manual::enter_desk();\n\
         let outcome: ordinate::Result<()> = {{\n{code}{ending}\n}};\n{comparison}outcome }}\n```"
    );
    let name =
        page.to_lowercase().replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    format!("#[doc = {text:?}]\nmod {name}_line_{line} {{}}\n")
}

/// On pages that pair them, code that holds a script's `piece.mid` to that of the spec before it.
fn comparison(page: &str, line: usize) -> Option<String> {
    let is_before = |spec: &pages::Block| spec.page == page && spec.line < line;
    let is_paired = ["README.md", "docs/tutorial.md", "docs/recipes.md"].contains(&page);
    let spec = pages::blocks("xml").into_iter().rfind(is_before).filter(|_| is_paired)?;
    Some(format!(
        "std::fs::write(\"spec.xml\", {:?})?; load(\"spec.xml\")?.save(\"spec.mid\")?;\n\
         assert!(std::fs::read(\"piece.mid\")? == std::fs::read(\"spec.mid\")?);\n",
        spec.code
    ))
}
