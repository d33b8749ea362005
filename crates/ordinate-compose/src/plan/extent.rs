//! Starting the count and the length of an element, which may be drawn.

use ordinate_chance::Source;
use ordinate_time::Value;

use super::host::{Purpose, start};
use super::setting::Setting;
use crate::build::Written;
use crate::resolve::tree;
use crate::source::{Count, Length};
use crate::value::Amount;

/// The count that was given as `attribute`. After a mistake, which is reported, it is 0.
pub(super) fn count(count: &tree::Count, attribute: &str, setting: Setting<'_>) -> Count {
    match count {
        tree::Count::Fixed(count) => Count::Fixed(*count),
        tree::Count::Drawn(written) => {
            let check = |value: &Value| Count::read(value).map(drop);
            let source = start(
                written,
                setting.path.name(attribute),
                Purpose::new(attribute, &check),
                setting,
            );
            source.map_or(Count::Fixed(Some(0)), |source| Count::Drawn(source.into()))
        }
    }
}

/// The length that was given as `attribute`, if one was and it is right.
pub(super) fn length(
    written: Option<&Written<Source>>,
    attribute: &str,
    setting: Setting<'_>,
) -> Option<Length> {
    let check = |value: &Value| Amount::check_listed(value, setting.clock.bars(), attribute);
    let purpose = Purpose { lists_times: true, ..Purpose::new(attribute, &check) };
    start(written?, setting.path.name(attribute), purpose, setting)
        .map(|source| Length(source.into()))
}
