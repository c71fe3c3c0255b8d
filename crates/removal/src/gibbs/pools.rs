//! The posterior under a growth prior, as a function of the sampler's state.
//!
//! Each pool takes one number for each round, whose whole part is its size, and then one whose
//! whole part says which of the growth prior's densities holds.

use crate::likelihood::Likelihood;
use crate::problem::{Count, Problem};
use crate::rounding::whole;
use crate::trend::Steps;
use std::ops::Range;
use undercount_mcmc::Generator;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::StandardNormal;

/// One pool's part of the density, at one reach.
pub(super) struct Pool<'a> {
    counts: &'a [Count],
    steps: &'a Steps,
    likelihoods: Vec<Option<Likelihood>>,
    /// Where its sizes are in the state.
    pub(super) sizes: Range<usize>,
}

impl<'a> Pool<'a> {
    pub(super) fn all(
        problem: &'a Problem,
        steps: &'a Steps,
        reach: f64,
    ) -> impl Iterator<Item = Self> {
        problem.pools.iter().enumerate().map(move |(pool, counts)| {
            let likelihood = |(round, count): (usize, &Count)| {
                count
                    .seen
                    .map(|seen| Likelihood::new(0.0, seen, problem.capture_of(seen, round, reach)))
            };
            let first = pool * (counts.len() + 1);
            Self {
                counts,
                steps,
                likelihoods: counts.iter().enumerate().map(likelihood).collect(),
                sizes: first..first + counts.len(),
            }
        })
    }

    pub(super) fn rounds(&self) -> Range<usize> {
        0..self.counts.len()
    }

    /// Where the number of its density is in the state.
    pub(super) fn which(&self) -> usize {
        self.sizes.end
    }

    /// The terms of the log density that involve `rounds`.
    pub(super) fn ln_density(&self, state: &[f64], rounds: Range<usize>) -> f64 {
        let (sizes, which) = (&state[self.sizes.clone()], state[self.which()]);
        let is_possible = |round: usize| (self.counts[round].floor..1e18).contains(&sizes[round]);
        if !(0.0..self.steps.count() as f64).contains(&which) || !rounds.clone().all(is_possible) {
            return f64::NEG_INFINITY;
        }
        let mut total = self.steps.weight(which as usize).ln();
        let mut before: Option<(f64, f64)> = None;
        let touched = sizes.iter().enumerate().take(rounds.end + 1);
        for (round, &size) in touched.skip(rounds.start.saturating_sub(1)) {
            let size = whole(size);
            let ln_size = size.ln();
            if rounds.contains(&round) {
                total +=
                    self.likelihoods[round].map_or(0.0, |likelihood| likelihood.at(size)) - ln_size;
            }
            if let Some((earlier, ln_earlier)) = before.replace((size, ln_size)) {
                total += self.steps.ln_step(which as usize, earlier, ln_size - ln_earlier);
            }
        }
        total
    }

    /// A scattered start, to follow `before` in the state: each round's own rough size, or a level
    /// path if the growth prior rules that out.
    pub(super) fn start(
        &self,
        before: &[f64],
        problem: &Problem,
        reach: f64,
        rng: &mut Generator,
    ) -> Vec<f64> {
        let scatter = (0.3 * rng.sample::<f64, _>(StandardNormal)).exp();
        let rough = |j: usize| {
            Some(scatter * (self.counts[j].seen? + 0.5) / problem.capture(j, reach).mean())
        };
        let level = self.rounds().filter_map(rough).sum::<f64>()
            / self.rounds().filter_map(rough).count() as f64;
        let widest = (0..self.steps.count())
            .max_by(|&a, &b| self.steps.spread(a).total_cmp(&self.steps.spread(b)));
        let path = |size: &dyn Fn(usize) -> f64| {
            let sizes = self.rounds().map(|j| size(j).floor() + 0.5);
            before
                .iter()
                .copied()
                .chain(sizes)
                .chain([widest.unwrap_or(0) as f64 + 0.5])
                .collect::<Vec<_>>()
        };
        let own = path(&|j| rough(j).unwrap_or(level).max(self.counts[j].floor));
        let highest = self.counts.iter().map(|count| count.floor).fold(level, f64::max);
        if self.ln_density(&own, self.rounds()).is_finite() { own } else { path(&|_| highest) }
    }
}
