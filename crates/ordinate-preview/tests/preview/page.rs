//! What the page holds. `checks/browser` tries what it does.

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use ordinate_preview::html;
use ordinate_report::Warning;
use ordinate_score::marks::Mark;
use ordinate_score::{Progression, Score};
use ordinate_time::{Ratio, Tempo, r};
use serde_json::{Value, json};

use crate::pictures::MARKUP;
use crate::scores::{note, part, solo};

fn page(score: &Score) -> (String, Vec<Warning>) {
    let mut bytes = Vec::new();
    let warnings = html::write(score, &mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), warnings)
}

/// The text of the script element with `id`, which a browser ends at the first `</script`.
fn script<'a>(page: &'a str, id: &str) -> &'a str {
    let (_, rest) = page.split_once(&format!("id=\"{id}\">")).unwrap();
    rest.split_once("</script").unwrap().0
}

fn piece(page: &str) -> Value {
    serde_json::from_str(script(page, "piece")).unwrap()
}

#[test]
fn the_page_holds_its_midi_file_and_names_no_other_place() {
    let score = solo("flute", [note(0.0, 1.0, 60.0)]);
    let (page, warnings) = page(&score);
    let mut midi = Vec::new();
    ordinate_formats::midi::write(&score, None, &mut midi).unwrap();
    assert_eq!(BASE64.decode(script(&page, "midi")).unwrap(), midi);
    assert!(warnings.is_empty() && !page.contains("://") && !page.contains("fetch("));
}

#[test]
fn notes_and_bars_are_given_in_seconds() {
    let notes = [note(0.01, 0.5, 60.5), note(2.0, 0.5, 0.0).with_glide(0.1).unwrap()];
    let piece = piece(&page(&solo("piano", notes)).0);
    assert_eq!(piece["bars"], json!([[0.0, 1, "4/4"], [2.0, 2, "4/4"]]));
    let bytes = BASE64.decode(piece["voices"][0]["notes"].as_str().unwrap()).unwrap();
    let number = |bytes: &[u8]| bytes.iter().rfold(0, |sum, it| sum * 128 + u64::from(it & 127));
    let numbers: Vec<u64> = bytes.split_inclusive(|byte| *byte < 128).map(number).collect();
    assert_eq!(numbers, [100, 5000, 61_500, 0, 160, 19_900, 5000, 1000, 0, 161, 1100, 5001]);
}

#[test]
fn ornaments_are_played_and_a_fermata_delays_bars_and_chords() {
    let mut score = solo(
        "piano",
        [note(0.0, 2.0, 60.0).with_marks(Mark::Turn | Mark::Fermata), note(2.0, 1.0, 60.0)],
    );
    let chords = [(0, "C"), (1, "G7"), (2, "C")].map(|(at, it)| (r(at, 1), it.parse().unwrap()));
    score.add_harmony(Progression::new("changes", chords).unwrap()).unwrap();
    let piece = piece(&page(&score).0);
    assert_eq!(piece["bars"], json!([[0.0, 1, "4/4"], [4.0, 2, "4/4"]]));
    assert_eq!(
        piece["harmonies"],
        json!([{"name": "changes", "chords": [[0.0, "C"], [4.0, "G7"]]}])
    );
    assert_eq!([&piece["seconds"], &piece["voices"][0]["count"]], [&json!(5.0), &json!(5)]);
}

#[test]
fn users_text_stays_text() {
    let mut score = Score::new(MARKUP);
    score.add_part(part("piano", []).with_name(MARKUP)).unwrap();
    score.add_marker(r(0, 1), MARKUP).unwrap();
    let (page, _) = page(&score);
    let piece = piece(&page);
    assert_eq!(
        [&piece["title"], &piece["voices"][0]["name"], &piece["markers"][0][1]],
        [MARKUP; 3]
    );
    assert!(!page.contains("<b ") && !page.contains("<!--"));
    assert_eq!((page.matches("</title").count(), page.matches("</script").count()), (1, 3));
}

#[test]
fn a_piece_that_midi_cannot_hold_still_has_a_page() {
    let slow = Tempo::steady(3.0, r(1, 4)).unwrap();
    let (page, warnings) = page(&solo("flute", [note(0.0, 1.0, 60.0)]).with_tempo(slow));
    assert_eq!(script(&page, "midi"), "");
    assert!(warnings[0].to_string().contains("the page has no MIDI file"));
}

#[test]
fn an_endless_score_has_a_bounded_number_of_bars() {
    let endless = Score::new("").with_length(Ratio::integer(1 << 60)).unwrap();
    assert!(html::piece(&endless).unwrap().len() < 2_000_000);
}
