//! A part, bar by bar. The first voice of each staff carries its signatures, clefs and marks.

use ordinate_report::Result;
use ordinate_score::{Clef, Instrument, Transposition};
use ordinate_time::{Meter, Ratio};

use super::chord::ChordWriter;
use super::direction::{Events, Role, symbol};
use super::frame::{Frame, grace_sixteenths};
use super::instruments::{drum, program};
use super::source::Source;
use super::staves::{Outline, VoiceOutline};
use super::voice::Voice;
use crate::layout::{Measure, Sheet};
use crate::marks::{Direction, Sign};
use crate::page::check_noteheads;
use crate::pitch::{MIDDLE_C, Tone, WrittenKey};
use crate::rhythm::WHOLE;
use crate::timing::Spot;

/// What a staff has in force, and the marks that wait for its next note.
#[derive(Default)]
struct Staff {
    first_voice: usize,
    fifths: Option<i8>,
    clef: Option<Clef>,
    transposition: Transposition,
    instrument: Option<Instrument>,
    events: Events,
}

struct PartWriter<'a> {
    sheet: &'a Sheet<'a>,
    frame: &'a Frame<'a>,
    /// Its place in the score.
    index: usize,
    role: Role,
    is_kit: bool,
    voices: Vec<Voice>,
    staves: Vec<Staff>,
}

/// Writes the variables of the part at `index`, and adds its noteheads to the count.
pub(super) fn write(
    out: &mut Source,
    sheet: &Sheet,
    (frame, index): (&Frame, usize),
    noteheads: &mut usize,
) -> Result<Outline> {
    let part = &sheet.part;
    let keys = part
        .part
        .notes()
        .iter()
        .flat_map(|note| note.grace().iter().copied().chain([note.pitch()]));
    let is_kit =
        part.setups.iter().all(|it| it.instrument.is_drums() && it.clef == Clef::Percussion)
            && part.tones.iter().all(|tone| tone.drum.is_some())
            && keys.clone().all(|pitch| drum(pitch.key() as u8).is_some());
    let firsts = (0..part.voices.len()).filter(|&voice| part.voices[voice].rank == 0);
    let mut writer = PartWriter {
        sheet,
        frame,
        index,
        role: Role { is_top: index == 0, has_own_clock: frame.has_own_clocks() },
        is_kit,
        voices: part.voices.iter().map(|_| Voice::default()).collect(),
        staves: firsts.map(|first_voice| Staff { first_voice, ..Staff::default() }).collect(),
    };
    let mut measure = Measure::new(sheet);
    for bar in 0..part.units.len() {
        for staff in 0..part.staff_count() {
            *noteheads += measure.advance(bar, staff);
            check_noteheads(*noteheads)?;
            writer.write_measure(&measure)?;
        }
    }
    let kit = is_kit.then(|| keys.fold(0, |all, pitch| all | 1 << pitch.key()));
    writer.finish(out, kit)
}

