//! Damage that can be read past, summed up in one warning.

use std::collections::BTreeMap;

use ordinate_report::Warning;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flaw {
    TrackLength,
    LongNumber,
    Value,
    Number,
}

impl Flaw {
    fn wording(self) -> &'static str {
        match self {
            Self::TrackLength => "a track states a wrong length, and is read to its true end",
            Self::LongNumber => {
                "a delta time or a length has five bytes where four are allowed, \
                 and is read as a number of 32 bits that never takes time backwards"
            }
            Self::Value => "a message's data is above 127, and is read as 127",
            Self::Number => "a key, controller or program is above 127, so its message is left out",
        }
    }
}

/// For each flaw, the byte of its first case and how many there are.
#[derive(Clone, Default)]
pub(super) struct Repaired(BTreeMap<Flaw, (usize, usize)>);

impl Repaired {
    pub(super) fn add(&mut self, flaw: Flaw, offset: usize) {
        self.0.entry(flaw).or_insert((offset, 0)).1 += 1;
    }

    pub(super) fn include(&mut self, later: &Self) {
        for (&flaw, &(offset, count)) in &later.0 {
            self.0.entry(flaw).or_insert((offset, 0)).1 += count;
        }
    }

    pub(super) fn warning(&self) -> Option<Warning> {
        let cases = self.0.iter().map(|(flaw, (offset, count))| match count - 1 {
            0 => format!("byte {offset}: {}", flaw.wording()),
            more => format!("byte {offset} and {more} more: {}", flaw.wording()),
        });
        let message = cases.collect::<Vec<_>>().join("; ");
        let help = "the file is damaged; check the notes, or export it again";
        (!message.is_empty()).then(|| Warning::new(message).help(help))
    }
}
