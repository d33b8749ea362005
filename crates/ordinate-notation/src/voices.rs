//! The voices of a staff.
//!
//! Notes that start and end together are a chord. Chords that overlap take up to four voices, and
//! beyond that share one, as tied chords. Only unisons, which ties cannot tell apart, take more.
//! Where the composer's lines are known each keeps to a voice, as a drummer's hands and feet do.

use std::cmp::Reverse;

use ordinate_report::{Error, Result};
use ordinate_score::Note;

use crate::limits::MAX_UNISONS;
use crate::pitch::{Tone, drums};
use crate::timing::{Extent, Spot};

/// The voices that a staff has in every notation program.
pub(crate) const USUAL_VOICES: usize = 4;

/// One voice of a staff.
#[derive(Debug)]
pub(crate) struct Voice {
    pub(crate) staff: u8,
    /// From 0 for the upper voice and 1 for the lower.
    pub(crate) rank: usize,
    /// The indices of its notes, by start.
    pub(crate) notes: Vec<u32>,
}

/// A voice while a passage of overlapping notes lasts, before it has its rank.
#[derive(Default)]
struct Strand {
    notes: Vec<u32>,
    /// The end and the identity of each note that may still sound.
    sounding: Vec<(Spot, i16)>,
    busy_until: Spot,
    /// Whether a slur or a glide leaves its last note.
    joined: bool,
    height: i32,
    total_height: i64,
}

/// Deals the notes of a staff to its voices.
pub(crate) struct Dealer<'a> {
    notes: &'a [Note],
    extents: &'a [Extent],
    tones: &'a [Tone],
    strands: Vec<Strand>,
    /// How many of the strands this passage uses.
    used: usize,
    voices: Vec<Vec<u32>>,
}

impl<'a> Dealer<'a> {
    pub(crate) fn new(notes: &'a [Note], extents: &'a [Extent], tones: &'a [Tone]) -> Self {
        Self { notes, extents, tones, strands: Vec::new(), used: 0, voices: vec![Vec::new()] }
    }

    /// The voices, one at least, of `staff`, which holds the notes at `indices`.
    pub(crate) fn voices(
        mut self,
        staff: u8,
        mut indices: Vec<u32>,
        is_kit: bool,
    ) -> Result<Vec<Voice>> {
        let (notes, tones) = (self.notes, self.tones);
        let line = |index: &u32| notes[*index as usize].line();
        let for_feet =
            |index: &u32| is_kit && tones[*index as usize].drum.is_some_and(drums::is_for_feet);
        let mut ranked = vec![Vec::new()];
        let mut add = |rank: usize, mut voice: Vec<u32>| {
            ranked.resize_with(ranked.len().max(rank + 1), Vec::new);
            ranked[rank].append(&mut voice);
        };
        if indices.iter().any(for_feet) && !indices.iter().all(for_feet) {
            let (mut feet, mut hands): (Vec<u32>, Vec<u32>) =
                indices.iter().copied().partition(for_feet);
            let (feet, mut hands) = (self.deal(&mut feet)?, self.deal(&mut hands)?.into_iter());
            let all = hands.next().into_iter().chain(feet).chain(hands);
            all.enumerate().for_each(|(rank, voice)| add(rank, voice));
            if ranked.len() > USUAL_VOICES {
                ranked = self.deal(&mut indices)?;
            }
        } else if !is_kit && indices.iter().any(|index| line(index) != line(&indices[0])) {
            let mut rest = &mut indices[..];
            while let Some(stretch) =
                rest.split_off_mut(..self.stretch(rest)).filter(|it| !it.is_empty())
            {
                let voices = match self.by_lines(stretch)? {
                    Some(voices) => voices,
                    None => self.deal(stretch)?,
                };
                voices.into_iter().enumerate().for_each(|(rank, voice)| add(rank, voice));
            }
        } else {
            ranked = self.deal(&mut indices)?;
        }
        let voice = |(rank, notes)| Voice { staff, rank, notes };
        Ok(ranked.into_iter().enumerate().map(voice).collect())
    }

    /// How many of `indices` come before a barline that no tie, slur or glide crosses.
    fn stretch(&self, indices: &[u32]) -> usize {
        let mut last_bar = None;
        let within = |&&index: &&u32| {
            let (note, Extent { start, end }) =
                (&self.notes[index as usize], self.extents[index as usize]);
            let goes_on = last_bar.is_none_or(|bar| start.bar() <= bar);
            last_bar =
                last_bar.max(Some(if leads_on(note) { end.bar() } else { end.bar_before() }));
            goes_on
        };
        indices.iter().take_while(within).count()
    }

    /// A voice or more for each line of `stretch`, unless they move as one or are too many.
    fn by_lines(&mut self, stretch: &[u32]) -> Result<Option<Vec<Vec<u32>>>> {
        let (notes, extents) = (self.notes, self.extents);
        let line = |index: u32| notes[index as usize].line();
        let independent = |two: &[u32]| {
            let (a, b) = (extents[two[0] as usize], extents[two[1] as usize]);
            a != b && b.start < a.end
        };
        if !stretch.windows(2).any(independent) {
            return Ok(None);
        }
        let (mut by_line, mut voices) = (stretch.to_vec(), Vec::new());
        by_line.sort_by_key(|&index| line(index));
        for own in by_line.chunk_by_mut(|&a, &b| line(a) == line(b)) {
            voices.append(&mut self.deal(own)?);
        }
        voices.sort_by_cached_key(|voice| Reverse(height(voice, self.tones)));
        if voices.len() > 2 {
            voices[1..].rotate_right(1);
        }
        Ok(Some(voices).filter(|voices| voices.len() <= USUAL_VOICES))
    }

