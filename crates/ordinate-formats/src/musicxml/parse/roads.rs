//! The signs for repeats, endings and jumps.

use ordinate_report::Result;

use super::part::Context;
use crate::musicxml::written::Road;
use crate::musicxml::xml::Element;

pub(super) fn read_barline(barline: Element, context: &mut Context) -> Result<()> {
    let (bar, location) = (context.part.bar, barline.get("location").unwrap_or("right"));
    // A sign may stand on the far side of its barline, in the neighbouring bar.
    let is_past_notes = location == "right" && context.part.cursor.at.is_positive();
    let before = if location == "left" && context.part.cursor.at.is_zero() {
        bar.saturating_sub(1)
    } else {
        bar
    };
    for element in barline.children() {
        let opening = match (element.name(), element.get("direction").or(element.get("type"))) {
            ("repeat", Some("forward")) => Road::RepeatStart,
            ("segno", _) => Road::Segno(barline.words("segno").unwrap_or_default()),
            ("coda", _) => Road::Coda(barline.words("coda").unwrap_or_default()),
            ("ending", Some("start")) => {
                context.bars.add_road(bar, Road::EndingStart(passes(element)));
                continue;
            }
            ("ending", _) => {
                context.bars.add_road(before, Road::EndingStop);
                continue;
            }
            ("repeat", _) => {
                let times = element.get("times").and_then(|times| times.parse::<f64>().ok());
                let (is_after_jump, place) = (element.is_yes("after-jump"), element.place());
                let road =
                    Road::RepeatEnd { times: times.map(|it| it as u32), is_after_jump, place };
                context.bars.add_road(before, road);
                context.losses.change(
                    (location == "middle").into(),
                    "repeat sign",
                    " moved to a barline",
                );
                continue;
            }
            ("bar-style", _) if element.text() == "light-heavy" => {
                context.bars.set_final_barline(before);
                continue;
            }
            ("fermata", _) => {
                context.losses.leave_out(1, "fermata", " on a barline");
                continue;
            }
            _ => continue,
        };
        match is_past_notes {
            true => context.bars.add_road_after(bar, opening),
            false => context.bars.add_road(bar, opening),
        }
    }
    Ok(())
}

/// The passes of an ending such as `1, 2` or `1-3`, each as a bit.
fn passes(ending: Element) -> u64 {
    let numbers = ending.get("number").filter(|it| !it.is_empty()).unwrap_or(ending.text());
    let number =
        |text: &str| text.trim_matches('.').parse().ok().filter(|it| (1..=64).contains(it));
    let ranges = numbers.split([',', ' ']).filter_map(|item| {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        Some(number(first)?..=number(last)?)
    });
    ranges.flatten().fold(0, |bits, pass: u32| bits | 1 << (pass - 1))
}

/// The jumps that a `<sound>` states.
pub(super) fn of_sound(sound: Element) -> impl Iterator<Item = Road> {
    [
        sound.words("segno").map(Road::Segno),
        sound.words("coda").map(Road::Coda),
        sound.words("dalsegno").map(Road::DalSegno),
        sound.words("tocoda").map(Road::ToCoda),
        sound.is_yes("dacapo").then_some(Road::DaCapo),
        sound.get("fine").filter(|&fine| fine != "no").map(|_| Road::Fine),
        sound.is_yes("forward-repeat").then_some(Road::RepeatStart),
    ]
    .into_iter()
    .flatten()
}

/// The jump that words such as `D.C. al Fine` stand for, in a file that gives no `<sound>`.
pub(super) fn of_words(words: &str) -> Option<Road> {
    let lower = words.to_lowercase().replace(". ", ".");
    let has = |forms: [&str; 2]| {
        let starts_word = |(at, _)| !lower[..at].ends_with(char::is_alphabetic);
        let is_found = |form: &str| {
            lower.match_indices(form).any(|it| {
                starts_word(it) && !lower[it.0 + form.len()..].starts_with(char::is_alphabetic)
            })
        };
        forms.into_iter().any(is_found)
    };
    match lower.trim_end_matches('.') {
        "fine" => Some(Road::Fine),
        "coda" => Some(Road::Coda(String::new())),
        "to coda" | "al coda" => Some(Road::ToCoda(String::new())),
        _ if has(["d.s", "dal segno"]) => Some(Road::DalSegno(String::new())),
        _ if has(["d.c", "da capo"]) => Some(Road::DaCapo),
        _ => None,
    }
}
