//! Checks the frame of an SF2 file. The sample player believes every size and index that it reads.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom};

/// The most bytes in one table. Its indices are 16-bit numbers, so no real table comes near.
const LARGEST_TABLE: u64 = 1 << 23;

/// Sample positions stay below this, so that an offset can be added to them.
const MOST_SAMPLES: u32 = 1 << 30;

/// Each table whose records point into another: its name, the size of a record, the place of the
/// index in it, and the other's name and record size.
const LINKS: [(&str, usize, usize, &str, usize); 4] = [
    ("phdr", 38, 24, "pbag", 4),
    ("pbag", 4, 0, "pgen", 4),
    ("inst", 22, 20, "ibag", 4),
    ("ibag", 4, 0, "igen", 4),
];

/// Why a file cannot be played.
#[derive(Debug)]
pub(super) enum Fault {
    Unreadable(io::Error),
    NotASoundFont,
    Compressed,
    Damaged(String),
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof => cut_short(),
            _ => Self::Unreadable(cause),
        }
    }
}

fn cut_short() -> Fault {
    Fault::Damaged("it ends too soon".into())
}

/// Reads the name and size of a chunk that must end by `end`.
fn chunk(file: &mut (impl Read + Seek), end: u64) -> Result<(String, u64), Fault> {
    let mut head = [[0; 4]; 2];
    file.read_exact(head.as_flattened_mut())?;
    let size = u64::from(u32::from_le_bytes(head[1]));
    if file.stream_position()? + size > end {
        return Err(cut_short());
    }
    Ok((head[0].escape_ascii().to_string(), size))
}

pub(super) fn check(file: &mut (impl Read + Seek)) -> Result<(), Fault> {
    let length = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    let mut head = Vec::new();
    file.by_ref().take(12).read_to_end(&mut head)?;
    if !head.starts_with(b"RIFF") || head.get(8..) != Some(b"sfbk") {
        return Err(Fault::NotASoundFont);
    }
    let mut tables = BTreeMap::new();
    for list in ["INFO", "sdta", "pdta"] {
        let (_, size) = chunk(file, length)?;
        let end = file.stream_position()? + size;
        file.seek_relative(4)?;
        while file.stream_position()? < end {
            let (name, size) = chunk(file, end)?;
            let is_version = name == "ifil" || name == "iver";
            if is_version && size != 4 || list == "pdta" && size > LARGEST_TABLE {
                return Err(Fault::Damaged(format!("its `{name}` part has an impossible size")));
            }
            let kept = if list == "pdta" { size } else { size.min(4) };
            let mut bytes = vec![0; kept as usize];
            file.read_exact(&mut bytes)?;
            file.seek_relative((size - kept) as i64)?;
            if name == "ifil" && bytes[0] >= 3 || name == "smpl" && bytes == b"OggS" {
                return Err(Fault::Compressed);
            }
            if list == "pdta" && tables.len() < 16 {
                tables.insert(name, bytes);
            }
        }
    }
    check_tables(&tables)
}

fn check_tables(tables: &BTreeMap<String, Vec<u8>>) -> Result<(), Fault> {
    let table = |name: &str| {
        tables.get(name).ok_or_else(|| Fault::Damaged(format!("it has no `{name}` table")))
    };
    let astray = |name| Fault::Damaged(format!("its `{name}` table points to nothing"));
    for (name, record_size, at, target, target_size) in LINKS {
        let records = table(name)?.chunks_exact(record_size);
        let indices =
            records.map(|record| usize::from(u16::from_le_bytes([record[at], record[at + 1]])));
        let count = table(target)?.len() / target_size;
        if !indices.clone().is_sorted() || indices.max().is_some_and(|last| last >= count) {
            return Err(astray(name));
        }
    }
    // A sample's start, end, loop start, loop end and rate follow its name. The last is a mere mark.
    let samples = table("shdr")?.chunks_exact(46).rev().skip(1);
    let mut numbers = samples.flat_map(|record| record[20..40].as_chunks().0);
    if numbers.any(|&bytes| u32::from_le_bytes(bytes) >= MOST_SAMPLES) {
        return Err(astray("shdr"));
    }
    Ok(())
}
