//! `<score>`, its timeline, its choirs and its voices.

use std::collections::{HashMap, HashSet};

use ordinate_compose::{
    Choir, KeyBuilder, MarkerBuilder, MeterBuilder, Piece, TempoBuilder, Voice, choir, key, marker,
    meter, piece, tempo, voice,
};
use ordinate_report::{Error, Result, Warning};
use ordinate_score::Instrument;

use super::includes::{is_brought, score_element};
use super::{Maybe, Reader, Tag};
use crate::limits::MOST_HOLDERS;
use crate::vocabulary::{self, Role};
use crate::xml::Node;

/// The warning for a `<tempo>` or a `<dynamics>` that stands between notes, as a mark would.
fn governs_all(tag: &Tag<'_>) -> Warning {
    Warning::new(format!(
        "`<{}>` applies to the whole voice, including the notes before it",
        tag.element.name
    ))
    .help("move it to the top, and give it a `<segment>` for each change")
    .at(&tag.place())
}

/// Names for the voices that have none.
#[derive(Default)]
pub(super) struct VoiceNames {
    written: HashSet<String>,
    /// How many names each instrument has given.
    made: HashMap<&'static str, usize>,
}

impl VoiceNames {
    fn of<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Self {
        let names = nodes.filter(|node| node.is("voice")).filter_map(|node| node.get("name"));
        Self { written: names.map(|name| name.to_lowercase()).collect(), made: HashMap::new() }
    }

