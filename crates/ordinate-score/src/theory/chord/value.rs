//! The chord itself.

use std::collections::BTreeSet;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use ordinate_report::{Error, Result, counted};

use super::quality::Quality;
use super::tone::{Role, Tone};
use crate::pitch::USUAL_NAMES;
use crate::theory::interval::Interval;
use crate::{IntoPitch, Pitch, Scale, Spelling};

/// A root, a bass and spelled tones, in no particular octave. A clone is cheap.
///
/// It reads a symbol (`F#m7b5`, `C/E`), a numeral (`V65`; see [`in_key`](Self::in_key)), a set with
/// its bass first (`[C Eb F# B]`), a scale (`D:dorian`), or `N.C.` for silence. It prints as its
/// [`symbol`](Self::symbol). Chords with the same tones, names, roles and bass are equal.
///
/// ```
/// # use ordinate_score as ordinate;
/// use ordinate::theory::{Chord, Interval};
///
/// let chord: Chord = "F#m7b5".parse()?;
/// let names: Vec<String> = chord.tones().iter().map(|tone| tone.to_string()).collect();
/// assert_eq!(names, ["F#", "A", "C", "E"]);
/// assert_eq!(chord, "F#ø7".parse()?);
/// assert_eq!(chord.transposed(Interval::MINOR_THIRD).symbol(), "Am7b5");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone)]
pub struct Chord(Arc<Parts>);

#[derive(Clone)]
struct Parts {
    symbol: String,
    /// The bass first, and no two of one pitch class.
    tones: Vec<Tone>,
    form: Form,
    numeral: Option<String>,
}

/// How a chord was given.
#[derive(Clone)]
pub(super) enum Form {
    Symbol(Symbol),
    /// Silence is the empty set.
    Set,
    /// With its name, if it is one that [`Scale::named`] knows.
    Scale(Scale, Option<String>),
}

#[derive(Clone)]
pub(super) struct Symbol {
    pub(super) root: Spelling,
    pub(super) suffix: String,
    pub(super) quality: Quality,
    /// Only where it is not the root.
    pub(super) bass: Option<Spelling>,
}

impl Chord {
    /// The most tones in a set or a scale that stands as a chord.
    #[doc(hidden)]
    pub const MAX_TONES: usize = 1200;

    /// No chord: `N.C.`
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// assert!(Chord::silence().is_silence() && Chord::silence().tones().is_empty());
    /// ```
    pub fn silence() -> Self {
        Self::from_tones(Vec::new(), Form::Set)
    }

    /// The set of these pitches in any octave, with the first as its bass and root.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// let spectral = Chord::from_pitches(["C2", "G3+2c", "E4-14c", "C5"])?;
    /// assert_eq!(spectral.symbol(), "[C G+2c E-14c]");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If one is no pitch, or there are none, or more than 1,200.
    pub fn from_pitches(pitches: impl IntoIterator<Item = impl IntoPitch>) -> Result<Self> {
        let tone = |pitch: Pitch| Tone::of_pitch(pitch, Role::Member);
        Self::from_members(pitches.into_iter().map(|pitch| pitch.into_pitch().map(tone)), Form::Set)
    }

    /// A scale in the place of a chord. Its tones are the degrees of one period.
    ///
    /// ```
    /// # use ordinate_score::{Scale, pitches::*, theory::Chord};
    /// let chord = Chord::from_scale(&Scale::named(D4, "minor-pentatonic")?)?;
    /// assert_eq!(chord.symbol(), "[D F G A C]");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it has more than 1,200 degrees, or one is no pitch.
    pub fn from_scale(scale: &Scale) -> Result<Self> {
        Self::from_named_scale(scale, None)
    }

    pub(super) fn from_named_scale(scale: &Scale, name: Option<String>) -> Result<Self> {
        let tone = |degree| Ok(Tone::of_pitch(scale.pitch_of(degree)?, Role::Member));
        Self::from_members((0..scale.size() as i64).map(tone), Form::Scale(scale.clone(), name))
    }

