//! The controllers of a voice, and the named contours that pictures show.

use std::collections::BTreeMap;
use std::sync::Arc;

use ordinate_chance::Step;
use ordinate_report::{Error, Place, Result};
use ordinate_score::{Control, Part, Score};
use ordinate_time::{Contour, Curve, Ratio, Segment, Value};

use super::budget::Copies;
use super::clock::{Clock, too_fine};
use super::compiler::Compiler;
use super::host::{Drawn, Form, Purpose};
use super::reader::Resolved;
use super::scope::{Holder, ScopeId, bare};
use super::timeline::MOST_UNROLLED;
use super::words;
use crate::build::{ControlBuilder, Written};

/// A checked controller of one voice.
#[derive(Debug)]
pub(crate) struct ControlNode {
    number: u8,
    value: ControlValue,
    place: Place,
}

#[derive(Debug)]
enum ControlValue {
    Constant(f64),
    /// A contour, and the clock that it is on.
    Contour(Arc<Resolved>, Arc<Clock>),
    /// Any other source, which is drawn from at each onset.
    Drawn(Drawn),
}

fn in_range(number: f64) -> Result<f64> {
    if (0.0..=127.0).contains(&number) {
        return Ok(number);
    }
    Err(Error::new(format!(
        "a controller's value is {}, but must be from 0 to 127",
        Value::real(number)
    ))
    .help("values are MIDI's; `pan` is centred at 64"))
}

impl Compiler<'_> {
    /// The nearest control of each number, for the voice with this `scope`.
    pub(crate) fn controls(&mut self, scope: ScopeId) -> Vec<ControlNode> {
        let mut nearest: BTreeMap<u8, (ScopeId, &ControlBuilder)> = BTreeMap::new();
        for (id, holder) in self.scopes.outward(scope) {
            let mut own = BTreeMap::new();
            for control in &holder.definitions.controls {
                let place =
                    control.place.attribute(if control.name.trim().parse::<f64>().is_ok() {
                        "number"
                    } else {
                        "name"
                    });
                let Some(number) = self
                    .findings
                    .keep(Control::number_of(&control.name).map_err(|error| error.at(&place)))
                else {
                    continue;
                };
                if own.insert(number, (id, control)).is_some() {
                    self.findings.report(
                        Error::new(format!("controller {number} is set twice here"))
                            .help("put all of its segments in one control")
                            .at(&place),
                    );
                }
            }
            own.append(&mut nearest);
            nearest = own;
        }
        let node = |(number, (written_in, control)): (u8, (ScopeId, &ControlBuilder))| {
            let value = self
                .control_value(control, number, written_in, scope)
                .map_err(|error| error.at(&control.place));
            Some(ControlNode {
                number,
                value: self.findings.keep(value)?,
                place: control.place.clone(),
            })
        };
        nearest.into_iter().filter_map(node).collect()
    }

    fn control_value(
        &mut self,
        control: &ControlBuilder,
        number: u8,
        written_in: ScopeId,
        voice: ScopeId,
    ) -> Result<ControlValue> {
        let written = Written { value: control.value.clone(), place: control.place.clone() };
        let check = |value: &Value| in_range(words::number(value)?).map(drop);
        let purpose = Purpose { written_in: Some(written_in), ..Purpose::new("value", &check) };
        let path = self.scopes.0[voice].path.name("control").index(number.into());
        let mut source = self.start(&written, &self.scopes.site(voice), path, purpose)?;
        let (declarer, followed) =
            self.scopes.follow(&self.scopes.site(written_in), &control.value);
        match followed.contour().cloned() {
            Some(contour) => {
                let clock = Arc::clone(
                    &self.scopes.0[if contour.is_local() { voice } else { declarer }].clock,
                );
                let (resolved, _) = self.resolve(&contour, clock.meters())?;
                let mut ends = resolved
                    .contour
                    .segments()
                    .iter()
                    .flat_map(|segment| [*segment.origin(), *segment.goal()]);
                ends.try_for_each(|value| in_range(value).map(drop))?;
                Ok(ControlValue::Contour(resolved, clock))
            }
            None if source.form == Form::Constant => {
                source.number(&Step::default()).map(ControlValue::Constant)
            }
            None => Ok(ControlValue::Drawn(source)),
        }
    }

    /// Puts the contours that the piece names in `score`, on its clock.
    pub(crate) fn add_named_contours(&mut self, score: &mut Score) {
        for scope in 0..self.scopes.0.len() {
            let (clock, holder) =
                (Arc::clone(&self.scopes.0[scope].clock), self.scopes.0[scope].holder);
            for (name, source) in &self.scopes.0[scope].definitions.sources {
                let Some(written) = source.contour().filter(|contour| !contour.is_local()) else {
                    continue;
                };
                let contour = self.resolve(written, clock.meters()).and_then(|(resolved, _)| {
                    match clock.shift() {
                        Some(at) => resolved.contour.shifted(at),
                        None => on_score_clock(
                            &resolved.contour,
                            &clock,
                            score.length(),
                            &mut self.copies,
                        ),
                    }
                });
                let name = bare(&name.value);
                // A lane is only a picture: one that cannot be drawn is no reason to refuse the piece.
                if let Ok(contour) = contour {
                    score.add_contour(
                        match holder {
                            Holder::Score | Holder::Choir("") => name.to_owned(),
                            Holder::Choir(holder) | Holder::Voice(holder) => {
                                format!("{holder}: {name}")
                            }
                        },
                        contour,
                    );
                }
            }
        }
    }
}

