//! What follows the root in a chord symbol, such as `m7b5`, and the degrees that it stands for.

use ordinate_time::plain_signs;

/// A degree of the major scale on a chord's root, raised by `alter` semitones: ♭7 is (7, −1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Degree {
    pub(super) number: u8,
    pub(super) alter: i8,
}

pub(super) const fn degree(number: u8, alter: i8) -> Degree {
    Degree { number, alter }
}

/// The numbers that a degree above the root may have.
pub(super) const NUMBERS: [u8; 9] = [2, 3, 4, 5, 6, 7, 9, 11, 13];

/// The degrees of a chord, in order from the root.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Quality {
    degrees: Vec<Degree>,
    /// Whether it was written with `alt`.
    pub(super) is_altered: bool,
}

const MAJOR_SIGNS: [&str; 8] = ["major", "Major", "maj", "Maj", "MAJ", "ma", "Ma", "M"];
const TRIANGLES: [&str; 4] = ["Δ", "∆", "△", "^"];
const MINOR_SIGNS: [&str; 7] = ["minor", "min", "Min", "MIN", "mi", "m", "-"];

impl Quality {
    /// The root alone.
    pub(super) fn root() -> Self {
        Self { degrees: vec![degree(1, 0)], is_altered: false }
    }

    pub(super) fn degrees(&self) -> &[Degree] {
        &self.degrees
    }

    pub(super) fn has(&self, number: u8, alter: i8) -> bool {
        self.degrees.contains(&degree(number, alter))
    }

    /// Its lowest degree with this number.
    pub(super) fn find(&self, number: u8) -> Option<Degree> {
        self.degrees.iter().copied().find(|degree| degree.number == number)
    }

    pub(super) fn add(&mut self, number: u8, alter: i8) {
        if let Err(at) = self.degrees.binary_search(&degree(number, alter)) {
            self.degrees.insert(at, degree(number, alter));
        }
    }

    pub(super) fn remove(&mut self, number: u8) {
        self.degrees.retain(|degree| degree.number != number);
    }

    pub(super) fn discard(&mut self, degree: Degree) {
        self.degrees.retain(|&known| known != degree);
    }

    /// Adds a degree in place of its natural form.
    fn alter(&mut self, number: u8, alter: i8) {
        self.discard(degree(number, 0));
        self.add(number, alter);
    }

    /// Reads a triad, then its sixth, seventh or extension, then any changes.
    pub(super) fn read(suffix: &str) -> Option<Self> {
        let suffix = plain_signs(suffix).replace('♭', "b").replace('♯', "#");
        if suffix.matches('(').count() != suffix.matches(')').count() {
            return None;
        }
        let mut text = Cursor(&suffix);
        let mut quality = Self::root();
        quality.read_stack(&mut text)?;
        loop {
            text.0 = text.0.trim_start_matches(['(', ')', ',', ' ']);
            if text.0.is_empty() {
                return Some(quality);
            }
            quality.read_change(&mut text)?;
        }
    }

    fn read_stack(&mut self, text: &mut Cursor) -> Option<()> {
        let is_half_diminished = text.take(&["ø", "Ø"]);
        let is_diminished = !text.0.starts_with("omit") && text.take(&["dim", "°", "º", "o"]);
        let is_augmented = text.take(&["aug", "+"]);
        let is_minor = { *text }.take_major().is_none() && text.take(&MINOR_SIGNS);
        let signs = [is_half_diminished, is_diminished, is_augmented, is_minor];
        let is_plain = match signs.iter().filter(|&&sign| sign).count() {
            0 => true,
            1 => false,
            _ => return None,
        };
        let has_flat_fifth = is_half_diminished || is_diminished;
        self.add(3, -i8::from(is_minor || has_flat_fifth));
        self.add(5, i8::from(is_augmented) - i8::from(has_flat_fifth));

        let mut bracketed = *text;
        bracketed.take(&["(", "/"]);
        let major = bracketed.take_major().inspect(|_| *text = bracketed);
        if text.take(&["6/9", "69"]) {
            self.add(6, 0);
            self.add(9, 0);
            return Some(());
        }
        let implies_seventh = is_half_diminished || major == Some(Major::Triangle);
        match text.take_number().or(implies_seventh.then_some(7)) {
            None if is_plain || major.is_none() => {}
            Some(5) if is_plain && major.is_none() => self.remove(3),
            Some(5) if is_augmented && major.is_none() => {}
            Some(6) if !is_half_diminished => self.add(6, 0),
            Some(top @ (7 | 9 | 11 | 13)) => {
                self.add(7, if major.is_some() { 0 } else { -1 - i8::from(is_diminished) });
                self.extend(top);
            }
            _ => return None,
        }
        Some(())
    }

