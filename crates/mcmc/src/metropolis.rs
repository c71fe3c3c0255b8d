//! Metropolis-Hastings kernels and their parts.

use crate::{Generator, Kernel, Target};
use rand::RngExt;
use rand_distr::{Exp1, StandardNormal};

/// The Metropolis-Hastings decision: true with probability min(1, e^`ln_ratio`), false for NaN.
pub fn accept(ln_ratio: f64, rng: &mut Generator) -> bool {
    ln_ratio >= 0.0 || -rng.sample::<f64, _>(Exp1) < ln_ratio
}

/// The size of a normal step, tuned toward an acceptance rate until it is frozen.
#[derive(Debug, Clone)]
pub struct StepSize {
    size: f64,
    goal: f64,
    updates: Option<f64>,
}

impl StepSize {
    /// Starts at `size` and aims at the acceptance rate `goal` (0.44 is best in one dimension).
    pub fn new(size: f64, goal: f64) -> Self {
        Self { size, goal, updates: Some(0.0) }
    }

    /// The current size.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// A normal step of the current size.
    pub fn draw(&self, rng: &mut Generator) -> f64 {
        self.size * rng.sample::<f64, _>(StandardNormal)
    }

    /// Learns from one decision (Robbins-Monro), unless frozen.
    pub fn learn(&mut self, accepted: bool) {
        if let Some(updates) = &mut self.updates {
            *updates += 1.0;
            self.size *= ((f64::from(u8::from(accepted)) - self.goal) / updates.sqrt()).exp();
        }
    }

    /// Stops learning.
    pub fn freeze(&mut self) {
        self.updates = None;
    }
}

/// Random-walk Metropolis on each coordinate in turn, each with its own step, tuned in warm-up.
///
/// One step counts as accepted when the last coordinate's proposal was.
#[derive(Debug, Clone)]
pub struct RandomWalk {
    first: StepSize,
    steps: Vec<StepSize>,
}

impl RandomWalk {
    /// Starts with normal steps of standard deviation `step`.
    pub fn new(step: f64) -> Self {
        Self { first: StepSize::new(step, 0.44), steps: Vec::new() }
    }
}

impl Kernel for RandomWalk {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        self.steps.resize(state.len(), self.first.clone());
        let mut current = target.ln_density(state);
        let mut accepted = false;
        for (i, step) in self.steps.iter_mut().enumerate() {
            let old = state[i];
            state[i] += step.draw(rng);
            let proposed = target.ln_density(state);
            accepted = accept(proposed - current, rng);
            step.learn(accepted);
            if accepted {
                current = proposed;
            } else {
                state[i] = old;
            }
        }
        accepted
    }

    fn name(&self) -> &str {
        "random walk"
    }

    fn end_warm_up(&mut self) {
        self.first.freeze();
        self.steps.iter_mut().for_each(StepSize::freeze);
    }
}

/// Metropolis-Hastings with a proposal that ignores the current state.
#[derive(Debug, Clone)]
pub struct Independence<D, Q> {
    draw: D,
    proposal: Q,
}

impl<D: FnMut(&mut [f64], &mut Generator), Q: Target> Independence<D, Q> {
    /// `draw` overwrites a state with a proposal, and `proposal` is that proposal's log density.
    pub fn new(draw: D, proposal: Q) -> Self {
        Self { draw, proposal }
    }
}

impl<D: FnMut(&mut [f64], &mut Generator), Q: Target> Kernel for Independence<D, Q> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let mut candidate = state.to_vec();
        (self.draw)(&mut candidate, rng);
        let weight = |x: &[f64]| target.ln_density(x) - self.proposal.ln_density(x);
        let accepted = accept(weight(&candidate) - weight(state), rng);
        if accepted {
            state.copy_from_slice(&candidate);
        }
        accepted
    }

    fn name(&self) -> &str {
        "independence"
    }
}
