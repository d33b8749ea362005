//! What a score, a section, a choir and a voice can hold: definitions, dynamics and controls.

use ordinate_chance::Source;
use ordinate_compose::{
    Choir, ControlBuilder, Harmony, Phrase, Piece, ScaleBuilder, Section, Voice, control, harmony,
    phrase, scale,
};
use ordinate_report::{Error, Place, listed};
use ordinate_time::Value;

use super::{Maybe, Reader, Tag, failed};

/// The attributes of `<scale>` that say what it is; exactly one is given.
const SCALE_FORMS: [&str; 6] = ["steps", "ratios", "cents", "edo", "sieve", "file"];

pub(super) enum Definition {
    Source(String, Source),
    Scale(String, ScaleBuilder),
    Harmony(Harmony),
    Phrase(Phrase),
    Dynamics(Source),
}

/// A builder that takes definitions.
pub(super) trait Scope {
    /// Adds what was written at `place`; the builder's own start tag is at `own_place`.
    fn add(self, definition: Definition, place: Place, own_place: Place) -> Self;
}

macro_rules! scopes {
    ($($builder:ty),*) => {$(
        impl Scope for $builder {
            fn add(self, definition: Definition, place: Place, own_place: Place) -> Self {
                let scope = self.written_at(place);
                let scope = match definition {
                    Definition::Source(name, source) => scope.define(name, source),
                    Definition::Scale(name, scale) => scope.define_scale(name, scale),
                    Definition::Harmony(harmony) => scope.harmony(harmony),
                    Definition::Phrase(phrase) => scope.phrase(phrase),
                    Definition::Dynamics(velocity) => scope.dynamics(velocity),
                };
                scope.written_at(own_place)
            }
        }
    )*};
}
scopes!(Piece, Section, Choir, Voice);

impl<'a> Reader<'a> {
    /// `scope`, which was written as `parent`, with the definition or the dynamics `tag`.
    pub(super) fn define<S: Scope>(&mut self, scope: S, parent: &Tag<'a>, tag: &Tag<'a>) -> S {
        let name = || tag.text("name").unwrap_or_default().into_owned();
        let definition = match tag.element.name {
            "contour" => Definition::Source(name(), self.held(tag, None)),
            "source" => Definition::Source(name(), self.held(tag, Some("value"))),
            "scale" => Definition::Scale(name(), self.scale(tag)),
            "harmony" => Definition::Harmony(self.harmony(tag, name())),
            "phrase" => Definition::Phrase(self.phrase(tag, name())),
            _ => Definition::Dynamics(self.held(tag, Some("value"))),
        };
        scope.add(definition, tag.place(), parent.place())
    }

    fn harmony(&mut self, tag: &Tag<'a>, name: String) -> Harmony {
        let harmony = harmony(name)
            .written_at(tag.place())
            .maybe(self.value(tag, "every"), Harmony::every)
            .maybe(tag.text("key").as_deref(), Harmony::key)
            .maybe(self.value(tag, "length"), Harmony::length)
            .maybe(self.list(tag, "end"), Harmony::end)
            .maybe(self.flag(tag, "loop").filter(|&it| it), |harmony, _| harmony.looping());
        match self.only_child(tag, Some("chords")) {
            Some(child) if child.element.name == "musicxml" => {
                harmony.chords_of(self.material(&child))
            }
            Some(child) => harmony.chords(self.source(&child)),
            None => {
                harmony.chords(self.list(tag, "chords").as_deref().map_or_else(failed, Source::new))
            }
        }
    }

    fn phrase(&mut self, tag: &Tag<'a>, name: String) -> Phrase {
        let phrase =
            phrase(name).written_at(tag.place()).maybe(self.count(tag, "seed"), Phrase::seed);
        self.held_music(tag, phrase, Phrase::then)
    }

    pub(super) fn control(&mut self, tag: &Tag<'a>) -> ControlBuilder {
        let name = self.one_of(tag, &["name", "number"]).and_then(|given| tag.text(given));
        control(name.unwrap_or_default(), self.held(tag, Some("value"))).written_at(tag.place())
    }

    fn scale(&mut self, tag: &Tag<'a>) -> ScaleBuilder {
        let root = self.value(tag, "root").unwrap_or_else(|| Value::from("C4"));
        let begun = scale(root).written_at(tag.place());
        let form = self.one_of(tag, &SCALE_FORMS);
        if tag.has("keymap") && !tag.has("file") {
            let error = Error::new("a `keymap` maps the keys of a Scala file, and there is none");
            self.blame(tag, "keymap", error.help("add `file=\"….scl\"`"));
        }
        match form {
            Some("steps") => begun.maybe(self.list(tag, "steps").as_deref(), ScaleBuilder::steps),
            Some("ratios") => {
                begun.maybe(self.list(tag, "ratios").as_deref(), ScaleBuilder::ratios)
            }
            Some("cents") => begun.maybe(self.list(tag, "cents").as_deref(), ScaleBuilder::cents),
            Some("edo") => begun.maybe(self.value(tag, "edo"), ScaleBuilder::edo),
            Some("sieve") => begun.maybe(tag.text("sieve"), ScaleBuilder::sieve),
            Some(_) => self
                .scala(tag)
                .map_or(begun, |read| ScaleBuilder::from(read).written_at(tag.place())),
            None => begun,
        }
    }

    /// Which of `names` is given. It is a mistake to give none, or several.
    pub(super) fn one_of(&mut self, tag: &Tag<'a>, names: &[&'static str]) -> Option<&'static str> {
        let mut given = names.iter().copied().filter(|name| tag.has(name));
        let (first, element) = (given.next(), tag.element.name);
        match (first, given.next()) {
            (Some(_), None) => {}
            (Some(first), Some(second)) => {
                let error = Error::new(format!("`<{element}>` has both `{first}` and `{second}`"));
                self.blame(tag, second, error.help("keep one of the two"));
            }
            (None, _) => {
                let error = Error::new(format!("`<{element}>` needs {}", listed(names, "or")));
                self.mistakes.note_lack(tag.node, error.help("add one of them"));
            }
        }
        first
    }
}
