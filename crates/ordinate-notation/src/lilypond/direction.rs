//! Marks, as LilyPond's commands before a note and its events after one.

use ordinate_score::Spelling;
use ordinate_score::theory::MusicXmlHarmony;
use ordinate_time::Ratio;

use super::instruments::program;
use super::source::Source;
use crate::marks::Sign;
use crate::rhythm::{NoteValue, WHOLE};

/// What the marks of one moment add to the music.
#[derive(Default)]
pub(super) struct Events {
    /// Commands that stand before the note.
    pub(super) before: Source,
    /// Events that are attached to it.
    pub(super) after: Source,
    /// A moment takes one dynamic, so another is written as text.
    has_dynamic: bool,
}

/// Which of the score's marks a staff gives.
#[derive(Clone, Copy)]
pub(super) struct Role {
    pub(super) is_top: bool,
    /// Whether its tempo is its own, and so is only words.
    pub(super) has_own_clock: bool,
}

impl Events {
    pub(super) fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }

    /// Moves the attached events to `out`, and so ends the moment.
    #[inline]
    pub(super) fn attach(&mut self, out: &mut Source) {
        self.has_dynamic = false;
        out.append(&mut self.after);
    }

    /// Moves all to `out`, attached to no note.
    pub(super) fn stand_alone(&mut self, out: &mut Source) {
        out.append(&mut self.before);
        if !self.after.is_empty() {
            self.attach(out.raw("<>"));
            out.raw(" ");
        }
    }

    pub(super) fn add(&mut self, sign: &Sign, role: Role) {
        let Self { before, after, has_dynamic } = self;
        let words =
            |after: &mut Source, style: &str, text: &str| after.raw(style).lines(text).end();
        match sign {
            Sign::Tempo { name, beat, number, .. } if role.has_own_clock => {
                metronome(after.raw("^"), name.as_deref().filter(|_| role.is_top), *beat, number);
            }
            Sign::Tempo { name, beat, number, quarters } => {
                tempo(before, name.as_deref(), *beat, number, *quarters);
            }
            Sign::TempoName(_) | Sign::Rehearsal(_) if !role.is_top => {}
            Sign::TempoName(name) => before.raw("\\tempo ").string(name).raw(" ").end(),
            Sign::TempoStep(quarters) => set_tempo(before, *quarters),
            Sign::TempoChange { word, goal } => {
                let text = goal.as_ref().map_or((*word).into(), |goal| format!("{word} to {goal}"));
                words(after, "^\\markup \\bold ", &text);
            }
            Sign::Rehearsal(text) => {
                before.raw("\\textMark \\markup \\box \\bold \\large ").lines(text).raw(" ");
            }
            Sign::Swing(swing) => words(after, "^\\markup \\bold ", &Sign::swing_words(*swing)),
            Sign::Label(text) => {
                words(after, if text.contains('\n') { "^\\markup " } else { "^" }, text)
            }
            Sign::Technique { words: text, sound } => {
                before.raw("\\set Staff.midiInstrument = ").string(program(*sound)).raw(" ");
                text.iter().for_each(|text| words(after, "^", text));
            }
            Sign::Tuning { text, below } => {
                words(after.raw(if *below { "_" } else { "^" }), "\\markup \\tiny ", text);
            }
            Sign::Dynamic(name, _) | Sign::Stress(name) => {
                let is_second = std::mem::replace(has_dynamic, true);
                after.raw(if is_second { "_\\markup \\dynamic " } else { "\\" }).raw(name);
                after.raw_if(is_second, " ");
            }
            Sign::Hairpin { louder } => after.raw(if *louder { "\\<" } else { "\\>" }).end(),
            Sign::HairpinEnd => after.raw("\\!").end(),
            Sign::Swell { louder } => {
                words(after, "_\\markup \\italic ", if *louder { "cresc." } else { "dim." });
            }
            Sign::Ottava(octaves) => before.raw("\\ottava #").int(*octaves).raw(" ").end(),
            Sign::OttavaEnd(_) => before.raw("\\ottava #0 ").end(),
            Sign::Pedal => after.raw("\\sustainOn").end(),
            Sign::PedalEnd => after.raw("\\sustainOff").end(),
            // Chord symbols have a line of their own.
            Sign::Harmony(_) => {}
        }
    }
}

/// `\tempo` takes only a whole number, and plays just what it shows.
fn tempo(out: &mut Source, name: Option<&str>, beat: NoteValue, number: &str, quarters: f64) {
    out.raw("\\tempo ");
    let whole = number.parse::<u32>().ok();
    if whole.is_some() {
        name.iter().for_each(|name| out.string(name).raw(" ").end());
        out.value(beat).raw(" = ").raw(number).raw(" ");
    } else {
        metronome(out, name, beat, number);
    }
    let shown = f64::from(whole.unwrap_or(0)) * f64::from(4 * beat.units()) / f64::from(WHOLE);
    if (shown / quarters - 1.0).abs() > 1e-4 {
        set_tempo(out, quarters);
    }
}

fn metronome(out: &mut Source, name: Option<&str>, beat: NoteValue, number: &str) {
    out.raw("\\markup { ");
    name.iter().for_each(|name| out.raw("\\bold ").string(name).raw(" ").end());
    out.raw("\\normal-text { \\smaller \\general-align #Y #DOWN \\note {").value(beat);
    out.raw("} #UP \"= ").raw(number).raw("\" } } ");
}

/// Sets the tempo of LilyPond's MIDI, and shows nothing.
pub(super) fn set_tempo(out: &mut Source, quarters: f64) {
    let wholes = Ratio::new(((quarters * 100.0).round() as i64).max(1), 400);
    out.raw("\\set Score.tempoWholesPerMinute = #(ly:make-moment ").fraction(wholes).raw(") ");
}

/// A chord symbol in plain text, with true sharps and flats.
pub(super) fn symbol(harmony: &MusicXmlHarmony) -> String {
    if harmony.kind == "none" {
        return harmony.suffix.clone();
    }
    let name = |name: Spelling| {
        let (fifths, mut text) = (i32::from(name.fifths()), String::new());
        let sharps = (fifths + 1).div_euclid(7);
        text.push(char::from(b"FCGDAEB"[(fifths + 1).rem_euclid(7) as usize]));
        text + &if sharps > 0 { "♯" } else { "♭" }.repeat(sharps.unsigned_abs() as usize)
    };
    let signed = |suffix: String, digit| suffix.replace(&format!("b{digit}"), &format!("♭{digit}"));
    let suffix = (1..=9).fold(harmony.suffix.replace('#', "♯"), signed);
    let bass = harmony.bass.map(|bass| format!("/{}", name(bass)));
    format!("{}{suffix}{}", name(harmony.root), bass.unwrap_or_default())
}
