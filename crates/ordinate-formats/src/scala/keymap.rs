//! The `.kbm` file: which degree each key plays, and the frequency of one key.

use ordinate_report::Result;
use ordinate_score::{Pitch, Scale};

use super::file::{File, Line};
use super::tuning::Tuning;

/// The scale of the mapped keys, from the middle key on. The map's range of keys to retune
/// concerns a keyboard only: the scale goes on past it.
pub(super) fn read(file: File<'_>, tuning: &Tuning<'_>) -> Result<Scale> {
    let mut entries = file.entries();
    let mut next = |wanted: &str| {
        let help = "a keymap starts with its size, its first, last, middle and reference keys, \
                    the reference frequency and the formal octave";
        entries.next().ok_or_else(|| file.ends_before(wanted).help(help))
    };
    let mut whole = |wanted| next(wanted).and_then(|line| Ok((line.whole(wanted)?, line)));
    let (size, size_line) = whole("the size of the map")?;
    if !(0..=Scale::MOST_DEGREES as i64).contains(&size) {
        let error = size_line.error(format!("a keymap cannot have {size} keys"));
        return Err(
            error.help(format!("give up to {}, or 0 for every degree", Scale::MOST_DEGREES))
        );
    }
    whole("the first key to retune")?;
    whole("the last key to retune")?;
    let (middle, _) = whole("the middle key")?;
    let (reference, reference_line) = whole("the reference key")?;
    let reference_pitch = frequency(next("the reference frequency")?)?.semitones();
    let octave_line = next("the degree of the formal octave")?;
    let octave = octave_line.whole("the degree of the formal octave")?;

    let keys_up = reference - middle;
    if size == 0 {
        return tuning.on(reference_pitch - tuning.height(keys_up));
    }
    // Keys past the last entry are unmapped, as those marked `x` are.
    let heights =
        entries.take(size as usize).map(|line| Ok(degree(line)?.map(|d| tuning.height(d))));
    let heights: Vec<Option<f64>> = heights.collect::<Result<_>>()?;
    let period = tuning.height(if octave == 0 { tuning.size() } else { octave });
    let Some(&Some(height)) = heights.get(keys_up.rem_euclid(size) as usize) else {
        let entry = keys_up.rem_euclid(size) + 1;
        return Err(reference_line
            .error(format!("the reference key {reference} is not mapped, so it tunes nothing"))
            .help(format!("choose a mapped key, or give a degree in entry {entry} of the map")));
    };
    let root = reference_pitch - height - keys_up.div_euclid(size) as f64 * period;
    Scale::from_offsets(root, heights.into_iter().flatten(), period)
        .map_err(|error| error.at(&octave_line.place()))
}

fn frequency(line: Line<'_>) -> Result<Pitch> {
    let hertz = line.number().parse().map_err(|_| {
        line.is_not("the reference frequency").help("write it in hertz, as in `440.0`")
    })?;
    Pitch::from_hertz(hertz).map_err(|error| error.at(&line.place()))
}

fn degree(line: Line<'_>) -> Result<Option<i64>> {
    if line.text.starts_with(['x', 'X']) {
        return Ok(None);
    }
    line.whole("a degree of the scale, or `x` for none").map(Some)
}
