//! The time of one draw from each source's example, with steady and with moving parameters.

#[path = "../tests/sources/element.rs"]
mod element;

use divan::Bencher;
use element::{Motion, STEADY, WOBBLING, read};
use ordinate_chance::catalogue::{ENTRIES, find};
use ordinate_chance::{Path, PlainHost, Setup, Step};
use ordinate_time::Ratio;

fn main() {
    divan::main();
}

fn names() -> impl Iterator<Item = &'static str> {
    ENTRIES.iter().map(|entry| entry.name)
}

fn time(bencher: Bencher, name: &str, motion: Motion) {
    let source = read(find(name).unwrap().example, motion);
    let mut running = Setup::start(&source, &mut PlainHost, Path::new(1), None).unwrap().running;
    let mut number = 0;
    bencher.bench_local(|| {
        number += 1;
        running.draw(&Step::new(number, Ratio::integer(number as i64))).unwrap()
    });
}

// A sample spans several of the blocks that some drivers make at once.
#[divan::bench(args = names(), sample_size = 4096, sample_count = 30)]
fn steady(bencher: Bencher, name: &str) {
    time(bencher, name, STEADY);
}

#[divan::bench(args = names(), sample_size = 4096, sample_count = 30)]
fn moving(bencher: Bencher, name: &str) {
    time(bencher, name, WOBBLING);
}
