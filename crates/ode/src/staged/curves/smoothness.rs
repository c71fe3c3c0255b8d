//! The choice of smoothness, by marginal likelihood (MacKay 1992).
//!
//! The beliefs r of one `Smoothness` share a scale s:
//!
//! ```text
//! s² = Σ w r² / Σ (1 − w v / s²),    w = (ν + 1) / (ν + (r² + v) / s²)
//! ```
//!
//! v is r's posterior variance. The weight w is 1 under a normal prior; under a Student-t with ν
//! degrees of freedom it is the variational one, which lets a lone sharp turn through. A belief's SD
//! is s / √w.

use super::prior::{Belief, Smoothness};
use crate::Error;

/// ν.
const STUDENT_FREEDOM: f64 = 2.0;
/// The usual scale counts as this many well-determined beliefs.
const USUAL_WEIGHT: f64 = 1.0;

/// The beliefs about every curve.
#[derive(Debug, Clone)]
pub(crate) struct Beliefs {
    pub(crate) all: Vec<Belief>,
    scales: Vec<(Smoothness, f64)>,
}

impl Beliefs {
    pub(crate) fn new(all: Vec<Belief>, parameters: usize) -> Result<Self, Error> {
        let mut scales = Vec::new();
        for own in &all {
            let is_sound =
                own.level.0.iter().all(|term| term.weight.is_finite() && term.index < parameters);
            if !(is_sound && own.mean.is_finite() && own.sd.is_normal() && own.sd > 0.0) {
                let problem =
                    "a belief needs a level of this fit's curves, a finite mean and a positive SD";
                return Err(Error::Invalid(problem.into()));
            }
            let shared = own.smoothness.map(|smoothness| (smoothness, smoothness.usual));
            scales.extend(shared.filter(|shared| !scales.contains(shared)));
        }
        Ok(Self { all, scales })
    }

    /// s, or nought if no belief has it.
    pub(crate) fn scale(&self, smoothness: Smoothness) -> f64 {
        self.scales.iter().find(|own| own.0 == smoothness).map_or(0.0, |own| own.1)
    }

    /// The parameters that the priors, and not the data, have fixed. `variances` are each belief's v.
    pub(crate) fn freedom(&self, variances: &[f64]) -> f64 {
        self.all.iter().zip(variances).map(|(own, variance)| variance / own.sd.powi(2)).sum()
    }

    /// Takes one step toward the best scales and weights, and gives the most that any SD's log moved.
    pub(crate) fn update(&mut self, parameters: &[f64], variances: &[f64]) -> f64 {
        let mut moved: f64 = 0.0;
        for (smoothness, scale) in &mut self.scales {
            let each = self.all.iter_mut().zip(variances);
            let members: Vec<_> =
                each.filter(|(own, _)| own.smoothness == Some(*smoothness)).collect();
            let mut squares = USUAL_WEIGHT * smoothness.usual.powi(2);
            let mut determined = USUAL_WEIGHT;
            for (own, variance) in &members {
                squares += (*scale * own.residual(parameters)).powi(2);
                determined += (1.0 - *variance / own.sd.powi(2)).max(0.0);
            }
            let next = (squares / determined).sqrt();
            for (own, variance) in members {
                let square = own.level.at(parameters).powi(2) + variance;
                let weight = match smoothness.has_heavy_tails {
                    true => (STUDENT_FREEDOM + 1.0) / (STUDENT_FREEDOM + square / scale.powi(2)),
                    false => 1.0,
                };
                let sd = next / weight.sqrt();
                moved = moved.max((sd / own.sd).ln().abs());
                own.sd = sd;
            }
            *scale = next;
        }
        moved
    }
}
