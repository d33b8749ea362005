//! Two scores as one: in turn, or at once.

use std::borrow::Borrow;
use std::collections::{BTreeMap, BTreeSet};

use ordinate_report::{Result, Warning};
use ordinate_time::{Contour, Ratio};

use super::cut::{in_force, retimed};
use super::timeline::{chained, exact, joined, joined_meters, joined_tempo, own_time};
use crate::theory::Chord;
use crate::{Control, Note, Part, Progression, Score};

impl Score {
    /// This score and then `next`, which starts at this one's [`length`](Self::length).
    ///
    /// Parts of one name become one part, and the others rest where they have no music. Each score
    /// keeps its tempo, meters, keys, markers, chords and controllers. A pickup in `next` fills
    /// what is left of the last bar.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # let part = Part::new("A").with_notes(vec![Note::new(0, 1, C4)?])?;
    /// # let theme = Score::new("").with_part(part)?;
    /// let sequence = theme.then(theme.transposed(2)?)?.then(&theme)?;
    /// let pitches: Vec<_> = sequence.notes().map(|(_, note)| note.pitch()).collect();
    /// assert_eq!(pitches, [C4, D4, C4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a time overflows.
    pub fn then(&self, next: impl Borrow<Self>) -> Result<Self> {
        let (next, seam) = (next.borrow(), self.length());
        let later = |at: Ratio| exact(at.checked_add(seam));
        let parts = self.parts().iter().map(|part| (Some(part), next.part(part.name())));
        let entering = next.parts().iter().filter(|part| self.part(part.name()).is_none());
        let mut score = self.with_parts_of_length(Vec::new(), later(next.length())?);
        score.part_by_name.clear();
        let channels = self.pitched_channels();
        for (first, second) in parts.chain(entering.map(|part| (None, Some(part)))) {
            let Some(model) = first.or(second) else { continue };
            let silent = model.emptied().with_dynamics(Contour::new());
            let [a, b] = [first, second].map(|part| part.unwrap_or(&silent));
            let part = joined_part((self, a), (next, b)).map_err(|it| it.in_voice(a.name()))?;
            if a.swing() != b.swing() && !a.notes().is_empty() && !b.notes().is_empty() {
                let warning =
                    Warning::new("a voice has one swing, so the later music takes the earlier's");
                score.add_warning(
                    warning.help("give the two parts different names").in_voice(a.name()),
                );
            }
            score.add_part(if first.is_some() { part } else { off(&channels, part)? })?;
        }
        for choir in next.choirs() {
            // It survives if its parts are still neighbours, and it crosses none of this score's.
            let places = next.parts()[choir.parts()].iter().map(|it| score.part_by_name[it.name()]);
            let (low, high) = (places.clone().min().unwrap_or(0), places.max().unwrap_or(0) + 1);
            if high - low == choir.parts().len()
                && !self.choirs().iter().any(|it| it.parts() == (low..high))
            {
                score.add_choir(choir.name(), low..high).ok();
            }
        }
        score.tempo = match seam.is_zero() {
            true => next.tempo().clone(),
            false => joined_tempo(self.tempo(), seam, next.tempo(), next.length())?,
        };
        score.meters = joined_meters(self.meters(), seam, next.meters())?;
        score.keys = in_turn(self.keys(), seam, next.keys())?;
        score.keys.dedup_by_key(|(_, key)| *key);
        score.tempo_texts = in_turn(self.tempo_texts(), seam, next.tempo_texts())?;
        score.tempo_texts.dedup_by(|later, earlier| later.1 == earlier.1);
        score.markers.extend(retimed(next.markers(), later)?);
        score.markers.sort_by_key(|&(at, _)| at);
        score.join_harmonies(seam, next)?;
        for (name, contour) in next.contours() {
            match score.contours.iter_mut().find(|(own, _)| own == name) {
                Some((_, own)) => *own = joined(own, seam, contour, next.length())?,
                None => score.add_contour(name, contour.shifted(seam)?),
            }
        }
        score.inherit(next);
        score.making.stated_length = next.has_stated_length();
        Ok(score)
    }

