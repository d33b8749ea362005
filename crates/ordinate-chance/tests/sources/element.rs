//! Reads the plain XML of the catalogue's examples, for the tests and the benchmark.

use std::sync::Arc;

use ordinate_chance::catalogue::{Argument, Arguments, Kind, Parameter, find};
use ordinate_chance::{Source, of_step};
use ordinate_report::{Document, Place};
use ordinate_time::Value;

/// What a written number becomes.
pub(crate) type Motion = fn(Value) -> Source;

pub(crate) const STEADY: Motion = Source::new;

/// A number that is a little different at every step.
pub(crate) const WOBBLING: Motion = |value| {
    let number = value.number().unwrap();
    of_step(move |step| number * (1.0 - (step.number() % 8) as f64 * 1e-4))
};

pub(crate) fn read(text: &str, motion: Motion) -> Source {
    Reader { document: Document::new("a.xml", text), at: 0, motion }.source()
}

struct Reader {
    document: Arc<Document>,
    at: usize,
    motion: Motion,
}

impl Reader {
    fn rest(&self) -> &str {
        &self.document.text()[self.at..]
    }

    fn name(&self) -> &str {
        self.rest()[1..].split([' ', '/', '>']).next().unwrap()
    }

    fn source(&mut self) -> Source {
        let entry = find(self.name()).unwrap();
        let (mut arguments, is_open) = self.tag(entry.parameters);
        while is_open && !self.rest().starts_with("</") {
            match entry.holds.item.filter(|item| item.name == self.name()) {
                Some(item) => arguments.item(self.tag(item.parameters).0),
                None => arguments.hold(self.source()),
            }
        }
        self.at += if is_open { entry.name.len() + 3 } else { 0 };
        entry.build(arguments)
    }

    /// The attributes of the next tag, and whether children follow it.
    fn tag(&mut self, parameters: &[Parameter]) -> (Arguments, bool) {
        let tag = &self.rest()[..=self.rest().find('>').unwrap()];
        let span = self.at..self.at + tag.len();
        let mut arguments = Arguments::new(Place::new(&self.document, span.clone()));
        for pair in tag.split('"').collect::<Vec<_>>().chunks_exact(2) {
            let name = pair[0].rsplit(' ').next().unwrap().trim_end_matches('=');
            let parameter = parameters.iter().find(|parameter| parameter.name == name).unwrap();
            arguments.set(parameter.name, self.argument(parameter.kind, pair[1]));
        }
        let is_open = !tag.ends_with("/>");
        self.at = span.end;
        (arguments, is_open)
    }

    fn argument(&self, kind: Kind, text: &str) -> Argument {
        let list = || Value::list(text).unwrap();
        match kind {
            Kind::Number => Argument::Number((self.motion)(text.into())),
            Kind::Whole => Argument::Whole(text.parse().unwrap()),
            Kind::Value => Argument::Value(text.into()),
            Kind::Values => Argument::Values(list()),
            Kind::Weights => Argument::Weights(list().into_iter().map(self.motion).collect()),
            Kind::Wholes => {
                Argument::Wholes(text.split(' ').map(|item| item.parse().unwrap()).collect())
            }
            Kind::Flag => Argument::Flag(text == "true"),
            Kind::Keyword(_) | Kind::Text => Argument::Text(text.into()),
            Kind::Phrase => Argument::Phrase(text.into()),
        }
    }
}
