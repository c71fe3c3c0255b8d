//! Runs chains in parallel.

use crate::{Acceptance, Error, Generator, Kernel, Sweep, Target, generator};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};

const STEPS_BETWEEN_REPORTS: usize = 512;
/// Two gigabytes of stored numbers.
const MOST_VALUES: usize = 250_000_000;

/// How long and how many chains to run.
///
/// | Setting | Default |
/// | --- | --- |
/// | chains | 4 |
/// | warm-up steps a chain, discarded | 1,000 |
/// | iterations a chain after warm-up | 10,000 |
/// | thinning: one iteration in this many is kept | 1 |
/// | seed | 1 |
#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Runner {
    chains: usize,
    warm_up: usize,
    iterations: usize,
    thin: usize,
    seed: u64,
}

impl Default for Runner {
    fn default() -> Self {
        Self { chains: 4, warm_up: 1_000, iterations: 10_000, thin: 1, seed: 1 }
    }
}

impl Runner {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of chains.
    #[must_use]
    pub fn with_chains(self, chains: usize) -> Self {
        Self { chains, ..self }
    }

    /// Sets the warm-up steps of each chain.
    #[must_use]
    pub fn with_warm_up(self, warm_up: usize) -> Self {
        Self { warm_up, ..self }
    }

    /// Sets each chain's steps after warm-up, before thinning.
    #[must_use]
    pub fn with_iterations(self, iterations: usize) -> Self {
        Self { iterations, ..self }
    }

    /// Keeps one iteration in `thin`.
    #[must_use]
    pub fn with_thin(self, thin: usize) -> Self {
        Self { thin, ..self }
    }

    /// Sets the seed. Chain i uses stream i of it, so threads do not affect the draws.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The number of chains.
    pub fn chains(&self) -> usize {
        self.chains
    }

    /// The warm-up steps of each chain.
    pub fn warm_up(&self) -> usize {
        self.warm_up
    }

    /// Each chain's steps after warm-up.
    pub fn iterations(&self) -> usize {
        self.iterations
    }

    /// One iteration in this many is kept.
    pub fn thin(&self) -> usize {
        self.thin
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// All chains' steps, warm-up included: what the progress reports add up to.
    pub fn total_steps(&self) -> u64 {
        (self.warm_up.saturating_add(self.iterations) as u64).saturating_mul(self.chains as u64)
    }

    /// Runs the chains. `start` gives each its first state, and should spread them widely; `sweep`
    /// gives each its own kernels; `progress` is told how many more steps are done.
    ///
    /// # Errors
    /// If the settings keep no draws or too many, or a chain is in a state of zero probability.
    pub fn run<'a>(
        &self,
        target: &dyn Target,
        start: impl Fn(usize, &mut Generator) -> Vec<f64> + Sync,
        sweep: impl Fn() -> Sweep<'a> + Sync,
        progress: impl Fn(u64) + Sync,
    ) -> Result<Run, Error> {
        self.run_until(&AtomicBool::new(false), target, start, sweep, progress)
    }

    /// As [`run`](Self::run), but gives up within a step of `stop` being raised.
    ///
    /// # Errors
    /// As [`run`](Self::run), or [`Error::Stopped`].
    pub fn run_until<'a>(
        &self,
        stop: &AtomicBool,
        target: &dyn Target,
        start: impl Fn(usize, &mut Generator) -> Vec<f64> + Sync,
        sweep: impl Fn() -> Sweep<'a> + Sync,
        progress: impl Fn(u64) + Sync,
    ) -> Result<Run, Error> {
        if self.chains == 0 || self.thin == 0 || self.iterations < self.thin {
            return Err(Error::Setting(
                "no draws would be kept: there must be a chain, and at least as many iterations \
                 as the thinning interval"
                    .into(),
            ));
        }
        let chains = (0..self.chains)
            .into_par_iter()
            .map(|chain| {
                let mut rng = generator(self.seed, chain as u64);
                let state = start(chain, &mut rng);
                self.run_chain(chain, state, target, sweep(), &mut rng, &|steps| {
                    if steps > 0 {
                        progress(steps);
                    }
                    if stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(()) }
                })
            })
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<_, _>>()?;
        Ok(Run { chains })
    }

    /// `report` is called after every step, with the steps to report, which are mostly none.
    fn run_chain(
        &self,
        chain: usize,
        mut state: Vec<f64>,
        target: &dyn Target,
        mut sweep: Sweep<'_>,
        rng: &mut Generator,
        report: &impl Fn(u64) -> Result<(), Error>,
    ) -> Result<Chain, Error> {
        let kept = self.iterations / self.thin;
        if kept.saturating_mul(self.chains).saturating_mul(state.len()) > MOST_VALUES {
            return Err(Error::Setting(format!(
                "the draws would exceed {MOST_VALUES} numbers; thin them or run fewer iterations"
            )));
        }
        let possible = |state: &[f64]| match target.ln_density(state).is_finite() {
            true => Ok(()),
            false => Err(Error::ImpossibleState { chain: chain + 1 }),
        };
        possible(&state)?;
        let mut variables: Vec<_> = state.iter().map(|_| Vec::with_capacity(kept)).collect();
        let steps = self.warm_up.saturating_add(self.iterations);
        sweep.begin_warm_up(self.warm_up);
        for step in 1..=steps {
            if step == self.warm_up + 1 {
                sweep.end_warm_up();
            }
            sweep.step(&mut state, target, rng);
            if step > self.warm_up && (step - self.warm_up).is_multiple_of(self.thin) {
                variables.iter_mut().zip(&state).for_each(|(draws, &x)| draws.push(x));
            }
            if step.is_multiple_of(STEPS_BETWEEN_REPORTS) {
                possible(&state)?;
                report(STEPS_BETWEEN_REPORTS as u64)?;
            } else {
                report(0)?;
            }
        }
        possible(&state)?;
        report((steps % STEPS_BETWEEN_REPORTS) as u64)?;
        Ok(Chain { variables, acceptance: sweep.acceptance(), divergences: sweep.divergences() })
    }
}

#[derive(Debug, Clone, PartialEq)]
struct Chain {
    variables: Vec<Vec<f64>>,
    acceptance: Vec<Acceptance>,
    divergences: u64,
}

/// The kept draws of every chain.
#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    chains: Vec<Chain>,
}

impl Run {
    /// The draws of one coordinate of the state, a slice for each chain.
    ///
    /// # Panics
    /// If the state has no such coordinate.
    pub fn variable(&self, index: usize) -> Vec<&[f64]> {
        self.chains.iter().map(|chain| chain.variables[index].as_slice()).collect()
    }

    /// The paths that flew off after warm-up, in all chains. With any, the draws may be biased.
    pub fn divergences(&self) -> u64 {
        self.chains.iter().map(|chain| chain.divergences).sum()
    }

    /// Each kernel's acceptance rate, averaged over the chains.
    pub fn acceptance(&self) -> Vec<Acceptance> {
        let mut rates = self.chains[0].acceptance.clone();
        for (i, kernel) in rates.iter_mut().enumerate() {
            let each = self.chains.iter().filter_map(|chain| chain.acceptance.get(i));
            kernel.rate = each.map(|a| a.rate).sum::<f64>() / self.chains.len() as f64;
        }
        rates
    }
}
