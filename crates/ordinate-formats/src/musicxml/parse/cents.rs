//! Cents in words above a note, such as `-14c`, or `E -14c` above a chord. Like accidentals, they
//! last a bar.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};

use ordinate_score::Pitch;
use ordinate_time::Ratio;

use crate::musicxml::written::Head;

/// Those of one bar, from the top of each chord down, by time, staff and any letter.
#[derive(Default)]
pub(super) struct Cents(BTreeMap<(Ratio, u8, Option<char>), VecDeque<f64>>);

impl Cents {
    /// Takes `words` if they are cents.
    pub(super) fn read(&mut self, at: Ratio, staff: u8, words: &str) -> bool {
        let line = |line: &str| {
            let line = line.trim().strip_suffix(['c', '¢'])?;
            let (letter, number) = line.split_at(line.find(['+', '-'])?);
            let letter = match letter.trim().as_bytes() {
                [] => None,
                &[letter @ b'A'..=b'G'] => Some(char::from(letter)),
                _ => return None,
            };
            Some((letter, number.parse().ok().filter(|cents: &f64| cents.abs() < 100.0)?))
        };
        let lines: Vec<_> = words.lines().map(line).collect::<Option<_>>().unwrap_or_default();
        for &(letter, cents) in &lines {
            self.0.entry((at, (staff > 1).into(), letter)).or_default().push_back(cents);
        }
        !lines.is_empty()
    }

    /// Tunes the heads of the bar, and forgets it.
    pub(super) fn apply(&mut self, heads: &mut [Head]) {
        if self.0.is_empty() {
            return;
        }
        let mut heads: Vec<_> =
            heads.iter_mut().filter(|it| it.letter != ' ' && !it.stops_tie).collect();
        heads.sort_by_key(|head| (head.note.onset(), Reverse(head.plain_pitch)));
        let mut in_force = BTreeMap::new();
        for head in heads {
            let cents = in_force.entry((head.staff, head.letter, head.plain_pitch)).or_insert(0.0);
            let stated = [Some(head.letter), None].into_iter().find_map(|letter| {
                self.0.get_mut(&(head.note.onset(), head.staff, letter))?.pop_front()
            });
            *cents = stated.unwrap_or(*cents);
            let (plain, glide) = (head.plain_pitch, head.note.glide() - *cents / 100.0);
            let tuned = Pitch::new(plain.semitones() + *cents / 100.0).and_then(|pitch| {
                let note =
                    head.note.with_glide(0.0)?.with_pitch(pitch.with_spelling(plain.spelling()))?;
                note.with_glide(if head.note.glide_micro() == 0 { 0.0 } else { glide })
            });
            head.note = tuned.unwrap_or(head.note);
        }
        self.0.clear();
    }
}
