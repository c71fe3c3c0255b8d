//! The curves' priors, as residuals, and the choice of their smoothness.
//!
//! Each `Penalty` is a weighted sum r of parameters with a normal or Student-t prior about a mean.
//! Those of one `Family` share a scale s, which is chosen by marginal likelihood (MacKay 1992):
//!
//! ```text
//! s² = Σ w r² / Σ (1 − w v / s²),    w = (ν + 1) / (ν + (r² + v) / s²)
//! ```
//!
//! v is r's posterior variance. The weight w is 1 under a normal prior; under a Student-t with ν
//! degrees of freedom it is the variational one, which lets a lone sharp turn through.

use super::STAGES;
use super::curves::{Curves, Term, sum};
use nalgebra::DMatrix;
use std::ops::Range;

/// A trend loses this share of itself at each knot, so that it does not run on where data end.
const DAMPING: f64 = 0.2;
/// ν. Tails this heavy let an outbreak or a year with few tests stand alone.
const STUDENT_FREEDOM: f64 = 2.0;
/// The mean and SD of ln(δ_(i+1) / δ_i). People with low counts have symptoms, and are found sooner.
pub(super) const RATIOS: [(f64, f64); STAGES - 1] = [(0.1, 0.3), (0.15, 0.3), (0.6, 0.7)];
/// The SD of a spline's first rise, which matters only where no data reach.
const FIRST_RISE: f64 = 1.0;
/// The mean and SD of ln δ_1 at the end: from a wait of months to one of decades.
pub(super) const DETECTION: (f64, f64) = (-1.8, 2.0);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Family {
    Infection,
    Detection,
    Shock,
    Ratio,
}

const FAMILIES: [Family; 4] = [Family::Infection, Family::Detection, Family::Shock, Family::Ratio];

impl Family {
    /// The scale of an ordinary epidemic, on which a short or thin series falls back.
    fn usual_scale(self) -> f64 {
        match self {
            Self::Infection => 0.15,
            Self::Detection => 0.08,
            Self::Shock => 0.03,
            Self::Ratio => 0.1,
        }
    }

    fn is_student(self) -> bool {
        matches!(self, Self::Infection | Self::Shock)
    }
}

/// The usual scale counts as this many well-determined penalties.
const USUAL_WEIGHT: f64 = 1.0;

#[derive(Debug, Clone)]
pub(super) struct Penalty {
    pub(super) terms: Vec<Term>,
    mean: f64,
    /// `None` if its SD is fixed.
    family: Option<Family>,
    /// s / √w.
    pub(super) sd: f64,
}

impl Penalty {
    pub(super) fn residual(&self, parameters: &[f64]) -> f64 {
        (sum(&self.terms, parameters) - self.mean) / self.sd
    }

    fn variance(&self, covariance: &DMatrix<f64>) -> f64 {
        let pairs = self.terms.iter().flat_map(|a| self.terms.iter().map(move |b| (a, b)));
        pairs.map(|(a, b)| a.weight * b.weight * covariance[(a.index, b.index)]).sum()
    }
}

#[derive(Debug, Clone)]
pub(super) struct Priors {
    pub(super) penalties: Vec<Penalty>,
    /// Each family's s.
    scales: [f64; FAMILIES.len()],
}

fn terms(first: usize, weights: &[f64]) -> Vec<Term> {
    weights.iter().zip(first..).map(|(&weight, index)| Term { index, weight }).collect()
}

/// `weights` on every run of parameters that they fit.
fn sliding(at: &Range<usize>, weights: &[f64], family: Family) -> Vec<Penalty> {
    let penalty = |first| Penalty {
        terms: terms(first, weights),
        mean: 0.0,
        family: Some(family),
        sd: family.usual_scale(),
    };
    (at.start..at.end + 1 - weights.len()).map(penalty).collect()
}

fn fixed(first: usize, weights: &[f64], (mean, sd): (f64, f64)) -> Penalty {
    Penalty { terms: terms(first, weights), mean, family: None, sd }
}

impl Priors {
    pub(super) fn new(curves: &Curves) -> Self {
        // This rise, less what is left of the one before.
        let turn = [1.0 - DAMPING, DAMPING - 2.0, 1.0];
        let mut penalties = [
            sliding(&curves.infection_at, &turn, Family::Infection),
            sliding(&curves.detection_at, &turn, Family::Detection),
            sliding(&curves.shocks_at, &[1.0], Family::Shock),
        ]
        .concat();
        for spline in [&curves.infection_at, &curves.detection_at] {
            penalties.push(fixed(spline.start, &[-1.0, 1.0], (0.0, FIRST_RISE)));
        }
        penalties.push(fixed(curves.detection_at.end - 2, &[1.0], DETECTION));
        for (at, prior) in curves.ratios_at.iter().zip(RATIOS) {
            penalties.extend(sliding(at, &[-1.0, 1.0], Family::Ratio));
            penalties.push(fixed(at.start, &vec![1.0 / at.len() as f64; at.len()], prior));
        }
        Self { penalties, scales: FAMILIES.map(Family::usual_scale) }
    }

    /// The SD of an ordinary year's shock.
    pub(super) fn shock(&self) -> f64 {
        self.scales[Family::Shock as usize]
    }

    /// The parameters that the priors, and not the data, have fixed.
    pub(super) fn freedom(&self, covariance: &DMatrix<f64>) -> f64 {
        self.penalties.iter().map(|own| own.variance(covariance) / own.sd.powi(2)).sum()
    }

    /// Takes one step toward the best scales and weights, and gives the most that any SD's log moved.
    pub(super) fn update(&mut self, parameters: &[f64], covariance: &DMatrix<f64>) -> f64 {
        let mut moved: f64 = 0.0;
        for (family, scale) in FAMILIES.into_iter().zip(&mut self.scales) {
            let mut members: Vec<_> =
                self.penalties.iter_mut().filter(|own| own.family == Some(family)).collect();
            let mut squares = USUAL_WEIGHT * family.usual_scale().powi(2);
            let mut determined = USUAL_WEIGHT;
            for own in &members {
                squares += (*scale * own.residual(parameters)).powi(2);
                determined += (1.0 - own.variance(covariance) / own.sd.powi(2)).max(0.0);
            }
            let change = (squares / determined).sqrt() / *scale;
            for own in &mut members {
                let square = sum(&own.terms, parameters).powi(2) + own.variance(covariance);
                let weight = match family.is_student() {
                    true => (STUDENT_FREEDOM + 1.0) / (STUDENT_FREEDOM + square / scale.powi(2)),
                    false => 1.0,
                };
                let sd = *scale * change / weight.sqrt();
                moved = moved.max((sd / own.sd).ln().abs());
                own.sd = sd;
            }
            *scale *= change;
        }
        moved
    }
}
