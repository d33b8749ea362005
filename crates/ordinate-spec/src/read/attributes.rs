//! Attributes as values, lists, whole numbers, flags and keywords.

use std::borrow::Cow;

use ordinate_report::{Error, Result, did_you_mean, listed, quoted};
use ordinate_score::{Instrument, Word};
use ordinate_time::Value;

use super::{Reader, Tag};
use crate::limits::MOST_LISTED;
use crate::vocabulary::Kind;

/// The most texts whose values are kept for sharing.
const MOST_SHARED: usize = 1 << 16;

impl<'a> Reader<'a> {
    /// What `parse` makes of attribute `name`; `None` if it is absent, or its mistake is noted.
    pub(super) fn parsed<T>(
        &mut self,
        tag: &Tag<'a>,
        name: &str,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Option<T> {
        parse(&tag.text(name)?).map_err(|error| self.blame(tag, name, error)).ok()
    }

    /// Notes a mistake in the value of attribute `name`.
    pub(super) fn blame(&mut self, tag: &Tag<'a>, name: &str, error: Error) {
        self.mistakes.note(tag.node, error.at(&tag.place_of(name)));
    }

    pub(super) fn value(&mut self, tag: &Tag<'a>, name: &str) -> Option<Value> {
        let text = tag.text(name)?;
        if let Some(known) = self.values.get(&text) {
            return Some(known.clone());
        }
        if text.starts_with('[') && !self.has_room_for(tag, name, &text) {
            return None;
        }
        let value = Value::from(&*text);
        if self.values.len() == MOST_SHARED {
            self.values.clear();
        }
        self.values.insert(text, value.clone());
        Some(value)
    }

    /// The `pitch` of a note. Its name is read once for all the notes that share it.
    pub(super) fn pitch(&mut self, tag: &Tag<'a>) -> Option<Value> {
        let text = tag.text("pitch")?;
        if let Some(known) = self.pitches.get(&text) {
            return Some(known.clone());
        }
        let value = self.value(tag, "pitch")?;
        let pitch = Word::interpret(&value);
        if !matches!(Word::of(&pitch), Some(Word::Pitch(_))) || self.pitches.len() == MOST_SHARED {
            return Some(value);
        }
        Some(self.pitches.entry(text).or_insert(pitch).clone())
    }

    pub(super) fn instrument(&mut self, tag: &Tag<'a>) -> Option<Instrument> {
        let text = tag.text("instrument")?;
        if let Some(&known) = self.instruments.get(&text) {
            return Some(known);
        }
        let instrument = self.parsed(tag, "instrument", str::parse)?;
        self.instruments.insert(text, instrument);
        Some(instrument)
    }

    /// The text of a list, unless it is absent or too long.
    pub(super) fn list(&mut self, tag: &Tag<'a>, name: &str) -> Option<Cow<'a, str>> {
        tag.text(name).filter(|text| self.has_room_for(tag, name, text))
    }

    /// Counts the items of `list`, which attribute `name` gives or stands for, toward their limit.
    pub(super) fn has_room_for(&mut self, tag: &Tag<'a>, name: &str, list: &str) -> bool {
        let was_full = self.listed > MOST_LISTED;
        let items = list.split(|c: char| c.is_whitespace() || ",[]".contains(c));
        self.listed += items.filter(|item| !item.is_empty()).count();
        if self.listed > MOST_LISTED {
            let error =
                Error::new(format!("the lists of this spec hold more than {MOST_LISTED} items"))
                    .help("keep long runs of plain notes in a `<midi file>`");
            self.blame(tag, name, if was_full { Error::already_reported() } else { error });
        }
        self.listed <= MOST_LISTED
    }

    /// A whole number of either sign.
    pub(super) fn whole(&mut self, tag: &Tag<'a>, name: &str) -> Option<i64> {
        self.parsed(tag, name, |text| whole(name, text))
    }

    /// A whole number from 0 up.
    pub(super) fn count(&mut self, tag: &Tag<'a>, name: &str) -> Option<u64> {
        self.parsed(tag, name, |text| count(name, text))
    }

    /// A whole number from 0 up, `forever` or an `@name`.
    pub(super) fn times(&mut self, tag: &Tag<'a>, name: &str) -> Option<Value> {
        self.parsed(tag, name, |text| {
            match text.starts_with('@') || text.eq_ignore_ascii_case("forever") {
                true => Ok(text.into()),
                false => count(name, text).map(Value::from),
            }
        })
    }

    pub(super) fn flag(&mut self, tag: &Tag<'a>, name: &str) -> Option<bool> {
        self.parsed(tag, name, |text| flag(name, text))
    }

    /// A flag, or an `@name`.
    pub(super) fn switch(&mut self, tag: &Tag<'a>, name: &str) -> Option<Value> {
        self.parsed(tag, name, |text| match text.starts_with('@') {
            true => Ok(text.into()),
            false => flag(name, text).map(Value::from),
        })
    }

    /// The keyword as its description spells it.
    pub(super) fn keyword(&mut self, tag: &Tag<'a>, name: &str) -> Option<&'static str> {
        let Kind::Keyword(words) = tag.element.attribute(name)?.kind else { return None };
        self.parsed(tag, name, |text| {
            words.iter().copied().find(|word| word.eq_ignore_ascii_case(text)).ok_or_else(|| {
                Error::new(format!("`{name}` cannot be {}", shown(text)))
                    .maybe_help(did_you_mean(text, words.iter().copied()))
                    .help(format!("write {}", listed(words, "or")))
            })
        })
    }
}

fn shown(text: &str) -> String {
    if text.is_empty() { "empty".to_owned() } else { quoted(text) }
}

fn flag(name: &str, text: &str) -> Result<bool> {
    Value::from(text).flag().ok_or_else(|| {
        Error::new(format!("`{name}` cannot be {}", shown(text))).help("write `true` or `false`")
    })
}

pub(super) fn whole(name: &str, text: &str) -> Result<i64> {
    let refusal = || Error::new(format!("`{name}` must be a whole number, not {}", shown(text)));
    // `1,000` and `1.000` are a thousand in some countries and one in the others.
    let mut groups =
        text.split([',', '.', ' ', '\u{a0}', '\u{202f}', '\'', '_']).skip(1).peekable();
    let is_grouped = groups.peek().is_some()
        && groups.all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
    if is_grouped && !text.starts_with('0') {
        return Err(refusal().help("write the digits alone, with no mark between the thousands"));
    }
    let value = Value::from(text);
    match (value.ratio().filter(|ratio| ratio.is_integer()), value.number()) {
        (Some(ratio), _) => Ok(ratio.numer()),
        (None, Some(number)) if number.abs() > 1e18 => {
            Err(Error::new(format!("{} is too large for `{name}`", quoted(text)))
                .help("write at most 18 digits"))
        }
        _ if value.reference().is_some() => {
            Err(refusal().help("it cannot follow a contour or a source: write a number"))
        }
        _ => Err(refusal().help("write digits, such as `4`")),
    }
}

fn count(name: &str, text: &str) -> Result<u64> {
    text.parse().or_else(|_| {
        u64::try_from(whole(name, text)?).map_err(|_| {
            Error::new(format!("`{name}` cannot be negative, as {} is", quoted(text)))
                .help("write a whole number from 0 up")
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_are_read_unless_they_are_ambiguous() {
        for (text, number) in [("4", 4), ("+4", 4), ("−4", -4), ("4.0", 4), ("1e6", 1_000_000)] {
            assert_eq!(whole("n", text), Ok(number), "{text}");
        }
        for text in ["1,000", "1.000", "1 000 000", "1.5", "", "x", "1e30", "@n"] {
            assert!(whole("n", text).is_err(), "{text}");
        }
        assert_eq!(count("seed", "18446744073709551615"), Ok(u64::MAX));
        assert!(count("seed", "-1").is_err());
    }
}
