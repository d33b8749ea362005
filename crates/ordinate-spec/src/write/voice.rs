//! A part as a voice of notes, chords and rests.

use std::{fmt, io};

use ordinate_score::{MF, Note, Part, Pitch, drums, dynamics};
use ordinate_time::{Curve, Meters, Ratio, r};

use super::contour;
use super::markup::Markup;

pub(super) fn write(xml: &mut Markup<'_>, part: &Part, meters: &Meters) -> io::Result<()> {
    xml.begin("voice").text("name", part.name()).text("instrument", part.instrument().name());
    xml.set_some("channel", part.channel()).set_some("clef", part.clef());
    if let Some(swing) = part.swing() {
        xml.set("swing", swing.ratio()).set_unless("swing-unit", swing.unit(), r(1, 8));
    }
    for control in part.controls() {
        match control.name() {
            Some(name) => xml.begin("control").set("name", name),
            None => xml.begin("control").set("number", control.number()),
        };
        contour::value_or_segments(xml, "value", control.contour(), Curve::Linear)?;
        xml.end()?;
    }
    if !part.dynamics().is_empty() {
        contour::segments(xml.begin("dynamics"), part.dynamics(), Curve::Linear)?;
        xml.end()?;
    }
    notes(xml, part, meters)?;
    xml.end()
}

fn notes(xml: &mut Markup<'_>, part: &Part, meters: &Meters) -> io::Result<()> {
    let mut now = Ratio::ZERO;
    let mut next_barline = Some(Ratio::ZERO);
    for chord in part.notes().chunk_by(is_one_chord) {
        let note = &chord[0];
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
        let pitches = Pitches { chord, are_drums: part.instrument_of(note).is_drums() };
        xml.begin("note").set_unless("at", onset, now).set("pitch", pitches);
        xml.set("duration", note.duration());
        match dynamics::MARKS.iter().find(|(_, velocity)| *velocity == note.velocity()) {
            Some(_) if note.velocity() == MF.velocity() && part.dynamics().is_empty() => &mut *xml,
            Some((mark, _)) => xml.set("velocity", mark),
            None => xml.set("velocity", note.velocity()),
        };
        xml.set_unless("gate", note.gate(), Ratio::ONE).set_unless("glide", note.glide(), 0.0);
        xml.set_some("articulation", note.articulation().map(|mark| mark.name()));
        xml.set_unless("slur", note.is_slurred(), false);
        if let Some(instrument) = note.instrument().filter(|&own| own != part.instrument()) {
            xml.text("instrument", instrument.name());
        }
        xml.end()?;
        now = note.end();
    }
    Ok(())
}

/// Whether two neighbours differ in pitch and in nothing else.
fn is_one_chord(low: &Note, high: &Note) -> bool {
    low.onset() == high.onset()
        && low.pitch() < high.pitch()
        && low.with_pitch(high.pitch()).is_ok_and(|moved| moved == *high)
}

/// The `pitch` of one `<note>`.
struct Pitches<'a> {
    chord: &'a [Note],
    are_drums: bool,
}

impl Pitches<'_> {
    fn one(&self, pitch: Pitch, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_drum = self.are_drums && pitch.spelling().is_none() && pitch.cents() == 0.0;
        match u8::try_from(pitch.key()).ok().filter(|_| is_drum).and_then(drums::name) {
            Some(name) => f.write_str(name),
            None => write!(f, "{pitch}"),
        }
    }
}

impl fmt::Display for Pitches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [note] = self.chord {
            return self.one(note.pitch(), f);
        }
        for (index, note) in self.chord.iter().enumerate() {
            f.write_str(if index == 0 { "[" } else { " " })?;
            self.one(note.pitch(), f)?;
        }
        f.write_str("]")
    }
}
