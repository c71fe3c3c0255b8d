//! All the fits of one group, or of the total, and what they come to.

use super::outside::Outside;
use super::result::{Alone, BackTest, GroupFit, Hindsight, Joined, WhatIf};
use super::sampling::Sampling;
use super::sensitivity::Assumption;
use super::settings::{Method, Settings, Setup};
use super::total::TOTAL;
use super::{cautions, indicators, input};
use crate::chains::group_seed;
use crate::settings::SEED;
use crate::verdict::Showing;
use crate::{Fitted, Problem, Warning, Watch};
use rayon::prelude::*;
use std::sync::OnceLock;
use undercount_data::DiagnosisYear;
use undercount_ode::{
    BASELINE, Error, Model, Sampler, Series, Solution, Warning as Found, YearFit,
};

/// The shares infected abroad that the open question shows the answers to.
const PREVIEWS: [f64; 2] = [0.2, 0.4];

/// What every group's fit needs.
pub(super) struct Job<'a> {
    pub(super) settings: &'a Settings,
    pub(super) setup: &'a Setup,
    /// The setup's model, which here can be stopped.
    pub(super) model: Model,
    pub(super) assumptions: Vec<Assumption>,
    pub(super) outside: Vec<Outside>,
    /// For the main fit alone. The refits keep to least squares.
    pub(super) sampler: Option<Sampler>,
    /// Whether an open question says what other answers would give. With many groups, nobody would read it.
    pub(super) previews: bool,
    pub(super) watch: &'a dyn Watch,
}

type Refit = Result<Solution, Error>;

/// All the fits of one series, or of a sum of them.
pub(super) struct Solutions {
    main: Solution,
    /// For the back-test: without the last year, without the last two, and so on.
    earlier: Vec<Refit>,
    /// Under each of the job's assumptions.
    others: Vec<Refit>,
}

