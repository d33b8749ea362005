//! One part worked out for the page.

use std::borrow::Cow;

use ordinate_report::{Error, Result, Warning, counted};
use ordinate_score::{Clef, Family, Note, Part, Pitch};
use ordinate_time::Ratio;

use super::rows::Rows;
use super::shared::Page;
use crate::bars::Bars;
use crate::clefs::{self, Register};
use crate::lengths::{let_ring, tidy_take, untie, write_hits};
use crate::links::{Links, link};
use crate::pitch::{Tone, WrittenKey, drums};
use crate::rhythm::Search;
use crate::setup::{Setup, setups, sound_of};
use crate::timing::{Extent, Moves, Spot, Timing};
use crate::voices::{Dealer, USUAL_VOICES, Voice};
use crate::{hands, limits};

/// How often the bars that fail are quantised alone, before every bar with a tuplet is.
const PATIENT_PASSES: usize = 8;

/// A part's staves, voices and rhythms. `extents`, `tones`, `staves` and `links` run beside its
/// notes.
pub(crate) struct PartPage<'a> {
    pub(crate) page: &'a Page<'a>,
    pub(crate) bars: &'a Bars,
    pub(crate) part: &'a Part,
    pub(crate) notes: &'a [Note],
    pub(crate) setups: Vec<Setup>,
    /// Whether it has no key signature.
    keyless: bool,
    /// For each bar, the ticks in a unit.
    pub(crate) units: Vec<i64>,
    pub(crate) extents: Vec<Extent>,
    pub(crate) tones: Vec<Tone>,
    pub(crate) staves: Vec<u8>,
    /// The clef that each staff of a keyboard starts from.
    hand_clefs: &'static [Clef],
    /// The first and last notes of each figure that rings on past its written lengths.
    pub(crate) ringing: Vec<(u32, u32)>,
    links: Vec<Links>,
    pub(crate) voices: Vec<Voice>,
    pub(crate) rows: Rows,
    /// For each staff, the register in which each bar starts.
    pub(crate) registers: Vec<Vec<Register>>,
    pub(crate) warnings: Vec<Warning>,
}

impl<'a> PartPage<'a> {
    /// Works out `part`, whose notes have `names` on the line of fifths.
    pub(crate) fn new(page: &'a Page, part: &'a Part, names: &[i8]) -> Result<Self> {
        let (timed, moved) = readable_times(page, part);
        let mut timing = Timing::new(&page.bars, &timed, page.budget);
        let units = timing.units();
        let mut this = Self {
            page,
            bars: &page.bars,
            part,
            notes: part.notes(),
            setups: Vec::new(),
            keyless: page.score.keys().is_empty() && is_chromatic(part),
            extents: timing.extents(&units),
            units,
            tones: Vec::new(),
            staves: vec![0; timed.len()],
            hand_clefs: &[Clef::Treble],
            ringing: Vec::new(),
            links: Vec::new(),
            voices: Vec::new(),
            rows: Rows::default(),
            registers: Vec::new(),
            warnings: Vec::new(),
        };
        let outside =
            this.find_rhythms(&mut timing, names).map_err(|error| error.in_voice(part.name()))?;
        let moves = moved.into_iter().chain(timing.moves()).reduce(Moves::and);
        let warnings = [outside, moves.map(|moves| this.quantised(moves)), this.too_many_voices()];
        this.warnings = warnings.into_iter().flatten().map(|it| it.in_voice(part.name())).collect();
        this.links = link(this.notes, &this.extents, &this.voices);
        this.registers = (0..this.staff_count()).map(|staff| this.read(staff)).collect();
        Ok(this)
    }

    pub(crate) fn staff_count(&self) -> u8 {
        self.hand_clefs.len() as u8
    }

    pub(crate) fn links(&self, note: usize) -> Links {
        self.links.get(note).copied().unwrap_or_default()
    }

    /// What the player holds at `spot`.
    pub(crate) fn setup(&self, spot: Spot) -> &Setup {
        &self.setups[self.setups[1..].partition_point(|setup| setup.start <= spot)]
    }

    pub(crate) fn key(&self, spot: Spot) -> WrittenKey {
        self.key_of(self.setup(spot), spot.bar())
    }

    fn key_of(&self, setup: &Setup, bar: usize) -> WrittenKey {
        if self.keyless || setup.unpitched {
            WrittenKey::open(setup.transposition)
        } else {
            WrittenKey::new(self.bars.list[bar].key, setup.transposition)
        }
    }

