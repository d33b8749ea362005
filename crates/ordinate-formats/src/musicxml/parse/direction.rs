//! Dynamics, hairpins, tempi, words and pedals, and the `<sound>` that plays them.

use ordinate_report::Result;
use ordinate_score::marks::Mark;
use ordinate_score::{FFFF, Family, Instrument, P, PP, PPPP, Swing, dynamic};
use ordinate_time::{Ratio, Tempo};

use super::cursor::note_value;
use super::part::{Context, staff_of};
use super::roads;
use super::sounds::from_one;
use crate::musicxml::written::{Road, Sign};
use crate::musicxml::xml::Element;
use crate::text::one_line;

/// The velocity of MusicXML's forte, of which `dynamics` is a percentage.
const FORTE: f64 = 90.0;
/// General MIDI's pizzicato strings, from 0.
const PIZZICATO: u8 = 45;

/// What a direction has said so far, so that it is not said twice.
#[derive(Default)]
struct Said {
    level: bool,
    tempo: bool,
    /// Whether its `<sound>` says all that its words and signs do.
    words: bool,
}

pub(super) fn read(direction: Element, context: &mut Context) -> Result<()> {
    let (staff, offset) = (staff_of(direction), direction.child("offset"));
    // An offset often only nudges a sign on the page, but it is all that places the end of a line.
    let drawn_at = context.part.cursor.offset(offset);
    let at = context.part.cursor.offset(offset.filter(|offset| offset.is_yes("sound")));
    let signs = direction.all("direction-type").flat_map(Element::children);
    let find = |name| signs.clone().find(|sign| sign.name() == name);

    let count = context.part.signs.len();
    signs
        .clone()
        .filter(|it| it.name() == "dynamics")
        .for_each(|it| read_dynamics(it, at, staff, context));
    let level = context.part.signs.len() > count;
    let mut said = Said { level, ..Said::default() };
    let metronome = find("metronome").and_then(metronome);
    if let Some(sound) = direction.child("sound") {
        read_sound(sound, (at, staff), metronome.map(|it| it.1), &mut said, context);
    }
    if let Some((quarters, beat)) = metronome.filter(|_| !said.tempo) {
        context.part.add(at, staff, Sign::Tempo(quarters, Some(beat)));
        said.tempo = true;
    }
    for element in signs.clone() {
        let mut add = |at, sign| context.part.add(at, staff, sign);
        let swell = |is_louder| Sign::Swell { is_louder, is_wedge: true };
        match (element.name(), element.get("type")) {
            ("wedge", Some("crescendo")) => add(drawn_at, swell(true)),
            ("wedge", Some("diminuendo")) => add(drawn_at, swell(false)),
            ("wedge", Some("stop")) => add(drawn_at, Sign::SwellEnd),
            ("pedal", Some("start" | "change" | "resume")) => add(drawn_at, Sign::PedalDown),
            ("pedal", Some("stop" | "discontinue")) => add(drawn_at, Sign::PedalUp),
            ("rehearsal", _) => add(at, Sign::Rehearsal(one_line(element.text()))),
            ("segno" | "coda", _) if said.words => {}
            ("segno", _) => add_road(Road::Segno(String::new()), context),
            ("coda", _) => add_road(Road::Coda(String::new()), context),
            ("metronome", _) if said.tempo => {}
            // A pitch is given as it sounds, whatever the ottava.
            ("words" | "dynamics" | "octave-shift" | "dashes", _)
            | (_, Some("stop" | "continue")) => {}
            (name, _) => context.losses.leave_out_element(name),
        }
    }
    if let Some(first) = find("words").filter(|_| !said.words) {
        let words: String =
            signs.filter(|it| it.name() == "words").map(Element::raw_text).collect();
        let is_tempo = said.tempo
            || first.get("font-weight") == Some("bold")
                && direction.get("placement") != Some("below");
        read_words(words.trim(), (at, staff), is_tempo, context);
    }
    Ok(())
}

pub(super) fn read_lone_sound(sound: Element, context: &mut Context) -> Result<()> {
    let at = context.part.cursor.at;
    read_sound(sound, (at, 1), None, &mut Said::default(), context);
    Ok(())
}