    /// `flute`, then `flute 2`, and so on.
    fn make(&mut self, instrument: Instrument) -> String {
        let made = self.made.entry(instrument.name()).or_default();
        loop {
            *made += 1;
            let name =
                if *made == 1 { instrument.to_string() } else { format!("{instrument} {made}") };
            if !self.written.contains(&name.to_lowercase()) {
                return name;
            }
        }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn score(&mut self, root: Node<'a>) -> Result<Piece> {
        let element = score_element(root)?;
        let nodes = || root.subtree().chain(self.included.nodes());
        check_size(nodes())?;
        self.voice_names = VoiceNames::of(nodes());
        let tag = self.open(root, element);
        let mut piece = piece(tag.text("title").unwrap_or_default())
            .written_at(tag.place())
            .maybe(tag.text("composer"), Piece::composer)
            .maybe(self.count(&tag, "seed"), Piece::seed)
            .maybe(self.value(&tag, "length"), Piece::length);
        let (mut has_tempo, mut has_form) = (false, false);
        for node in root.children() {
            let Some(child) = self.child(&tag, node) else { continue };
            piece = match child.element.name {
                "tempo" => piece.maybe(self.tempo(&child, &mut has_tempo), Piece::tempo),
                "meter" => piece.meter(self.meter(&child)),
                "key" => piece.key(self.key(&child)),
                "marker" => piece.marker(self.marker(&child)),
                "control" => piece.control(self.control(&child)),
                "form" => piece.maybe(self.form(&child, &mut has_form), Piece::form),
                _ => self.shared(piece, &tag, &child),
            };
        }
        Ok(piece)
    }

    /// `piece`, with `tag`: one of the elements that an `<include>` brings too, or the score's dynamics.
    fn shared(&mut self, piece: Piece, score: &Tag<'a>, tag: &Tag<'a>) -> Piece {
        match tag.element.name {
            "voice" => piece.voice(self.voice(tag)),
            "choir" => piece.choir(self.choir(tag)),
            "section" => piece.section(self.section(tag)),
            "include" => self.include(piece, score, tag),
            _ => self.define(piece, score, tag),
        }
    }

    fn include(&mut self, mut piece: Piece, score: &Tag<'a>, tag: &Tag<'a>) -> Piece {
        let Some((root, folder)) = self.included.at(tag.node) else { return piece };
        let outer = std::mem::replace(&mut self.files.folder, folder.to_owned());
        for node in root.children().filter(|&node| is_brought(node)) {
            if let Some(child) = self.child(score, node) {
                piece = self.shared(piece, score, &child);
            }
        }
        self.files.folder = outer;
        piece
    }

    pub(super) fn tempo(&mut self, tag: &Tag<'a>, is_given: &mut bool) -> Option<TempoBuilder> {
        self.first_of_its_kind(tag, is_given, "write each change as a `<segment>` of the first")?;
        let tempo = tempo(self.held(tag, Some("bpm"))).written_at(tag.place());
        Some(
            tempo
                .maybe(self.value(tag, "beat"), TempoBuilder::beat)
                .maybe(tag.text("text"), TempoBuilder::text),
        )
    }

    pub(super) fn meter(&mut self, tag: &Tag<'a>) -> MeterBuilder {
        let meter = match tag
            .node
            .children()
            .next()
            .and_then(|_| self.only_child(tag, Some("signature")))
        {
            Some(child) => meter(self.source(&child)),
            None => {
                self.require(tag, |it| it.name == "signature");
                meter(tag.text("signature").as_deref().unwrap_or("4/4"))
            }
        };
        meter
            .written_at(tag.place())
            .maybe(self.value(tag, "at"), MeterBuilder::at)
            .maybe(self.value(tag, "pickup"), MeterBuilder::pickup)
    }

    pub(super) fn key(&mut self, tag: &Tag<'a>) -> KeyBuilder {
        key(tag.text("name").as_deref().unwrap_or("C major"))
            .written_at(tag.place())
            .maybe(self.value(tag, "at"), KeyBuilder::at)
    }

    fn marker(&mut self, tag: &Tag<'a>) -> MarkerBuilder {
        marker(tag.text("text").unwrap_or_default())
            .written_at(tag.place())
            .maybe(self.value(tag, "at"), MarkerBuilder::at)
    }

    fn choir(&mut self, tag: &Tag<'a>) -> Choir {
        let mut choir = choir(tag.text("name").unwrap_or_default()).written_at(tag.place());
        for node in tag.node.children() {
            let Some(child) = self.child(tag, node) else { continue };
            choir = match child.element.name {
                "voice" => choir.voice(self.voice(&child)),
                "choir" => choir.choir(self.choir(&child)),
                "control" => choir.control(self.control(&child)),
                "rules" => self.rules(tag, &child, choir, Choir::rule),
                _ => self.define(choir, tag, &child),
            };
        }
        choir
    }

    fn voice(&mut self, tag: &Tag<'a>) -> Voice {
        let instrument = self.instrument(tag);
        let name = tag
            .text("name")
            .map(String::from)
            .unwrap_or_else(|| self.voice_names.make(instrument.unwrap_or_default()));
        let voice = voice(name)
            .written_at(tag.place())
            .maybe(instrument, Voice::instrument)
            .maybe(self.whole(tag, "channel"), Voice::channel)
            .maybe(tag.text("clef").as_deref(), Voice::clef)
            .maybe(self.value(tag, "at"), Voice::at)
            .maybe(self.value(tag, "swing"), Voice::swing)
            .maybe(self.value(tag, "swing-unit"), Voice::swing_unit)
            .maybe(self.count(tag, "seed"), Voice::seed)
            .maybe(self.count(tag, "keep"), Voice::keep)
            .maybe(self.flag(tag, "mute").filter(|&it| it), |voice, _| voice.mute());
        self.filled(voice, tag)
    }

    /// `voice`, with what a `<voice>` and a `<part>` can both say and hold.
    pub(super) fn filled(&mut self, voice: Voice, tag: &Tag<'a>) -> Voice {
        let mut voice = voice
            .maybe(tag.text("chords").as_deref(), Voice::chords)
            .maybe(self.keyword(tag, "staff"), Voice::staff);
        let (mut has_tempo, mut has_music) = (false, false);
        let mut amid_music = None;
        for node in tag.node.children() {
            let Some(child) = self.child(tag, node) else { continue };
            match (child.element.role, child.element.name) {
                (Role::Music, _) => {
                    has_music = true;
                    self.files.warnings.extend(amid_music.take());
                }
                (_, "tempo" | "dynamics") if has_music => amid_music = Some(governs_all(&child)),
                _ => {}
            }
            voice = match (child.element.role, child.element.name) {
                (Role::Music, _) => voice.then(self.music(&child)),
                (_, "tempo") => voice.maybe(self.tempo(&child, &mut has_tempo), Voice::tempo),
                (_, "meter") => voice.meter(self.meter(&child)),
                (_, "control") => voice.control(self.control(&child)),
                (_, "rules") => self.rules(tag, &child, voice, Voice::rule),
                _ => self.define(voice, tag, &child),
            };
        }
        voice
    }
}

/// Refuses a spec with too many voices, generators and the like, before any is built.
fn check_size<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Result<()> {
    let is_holder = |node: &Node<'_>| {
        let element = vocabulary::element(node.name());
        element.is_some_and(|element| !element.holds.is_empty() && element.name != "meter")
    };
    nodes.filter(is_holder).nth(MOST_HOLDERS).map_or(Ok(()), |node| {
        let kinds = "voices, generators, sources and other elements that can hold more";
        Err(Error::new(format!("the spec has more than {MOST_HOLDERS} {kinds}"))
            .help("write repeated music only once, in a `<repeat>` or a `<phrase>`")
            .at(&node.name_place()))
    })
}
