//! What `diagnose` finds.

use crate::Warning;
use serde::Serialize;
use undercount_diagnostics::Summary;

/// Each variable's estimates and checks.
#[derive(Serialize)]
pub struct Diagnosis {
    pub(super) chains: usize,
    pub(super) draws_per_chain: usize,
    pub(super) variables: Vec<Variable>,
    pub(super) warnings: Vec<Warning>,
    #[serde(skip)]
    pub(super) level: f64,
    #[serde(skip)]
    pub(super) read: Option<undercount_data::Account>,
    #[serde(skip)]
    pub(super) is_not_mcmc: bool,
}

#[derive(Serialize)]
pub(super) struct Variable {
    pub(super) name: String,
    #[serde(flatten)]
    pub(super) summary: Summary,
    /// By chain, for the plots.
    #[serde(skip)]
    pub(super) draws: Vec<Vec<f64>>,
}