    /// This score with the parts of `other` below its own, from time 0.
    ///
    /// It keeps its own tempo and meters, and its keys if it has any. A part or a harmony whose
    /// name is taken gets a number, as `Flute 2`.
    ///
    /// ```
    /// # use ordinate_score::{Note, Part, Score, pitches::*};
    /// # let part = Part::new("Flute").with_notes(vec![Note::new(0, 1, C5)?])?;
    /// # let tune = Score::new("").with_part(part)?;
    /// let in_octaves = tune.overlay(tune.transposed(-12)?)?;
    /// assert_eq!(in_octaves.part("Flute 2").unwrap().notes()[0].pitch(), C4);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the two have more choirs than a score can.
    pub fn overlay(&self, other: impl Borrow<Self>) -> Result<Self> {
        let (mut score, other) = (self.clone(), other.borrow());
        let mut harmonies = BTreeMap::new();
        for harmony in other.harmonies().iter().filter(|it| self.harmony(it.name()) != Some(it)) {
            let name = unused(
                harmony.name(),
                |it| score.harmony(it).is_some(),
                |it| other.harmony(it).is_some(),
            );
            score.add_harmony(Progression::new(&name, harmony.chords().iter().cloned())?)?;
            harmonies.insert(harmony.name(), name);
        }
        let channels = self.pitched_channels();
        for part in other.parts() {
            let name =
                unused(part.name(), |it| score.part(it).is_some(), |it| other.part(it).is_some());
            let chords = part.chords().map(|old| harmonies.get(old).map_or(old, String::as_str));
            let mut part = off(&channels, part.clone().with_name(name).with_chords(chords))?;
            if part.tempo().is_some() && self.tempo() != other.tempo() {
                // Its clock was told from the other score's.
                part = part.with_tempo(None).with_meters(None);
            }
            score.add_part(part)?;
        }
        for choir in other.choirs() {
            let (parts, above) = (choir.parts(), self.parts().len());
            score.add_choir(choir.name(), parts.start + above..parts.end + above)?;
        }
        if score.keys.is_empty() {
            score.keys = other.keys().to_vec();
        }
        let own: BTreeSet<_> = self.markers().iter().collect();
        score.markers.extend(other.markers().iter().filter(|it| !own.contains(it)).cloned());
        score.markers.sort_by_key(|&(at, _)| at);
        let is_new = |(name, _): &&(String, _)| self.contours().iter().all(|(own, _)| own != name);
        score.contours.extend(other.contours().iter().filter(is_new).cloned());
        score.length = score.length.max(other.length());
        score.inherit(other);
        Ok(score)
    }

    fn pitched_channels(&self) -> BTreeSet<u8> {
        self.parts()
            .iter()
            .filter(|it| !it.instrument().is_drums())
            .filter_map(Part::channel)
            .collect()
    }

    /// A harmony that `next` lacks ends at the seam.
    fn join_harmonies(&mut self, seam: Ratio, next: &Self) -> Result<()> {
        let ending = [(Ratio::ZERO, Chord::silence())];
        for harmony in &mut self.harmonies {
            let later = next.harmony(harmony.name()).map_or(&ending[..], Progression::chords);
            let mut chords = in_turn(harmony.chords(), seam, later)?;
            chords.dedup_by(|later, earlier| later.1.is_silence() && earlier.1.is_silence());
            *harmony = Progression::new(harmony.name(), chords)?;
        }
        for harmony in next.harmonies() {
            if self.harmony(harmony.name()).is_none() {
                let chords = in_turn(&[], seam, harmony.chords())?;
                self.add_harmony(Progression::new(harmony.name(), chords)?)?;
            }
        }
        Ok(())
    }

    /// Takes on what is known of how `other` was made.
    fn inherit(&mut self, other: &Self) {
        let (own, other) = (&mut self.making, &other.making);
        add_new(&mut own.warnings, &other.warnings);
        add_new(&mut own.inputs, &other.inputs);
        own.played |= other.played;
        own.imported |= other.imported;
    }
}

