//! A hidden pool that may rise or fall, and evidence on scale.

mod communities;
mod coverage;
mod disclosure;
mod enumeration;
mod evidence;
mod fieldwork;
mod gibbs;
mod properties;
mod ranks;
mod reference;

use undercount_removal::GrowthPrior;

/// A prior unlike ours: normal steps that drift up by a tenth, or wider ones that do not drift.
struct Drifting;

impl GrowthPrior for Drifting {
    fn ln_density(&self, which: usize, change: f64) -> f64 {
        let (drift, sd) = [(0.1, 0.08), (0.0, 0.3)][which];
        -0.5 * ((change - drift) / sd).powi(2)
    }

    fn weights(&self) -> Vec<f64> {
        vec![3.0, 1.0]
    }
}
