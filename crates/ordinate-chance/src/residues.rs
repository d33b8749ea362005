//! Xenakis's sieves: sets of whole numbers made from residue classes.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use ordinate_report::{Error, Result, quoted};

/// The most brackets and `not`s that may stand around a term.
const DEEPEST_NESTING: usize = 64;
/// The most `modulus@residue` terms in a formula.
const MOST_TERMS: usize = 1000;

const FORM: &str = "write terms as modulus@residue, joined as in `3@0 or (4@1 and not 5@2)`";

/// A set of whole numbers, written as `modulus@residue` terms with `or`, `and`, `not` and brackets.
///
/// `not` binds tightest, then `and`. The signs `|`, `&` and `!` may stand for the words.
///
/// ```
/// # use ordinate_chance::Sieve;
/// let sieve: Sieve = "3@0 or (4@1 and not 5@2)".parse()?;
/// assert!(sieve.contains(-3) && sieve.contains(13) && !sieve.contains(17));
/// assert_eq!(sieve.period(), Some(60));
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sieve {
    formula: Arc<str>,
    set: Arc<Set>,
}

#[derive(Debug, PartialEq, Eq)]
enum Set {
    Class { modulus: i64, residue: i64 },
    Not(Box<Set>),
    All(Vec<Set>),
    Any(Vec<Set>),
}

impl Sieve {
    /// Whether `number` is in the set.
    pub fn contains(&self, number: i64) -> bool {
        self.set.contains(number)
    }

    /// The least common multiple of the moduli, after which the set repeats, if an `i64` holds it.
    pub fn period(&self) -> Option<i64> {
        self.set.period()
    }
}

impl Set {
    fn contains(&self, number: i64) -> bool {
        match self {
            Self::Class { modulus, residue } => number.rem_euclid(*modulus) == *residue,
            Self::Not(set) => !set.contains(number),
            Self::All(sets) => sets.iter().all(|set| set.contains(number)),
            Self::Any(sets) => sets.iter().any(|set| set.contains(number)),
        }
    }

    fn period(&self) -> Option<i64> {
        match self {
            Self::Class { modulus, .. } => Some(*modulus),
            Self::Not(set) => set.period(),
            Self::All(sets) | Self::Any(sets) => sets.iter().try_fold(1, |so_far, set| {
                let period = set.period()?;
                (so_far / common_divisor(so_far, period)).checked_mul(period)
            }),
        }
    }
}

fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

impl fmt::Display for Sieve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.formula)
    }
}

impl FromStr for Sieve {
    type Err = Error;

    fn from_str(formula: &str) -> Result<Self> {
        let mut parser = Parser { formula, rest: formula.trim_start(), terms: 0 };
        let set = parser.any(0)?;
        if !parser.rest.is_empty() {
            return Err(parser.expected("`or`, `and` or the end"));
        }
        Ok(Self { formula: formula.trim().into(), set: Arc::new(set) })
    }
}

struct Parser<'a> {
    formula: &'a str,
    rest: &'a str,
    terms: usize,
}

impl<'a> Parser<'a> {
    fn any(&mut self, depth: usize) -> Result<Set> {
        let mut sets = vec![self.all(depth)?];
        while self.take(&["or", "|"]) {
            sets.push(self.all(depth)?);
        }
        Ok(Set::Any(sets))
    }

    fn all(&mut self, depth: usize) -> Result<Set> {
        let mut sets = vec![self.operand(depth)?];
        while self.take(&["and", "&"]) {
            sets.push(self.operand(depth)?);
        }
        Ok(Set::All(sets))
    }

    fn operand(&mut self, depth: usize) -> Result<Set> {
        if depth > DEEPEST_NESTING {
            let message =
                format!("the sieve nests more than {DEEPEST_NESTING} deep, which is the limit");
            return Err(Error::new(message).help("use fewer brackets"));
        }
        if self.take(&["not", "!"]) {
            return Ok(Set::Not(Box::new(self.operand(depth + 1)?)));
        }
        if !self.take(&["("]) {
            return self.class();
        }
        let set = self.any(depth + 1)?;
        if self.take(&[")"]) { Ok(set) } else { Err(self.expected("`)`")) }
    }

