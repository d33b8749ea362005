//! A score as a Csound score file. `examples/orchestra.orc` plays it.

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter, Write};

use ordinate_report::{Result, Warning};
use ordinate_score::{Control, Ensemble, Part, Performed, Score};
use ordinate_time::{Contour, Cursor};

use crate::midi::initial_value;
use crate::text::BLOCK;

/// Each number is written to this many parts of 1.
const MILLION: u64 = 1_000_000;
/// The characters of a title or a name that a comment shows.
const MAX_COMMENT_LENGTH: usize = 200;

/// The controllers that have fields.
const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;

const FIELDS: &str = "\
; p1  instrument: always 1
; p2  start, in seconds
; p3  length, in seconds
; p4  amplitude, from 0 to 1: (velocity / 127) squared
; p5  frequency at the onset, in hertz
; p6  frequency at the release, in hertz
; p7  voice, counted from 1
; p8  General MIDI instrument, from 1 to 128; 0 for drums, where p5 is the frequency of the drum's key
; p9  gain at the onset, from 0 to 1: (volume / 127) squared, times (expression / 127) squared;
;     volume is 100 unless it is set
; p10 gain at the release
; p11 pan at the onset, from 0 (left) to 1 (right)
";

/// Writes one `i` statement for each sound of the performance. The file's head lists the fields.
///
/// # Errors
/// If ornaments give too many sounds, or `out` fails.
pub fn write(score: &Score, out: &mut dyn Write) -> Result<Vec<Warning>> {
    score.check_ornaments()?;
    let ensemble = score.ensemble();
    let mut out = BufWriter::with_capacity(BLOCK, out);
    for line in [score.title()].into_iter().chain(score.composer()).filter(|line| !line.is_empty())
    {
        writeln!(out, "; {}", comment(line))?;
    }
    write!(out, "; seed {}\n;\n{FIELDS}", score.seed())?;
    for (index, part) in score.parts().iter().enumerate() {
        writeln!(out, "\n; voice {}: {}", index + 1, comment(part.name()))?;
        write_notes(&ensemble, part, index + 1, &mut out)?;
    }
    out.write_all(b"\n; The performance lasts until the end of the score.\nf 0")?;
    write_field(ensemble.tempo().seconds(score.length()), &mut out)?;
    out.write_all(b"\ne\n")?;
    out.flush()?;
    Ok(lost_controls(score).into_iter().collect())
}

fn write_notes(
    ensemble: &Ensemble<'_>,
    part: &Part,
    voice: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let (mut starts, mut ends) = (Cursor::default(), Cursor::default());
    let mut mixer = Mixer::of(part);
    for played in ensemble.sounds(part) {
        let start = rounded(ensemble.tempo().seconds_with(&mut starts, played.start()));
        let end = rounded(ensemble.tempo().seconds_with(&mut ends, played.end()));
        // To Csound a length of 0 is a note that never sounds.
        let length = (end - start).max(1.0 / MILLION as f64);
        let loudness = f64::from(played.velocity()) / 127.0;
        let (pitch, goal) = (played.pitch(), played.release_pitch());
        let hertz = pitch.hertz();
        let release = if goal == pitch { hertz } else { goal.hertz() };
        let instrument = part.instrument_of(played.note());
        let sound = if instrument.is_drums() { 0 } else { instrument.program() + 1 };
        out.write_all(b"i 1")?;
        for field in
            [start, length, loudness * loudness, hertz, release, voice as f64, sound.into()]
        {
            write_field(field, out)?;
        }
        for field in mixer.fields(&played) {
            write_field(field, out)?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}

/// A part's volume, expression and pan, and where each was last read.
struct Mixer<'a>([Option<(&'a Contour<f64>, Cursor)>; 3]);

impl<'a> Mixer<'a> {
    fn of(part: &'a Part) -> Self {
        Self([VOLUME, EXPRESSION, PAN].map(|number| {
            let control = part.controls().iter().find(|control| control.number() == number)?;
            Some((control.contour(), Cursor::default()))
        }))
    }

    /// The gain at the note's onset and just before its release, and its pan.
    fn fields(&mut self, played: &Performed<'_>) -> [f64; 3] {
        let [volume, expression, pan] = &mut self.0;
        let gain_of = |value: f64| value * value / (127.0 * 127.0);
        let unset = if volume.is_none() { gain_of(initial_value(VOLUME).into()) } else { 1.0 };
        let mut fields = [unset, unset, 0.5];
        for (contour, cursor) in [volume, expression].into_iter().flatten() {
            let onset = contour.read(cursor, played.start());
            let release = contour.value_at_real(played.end().to_f64() * (1.0 - 1e-12));
            for (gain, value) in fields.iter_mut().zip([onset, release]) {
                *gain *= value.map_or(1.0, gain_of);
            }
        }
        if let Some(value) =
            pan.as_mut().and_then(|(contour, cursor)| contour.read(cursor, played.start()))
        {
            // MIDI's 0 and 1 are both hard left, which puts 64 in the middle.
            fields[2] = (value - 1.0).max(0.0) / 126.0;
        }
        fields
    }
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
    text.chars().take(MAX_COMMENT_LENGTH).map(safe).collect()
}

fn lost_controls(score: &Score) -> Option<Warning> {
    let is_lost = |control: &&Control| ![VOLUME, EXPRESSION, PAN].contains(&control.number());
    let mut controlled =
        score.parts().iter().filter_map(|part| Some((part, part.controls().iter().find(is_lost)?)));
    let (first, control) = controlled.next()?;
    let start = control.contour().segments().first()?.from();
    let others = match controlled.count() {
        0 => String::new(),
        1 => ", as are some of 1 other voice".to_owned(),
        count => format!(", as are some of {count} other voices"),
    };
    let warning = Warning::new(format!(
        "controller {} is left out of the Csound score{others}",
        control.number()
    ))
    .help("a `.sco` holds volume, expression and pan; MIDI and JSON keep every controller");
    Some(warning.in_voice(first.name()).in_bar(score.meters().bar_at(start)))
}
