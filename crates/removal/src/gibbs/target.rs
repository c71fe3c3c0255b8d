//! The posterior as an MCMC target.

use crate::capture::from_log_odds;
use crate::problem::Problem;
use crate::survey::whole;
use crate::{Error, Model, Survey};
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::StandardNormal;
use undercount_mcmc::{Generator, Target};

/// The posterior of one survey, with the capture probabilities integrated out.
///
/// A state is one number for each unknown size, then the log-odds of the reach if that is unknown.
/// A size is the whole part of its number. That makes the target continuous, so any
/// general-purpose kernel can move it.
pub struct GibbsTarget {
    pub(super) problem: Problem,
}

impl GibbsTarget {
    pub(super) fn new(model: &Model, survey: &Survey) -> Result<Self, Error> {
        Ok(Self { problem: Problem::new(model, survey)? })
    }

    /// How many sizes a state starts with: one a round, or one in all for a closed population.
    pub fn sizes(&self) -> usize {
        self.problem.links.len()
    }

    pub(super) fn reach(&self, state: &[f64]) -> f64 {
        state
            .get(self.sizes())
            .map_or(self.problem.fixed_reach(), |&log_odds| from_log_odds(log_odds))
    }

    /// A feasible start. The chains' reaches are spread across the prior, and their sizes scattered.
    pub(super) fn start(&self, chain: usize, chains: usize, rng: &mut Generator) -> Vec<f64> {
        let share = (chain as f64 + rng.random_range(0.1..0.9)) / chains as f64;
        let free = self.problem.free_reach().map(|prior| prior.quantile(share));
        let reach = free.unwrap_or(self.problem.fixed_reach());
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
        sizes.chain(free.map(|reach| (reach / (1.0 - reach)).ln())).collect()
    }
}

impl Target for GibbsTarget {
    fn ln_density(&self, state: &[f64]) -> f64 {
        let problem = &self.problem;
        let mut total = 0.0;
        if let Some(prior) = problem.free_reach() {
            let (low, high) = problem.log_odds_range;
            let log_odds = state[self.sizes()];
            if !(low..=high).contains(&log_odds) {
                return f64::NEG_INFINITY;
            }
            total += prior.ln_density(log_odds);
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
