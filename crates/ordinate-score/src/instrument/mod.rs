//! Instruments: what a synthesiser plays, and how a part for it is written.

mod labels;
mod table;

use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroU8;
use std::str::FromStr;
use std::sync::LazyLock;

use ordinate_report::{Error, Result, did_you_mean, quoted};

use crate::names::{alike, significant};
use crate::{Clef, drums};
use table::{FIRST_KIT, ROWS, Row};

/// A General MIDI sound, a drum kit, or an instrument such as the alto flute that borrows a sound.
///
/// It reads General MIDI's names, the usual ones, and the numbers 1 to 128. Letter case, spaces
/// and punctuation make no difference. The default is the piano.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Instrument(NonZeroU8);

/// How an instrument makes its sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Struck strings or tines, such as the piano.
    Struck,
    /// Tuned bars and bells.
    Mallet,
    /// Plucked strings.
    Plucked,
    /// Bowed strings.
    Bowed,
    /// Flutes and whistles.
    Flute,
    /// Single and double reeds.
    Reed,
    /// Brass.
    Brass,
    /// Organs and accordions.
    Organ,
    /// Singers.
    Voice,
    /// Synthesisers.
    Synth,
    /// One drum or block that is played at any pitch, such as the timpani.
    Percussion,
    /// Noises, such as the seashore.
    Effect,
    /// A kit with a different sound on each key.
    Drums,
}

/// The interval from written to sounding pitch, in MusicXML's three terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Transposition {
    semitones: i8,
}

impl Transposition {
    /// The interval that is left to transpose by under `clef`, which may show an octave of it.
    #[doc(hidden)]
    #[must_use]
    pub const fn under(self, clef: Clef) -> Self {
        let shown = clef.octave_change();
        let has_it = self.octave() * shown as i32 > 0;
        Self { semitones: self.semitones - if has_it { 12 * shown } else { 0 } }
    }

    /// The whole interval in semitones: −14 for the tenor saxophone.
    pub const fn semitones(self) -> i32 {
        self.semitones as i32
    }

    /// Its whole octaves: −1 for the tenor saxophone.
    pub const fn octave(self) -> i32 {
        self.semitones() / 12
    }

    /// Its semitones besides the octaves: −2 for the tenor saxophone.
    pub const fn chromatic(self) -> i32 {
        self.semitones() % 12
    }

    /// Its letter steps besides the octaves: −1 for the tenor saxophone.
    pub const fn diatonic(self) -> i32 {
        const STEPS: [i32; 12] = [0, 1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6];
        STEPS[self.chromatic().unsigned_abs() as usize] * self.chromatic().signum()
    }

    /// The sharps that the sounding key has more than the written: −2 for the tenor saxophone.
    pub const fn fifths(self) -> i32 {
        7 * self.chromatic() - 12 * self.diatonic()
    }
}

impl Instrument {
    /// The acoustic grand piano.
    pub const PIANO: Self = Self::at(0);
    /// The standard drum kit.
    pub const DRUMS: Self = Self::at(FIRST_KIT);

    const fn at(index: usize) -> Self {
        Self(NonZeroU8::MIN.saturating_add(index as u8))
    }

