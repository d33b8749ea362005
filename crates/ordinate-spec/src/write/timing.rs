//! The tempo and the meters of the score, or of a voice.

use std::io;

use ordinate_time::{Curve, Meters, Ratio, Tempo, r};

use super::contour;
use super::markup::Markup;

pub(super) fn tempo(xml: &mut Markup<'_>, tempo: &Tempo, name: Option<&str>) -> io::Result<()> {
    xml.begin("tempo").set_unless("beat", tempo.beat(), r(1, 4));
    if let Some(name) = name {
        xml.text("text", name);
    }
    contour::value_or_segments(xml, "bpm", tempo.contour(), Curve::Exponential)?;
    xml.end()
}

pub(super) fn meters(xml: &mut Markup<'_>, meters: &Meters) -> io::Result<()> {
    meters.changes().iter().try_for_each(|(at, meter)| {
        let pickup = meters.pickup().filter(|_| at.is_zero());
        xml.begin("meter").set_unless("at", *at, Ratio::ZERO).set("signature", meter);
        xml.set_some("pickup", pickup).end()
    })
}