    pub(super) fn from_members(
        members: impl Iterator<Item = Result<Tone>>,
        form: Form,
    ) -> Result<Self> {
        let mut tones = members.take(Self::MAX_TONES + 1).collect::<Result<Vec<Tone>>>()?;
        if tones.len() > Self::MAX_TONES {
            let most = counted(Self::MAX_TONES, "tone");
            return Err(Error::limit(format!("a chord can have at most {most}")));
        }
        let Some(first) = tones.first_mut() else {
            return Err(Error::new("the chord has no tones").help("write `N.C.` for silence"));
        };
        first.role = Role::Root;
        Ok(Self::from_tones(tones, form))
    }

    pub(super) fn from_symbol(mut symbol: Symbol, numeral: Option<String>) -> Self {
        symbol.bass = symbol.bass.filter(|&bass| bass != symbol.root);
        let (root, quality) = (Tone::named(symbol.root, Role::Root), &symbol.quality);
        let degrees = quality.degrees().iter();
        let mut tones: Vec<Tone> =
            degrees.map(|&d| root.above(d.number, d.alter, Role::of(d, quality))).collect();
        tones.sort_by_key(|tone| tone.role);
        if let Some(name) = symbol.bass {
            let foreign = Tone::named(name, Role::Bass);
            let own = tones.iter().find(|tone| tone.class == foreign.class);
            tones.insert(0, Tone { spelling: Some(name), ..*own.unwrap_or(&foreign) });
        }
        Self::assemble(tones, Form::Symbol(symbol), numeral)
    }

    fn from_tones(tones: Vec<Tone>, form: Form) -> Self {
        Self::assemble(tones, form, None)
    }

    fn assemble(mut tones: Vec<Tone>, form: Form, numeral: Option<String>) -> Self {
        let mut classes = BTreeSet::new();
        tones.retain(|tone| classes.insert(tone.class));
        let symbol = match (&form, tones.first()) {
            (_, None) => "N.C.".to_owned(),
            (Form::Symbol(Symbol { root, suffix, bass, .. }), _) => match bass {
                Some(bass) => format!("{root}{suffix}/{bass}"),
                None => format!("{root}{suffix}"),
            },
            (Form::Scale(_, Some(name)), Some(root)) => format!("{root}:{name}"),
            _ => format!("[{}]", tones.iter().map(Tone::to_string).collect::<Vec<_>>().join(" ")),
        };
        Self(Arc::new(Parts { symbol, tones, form, numeral }))
    }

    pub(super) fn form(&self) -> &Form {
        &self.0.form
    }

