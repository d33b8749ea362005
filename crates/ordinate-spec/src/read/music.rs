//! The elements of music.

use ordinate_chance::Source;
use ordinate_compose::{
    Material, Music, NoteBuilder, Notes, Parameter, Play, Repeat, Together, note, play, repeat,
    rest, together,
};
use ordinate_report::Error;
use ordinate_time::{Value, r};

use super::{Maybe, Reader, Tag, failed};

/// `$builder`, told where it was written, where it starts and what plays it.
macro_rules! placed {
    ($reader:expr, $tag:expr, $builder:expr) => {
        $builder
            .written_at($tag.place())
            .maybe($reader.value($tag, "at"), |builder, at| builder.at(at))
            .maybe($reader.instrument($tag), |builder, sound| builder.instrument(sound))
    };
}
pub(super) use placed;

/// The parameters that written notes take.
fn of_all_notes() -> impl Iterator<Item = &'static Parameter> + Clone {
    Parameter::ALL.iter().filter(|parameter| parameter.is_of_all_notes())
}

impl<'a> Reader<'a> {
    pub(super) fn music(&mut self, tag: &Tag<'a>) -> Music {
        match tag.element.name {
            "note" => self.note(tag),
            "rest" => self.rest(tag),
            "notes" => self.notes(tag),
            "play" => self.play(tag),
            "repeat" => self.repeat(tag),
            "together" => self.together(tag),
            "midi" | "musicxml" => self.material(tag),
            _ => self.generate(tag),
        }
    }

    /// `holder`, with each element that `tag` holds added to it.
    pub(super) fn held_music<H>(&mut self, tag: &Tag<'a>, holder: H, add: fn(H, Music) -> H) -> H {
        tag.node.children().fold(holder, |holder, node| {
            let music = self.child(tag, node).map(|child| self.music(&child));
            holder.maybe(music, add)
        })
    }

    fn duration(&mut self, tag: &Tag<'a>) -> Value {
        self.value(tag, "duration").unwrap_or(r(1, 4).into())
    }

    fn note(&mut self, tag: &Tag<'a>) -> Music {
        let pitch = self.pitch(tag).map_or_else(failed, Source::new);
        let note = placed!(self, tag, note(pitch, self.duration(tag)))
            .maybe(self.value(tag, "velocity"), |note, velocity| note.velocity(velocity));
        self.parameters(tag, note, of_all_notes(), NoteBuilder::set).into()
    }

    fn rest(&mut self, tag: &Tag<'a>) -> Music {
        placed!(self, tag, rest(self.duration(tag)))
            .maybe(self.keyword(tag, "staff"), NoteBuilder::staff)
            .into()
    }

    fn notes(&mut self, tag: &Tag<'a>) -> Music {
        let pitches = self.list(tag, "pitches");
        self.require(tag, |it| it.name == "pitches");
        if let Some((_, place)) = tag.node.text().filter(|_| tag.has("pitches")) {
            let error =
                Error::new("`<notes>` has both `pitches` and text").help("keep one of the two");
            self.mistakes.note(tag.node, error.at(&place));
        }
        let mut notes = Notes::listed(pitches.as_deref().unwrap_or("rest"));
        for (text, place) in tag.node.texts() {
            if self.has_room_for(tag, "pitches", &text) {
                notes = notes.typed(text, place);
            }
        }
        let notes = placed!(self, tag, notes)
            .maybe(self.list(tag, "durations").as_deref(), Notes::durations)
            .maybe(self.list(tag, "velocities").as_deref(), Notes::velocities);
        self.parameters(tag, notes, of_all_notes(), Notes::set).into()
    }

    fn play(&mut self, tag: &Tag<'a>) -> Music {
        let is_section = if tag.has("phrase") != tag.has("section") {
            tag.has("section")
        } else {
            self.is_in_form
        };
        let name = if is_section { "section" } else { "phrase" };
        self.require(tag, |it| it.name == name);
        if tag.has("phrase") && tag.has("section") {
            self.one_of(tag, &["phrase", "section"]);
        }
        placed!(self, tag, play(&*tag.text(name).unwrap_or_default()))
            .naming_a_section(is_section)
            .maybe(self.value(tag, "bar"), Play::bar)
            .maybe(self.value(tag, "rotate"), Play::rotate)
            .maybe(self.switch(tag, "reverse"), Play::reverse_if)
            .maybe(self.value(tag, "invert"), Play::invert)
            .maybe(self.value(tag, "transpose"), Play::transpose)
            .maybe(self.value(tag, "degrees"), Play::degrees)
            .maybe(tag.text("scale").as_deref(), Play::scale)
            .maybe(self.value(tag, "stretch"), Play::stretch)
            .maybe(self.times(tag, "repeat"), Play::repeat)
            .maybe(self.value(tag, "length").map(Source::new), Play::length)
            .maybe(tag.text("into").as_deref(), Play::into_scale)
            .maybe(self.flag(tag, "vary").filter(|&it| it), |play, _| play.vary())
            .maybe(tag.text("without"), Play::without)
            .maybe(tag.text("marker"), Play::marker)
            .maybe(self.value(tag, "end"), Play::end)
            .maybe(tag.text("lyrics"), Play::lyrics)
            .maybe(self.value(tag, "dynamics"), Play::dynamics)
            .maybe(self.keyword(tag, "staff"), Play::staff)
            .into()
    }

    fn repeat(&mut self, tag: &Tag<'a>) -> Music {
        let repeat = placed!(self, tag, repeat(self.times(tag, "times").unwrap_or(1.into())))
            .maybe(self.keyword(tag, "staff"), Repeat::staff);
        self.held_music(tag, repeat, Repeat::then).into()
    }

    fn together(&mut self, tag: &Tag<'a>) -> Music {
        let together =
            placed!(self, tag, together()).maybe(self.keyword(tag, "staff"), Together::staff);
        self.held_music(tag, together, Together::with).into()
    }

    pub(super) fn material(&mut self, tag: &Tag<'a>) -> Music {
        let score = self.score_file(tag).ok_or_else(Error::already_reported);
        placed!(self, tag, Material::read(score))
            .maybe(self.keyword(tag, "staff"), Material::staff)
            .into()
    }
}
