//! A part's notes as notes, chords and rests.

use std::{fmt, io, iter};

use ordinate_score::marks::Marks;
use ordinate_score::{MF, Note, Part, Pitch, drums, dynamics};
use ordinate_time::{Meters, Ratio};

use super::markup::Markup;

/// Writes the first line in turn, and each other as a child of one `<together>`.
pub(super) fn write(xml: &mut Markup<'_>, part: &Part, meters: &Meters) -> io::Result<()> {
    let last_line = part.notes().iter().map(Note::line).max().unwrap_or(0);
    if last_line == 0 {
        return line(xml, part.notes(), part, meters);
    }
    let mut lines = vec![Vec::new(); last_line + 1];
    part.notes().iter().for_each(|&note| lines[note.line()].push(note));
    line(xml, &lines[0], part, meters)?;
    xml.begin("together").set_some("at", (!lines[0].is_empty()).then_some(0));
    for notes in &lines[1..] {
        line(xml.begin("repeat").set("times", 1), notes, part, meters)?;
        xml.end()?;
    }
    xml.end()
}

fn line(xml: &mut Markup<'_>, notes: &[Note], part: &Part, meters: &Meters) -> io::Result<()> {
    let mut now = Ratio::ZERO;
    let mut next_barline = Some(Ratio::ZERO);
    for chord in notes.chunk_by(is_one_chord) {
        let note = &chord[chord.len() - 1];
        let onset = note.onset();
        let gap = if onset > now { onset.checked_sub(now) } else { None };
        if let Some(gap) = gap {
            xml.begin("rest").set("duration", gap).end()?;
            now = onset;
        }
        if next_barline.is_some_and(|barline| onset >= barline) {
            let number = meters.bar_at(onset);
            xml.comment(format_args!("bar {number}"));
            next_barline = meters.bar(number).ok().map(|bar| bar.end());
        }
        let are_drums = part.instrument_of(note).is_drums();
        let pitches = Pitches { pitches: chord.iter().map(Note::pitch), are_drums };
        xml.begin("note").set_unless("at", onset, now).set("pitch", pitches);
        manner(xml.set("duration", note.duration()), note, part);
        if note.is_marked() || note.staff().is_some() || !note.marks().is_empty() {
            signs(xml, note, are_drums);
        }
        xml.end()?;
        now = note.end();
    }
    Ok(())
}

fn manner(xml: &mut Markup<'_>, note: &Note, part: &Part) {
    let mark = dynamics::ALL_MARKS.iter().find(|(_, velocity)| *velocity == note.velocity());
    match mark.filter(|_| note.has_typed_dynamic()) {
        Some((mark, _)) => xml.set("velocity", mark),
        None if note.velocity() == MF.velocity() && part.dynamics().is_empty() => xml,
        None => xml.set("velocity", note.velocity()),
    };
    xml.set_unless("gate", note.gate(), Ratio::ONE).set_unless("glide", note.glide(), 0.0);
    xml.set_some("articulation", note.articulation().map(|mark| mark.name()));
    xml.set_unless("slur", note.is_slurred(), false);
    if let Some(instrument) = note.instrument().filter(|&own| own != part.instrument()) {
        xml.text("instrument", instrument.name());
    }
}

fn signs(xml: &mut Markup<'_>, note: &Note, are_drums: bool) {
    let others = note.marks().without(note.articulation().map_or(Marks::NONE, Marks::from));
    xml.set_unless("marks", others, Marks::NONE);
    let grace = Pitches { pitches: note.grace().iter().copied(), are_drums };
    xml.set_some("grace", (!note.grace().is_empty()).then_some(grace));
    for (name, words) in [("text", note.text()), ("lyrics", note.lyric().map(|it| it.as_str()))] {
        if let Some(words) = words {
            // An invisible character keeps it from being read as a source, a group or no text.
            let is_special = words.starts_with(['@', '['])
                || name == "text" && words.eq_ignore_ascii_case("none");
            let guard = if is_special { "\u{2060}" } else { "" };
            xml.text(name, &format!("{guard}{words}"));
        }
    }
    xml.set_some("staff", note.staff()).set_unless("shift", note.shift(), 0.0);
}

/// Whether two neighbours differ in nothing but pitch, and the words and grace notes that a chord gives its top note.
fn is_one_chord(low: &Note, high: &Note) -> bool {
    let bare = |note: Note| note.with_grace(iter::empty::<Pitch>())?.with_text("")?.with_lyric("");
    low.onset() == high.onset()
        && low.pitch() < high.pitch()
        && low.has_typed_dynamic() == high.has_typed_dynamic()
        && high.with_pitch(low.pitch()).and_then(bare).is_ok_and(|moved| moved == *low)
}

/// One pitch, or several in brackets.
struct Pitches<I> {
    pitches: I,
    are_drums: bool,
}

impl<I: ExactSizeIterator<Item = Pitch> + Clone> fmt::Display for Pitches<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = if self.pitches.len() == 1 { ("", "") } else { ("[", "]") };
        for (index, pitch) in self.pitches.clone().enumerate() {
            f.write_str(if index == 0 { open } else { " " })?;
            let is_drum = self.are_drums && pitch.spelling().is_none() && pitch.cents() == 0.0;
            match u8::try_from(pitch.key()).ok().filter(|_| is_drum).and_then(drums::name) {
                Some(name) => f.write_str(name)?,
                None => pitch.fmt(f)?,
            }
        }
        f.write_str(close)
    }
}
