//! `undercount ode` with a team's own prior, data and kernel.

use undercount_ode_cli::model::mcmc::rand::RngExt;
use undercount_ode_cli::model::mcmc::rand_distr::StandardNormal;
use undercount_ode_cli::model::mcmc::{Generator, Kernel, Nuts, Sweep, Target, accept};
use undercount_ode_cli::model::{
    Belief, Curve, CurveName, CurvePrior, Observation, Stream, Trajectory,
};
use undercount_ode_cli::{Args, Custom, cli, run_with};

/// No year's testing stands far apart.
struct Steady;

impl CurvePrior for Steady {
    fn beliefs(&self, shocks: &Curve) -> Vec<Belief> {
        shocks.coefficients().into_iter().map(|shock| Belief::normal(shock, 0.0, 0.02)).collect()
    }
}

/// A cohort put the infections of 2015 at 250, give or take a quarter.
struct Cohort;

impl Stream for Cohort {
    fn name(&self) -> &str {
        "cohort"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        vec![Observation::normal(250_f64.ln(), 0.25, [trajectory.infections(2015)], |[new]| {
            new.ln()
        })]
    }
}

/// Proposes a fresh draw from the normal approximation, in whose coordinates the state is.
struct Fresh;

impl Kernel for Fresh {
    fn step(&mut self, state: &mut [f64], target: &dyn Target, rng: &mut Generator) -> bool {
        let fresh: Vec<f64> = state.iter().map(|_| rng.sample(StandardNormal)).collect();
        let weight =
            |at: &[f64]| target.ln_density(at) + at.iter().map(|z| 0.5 * z * z).sum::<f64>();
        let accepted = accept(weight(&fresh) - weight(state), rng);
        if accepted {
            state.copy_from_slice(&fresh);
        }
        accepted
    }
}

fn main() -> std::process::ExitCode {
    let custom = Custom::new()
        .with_prior("steady testing", CurveName::DetectionShocks, Steady)
        .with_stream(Cohort)
        .with_sweep("fresh", || Sweep::new().then(Fresh).then(Nuts::new()));
    cli::main(|args: Args| run_with(&args, &custom))
}
