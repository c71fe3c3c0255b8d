//! One series' fit, and what is uncertain in it.

use super::dispersion::Dispersion;
use crate::squares::envelope::Root;
use crate::staged::NaturalHistory;
use crate::staged::curves::basis::Curves;
use crate::staged::history::DOUBTS;
use crate::{Rates, Series, Warning};
use nalgebra::DVector;

/// Parameters with a natural history: all that the undiagnosed depend on.
#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub(crate) parameters: DVector<f64>,
    pub(crate) history: NaturalHistory,
}

#[derive(Debug, Clone)]
pub(crate) struct Fitted {
    pub(crate) series: Series,
    pub(crate) rates: Rates,
    pub(crate) curves: Curves,
    pub(crate) best: Point,
    /// Of the curvature there, whose inverse is the normal approximation's covariance.
    pub(crate) root: Root,
    /// How the best parameters move with one SD of each doubt about the natural history.
    pub(super) by_doubt: [DVector<f64>; DOUBTS],
    /// Draws that stand in place of the normal approximation, if there are any.
    pub(crate) draws: Vec<DVector<f64>>,
    pub(crate) dispersion: Dispersion,
    /// The SDs of the beliefs about each curve, and the counts' weights, as they were chosen.
    pub(super) sds: Vec<f64>,
    pub(super) weights: Vec<f64>,
    /// The SD of an ordinary year's shock to detection.
    pub(crate) shock: f64,
    pub(crate) warnings: Vec<Warning>,
}

impl Fitted {
    /// What `parameters` would be if the natural history were off by so many SDs.
    pub(crate) fn doubted(&self, parameters: &DVector<f64>, doubts: [f64; DOUBTS]) -> Point {
        let moves = self.by_doubt.iter().zip(doubts);
        Point {
            parameters: moves.fold(parameters.clone(), |sum, (by, doubt)| sum + by * doubt),
            history: self.best.history.doubted(doubts),
        }
    }

    /// The parameters at these coordinates, which under the normal approximation are standard normals.
    pub(crate) fn at(&self, whitened: &[f64]) -> DVector<f64> {
        let mut offset = DVector::from_column_slice(whitened);
        self.root.colour(offset.as_mut_slice());
        offset + &self.best.parameters
    }
}
