//! What an agency reports, and what it would take to reach a target.

use crate::Estimate;
use serde::{Deserialize, Serialize};

/// The year that infections are compared with, unless another is given: that of UNAIDS.
pub const BASELINE: i32 = 2010;

/// One year's indicators. Each is `None` without its inputs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Indicators {
    /// The diagnosed who are on treatment, over the living diagnosed.
    pub share_treated: Option<f64>,
    /// Those whose virus is suppressed, over those on treatment.
    pub share_suppressed: Option<f64>,
    /// The same over all who are living with HIV.
    pub share_suppressed_of_all: Option<Estimate>,
    /// Infections over those of the baseline year, less 1.
    pub infections_change: Option<Estimate>,
    /// Infections over the people living with HIV.
    pub incidence_to_prevalence: Option<Estimate>,
    /// The share of new diagnoses with AIDS or a CD4 count under 350, but for the recently infected.
    pub late_share: Option<f64>,
    /// Infections for each 100,000 of the population.
    pub infections_per_100k: Option<Estimate>,
    /// The undiagnosed, likewise.
    pub undiagnosed_per_100k: Option<Estimate>,
}

/// What it would take to have a share diagnosed by the end of a year. Either `reason` is there, or the
/// four estimates are.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Target {
    /// The share.
    pub share: f64,
    /// The year.
    pub year: i32,
    /// The least constant detection rate that does it, from the first year after the fit.
    pub detection_rate: Option<Estimate>,
    /// The mean years from infection to diagnosis at that rate.
    pub years_to_diagnosis: Option<Estimate>,
    /// The infections up to that year at today's rates, less those at that one. It is negative if
    /// today's rates do more than is needed.
    pub infections_averted: Option<Estimate>,
    /// The diagnoses up to that year at that rate, less those at today's.
    pub extra_diagnoses: Option<Estimate>,
    /// Why no rate can.
    pub reason: Option<String>,
}
