//! All that comes before the music: titles, credits and the list of parts.

use std::collections::{BTreeMap, HashMap};

use ordinate_report::Result;
use ordinate_score::Score;

use super::part::PartReader;
use super::sounds::Sounds;
use crate::musicxml::written::{Group, too_many};
use crate::musicxml::xml::Element;
use crate::text::one_line;

const MAX_PARTS: usize = 65_535;

#[derive(Default)]
pub(super) struct Header {
    /// The work's title, and the movement's.
    titles: [String; 2],
    composers: Vec<String>,
    rights: Vec<String>,
    /// The title, composer and rights on the page, which stand in for those that are not stated.
    credits: [String; 3],
    groups: Vec<Group>,
    pub(super) parts: Vec<PartReader>,
    part_by_id: HashMap<String, usize>,
    parts_seen: usize,
}

impl Header {
    pub(super) const ELEMENTS: [&str; 5] =
        ["work", "movement-title", "identification", "credit", "part-list"];

    pub(super) fn read(&mut self, element: Element) -> Result<()> {
        let line = |element: Element| one_line(element.text());
        match element.name() {
            "work" => self.titles[0] = element.child("work-title").map(line).unwrap_or_default(),
            "movement-title" => self.titles[1] = line(element),
            "identification" => {
                let creators = element.all("creator");
                let composers =
                    creators.filter(|it| it.get("type").is_none_or(|it| it == "composer"));
                self.composers = composers.map(line).collect();
                self.rights = element.all("rights").map(line).collect();
            }
            "credit" => {
                let kind = element.text_of("credit-type");
                let kinds = ["title", "composer", "rights"].into_iter().zip(&mut self.credits);
                for (_, credit) in kinds.filter(|it| Some(it.0) == kind && it.1.is_empty()) {
                    *credit = joined(element.all("credit-words").map(line).collect(), " ");
                }
            }
            _ => self.read_part_list(element)?,
        }
        Ok(())
    }

    fn read_part_list(&mut self, list: Element) -> Result<()> {
        let mut open = BTreeMap::new();
        for element in list.children() {
            let (number, count) = (element.get("number").unwrap_or("1"), self.parts.len());
            match (element.name(), element.get("type")) {
                ("score-part", _) => drop(self.add_part(element)?),
                ("part-group", Some("start")) => {
                    open.insert(number, self.groups.len());
                    let name = one_line(element.text_of("group-name").unwrap_or_default());
                    self.groups.push((name, count..count));
                }
                ("part-group", _) => {
                    open.remove(number)
                        .into_iter()
                        .for_each(|group| self.groups[group].1.end = count);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Adds the part of a `<score-part>`, or of a `<part>` that the list lacks.
    fn add_part(&mut self, element: Element) -> Result<usize> {
        let index = self.parts.len();
        if index == MAX_PARTS {
            return Err(too_many(MAX_PARTS, "parts").at(&element.place()));
        }
        let name = one_line(element.text_of("part-name").unwrap_or_default());
        let sounds = Sounds::read(element, &name);
        self.parts.push(PartReader::new(name, sounds));
        if let Some(id) = element.get("id") {
            self.part_by_id.entry(id.to_owned()).or_insert(index);
        }
        Ok(index)
    }

    /// Which part a `<part>` is: by its id, or else by its position, which is given if it stands in
    /// a `<measure>`. In a partwise file, a second part with one id is another part.
    pub(super) fn part(&mut self, element: Element, position: Option<usize>) -> Result<usize> {
        let found = match element.get("id") {
            Some(id) => self.part_by_id.get(id).copied(),
            None => position.filter(|&position| position < self.parts.len()),
        };
        if position.is_some() {
            return found.map_or_else(|| self.add_part(element), Ok);
        }
        let in_turn = Some(self.parts_seen).filter(|&index| index < self.parts.len());
        self.parts_seen += 1;
        let unread =
            [found, in_turn].into_iter().flatten().find(|&it| self.parts[it].bars_read == 0);
        unread.map_or_else(|| self.add_part(element), Ok)
    }

    pub(super) fn finish(self) -> (Score, Vec<Group>, Vec<PartReader>) {
        let [title, composer, rights] = self.credits;
        let stated = |texts, separator, credit: String| {
            [joined(texts, separator), credit].into_iter().find(|text| !text.is_empty())
        };
        let score = Score::new(stated(self.titles.into(), ": ", title).unwrap_or_default());
        let score =
            stated(self.composers, ", ", composer).into_iter().fold(score, Score::with_composer);
        let score = stated(self.rights, " ", rights).into_iter().fold(score, Score::with_copyright);
        (score, self.groups, self.parts)
    }
}

fn joined(mut texts: Vec<String>, separator: &str) -> String {
    texts.retain(|text| !text.is_empty());
    texts.dedup();
    texts.join(separator)
}
