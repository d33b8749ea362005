//! The roll and the plot, read back by an XML parser.

use std::collections::{BTreeMap, BTreeSet};

use ordinate_preview::{plot, svg};
use ordinate_score::{Note, Pitch, Progression, Score};
use ordinate_time::{Ratio, r};
use quick_xml::events::Event;

use crate::scores::{contour, note, part, score, solo};

/// Text that would be markup if it were not escaped.
pub(crate) const MARKUP: &str = "</title></script><b a=\"1\">&amp; ]]> <!-- \u{1}笛";

#[derive(Debug, Default)]
struct Element {
    name: String,
    attributes: BTreeMap<String, String>,
    /// The class of the element that holds it.
    within: String,
    text: String,
}

impl Element {
    fn get(&self, name: &str) -> &str {
        self.attributes.get(name).map_or("", String::as_str)
    }

    fn number(&self, name: &str) -> f64 {
        self.get(name).parse().unwrap()
    }
}

struct Picture {
    elements: Vec<Element>,
    bytes: usize,
}

impl Picture {
    fn read(bytes: Vec<u8>) -> Self {
        let text = String::from_utf8(bytes).unwrap();
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'));
        assert!(!text.contains("NaN") && !text.contains("inf") && !text.contains("=\"-"), "{text}");
        let mut reader = quick_xml::Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        let (mut elements, mut open) = (Vec::<Element>::new(), Vec::<usize>::new());
        let owned = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
        loop {
            let text = match reader.read_event().unwrap() {
                Event::Start(tag) => {
                    let pairs = tag.attributes().map(Result::unwrap);
                    let attributes = pairs.map(|it| (owned(it.key.0), owned(&it.value))).collect();
                    let within = open.last().map_or("", |&at| elements[at].get("class")).into();
                    open.push(elements.len());
                    elements.push(Element {
                        name: owned(tag.name().0),
                        attributes,
                        within,
                        text: String::new(),
                    });
                    continue;
                }
                Event::End(_) => {
                    open.pop();
                    continue;
                }
                Event::Text(text) => owned(&text),
                Event::GeneralRef(name) => {
                    quick_xml::escape::resolve_xml_entity(&owned(&name)).unwrap().into()
                }
                Event::Eof => break,
                _ => continue,
            };
            if let Some(&at) = open.last() {
                elements[at].text += &text;
            }
        }
        assert!(open.is_empty());
        Self { elements, bytes: text.len() }
    }

    fn roll(score: &Score) -> Self {
        let mut bytes = Vec::new();
        svg::write(score, &mut bytes).unwrap();
        Self::read(bytes)
    }

    fn plot(title: &str, values: &[f64]) -> Self {
        let mut bytes = Vec::new();
        plot::write(title, values, &mut bytes).unwrap();
        Self::read(bytes)
    }

    fn of_class(&self, class: &str) -> Vec<&Element> {
        self.elements.iter().filter(|it| it.get("class") == class).collect()
    }

    fn marks_in(&self, class: &str) -> Vec<&Element> {
        self.elements.iter().filter(|it| it.within == class && it.name != "title").collect()
    }

    fn label(&self, text: &str) -> &Element {
        let found = self.elements.iter().find(|it| it.name == "text" && it.text == text);
        found.unwrap_or_else(|| panic!("no label {text}"))
    }
}

#[test]
fn notes_lie_at_their_times_and_pitches_and_louder_is_darker() {
    let soft = note(0.0, 1.0, 60.0).with_velocity(20).unwrap();
    let roll = Picture::roll(&solo("piano", [soft, note(2.0, 1.0, 72.0), note(3.0, 1.0, 66.5)]));
    let [first, second, third] = roll.marks_in("voice")[..] else { panic!() };
    let panel = roll.of_class("panel")[0];
    let share = |note: &Element| (note.number("x") - panel.number("x")) / panel.number("width");
    assert_eq!([first, second, third].map(share), [0.0, 0.5, 0.75]);
    let octave = first.number("y") - second.number("y");
    assert!((first.number("y") - third.number("y") - octave * 6.5 / 12.0).abs() < 0.11);
    assert!((roll.label("C4").number("y") - roll.label("C5").number("y") - octave).abs() < 0.11);
    assert!((0.0..14.0).contains(&(roll.label("C4").number("y") - first.number("y"))));
    assert!((roll.label("2").number("x") - second.number("x")).abs() < 2.0);
    assert!(first.number("fill-opacity") < second.number("fill-opacity"));
}

#[test]
fn chord_symbols_stand_under_their_notes_and_never_cover_each_other() {
    let mut score = solo("piano", [note(0.0, 1.0, 60.0), note(8.0, 8.0, 62.0)]);
    let chords = [(0, "C"), (400, "F#m7b5"), (405, "B7"), (406, "E7"), (700, "Am")];
    let chords = chords.map(|(at, symbol)| (r(at, 100), symbol.parse().unwrap()));
    score.add_harmony(Progression::new("<changes>", chords).unwrap()).unwrap();
    let roll = Picture::roll(&score);
    let [first, second, third] = ["C", "F#m7b5", "B7"].map(|symbol| roll.label(symbol));
    assert_eq!(second.number("x") - 3.0, roll.marks_in("voice")[1].number("x"));
    assert!(first.number("y") == second.number("y") && third.number("y") > second.number("y"));
    assert!(roll.label("<changes>").number("y") < roll.label("Am").number("y"));
    assert!(roll.elements.iter().all(|it| it.text != "E7"));
}

