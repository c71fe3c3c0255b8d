//! Works out each variable's diagnostics.

use super::result::{Diagnosis, Variable};
use super::{Settings, input, words};
use crate::settings::{LEVEL, SEED, checked};
use crate::{Analysis, Input, Problem, Warning, Watch};
use rayon::prelude::*;
use undercount_data::DrawSet;
use undercount_diagnostics::Chains;

/// Estimates and convergence checks for each variable.
///
/// # Errors
/// If a setting or the input is bad, or the run is cancelled.
pub fn run<'a>(
    input: impl Into<Input<'a, DrawSet>>,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<Analysis<Diagnosis>, Problem> {
    let (cancel, mut settings) = (watch.cancel_handle(), checked(settings)?);
    let level = *settings.level.get_or_insert(LEVEL);
    settings.seed.get_or_insert(SEED);
    cancel.guard(|| {
        let set = input::read(input.into(), &settings, watch)?;
        watch.begin("Diagnosing", set.variables.len() as u64);
        let each = set.variables.into_par_iter().map(|(name, draws)| {
            cancel.check()?;
            let chains = Chains::new(draws.iter().map(Vec::as_slice).collect());
            let mut summary = chains
                .map_err(|error| Problem::new("bad-draws", format!("{name}: {error}")))?
                .summary(level);
            summary.convergence.converged &= !set.is_not_mcmc;
            watch.advance(1);
            Ok(Variable { name, summary, draws })
        });
        let variables = each.collect::<Result<Vec<_>, Problem>>();
        watch.finish();
        let variables = variables?;
        let (chains, draws_per_chain) = (variables[0].draws.len(), variables[0].draws[0].len());
        let notices = set.notices.into_iter().map(Warning::from);
        let warnings = notices
            .chain(words::warnings(&variables, chains).into_iter().filter(|_| !set.is_not_mcmc))
            .collect();
        let diagnosis = Diagnosis {
            chains,
            draws_per_chain,
            variables,
            warnings,
            level,
            read: set.account,
            is_not_mcmc: set.is_not_mcmc,
        };
        Ok(Analysis::new(diagnosis, &settings))
    })
}