    /// How `staff` is read at `spot`. Only a change of instrument changes a clef within a bar.
    pub(crate) fn register(&self, staff: u8, spot: Spot) -> Register {
        let register = self.registers[usize::from(staff)][spot.bar()];
        if self.setups.len() == 1 {
            return register;
        }
        let [opening, now] = [Spot::new(spot.bar(), 0), spot].map(|at| self.home_clef(staff, at));
        if now == opening { register } else { Register { clef: now, ..register } }
    }

    fn home_clef(&self, staff: u8, spot: Spot) -> Clef {
        let setup = self.setup(spot);
        if setup.grand_staff || staff > 0 {
            self.hand_clefs[usize::from(staff)]
        } else {
            setup.clef
        }
    }

    /// A pitch that is none of its notes, such as the end of a glide, as it is written at `spot`.
    pub(crate) fn tone_of(&self, pitch: Pitch, spot: Spot) -> Tone {
        self.key(spot).tone_alone(pitch).writable()
    }

    /// The ticks that `bar` spans.
    pub(crate) fn ticks(&self, bar: usize) -> std::ops::Range<i64> {
        let (grid, unit) = (&self.bars.signature(bar).grid, self.units[bar]);
        i64::from(grid.start()) * unit..i64::from(grid.end()) * unit
    }

    pub(crate) fn bar_start(&self, bar: usize) -> Spot {
        Spot::new(bar, self.ticks(bar).start)
    }

    /// The spot nearest to `time`, within the bar that holds it.
    pub(crate) fn spot(&self, time: Ratio) -> Spot {
        let bar = self.bars.holding(time);
        let tick = (self.bars.position(bar, time) * self.units[bar] as f64).round() as i64;
        Spot::new(bar, tick.clamp(self.ticks(bar).start, self.ticks(bar).end - 1))
    }

    /// The last spot before `time`.
    pub(crate) fn spot_before(&self, time: Ratio) -> Spot {
        let bar = self.bars.list.partition_point(|bar| bar.end < time).min(self.units.len() - 1);
        let tick = (self.bars.position(bar, time) * self.units[bar] as f64).round() as i64;
        Spot::new(bar, (tick - 1).clamp(self.ticks(bar).start, self.ticks(bar).end - 1))
    }

