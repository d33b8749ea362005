//! What each selector's rule implies.

use std::collections::BTreeSet;

use ordinate_chance::sources::*;
use ordinate_chance::{Draws, Host, Named, Read, Source, Step, Stream, of_step};
use ordinate_report::Result;
use ordinate_time::{Value, r};

use crate::every_source::started;
use crate::{assert_near, count, joined, numbers, text, values};

/// Stands for a piece whose durations are being drawn, in which every phrase is this text and
/// every other name a series of 1, 2 and 3.
pub(crate) struct Piece(pub(crate) &'static str);

impl Host for Piece {
    fn enter(&mut self, _: &str) -> Result<Named> {
        Ok(Named::Source(Source::new(series(1..4))))
    }

    fn learn(&mut self, _: &str) -> Result<Vec<Value>> {
        Value::list(self.0)
    }

    fn parameter(&self) -> Option<Read> {
        Some(Read::Duration)
    }
}

fn within(mut piece: Piece, source: Source, count: usize) -> Vec<Value> {
    Draws::start(&source, 1, &mut piece).unwrap().take(count).map(Result::unwrap).collect()
}

#[test]
fn a_cycle_rotates_and_runs_backward() {
    assert_eq!(text(cycle("a [b c] rest"), 4), "a [b c] rest a");
    assert_eq!(text(cycle("a b c d").rotate(-1), 4), "d a b c");
    assert_eq!(text(cycle("a b c d").step(-1), 5), "d c b a d");
    assert_eq!(text(cycle("a b c").rotate(i64::MIN).step(i64::MAX), 3), "b c a");
}

#[test]
fn a_series_uses_all_before_any_returns_and_has_no_seam() {
    for (source, pool) in [
        (series(0..5), vec![1; 5]),
        (series(0..4).counts([3, 0, 1, 2]), vec![3, 0, 1, 2]),
        (series([0, 1, 0]), vec![2, 1]),
    ] {
        let size = pool.iter().sum();
        let drawn = numbers(source, size * 200);
        for round in drawn.chunks(size) {
            assert!((0..).zip(&pool).all(|(value, &times)| count(round, value) == times));
        }
        assert!((1..200).all(|round| drawn[round * size] != drawn[round * size - 1]));
    }
    assert_eq!(text(series(["a"]), 3), "a a a");
    let orders: BTreeSet<_> =
        values(series(0..4), 2000).chunks(4).map(|round| joined(round.to_vec())).collect();
    assert_eq!(orders.len(), 24);
}

#[test]
fn a_group_repeats_each_value() {
    assert_eq!(text(group(3, cycle("a b")), 7), "a a a b b b a");
    assert_eq!(text(group(cycle([1, 2]), cycle("a b c")), 6), "a b b c a a");
}

#[test]
fn feedback_keeps_its_shares_within_two() {
    let drawn = numbers(feedback(0..3).weights([3, 2, 1]), 6000);
    for length in [6, 60, 600, 6000] {
        for value in 0..3 {
            assert!(
                count(&drawn[..length], value).abs_diff(length * (3 - value as usize) / 6) <= 2
            );
        }
    }
    assert_eq!(text(feedback("a b c").heterogeneity(0), 7), "a b c a b c a");
    assert_eq!(drawn[..50], numbers(feedback(0..3).weights([3e-300, 2e-300, 1e-300]), 50));
}

#[test]
fn feedback_chooses_as_amess_formula_does() {
    let (weights, mut sums, mut chance) = ([5.0, 1.0, 0.3, 2.0], [0.0; 4], Stream::new(1));
    for drawn in numbers(feedback(0..4).weights(weights).heterogeneity(2), 2000) {
        let scores = [0, 1, 2, 3].map(|j| sums[j] + (1.0 + 2.0 * chance.uniform()) / weights[j]);
        let least = (0..4).min_by(|&a, &b| f64::total_cmp(&scores[a], &scores[b])).unwrap();
        assert_eq!(drawn, least as f64);
        sums[least] += 1.0 / weights[least];
    }
}

#[test]
fn a_weight_that_returns_rejoins_level() {
    for away in [0.0, 1e-4] {
        let absent =
            of_step(move |step| if (50..1000).contains(&step.number()) { away } else { 1.0 });
        let drawn = numbers(feedback(0..3).weights((1, 1, absent)), 1030);
        assert!(count(&drawn[50..1000], 2) <= usize::from(away > 0.0));
        assert!((9..=11).contains(&count(&drawn[1000..], 2)));
    }
}

#[test]
fn an_accent_of_duration_shares_out_time() {
    let source = Source::new(feedback("1/2 [1/16 1/16]").accent("duration"));
    let drawn = within(Piece(""), source, 1000);
    assert!(drawn.iter().filter(|value| value.members().is_some()).count().abs_diff(800) <= 2);

    let (mut pitches, mut time) =
        (started(&Source::new(feedback(0..2).weights([3, 1]).accent("duration"))), [0.0; 2]);
    for number in 0..2000 {
        let duration = [r(1, 1), r(1, 8), r(1, 8), r(1, 8)][number % 4];
        let step = Step { duration: Some(duration), ..Step::default() };
        time[pitches.number(&step).unwrap() as usize] += duration.to_f64();
    }
    assert_near(time[0], 3.0 * time[1], 4.0);
}

#[test]
fn a_markov_chain_follows_its_rows() {
    let rows = [[1, 3, 0], [0, 0, 1], [2, 1, 1]];
    let drawn =
        numbers(rows.iter().fold(markov(0..3).start(2), |chain, row| chain.row(*row)), 30_000);
    assert_eq!(drawn[0], 2.0);
    for (from, row) in (0..).zip(rows) {
        let next: Vec<f64> = drawn
            .windows(2)
            .filter(|pair| pair[0] == f64::from(from))
            .map(|pair| pair[1])
            .collect();
        for (to, weight) in (0..).zip(row) {
            let share = f64::from(weight) / f64::from(row.iter().sum::<i32>());
            assert_near(
                count(&next, to) as f64 / next.len() as f64,
                share,
                if weight == 0 { 0.0 } else { 0.02 },
            );
        }
    }
}

#[test]
fn a_learned_chain_has_just_the_runs_of_its_phrase() {
    const PHRASE: &str = "a b a c b a d a c a b a c";
    let learned = |order, count| {
        within(Piece(PHRASE), Source::new(markov_learn("@theme").order(order)), count)
    };
    for order in 0..4 {
        let runs = |line: &[Value]| {
            line.windows(order + 1).map(|run| joined(run.to_vec())).collect::<BTreeSet<_>>()
        };
        assert_eq!(runs(&learned(order, 2000)), runs(&Value::list(PHRASE).unwrap()), "{order}");
    }
    let drawn = learned(1, 20_000);
    let after_a: Vec<_> = drawn.windows(2).filter(|pair| pair[0] == "a".into()).collect();
    let to_c = after_a.iter().filter(|pair| pair[1] == "c".into()).count();
    assert_near(to_c as f64 / after_a.len() as f64, 0.5, 0.02);
}

#[test]
fn a_learned_chain_backs_off_at_a_dead_end() {
    let learned = |phrase, count| {
        joined(within(Piece(phrase), Source::new(markov_learn("@a").order(9)), count))
    };
    assert_eq!(learned("a b c d b", 9), "a b c d b c d b c");
    assert!(
        learned("a b c", 200)
            .replace("a b c", "")
            .replace("b c", "")
            .chars()
            .all(|c| c == 'c' || c == ' ')
    );
    assert_eq!(learned("a", 3), "a a a");
}

#[test]
fn a_grammar_rewrites_all_symbols_at_once() {
    let algae = |depth| {
        grammar("A", depth)
            .symbols("A B")
            .values([0, 1])
            .rule(rewrite("A", "A B"))
            .rule(rewrite("B", "A"))
    };
    assert_eq!(text(algae(4), 10), "0 1 0 0 1 0 1 0 0 1");
    assert_eq!(text(algae(0), 2), "0 0");
    let signal = grammar("b a a a X", 2).symbols("a b").values("a b");
    assert_eq!(
        text(signal.rule(rewrite("a", "b").left("b")).rule(rewrite("b", "a")), 5),
        "a a b a a"
    );
    let particular = grammar("a a b", 1).symbols("b x y").values("b x y").rule(rewrite("a", "x"));
    assert_eq!(
        text(particular.rule(rewrite("a", "y").right("b")).rule(rewrite("b", "")), 3),
        "x y x"
    );
}

#[test]
fn rules_for_one_symbol_are_drawn_by_weight() {
    let coins = grammar(&"S ".repeat(4000), 1).symbols("h t").values([1, 0]);
    let drawn = numbers(coins.rule(rewrite("S", "h").weight(3)).rule(rewrite("S", "t")), 4000);
    assert!((2900..3100).contains(&count(&drawn, 1)));
}

#[test]
fn euclidean_rhythms_are_those_that_toussaint_lists() {
    for wanted in [
        "10010010",
        "10110110",
        "101",
        "1011",
        "10100",
        "100101001010",
        "1001010010100",
        "0000",
        "111",
    ] {
        let source = euclid(wanted.matches('1').count(), wanted.len());
        assert_eq!(text(source, 2 * wanted.len()).replace(' ', ""), wanted.repeat(2));
    }
    assert_eq!(text(euclid(3, 8).rotate(1), 8), "0 0 1 0 0 1 0 1");
}

#[test]
fn every_euclidean_rhythm_is_as_even_as_can_be() {
    for (hits, steps) in (1..20).flat_map(|steps| (0..=steps).map(move |hits| (hits, steps))) {
        let drawn = numbers(euclid(hits, steps), 2 * steps);
        for length in 1..=steps {
            let even = hits * length / steps..=(hits * length).div_ceil(steps);
            assert!(
                drawn.windows(length).all(|run| even.contains(&count(run, 1))),
                "{hits} of {steps}"
            );
        }
    }
}

#[test]
fn a_sieve_marks_its_steps() {
    assert_eq!(text(sieve("3@0 or (4@1 and not 5@2)"), 18).replace(' ', ""), "110101100100110100");
}

#[test]
fn a_walk_reflects_and_stays_exact() {
    assert_eq!(text(walk(0, cycle([1, 2, 3])), 5), "0 1 3 6 7");
    assert_eq!(text(walk(3, cycle([3, -7, 23])).min(0).max(5), 4), "3 4 3 4");
    assert_eq!(text(walk("1/4", "-1/6").min("1/16"), 3), "1/4 1/12 5/24");
    assert_eq!(text(walk(1, 4).min(1).max(1), 3), "1 1 1");
    let real_bounds = walk(5, integers(-9, 9)).min(uniform(0, 3)).max(uniform(6, 9));
    for value in values(real_bounds, 500) {
        assert!(value.ratio().is_some_and(|x| x.is_integer() && (1..=8).contains(&x.numer())));
    }
    assert!(
        numbers(walk(0.5, normal(0, 9)).min(0).max(1), 500).iter().all(|&x| 0.0 < x && x < 1.0)
    );
}

#[test]
fn sums_and_products_are_exact_where_all_terms_are() {
    assert_eq!(text(sum("1/3", cycle("1/6 2/3")).and(1), 2), "3/2 2");
    assert_eq!(text(product(cycle("[1/8 1/8] 1/4 rest"), "2/3"), 3), "[1/12 1/12] 1/6 rest");
    assert_eq!(text(sum([60, 64], [12, 0]), 1), "[72 64]");
    assert!(values(sum(1, random()), 1)[0].is_computed());
}
