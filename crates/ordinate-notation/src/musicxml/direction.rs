//! Marks, as MusicXML's directions.

use ordinate_score::theory::MusicXmlHarmony;
use ordinate_score::{Spelling, Swing};

use super::sounds::Sound;
use super::xml::Xml;
use crate::layout::Sheet;
use crate::marks::Sign;

/// Writes `sign` at the present place of `staff`.
pub(super) fn write(xml: &mut Xml, sheet: &Sheet, sign: &Sign, staff: u8) {
    if let Sign::Harmony(harmony) = sign {
        // MuseScore 3 prints the root that even no chord must have, so words stand for it.
        let is_none = harmony.kind == "none";
        if is_none {
            write(xml, sheet, &Sign::Label(harmony.kind_text.clone()), staff);
        }
        xml.raw(" <harmony").raw_if(is_none, " print-object=\"no\"").raw(">");
        write_staff(write_harmony(xml, harmony), sheet, staff);
        return xml.raw("</harmony>\n").end();
    }
    if let Sign::Technique { words: None, sound } = sign {
        Sound::write_technique(xml.raw(" "), sheet, *sound);
        return xml.raw("\n").end();
    }
    let below = match sign {
        // Words to sing take the room below the staff.
        _ if sign.is_dynamic() => sheet.marks.lyrics.is_empty() || sheet.part.staff_count() > 1,
        Sign::Pedal | Sign::PedalEnd => true,
        Sign::Ottava(octaves) | Sign::OttavaEnd(octaves) => *octaves < 0,
        Sign::Tuning { below, .. } => *below,
        _ => false,
    };
    xml.raw(" <direction placement=\"").raw(if below { "below" } else { "above" });
    write_type(xml.raw("\"><direction-type>"), sign, staff);
    xml.raw("</direction-type>");
    write_staff(xml, sheet, staff);
    match sign {
        Sign::Tempo { quarters, .. } | Sign::TempoStep(quarters) => {
            let rounded = (quarters * 1e4).round() / 1e4;
            xml.raw("<sound tempo=\"").raw(&rounded.to_string()).raw("\"/>");
        }
        Sign::Dynamic(_, velocity) => write_loudness(xml.raw("<sound"), *velocity).raw("/>").end(),
        Sign::Swing(swing) => write_swing(xml, *swing),
        Sign::Technique { sound, .. } => Sound::write_technique(xml, sheet, *sound),
        _ => {}
    }
    xml.raw("</direction>\n");
}

fn write_type(xml: &mut Xml, sign: &Sign, staff: u8) {
    let words = |xml: &mut Xml, style: &str, text: &str| {
        xml.raw("<words").raw(style).raw(">").text(text).raw("</words>");
    };
    let wedge = |xml: &mut Xml, kind: &str| {
        xml.raw("<wedge type=\"").raw(kind).raw_if(staff > 0, "\" number=\"2").raw("\"/>");
    };
    let ottava = |xml: &mut Xml, kind: &str, octaves: i8| {
        xml.raw("<octave-shift type=\"").raw(kind).raw("\" number=\"").int(staff + 1);
        xml.raw("\" size=\"").int(7 * octaves.abs() + 1).raw("\"/>");
    };
    match sign {
        Sign::TempoName(name) => words(xml, " font-weight=\"bold\"", name),
        Sign::Tempo { name, beat, number, .. } => {
            if let Some(name) = name {
                words(xml, " font-weight=\"bold\"", &format!("{name} "));
                xml.raw("</direction-type><direction-type>");
            }
            xml.raw("<metronome>").element("beat-unit", beat.name());
            (0..beat.dots()).for_each(|_| xml.raw("<beat-unit-dot/>").end());
            xml.element("per-minute", number).raw("</metronome>");
        }
        Sign::TempoChange { word, goal } => {
            words(xml, " font-weight=\"bold\"", word);
            goal.iter()
                .for_each(|goal| words(xml, " font-weight=\"bold\"", &format!(" to {goal}")));
        }
        Sign::Rehearsal(text) => xml.element("rehearsal", text).end(),
        Sign::Swing(swing) => words(xml, " font-weight=\"bold\"", &Sign::swing_words(*swing)),
        // With no words at all, MuseScore prints the tempo.
        Sign::TempoStep(_) | Sign::Harmony(_) => xml.raw("<words> </words>").end(),
        Sign::Technique { words: text, .. } => words(xml, "", text.unwrap_or_default()),
        Sign::Label(text) => words(xml, "", text),
        Sign::Tuning { text, .. } => words(xml, " font-size=\"8\"", text),
        Sign::Dynamic(name, _) | Sign::Stress(name) => {
            xml.raw("<dynamics><").raw(name).raw("/></dynamics>").end()
        }
        Sign::Hairpin { louder: true } => wedge(xml, "crescendo"),
        Sign::Hairpin { louder: false } => wedge(xml, "diminuendo"),
        Sign::HairpinEnd => wedge(xml, "stop"),
        Sign::Swell { louder } => {
            words(xml, " font-style=\"italic\"", if *louder { "cresc." } else { "dim." });
        }
        // MusicXML names the way that the notes are moved on the page.
        Sign::Ottava(octaves) => ottava(xml, if *octaves > 0 { "down" } else { "up" }, *octaves),
        Sign::OttavaEnd(octaves) => ottava(xml, "stop", *octaves),
        Sign::Pedal => xml.raw("<pedal type=\"start\" line=\"yes\"/>").end(),
        Sign::PedalEnd => xml.raw("<pedal type=\"stop\" line=\"yes\"/>").end(),
    }
}

