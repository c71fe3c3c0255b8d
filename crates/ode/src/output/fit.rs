//! What a fit reports.

use super::indicators::Indicators;
use crate::{Estimate, Warning};
use serde::{Deserialize, Serialize};

/// Primary infection, and the four CD4 stages.
pub const STAGE_NAMES: [&str; 5] =
    ["primary", "cd4_500", "cd4_350_499", "cd4_200_349", "cd4_under_200"];

/// A projection stops before it has this many people.
pub(crate) const MOST_PEOPLE: f64 = 1e12;

/// A fitted count beside the observed one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Compared {
    /// What the series holds, if anything.
    pub observed: Option<f64>,
    /// What the model expects.
    #[serde(flatten)]
    pub fitted: Estimate,
}

/// One year. Numbers of people and rates are those at its end; flows are its totals.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct YearFit {
    /// The year.
    pub year: i32,
    /// Whether it comes after the last year fitted.
    pub projected: bool,
    /// Infected and undiagnosed, X.
    pub undiagnosed: Estimate,
    /// New infections in the country.
    pub infections: Estimate,
    /// The share of the living infected who are diagnosed: (Y + Z + W) / (X + Y + Z + W).
    pub share_diagnosed: Estimate,
    /// k.
    pub detection_rate: Estimate,
    /// λ.
    pub infection_rate: Estimate,
    /// All diagnoses. Unlike the others, this interval allows for the noise in a count.
    pub diagnoses: Compared,
    /// Diagnoses before AIDS.
    pub early: Compared,
    /// Diagnoses at AIDS.
    pub late: Compared,
    /// All diagnoses so far, P + M.
    pub cumulative: Compared,
    /// Diagnosed and alive without AIDS, Y.
    pub living_known: Compared,
    /// Alive with AIDS and diagnosed late, Z.
    pub living_aids_late: Compared,
    /// Alive with AIDS and diagnosed before it, W.
    pub living_aids_known: Compared,
    /// (X + Y) / (N + X + Y), if the population is finite.
    pub prevalence: Option<f64>,
    /// What only the staged method gives.
    #[serde(flatten)]
    pub staged: Option<Staged>,
}

/// A total cannot fall, so an earlier year's lower end holds for later years too.
pub(crate) fn keep_totals_rising(years: &mut [YearFit]) {
    let mut least: f64 = 0.0;
    for year in years {
        least = least.max(year.cumulative.fitted.lower);
        year.cumulative.fitted.lower = least;
    }
}

/// A value for one stage of undiagnosed infection.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InStage<T> {
    /// One of [`STAGE_NAMES`].
    pub stage: String,
    /// The value.
    #[serde(flatten)]
    pub value: T,
}

/// The staged method's further results for one year.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Staged {
    /// In primary infection, then in each CD4 stage.
    pub undiagnosed_by_stage: Vec<InStage<Estimate>>,
    /// The mean years from infection to diagnosis, if this year's rates held.
    pub years_to_diagnosis: Estimate,
    /// The undiagnosed and the living diagnosed.
    pub living_infected: Estimate,
    /// From the records if they have deaths, and otherwise Y + Z + W.
    pub living_diagnosed: Estimate,
    /// The share of the year's diagnoses that have been reported.
    pub completeness: f64,
    /// Early diagnoses by CD4 count. In a year with such counts, the fitted ones have the same sum.
    pub cd4: Vec<InStage<Compared>>,
    /// The people who arrived infected and undiagnosed. This and the next need migration in the model.
    pub arrivals: Option<Estimate>,
    /// Those of the undiagnosed who were infected before they arrived.
    pub undiagnosed_arrived: Option<Estimate>,
    /// The infections here of people born abroad. This and the next need origins in the series.
    pub infections_born_abroad: Option<Estimate>,
    /// Their diagnoses. In a year with origins, the fitted ones are among as many people of known origin.
    pub born_abroad: Option<Compared>,
    /// The same by calendar years since arrival, among those with a date; empty if none has.
    #[serde(default)]
    pub since_arrival: Vec<SinceArrival>,
    /// Diagnoses with evidence of recent infection, if any year counts them.
    pub recent: Option<Compared>,
    /// All first diagnoses of AIDS, in a year for which they are fitted.
    pub aids_cases: Option<Compared>,
    /// What an agency reports.
    #[serde(flatten)]
    pub indicators: Indicators,
}

/// The diagnoses of migrants in one of the [`ARRIVAL_BANDS`](crate::ARRIVAL_BANDS).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SinceArrival {
    /// The band's fewest years.
    pub years: usize,
    /// The diagnoses.
    #[serde(flatten)]
    pub value: Compared,
}

/// The constant method's parameters.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Parameters {
    /// k.
    pub detection: Estimate,
    /// r, the growth rate at low prevalence.
    pub growth: Estimate,
    /// λ.
    pub infection: Estimate,
    /// X at the end of the first year.
    pub initial_undiagnosed: Estimate,
    /// Infections caused by one infection: λ / (k + ν + μ), plus any after diagnosis. `None` if
    /// the diagnosed infect for ever.
    pub r0: Option<Estimate>,
    /// 1 / k, in years.
    pub time_to_detection: Estimate,
    /// ln 2 / r in years, if r is positive.
    pub doubling_time: Option<f64>,
}

/// When the cumulative count of diagnoses passes a threshold. `None` is not within 100 years.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Passing {
    /// The threshold.
    pub count: f64,
    /// The year in which it is passed.
    pub year: Option<i32>,
    /// The same for the interval's upper end.
    pub earliest: Option<i32>,
    /// The same for the interval's lower end.
    pub latest: Option<i32>,
}

/// The estimates for one series.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// Each year from the first fitted, with none missing.
    pub years: Vec<YearFit>,
    /// The constant method's parameters.
    pub parameters: Option<Parameters>,
    /// The variance of the counts over that of Poisson noise, at least 1.
    pub dispersion: f64,
    /// Reasons for care.
    pub warnings: Vec<Warning>,
}
