//! A part's instruments, from their names, standard sounds and MIDI programs.

use std::collections::{HashMap, HashSet};

use ordinate_score::{Instrument, Pitch, drums};

use crate::musicxml::xml::Element;

/// General MIDI's first program of no clear pitch, from 0.
const FIRST_PERCUSSIVE: u8 = 112;
/// The longest name that is looked up.
const MAX_NAME_BYTES: usize = 100;

/// One `<score-instrument>`, with its `<midi-instrument>`.
#[derive(Clone, Copy, Default)]
pub(super) struct Sound {
    /// What plays its pitched notes.
    pub(super) instrument: Instrument,
    program: Option<u8>,
    pub(super) is_on_drum_channel: bool,
    /// The key of its unpitched notes.
    pub(super) key: Option<Pitch>,
}

impl Sound {
    /// What plays its unpitched notes: a kit, or one of General MIDI's drums and noises.
    pub(super) fn unpitched_instrument(self) -> Instrument {
        match self.program {
            Some(program) if self.is_on_drum_channel => Instrument::drum_kit(program),
            Some(FIRST_PERCUSSIVE..) => self.instrument,
            _ => Instrument::DRUMS,
        }
    }
}

pub(super) struct Sounds {
    /// The part's own comes first.
    list: Vec<Sound>,
    by_id: HashMap<String, usize>,
    /// The words that name them, in lower case.
    labels: HashSet<String>,
}

impl Sounds {
    pub(super) fn read(part: Element, part_name: &str) -> Self {
        let mut sounds = Self { list: Vec::new(), by_id: HashMap::new(), labels: HashSet::new() };
        let midi: HashMap<_, _> =
            part.all("midi-instrument").map(|it| (it.get("id"), it)).collect();
        let part_name = Name::of(part_name);
        for listed in part.all("score-instrument") {
            let sound = sound(Some(listed), midi.get(&listed.get("id")).copied(), part_name);
            let names = [listed.text_of("instrument-name"), Some(sound.instrument.abbreviation())];
            sounds.labels.extend(names.into_iter().flatten().map(str::to_lowercase));
            sounds.by_id.insert(listed.get("id").unwrap_or_default().to_owned(), sounds.list.len());
            sounds.list.push(sound);
        }
        if sounds.list.is_empty() {
            sounds.list.push(sound(None, part.child("midi-instrument"), part_name));
        }
        sounds
    }

    pub(super) fn own(&self) -> Sound {
        self.list[0]
    }

    /// The sound with an id, or else the part's own.
    #[inline]
    pub(super) fn get(&self, id: Option<&str>) -> Sound {
        self.list[id.and_then(|id| self.by_id.get(id)).copied().unwrap_or(0)]
    }

    /// Takes the key that a `<midi-instrument>` within the music gives.
    pub(super) fn set_key(&mut self, midi: Element) {
        let index = midi.get("id").and_then(|id| self.by_id.get(id));
        if let Some((&index, key)) = index.zip(from_one(midi, "midi-unpitched")) {
            self.list[index].key = Some(Pitch::from_key(key));
        }
    }

    /// Whether `words` only announce one of several sounds, which the notes themselves name.
    pub(super) fn is_label(&self, words: &str) -> bool {
        let name = words.strip_prefix("to ").unwrap_or(words).to_lowercase();
        (self.list.len() > 1 || self.own().key.is_some()) && self.labels.contains(&name)
    }
}

/// A program or a key, which MusicXML counts from 1.
pub(super) fn from_one(midi: Element, child: &'static str) -> Option<u8> {
    midi.number_of::<u8>(child)?.checked_sub(1).filter(|&number| number < 128)
}

/// What a name such as `Violin II` or `Snare Drum` stands for.
#[derive(Clone, Copy, Default)]
struct Name {
    instrument: Option<Instrument>,
    drum: Option<u8>,
}

impl Name {
    fn of(name: &str) -> Self {
        if name.len() > MAX_NAME_BYTES {
            return Self::default();
        }
        let is_number = |word: &&str| {
            word.starts_with(|c: char| c.is_ascii_digit())
                || word.chars().all(|c| "IVX.,&".contains(c))
        };
        let bare = name.split(' ').filter(|word| !is_number(word)).collect::<Vec<_>>().join(" ");
        let unkeyed = bare.split(" in ").next().unwrap_or_default();
        let names = [name, &bare, unkeyed, unkeyed.trim_end_matches('s')].into_iter();
        Self {
            instrument: names.clone().find_map(Instrument::named),
            drum: names.clone().find_map(drums::key),
        }
    }
}

/// A name or a standard sound says more than a program does, so it counts if the two agree. So it
/// does against the piano, which is the program of whatever was given none.
fn sound(listed: Option<Element>, midi: Option<Element>, part_name: Name) -> Sound {
    let text = |child| listed.and_then(|listed| listed.text_of(child));
    let name = text("instrument-name").map(Name::of).unwrap_or_default();
    let program = midi.and_then(|midi| from_one(midi, "midi-program"));
    let id = text("instrument-sound");
    let standard =
        id.into_iter().flat_map(|id| Instrument::all().filter(move |it| it.sound_id() == id));
    let named = name.instrument.into_iter().chain(standard).chain(part_name.instrument);
    let mut pitched = named.filter(|it| !it.is_drums());
    let instrument = (pitched.clone().find(|it| Some(it.program()) == program))
        .or_else(|| program.filter(|&program| program > 0).and_then(Instrument::from_program))
        .or_else(|| pitched.next());
    let key =
        midi.and_then(|midi| from_one(midi, "midi-unpitched")).or(name.drum).or(part_name.drum);
    let is_kit = id.is_some_and(|id| id.starts_with("drum.group"));
    Sound {
        instrument: instrument.unwrap_or_default(),
        program,
        is_on_drum_channel: is_kit
            || midi.and_then(|midi| midi.number_of("midi-channel")) == Some(10),
        key: key.map(Pitch::from_key),
    }
}
