//! Reads the chunks and tables of an SF2 or SF3 file. Chunks that it does not know are passed over.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock};

use super::generator::{INSTRUMENT, SAMPLE};
use super::modulator::{Modulator, Route};
use super::sample::{MAX_DECODED, Sample};
use super::zone::{Zone, Zones};

/// The chunks that playing needs: the samples, and nine tables.
const NEEDED: [&str; 10] =
    ["smpl", "phdr", "pbag", "pmod", "pgen", "inst", "ibag", "imod", "igen", "shdr"];

/// The most modulators of a zone that are read.
const MAX_MODULATORS: usize = 256;

/// Bits of a sample's type.
const IS_COMPRESSED: u16 = 0x10;
const IS_IN_ROM: u16 = 0x8000;

/// All that a file holds.
#[derive(Debug)]
pub(super) struct Contents {
    /// By bank and program.
    pub(super) presets: BTreeMap<(u16, u16), Zones>,
    pub(super) instruments: Vec<Zones>,
    /// `None` for one whose sound is not in the file.
    pub(super) samples: Vec<Option<Sample>>,
    pub(super) data: Vec<u8>,
}

/// Why a file cannot be played.
#[derive(Debug)]
pub(super) enum Fault {
    Unreadable(io::Error),
    NotASoundFont,
    Damaged(String),
}

impl From<io::Error> for Fault {
    fn from(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::UnexpectedEof => Self::Damaged("it ends too soon".into()),
            _ => Self::Unreadable(cause),
        }
    }
}

pub(super) fn read(file: &mut (impl Read + Seek)) -> Result<Contents, Fault> {
    let mut chunks = Chunks::read(file)?;
    let data = chunks.0.remove("smpl").ok_or(Fault::Damaged("it has no samples".into()))?;
    let headers = chunks.table::<38>("phdr")?;
    let addresses = headers.iter().map(|header| (word(header, 22), word(header, 20)));
    let presets = chunks.zones(headers, 24, ["phdr", "pbag", "pgen", "pmod"], INSTRUMENT)?;
    // Of two presets with one address, the first counts.
    let presets = addresses.zip(presets).rev().collect();
    let headers = chunks.table::<22>("inst")?;
    let instruments = chunks.zones(headers, 20, ["inst", "ibag", "igen", "imod"], SAMPLE)?;
    let headers = chunks.table::<46>("shdr")?.iter();
    let room = Arc::new(AtomicUsize::new(MAX_DECODED));
    let samples =
        headers.map(|it| sample(it, &room).filter(|sample| sample.lies_in(&data))).collect();
    Ok(Contents { presets, instruments, samples, data })
}

