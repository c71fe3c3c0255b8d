//! The posterior as an MCMC target.

use super::pools::Pool;
use crate::capture::{from_log_odds, to_log_odds};
use crate::problem::Problem;
use crate::rounding::whole;
use crate::trend::Steps;
use crate::{Error, Model, Survey};
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::StandardNormal;
use undercount_mcmc::{Generator, Target};

/// The posterior of one survey, with the capture probabilities integrated out.
///
/// A state is one number for each unknown size, then the log-odds of the reach if that is unknown.
/// A size is the whole part of its number. That makes the target continuous, so any
/// general-purpose kernel can move it. Under a growth prior the sizes are the hidden pool's, and one
/// more number's whole part picks the prior's density; a pool of the known follows in the same way.
///
/// Our kernels obey whichever target they are given, so one may wrap this in another.
pub struct GibbsTarget {
    pub(super) problem: Problem,
    /// The growth prior, if the model has one.
    pub(super) steps: Option<Steps>,
}

impl GibbsTarget {
    pub(super) fn new(model: &Model, survey: &Survey) -> Result<Self, Error> {
        let steps = model
            .growth
            .as_ref()
            .map(|prior| Steps::new(prior, survey.rounds().len()))
            .transpose()?;
        Ok(Self { problem: Problem::new(model, survey)?, steps })
    }

    /// How many sizes a state starts with: one a round, or one in all for a closed population.
    pub fn sizes(&self) -> usize {
        self.problem.links.len()
    }

    /// Where the reach is in a state, if it is free.
    pub(super) fn reach_at(&self) -> usize {
        match self.steps {
            Some(_) => self.problem.pools.len() * (self.sizes() + 1),
            None => self.sizes(),
        }
    }

    /// What `target` adds to our log density. A kernel that works from our own terms must allow
    /// for it, or it would sample us and not the target.
    pub(super) fn added_by(&self, target: &dyn Target, state: &[f64]) -> f64 {
        if self.is(target) { 0.0 } else { target.ln_density(state) - self.ln_density(state) }
    }

    /// Nobody else can own a `GibbsTarget`, so nothing else of its size is at its address.
    pub(super) fn is(&self, target: &dyn Target) -> bool {
        std::ptr::addr_eq(self, target) && size_of_val(target) == size_of::<Self>()
    }

    pub(super) fn reach(&self, state: &[f64]) -> f64 {
        state
            .get(self.reach_at())
            .map_or(self.problem.fixed_reach(), |&log_odds| from_log_odds(log_odds))
    }

    /// A feasible start. The chains' reaches are spread across the prior, and their sizes scattered.
    pub(super) fn start(&self, chain: usize, chains: usize, rng: &mut Generator) -> Vec<f64> {
        let share = (chain as f64 + rng.random_range(0.1..0.9)) / chains as f64;
        let free = self.problem.likely_reach(share);
        let reach = free.unwrap_or(self.problem.fixed_reach());
        if let Some(steps) = &self.steps {
            let pools = Pool::all(&self.problem, steps, reach);
            let state =
                pools.fold(Vec::new(), |state, pool| pool.start(&state, &self.problem, reach, rng));
            return state.into_iter().chain(free.map(to_log_odds)).collect();
        }
        let mut least = 0.0;
        let sizes = self.problem.links.iter().map(|link| {
            let scatter = (0.5 * rng.sample::<f64, _>(StandardNormal)).exp();
            let size = (self.problem.rough_size(link, reach) * scatter)
                .floor()
                .max(least)
                .clamp(link.floor, link.ceiling);
            least = self.problem.least_after(size);
            size + 0.5
        });
        sizes.chain(free.map(to_log_odds)).collect()
    }
}

impl Target for GibbsTarget {
    fn ln_density(&self, state: &[f64]) -> f64 {
        let problem = &self.problem;
        let mut total = 0.0;
        if let Some(scale) = problem.free_scale() {
            let (low, high) = problem.log_odds_range;
            let log_odds = state[self.reach_at()];
            if !(low..=high).contains(&log_odds) {
                return f64::NEG_INFINITY;
            }
            total += scale.ln_density(log_odds);
        }
        if let Some(steps) = &self.steps {
            let pools = Pool::all(problem, steps, self.reach(state));
            return total + pools.map(|pool| pool.ln_density(state, pool.rounds())).sum::<f64>();
        }
        let mut before = 0.0;
        for (link, &size) in problem.links.iter().zip(state) {
            let size = whole(size);
            if !(link.floor..=link.ceiling).contains(&size) || size < problem.least_after(before) {
                return f64::NEG_INFINITY;
            }
            before = size;
        }
        let reach = self.reach(state);
        for (link, &size) in problem.links.iter().zip(state) {
            let size = whole(size);
            total += problem.model.size_prior.ln_weight(size);
            total += link
                .rounds
                .clone()
                .map(|round| problem.likelihood(round, reach).at(size))
                .sum::<f64>();
        }
        total
    }
}
