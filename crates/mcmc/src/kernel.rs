//! The kernel trait, and sweeps of kernels.

use crate::Generator;

/// The relative step of a central difference, at which rounding and curvature do about equal harm.
const DIFFERENCE: f64 = 1e-5;

/// A distribution to sample. Any `Fn(&[f64]) -> f64` is one.
pub trait Target: Sync {
    /// The log density up to a constant; negative infinity outside the support.
    fn ln_density(&self, state: &[f64]) -> f64;

    /// The log density, with its gradient written to `gradient`. Unless you give it, or use
    /// [`WithGradient`], it is taken by central differences, at two densities a coordinate.
    fn ln_density_and_gradient(&self, state: &[f64], gradient: &mut [f64]) -> f64 {
        let mut moved = state.to_vec();
        for (i, slope) in gradient.iter_mut().enumerate() {
            let nudge = DIFFERENCE * state[i].abs().max(1.0);
            let [down, up] = [-nudge, nudge].map(|by| {
                moved[i] = state[i] + by;
                self.ln_density(&moved)
            });
            (moved[i], *slope) = (state[i], (up - down) / (2.0 * nudge));
        }
        self.ln_density(state)
    }
}

/// The target of a function that returns the log density, and writes its gradient to a slice.
#[derive(Debug, Clone, Copy)]
pub struct WithGradient<F>(pub F);

impl<F: Fn(&[f64], &mut [f64]) -> f64 + Sync> Target for WithGradient<F> {
    fn ln_density(&self, state: &[f64]) -> f64 {
        self.0(state, &mut vec![0.0; state.len()])
    }

    fn ln_density_and_gradient(&self, state: &[f64], gradient: &mut [f64]) -> f64 {
        self.0(state, gradient)
    }
}

impl<F: Fn(&[f64]) -> f64 + Sync> Target for F {
    fn ln_density(&self, state: &[f64]) -> f64 {
        self(state)
    }
}

/// One move of a Markov chain. After warm-up it must leave the target invariant, which
/// [`conformance`](crate::conformance) checks.
pub trait Kernel {
    /// Updates `state` in place and says whether the proposal was accepted.
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool;

    /// A label for tables of acceptance rates.
    fn name(&self) -> &str {
        "custom"
    }

    /// Called once before the first step, for a kernel that plans its warm-up.
    fn begin_warm_up(&mut self, _steps: usize) {}

    /// Called once when warm-up ends. A kernel that adapts must stop here.
    fn end_warm_up(&mut self) {}

    /// How many of its paths since warm-up have flown off, in a kernel that follows paths.
    fn divergences(&self) -> u64 {
        0
    }
}

/// How often one kernel's proposals were accepted after warm-up.
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Acceptance {
    /// The kernel's name.
    pub kernel: String,
    /// Accepted over proposed.
    pub rate: f64,
}

/// Kernels applied in turn. A sweep is itself a kernel.
#[derive(Default)]
pub struct Sweep<'a> {
    kernels: Vec<(Box<dyn Kernel + 'a>, u64)>,
    steps: u64,
}

impl<'a> Sweep<'a> {
    /// A sweep with no kernels yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Appends a kernel.
    #[must_use]
    pub fn then(mut self, kernel: impl Kernel + 'a) -> Self {
        self.kernels.push((Box::new(kernel), 0));
        self
    }

    pub(crate) fn acceptance(&self) -> Vec<Acceptance> {
        self.kernels
            .iter()
            .map(|(kernel, accepted)| Acceptance {
                kernel: kernel.name().to_owned(),
                rate: *accepted as f64 / self.steps.max(1) as f64,
            })
            .collect()
    }
}

impl Kernel for Sweep<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        self.steps += 1;
        let mut any = false;
        for (kernel, accepted) in &mut self.kernels {
            let moved = kernel.step(state, target, rng);
            *accepted += u64::from(moved);
            any |= moved;
        }
        any
    }

    fn name(&self) -> &str {
        "sweep"
    }

    fn begin_warm_up(&mut self, steps: usize) {
        self.kernels.iter_mut().for_each(|(kernel, _)| kernel.begin_warm_up(steps));
    }

    fn divergences(&self) -> u64 {
        self.kernels.iter().map(|(kernel, _)| kernel.divergences()).sum()
    }

    fn end_warm_up(&mut self) {
        self.steps = 0;
        for (kernel, accepted) in &mut self.kernels {
            kernel.end_warm_up();
            *accepted = 0;
        }
    }
}
