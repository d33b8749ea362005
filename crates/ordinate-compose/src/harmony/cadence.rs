//! Drawing a harmony to its length, so that it arrives at given chords.

use std::collections::HashSet;

use ordinate_chance::{Offer, Running, Step, Stream};
use ordinate_report::{Error, ErrorKind, Limits, Place, Result, budget, counted, quoted};
use ordinate_score::theory::Chord;
use ordinate_time::{Ratio, Value};

use super::timeline::{Every, Item, Share};
use crate::bars::Bars;
use crate::source::Picker;
use crate::value::overflow;

/// The most chords in a harmony that has a length.
const MAX_CHORDS: usize = budget!(1_000_000);
/// The most moves that are tried, beyond one for each chord.
const MAX_TRIES: usize = budget!(2_000_000);

/// One chord of the search: the source just after its draw, and the values not yet tried, the next last.
struct Fork {
    source: Running,
    drawn: Value,
    untried: Option<Vec<Value>>,
    /// The source's memory before the draw.
    memory: u64,
}

/// The chords from the start of `span` to its end. The last are those of `end`, as `is_same` tells at
/// each one's time. The draws are kept wherever they lead there, and other moves are tried in a seeded `order`.
pub(crate) fn drawn_to_end(
    (picker, every): (&mut Picker<Chord>, &mut Every),
    (bars, (start, stop)): (&Bars, (Ratio, Ratio)),
    (end, place, mut order): (&[Chord], &Place, Stream),
    is_same: impl Fn(&Chord, &Chord, Ratio) -> bool,
    limits: &Limits,
) -> Result<Vec<Item>> {
    let mut times = vec![start];
    while let Some(&time) = times.last().filter(|&&time| time < stop) {
        if times.len() > MAX_CHORDS {
            return Err(Error::limit(format!("the harmony has more than {MAX_CHORDS} chords"))
                .help("shorten it, and let it `loop`"));
        }
        times.push(every.end(bars, time)?.min(stop));
    }
    let count = times.len() - 1;
    limits.work(40 * count)?;
    let first = count.checked_sub(end.len()).ok_or_else(|| {
        Error::new(format!(
            "the harmony has room for {}, and `end` lists {}",
            counted(count, "chord"),
            end.len()
        ))
        .help("give it a longer `length`, or a shorter `every`")
        .at(place)
    })?;
    let (mut forks, mut chords, mut dead) =
        (Vec::<Fork>::new(), Vec::<Chord>::new(), HashSet::new());
    let (mut source, mut furthest, mut tries) = (Some(picker.source.running.clone()), (0, None), 0);
    while chords.len() < count {
        let index = chords.len();
        let step = Step::new(index as u64, times[index]);
        let value = match (source.take(), forks.get_mut(index)) {
            (Some(mut source), _) => {
                let (memory, drawn) = (source.memory(), source.draw(&step));
                let drawn = drawn.map_err(|error| {
                    picker.source.blame(error).in_bar(bars.number_at(step.time))
                })?;
                forks.push(Fork { source, drawn: drawn.clone(), untried: None, memory });
                Some(drawn)
            }
            (None, Some(fork)) => {
                fork.untried.get_or_insert_with(|| others(&fork.source, &step, &mut order)).pop()
            }
            (None, None) => None,
        };
        tries += 1;
        let Some(value) = value.filter(|_| tries <= count + MAX_TRIES) else {
            dead.extend(forks.pop().map(|fork| (index, fork.memory)));
            if chords.pop().is_none() || tries > count + MAX_TRIES {
                let error = unreached(
                    &end[furthest.0.max(first) - first],
                    furthest.1,
                    tries > count + MAX_TRIES,
                );
                return Err(error.at(place).in_bar(bars.number_at(times[furthest.0])));
            }
            continue;
        };
        let chord = picker.read(&value)?;
        if index.checked_sub(first).is_some_and(|last| !is_same(&chord, &end[last], step.time)) {
            continue;
        }
        let mut next = forks[index].source.clone();
        if value != forks[index].drawn {
            next.accept(&value, &step);
        }
        if !dead.contains(&(index + 1, next.memory())) {
            if index + 1 > furthest.0 {
                furthest = (index + 1, Some(chord.clone()).filter(|_| index >= first));
            }
            source = Some(next);
            chords.push(chord);
        }
    }
    limits.work(tries * 20)?;
    let item = |(chord, times): (Chord, &[Ratio])| {
        Ok(Item {
            chord,
            is_held: false,
            share: Share::Fixed(times[1].checked_sub(times[0]).ok_or_else(overflow)?),
        })
    };
    chords.into_iter().zip(times.windows(2)).map(item).collect()
}

/// What else `source` could have given, as if drawn by weight without putting back. The first comes last.
fn others(source: &Running, step: &Step, order: &mut Stream) -> Vec<Value> {
    let Offer::Listed(mut listed) = source.offer(step) else { return Vec::new() };
    listed.iter_mut().for_each(|(_, weight)| *weight = libm::log(1.0 - order.uniform()) / *weight);
    listed.sort_by(|a, b| a.1.total_cmp(&b.1));
    listed.into_iter().map(|(value, _)| value).collect()
}

fn unreached(chord: &Chord, before: Option<Chord>, gave_up: bool) -> Error {
    let name = |chord: &Chord| quoted(chord.numeral().unwrap_or(chord.symbol()));
    let cause = match before {
        _ if gave_up => format!("no way to {} was found in {MAX_TRIES} tries", name(chord)),
        Some(before) => {
            format!("the source cannot move from {} to {} here", name(&before), name(chord))
        }
        None => format!("the source cannot give {} here", name(chord)),
    };
    Error::new(format!("the harmony cannot reach its `end`: {cause}"))
        .help("list that chord in the source, and give the move to it a weight above 0; or change `end` or `length`")
        .with_kind(ErrorKind::Unsatisfied)
}
