//! Marks, as MusicXML's directions.

use ordinate_score::Swing;
use ordinate_score::dynamics::MARKS;

use super::xml::Xml;
use crate::marks::Sign;

/// Writes `sign`, `offset` divisions after the present place, for `staff` if there are several.
pub(super) fn write(xml: &mut Xml, sign: &Sign, offset: i64, staff: Option<u8>) {
    let below = match sign {
        Sign::Dynamic(_) | Sign::Hairpin { .. } | Sign::HairpinEnd | Sign::Swell { .. } => true,
        Sign::Pedal | Sign::PedalEnd => true,
        Sign::Ottava(octaves) | Sign::OttavaEnd(octaves) => *octaves < 0,
        Sign::Tuning { below, .. } => *below,
        _ => false,
    };
    xml.raw(" <direction placement=\"").raw(if below { "below" } else { "above" });
    write_type(xml.raw("\"><direction-type>"), sign, staff.unwrap_or(0));
    xml.raw("</direction-type>");
    if offset != 0 {
        xml.raw("<offset sound=\"yes\">").int(offset).raw("</offset>");
    }
    if let Some(staff) = staff {
        xml.raw("<staff>").int(staff + 1).raw("</staff>");
    }
    match sign {
        Sign::Tempo { quarters, .. } => {
            let rounded = (quarters * 1e4).round() / 1e4;
            xml.raw("<sound tempo=\"").raw(&rounded.to_string()).raw("\"/>");
        }
        Sign::Dynamic(level) => write_loudness(xml.raw("<sound"), MARKS[*level].1).raw("/>").end(),
        Sign::Swing(swing) => write_swing(xml, *swing),
        _ => {}
    }
    xml.raw("</direction>\n");
}

fn write_type(xml: &mut Xml, sign: &Sign, staff: u8) {
    let words = |xml: &mut Xml, style: &str, text: &str| {
        xml.raw("<words").raw(style).raw(">").text(text).raw("</words>");
    };
    let ottava = |xml: &mut Xml, kind: &str, octaves: i8| {
        xml.raw("<octave-shift type=\"").raw(kind).raw("\" number=\"").int(staff + 1);
        xml.raw("\" size=\"").int(7 * octaves.abs() + 1).raw("\"/>");
    };
    match sign {
        Sign::Tempo { beat, number, .. } => {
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
        Sign::Swing(swing) => words(xml, " font-weight=\"bold\"", &swing_words(*swing)),
        Sign::Label(text) => words(xml, "", text),
        Sign::Tuning { text, .. } => words(xml, " font-size=\"8\"", text),
        Sign::Dynamic(level) => {
            xml.raw("<dynamics><").raw(MARKS[*level].0).raw("/></dynamics>").end()
        }
        Sign::Hairpin { louder: true } => xml.raw("<wedge type=\"crescendo\"/>").end(),
        Sign::Hairpin { louder: false } => xml.raw("<wedge type=\"diminuendo\"/>").end(),
        Sign::HairpinEnd => xml.raw("<wedge type=\"stop\"/>").end(),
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

/// Adds the attribute that gives `velocity` as a percentage of MusicXML's forte, which is 90.
pub(super) fn write_loudness<'x, 'o>(xml: &'x mut Xml<'o>, velocity: u8) -> &'x mut Xml<'o> {
    let tenths = (u32::from(velocity) * 1000).div_ceil(90);
    xml.raw(" dynamics=\"").int(tenths / 10).raw(".").int(tenths % 10).raw("\"")
}

/// The lengths of the two notes of a swung pair, as small whole numbers.
fn shares(swing: Swing) -> (i64, i64) {
    let near = ordinate_time::Ratio::best(swing.ratio().to_f64().clamp(0.01, 0.99), 100);
    let ratio = near.unwrap_or(swing.ratio());
    (ratio.numer(), ratio.denom() - ratio.numer())
}

fn swing_words(swing: Swing) -> String {
    let unit = match (swing.unit().numer(), swing.unit().denom()) {
        (1, 8) => String::new(),
        (1, 4) => " quarters".into(),
        (1, 16) => " 16ths".into(),
        _ => format!(" notes of {}", swing.unit()),
    };
    match shares(swing) {
        (2, 1) => format!("Swing{unit}"),
        (first, second) => format!("Swing{unit} ({first}:{second})"),
    }
}

fn write_swing(xml: &mut Xml, swing: Swing) {
    let unit = match (swing.unit().numer(), swing.unit().denom()) {
        (1, 8) => "eighth",
        (1, 16) => "16th",
        _ => return,
    };
    let (first, second) = shares(swing);
    xml.raw("<sound><swing><first>")
        .int(first)
        .raw("</first><second>")
        .int(second)
        .raw("</second>");
    xml.element("swing-type", unit).raw("</swing></sound>");
}
