//! The flags that choose the engine.

use crate::Custom;
use crate::method::spelling;
use undercount_cli::Failure;
use undercount_removal::mcmc::Runner;
use undercount_removal::{Gibbs, GibbsTarget};

/// Numbers held for `--draws`: about two gigabytes.
const MOST_DRAWS: usize = 250_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Name {
    /// Sums and quadrature, with no Monte Carlo error
    Exact,
    /// MCMC
    Gibbs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Kernel {
    /// The papers' updates, and moves along the ridge N × p = constant
    Ridge,
    /// The papers' updates alone, which mix slowly
    #[value(alias = "paper")]
    Papers,
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Engine")]
pub(crate) struct EngineArgs {
    /// How the posterior is computed
    #[arg(long, default_value = "exact")]
    engine: Name,

    /// gibbs: the sweep of kernels [default: ridge]
    #[arg(long)]
    kernel: Option<Kernel>,

    /// gibbs or --draws: the number of chains [default: 4]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000))]
    chains: Option<u32>,

    /// gibbs or --draws: each chain's steps after burn-in [default: 10000; exact: 1000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    iterations: Option<u32>,

    /// gibbs: each chain's first steps, which tune the kernels and are discarded [default: 1000]
    #[arg(long, value_name = "N")]
    burn_in: Option<u32>,

    /// gibbs: keep one iteration in this many [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    thin: Option<u32>,
}

/// The engine that the flags come to.
#[derive(Clone, serde::Serialize)]
pub(crate) struct Engine {
    engine: String,
    pub(crate) kernel: Option<String>,
    pub(crate) chains: Option<u32>,
    pub(crate) iterations: Option<u32>,
    burn_in: Option<u32>,
    thin: Option<u32>,
    #[serde(skip)]
    pub(crate) gibbs: Option<Gibbs>,
}

impl EngineArgs {
    pub(crate) fn resolve(
        &self,
        custom: &Custom,
        seed: u64,
        wants_draws: bool,
    ) -> Result<Engine, Failure> {
        let is_gibbs = self.engine == Name::Gibbs;
        let own = [
            ("--kernel", self.kernel.is_some()),
            ("--burn-in", self.burn_in.is_some()),
            ("--thin", self.thin.is_some()),
        ];
        Failure::unless(is_gibbs, "to --engine gibbs", &own)?;
        let shared =
            [("--chains", self.chains.is_some()), ("--iterations", self.iterations.is_some())];
        Failure::unless(is_gibbs || wants_draws, "to --engine gibbs, or with --draws", &shared)?;

        let (chains, burn_in, thin) =
            (self.chains.unwrap_or(4), self.burn_in.unwrap_or(1_000), self.thin.unwrap_or(1));
        let iterations = self.iterations.unwrap_or(if is_gibbs { 10_000 } else { 1_000 });
        if thin > iterations {
            return Err(Failure::flag(
                "--thin",
                format!(
                    "{thin} is more than the {iterations} iterations, so no draw would be kept"
                ),
            ));
        }
        let (kernel, gibbs) = match (self.kernel, &custom.kernel) {
            (Some(Kernel::Papers), _) => {
                (spelling(&Kernel::Papers), Gibbs::new().with_sweep(GibbsTarget::papers_sweep))
            }
            (None, Some(own)) => own.clone(),
            _ => (spelling(&Kernel::Ridge), Gibbs::new()),
        };
        let runner =
            Runner::new().with_chains(chains as usize).with_iterations(iterations as usize);
        let runner = runner.with_warm_up(burn_in as usize).with_thin(thin as usize).with_seed(seed);
        Ok(Engine {
            engine: spelling(&self.engine),
            kernel: is_gibbs.then_some(kernel),
            chains: (is_gibbs || wants_draws).then_some(chains),
            iterations: (is_gibbs || wants_draws).then_some(iterations),
            burn_in: is_gibbs.then_some(burn_in),
            thin: is_gibbs.then_some(thin),
            gibbs: is_gibbs.then(|| gibbs.with_runner(runner)),
        })
    }
}

impl Engine {
    /// The sampler's steps for one fit.
    pub(crate) fn steps(&self) -> u64 {
        self.gibbs.as_ref().map_or(0, |gibbs| gibbs.runner().total_steps())
    }

    /// The sampler for the fit of this number, whose random numbers are its own.
    pub(crate) fn gibbs_for(&self, seed: u64) -> Option<Gibbs> {
        self.gibbs.clone().map(|gibbs| {
            let runner = gibbs.runner().clone().with_seed(seed);
            gibbs.with_runner(runner)
        })
    }

    pub(crate) fn check_room_for_draws(&self, variables: usize) -> Result<(), Failure> {
        let kept = self.iterations.unwrap_or(0) / self.thin.unwrap_or(1);
        match variables
            .saturating_mul(kept as usize)
            .saturating_mul(self.chains.unwrap_or(0) as usize)
            > MOST_DRAWS
        {
            true => Err(Failure::flag("--draws", "the file would hold over 250 million numbers")
                .with_help("use fewer --iterations or groups, or --thin")),
            false => Ok(()),
        }
    }
}
