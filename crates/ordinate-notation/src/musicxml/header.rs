//! All that comes before the music: titles, the page, and the list of parts.

use std::io;

use ordinate_score::Part;

use super::sounds::Sound;
use super::xml::Xml;
use crate::layout::{StaffName, brackets, staff_height};
use crate::page::Page;

pub(super) fn write(xml: &mut Xml, page: &Page) -> io::Result<()> {
    let (score, parts) = (&page.score, page.parts());
    xml.raw(concat!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n",
        "<!DOCTYPE score-partwise PUBLIC \"-//Recordare//DTD MusicXML 4.0 Partwise//EN\" ",
        "\"http://www.musicxml.org/dtds/partwise.dtd\">\n",
        "<score-partwise version=\"4.0\">\n",
    ));
    if !score.title().is_empty() {
        xml.raw("<work>").element("work-title", score.title()).raw("</work>\n");
    }
    if page.options.part.is_some() {
        xml.element("movement-title", &StaffName::of(&parts[0]).full).raw("\n");
    }
    xml.raw("<identification>");
    if let Some(composer) = score.composer() {
        xml.raw("<creator type=\"composer\">").text(composer).raw("</creator>");
    }
    if let Some(notice) = score.copyright() {
        xml.raw("<rights>").text(notice).raw("</rights>");
    }
    xml.raw(concat!(
        "<encoding><software>Ordinate</software>",
        "<supports element=\"accidental\" type=\"yes\"/>",
        "<supports element=\"beam\" type=\"yes\"/>",
        "<supports element=\"stem\" type=\"yes\"/>",
        "</encoding></identification>\n",
    ));
    write_page(xml, parts);
    xml.raw("<part-list>\n");
    let (mut brackets, mut open_until) = (brackets(score).into_iter().peekable(), Vec::new());
    for (index, part) in parts.iter().enumerate() {
        while let Some(bracket) = brackets.next_if(|bracket| bracket.parts.start == index) {
            open_until.push(bracket.parts.end);
            xml.raw("<part-group type=\"start\" number=\"").int(open_until.len() as i64).raw("\">");
            if !bracket.name.is_empty() {
                xml.element("group-name", bracket.name);
            }
            xml.element("group-symbol", if open_until.len() == 1 { "bracket" } else { "square" });
            xml.element("group-barline", if bracket.joins_barlines { "yes" } else { "no" });
            xml.raw("</part-group>\n");
        }
        write_part(xml, page, part, index);
        while open_until.pop_if(|end| *end == index + 1).is_some() {
            xml.raw("<part-group type=\"stop\" number=\"")
                .int(open_until.len() as i64 + 1)
                .raw("\"/>\n");
        }
        xml.drain()?;
    }
    xml.raw("</part-list>\n");
    Ok(())
}

/// An A4 page whose staves shrink as they grow in number; past 20, the page grows instead.
fn write_page(xml: &mut Xml, parts: &[Part]) {
    let (staves, staff_height) = staff_height(parts);
    // From millimetres to MusicXML's tenths of a staff space.
    let tenths = |millimetres: i64| millimetres * 400 / staff_height;
    let height = tenths(297).max(125 * staves + 400);
    let width = tenths(210).max(height.min(tenths(840)) * 210 / 297);
    xml.raw("<defaults><scaling><millimeters>")
        .int(staff_height / 10)
        .raw(".")
        .int(staff_height % 10);
    xml.raw("</millimeters><tenths>40</tenths></scaling><page-layout><page-height>").int(height);
    xml.raw("</page-height><page-width>")
        .int(width)
        .raw("</page-width><page-margins type=\"both\">");
    for side in ["left-margin", "right-margin", "top-margin", "bottom-margin"] {
        xml.element(side, &tenths(14).to_string());
    }
    xml.raw("</page-margins></page-layout></defaults>\n");
}

fn write_part(xml: &mut Xml, page: &Page, part: &Part, index: usize) {
    let name = StaffName::of(part);
    xml.raw("<score-part id=\"P").int(index as i64 + 1).raw("\">").element("part-name", &name.full);
    if page.parts().len() > 1 {
        xml.element("part-abbreviation", &name.short);
    }
    let sounds = Sound::all(part);
    let is_mixed = Sound::are_mixed(&sounds);
    for sound in &sounds {
        sound.write_id(xml.raw("\n <score-instrument"), index);
        xml.raw(">").element("instrument-name", &sound.name());
        if !is_mixed || sound.key.is_none() {
            xml.element("instrument-sound", sound.instrument.sound_id());
        }
        xml.raw("</score-instrument>");
    }
    for sound in &sounds {
        let place = (page.options.channels)(page.options.part.unwrap_or(index), sound.instrument);
        if let Some((port, _)) = place {
            sound.write_id(xml.raw("\n <midi-device"), index);
            xml.raw(" port=\"").int(port % 16 + 1).raw("\"/>");
        }
        sound.write_id(xml.raw("\n <midi-instrument"), index);
        xml.raw(">");
        if let Some((_, channel)) = place {
            xml.raw("<midi-channel>").int(channel + 1).raw("</midi-channel>");
        }
        xml.raw("<midi-program>").int(sound.instrument.program() + 1).raw("</midi-program>");
        if let Some(key) = sound.key.filter(|_| !is_mixed) {
            xml.raw("<midi-unpitched>").int(key + 1).raw("</midi-unpitched>");
        }
        xml.raw("</midi-instrument>");
    }
    xml.raw("\n</score-part>\n");
}
