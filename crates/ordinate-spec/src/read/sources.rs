//! Sources, and the segments that may stand for one.

use ordinate_chance::Source;
use ordinate_chance::catalogue::{self, Argument, Arguments, Kind, Parameter};
use ordinate_compose::{Data, Follow, follow, hertz};
use ordinate_report::{Error, Result};
use ordinate_time::{ContourBuilder, SegmentBuilder, Value, contour, segment};

use super::attributes::whole;
use super::{Maybe, Reader, Tag, failed, suggest};
use crate::vocabulary::{self, Role};
use crate::xml::Node;

impl<'a> Reader<'a> {
    /// A source that is a whole document.
    pub(super) fn lone_source(&mut self, root: Node<'a>) -> Source {
        let Some(element) = vocabulary::element(root.name()) else { return self.no_source(root) };
        match (element.role, element.name) {
            (Role::Driver | Role::Source, _) => {
                let tag = self.open(root, element);
                self.source(&tag)
            }
            (Role::Parameter, _) | (_, "source" | "contour") => {
                let tag = self.open_leniently(root, element);
                self.held(&tag, element.attribute("value").map(|value| value.name))
            }
            _ => self.no_source(root),
        }
    }

    fn no_source(&mut self, root: Node<'a>) -> Source {
        self.mistakes.note(root, suggest::no_source(root).at(&root.name_place()));
        failed()
    }

    /// The one thing that `tag` gives: its attribute `constant`, one source, or segments.
    pub(super) fn held(&mut self, tag: &Tag<'a>, constant: Option<&str>) -> Source {
        let value = constant.and_then(|name| self.value(tag, name));
        let mut source = value.map(Source::new);
        let mut segments: Option<ContourBuilder> = None;
        for node in tag.node.children() {
            let Some(child) = self.child(tag, node) else { continue };
            let is_segment = child.element.name == "segment";
            if source.is_some() || segments.is_some() && !is_segment {
                let error = suggest::second_source(tag, constant.filter(|name| tag.has(name)));
                self.mistakes.note(tag.node, error.at(&node.name_place()));
                return failed();
            } else if is_segment {
                let begun = segments.unwrap_or_else(|| contour().written_at(tag.place()));
                segments = Some(begun.then(self.segment(&child)));
            } else {
                source = Some(self.source(&child));
            }
        }
        let is_local = self.keyword(tag, "time") == Some("local");
        let is_looping = self.flag(tag, "loop") == Some(true);
        if let Some(segments) = segments {
            let segments = if is_local { segments.local() } else { segments };
            return Source::new(if is_looping { segments.looping() } else { segments });
        }
        let Some(source) = source else {
            self.mistakes.note_lack(tag.node, suggest::nothing_held(tag, constant));
            return failed();
        };
        for (name, _) in [("time", is_local), ("loop", is_looping)].iter().filter(|given| given.1) {
            let error =
                Error::new(format!("`{name}` applies to segments, and there are none here"));
            self.blame(
                tag,
                name,
                error.help("put it on the `<contour>` that is read, or remove it"),
            );
        }
        source
    }

