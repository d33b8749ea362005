//! The messages of all takes, in the order of their seeds, with what they share said once.

use ordinate::{Error, Result, Warning};

use crate::messages::warn;

/// What came of one seed.
pub(super) struct Take {
    pub(super) seed: u64,
    pub(super) warnings: Vec<Warning>,
    pub(super) error: Option<Error>,
}

/// Prints the warnings of `takes`, and gives their errors.
pub(super) fn conclude(takes: &[Take]) -> Result<()> {
    warn(merged(takes, |take| &take.warnings, |warning, seed| warning.about(seed)));
    Error::gather(merged(takes, |take| take.error.as_slice(), |error, seed| error.about(seed)))
}

/// The messages that every take starts with, then each take's others, labelled with its seed.
fn merged<'a, T: Clone + PartialEq + 'a>(
    takes: &'a [Take],
    messages: fn(&Take) -> &[T],
    label: fn(T, String) -> T,
) -> impl Iterator<Item = T> + 'a {
    let first = takes.first().map(messages).unwrap_or_default();
    let in_common =
        |take| messages(take).iter().zip(first).take_while(|(one, other)| one == other).count();
    let shared = takes.iter().map(in_common).min().unwrap_or(0);
    let own = move |take: &'a Take| {
        messages(take)[shared..]
            .iter()
            .map(move |message| label(message.clone(), format!("seed {}", take.seed)))
    };
    first[..shared].iter().cloned().chain(takes.iter().flat_map(own))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failing(seed: u64, message: Option<&str>) -> Take {
        Take { seed, warnings: Vec::new(), error: message.map(Error::new) }
    }

    #[test]
    fn an_error_of_every_take_is_said_once_and_one_of_some_names_its_seed() {
        let all = [failing(1, Some("bad")), failing(2, Some("bad"))];
        assert_eq!(conclude(&all), Err(Error::new("bad")));
        let some = [failing(1, None), failing(2, Some("bad"))];
        assert_eq!(conclude(&some), Err(Error::new("seed 2: bad")));
        assert_eq!(conclude(&some[..1]), Ok(()));
    }
}
