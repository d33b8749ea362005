//! The XML blocks and the links of the README and the manual.

use std::io;

use ordinate::{Format, Result, Save, SaveOptions};
// The examples of playing live use it.
use ordinate_live as _;
use ordinate_manual::{Block, blocks, pages, root};

/// Renders a whole `<score>`, whose files are in `scores`, or draws from one source.
fn run(Block { page, line, code, .. }: &Block) -> Result<()> {
    if !code.contains("<score") {
        let draws = ordinate::draws(ordinate_spec::source(code)?, 1)?;
        return draws.take(100).try_for_each(|value| value.map(drop));
    }
    // Blank lines put each message at its line of the page.
    let text = "\n".repeat(*line) + code;
    let score = ordinate_spec::read(page, text.as_bytes(), &root().join("scores"))?.render()?;
    score.write_to(Format::Midi, &SaveOptions::new(), io::sink()).map(drop)
}

#[test]
fn every_xml_block_runs() {
    let blocks = blocks("xml");
    assert!(!blocks.is_empty(), "the manual was not found");
    let failure =
        |block: &Block| Some(format!("{}:{}: {}", block.page, block.line, run(block).err()?));
    let failures: Vec<String> = blocks.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn every_link_leads_to_a_file() {
    let mut broken = Vec::new();
    for (page, text) in pages() {
        // Code lies between backticks, whether one or three.
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1) {
            let target = link.split([')', '#', ' ']).next().unwrap_or_default();
            let path = root().join(&page).with_file_name(target);
            if !target.is_empty() && !target.contains(':') && !path.exists() {
                broken.push(format!("{page}: {target}"));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}
