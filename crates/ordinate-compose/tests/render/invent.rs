//! Random pieces, for properties that must hold of all.

use ordinate_chance::{Path, Source};

use crate::support::*;

/// Makes the piece of one seed.
pub(crate) struct Inventor(Stream);

impl Inventor {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Path::new(seed).stream())
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        (self.0.uniform() * count as f64) as usize
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// `it`, which one time in `count` is changed.
    fn maybe<T>(&mut self, count: usize, it: T, change: impl FnOnce(T, &mut Self) -> T) -> T {
        if self.below(count) == 0 { change(it, self) } else { it }
    }

    fn generator(&mut self, others: &[&str]) -> Generate {
        let pitches = [Source::new(uniform(C3, C6)), Source::new(choice("C4 E4 rest [G4 B4]"))];
        let durations = [
            Source::new(choice("1/8 1/4 [1/12 1/12 1/12]")),
            Source::new(exponential(0.2)),
            Source::new(uniform(0, 0.1)),
        ];
        let mut it = generate().pitch(self.pick(&pitches)).duration(self.pick(&durations));
        it = if self.below(2) == 0 {
            it.count(self.below(20))
        } else {
            it.length(self.pick(&["2 bars", "7/8"]))
        };
        it = self.maybe(4, it, |it, dice| it.grid(dice.pick(&["1/16", "1/4", "1"])));
        it = self.maybe(5, it, |it, dice| it.sustain(dice.pick(&["1/16", "2"])));
        it = self.maybe(6, it, |it, _| it.density(contour().segment(3, 0, 12).hold(4, 3)));
        it = self.maybe(5, it, |it, _| it.strike(0.7).velocity(integers(30, 120)));
        it = self.maybe(6, it, |it, _| {
            it.marks(choice("none none fermata accent let-ring")).slur(trial(0.5))
        });
        it = self.maybe(6, it, |it, _| it.shift(uniform(-30, 30)).gate(0.5));
        it = self.maybe(5, it, |it, _| it.rule(leap(5).weight(1)));
        others
            .iter()
            .fold(it, |it, &other| self.maybe(4, it, |it, _| it.rule(above(other).weight(1))))
    }

    pub(crate) fn music(&mut self, depth: usize, others: &[&str]) -> Music {
        macro_rules! placed {
            ($it:expr) => {{
                let it = $it;
                self.maybe(6, it, |it, dice| it.at(dice.pick(&["0", "1/2", "bar 3", "7"]))).into()
            }};
        }
        match self.below(if depth < 3 { 8 } else { 5 }) {
            0 => {
                placed!(note([C4, G4], self.pick(&["1/3", "1 bar"])).velocity(self.pick(&[40, 90])))
            }
            1 => placed!(notes("C4 rest G4 [C4 E4]").durations("1/8 1/6")),
            2 | 3 => placed!(self.generator(others)),
            4 => {
                let it = self.maybe(2, play("motif").repeat(1 + depth), |it, _| it.reverse());
                let it =
                    self.maybe(2, it, |it, _| it.transpose(choice([0, 7])).rotate(choice("0 1/8")));
                if self.below(5) == 0 { it.end(40).into() } else { placed!(it) }
            }
            5 => placed!(
                (0..=self.below(2))
                    .fold(repeat(self.below(4)), |it, _| it.then(self.music(depth + 1, others)))
            ),
            _ => placed!(
                (0..=self.below(3))
                    .fold(together(), |it, _| it.with(self.music(depth + 1, others)))
            ),
        }
    }

    pub(crate) fn piece(&mut self) -> Piece {
        let tempi = [tempo(90), tempo(144), tempo(contour().segment(3, 70, 140))];
        let mut it = piece("")
            .seed(self.below(1000) as u64)
            .phrase(phrase("motif").then(self.generator(&[]).count(5)));
        it = self.maybe(2, it, |it, dice| it.length(dice.pick(&["5", "17/3"])));
        it = self
            .maybe(2, it, |it, dice| it.tempo(dice.pick(&tempi)).meter(meter("3/4").pickup("1/4")));
        let names = &["A", "B", "C"][..=self.below(3)];
        for (index, &name) in names.iter().enumerate() {
            let mut own = (0..=self.below(3))
                .fold(voice(name), |it, _| it.then(self.music(0, &names[index + 1..])));
            own = self.maybe(4, own, |it, dice| it.tempo(dice.pick(&tempi)));
            own = self.maybe(4, own, |it, _| it.at("1/4"));
            own = self.maybe(3, own, |it, _| it.swing("2/3"));
            it = it.voice(self.maybe(3, own, |it, _| it.dynamics(integers(20, 100))));
        }
        it
    }
}