    /// Stacks thirds above the seventh. A major third and an eleventh clash, so players leave the
    /// eleventh out of a thirteenth chord, and the third out of a dominant eleventh.
    fn extend(&mut self, top: u8) {
        (9..=top).step_by(2).for_each(|number| self.add(number, 0));
        match top {
            13 if self.has(3, 0) => self.remove(11),
            11 if self.has(3, 0) && self.has(7, -1) => self.remove(3),
            _ => {}
        }
    }

    fn read_change(&mut self, text: &mut Cursor) -> Option<()> {
        if text.take(&["sus"]) {
            self.remove(3);
            let numbers = [("24", &[2, 4][..]), ("2", &[2]), ("4", &[4]), ("", &[4])];
            let (_, numbers) = numbers.into_iter().find(|(sign, _)| text.take(&[sign]))?;
            numbers.iter().for_each(|&number| self.add(number, 0));
        } else if text.take(&["alt"]) {
            self.is_altered = true;
            if self.find(7).is_none() {
                self.add(7, -1);
            }
            self.alter(5, 1);
            self.alter(9, 1);
        } else if text.take(&["omit", "no"]) {
            self.remove(text.take_number()?);
        } else if text.take(&["add"]) {
            let is_major = text.take_major().is_some();
            match (text.take_alter(), text.take_number()?) {
                (0, 7) => self.add(7, -i8::from(!is_major)),
                _ if is_major => return None,
                (1, 7) => self.add(7, 0),
                (alter, number) => self.add(number, alter),
            }
        } else if text.take_major().is_some() {
            text.take(&["7"]).then(|| self.add(7, 0))?;
        } else if text.take(&["aug"]) || text.take_lone_plus() {
            self.alter(5, 1);
        } else {
            match (text.take_alter(), text.take_number()) {
                (0, Some(number @ (9 | 11 | 13))) => self.add(number, 0),
                (0, _) | (_, None | Some(3 | 7)) => return None,
                (alter, Some(number)) => self.alter(number, alter),
            }
        }
        Some(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Major {
    Word,
    /// Alone, it stands for a major seventh.
    Triangle,
}

/// The text that is still to be read.
#[derive(Clone, Copy)]
struct Cursor<'a>(&'a str);

impl Cursor<'_> {
    /// Passes the first of `words` that comes next, if any does.
    fn take(&mut self, words: &[&str]) -> bool {
        let rest = words.iter().find_map(|word| self.0.strip_prefix(word));
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn take_major(&mut self) -> Option<Major> {
        let is_minor = ["madd", "malt", "Min", "MIN"].iter().any(|word| self.0.starts_with(word));
        if self.take(&TRIANGLES) {
            Some(Major::Triangle)
        } else if self.0.starts_with("Madd") {
            self.take(&["M"]).then_some(Major::Word)
        } else {
            (!is_minor && self.take(&MAJOR_SIGNS)).then_some(Major::Word)
        }
    }

    /// Passes the `+` of `7+`, but not that of `7+9`.
    fn take_lone_plus(&mut self) -> bool {
        !self.0.chars().nth(1).is_some_and(|next| next.is_ascii_digit()) && self.take(&["+"])
    }

    fn take_alter(&mut self) -> i8 {
        let signs = [("bb", -2), ("##", 2), ("b", -1), ("-", -1), ("#", 1), ("+", 1)];
        signs.into_iter().find(|(sign, _)| self.take(&[sign])).map_or(0, |(_, alter)| alter)
    }

    fn take_number(&mut self) -> Option<u8> {
        let rest = self.0.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = self.0[..self.0.len() - rest.len()].parse().ok()?;
        NUMBERS.contains(&number).then(|| self.0 = rest).map(|()| number)
    }
}