fn write_harmony<'x, 'o>(xml: &'x mut Xml<'o>, harmony: &MusicXmlHarmony) -> &'x mut Xml<'o> {
    let name = |xml: &mut Xml, element: &str, name: Spelling| {
        let place = i32::from(name.fifths()) + 1;
        xml.raw("<").raw(element).raw("><").raw(element).raw("-step");
        xml.raw_if(harmony.kind == "none", " text=\"\"").raw(">");
        xml.raw(&"FCGDAEB"[place.rem_euclid(7) as usize..][..1])
            .raw("</")
            .raw(element)
            .raw("-step>");
        if place.div_euclid(7) != 0 {
            xml.element(&format!("{element}-alter"), &place.div_euclid(7).to_string());
        }
        xml.raw("</").raw(element).raw(">");
    };
    name(xml, "root", harmony.root);
    xml.raw("<kind text=\"").text(&harmony.kind_text).raw("\">").text(&harmony.kind).raw("</kind>");
    harmony.bass.into_iter().for_each(|bass| name(xml, "bass", bass));
    for degree in &harmony.degrees {
        xml.raw("<degree").raw_if(harmony.kind == "other", " print-object=\"no\"");
        xml.raw("><degree-value>").int(degree.value).raw("</degree-value><degree-alter>");
        xml.int(degree.alter).raw("</degree-alter>");
        xml.element("degree-type", degree.degree_type.name()).raw("</degree>");
    }
    xml
}

/// Names `staff`, if the part has two.
pub(super) fn write_staff(xml: &mut Xml, sheet: &Sheet, staff: u8) {
    if sheet.part.staff_count() > 1 {
        xml.raw("<staff>").int(staff + 1).raw("</staff>");
    }
}

/// Adds the attribute that gives `velocity` as a percentage of MusicXML's forte, which is 90.
pub(super) fn write_loudness<'x, 'o>(xml: &'x mut Xml<'o>, velocity: u8) -> &'x mut Xml<'o> {
    let tenths = (u32::from(velocity) * 1000).div_ceil(90);
    xml.raw(" dynamics=\"").int(tenths / 10).raw(".").int(tenths % 10).raw("\"")
}

fn write_swing(xml: &mut Xml, swing: Swing) {
    let unit = match (swing.unit().numer(), swing.unit().denom()) {
        (1, 8) => "eighth",
        (1, 16) => "16th",
        _ => return,
    };
    let (first, second) = Sign::swing_shares(swing);
    xml.raw("<sound><swing><first>")
        .int(first)
        .raw("</first><second>")
        .int(second)
        .raw("</second>");
    xml.element("swing-type", unit).raw("</swing></sound>");
}
