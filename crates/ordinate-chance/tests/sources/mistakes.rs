//! Bad input gets an error at its place, with the value and what is allowed.

use ordinate_chance::sources::*;
use ordinate_chance::{Draws, IntoSource, PlainHost, Source, of_time};
use ordinate_report::Error;

use crate::element::{STEADY, read};

fn failure<K>(source: impl IntoSource<K>) -> Error {
    let draws = Draws::start(&Source::new(source), 1, &mut PlainHost);
    draws.and_then(|draws| draws.take(100).collect::<Result<Vec<_>, _>>()).unwrap_err()
}

/// Each element has a `^` just before the place of its mistake.
const MISTAKES: &[(&str, &str)] = &[
    (r#"<trial p="^1.5"/>"#, "`p` is 1.5, but must be from 0 to 1"),
    (r#"<geometric p="^1"/>"#, "`p` is 1, but must be from 0 to below 1"),
    (r#"<binomial trials="^2.5"/>"#, "`trials` is 2.5, but must be a whole number"),
    (r#"^<binomial p="0.5"/>"#, "`binomial` needs `trials`"),
    (r#"<hypergeometric trials="^5" successes="2" failures="2"/>"#, "at most the 4 successes"),
    (r#"^<geometric p="0.9999999"/>"#, "more than 1000000 values"),
    (r#"^<poisson mean="1e300"/>"#, "more than 1000000 values"),
    (r#"<binomial trials="4" p="1" values="^a b"/>"#, "the least result is 4"),
    (r#"<trial values="a b" offset="^1"/>"#, "both an `offset` and a list"),
    (r#"<integers min="^3" max="2"/>"#, "`min` is 3, but must be at most `max`"),
    (r#"<choice values="a b" weights="^0 0"/>"#, "the weights are all 0"),
    (r#"<choice values="a b" weights="^1 2 3"/>"#, "`weights` lists 3, but `values` lists 2"),
    (r#"<choice weights="1 ^-2"/>"#, "`weights` is -2, but must be 0 or more"),
    (r#"<choice values="^"/>"#, "`values` is empty"),
    ("^<choice/>", "nothing to choose from"),
    (r#"<uniform min="^60"/>"#, "`min` is 60, but must be at most `max`, which is 1"),
    (r#"<uniform max="^loud"/>"#, "`loud` is not a number"),
    ("^<uniform><random/><borel/></uniform>", "at most one driver, but has 2"),
    (r#"^<uniform><cycle values="2"/></uniform>"#, "`driver` is 2, but must be from 0 to 1"),
    (r#"<proportional min="^0" max="1"/>"#, "`min` is 0, but must be above 0"),
    (r#"<triangular mode="^2"/>"#, "`mode` is 2, but must be from 0 to 1"),
    (r#"<trapezoidal origin="0" goal="^0"/>"#, "both 0"),
    (
        r#"<piecewise widths="1 1" origins="1 1" goals="^1"/>"#,
        "`goals` lists 1, but `widths` lists 2",
    ),
    (r#"<piecewise widths="^1 0" origins="0 1" goals="0 1"/>"#, "no piece has both"),
    (r#"<gamma shape="^0"/>"#, "`shape` is 0, but must be from 0.000001"),
    (r#"<exponential max="^-1"/>"#, "`max` is -1, but must be 0 or more"),
    (r#"<myhill ratio="^0.5"/>"#, "`ratio` is 0.5, but must be 1 or more"),
    (r#"<tent-map slope="^2"/>"#, "from 0 to below 2"),
    (r#"<frame size="^0"/>"#, "`size` is 0, but must be from 1 to 1000000"),
    (r#"<balance depth="^40"/>"#, "from 0 to 16"),
    (r#"<brownian contain="^warp"/>"#, "must be `reflect` or `wrap`"),
    (r#"<sequence values="^0 60"/>"#, "has `60`, but must be from 0 to 1"),
    (r#"^<cycle values="1"><random/></cycle>"#, "holds no source"),
    (r#"<series values="a b" counts="^1"/>"#, "`counts` lists 1, but `values` lists 2"),
    (r#"<series values="a b" counts="^0 0"/>"#, "add up to 0"),
    (r#"^<group size="2"/>"#, "holds one source, but has 0"),
    ("^<sum><random/></sum>", "two or more sources"),
    (r#"^<sum><cycle values="[1 2]"/><cycle values="[1 2 3]"/></sum>"#, "differ in length"),
    (
        r#"^<product><cycle values="1/4000000007"/><cycle values="1/4000000009"/></product>"#,
        "too fine",
    ),
    (
        r#"<markov values="a b"><row weights="1 1"/><row weights="^0 0"/></markov>"#,
        "no value that can follow `b`",
    ),
    (
        r#"<markov values="a b"><row weights="^1"/><row weights="1 1"/></markov>"#,
        "`weights` lists 1",
    ),
    (r#"^<markov values="a b"><row weights="1 1"/></markov>"#, "the number of rows is 1"),
    (r#"<markov values="a" start="^z"><row weights="1"/></markov>"#, "`start` is `z`"),
    (r#"<markov learn="^@theme"/>"#, "no phrase `theme`"),
    (
        r#"<grammar axiom="a" depth="^40" symbols="a" values="1"><rule symbol="a" into="a a"/></grammar>"#,
        "1000000 symbols at depth 20",
    ),
    (r#"^<grammar axiom="ab" depth="1" symbols="a" values="1"/>"#, "none of its `symbols`"),
    (r#"<grammar axiom="a" depth="1" symbols="^a a" values="1 2"/>"#, "one symbol twice"),
    (
        r#"<grammar axiom="a" depth="1" symbols="a" values="1"><rule symbol="a" into="a" weight="^0"/></grammar>"#,
        "all 0",
    ),
    (r#"<euclid hits="^9" steps="8"/>"#, "`hits` is 9, but must be from 0 to the 8 steps"),
    (r#"<sieve formula="^3@0 nor 2@1"/>"#, "`nor` at character 5"),
    (r#"<walk start="^9" max="5"><random/></walk>"#, "`start` is `9`"),
    (r#"^<walk><cycle values="rest"/></walk>"#, "`rest`, which is not a number"),
];

#[test]
fn each_mistake_is_named_at_its_place() {
    for (marked, message) in MISTAKES {
        let error = failure(read(&marked.replace('^', ""), STEADY));
        let [problem] = error.problems() else { panic!("{marked}: {error}") };
        assert!(problem.message().contains(message), "{error}");
        assert_eq!(problem.place().unwrap().column(), marked.find('^').unwrap() + 1, "{error}");
        assert!(problem.help().is_some(), "{error}");
    }
}

#[test]
fn one_run_reports_every_mistake() {
    let element = r#"<bolt origin="2" length="0" contain="x"/>"#;
    let element = format!(r#"<normal deviation="-1" min="a">{element}</normal>"#);
    assert_eq!(failure(read(&element, STEADY)).problems().len(), 5);
}

#[test]
fn a_mistake_in_a_script_names_its_line() {
    let (error, line) = (failure(uniform(0, 1).driver(brownian(-1))), line!());
    let place = error.problems()[0].place().unwrap();
    assert_eq!((place.file(), place.line()), (file!(), line as usize));
    assert!(failure(cycle("[1 2")).problems()[0].place().is_some());
    assert!(failure(frame(u64::MAX)).to_string().contains("too large"));
}

#[test]
fn a_parameter_that_moves_out_of_its_domain_fails_then() {
    let fading = || of_time(|time| 1.0 - time);
    assert!(failure(trial(fading())).to_string().contains("`p` is -0.25"));
    for source in [
        Source::new(choice([1]).weights([fading()])),
        Source::new(feedback([1]).weights([fading()])),
    ] {
        let mut draws = crate::draws(source, 1);
        assert!(draws.by_ref().take(4).all(|value| value.is_ok()));
        assert!(draws.value().unwrap_err().to_string().contains("all 0"));
    }
}

#[test]
fn the_tables_of_one_parameter_have_a_limit() {
    let large = || level(random()).window(1_000_000);
    let error = failure((0..1000).fold(sum(0, 0), |terms, _| terms.and(large())));
    assert!(error.problems().len() == 1 && error.to_string().contains("512 MiB"), "{error}");
}
