use ordinate_score::pitches::*;
use ordinate_score::{Articulation, Note, Part, Pitch, Swing};
use ordinate_time::{Meters, Ratio, r};
use proptest::prelude::*;

use crate::{refusal, seeded};

fn part(notes: impl IntoIterator<Item = Note>) -> Part {
    Part::new("A").with_notes(notes.into_iter().collect()).unwrap()
}

/// Notes of one length, each starting where the last ends.
fn line(length: Ratio, pitches: &[Pitch]) -> impl Iterator<Item = Note> {
    (0..).zip(pitches).map(move |(k, &pitch)| Note::new(length * k, length, pitch).unwrap())
}

fn spans(part: &Part, meters: &Meters) -> String {
    let spans = part.performed(meters).map(|note| format!("{}..{}", note.start(), note.end()));
    spans.collect::<Vec<_>>().join(" ")
}

fn slurred(notes: impl Iterator<Item = Note>) -> String {
    spans(&part(notes.map(|note| note.with_slur(true))), &Meters::default())
}

/// The starts of `count` swung eighths, in 24ths, which is three to an eighth.
fn swung_starts(meters: &Meters, count: usize) -> Vec<Ratio> {
    let part =
        part(line(r(1, 8), &vec![C4; count])).with_swing(Swing::new(r(2, 3), r(1, 8)).unwrap());
    let played: Vec<_> = part.performed(meters).collect();
    assert!(played.windows(2).all(|pair| pair[0].end() == pair[1].start()));
    played.iter().map(|note| note.start() * 24).collect()
}

#[test]
fn articulations_have_their_documented_amounts() {
    use Articulation::*;
    #[rustfmt::skip]
    let cases = [
        (Staccato, r(1, 2), 80), (Staccatissimo, r(1, 4), 80), (Spiccato, r(1, 3), 80),
        (Portato, r(3, 4), 80), (Tenuto, r(1, 1), 84), (Accent, r(1, 1), 96), (Marcato, r(3, 4), 104),
    ];
    let meters = Meters::default();
    for (mark, share, velocity) in cases {
        let note = Note::new(1, 1, C4).unwrap().with_articulation(mark);
        let part = part([note, note.with_gate(r(4, 5)).unwrap().with_velocity(127).unwrap()]);
        let played: Vec<_> = part.performed(&meters).map(|n| (n.end() - 1, n.velocity())).collect();
        assert_eq!(played, [(share, velocity), (share * r(4, 5), 127)], "{mark}");
        assert_eq!(part.end(), r(2, 1));
    }
}

#[test]
fn a_slur_reaches_into_the_next_note_only() {
    assert_eq!(slurred(line(r(1, 4), &[C4, D4])), "0..17/64 1/4..1/2");
    assert_eq!(slurred(line(r(1, 64), &[C4, D4, C4])), "0..5/256 1/64..9/256 1/32..3/64");
    let apart = [Note::new(0, 1, C4), Note::new(2, 1, D4)];
    assert_eq!(slurred(apart.into_iter().flatten()), "0..1 2..3");
    let halved = line(r(1, 4), &[C4, D4]).map(|note| note.with_gate(r(1, 2)).unwrap());
    assert_eq!(slurred(halved), "0..17/128 1/4..3/8");
}

#[test]
fn a_slur_leaves_a_repeated_key_apart() {
    assert_eq!(slurred(line(r(1, 1), &[C4, C4])), "0..1 1..2");
    let chords = line(r(1, 1), &[C4, A3]).chain(line(r(1, 1), &[E4, C4]));
    assert_eq!(slurred(chords), "0..1 0..65/64 1..2 1..2");
}

