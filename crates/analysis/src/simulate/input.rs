//! The designs, from a table or from the settings.

use super::settings::{OWN_DESIGN, Question, SURVIVAL, Settings};
use crate::text::say;
use crate::{Input, Problem, Warning, Watch};
use undercount_data::{Account, DesignRound, Loaded, read_designs};
use undercount_removal::simulation::Design;

/// Each design with its name.
type Designs = Vec<(String, Design)>;

pub(super) fn read(
    input: Input<'_, Loaded<DesignRound>>,
    settings: &Settings,
    watch: &dyn Watch,
    warnings: &mut Vec<Warning>,
) -> Result<(Designs, Option<Account>), Problem> {
    if input.is_empty() {
        let own = design(OWN_DESIGN.into(), settings.sizes.clone(), capture(settings)?, settings)?;
        return Ok((vec![own], None));
    }
    Problem::unless(false, "with no table of designs", &[("sizes", !settings.sizes.is_empty())])?;
    let loaded = input.read_one(|source| read_designs(source, &settings.reading.watched(watch)))?;
    warnings.extend(loaded.notices.into_iter().map(Warning::from));
    let each = loaded.groups.into_iter().map(|group| {
        group.failure.map_or(Ok(()), Err)?;
        warnings.extend(group.notices.into_iter().map(Warning::from));
        let (infected, capture) = group.rows.iter().map(|row| (row.infected, row.capture)).unzip();
        design(group.name, infected, capture, settings)
    });
    Ok((each.collect::<Result<_, _>>()?, loaded.account))
}

fn capture(settings: &Settings) -> Result<Vec<f64>, Problem> {
    let from_tests = settings
        .tested
        .iter()
        .map(|&tested| tested as f64 / settings.population.unwrap_or(1) as f64);
    match settings.capture.iter().copied().chain(from_tests).collect::<Vec<_>>() {
        none if none.is_empty() => Err(Problem::new("no-input", "there is no design to simulate")
            .with_hint(say("give `sizes` with `capture` or `tested`, or else a table of designs"))),
        one if one.len() == 1 => Ok(one.repeat(settings.sizes.len())),
        each => Ok(each),
    }
}

fn design(
    name: String,
    infected: Vec<u64>,
    capture: Vec<f64>,
    settings: &Settings,
) -> Result<(String, Design), Problem> {
    let told = settings.model.disclosure.map(|(low, high)| 0.5 * (low + high));
    let disclosure = settings.true_disclosure.or(told);
    let design = Design::new(infected, capture)
        .and_then(|design| design.with_survival(settings.survival.unwrap_or(SURVIVAL)))
        .and_then(|design| {
            settings.population.into_iter().try_fold(design, Design::with_population)
        })
        .and_then(|design| settings.listed.into_iter().try_fold(design, Design::with_list))
        .and_then(|design| settings.diagnosed.into_iter().try_fold(design, Design::with_diagnosed))
        .and_then(|design| disclosure.into_iter().try_fold(design, Design::with_disclosure))
        .and_then(|design| {
            settings.unequal_reach.into_iter().try_fold(design, Design::with_unequal_reach)
        })
        .map(|design| {
            settings.ask.iter().fold(design, |design, question| match question {
                Question::KnownPositive => design.with_known_positives(),
                Question::Returning => design.with_returning(),
                Question::Aware => design.with_aware(),
            })
        });
    design
        .map_err(|error| Problem::new("bad-design", format!("{name}: {error}")))
        .map(|design| (name, design))
}
