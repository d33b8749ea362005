//! Stretching and slicing.

use ordinate_report::{Error, Result};
use ordinate_time::{Contour, Ratio, Tempo, Time};

use super::timeline::{
    clipped, exact, mapped, meters_window, own_time, stretched_meters, stretched_tempo,
    tempo_window, window,
};
use crate::{Control, Note, Part, Pitch, Progression, Score, Swing};

impl Part {
    /// The part with every time multiplied by `factor`: its notes, controllers, hairpins and swing.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, pitches::*};
    /// # use ordinate_time::r;
    /// let part = Part::new("A").with_notes(vec![Note::new(0, r(1, 4), C4)?])?;
    /// assert_eq!(part.stretched(r(2, 3))?.end(), r(1, 6));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the factor is not above 0, or a time overflows.
    pub fn stretched(&self, factor: impl Into<Ratio>) -> Result<Self> {
        let factor = checked_factor(factor.into())?;
        let time = |time: Ratio| exact(time.checked_mul(factor));
        let contour = |contour| mapped(contour, |time| time.checked_mul(factor), 1.0);
        let note = |it: &Note| Ok(it.with_times_unchecked(time(it.onset())?, time(it.duration())?));
        let swing = self.swing().map(|swing| Swing::new(swing.ratio(), time(swing.unit())?));
        let mut part = self
            .emptied()
            .with_notes(self.notes().iter().map(note).collect::<Result<_>>()?)?
            .with_swing(swing.transpose()?)
            .with_dynamics(contour(self.dynamics())?)
            .with_meters(self.meters().map(|it| stretched_meters(it, factor)).transpose()?)
            .with_tempo(self.tempo().map(|it| stretched_tempo(it, factor)).transpose()?);
        for control in self.controls() {
            part.add_control(Control::new(control.number(), contour(control.contour())?)?)?;
        }
        Ok(part)
    }

    /// What the part plays from `from` up to `to`, moved to time 0. Notes are cut at both ends.
    /// It has no meters or tempo of its own; to keep those, or to count in bars, slice its score.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, pitches::*};
    /// let part = Part::new("A").with_notes(vec![Note::new(0, 2, C4)?, Note::new(2, 2, D4)?])?;
    /// assert_eq!(part.slice(1, 3)?.notes(), [Note::new(0, 1, C4)?, Note::new(1, 1, D4)?]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `from` is negative, or `to` is not after it.
    pub fn slice(&self, from: impl Into<Ratio>, to: impl Into<Ratio>) -> Result<Self> {
        let (from, to) = checked_span(from.into(), to.into())?;
        let begun = &self.notes()[..self.notes().partition_point(|note| note.onset() < to)];
        let notes = begun.iter().filter(|note| note.end() > from).map(|it| cut(*it, from, to));
        let mut part = self
            .emptied()
            .with_notes(notes.collect::<Result<_>>()?)?
            .with_dynamics(clipped(self.dynamics(), from, to)?)
            .with_meters(None)
            .with_tempo(None);
        for control in self.controls() {
            let cut = if Control::is_single_event(control.number()) { clipped } else { window };
            let contour = cut(control.contour(), from, to)?;
            if !contour.is_empty() {
                part.add_control(Control::new(control.number(), contour)?)?;
            }
        }
        Ok(part)
    }

    /// As [`slice`](Self::slice), in a score at `tempo`.
    fn slice_in(&self, tempo: &Tempo, from: Ratio, to: Ratio) -> Result<Self> {
        let (start, end) =
            (own_time(from, tempo, self.tempo())?, own_time(to, tempo, self.tempo())?);
        Ok(self
            .slice(from, to)?
            .with_meters(self.meters().map(|it| meters_window(it, start, end)).transpose()?)
            .with_tempo(self.tempo().map(|it| tempo_window(it, start, end)).transpose()?))
    }
}

/// What lies of `note` between `from` and `to`, with `from` as time 0.
fn cut(mut note: Note, from: Ratio, to: Ratio) -> Result<Note> {
    let (start, end) = (note.onset().max(from), note.end().min(to));
    if note.glide_micro() != 0 && (start, end) != (note.onset(), note.end()) {
        let travelled = |time: Ratio| {
            let share = (time.to_f64() - note.onset().to_f64()) / note.duration().to_f64();
            (share * f64::from(note.glide_micro())).round() as i32
        };
        let pitch = Pitch::from_micro(note.pitch().micro() + travelled(start));
        let pitch = pitch.with_spelling(note.pitch().spelling());
        note = note.with_pitches_unchecked(pitch, travelled(end) - travelled(start));
    }
    if start > note.onset() {
        note = note.with_grace(std::iter::empty::<Pitch>())?;
    }
    Ok(note.with_times_unchecked(exact(start.checked_sub(from))?, exact(end.checked_sub(start))?))
}

