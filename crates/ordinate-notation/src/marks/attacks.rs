//! The moments at which a player strikes, each with the loudness that a mark there would show.

use ordinate_score::dynamics::ALL_MARKS;
use ordinate_score::marks::Mark;
use ordinate_time::Ratio;

use crate::page::PartPage;
use crate::timing::Spot;

/// The notes that start together, with the velocity of the loudest.
#[derive(Clone, Copy)]
pub(super) struct Attack {
    pub(super) time: Ratio,
    pub(super) start: Spot,
    pub(super) end: Spot,
    pub(super) velocity: f32,
    /// The level that the composer typed for it.
    pub(super) typed: Option<u8>,
    /// Whether it has a dynamic of its own, `sfz` or `fp`.
    pub(super) is_stressed: bool,
}

/// The level whose velocity is just `velocity`.
fn exact_level(velocity: u8) -> Option<u8> {
    ALL_MARKS.iter().position(|mark| mark.1 == velocity).map(|level| level as u8)
}

/// The attacks of one staff, or of all. Unless the notes have `told` which dynamics were typed,
/// three in a row that are just a mark's velocity count as typed.
pub(super) fn attacks(part: &PartPage, staff: Option<u8>, told: bool) -> Vec<Attack> {
    let mut attacks: Vec<Attack> = Vec::with_capacity(part.extents.len());
    // The loudest note of each attack.
    let mut loudest = Vec::with_capacity(part.extents.len());
    for (index, (note, extent)) in part.notes.iter().zip(&part.extents).enumerate() {
        if staff.is_some_and(|staff| staff != part.staves[index]) {
            continue;
        }
        let (start, velocity) = (extent.start, f32::from(note.velocity()));
        let end = attacks.last().map_or(extent.end, |last| last.end.max(extent.end));
        let typed = match note.velocity() {
            _ if told && !note.has_typed_dynamic() => None,
            // Velocities that are cut off at the top are no `ffff`.
            127 if !told => None,
            velocity => exact_level(velocity),
        };
        match attacks.last_mut().zip(loudest.last_mut()).filter(|(last, _)| last.start == start) {
            Some((last, _)) if last.velocity >= velocity => last.end = end,
            Some((last, note)) => {
                (*last, *note) = (Attack { end, velocity, typed, ..*last }, index)
            }
            None => {
                let is_stressed =
                    note.marks().contains(Mark::Sfz) || note.marks().contains(Mark::Fp);
                attacks.push(Attack {
                    time: note.onset(),
                    start,
                    end,
                    velocity,
                    typed,
                    is_stressed,
                });
                loudest.push(index);
            }
        }
    }
    let count = attacks.len();
    for run in attacks.chunk_by_mut(|a, b| a.typed.is_some() == b.typed.is_some()) {
        if !told && run.len() < count.min(3) {
            run.iter_mut().for_each(|attack| attack.typed = None);
        }
    }
    follow_loudest_line(part, &mut attacks, &loudest);
    attacks
}

/// Lines at different typed levels would change the mark at every turn. So a softer line takes the
/// level of a louder one while that sounds, which for a drum is up to a bar.
fn follow_loudest_line(part: &PartPage, attacks: &mut [Attack], loudest: &[usize]) {
    let line = |note: usize| part.notes[note].line();
    let mut leading = 0;
    for index in 1..attacks.len() {
        let (lead, attack, note) = (attacks[leading], &mut attacks[index], loudest[leading]);
        let is_under = line(loudest[index]) != line(note)
            && attack.velocity < lead.velocity
            && attack.typed.or(lead.typed).is_some();
        let until = match part.tones[note].drum {
            Some(_) => Spot::new(lead.start.bar() + 1, lead.start.tick()),
            None => part.extents[note].end,
        };
        let leads_again = || {
            let first = part.extents.partition_point(|extent| extent.start < attack.start);
            let struck =
                (first..part.notes.len()).take_while(|&i| part.extents[i].start == attack.start);
            struck.map(line).any(|other| other == line(note))
        };
        if is_under && attack.start < until && !leads_again() {
            (attack.velocity, attack.typed) = (lead.velocity, lead.typed);
        } else {
            leading = index;
        }
    }
}
