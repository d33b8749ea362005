//! Each rule as the manual words it, over whole keys and times in sixteenths.

use ordinate_compose::*;
use ordinate_score::Score;
use ordinate_time::r;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tone {
    pub(crate) from: i64,
    pub(crate) to: i64,
    pub(crate) key: i32,
}

pub(crate) fn tones(score: &Score, voice: &str) -> Vec<Tone> {
    let notes = score.part(voice).unwrap().notes().iter();
    notes
        .map(|note| Tone {
            from: (note.onset() * 16).floor(),
            to: (note.end() * 16).floor(),
            key: note.pitch().key(),
        })
        .collect()
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Range(i32, i32),
    Leap(i32, i32),
    Fresh(usize),
    Start(Vec<i32>),
    End(Vec<i32>),
    Intervals(Vec<i32>),
    Above,
    Below,
    NoParallels,
    NoDirect,
    /// A closure: no three notes move the same way.
    Zigzag,
    /// A closure over the whole line: the last note is the first again.
    Returns,
}

/// A condition, the sixteenths that it covers, and its weight.
#[derive(Clone, Debug)]
pub(crate) struct Demand(
    pub(crate) Condition,
    pub(crate) std::ops::Range<i64>,
    pub(crate) Option<u32>,
);

pub(crate) fn always(condition: Condition) -> Demand {
    Demand(condition, 0..1 << 40, None)
}

impl Demand {
    pub(crate) fn rule(&self) -> Rule {
        let built: Rule = match self.0.clone() {
            Condition::Range(min, max) => range(min, max),
            Condition::Leap(max, also) => leap(max).allow([also]).into(),
            Condition::Fresh(last) => fresh(last as i64),
            Condition::Start(keys) => start(keys),
            Condition::End(keys) => end(keys),
            Condition::Intervals(allow) => intervals("Bass", allow),
            Condition::Above => above("Bass"),
            Condition::Below => below("Bass"),
            Condition::NoParallels => no_parallels("Bass").into(),
            Condition::NoDirect => no_direct("Bass").into(),
            Condition::Zigzag => rule("zigzag", |line| {
                line.motion(0).zip(line.motion(1)).is_none_or(|(a, b)| a * b <= 0.0)
            })
            .into(),
            Condition::Returns => rule("returns", |line| {
                !line.is_last() || line.before().first().is_none_or(|&it| it == line.pitch())
            })
            .into(),
        };
        let built = built.from(r(self.1.start, 16)).to(r(self.1.end, 16));
        self.2.map_or(built.clone(), |weight| built.weight(weight))
    }

    /// How many notes of `tune` break it.
    pub(crate) fn faults(&self, tune: &[Tone], bass: &[Tone]) -> u32 {
        let covered: Vec<usize> =
            (0..tune.len()).filter(|&index| self.1.contains(&tune[index].from)).collect();
        let at =
            |time: i64| bass.iter().find(|it| (it.from..it.to).contains(&time)).map(|it| it.key);
        let holds = |&index: &usize| {
            let Tone { from, key, .. } = tune[index];
            let back = |count: usize| index.checked_sub(count).map(|earlier| tune[earlier]);
            match &self.0 {
                Condition::Range(min, max) => *min <= key && key <= *max,
                Condition::Leap(max, also) => back(1)
                    .map(|before| (key - before.key).abs())
                    .is_none_or(|distance| distance <= *max || distance == *also),
                Condition::Fresh(last) => {
                    (1..=*last).filter_map(back).all(|before| before.key != key)
                }
                Condition::Start(keys) => covered.first() != Some(&index) || keys.contains(&key),
                Condition::End(keys) => covered.last() != Some(&index) || keys.contains(&key),
                Condition::Intervals(allow) => {
                    at(from).is_none_or(|other| allow.contains(&((key - other).abs() % 12)))
                }
                Condition::Above => at(from).is_none_or(|other| key >= other),
                Condition::Below => at(from).is_none_or(|other| key <= other),
                Condition::NoParallels | Condition::NoDirect => {
                    let (Some(before), Some(other)) = (back(1), at(from)) else { return true };
                    let reached = (key - other).abs() % 12;
                    let origins = [at(before.from), at(from - 1).filter(|_| before.to >= from)];
                    let is_fault = |origin: i32| {
                        let moves = (key - before.key) * (other - origin);
                        match self.0 {
                            Condition::NoDirect => moves > 0,
                            _ => moves != 0 && (before.key - origin).abs() % 12 == reached,
                        }
                    };
                    !([0, 7].contains(&reached) && origins.into_iter().flatten().any(is_fault))
                }
                Condition::Zigzag => {
                    back(1).zip(back(2)).is_none_or(|(b, a)| (key - b.key) * (b.key - a.key) <= 0)
                }
                Condition::Returns => index + 1 < tune.len() || tune[0].key == key,
            }
        };
        covered.iter().filter(|index| !holds(index)).count() as u32
    }
}

/// What `tune` costs; `None` if it breaks a demand without a weight.
pub(crate) fn cost(demands: &[Demand], tune: &[Tone], bass: &[Tone]) -> Option<u32> {
    let each = demands.iter().map(|demand| match demand.faults(tune, bass) {
        0 => Some(0),
        faults => Some(faults * demand.2?),
    });
    each.sum()
}

pub(crate) fn under(line: Generate, demands: &[Demand]) -> Generate {
    demands.iter().fold(line, |line, demand| line.rule(demand.rule()))
}
