//! The integral once it is done, and what can be read from it.

use super::joint::{Drawing, Reaches, Uniforms};
use super::mixture::{Mixture, Slices};
use super::panels::Panels;
use super::{Chain, NOBODY, Quantity};
use crate::capture::from_log_odds;
use crate::draws::Sampling;
use crate::error::CarryOn;
use crate::fit::{Marginals, Parts};
use crate::problem::Problem;
use crate::{Draws, Error, Estimate, Interval};

/// The posterior under one kind of chain.
pub(crate) struct Integral<C> {
    pub(crate) problem: Problem,
    /// The reach, unless it is free.
    pub(crate) fixed_reach: f64,
    chain: C,
    slices: Slices,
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
}

impl<C: Chain> Integral<C> {
    /// With `reach`, the posterior if that were known.
    pub(crate) fn new(problem: Problem, mut chain: C, reach: Option<f64>) -> Result<Self, Error> {
        let fixed_reach = reach.unwrap_or(problem.fixed_reach());
        let slices = match problem.free_scale().filter(|_| reach.is_none()) {
            Some(scale) => {
                let (panels, density) = Panels::over(&problem, &mut chain, scale)?;
                Slices::new(panels, Some(density))
            }
            None => Slices::new(Panels::at(&problem, &mut chain, fixed_reach)?, None),
        };
        Ok(Self { problem, fixed_reach, chain, slices })
    }

    fn pool(&self, pool: usize, round: usize) -> Size<'_> {
        let floor = self.problem.pools[pool][round].floor;
        Size { mixture: self.slices.of(Quantity::Pool(pool), round), floor, offset: floor }
    }

    fn everyone(&self, link: usize) -> Size<'_> {
        let floor = self.problem.links[link].floor;
        let (quantity, offset) = match self.problem.pools.len() {
            0 | 1 => (Quantity::Pool(0), floor),
            // Two excesses hold half a person more than one does.
            _ => (Quantity::Sum, floor - 0.5),
        };
        Size { mixture: self.slices.of(quantity, link), floor, offset }
    }

    pub(crate) fn interval(&self, link: usize) -> Interval {
        self.everyone(link).interval(self.problem.model.level)
    }

    fn estimate(&self, size: &Size<'_>, link: usize) -> Estimate {
        let (problem, ceiling) = (&self.problem, self.problem.links[link].ceiling);
        let Interval { median, lower, upper } = size.interval(problem.model.level);
        let (mean, sd) = size.mixture.moments();
        let rough = size.from(size.mixture.mode(C::ALIKE));
        let mode = self.chain.mode(problem, link, &self.slices.shares, rough);
        let mean = (size.offset + mean - 0.5).clamp(size.floor, ceiling);
        Estimate {
            median: median.min(ceiling),
            mean: (problem.moments(link) >= 1).then_some(mean),
            sd: (problem.moments(link) >= 2).then_some(sd),
            mode: mode.min(ceiling),
            lower: lower.min(ceiling),
            upper: upper.min(ceiling),
        }
    }

    pub(crate) fn draws<E>(
        &self,
        sampling: Sampling,
        count: usize,
        carry_on: CarryOn<'_, E>,
    ) -> Result<Draws, E> {
        let mut uniforms = Uniforms::new(sampling, C::dimensions(&self.problem));
        let reaches = Reaches::new(&self.slices, count, &mut uniforms);
        self.chain.draws(Drawing { problem: &self.problem, reaches, uniforms, carry_on })
    }
}

impl<C: Chain> Marginals for Integral<C> {
    fn infected(&self, link: usize) -> Estimate {
        self.estimate(&self.everyone(link), link)
    }

    fn parts(&self, round: usize) -> Option<Parts> {
        let (level, positive) = (self.problem.model.level, self.problem.positive(round));
        (self.problem.pools.len() > 1).then(|| {
            let (known, ratio) = (self.pool(1, round), self.slices.of(Quantity::Ratio, round));
            let hidden = self.estimate(&self.pool(0, round), round);
            Parts {
                undetected: hidden.rescaled(1.0, -positive),
                detected: known.from(known.mixture.quantile(0.5).exp()) + positive,
                share_found: Interval::central(level, |p| {
                    1.0 / (1.0 + (ratio.quantile(1.0 - p).exp() - NOBODY).max(0.0))
                }),
            }
        })
    }

    fn probability_above(&self, link: usize, size: f64) -> f64 {
        let Size { mixture, floor, offset } = self.everyone(link);
        match size {
            _ if size < floor => 1.0,
            _ if size >= self.problem.links[link].ceiling => 0.0,
            _ => 1.0 - mixture.probability_below((size + 1.0 - offset).ln()).min(1.0),
        }
    }

    fn reach_quantile(&self, probability: f64) -> f64 {
        let density = self.slices.density.as_ref();
        density.map_or(self.fixed_reach, |density| from_log_odds(density.quantile(probability)))
    }

    fn reach_density(&self) -> Vec<(f64, f64)> {
        self.slices.density.as_ref().map(|density| density.points()).unwrap_or_default()
    }
}
