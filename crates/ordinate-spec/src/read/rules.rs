//! `<rules>`.

use ordinate_chance::Source;
use ordinate_compose::{
    Generate, LeapRule, MotionRule, Rule, above, below, end, fresh, intervals, no_direct,
    no_parallels, start,
};

use super::{Maybe, Reader, Tag};

impl<'a> Reader<'a> {
    /// `generate`, with each rule that `tag` holds.
    pub(super) fn rules(&mut self, generate: Generate, tag: &Tag<'a>) -> Generate {
        tag.node.children().fold(generate, |generate, node| {
            let rule = self.child(tag, node).map(|child| self.rule(&child));
            generate.maybe(rule, Generate::rule)
        })
    }

    fn rule(&mut self, tag: &Tag<'a>) -> Rule {
        let with = || tag.text("with").unwrap_or_default();
        let rule = match tag.element.name {
            "range" => Rule::range(self.bound(tag, "min"), self.bound(tag, "max")),
            "leap" => LeapRule::new(self.bound(tag, "max"))
                .maybe(self.list(tag, "allow").as_deref(), LeapRule::allow)
                .into(),
            "fresh" => fresh(self.value(tag, "last").unwrap_or(1.into())),
            "start" => start(&*self.list(tag, "pitch").unwrap_or_default()),
            "end" => end(&*self.list(tag, "pitch").unwrap_or_default()),
            "intervals" => intervals(with(), &*self.list(tag, "allow").unwrap_or_default()),
            "above" => above(with()),
            "below" => below(with()),
            "no-parallels" => self.motion(tag, no_parallels(with())),
            _ => self.motion(tag, no_direct(with())),
        };
        rule.written_at(tag.place())
            .maybe(self.value(tag, "from"), Rule::from)
            .maybe(self.value(tag, "to"), Rule::to)
            .maybe(self.value(tag, "weight"), Rule::weight)
    }

    fn bound(&mut self, tag: &Tag<'a>, name: &str) -> Option<Source> {
        self.value(tag, name).map(Source::new)
    }

    fn motion(&mut self, tag: &Tag<'a>, rule: MotionRule) -> Rule {
        rule.maybe(self.list(tag, "intervals").as_deref(), MotionRule::intervals).into()
    }
}
