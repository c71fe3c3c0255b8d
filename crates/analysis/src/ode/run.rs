//! Fits each group, and their total.

use super::result::{BackTest, Estimates, GroupFit, TOTAL, WhatIf};
use super::sampling::Sampling;
use super::sensitivity::Assumption;
use super::settings::{Method, Settings, Setup, YearSettings};
use super::{Custom, cautions, input};
use crate::chains::{check_size, group_seed};
use crate::effects::Each;
use crate::settings::{SEED, checked, defaults};
use crate::verdict::Showing;
use crate::watch::check_rows;
use crate::{Analysis, Fitted, Groups, Input, Problem, Warning, Watch};
use rayon::prelude::*;
use std::sync::OnceLock;
use undercount_data::{DiagnosisYear, Loaded};
use undercount_ode::{Error, Model, Sampler, Series, Solution, Warning as Found, YearFit};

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
    if input.is_example() {
        settings.model.infected_abroad.get_or_insert((0.0, 0.0));
    }
    let (chosen, setup) = (settings.clone(), settings.model.resolve(custom)?);
    settings.model = setup.settings.clone();
    settings.engine = settings.engine.filled_for(custom);
    let sampler = settings.engine.sampler(custom, setup.method == Method::Staged)?;
    let seed = *settings.seed.get_or_insert(SEED);
    settings.defaults = defaults(&chosen, &settings);
    cancel.guard(|| {
        let citation = input.citation();
        let loaded = input::read(input, &settings, &setup.model, watch)?;
        let counts: Vec<_> =
            loaded.groups.iter().map(|group| (group.name.clone(), group.rows.clone())).collect();
        let rows = counts.iter().map(|(_, years)| input::rows(years, &settings.years));
        check_rows(watch, rows.clone().sum())?;
        let runner = sampler.as_ref().map(Sampler::runner);
        let kept =
            runner.map_or(0, |own| (own.iterations() / own.thin()).saturating_mul(own.chains()));
        let held = if settings.engine.draws { rows.sum() } else { rows.max().unwrap_or(0) };
        check_size("iterations", NUMBERS_A_YEAR * held, kept)?;
        let steps = runner.map_or(0, |own| own.total_steps());
        let has_cd4 =
            counts.iter().flat_map(|(_, years)| years).any(|year| year.cd4 > Some([0.0; 4]));
        let model = setup.model.clone().with_stop(cancel.flag());
        let assumptions = Assumption::all(&setup, &model, has_cd4);
        let job = Job {
            years: &settings.years,
            setup: &setup,
            model,
            assumptions,
            sampler,
            seed,
            keeps_draws: settings.engine.draws,
            watch,
        };

        watch.begin("Fitting", (counts.len() as u64).saturating_mul(steps.saturating_add(1)));
        let kept: Vec<_> = counts.iter().map(|_| OnceLock::new()).collect();
        let mut groups = Groups::fit_each(loaded, watch, |index, rows, warnings| {
            let series = input::series(&rows, job.years).map_err(|error| job.explain(&error))?;
            let series = series.named(&counts[index].0);
            let (solutions, mcmc) =
                job.solve(&series, index).map_err(|error| job.explain(&error))?;
            warnings.extend(cautions::about_counts(
                &rows,
                &job.model.years(&series),
                job.setup,
                job.years,
            ));
            let fit = job.report(&solutions, warnings).map(|fit| GroupFit { mcmc, ..fit });
            if settings.model.total {
                kept[index].get_or_init(|| solutions);
            }
            fit
        });
        if settings.model.total {
            let mut total = job.total(&kept);
            total.warnings.extend(total.result.as_ref().and_then(|_| cautions::inherited(&groups)));
            groups.groups.push(total);
        }
        let mut estimates = Estimates { groups, setup, citation, counts };
        if estimates.groups.fitted().next().is_some() {
            let cautions = cautions::about_method(&estimates, &settings.years);
            estimates.groups.warnings.extend(cautions);
        }
        if custom.implies_smooth() && estimates.setup.method == Method::Smooth {
            estimates.groups.warnings.extend(Warning::method_implied(
                &settings.defaults,
                "smooth",
                "staged",
            ));
        }
        let is_for_comparing = estimates.setup.method != Method::Staged;
        let show =
            |fit: &mut GroupFit, grades| fit.showing = fit.showing.graded(grades, is_for_comparing);
        estimates.groups.judge(Some(NAMES), show);
        Ok(Analysis::new(estimates, &settings))
    })
}

/// What every group's fit needs.
struct Job<'a> {
    years: &'a YearSettings,
    setup: &'a Setup,
    /// The setup's model, which here can be stopped.
    model: Model,
    assumptions: Vec<Assumption>,
    /// For the main fit alone. The refits keep to least squares.
    sampler: Option<Sampler>,
    seed: u64,
    keeps_draws: bool,
    watch: &'a dyn Watch,
}

/// All the fits of one series, or of a sum of them.
struct Solutions {
    main: Solution,
    /// Without the last years, for the back-test.
    earlier: Option<Result<Solution, Error>>,
    /// Under each of the job's assumptions.
    others: Vec<Result<Solution, Error>>,
}

