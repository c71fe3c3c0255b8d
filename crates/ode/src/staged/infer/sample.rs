//! The posterior as a target for MCMC, at the smoothness and the dispersion that the search chose.
//!
//! ```text
//! θ = θ̂ + U⁻¹ z,    where UᵀU is the curvature at the best fit θ̂
//! ```
//!
//! A state is z. If the normal approximation were exact, z would be independent standard normals.

use super::fitted::Fitted;
use crate::staged::posterior::density::Posterior;
use undercount_mcmc::Target;

pub(crate) struct Whitened<'a> {
    pub(crate) fitted: &'a Fitted,
    pub(crate) posterior: &'a Posterior<'a>,
}

impl Target for Whitened<'_> {
    fn ln_density(&self, state: &[f64]) -> f64 {
        let cost = self.posterior.cost(self.fitted.at(state).as_slice());
        cost.map_or(f64::NEG_INFINITY, |cost| -0.5 * cost)
    }

    fn ln_density_and_gradient(&self, state: &[f64], gradient: &mut [f64]) -> f64 {
        let ln_density =
            self.posterior.ln_density_and_gradient(self.fitted.at(state).as_slice(), gradient);
        self.fitted.root.whiten(gradient);
        ln_density
    }
}
