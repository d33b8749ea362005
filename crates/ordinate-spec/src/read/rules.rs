//! `<rules>`.

use ordinate_chance::Source;
use ordinate_compose::{
    LeapRule, MotionRule, Rule, above, below, complete, end, fresh, in_scale, intervals, no_direct,
    no_parallels, ordered, resolve, spacing, start,
};

use super::{Maybe, Reader, Tag, failed};

impl<'a> Reader<'a> {
    /// `holder`, which was written as `parent`, with each rule that `tag` holds.
    pub(super) fn rules<H>(
        &mut self,
        parent: &Tag<'a>,
        tag: &Tag<'a>,
        holder: H,
        add: fn(H, Rule) -> H,
    ) -> H {
        tag.node.children().fold(holder, |holder, node| {
            let Some(child) = self.child(tag, node) else { return holder };
            if parent.element.name != "choir"
                && matches!(child.element.name, "no-parallels" | "no-direct")
            {
                self.require(&child, |it| it.name == "with");
            }
            add(holder, self.rule(&child))
        })
    }

    fn rule(&mut self, tag: &Tag<'a>) -> Rule {
        let with = || tag.text("with").unwrap_or_default();
        let scale = || tag.text("scale").unwrap_or_default();
        let rule = match tag.element.name {
            "range" => Rule::range(self.bound(tag, "min"), self.bound(tag, "max")),
            "leap" => LeapRule::new(self.bound(tag, "max"))
                .maybe(self.list(tag, "allow").as_deref(), LeapRule::allow)
                .into(),
            "fresh" => fresh(self.value(tag, "last").unwrap_or(1.into())),
            "start" => start(&*self.list(tag, "pitch").unwrap_or_default()),
            "end" => end(&*self.list(tag, "pitch").unwrap_or_default()),
            "intervals" => intervals(with(), &*self.list(tag, "allow").unwrap_or_default()),
            "in" => in_scale(&*scale()),
            "ordered" => ordered(),
            "spacing" => spacing(self.bound(tag, "max").unwrap_or_else(failed)),
            "complete" => complete(&*scale()),
            "resolve" => resolve(&*scale()),
            "above" => above(with()),
            "below" => below(with()),
            "no-parallels" => self.motion(tag, no_parallels(with())),
            _ => self.motion(tag, no_direct(with())),
        };
        rule.written_at(tag.place())
            .maybe(self.value(tag, "from"), Rule::from)
            .maybe(self.value(tag, "to"), Rule::to)
            .maybe(self.value(tag, "on"), Rule::on)
            .maybe(self.value(tag, "weight"), Rule::weight)
    }

    fn bound(&mut self, tag: &Tag<'a>, name: &str) -> Option<Source> {
        self.value(tag, name).map(Source::new)
    }

    fn motion(&mut self, tag: &Tag<'a>, rule: MotionRule) -> Rule {
        rule.maybe(self.list(tag, "intervals").as_deref(), MotionRule::intervals).into()
    }
}
