//! Metropolis-Hastings moves of a pool's path under a growth prior.
//!
//! Each move is judged on the few terms that it changes, and then by whatever a wrapped target adds.

use super::GibbsTarget;
use super::pools::Pool;
use crate::trend::Steps;
use std::ops::Range;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::{Generator, Kernel, StepSize, Target, accept};

/// Each kind of move's first step, which warm-up soon tunes, and the acceptance rate that it aims at.
const FIRST_RUN_STEP: f64 = 0.1;
const RUN_ACCEPTANCE: f64 = 0.4;
const FIRST_RIDGE_STEP: f64 = 0.3;
const RIDGE_ACCEPTANCE: f64 = 0.35;
/// A move among the prior's densities passes over at most this many, but for a share that go anywhere.
const LONGEST_JUMP: f64 = 2.5;
const FAR_JUMPS: f64 = 0.1;

/// What a kernel needs to try a move, and to take it back.
struct Trial<'a> {
    own: &'a GibbsTarget,
    target: &'a dyn Target,
    saved: &'a mut Vec<f64>,
}

impl Trial<'_> {
    /// Tries `change`, which alters only `part` of the state and returns its log Jacobian.
    /// `ln_density` must hold every term that it alters.
    fn attempt(
        &mut self,
        state: &mut [f64],
        part: Range<usize>,
        ln_density: impl Fn(&[f64]) -> f64,
        change: impl FnOnce(&mut [f64]) -> f64,
        rng: &mut Generator,
    ) -> bool {
        let before = ln_density(state) + self.own.added_by(self.target, state);
        self.saved.clear();
        self.saved.extend_from_slice(&state[part.clone()]);
        let ln_jacobian = change(state);
        let own = ln_density(state);
        let accepted = own.is_finite()
            && self.own.keeps_cut(state)
            && accept(own + self.own.added_by(self.target, state) - before + ln_jacobian, rng);
        if !accepted {
            state[part].copy_from_slice(self.saved);
        }
        accepted
    }
}

/// The share of moves that add or take one person, in place of a stretch.
const SHIFTS: f64 = 0.1;

/// Moves runs of rounds, of every length from one round to all of them.
pub(super) struct Runs<'a> {
    own: &'a GibbsTarget,
    steps: &'a Steps,
    /// For each pool, length (by powers of two) and density, since each has its own scale.
    sizes: Vec<StepSize>,
    lengths: usize,
    saved: Vec<f64>,
}

impl<'a> Runs<'a> {
    /// With `singly`, only one round moves at a time.
    pub(super) fn new(own: &'a GibbsTarget, steps: &'a Steps, singly: bool) -> Self {
        let lengths =
            if singly { 1 } else { 1 + own.problem.rounds().next_power_of_two().ilog2() as usize };
        let sizes = (0..own.problem.pools.len() * lengths * steps.count())
            .map(|_| StepSize::new(FIRST_RUN_STEP, RUN_ACCEPTANCE));
        Self { own, steps, sizes: sizes.collect(), lengths, saved: Vec::new() }
    }
}

impl Kernel for Runs<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let mut trial = Trial { own: self.own, target, saved: &mut self.saved };
        let mut accepted = false;
        for (number, pool) in
            Pool::all(&self.own.problem, self.steps, self.own.reach(state)).enumerate()
        {
            let rounds = pool.rounds().end;
            for power in 0..self.lengths {
                let which = state[pool.which()] as usize;
                let size =
                    &mut self.sizes[(number * self.lengths + power) * self.steps.count() + which];
                let length = (1 << power).min(rounds);
                // The runs tile the rounds from a random offset, so that no boundary is fixed.
                let offset = if length == rounds { 0 } else { rng.random_range(0..length) };
                for end in (length - offset..rounds + length).step_by(length) {
                    let run = end.saturating_sub(length)..end.min(rounds);
                    let part = pool.sizes.start + run.start..pool.sizes.start + run.end;
                    let step = size.draw(rng);
                    // Small pools often keep one size, which a stretch would break and a shift keeps.
                    let shift =
                        (rng.random::<f64>() < SHIFTS).then(|| if step < 0.0 { -1.0 } else { 1.0 });
                    let change = |state: &mut [f64]| match shift {
                        Some(shift) => {
                            state[part.clone()].iter_mut().for_each(|size| *size += shift);
                            0.0
                        }
                        None => {
                            let factor = step.exp();
                            state[part.clone()].iter_mut().for_each(|size| *size *= factor);
                            run.len() as f64 * step
                        }
                    };
                    let ln_density = |state: &[f64]| pool.ln_density(state, run.clone());
                    accepted = trial.attempt(state, part.clone(), ln_density, change, rng);
                    if shift.is_none() {
                        size.learn(accepted);
                    }
                }
            }
        }
        accepted
    }

    fn name(&self) -> &str {
        "sizes"
    }

    fn end_warm_up(&mut self) {
        self.sizes.iter_mut().for_each(StepSize::freeze);
    }
}

/// Moves to another of the growth prior's densities.
pub(super) struct Densities<'a> {
    own: &'a GibbsTarget,
    steps: &'a Steps,
    saved: Vec<f64>,
}

