//! The notes of a part along the route, with tied heads as one.

use std::collections::BTreeSet;

use ordinate_report::Result;
use ordinate_score::marks::clipped;
use ordinate_score::{Note, Pitch};
use ordinate_time::Ratio;

use super::lyrics::Singer;
use super::route::{Route, Visit};
use crate::musicxml::losses::Losses;
use crate::musicxml::written::{Head, WrittenPart, exact};

pub(super) fn play(part: &WrittenPart, route: &Route, losses: &mut Losses) -> Result<Vec<Note>> {
    let heads_of = |visit: &Visit| &part.heads[visit.among(&part.heads, |head| head.note.onset())];
    let mut notes: Vec<Note> =
        Vec::with_capacity(route.visits.iter().map(|it| heads_of(it).len()).sum());
    let (mut ties, mut singer) = (Ties::default(), Singer::new(&part.lyrics));
    let is_sung = !part.lyrics.is_empty();
    for visit in &route.visits {
        let heads = heads_of(visit);
        if is_sung {
            singer.open_bar(heads, visit.pass);
        }
        for head in heads {
            let onset = visit.time(head.note.onset())?;
            let end = exact(onset.checked_add(head.note.duration()))?;
            let syllable = if is_sung { singer.syllable(head, onset, end) } else { None };
            let is_sung_anew = syllable.is_some_and(|it| it != "_");
            let index = match if is_sung_anew && !head.stops_tie {
                None
            } else {
                ties.take(head, onset, visit)
            } {
                Some(index) => {
                    notes[index] = lengthened(notes[index], &head.note, end)?;
                    let lost = if visit.pass == 0 { head.note.grace().len() } else { 0 };
                    losses.leave_out(lost, "grace note", " after a note");
                    losses.leave_out(is_sung_anew.into(), "syllable", " on a tied note");
                    index
                }
                None => {
                    let note = head.note.with_times_unchecked(onset, head.note.duration());
                    notes.push(syllable.map_or(Ok(note), |it| note.with_lyric(clipped(it)))?);
                    notes.len() - 1
                }
            };
            if head.starts_tie {
                ties.0.insert((head.plain_pitch, end, head.note.line(), index));
            }
        }
    }
    losses.leave_out(ties.0.len(), "tie", " with no end");
    losses.leave_out(singer.unsung(), "syllable", " of further verses");
    Ok(notes)
}

/// `note` tied to a head that lasts until `end`.
fn lengthened(note: Note, head: &Note, end: Ratio) -> Result<Note> {
    let note = note.with_duration(exact(end.checked_sub(note.onset()))?)?;
    let note = note.with_marks(note.marks() | head.marks()).with_slur(head.is_slurred());
    if head.glide_micro() == 0 { Ok(note) } else { note.with_glide_to(head.release_pitch()) }
}

/// The notes that wait for a head to tie to: each one's pitch, end, line and place.
#[derive(Default)]
struct Ties(BTreeSet<(Pitch, Ratio, usize, usize)>);

impl Ties {
    /// The note that `head` goes on with. In one line, a tie needs no stop. With one, it may come
    /// from another line, or from earlier in the bar, as from a spread chord.
    #[inline]
    fn take(&mut self, head: &Head, onset: Ratio, visit: &Visit) -> Option<usize> {
        if self.0.is_empty() || !head.stops_tie && visit.follows_jump && onset == visit.start {
            return None;
        }
        let (pitch, line) = (head.plain_pitch, head.note.line());
        let own = self.0.range((pitch, onset, line, 0)..=(pitch, onset, line, usize::MAX)).next();
        let mut earlier = self.0.range((pitch, visit.start, 0, 0)..=(pitch, onset, usize::MAX, 0));
        let tie = *own.or(earlier.next_back().filter(|_| head.stops_tie))?;
        self.0.remove(&tie);
        Some(tie.3)
    }
}