    /// The notes at `indices` in as few voices as hold them, by rank.
    fn deal(&mut self, indices: &mut [u32]) -> Result<Vec<Vec<u32>>> {
        let (extents, tones) = (self.extents, self.tones);
        let start = |index: u32| extents[index as usize].start;
        for struck in indices.chunk_by_mut(|&a, &b| start(a) == start(b)) {
            let now = start(struck[0]);
            let goes_on = |s: &Strand| s.busy_until > now || s.busy_until == now && s.joined;
            if !self.strands[..self.used].iter().any(goes_on) {
                self.close_passage();
            }
            if let [_] = struck {
                self.place(struck, 0)?;
                continue;
            }
            let chords = chords(struck, extents, tones);
            for (index, chord) in chords.iter().enumerate() {
                self.place(chord, chords.len() - 1 - index)?;
            }
        }
        self.close_passage();
        Ok(std::mem::replace(&mut self.voices, vec![Vec::new()]))
    }

    /// Gives a chord its strand. `lower` chords that start with it are yet to come.
    fn place(&mut self, chord: &[u32], lower: usize) -> Result<()> {
        let Extent { start, end } = self.extents[chord[0] as usize];
        let tone = |index: &u32| self.tones[*index as usize];
        let height = height(chord, self.tones);
        let strands = &mut self.strands[..self.used];
        let usual = strands.len().min(USUAL_VOICES);
        let is_free = |strand: &&mut Strand| strand.busy_until <= start;
        let crowded = strands[..usual].iter_mut().filter(is_free).count() <= lower + 1;
        let cost = |strand: &Strand| match strand.busy_until {
            until if until > start => {
                (2, strand.sounding.len() as i32, (strand.height - height).abs())
            }
            // If every free strand will be needed, the highest chord takes the highest.
            _ if crowded => (0, 0, -strand.height),
            until => {
                (0, i32::from(until < start || !strand.joined), (strand.height - height).abs())
            }
        };
        strands.iter_mut().for_each(|strand| strand.sounding.retain(|&(end, _)| end > start));
        let admits = |&index: &usize| {
            let mut sounding = strands[index].sounding.iter();
            !sounding.any(|&(_, held)| chord.iter().any(|note| tone(note).identity() == held))
        };
        let best = (0..usual).filter(admits).min_by_key(|&index| cost(&strands[index]));
        let index = match best {
            Some(index) if usual == USUAL_VOICES || strands[index].busy_until <= start => index,
            _ => (usual..strands.len()).find(admits).unwrap_or(strands.len()),
        };
        if index >= MAX_UNISONS {
            let pitch = self.notes[chord[0] as usize].pitch().name();
            return Err(Error::limit(format!(
                "more than {MAX_UNISONS} notes of {pitch} sound at once"
            ))
            .help("shorten the notes, or share them among more voices"));
        }
        self.used = self.used.max(index + 1);
        self.strands.resize_with(self.strands.len().max(self.used), Strand::default);
        let strand = &mut self.strands[index];
        strand.joined = chord.iter().any(|&index| leads_on(&self.notes[index as usize]));
        strand.height = if strand.notes.is_empty() { height } else { (strand.height + height) / 2 };
        strand.total_height += i64::from(height) * chord.len() as i64;
        strand.busy_until = strand.busy_until.max(end);
        strand.sounding.extend(chord.iter().map(|note| (end, tone(note).identity())));
        strand.notes.extend(chord);
        Ok(())
    }

    /// Ranks the strands of a passage: the highest first, the lowest second, then those between.
    fn close_passage(&mut self) {
        let strands = &mut self.strands[..self.used];
        let usual = strands.len().min(USUAL_VOICES);
        if usual > 1 {
            strands[..usual].sort_by_key(|s| Reverse(s.total_height / s.notes.len() as i64));
            strands[1..usual].rotate_right(1);
        }
        self.voices.resize_with(self.voices.len().max(self.used), Vec::new);
        for (voice, strand) in self.voices.iter_mut().zip(strands) {
            voice.append(&mut strand.notes);
            strand.sounding.clear();
            (strand.busy_until, strand.total_height) = (Spot::default(), 0);
        }
        self.used = 0;
    }
}

/// Whether a slur or a glide leaves `note`.
fn leads_on(note: &Note) -> bool {
    note.is_slurred() || note.glide_micro() != 0
}

/// The mean step of a chord, in sixteenths of a step.
fn height(chord: &[u32], tones: &[Tone]) -> i32 {
    let steps: i64 = chord.iter().map(|&index| i64::from(tones[index as usize].step)).sum();
    (16 * steps / chord.len() as i64) as i32
}

/// The chords of notes that start together, the highest first. No chord holds a unison.
fn chords(struck: &mut [u32], extents: &[Extent], tones: &[Tone]) -> Vec<Vec<u32>> {
    let end = |index: u32| extents[index as usize].end;
    let identity = |index: u32| tones[index as usize].identity();
    struck.sort_by_key(|&index| (end(index), identity(index)));
    let mut chords: Vec<Vec<u32>> = Vec::new();
    for together in struck.chunk_by(|&a, &b| end(a) == end(b)) {
        let first = chords.len();
        for unison in together.chunk_by(|&a, &b| identity(a) == identity(b)) {
            chords.resize_with(chords.len().max(first + unison.len()), Vec::new);
            chords[first..].iter_mut().zip(unison).for_each(|(chord, &note)| chord.push(note));
        }
    }
    chords.sort_by_key(|chord| Reverse(height(chord, tones)));
    chords
}
