//! Which voices read which others, and so the order in which they are made.

use ordinate_report::{Error, Place, Result, quoted};

/// For each voice, the length of the longest chain of voices that it waits for.
/// `reads` lists the voices that each one reads, and where it says so.
pub(super) fn rounds(reads: &[Vec<(usize, Place)>], names: &[&str]) -> Result<Vec<usize>> {
    let mut rounds: Vec<Option<usize>> = vec![None; reads.len()];
    let mut is_entered = vec![false; reads.len()];
    for first in 0..reads.len() {
        let mut chain = vec![(first, reads[first].iter())];
        while let Some((voice, unread)) = chain.last_mut() {
            is_entered[*voice] = true;
            match unread.find(|(other, _)| rounds[*other].is_none()) {
                Some(&(other, ref place)) if is_entered[other] => {
                    let circle = chain.iter().map(|link| link.0).skip_while(|&link| link != other);
                    return Err(in_a_circle(circle.map(|link| names[link])).at(place));
                }
                Some(&(other, _)) => chain.push((other, reads[other].iter())),
                None => {
                    let latest = reads[*voice].iter().filter_map(|read| rounds[read.0]).max();
                    rounds[*voice] = Some(latest.map_or(0, |latest| latest + 1));
                    chain.pop();
                }
            }
        }
    }
    Ok(rounds.into_iter().flatten().collect())
}

fn in_a_circle<'a>(circle: impl Iterator<Item = &'a str>) -> Error {
    /// The most voices of a circle that the message names.
    const NAMED: usize = 12;
    let mut names: Vec<String> = circle.take(NAMED + 1).map(quoted).collect();
    if let [only] = &names[..] {
        return Error::new(format!("{only} reads its own voice"))
            .help("`with`, `from` and `<follow>` name another voice; `leap` and `fresh` compare a line with itself");
    }
    names.iter_mut().skip(NAMED).for_each(|name| *name = "…".into());
    names.push(names[0].clone());
    Error::new(format!("these voices read one another in a circle: {}", names.join(" → ")))
        .help("two voices cannot both read each other: let only one read the other; or, to choose their pitches together, put their rules in a `<choir>`")
}