#[test]
fn voices_differ_and_markers_tempo_and_contours_are_shown() {
    let mut score =
        score((0..30).map(|index| part("piano", [note(0.0, 8.0, f64::from(50 + index))])));
    score.add_marker(r(2, 1), "Coda").unwrap();
    score.add_contour("floor", contour(&[[0.0, 4.0, 62.0, 81.0]]).looping(true));
    let roll = Picture::roll(&score);
    let paints: BTreeSet<_> = roll.of_class("voice").iter().map(|it| &it.attributes).collect();
    assert_eq!(paints.len(), 24);
    for label in ["Voice 0", "Voice 23", "Coda", "tempo", "120", "floor", "62", "81", "4/4"] {
        assert!(roll.label(label).number("y") < roll.elements[0].number("height"));
    }
    assert_eq!(roll.of_class("trace").len(), 2);
}

#[test]
fn users_text_stays_text() {
    let mut score = Score::new(MARKUP).with_composer(MARKUP);
    score.add_part(part("piano", [note(0.0, 1.0, 60.0)]).with_name(MARKUP)).unwrap();
    score.add_marker(r(0, 1), MARKUP).unwrap();
    score.add_contour(MARKUP, contour(&[[0.0, 1.0, 0.0, 1.0]]));
    for picture in [Picture::roll(&score), Picture::plot(MARKUP, &[1.0])] {
        assert_eq!(picture.elements[1].text, MARKUP.replace('\u{1}', "\u{fffd}"));
        assert!(picture.elements.iter().all(|it| it.name != "b"));
    }
}

#[test]
fn a_roll_of_very_many_notes_is_small_and_shows_where_they_are() {
    // The first voice keeps to the low keys and the first half, the second to the others.
    let cloud = |voice: i64| {
        let note = |at: i64| {
            let key = Pitch::from_key((20 + 50 * voice + at * 7919 % 37) as u8);
            Note::unchecked(r(50_000 * voice + at, 16), r(1, 16), key, (1 + at * 31 % 127) as u8)
        };
        part("piano", (0..50_000).map(note))
    };
    let roll = Picture::roll(&score([cloud(0), cloud(1)]));
    assert!(roll.bytes < 1_000_000 && !roll.marks_in("density").is_empty());
    for path in roll.marks_in("density") {
        for run in path.get("d").split('M').skip(1) {
            let numbers: Vec<u32> = run.split([' ', 'h']).map(|it| it.parse().unwrap()).collect();
            let is_first = path.get("stroke") == "#0072b2";
            assert_eq!((numbers[0] < 280, numbers[1] > 45), (is_first, is_first), "{run}");
        }
    }
}

#[test]
fn empty_and_endless_scores_make_small_rolls() {
    let endless =
        solo("piano", [note(0.0, 1.0, 0.0)]).with_length(Ratio::integer(1 << 60)).unwrap();
    for score in [Score::new(""), solo("piano", []), endless] {
        assert!(Picture::roll(&score).bytes < 20_000);
    }
}

#[test]
fn a_histogram_counts_each_listed_value() {
    let plot = Picture::plot("dice", &[1.0, 5.0, 5.0, 2.0, 5.0, 2.0, 5.0]);
    let widths: Vec<f64> = plot.of_class("bin").iter().map(|it| it.number("width")).collect();
    assert_eq!(
        widths.iter().map(|it| (it / widths[0]).round()).collect::<Vec<_>>(),
        [1.0, 2.0, 4.0]
    );
    assert_eq!(plot.of_class("dots")[0].get("d").matches('M').count(), 7);
}

#[test]
fn evenly_spread_values_have_a_flat_histogram() {
    let reals: Vec<f64> = (0..200_000).map(|at| f64::from(at) / 7.0).collect();
    let wholes: Vec<f64> = (0..9000).map(|at| f64::from(at % 90)).collect();
    for values in [reals, wholes] {
        let plot = Picture::plot("", &values);
        assert!(plot.bytes < 400_000 && plot.of_class("bin").len() >= 30);
        assert!(plot.of_class("bin").iter().all(|it| (it.number("width") - 129.0).abs() < 1.0));
    }
}

#[test]
fn far_outliers_are_counted_and_any_finite_values_can_be_plotted() {
    let mut values: Vec<f64> = (0..200).map(f64::from).collect();
    values[9] = 1e9;
    assert!(Picture::plot("", &values).label("1 value off the scale").number("x") > 0.0);
    for values in [
        &[][..],
        &[0.0],
        &[3.0; 9],
        &[f64::MIN, f64::MAX],
        &[f64::MAX],
        &[0.0, 5e-324],
        &[1.0, 1.0 + f64::EPSILON],
    ] {
        assert_eq!(Picture::plot("", values).of_class("panel").len(), 2);
    }
    let error = plot::write("", &[1.0, f64::NAN], &mut Vec::new()).unwrap_err();
    assert!(error.to_string().contains("value 2 is NaN"));
}

#[test]
fn drums_lie_below_all_pitches_with_a_named_row_each() {
    let kit = || part("drums", [note(0.0, 1.0, 36.0), note(1.0, 1.0, 81.0)]);
    let roll = Picture::roll(&score([part("tuba", [note(0.0, 1.0, 30.0)]), kit()]));
    let [tuba, kick, triangle] = roll.marks_in("voice")[..] else { panic!() };
    assert!(tuba.number("y") < triangle.number("y") && triangle.number("y") < kick.number("y"));
    assert!((0.0..14.0).contains(&(roll.label("kick").number("y") - kick.number("y"))));
    assert_eq!(Picture::roll(&score([kit()])).marks_in("voice").len(), 2);
}