    /// Its place in [`all`](Self::all).
    #[doc(hidden)]
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0.get() - 1)
    }

    #[inline]
    fn row(self) -> &'static Row {
        &ROWS[self.index()]
    }

    /// Every instrument: General MIDI's in order, the drum kits, then the others.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..ROWS.len()).map(Self::at)
    }

    /// The General MIDI sound that a program change from 0 to 127 selects.
    pub fn from_program(program: u8) -> Option<Self> {
        (program < 128).then(|| Self::at(program.into()))
    }

    /// The General MIDI 2 drum kit that `program`, counted from 0, selects. A program with no kit
    /// falls back as on a synthesiser: to the first of its group of eight, else the standard kit.
    pub fn drum_kit(program: u8) -> Self {
        let kits = Self::all().skip(FIRST_KIT).take_while(|kit| kit.is_drums());
        let find = |program| kits.clone().find(|kit| kit.program() == program);
        find(program).or_else(|| find(program & !7)).unwrap_or(Self::DRUMS)
    }

    /// The instrument that answers to `name`. A number is no name.
    #[doc(hidden)]
    pub fn named(name: &str) -> Option<Self> {
        let plain = name.replace('♭', "b").replace(['ü', 'Ü'], "u").replace(['ó', 'Ó'], "o");
        BY_NAME.get(&significant(&plain).collect::<String>()).copied()
    }

    /// Its usual name, such as `tenor sax`.
    pub fn name(self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    /// Every name that it answers to, the usual one first.
    pub fn names(self) -> impl Iterator<Item = &'static str> + Clone {
        self.row().names.split('|')
    }

    /// The program change that selects its sound, from 0 to 127: its General MIDI number less 1.
    #[inline]
    pub fn program(self) -> u8 {
        self.row().program
    }

    /// Whether it is a drum kit, whose keys choose sounds and not pitches.
    #[inline]
    pub fn is_drums(self) -> bool {
        self.family() == Family::Drums
    }

    /// The lowest and highest keys that a player can sound.
    pub fn range(self) -> (u8, u8) {
        self.row().range
    }

    /// The clef of its part; on a grand staff, the upper one.
    pub fn clef(self) -> Clef {
        self.row().clef
    }

    /// Whether it is written on two staves.
    pub fn is_grand_staff(self) -> bool {
        self.row().grand_staff
    }

    /// The interval from its written to its sounding pitch.
    pub fn transposition(self) -> Transposition {
        Transposition { semitones: self.row().sounding }
    }

    /// Whether `sound` is a way of playing this instrument, as the pizzicato is of the violin.
    #[doc(hidden)]
    pub fn has_technique(self, sound: Self) -> bool {
        // General MIDI's programs, from 0.
        let kind = |instrument: Self| match instrument.program() {
            _ if instrument.is_drums() => None,
            24..=31 if instrument.transposition().octave() < 0 => Some("guitar"),
            33..=37 => Some("bass guitar"),
            _ => None,
        };
        match (sound.program(), self.family()) {
            _ if sound.is_drums() => false,
            (44 | 45, Family::Bowed) | (59, Family::Brass) => true,
            (44 | 45, _) if self.name() == "acoustic bass" => true,
            _ => kind(self).is_some() && kind(self) == kind(sound),
        }
    }

    /// How it makes its sound.
    #[inline]
    pub fn family(self) -> Family {
        self.row().family
    }
}

impl Default for Instrument {
    fn default() -> Self {
        Self::PIANO
    }
}

/// Any note of a file may name an instrument, so a name is looked up and not searched for.
static BY_NAME: LazyLock<BTreeMap<String, Instrument>> = LazyLock::new(|| {
    let entries =
        |known: Instrument| known.names().map(move |name| (significant(name).collect(), known));
    Instrument::all().flat_map(entries).collect()
});

impl FromStr for Instrument {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.parse::<f64>().is_ok_and(f64::is_finite) {
            let program = text.parse::<u8>().ok().and_then(|number| number.checked_sub(1));
            return program.and_then(Self::from_program).ok_or_else(|| {
                Error::new(format!("there is no instrument number {}", quoted(text)))
                    .help("General MIDI's numbers run from 1, the piano, to 128")
            });
        }
        Self::named(text).ok_or_else(|| {
            let help =
                drum_help(text).or_else(|| did_you_mean(text, Self::all().flat_map(Self::names)));
            Error::new(format!("unknown instrument {}", quoted(text)))
                .maybe_help(help)
                .help("`ordinate list instruments` shows the names; 1 to 128 are General MIDI's")
        })
    }
}

/// What to write for an instrument whose `name` is that of a drum.
fn drum_help(name: &str) -> Option<String> {
    /// Drums that General MIDI lacks, each with its nearest sound.
    const OTHERS: [(&str, &str); 5] = [
        ("tabla", "hi-bongo"),
        ("darbuka", "hi-bongo"),
        ("djembe", "low-conga"),
        ("cajon", "low-conga"),
        ("bodhran", "low-floor-tom"),
    ];
    let one = name.strip_suffix('s').unwrap_or(name);
    let is_its_kind =
        |drum: &&str| one.len() > 2 && drum.split('-').skip(1).any(|word| alike(word, one));
    let drum = (drums::key(name).or_else(|| drums::key(one)).and_then(drums::name))
        .or_else(|| drums::names().map(|(drum, _)| drum).find(is_its_kind))
        .or_else(|| OTHERS.iter().find(|(other, _)| alike(other, one)).map(|(_, near)| *near))?;
    Some(format!(
        "for a drum, write `instrument=\"drums\"`, and give its sound as the pitch, such as `{drum}`; `ordinate list drums` shows them"
    ))
}

impl fmt::Display for Instrument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Instrument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