struct Chunks(BTreeMap<&'static str, Vec<u8>>);

impl Chunks {
    fn read(file: &mut (impl Read + Seek)) -> Result<Self, Fault> {
        let length = file.seek(SeekFrom::End(0))?;
        file.rewind()?;
        let mut head = Vec::new();
        file.by_ref().take(12).read_to_end(&mut head)?;
        if !head.starts_with(b"RIFF") || head.get(8..) != Some(b"sfbk") {
            return Err(Fault::NotASoundFont);
        }
        let mut chunks = BTreeMap::new();
        let mut at = 12;
        while chunks.len() < NEEDED.len() && at < length {
            let mut head = [0; 8];
            file.seek(SeekFrom::Start(at))?;
            file.read_exact(&mut head[..1])?;
            // A chunk of odd size should be followed by a zero, which the writers of SF3 leave out.
            if head[0] == 0 && at % 2 == 1 {
                at += 1;
                continue;
            }
            file.read_exact(&mut head[1..])?;
            // A list holds its own name, and then chunks.
            let size = if head.starts_with(b"LIST") { 4 } else { long(&head, 4) };
            at += 8 + size as u64;
            if at > length {
                return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
            }
            if let Some(&name) = NEEDED.iter().find(|name| head.starts_with(name.as_bytes())) {
                let mut bytes = Vec::new();
                bytes.try_reserve_exact(size).map_err(io::Error::from)?;
                file.by_ref().take(size as u64).read_to_end(&mut bytes)?;
                chunks.insert(name, bytes);
            }
        }
        Ok(Self(chunks))
    }

    /// The records of a table. The last only marks its end.
    fn table<const SIZE: usize>(&self, name: &str) -> Result<&[[u8; SIZE]], Fault> {
        let missing = || Fault::Damaged(format!("it has no `{name}` table"));
        Ok(self.0.get(name).ok_or_else(missing)?.as_chunks().0)
    }

    /// The presets or instruments of `headers`, which give the number of their first zone at byte
    /// `at`. A zone names what it plays with the generator `target`.
    fn zones<const SIZE: usize>(
        &self,
        headers: &[[u8; SIZE]],
        at: usize,
        [own, bags, generators, modulators]: [&str; 4],
        target: usize,
    ) -> Result<Vec<Zones>, Fault> {
        let astray = |name| Fault::Damaged(format!("its `{name}` table points to nothing"));
        let (generators, modulators) = (self.table::<4>(generators)?, self.table(modulators)?);
        let zone = |pair: &[[u8; 4]]| {
            let generators = generators.get(between(pair, 0))?.iter();
            let modulators = modulators.get(between(pair, 2))?.iter().take(MAX_MODULATORS);
            Some(Zone {
                generators: generators.map(|it| (word(it, 0).into(), word(it, 2) as i16)).collect(),
                modulators: modulators.map(modulator).collect(),
            })
        };
        let all = self.table::<4>(bags)?;
        let zones = |pair: &[[u8; SIZE]]| {
            let Range { start, end } = between(pair, at);
            let own = all.get(start..=end).filter(|_| start <= end).ok_or_else(|| astray(own))?;
            let (mut global, mut local) = (Zone::default(), Vec::new());
            for (index, pair) in own.windows(2).enumerate() {
                let zone = zone(pair).ok_or_else(|| astray(bags))?;
                match zone.generators.get(&target) {
                    Some(&number) => local.push((usize::from(number as u16), zone)),
                    None if index == 0 => global = zone,
                    None => {}
                }
            }
            Ok(Zones { name: name(&pair[0]), global, local })
        };
        headers.windows(2).map(zones).collect()
    }
}

fn modulator(record: &[u8; 10]) -> Modulator {
    let [source, generator, amount, scale, transform] = [0, 2, 4, 6, 8].map(|at| word(record, at));
    Modulator { route: Route { source, generator, scale }, amount: amount as i16, transform }
}

fn sample(header: &[u8; 46], room: &Arc<AtomicUsize>) -> Option<Sample> {
    let kind = word(header, 44);
    (kind & IS_IN_ROM == 0).then(|| Sample {
        name: name(header),
        place: long(header, 20)..long(header, 24),
        looped: long(header, 28)..long(header, 32),
        rate: long(header, 36) as u32,
        // A sound without pitch has 255.
        root_key: if header[40] < 128 { header[40] } else { 60 },
        cents: header[41] as i8,
        decoded: (kind & IS_COMPRESSED != 0).then(OnceLock::new),
        room: Arc::clone(room),
    })
}

/// From the index at byte `at` of one record to that of the next.
fn between<const SIZE: usize>(pair: &[[u8; SIZE]], at: usize) -> Range<usize> {
    word(&pair[0], at).into()..word(&pair[1], at).into()
}

fn name(record: &[u8]) -> String {
    let letters = record[..20].iter().take_while(|&&byte| byte != 0);
    letters.map(|&byte| char::from(byte)).collect::<String>().trim().into()
}

fn word(record: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}

fn long(record: &[u8], at: usize) -> usize {
    usize::from(word(record, at)) | usize::from(word(record, at + 2)) << 16
}
