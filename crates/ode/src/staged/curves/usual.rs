//! Our own priors. With c a curve's coefficients:
//!
//! ```text
//! a spline:   (c_(k+1) − c_k) − 0.8 (c_k − c_(k−1)) is small
//! a line:     c_(k+1) − c_k is small, and the mean of c is normal
//! shocks:     c_k is small
//! ```

use super::prior::{Belief, CurvePrior, Smoothness};
use crate::staged::{Curve, CurveName};

/// A trend loses this share of itself at each knot, so that it does not run on where data end.
const DAMPING: f64 = 0.2;
/// The SD of a spline's first rise, which matters only where no data reach.
const FIRST_RISE: f64 = 1.0;

/// Heavy tails let an outbreak, or a year with few tests, stand alone.
const INFECTIONS: Smoothness = Smoothness::heavy_tailed("infections", 0.15);
pub(crate) const SHOCKS: Smoothness = Smoothness::heavy_tailed("detection shocks", 0.03);
const DETECTION: Smoothness = Smoothness::normal("detection", 0.08);
const RATIOS: Smoothness = Smoothness::normal("stage ratios", 0.1);

/// The mean and SD of a curve's level. That of the infections is left to the data.
pub(crate) fn level(name: CurveName) -> (f64, f64) {
    match name {
        CurveName::Infections | CurveName::DetectionShocks => (0.0, f64::INFINITY),
        // From a wait of months to one of decades.
        CurveName::Detection => (-1.8, 2.0),
        // People with low counts have symptoms, and are found sooner.
        CurveName::StageRatio(2) => (0.1, 0.3),
        CurveName::StageRatio(3) => (0.15, 0.3),
        CurveName::StageRatio(_) => (0.6, 0.7),
    }
}

/// The prior that each curve has unless it is given another.
#[derive(Debug, Clone, Copy, Default)]
pub struct UsualPrior;

impl CurvePrior for UsualPrior {
    fn beliefs(&self, curve: &Curve) -> Vec<Belief> {
        let (size, (mean, sd)) = (curve.indices.len(), level(curve.name()));
        let sliding = |weights: &[f64], smoothness| -> Vec<_> {
            let each = 0..=size - weights.len();
            each.map(|first| Belief::small(curve.sum(first, weights), smoothness)).collect()
        };
        let spline = |smoothness| {
            let first_rise = Belief::normal(curve.sum(0, &[-1.0, 1.0]), 0.0, FIRST_RISE);
            [sliding(&[1.0 - DAMPING, DAMPING - 2.0, 1.0], smoothness), vec![first_rise]].concat()
        };
        let at_end = || vec![Belief::normal(curve.sum(size - 2, &[1.0]), mean, sd)];
        let on_average =
            || vec![Belief::normal(curve.sum(0, &vec![1.0 / size as f64; size]), mean, sd)];
        match curve.name() {
            CurveName::Infections => spline(INFECTIONS),
            CurveName::Detection => [spline(DETECTION), at_end()].concat(),
            CurveName::DetectionShocks => sliding(&[1.0], SHOCKS),
            CurveName::StageRatio(_) => [sliding(&[-1.0, 1.0], RATIOS), on_average()].concat(),
        }
    }
}