impl PartWriter<'_> {
    /// When `bar` starts as it is written, which is before time 0 if a rest fills out a pickup.
    fn start(&self, bar: usize) -> Ratio {
        let bars = self.sheet.part.bars;
        bars.time(bar, bars.signature(bar).grid.start(), 1).unwrap_or_default()
    }

    fn write_measure(&mut self, measure: &Measure) -> Result<()> {
        let (part, bar) = (&self.sheet.part, measure.bar);
        let first = self.staves[usize::from(measure.staff)].first_voice;
        if measure.rows.first().is_none_or(|row| row.voice != first) {
            self.write_silence(measure, first);
        }
        for (place, row) in measure.rows.iter().enumerate() {
            let leads = row.voice == first;
            let missed = self.voices[row.voice].next_bar..bar;
            if !missed.is_empty() {
                let ([from, _], [to, _]) = (part.bars.edges(missed.start), part.bars.edges(bar));
                self.voices[row.voice].skip(part.bars.between(from, to)?);
            }
            self.open_bar(measure, row.voice, leads);
            let graces = measure.chords(place).next().map_or(0, |chord| chord.graces.len());
            self.wait_for_graces(bar, row.voice, graces);
            self.voices[row.voice].take_stance(match measure.stance(place) {
                None if self.is_kit && part.voices[row.voice].rank == 1 => "\\oneVoice \\stemDown ",
                None if self.is_kit => "\\oneVoice \\stemUp ",
                None => "\\oneVoice ",
                Some(it) if it.up => {
                    if it.outer {
                        "\\voiceOne "
                    } else {
                        "\\voiceThree "
                    }
                }
                Some(it) => {
                    if it.outer {
                        "\\voiceTwo "
                    } else {
                        "\\voiceFour "
                    }
                }
            });
            let writer = ChordWriter { sheet: self.sheet, measure, is_kit: self.is_kit };
            let (mut directions, mut none) = (measure.directions, Events::default());
            for chord in measure.chords(place) {
                let (tick, ticks) = (chord.symbol.tick, chord.symbol.ticks);
                if !leads {
                    self.voices[row.voice].write(writer, &chord, &mut none, |_| {});
                    continue;
                }
                if part.setups.len() > 1 {
                    self.follow_setup(measure.staff, Spot::new(bar, tick));
                }
                let (events, role) =
                    (&mut self.staves[usize::from(measure.staff)].events, self.role);
                measure
                    .due(&mut directions, tick + 1)
                    .for_each(|(_, it)| events.add(&it.sign, role));
                let written = || Ratio::new(chord.symbol.value.units().into(), WHOLE.into());
                let delay = |later: i64| written() * Ratio::new(later - tick, ticks);
                let inside = measure.due(&mut directions, tick + ticks);
                let later = |out: &mut Source| write_delayed(out, inside, delay, role);
                self.voices[row.voice].write(writer, &chord, events, later);
            }
            self.close_bar(measure, row.voice, if leads { directions } else { &[] });
        }
        Ok(())
    }

    /// Writes a bar in which the first voice of a staff has no notes.
    fn write_silence(&mut self, measure: &Measure, voice: usize) {
        let (part, bar, ticks) = (&self.sheet.part, measure.bar, measure.ticks.clone());
        if self.voices[voice].next_bar > bar {
            return;
        }
        self.open_bar(measure, voice, true);
        self.wait_for_graces(bar, voice, 0);
        let (mut directions, role) = (measure.directions, self.role);
        let events = &mut self.staves[usize::from(measure.staff)].events;
        self.voices[voice].take_stance("\\oneVoice ");
        let out = &mut self.voices[voice].source;
        measure
            .due(&mut directions, ticks.start + 1)
            .for_each(|(_, it)| events.add(&it.sign, role));
        events.stand_alone(out);
        let whole = part.units[bar] * part.bars.signature(bar).units_per_whole;
        let delay = |tick: i64| Ratio::new(tick - ticks.start, whole);
        write_delayed(out, measure.due(&mut directions, ticks.end), delay, role);
        out.raw(if measure.rows.is_empty() { "R" } else { "s" }).length(delay(ticks.end));
        let count = self.sheet.long_rest(bar).unwrap_or(1);
        if count > 1 {
            out.raw("*").int(count as i64);
        }
        out.raw_if(measure.rows.is_empty() && self.sheet.pauses_within(bar, ticks), "\\fermata")
            .raw(" ");
        self.voices[voice].next_bar = bar + count;
        self.close_bar(measure, voice, directions);
    }

    fn open_bar(&mut self, measure: &Measure, voice: usize, leads: bool) {
        let (bars, bar) = (self.sheet.part.bars, measure.bar);
        let out = self.voices[voice].source.raw("  ");
        if !leads {
            return;
        }
        let meter = &bars.signature(bar).meter;
        if bar == 0 || *meter != bars.signature(bar - 1).meter {
            write_meter(out, meter, self.frame.scale(self.index));
        }
        if bars.list[bar].number == 0 {
            let [(_, start), (_, end)] = bars.edges(0);
            self.voices[voice].source.raw("\\partial ").length(end - start).raw(" ");
        }
        self.follow_setup(measure.staff, Spot::new(bar, 0));
    }

    /// Waits out other staves' grace notes at a new signature, which is else printed twice.
    fn wait_for_graces(&mut self, bar: usize, voice: usize, own: usize) {
        let bars = self.sheet.part.bars;
        if bar == 0
            || bars.changes_key(bar)
            || bars.list[bar].signature != bars.list[bar - 1].signature
        {
            let longest = self.frame.graces_at(self.index, self.start(bar));
            if let Some(lacking @ 1..) = longest.checked_sub(grace_sixteenths(own)) {
                self.voices[voice].source.raw("\\grace s16*").int(lacking as i64).raw(" ");
            }
        }
    }

    /// Ends the line of a bar. The `directions` that are left wait for the next note.
    fn close_bar(&mut self, measure: &Measure, voice: usize, directions: &[Direction]) {
        let (bars, staff) = (self.sheet.part.bars, &mut self.staves[usize::from(measure.staff)]);
        directions.iter().for_each(|direction| staff.events.add(&direction.sign, self.role));
        let Voice { source: out, next_bar, .. } = &mut self.voices[voice];
        *next_bar = (*next_bar).max(measure.bar + 1);
        if voice == staff.first_voice && *next_bar == bars.list.len() {
            // A line that is left open runs to the last barline.
            out.append(&mut staff.events.before);
            out.raw("\\bar \"|.\" ");
        } else if voice == staff.first_voice && bars.changes_key(*next_bar) {
            out.raw("\\bar \"||\" ");
        }
        out.raw("| % ").int(bars.list[measure.bar].number).raw("\n");
    }

    /// Writes what is new at `spot` of the clef, key, transposition and instrument.
    fn follow_setup(&mut self, staff: u8, spot: Spot) {
        let (part, state) = (&self.sheet.part, &mut self.staves[usize::from(staff)]);
        let out = &mut self.voices[state.first_voice].source;
        let (setup, key, clef) =
            (part.setup(spot), part.key(spot), part.register(staff, spot).clef);
        if self.is_kit {
            return;
        }
        if state.instrument.replace(setup.instrument) != Some(setup.instrument) {
            out.raw("\\set Staff.midiInstrument = ").string(program(setup.instrument)).raw(" ");
        }
        if std::mem::replace(&mut state.transposition, setup.transposition) != setup.transposition {
            write_transposition(out, setup.transposition);
        }
        if state.clef.replace(clef) != Some(clef) {
            out.raw("\\clef ").raw(clef_name(clef)).raw(" ");
        }
        let before = state.fifths.replace(key.fifths);
        if before != Some(key.fifths) && (before.is_some() || !setup.unpitched) {
            write_key(out, key);
        }
    }

    fn finish(mut self, out: &mut Source, kit: Option<u128>) -> Result<Outline> {
        let (part, scale) = (&self.sheet.part, self.frame.scale(self.index));
        let mut outline = Outline::new(self.sheet, self.index, kit);
        let open = |out: &mut Source, name: &str, mode: &str| {
            out.raw("\n").raw(name).raw(" = ");
            if scale != Ratio::ONE && !mode.contains("lyric") {
                out.raw("\\scaleDurations ").fraction(scale).raw(" ");
            }
            out.raw(mode).raw("{\n");
        };
        let mut symbols = self.symbols()?;
        if !symbols.is_empty() {
            open(out, outline.symbols.insert(format!("{}Chords", outline.name)), "");
            out.append(&mut symbols).raw("}\n");
        }
        for (voice, own) in
            self.voices.iter_mut().zip(&part.voices).filter(|(it, _)| !it.source.is_empty())
        {
            let mut named = VoiceOutline::new(&outline, own.staff, own.rank);
            open(out, &named.name, if self.is_kit { "\\drummode " } else { "" });
            out.append(&mut voice.source).raw("}\n");
            for (&number, verse) in &mut voice.verses {
                open(out, named.add_verse(number), "\\lyricmode ");
                out.raw("  ").append(&mut verse.source).raw("\n}\n");
            }
            outline.voices.push(named);
        }
        Ok(outline)
    }

    /// The line of chord symbols, each lasting to the next.
    fn symbols(&self) -> Result<Source> {
        let (part, mut out) = (&self.sheet.part, Source::default());
        let place = |spot: Spot| {
            let whole = part.units[spot.bar()] * part.bars.signature(spot.bar()).units_per_whole;
            (spot.bar(), Ratio::new(spot.tick(), whole))
        };
        let chords = self.sheet.marks.directions.iter().filter_map(|it| match &it.sign {
            Sign::Harmony(harmony) => Some((place(it.spot), harmony)),
            _ => None,
        });
        let ([first, _], [_, last]) = (part.bars.edges(0), part.bars.edges(part.units.len() - 1));
        let ends = chords.clone().skip(1).map(|(place, _)| place).chain([last]);
        for ((start, harmony), end) in chords.zip(ends) {
            let length = part.bars.between(start, end)?;
            if !length.is_positive() {
                continue;
            }
            if out.is_empty() && start > first {
                out.raw("  s").length(part.bars.between(first, start)?).raw("\n");
            }
            out.raw("  \\symbol ").string(&symbol(harmony)).raw(" ").length(length).raw("\n");
        }
        Ok(out)
    }
}

