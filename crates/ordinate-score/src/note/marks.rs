//! The marks, grace notes and words of a note.

use ordinate_report::{Error, Result};

use super::details::{EXTRAS, MARKS, STAFF};
use super::extras::{Extras, Grace};
use super::{Note, TYPED, check_playable};
use crate::marks::{MAX_WORDS, Marks, Staff, Syllable, clipped, syllables};
use crate::{Articulation, IntoPitch, Pitch};

/// The most grace notes before one note.
const MAX_GRACE_NOTES: usize = 32;

/// `words`, unless they are too long for a note.
fn short(words: &str) -> Result<&str> {
    if clipped(words).len() < words.len() {
        return Err(Error::limit(format!(
            "a note's text or syllable has more than {MAX_WORDS} characters"
        ))
        .help("shorten it, or share it among several notes"));
    }
    Ok(words)
}

impl Note {
    /// Its articulation. If its [`marks`](Self::marks) hold several, this is the first.
    #[inline]
    pub const fn articulation(&self) -> Option<Articulation> {
        match self.articulations() {
            0 => None,
            set => Some(Articulation::ALL[set.trailing_zeros() as usize]),
        }
    }

    #[inline]
    pub(super) const fn articulations(&self) -> u8 {
        self.articulations_and_typed & !TYPED
    }

    /// All its marks, articulations among them.
    #[inline]
    pub const fn marks(&self) -> Marks {
        Marks(self.details.get(MARKS) << TYPED.ilog2() | self.articulations() as u32)
    }

    /// The pitches that are played just before it, in turn. They take no written time.
    #[inline]
    pub fn grace(&self) -> &'static [Pitch] {
        self.extras().grace.0
    }

    /// The words above it, such as `sul pont.`.
    #[inline]
    pub fn text(&self) -> Option<&'static str> {
        Some(self.extras().text).filter(|text| !text.is_empty())
    }

    /// The syllable that it sings.
    #[inline]
    pub fn lyric(&self) -> Option<Syllable<'static>> {
        Some(self.extras().lyric).filter(|lyric| !lyric.is_empty()).map(Syllable)
    }

    #[inline]
    fn extras(&self) -> Extras<'static> {
        Extras::of(self.details.get(EXTRAS))
    }

    /// The staff that it asks for, where its part has two.
    #[inline]
    pub const fn staff(&self) -> Option<Staff> {
        match self.details.get(STAFF) {
            0 => None,
            place => Some(Staff::ALL[place as usize - 1]),
        }
    }

    /// The note with one articulation in place of any that it has, or with `None`.
    #[inline]
    #[must_use]
    pub fn with_articulation(self, articulation: impl Into<Option<Articulation>>) -> Self {
        let set = articulation.into().map_or(0, |articulation| 1 << articulation as u8);
        Self { articulations_and_typed: self.articulations_and_typed & TYPED | set, ..self }
    }

    /// The note with these marks in place of all that it has, articulations included.
    #[inline]
    #[must_use]
    pub fn with_marks(self, marks: impl Into<Marks>) -> Self {
        let Marks(set) = marks.into();
        Self {
            articulations_and_typed: self.articulations_and_typed & TYPED | set as u8 & !TYPED,
            details: self.details.with(MARKS, set >> TYPED.ilog2()),
            ..self
        }
    }

    /// The note with these grace notes in place of its own.
    ///
    /// # Errors
    /// If there are more than 32, or one is outside the keys 0 to 127; or as
    /// [`with_text`](Self::with_text).
    pub fn with_grace(self, pitches: impl IntoIterator<Item = impl IntoPitch>) -> Result<Self> {
        let pitches = pitches.into_iter().take(MAX_GRACE_NOTES + 1).map(IntoPitch::into_pitch);
        let pitches = pitches.collect::<Result<Vec<_>>>()?;
        if pitches.len() > MAX_GRACE_NOTES {
            return Err(Error::new(format!("a note has more than {MAX_GRACE_NOTES} grace notes"))
                .help("write a longer run as notes of its own"));
        }
        pitches
            .iter()
            .try_for_each(|&pitch| check_playable(pitch).map_err(|e| e.about("grace")))?;
        self.with_extras(Extras { grace: Grace(&pitches), ..self.extras() })
    }

    /// The note with words above it, or with `""` none.
    ///
    /// # Errors
    /// If they have more than 1,000 characters; or if the program has put over a million different
    /// texts, syllables and grace notes on notes.
    pub fn with_text(self, text: impl AsRef<str>) -> Result<Self> {
        self.with_extras(Extras { text: short(text.as_ref().trim())?, ..self.extras() })
    }

    /// The note singing one [`Syllable`] as it is typed, such as `Ma-` or `_`; or with `""` none.
    /// A space within it becomes a no-break space.
    ///
    /// # Errors
    /// As [`with_text`](Self::with_text).
    pub fn with_lyric(self, syllable: impl AsRef<str>) -> Result<Self> {
        let words: Vec<_> =
            syllables(short(syllable.as_ref().trim())?).map(Syllable::as_str).collect();
        self.with_extras(Extras { lyric: &words.join("\u{a0}"), ..self.extras() })
    }

    /// In a traced rendering, the number of the element that made it; otherwise 0.
    #[doc(hidden)]
    pub fn origin(&self) -> usize {
        self.extras().origin
    }

    /// The note with that [`origin`](Self::origin), unless it has one or there is no room for one.
    #[doc(hidden)]
    #[cold]
    #[must_use]
    pub fn or_origin(self, origin: usize) -> Self {
        let traced = || self.with_extras(Extras { origin, ..self.extras() }).unwrap_or(self);
        if self.origin() == 0 { traced() } else { self }
    }

    fn with_extras(self, extras: Extras<'_>) -> Result<Self> {
        Ok(Self { details: self.details.with(EXTRAS, extras.handle()?), ..self })
    }

    /// The note on a staff of its choice, or with `None` on the one that suits it.
    #[inline]
    #[must_use]
    pub fn with_staff(self, staff: impl Into<Option<Staff>>) -> Self {
        let place = staff.into().map_or(0, |staff| staff as u32 + 1);
        Self { details: self.details.with(STAFF, place), ..self }
    }
}
