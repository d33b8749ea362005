//! Resolving the form.

use ordinate_report::{Error, Place};
use ordinate_time::Value;

use super::music::never_starts;
use super::play::either;
use super::surroundings::Surroundings;
use super::tree::{Count, Form, FormItem, MAX_DEPTH, too_deep};
use crate::build::{self, Element, Music, Written};
use crate::value::Defaults;

/// The elements of a form, which lie within `depth` others.
pub(super) fn form(music: &[Music], depth: usize, around: &mut Surroundings<'_, '_>) -> Form {
    let (mut form, findings) =
        (Form { items: Vec::new(), is_endless: false }, around.survey.findings);
    for element in music.iter().take_while(|_| !findings.is_full()) {
        let (common, place) = (element.common(), &element.common().place);
        let given = [
            ("at", common.at.is_some()),
            ("instrument", common.instrument.is_some()),
            ("staff", common.staff.is_some()),
        ];
        given
            .iter()
            .filter(|(_, is_given)| *is_given)
            .for_each(|(name, _)| findings.report(not_in_a_form(name, place)));
        if std::mem::take(&mut form.is_endless) {
            findings.report(never_starts(place));
        }
        form.items.push(match &element.0 {
            _ if depth >= MAX_DEPTH => {
                findings.report(too_deep().at(place));
                continue;
            }
            Element::Play(written) => {
                let (play, is_endless) = either(written, Defaults::default(), around);
                form.is_endless = is_endless;
                FormItem::Play(play.into(), without(written, around))
            }
            Element::Repeat(repeat) => {
                let (times, streams, is_for_ever) = around.repeat(repeat);
                let inner = self::form(&repeat.music, depth + 1, around);
                form.is_endless =
                    is_for_ever || inner.is_endless && !matches!(times, Count::Fixed(Some(0)));
                FormItem::Repeat(times, streams, inner.items, place.clone())
            }
            Element::Note(note) if note.pitch.value() == Some(&Value::from("rest")) => {
                FormItem::Rest(
                    Written { value: note.duration.clone(), place: place.clone() },
                    around.numbered("rest"),
                )
            }
            _ => {
                let error = Error::new("a form holds only plays of sections, repeats and rests");
                findings.report(
                    error
                        .help("put this music in a `<part>` of a section, or in a voice")
                        .at(place),
                );
                continue;
            }
        });
    }
    form
}

fn not_in_a_form(attribute: &str, place: &Place) -> Error {
    Error::new(format!("`{attribute}` has no meaning in a form"))
        .help("a form plays sections in turn; a play there takes `section`, `repeat`, `length`, `transpose`, `lyrics`, `dynamics`, `vary`, `without` and `marker`")
        .at(&place.attribute(attribute))
}

/// The voices that `play` leaves out. It also reports what only a play of a phrase may have.
fn without(play: &build::Play, around: &Surroundings<'_, '_>) -> Vec<usize> {
    let (findings, scopes) = (around.survey.findings, &around.survey.scopes);
    let changes = play
        .changes
        .iter()
        .map(|(name, _)| (*name, !["repeat", "length", "transpose", "dynamics"].contains(name)));
    let others = [
        ("scale", play.scale.is_some()),
        ("into", play.into.is_some()),
        ("end", play.end.is_some()),
        ("phrase", play.is_section == Some(false)),
    ];
    for (name, _) in changes.chain(others).filter(|(_, is_wrong)| *is_wrong) {
        findings.report(not_in_a_form(name, &play.common.place));
    }
    let mut voices = Vec::new();
    for Written { value, place } in &play.without {
        // A voice's name may hold a comma.
        let names = if scopes.voice(value).is_ok() {
            vec![&**value]
        } else {
            value.split(',').map(str::trim).collect()
        };
        let voice = |name| {
            scopes.voice(name).map_err(|error| error.at(&place.attribute("without").item(name)))
        };
        voices.extend(
            names
                .into_iter()
                .filter(|name| !name.is_empty())
                .filter_map(|name| findings.keep(voice(name))),
        );
    }
    voices
}
