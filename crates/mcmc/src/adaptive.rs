//! Adaptive Metropolis (Haario, Saksman and Tamminen 2001).
//!
//! ```text
//! x′ = x + s L z,   z ~ N(0, I),   L Lᵀ = the covariance of the last window of draws
//! ```
//!
//! L is the `factor`. The `scale` s starts at 2.38 / √d, and is tuned to accept 23.4% (Gelman, Roberts and
//! Gilks 1996).

use crate::{Generator, Kernel, StepSize, Target, accept};
use nalgebra::{DMatrix, DVector};

/// A joint random walk that learns the target's covariance in warm-up, and only then.
#[derive(Debug, Clone)]
pub struct AdaptiveMetropolis {
    scale: StepSize,
    factor: DMatrix<f64>,
    window: Vec<DVector<f64>>,
    window_length: usize,
    adapting: bool,
}

impl AdaptiveMetropolis {
    /// Starts with independent normal steps of standard deviation `step`.
    pub fn new(step: f64) -> Self {
        Self {
            scale: StepSize::new(step, 0.234),
            factor: DMatrix::zeros(0, 0),
            window: Vec::new(),
            window_length: 100,
            adapting: true,
        }
    }

    /// Each window is twice the last and starts afresh, so a poor start is forgotten.
    fn learn(&mut self, state: &[f64]) {
        self.window.push(DVector::from_column_slice(state));
        if self.window.len() < self.window_length {
            return;
        }
        let mut draws = DMatrix::from_columns(&self.window);
        let mean = draws.column_mean();
        draws.column_iter_mut().for_each(|mut column| column -= &mean);
        let mut covariance = &draws * draws.transpose() / self.window.len() as f64;
        covariance.set_diagonal(&(covariance.diagonal() * 1.001));
        if let Some(cholesky) = covariance.cholesky() {
            self.factor = cholesky.unpack();
            self.scale = StepSize::new(2.38 / (state.len() as f64).sqrt(), 0.234);
        }
        self.window.clear();
        self.window_length *= 2;
    }
}

impl Kernel for AdaptiveMetropolis {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let size = state.len();
        if self.factor.nrows() != size {
            self.factor = DMatrix::identity(size, size);
        }
        let noise = DVector::from_fn(size, |_, _| self.scale.draw(rng));
        let candidate = DVector::from_column_slice(state) + &self.factor * noise;
        let ln_ratio = target.ln_density(candidate.as_slice()) - target.ln_density(state);
        let accepted = accept(ln_ratio, rng);
        if accepted {
            state.copy_from_slice(candidate.as_slice());
        }
        if self.adapting {
            self.scale.learn(accepted);
            self.learn(state);
        }
        accepted
    }

    fn name(&self) -> &str {
        "adaptive Metropolis"
    }

    fn end_warm_up(&mut self) {
        self.adapting = false;
        self.window = Vec::new();
    }
}
