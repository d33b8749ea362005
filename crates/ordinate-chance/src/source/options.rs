//! Offers as the sources that hold other sources read them.

use ordinate_time::Value;

use super::Offer;

/// The most values that an offer made from other offers lists.
pub(crate) const LONGEST_OFFER: usize = 4096;

/// An offer, in the two forms that can be combined.
pub(crate) enum Options {
    Points(Vec<(Value, f64)>),
    Range(f64, f64),
}

impl Options {
    /// Of a wide range of whole numbers, only those near the one `drawn` are kept.
    pub(crate) fn new(offer: Offer, drawn: &Value) -> Self {
        match offer {
            Offer::Only => Self::Points(vec![(drawn.clone(), 1.0)]),
            Offer::Listed(points) => Self::Points(points),
            Offer::Real { min, max } => Self::Range(min, max),
            Offer::Whole { min, max } => {
                let (center, reach) =
                    (drawn.number().unwrap_or_default() as i64, LONGEST_OFFER as i64 / 2);
                let near =
                    min.max(center.saturating_sub(reach))..=max.min(center.saturating_add(reach));
                Self::Points(near.map(|whole| (whole.into(), 1.0)).collect())
            }
        }
    }
}
