//! Meters, bars and pickups.

use ordinate_time::{Meter, Meters, Ratio, r};
use proptest::prelude::*;

use crate::refusal;

fn meter(text: &str) -> Meter {
    text.parse().unwrap()
}

/// An eighth's pickup, two bars of 3/4, a third cut to a quarter, then 7/8.
fn changing() -> Meters {
    let mut meters = Meters::new(meter("3/4"), Some(r(1, 8))).unwrap();
    meters.change(r(15, 8), meter("3+2+2/8")).unwrap();
    meters
}

#[test]
fn signatures_are_read_and_keep_their_terms() {
    let uneven = meter(" (3 + 2+2) / 8");
    assert_eq!((uneven.groups(), uneven.count(), uneven.unit()), (&[3, 2, 2][..], 7, 8));
    assert_eq!((uneven.to_string().as_str(), uneven.length()), ("3+2+2/8", r(7, 8)));
    assert_ne!(meter("6/8"), meter("3/4"));
    assert_eq!((meter("C"), meter("2/6").length()), (Meter::default(), r(1, 3)));
    for text in
        ["", "3", "0/4", "3/0", "3+0/4", "-3/4", "1.5/4", "3/4/4", "4097/4", "4294967295+2/4"]
    {
        assert!(refusal(text.parse::<Meter>()).contains("`3/4`"), "{text}");
    }
}

#[test]
fn a_pickup_is_bar_0_and_a_change_cuts_its_bar_short() {
    let bars: Vec<_> = changing().bars().take(6).map(|bar| (bar.number(), bar.length())).collect();
    let lengths = [r(1, 8), r(3, 4), r(3, 4), r(1, 4), r(7, 8), r(7, 8)];
    assert_eq!(bars, (0..).zip(lengths).collect::<Vec<_>>());
    assert_eq!(Meters::default().bars().next().unwrap().number(), 1);
    assert!(Meters::default().bar(0).is_err() && changing().bar(-1).is_err());
}

#[test]
fn a_pickup_must_be_shorter_than_its_bar() {
    for pickup in [r(3, 4), r(-1, 8)] {
        assert!(refusal(Meters::new(meter("3/4"), Some(pickup))).contains("below 3/4"));
    }
    assert_eq!(Meters::new(meter("4/4"), Some(Ratio::ZERO)), Ok(Meters::default()));
}

#[test]
fn changes_come_in_order_and_a_second_at_one_time_replaces_the_first() {
    let mut meters = changing();
    assert!(meters.change(Ratio::ONE, meter("2/4")).is_err());
    meters.change(r(15, 8), meter("2/4")).unwrap();
    assert_eq!((meters.changes().len(), meters.bar_start(5)), (2, Ok(r(19, 8))));
}

#[test]
fn a_length_in_bars_keeps_its_place_in_the_bar() {
    let after = |start, count| changing().after_bars(start, count).unwrap();
    assert_eq!(after(Ratio::ZERO, r(2, 1)), r(3, 2));
    assert_eq!(after(r(3, 8), r(4, 1)), r(3, 1));
    assert_eq!(after(r(5, 8), r(2, 1)), r(15, 8));
    assert_eq!(after(r(1, 8), r(3, 2)), r(5, 4));
    assert!(changing().after_bars(Ratio::ZERO, r(-1, 1)).is_err());
}

#[test]
fn far_times_are_answered_or_refused_without_a_panic() {
    assert_eq!(changing().bar_at(Ratio::MAX), i64::MAX);
    assert_eq!(changing().bar_at(Ratio::MIN), 0);
    assert_eq!(changing().bar_at(r(i64::MAX - 1, i64::MAX)), 2);
    assert!(changing().bar(i64::MAX).is_err());
    assert!(changing().after_bars(Ratio::ONE, Ratio::MAX).is_err());
    assert!(Meters::default().change(Ratio::MAX, meter("3/4")).is_err());
}

#[test]
fn stored_meters_read_back_and_are_checked() {
    let text = serde_json::to_string(&changing()).unwrap();
    assert_eq!(serde_json::from_str::<Meters>(&text).unwrap(), changing());
    assert!(serde_json::from_str::<Meters>(r#"{"changes":[],"pickup":null}"#).is_err());
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn bars_tile_time_and_look_the_same_from_any_start(
        pickup in 0..8_i64,
        changes in prop::collection::vec((1..40_i64, 1..8_u32, 2..9_u32), 0..6),
        start in 0..150_i64,
    ) {
        let (mut meters, mut at) = (Meters::new(meter("4/4"), Some(r(pickup, 8)))?, Ratio::ZERO);
        for (later, count, unit) in changes {
            at += r(later, 12);
            meters.change(at, Meter::new(count, unit)?)?;
        }
        let mut end = Ratio::ZERO;
        for bar in meters.bars().take(40) {
            prop_assert_eq!((bar.start(), bar.start() + bar.length()), (end, bar.end()));
            prop_assert_eq!([meters.bar_at(end), meters.bar_at(bar.end() - r(1, 99_991))], [bar.number(); 2]);
            prop_assert_eq!(meters.meter_at(end), bar.meter());
            end = bar.end();
        }
        let start = r(start, 12);
        let expected = meters.bars().filter(|bar| bar.end() > start).map(|bar| bar.end() - start);
        let moved = meters.starting_at(start)?;
        prop_assert!(moved.bars().map(|bar| bar.end()).take(30).eq(expected.take(30)));
    }
}
