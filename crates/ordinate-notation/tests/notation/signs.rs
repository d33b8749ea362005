//! Marks, grace notes, words, lyrics and chord symbols.

use ordinate_score::marks::{Mark, syllables};
use ordinate_score::{Note, Progression, Score};
use ordinate_time::r;

use crate::reader::exact;
use crate::{changed, in_key, notes, part, score_of};

#[test]
fn each_mark_has_its_element_once_on_a_tied_note() {
    for (mark, element, count) in [
        (Mark::Fermata, "fermata", 1),
        (Mark::Breath, "breath-mark", 1),
        (Mark::Trill, "trill-mark", 1),
        (Mark::Trill, "wavy-line", 2),
        (Mark::Mordent, "mordent", 1),
        (Mark::Turn, "turn", 1),
        (Mark::Tremolo, "tremolo", 2),
        (Mark::Arpeggio, "arpeggiate", 2),
        (Mark::LetRing, "tied", 6),
        (Mark::Harmonic, "harmonic", 2),
        (Mark::UpBow, "up-bow", 1),
        (Mark::DownBow, "down-bow", 1),
        (Mark::Sfz, "sfz", 1),
        (Mark::Fp, "fp", 1),
    ] {
        let reading = exact(&changed("violin", "C5,E5:2", |_, note| note.with_marks(mark)));
        assert_eq!(reading.texts(element).len(), count, "{mark}");
    }
    let both = changed("violin", "1", |_, note| note.with_marks(Mark::Accent | Mark::Staccato));
    assert_eq!(exact(&both).texts("articulations"), ["staccato", "accent"]);
}

#[test]
fn everyone_sees_a_fermata() {
    let score =
        changed(
            "flute",
            "1/2 1/2",
            |k, note| if k == 1 { note.with_marks(Mark::Fermata) } else { note },
        );
    let score = score.with_part(part("oboe", notes("1/4 1/4 1/4 1/4"))).unwrap();
    let notes = exact(&score.with_part(part("horn", Vec::new())).unwrap()).texts("note");
    let held: Vec<bool> = notes.iter().map(|note| note.contains("fermata")).collect();
    assert_eq!(held, [false, true, false, false, false, true, true]);
}

#[test]
fn grace_notes_take_no_time_and_share_the_accidentals() {
    let graces = |k: usize, note: Note| {
        note.with_grace([&["F#5"][..], &["D5", "F5"]][k].iter().copied()).unwrap()
    };
    let reading = exact(&changed("flute", "F#5:1/2 E5:1/2", graces));
    assert_eq!(reading.parts[0].heads, ["F#5!", "F#5", "D5", "F5!", "E5"]);
    assert_eq!(
        (reading.parts[0].rhythm.as_str(), reading.xml.matches("slash").count()),
        ("2 2", 1)
    );
    let transposed =
        exact(&changed("clarinet", "C5:1", |_, note| note.with_grace(["D5"]).unwrap()));
    assert_eq!(transposed.parts[0].heads, ["E5", "D5"]);
}

#[test]
fn words_stand_once_over_a_chord_and_a_shift_shows_nowhere() {
    let plain = changed("violin", "C5,E5:1", |_, note| note.with_text("sul <pont.>").unwrap());
    assert_eq!(exact(&plain).directions(), ["0 sul <pont.>"]);
    let late = |_, note: Note| note.with_text("sul <pont.>").unwrap().with_shift(30).unwrap();
    assert_eq!(exact(&changed("violin", "C5,E5:1", late)).xml, exact(&plain).xml);
}

pub(crate) fn song(words: &str) -> Score {
    let sung: Vec<_> = syllables(words).collect();
    changed("soprano", &"1/4 ".repeat(sung.len()), |k, note| note.with_lyric(sung[k]).unwrap())
}

#[test]
fn syllables_are_joined_by_hyphens_and_lines() {
    let reading = exact(&song("A- ve Ma- ri- _ a _ _ O"));
    let expected = "begin A|end ve|begin Ma|middle ri|end a extend start|extend stop|single O";
    assert_eq!(reading.texts("lyric").join("|"), expected);
    assert!(!reading.xml.contains(r#"placement="below""#));
}

pub(crate) fn lead_sheet(instrument: &str) -> Score {
    let mut score = score_of(part(instrument, notes("1 1")).with_chords("changes"));
    let chords = ["Dm7", "G7b9/B", "N.C.", "Bbmaj7", "C"].map(|symbol| symbol.parse().unwrap());
    let timed = (0..).map(|half| r(half, 2)).zip(chords);
    score.add_harmony(Progression::new("changes", timed).unwrap()).unwrap();
    in_key(score, "C major")
}

#[test]
fn chord_symbols_are_transposed_for_the_player() {
    let symbols = |instrument| exact(&lead_sheet(instrument)).directions();
    assert_eq!(
        symbols("flute"),
        [
            "0 D minor-seventh",
            "1/2 G dominant B 9 -1 add",
            "1 N.C.",
            "1 C none",
            "3/2 B -1 major-seventh"
        ]
    );
    assert_eq!(symbols("alto sax")[..2], ["0 B minor-seventh", "1/2 E dominant G 1 9 -1 add"]);
}
