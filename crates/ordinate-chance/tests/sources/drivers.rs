//! What each driver's rule implies.

use std::f64::consts::{PI, TAU};

use ordinate_chance::of_time;
use ordinate_chance::sources::*;

use crate::{assert_near, mean, numbers, text};

const MANY: usize = 40_000;

fn mean_step(drawn: &[f64]) -> f64 {
    mean(drawn.windows(2).map(|pair| (pair[1] - pair[0]).abs()))
}

fn sorted(drawn: &[f64]) -> Vec<f64> {
    let mut sorted = drawn.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted
}

/// Kolmogorov's distance from the distribution whose cumulative mass is `distribution`.
fn distance(drawn: &[f64], distribution: impl Fn(f64) -> f64) -> f64 {
    let gap =
        |(rank, &x): (usize, &f64)| (distribution(x) - rank as f64 / drawn.len() as f64).abs();
    sorted(drawn).iter().enumerate().map(gap).fold(0.0, f64::max)
}

fn midpoints(count: u32) -> Vec<f64> {
    (0..count).map(|index| (f64::from(index) + 0.5) / f64::from(count)).collect()
}

#[test]
fn random_borel_and_moderate_have_their_distributions_and_mean_steps() {
    let arcsine = |x: f64| libm::asin(x.sqrt()) * 2.0 / PI;
    let (random, borel, moderate) =
        (numbers(random(), MANY), numbers(borel(), MANY), numbers(moderate(), MANY));
    assert!(distance(&random, |x| x) < 0.01 && distance(&moderate, |x| x) < 0.015);
    assert!(distance(&borel, arcsine) < 0.015);
    for (drawn, step) in [(random, 1.0 / 3.0), (borel, 0.25), (moderate, 1.0 / 6.0)] {
        assert_near(mean_step(&drawn), step, 0.005);
    }
}

#[test]
fn a_sequence_rotates_steps_and_shuffles() {
    let listed = || sequence("0 0.25 0.5 1");
    assert_eq!(text(listed().rotate(1), 5), "0.25 0.5 1 0 0.25");
    assert_eq!(text(listed().step(2), 3), "0 0.5 0");
    let shuffled = numbers(listed().shuffle(true), 80);
    assert!(shuffled.chunks(4).all(|cycle| sorted(cycle) == [0.0, 0.25, 0.5, 1.0]));
    assert!(shuffled.chunks(4).any(|cycle| cycle != &shuffled[..4]));
}

#[test]
fn each_frame_holds_the_distribution_exactly_in_a_fresh_order() {
    let drawn = numbers(frame(12), 120);
    assert!(drawn.chunks(12).all(|frame| sorted(frame) == midpoints(12)));
    assert_ne!(drawn[..12], drawn[12..24]);
}

#[test]
fn balance_visits_each_cell_once_in_each_run() {
    for (depth, heterogeneity) in [(6, 0.5), (3, 0.01), (4, 0.99)] {
        let cells = 1 << depth;
        let drawn = numbers(balance().depth(depth).heterogeneity(heterogeneity), 20 * cells);
        let visited: Vec<f64> = drawn.iter().map(|u| (u * cells as f64).floor()).collect();
        let all: Vec<f64> = (0..cells).map(|cell| cell as f64).collect();
        assert!(visited.chunks(cells).all(|run| sorted(run) == all));
        assert!(visited.chunks(cells).any(|run| run != &visited[..cells]));
    }
}

#[test]
fn brownian_takes_normal_steps_and_is_uniform_in_the_long_run() {
    let slow = numbers(brownian(0.001).start(0.4), 4000);
    assert_eq!(slow[0], 0.4);
    assert_near(mean_step(&slow), 0.001 * (2.0 / PI).sqrt(), 3e-5);
    for (contain, does_jump) in [("reflect", false), ("wrap", true)] {
        let drawn = numbers(brownian(0.1).contain(contain), MANY);
        assert!(distance(&drawn, |x| x) < 0.03);
        assert_eq!(drawn.windows(2).any(|pair| (pair[1] - pair[0]).abs() > 0.8), does_jump);
        assert!(distance(&numbers(brownian(50).contain(contain), 4000), |x| x) < 0.03);
    }
}

