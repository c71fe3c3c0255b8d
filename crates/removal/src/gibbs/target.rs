//! The posterior as an MCMC target.
//!
//! ```text
//! under an order:  π(c) × Π prior(N_j) L_j(N_j | c),  where N_(j+1) ≥ g N_j
//! ```
//!
//! c is the `reach`, g the `growth`, and L_j the round's `Likelihood`. Under a growth prior the
//! product is that of the `pools`.

use super::pools::Pool;
use crate::capture::{from_log_odds, to_log_odds};
use crate::disclosure::Disclosure;
use crate::problem::Problem;
use crate::rounding::whole;
use crate::trend::Steps;
use crate::{Error, Model, Survey};
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::StandardNormal;
use undercount_mcmc::{Generator, Target};

/// A start that leaves no room for the silent has its hidden pool raised by this factor until it does.
const START_GROWTH: f64 = 1.25;

/// The posterior of one survey, with the capture probabilities integrated out.
///
/// A state is one number for each unknown size, then the log-odds of the reach if that is unknown.
/// A size is the whole part of its number. That makes the target continuous, so any
/// general-purpose kernel can move it. Under a growth prior the sizes are the hidden pool's, and one
/// more number's whole part picks the prior's density; a pool of the known follows in the same way.
/// If the share who disclose has a range, it comes just before the reach.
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

    /// Where the share who disclose is in a state, if it has a range.
    pub(super) fn share_at(&self) -> Option<usize> {
        self.problem.disclosure.is_range().then_some(self.problem.pools.len() * (self.sizes() + 1))
    }

    /// Where the reach is in a state, if it is free.
    pub(super) fn reach_at(&self) -> usize {
        match (&self.steps, self.share_at()) {
            (None, _) => self.sizes(),
            (_, Some(share)) => share + 1,
            _ => self.problem.pools.len() * (self.sizes() + 1),
        }
    }

    /// Whether the pools leave somebody undiagnosed in every round, given the share who disclose.
    pub(super) fn keeps_cut(&self, state: &[f64]) -> bool {
        let problem = &self.problem;
        if !problem.has_joint_cut() {
            return true;
        }
        let Disclosure { low, high } = problem.disclosure;
        let share = self.share_at().map_or(high, |at| state[at]);
        let known = |round: usize| match problem.pools.len() {
            1 => 0.0,
            _ => whole(state[self.sizes() + 1 + round]),
        };
        let least = problem.least_disclosure(|round| (known(round), whole(state[round])));
        (least.max(low)..=high).contains(&share)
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
            let mut state =
                pools.fold(Vec::new(), |state, pool| pool.start(&state, &self.problem, reach, rng));
            state.extend(self.share_at().map(|_| self.problem.disclosure.high));
            while !self.keeps_cut(&state) {
                state[..self.sizes()].iter_mut().for_each(|size| *size *= START_GROWTH);
            }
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

impl GibbsTarget {
    /// Whether the reach is within its prior's range, and the sizes keep to the order or the cut.
    pub(super) fn allows(&self, state: &[f64]) -> bool {
        let problem = &self.problem;
        let (low, high) = problem.log_odds_range;
        if problem.free_scale().is_some() && !(low..=high).contains(&state[self.reach_at()]) {
            return false;
        }
        if self.steps.is_some() {
            return self.keeps_cut(state);
        }
        let mut before = 0.0;
        problem.links.iter().zip(state).all(|(link, &size)| {
            let (size, least) = (whole(size), problem.least_after(before));
            before = size;
            (link.floor..=link.ceiling).contains(&size) && size >= least
        })
    }

    pub(super) fn ln_reach_prior(&self, state: &[f64]) -> f64 {
        self.problem.free_scale().map_or(0.0, |scale| scale.ln_density(state[self.reach_at()]))
    }

    /// The sizes' priors and likelihoods, under an order.
    #[inline]
    pub(super) fn ln_sizes(&self, state: &[f64], likelihood: impl Fn(usize, f64) -> f64) -> f64 {
        let mut total = 0.0;
        for (link, size) in self.problem.links.iter().zip(state.iter().copied().map(whole)) {
            total += self.problem.model.size_prior.ln_weight(size);
            total += link.rounds.clone().map(|round| likelihood(round, size)).sum::<f64>();
        }
        total
    }
}

impl Target for GibbsTarget {
    fn ln_density(&self, state: &[f64]) -> f64 {
        if !self.allows(state) {
            return f64::NEG_INFINITY;
        }
        let (problem, reach) = (&self.problem, self.reach(state));
        let given_share = |at: usize| problem.ln_given_share(to_log_odds(reach), state[at]);
        self.ln_reach_prior(state)
            + self.share_at().map_or(0.0, given_share)
            + match &self.steps {
                Some(steps) => Pool::all(problem, steps, reach)
                    .map(|pool| pool.ln_density(state, pool.rounds()))
                    .sum(),
                None => {
                    self.ln_sizes(state, |round, size| problem.likelihood(round, reach).at(size))
                }
            }
    }
}
