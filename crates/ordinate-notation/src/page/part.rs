//! One part worked out for the page.

use ordinate_report::{Error, Result, Warning};
use ordinate_score::{Clef, Note, Part, Pitch, Transposition};
use ordinate_time::Ratio;

use super::Page;
use super::rows::Rows;
use crate::clefs::{self, Register};
use crate::links::{Links, link};
use crate::marks::{Mark, marks};
use crate::pitch::{Speller, Tone, WrittenKey, drums};
use crate::rhythm::Search;
use crate::timing::{Extent, Moves, Spot, Timing};
use crate::voices::{Dealer, USUAL_VOICES, Voice};
use crate::{hands, limits};

/// How often the bars that fail are quantised alone, before every bar with a tuplet is.
const PATIENT_PASSES: usize = 8;

/// A part's staves, voices, rhythms and marks. `extents`, `tones`, `staves` and `links` run
/// beside its notes.
pub(crate) struct PartPage<'a> {
    pub(crate) part: &'a Part,
    pub(crate) transposition: Transposition,
    /// Whether it has no key signature.
    keyless: bool,
    /// For each bar, the ticks in a unit.
    pub(crate) units: Vec<i64>,
    pub(crate) extents: Vec<Extent>,
    pub(crate) tones: Vec<Tone>,
    pub(crate) staves: Vec<u8>,
    links: Vec<Links>,
    pub(crate) voices: Vec<Voice>,
    pub(crate) rows: Rows,
    /// For each staff, the register of each bar.
    pub(crate) registers: Vec<Vec<Register>>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) warnings: Vec<Warning>,
}

impl<'a> PartPage<'a> {
    /// Works out `part`. The `top` part carries the marks of the whole score.
    pub(crate) fn new(page: &Page, part: &'a Part, top: bool) -> Result<Self> {
        let mut timing = Timing::new(&page.bars, part.notes(), page.budget);
        let mut this = Self {
            part,
            transposition: transposition(part),
            keyless: part.instrument().is_drums()
                || page.score.keys().is_empty() && is_chromatic(part),
            units: timing.units(),
            extents: Vec::new(),
            tones: Vec::new(),
            staves: vec![0; part.notes().len()],
            links: Vec::new(),
            voices: Vec::new(),
            rows: Rows::default(),
            registers: Vec::new(),
            marks: Vec::new(),
            warnings: Vec::new(),
        };
        this.extents = timing.extents(&this.units);
        this.spell(page);
        this.find_rhythms(page, &mut timing).map_err(|error| error.in_voice(part.name()))?;
        this.warnings.extend(timing.moves().map(|moves| quantised(page, moves)));
        this.warnings.extend(this.too_many_voices(page));
        this.warnings = this.warnings.into_iter().map(|w| w.in_voice(part.name())).collect();
        this.links = link(part.notes(), &this.extents, &this.voices);
        this.registers = (0..Self::staff_count(part)).map(|staff| this.read(page, staff)).collect();
        this.marks = marks(page, &this, top);
        Ok(this)
    }

    pub(crate) fn staff_count(part: &Part) -> u8 {
        if part.instrument().is_grand_staff() && part.clef().is_none() { 2 } else { 1 }
    }

    pub(crate) fn links(&self, note: usize) -> Links {
        self.links.get(note).copied().unwrap_or_default()
    }

    pub(crate) fn key(&self, page: &Page, bar: usize) -> WrittenKey {
        if self.keyless {
            WrittenKey::open(self.transposition)
        } else {
            WrittenKey::new(page.keys[bar], self.transposition)
        }
    }

    /// Where a glide ends, as it is written in `bar`.
    pub(crate) fn glide_goal(&self, page: &Page, pitch: Pitch, bar: usize) -> Tone {
        Speller::alone(pitch, self.key(page, bar), self.transposition).writable()
    }

    pub(crate) fn bar_start(&self, page: &Page, bar: usize) -> Spot {
        Spot::new(bar, i64::from(page.bars.signature(bar).grid.start()) * self.units[bar])
    }

    /// The spot nearest to `time`, within the bar that holds it.
    pub(crate) fn spot(&self, page: &Page, time: Ratio) -> Spot {
        let bar = page.bars.holding(time);
        let (grid, unit) = (&page.bars.signature(bar).grid, self.units[bar]);
        let tick = (page.bars.position(bar, time) * unit as f64).round() as i64;
        Spot::new(bar, tick.clamp(i64::from(grid.start()) * unit, i64::from(grid.end()) * unit - 1))
    }

    fn spell(&mut self, page: &Page) {
        let notes = self.part.notes();
        let mut speller = Speller::new(notes);
        let mut outside = Vec::new();
        let mut key = (0, self.key(page, 0));
        self.tones.reserve(notes.len());
        for (note, extent) in notes.iter().zip(&self.extents) {
            if self.part.instrument_of(note).is_drums() {
                speller.skip();
                self.tones.push(drums::tone(note.pitch().key() as u8));
                continue;
            }
            let bar = extent.start.bar();
            if page.keys[bar] != page.keys[key.0] {
                key = (bar, self.key(page, bar));
            }
            let tone = speller.next(key.1, self.transposition);
            if tone != tone.writable() {
                outside.push((note.pitch(), bar));
            }
            self.tones.push(tone.writable());
        }
        if let Some(&(pitch, bar)) = outside.first() {
            let message = format!(
                "{} lies outside MusicXML's octaves, 0 to 9, and is written in the nearest{}",
                pitch.name(),
                match outside.len() - 1 {
                    0 => String::new(),
                    others => format!(", as are {others} more"),
                }
            );
            let warning = Warning::new(message).help("keep written pitches from C0 to B9");
            self.warnings.push(warning.in_bar(page.bars.list[bar].number));
        }
    }

