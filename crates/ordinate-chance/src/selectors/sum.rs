//! Sources added together.

use super::arithmetic::Operation;
use super::combination::Combination;
use crate::IntoSource;
use crate::catalogue::source;

/// `a` plus `b`, and any more that [`and`](Sum::and) adds; exact where all of them are.
#[track_caller]
pub fn sum<A, B>(a: impl IntoSource<A>, b: impl IntoSource<B>) -> Sum {
    Sum::new().and(a).and(b)
}

source! {
    Selector Sum("sum", |given| Combination::start(given, Operation::Add)):
        "Adds the values of two or more sources";
    example r#"<sum><cycle values="60 64 67"/><choice values="-12 0 12"/></sum>"#;
    holds SOURCES;
}