    /// Finds setups, staves, voices and rhythms. Quantising a bar can change its neighbours, so all
    /// are found again until no bar fails. Returns the warning of [`spell`](Self::spell).
    fn find_rhythms(&mut self, timing: &mut Timing, names: &[i8]) -> Result<Option<Warning>> {
        let mut search = Search::default();
        for pass in 0..=PATIENT_PASSES + 1 {
            self.setups = setups(self.part, &self.extents, self.page.options.concert);
            let outside = self.spell(names);
            self.find_staves();
            self.voices.clear();
            let is_kit = self.setups.iter().any(|setup| setup.instrument.is_drums());
            for staff in 0..self.staff_count() {
                let (indices, dealer) =
                    (self.on_staff(staff), Dealer::new(self.notes, &self.extents, &self.tones));
                self.voices.extend(dealer.voices(staff, indices, is_kit)?);
            }
            self.rows = self.rows_of(&mut search, &self.extents);
            if self.rows.failed.is_empty() {
                self.shorten_hits(&mut search);
                return Ok(outside);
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
            .in_bar(self.bars.list[self.rows.failed[0]].number))
    }

    fn rows_of(&self, search: &mut Search, extents: &[Extent]) -> Rows {
        Rows::new(self.page, search, &self.units, extents, &self.voices)
    }

    fn on_staff(&self, staff: u8) -> Vec<u32> {
        (0..self.notes.len() as u32).filter(|&index| self.staves[index as usize] == staff).collect()
    }

    /// Gives each note its tone, and warns of those that no octave holds.
    fn spell(&mut self, names: &[i8]) -> Option<Warning> {
        let (mut tones, mut outside) = (Vec::with_capacity(self.notes.len()), Vec::new());
        for setup in &self.setups {
            let own = &self.notes[setup.notes.clone()];
            let blocks = (setup.unpitched && !setup.instrument.is_drums()).then(|| {
                drums::block_steps(own.iter().fold(0, |keys, note| keys | 1 << note.pitch().key()))
            });
            let lift = (Register::of(setup.clef).middle() - i32::from(drums::B4)) as i8;
            let mut key = (0, self.key_of(setup, 0));
            for (index, note) in setup.notes.clone().zip(own) {
                let (pitch, bar) = (note.pitch(), self.extents[index].start.bar());
                let is_drum = sound_of(self.part, note).is_drums();
                if is_drum || blocks.is_some() {
                    let tone = drums::tone(pitch.key() as u8);
                    let block = blocks.filter(|_| !is_drum).map(|all| all[pitch.key() as usize]);
                    tones.push(Tone { step: block.unwrap_or(tone.step + lift), ..tone });
                    continue;
                }
                if bar != key.0 && self.bars.list[bar].key != self.bars.list[key.0].key {
                    key = (bar, self.key_of(setup, bar));
                }
                let tone = key.1.tone(pitch, names[index].into());
                if tone != tone.writable() {
                    outside.push((pitch, bar));
                }
                tones.push(tone.writable());
            }
        }
        self.tones = tones;
        let &(pitch, bar) = outside.first()?;
        let message = format!(
            "{} lies outside notation's octaves, 0 to 9, and is written in the nearest{}",
            pitch.name(),
            match outside.len() - 1 {
                0 => String::new(),
                others => format!(", as are {others} more"),
            }
        );
        let warning = Warning::new(message).help("keep written pitches from C0 to B9");
        Some(warning.in_bar(self.bars.list[bar].number))
    }

    /// Shares a keyboard's notes between the hands, and leaves out a staff that stays empty.
    fn find_staves(&mut self) {
        self.ringing.clear();
        self.staves.fill(0);
        let two_staves = self.setups.iter().filter(|setup| setup.grand_staff);
        let Some(instrument) = two_staves.clone().next().map(|setup| setup.instrument) else {
            return self.let_ring(0);
        };
        let indices: Vec<u32> =
            two_staves.flat_map(|setup| setup.notes.start as u32..setup.notes.end as u32).collect();
        let has_hands = !matches!(instrument.family(), Family::Voice | Family::Bowed);
        // No hand holds what rings on by itself.
        let whole = self.extents.clone();
        self.let_ring(0);
        hands::split(&indices, self.notes, &self.extents, has_hands, &mut self.staves);
        (self.extents, self.ringing) = (whole, Vec::new());
        let lower = self.staves.iter().filter(|&&staff| staff == 1).count();
        self.hand_clefs = match (indices.len() - lower, lower) {
            (1.., 0) => &[Clef::Treble],
            (0, 1..) => &[Clef::Bass],
            _ => &[Clef::Treble, Clef::Bass],
        };
        if self.staff_count() == 1 {
            self.staves.fill(0);
        }
        (0..self.staff_count()).for_each(|staff| self.let_ring(staff));
    }

    /// Writes in a row the figures of `staff` whose notes ring on by themselves.
    fn let_ring(&mut self, staff: u8) {
        use Family::{Mallet, Percussion, Plucked, Struck};
        let rings = |setup: &Setup| {
            matches!(setup.instrument.family(), Struck | Plucked | Mallet | Percussion)
        };
        if self.page.options.exact_lengths || !self.setups.iter().all(rings) {
            return;
        }
        let (notes, mut indices) = (self.notes, self.on_staff(staff));
        let line = |&index: &u32| notes[index as usize].line();
        indices.sort_by_key(line);
        for own in indices.chunk_by(|a, b| line(a) == line(b)) {
            let_ring(own, notes, &mut self.extents, &mut self.ringing);
        }
    }

    /// Cuts each drum and each staccato that would be tied to its first symbol.
    fn shorten_hits(&mut self, search: &mut Search) {
        let has_drums = self.tones.iter().any(|tone| tone.drum.is_some());
        if self.page.options.exact_lengths || self.part.is_plain() && !has_drums {
            return;
        }
        let (mut extents, mut changed) = (self.extents.clone(), false);
        let mut waiting: Vec<&[u32]> = self.voices.iter().map(|voice| &voice.notes[..]).collect();
        for row in &self.rows.list {
            let (ticks, waiting) = (self.ticks(row.bar), &mut waiting[row.voice]);
            let whole = self.units[row.bar] * self.bars.signature(row.bar).units_per_whole;
            for symbol in &self.rows.rhythm.symbols[row.symbols.clone()] {
                let extent = |index: &u32| self.extents[*index as usize];
                let start = Spot::new(row.bar, symbol.tick);
                let count = waiting.iter().take_while(|index| extent(index).start <= start).count();
                let chord = waiting.split_off(..count).unwrap_or_default();
                let end = Spot::ending(row.bar, symbol.tick + symbol.ticks, ticks.end);
                if let Some(first) =
                    chord.first().filter(|_| chord.iter().any(|i| extent(i).end > end))
                {
                    let length = self.notes[*first as usize].duration().to_f64();
                    let share = symbol.ticks as f64 / whole as f64 / length;
                    let is_drum = chord.iter().all(|&i| self.tones[i as usize].drum.is_some());
                    changed |= untie(chord, (end, share), self.notes, is_drum, &mut extents);
                }
            }
        }
        let rows = changed.then(|| self.rows_of(search, &extents));
        if let Some(rows) = rows.filter(|rows| rows.failed.is_empty()) {
            (self.rows, self.extents) = (rows, extents);
        }
    }

    /// The register of each bar of `staff`.
    fn read(&self, staff: u8) -> Vec<Register> {
        let count = self.bars.list.len();
        let home = |bar: usize| self.home_clef(staff, Spot::new(bar, 0));
        let mut registers = Vec::with_capacity(count);
        while registers.len() < count {
            let (first, clef) = (registers.len(), home(registers.len()));
            let bars = first..(first..count).find(|&bar| home(bar) != clef).unwrap_or(count);
            let setup = self.setup(Spot::new(first, 0));
            let index = |bar| self.extents.partition_point(|extent| extent.start.bar() < bar);
            let is_read = |&index: &usize| {
                self.staves[index] == staff
                    && self.tones[index].drum.is_none()
                    && (self.setups.len() == 1
                        || self.home_clef(staff, self.extents[index].start) == clef)
            };
            let notes = (index(bars.start)..index(bars.end)).filter(is_read);
            let notes = notes.map(|index| (self.extents[index], self.tones[index]));
            let choices = clefs::choices(setup.instrument, clef, setup.fixed_clef);
            registers.extend(clefs::registers(&choices, bars, notes));
        }
        registers
    }

    fn too_many_voices(&self) -> Option<Warning> {
        let extra = self.voices.iter().filter(|voice| voice.rank >= USUAL_VOICES);
        let first = *extra.filter_map(|voice| voice.notes.first()).min()? as usize;
        let message = format!(
            "overlapping notes of one pitch need more than {USUAL_VOICES} voices on a staff, \
             and some programs show no more"
        );
        let warning =
            Warning::new(message).help("shorten the notes, or share them among more voices");
        Some(warning.in_bar(self.bars.list[self.extents[first].start.bar()].number))
    }

    fn quantised(&self, Moves { count, largest, bar }: Moves) -> Warning {
        let distance = match Ratio::best(largest, 100_000) {
            Ok(exact) if exact.denom() <= 1920 && (exact.to_f64() - largest).abs() < 1e-12 => {
                exact.to_string()
            }
            _ => format!("about 1/{:.0}", (1.0 / largest.max(1e-18)).max(1.0)),
        };
        let budget = self.page.budget;
        let help =
            if budget < limits::MAX_TUPLET as i32 { ", or raise `--max-tuplet`" } else { "" };
        Warning::new(format!(
            "notation is quantised where it needs tuplets past {budget} or notes shorter than a \
             128th: {} moved, by at most {distance} of a whole note (in bar {})",
            counted(count.min(self.notes.len()), "note"),
            self.bars.list[bar].number
        ))
        .help(format!("to choose the rhythm yourself, give the notes a `grid` such as 1/16{help}"))
    }
}

/// The notes of `part` at the times that are best read, and how far that moved their onsets.
fn readable_times<'a>(page: &Page, part: &'a Part) -> (Cow<'a, [Note]>, Option<Moves>) {
    let (mut notes, mut moves) = (Cow::Borrowed(part.notes()), None);
    if page.options.exact_lengths {
        return (notes, moves);
    }
    if let Some((tidy, moved)) = tidy_take(&page.bars, &notes, page.budget, page.score.is_played())
    {
        (notes, moves) = (Cow::Owned(tidy), moved);
    }
    let blocks = part.clef() == Some(Clef::Percussion);
    if blocks || part.instrument().is_drums() || part.has_other_instruments() {
        let is_drum = |note: &Note| {
            sound_of(part, note).is_drums()
                || blocks && part.instrument_of(note) == part.instrument()
        };
        write_hits(&page.bars, notes.to_mut(), is_drum);
    }
    (notes, moves)
}

/// Whether a part has many notes, and over a quarter of them lie outside C major.
fn is_chromatic(part: &Part) -> bool {
    let is_black = |note: &&Note| matches!(note.pitch().key() % 12, 1 | 3 | 6 | 8 | 10);
    let notes = part.notes();
    notes.len() >= 12 && 4 * notes.iter().filter(is_black).count() > notes.len()
}
