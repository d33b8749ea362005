//! What holds for every entry of the catalogue, tried on its example.

use std::fs;

use ordinate_chance::catalogue::{ENTRIES, Entry, Family, Kind, Need};
use ordinate_chance::{Draws, Offer, Path, PlainHost, Running, Setup, Source, Step, of_step};
use ordinate_time::Value;

use crate::element::{STEADY, WOBBLING, read};
use crate::{draws, numbers, text, values};

/// The sources whose examples leave nothing to chance.
const CERTAIN: [&str; 10] = [
    "sequence",
    "logistic-map",
    "tent-map",
    "wave",
    "cycle",
    "grammar",
    "euclid",
    "sieve",
    "hold",
    "constant",
];

fn example(entry: &Entry) -> Source {
    read(entry.example, STEADY)
}

fn family(family: Family) -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter().filter(move |entry| entry.family == family)
}

fn transforms() -> impl Iterator<Item = &'static Entry> {
    family(Family::Discrete).chain(family(Family::Continuous))
}

fn driven(entry: &Entry, driver: &str) -> Source {
    read(&entry.example.replace("/>", &format!(">{driver}</{}>", entry.name)), STEADY)
}

pub(crate) fn started(source: &Source) -> Running {
    Setup::start(source, &mut PlainHost, Path::new(1), None).unwrap().running
}

#[test]
fn the_catalogue_is_whole() {
    let families = [Family::Driver, Family::Discrete, Family::Continuous, Family::Selector];
    assert_eq!(families.map(|each| family(each).count()), [14, 8, 13, 13]);
    for entry in ENTRIES {
        assert!(entry.example.starts_with(&format!("<{}", entry.name)));
    }
}

#[test]
fn reset_repeats_a_clone_goes_on_alike_and_seeds_differ() {
    for entry in ENTRIES {
        let take = |draws: &mut Draws| draws.take(150).map(Result::unwrap).collect::<Vec<_>>();
        let mut original = draws(example(entry), 1);
        let opening = take(&mut original);
        let mut clone = original.clone();
        assert_eq!(take(&mut original), take(&mut clone), "{}", entry.name);
        original.reset();
        assert_eq!(take(&mut original), opening, "{}", entry.name);
        let is_same = take(&mut draws(example(entry), 2)) == opening;
        assert_eq!(is_same, CERTAIN.contains(&entry.name), "{}", entry.name);
    }
}

#[test]
fn a_driver_stays_from_0_to_1() {
    for entry in family(Family::Driver) {
        for motion in [STEADY, WOBBLING] {
            let drawn = numbers(read(entry.example, motion), 5000);
            assert!(drawn.iter().all(|u| (0.0..=1.0).contains(u)), "{}", entry.name);
        }
    }
}

#[test]
fn a_transform_never_falls_and_is_finite_and_within_its_bounds() {
    let mut rising = vec![0.0, 5e-324, 1e-300, 1e-100, 1e-17];
    rising.extend((1..500).map(|step| f64::from(step) / 500.0));
    rising.extend([1.0 - 1e-12, 1.0 - 1e-16, 1.0]);
    for entry in transforms() {
        let transform = started(&example(entry));
        let quantiles: Vec<f64> =
            rising.iter().map(|&u| transform.quantile(u).unwrap().number().unwrap()).collect();
        let bound = |name: &str, open: f64| match entry.example.split_once(&format!(" {name}=\"")) {
            Some((_, rest)) => Value::from(rest.split('"').next().unwrap()).number().unwrap(),
            None => open,
        };
        let bounds = bound("min", f64::MIN)..=bound("max", f64::MAX);
        assert!(quantiles.is_sorted(), "{}", entry.name);
        assert!(quantiles.iter().all(|x| bounds.contains(x)), "{}", entry.name);
    }
}

#[test]
fn any_driver_works_under_any_transform() {
    for driver in family(Family::Driver) {
        let order = numbers(example(driver), 40);
        for entry in transforms() {
            let transform = started(&example(entry));
            let wanted: Vec<Value> =
                order.iter().map(|&u| transform.quantile(u).unwrap()).collect();
            assert_eq!(
                values(driven(entry, driver.example), 40),
                wanted,
                "{} {}",
                entry.name,
                driver.name
            );
        }
    }
}

#[test]
fn the_driver_is_random_unless_given() {
    for entry in transforms() {
        assert_eq!(
            values(example(entry), 20),
            values(driven(entry, "<random/>"), 20),
            "{}",
            entry.name
        );
    }
}

#[test]
fn a_moving_parameter_that_stays_still_gives_the_steady_values() {
    for entry in ENTRIES {
        let still = read(entry.example, |value| of_step(move |_| value.clone()));
        assert_eq!(values(still, 200), values(example(entry), 200), "{}", entry.name);
    }
}

