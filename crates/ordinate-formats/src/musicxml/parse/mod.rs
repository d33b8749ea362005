//! From the text of a file to the music as it is written.

mod attributes;
mod bars;
mod cents;
mod cursor;
mod direction;
mod extent;
mod harmony;
mod header;
mod notations;
mod note;
mod part;
mod pitch;
mod roads;
mod sounds;
mod spans;

use std::sync::Arc;

use ordinate_report::{Document, Error, Place, Result, quoted};

use self::bars::Bars;
use self::header::Header;
use self::part::{Context, PartReader};
use super::losses::Losses;
use super::written::Written;
use super::xml::Xml;

/// MusicXML's root elements.
pub(super) const ROOTS: [&str; 3] = ["score-partwise", "score-timewise", "opus"];

pub(super) fn parse(document: &Arc<Document>, losses: &mut Losses) -> Result<Written> {
    let mut xml = Xml::new(document);
    let root = enter_root(&mut xml, document)?;
    let (mut header, mut bars, mut timewise_bars) = (Header::default(), Bars::default(), 0);
    while let Some(element) = xml.next_child()? {
        match element.name() {
            "part" => {
                let part = header.part(element, None)?;
                let (count, reader) = (header.parts.len(), &mut header.parts[part]);
                while let Some(measure) = xml.next_child()? {
                    if measure.name() != "measure" {
                        xml.skip()?;
                        continue;
                    }
                    let bar = reader.bars_read;
                    bars.open(bar, measure, count)?;
                    read_measure(&mut xml, bar, Context { part: reader, bars: &mut bars, losses })?;
                }
            }
            "measure" => {
                bars.open(timewise_bars, element, header.parts.len())?;
                let mut position = 0;
                while let Some(part) = xml.next_child()? {
                    if part.name() != "part" {
                        xml.skip()?;
                        continue;
                    }
                    let part = header.part(part, Some(position))?;
                    let context =
                        Context { part: &mut header.parts[part], bars: &mut bars, losses };
                    read_measure(&mut xml, timewise_bars, context)?;
                    position += 1;
                }
                timewise_bars += 1;
            }
            name if Header::ELEMENTS.contains(&name) => header.read(xml.finish()?)?,
            _ => xml.skip()?,
        }
    }
    if let Some(extra) = xml.next_child()? {
        return Err(extra.fault("an element follows the end of the score"));
    }
    if header.parts.is_empty() {
        return Err(Error::new("the score has no parts").help("export the file again").at(&root));
    }
    let bars = bars.finish(header.parts.len(), losses)?;
    let (score, groups, parts) = header.finish();
    let finish = |part: PartReader| part.finish(&bars, losses);
    let parts = parts.into_iter().map(finish).collect::<Result<_>>()?;
    Ok(Written { score, bars, parts, groups })
}

fn enter_root(xml: &mut Xml, document: &Arc<Document>) -> Result<Place> {
    let help = "export the music as MusicXML, whose root is `<score-partwise>`";
    let is_markup = document.text().trim_start().starts_with('<');
    let Some(root) = (if is_markup { xml.next_child()? } else { None }) else {
        let error = Error::new("this is not MusicXML: it does not begin with an element");
        return Err(error.help(help).at(&Place::new(document, 0..0)));
    };
    let error = match root.name() {
        "opus" => Error::new("this is an `<opus>`, which only lists other files")
            .help("give one of the scores that it lists"),
        name if ROOTS.contains(&name) => return Ok(root.place()),
        name => {
            let name = quoted(format_args!("<{name}>"));
            Error::new(format!("this is not MusicXML: its root is {name}")).help(help)
        }
    };
    Err(error.at(&root.place()))
}

/// Reads what one part has in one bar.
fn read_measure(xml: &mut Xml, bar: usize, mut context: Context) -> Result<()> {
    context.part.open_bar(bar);
    while let Some(element) = xml.next_child()? {
        let read = match element.name() {
            "note" => note::read,
            "backup" | "forward" => note::read_move,
            "attributes" => attributes::read,
            "direction" => direction::read,
            "sound" => direction::read_lone_sound,
            "harmony" => harmony::read,
            "barline" => roads::read_barline,
            name => {
                if !matches!(name, "print" | "bookmark" | "link" | "grouping" | "listening") {
                    context.losses.leave_out_element(name);
                }
                xml.skip()?;
                continue;
            }
        };
        let element = xml.finish()?;
        read(element, &mut context).map_err(|error| error.at(&element.place()))?;
    }
    context.close_bar();
    Ok(())
}
