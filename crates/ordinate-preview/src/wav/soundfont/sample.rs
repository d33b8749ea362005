//! A recorded sound. A compressed one is decoded when it is first played.

use std::ops::Range;
use std::sync::OnceLock;

use super::vorbis::decode;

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
        let points = decoded.get_or_init(|| decode(stream).unwrap_or_default());
        (!points.is_empty()).then_some((points, 0..points.len()))
    }
}
