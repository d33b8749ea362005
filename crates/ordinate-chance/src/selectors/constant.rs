//! One value, or an `@name`, where a spec wants an element.

use ordinate_report::Result;
use ordinate_time::Value;

use crate::catalogue::{Given, source};
use crate::{Running, Source};

/// Gives `value` at every step. A script can pass the value itself; a spec needs this within `sum` and the like.
#[track_caller]
pub fn constant(value: impl Into<Value>) -> Constant {
    Constant::new().value(value)
}

source! {
    Selector Constant("constant", start): "One value, or the `@name` of a contour or a source, as an element";
    example r#"<constant value="7"/>"#;
    holds NOTHING;
    value: value = required, "A number, a pitch, a group or an `@name`";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let value = given.value("value").unwrap_or_else(|| 0.into());
    Ok(given.setup.held(0, &Source::new(value)))
}
