//! The settings that choose the engine.

use crate::removal::Custom;
use crate::settings::{Choice, Configure, Field, Kind, choice, no_such_part, settings};
use crate::{Problem, chains};
use serde::{Deserialize, Serialize};
use undercount_removal::mcmc::Runner;
use undercount_removal::{Gibbs, GibbsTarget};

/// The exact engine's draws are independent, so a chain of them needs no more than this.
const EXACT_ITERATIONS: usize = 1_000;

/// How the posterior is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Sums and quadrature.
    Exact,
    /// MCMC.
    Gibbs,
}

/// The Gibbs engine's sweep.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kernel {
    /// The papers' updates, and moves along the ridge.
    Ridge,
    /// The papers' updates alone.
    Papers,
    /// The sweep of this name in the [`Custom`] parts.
    #[serde(untagged)]
    Own(String),
}

settings! {
    /// The engine, and the length of its run.
    pub struct EngineSettings under "Engine" {
        /// How the posterior is computed.
        pub engine: Option<Engine> = Field::new("ENGINE", engines()).or("exact"),
        /// gibbs: the sweep of kernels; ours are for methods other than trend.
        pub kernel: Option<Kernel> = Field::new("KERNEL", kernels()).open().or("ridge"),
        /// gibbs or draws: the number of chains.
        pub chains: Option<usize> = chains::chains(&Runner::new()),
        /// gibbs or draws: each chain's steps after burn-in.
        pub iterations: Option<usize> = chains::iterations(&Runner::new())
            .or(format!("{}; exact: {EXACT_ITERATIONS}", Runner::new().iterations())),
        /// MCMC: each chain's first steps, which tune the kernels and are discarded.
        pub burn_in: Option<usize> = chains::burn_in(&Runner::new()),
        /// MCMC: keep one iteration in this many.
        pub thin: Option<usize> = chains::thin(&Runner::new()),
    }
}

fn engines() -> Kind {
    Kind::Choice(vec![
        choice("exact", "Sums and quadrature, with no Monte Carlo error"),
        choice("gibbs", "MCMC"),
    ])
}

fn kernels() -> Kind {
    Kind::Choice(vec![
        choice("ridge", "The papers' updates, and moves along the ridge N × p = constant"),
        Choice {
            alias: Some("paper"),
            ..choice("papers", "The papers' updates alone, which mix slowly")
        },
    ])
}

impl Configure for EngineSettings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    fn filled(self) -> Self {
        self.filled_for(&Custom::new(), true)
    }
}

/// The engine that the settings come to.
pub(crate) struct Sampling {
    /// With every default that applies filled in.
    settings: EngineSettings,
    gibbs: Option<Gibbs>,
}

impl EngineSettings {
    fn filled_for(&self, custom: &Custom, wants_draws: bool) -> Self {
        let runner = Runner::new();
        if self.engine != Some(Engine::Gibbs) {
            return Self {
                engine: Some(Engine::Exact),
                chains: self.chains.or(wants_draws.then_some(runner.chains())),
                iterations: self.iterations.or(wants_draws.then_some(EXACT_ITERATIONS)),
                ..self.clone()
            };
        }
        let own = custom.kernel.as_ref().map(|(name, _)| Kernel::Own(name.clone()));
        Self {
            engine: self.engine,
            kernel: self.kernel.clone().or(own).or(Some(Kernel::Ridge)),
            chains: self.chains.or(Some(runner.chains())),
            iterations: self.iterations.or(Some(runner.iterations())),
            burn_in: self.burn_in.or(Some(runner.warm_up())),
            thin: self.thin.or(Some(runner.thin())),
        }
    }

    pub(crate) fn resolve(&self, custom: &Custom, wants_draws: bool) -> Result<Sampling, Problem> {
        let is_gibbs = self.engine == Some(Engine::Gibbs);
        let own = [
            ("kernel", self.kernel.is_some()),
            ("burn_in", self.burn_in.is_some()),
            ("thin", self.thin.is_some()),
        ];
        Problem::unless(is_gibbs, "to `engine=gibbs`", &own)?;
        let shared = [("chains", self.chains.is_some()), ("iterations", self.iterations.is_some())];
        Problem::unless(is_gibbs || wants_draws, "to `engine=gibbs`, or with `draws`", &shared)?;

        let settings = self.filled_for(custom, wants_draws);
        let Self { chains, iterations, burn_in, thin, .. } = settings;
        let runner = chains::runner([chains, iterations, burn_in, thin])?;
        let Some((kernel, runner)) = settings.kernel.clone().zip(runner) else {
            return Ok(Sampling { settings, gibbs: None });
        };
        let gibbs = match (kernel, &custom.kernel) {
            (Kernel::Ridge, _) => Gibbs::new(),
            (Kernel::Papers, _) => Gibbs::new().with_sweep(GibbsTarget::papers_sweep),
            (Kernel::Own(name), Some((own, gibbs))) if name == *own => gibbs.clone(),
            (Kernel::Own(name), _) => return Err(no_such_part::<Self>("kernel", &name)),
        };
        Ok(Sampling { settings, gibbs: Some(gibbs.with_runner(runner)) })
    }
}

impl Sampling {
    /// The settings as a result records them. A model with a growth prior has no choice among our sweeps.
    pub(crate) fn recorded(&self, is_ordered: bool) -> EngineSettings {
        let kernel =
            self.settings.kernel.clone().filter(|own| is_ordered || matches!(own, Kernel::Own(_)));
        EngineSettings { kernel, ..self.settings.clone() }
    }

    /// The sampler's steps for one fit.
    pub(crate) fn steps(&self) -> u64 {
        self.gibbs.as_ref().map_or(0, |gibbs| gibbs.runner().total_steps())
    }

    /// The sampler with this seed, unless the engine is the exact one.
    pub(crate) fn gibbs(&self, seed: u64) -> Option<Gibbs> {
        self.gibbs.clone().map(|gibbs| {
            let runner = gibbs.runner().clone().with_seed(seed);
            gibbs.with_runner(runner)
        })
    }

    /// The draws that are kept of each variable.
    pub(crate) fn kept(&self) -> usize {
        let EngineSettings { chains, iterations, thin, .. } = self.settings;
        (iterations.unwrap_or(0) / thin.unwrap_or(1)).saturating_mul(chains.unwrap_or(0))
    }
}
