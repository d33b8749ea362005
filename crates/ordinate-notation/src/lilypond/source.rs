//! A buffer that LilyPond's input is put together in.

use std::io::{self, Write};

use ordinate_report::{Warning, quoted};
use ordinate_time::Ratio;

use crate::pitch::Tone;
use crate::rhythm::{NoteValue, WHOLE};

#[derive(Default)]
pub(super) struct Source {
    text: String,
    /// The first text that held a control character.
    repaired: Option<String>,
}

impl Source {
    /// Adds input as it is.
    #[inline(always)]
    pub(super) fn raw(&mut self, input: &str) -> &mut Self {
        self.text.push_str(input);
        self
    }

    /// Adds input if `wanted`.
    #[inline(always)]
    pub(super) fn raw_if(&mut self, wanted: bool, input: &str) -> &mut Self {
        if wanted { self.raw(input) } else { self }
    }

    pub(super) fn int(&mut self, number: impl Into<i64>) -> &mut Self {
        use std::fmt::Write;
        // A string takes all that it is given.
        let _ = write!(self.text, "{}", number.into());
        self
    }

    pub(super) fn fraction(&mut self, ratio: Ratio) -> &mut Self {
        self.int(ratio.numer()).raw("/").int(ratio.denom())
    }

    /// Adds a user's text as a string, in which nothing is a command. A control character becomes
    /// a space.
    pub(super) fn string(&mut self, text: &str) -> &mut Self {
        self.text.push('"');
        for character in text.chars() {
            if character.is_control() && !matches!(character, '\t' | '\n' | '\r') {
                self.repaired.get_or_insert_with(|| text.to_owned());
            }
            self.raw_if(matches!(character, '"' | '\\'), "\\");
            self.text.push(if character.is_control() { ' ' } else { character });
        }
        self.raw("\"")
    }

    /// Adds a user's text as markup, with its lines above one another.
    pub(super) fn lines(&mut self, text: &str) -> &mut Self {
        if !text.contains('\n') {
            return self.string(text);
        }
        self.raw("\\column { ");
        text.lines().for_each(|line| self.string(line).raw(" ").end());
        self.raw("}")
    }

    /// Adds the name of a place on the line of fifths, with no octave.
    pub(super) fn name(&mut self, fifths: i32) -> &mut Self {
        self.letter((4 * fifths).rem_euclid(7) as usize, 2 * (fifths + 1).div_euclid(7) as i8)
    }

    #[inline]
    fn letter(&mut self, degree: usize, quarters: i8) -> &mut Self {
        const SIGNS: [&str; 9] = ["eses", "eseh", "es", "eh", "", "ih", "is", "isih", "isis"];
        self.text.push(char::from(b"cdefgab"[degree]));
        self.raw(SIGNS[(quarters + 4) as usize])
    }

    #[inline]
    pub(super) fn pitch(&mut self, tone: Tone) -> &mut Self {
        self.letter(tone.degree(), tone.quarters);
        let octaves = tone.octave() - 3;
        (0..octaves.abs()).for_each(|_| self.text.push(if octaves > 0 { '\'' } else { ',' }));
        self
    }

    #[inline]
    pub(super) fn value(&mut self, value: NoteValue) -> &mut Self {
        const NAMES: [&str; 9] = ["128", "64", "32", "16", "8", "4", "2", "1", "\\breve"];
        self.raw(NAMES[value.plain_units().trailing_zeros() as usize]);
        self.raw(&".."[..value.dots().into()])
    }

    /// Adds a duration of any `length`.
    pub(super) fn length(&mut self, length: Ratio) -> &mut Self {
        let units = length.checked_mul(WHOLE).filter(|units| units.is_integer());
        match units.and_then(|units| NoteValue::of(units.numer().try_into().ok()?)) {
            Some(value) => self.value(value),
            None if length.is_integer() => self.raw("1*").int(length.numer()),
            None => self.raw("1*").fraction(length),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Ends a chain of calls where a statement is wanted.
    pub(super) fn end(&mut self) {}

    /// Moves all of `other` to the end of this.
    #[inline]
    pub(super) fn append(&mut self, other: &mut Self) -> &mut Self {
        if !other.is_empty() {
            self.text.push_str(&other.text);
            self.repaired = self.repaired.take().or(other.repaired.take());
            other.text.clear();
        }
        self
    }

    /// Writes what has gathered.
    pub(super) fn drain(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.text.as_bytes()).map(|()| self.text.clear())
    }

    /// Tells of any text that was changed.
    pub(super) fn warning(self) -> Option<Warning> {
        let text = quoted(self.repaired?);
        let message = format!("{text} holds a control character, written as a space");
        Some(Warning::new(message).help("remove the control character"))
    }
}