    /// Finds staves, voices and rhythms. Quantising a bar can change its neighbours' voices, so
    /// all three are found again until no bar fails.
    fn find_rhythms(&mut self, page: &Page, timing: &mut Timing) -> Result<()> {
        let (notes, mut search) = (self.part.notes(), Search::default());
        for pass in 0..=PATIENT_PASSES + 1 {
            if Self::staff_count(self.part) == 2 {
                self.staves = hands::split(notes, &self.extents, &self.tones);
            }
            self.voices.clear();
            for staff in 0..Self::staff_count(self.part) {
                let indices = (0..notes.len() as u32).filter(|&i| self.staves[i as usize] == staff);
                let dealer = Dealer::new(notes, &self.extents, &self.tones);
                self.voices.extend(dealer.deal(staff, indices.collect())?);
            }
            self.rows = Rows::new(page, &mut search, &self.units, &self.extents, &self.voices);
            if self.rows.failed.is_empty() {
                return Ok(());
            }
            let has_tuplets = |unit: &i64| pass >= PATIENT_PASSES && unit.count_ones() > 1;
            let mut chosen: Vec<bool> = self.units.iter().map(has_tuplets).collect();
            self.rows.failed.iter().for_each(|&bar| chosen[bar] = true);
            timing.quantise(chosen);
            self.units = timing.units();
            self.extents = timing.extents(&self.units);
        }
        Err(Error::new("no way to write the rhythm was found")
            .help("give the notes a `grid`, such as 1/32")
            .in_bar(page.bars.list[self.rows.failed[0]].number))
    }

    /// The register of each bar of `staff`.
    fn read(&self, page: &Page, staff: u8) -> Vec<Register> {
        let instrument = self.part.instrument();
        let usual = if staff == 0 { instrument.clef() } else { Clef::Bass };
        let choices = clefs::choices(
            instrument,
            self.part.clef().unwrap_or(usual),
            self.part.clef().is_some(),
        );
        let notes = (0..self.tones.len()).filter(|&index| self.staves[index] == staff);
        let notes = notes.map(|index| (self.extents[index], self.tones[index]));
        clefs::registers(&choices, page.bars.list.len(), notes)
    }

    fn too_many_voices(&self, page: &Page) -> Option<Warning> {
        let extra = self.voices.iter().filter(|voice| voice.rank >= USUAL_VOICES);
        let first = *extra.filter_map(|voice| voice.notes.first()).min()? as usize;
        let message = format!(
            "overlapping notes of one pitch need more than {USUAL_VOICES} voices on a staff, \
             and some programs show no more"
        );
        let bar = page.bars.list[self.extents[first].start.bar()].number;
        Some(
            Warning::new(message)
                .help("shorten the notes, or share them among more voices")
                .in_bar(bar),
        )
    }
}

/// The part's own transposition, unless one of its notes is for an instrument with another.
/// A player who reads at the octave keeps doing so for a sound such as the pizzicato.
fn transposition(part: &Part) -> Transposition {
    let (own, none) = (part.instrument().transposition(), Transposition::default());
    let agrees = |other: Transposition| other == own || other == none && own.chromatic() == 0;
    let others = part.notes().iter().filter_map(|note| note.instrument());
    if others.map(|other| other.transposition()).all(agrees) { own } else { none }
}

/// Whether a part has many notes, and over a quarter of them lie outside C major.
fn is_chromatic(part: &Part) -> bool {
    let is_black = |note: &&Note| matches!(note.pitch().key() % 12, 1 | 3 | 6 | 8 | 10);
    let notes = part.notes();
    notes.len() >= 12 && 4 * notes.iter().filter(is_black).count() > notes.len()
}

fn quantised(page: &Page, Moves { count, largest, bar }: Moves) -> Warning {
    let notes = if count == 1 { "1 note".into() } else { format!("{count} notes") };
    let distance = match Ratio::best(largest, 100_000) {
        Ok(exact) if exact.denom() <= 1920 && (exact.to_f64() - largest).abs() < 1e-12 => {
            exact.to_string()
        }
        _ => format!("about 1/{:.0}", (1.0 / largest.max(1e-18)).max(1.0)),
    };
    let help = match page.budget {
        budget if budget < limits::LARGEST_TUPLET as i32 => ", or raise `--max-tuplet`",
        _ => "",
    };
    Warning::new(format!(
        "notation is quantised where it needs tuplets past {} or notes shorter than a 128th: \
         {notes} moved, by at most {distance} of a whole note (in bar {})",
        page.budget, page.bars.list[bar].number
    ))
    .help(format!("to choose the rhythm yourself, give the notes a `grid` such as 1/16{help}"))
}
