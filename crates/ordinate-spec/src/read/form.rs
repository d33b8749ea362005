//! `<section>` and `<form>`.

use ordinate_compose::{Form, Section, form, section, voice};

use super::{Maybe, Reader, Tag};

impl<'a> Reader<'a> {
    pub(super) fn section(&mut self, tag: &Tag<'a>) -> Section {
        let mut section = section(tag.text("name").unwrap_or_default())
            .written_at(tag.place())
            .maybe(self.value(tag, "length"), Section::length);
        let mut has_tempo = false;
        for node in tag.node.children() {
            let Some(child) = self.child(tag, node) else { continue };
            section = match child.element.name {
                "part" => {
                    let part =
                        voice(child.text("voice").unwrap_or_default()).written_at(child.place());
                    section.part(self.filled(part, &child))
                }
                "tempo" => section.maybe(self.tempo(&child, &mut has_tempo), Section::tempo),
                "meter" => section.meter(self.meter(&child)),
                "key" => section.key(self.key(&child)),
                _ => self.define(section, tag, &child),
            };
        }
        section
    }

    pub(super) fn form(&mut self, tag: &Tag<'a>, is_given: &mut bool) -> Option<Form> {
        self.first_of_its_kind(tag, is_given, "put all the plays in the first")?;
        self.is_in_form = true;
        let form = self.held_music(tag, form().written_at(tag.place()), Form::then);
        self.is_in_form = false;
        Some(form)
    }
}
