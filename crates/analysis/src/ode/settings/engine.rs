//! The settings that choose the engine.

use crate::ode::Custom;
use crate::settings::{Configure, Field, Kind, choice, no_such_part, section};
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

/// The engine, and the length of its run.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct EngineSettings {
    /// The engine.
    pub engine: Option<Engine>,
    /// The sweep.
    pub kernel: Option<Kernel>,
    /// The number of chains.
    pub chains: Option<usize>,
    /// Each chain's steps after burn-in.
    pub iterations: Option<usize>,
    /// Each chain's discarded first steps.
    pub burn_in: Option<usize>,
    /// One iteration in this many is kept.
    pub thin: Option<usize>,
    /// Whether to keep the draws, for [`Analysis::draws`](crate::Analysis::draws).
    pub draws: bool,
}

impl Configure for EngineSettings {
    fn fields() -> Vec<Field> {
        let engines = vec![
            choice("normal", "Least squares, with a normal approximation"),
            choice("mcmc", "staged: MCMC, at the smoothness that least squares chose"),
        ];
        let kernels = vec![
            choice("nuts", "The No-U-Turn sampler"),
            choice("slice", "Slice sampling, which needs no gradient and is far slower"),
        ];
        let own = [
            Field::new("engine", "ENGINE", Kind::Choice(engines))
                .help("How the intervals are found")
                .or("normal"),
            Field::new("kernel", "KERNEL", Kind::Choice(kernels))
                .open()
                .help("MCMC: the sweep of kernels")
                .or("nuts"),
            // Each front end has its own way to ask for the draws, and to take them.
            Field::switch("draws", false).hidden(),
        ];
        section("Engine", own.into_iter().chain(chains::fields(Sampler::new().runner())))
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