#[test]
fn swing_counts_pairs_from_each_barline() {
    let meters = |first: &str, pickup| Meters::new(first.parse().unwrap(), pickup).unwrap();
    let starts = |starts: &[i32]| starts.iter().map(|&k| Ratio::from(k)).collect::<Vec<_>>();
    assert_eq!(swung_starts(&meters("2/4", None), 6), starts(&[0, 4, 6, 10, 12, 16]));
    assert_eq!(swung_starts(&meters("3/8", None), 6), starts(&[0, 4, 6, 9, 13, 15]));
    assert_eq!(swung_starts(&meters("4/4", Some(r(1, 8))), 3), starts(&[1, 3, 7]));
    assert_eq!(swung_starts(&meters("4/4", Some(r(3, 8))), 5), starts(&[1, 3, 7, 9, 13]));
    assert_eq!(swung_starts(&meters("5/8", Some(r(2, 8))), 4), starts(&[1, 3, 6, 10]));
    let mut cut_short = meters("4/4", None);
    cut_short.change(r(3, 8), "2/4".parse().unwrap()).unwrap();
    assert_eq!(swung_starts(&cut_short, 6), starts(&[0, 4, 6, 9, 13, 15]));
}

#[test]
fn swing_warps_all_that_lies_in_a_pair() {
    let swing = Swing::new(r(2, 3), r(1, 8)).unwrap();
    let sixteenths = part(line(r(1, 16), &[C4; 4])).with_swing(swing);
    assert_eq!(spans(&sixteenths, &Meters::default()), "0..1/12 1/12..1/6 1/6..5/24 5/24..1/4");
    let short = line(r(1, 8), &[C4; 2]).map(|note| note.with_articulation(Articulation::Staccato));
    assert_eq!(spans(&part(short).with_swing(swing), &Meters::default()), "0..1/12 1/6..5/24");
    assert!(sixteenths.with_swing(Swing::new(r(1, 2), r(1, 8)).unwrap()).is_plain());
    assert!(refusal(Swing::new(r(1, 1), r(1, 8))).contains("between 0 and 1"));
    assert!(refusal(Swing::new(r(2, 3), r(0, 1))).contains("unit"));
}

#[test]
fn an_early_swing_in_a_pickup_keeps_the_notes_in_turn_from_time_0() {
    let meters = Meters::new("4/4".parse().unwrap(), Some(r(1, 8))).unwrap();
    let part = part(line(r(1, 32), &[C4; 4])).with_swing(Swing::new(r(1, 4), r(1, 8)).unwrap());
    assert_eq!(spans(&part, &meters), "0..1/32 1/32..1/16 1/16..3/32 3/32..1/8");
}

fn any_ratio() -> impl Strategy<Value = Ratio> {
    let term = || prop_oneof![1..9_i64, 1..1_i64 << 33, i64::MAX - 9..=i64::MAX];
    (term(), term()).prop_map(|(numer, denom)| r(numer, denom))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_part_is_performed_in_order_with_no_empty_note(
        drawn in prop::collection::vec((any_ratio(), any_ratio(), any_ratio(), any::<bool>()), 0..30),
        swing in (any_ratio(), any_ratio()),
        pickup in any_ratio(),
    ) {
        let notes = drawn.into_iter().filter_map(|(onset, duration, gate, slur)| {
            let note = Note::new(onset, duration, C4).ok()?.with_slur(slur);
            Some(note.with_gate(gate).unwrap_or(note))
        });
        let part = part(notes).with_swing(Swing::new(swing.0, swing.1).ok());
        let meters = Meters::new("7/8".parse().unwrap(), Some(pickup)).unwrap_or_default();
        let played: Vec<_> = part.performed(&meters).collect();
        prop_assert!(played.is_sorted_by_key(|note| note.start()));
        prop_assert!(played.iter().all(|note| Ratio::ZERO <= note.start() && note.start() < note.end()));
    }

    #[test]
    fn slurs_never_make_one_key_overlap_itself(
        steps in prop::collection::vec((1..200_i64, 60..63), 1..30),
    ) {
        let mut onset = Ratio::ZERO;
        let part = part(steps.into_iter().map(|(denom, key)| {
            let note = Note::new(onset, r(1, 1 << (denom % 9)), key).unwrap().with_slur(true);
            onset = note.end();
            note
        }));
        let meters = Meters::default();
        let mut free = [Ratio::ZERO; 3];
        for note in part.performed(&meters) {
            let free = &mut free[note.note().pitch().key() as usize - 60];
            prop_assert!(*free <= note.start() && note.end() <= part.end());
            *free = note.end();
        }
    }
}
