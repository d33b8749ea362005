//! A piece as plain data.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

use ordinate_report::{Error, Result, Warning, quoted};
use ordinate_time::{Contour, Meters, Ratio, Tempo};

use crate::{Key, Part, Progression};

/// The most choirs in a score.
const MOST_CHOIRS: usize = 10_000;

/// Notes, tempo, meters and keys: what a piece renders to, and what every format is written from.
///
/// All times are in whole notes on the score's clock. Equality ignores the warnings.
///
/// A script can fill one by itself:
///
/// ```
/// # use ordinate_score::{Note, Part, Score, pitches::*};
/// # use ordinate_time::r;
/// let mut flute = Part::new("Flute").with_instrument("flute".parse()?);
/// for step in 0..12 {
///     let note = Note::new(r(1, 12) * step, r(1, 12), C5 + step)?;
///     flute.push(note.with_velocity(40 + 5 * step)?)?;
/// }
/// let score = Score::new("Run").with_part(flute)?;
/// assert_eq!((score.note_count(), score.seconds()), (12, 2.0));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    title: String,
    composer: Option<String>,
    copyright: Option<String>,
    seed: u64,
    pub(crate) length: Ratio,
    pub(crate) tempo: Tempo,
    pub(crate) meters: Meters,
    pub(crate) keys: Vec<(Ratio, Key)>,
    pub(crate) markers: Vec<(Ratio, String)>,
    pub(crate) tempo_texts: Vec<(Ratio, String)>,
    pub(crate) contours: Vec<(String, Contour<f64>)>,
    pub(crate) harmonies: Vec<Progression>,
    pub(crate) harmony_by_name: BTreeMap<String, usize>,
    pub(crate) choirs: Vec<Group>,
    pub(crate) parts: Vec<Part>,
    pub(crate) part_by_name: BTreeMap<String, usize>,
    pub(crate) making: Making,
}

/// How a score came to be, which is no part of its value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Making {
    pub(crate) warnings: Vec<Warning>,
    broken_preferences: Vec<Warning>,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) played: bool,
    pub(crate) imported: bool,
    pub(crate) stated_length: bool,
    others_fermatas: Vec<(Ratio, Ratio)>,
}

impl PartialEq for Making {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// A choir of a score: a named run of neighbouring parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    name: String,
    pub(crate) parts: Range<usize>,
}

impl Group {
    /// Its name, which may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its places in [`Score::parts`].
    pub fn parts(&self) -> Range<usize> {
        self.parts.clone()
    }
}

