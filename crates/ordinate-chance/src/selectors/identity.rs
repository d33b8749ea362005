//! Telling values apart, for selectors that count or remember them.

use std::cmp::Ordering;

use ordinate_time::Value;

use crate::source::hash;

/// A total order in which equal values are together: numbers rising, then groups, then words.
pub(super) fn order(a: &Value, b: &Value) -> Ordering {
    let family = |value: &Value| (value.number().is_none(), value.members().is_none());
    family(a).cmp(&family(b)).then_with(|| {
        match (a.number().zip(b.number()), a.members().zip(b.members())) {
            (Some((a, b)), _) => (a + 0.0).total_cmp(&(b + 0.0)),
            (_, Some((a, b))) => {
                let difference =
                    a.iter().zip(b).map(|(a, b)| order(a, b)).find(|order| order.is_ne());
                difference.unwrap_or(a.len().cmp(&b.len()))
            }
            _ => letters(a).cmp(letters(b)),
        }
    })
}

fn letters(word: &Value) -> impl Iterator<Item = u8> {
    word.text().unwrap_or_default().bytes().map(|byte| byte.to_ascii_lowercase())
}

/// The place of the first of each set of equal `values`, in rising order of value; and for each
/// value, which of those sets it is in.
pub(super) fn distinct(values: &[Value]) -> (Vec<usize>, Vec<u32>) {
    let mut places: Vec<usize> = (0..values.len()).collect();
    places.sort_by(|&a, &b| order(&values[a], &values[b]));
    let (mut firsts, mut sets) = (Vec::new(), vec![0; values.len()]);
    for equals in places.chunk_by(|&a, &b| order(&values[a], &values[b]).is_eq()) {
        equals.iter().for_each(|&place| sets[place] = firsts.len() as u32);
        firsts.push(equals[0]);
    }
    (firsts, sets)
}

/// A hash that is the same for equal values.
pub(super) fn fingerprint(value: &Value) -> u64 {
    match (value.number(), value.members()) {
        (Some(number), _) => (number + 0.0).to_bits(),
        (_, Some(members)) => hash(members.iter().map(fingerprint)),
        _ => hash(letters(value).map(u64::from)),
    }
}
