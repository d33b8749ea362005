//! The metric tree of a bar or a bracket: sections, then beats, then halves or thirds.

use super::value::{EIGHTH, QUARTER};

/// A node of a [`Grid`], in units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) start: i32,
    pub(crate) end: i32,
    /// The tier of lines that divides it.
    tier: u8,
}

impl Span {
    pub(crate) fn length(self) -> i32 {
        self.end - self.start
    }
}

/// How a bar or a bracket divides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Grid {
    /// Where the music begins: after 0 in a pickup, which is the end of a full bar.
    start: i32,
    /// The note that the signature or the bracket counts.
    pulse: i32,
    /// The lines between sections and those between beats, each from 0 to the length.
    tiers: [Vec<i32>; 2],
}

impl Grid {
    /// The grid of a meter that has `groups` of a `pulse`, which is a power of two.
    pub(crate) fn of_meter(groups: &[u32], pulse: i32) -> Self {
        let additive = groups.len() > 1;
        let mut sections: Vec<Vec<i32>> = Vec::new();
        for &count in groups {
            let parts = usual_groups(count as i32, pulse);
            if pulse >= QUARTER {
                let quarters = |count| vec![QUARTER; (count * pulse / QUARTER) as usize];
                match parts[..] {
                    [count] if pulse > QUARTER && !additive => {
                        sections.extend((0..count).map(|_| quarters(1)));
                    }
                    _ => sections.extend(parts.into_iter().map(quarters)),
                }
            } else {
                let beats: Vec<i32> = parts.into_iter().map(|count| count * pulse).collect();
                let paired = beats.len() == 4 && !additive;
                sections.extend(beats.chunks(if paired { 2 } else { beats.len() }).map(Vec::from));
            }
        }
        let section_lengths = sections.iter().map(|beats| beats.iter().sum());
        let tiers = [lines(section_lengths), lines(sections.iter().flatten().copied())];
        Self { start: 0, pulse, tiers }
    }

    /// The grid inside a bracket of `count` notes, each of `pulse` units.
    pub(crate) fn of_tuplet(count: i32, pulse: i32) -> Self {
        let pulses = lines((0..count).map(|_| pulse));
        let sections = match count {
            4 => lines([2 * pulse; 2].into_iter()),
            9 => lines([3 * pulse; 3].into_iter()),
            _ => pulses.clone(),
        };
        Self { start: 0, pulse, tiers: [sections, pulses] }
    }

    /// Leaves out what comes before `start`.
    pub(crate) fn start_at(&mut self, start: i32) {
        self.start = start;
    }

    pub(crate) fn start(&self) -> i32 {
        self.start
    }

    pub(crate) fn pulse(&self) -> i32 {
        self.pulse
    }

    pub(crate) fn end(&self) -> i32 {
        self.tiers[0][self.tiers[0].len() - 1]
    }

    pub(crate) fn root(&self) -> Span {
        Span { start: 0, end: self.end(), tier: 0 }
    }

    /// The child of `span` that holds the unit at `position`.
    pub(crate) fn child(&self, span: Span, position: i32) -> Span {
        let tier = span.tier + 1;
        if let Some(lines) = self.tiers.get(usize::from(span.tier)) {
            let after = lines.partition_point(|&line| line <= position);
            return Span { start: lines[after - 1], end: lines[after], tier };
        }
        let length = span.length();
        let part = if length.count_ones() == 1 { (length / 2).max(1) } else { length / 3 };
        let offset = position - span.start;
        let start = span.start + part * (i32::from(offset >= part) + i32::from(offset >= 2 * part));
        Span { start, end: start + part, tier }
    }

    /// The children of `span` that lie after the grid's start, wholly or in part.
    pub(crate) fn children(&self, span: Span) -> impl Iterator<Item = Span> {
        let first = self.child(span, span.start.max(self.start));
        std::iter::successors(Some(first), move |child| {
            (child.end < span.end).then(|| self.child(span, child.end))
        })
    }

    /// The smallest span that holds all from `start` to `end`.
    pub(crate) fn enclosing(&self, start: i32, end: i32) -> Span {
        let mut span = self.root();
        while span.tier < 2 || span.length() > 1 {
            let child = self.child(span, start);
            if child.end < end {
                break;
            }
            span = child;
        }
        span
    }

    /// Whether `span` divides into two equal parts at `position`.
    pub(crate) fn is_halved_at(&self, span: Span, position: i32) -> bool {
        2 * position == span.start + span.end
            && self.child(self.enclosing(span.start, span.end), span.start).end == position
    }

    /// Whether `span` is a beat or a part of one.
    pub(crate) fn is_within_beat(span: Span) -> bool {
        span.tier >= 2
    }

    /// The section that holds the unit at `position`.
    pub(crate) fn section(&self, position: i32) -> Span {
        self.child(self.root(), position)
    }

    /// The beat that holds the unit at `position`.
    pub(crate) fn beat(&self, position: i32) -> Span {
        self.child(Span { tier: 1, ..self.root() }, position)
    }
}

/// How players group `count` pulses when the signature does not say.
fn usual_groups(count: i32, pulse: i32) -> Vec<i32> {
    let repeated = |size: i32, total: i32| vec![size; (total / size) as usize];
    match count {
        ..=3 => vec![count],
        5 => vec![3, 2],
        _ if count % 3 == 0 => repeated(3, count),
        _ if count % 4 == 0 && (pulse < EIGHTH || pulse == QUARTER && count > 4) => {
            repeated(4, count)
        }
        _ if count % 2 == 0 => repeated(2, count),
        _ => [repeated(2, count - 3), vec![3]].concat(),
    }
}

fn lines(lengths: impl Iterator<Item = i32>) -> Vec<i32> {
    let ends = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn meters_divide_as_players_count_them() {
        let in_eighths = |groups: &[u32], pulse| {
            Grid::of_meter(groups, pulse)
                .tiers
                .map(|lines| lines.iter().map(|line| line / EIGHTH).collect::<Vec<_>>())
        };
        assert_eq!(in_eighths(&[4], 32), [vec![0, 4, 8], vec![0, 2, 4, 6, 8]]);
        assert_eq!(in_eighths(&[2], 64), in_eighths(&[4], 32));
        assert_eq!(in_eighths(&[3], 32), [vec![0, 6], vec![0, 2, 4, 6]]);
        assert_eq!(in_eighths(&[12], 16), [vec![0, 6, 12], vec![0, 3, 6, 9, 12]]);
        assert_eq!(in_eighths(&[7], 16)[1], [0, 2, 4, 7]);
        assert_eq!(in_eighths(&[3, 2, 2], 16)[1], [0, 3, 5, 7]);
    }
}