    /// The one element that `tag` holds, where it has no attribute `constant` instead.
    pub(super) fn only_child(&mut self, tag: &Tag<'a>, constant: Option<&str>) -> Option<Tag<'a>> {
        let given = constant.filter(|name| tag.has(name));
        let mut first = None;
        for node in tag.node.children() {
            let Some(child) = self.child(tag, node) else { continue };
            if first.is_some() || given.is_some() {
                self.mistakes
                    .note(tag.node, suggest::second_source(tag, given).at(&node.name_place()));
                break;
            }
            first = Some(child);
        }
        if first.is_none() && given.is_none() {
            self.mistakes.note_lack(tag.node, suggest::nothing_held(tag, constant));
        }
        first
    }

    /// `<follow>`, `<data>` or `<hertz>`.
    fn source_of_piece(&mut self, tag: &Tag<'a>) -> Source {
        match tag.element.name {
            "follow" => Source::new(
                follow(tag.text("voice").unwrap_or_default())
                    .written_at(tag.place())
                    .maybe(self.keyword(tag, "parameter"), Follow::parameter)
                    .maybe(self.value(tag, "delay"), Follow::delay),
            ),
            "data" => Source::new(
                Data::read(self.column(tag).ok_or_else(Error::already_reported), None)
                    .written_at(tag.place()),
            ),
            _ => {
                let frequencies =
                    self.only_child(tag, None).map_or_else(failed, |it| self.source(&it));
                Source::new(hertz(frequencies).written_at(tag.place()))
            }
        }
    }

    fn segment(&mut self, tag: &Tag<'a>) -> SegmentBuilder {
        segment(self.value(tag, "to").unwrap_or_else(|| Value::from("")))
            .written_at(tag.place())
            .maybe(self.value(tag, "from"), SegmentBuilder::from)
            .maybe(self.value(tag, "origin"), SegmentBuilder::origin)
            .maybe(self.value(tag, "goal"), SegmentBuilder::goal)
            .maybe(self.parsed(tag, "curve", str::parse), SegmentBuilder::curve)
    }

    /// A driver, a transform or a selector.
    pub(super) fn source(&mut self, tag: &Tag<'a>) -> Source {
        let Some(entry) = catalogue::find(tag.element.name) else {
            return self.source_of_piece(tag);
        };
        let mut arguments = self.arguments(tag, entry.parameters);
        // Those of an element that holds nothing were refused when it was opened.
        for node in tag.node.children().filter(|_| !tag.element.holds.is_empty()) {
            let Some(child) = self.child(tag, node) else { continue };
            match entry.holds.item.filter(|item| item.name == child.element.name) {
                Some(item) => arguments.item(self.arguments(&child, item.parameters)),
                None => arguments.hold(self.source(&child)),
            }
        }
        entry.build(arguments)
    }

    fn arguments(&mut self, tag: &Tag<'a>, parameters: &'static [Parameter]) -> Arguments {
        let mut arguments = Arguments::new(tag.place());
        for parameter in parameters.iter().filter(|parameter| tag.has(parameter.name)) {
            let unread = || Argument::Failed(Error::already_reported());
            arguments.set(parameter.name, self.argument(tag, parameter).unwrap_or_else(unread));
        }
        arguments
    }

    fn argument(&mut self, tag: &Tag<'a>, parameter: &Parameter) -> Option<Argument> {
        let name = parameter.name;
        Some(match parameter.kind {
            Kind::Number => Argument::Number(Source::new(self.value(tag, name)?)),
            Kind::Value => Argument::Value(self.value(tag, name)?),
            Kind::Whole => Argument::Whole(self.whole(tag, name)?),
            Kind::Flag => Argument::Flag(self.flag(tag, name)?),
            Kind::Keyword(_) => Argument::Text(self.keyword(tag, name)?.to_owned()),
            Kind::Text => Argument::Text(self.list(tag, name)?.into_owned()),
            Kind::Phrase => Argument::Phrase(tag.text(name)?.into_owned()),
            Kind::Values => Argument::Values(self.values(tag, name, Ok)?),
            Kind::Weights => {
                Argument::Weights(self.values(tag, name, |value| Ok(Source::new(value)))?)
            }
            Kind::Wholes => {
                Argument::Wholes(self.values(tag, name, |value| whole(name, &value.to_string()))?)
            }
        })
    }

    fn values<T>(
        &mut self,
        tag: &Tag<'a>,
        name: &str,
        each: impl Fn(Value) -> Result<T>,
    ) -> Option<Vec<T>> {
        self.list(tag, name)?;
        self.parsed(tag, name, |text| Value::list(text)?.into_iter().map(each).collect())
    }
}
