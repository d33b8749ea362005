//! The `.scl` file: a description, a count, and that many pitches above 1/1.

use ordinate_report::Result;
use ordinate_score::Scale;

use super::file::{File, Line};

/// The widest interval, in semitones: far beyond hearing, and still exact.
const WIDEST_INTERVAL: f64 = 1e6;
/// The digits of a ratio's term that decide its logarithm.
const LEADING_DIGITS: usize = 18;
const COUNT: &str = "the number of pitches";

pub(super) struct Tuning<'a> {
    /// The semitones of each degree above degree 0.
    offsets: Vec<f64>,
    period: f64,
    period_line: Line<'a>,
}

impl<'a> Tuning<'a> {
    pub(super) fn read(file: File<'a>) -> Result<Self> {
        let mut entries = file.entries().skip(usize::from(has_description(file)));
        let count_line = entries.next().ok_or_else(|| {
            file.ends_before(COUNT)
                .help("a scale has a description, a count, then one pitch a line")
        })?;
        let count = count_line.number().parse::<usize>().map_err(|_| {
            count_line
                .is_not(COUNT)
                .help("the count is a whole number, on the line after the description")
        })?;
        if !(1..=Scale::MOST_DEGREES).contains(&count) {
            let error = count_line.error(format!("a scale cannot have {count} pitches"));
            return Err(error.help(format!("list from 1 to {}", Scale::MOST_DEGREES)));
        }
        let mut tuning = Self { offsets: Vec::new(), period: 0.0, period_line: count_line };
        for line in entries.take(count) {
            tuning.offsets.push(tuning.period);
            (tuning.period, tuning.period_line) = (semitones(line)?, line);
        }
        if tuning.offsets.len() < count {
            let listed = tuning.offsets.len();
            let error =
                count_line.error(format!("the count is {count}, but the file lists {listed}"));
            return Err(
                error.help("add the missing pitches or change the count; 1/1 is not counted")
            );
        }
        tuning.on(0.0).map(|_| tuning)
    }

    /// The scale with degree 0 at `root` semitones.
    pub(super) fn on(&self, root: f64) -> Result<Scale> {
        Scale::from_offsets(root, self.offsets.iter().copied(), self.period)
            .map_err(|error| error.at(&self.period_line.place()))
    }

    pub(super) fn size(&self) -> i64 {
        self.offsets.len() as i64
    }

    /// The semitones of any degree above degree 0.
    pub(super) fn height(&self, degree: i64) -> f64 {
        let periods = degree.div_euclid(self.size());
        self.offsets[degree.rem_euclid(self.size()) as usize] + periods as f64 * self.period
    }
}

/// Whether the first line with text is the description. After a blank line it is the count, unless
/// it does not look like one, for then the blank was a stray line and no description.
fn has_description(file: File<'_>) -> bool {
    if file.lines().next().is_some_and(|line| !line.text.is_empty()) {
        return true;
    }
    let mut entries = file.entries();
    entries.next().is_some_and(|first| {
        let is_bare = first.text.parse::<usize>().is_ok();
        !is_bare && first.number().parse() != Ok(entries.count())
    })
}

/// The interval on `line`: cents if it has a point, else a ratio, or `7\12` for equal steps.
fn semitones(line: Line<'_>) -> Result<f64> {
    let number = line.number();
    let semitones = if number.contains('.') {
        number.parse::<f64>().ok().map(|cents| cents / 100.0)
    } else if let Some((steps, divisions)) = number.split_once('\\') {
        let terms = steps.parse::<f64>().ok().zip(divisions.parse::<f64>().ok());
        terms.map(|(steps, divisions)| 12.0 * steps / divisions)
    } else {
        let (numer, denom) = number.split_once('/').unwrap_or((&number, "1"));
        let octaves = log2(numer.trim_start_matches(['+', '-'])).zip(log2(denom));
        if octaves.is_some_and(|(up, down)| numer.starts_with('-') || !(up - down).is_finite()) {
            let help = "both terms must be above 0; a pitch below 1/1 is a ratio such as `3/4`";
            return Err(line.is_not("a ratio of frequencies").help(help));
        }
        octaves.map(|(up, down)| 12.0 * (up - down))
    };
    let semitones = semitones.ok_or_else(|| {
        line.is_not("a pitch").help("write a ratio such as `3/2`, or cents with a point: `701.955`")
    })?;
    if semitones.abs() <= WIDEST_INTERVAL {
        return Ok(semitones);
    }
    Err(line.is_not(&format!("an interval within {WIDEST_INTERVAL} semitones")))
}

/// The logarithm of a whole number with any count of digits.
fn log2(digits: &str) -> Option<f64> {
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let digits = digits.trim_start_matches('0');
    let (leading, rest) = digits.split_at(digits.len().min(LEADING_DIGITS));
    let leading: f64 = leading.parse().unwrap_or_default();
    Some(libm::log2(leading) + rest.len() as f64 * std::f64::consts::LOG2_10)
}
