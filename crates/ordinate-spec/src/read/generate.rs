//! `<generate>` and its parameters.

use ordinate_chance::Source;
use ordinate_compose::{Generate, Music, Rests, generate};
use ordinate_report::Error;

use super::music::placed;
use super::{Maybe, Reader, Tag};

type Setter = fn(Generate, Source) -> Generate;

const PARAMETERS: [(&str, Setter); 13] = [
    ("duration", Generate::duration),
    ("density", Generate::density),
    ("pitch", Generate::pitch),
    ("degree", Generate::degree),
    ("velocity", Generate::velocity),
    ("gate", Generate::gate),
    ("glide", Generate::glide),
    ("glide-to", Generate::glide_to),
    ("articulation", Generate::articulation),
    ("slur", Generate::slur),
    ("sustain", Generate::sustain),
    ("strike", Generate::strike),
    ("chord", Generate::chord),
];

impl<'a> Reader<'a> {
    pub(super) fn generate(&mut self, tag: &Tag<'a>) -> Music {
        let rests = self.keyword(tag, "rests");
        let mut generate = placed!(self, tag, generate())
            .maybe(tag.text("name"), Generate::name)
            .maybe(tag.text("like"), Generate::like)
            .maybe(self.count(tag, "seed"), Generate::seed)
            .maybe(self.value(tag, "length"), Generate::length)
            .maybe(self.count(tag, "count"), Generate::count)
            .maybe(tag.text("scale").as_deref(), Generate::scale)
            .maybe(
                rests.map(|word| if word == "skip" { Rests::Skip } else { Rests::Draw }),
                Generate::rests,
            );
        generate = self.timing(generate, tag);
        for (name, set) in PARAMETERS {
            generate = generate.maybe(self.value(tag, name).map(Source::new), set);
        }
        let mut given = Vec::new();
        for node in tag.node.children() {
            let Some(child) = self.child(tag, node) else { continue };
            let name = child.element.name;
            let Some(&(_, set)) = PARAMETERS.iter().find(|(known, _)| *known == name) else {
                generate = self.rules(generate, &child);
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
            generate = self.parameter(generate, tag, &child, set);
        }
        generate.into()
    }

    fn parameter(
        &mut self,
        generate: Generate,
        parent: &Tag<'a>,
        tag: &Tag<'a>,
        set: Setter,
    ) -> Generate {
        let source = self.held(tag, Some("value"));
        let mut generate = set(generate.written_at(tag.place_of("value")), source);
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