fn read_sound(
    sound: Element,
    (at, staff): (Ratio, u8),
    beat: Option<Ratio>,
    said: &mut Said,
    context: &mut Context,
) {
    for road in roads::of_sound(sound) {
        add_road(road, context);
        said.words = true;
    }
    let Context { part, losses, .. } = context;
    let at = sound.child("offset").map_or(at, |offset| part.cursor.offset(Some(offset)));
    if let Some(quarters) = sound.get("tempo").and_then(|tempo| checked_tempo(tempo.parse().ok()?))
    {
        part.add(at, staff, Sign::Tempo(quarters, beat));
        said.tempo = true;
    }
    if let Some(velocity) = sound.get("dynamics").and_then(velocity).filter(|_| !said.level) {
        part.add(at, staff, Sign::Level(velocity, false));
    }
    sound.all("midi-instrument").for_each(|midi| part.sounds.set_key(midi));
    let own = part.sounds.own().instrument;
    let program = sound.all("midi-instrument").find_map(|midi| from_one(midi, "midi-program"));
    let plucked =
        sound.get("pizzicato").map(|it| if it == "yes" { PIZZICATO } else { own.program() });
    if let Some(program) = program.or(plucked) {
        let technique = Instrument::from_program(program).filter(|_| program != own.program());
        part.add(at, staff, Sign::Technique(technique));
        said.words |= plucked.is_some();
    }
    if let Some(element) = sound.child("swing") {
        let swing = swing(element);
        let is_opening = part.swing.is_none() && part.heads.is_empty();
        part.swing = if is_opening { swing } else { part.swing };
        losses.leave_out((swing != part.swing).into(), "change", " of swing");
        said.words |= swing == part.swing;
    }
}

fn read_words(words: &str, (at, staff): (Ratio, u8), is_tempo: bool, context: &mut Context) {
    if words.is_empty()
        || context.part.cents.read(at, staff, words)
        || context.part.sounds.is_label(words)
    {
        return;
    }
    let line = one_line(words);
    if let Some(road) = roads::of_words(&line) {
        return add_road(road, context);
    }
    if line.split([' ', '.']).next().is_some_and(|word| word.eq_ignore_ascii_case("trio")) {
        add_road(Road::Trio, context);
    }
    let is_bowed = context.part.sounds.own().instrument.family() == Family::Bowed;
    let swell = |is_louder| Sign::Swell { is_louder, is_wedge: false };
    let sign = match line.to_lowercase().trim_end_matches('.') {
        "cresc" | "crescendo" => swell(true),
        "dim" | "dimin" | "diminuendo" | "decresc" | "decrescendo" => swell(false),
        "pizz" | "pizzicato" if is_bowed => Sign::Technique(Instrument::from_program(PIZZICATO)),
        "arco" if is_bowed => Sign::Technique(None),
        _ if is_tempo => Sign::TempoText(line),
        _ => Sign::Words(line),
    };
    context.part.add(at, staff, sign);
}

fn add_road(road: Road, context: &mut Context) {
    context.bars.add_road(context.part.bar, road);
}

pub(super) fn read_dynamics(dynamics: Element, at: Ratio, staff: u8, context: &mut Context) {
    for element in dynamics.children() {
        let name = if element.name() == "other-dynamics" { element.text() } else { element.name() };
        let (stress, level) = match name {
            "sf" | "sfz" | "sffz" | "fz" | "rf" | "rfz" | "sff" => (Some(Mark::Sfz), None),
            "fp" | "sfp" | "sfzp" => (Some(Mark::Fp), Some(P.velocity())),
            "sfpp" => (Some(Mark::Fp), Some(PP.velocity())),
            "ppppp" | "pppppp" => (None, Some(PPPP.velocity())),
            "fffff" | "ffffff" => (None, Some(FFFF.velocity())),
            _ => (None, dynamic(name)),
        };
        if stress.is_none() && level.is_none() {
            context.losses.leave_out_element(element.name());
        }
        let signs = [stress.map(Sign::Stress), level.map(|it| Sign::Level(it, true))];
        signs.into_iter().flatten().for_each(|sign| context.part.add(at, staff, sign));
    }
}

/// The velocity of a `dynamics` attribute, as near as MIDI comes.
pub(super) fn velocity(percentage: &str) -> Option<u8> {
    let percentage = percentage.parse().ok().filter(|&it: &f64| it > 0.0)?;
    Some((percentage * FORTE / 100.0).round().clamp(1.0, 127.0) as u8)
}

fn checked_tempo(quarters: f64) -> Option<f64> {
    // It must stay a tempo when it is counted in any other beat.
    [quarters / 64.0, quarters * 64.0]
        .iter()
        .all(|&it| Tempo::check_bpm(it).is_ok())
        .then_some(quarters)
}

/// The quarter notes a minute of a metronome mark, and its beat. Of `c. 60-66` that takes the 60.
fn metronome(mark: Element) -> Option<(f64, Ratio)> {
    let beat = note_value(mark.text_of("beat-unit")?, mark.all("beat-unit-dot").count())?;
    let number = mark.text_of("per-minute")?.trim_start_matches(|c: char| !c.is_ascii_digit());
    let number: f64 =
        number.split(|c: char| !c.is_ascii_digit() && c != '.').next()?.parse().ok()?;
    let quarters = 4.0 * beat.to_f64();
    checked_tempo(number * quarters).filter(|_| quarters >= 1.0 / 64.0).zip(Some(beat))
}

fn swing(swing: Element) -> Option<Swing> {
    let [first, second] = ["first", "second"].map(|it| swing.number_of::<u32>(it).map(i64::from));
    let unit = note_value(swing.text_of("swing-type").unwrap_or("eighth"), 0)?;
    Swing::new(Ratio::checked_new(first?, first? + second?)?, unit).ok()
}
