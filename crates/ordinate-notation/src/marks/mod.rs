//! What is written above and below the notes.

mod accents;
mod attacks;
mod dynamics;
mod labels;
mod levels;
mod lines;
mod lyrics;
mod sign;
mod tempo;

pub(crate) use lyrics::Lyric;
pub(crate) use sign::{Direction, Sign};

use std::ops::Range;

use ordinate_score::marks::Mark;
use ordinate_time::Ratio;

use crate::page::PartPage;
use crate::timing::Spot;

/// The marks of a part.
pub(crate) struct Marks {
    /// By bar, staff and time.
    pub(crate) directions: Vec<Direction>,
    /// The notes that are accented because they are loud, in order.
    pub(crate) accents: Vec<usize>,
    /// The last moment of each fermata that only other players have, in order.
    pub(crate) pauses: Vec<Spot>,
    pub(crate) lyrics: Vec<Lyric>,
}

impl Marks {
    /// The marks of `part`. The `top` part has those of the whole score.
    pub(crate) fn new(part: &PartPage, top: bool) -> Self {
        let mut directions = Vec::new();
        if top {
            let mut add = |time, sign| directions.push(Direction::new(part.spot(time), 0, sign));
            for (time, text) in part.page.score.markers() {
                add(*time, Sign::Rehearsal(text.clone()));
            }
            tempo::add(part.page, &mut add);
        }
        chord_symbols(part, &mut directions);
        labels::add(part, &mut directions);
        lines::add(part, &mut directions);
        let accents = dynamics::add(part, &mut directions);
        directions.sort_by_key(|it| (it.bar(), it.staff, it.spot, it.sign.order()));
        directions.dedup();
        let lyrics = if part.part.is_marked() { lyrics::lyrics(part) } else { Vec::new() };
        Self { directions, accents, pauses: pauses(part), lyrics }
    }
}

fn chord_symbols(part: &PartPage, directions: &mut Vec<Direction>) {
    let score = &part.page.score;
    let Some(harmony) = part.part.chords().and_then(|name| score.harmony(name)) else { return };
    for (time, chord) in harmony.chords().iter().take_while(|(time, _)| *time < score.length()) {
        let spot = part.spot(*time);
        directions.push(Direction::new(
            spot,
            0,
            Sign::Harmony(part.key(spot).symbol(chord).into()),
        ));
    }
}

fn pauses(part: &PartPage) -> Vec<Spot> {
    let has_own = |times: &Range<Ratio>| {
        let index = |time| part.notes.partition_point(|note| note.onset() < time);
        let under = &part.notes[index(times.start)..index(times.end)];
        under.iter().any(|note| note.marks().contains(Mark::Fermata))
    };
    let others = part.page.fermatas.iter().filter(|times| !has_own(times));
    others.map(|times| part.spot_before(times.end)).collect()
}
