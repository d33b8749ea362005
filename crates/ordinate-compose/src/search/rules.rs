//! The rules of a generator, from one search to the next.

use std::sync::Arc;

use ordinate_chance::Path;
use ordinate_report::Result;
use ordinate_score::Pitch;

use super::breaches::Breaches;
use super::clause::Clause;
use super::effort::Effort;
use super::judge::{Judge, Past};
use super::panel::Panel;
use super::slot::{Chord, Request};
use super::solve::solve;
use super::state::Search;
use crate::listen::Feed;
use crate::source::SourceState;

/// The notes of its line that a voice with no end remembers: as many as `fresh` can look at.
const REMEMBERED: usize = 1000;

/// The checked rules of a generator or a line, and the line that it has made under them.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub(super) clauses: Vec<Clause>,
    /// The voices that they read, by name.
    pub(super) voices: Vec<(String, Arc<Feed>)>,
    /// Where the order of listed pitches comes from.
    pub(super) path: Path,
    /// The pitch of each note so far; of a chord, the highest.
    pub(super) line: Vec<Pitch>,
    pub(super) past: Past,
}

impl Rules {
    pub(crate) fn new(clauses: Vec<Clause>, voices: Vec<(String, Arc<Feed>)>, path: Path) -> Self {
        Self { clauses, voices, path, line: Vec::new(), past: Past::default() }
    }

    /// Finds the pitches of the slots of `request` from the first on, and leaves `source` after them.
    pub(crate) fn search(
        &mut self,
        request: Request<'_>,
        source: &mut SourceState,
        effort: &mut Effort,
        breaches: &mut Breaches,
    ) -> Result<Vec<Option<Chord>>> {
        let (slots, earlier) = (request.slots, self.line.len());

        let unread = request.is_open.then(|| self.clauses.clone());
        let judge = Judge::new(&mut self.clauses, &self.voices, &self.past, request)?;
        let mut search = Search::new(
            Panel::new(vec![judge], None),
            request,
            vec![(source.clone(), self.path)],
            &mut self.line,
        );
        let (choices, mut best) = solve(&mut search, effort, |error, _| error)?;
        if let Some(unread) = unread {
            // The window ends just before a note, so that the rules know which note follows the last.
            let kept = best.notes.partition_point(|&slot| slot < slots.len().div_ceil(2));
            search.slots = &slots[..best.notes.get(kept).map_or(slots.len(), |&slot| slot)];
            search.line.truncate(earlier);
            best = search.replay(&choices[..kept])?;
            self.clauses = unread;
            Judge::new(
                &mut self.clauses,
                &[],
                &self.past,
                Request { slots: search.slots, ..request },
            )?;
        }
        for (&rule, &(notes, first)) in &best.breaches {
            breaches.add(search.panel.clause(rule), notes, search.bar(first));
        }
        self.past = search.panel.judges[0].past_after(best.notes.last().copied());
        source.running = best.sources.remove(0);
        Ok(best.chords)
    }

    /// Frees the notes of its line that only a script's own rule could still look at.
    pub(crate) fn forget(&mut self) {
        if self.line.len() >= 2 * REMEMBERED {
            self.past.forgotten += self.line.drain(..self.line.len() - REMEMBERED).len();
        }
    }
}
