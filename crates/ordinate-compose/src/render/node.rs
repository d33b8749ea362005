//! Music that has been checked, with its sources started, ready to be played through.

use std::sync::Arc;

use ordinate_report::Place;
use ordinate_score::{Instrument, Note, Score};
use ordinate_time::{Ratio, Time};

use super::generator::Generator;
use super::plays::PlayNode;

/// One element of music.
#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) at: Option<Ratio>,
    pub(crate) kind: NodeKind,
    pub(crate) place: Place,
}

#[derive(Debug)]
pub(crate) enum NodeKind {
    /// A note, a chord or a rest whose values are all written out.
    Step {
        notes: Box<[Note]>,
        length: Time,
    },
    /// A generator, which draws on in a repeat.
    Generate(Box<Generator>),
    /// Written notes, whose lists start again in a repeat.
    Line(Box<Generator>),
    Play(Box<PlayNode>),
    Repeat {
        times: u64,
        music: Vec<Node>,
    },
    Together(Vec<Node>),
    Material {
        score: Arc<Score>,
        instrument: Option<Instrument>,
    },
}
