//! Fits the staged method by MCMC.

use crate::solution::Solved;
use crate::staged::infer::fitted::{Fitted, Point};
use crate::staged::infer::sample::Whitened;
use crate::staged::summary::path::Path;
use crate::staged::summary::spread::deviates;
use crate::staged::summary::total::Total;
use crate::{Error, Model, Series, Solution, Warning};
use rayon::prelude::*;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use undercount_diagnostics::{Chains, Convergence};
use undercount_mcmc::rand::RngExt;
use undercount_mcmc::rand_distr::StandardNormal;
use undercount_mcmc::{Acceptance, Generator, Nuts, Run, Runner, Sweep, Target};

/// Above the usual 0.8, since the years before the data are skewed and long steps diverge there.
const ACCEPTANCE: f64 = 0.9;
/// Estimates rest on at most this many draws, evenly spread, which fixes their ends to 1% or so.
const MOST_SUMMED: usize = 4_000;
/// A chain starts at a draw from the normal approximation, halved until it is at least this likely for
/// each coordinate, in logs. A true normal draw has a half.
const WORST_START: f64 = 2.0;

/// Samples the curves, at the smoothness that least squares chose, in place of the normal approximation.
/// The doubt about the natural history is added to each draw, and is not fitted.
///
/// A state has a coordinate for each parameter, whitened so that the target is near to independent
/// standard normals. By default four chains of [`Nuts`] take 1,000 steps each, after 300 of warm-up.
#[derive(Clone)]
pub struct Sampler {
    runner: Runner,
    sweep: Arc<dyn Fn() -> Sweep<'static> + Send + Sync>,
}

/// A fit by MCMC, with the evidence on whether to believe it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Sampled {
    /// Its estimates are medians, and its intervals quantiles.
    pub solution: Solution,
    /// Each year that was fitted.
    pub years: Vec<SampledYear>,
    /// Each kernel's acceptance rate.
    pub acceptance: Vec<Acceptance>,
    /// The paths that flew off after warm-up.
    pub divergences: u64,
}

/// One year's draws, one chain after another. They hold the doubt about the natural history, but not the
/// chance in a count.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SampledYear {
    /// The year.
    pub year: i32,
    /// The undiagnosed at its end.
    pub undiagnosed: Vec<f64>,
    /// Its new infections.
    pub infections: Vec<f64>,
    /// Of those two, before the doubt was added, whose fresh noise would flatter the chains.
    pub convergence: [Convergence; 2],
}

impl Default for Sampler {
    fn default() -> Self {
        let runner = Runner::new().with_warm_up(300).with_iterations(1_000);
        Self { runner, sweep: Arc::new(|| Sweep::new().then(Nuts::new().with_goal(ACCEPTANCE))) }
    }
}

impl Sampler {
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
    pub fn with_sweep(self, sweep: impl Fn() -> Sweep<'static> + Send + Sync + 'static) -> Self {
        Self { sweep: Arc::new(sweep), ..self }
    }

    /// The chains, their length and the seed.
    pub fn runner(&self) -> &Runner {
        &self.runner
    }

    /// Samples the posterior.
    ///
    /// # Errors
    /// As [`Model::solve`], or if the method is not staged or the chains cannot run.
    pub fn sample(&self, model: &Model, series: &Series) -> Result<Sampled, Error> {
        self.sample_with_progress(model, series, &|_| {})
    }

    /// As [`sample`](Self::sample), telling `progress` how many more steps are done.
    ///
    /// # Errors
    /// As [`sample`](Self::sample).
    pub fn sample_with_progress(
        &self,
        model: &Model,
        series: &Series,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<Sampled, Error> {
        let (mut fitted, posterior) = model.search(series)?.fit(series)?;
        let target = Whitened { fitted: &fitted, posterior: &posterior };
        let size = fitted.best.parameters.len();
        let start = |_, rng: &mut Generator| start(&target, size, rng);
        let run = self.runner.run_until(&model.stop, &target, start, &*self.sweep, progress);
        let run = run.map_err(|error| match error {
            undercount_mcmc::Error::Stopped => Error::Stopped,
            error => Error::Invalid(error.to_string()),
        })?;
        let states = States::new(&run, size);
        let years = states.years(&fitted, model)?;
        let summed = states.count.min(MOST_SUMMED);
        fitted.draws =
            (0..summed).map(|draw| fitted.at(&states.at(draw * states.count / summed))).collect();

        let is_mixed = years.iter().flat_map(|year| &year.convergence).all(|own| own.converged);
        let steps = self.runner.chains() as f64 * self.runner.iterations() as f64;
        fitted.warnings.extend((!is_mixed).then_some(Warning::NotMixed));
        fitted.warnings.extend(
            (run.divergences() > 0).then(|| Warning::Divergent(run.divergences() as f64 / steps)),
        );
        let solution = Solution(Solved::Staged(Total::of(fitted, model.level)));
        Ok(Sampled {
            solution,
            years,
            acceptance: run.acceptance(),
            divergences: run.divergences(),
        })
    }
}

fn start(target: &dyn Target, size: usize, rng: &mut Generator) -> Vec<f64> {
    let least = target.ln_density(&vec![0.0; size]) - WORST_START * size as f64;
    let mut state: Vec<f64> = (0..size).map(|_| rng.sample(StandardNormal)).collect();
    while target.ln_density(&state) < least {
        state.iter_mut().for_each(|own| *own *= 0.5);
    }
    state
}

/// A run's kept states, one chain after another.
struct States<'a> {
    /// By coordinate and chain.
    variables: Vec<Vec<&'a [f64]>>,
    /// In one chain, and in all.
    length: usize,
    count: usize,
}

impl<'a> States<'a> {
    fn new(run: &'a Run, size: usize) -> Self {
        let variables: Vec<_> = (0..size).map(|index| run.variable(index)).collect();
        let length = variables[0][0].len();
        Self { count: length * variables[0].len(), variables, length }
    }

    fn at(&self, draw: usize) -> Vec<f64> {
        self.variables.iter().map(|chains| chains[draw / self.length][draw % self.length]).collect()
    }

    fn years(&self, fitted: &Fitted, model: &Model) -> Result<Vec<SampledYear>, Error> {
        let years = fitted.curves.plan.years;
        let path = Path::new(fitted, years.last, None);
        let pairs = |point: &Point| -> Vec<_> {
            path.rows(point).iter().map(|row| [row.undiagnosed(), row.infections]).collect()
        };
        let follow = |draw: usize| {
            let plain = Point { parameters: fitted.at(&self.at(draw)), ..fitted.best };
            let doubted = fitted.doubted(&plain.parameters, deviates(draw).0);
            (!model.stop.load(Ordering::Relaxed)).then(|| [pairs(&plain), pairs(&doubted)])
        };
        let draws: Option<Vec<_>> = (0..self.count).into_par_iter().map(follow).collect();
        let draws = draws.ok_or(Error::Stopped)?;
        let one = |year: i32| {
            let column = |kind: usize, which: usize| -> Vec<_> {
                draws.iter().map(|draw| draw[kind][(year - years.first) as usize][which]).collect()
            };
            let convergence = [0, 1].map(|which| {
                let plain = column(0, which);
                Chains::new(plain.chunks(self.length).collect())
                    .map(|own| own.convergence())
                    .unwrap_or_default()
            });
            SampledYear { year, undiagnosed: column(1, 0), infections: column(1, 1), convergence }
        };
        Ok((years.first..=years.last).into_par_iter().map(one).collect())
    }
}
