//! A finished score as a piece of plain notes.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::slice::Iter;
use std::sync::Arc;

use ordinate_score::{Group, Part, Score};
use ordinate_time::{ContourBuilder, Ratio};

use super::choir::{Member, choir};
use super::material::material;
use super::{Piece, Voice, control, key, marker, meter, piece, tempo, voice};

/// How deep choirs are kept within one another.
const MAX_CHOIR_DEPTH: usize = 50;

/// A piece that renders to the same score, and to which voices can be added.
///
/// ```
/// # use ordinate_compose::{Piece, notes, piece, voice};
/// let score = piece("Tune").voice(voice("Flute").then(notes("C5 D5 E5"))).render()?;
/// let duet = Piece::from(score).voice(voice("Cello").then(notes("C3 G3 C3"))).render()?;
/// assert_eq!(duet.note_count(), 6);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
impl From<Score> for Piece {
    #[track_caller]
    fn from(score: Score) -> Self {
        let (score, mut piece) = (Arc::new(score), piece(""));
        (piece.title, piece.seed) = (score.title().to_owned(), score.seed());
        piece.composer = score.composer().map(str::to_owned);
        (piece.files, piece.warnings) = (score.inputs().to_vec(), score.warnings().to_vec());
        // With no length, voices that are added are not cut off.
        if score.has_stated_length()
            || score.length() > score.parts().iter().map(Part::end).max().unwrap_or_default()
        {
            piece = piece.length(score.length());
        }
        piece.timeline.tempo = Some(tempo(score.tempo().contour()).beat(score.tempo().beat()));
        for (at, signature) in score.meters().changes() {
            let pickup = score.meters().pickup().filter(|_| at.is_zero()).map(Ratio::into);
            piece
                .timeline
                .meters
                .push(super::MeterBuilder { pickup, ..meter(signature.clone()).at(*at) });
        }
        piece.timeline.keys = score.keys().iter().map(|&(at, name)| key(name).at(at)).collect();
        piece.markers = score.markers().iter().map(|(at, text)| marker(text).at(*at)).collect();
        let mut names = BTreeSet::new();
        for (name, shape) in score.contours() {
            let is_usable = !name.trim().is_empty() && !name.contains([',', '[', ']']);
            if is_usable
                && !shape.is_empty()
                && names.insert(name.trim().trim_start_matches('@').trim())
            {
                piece = piece.define(name, shape);
            }
        }
        piece.members =
            members(&score, 0..score.parts().len(), &mut score.choirs().iter().peekable(), 0);
        Self { model: Some(score), ..piece }
    }
}

/// The voices of `parts`, within those of the next `choirs` that start among them.
fn members(
    score: &Arc<Score>,
    mut parts: std::ops::Range<usize>,
    choirs: &mut Peekable<Iter<'_, Group>>,
    depth: usize,
) -> Vec<Member> {
    let mut all = Vec::new();
    while !parts.is_empty() {
        match choirs.next_if(|group| group.parts().start == parts.start) {
            Some(_) if depth == MAX_CHOIR_DEPTH => {}
            Some(group) => {
                let members = members(score, group.parts(), choirs, depth + 1);
                all.push(Member::Choir(super::Choir { members, ..choir(group.name()) }.into()));
                parts.start = group.parts().end;
            }
            None => {
                all.extend(parts.next().map(|index| Member::Voice(voice_of(score, index).into())))
            }
        }
    }
    all
}

fn voice_of(score: &Arc<Score>, index: usize) -> Voice {
    let part = &score.parts()[index];
    let mut voice = voice(part.name())
        .then(super::Material { part: Some(index), ..material(Arc::clone(score)) });
    if let Some(swing) = part.swing() {
        voice = voice.swing(swing.ratio()).swing_unit(swing.unit());
    }
    for own in part.controls() {
        voice = voice.control(control(own.number(), own.contour()));
    }
    if !part.dynamics().is_empty() {
        voice = voice.dynamics(ContourBuilder::from(part.dynamics()));
    }
    Voice { model: Some(part.emptied()), ..voice }
}
