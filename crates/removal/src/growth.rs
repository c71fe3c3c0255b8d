//! Priors on how the hidden pool changes from one round to the next.
//!
//! ```text
//! Pr(H′ = h′ | H = h) = f(ln(h′ / h)) / h′ / Z(h),    Z(h) = Σ over all h′ ≥ 1
//! ```
//!
//! f is `ln_density`'s exponential, and ln(h′ / h) is the `change`. Left without Z, the prior would
//! favour tiny pools.

use crate::error::{Error, require};
use std::ops::RangeInclusive;

/// One or more densities for ln(H′ / H), of which one holds for the whole survey.
pub trait GrowthPrior: Send + Sync {
    /// The log of density number `which` at `change`, up to a constant: the engines normalise each
    /// over the whole numbers. It may be negative infinity, but should allow a change of 0.
    fn ln_density(&self, which: usize, change: f64) -> f64;

    /// Each density's prior weight, up to a common factor. The default is one density.
    fn weights(&self) -> Vec<f64> {
        vec![1.0]
    }

    /// Lets the engines take their quicker path for our own prior.
    #[doc(hidden)]
    fn as_laplace(&self) -> Option<Laplace> {
        None
    }
}

impl<P: GrowthPrior + ?Sized> GrowthPrior for std::sync::Arc<P> {
    fn ln_density(&self, which: usize, change: f64) -> f64 {
        P::ln_density(self, which, change)
    }

    fn weights(&self) -> Vec<f64> {
        P::weights(self)
    }

    fn as_laplace(&self) -> Option<Laplace> {
        P::as_laplace(self)
    }
}

/// The values of σ that are summed side by side.
pub(crate) const LANES: usize = 8;

/// Half of the eight-point Gauss-Legendre rule on −1 to 1: each place, and its weight.
const GAUSS: [(f64, f64); LANES / 2] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// Density exp(−|change| / σ), with σ log-uniform: mostly small changes, and now and then a jump.
/// By default σ, the mean change a round, is from 0.02 to 0.5.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Laplace {
    lower: f64,
    upper: f64,
}

/// One value of σ, with its share of the prior.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub(crate) mean: f64,
    pub(crate) weight: f64,
}

impl Default for Laplace {
    fn default() -> Self {
        Self { lower: *Self::STEPS.start(), upper: *Self::STEPS.end() }
    }
}

impl Laplace {
    /// The values that σ may take. The engine's lattice is made for these.
    pub const STEPS: RangeInclusive<f64> = 0.02..=0.5;
    /// The rules that stand for σ's range when this is used as any other prior would be.
    const PLAIN_RULES: usize = 2;

    /// The default range.
    pub fn new() -> Self {
        Self::default()
    }

    /// A narrower range for σ. Equal ends state a known one.
    ///
    /// # Errors
    /// Unless it rises and lies within [`STEPS`](Self::STEPS).
    pub fn between(lower: f64, upper: f64) -> Result<Self, Error> {
        let valid = lower <= upper && [lower, upper].iter().all(|end| Self::STEPS.contains(end));
        let found = format!("{lower} to {upper}");
        require(valid, "the mean change", "a rising range within 0.02 to 0.5", found)?;
        Ok(Self { lower, upper })
    }

    /// Quadrature over ln σ, as `rules` Gauss-Legendre rules end to end.
    pub(crate) fn steps(&self, rules: usize) -> Vec<[Step; LANES]> {
        let width = (self.upper / self.lower).ln() / rules as f64;
        let rule = |index: usize| {
            std::array::from_fn(|lane| {
                let (place, weight) = match lane.checked_sub(GAUSS.len()) {
                    Some(above) => GAUSS[above],
                    None => (-GAUSS[GAUSS.len() - 1 - lane].0, GAUSS[GAUSS.len() - 1 - lane].1),
                };
                let mean = self.lower * (width * (index as f64 + 0.5 + 0.5 * place)).exp();
                Step { mean, weight: 0.5 * weight / rules as f64 }
            })
        };
        (0..rules).map(rule).collect()
    }
}

impl GrowthPrior for Laplace {
    fn ln_density(&self, which: usize, change: f64) -> f64 {
        -change.abs() / self.steps(Self::PLAIN_RULES).as_flattened()[which].mean
    }

    fn weights(&self) -> Vec<f64> {
        self.steps(Self::PLAIN_RULES).as_flattened().iter().map(|step| step.weight).collect()
    }

    fn as_laplace(&self) -> Option<Laplace> {
        Some(*self)
    }
}
