//! `docs/sources.md` shows each source as the catalogue has it, and its Rust spelling is the same source.

use ordinate_chance::Source;
use ordinate_chance::catalogue::{ENTRIES, Family, Need};
use ordinate_chance::sources::*;

use crate::element::{STEADY, read};
use crate::values;

macro_rules! spellings {
    ($($name:literal => $source:expr,)*) => { [$(($name, stringify!($source), Source::new($source))),*] };
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn the_manual_has_each_source_with_its_defaults_in_xml_and_in_rust() {
    let spellings = spellings! {
        "random" => random(),
        "sequence" => sequence([0.0, 0.25, 1.0, 0.5, 0.75]),
        "frame" => frame(12),
        "balance" => balance().depth(4).heterogeneity(0.5),
        "brownian" => brownian(0.08),
        "bolt" => bolt(0.1, 0.9, 32).deviation(0.06),
        "borel" => borel(),
        "moderate" => moderate(),
        "voss" => voss().depth(5),
        "rosy" => rosy().retention(0.9).rolloff(1.2),
        "logistic-map" => logistic_map(3.93).start(0.5),
        "tent-map" => tent_map(1.99).start(0.3),
        "wave" => wave("sine", 8),
        "level" => level(voss()).window(64),
        "choice" => choice([60, 62, 64, 67, 69]).weights([5, 1, 3, 4, 2]),
        "integers" => integers(-3, 8),
        "trial" => trial(0.3),
        "binomial" => binomial(12, 0.4),
        "negative-binomial" => negative_binomial(3, 0.6),
        "geometric" => geometric(0.6),
        "poisson" => poisson(4),
        "hypergeometric" => hypergeometric(8, 10, 14),
        "uniform" => uniform(48, 72),
        "proportional" => proportional("1/32", 1),
        "triangular" => triangular(48, 84).mode(55),
        "trapezoidal" => trapezoidal(40, 100).origin(3).goal(1),
        "piecewise" => piecewise(36, 96).widths([2, 1, 2]).origins([0, 0, 3]).goals([2, 0, 0]),
        "beta" => beta(40, 100).alpha(2).beta(5),
        "cosexp" => cosexp(0, 12).turns(0.25).ratio(9),
        "normal" => normal(66, 5),
        "gamma" => gamma(4, "1/16"),
        "exponential" => exponential("1/8"),
        "myhill" => myhill("1/8", 16),
        "cauchy" => cauchy(66, 2).min(36).max(96),
        "logistic" => logistic(66, 3),
        "cycle" => cycle([64, 66, 71, 73, 74, 66, 64, 73, 71, 66, 74, 73]),
        "series" => series(60..72),
        "group" => group(3, series([60, 62, 65, 67, 70])),
        "hold" => hold(1, cycle([60, 65, 67, 65])),
        "constant" => constant(7),
        "feedback" => feedback([60, 62, 64, 67, 69]).weights([5, 1, 3, 4, 2]),
        "markov" => markov([60, 64, 67]).row([1, 4, 1]).row([1, 0, 3]).row([3, 1, 2]),
        "grammar" => grammar("a", 6).symbols("a b c").values([60, 63, 67]).rule(rewrite("a", "a b")).rule(rewrite("b", "a c")).rule(rewrite("c", "a")),
        "euclid" => euclid(5, 8),
        "sieve" => sieve("3@0 or (4@1 and not 5@2)"),
        "walk" => walk(60, choice([-2, -1, 1, 2, 5]).weights([4, 3, 3, 2, 1])).min(48).max(72),
        "sum" => sum(cycle([60, 64, 67]), choice([-12, 0, 12])),
        "product" => product(cycle("1/8 1/8 1/4"), choice("1 2/3 3/2")),
    };
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/sources.md"))
            .unwrap();
    for entry in ENTRIES {
        let (_, rust, source) =
            spellings.iter().find(|(name, ..)| *name == entry.name).expect(entry.name);
        assert_eq!(values(source, 50), values(read(entry.example, STEADY), 50), "{rust}");
        let section =
            manual.split("\n### ").find(|section| section.lines().next() == Some(entry.name));
        let section = without_spaces(section.expect(entry.name)).replace('~', "");
        assert!(section.contains(&without_spaces(entry.example)), "{}", entry.example);
        assert!(section.contains(&without_spaces(rust)), "{rust}");
        let is_shared = |name| {
            name == "stream"
                || entry.family == Family::Discrete && ["offset", "values"].contains(&name)
        };
        for parameter in entry.parameters.iter().filter(|parameter| !is_shared(parameter.name)) {
            let default = match parameter.need {
                Need::Required => "required",
                Need::Optional => "",
                Need::Default(text) => text,
            };
            let row = format!("|`{}`|{default}|", parameter.name);
            assert!(section.contains(&row), "{}: {row}", entry.name);
        }
    }
}
