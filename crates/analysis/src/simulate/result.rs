//! What `simulate` finds.

use crate::Warning;
use serde::Serialize;
use undercount_removal::simulation::RoundOutcome;

/// How a method did on each design.
#[derive(Serialize)]
pub struct Study {
    pub(super) designs: Vec<DesignResult>,
    pub(super) warnings: Vec<Warning>,
    #[serde(skip)]
    pub(super) method: String,
    #[serde(skip)]
    pub(super) level: f64,
    #[serde(skip)]
    pub(super) citation: Option<String>,
    #[serde(skip)]
    pub(super) read: Option<undercount_data::Account>,
}

#[derive(Serialize)]
pub(super) struct DesignResult {
    pub(super) name: String,
    pub(super) data_sets: usize,
    pub(super) fitted: usize,
    pub(super) failed: usize,
    pub(super) failure_rate: f64,
    pub(super) failures: Vec<Cause>,
    pub(super) rounds: Vec<RoundResult>,
}

/// One kind of failure.
#[derive(Serialize)]
pub(super) struct Cause {
    pub(super) example: String,
    pub(super) count: usize,
}

#[derive(Serialize)]
pub(super) struct RoundResult {
    pub(super) round: usize,
    pub(super) infected: u64,
    pub(super) capture: f64,
    pub(super) tested: u64,
    #[serde(flatten)]
    pub(super) outcome: Option<RoundOutcome>,
    pub(super) undetected: Option<RoundOutcome>,
}
