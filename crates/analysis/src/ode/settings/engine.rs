//! The settings that choose the engine.

use crate::ode::Custom;
use crate::settings::{Configure, Field, Kind, choice, no_such_part, settings};
use crate::{Problem, chains};
use serde::{Deserialize, Serialize};
use undercount_ode::Sampler;
use undercount_ode::mcmc::{Slice, Sweep};

/// The width of a slice: the coordinates are whitened, so most of each lies within three.
const SLICE: f64 = 3.0;

/// How the intervals are found.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Engine {
    /// Least squares, with a normal approximation.
    Normal,
    /// MCMC, at the smoothness that least squares chose.
    Mcmc,
}

/// The MCMC engine's sweep.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kernel {
    /// The No-U-Turn sampler.
    Nuts,
    /// Slice sampling of each coordinate in turn.
    Slice,
    /// The sweep of this name in the [`Custom`] parts.
    #[serde(untagged)]
    Own(String),
}

settings! {
    /// The engine, and the length of its run.
    pub struct EngineSettings under "Engine" {
        /// How the intervals are found.
        pub engine: Option<Engine> = Field::new("ENGINE", engines()).or("normal"),
        /// MCMC: the sweep of kernels.
        pub kernel: Option<Kernel> = Field::new("KERNEL", kernels()).open().or("nuts"),
        /// Whether to keep the draws, for [`Analysis::draws`](crate::Analysis::draws).
        pub draws: bool = Field::switch(false).hidden(),
        /// MCMC: the number of chains.
        pub chains: Option<usize> = chains::chains(Sampler::new().runner()),
        /// MCMC: each chain's steps after burn-in.
        pub iterations: Option<usize> = chains::iterations(Sampler::new().runner()),
        /// MCMC: each chain's first steps, which tune the kernels and are discarded.
        pub burn_in: Option<usize> = chains::burn_in(Sampler::new().runner()),
        /// MCMC: keep one iteration in this many.
        pub thin: Option<usize> = chains::thin(Sampler::new().runner()),
    }
}

fn engines() -> Kind {
    Kind::Choice(vec![
        choice("normal", "Least squares, with a normal approximation"),
        choice("mcmc", "staged: MCMC, at the smoothness that least squares chose"),
    ])
}

fn kernels() -> Kind {
    Kind::Choice(vec![
        choice("nuts", "The No-U-Turn sampler"),
        choice("slice", "Slice sampling, which needs no gradient and is far slower"),
    ])
}

impl Configure for EngineSettings {
    fn fields() -> Vec<Field> {
        Self::declared()
    }

    fn filled(self) -> Self {
        self.filled_for(&Custom::new())
    }
}

impl EngineSettings {
    /// With every default that applies.
    pub(crate) fn filled_for(&self, custom: &Custom) -> Self {
        if self.engine != Some(Engine::Mcmc) {
            return Self { engine: Some(Engine::Normal), ..self.clone() };
        }
        let own = custom.kernel.as_ref().map(|(name, _)| Kernel::Own(name.clone()));
        let usual = Sampler::new().runner().clone();
        Self {
            kernel: self.kernel.clone().or(own).or(Some(Kernel::Nuts)),
            chains: self.chains.or(Some(usual.chains())),
            iterations: self.iterations.or(Some(usual.iterations())),
            burn_in: self.burn_in.or(Some(usual.warm_up())),
            thin: self.thin.or(Some(usual.thin())),
            ..self.clone()
        }
    }

    /// The sampler of settings that are filled in, if they ask for one.
    pub(crate) fn sampler(
        &self,
        custom: &Custom,
        is_staged: bool,
    ) -> Result<Option<Sampler>, Problem> {
        let is_mcmc = self.engine == Some(Engine::Mcmc);
        Problem::unless(
            is_staged,
            "to `method=staged`, unless it is normal",
            &[("engine", is_mcmc)],
        )?;
        let own = [
            ("kernel", self.kernel.is_some()),
            ("chains", self.chains.is_some()),
            ("iterations", self.iterations.is_some()),
            ("burn_in", self.burn_in.is_some()),
            ("thin", self.thin.is_some()),
            ("draws", self.draws),
        ];
        Problem::unless(is_mcmc, "to `engine=mcmc`", &own)?;
        let runner = chains::runner([self.chains, self.iterations, self.burn_in, self.thin])?;
        let Some((kernel, runner)) = self.kernel.as_ref().zip(runner) else { return Ok(None) };
        let sampler = match (kernel, &custom.kernel) {
            (Kernel::Nuts, _) => Sampler::new(),
            (Kernel::Slice, _) => {
                Sampler::new().with_sweep(|| Sweep::new().then(Slice::new(SLICE)))
            }
            (Kernel::Own(name), Some((own, sampler))) if name == own => sampler.clone(),
            (Kernel::Own(name), _) => return Err(no_such_part::<Self>("kernel", name)),
        };
        Ok(Some(sampler.with_runner(runner)))
    }
}
