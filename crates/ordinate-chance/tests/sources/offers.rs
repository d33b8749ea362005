//! What a search may ask of a source, and tell it.

use ordinate_chance::sources::*;
use ordinate_chance::{IntoSource, Offer, Path, Running, Setup, Step};
use ordinate_time::Value;

use crate::joined;
use crate::selectors::Piece;

struct Search(Running);

impl Search {
    fn new<K>(source: impl IntoSource<K>) -> Self {
        let started =
            Setup::start(&source.into_source(), &mut Piece("1 2 1 3 1 2 4"), Path::new(1), None);
        Self(started.unwrap().running)
    }

    fn offer(&mut self) -> Offer {
        self.0.draw(&Step::default()).unwrap();
        self.0.offer(&Step::default())
    }

    /// Draws, takes `value` in place of what came, and gives the values that were on offer.
    fn take(&mut self, value: impl Into<Value>) -> String {
        let mut offered = match self.offer() {
            Offer::Listed(listed) => listed.into_iter().map(|(value, _)| value).collect(),
            Offer::Only => Vec::new(),
            Offer::Real { min, max } => vec![min.into(), max.into()],
            Offer::Whole { min, max } => vec![min.into(), max.into()],
        };
        self.0.accept(&value.into(), &Step::default());
        offered.sort_by_key(Value::ratio);
        joined(offered)
    }

    fn taking<const N: usize>(mut self, values: [i32; N]) -> [String; N] {
        values.map(|value| self.take(value))
    }

    fn memory_after(mut self, values: &[i32]) -> u64 {
        values.iter().for_each(|&value| drop(self.take(value)));
        self.0.memory()
    }
}

#[test]
fn a_transform_offers_every_value_of_its_distribution() {
    let weighted = vec![(1.into(), 0.75), (3.into(), 0.25)];
    assert_eq!(Search::new(choice([1, 2, 3]).weights([3, 0, 1])).offer(), Offer::Listed(weighted));
    assert_eq!(Search::new(binomial(2, 0.5).offset(60)).take(60), "60 61 62");
    assert_eq!(Search::new(integers(1, 6)).offer(), Offer::Whole { min: 1, max: 6 });
    assert_eq!(Search::new(normal(0, 1).min(cycle([1, 2])).max(5)).taking([3, 3]), ["1 5", "2 5"]);
}

#[test]
fn a_fixed_pattern_offers_nothing_else() {
    assert_eq!(Search::new(cycle([1, 2])).offer(), Offer::Only);
    assert_eq!(Search::new(euclid(1, 2)).offer(), Offer::Only);
    assert_eq!(Search::new(sieve("2@0")).offer(), Offer::Only);
    assert_eq!(Search::new(grammar("a b", 0).symbols("a b").values([1, 2])).offer(), Offer::Only);
}

#[test]
fn a_series_offers_what_is_left() {
    assert_eq!(
        Search::new(series(1..4)).taking([2, 3, 1, 3, 1]),
        ["1 2 3", "1 3", "1", "2 3", "1 2"]
    );
    let memory = |taken: &[i32]| Search::new(series(1..4)).memory_after(taken);
    assert_eq!(memory(&[1, 2]), memory(&[2, 1]));
    assert_ne!(memory(&[1, 2]), memory(&[1, 3]));
    assert_ne!(memory(&[1, 2, 3]), memory(&[1, 3, 2]));
}

#[test]
fn a_chain_goes_on_from_the_value_taken() {
    let chain = || Search::new(markov(1..4).row([0, 1, 1]).row([1, 0, 0]).row([0, 1, 1]));
    assert_eq!(chain().taking([2, 1, 2, 1, 3]), ["1 2 3", "1", "2 3", "1", "2 3"]);
    assert_eq!(Search::new(markov([1, 2]).start(2).row([1, 1]).row([1, 1])).take(2), "");
    assert_ne!(chain().memory_after(&[1, 2]), chain().memory_after(&[1, 3]));
    let learned = Search::new(markov_learn("@a").order(2));
    assert_eq!(learned.taking([1, 2, 4, 3, 1, 2]), ["1 2 3 4", "2 3", "1 4", "1 2 3 4", "1", "2"]);
}

#[test]
fn feedback_makes_up_for_what_was_taken() {
    let mut search = Search::new(feedback(1..4).weights([1, 1, 0]));
    (0..5).for_each(|_| assert_eq!(search.take(1), "1 2"));
    let next: Vec<Value> = (0..5).map(|_| search.0.draw(&Step::default()).unwrap()).collect();
    assert_eq!(joined(next), "2 2 2 2 2");
}

#[test]
fn a_holder_offers_through_what_it_holds() {
    assert_eq!(Search::new(group(2, series(1..4))).taking([3, 3, 1, 1]), ["1 2 3", "", "1 2", ""]);
    let stepping = Search::new(walk(5, series([-1, 2, 3])).max(7));
    assert_eq!(stepping.taking([5, 7, 6]), ["", "4 6 7", "4 6"]);
    assert_eq!(Search::new(walk(5, uniform(-1, 3)).max(7)).taking([5, 7, 4]), ["", "4 7", "4 7"]);
    let added = Search::new(sum(series([10, 20, 30]), integers(1, 2)).and(cycle([100])));
    assert_eq!(added.taking([122, 111]), ["111 112 121 122 131 132", "111 112 131 132"]);
    assert_eq!(Search::new(product(choice([1, 2]), choice([2, 4]))).take(4), "2 4 8");
}

#[test]
fn a_sum_with_a_range_offers_the_span_that_has_no_gap() {
    assert_eq!(Search::new(sum(choice([48, 60]), uniform(0, 12))).take(50), "48 72");
    assert_eq!(Search::new(sum(choice([0, 60]).driver(1), uniform(0, 12))).take(61), "60 72");
    assert_eq!(
        Search::new(sum(walk(0, uniform(-1, 1)), 60)).taking([60, 61, 62]),
        ["60", "59 61", "60 62"]
    );
}

#[test]
fn listed_names_offer_what_their_sources_do() {
    assert_eq!(Search::new(cycle("@low 9")).taking([2, 9, 1]), ["1 2 3", "", "1 3"]);
    let mixed = Search::new(series("@low 9").driver(1));
    assert_eq!(mixed.taking([2, 9, 1]), ["1 2 3 9", "9", "1 3"]);
}