/// Writes the `directions` that fall inside the next note, each after the `delay` of its tick.
#[inline]
fn write_delayed<'d>(
    out: &mut Source,
    directions: impl Iterator<Item = (i64, &'d Direction)>,
    delay: impl Fn(i64) -> Ratio,
    role: Role,
) {
    let (mut directions, mut events) = (directions.peekable(), Events::default());
    while let Some((tick, direction)) = directions.next() {
        events.add(&direction.sign, role);
        if directions.peek().is_none_or(|&(next, _)| next > tick) && !events.is_empty() {
            events.stand_alone(out.raw("\\after ").length(delay(tick)).raw(" { "));
            out.raw("} ");
        }
    }
}

/// Writes `meter` for a staff whose whole note takes `scale` of the score's.
fn write_meter(out: &mut Source, meter: &Meter, scale: Ratio) {
    let is_usual = meter.unit().is_power_of_two();
    if meter.groups().len() > 1 && is_usual {
        out.raw("\\compoundMeter #'((");
        meter.groups().iter().for_each(|&group| out.int(group).raw(" ").end());
        out.int(meter.unit()).raw(")) ");
    } else {
        out.raw(if is_usual { "\\time " } else { "\\set Timing.timeSignatureFraction = " });
        out.int(meter.count()).raw("/").int(meter.unit()).raw(" ");
    }
    if scale != Ratio::ONE || !is_usual {
        out.raw("\\set Timing.measureLength = #(ly:make-moment ");
        out.fraction(meter.length() * scale).raw(") ");
    }
}

fn write_key(out: &mut Source, key: WrittenKey) {
    out.raw("\\key ").name(key.tonic()).raw(" \\").raw(key.mode.unwrap_or("major")).raw(" ");
}

/// LilyPond is told the pitch that a written middle C sounds.
fn write_transposition(out: &mut Source, interval: Transposition) {
    let step = MIDDLE_C + interval.diatonic() + 7 * interval.octave();
    let quarters = 2 * (interval.fifths() + 1).div_euclid(7) as i8;
    out.raw("\\transposition ").pitch(Tone { quarters, ..Tone::natural(step) }).raw(" ");
}

fn clef_name(clef: Clef) -> &'static str {
    match clef {
        Clef::MezzoSoprano => "mezzosoprano",
        Clef::Baritone => "varbaritone",
        Clef::Treble8vb => "\"treble_8\"",
        Clef::Treble8va => "\"treble^8\"",
        Clef::Bass8vb => "\"bass_8\"",
        _ => clef.name(),
    }
}
