//! Fits one group.

use crate::method::{Method, Name};
use crate::{Args, words};
use rayon::prelude::*;
use serde::Serialize;
use undercount_cli::data::{Counts, DiagnosisYear, Loaded};
use undercount_cli::report::format::short;
use undercount_cli::{Failure, Warning};
use undercount_ode::{
    Error, Estimate, Model, Parameters, Passing, Record, Series, Solution, YearFit,
};

const OTHER_STAGES: [usize; 4] = [1, 2, 3, 5];
const OTHER_PROGRESSION: [f64; 2] = [0.75, 1.25];

/// Everything the flags ask for.
pub(crate) struct Job<'a> {
    pub(crate) args: &'a Args,
    pub(crate) method: Method,
}

/// The last fitted year's undiagnosed under another assumption.
#[derive(Serialize)]
pub(crate) struct Variant {
    pub(crate) label: String,
    pub(crate) stages: usize,
    pub(crate) progression: f64,
    pub(crate) undiagnosed: Option<Estimate>,
    pub(crate) dispersion: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct WhatIf {
    pub(crate) detection_rate: f64,
    pub(crate) threshold: Option<Passing>,
    pub(crate) years: Vec<YearFit>,
}

#[derive(Serialize)]
pub(crate) struct BackTest {
    pub(crate) fitted_to: i32,
    pub(crate) years: Vec<YearFit>,
}

#[derive(Serialize)]
pub(crate) struct GroupFit {
    pub(crate) years: Vec<YearFit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) parameters: Option<Parameters>,
    pub(crate) dispersion: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) threshold: Option<Passing>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) what_if: Option<WhatIf>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) back_test: Option<BackTest>,
    pub(crate) sensitivity: Vec<Variant>,
}

impl GroupFit {
    /// The last year that was fitted.
    pub(crate) fn last(&self) -> &YearFit {
        self.years.iter().rfind(|year| !year.projected).unwrap_or(&self.years[0])
    }
}

impl Job<'_> {
    fn series(&self, rows: &[DiagnosisYear]) -> Result<Series, Error> {
        let records = rows.iter().map(|row| {
            let record = match row.counts {
                Counts::Yearly(early, late) => Record::yearly(row.year, early, late),
                Counts::Cumulative(early, late) => Record::cumulative(row.year, early, late),
                Counts::Unsplit(all) => Record::unsplit(row.year, all),
            };
            record.with_living(row.living)
        });
        let years = &self.args.years;
        Ok(Series::new(records.collect())?
            .between(years.from.unwrap_or(i32::MIN), years.to.unwrap_or(i32::MAX)))
    }

    /// Refuses flags that suit no group of the table.
    pub(crate) fn check(&self, loaded: &Loaded<DiagnosisYear>) -> Result<(), Failure> {
        let windows =
            loaded.groups.iter().filter_map(|group| Some(self.series(&group.rows).ok()?.years()));
        let years = windows.max_by_key(Vec::len).unwrap_or_default();
        let (found, needed) = (years.len(), self.method.model.fewest_years());
        let Some(&last) = years.last().filter(|_| found >= needed) else {
            return Err(Failure::new(words::failure(
                &Error::TooFewYears { found, needed },
                self.args,
            )));
        };
        if let Some(held) =
            self.args.years.back_test.filter(|held| usize::from(*held) + needed > found)
        {
            return Err(Failure::flag(
                "--back-test",
                format!(
                    "holding out {held} of {found} years leaves fewer than the {needed} that a fit needs"
                ),
            ));
        }
        match self.args.years.project_to {
            Some(year) if year < last || year > last + 100 => Err(Failure::flag(
                "--project-to",
                format!("{year} is not within 100 years after {last}, the last year fitted"),
            )
            .with_help("to stop the fit earlier, use --to")),
            _ => Ok(()),
        }
    }

    pub(crate) fn fit(
        &self,
        rows: &[DiagnosisYear],
        warnings: &mut Vec<Warning>,
    ) -> Result<GroupFit, String> {
        let explain = |error: Error| words::failure(&error, self.args);
        let series = self.series(rows).map_err(explain)?;
        let (main, sensitivity) =
            rayon::join(|| self.main_fit(&series), || self.sensitivity(&series));
        let (fit, found) = main.map_err(explain)?;
        warnings.extend(words::left_out(rows, &series.years(), self.args));
        warnings.extend(found.iter().map(|warning| words::warning(warning, &self.method)));
        let back_test = self
            .args
            .years
            .back_test
            .map(|held| self.back_test(&series, fit.last().year, held))
            .transpose();
        let back_test = back_test.unwrap_or_else(|error| {
            warnings.push(Warning::new("no-back-test", format!("the back-test failed: {error}")));
            None
        });
        Ok(GroupFit { back_test, sensitivity, ..fit })
    }

    fn main_fit(&self, series: &Series) -> Result<(GroupFit, Vec<undercount_ode::Warning>), Error> {
        let flags = &self.args.years;
        let project = |solution: &Solution| {
            let fit =
                flags.project_to.map_or_else(|| solution.fit(), |year| solution.project(year))?;
            Ok::<_, Error>((fit, flags.threshold.map(|count| solution.passing(count)).transpose()?))
        };
        let solution = self.method.model.solve(series)?;
        let what_if = flags.future_detection.map(|detection_rate| {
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
        let years = projected(self.method.model.solve(&earlier)?.project(last)?.years);
        Ok(BackTest { fitted_to: earlier.years().last().copied().unwrap_or(last), years })
    }

    fn sensitivity(&self, series: &Series) -> Vec<Variant> {
        let Method { model, stages, rates, .. } = &self.method;
        let counts = OTHER_STAGES
            .into_iter()
            .filter(|count| self.method.method == Name::Smooth && count != stages);
        let by_stages = counts.map(|count| (words::stages(count), count, *rates));
        let by_rate = OTHER_PROGRESSION.map(|factor| {
            let mut rates = *rates;
            rates.progression *= factor;
            (format!("progression {}", short(rates.progression)), *stages, rates)
        });
        let wanted = self.method.sensitivity && self.method.own_stages.is_none();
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
