//! Notes that are typed as text: `F#4:1/4!p F# G A | (A G F# E) |`.

use ordinate_report::{Error, Place, Result, quoted};
use ordinate_score::marks::Marks;
use ordinate_score::{Note, Pitch, Spelling, drums, dynamic};
use ordinate_time::{Ratio, Value, r};

use crate::bars::Bars;
use crate::build::{Generate, Notes, generate};
use crate::findings::Findings;
use crate::run::{Barline, Phrase};
use crate::value::{Amount, Draft, Parameter, PitchReader, overflow, playable, words};

/// The notes of `notes` as a phrase, and the generator that gives them the element's attributes.
pub(super) fn typed(notes: &Notes, findings: &Findings) -> (Generate, Phrase) {
    let place = &notes.common.place;
    let mut written =
        Generate { settings: notes.settings.clone(), ..generate().written_at(place.clone()) };
    for (name, _) in [("durations", &notes.durations), ("velocities", &notes.velocities)]
        .iter()
        .filter(|it| it.1.is_some())
    {
        let error = Error::new(format!("typed notes have no list of `{name}`"));
        findings.report(
            error.help("type each after its pitch, as in `C4:1/8!p`").at(&place.attribute(name)),
        );
    }
    let mut typist = Typist { length: r(1, 4), ..Typist::default() };
    // Marks for every note join those that are typed.
    if let Some(marks) = notes
        .settings
        .get(Parameter::Marks)
        .and_then(|it| Marks::from_value(it.value.value()?).ok())
    {
        typist.marks = marks;
        written.settings.remove(Parameter::Marks);
    }
    for (text, place) in &notes.typed {
        let mut start = 0;
        while let Some(gap) = text[start..].find(|c: char| !c.is_whitespace() && c != ',')
            && !findings.is_full()
        {
            let span = start + gap..start + gap + item_length(&text[start + gap..]);
            let (item, place) = (&text[span.clone()], || place.part(text, span.clone()));
            findings.keep(typist.item(item, &place, findings).map_err(|error| error.at(&place())));
            start = span.end;
        }
    }
    if let Some(place) = &typist.slur {
        findings.report(
            Error::new("this slur never ends")
                .help("close it with `)` after its last note")
                .at(place),
        );
    }
    if let Some(place) = &typist.tie {
        let error = Error::new("this tie leads to no note");
        findings.report(error.help("type both notes in one `<notes>`").at(place));
    }
    let mut phrase = typist.phrase;
    if phrase.length.is_zero() && findings.is_faultless() {
        findings.report(
            Error::new("there are no notes here")
                .help("type some, as in `C4:1/8 D E:1/4`")
                .at(place),
        );
    }
    if notes
        .settings
        .get(Parameter::Slur)
        .is_some_and(|slur| slur.value.value() == Some(&"within".into()))
    {
        let last = phrase.notes.last().map(|note| note.onset());
        phrase
            .notes
            .iter_mut()
            .for_each(|note| *note = note.map(|it| it.with_slur(Some(it.onset()) != last)));
        written.settings.remove(Parameter::Slur);
    }
    (written, phrase)
}

/// The bytes of the first item of `text`: a barline, a round bracket, a tie, or a note with its grace notes, time and marks.
fn item_length(text: &str) -> usize {
    let (mut is_within, mut before) = (false, ' ');
    let ends = |&(at, c): &(usize, char)| {
        is_within = matches!(c, '[' | '{') || is_within && !matches!(c, ']' | '}');
        let follows_grace = std::mem::replace(&mut before, c) == '}';
        matches!(c, '|' | ')')
            || c == '(' && !follows_grace
            || c == '~' && !is_within && !text[at..].starts_with("~!")
            || !is_within && (c.is_whitespace() || c == ',')
    };
    match text.as_bytes()[0] {
        b'|' => text.len() - text.trim_start_matches('|').len(),
        b'(' | b')' | b'~' => 1,
        _ => text.char_indices().find(ends).map_or(text.len(), |(at, _)| at),
    }
}

