//! Reads the groups, and has each fitted, and then their total.

use super::job::Job;
use super::outside::Outside;
use super::result::{Estimates, GroupFit};
use super::sensitivity::{Assumption, Cd4};
use super::settings::{Method, Settings};
use super::total::TOTAL;
use super::{Custom, cautions, indicators, input};
use crate::chains::check_size;
use crate::effects::Each;
use crate::settings::{SEED, checked, defaults};
use crate::watch::check_rows;
use crate::{Analysis, Groups, Input, MOST_DESCRIBED, Problem, Warning, Watch};
use std::sync::OnceLock;
use undercount_data::{DiagnosisYear, Loaded};
use undercount_ode::{BASELINE, Sampler};

const NAMES: Each<&str> =
    Each { total: "infections", hidden: "undiagnosed", share: "share_diagnosed" };
/// What a draw holds for each year while it is summed up: its parameters, and its results twice over.
const NUMBERS_A_YEAR: usize = 10;

/// Estimates the undiagnosed in each year of each group. The sources are one table or list of cases,
/// or the ECDC tool's zip or files. A group that cannot be fitted holds an error, and does not stop
/// the others.
///
/// # Errors
/// If a setting or the input is bad, or the run is cancelled.
pub fn run<'a>(
    input: impl Into<Input<'a, Loaded<DiagnosisYear>>>,
    settings: &Settings,
    custom: &Custom,
    watch: &dyn Watch,
) -> Result<Analysis<Estimates>, Problem> {
    let (input, cancel, mut settings) = (input.into(), watch.cancel_handle(), checked(settings)?);
    let mut outside = Outside::read(&mut settings.model.outside)?;
    let (chosen, setup) = (settings.clone(), settings.model.resolve(custom)?);
    let stated = [
        ("target", settings.years.target.is_some()),
        ("baseline", settings.years.baseline.is_some()),
    ];
    Problem::unless(setup.method == Method::Staged, "to `method=staged`", &stated)?;
    settings.model = setup.settings.clone();
    settings.engine = settings.engine.filled_for(custom);
    let sampler = settings.engine.sampler(custom, setup.method == Method::Staged)?;
    settings.seed.get_or_insert(SEED);
    settings.defaults = defaults(&chosen, &settings);
    cancel.guard(|| {
        let (citation, is_example) = (input.citation(), input.is_example());
        let loaded = input::read(input, &settings, &setup.model, watch)?;
        let counts: Vec<_> =
            loaded.groups.iter().map(|group| (group.name.clone(), group.rows.clone())).collect();
        let steps = check_sizes(&counts, &settings, sampler.as_ref(), watch)?;
        let names: Vec<_> = counts.iter().map(|(name, _)| name.as_str()).collect();
        let unplaced = Outside::place(&mut outside, &names, settings.model.total)?;
        let each =
            || counts.iter().filter_map(|(_, rows)| input::series(rows, &settings.years).ok());
        let is_staged = setup.method == Method::Staged;
        let cd4 = Cd4 {
            is_counted: counts
                .iter()
                .flat_map(|(_, years)| years)
                .any(|year| year.cd4 > Some([0.0; 4])),
            is_often_missing: is_staged && each().any(|series| series.lacks_many_cd4()),
        };
        if is_example
            && is_staged
            && settings.model.infected_abroad.is_none()
            && !each().any(|own| own.tells_origin())
        {
            // The examples come answered.
            settings.model.infected_abroad = Some((0.0, 0.0));
        }
        let job = Job {
            settings: &settings,
            setup: &setup,
            model: setup.model.clone().with_stop(cancel.flag()),
            assumptions: Assumption::all(&setup, cd4),
            outside,
            sampler,
            previews: counts.len() <= MOST_DESCRIBED,
            watch,
        };

        watch.begin("Fitting", (counts.len() as u64).saturating_mul(steps.saturating_add(1)));
        let kept: Vec<_> = counts.iter().map(|_| OnceLock::new()).collect();
        let mut groups = Groups::fit_each(loaded, watch, |index, _, warnings| {
            let (fit, solutions) =
                job.group(index, &counts[index].0, &counts[index].1, warnings)?;
            if settings.model.total {
                kept[index].get_or_init(|| solutions);
            }
            Ok(fit)
        });
        if settings.model.total {
            let mut total = job.total(&kept);
            total.warnings.extend(total.result.as_ref().and_then(|_| cautions::inherited(&groups)));
            total.warnings.extend(cautions::same_population(&counts));
            groups.groups.push(total);
        }
        groups.warnings.extend(unplaced);
        let mut estimates = Estimates { groups, setup, citation, counts };
        judge(&mut estimates, &settings, custom);
        Ok(Analysis::new(estimates, &settings))
    })
}

/// Refuses a result or draws that would be too large, and gives the sampler's steps for one group.
fn check_sizes(
    counts: &[(String, Vec<DiagnosisYear>)],
    settings: &Settings,
    sampler: Option<&Sampler>,
    watch: &dyn Watch,
) -> Result<u64, Problem> {
    let rows = counts.iter().map(|(_, years)| input::rows(years, &settings.years));
    check_rows(watch, rows.clone().sum())?;
    let Some(runner) = sampler.map(Sampler::runner) else { return Ok(0) };
    let held = if settings.engine.draws || settings.model.total {
        rows.sum()
    } else {
        rows.max().unwrap_or(0)
    };
    let kept = (runner.iterations() / runner.thin()).saturating_mul(runner.chains());
    check_size("iterations", NUMBERS_A_YEAR * held, kept).map(|()| runner.total_steps())
}

/// Adds the warnings about every group, and grades each.
fn judge(estimates: &mut Estimates, settings: &Settings, custom: &Custom) {
    let method = estimates.setup.method;
    if estimates.groups.fitted().next().is_some() {
        let cautions = cautions::about_method(estimates, &settings.years);
        estimates.groups.warnings.extend(cautions);
    }
    if custom.implies_smooth() && method == Method::Smooth {
        estimates.groups.warnings.extend(Warning::method_implied(
            &settings.defaults,
            "smooth",
            "staged",
        ));
    }
    let show = |fit: &mut GroupFit, grades| {
        fit.showing = fit.showing.graded(grades, method != Method::Staged)
    };
    estimates.groups.judge(Some(NAMES), show);
    let knows_living = estimates.counts_deaths() || estimates.setup.rates.treatment.is_some();
    let mut any_lacks = false;
    for group in &mut estimates.groups.groups {
        let Some(fit) = &mut group.result else { continue };
        // The total comes last, and lacks what any group does.
        any_lacks |= fit.lacks_known;
        let is_total = settings.model.total && group.name == TOTAL;
        fit.lacks_known |= !knows_living || (is_total && any_lacks);
        fit.indicators = indicators::of(fit, settings.years.baseline.unwrap_or(BASELINE));
    }
}
