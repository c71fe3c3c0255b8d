//! Fits each group.

use super::result::{BackTest, Estimates, GroupFit, Variant, WhatIf};
use super::settings::{Method, Settings, Setup, YearSettings};
use super::{Custom, input, words};
use crate::settings::{SEED, checked};
use crate::{Analysis, Groups, Input, Problem, Warning, Watch};
use rayon::prelude::*;
use undercount_data::{DiagnosisYear, Loaded};
use undercount_ode::{Error, Model, Series, Solution, YearFit};
use undercount_report::format::short;

const OTHER_STAGES: [usize; 4] = [1, 2, 3, 5];
const OTHER_PROGRESSION: [f64; 2] = [0.75, 1.25];

/// Estimates the undiagnosed in each year of each group. The sources are one table, or the ECDC
/// tool's zip or files. A group that cannot be fitted holds an error, and does not stop the others.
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
    let setup = settings.model.resolve(custom)?;
    settings.model = setup.settings.clone();
    settings.seed.get_or_insert(SEED);
    cancel.guard(|| {
        let citation = input.citation();
        let loaded = input::read(input, &settings, &setup.model, &cancel)?;
        let model = setup.model.clone().with_stop(cancel.flag());
        let job = Job { years: &settings.years, setup: &setup, model };
        watch.begin("Fitting", loaded.groups.len() as u64);
        let mut groups =
            Groups::fit_each(loaded, watch, |_, rows, warnings| job.fit(&rows, warnings));
        if groups.fitted().next().is_some() {
            groups.warnings.extend(words::cautions(&setup, &settings.years));
        }
        Ok(Analysis::new(Estimates { groups, setup, citation }, &settings))
    })
}

/// What every group's fit needs.
struct Job<'a> {
    years: &'a YearSettings,
    setup: &'a Setup,
    /// The setup's model, which here can be stopped.
    model: Model,
}

impl Job<'_> {
    fn fit(
        &self,
        rows: &[DiagnosisYear],
        warnings: &mut Vec<Warning>,
    ) -> Result<GroupFit, Problem> {
        let explain = |error: Error| words::failure(&error, self.years);
        let series = input::series(rows, self.years).map_err(explain)?;
        let (main, sensitivity) =
            rayon::join(|| self.main_fit(&series), || self.sensitivity(&series));
        let (fit, found) = main.map_err(explain)?;
        warnings.extend(words::left_out(rows, &series.years(), self.years));
        warnings.extend(found.iter().map(|warning| words::warning(warning, self.setup)));
        let back_test = self
            .years
            .back_test
            .map(|held| self.back_test(&series, fit.last().year, held))
            .transpose();
        let back_test = back_test.unwrap_or_else(|error| {
            warnings.push(Warning::new("no-back-test", format!("the back-test failed: {error}")));
            None
        });
        warnings.extend(back_test.as_ref().and_then(words::missed_back_test));
        Ok(GroupFit { back_test, sensitivity, ..fit })
    }

    fn main_fit(&self, series: &Series) -> Result<(GroupFit, Vec<undercount_ode::Warning>), Error> {
        let years = self.years;
        let project = |solution: &Solution| {
            let fit =
                years.project_to.map_or_else(|| solution.fit(), |year| solution.project(year))?;
            Ok::<_, Error>((fit, years.threshold.map(|count| solution.passing(count)).transpose()?))
        };
        let solution = self.model.solve(series)?;
        let what_if = years.future_detection.map(|detection_rate| {
            let (fit, threshold) = project(&solution.with_future_detection(detection_rate)?)?;
            Ok(WhatIf { detection_rate, threshold, years: projected(fit.years) })
        });
        let (fit, threshold) = project(&solution)?;
        let group = GroupFit {
            years: fit.years,
            parameters: fit.parameters,
            dispersion: fit.dispersion,
            threshold,
            what_if: what_if.transpose()?,
            back_test: None,
            sensitivity: Vec::new(),
        };
        Ok((group, fit.warnings))
    }

    fn back_test(&self, series: &Series, last: i32, held: u8) -> Result<BackTest, Error> {
        let earlier = series.clone().between(i32::MIN, last - i32::from(held));
        let years = projected(self.model.solve(&earlier)?.project(last)?.years);
        Ok(BackTest { fitted_to: earlier.years().last().copied().unwrap_or(last), years })
    }

    fn sensitivity(&self, series: &Series) -> Vec<Variant> {
        let Setup { method, rates, settings, .. } = self.setup;
        let (model, stages) = (&self.model, &self.model.stages());
        let counts =
            OTHER_STAGES.into_iter().filter(|count| *method == Method::Smooth && count != stages);
        let by_stages = counts.map(|count| (words::stages(count), count, *rates));
        let by_rate = OTHER_PROGRESSION.map(|factor| {
            let mut rates = *rates;
            rates.progression *= factor;
            (format!("progression {}", short(rates.progression)), *stages, rates)
        });
        let wanted = settings.sensitivity == Some(true) && settings.own_stages.is_none();
        let variants: Vec<_> = by_stages.chain(by_rate).filter(|_| wanted).collect();
        let each = variants.into_par_iter().map(|(label, stages, rates)| {
            let fit = Model::clone(model)
                .with_equal_stages(stages)
                .and_then(|model| model.with_rates(rates)?.fit(series));
            Variant {
                label,
                stages,
                progression: rates.progression,
                undiagnosed: fit.as_ref().ok().and_then(|fit| Some(fit.years.last()?.undiagnosed)),
                dispersion: fit.as_ref().ok().map(|fit| fit.dispersion),
                error: fit.err().map(|error| error.to_string()),
            }
        });
        each.collect()
    }
}

fn projected(years: Vec<YearFit>) -> Vec<YearFit> {
    years.into_iter().filter(|year| year.projected).collect()
}
