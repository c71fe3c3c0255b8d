//! The marginal posteriors, as far as joint draws give them.

use crate::estimate::{sort, sorted_quantile};
use crate::fit::{Marginals, Parts};
use crate::problem::Problem;
use crate::{Draws, Estimate, Interval, disclosure};

pub(crate) struct Sampled<'a> {
    problem: &'a Problem,
    draws: &'a Draws,
    /// In order.
    reaches: Vec<f64>,
}

impl<'a> Sampled<'a> {
    pub(crate) fn new(problem: &'a Problem, draws: &'a Draws) -> Self {
        let mut reaches = draws.reach.clone().unwrap_or_default();
        sort(&mut reaches);
        Self { problem, draws, reaches }
    }
}

impl Marginals for Sampled<'_> {
    fn infected(&self, link: usize) -> Estimate {
        let draws = self.draws.infected[link].clone();
        Estimate::from_draws(draws, self.problem.model.level, self.problem.moments(link))
    }

    fn parts(&self, round: usize) -> Option<Parts> {
        let (problem, infected) = (self.problem, &self.draws.infected[round]);
        let known = self.draws.known.get(round).filter(|_| problem.pools.len() > 1)?;
        let undetected = |draw: usize| {
            let shares = self.draws.disclosure.as_ref();
            let share = shares.map_or(problem.disclosure.high, |shares| shares[draw]);
            let hidden = infected[draw] - known[draw];
            disclosure::undetected(share, known[draw], hidden, problem.positive(round))
        };
        let undetected: Vec<_> = (0..infected.len()).map(undetected).collect();
        let level = problem.model.level;
        let summary = |of: fn(f64, f64) -> f64| {
            let each = infected.iter().zip(&undetected).map(|(&all, &missed)| of(all, missed));
            Interval::from_draws(each.collect(), level)
        };
        Some(Parts {
            detected: summary(|all, missed| all - missed).median,
            share_found: summary(|all, missed| (all - missed) / all),
            undetected: Estimate::from_draws(undetected, level, problem.moments(round)),
        })
    }

    fn probability_above(&self, link: usize, size: f64) -> f64 {
        let draws = &self.draws.infected[link];
        draws.iter().filter(|&&draw| draw > size).count() as f64 / draws.len() as f64
    }

    fn reach_quantile(&self, probability: f64) -> f64 {
        sorted_quantile(&self.reaches, probability)
    }

    fn reach_density(&self) -> Vec<(f64, f64)> {
        const BINS: u32 = 40;
        let (low, high) = (self.reaches[0], self.reaches[self.reaches.len() - 1]);
        let width = (high / low).ln() / f64::from(BINS);
        let edge = |bin: f64| low * (bin * width).exp();
        let below =
            |bin: u32| self.reaches.partition_point(|&reach| reach < edge(f64::from(bin))) as f64;
        let bin = |bin| {
            (
                edge(f64::from(bin) + 0.5),
                (below(bin + 1) - below(bin)) / (self.reaches.len() as f64 * width),
            )
        };
        (0..BINS).filter(|_| width > 0.0).map(bin).collect()
    }
}