#[test]
fn a_bolt_is_a_brownian_bridge() {
    assert_eq!(text(bolt(1, 0, 5).deviation(0), 6), "1 0.75 0.5 0.25 0 1");
    let wrapped = numbers(bolt(0.3, 1, 7).contain("wrap"), 70);
    assert!(wrapped.chunks(7).all(|bridge| bridge[0] == 0.3 && bridge[6] == 1.0));
    let drawn = numbers(bolt(0.5, 0.5, 11).deviation(0.01), 11 * 4000);
    for place in 1..10 {
        let variance =
            mean(drawn.chunks(11).map(|bridge| (bridge[place] - 0.5) * (bridge[place] - 0.5)));
        assert_near(variance / (1e-4 * (place * (10 - place)) as f64 / 10.0), 1.0, 0.08);
    }
}

#[test]
fn voss_has_a_spectral_slope_near_minus_one() {
    let drawn = numbers(voss(), 512 * 60);
    let power = |bin: usize| {
        let term = |(n, x): (usize, &f64)| {
            let (sin, cos) = libm::sincos(TAU * (bin * n) as f64 / 512.0);
            (x * sin, x * cos)
        };
        let sum = |block: &[f64]| {
            block.iter().enumerate().map(term).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1))
        };
        mean(drawn.chunks(512).map(sum).map(|(a, b)| a * a + b * b))
    };
    let slope = libm::log((power(80) + power(112)) / (power(5) + power(7))) / libm::log(16.0);
    assert_near(slope, -1.0, 0.15);
}

#[test]
fn rosy_keeps_each_bit_with_its_chance() {
    assert_eq!(numbers(rosy().retention(0), 50), numbers(random(), 50));
    assert_eq!(mean_step(&numbers(rosy().retention(1).rolloff(1), 50)), 0.0);
    let drawn = numbers(rosy(), 20_000);
    for (scale, chance) in [(2.0, 0.8), (4.0, 0.8 / 1.5), (8.0, 0.8 / 2.25)] {
        let bit = |x: f64| (x * scale) as u32 % 2;
        let same = mean(drawn.windows(2).map(|pair| f64::from(bit(pair[0]) == bit(pair[1]))));
        assert_near(same, (1.0 + chance) / 2.0, 0.012);
    }
}

#[test]
fn the_maps_follow_their_formulas() {
    for (rate, period) in [(3.2, 2), (3.83, 3)] {
        let settled = &numbers(logistic_map(rate), 1000)[990..];
        assert_eq!((1..9).find(|&lag| (settled[lag] - settled[0]).abs() < 1e-9), Some(period));
    }
    assert_eq!(text(logistic_map(3), 3), "0.5 0.75 0.5625");
    assert_eq!(text(tent_map(1.5).start(0.5), 4), "0.5 0.75 0.375 0.5625");
    assert!(mean_step(&numbers(tent_map(1.99), 5000)[4000..]) > 0.2);
}

#[test]
fn a_wave_is_a_function_of_time() {
    assert_eq!(text(wave("sine", 1), 5), "0.5 1 0.5 0 0.5");
    assert_eq!(text(wave("triangle", 1), 5), "0 0.5 1 0.5 0");
    assert_eq!(text(wave("saw", 1).phase(-0.25), 3), "0.75 0 0.25");
    assert_eq!(text(wave("square", 1), 5), "1 1 0 0 1");
    assert_eq!(numbers(wave("sine", "2 bars"), 20), numbers(wave("sine", 2), 20));
    assert_near(numbers(wave("sine", 3), 2)[1], 0.75, 1e-15);
    let mut sevenths = crate::draws(wave("square", "2/7"), 1).step(ordinate_time::r(1, 7));
    assert!((0..2000).all(|step| sevenths.number() == Ok(f64::from(step % 2 == 0))));
}

#[test]
fn a_wave_changes_its_period_without_a_jump() {
    let period = of_time(|time| if time < 0.5 { 1 } else { 2 });
    assert_eq!(text(wave("saw", period), 5), "0 0.25 0.5 0.625 0.75");
}

#[test]
fn level_is_uniform_with_the_same_rises_and_falls() {
    let (raw, leveled) = (numbers(voss(), 192), numbers(level(voss()).window(64), 192));
    for (raw, leveled) in raw.chunks(64).zip(leveled.chunks(64)) {
        assert_eq!(sorted(leveled), midpoints(64));
        assert!((1..64).all(|at| (raw[at] > raw[at - 1]) == (leveled[at] > leveled[at - 1])));
    }
    assert_eq!(text(level(wave("saw", 1).phase(0.5)).window(4), 4), "0.625 0.875 0.125 0.375");
}
