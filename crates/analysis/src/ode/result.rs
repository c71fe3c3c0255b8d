//! What `ode` finds.

use super::sampling::Sampling;
use super::settings::{Method, Setup};
use crate::Groups;
use crate::verdict::{Showing, Shown};
use serde::Serialize;
use undercount_data::DiagnosisYear;
use undercount_ode::{Estimate, NaturalHistory, Parameters, Passing, Staged, Target, YearFit};

/// Each group's estimates.
pub struct Estimates {
    pub(super) groups: Groups<GroupFit>,
    pub(super) setup: Setup,
    pub(super) citation: Option<String>,
    /// Each group's name and years, as they were read.
    pub(super) counts: Vec<(String, Vec<DiagnosisYear>)>,
}

/// The last fitted year's undiagnosed under another assumption.
#[derive(Serialize)]
pub(super) struct Variant {
    pub(super) label: String,
    pub(super) stages: usize,
    /// Under `staged`, one over the mean years from infection to AIDS.
    pub(super) progression: f64,
    pub(super) undiagnosed: Option<Estimate>,
    pub(super) dispersion: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) error: Option<String>,
}

#[derive(Serialize)]
pub(super) struct WhatIf {
    pub(super) detection_rate: f64,
    pub(super) threshold: Option<Passing>,
    pub(super) years: Vec<YearFit>,
}

#[derive(Serialize)]
pub(super) struct BackTest {
    pub(super) fitted_to: i32,
    pub(super) years: Vec<YearFit>,
    /// For the fit to each of the years that were left out, and to the one before them.
    pub(super) hindsight: Vec<Hindsight>,
}

/// The undiagnosed in a year, by the data up to then and by all of them.
#[derive(Serialize)]
pub(super) struct Hindsight {
    pub(super) year: i32,
    pub(super) then: Estimate,
    pub(super) now: Estimate,
}

/// An outside estimate of a year's undiagnosed.
#[derive(Serialize)]
pub(super) struct Joined {
    pub(super) year: i32,
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// A year by the diagnoses alone.
#[derive(Serialize)]
pub(super) struct Alone {
    pub(super) year: i32,
    pub(super) undiagnosed: Estimate,
    pub(super) infections: Estimate,
}

/// How a number stands to its target.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Met,
    Missed,
    /// Its interval holds the target, or its inputs are lacking or weak.
    Unclear,
}

/// One of the numbers that an agency reports, in the last fitted year that has it.
#[derive(Serialize)]
pub(super) struct Indicator {
    pub(super) name: &'static str,
    pub(super) label: String,
    pub(super) year: i32,
    pub(super) estimate: Option<f64>,
    pub(super) lower: Option<f64>,
    pub(super) upper: Option<f64>,
    pub(super) target: Option<f64>,
    pub(super) status: Option<Status>,
    /// Why it is unclear.
    pub(super) note: Option<&'static str>,
    #[serde(skip)]
    pub(super) shown: Shown,
}

#[derive(Serialize)]
pub(super) struct GroupFit {
    pub(super) years: Vec<YearFit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) parameters: Option<Parameters>,
    pub(super) dispersion: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) threshold: Option<Passing>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) what_if: Option<WhatIf>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) back_test: Option<BackTest>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) target: Option<Target>,
    pub(super) indicators: Vec<Indicator>,
    pub(super) sensitivity: Vec<Variant>,
    /// The median age at diagnosis, and the natural history that was used with it. A total has neither.
    pub(super) age: Option<f64>,
    pub(super) history: Option<NaturalHistory>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) outside: Vec<Joined>,
    /// The years of those estimates, and the last.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) without_outside: Vec<Alone>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) mcmc: Option<Sampling>,
    #[serde(skip)]
    pub(super) showing: Showing,
    /// Whether the number of the diagnosed who are alive is too weak to hold anything against a target.
    #[serde(skip)]
    pub(super) lacks_known: bool,
}

impl Estimates {
    /// Whether any year of any group passes the test.
    pub(super) fn any_staged(&self, test: impl Fn(&Staged) -> bool) -> bool {
        self.groups
            .fitted()
            .flat_map(|(_, fit)| &fit.years)
            .filter_map(|year| year.staged.as_ref())
            .any(test)
    }

    pub(super) fn is_sampled(&self) -> bool {
        self.groups.fitted().any(|(_, fit)| fit.mcmc.is_some())
    }

    /// Whether every group's living diagnosed are counted from recorded deaths.
    pub(super) fn counts_deaths(&self) -> bool {
        self.setup.method == Method::Staged
            && self.counts.iter().all(|(_, years)| years.iter().any(|year| year.deaths.is_some()))
    }
}

impl GroupFit {
    /// The last year that was fitted.
    pub(super) fn last(&self) -> &YearFit {
        self.years.iter().rfind(|year| !year.projected).unwrap_or(&self.years[0])
    }
}

impl BackTest {
    /// In how many of the later years the interval held the observed diagnoses, and of how many.
    pub(super) fn score(&self) -> (usize, usize) {
        let seen = self
            .years
            .iter()
            .filter_map(|year| Some((year.diagnoses.observed?, year.diagnoses.fitted)));
        let inside = seen
            .clone()
            .filter(|(observed, forecast)| (forecast.lower..=forecast.upper).contains(observed));
        (inside.count(), seen.count())
    }
}
