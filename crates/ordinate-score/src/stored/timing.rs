//! The tempo and the meters of a score or a voice, under serde.

use ordinate_report::{Error, Result};
use ordinate_time::{Meter, Meters, Ratio, Tempo, r};
use serde::{Deserialize, Serialize};

use super::scalar::{Exact, Text};
use super::shape::Shape;

const QUARTER: Ratio = r(1, 4);

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a tempo with a `bpm`", deny_unknown_fields)]
pub(super) struct StoredTempo<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    beat: Option<Exact>,
    bpm: Shape<'a>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "a meter with `at` and `signature`", deny_unknown_fields)]
pub(super) struct StoredMeter {
    at: Exact,
    signature: Text<Meter>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pickup: Option<Exact>,
}

impl<'a> StoredTempo<'a> {
    pub(super) fn of(tempo: &'a Tempo) -> Self {
        let beat = (tempo.beat() != QUARTER).then_some(Exact(tempo.beat()));
        Self { beat, bpm: tempo.contour().into() }
    }

    pub(super) fn restore(self) -> Result<Tempo> {
        Tempo::new(self.bpm.into(), self.beat.map_or(QUARTER, |beat| beat.0))
    }
}

pub(super) fn store_meters(meters: &Meters) -> Vec<StoredMeter> {
    let store = |(at, meter): &(Ratio, Meter)| StoredMeter {
        at: Exact(*at),
        signature: Text(meter.clone()),
        pickup: meters.pickup().filter(|_| at.is_zero()).map(Exact),
    };
    meters.changes().iter().map(store).collect()
}

pub(super) fn restore_meters(stored: Vec<StoredMeter>) -> Result<Meters> {
    let mut meters = Meters::default();
    let mut latest = None;
    for StoredMeter { at: Exact(at), signature: Text(meter), pickup } in stored {
        if latest == Some(at) {
            return Err(Error::new(format!("two meters start at {at}")));
        } else if latest.is_none() && at.is_zero() {
            meters = Meters::new(meter, pickup.map(|pickup| pickup.0))?;
        } else if pickup.is_some() {
            return Err(Error::new(format!("the meter at {at} has a pickup"))
                .help("only the meter at 0 can have one"));
        } else {
            meters.change(at, meter)?;
        }
        latest = Some(at);
    }
    Ok(meters)
}
