//! Contours as segments.

use std::io;

use ordinate_time::{Contour, Curve, Ratio, Value};

use super::markup::Markup;

/// Writes a constant as the attribute `name` of the open tag, and any other as its segments.
pub(super) fn value_or_segments(
    xml: &mut Markup<'_>,
    name: &str,
    contour: &Contour<f64>,
    usual: Curve,
) -> io::Result<()> {
    let first = contour.segments().first().map(|segment| *segment.origin());
    match first.filter(|&value| Contour::constant(value).as_ref() == Ok(contour)) {
        Some(value) => {
            xml.set(name, Value::real(value));
            Ok(())
        }
        None => segments(xml, contour, usual),
    }
}

/// Writes each segment, less what it takes from the one before. The open tag takes any `loop`.
pub(super) fn segments(
    xml: &mut Markup<'_>,
    contour: &Contour<f64>,
    usual: Curve,
) -> io::Result<()> {
    xml.set_unless("loop", contour.is_looping(), false);
    let (mut last_to, mut last_goal) = (Ratio::ZERO, None);
    for segment in contour.segments() {
        let (origin, goal) = (*segment.origin(), *segment.goal());
        xml.begin("segment").set_unless("from", segment.from(), last_to).set("to", segment.to());
        xml.set_some("origin", (last_goal != Some(origin)).then(|| Value::real(origin)));
        xml.set_some("goal", (goal != origin).then(|| Value::real(goal)));
        xml.set_unless("curve", segment.curve(), usual).end()?;
        (last_to, last_goal) = (segment.to(), Some(goal));
    }
    Ok(())
}
