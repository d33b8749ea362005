//! `--length`, which replaces the length that the input states.

use ordinate::{Input, Piece, Time};

use crate::settings::reason;

/// Reads a length such as `12` or `8 bars`.
pub(crate) fn parse(text: &str) -> Result<Time, String> {
    let length = Time::from(text);
    let measured = length.length(&ordinate::Meters::default(), ordinate::Ratio::ZERO);
    match measured.map_err(|error| reason(&error))? {
        time if time.is_negative() => Err("a length cannot be below 0".into()),
        _ => Ok(length),
    }
}

/// `input`, cut at `length` or filled with silence up to it.
pub(crate) fn applied(input: Input, length: Option<&Time>) -> Input {
    match (input, length) {
        (input, None) => input,
        (Input::Recipe(piece), Some(length)) => Input::Recipe(piece.length(length.clone())),
        (Input::Fixed(score), Some(length)) => {
            Input::Recipe(Piece::from(score).length(length.clone()))
        }
    }
}
