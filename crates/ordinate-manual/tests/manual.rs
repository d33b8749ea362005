//! The XML blocks and the links of the README and the manual.

use std::{fs, io};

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

/// The anchor that GitHub gives the heading on `line`, if that is one.
fn anchor(line: &str) -> Option<String> {
    let heading = line.strip_prefix('#')?.trim_start_matches('#').trim().to_lowercase();
    let kept = heading.chars().filter(|&it| it.is_alphanumeric() || " -_".contains(it));
    Some(kept.map(|it| if it == ' ' { '-' } else { it }).collect())
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let mut broken = Vec::new();
    for (page, text) in pages() {
        // Code lies between backticks, whether one or three.
        let prose: String = text.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1) {
            let link = link.split([')', ' ']).next().unwrap_or_default();
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let mut path = root().join(&page);
            if !file.is_empty() {
                path.set_file_name(file);
            }
            let has_heading = || {
                let target = fs::read_to_string(&path).unwrap_or_default();
                heading.is_empty() || target.lines().filter_map(anchor).any(|it| it == heading)
            };
            if !(file.contains(':') || path.exists() && has_heading()) {
                broken.push(format!("{page}: {link}"));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}
