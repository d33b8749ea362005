//! Sections that start before a barline.

use ordinate_score::Score;
use ordinate_time::{Ratio, r};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{refused, streamed_score, times, warnings};

const WALTZ: &str = r#"<meter signature="3/4"/>"#;
const UPBEAT: &str = r#"<meter signature="3/4" pickup="1/4"/>"#;

fn section(name: &str, attributes: &str, signs: &str, notes: &str) -> String {
    format!(
        r#"<section name="{name}" {attributes}>{signs}<part voice="V"><notes>{notes}</notes></part></section>"#
    )
}

fn form(signs: &str, sections: &[String], order: &str) -> Score {
    let plays: String =
        order.split(' ').map(|name| format!(r#"<play section="@{name}"/>"#)).collect();
    streamed_score(&format!(r#"{signs}<voice name="V"/>{}<form>{plays}</form>"#, sections.concat()))
}

#[test]
fn a_tune_with_an_upbeat_repeats_in_time() {
    let once = "0:1/4 1/4:1/4 1/2:1/4 3/4:1/4 1:1/2";
    for (outer, length, own) in [
        (UPBEAT, "", ""),
        ("", "", UPBEAT),
        (UPBEAT, r#"length="2 bars""#, ""),
        ("", r#"length="2 bars""#, UPBEAT),
    ] {
        let score = form(outer, &[section("A", length, own, "G4 | C E G | C:1/2")], "A A");
        assert_eq!(times(&score, "V"), format!("{once} 3/2:1/4 7/4:1/4 2:1/4 9/4:1/4 5/2:1/2"));
        let bars: Vec<_> = score.meters().bars().take(5).map(|bar| bar.end()).collect();
        assert_eq!(bars, [1, 4, 7, 10, 13].map(|it| r(it, 4)));
        assert_eq!(warnings(&score), "");
    }
}

#[test]
fn an_upbeat_takes_the_end_of_the_bar_before_it() {
    let verse =
        section("V", r#"length="1 bar""#, &format!(r#"{UPBEAT}<key name="G"/>"#), "D4 | G:1/2");
    let coda = section("C", "", r#"<key name="G"/>"#, "G4:3/4 |");
    let score = form(WALTZ, &[section("I", "", "", "C4:3/4 |"), verse.clone(), coda], "I V C");
    assert_eq!(times(&score, "V"), "0:1/2 1/2:1/4 3/4:1/2 3/2:3/4");
    assert_eq!(score.keys(), [(r(3, 4), "G".parse().unwrap())]);
    assert_eq!((score.meters().changes().len(), warnings(&score)), (1, String::new()));

    let score = form(WALTZ, &[section("I", "", "", "C4 C C |"), verse], "I V");
    assert_eq!(times(&score, "V"), "0:1/4 1/4:1/4 1/2:1/4 3/4:1/2");
    assert!(warnings(&score).contains("the upbeat of section `V` replaces notes"));
}

#[test]
fn a_section_that_lacks_the_scores_upbeat_is_told_what_to_write() {
    let chorus = section("A", "", "", "C4 E G |");
    let body = format!(r#"{UPBEAT}<voice name="V"/>{chorus}<form><play section="@A"/></form>"#);
    refused(&body, &["needs a `<meter>` of its own"]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_downbeat_falls_on_a_barline(
        has_upbeat: bool,
        plays in prop::collection::vec((0..5_usize, any::<bool>(), 1..3_usize), 1..6),
    ) {
        let sections = [
            section("0", "", "", if has_upbeat { "G4 | C5:3/4 |" } else { "C5:3/4 |" }),
            section("1", "", WALTZ, "C5:3/4 | E4 |"),
            section("2", r#"length="1 bar""#, UPBEAT, "G4 | C5:1/2"),
            section("3", "", r#"<meter signature="4/4" pickup="3/8"/><tempo bpm="90"/>"#, "G4:3/8 | C5:1 |"),
            section("4", r#"length="2 bars""#, r#"<meter signature="2/4" pickup="1/8"/>"#, "G4:1/8 | C5:1/2 |"),
        ];
        let play = |(id, vary, times): &_| format!(r#"<play section="@{id}" vary="{vary}" repeat="{times}"/>"#);
        let (signs, order): (_, String) = (if has_upbeat { UPBEAT } else { WALTZ }, plays.iter().map(play).collect());
        let score = streamed_score(&format!(r#"{signs}<voice name="V"/>{}<form>{order}</form>"#, sections.concat()));
        let (notes, meters) = (score.parts()[0].notes(), score.meters());
        let downbeats: Vec<Ratio> = notes.iter().filter(|it| it.pitch().key() == 72).map(|it| it.onset()).collect();
        prop_assert_eq!(downbeats.len(), plays.iter().map(|it| it.2).sum::<usize>());
        for onset in downbeats {
            let bar = meters.bar(meters.bar_at(onset)).unwrap();
            prop_assert_eq!((bar.start(), bar.length()), (onset, bar.meter().length()));
        }
        prop_assert!(notes.windows(2).all(|pair| pair[0].end() <= pair[1].onset()));
    }
}