#[test]
fn a_draw_allocates_nothing_even_when_parameters_move() {
    for entry in ENTRIES {
        for motion in [STEADY, WOBBLING] {
            let mut draws = draws(read(entry.example, motion), 1);
            let mut run = || (0..100).for_each(|_| drop(draws.value().unwrap()));
            run();
            assert_eq!(allocation_counter::measure(run).count_total, 0, "{}", entry.name);
        }
    }
}

#[test]
fn the_value_drawn_is_on_offer_and_to_accept_it_changes_nothing() {
    for entry in ENTRIES {
        let (mut asked, mut left_alone) = (started(&example(entry)), started(&example(entry)));
        for number in 0..100 {
            let step = Step::new(number, (number as u32).into());
            let value = asked.draw(&step).unwrap();
            assert_eq!(value, left_alone.draw(&step).unwrap(), "{}", entry.name);
            let x = value.number().unwrap();
            let is_offered = match asked.offer(&step) {
                Offer::Only => true,
                Offer::Listed(listed) => {
                    listed.iter().all(|(_, weight)| *weight > 0.0)
                        && listed.iter().any(|(other, _)| *other == value)
                }
                Offer::Whole { min, max } => (min..=max).contains(&(x as i64)),
                Offer::Real { min, max } => (min..=max).contains(&x),
            };
            assert!(is_offered, "{}", entry.name);
            asked.accept(&value, &step);
            assert_eq!(asked.memory(), left_alone.memory(), "{}", entry.name);
        }
    }
}

#[test]
fn any_numbers_give_finite_values_or_an_error() {
    let extremes = [
        "0", "1", "-1", "5e-324", "1e-300", "0.000001", "0.999999", "1000000", "1e15", "1e308",
        "-1e308",
    ];
    let mut chance = ordinate_chance::Stream::new(1);
    for entry in ENTRIES {
        let is_number = |kind| matches!(kind, Kind::Number | Kind::Weights);
        for _ in 0..if entry.family == Family::Discrete { 25 } else { 200 } {
            let (tag, rest) = entry.example.split_at(entry.example.find(['>']).unwrap());
            let (mut tag, end) =
                (tag.trim_end_matches('/').to_owned(), if tag.ends_with('/') { "/" } else { "" });
            for parameter in entry.parameters.iter().filter(|parameter| is_number(parameter.kind)) {
                let mut pick = || extremes[chance.below(extremes.len())];
                let written = if parameter.kind == Kind::Number {
                    pick().into()
                } else {
                    [pick(), pick(), pick()].join(" ")
                };
                if chance.below(3) > 0 {
                    tag += &format!(" {}=\"{written}\"", parameter.name);
                }
            }
            let element = format!("{tag}{end}{rest}");
            let source = read(&element, STEADY);
            let running = match Setup::start(&source, &mut PlainHost, Path::new(1), None) {
                Ok(started) => started.running,
                Err(error) => {
                    assert!(error.problems()[0].place().is_some(), "{element}");
                    continue;
                }
            };
            let ends = [0.0, 1e-300, 0.25, 0.5, 0.75, 1.0].map(|u| running.quantile(u)?.number());
            let drawn = draws(source, 1).take(8).map_while(|value| value.ok()?.number());
            assert!(drawn.chain(ends.into_iter().flatten()).all(f64::is_finite), "{element}");
            assert!(ends.is_sorted(), "{element}: {ends:?}");
        }
    }
}

#[test]
fn a_default_is_what_its_entry_says() {
    for entry in ENTRIES {
        for parameter in entry.parameters {
            let Need::Default(default) = parameter.need else { continue };
            if !entry.example.contains(&format!(" {}=", parameter.name)) {
                let spelled = format!("{} {}=\"{default}\"", entry.name, parameter.name);
                let spelled = read(&entry.example.replacen(entry.name, &spelled, 1), STEADY);
                assert_eq!(values(spelled, 20), values(example(entry), 20), "{}", entry.name);
            }
        }
    }
}

#[test]
fn the_first_values_are_pinned() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/first-values.tsv");
    let mut pinned = fs::read_to_string(path).unwrap();
    for (element, first) in pinned.lines().map(|line| line.split_once('\t').unwrap()) {
        assert_eq!(text(read(element, STEADY), 16), first, "{element}");
    }
    for entry in ENTRIES {
        if !pinned.lines().any(|line| line.starts_with(entry.example)) {
            assert!(
                std::env::var_os("ORDINATE_PIN").is_some(),
                "pin `{}`: set ORDINATE_PIN",
                entry.name
            );
            pinned += &format!("{}\t{}\n", entry.example, text(example(entry), 16));
            fs::write(path, &pinned).unwrap();
        }
    }
}
