//! A score as a Csound score file. `examples/orchestra.orc` plays it.

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};

use ordinate_report::{Result, Warning};
use ordinate_score::{Part, Score};
use ordinate_time::Cursor;

use crate::text::BLOCK;

/// Each number is written to this many parts of 1.
const MILLION: u64 = 1_000_000;
/// The characters of a title or a name that a comment shows.
const LONGEST_COMMENT: usize = 200;

const FIELDS: &str = "\
; p1  instrument: always 1
; p2  start, in seconds
; p3  length, in seconds
; p4  amplitude, from 0 to 1: (velocity / 127) squared
; p5  frequency at the onset, in hertz
; p6  frequency at the release, in hertz
; p7  voice, counted from 1
; p8  General MIDI instrument, from 1 to 128; 0 for drums, where p5 is the frequency of the drum's key
";

/// Writes one `i` statement for each note as it is performed. The file's head lists the fields.
///
/// # Errors
/// If `out` fails.
pub fn write(score: &Score, out: &mut dyn Write) -> Result<Vec<Warning>> {
    let mut out = BufWriter::with_capacity(BLOCK, out);
    for line in [score.title()].into_iter().chain(score.composer()).filter(|line| !line.is_empty())
    {
        writeln!(out, "; {}", comment(line))?;
    }
    write!(out, "; seed {}\n;\n{FIELDS}", score.seed())?;
    for (index, part) in score.parts().iter().enumerate() {
        writeln!(out, "\n; voice {}: {}", index + 1, comment(part.name()))?;
        write_notes(score, part, index + 1, &mut out)?;
    }
    out.write_all(b"\n; The performance lasts until the end of the score.\nf 0")?;
    write_field(score.seconds(), &mut out)?;
    out.write_all(b"\ne\n")?;
    out.flush()?;
    Ok(lost_controls(score).into_iter().collect())
}

fn write_notes(score: &Score, part: &Part, voice: usize, out: &mut impl Write) -> io::Result<()> {
    let (mut starts, mut ends) = (Cursor::default(), Cursor::default());
    for played in part.performed(score.meters()) {
        let note = played.note();
        let start = rounded(score.tempo().seconds_with(&mut starts, played.start()));
        let end = rounded(score.tempo().seconds_with(&mut ends, played.end()));
        // To Csound a length of 0 is a note that never sounds.
        let length = (end - start).max(1.0 / MILLION as f64);
        let loudness = f64::from(played.velocity()) / 127.0;
        let hertz = note.pitch().hertz();
        let release = if note.glide_micro() == 0 { hertz } else { note.release_pitch().hertz() };
        let instrument = part.instrument_of(note);
        let sound = if instrument.is_drums() { 0 } else { instrument.program() + 1 };
        out.write_all(b"i 1")?;
        for field in
            [start, length, loudness * loudness, hertz, release, voice as f64, sound.into()]
        {
            write_field(field, out)?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// Ends are rounded, not lengths, so that a note stops just where the next one starts.
fn rounded(seconds: f64) -> f64 {
    (seconds * MILLION as f64).round() / MILLION as f64
}

/// Writes a space and `value`, which is not negative, to six places with no trailing zeros.
fn write_field(value: f64, out: &mut impl Write) -> io::Result<()> {
    let millionths = (value * MILLION as f64 + 0.5) as u64;
    if millionths == u64::MAX {
        return write!(out, " {value:.0}");
    }
    let mut digits = itoa::Buffer::new();
    out.write_all(b" ")?;
    out.write_all(digits.format(millionths / MILLION).as_bytes())?;
    if millionths.is_multiple_of(MILLION) {
        return Ok(());
    }
    // Adding a million keeps the fraction's leading zeros.
    let fraction = digits.format(MILLION + millionths % MILLION)[1..].trim_end_matches('0');
    out.write_all(b".")?;
    out.write_all(fraction.as_bytes())
}

/// `text` with nothing that could end a comment, or that Csound's preprocessor acts on.
fn comment(text: &str) -> String {
    let safe = |c: char| match c {
        '#' => '♯',
        _ if c.is_whitespace() => ' ',
        _ if c.is_alphanumeric() || "-.,:'()!?+=&_".contains(c) => c,
        _ if c.is_ascii() || c.is_control() => '_',
        _ => c,
    };
    text.chars().take(LONGEST_COMMENT).map(safe).collect()
}

fn lost_controls(score: &Score) -> Option<Warning> {
    let mut controlled = score.parts().iter().filter(|part| !part.controls().is_empty());
    let first = controlled.next()?;
    let segments =
        first.controls().iter().filter_map(|control| control.contour().segments().first());
    let start = segments.map(|segment| segment.from()).min()?;
    let others = match controlled.count() {
        0 => String::new(),
        1 => ", as are those of 1 other voice".to_owned(),
        count => format!(", as are those of {count} other voices"),
    };
    let warning = Warning::new(format!("its controllers are left out of the Csound score{others}"))
        .help("a `.sco` holds notes only; MIDI and JSON keep controllers");
    Some(warning.in_voice(first.name()).in_bar(score.meters().bar_at(start)))
}
