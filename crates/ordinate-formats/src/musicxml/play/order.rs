//! The order in which bars are played, by their repeats, endings and jumps.

use std::collections::HashMap;

use ordinate_report::{Place, Result};

use crate::musicxml::written::{Bar, Road};

/// A passage that is played several times.
struct Section {
    start: usize,
    passes: u32,
    /// Whether it is repeated after a D.C. or D.S. too.
    is_after_jump: bool,
    /// The pass that is being played, from 1.
    pass: u32,
}

/// What the signs of a bar come to. Sections and bars are given by their places.
#[derive(Clone, Default)]
struct Junction<'a> {
    /// The section that starts here.
    starts: Option<usize>,
    /// The section whose ending starts here, the passes that take it, and the bar after it.
    ending: Option<(usize, u64, usize)>,
    /// The section that goes back from here.
    repeats: Option<(usize, &'a Place)>,
    /// Where a D.C. or D.S. goes, until it has been taken.
    jump: Option<usize>,
    to_coda: Option<usize>,
    is_fine: bool,
}

/// Calls `visit` with the place of each bar in turn. An error that it gives stops the walk, and
/// points to the last repeat that was taken.
pub(super) fn walk(bars: &[Bar], mut visit: impl FnMut(usize) -> Result<()>) -> Result<()> {
    let mut junctions = vec![Junction::default(); bars.len()];
    find_jumps(bars, &mut junctions);
    let mut sections = find_sections(bars, &mut junctions);
    let (mut bar, mut returning, mut last_repeat) = (0, None, None);
    // The bar of the D.C. or D.S. that is being followed.
    let mut jumped_from: Option<usize> = None;
    while let Some(junction) = junctions.get_mut(bar) {
        jumped_from = jumped_from.filter(|&from| bar <= from);
        if let Some(section) = junction.starts.filter(|&it| Some(it) != returning) {
            sections[section].pass = 1;
        }
        returning = None;
        let pass = |section: &Section| match jumped_from {
            Some(_) if !section.is_after_jump => section.passes,
            _ => section.pass,
        };
        if let Some((section, passes, after)) = junction.ending
            && passes >> (pass(&sections[section]) - 1).min(63) & 1 == 0
        {
            sections[section].pass = pass(&sections[section]);
            bar = after;
            continue;
        }
        visit(bar)
            .map_err(|error| last_repeat.into_iter().fold(error, |error, it| error.at(it)))?;
        let repeat = junction.repeats.filter(|it| pass(&sections[it.0]) < sections[it.0].passes);
        bar = match (repeat, jumped_from, junction.to_coda) {
            (Some((section, place)), ..) => {
                sections[section].pass += 1;
                (returning, last_repeat) = (Some(section), Some(place));
                sections[section].start
            }
            (_, Some(_), Some(coda)) => coda,
            // Whatever follows the jump, such as another movement, is still to be played.
            (_, Some(from), _) if junction.is_fine => from + 1,
            _ => match junction.jump.take() {
                Some(target) => {
                    jumped_from = Some(bar);
                    target
                }
                None => bar + 1,
            },
        };
    }
    Ok(())
}

fn find_jumps(bars: &[Bar], junctions: &mut [Junction]) {
    // The nearest sign of each name, and under "" the nearest of any.
    let (mut segni, mut codas) = (HashMap::new(), HashMap::new());
    let mut opening = 0;
    for (index, (bar, junction)) in bars.iter().zip(&mut *junctions).enumerate() {
        opening = if bar.starts_movement { index } else { opening };
        for road in &bar.roads {
            match road {
                Road::Segno(name) => segni.extend([(name.as_str(), index), ("", index)]),
                Road::DaCapo => junction.jump = Some(opening),
                Road::DalSegno(name) => {
                    junction.jump = segni.get(name.as_str()).or(segni.get("")).copied()
                }
                _ => {}
            }
        }
        let precedes_trio =
            bars.get(index + 1).is_some_and(|next| next.roads.contains(&Road::Trio));
        junction.is_fine = precedes_trio || bar.roads.contains(&Road::Fine);
    }
    let mut has_jump_before_coda = false;
    for (index, (bar, junction)) in bars.iter().zip(junctions).enumerate().rev() {
        has_jump_before_coda |= junction.jump.is_some();
        let coda = |name: &str| codas.get(name).or(codas.get("")).copied();
        junction.to_coda = bar.roads.iter().find_map(|road| match road {
            Road::ToCoda(name) => coda(name),
            // The same sign may mark both the way out and the way in.
            Road::Coda(name) if name.is_empty() && has_jump_before_coda => coda(""),
            _ => None,
        });
        for road in bar.roads.iter().filter(|_| junction.to_coda.is_none()) {
            if let Road::Coda(name) = road {
                codas.extend([(name.as_str(), index), ("", index)]);
                has_jump_before_coda = false;
            }
        }
    }
}

