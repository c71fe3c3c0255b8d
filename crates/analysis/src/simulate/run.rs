//! Simulates each design, and fits each survey.

use super::result::{Cause, DesignResult, RoundResult, Study};
use super::settings::{DATA_SETS, Question, SURVIVAL, Settings};
use super::{input, words};
use crate::removal::Custom;
use crate::settings::{SEED, checked, name_of};
use crate::{Analysis, Input, Problem, Watch};
use undercount_data::{DesignRound, Loaded};
use undercount_removal::simulation::{Design, Outcome};
use undercount_removal::{Error, Estimate, Gibbs, Model, Survey, Warning as Found};

/// Measures a method on each design. With no sources, the settings give the design.
///
/// # Errors
/// If a setting or the input is bad, or the run is cancelled.
pub fn run<'a>(
    input: impl Into<Input<'a, Loaded<DesignRound>>>,
    settings: &Settings,
    custom: &Custom,
    watch: &dyn Watch,
) -> Result<Analysis<Study>, Problem> {
    let (input, cancel, mut settings) = (input.into(), watch.cancel_handle(), checked(settings)?);
    let setup = settings.model.resolve(custom, settings.engine.kernel.as_ref())?;
    let sampling = settings.engine.resolve(custom, false)?;
    settings.model = setup.recorded(
        settings.ask.iter().any(|own| *own != Question::Aware) || settings.listed.is_some(),
    );
    settings.engine = sampling.recorded(setup.is_ordered());
    settings.survival.get_or_insert(SURVIVAL);
    let (data_sets, seed) =
        (*settings.data_sets.get_or_insert(DATA_SETS), *settings.seed.get_or_insert(SEED));
    cancel.guard(|| {
        let (citation, mut warnings) = (input.citation(), Vec::new());
        let (designs, read) = input::read(input, &settings, &cancel, &mut warnings)?;
        let (model, gibbs) = (setup.model.with_stop(cancel.flag()), sampling.gibbs(seed));
        let estimate = |survey: &Survey| match cancel.is_cancelled() {
            true => Err(Error::Stopped),
            false => estimate(&model, gibbs.as_ref(), survey),
        };
        watch.begin("Simulating", (designs.len() * data_sets) as u64);
        let each = designs.into_iter().map(|(name, design)| {
            let outcome = design
                .simulate_with_undetected(data_sets, seed, estimate, |done| watch.advance(done));
            cancel.check().map(|()| summarise(name, &design, &outcome))
        });
        let designs = each.collect::<Result<Vec<_>, _>>();
        watch.finish();
        let designs = designs?;
        warnings.extend(designs.iter().filter_map(words::failed_fits));
        let study = Study {
            designs,
            warnings,
            method: name_of(&setup.method),
            level: setup.level,
            citation,
            read,
        };
        Ok(Analysis::new(study, &settings))
    })
}

/// Each round's infected, and its undetected. Chains that have not converged count as no fit.
fn estimate(
    model: &Model,
    gibbs: Option<&Gibbs>,
    survey: &Survey,
) -> Result<(Vec<Estimate>, Vec<Estimate>), Error> {
    let Some(gibbs) = gibbs else {
        let posterior = model.posterior(survey)?;
        return Ok((0..survey.rounds().len())
            .map(|round| posterior.infected_and_undetected(round))
            .unzip());
    };
    let fit = gibbs.fit(model, survey)?.fit;
    match fit.warnings.contains(&Found::NotConverged) {
        true => Err(Error::Numerical(Found::NotConverged.to_string())),
        false => Ok(fit.rounds.iter().map(|round| (round.infected, round.undetected)).unzip()),
    }
}

fn summarise(name: String, design: &Design, outcome: &Outcome) -> DesignResult {
    let (fitted, failed) = (outcome.fitted, outcome.failed());
    let rounds = design.tested().into_iter().enumerate().map(|(j, tested)| RoundResult {
        round: j + 1,
        infected: design.infected()[j],
        capture: design.capture()[j],
        tested,
        outcome: outcome.rounds.get(j).cloned(),
        undetected: outcome.undetected.get(j).cloned(),
    });
    let causes = outcome
        .failures
        .iter()
        .map(|(error, count)| Cause { example: error.to_string(), count: *count });
    DesignResult {
        name,
        data_sets: fitted + failed,
        fitted,
        failed,
        failure_rate: failed as f64 / (fitted + failed) as f64,
        failures: causes.collect(),
        rounds: rounds.collect(),
    }
}
