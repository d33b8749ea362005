use ordinate_score::theory::{Chart, ChartBar};
use proptest::prelude::*;

use crate::seeded;

/// Each item with its share of the bar, and `~` before one that is held over the barline.
fn shown(text: &str) -> String {
    let bar = |bar: &ChartBar| {
        let items = bar.items.iter().map(|it| format!("{}={}/{}", it.text, it.shares, bar.shares));
        format!("{}{}", if bar.is_held { "~" } else { "" }, items.collect::<Vec<_>>().join(" "))
    };
    Chart::read(text).unwrap().bars.iter().map(bar).collect::<Vec<_>>().join(" | ")
}

#[test]
fn the_items_of_a_bar_share_it_equally() {
    for (text, bars) in [
        ("Dm7 G7 | C / / A7b9 | %", "Dm7=1/2 G7=1/2 | C=3/4 A7b9=1/4 | C=3/4 A7b9=1/4"),
        ("|C|C C||F //|", "C=1/1 | C=1/2 C=1/2 | F=3/3"),
        ("| C |\n | G |", "C=1/1 | G=1/1"),
        ("C | / G | %", "C=1/1 | ~C=1/2 G=1/2 | C=1/2 G=1/2"),
        ("C | / | %", "C=1/1 | ~C=1/1 | ~C=1/1"),
        ("[C Eb F#], @mode C7(b9, #11)/E", "[C Eb F#]=1/3 @mode=1/3 C7(b9, #11)/E=1/3"),
    ] {
        assert_eq!(shown(text), bars);
    }
}

#[test]
fn a_fault_is_placed_on_its_own_bytes() {
    for (text, span, words) in [
        (" ", 0..1, "no chords"),
        ("CΔ | | G", 4..7, "no chord"),
        ("/ C", 0..1, "no chord before"),
        ("%", 0..1, "no whole bar"),
        ("C | G %", 6..7, "no whole bar"),
        ("C [E G | F]", 2..6, "no `]`"),
        ("|: C :|", 1..2, "repeat signs"),
    ] {
        let fault = Chart::read(text).unwrap_err();
        assert_eq!(fault.span, span, "{text}");
        assert!(fault.error.to_string().contains(words), "{}", fault.error);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_span_holds_its_item(text in "[CΔ7|/%,()\\[\\] \n]{0,16}") {
        match Chart::read(&text) {
            Ok(chart) => for item in chart.bars.iter().flat_map(|bar| bar.items.iter()) {
                prop_assert_eq!(&text[item.span.clone()], item.text);
            },
            Err(fault) => prop_assert!(text.get(fault.span).is_some()),
        }
    }
}