/// What carries over from one item to the next.
#[derive(Default)]
struct Typist {
    phrase: Phrase,
    length: Ratio,
    velocity: u8,
    /// The letters above C-1 of the pitch before.
    before: Option<i32>,
    /// Where a slur that is open began.
    slur: Option<Place>,
    /// The positions of the last note or chord, and where a tie from it was typed.
    last: Vec<usize>,
    tie: Option<Place>,
    marks: Marks,
    /// Whether some item had a mistake, so that the barlines after it cannot be judged.
    has_failed: bool,
}

impl Typist {
    fn item(&mut self, item: &str, place: &dyn Fn() -> Place, findings: &Findings) -> Result<()> {
        // A slur may open between the grace notes and their note.
        if item.contains("}(") {
            self.item("(", place, findings)?;
            return self.item(&item.replace("}(", "}"), place, findings);
        }
        // A tie may stand before the marks.
        if item.contains("~!") {
            let parts: Vec<_> = item.split('!').map(|it| it.trim_end_matches('~')).collect();
            self.item(&parts.join("!"), place, findings)?;
            return self.item("~", place, findings);
        }
        let phrase = &mut self.phrase;
        match item.as_bytes()[0] {
            b'|' | b'~' if self.has_failed => {}
            b'~' if self
                .last
                .first()
                .is_some_and(|&it| phrase.notes[it].end() == phrase.length) =>
            {
                self.tie = Some(place())
            }
            b'~' => {
                return Err(Error::new("this tie follows no note")
                    .help("type it after the first note, as in `E:1/2~ | E:1/4`"));
            }
            b'|' => {
                let since = phrase.barlines.last().map_or(Ratio::ZERO, |barline| barline.time);
                let held = phrase.length.checked_sub(since).ok_or_else(overflow)?;
                phrase.barlines.push(Barline { time: phrase.length, held, place: place() });
            }
            b'(' if self.slur.replace(place()).is_some() => {
                return Err(Error::new("a slur cannot begin within another")
                    .help("close the first with `)`"));
            }
            b'(' => {}
            b')' if self.slur.take().is_none() => {
                return Err(Error::new("this `)` closes no slur").help("begin it with `(`"));
            }
            b')' => {
                for &index in &self.last {
                    phrase.notes[index] = phrase.notes[index].map(|it| it.with_slur(false));
                }
            }
            _ => return self.step(item, place, findings).inspect_err(|_| self.has_failed = true),
        }
        Ok(())
    }

    fn step(&mut self, item: &str, place: impl Fn() -> Place, findings: &Findings) -> Result<()> {
        let is_tied = self.tie.take().is_some();
        let (grace, item) = match item.strip_prefix('{') {
            Some(rest) => rest.split_once('}').ok_or_else(|| {
                Error::new("a `{` is never closed").help("end the grace notes with `}`")
            })?,
            None => ("", item),
        };
        let grace = items(grace).map(|text| self.pitch(text, None)).collect::<Result<Vec<_>>>()?;
        let mut parts = item.split('!');
        let head = parts.next().unwrap_or_default();
        let (head, time) = head
            .split_once(':')
            .map_or((head, None), |(head, time)| (head, Some(Value::from(time))));
        if let Some(time) = time {
            words::doubtful_decimal(&time, &place)
                .into_iter()
                .for_each(|warning| findings.warn(warning));
            let exact = time
                .ratio()
                .map(|_| Amount::length(&time, &Bars::default(), Ratio::ZERO, "duration"));
            self.length = exact.unwrap_or_else(|| {
                Err(Error::new(format!("{} is not a time", quoted(&time)))
                    .help("time is in whole notes: write `C4:1/8` for an eighth"))
            })?;
        }
        let mut marks = self.marks;
        for mark in parts {
            match dynamic(mark) {
                Some(velocity) => self.velocity = velocity,
                None => marks = marks | Marks::from_value(&mark.into())?,
            }
        }
        let (onset, mut pitches) = (self.phrase.length, self.pitches(head)?);
        if pitches.is_empty() && (marks != self.marks || !grace.is_empty()) {
            return Err(Error::new("a rest takes no marks and no grace notes")
                .help("put them on a note; a dynamic may stand on a rest"));
        } else if self.phrase.drum_name.is_none()
            && items(head.trim_matches(['[', ']'])).any(|it| drums::key(it).is_some())
        {
            self.phrase.drum_name = Some(place());
        }
        pitches.sort_unstable();
        pitches.dedup();
        let end = onset.checked_add(self.length).ok_or_else(overflow)?;
        let (notes, before) = (&mut self.phrase.notes, self.last.clone());
        let held = |notes: &[Draft], pitch: Pitch| {
            let found = before.binary_search_by_key(&pitch, |&it| notes[it].pitch());
            found.ok().filter(|_| is_tied).map(|at| before[at])
        };
        if is_tied && (!grace.is_empty() || pitches.iter().all(|&it| held(notes, it).is_none())) {
            return Err(Error::new("a tie must lead straight to the same pitch")
                .help("repeat the pitch with its sharp or flat; to join different notes, slur them: `(E F)`"));
        } else if !pitches.is_empty() {
            self.last.clear();
        }
        for &pitch in &pitches {
            let held = held(notes, pitch);
            self.last.push(held.unwrap_or(notes.len()));
            if let Some(note) = held.map(|index| &mut notes[index]) {
                let length = end.checked_sub(note.onset()).ok_or_else(overflow)?;
                let longer = note.at(note.onset(), length);
                *note = longer
                    .map(|it| it.with_marks(it.marks() | marks).with_slur(self.slur.is_some()));
                continue;
            }
            let note = Note::unchecked(onset, self.length, pitch, self.velocity)
                .with_typed_dynamic(self.velocity > 0);
            let note = note.with_marks(marks).with_slur(self.slur.is_some());
            let note = if pitches.last() == Some(&pitch) && !grace.is_empty() {
                note.with_grace(&grace)?
            } else {
                note
            };
            notes.push(Draft::new(note));
        }
        self.phrase.length = end;
        Ok(())
    }