    fn class(&mut self) -> Result<Set> {
        self.terms += 1;
        if self.terms > MOST_TERMS {
            let message = format!("the sieve has more than {MOST_TERMS} terms, which is the limit");
            return Err(Error::new(message).help("list the values with `cycle`"));
        }
        let modulus = self.number(1, "a modulus of 1 or more")?;
        if !self.take(&["@"]) {
            return Err(self.expected("`@`"));
        }
        let residue = self.number(i64::MIN, "a whole residue")?.rem_euclid(modulus);
        Ok(Set::Class { modulus, residue })
    }

    fn number(&mut self, least: i64, wanted: &str) -> Result<i64> {
        let number = self.token().replace('−', "-").parse().ok().filter(|&number| number >= least);
        let number = number.ok_or_else(|| self.expected(wanted))?;
        self.advance();
        Ok(number)
    }

    /// The next word, number or sign; empty at the end.
    fn token(&self) -> &'a str {
        let mut characters = self.rest.char_indices();
        let continues: fn(char) -> bool = match characters.next() {
            Some((_, '0'..='9' | '-' | '−')) => |next| next.is_ascii_digit() || next == '.',
            Some((_, first)) if first.is_alphabetic() => char::is_alphabetic,
            _ => |_| false,
        };
        let end = characters.find(|&(_, next)| !continues(next));
        &self.rest[..end.map_or(self.rest.len(), |(at, _)| at)]
    }

    fn advance(&mut self) {
        self.rest = self.rest[self.token().len()..].trim_start();
    }

    fn take(&mut self, spellings: &[&str]) -> bool {
        let is_next = spellings.iter().any(|spelling| self.token().eq_ignore_ascii_case(spelling));
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expected(&self, wanted: &str) -> Error {
        let formula = quoted(self.formula);
        let column = 1 + self.formula[..self.formula.len() - self.rest.len()].chars().count();
        let found = match self.token() {
            "" => "ends".to_owned(),
            token => format!("has {} at character {column}", quoted(token)),
        };
        Error::new(format!("the sieve {formula} {found} where it needs {wanted}")).help(FORM)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn members(formula: &str) -> Vec<i64> {
        let sieve: Sieve = formula.parse().unwrap();
        (0..12).filter(|&number| sieve.contains(number)).collect()
    }

    fn refusal(formula: &str) -> String {
        formula.parse::<Sieve>().unwrap_err().problems()[0].message().to_owned()
    }

    #[test]
    fn the_major_scale_is_the_sieve_that_xenakis_gave() {
        let major = "not 3@2 and 4@0 or not 3@1 and 4@1 or 3@2 and 4@2 or not 3@0 and 4@3";
        assert_eq!(members(major), [0, 2, 4, 5, 7, 9, 11]);
        assert_eq!(members("!(2@0|3@0)&1 @ 0"), [1, 5, 7, 11]);
        assert_eq!(members("5@-1 OR 12@13"), [1, 4, 9]);
    }

    #[test]
    fn a_period_too_long_to_count_is_none() {
        let sieve: Sieve = "4000000007@0 or 4000000009@1".parse().unwrap();
        assert_eq!((sieve.period(), sieve.contains(1)), (None, true));
    }

    #[test]
    fn a_mistake_is_named_at_its_character() {
        assert!(refusal("3@0 or 0@1").contains("`0` at character 8 where it needs a modulus"));
        assert!(refusal("3@0 4@1").contains("`4` at character 5"));
        assert!(refusal("3@0.5").contains("`0.5` at character 3"));
        assert!(refusal("(3@0").contains("ends where it needs `)`"));
        assert!(refusal("").contains("ends"));
    }

    #[test]
    fn a_formula_past_a_limit_is_refused() {
        assert!(refusal(&"(".repeat(1_000_000)).contains("64 deep"));
        assert!(refusal(&"not ".repeat(1_000_000)).contains("64 deep"));
        assert!(refusal(&"3@0 or ".repeat(1001)).contains("1000 terms"));
    }
}
