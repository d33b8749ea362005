//! What all the parts of a page share.

use std::borrow::Cow;
use std::ops::Range;

use ordinate_report::{Error, Result, Warning};
use ordinate_score::{Clef, Part, Score};
use ordinate_time::Ratio;

use super::player::Clock;
use crate::bars::Bars;
use crate::limits::{MAX_NOTEHEADS, MAX_PART_BARS, MAX_SYMBOLS, MAX_TUPLET};
use crate::options::Options;
use crate::pitch::names;

/// What all the parts share.
pub(crate) struct Page<'a> {
    pub(crate) score: Cow<'a, Score>,
    pub(crate) options: Options<'a>,
    pub(crate) bars: Bars,
    /// For each part, the name of each note on the line of fifths.
    pub(crate) names: Vec<Vec<i8>>,
    /// The times under the fermatas of any player, in order.
    pub(crate) fermatas: Vec<Range<Ratio>>,
    /// The largest product of nested tuplets.
    pub(crate) budget: i32,
    /// The staff of a score that has no parts.
    silent: [Part; 1],
}

impl<'a> Page<'a> {
    /// The page of the whole `score`, or of the part that `options` choose.
    pub(crate) fn new(
        score: &'a Score,
        options: &Options<'a>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let Some(index) = options.part else {
            let page = Self::blank(Cow::Borrowed(score), options, warnings)?;
            let mut names = names(score);
            names.resize(page.parts().len(), Vec::new());
            return Ok(Self { names, fermatas: fermatas(score), ..page });
        };
        let count = score.parts().len();
        if index >= count {
            return Err(Error::new(format!(
                "there is no voice {}, as the score has {count}",
                index + 1
            )));
        }
        Self::of_player(score, index, (&names(score)[index], &fermatas(score)), options, warnings)
    }

    /// The page of the part at `index` of `score`, given what only the whole score can tell.
    pub(crate) fn of_player(
        score: &Score,
        index: usize,
        (named, fermatas): (&[i8], &[Range<Ratio>]),
        options: &Options<'a>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let part = &score.parts()[index];
        let clock = Clock::new(score, part);
        let solo = clock.solo(score, part).map_err(|error| error.in_voice(part.name()))?;
        // Rounding can make a chord of two notes, and so change their order.
        let same_order =
            solo.parts()[0].notes().iter().zip(part.notes()).all(|(a, b)| a.pitch() == b.pitch());
        let names = if same_order { vec![named.to_vec()] } else { names(&solo) };
        let moved = |times: &Range<Ratio>| Ok(clock.time(times.start)?..clock.time(times.end)?);
        let fermatas = fermatas.iter().map(moved).collect::<Result<_>>()?;
        Ok(Self { names, fermatas, ..Self::blank(Cow::Owned(solo), options, warnings)? })
    }

    fn blank(
        score: Cow<'a, Score>,
        options: &Options<'a>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        if options.max_tuplet == 0 {
            return Err(Error::new("the largest tuplet cannot be 0")
                .help("give 1 for no tuplets, 3 for triplets, or 15 for all that players know"));
        }
        let budget = options.max_tuplet.min(MAX_TUPLET) as i32;
        let bars = Bars::new(score.meters(), score.keys(), score.length(), budget, warnings)?;
        let (count, parts) = (bars.list.len(), score.parts().len());
        if count.saturating_mul(parts) > MAX_PART_BARS {
            return Err(Error::limit(format!(
                "{parts} voices of {count} bars are more than the {MAX_PART_BARS} bars that notation holds"
            ))
            .help("shorten the piece, or use fewer voices"));
        }
        let printed = score.parts().iter().filter_map(|part| score.harmony(part.chords()?));
        if printed.map(|harmony| harmony.chords().len()).sum::<usize>() > MAX_SYMBOLS {
            return Err(Error::limit(format!(
                "the voices print more than {MAX_SYMBOLS} chord symbols"
            ))
            .help("print the chords above fewer voices, or shorten the piece"));
        }
        let silent = [Part::new("").with_clef(Clef::Treble)];
        let (names, fermatas) = Default::default();
        let page = Self { score, options: *options, bars, names, fermatas, budget, silent };
        check_noteheads(page.parts().iter().map(|part| page.fewest_noteheads(part)).sum())?;
        Ok(page)
    }

    /// Its parts, one at least.
    pub(crate) fn parts(&self) -> &[Part] {
        if self.score.parts().is_empty() { &self.silent } else { self.score.parts() }
    }

    /// A bound from below, which refuses a piece of very long notes before any work is done.
    fn fewest_noteheads(&self, part: &Part) -> usize {
        let lengths = self.bars.signatures.iter().map(|signature| signature.meter.length());
        let shortest = lengths.fold(Ratio::ONE, Ratio::min);
        let long = part.notes().iter().filter(|note| note.duration() > shortest);
        let ties = long.map(|note| {
            let barlines = self.bars.holding(note.end()) - self.bars.holding(note.onset());
            barlines.max(note.duration().floor() as usize / 3).saturating_sub(1)
        });
        part.notes().len() + ties.sum::<usize>()
    }
}

/// The times under the fermatas of `score`. Those that overlap are one.
fn fermatas(score: &Score) -> Vec<Range<Ratio>> {
    score.performed_tempo().fermatas().map(|(from, to)| from..to).collect()
}

/// Refuses a file of `count` noteheads if that is too many.
pub(crate) fn check_noteheads(count: usize) -> Result<()> {
    if count <= MAX_NOTEHEADS {
        return Ok(());
    }
    Err(Error::limit(format!("the notes and their ties need more than {MAX_NOTEHEADS} noteheads"))
        .help("use fewer notes, or shorter ones"))
}
