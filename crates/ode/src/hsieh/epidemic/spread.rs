//! Intervals by the delta method.

use crate::Estimate;
use crate::hsieh::optimum::Optimum;
use crate::output::interval::{NUDGE, Scale, interval};
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

#[derive(Debug, Clone)]
pub(super) struct Spread {
    points: Vec<Vec<f64>>,
    quantile: f64,
}

impl Spread {
    pub(super) fn new(optimum: &Optimum, level: f64) -> Self {
        let nudged = optimum.directions.iter().map(|direction| {
            optimum
                .parameters
                .iter()
                .zip(direction)
                .map(|(value, error)| value + NUDGE * error)
                .collect()
        });
        let tail = 0.5 + 0.5 * level;
        // Only a dispersion above Poisson's was estimated, and adds its own uncertainty.
        let student =
            StudentsT::new(0.0, 1.0, optimum.freedom).ok().filter(|_| optimum.dispersion > 1.0);
        let quantile =
            student.map_or_else(|| Normal::standard().inverse_cdf(tail), |t| t.inverse_cdf(tail));
        Self { points: [optimum.parameters.clone()].into_iter().chain(nudged).collect(), quantile }
    }

    /// The best parameters, then those nudged along each error.
    pub(super) fn points(&self) -> &[Vec<f64>] {
        &self.points
    }

    /// From a quantity's value at each of the points. `noise` times the value adds to its variance.
    pub(super) fn estimate(
        &self,
        scale: Scale,
        mut values: impl Iterator<Item = f64>,
        noise: f64,
    ) -> Estimate {
        let best = values.next().unwrap_or(0.0);
        let variance: f64 = values.map(|value| ((value - best) / NUDGE).powi(2)).sum();
        let reach = self.quantile * (variance + noise * best.max(0.0)).sqrt();
        interval(if noise > 0.0 { Scale::Count } else { scale }, best, reach)
    }
}
