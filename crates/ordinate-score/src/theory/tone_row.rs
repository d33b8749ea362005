//! Twelve-tone rows and their forms.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result, counted, quoted};

use super::pitch_class_set::{class_of, read_classes};
use crate::pitch::MICRO;
use crate::{IntoPitch, Pitch};

/// The twelve pitch classes in some order, with C as 0. It reads numbers or names.
///
/// ```
/// # use ordinate_score as ordinate;
/// use ordinate::theory::{RowForm, ToneRow};
///
/// let row: ToneRow = "G Bb D F# A C E G# B C# D# F".parse()?;
/// assert_eq!(row.form(RowForm::Prime(7)), row);
/// assert_eq!(row.form("I7".parse()?).to_string(), "7 4 0 8 5 2 10 6 3 1 11 9");
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ToneRow([u8; 12]);

/// One of a row's 48 forms. It reads and prints as `P0`, `I5`, `R7` or `RI11`.
///
/// The number is the pitch class on which a prime or an inversion starts, and on which its
/// retrograde ends. It counts round the octave, so 12 is 0.
///
/// ```
/// # use ordinate_score::theory::RowForm;
/// assert_eq!("RI11".parse::<RowForm>()?, RowForm::RetrogradeInversion(11));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowForm {
    /// The row, transposed.
    Prime(u8),
    /// The row with each interval upside down.
    Inversion(u8),
    /// The prime backwards.
    Retrograde(u8),
    /// The inversion backwards.
    RetrogradeInversion(u8),
}

impl RowForm {
    /// All 48: the primes, inversions, retrogrades and retrograde inversions, each from 0 to 11.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let kinds = [Self::Prime, Self::Inversion, Self::Retrograde, Self::RetrogradeInversion];
        kinds.into_iter().flat_map(|kind| (0..12).map(kind))
    }
}

impl ToneRow {
    /// The row of these pitches' or numbers' classes.
    ///
    /// ```
    /// # use ordinate_score::theory::ToneRow;
    /// let fifths = ToneRow::new((0..12).map(|n| 7 * n))?;
    /// assert_eq!(fifths.pitch_classes()[..4], [0, 7, 2, 9]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless each of the twelve classes comes once.
    pub fn new(pitches: impl IntoIterator<Item = impl IntoPitch>) -> Result<Self> {
        let mut classes = Vec::with_capacity(12);
        for pitch in pitches {
            let class = class_of(pitch.into_pitch()?)?;
            if classes.contains(&class) {
                return Err(Error::new(format!("the row has {} twice", described(class)))
                    .help("each of the twelve pitch classes comes once"));
            }
            classes.push(class);
        }
        classes.try_into().map(Self).map_err(|classes: Vec<u8>| {
            let missing = (0..12).filter(|class| !classes.contains(class)).map(described);
            Error::new(format!("the row has {}, not 12", counted(classes.len(), "note")))
                .help(format!("it lacks {}", missing.collect::<Vec<_>>().join(", ")))
        })
    }

    /// Its classes, in order.
    pub fn pitch_classes(self) -> [u8; 12] {
        self.0
    }

    /// Its notes, each in the octave from `anchor` up.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::ToneRow};
    /// let row: ToneRow = "11 10 2 3 7 6 8 4 5 0 1 9".parse()?;
    /// assert_eq!(row.pitches(G3)[..3], [B3, Bb3, D4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn pitches(self, anchor: Pitch) -> [Pitch; 12] {
        let rise = |class| (i32::from(class) * MICRO - anchor.micro()).rem_euclid(12 * MICRO);
        self.0.map(|class| Pitch::from_micro(anchor.micro() + rise(class)))
    }

    /// One of its forms.
    ///
    /// ```
    /// # use ordinate_score::theory::{RowForm, ToneRow};
    /// let row: ToneRow = "0 1 2 3 4 5 6 7 8 9 t e".parse()?;
    /// assert_eq!(row.form(RowForm::Retrograde(2)).to_string(), "1 0 11 10 9 8 7 6 5 4 3 2");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    #[must_use]
    pub fn form(self, form: RowForm) -> Self {
        let (first, direction) = match form {
            RowForm::Prime(first) | RowForm::Retrograde(first) => (first, 1),
            RowForm::Inversion(first) | RowForm::RetrogradeInversion(first) => (first, -1),
        };
        let rise = |class: u8| direction * (i32::from(class) - i32::from(self.0[0]));
        let mut classes = self.0.map(|class| (i32::from(first) + rise(class)).rem_euclid(12) as u8);
        if matches!(form, RowForm::Retrograde(_) | RowForm::RetrogradeInversion(_)) {
            classes.reverse();
        }
        Self(classes)
    }

    /// All 48 forms, with their names. In a symmetric row, two names give each.
    ///
    /// ```
    /// # use ordinate_score::theory::ToneRow;
    /// let row: ToneRow = "11 10 2 3 7 6 8 4 5 0 1 9".parse()?;
    /// let on_c = row.forms().filter(|(_, form)| form.pitch_classes()[0] == 0);
    /// assert!(on_c.map(|(name, _)| name.to_string()).eq(["P0", "I0", "R2", "RI10"]));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn forms(self) -> impl Iterator<Item = (RowForm, Self)> + Clone {
        RowForm::all().map(move |form| (form, self.form(form)))
    }

    /// Its square: the row along the top, primes from left to right, and inversions downward.
    ///
    /// ```
    /// # use ordinate_score::theory::ToneRow;
    /// let row: ToneRow = "11 10 2 3 7 6 8 4 5 0 1 9".parse()?;
    /// assert_eq!(row.matrix()[1].to_string(), "0 11 3 4 8 7 9 5 6 1 2 10");
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn matrix(self) -> [Self; 12] {
        self.form(RowForm::Inversion(self.0[0])).0.map(|first| self.form(RowForm::Prime(first)))
    }
}

fn described(class: u8) -> String {
    format!("{} ({class})", Pitch::from_key(class).plain_spelling())
}

impl FromStr for ToneRow {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::new(read_classes(text)?)
    }
}

impl fmt::Display for ToneRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.map(|class| class.to_string()).join(" "))
    }
}

impl fmt::Debug for ToneRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for RowForm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::all().find(|form| form.to_string().eq_ignore_ascii_case(text.trim())).ok_or_else(
            || {
                Error::new(format!("{} is not a form of a row", quoted(text.trim())))
                    .help("write `P`, `I`, `R` or `RI` and a number from 0 to 11, as in `RI5`")
            },
        )
    }
}

impl fmt::Display for RowForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, number) = match *self {
            Self::Prime(number) => ("P", number),
            Self::Inversion(number) => ("I", number),
            Self::Retrograde(number) => ("R", number),
            Self::RetrogradeInversion(number) => ("RI", number),
        };
        f.pad(&format!("{kind}{}", number % 12))
    }
}
