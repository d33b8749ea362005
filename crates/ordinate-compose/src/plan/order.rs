//! The order in which a step's parameters are drawn: each after those that it reads.

use ordinate_chance::Read;
use ordinate_report::{Error, Result};

use crate::source::SourceState;
use crate::value::Parameter;

/// The parameters of `sources` in the order to draw them. `Duration` stands for the density too.
///
/// With `waits`, all but the duration wait for the strike, to learn whether the step sounds.
pub(super) fn order(sources: &[(Parameter, SourceState)], waits: bool) -> Result<Vec<Parameter>> {
    let mut sorter = Sorter { sources, waits, order: Vec::new(), path: Vec::new() };
    let mut parameters: Vec<Parameter> =
        sources.iter().map(|(parameter, _)| stage(*parameter)).collect();
    parameters.sort_unstable();
    parameters.into_iter().try_for_each(|parameter| sorter.visit(parameter))?;
    Ok(sorter.order)
}

fn stage(parameter: Parameter) -> Parameter {
    if parameter == Parameter::Density { Parameter::Duration } else { parameter }
}

struct Sorter<'a> {
    sources: &'a [(Parameter, SourceState)],
    waits: bool,
    order: Vec<Parameter>,
    path: Vec<Parameter>,
}

impl Sorter<'_> {
    fn first_given(&self, choices: &[Parameter]) -> Option<Parameter> {
        choices.iter().copied().find(|choice| self.sources.iter().any(|(given, _)| given == choice))
    }

    /// What must be drawn before `parameter`.
    fn needs(&self, parameter: Parameter) -> Vec<Parameter> {
        use Parameter::{
            Chord, Degree, Degrees, Duration, Pitch, Snap, Strike, Sustain, Transpose, Voicing,
        };
        let reads = |read| {
            self.sources
                .iter()
                .any(|(given, source)| stage(*given) == parameter && source.reads.has(read))
        };
        let needs: [(bool, &[Parameter]); 8] = [
            (self.waits && !matches!(parameter, Duration | Strike), &[Strike]),
            (reads(Read::Duration), &[Duration]),
            (reads(Read::Sustain), &[Sustain, Duration]),
            (reads(Read::Pitch) || reads(Read::Degree), &[Pitch, Degree]),
            (matches!(parameter, Pitch | Degree), &[Chord]),
            (matches!(parameter, Pitch | Degree), &[Snap]),
            (matches!(parameter, Pitch | Degree), &[Voicing]),
            (parameter == Pitch, &[Transpose, Degrees]),
        ];
        needs
            .into_iter()
            .filter(|(is_needed, _)| *is_needed)
            .filter_map(|(_, choices)| self.first_given(choices))
            .collect()
    }

    fn visit(&mut self, parameter: Parameter) -> Result<()> {
        if self.order.contains(&parameter) {
            return Ok(());
        } else if let Some(first) = self.path.iter().position(|&link| link == parameter) {
            return Err(self.circle(first));
        }
        self.path.push(parameter);
        self.needs(parameter).into_iter().try_for_each(|need| self.visit(need))?;
        self.path.pop();
        self.order.push(parameter);
        Ok(())
    }

    fn circle(&self, first: usize) -> Error {
        let circle = &self.path[first..];
        let names: Vec<String> =
            circle.iter().chain(&circle[..1]).map(|link| format!("`{}`", link.name())).collect();
        let error = Error::new(format!(
            "these parameters need one another in a circle: {}",
            names.join(" → ")
        ))
        .help(match self.waits && circle.contains(&Parameter::Strike) {
            true => "with `rests=\"skip\"` the other parameters wait for `strike`, so it cannot read them",
            false => "let one of them draw without reading the next",
        });
        let reader = self
            .sources
            .iter()
            .find(|(given, source)| circle.contains(&stage(*given)) && source.reads_a_parameter());
        reader.map_or(error.clone(), |(_, source)| source.blame(error))
    }
}
