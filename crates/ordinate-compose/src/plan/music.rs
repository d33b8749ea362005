//! From the elements of a voice or a phrase to their cursors.

use std::sync::Arc;

use super::extent::count;
use super::generator::generator;
use super::play::play;
use super::setting::{Owner, Setting};
use crate::resolve::tree::{Element, Kind};
use crate::resolve::{MAX_DEPTH, too_deep};
use crate::run::{Cursor, Node, Repeat, Sequence, Steps, Together};

/// The cursors of `music`. Those with a mistake, which is reported, may be left out.
pub(super) fn nodes(music: &[Element], outer: Setting<'_>) -> Vec<Node> {
    if let Some(first) = music.first().filter(|_| outer.depth >= MAX_DEPTH) {
        outer.findings().report(too_deep().at(&first.place));
        return Vec::new();
    }
    let setting = Setting { depth: outer.depth + 1, ..outer };
    let unchecked = music.iter().take_while(|_| !setting.findings().is_full());
    unchecked.filter_map(|element| node(element, setting)).collect()
}

fn node(element: &Element, setting: Setting<'_>) -> Option<Node> {
    setting.pay_if_redrawn(if let Kind::Steps(steps) = &element.kind { steps.len() } else { 1 })?;
    let at = setting.position(element.at.as_deref(), "at");
    let cursor: Box<dyn Cursor> = match &element.kind {
        Kind::Steps(steps) => {
            for step in steps.iter().filter(|step| step.names_a_drum) {
                let instrument = step.notes.first().and_then(|note| note.instrument());
                setting.name_a_drum(&step.place.attribute("pitch"), instrument);
            }
            Box::new(Steps { steps: Arc::clone(steps), paused: None })
        }
        Kind::Generate(resolved) => Box::new(generator(resolved, setting)?),
        Kind::Play(resolved) => Box::new(play(resolved, setting)?),
        Kind::Repeat(times, streams, music) => {
            let times =
                count(times, "times", Setting { path: streams.under(setting.path), ..setting });
            Box::new(Repeat::new(times, Sequence::new(nodes(music, setting))))
        }
        Kind::Together(music) => {
            // Searches draw on one reserve of effort, so the order in which they run matters.
            let is_whole = !matches!(setting.owner, Owner::Voice { is_endless: true, .. })
                && music.iter().filter(|it| it.searches).count() > 1;
            Box::new(Together::new(nodes(music, setting), is_whole))
        }
        Kind::Material(material) => Box::new(material.clone()),
    };
    Some(Node::new(cursor, at, element.is_endless, element.place.clone()))
}