/// `contour`, which is on `clock`, written out on the score's clock up to `length`.
fn on_score_clock(
    contour: &Contour<f64>,
    clock: &Clock,
    length: Ratio,
    copies: &mut Copies,
) -> Result<Contour<f64>> {
    copies.add(0)?;
    let unrolled = contour.unrolled(clock.own_time(length)?, MOST_UNROLLED)?;
    copies.add(clock.segments_for(&unrolled))?;
    clock.score_contour(&unrolled)
}

impl ControlNode {
    /// Adds it to `part`, which keeps `clock`, in `score`, which has its length.
    pub(crate) fn add_to(
        mut self,
        part: &mut Part,
        clock: &Clock,
        score: &Score,
        copies: &mut Copies,
    ) -> Result<()> {
        let contour = match &mut self.value {
            ControlValue::Constant(value) => Contour::constant(*value),
            ControlValue::Contour(resolved, clock) => {
                on_score_clock(&resolved.contour, clock, score.length(), copies)
            }
            ControlValue::Drawn(_) if part.notes().is_empty() => return Ok(()),
            ControlValue::Drawn(source) => {
                copies.add(part.notes().len()).and_then(|()| at_onsets(source, part, clock, score))
            }
        };
        contour
            .and_then(|contour| part.add_control(Control::new(self.number, contour)?))
            .map_err(|error| error.in_voice(part.name()).at(&self.place))
    }
}

/// The steps that `source` makes when it is drawn from at each onset of `part`.
fn at_onsets(
    source: &mut Drawn,
    part: &Part,
    clock: &Clock,
    score: &Score,
) -> Result<Contour<f64>> {
    let mut onsets = part
        .notes()
        .chunk_by(|a, b| a.onset() == b.onset())
        .map(|chord| chord[0].onset())
        .peekable();
    let mut contour = Contour::new();
    while let Some(onset) = onsets.next() {
        let step = Step::new(contour.len() as u64, clock.own_time(onset)?);
        let value = source
            .next(&step, |value| in_range(words::number(value)?))
            .map_err(|error| error.in_bar(score.meters().bar_at(onset)))?;
        let to = onsets.peek().copied().or_else(|| onset.checked_add(1)).ok_or_else(too_fine)?;
        contour
            .add(Segment::new(onset, to, value.round(), value.round())?.with_curve(Curve::Step)?)?;
    }
    Ok(contour)
}
