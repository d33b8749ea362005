//! The distribution whose density is made of straight lines.

use std::sync::Arc;

use ordinate_report::{Error, Result};

use super::{Distribution, bounded};
use crate::catalogue::{Fault, Given, unequal_lists};
use crate::math::{between, trapezoid_quantile};
use crate::{Domain, IntoSource, Running};

/// Adjoining trapezoids from `min` to `max`, given by their `widths`, `origins` and `goals`.
#[track_caller]
pub fn piecewise<A, B>(min: impl IntoSource<A>, max: impl IntoSource<B>) -> Piecewise {
    Piecewise::new().min(min).max(max)
}

bounded! {
    Piecewise("piecewise", start): "A density drawn with straight lines, gaps allowed";
    example r#"<piecewise min="36" max="96" widths="2 1 2" origins="0 0 3" goals="2 0 0"/>"#;
    widths: weights(Domain::NOT_NEGATIVE) = required, "The width of each piece, against the others";
    origins: weights(Domain::NOT_NEGATIVE) = required, "The height of the density where each piece starts";
    goals: weights(Domain::NOT_NEGATIVE) = required, "The height of the density where each piece ends";
}

fn start(given: &mut Given<'_, '_>) -> Result<Running> {
    let widths = ("widths", given.length("widths"));
    for name in ["origins", "goals"] {
        if given.length(name) != widths.1 {
            return Err(given.blame(name, unequal_lists((name, given.length(name)), widths)));
        }
    }
    Pieces::start(given)
}

#[derive(Clone, Default)]
struct Pieces {
    bounds: (f64, f64),
    width: f64,
    area: f64,
    /// Only those that have area.
    pieces: Arc<Vec<Piece>>,
}

#[derive(Clone)]
struct Piece {
    /// The running sums of width, and of area, before and after it.
    widths: (f64, f64),
    areas: (f64, f64),
    origin: f64,
    goal: f64,
}

impl Distribution for Pieces {
    fn new(numbers: &[f64], bounds: (f64, f64)) -> Result<Self, Fault> {
        let mut distribution = Self::default();
        distribution.renew(numbers, bounds).map(|()| distribution)
    }

    fn renew(&mut self, numbers: &[f64], bounds: (f64, f64)) -> Result<(), Fault> {
        let (widths, heights) = numbers.split_at(numbers.len() / 3);
        let (origins, goals) = heights.split_at(widths.len());
        let [widest, tallest] =
            [widths, heights].map(|list| list.iter().copied().fold(0.0, f64::max));
        let pieces = Arc::make_mut(&mut self.pieces);
        pieces.clear();
        pieces.reserve(widths.len());
        (self.bounds, self.width, self.area) = (bounds, 0.0, 0.0);
        for ((width, &origin), &goal) in widths.iter().zip(origins).zip(goals) {
            let (width, height) = (width / widest, origin / tallest + goal / tallest);
            let widths = (self.width, self.width + width);
            let areas = (self.area, self.area + width * height);
            if areas.1 > areas.0 {
                pieces.push(Piece { widths, areas, origin, goal });
            }
            (self.width, self.area) = (widths.1, areas.1);
        }
        if pieces.is_empty() {
            let error = Error::new("no piece has both width and height, so no value can be drawn");
            return Err(Fault("widths", error.help("keep the width and a height of one above 0")));
        }
        Ok(())
    }

    fn quantile(&self, u: f64) -> f64 {
        let target = u * self.area;
        let index = self.pieces.partition_point(|piece| piece.areas.1 <= target);
        let Some(piece) = self.pieces.get(index).or(self.pieces.last()) else {
            return self.bounds.0;
        };
        let within = (target - piece.areas.0) / (piece.areas.1 - piece.areas.0);
        let share = trapezoid_quantile(piece.origin, piece.goal, within);
        between(
            self.bounds.0,
            self.bounds.1,
            between(piece.widths.0, piece.widths.1, share) / self.width,
        )
    }
}