fn add_new<T: Clone + PartialEq>(list: &mut Vec<T>, more: &[T]) {
    for item in more {
        if !list.contains(item) {
            list.push(item.clone());
        }
    }
}

/// `part`, on no channel of its choice if that is `taken`.
fn off(taken: &BTreeSet<u8>, part: Part) -> Result<Part> {
    let channel = part.channel().filter(|channel| !taken.contains(channel));
    part.with_channel(channel)
}

/// `name`, or if that is taken, the same with the first number that is neither taken nor to come.
fn unused(
    name: &str,
    is_taken: impl Fn(&str) -> bool,
    is_to_come: impl Fn(&str) -> bool,
) -> String {
    let numbered = (2..).map(|number: usize| format!("{name} {number}"));
    let mut names = [name.to_owned()].into_iter().chain(numbered.filter(|it| !is_to_come(it)));
    names.find(|name| !is_taken(name)).unwrap_or_default()
}

/// Of things that each last until the next: `first` until `seam`, and then `second`.
fn in_turn<T: Clone>(
    first: &[(Ratio, T)],
    seam: Ratio,
    second: &[(Ratio, T)],
) -> Result<Vec<(Ratio, T)>> {
    let later = retimed(second, |at| exact(at.checked_add(seam)))?;
    Ok([in_force(first, Ratio::ZERO, seam)?, later].concat())
}

/// Part `a` of the `first` score, and then part `b` of the `second`.
fn joined_part((first, a): (&Score, &Part), (second, b): (&Score, &Part)) -> Result<Part> {
    let (seam, length) = (first.length(), second.length());
    // A slur on the last note led nowhere, and must not reach into the next music.
    let last = a.notes().last().map(Note::onset);
    let earlier =
        a.notes().iter().map(|it| Ok(it.with_slur(it.is_slurred() && Some(it.onset()) != last)));
    let later = b.notes().iter().map(|note| {
        let instrument = Some(b.instrument_of(note)).filter(|&it| it != a.instrument());
        let onset = exact(note.onset().checked_add(seam))?;
        Ok(note.with_times_unchecked(onset, note.duration()).with_instrument(instrument))
    });
    let mut part = a
        .emptied()
        .with_notes(earlier.chain(later).collect::<Result<_>>()?)?
        .with_swing(if a.notes().is_empty() { b.swing() } else { a.swing() })
        .with_chords(a.chords().or(b.chords()))
        .with_dynamics(chained(a.dynamics(), seam, b.dynamics(), length)?);

    let numbers: BTreeSet<u8> =
        a.controls().iter().chain(b.controls()).map(Control::number).collect();
    for number in numbers {
        let is_event = Control::is_single_event(number);
        let unset = match is_event {
            true => Contour::new(),
            false => Contour::constant(Control::initial_value(number).into())?,
        };
        let [earlier, later] = [a, b].map(|part| {
            let control = part.controls().iter().find(|control| control.number() == number);
            control.map_or(&unset, Control::contour)
        });
        let contour = (if is_event { chained } else { joined })(earlier, seam, later, length)?;
        if !contour.is_empty() {
            part.add_control(Control::new(number, contour)?)?;
        }
    }

    let own_seam = own_time(seam, first.tempo(), a.tempo())?;
    let has_clock = a.tempo().or(b.tempo()).is_some();
    if has_clock {
        let own_length = own_time(length, second.tempo(), b.tempo())?;
        let (earlier, later) =
            (a.tempo().unwrap_or(first.tempo()), b.tempo().unwrap_or(second.tempo()));
        part = part.with_tempo(joined_tempo(earlier, own_seam, later, own_length)?);
    }
    if has_clock || a.meters().or(b.meters()).is_some() {
        let (earlier, later) =
            (a.meters().unwrap_or(first.meters()), b.meters().unwrap_or(second.meters()));
        part = part.with_meters(joined_meters(earlier, own_seam, later)?);
    }
    Ok(part)
}
