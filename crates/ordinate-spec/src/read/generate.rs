//! `<generate>` and its parameters.

use ordinate_chance::Source;
use ordinate_compose::{Generate, Music, Parameter, Rests, generate};
use ordinate_report::Error;

use super::music::placed;
use super::{Maybe, Reader, Tag};

impl<'a> Reader<'a> {
    pub(super) fn generate(&mut self, tag: &Tag<'a>) -> Music {
        let rests = self.keyword(tag, "rests");
        let mut generate = placed!(self, tag, generate())
            .maybe(tag.text("name"), Generate::name)
            .maybe(tag.text("like"), Generate::like)
            .maybe(self.count(tag, "seed"), Generate::seed)
            .maybe(self.value(tag, "length").map(Source::new), Generate::length)
            .maybe(self.value(tag, "anchor"), Generate::anchor)
            .maybe(tag.text("from").as_deref(), Generate::from)
            .maybe(self.value(tag, "delay"), Generate::delay)
            .maybe(self.times(tag, "count"), Generate::count)
            .maybe(tag.text("scale").as_deref(), Generate::scale)
            .maybe(
                rests.map(|word| if word == "skip" { Rests::Skip } else { Rests::Draw }),
                Generate::rests,
            );
        generate = self.timing(generate, tag);
        generate = self.parameters(tag, generate, Parameter::ALL.iter(), Generate::set);
        let mut given = Vec::new();
        for node in tag.node.children() {
            let Some(child) = self.child(tag, node) else { continue };
            let name = child.element.name;
            let Some(&parameter) = Parameter::ALL.iter().find(|it| it.name() == name) else {
                generate = self.rules(tag, &child, generate, Generate::rule);
                continue;
            };
            if tag.has(name) || given.contains(&name) {
                let help = if tag.has(name) {
                    "keep the attribute or the element"
                } else {
                    "keep one of the two"
                };
                let error = Error::new(format!("`{name}` is given twice")).help(help);
                self.mistakes.note(node, error.at(&node.name_place()));
            } else {
                given.push(name);
            }
            generate = self.parameter(generate, tag, &child, parameter);
        }
        generate.into()
    }

    /// `builder`, with each of `parameters` that `tag` has as an attribute.
    pub(super) fn parameters<B>(
        &mut self,
        tag: &Tag<'a>,
        builder: B,
        parameters: impl Iterator<Item = &'static Parameter> + Clone,
        set: fn(B, Parameter, Source) -> B,
    ) -> B {
        tag.names().fold(builder, |builder, name| {
            let Some(&parameter) =
                parameters.clone().find(|it| it.name().eq_ignore_ascii_case(name))
            else {
                return builder;
            };
            builder.maybe(self.value(tag, parameter.name()), |builder, value| {
                set(builder, parameter, Source::new(value))
            })
        })
    }

    fn parameter(
        &mut self,
        generate: Generate,
        parent: &Tag<'a>,
        tag: &Tag<'a>,
        parameter: Parameter,
    ) -> Generate {
        let source = self.held(tag, Some("value"));
        let mut generate = generate.written_at(tag.place_of("value")).set(parameter, source);
        if tag.element.name == "duration" {
            for name in
                ["unit", "grid"].into_iter().filter(|name| tag.has(name) && parent.has(name))
            {
                let error = Error::new(format!("`{name}` is given twice"));
                self.blame(tag, name, error.help("keep it here or on `<generate>`"));
            }
            generate = self.timing(generate.written_at(tag.place()), tag);
        }
        generate.written_at(parent.place())
    }

    fn timing(&mut self, generate: Generate, tag: &Tag<'a>) -> Generate {
        generate
            .maybe(self.value(tag, "unit"), Generate::unit)
            .maybe(self.value(tag, "grid"), Generate::grid)
    }
}
