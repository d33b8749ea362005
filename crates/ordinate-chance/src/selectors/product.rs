//! Sources multiplied together.

use super::arithmetic::Operation;
use super::combination::Combination;
use crate::IntoSource;
use crate::catalogue::source;

/// `a` times `b`, and any more that [`and`](Product::and) adds; exact where all of them are.
#[track_caller]
pub fn product<A, B>(a: impl IntoSource<A>, b: impl IntoSource<B>) -> Product {
    Product::new().and(a).and(b)
}

source! {
    Selector Product("product", |given| Combination::start(given, Operation::Multiply)):
        "Multiplies the values of two or more sources";
    example r#"<product><cycle values="1/8 1/8 1/4"/><choice values="1 2/3 3/2"/></product>"#;
    holds SOURCES;
}