    /// Text that reads back as this chord in any key: the symbol as it was typed, or a numeral's
    /// usual symbol. A scale that has no name is written as a set.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// assert_eq!("C-7".parse::<Chord>()?.symbol(), "C-7");
    /// assert_eq!(Chord::in_key("ii65", "F major".parse()?)?.symbol(), "Gm7/Bb");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn symbol(&self) -> &str {
        &self.0.symbol
    }

    /// The numeral that it was given as, if any.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// assert_eq!("V7/V".parse::<Chord>()?.numeral(), Some("V7/V"));
    /// assert_eq!("D7".parse::<Chord>()?.numeral(), None);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn numeral(&self) -> Option<&str> {
        self.0.numeral.as_deref()
    }

    /// Whether it is `N.C.`, which has no tones.
    pub fn is_silence(&self) -> bool {
        self.0.tones.is_empty()
    }

    /// All its tones, tensions included: the bass, and then the others from the root upward, or in
    /// the order of a set.
    pub fn tones(&self) -> &[Tone] {
        &self.0.tones
    }

    /// Its bass, root, third or suspension, fifth, and sixth or seventh. A set or a scale gives all
    /// its tones.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// let chord: Chord = "C13/E".parse()?;
    /// let names: Vec<String> = chord.basic_tones().map(|tone| tone.to_string()).collect();
    /// assert_eq!(names, ["E", "C", "G", "Bb"]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[doc(hidden)]
    pub fn basic_tones(&self) -> impl Iterator<Item = Tone> + Clone {
        let tones = self.tones().iter().copied().enumerate();
        tones.filter(|(at, tone)| *at == 0 || !tone.role.is_tension()).map(|(_, tone)| tone)
    }

    /// Its root, unless it is silence.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// assert_eq!("Bb/D".parse::<Chord>()?.root().unwrap().to_string(), "Bb");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn root(&self) -> Option<Tone> {
        self.tone(Role::Root)
    }

    /// Its lowest tone, unless it is silence.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// assert_eq!("Bb/D".parse::<Chord>()?.bass().unwrap().to_string(), "D");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn bass(&self) -> Option<Tone> {
        self.tones().first().copied()
    }

    /// Its first tone with this role.
    ///
    /// ```
    /// # use ordinate_score::theory::{Chord, Role};
    /// assert_eq!("G7b9".parse::<Chord>()?.tone(Role::Ninth).unwrap().to_string(), "Ab");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn tone(&self, role: Role) -> Option<Tone> {
        self.tones().iter().copied().find(|tone| tone.role == role)
    }

    /// The part that `pitch` plays in it, in any octave, or `None` if it is no tone of the chord.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::{Chord, Role}};
    /// let chord: Chord = "G7".parse()?;
    /// assert_eq!((chord.role_of(F2), chord.role_of(C4)), (Some(Role::Seventh), None));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn role_of(&self, pitch: Pitch) -> Option<Role> {
        self.tones().iter().find(|tone| tone.matches(pitch)).map(|tone| tone.role)
    }

    /// The chord `interval` higher, spelled by it. A root that would need a double sharp or flat
    /// takes its plainer name. A symbol that is moved by a microtone becomes a set.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Chord};
    /// assert_eq!("Eb7/G".parse::<Chord>()?.transposed(Ab4 - C4).symbol(), "Cb7/Eb");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    pub fn transposed(&self, interval: Interval) -> Self {
        self.moved(self.respelled(interval, -8, 12))
    }

    /// The chord `semitones` higher, on a root with a usual name, from G♭ round to A♯.
    /// In a key, [`transposed`](Self::transposed) by [`Key::interval_of`](crate::Key::interval_of)
    /// keeps a progression spelled alike.
    ///
    /// ```
    /// # use ordinate_score::theory::Chord;
    /// assert_eq!("Eb7/G".parse::<Chord>()?.transposed_by(8)?.symbol(), "B7/D#");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `semitones` is not a number within 2000.
    pub fn transposed_by(&self, semitones: impl Into<f64>) -> Result<Self> {
        let plain = Interval::from_semitones(semitones)?;
        Ok(self.moved(self.respelled(plain, *USUAL_NAMES.start(), *USUAL_NAMES.end())))
    }

    /// `interval` or an enharmonic, so that a root that it renames lies between these fifths.
    fn respelled(&self, interval: Interval, flattest: i8, sharpest: i8) -> Interval {
        let root = self.root().and_then(Tone::spelling).filter(|_| interval.fifths() != 0);
        let Some(root) = root else { return interval };
        let fifths = i32::from(root.fifths()) + interval.fifths();
        let turns = |excess: i32| (excess.max(0) + 11) / 12;
        interval
            .respelled(turns(i32::from(flattest) - fifths) - turns(fifths - i32::from(sharpest)))
    }

    fn moved(&self, interval: Interval) -> Self {
        let form = match self.form() {
            Form::Symbol(symbol) if interval.is_tempered() => {
                let moved = |name: Spelling| name.moved(interval.fifths());
                let (root, bass) = (moved(symbol.root), symbol.bass.map(moved));
                let symbol = Symbol { root, bass, ..symbol.clone() };
                return Self::from_symbol(symbol, self.0.numeral.clone());
            }
            Form::Symbol(_) | Form::Set => Form::Set,
            Form::Scale(scale, name) => {
                Form::Scale(scale.moved(interval.semitones(), interval.fifths()), name.clone())
            }
        };
        Self::from_tones(self.tones().iter().map(|tone| tone.transposed(interval)).collect(), form)
    }

    fn is_altered(&self) -> bool {
        matches!(self.form(), Form::Symbol(symbol) if symbol.quality.is_altered)
    }
}

impl PartialEq for Chord {
    fn eq(&self, other: &Self) -> bool {
        self.tones() == other.tones() && self.is_altered() == other.is_altered()
    }
}

impl Eq for Chord {}

impl Hash for Chord {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tones().hash(state);
    }
}

impl fmt::Display for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.symbol())
    }
}

impl fmt::Debug for Chord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
