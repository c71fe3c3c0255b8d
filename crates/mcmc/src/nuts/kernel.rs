//! NUTS as a kernel.

use super::path::Path;
use super::tuning::Tuning;
use crate::{Generator, Kernel, Target};

/// The No-U-Turn sampler, which follows the target's gradient. In warm-up it adapts its step size
/// and a diagonal metric. It needs a density that is smooth wherever it is not nought.
///
/// A step counts as accepted if it moved.
#[derive(Debug, Clone, Default)]
pub struct Nuts {
    path: Path,
    tuning: Tuning,
    divergences: u64,
}

impl Nuts {
    /// Aims at a mean acceptance probability of 0.8.
    pub fn new() -> Self {
        Self::default()
    }

    /// Aims at another, held between 0.5 and 0.999. A higher one takes smaller steps, and has fewer
    /// divergences.
    #[must_use]
    pub fn with_goal(mut self, acceptance: f64) -> Self {
        if !acceptance.is_nan() {
            self.tuning.goal = acceptance.clamp(0.5, 0.999);
        }
        self
    }
}

impl Kernel for Nuts {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        // The gradient is taken afresh, since another kernel may have had its turn.
        let gradient = self.path.start(state, target, rng);
        self.tuning.see(state, gradient);
        let end = self.path.follow(self.tuning.step(), self.tuning.scales(), target, rng);
        self.tuning.learn(end.acceptance);
        self.divergences += u64::from(end.diverged);
        let moved = state != self.path.chosen();
        state.copy_from_slice(self.path.chosen());
        moved
    }

    fn name(&self) -> &str {
        "NUTS"
    }

    fn begin_warm_up(&mut self, steps: usize) {
        self.tuning.plan(steps);
    }

    fn end_warm_up(&mut self) {
        self.tuning.freeze();
        self.divergences = 0;
    }

    fn divergences(&self) -> u64 {
        self.divergences
    }
}