impl Job<'_> {
    fn explain(&self, error: Error) -> Problem {
        cautions::failure(&error, &self.settings.years)
    }

    pub(super) fn group(
        &self,
        index: usize,
        name: &str,
        rows: &[DiagnosisYear],
        warnings: &mut Vec<Warning>,
    ) -> Result<(GroupFit, Solutions), Problem> {
        let (years, setup, is_staged) =
            (&self.settings.years, self.setup, self.setup.method == Method::Staged);
        let series = input::series(rows, years).map_err(|error| self.explain(error))?.named(name);
        let age = setup.settings.age.or(input::median_age(rows, years)).filter(|_| is_staged);
        let history = is_staged.then(|| setup.history_at(age));
        let model = history
            .into_iter()
            .try_fold(self.model.clone(), Model::with_history)
            .map_err(|error| self.explain(error))?;

        let others = || {
            self.assumptions.par_iter().map(|own| own.solve(&model, &series, setup, age)).collect()
        };
        let (main, others) = rayon::join(|| self.solve_main(&model, &series, index), others);
        let (main, mcmc) = main.map_err(|error| self.explain(error))?;
        let earlier = (1..=years.back_test.unwrap_or(0)).into_par_iter();
        let earlier = earlier.map(|held| {
            model.solve(&series.clone().between(i32::MIN, main.last_year() - i32::from(held)))
        });
        let mut solutions = Solutions { earlier: earlier.collect(), main, others };

        warnings.extend(cautions::about_counts(rows, &model.years(&series), setup, years));
        let is_asked =
            is_staged && self.settings.model.infected_abroad.is_none() && !series.tells_origin();
        let main = solutions.main.clone();
        let preview =
            |share: f64| model.if_infected_abroad(&main, share).ok().map(|found| (share, found));
        let previews = || {
            PREVIEWS
                .into_par_iter()
                .filter(|_| is_asked && self.previews)
                .filter_map(preview)
                .collect()
        };
        let (fit, previews): (_, Vec<_>) =
            rayon::join(|| self.report(name, &mut solutions, age, warnings), previews);
        warnings.extend(is_asked.then(|| cautions::migration(&previews)));
        Ok((GroupFit { mcmc, age, history, ..fit? }, solutions))
    }

    fn solve_main(
        &self,
        model: &Model,
        series: &Series,
        index: usize,
    ) -> Result<(Solution, Option<Sampling>), Error> {
        let Some(sampler) = self.sampler.clone() else { return Ok((model.solve(series)?, None)) };
        let runner = sampler
            .runner()
            .clone()
            .with_seed(group_seed(self.settings.seed.unwrap_or(SEED), index));
        let (chains, progress) = (runner.chains(), |steps| self.watch.advance(steps));
        let sampled = sampler.with_runner(runner).sample_with_progress(model, series, &progress)?;
        Ok((
            sampled.solution.clone(),
            Some(Sampling::new(sampled, chains, index, self.settings.engine.draws)),
        ))
    }

    pub(super) fn total(&self, kept: &[OnceLock<Solutions>]) -> Fitted<GroupFit> {
        let mut warnings = Vec::new();
        let groups = kept.iter().map(OnceLock::get).collect::<Option<Vec<_>>>();
        let groups = groups.ok_or_else(|| {
            Problem::new("no-total", "a group has no result, so the groups cannot be added up")
        });
        let result = groups.and_then(|groups| {
            let add = |pick: fn(&Solutions) -> &[Refit]| -> Vec<Refit> {
                let each = |which: usize| {
                    groups.iter().map(move |own| pick(own)[which].as_ref().map_err(Error::clone))
                };
                (0..pick(groups[0]).len())
                    .map(|which| Solution::total(each(which).collect::<Result<Vec<_>, _>>()?))
                    .collect()
            };
            let main = Solution::total(groups.iter().map(|group| &group.main))
                .map_err(|error| self.explain(error))?;
            if groups.iter().any(|group| group.main.last_year() > main.last_year()) {
                let message = format!(
                    "the total stops at {}, the last year that every group has",
                    main.last_year()
                );
                warnings.push(Warning::new("total-cut", message));
            }
            let mut total = Solutions {
                main,
                earlier: add(|own| &own.earlier),
                others: add(|own| &own.others),
            };
            self.report(TOTAL, &mut total, self.setup.settings.age, &mut warnings)
        });
        Fitted::new(TOTAL.into(), result, warnings)
    }

    /// Joins the group's outside estimates to each of its fits that reaches their years. It gives those
    /// years and the last as they were without.
    fn join(
        &self,
        outside: &[&Outside],
        solutions: &mut Solutions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Alone>, Error> {
        if outside.is_empty() {
            return Ok(Vec::new());
        }
        let (mut years, last) = (solutions.main.fit()?.years, solutions.main.last_year());
        for own in outside {
            solutions.main = solutions.main.with_outside(own.year, own.lower, own.upper)?;
            for refit in solutions.earlier.iter_mut().chain(&mut solutions.others).flatten() {
                *refit = refit
                    .with_outside(own.year, own.lower, own.upper)
                    .unwrap_or_else(|_| refit.clone());
            }
            let same = years.iter().filter(|year| year.year == own.year);
            warnings.extend(same.flat_map(|year| own.warnings(year.undiagnosed)));
        }
        years.retain(|year| year.year == last || outside.iter().any(|own| own.year == year.year));
        Ok(years
            .iter()
            .map(|own| Alone {
                year: own.year,
                undiagnosed: own.undiagnosed,
                infections: own.infections,
            })
            .collect())
    }

    fn report(
        &self,
        name: &str,
        solutions: &mut Solutions,
        age: Option<f64>,
        warnings: &mut Vec<Warning>,
    ) -> Result<GroupFit, Problem> {
        let outside: Vec<_> = self.outside.iter().filter(|own| own.is_of(name)).collect();
        let without_outside = self
            .join(&outside, solutions, warnings)
            .map_err(|error| Problem::bad_setting("outside", error))?;
        let others = self.assumptions.par_iter().zip(&solutions.others);
        let others = || {
            others
                .map(|(assumption, solution)| assumption.variant(solution, self.setup, age))
                .collect()
        };
        let (main, sensitivity) = rayon::join(|| self.main_fit(&solutions.main), others);
        let (fit, found) = main.map_err(|error| self.explain(error))?;
        let back_test = back_test(&solutions.earlier, &fit).unwrap_or_else(|error| {
            warnings.push(Warning::new("no-back-test", format!("the back-test failed: {error}")));
            None
        });
        let outside = outside
            .iter()
            .map(|own| Joined { year: own.year, lower: own.lower, upper: own.upper })
            .collect();
        let fit = GroupFit { back_test, sensitivity, outside, without_outside, ..fit };
        warnings.extend(cautions::of_fit(&found, &fit, self.setup));
        warnings.extend(fit.back_test.as_ref().and_then(cautions::missed_back_test));
        warnings.extend(cautions::cd4_conflict(&fit));
        warnings.extend(cautions::of_indicators(&fit, &self.settings.years));
        Ok(fit)
    }

    fn main_fit(&self, solution: &Solution) -> Result<(GroupFit, Vec<Found>), Error> {
        let years = &self.settings.years;
        let solution = &solution.clone().with_baseline(years.baseline.unwrap_or(BASELINE));
        let target =
            years.target.zip(years.project_to).map(|(share, year)| solution.target(share, year));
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
        let is_wanting = |own: &Found| {
            matches!(own, Found::NoHistory | Found::NegativeLiving(_) | Found::LivingMismatch(_))
        };
        let is_outnumbered =
            indicators::latest(&fit.years, |own| own.share_treated).is_some_and(|own| own.1 > 1.0);
        let group = GroupFit {
            years: fit.years,
            parameters: fit.parameters,
            dispersion: fit.dispersion,
            threshold,
            what_if: what_if.transpose()?,
            back_test: None,
            target: target.transpose()?,
            indicators: Vec::new(),
            sensitivity: Vec::new(),
            age: None,
            history: None,
            outside: Vec::new(),
            without_outside: Vec::new(),
            mcmc: None,
            showing: Showing::ALL,
            lacks_known: is_outnumbered || fit.warnings.iter().any(is_wanting),
        };
        Ok((group, fit.warnings))
    }
}

/// The forecast is that of the earliest fit.
fn back_test(earlier: &[Refit], fit: &GroupFit) -> Result<Option<BackTest>, Error> {
    let Some(earliest) = earlier.last().cloned().transpose()? else { return Ok(None) };
    let hindsight = earlier.par_iter().rev().filter_map(|own| {
        let then = own.as_ref().ok()?.fit().ok()?.years.pop()?;
        let now = fit.years.iter().find(|year| year.year == then.year)?.undiagnosed;
        Some(Hindsight { year: then.year, then: then.undiagnosed, now })
    });
    let mut hindsight: Vec<_> = hindsight.collect();
    hindsight.dedup_by_key(|own| own.year);
    let years = projected(earliest.project(fit.last().year)?.years);
    Ok(Some(BackTest { fitted_to: earliest.last_year(), years, hindsight }))
}

fn projected(years: Vec<YearFit>) -> Vec<YearFit> {
    years.into_iter().filter(|year| year.projected).collect()
}
