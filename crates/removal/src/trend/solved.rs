//! The posterior under a growth prior, and what can be read from it.

use super::mixture::{Mixture, Reaches};
use super::node::{NOBODY, Quantity};
use super::panels::Panels;
use super::{Steps, joint};
use crate::capture::from_log_odds;
use crate::draws::{Sampling, kronecker_strides};
use crate::error::CarryOn;
use crate::fit::{Marginals, Parts};
use crate::problem::Problem;
use crate::{Draws, Error, Estimate, GrowthPrior, Interval};
use std::sync::Arc;
use undercount_mcmc::generator;
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::Open01;

pub(crate) struct Trend {
    pub(crate) problem: Problem,
    /// The reach, unless it is free.
    pub(super) fixed_reach: f64,
    steps: Steps,
    reaches: Reaches,
}

/// A whole number: the whole part of `offset` plus a mixture's excess, and at least `floor`.
struct Size<'a> {
    mixture: Mixture<'a>,
    floor: f64,
    offset: f64,
}

impl Size<'_> {
    fn from(&self, excess: f64) -> f64 {
        (self.offset + excess).floor().max(self.floor)
    }

    fn interval(&self, level: f64) -> Interval {
        Interval::central(level, |p| self.from(self.mixture.quantile(p).exp()))
    }

    fn estimate(&self, level: f64, moments: u8) -> Estimate {
        let Interval { median, lower, upper } = self.interval(level);
        let (mean, sd) = self.mixture.moments();
        Estimate {
            median,
            mean: (moments >= 1).then_some((self.offset + mean - 0.5).max(self.floor)),
            sd: (moments >= 2).then_some(sd),
            mode: self.from(self.mixture.mode((median - self.offset + 0.5).ln())),
            lower,
            upper,
        }
    }
}

impl Trend {
    /// With `reach`, the posterior if that were known.
    pub(crate) fn new(
        problem: Problem,
        prior: &Arc<dyn GrowthPrior>,
        reach: Option<f64>,
    ) -> Result<Self, Error> {
        let steps = Steps::new(prior, problem.rounds())?;
        let fixed_reach = reach.unwrap_or(problem.fixed_reach());
        let reaches = match problem.free_scale().filter(|_| reach.is_none()) {
            Some(scale) => {
                let (panels, density) = Panels::over(&problem, &steps, scale)?;
                Reaches::new(panels, Some(density))
            }
            None => Reaches::new(Panels::at(&problem, &steps, fixed_reach)?, None),
        };
        Ok(Self { problem, fixed_reach, steps, reaches })
    }

    fn pool(&self, pool: usize, round: usize) -> Size<'_> {
        let floor = self.problem.pools[pool][round].floor;
        Size { mixture: self.reaches.of(Quantity::Pool(pool), round), floor, offset: floor }
    }

    fn everyone(&self, round: usize) -> Size<'_> {
        let floor = self.problem.links[round].floor;
        match self.problem.pools.len() {
            1 => Size { floor, offset: floor, ..self.pool(0, round) },
            // Two excesses hold half a person more than one does.
            _ => {
                Size { mixture: self.reaches.of(Quantity::Sum, round), floor, offset: floor - 0.5 }
            }
        }
    }

    pub(crate) fn interval(&self, round: usize) -> Interval {
        self.everyone(round).interval(self.problem.model.level)
    }

    pub(crate) fn draws<E>(
        &self,
        sampling: Sampling,
        count: usize,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        let make = |uniform: joint::Uniform<'_>| {
            joint::draws(&self.problem, &self.steps, &self.reaches, count, uniform, carry_on)
        };
        match sampling {
            Sampling::Random(seed) => {
                let mut rng = generator(seed, 0);
                make(&mut |_, _| rng.sample(Open01))
            }
            Sampling::Even => {
                let strides = kronecker_strides(joint::dimensions(&self.problem) - 1);
                make(&mut |draw, dimension| match dimension.checked_sub(1) {
                    None => (draw as f64 + 0.5) / count as f64,
                    Some(own) => {
                        let place = 0.5 + draw as f64 * strides[own];
                        place - place as u64 as f64
                    }
                })
            }
        }
    }
}

impl Marginals for Trend {
    fn infected(&self, round: usize) -> Estimate {
        self.everyone(round).estimate(self.problem.model.level, self.problem.moments(round))
    }

    fn parts(&self, round: usize) -> Option<Parts> {
        let (level, positive) = (self.problem.model.level, self.problem.positive(round));
        (self.problem.pools.len() > 1).then(|| {
            let (known, ratio) = (self.pool(1, round), self.reaches.of(Quantity::Ratio, round));
            let hidden = self.pool(0, round).estimate(level, self.problem.moments(round));
            Parts {
                undetected: hidden.rescaled(1.0, -positive),
                detected: known.from(known.mixture.quantile(0.5).exp()) + positive,
                share_found: Interval::central(level, |p| {
                    1.0 / (1.0 + (ratio.quantile(1.0 - p).exp() - NOBODY).max(0.0))
                }),
            }
        })
    }

    fn probability_above(&self, round: usize, size: f64) -> f64 {
        let everyone = self.everyone(round);
        match size < everyone.floor {
            true => 1.0,
            false => {
                1.0 - everyone
                    .mixture
                    .probability_below((size + 1.0 - everyone.offset).ln())
                    .min(1.0)
            }
        }
    }

    fn reach_quantile(&self, probability: f64) -> f64 {
        let density = self.reaches.density.as_ref();
        density.map_or(self.fixed_reach, |density| from_log_odds(density.quantile(probability)))
    }

    fn reach_density(&self) -> Vec<(f64, f64)> {
        self.reaches.density.as_ref().map(|density| density.points()).unwrap_or_default()
    }
}