impl Score {
    /// The score with every time multiplied by `factor`, so 2 is an augmentation.
    ///
    /// Changes of tempo, meter, key and chord stay with their notes, as markers and controllers do.
    /// The beats a minute and the time signatures keep their values.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # use ordinate_time::r;
    /// # let part = Part::new("A").with_notes(vec![Note::new(0, 2, C4)?])?;
    /// # let mut score = Score::new("").with_part(part)?;
    /// score.add_marker(1, "B")?;
    /// let slow = score.stretched(2)?;
    /// assert_eq!((slow.seconds(), slow.markers()[0].0), (2.0 * score.seconds(), r(2, 1)));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the factor is not above 0, or a time overflows.
    pub fn stretched(&self, factor: impl Into<Ratio>) -> Result<Self> {
        let factor = checked_factor(factor.into())?;
        let time = |time: Ratio| exact(time.checked_mul(factor));
        let parts = self.parts().iter().map(|part| part.stretched(factor));
        let mut score =
            self.with_parts_of_length(parts.collect::<Result<_>>()?, time(self.length())?);
        score.tempo = stretched_tempo(self.tempo(), factor)?;
        score.meters = stretched_meters(self.meters(), factor)?;
        score.keys = retimed(self.keys(), time)?;
        score.markers = retimed(self.markers(), time)?;
        score.tempo_texts = retimed(self.tempo_texts(), time)?;
        for harmony in &mut score.harmonies {
            *harmony = Progression::new(harmony.name(), retimed(harmony.chords(), time)?)?;
        }
        score.change_contours(|contour| mapped(contour, |time| time.checked_mul(factor), 1.0))?;
        Ok(score)
    }

    /// The music from `from` up to `to`, moved to time 0. Each is a time in whole notes or a
    /// [`bar`](ordinate_time::bar), and `to` may count [`bars`](ordinate_time::bars) from `from`.
    /// A `to` past the end is the end.
    ///
    /// Notes are cut at both ends. It opens with the tempo, meter, key, chord and controllers that
    /// were in force, and with a pickup if `from` lies inside a bar.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # use ordinate_time::{bar, r};
    /// # let notes = (0..8).map(|step| Note::new(step, 1, C4 + step)).collect::<Result<_, _>>()?;
    /// # let score = Score::new("").with_part(Part::new("A").with_notes(notes)?)?;
    /// let middle = score.slice(bar(3), bar(5))?;
    /// assert_eq!((middle.length(), middle.parts()[0].notes()[0].pitch()), (r(2, 1), D4));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `from` is negative or not before the end, or `to` is not after it.
    pub fn slice(&self, from: impl Into<Time>, to: impl Into<Time>) -> Result<Self> {
        let (from, to) = (from.into().position(self.meters())?, to.into());
        let to = match to.position(self.meters())? {
            // A length, such as `bars(4)`, counts from the slice's start.
            _ if to.whole_bars().is_some() => {
                exact(from.checked_add(to.length(self.meters(), from)?))?
            }
            position => position,
        };
        let (from, to) = checked_span(from, to)?;
        if from >= self.length() {
            let length = self.length();
            return Err(Error::new(format!(
                "a slice cannot start at {from}: the score ends at {length}"
            ))
            .help("times are in whole notes; for a bar, write `bar(5)`"));
        }
        let to = to.min(self.length());
        let parts = self.parts().iter().map(|part| part.slice_in(self.tempo(), from, to));
        let parts = parts.collect::<Result<_>>()?;
        let mut score = self.with_parts_of_length(parts, exact(to.checked_sub(from))?);
        score.tempo = tempo_window(self.tempo(), from, to)?;
        score.meters = meters_window(self.meters(), from, to)?;
        score.keys = in_force(self.keys(), from, to)?;
        score.tempo_texts = in_force(self.tempo_texts(), from, to)?;
        score.markers.retain(|&(at, _)| at >= from && (at < to || to == self.length()));
        score.markers = retimed(&score.markers, |at| exact(at.checked_sub(from)))?;
        for harmony in &mut score.harmonies {
            *harmony = Progression::new(harmony.name(), in_force(harmony.chords(), from, to)?)?;
        }
        score.change_contours(|contour| window(contour, from, to))?;
        Ok(score)
    }

    fn change_contours(
        &mut self,
        change: impl Fn(&Contour<f64>) -> Result<Contour<f64>>,
    ) -> Result<()> {
        self.contours.iter_mut().try_for_each(|(_, it)| change(it).map(|new| *it = new))
    }
}

pub(super) fn retimed<T: Clone>(
    list: &[(Ratio, T)],
    time: impl Fn(Ratio) -> Result<Ratio>,
) -> Result<Vec<(Ratio, T)>> {
    list.iter().map(|(at, item)| Ok((time(*at)?, item.clone()))).collect()
}

/// Of things that each last until the next, those from `from` to `to`, with `from` as time 0.
pub(super) fn in_force<T: Clone>(
    list: &[(Ratio, T)],
    from: Ratio,
    to: Ratio,
) -> Result<Vec<(Ratio, T)>> {
    let list = &list[..list.partition_point(|&(at, _)| at < to)];
    let first = list.partition_point(|&(at, _)| at <= from).saturating_sub(1);
    retimed(&list[first..], |at| exact(at.max(from).checked_sub(from)))
}

fn checked_factor(factor: Ratio) -> Result<Ratio> {
    if factor.is_positive() {
        return Ok(factor);
    }
    Err(Error::new(format!("a stretch must be above 0, not {factor}"))
        .help("2 doubles every length and `r(1, 2)` halves it; in Rust, `1/2` is 0"))
}

fn checked_span(from: Ratio, to: Ratio) -> Result<(Ratio, Ratio)> {
    if !from.is_negative() && from < to {
        return Ok((from, to));
    }
    Err(Error::new(format!("there is no slice from {from} to {to}"))
        .help("give two positions, not a length: the first from 0 on, and the second later"))
}
