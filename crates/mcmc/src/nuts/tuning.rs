//! The step size and the metric, as warm-up learns them.
//!
//! The step ε follows dual averaging (Hoffman and Gelman 2014). After t paths, whose acceptance has
//! fallen short of the goal by S in all,
//!
//! ```text
//! ln ε = μ − √t S / (γ (t + t₀))
//! ```
//!
//! Each coordinate's scale is (var x / var g)^¼ over a window of draws x and gradients g. For
//! independent normals that is their SD from any two points, so short windows do.

/// μ, γ and t₀, as in the paper, and the power by which later steps count more in the final one.
const LN_GUESS: f64 = 0.0;
const SHRINKAGE: f64 = 0.05;
const DELAY: f64 = 10.0;
const FORGETTING: f64 = 0.75;
const FIRST_STEP: f64 = 0.25;
/// The metric is fixed for this last share of warm-up, so that the step can settle to it.
const SETTLING: f64 = 0.15;
/// A window lasts this share of the draws so far, so that a poor start is soon forgotten.
const WINDOW: f64 = 0.3;
const SHORTEST_WINDOW: f64 = 10.0;
const FEWEST_DRAWS: f64 = 4.0;

/// A running variance (Welford 1962), less its divisor.
#[derive(Debug, Clone, Copy, Default)]
struct Scatter {
    mean: f64,
    squares: f64,
}

impl Scatter {
    fn add(&mut self, value: f64, count: f64) {
        let gap = value - self.mean;
        self.mean += gap / count;
        self.squares += gap * (value - self.mean);
    }
}

#[derive(Debug, Clone, Default)]
struct Window {
    draws: f64,
    /// Of each coordinate's draws, and of its gradients.
    scatters: Vec<[Scatter; 2]>,
}

impl Window {
    fn add(&mut self, state: &[f64], gradient: &[f64]) {
        self.scatters.resize(state.len(), Default::default());
        self.draws += 1.0;
        for ([of_draws, of_gradients], (x, g)) in
            self.scatters.iter_mut().zip(state.iter().zip(gradient))
        {
            of_draws.add(*x, self.draws);
            of_gradients.add(*g, self.draws);
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Tuning {
    pub(super) goal: f64,
    scales: Vec<f64>,
    /// The window in use, and the later part of it, which will take its place.
    window: Window,
    next: Window,
    /// The paths of warm-up that are planned and done.
    planned: f64,
    done: f64,
    is_frozen: bool,
    shortfall: f64,
    step: f64,
    mean_ln_step: f64,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            goal: 0.8,
            scales: Vec::new(),
            window: Window::default(),
            next: Window::default(),
            planned: f64::INFINITY,
            done: 0.0,
            is_frozen: false,
            shortfall: 0.0,
            step: FIRST_STEP,
            mean_ln_step: FIRST_STEP.ln(),
        }
    }
}

impl Tuning {
    pub(super) fn plan(&mut self, steps: usize) {
        self.planned = steps as f64;
    }

    pub(super) fn step(&self) -> f64 {
        self.step
    }

    pub(super) fn scales(&self) -> &[f64] {
        &self.scales
    }

    /// Learns the metric from one draw.
    pub(super) fn see(&mut self, state: &[f64], gradient: &[f64]) {
        self.scales.resize(state.len(), 1.0);
        if self.is_frozen || self.done >= (1.0 - SETTLING) * self.planned {
            return;
        }
        self.window.add(state, gradient);
        self.next.add(state, gradient);
        if self.next.draws >= SHORTEST_WINDOW.max(WINDOW * self.done) {
            self.window = std::mem::take(&mut self.next);
        }
        if self.window.draws >= FEWEST_DRAWS {
            for (scale, [of_draws, of_gradients]) in
                self.scales.iter_mut().zip(&self.window.scatters)
            {
                let found = (of_draws.squares / of_gradients.squares).sqrt().sqrt();
                *scale = if found.is_normal() { found } else { *scale };
            }
        }
    }

    /// Learns the step from one path's acceptance.
    pub(super) fn learn(&mut self, acceptance: f64) {
        if self.is_frozen {
            return;
        }
        self.done += 1.0;
        self.shortfall += self.goal - acceptance;
        let ln_step =
            LN_GUESS - self.done.sqrt() * self.shortfall / (SHRINKAGE * (self.done + DELAY));
        self.mean_ln_step += (ln_step - self.mean_ln_step) * self.done.powf(-FORGETTING);
        self.step = ln_step.exp();
    }

    pub(super) fn freeze(&mut self) {
        (self.step, self.is_frozen) = (self.mean_ln_step.exp(), true);
    }
}
