//! How the staves keep time with one another: their own bars and clocks, and grace notes.

use std::collections::BTreeMap;

use ordinate_report::{Result, Warning};
use ordinate_score::Part;
use ordinate_time::{Ratio, Tempo};

use crate::limits::MAX_PART_BARS;
use crate::page::Page;

/// The largest denominator of the ratio between two tempos that LilyPond is given.
const MAX_SCALE_TERM: i64 = 1000;

pub(super) struct Frame<'a> {
    /// For each part that counts otherwise than the score: its page, and how much of the score's
    /// time one of its whole notes takes.
    own: Vec<Option<(Page<'a>, Ratio)>>,
    /// At each time that has any, the longest run of grace notes, in sixteenths.
    graces: BTreeMap<Ratio, usize>,
    has_own_clocks: bool,
}

impl<'a> Frame<'a> {
    pub(super) fn new(page: &Page<'a>, warnings: &mut Vec<Warning>) -> Result<Self> {
        let (score, mut own, mut bars) = (&page.score, Vec::new(), 0);
        for (index, part) in score.parts().iter().enumerate() {
            let has_own_bars = part.meters().is_some_and(|meters| meters != score.meters());
            let scale = scale(part, score.tempo())
                .filter(|&scale| has_own_bars || scale != Ratio::ONE)
                .filter(|_| page.options.part.is_none() && bars <= MAX_PART_BARS);
            let known = (&page.names[index][..], &page.fermatas[..]);
            let own_page = |_| Page::of_player(score, index, known, &page.options, warnings);
            own.push(scale.map(own_page).transpose()?.zip(scale));
            bars += own[index].as_ref().map_or(0, |(page, _)| page.bars.list.len());
        }
        let mut graces = BTreeMap::new();
        for note in score.parts().iter().filter(|part| part.is_marked()).flat_map(Part::notes) {
            if !note.grace().is_empty() {
                let longest: &mut usize = graces.entry(note.onset()).or_default();
                *longest = (*longest).max(grace_sixteenths(note.grace().len()));
            }
        }
        let has_own_clocks = own.iter().flatten().any(|&(_, scale)| scale != Ratio::ONE);
        Ok(Self { own, graces, has_own_clocks })
    }

    pub(super) fn own_page(&self, part: usize) -> Option<&Page<'a>> {
        self.own.get(part)?.as_ref().map(|(page, _)| page)
    }

    pub(super) fn scale(&self, part: usize) -> Ratio {
        self.own.get(part).and_then(Option::as_ref).map_or(Ratio::ONE, |&(_, scale)| scale)
    }

    pub(super) fn is_polymetric(&self) -> bool {
        self.own.iter().any(Option::is_some)
    }

    /// Whether any staff has a tempo of its own, so that each shows one.
    pub(super) fn has_own_clocks(&self) -> bool {
        self.has_own_clocks
    }

    /// The sixteenths of grace notes that any staff has where `part` is at its own `time`.
    pub(super) fn graces_at(&self, part: usize, time: Ratio) -> usize {
        let time = time.checked_mul(self.scale(part)).filter(|_| !self.graces.is_empty());
        time.and_then(|time| self.graces.get(&time)).map_or(0, |&count| count)
    }
}

/// One grace note is an eighth, and several are sixteenths.
pub(super) fn grace_sixteenths(count: usize) -> usize {
    count + usize::from(count == 1)
}

/// The score's time in a whole note of `part`, if that never changes.
fn scale(part: &Part, score: &Tempo) -> Option<Ratio> {
    let Some(own) = part.tempo().filter(|&own| own != score) else { return Some(Ratio::ONE) };
    let real = own.seconds(Ratio::ONE) / score.seconds(Ratio::ONE);
    let is_exact = |scale: &Ratio| (scale.to_f64() / real - 1.0).abs() < 1e-12;
    Ratio::best(real, MAX_SCALE_TERM)
        .ok()
        .filter(is_exact)
        .filter(|_| own.is_steady() && score.is_steady())
}
