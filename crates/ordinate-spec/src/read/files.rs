//! The elements that name MIDI, MusicXML, Scala and CSV files.

use std::sync::Arc;

use ordinate_formats::{csv, midi, musicxml, scala};
use ordinate_report::{Warning, quoted};
use ordinate_score::pitches::C4;
use ordinate_score::{Pitch, Scale, Score};
use ordinate_time::{Meters, Time};

use super::named_files::Cells;
use super::{Reader, Tag};

impl<'a> Reader<'a> {
    /// The notes of a `<midi>` or a `<musicxml>`, unless a mistake is noted.
    pub(super) fn score_file(&mut self, tag: &Tag<'a>) -> Option<Arc<Score>> {
        let (track, grid, part) = if tag.element.name == "midi" {
            let track =
                self.count(tag, "track").map(|track| usize::try_from(track).unwrap_or(usize::MAX));
            let grid =
                self.parsed(tag, "grid", |text| Time::from(text).position(&Meters::default()));
            (track, grid, None)
        } else {
            (None, None, Some(tag.text("part").map(String::from)))
        };
        let name = tag.text("file")?;
        let excerpt = (self.files.resolve(&name), track, grid, part);
        if let Some(known) = self.files.excerpts.get(&excerpt) {
            return Some(Arc::clone(known));
        }
        let bytes = self.file(tag, "file")?;
        let score = match &excerpt {
            (path, .., Some(part)) => {
                musicxml::read(&path.to_string_lossy(), &bytes, part.as_deref())
            }
            _ => midi::read_track(&bytes, track, grid).map_err(|error| error.about(quoted(&name))),
        };
        let score = score.map_err(|error| self.mistakes.note(tag.node, error)).ok()?;
        let placed =
            |warning: &Warning| warning.clone().about(quoted(&name)).at(&tag.place_of("file"));
        self.files.warnings.extend(score.warnings().iter().map(placed));
        self.files.notes += score.note_count();
        Some(Arc::clone(self.files.excerpts.entry(excerpt).or_insert(Arc::new(score))))
    }

    /// The cells of a `<data>`, unless a mistake is noted.
    pub(super) fn column(&mut self, tag: &Tag<'a>) -> Option<Cells> {
        let name = tag.text("file")?;
        let key = (self.files.resolve(&name), tag.text("column").map_or("1".into(), String::from));
        if let Some(known) = self.files.columns.get(&key) {
            return Some(Arc::clone(known));
        }
        let cells = csv::column(&self.file(tag, "file")?, &key.1);
        let cells =
            cells.map_err(|error| self.blame(tag, "column", error.about(quoted(&name)))).ok()?;
        self.files.notes += cells.len();
        Some(Arc::clone(self.files.columns.entry(key).or_insert(cells.into())))
    }

    /// The tuning of a `<scale file>`, unless a mistake is noted.
    pub(super) fn scala(&mut self, tag: &Tag<'a>) -> Option<Scale> {
        let root = self.parsed(tag, "root", str::parse::<Pitch>).unwrap_or(C4);
        let (name, keymap_name) = (tag.text("file")?, tag.text("keymap"));
        let (tuning, keymap) = (self.file(tag, "file"), self.file(tag, "keymap"));
        if keymap.is_some() && tag.has("root") {
            let warning =
                Warning::new("`root` has no effect here, since the keymap sets the pitches");
            self.files.warnings.push(warning.help("remove `root`").at(&tag.place_of("root")));
        }
        let keymap = keymap_name.as_deref().zip(keymap.as_ref().map(|bytes| &bytes[..]));
        let scale = scala::read((&name, &tuning?), keymap, root);
        self.files.notes += scale.as_ref().map_or(0, Scale::size);
        scale.map_err(|error| self.blame(tag, "file", error)).ok()
    }

    fn file(&mut self, tag: &Tag<'a>, attribute: &str) -> Option<Arc<Vec<u8>>> {
        let bytes = self.files.bytes(&tag.text(attribute)?);
        bytes.map_err(|error| self.blame(tag, attribute, error)).ok()
    }
}