impl<'a> Densities<'a> {
    pub(super) fn new(own: &'a GibbsTarget, steps: &'a Steps) -> Self {
        Self { own, steps, saved: Vec::new() }
    }
}

impl Kernel for Densities<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let mut trial = Trial { own: self.own, target, saved: &mut self.saved };
        let (count, mut accepted) = (self.steps.count() as f64, false);
        for pool in Pool::all(&self.own.problem, self.steps, self.own.reach(state)) {
            // A path pins its own roughness, so the second move roughens it to suit the new density
            // (Yu and Meng 2011).
            for roughens in [false, true] {
                let (old, jump) =
                    (state[pool.which()], rng.random_range(-LONGEST_JUMP..LONGEST_JUMP));
                let new = if rng.random::<f64>() < FAR_JUMPS {
                    count * rng.random::<f64>()
                } else {
                    old + jump
                };
                if !(0.0..count).contains(&new) {
                    continue;
                }
                let ratio = if roughens {
                    self.steps.spread(new as usize) / self.steps.spread(old as usize)
                } else {
                    1.0
                };
                let change = |state: &mut [f64]| {
                    state[pool.which()] = new;
                    roughen(&mut state[pool.sizes.clone()], ratio)
                };
                let part = pool.sizes.start..pool.which() + 1;
                let ln_density = |state: &[f64]| pool.ln_density(state, pool.rounds());
                accepted = trial.attempt(state, part, ln_density, change, rng);
            }
        }
        accepted
    }

    fn name(&self) -> &str {
        "growth"
    }
}

/// Multiplies the logs' distances from their mean by `ratio`, and returns the log Jacobian.
fn roughen(sizes: &mut [f64], ratio: f64) -> f64 {
    if ratio == 1.0 {
        return 0.0;
    }
    let mean = sizes.iter().map(|size| size.ln()).sum::<f64>() / sizes.len() as f64;
    sizes.iter_mut().for_each(|size| *size = (mean + (size.ln() - mean) * ratio).exp());
    (sizes.len() - 1) as f64 * ratio.ln()
}

/// Moves the reach with every size, so that the positives to be expected stay the same.
pub(super) struct Ridge<'a> {
    own: &'a GibbsTarget,
    size: StepSize,
    saved: Vec<f64>,
}

impl<'a> Ridge<'a> {
    pub(super) fn new(own: &'a GibbsTarget) -> Self {
        Self { own, size: StepSize::new(FIRST_RIDGE_STEP, RIDGE_ACCEPTANCE), saved: Vec::new() }
    }
}

impl Kernel for Ridge<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let mut trial = Trial { own: self.own, target, saved: &mut self.saved };
        let (rounds, last) = (self.own.problem.rounds(), state.len() - 1);
        let mut accepted = false;
        for _ in 0..2 {
            let step = self.size.draw(rng);
            let change = |state: &mut [f64]| {
                let before = self.own.reach(state);
                state[last] += step;
                let factor = before / self.own.reach(state);
                for pool in state[..last].chunks_exact_mut(rounds + 1) {
                    pool[..rounds].iter_mut().for_each(|size| *size *= factor);
                }
                (self.own.problem.pools.len() * rounds) as f64 * factor.ln()
            };
            accepted =
                trial.attempt(state, 0..last + 1, |state| self.own.ln_density(state), change, rng);
            self.size.learn(accepted);
        }
        accepted
    }

    fn name(&self) -> &str {
        "ridge"
    }

    fn end_warm_up(&mut self) {
        self.size.freeze();
    }
}

/// Moves the share who disclose. Beside a register the known positives fix only its product with
/// the reach, so a second move takes the reach and the hidden pool along.
pub(super) struct Share<'a> {
    own: &'a GibbsTarget,
    at: usize,
    sizes: [StepSize; 2],
    saved: Vec<f64>,
}

impl<'a> Share<'a> {
    pub(super) fn new(own: &'a GibbsTarget, at: usize) -> Self {
        let sizes = [(); 2].map(|()| StepSize::new(FIRST_RUN_STEP, RUN_ACCEPTANCE));
        Self { own, at, sizes, saved: Vec::new() }
    }
}

impl Kernel for Share<'_> {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let (own, at, mut accepted) = (self.own, self.at, false);
        let mut trial = Trial { own, target, saved: &mut self.saved };
        let has_ridge = own.problem.pools.len() == 1 && own.problem.free_reach().is_some();
        for (size, drags) in
            self.sizes.iter_mut().zip([false, true]).take(1 + usize::from(has_ridge))
        {
            let step = size.draw(rng);
            let change = |state: &mut [f64]| {
                state[at] *= step.exp();
                if !drags {
                    return step;
                }
                let before = own.reach(state);
                state[own.reach_at()] -= step;
                let factor = before / own.reach(state);
                state[..own.sizes()].iter_mut().for_each(|size| *size *= factor);
                step + own.sizes() as f64 * factor.ln()
            };
            accepted = trial.attempt(state, 0..state.len(), |at| own.ln_density(at), change, rng);
            size.learn(accepted);
        }
        accepted
    }

    fn name(&self) -> &str {
        "disclosure"
    }

    fn end_warm_up(&mut self) {
        self.sizes.iter_mut().for_each(StepSize::freeze);
    }
}
