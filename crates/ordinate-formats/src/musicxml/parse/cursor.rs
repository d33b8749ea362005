//! The place in a bar, as notes, `<backup>` and `<forward>` move it.
//!
//! Some programs round a tuplet's `<duration>` to whole divisions. Its notated value then counts,
//! and a move that comes near one of its notes lands on that.

use std::collections::BTreeSet;

use ordinate_report::Result;
use ordinate_time::{Ratio, r};

use crate::musicxml::written::exact;
use crate::musicxml::xml::Element;

#[derive(Default)]
pub(super) struct Cursor {
    /// The length of one division, once the file has said it.
    division: Option<Ratio>,
    pub(super) at: Ratio,
    /// How far the file's rounded count is ahead of `at`.
    drift: Ratio,
    /// The starts and ends of this bar's rounded notes.
    rounded: BTreeSet<Ratio>,
}

/// How long a note lasts, and how much longer its `<duration>` says.
#[derive(Clone, Copy)]
pub(super) struct Length {
    pub(super) exact: Ratio,
    excess: Ratio,
}

impl Cursor {
    pub(super) fn open_bar(&mut self) {
        *self = Self { division: self.division, ..Self::default() };
    }

    pub(super) fn set_divisions(&mut self, divisions: Element) -> Result<()> {
        let each = |text: &str| r(1, 4).checked_div(number(text).filter(|it| it.is_positive())?);
        self.division = Some(divisions.value("a number above 0", each)?);
        Ok(())
    }

    fn division(&self) -> Ratio {
        self.division.unwrap_or(r(1, 4))
    }

    /// The time in an element that counts divisions.
    #[inline]
    fn time(&self, duration: Element) -> Result<Ratio> {
        let count = |text: &str| number(text).filter(|it| !it.is_negative());
        exact(duration.value("a number from 0 up", count)?.checked_mul(self.division()))
    }

    /// The place that an `<offset>` points to. One that is no number moves nothing.
    pub(super) fn offset(&self, offset: Option<Element>) -> Ratio {
        let time = offset.and_then(|it| number(it.text())?.checked_mul(self.division()));
        time.and_then(|time| self.at.checked_add(time)).unwrap_or(self.at).max(Ratio::ZERO)
    }

    #[inline]
    pub(super) fn length_of(&self, note: Element, duration: Option<Element>) -> Result<Length> {
        let plain = |exact| Length { exact, excess: Ratio::ZERO };
        let Some(duration) = duration.filter(|_| self.division.is_some()) else {
            let stated = || self.time(note.required("duration")?);
            return notated(note).map_or_else(stated, Ok).map(plain);
        };
        let stated = self.time(duration)?;
        let rounded = || {
            note.child("time-modification")?;
            let exact = notated(note)?;
            let (excess, divisions) =
                (stated.checked_sub(exact)?, exact.checked_div(self.division())?);
            // The last note of a group may take the others' errors too.
            let is_near = excess.abs() < self.division().max(exact.checked_div(8)?);
            (is_near && !divisions.is_integer()).then_some(Length { exact, excess })
        };
        Ok(rounded().unwrap_or(plain(stated)))
    }

    #[inline]
    pub(super) fn advance(&mut self, length: Length) -> Result<()> {
        let end = exact(self.at.checked_add(length.exact))?;
        if !length.excess.is_zero() {
            self.drift = exact(self.drift.checked_add(length.excess))?;
            self.rounded.extend([Ratio::ZERO, self.at, end]);
        }
        self.at = end;
        Ok(())
    }

    /// Follows a `<backup>` or a `<forward>`, but never to before the bar.
    pub(super) fn jump(&mut self, element: Element) -> Result<()> {
        let time = self.time(element.required("duration")?)?;
        let time = if element.name() == "backup" { -time } else { time };
        let plain = exact(self.at.checked_add(time))?.max(Ratio::ZERO);
        if self.rounded.is_empty() {
            self.at = plain;
            return Ok(());
        }
        let counted = exact(plain.checked_add(self.drift))?.max(Ratio::ZERO);
        let distance = |time: &Ratio| (time.to_f64() - counted.to_f64()).abs();
        let neighbours =
            [self.rounded.range(..counted).next_back(), self.rounded.range(counted..).next()];
        let nearest =
            neighbours.into_iter().flatten().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let tolerance = self.division().to_f64() + self.drift.abs().to_f64();
        let simpler = if counted.denom() < plain.denom() { counted } else { plain };
        self.at = nearest.copied().filter(|time| distance(time) < tolerance).unwrap_or(simpler);
        self.drift =
            if self.at.is_zero() { Ratio::ZERO } else { exact(counted.checked_sub(self.at))? };
        Ok(())
    }
}

#[inline]
fn number(text: &str) -> Option<Ratio> {
    text.parse::<i32>().map(Ratio::from).ok().or_else(|| text.parse().ok())
}

/// The length that a note's type, dots and tuplet give it.
fn notated(note: Element) -> Option<Ratio> {
    let value = note_value(note.text_of("type")?, note.all("dot").count())?;
    let Some(tuplet) = note.child("time-modification") else { return Some(value) };
    let [actual, normal] = ["actual-notes", "normal-notes"].map(|it| tuplet.number_of::<u32>(it));
    value.checked_mul(normal?)?.checked_div(actual?)
}

/// The length of a type of note, such as `quarter` or `16th`.
pub(super) fn note_value(name: &str, dots: usize) -> Option<Ratio> {
    let plain = match name {
        "maxima" => r(8, 1),
        "long" => r(4, 1),
        "breve" => r(2, 1),
        "whole" => r(1, 1),
        "half" => r(1, 2),
        "quarter" => r(1, 4),
        "eighth" => r(1, 8),
        _ => Ratio::checked_new(
            1,
            name.trim_end_matches(char::is_alphabetic).parse::<u16>().ok()?.into(),
        )?,
    };
    let parts = 1_i64 << dots.min(8);
    plain.checked_mul(r(2 * parts - 1, parts))
}
