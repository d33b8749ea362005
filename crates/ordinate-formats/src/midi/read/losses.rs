//! What a score has no place for, summed up in one warning.

use std::collections::BTreeMap;

use ordinate_report::{Warning, counted};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    Text,
    Lyric,
    Pressure,
    Tuning,
    Exclusive,
    Parameter,
    Mode,
    OtherEvent,
    Malformed,
    TimecodeTempo,
    OtherData,
    DrumBend,
    BendOutOfRange,
    BendShape,
    Kit,
    DoubtfulBank,
    Doubled,
    Unreleased,
    NoLength,
}

impl Loss {
    /// Whether it is left out, not changed, and the words to go before and after its plural's `s`.
    fn wording(self) -> (bool, &'static str, &'static str) {
        match self {
            Self::Text => (true, "text event", ""),
            Self::Lyric => (true, "lyric", ""),
            Self::Pressure => (true, "aftertouch message", ""),
            Self::Tuning => (
                true,
                "tuning message",
                " (the keys are read as equal-tempered, with A4 at 440 Hz)",
            ),
            Self::Exclusive => (true, "system-exclusive message", ""),
            Self::Parameter => (true, "synthesiser parameter", ""),
            Self::Mode => (true, "channel mode message", ""),
            Self::OtherEvent => (true, "other event", ""),
            Self::Malformed => (true, "malformed tempo, meter or key event", ""),
            Self::TimecodeTempo => (true, "tempo event", " that SMPTE time overrules"),
            Self::OtherData => (true, "block", " of data outside a track or after its end"),
            Self::DrumBend => (true, "bend", " on drums"),
            Self::BendOutOfRange => (true, "bend", " beyond the keys 0 to 127"),
            Self::BendShape => {
                (false, "note", " with an uneven bend, read as one pitch or a straight line")
            }
            Self::Kit => (false, "note", " of an unknown drum kit, read on a General MIDI one"),
            Self::DoubtfulBank => (
                false,
                "program",
                " of bank 126 or 127 read as pitched, since nothing says that the file is for XG, \
                 where those are drums",
            ),
            Self::Doubled => (false, "doubled note", ", merged with the other on its key and tick"),
            Self::Unreleased => {
                (false, "note", " with no note-off, ended by the key's next use or the track's end")
            }
            Self::NoLength => (false, "note", " of no length, given one tick"),
        }
    }
}

#[derive(Default)]
pub(super) struct Losses(BTreeMap<Loss, usize>);

impl Losses {
    pub(super) fn add(&mut self, loss: Loss) {
        self.add_many(loss, 1);
    }

    #[inline]
    pub(super) fn add_many(&mut self, loss: Loss, count: usize) {
        if count > 0 {
            *self.0.entry(loss).or_default() += count;
        }
    }

    pub(super) fn include(&mut self, other: &Self) {
        other.0.iter().for_each(|(&loss, &count)| self.add_many(loss, count));
    }

    pub(super) fn summary(&self) -> Option<Warning> {
        let sentence = |heading: &str, left_out: bool, separator: &str| {
            let items = self.0.iter().map(|(loss, &count)| (loss.wording(), count));
            let items = items.filter(|((kind, ..), _)| *kind == left_out);
            let items: Vec<_> =
                items.map(|((_, noun, after), count)| counted(count, noun) + after).collect();
            (!items.is_empty()).then(|| format!("{heading} {}", items.join(separator)))
        };
        let sentences = [sentence("left out:", true, ", "), sentence("changed:", false, "; ")];
        let sentences: Vec<String> = sentences.into_iter().flatten().collect();
        (!sentences.is_empty()).then(|| Warning::new(sentences.join("; ")))
    }
}
