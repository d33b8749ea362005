//! Names, markers and lyrics, in an encoding that no file states.

use std::borrow::Cow;

use encoding_rs::Encoding;
use ordinate_report::Warning;

use crate::text::{MAX_GUESSED_BYTES, guess_encoding, guess_warning};

/// One encoding is guessed from all the texts of a file that are not UTF-8.
#[derive(Default)]
pub(super) struct Words {
    guess: Option<&'static Encoding>,
}

impl Words {
    pub(super) fn guess<'a>(texts: impl Iterator<Item = &'a [u8]>) -> Self {
        let texts = texts.filter(|text| str::from_utf8(text).is_err());
        let bytes = texts.flat_map(|text| text.iter().filter(|&&byte| byte != 0).chain(b"\n"));
        let sample: Vec<u8> = bytes.copied().take(MAX_GUESSED_BYTES + 1).collect();
        Self { guess: (!sample.is_empty()).then(|| guess_encoding(&sample)) }
    }

    pub(super) fn decode<'a>(&self, text: &'a [u8]) -> Cow<'a, str> {
        match (str::from_utf8(text), self.guess) {
            (Err(_), Some(guess)) => guess.decode_without_bom_handling(text).0,
            _ => String::from_utf8_lossy(text),
        }
    }

    /// A name or a marker, on one line.
    pub(super) fn line(&self, text: &[u8]) -> String {
        let text = self.decode(text);
        text.trim_start_matches('\u{feff}').replace(char::is_control, " ").trim().to_owned()
    }

    pub(super) fn warning(&self) -> Option<Warning> {
        self.guess.map(guess_warning)
    }
}

pub(super) fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|&byte| byte <= b' ')
}