    /// The pitches of a note, a chord or a rest.
    fn pitches(&mut self, text: &str) -> Result<Vec<Pitch>> {
        let chord = match text.strip_prefix('[') {
            _ if text.eq_ignore_ascii_case("rest") => return Ok(Vec::new()),
            Some(rest) => rest.strip_suffix(']').ok_or_else(|| {
                Error::new("a `[` is never closed").help("end the chord with `]`, before its time")
            })?,
            None => text,
        };
        let (mut pitches, mut first) = (Vec::new(), None);
        for item in items(chord) {
            pitches.push(self.pitch(item, pitches.last().copied())?);
            first = first.or(self.before);
        }
        self.before = first;
        if pitches.is_empty() {
            return Err(Error::new("a pitch is missing here")
                .help("write it first, with no space before its `:time` or `!mark`"));
        }
        Ok(pitches)
    }

    /// A pitch. With no octave it is the nearest by letter to the one before, or in a chord the next `above` that.
    fn pitch(&mut self, text: &str, above: Option<Pitch>) -> Result<Pitch> {
        let letter = |name: Spelling| (4 * i32::from(name.fifths())).rem_euclid(7);
        let (name, cents) = text
            .split_at(text.find(['+', '-']).filter(|_| text.ends_with('c')).unwrap_or(text.len()));
        let pitch = match name.parse::<Spelling>() {
            Ok(spelling) => {
                let octave =
                    self.before.map_or(5, |before| (before + 3 - letter(spelling)).div_euclid(7));
                let within = |octave: i32| format!("{name}{}{cents}", octave - 1).parse::<Pitch>();
                let is_too_low =
                    |pitch: &Result<Pitch>| pitch.as_ref().is_ok_and(|&pitch| Some(pitch) <= above);
                (octave - i32::from(above.is_some())..12)
                    .map(within)
                    .find(|pitch| !is_too_low(pitch))
                    .unwrap_or_else(|| within(12))?
            }
            Err(_) => PitchReader::default().pitch(&text.into())?.ok_or_else(|| {
                Error::new("a rest is not allowed in a chord or among grace notes")
                    .help("take it out")
            })?,
        };
        playable(pitch)?;
        let named = pitch
            .spelling()
            .or_else(|| pitch.name().parse::<Pitch>().ok()?.spelling())
            .filter(|_| drums::key(text).is_none());
        if let Some(name) = named {
            self.before =
                Some(7 * (pitch.spelled_key() - name.semitones()).div_euclid(12) + letter(name));
        }
        Ok(pitch)
    }
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || c == ',').filter(|item| !item.is_empty())
}
