//! A sieve's formula: as a set, as a rhythm and as a scale.
#![no_main]

use ordinate::Sieve;
use ordinate_fuzz::{accepted, escaped, try_spec};

libfuzzer_sys::fuzz_target!(|formula: &str| {
    let Some(sieve) = accepted(formula.parse::<Sieve>()) else { return };
    assert_eq!(sieve.to_string().parse::<Sieve>().unwrap(), sieve);
    for number in [i64::MIN, -7, 0, 1, 12] {
        if let Some(later) = sieve.period().and_then(|period| number.checked_add(period)) {
            assert_eq!(sieve.contains(number), sieve.contains(later), "{number} and {later}");
        }
    }
    let formula = escaped(formula);
    let rhythm = format!(r#"<strike><sieve formula="{formula}"/></strike>"#);
    try_spec(
        format!(r#"<score><voice><generate count="8">{rhythm}</generate></voice></score>"#)
            .as_bytes(),
    );
    let scale = format!(r#"<scale name="s" sieve="{formula}"/>"#);
    let tune =
        r#"<generate count="3" scale="@s"><degree><cycle values="0 -1 2"/></degree></generate>"#;
    try_spec(format!("<score>{scale}<voice>{tune}</voice></score>").as_bytes());
});
