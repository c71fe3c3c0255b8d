//! Runs the chains, and sums up their draws.

use super::GibbsTarget;
use crate::capture::from_log_odds;
use crate::estimate::{sort, sorted_quantile};
use crate::fit::{Marginals, Parts};
use crate::problem::Problem;
use crate::{Draws, Error, Estimate, Fit, Interval, Model, Survey, Warning};
use rayon::prelude::*;
use std::sync::Arc;
use undercount_diagnostics::{Chains, Convergence};
use undercount_mcmc::{Acceptance, Runner, Sweep};

/// A tail lighter than this power stays within the whole numbers that an `f64` holds.
const HEAVIEST_TAIL: f64 = 0.1;

type MakeSweep = dyn for<'a> Fn(&'a GibbsTarget) -> Sweep<'a> + Send + Sync;

/// Fits by MCMC. By default it runs [`GibbsTarget::ridge_sweep`] with the [`Runner`]'s defaults.
#[derive(Clone)]
pub struct Gibbs {
    runner: Runner,
    sweep: Arc<MakeSweep>,
}

/// A fit by MCMC, with the evidence on whether to believe it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct GibbsFit {
    /// The estimates.
    pub fit: Fit,
    /// The kept draws.
    pub draws: Draws,
    /// R-hat and effective sample sizes of each round's size, then of the reach if it was sampled.
    pub convergence: Vec<Convergence>,
    /// Each kernel's acceptance rate.
    pub acceptance: Vec<Acceptance>,
}

impl Default for Gibbs {
    fn default() -> Self {
        Self { runner: Runner::new(), sweep: Arc::new(GibbsTarget::ridge_sweep) }
    }
}

impl Gibbs {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the chains, their length and the seed.
    #[must_use]
    pub fn with_runner(self, runner: Runner) -> Self {
        Self { runner, ..self }
    }

    /// Swaps the kernels. `sweep` is called once for each chain.
    #[must_use]
    pub fn with_sweep(
        self,
        sweep: impl for<'a> Fn(&'a GibbsTarget) -> Sweep<'a> + Send + Sync + 'static,
    ) -> Self {
        Self { sweep: Arc::new(sweep), ..self }
    }

    /// The chains, their length and the seed.
    pub fn runner(&self) -> &Runner {
        &self.runner
    }

    /// Samples the posterior.
    ///
    /// # Errors
    /// As [`Model::fit`], or if the sampler cannot run.
    pub fn fit(&self, model: &Model, survey: &Survey) -> Result<GibbsFit, Error> {
        self.fit_with_progress(model, survey, |_| {})
    }

    /// As [`fit`](Self::fit), telling `progress` how many more steps are done.
    ///
    /// # Errors
    /// As [`fit`](Self::fit).
    pub fn fit_with_progress(
        &self,
        model: &Model,
        survey: &Survey,
        progress: impl Fn(u64) + Sync,
    ) -> Result<GibbsFit, Error> {
        self.sample(model, survey, &progress)
    }

    /// Not generic, so that it is compiled here, and not in a caller that is less optimised.
    fn sample(
        &self,
        model: &Model,
        survey: &Survey,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<GibbsFit, Error> {
        let target = GibbsTarget::new(model, survey)?;
        let problem = &target.problem;
        if problem.links.iter().any(|link| link.tail < HEAVIEST_TAIL) {
            return Err(Error::TailTooHeavy);
        }
        let chains = self.runner.chains();
        let run = self.runner.run_until(
            &model.stop,
            &target,
            |chain, rng| target.start(chain, chains, rng),
            || (self.sweep)(&target),
            progress,
        );
        model.carry_on()?;
        let run = run?;
        let column = |index, map: fn(f64) -> f64| {
            run.variable(index).into_iter().flatten().map(|&x| map(x)).collect()
        };
        let sizes = |first: usize| {
            (0..problem.rounds())
                .map(|round| column(first + problem.link_of(round), f64::floor))
                .collect()
        };
        let reach = problem.free_reach().map(|_| column(target.reach_at(), from_log_odds));
        let draws = match problem.pools.len() {
            0 => Draws { chains, infected: sizes(0), known: Vec::new(), reach },
            pools => {
                let pools = (0..pools).map(|pool| sizes(pool * (problem.rounds() + 1)));
                Draws::from_pools(chains, pools.collect(), &problem.found, reach)
            }
        };
        let variables: Vec<_> =
            (0..draws.rounds()).map(|round| draws.infected(round)).chain(draws.reach()).collect();
        let convergence: Vec<_> = variables
            .into_par_iter()
            .map(|draws| {
                model
                    .carry_on()
                    .map(|()| Chains::new(draws).map(|c| c.convergence()).unwrap_or_default())
            })
            .collect::<Result<_, _>>()?;

        let mut reaches = draws.reach.clone().unwrap_or_default();
        sort(&mut reaches);
        let mut fit =
            Fit::new(problem, &Sampled { problem, draws: &draws, reaches }, &draws, &|| {
                model.carry_on()
            })?;
        if convergence.iter().any(|variable| !variable.converged) {
            fit.warnings.push(Warning::NotConverged);
        }
        Ok(GibbsFit { fit, draws, convergence, acceptance: run.acceptance() })
    }
}

struct Sampled<'a> {
    problem: &'a Problem,
    draws: &'a Draws,
    /// In order.
    reaches: Vec<f64>,
}

impl Marginals for Sampled<'_> {
    fn infected(&self, link: usize) -> Estimate {
        let draws = self.draws.infected[link].clone();
        Estimate::from_draws(draws, self.problem.model.level, self.problem.moments(link))
    }

    fn parts(&self, round: usize) -> Option<Parts> {
        let (level, positive) = (self.problem.model.level, self.problem.positive(round));
        let pairs = self.draws.infected[round].iter().zip(self.draws.known.get(round)?);
        let summary = |of: &dyn Fn(f64, f64) -> f64| {
            Estimate::from_draws(
                pairs.clone().map(|(&all, &known)| of(all, known)).collect(),
                level,
                self.problem.moments(round),
            )
        };
        let Estimate { median, lower, upper, .. } = summary(&|all, known| (known + positive) / all);
        Some(Parts {
            hidden: summary(&|all, known| all - known),
            known: summary(&|_, known| known).median,
            share_found: Interval { median, lower, upper },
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