impl Job<'_> {
    fn explain(&self, error: &Error) -> Problem {
        cautions::failure(error, self.years)
    }

    fn solve_main(
        &self,
        series: &Series,
        index: usize,
    ) -> Result<(Solution, Option<Sampling>), Error> {
        let Some(sampler) = self.sampler.clone() else {
            return Ok((self.model.solve(series)?, None));
        };
        let runner = sampler.runner().clone().with_seed(group_seed(self.seed, index));
        let (chains, progress) = (runner.chains(), |steps| self.watch.advance(steps));
        let sampled =
            sampler.with_runner(runner).sample_with_progress(&self.model, series, &progress)?;
        Ok((
            sampled.solution.clone(),
            Some(Sampling::new(sampled, chains, index, self.keeps_draws)),
        ))
    }

    fn solve(&self, series: &Series, index: usize) -> Result<(Solutions, Option<Sampling>), Error> {
        let others =
            || self.assumptions.par_iter().map(|assumption| assumption.solve(series)).collect();
        let (main, others) = rayon::join(|| self.solve_main(series, index), others);
        let (main, sampling) = main?;
        let earlier = self
            .years
            .back_test
            .map(|held| series.clone().between(i32::MIN, main.last_year() - i32::from(held)));
        Ok((
            Solutions { earlier: earlier.map(|series| self.model.solve(&series)), main, others },
            sampling,
        ))
    }

    fn total(&self, kept: &[OnceLock<Solutions>]) -> Fitted<GroupFit> {
        let mut warnings = Vec::new();
        let groups: Option<Vec<_>> = kept.iter().map(OnceLock::get).collect();
        let result = groups
            .ok_or_else(|| {
                Problem::new("no-total", "a group has no result, so the groups cannot be added up")
            })
            .and_then(|groups| {
                let add = |each: Vec<&Result<Solution, Error>>| {
                    Solution::total(
                        each.into_iter()
                            .map(|own| own.as_ref().map_err(Error::clone))
                            .collect::<Result<Vec<_>, _>>()?,
                    )
                };
                let total = Solutions {
                    main: Solution::total(groups.iter().map(|group| &group.main))
                        .map_err(|error| self.explain(&error))?,
                    earlier: groups
                        .iter()
                        .map(|group| group.earlier.as_ref())
                        .collect::<Option<_>>()
                        .map(add),
                    others: (0..self.assumptions.len())
                        .map(|which| add(groups.iter().map(|group| &group.others[which]).collect()))
                        .collect(),
                };
                if groups.iter().any(|group| group.main.last_year() > total.main.last_year()) {
                    let message = format!(
                        "the total stops at {}, the last year that every group has",
                        total.main.last_year()
                    );
                    warnings.push(Warning::new("total-cut", message));
                }
                self.report(&total, &mut warnings)
            });
        Fitted::new(TOTAL.into(), result, warnings)
    }

    fn report(
        &self,
        solutions: &Solutions,
        warnings: &mut Vec<Warning>,
    ) -> Result<GroupFit, Problem> {
        let others = || {
            self.assumptions
                .par_iter()
                .zip(&solutions.others)
                .map(|(assumption, solution)| assumption.variant(solution))
                .collect()
        };
        let (main, sensitivity) = rayon::join(|| self.main_fit(&solutions.main), others);
        let (fit, found) = main.map_err(|error| self.explain(&error))?;
        warnings.extend(found.iter().flat_map(|warning| cautions::of_fit(warning, self.setup)));
        let back_test = solutions.earlier.clone().map(|earlier| {
            let earlier = earlier?;
            Ok(BackTest {
                fitted_to: earlier.last_year(),
                years: projected(earlier.project(fit.last().year)?.years),
            })
        });
        let back_test = back_test.transpose().unwrap_or_else(|error: Error| {
            warnings.push(Warning::new("no-back-test", format!("the back-test failed: {error}")));
            None
        });
        warnings.extend(back_test.as_ref().and_then(cautions::missed_back_test));
        let fit = GroupFit { back_test, sensitivity, ..fit };
        warnings.extend(cautions::cd4_conflict(&fit));
        Ok(fit)
    }

    fn main_fit(&self, solution: &Solution) -> Result<(GroupFit, Vec<Found>), Error> {
        let years = self.years;
        let project = |solution: &Solution| {
            let fit =
                years.project_to.map_or_else(|| solution.fit(), |year| solution.project(year))?;
            Ok::<_, Error>((fit, years.threshold.map(|count| solution.passing(count)).transpose()?))
        };
        let what_if = years.future_detection.map(|detection_rate| {
            let (fit, threshold) = project(&solution.with_future_detection(detection_rate)?)?;
            Ok(WhatIf { detection_rate, threshold, years: projected(fit.years) })
        });
        let (fit, threshold) = project(solution)?;
        let group = GroupFit {
            years: fit.years,
            parameters: fit.parameters,
            dispersion: fit.dispersion,
            threshold,
            what_if: what_if.transpose()?,
            back_test: None,
            sensitivity: Vec::new(),
            mcmc: None,
            showing: Showing::ALL,
            lacks_known: fit.warnings.iter().any(|warning| {
                matches!(
                    warning,
                    Found::NoHistory | Found::NegativeLiving(_) | Found::LivingMismatch(_)
                )
            }),
        };
        Ok((group, fit.warnings))
    }
}

fn projected(years: Vec<YearFit>) -> Vec<YearFit> {
    years.into_iter().filter(|year| year.projected).collect()
}
