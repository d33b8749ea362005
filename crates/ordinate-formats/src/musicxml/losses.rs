//! What a score has no place for, summed up in one warning.

use std::collections::BTreeMap;

use ordinate_report::{Warning, counted, quoted};

/// The most kinds of element that are named. The rest are counted together.
const MAX_NAMED_ELEMENTS: usize = 20;

/// A noun, and the words that follow it and its plural's `s`.
type Kind = (&'static str, &'static str);

#[derive(Default)]
pub(super) struct Losses {
    left_out: BTreeMap<Kind, usize>,
    elements: BTreeMap<String, usize>,
    changed: BTreeMap<Kind, usize>,
}

impl Losses {
    pub(super) fn leave_out(&mut self, count: usize, noun: &'static str, after: &'static str) {
        *self.left_out.entry((noun, after)).or_default() += count;
    }

    pub(super) fn change(&mut self, count: usize, noun: &'static str, after: &'static str) {
        *self.changed.entry((noun, after)).or_default() += count;
    }

    pub(super) fn leave_out_element(&mut self, name: &str) {
        if let Some(count) = self.elements.get_mut(name) {
            *count += 1;
        } else if self.elements.len() < MAX_NAMED_ELEMENTS {
            self.elements.insert(name.to_owned(), 1);
        } else {
            self.leave_out(1, "other sign", "");
        }
    }

    pub(super) fn summary(&self) -> Option<Warning> {
        let items = |kinds: &BTreeMap<Kind, usize>| -> Vec<String> {
            let found = kinds.iter().filter(|&(_, &count)| count > 0);
            found.map(|(&(noun, after), &count)| counted(count, noun) + after).collect()
        };
        let element = |(name, count)| format!("{count} {}", quoted(format_args!("<{name}>")));
        let mut left_out = items(&self.left_out);
        left_out.extend(self.elements.iter().map(element));
        let sentence = |(heading, items): (&str, Vec<String>)| {
            (!items.is_empty()).then(|| format!("{heading}: {}", items.join(", ")))
        };
        let sentences = [("left out", left_out), ("changed", items(&self.changed))].map(sentence);
        sentences.into_iter().flatten().reduce(|a, b| format!("{a}; {b}")).map(Warning::new)
    }
}
