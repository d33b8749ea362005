//! Names, markers and lyrics, in an encoding that no file states.

use std::borrow::Cow;

use encoding_rs::Encoding;
use ordinate_report::Warning;

use crate::text::{MAX_GUESSED_BYTES, guess_encoding, guess_warning};

/// One encoding is guessed from all the texts of a file that are not UTF-8.
#[derive(Default)]
pub(super) struct Words {
    sample: Vec<u8>,
    guess: Option<&'static Encoding>,
}

impl Words {
    /// Takes note of a text that will be decoded.
    pub(super) fn keep<'a>(&mut self, text: &'a [u8]) -> &'a [u8] {
        if self.sample.len() < MAX_GUESSED_BYTES && str::from_utf8(text).is_err() {
            self.sample.extend(text.iter().filter(|&&byte| byte != 0).chain(b"\n"));
        }
        text
    }

    /// Makes the guess, once every text has been seen.
    pub(super) fn settle(&mut self) {
        self.guess = (!self.sample.is_empty()).then(|| guess_encoding(&self.sample));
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