impl Score {
    /// An empty score in 4/4 at quarter = 120, with seed 1.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            composer: None,
            copyright: None,
            seed: 1,
            length: Ratio::ZERO,
            tempo: Tempo::default(),
            meters: Meters::default(),
            keys: Vec::new(),
            markers: Vec::new(),
            tempo_texts: Vec::new(),
            contours: Vec::new(),
            harmonies: Vec::new(),
            harmony_by_name: BTreeMap::new(),
            choirs: Vec::new(),
            parts: Vec::new(),
            part_by_name: BTreeMap::new(),
            making: Making::default(),
        }
    }

    /// Its title, which may be empty.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// Its composer.
    pub fn composer(&self) -> Option<&str> {
        self.composer.as_deref()
    }

    /// Its copyright notice.
    pub fn copyright(&self) -> Option<&str> {
        self.copyright.as_deref()
    }

    /// The seed that it was rendered with.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Its stated length or its last written end, whichever is later.
    pub fn length(&self) -> Ratio {
        self.length
    }

    /// Whether its length was stated, so that no note sounds past it.
    #[doc(hidden)]
    pub fn has_stated_length(&self) -> bool {
        self.making.stated_length
    }

    /// Whether it was read from a performance, so that its lengths are as held, not as written.
    #[doc(hidden)]
    pub fn is_played(&self) -> bool {
        self.making.played
    }

    /// Whether it is another program's music, so that advice on how to compose it does not fit.
    #[doc(hidden)]
    pub fn is_imported(&self) -> bool {
        self.making.imported
    }

    /// Its tempo map.
    pub fn tempo(&self) -> &Tempo {
        &self.tempo
    }

    /// Its meters and barlines.
    pub fn meters(&self) -> &Meters {
        &self.meters
    }

    /// Each key and the time that it starts at, in order.
    pub fn keys(&self) -> &[(Ratio, Key)] {
        &self.keys
    }

    /// Each rehearsal mark and its time, in order.
    pub fn markers(&self) -> &[(Ratio, String)] {
        &self.markers
    }

    /// Each name of a tempo, such as `Allegro`, and its time, in order.
    pub fn tempo_texts(&self) -> &[(Ratio, String)] {
        &self.tempo_texts
    }

    /// The named contours that shaped it, for pictures.
    pub fn contours(&self) -> &[(String, Contour<f64>)] {
        &self.contours
    }

    /// Its harmonies: the chords that its voices read, or print above themselves.
    pub fn harmonies(&self) -> &[Progression] {
        &self.harmonies
    }

    /// The harmony with this name, such as the one that [`Part::chords`] gives.
    pub fn harmony(&self, name: &str) -> Option<&Progression> {
        self.harmony_by_name.get(name).map(|&index| &self.harmonies[index])
    }

    /// Its parts, in the order of the staves.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The part with this name.
    pub fn part(&self, name: &str) -> Option<&Part> {
        self.part_by_name.get(name).map(|&index| &self.parts[index])
    }

    /// Its choirs, by their first parts, each before those that it holds.
    pub fn choirs(&self) -> &[Group] {
        &self.choirs
    }

    /// What was doubtful in making it.
    pub fn warnings(&self) -> &[Warning] {
        &self.making.warnings
    }

    /// Each rule with a weight that its notes break, with how many do and the first bar.
    pub fn broken_preferences(&self) -> &[Warning] {
        &self.making.broken_preferences
    }

    /// The same score, with these [`broken_preferences`](Self::broken_preferences).
    #[doc(hidden)]
    #[must_use]
    pub fn with_broken_preferences(mut self, remarks: Vec<Warning>) -> Self {
        self.making.broken_preferences = remarks;
        self
    }

    /// The files that it was made from, which no output may replace.
    #[doc(hidden)]
    pub fn inputs(&self) -> &[PathBuf] {
        &self.making.inputs
    }

    /// How many notes its parts hold.
    pub fn note_count(&self) -> usize {
        self.parts.iter().map(|part| part.notes().len()).sum()
    }

    /// An empty score with its copyright, names of tempi and harmonies, and its record of being played or imported.
    #[doc(hidden)]
    #[must_use]
    pub fn emptied(&self) -> Self {
        let Making { played, imported, .. } = self.making;
        Self {
            copyright: self.copyright.clone(),
            tempo_texts: self.tempo_texts.clone(),
            harmonies: self.harmonies.clone(),
            harmony_by_name: self.harmony_by_name.clone(),
            making: Making { played, imported, ..Making::default() },
            ..Self::new("")
        }
    }

    /// The score with only the part at `index`, which still waits at the others' fermatas.
    #[doc(hidden)]
    #[must_use]
    pub fn stem(&self, index: usize) -> Self {
        let part = self.parts[index].clone();
        let others_fermatas = self.performed_tempo().fermatas().collect();
        Self {
            title: self.title.clone(),
            composer: self.composer.clone(),
            copyright: self.copyright.clone(),
            tempo: self.tempo.clone(),
            tempo_texts: self.tempo_texts.clone(),
            meters: self.meters.clone(),
            keys: self.keys.clone(),
            markers: self.markers.clone(),
            contours: self.contours.clone(),
            harmonies: self.harmonies.clone(),
            harmony_by_name: self.harmony_by_name.clone(),
            choirs: Vec::new(),
            part_by_name: [(part.name().to_owned(), 0)].into(),
            parts: vec![part],
            making: Making { others_fermatas, ..self.making.clone() },
            ..*self
        }
    }

    /// The times under the fermatas of parts that a [`stem`](Self::stem) leaves out.
    pub(crate) fn others_fermatas(&self) -> &[(Ratio, Ratio)] {
        &self.making.others_fermatas
    }

    /// The score under another title.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// The score with its composer named.
    #[must_use]
    pub fn with_composer(self, composer: impl Into<String>) -> Self {
        Self { composer: Some(composer.into()), ..self }
    }

    /// The score with a copyright notice.
    #[must_use]
    pub fn with_copyright(self, notice: impl Into<String>) -> Self {
        Self { copyright: Some(notice.into()), ..self }
    }

    /// The score with a record of the seed that made it.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The score filled with silence up to `length`. No note is cut.
    ///
    /// # Errors
    /// If the length is negative.
    pub fn with_length(self, length: impl Into<Ratio>) -> Result<Self> {
        let length = not_negative(length.into(), "the score's end")?;
        Ok(Self { length: self.parts.iter().map(Part::end).fold(length, Ord::max), ..self })
    }

    /// The score with its length taken as [stated](Self::has_stated_length), or not.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stated_length(mut self, stated: bool) -> Self {
        self.making.stated_length = stated;
        self
    }

    /// The score taken as [played](Self::is_played), or as written.
    #[doc(hidden)]
    #[must_use]
    pub fn with_played(mut self, played: bool) -> Self {
        self.making.played = played;
        self
    }

    /// The score taken as [imported](Self::is_imported).
    #[doc(hidden)]
    #[must_use]
    pub fn imported(mut self) -> Self {
        self.making.imported = true;
        self
    }

    /// The score with another tempo map.
    #[must_use]
    pub fn with_tempo(self, tempo: Tempo) -> Self {
        Self { tempo, ..self }
    }

    /// The score with other meters.
    #[must_use]
    pub fn with_meters(self, meters: Meters) -> Self {
        Self { meters, ..self }
    }

    /// The score with a record of the files that it was made from.
    #[doc(hidden)]
    #[must_use]
    pub fn with_inputs(mut self, inputs: Vec<PathBuf>) -> Self {
        self.making.inputs = inputs;
        self
    }

    /// The score with one more part.
    ///
    /// # Errors
    /// As [`add_part`](Self::add_part).
    pub fn with_part(mut self, part: Part) -> Result<Self> {
        self.add_part(part).map(|()| self)
    }

    /// Adds a part below the others.
    ///
    /// # Errors
    /// If another part has its name.
    pub fn add_part(&mut self, mut part: Part) -> Result<()> {
        if self.part_by_name.contains_key(part.name()) {
            return Err(Error::new(format!("two voices are named {}", quoted(part.name())))
                .help("give each voice a name of its own"));
        }
        part.settle();
        self.part_by_name.insert(part.name().to_owned(), self.parts.len());
        self.length = self.length.max(part.end());
        self.parts.push(part);
        Ok(())
    }

    /// Sets the key from `at` on, in place of any that starts at that time.
    ///
    /// # Errors
    /// If the time is negative.
    pub fn add_key(&mut self, at: impl Into<Ratio>, key: Key) -> Result<()> {
        set_at(&mut self.keys, not_negative(at.into(), "a key")?, key);
        Ok(())
    }

    /// Names the tempo at `at`, in place of any name at that time.
    ///
    /// # Errors
    /// If the time is negative.
    pub fn add_tempo_text(&mut self, at: impl Into<Ratio>, text: impl Into<String>) -> Result<()> {
        set_at(&mut self.tempo_texts, not_negative(at.into(), "a tempo")?, text.into());
        Ok(())
    }

    /// Adds a rehearsal mark.
    ///
    /// # Errors
    /// If the time is negative.
    pub fn add_marker(&mut self, at: impl Into<Ratio>, text: impl Into<String>) -> Result<()> {
        let at = not_negative(at.into(), "a marker")?;
        let place = self.markers.partition_point(|&(time, _)| time <= at);
        self.markers.insert(place, (at, text.into()));
        Ok(())
    }

    /// Adds a contour for pictures to show.
    pub fn add_contour(&mut self, name: impl Into<String>, contour: Contour<f64>) {
        self.contours.push((name.into(), contour));
    }

    /// Adds a harmony.
    ///
    /// # Errors
    /// If another harmony has its name.
    pub fn add_harmony(&mut self, harmony: Progression) -> Result<()> {
        if self.harmony_by_name.contains_key(harmony.name()) {
            return Err(Error::new(format!("two harmonies are named {}", quoted(harmony.name())))
                .help("give each harmony a name of its own"));
        }
        self.harmony_by_name.insert(harmony.name().to_owned(), self.harmonies.len());
        self.harmonies.push(harmony);
        Ok(())
    }

    /// Makes a choir of parts already added. Of two with the same parts, the first added is the
    /// outer. One with no parts is left out.
    ///
    /// # Errors
    /// If the score lacks those parts, or another choir holds only some of them and others besides.
    pub fn add_choir(&mut self, name: impl Into<String>, parts: Range<usize>) -> Result<()> {
        let name = name.into();
        let fault = |fault: String| Err(Error::new(format!("choir {} {fault}", quoted(&name))));
        if parts.start > parts.end || parts.end > self.parts.len() {
            return fault(format!("holds voices {parts:?}, but there are {}", self.parts.len()));
        }
        if self.choirs.len() == MOST_CHOIRS {
            return fault(format!("is one more than the {MOST_CHOIRS} that a score can have"));
        }
        let straddles = |a: &Range<usize>, b: &Range<usize>| {
            a.start < b.start && b.start < a.end && a.end < b.end
        };
        let crosses =
            |other: &&Group| straddles(&parts, &other.parts) || straddles(&other.parts, &parts);
        if let Some(other) = self.choirs.iter().find(crosses) {
            return fault(format!("overlaps {}, but neither holds the other", quoted(&other.name)));
        }
        if !parts.is_empty() {
            let rank = |parts: &Range<usize>| (parts.start, Reverse(parts.end));
            let place = self.choirs.partition_point(|other| rank(&other.parts) <= rank(&parts));
            self.choirs.insert(place, Group { name, parts });
        }
        Ok(())
    }

    /// A copy whose list of parts is empty, for parts of the same names to fill.
    pub(crate) fn without_parts(&self) -> Self {
        Self {
            title: self.title.clone(),
            composer: self.composer.clone(),
            copyright: self.copyright.clone(),
            tempo: self.tempo.clone(),
            meters: self.meters.clone(),
            keys: self.keys.clone(),
            markers: self.markers.clone(),
            tempo_texts: self.tempo_texts.clone(),
            contours: self.contours.clone(),
            harmonies: self.harmonies.clone(),
            harmony_by_name: self.harmony_by_name.clone(),
            choirs: self.choirs.clone(),
            parts: Vec::new(),
            part_by_name: self.part_by_name.clone(),
            making: self.making.clone(),
            ..*self
        }
    }

    /// Records something doubtful.
    #[doc(hidden)]
    pub fn add_warning(&mut self, warning: Warning) {
        self.making.warnings.push(warning);
    }
}

/// A score of this one part.
impl From<Part> for Score {
    fn from(mut part: Part) -> Self {
        part.settle();
        let (length, part_by_name) = (part.end(), [(part.name().to_owned(), 0)].into());
        Self { length, part_by_name, parts: vec![part], ..Self::new("") }
    }
}

impl From<Part> for std::sync::Arc<Score> {
    fn from(part: Part) -> Self {
        Self::new(part.into())
    }
}

/// Puts `value` in a list that is in order of time and has one value at each.
fn set_at<T>(list: &mut Vec<(Ratio, T)>, at: Ratio, value: T) {
    match list.binary_search_by_key(&at, |&(time, _)| time) {
        Ok(place) => list[place].1 = value,
        Err(place) => list.insert(place, (at, value)),
    }
}

fn not_negative(time: Ratio, subject: &str) -> Result<Ratio> {
    if time.is_negative() {
        return Err(Error::new(format!("{subject} cannot be at {time}, before time 0")));
    }
    Ok(time)
}
