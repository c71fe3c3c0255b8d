//! Runs the chains, and sums up their draws.

use super::GibbsTarget;
use crate::capture::from_log_odds;
use crate::disclosure::recognised;
use crate::sampled::Sampled;
use crate::{Draws, Error, Fit, Model, Survey, Warning};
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
        let start = |chain, rng: &mut _| target.start(chain, chains, rng);
        let run =
            self.runner.run_until(&model.stop, &target, start, || (self.sweep)(&target), progress);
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
        let disclosure: Option<Vec<_>> = target.share_at().map(|at| column(at, |share| share));
        let mut pools: Vec<_> =
            (0..problem.pools.len()).map(|pool| sizes(pool * (problem.rounds() + 1))).collect();
        if let (Some(shares), 1) = (&disclosure, pools.len()) {
            let known = |&all: &f64| shares.iter().map(|&share| recognised(share, all)).collect();
            pools.push(problem.diagnosed.iter().map(known).collect());
        }
        let draws = match pools.is_empty() {
            true => Draws { chains, infected: sizes(0), known: Vec::new(), reach, disclosure },
            false => {
                Draws { disclosure, ..Draws::from_pools(chains, pools, &problem.found, reach) }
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

        let sampled = Sampled::new(problem, &draws);
        let mut fit = Fit::new(problem, &sampled, &draws, &|| model.carry_on())?;
        if convergence.iter().any(|variable| !variable.converged) {
            fit.warnings.push(Warning::NotConverged);
        }
        Ok(GibbsFit { fit, draws, convergence, acceptance: run.acceptance() })
    }
}