/// A repeat with no start sign goes back to the end of the one before, or to its movement's start.
fn find_sections<'a>(bars: &'a [Bar], junctions: &mut [Junction<'a>]) -> Vec<Section> {
    let (mut sections, mut open, mut floor) = (Vec::<Section>::new(), Vec::new(), 0);
    // The section whose endings these bars are, the bar after them, and the starts open before them.
    let mut endings: Option<(usize, usize, usize)> = None;
    for (index, bar) in bars.iter().enumerate() {
        endings = endings.filter(|&(_, after, _)| index < after);
        if bar.starts_movement {
            (open, floor) = (Vec::new(), index);
        }
        let mut add_section = |start: usize, junctions: &mut [Junction]| {
            junctions[start].starts = Some(sections.len());
            sections.push(Section { start, passes: 2, is_after_jump: false, pass: 1 });
            sections.len() - 1
        };
        open.extend(bar.roads.contains(&Road::RepeatStart).then_some(index));
        if endings.is_none() && ending_at(bar).is_some() {
            let group = ending_group(bars, index);
            let after = group[group.len() - 1].2;
            let goes_back =
                |it: usize| repeat_at(&bars[it]).is_some() || junctions[it].jump.is_some();
            // Endings that nothing returns to are played straight through.
            let section = (index..after)
                .any(goes_back)
                .then(|| add_section(open.pop().unwrap_or(floor).min(index), junctions));
            if let Some(section) = section {
                for (start, passes, end) in group {
                    junctions[start].ending = Some((section, passes, end));
                    sections[section].passes = sections[section].passes.max(passes.ilog2() + 1);
                }
                (endings, floor) = (Some((section, after, open.len())), after);
            }
        }
        if let Some((times, is_after_jump, place)) = repeat_at(bar) {
            let own = endings.filter(|&(.., depth)| open.len() <= depth).map(|it| it.0);
            let section = own.unwrap_or_else(|| {
                let start = open.pop().unwrap_or(floor).min(index);
                junctions[start].starts = Some(sections.len());
                sections.push(Section {
                    start,
                    passes: times.unwrap_or(2).max(1),
                    is_after_jump,
                    pass: 1,
                });
                sections.len() - 1
            });
            sections[section].is_after_jump |= is_after_jump;
            junctions[index].repeats = Some((section, place));
            floor = floor.max(index + 1);
        }
    }
    sections
}

/// The endings that follow one another from `first`: each one's bar, passes, and the bar after it.
///
/// A bracket is often shorter than its ending, so each lasts until the next, or its repeat sign.
fn ending_group(bars: &[Bar], first: usize) -> Vec<(usize, u64, usize)> {
    let (mut group, mut start, mut taken) = (Vec::new(), first, 0_u64);
    loop {
        let stated = ending_at(&bars[start]).filter(|&passes| passes != 0);
        let passes = stated.unwrap_or(1 << taken.trailing_ones().min(63));
        taken |= passes;
        let interrupts =
            |bar: &Bar| ending_at(bar).is_some() || bar.roads.contains(&Road::RepeatStart);
        let limit = (start + 1..bars.len()).find(|&it| interrupts(&bars[it])).unwrap_or(bars.len());
        if bars.get(limit).and_then(ending_at).is_some_and(|next| {
            next & 1 == 0 && (next != 0 || repeat_at(&bars[limit - 1]).is_some())
        }) {
            group.push((start, passes, limit));
            start = limit;
            continue;
        }
        let repeat =
            (start..limit).find(|&it| repeat_at(&bars[it]).is_some()).filter(|_| passes & 1 == 1);
        let stop = (start..limit).find(|&it| bars[it].roads.contains(&Road::EndingStop));
        group.push((start, passes, repeat.or(stop).unwrap_or(start) + 1));
        return group;
    }
}

fn ending_at(bar: &Bar) -> Option<u64> {
    bar.roads
        .iter()
        .find_map(|road| if let Road::EndingStart(it) = road { Some(*it) } else { None })
}

fn repeat_at(bar: &Bar) -> Option<(Option<u32>, bool, &Place)> {
    bar.roads.iter().find_map(|road| match road {
        Road::RepeatEnd { times, is_after_jump, place } => Some((*times, *is_after_jump, place)),
        _ => None,
    })
}
