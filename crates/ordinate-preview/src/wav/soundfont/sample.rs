//! A recorded sound. A compressed one is decoded when it is first played.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::vorbis::decode;

/// The most points in all the decoded samples of a file: 1 GiB.
pub(super) const MAX_DECODED: usize = 1 << 29;

/// One value of a sample: 16 bits, the low byte first.
pub(super) type Point = [u8; 2];

#[derive(Debug)]
pub(super) struct Sample {
    pub(super) name: String,
    /// Its place in the file's sample data: in points, or in bytes if it is compressed.
    pub(super) place: Range<usize>,
    /// In points of the sample data, or from its own start if it is compressed.
    pub(super) looped: Range<usize>,
    pub(super) rate: u32,
    pub(super) root_key: u8,
    pub(super) cents: i8,
    /// Present if it is compressed; and then empty if it is damaged.
    pub(super) decoded: Option<OnceLock<Vec<Point>>>,
    /// How many more points its file may decode.
    pub(super) room: Arc<AtomicUsize>,
}

impl Sample {
    /// Whether all of it lies within `data`, the file's samples.
    pub(super) fn lies_in(&self, data: &[u8]) -> bool {
        let length = if self.decoded.is_some() { data.len() } else { data.len() / 2 };
        !self.place.is_empty() && self.place.end <= length && self.rate > 0
    }

    /// The points that its loop is counted in, and its own place among them. A zone's offsets may
    /// reach beyond that place.
    pub(super) fn points<'a>(&'a self, data: &'a [u8]) -> Option<(&'a [Point], Range<usize>)> {
        let Some(decoded) = &self.decoded else {
            return Some((data.as_chunks().0, self.place.clone()));
        };
        let stream = data.get(self.place.clone())?;
        let points = decoded.get_or_init(|| {
            let fits = |points: &Vec<Point>| {
                self.room
                    .fetch_update(Relaxed, Relaxed, |room| room.checked_sub(points.len()))
                    .is_ok()
            };
            decode(stream).filter(fits).unwrap_or_default()
        });
        (!points.is_empty()).then_some((points, 0..points.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_samples_of_a_file_share_one_limit() {
        // It has 4,400 points.
        let data = include_bytes!("../../../tests/data/sine.ogg");
        let room = Arc::new(AtomicUsize::new(10_000));
        let sample = || Sample {
            name: String::new(),
            place: 0..data.len(),
            looped: 0..0,
            rate: 44_100,
            root_key: 60,
            cents: 0,
            decoded: Some(OnceLock::new()),
            room: Arc::clone(&room),
        };
        assert_eq!(
            [sample(), sample(), sample()].map(|it| it.points(data).is_some()),
            [true, true, false]
        );
    }
}
