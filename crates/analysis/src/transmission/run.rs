//! Works out each policy, the ranges and any sweep.

use super::result::{Choice, Grid, Policies};
use super::settings::{ACTS_PER_PARTNER, MIXING, SAMPLES, Settings, SweepAxis};
use super::{Custom, input, words};
use crate::settings::{LEVEL, SEED, checked, no_such_part};
use crate::watch::check_rows;
use crate::{Analysis, Input, Problem, Spelling, Unwatched, Watch};
use std::sync::Arc;
use undercount_transmission::{Comparison, Error, Model, Scenario, Venue};

/// Compares the venue open and closed, and the scenario's own policies.
///
/// # Errors
/// If a setting or the scenario is bad, or the run is cancelled.
pub fn run<'a>(
    input: impl Into<Input<'a, Scenario>>,
    settings: &Settings,
    custom: &Custom,
    watch: &dyn Watch,
) -> Result<Analysis<Policies>, Problem> {
    let (input, cancel, mut settings) = (input.into(), watch.cancel_handle(), checked(settings)?);
    let custom = match settings.mixing.as_deref() {
        Some(name) if custom.mixing.as_deref() == Some(name) => custom.clone(),
        Some(MIXING) => Custom::new(),
        Some(name) => return Err(no_such_part::<Settings>("mixing", name)),
        None => custom.clone(),
    };
    settings.mixing = Some(custom.mixing.as_deref().unwrap_or(MIXING).into());
    let (level, seed) = (*settings.level.get_or_insert(LEVEL), *settings.seed.get_or_insert(SEED));
    cancel.guard(|| {
        let citation = input.citation();
        let read = match input {
            Input::Sources([source]) => {
                Some(undercount_data::Account::new(source.name(), "a scenario"))
            }
            _ => None,
        };
        let scenario = input::read(input, &mut settings)?;
        let has_ranges = !scenario.ranges().is_empty();
        Problem::unless(
            has_ranges,
            "to a scenario with [ranges]",
            &[("samples", settings.samples > Some(0))],
        )?;
        let affordable = affordable_samples(&scenario)?;
        let is_cut = has_ranges
            && settings.samples.is_none_or(|samples| samples == affordable)
            && affordable < SAMPLES;
        settings.samples = Some(settings.samples.unwrap_or(affordable))
            .filter(|samples| has_ranges && *samples > 0);

        let model = custom.model.clone().with_stop(cancel.flag());
        let sweep = grid(&custom.model, &scenario, &settings.sweep)?;
        check_rows(watch, sweep.as_ref().map_or(0, |grid| grid.sweep.size()))?;
        let comparison = model.compare(&scenario).map_err(Problem::no_fit)?;
        let policies = policies(&model, &scenario, &comparison, settings.years, watch);
        let uncertainty = settings.samples.and_then(|samples| {
            watch.begin("Sampling", samples);
            let found =
                model.uncertainty(&scenario, samples, level, seed, |done| watch.advance(done));
            watch.finish();
            found.ok()
        });
        cancel.check()?;

        let samples = settings.samples.unwrap_or(0);
        let invalid = uncertainty.as_ref().map_or(samples, |found| found.invalid);
        let mut result = Policies {
            comparison,
            policies,
            uncertainty,
            sweep,
            warnings: Vec::new(),
            scenario,
            custom,
            years: settings.years,
            level,
            citation,
            read,
            spelling: Spelling::default(),
        };
        result.warnings = words::warnings(&result);
        result.warnings.extend((invalid > 0).then(|| words::invalid_samples(invalid, samples)));
        result.warnings.extend(is_cut.then(|| words::few_samples(affordable)));
        Ok(Analysis::new(result, &settings))
    })
}

/// The default number of samples. The work grows with the square of the groups, so a scenario with
/// very many gets fewer, and is refused if even one year is too much.
fn affordable_samples(scenario: &Scenario) -> Result<u64, Problem> {
    /// Pairs of groups over all samples: a few seconds' work.
    const BUDGET: u64 = 200_000_000;
    const FEWEST: u64 = 200;
    /// A pair costs this much more when partners have several acts each.
    const PARTNERSHIP_COST: u64 = 50;
    const MOST_GROUPS_WITH_PARTNERSHIPS: usize = 100;
    let (groups, has_partnerships) =
        (scenario.groups().len(), scenario.get(ACTS_PER_PARTNER).is_some_and(f64::is_finite));
    if has_partnerships && groups > MOST_GROUPS_WITH_PARTNERSHIPS {
        let reason = format!(
            "the limit with it is {MOST_GROUPS_WITH_PARTNERSHIPS} groups, and this scenario has {groups}"
        );
        return Err(Problem::bad_setting("acts_per_partner", reason)
            .with_hint("merge groups that are alike"));
    }
    let cost = (groups * groups) as u64 * if has_partnerships { PARTNERSHIP_COST } else { 1 };
    Ok((BUDGET / cost).clamp(FEWEST, SAMPLES))
}

fn grid(model: &Model, scenario: &Scenario, axes: &[SweepAxis]) -> Result<Option<Grid>, Problem> {
    if axes.len() > 2 {
        let reason =
            "give it once, or twice for a grid; [ranges] in the scenario vary any number of inputs";
        return Err(Problem::bad_setting("sweep", reason));
    }
    let sweep = axes
        .iter()
        .try_fold(model.sweep(scenario), |sweep, axis| {
            sweep.along(&axis.path, axis.low, axis.high, axis.count)
        })
        .map_err(|error| Problem::bad_setting("sweep", error))?;
    Ok((!axes.is_empty()).then(|| Grid { sweep, axes: axes.to_vec(), watch: Arc::new(Unwatched) }))
}

/// Open, closed, and then the scenario's own.
fn policies(
    model: &Model,
    scenario: &Scenario,
    comparison: &Comparison,
    years: Option<u32>,
    watch: &dyn Watch,
) -> Vec<Choice> {
    let choose = |name: String, venue, changes: &[(String, f64)]| {
        let result = scenario.with_all(changes).and_then(|changed| {
            let years = years.map(|years| model.project(&changed, venue, years)).transpose()?;
            Ok::<_, Error>((model.evaluate(&changed, venue)?, years.unwrap_or_default()))
        });
        watch.advance(1);
        let error = result.as_ref().err().map(ToString::to_string);
        let (outcome, years) = result.ok().unzip();
        let difference =
            outcome.as_ref().map(|outcome| outcome.new_infections - comparison.open.new_infections);
        Choice { name, venue, outcome, difference, years: years.unwrap_or_default(), error }
    };
    let plain = [("open", Venue::Open), ("closed", Venue::Closed)];
    watch.begin("Comparing", (plain.len() + scenario.policies().len()) as u64);
    let mut choices: Vec<_> = plain.map(|(name, venue)| choose(name.into(), venue, &[])).into();
    choices.extend(scenario.policies().iter().map(|policy| {
        let is_taken = plain.iter().any(|(name, _)| *name == policy.name);
        choose(
            policy.name.clone() + if is_taken { " (policy)" } else { "" },
            policy.venue,
            &policy.changes,
        )
    }));
    watch.finish();
    choices
}
