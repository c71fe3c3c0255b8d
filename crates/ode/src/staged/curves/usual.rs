//! Our own priors. With c a curve's coefficients:
//!
//! ```text
//! a spline:   (c_(k+1) − c_k) − 0.8 (c_k − c_(k−1)) is small
//! a line:     c_(k+1) − c_k is small, and the mean of c is normal
//! shocks:     c_k is small
//! a walk:     c_(k+1) − c_k is normal, and so is the mean of c
//! ```

use super::prior::{Belief, CurvePrior, Smoothness};
use crate::staged::{Curve, CurveName};

/// A trend loses this share of itself at each knot, so that it does not run on where data end.
const DAMPING: f64 = 0.2;
/// The SD of a spline's first rise, which matters only where no data reach.
const FIRST_RISE: f64 = 1.0;

/// Heavy tails let an outbreak, or a year with few tests, stand alone.
const INFECTIONS: Smoothness = Smoothness::heavy_tailed("infections", 0.15);
/// The first wave rose and fell far faster than any since, and must not set the scale for today.
const FIRST_WAVE: Smoothness = Smoothness::heavy_tailed("the first wave", 0.15);
const FIRST_WAVE_ENDS: f64 = 1990.0;
pub(crate) const SHOCKS: Smoothness = Smoothness::heavy_tailed("detection shocks", 0.03);
const DETECTION: Smoothness = Smoothness::normal("detection", 0.08);
/// Arrivals come in waves.
const ARRIVALS: Smoothness = Smoothness::heavy_tailed("arrivals", 0.15);
const WAVES: Smoothness = Smoothness::heavy_tailed("arrival shocks", 0.08);
const RATIOS: Smoothness = Smoothness::normal("stage ratios", 0.1);

/// The mean and SD of a curve's level. Those of the infections and the arrivals are left to the data.
pub(crate) fn level(name: CurveName) -> (f64, f64) {
    match name {
        CurveName::Infections | CurveName::Arrivals => (0.0, f64::INFINITY),
        CurveName::DetectionShocks | CurveName::ArrivalShocks => (0.0, f64::INFINITY),
        // From a wait of months to one of decades.
        CurveName::Detection => (-1.8, 2.0),
        // People with low counts have symptoms, and are found sooner.
        CurveName::StageRatio(2) => (0.1, 0.3),
        CurveName::StageRatio(3) => (0.15, 0.3),
        CurveName::StageRatio(_) => (0.6, 0.7),
        CurveName::Prompt => (-2.5, 2.0),
        CurveName::BornAbroad => (-1.5, 2.0),
        CurveName::ArrivalRatio => (-1.0, 3.0),
        CurveName::YearsHere => (9_f64.ln(), 0.4),
        CurveName::YearsBeforeArrival => (6_f64.ln(), 0.5),
        CurveName::MigrantDetection => (0.0, 0.3),
        CurveName::Screening => (0.4_f64.ln(), 1.0),
        CurveName::LaterScreening => (0.25_f64.ln(), 0.7),
    }
}

/// With no dates of arrival, the data cannot tell screening from when people came, so it is held nearer
/// to its usual level: with the belief above, to an SD of 0.5.
pub(crate) fn undated_screening(screening: &Curve) -> Belief {
    let size = screening.indices.len();
    Belief::normal(
        screening.sum(0, &vec![1.0 / size as f64; size]),
        level(CurveName::Screening).0,
        3_f64.sqrt().recip(),
    )
}

/// Arrivals are within a few hundred times of the infections here. That matters only where either is
/// next to nothing, and would otherwise fall without end.
pub(crate) fn arrivals_beside(infections: &Curve, arrivals: &Curve) -> Belief {
    let ((mean, sd), last) = (level(CurveName::ArrivalRatio), *arrivals.years().end());
    Belief::normal(arrivals.at(last - 2) - infections.at(last - 2), mean, sd)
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
        let walk = |step: f64| {
            let steps =
                (1..size).map(|next| Belief::normal(curve.sum(next - 1, &[-1.0, 1.0]), 0.0, step));
            steps.chain(on_average()).collect()
        };
        match curve.name() {
            CurveName::Arrivals => spline(ARRIVALS),
            CurveName::ArrivalShocks => sliding(&[1.0], WAVES),
            CurveName::Prompt | CurveName::ArrivalRatio => walk(0.5),
            CurveName::BornAbroad | CurveName::Screening => walk(0.3),
            CurveName::YearsHere => walk(0.1),
            CurveName::YearsBeforeArrival
            | CurveName::MigrantDetection
            | CurveName::LaterScreening => on_average(),
            CurveName::Infections => {
                let mut beliefs = spline(INFECTIONS);
                let is_early = |first: &usize| curve.times(first + 1)[1] < FIRST_WAVE_ENDS;
                let goes_on = f64::from(*curve.years().end()) > FIRST_WAVE_ENDS;
                (0..size - 2)
                    .filter(|first| goes_on && is_early(first))
                    .for_each(|first| beliefs[first].smoothness = Some(FIRST_WAVE));
                beliefs
            }
            CurveName::Detection => [spline(DETECTION), at_end()].concat(),
            CurveName::DetectionShocks => sliding(&[1.0], SHOCKS),
            CurveName::StageRatio(_) => [sliding(&[-1.0, 1.0], RATIOS), on_average()].concat(),
        }
    }
}
