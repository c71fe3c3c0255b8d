//! What `removal` finds.

use super::Setup;
use crate::Groups;
use crate::calibrate::Correction;
use crate::chains::{Mixing, Trace};
use crate::verdict::Showing;
use serde::{Serialize, Serializer};
use undercount_data::Positives;
use undercount_removal::diagnostics::Convergence;
use undercount_removal::{Draws, Estimate, GibbsFit, Interval, Reach, RoundFit, Source, Survey};

/// Each group's estimates.
pub struct Estimates {
    pub(super) groups: Groups<GroupFit>,
    pub(super) setup: Setup,
    /// `None` when the table gives it round by round.
    pub(super) survival: Option<f64>,
    pub(super) positives: Positives,
    pub(super) citation: Option<String>,
}

#[derive(Serialize)]
pub(super) struct GroupFit {
    pub(super) reach: Option<Reach>,
    pub(super) rounds: Vec<Period>,
    /// What each source of evidence says alone.
    pub(super) scale: Vec<Source>,
    pub(super) disclosure: Option<Interval>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) mcmc: Option<Sampler>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) calibration: Option<Correction>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) sensitivity: Vec<Variant>,
    #[serde(skip)]
    pub(super) showing: Showing,
    #[serde(skip)]
    pub(super) survey: Survey,
    #[serde(skip)]
    pub(super) traces: Vec<Trace>,
    #[serde(skip)]
    pub(super) draws: Option<Draws>,
}

impl GroupFit {
    pub(super) fn last(&self) -> &Period {
        &self.rounds[self.rounds.len() - 1]
    }
}

/// As [median, lower, upper].
pub(super) fn bounds(estimate: Estimate) -> [f64; 3] {
    [estimate.median, estimate.lower, estimate.upper]
}

/// Likewise.
pub(super) fn ends(interval: Interval) -> [f64; 3] {
    [interval.median, interval.lower, interval.upper]
}

pub(super) struct Period {
    pub(super) period: String,
    pub(super) fit: RoundFit,
    /// Whether anything says who has been found. In an anonymous survey, only a register does.
    pub(super) is_counted: bool,
    /// Whether the found are all the diagnosed, and not only those whom these surveys found.
    pub(super) knows_diagnosed: bool,
    pub(super) convergence: Option<Convergence>,
}

impl Period {
    pub(super) fn undetected(&self) -> Option<Estimate> {
        self.is_counted.then_some(self.fit.undetected)
    }
}

/// A round as the JSON has it, where `undetected` may be null.
#[derive(Serialize)]
struct Written<'a> {
    period: &'a str,
    tested: u64,
    positive: u64,
    detected: u64,
    infected: Estimate,
    undetected: Option<Estimate>,
    population: Option<Estimate>,
    new_infections: Option<Estimate>,
    increase_percent: Option<f64>,
    predictive_p: f64,
    share_found: Option<Interval>,
    prevalence: Option<Interval>,
    share_treated: Option<Interval>,
    share_suppressed: Option<Interval>,
    #[serde(flatten)]
    convergence: &'a Option<Convergence>,
}

impl Serialize for Period {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fit = &self.fit;
        Written {
            period: &self.period,
            tested: fit.tested,
            positive: fit.positive,
            detected: fit.detected,
            infected: fit.infected,
            undetected: self.undetected(),
            population: fit.population,
            new_infections: fit.new_infections,
            increase_percent: fit.increase_percent,
            predictive_p: fit.predictive_p,
            share_found: fit.share_found,
            prevalence: fit.prevalence,
            share_treated: fit.share_treated,
            share_suppressed: fit.share_suppressed,
            convergence: &self.convergence,
        }
        .serialize(serializer)
    }
}

/// How the chains did.
#[derive(Serialize)]
pub(super) struct Sampler {
    #[serde(flatten)]
    pub(super) mixing: Mixing,
    pub(super) reach: Option<Convergence>,
}

impl Sampler {
    pub(super) fn new(sampled: &GibbsFit) -> Self {
        Self {
            mixing: Mixing::new(sampled.convergence.iter(), sampled.acceptance.clone()),
            reach: sampled.convergence.get(sampled.fit.rounds.len()).cloned(),
        }
    }
}

/// The last round under one changed assumption.
#[derive(Serialize)]
pub(super) struct Variant {
    pub(super) assumption: &'static str,
    pub(super) value: String,
    pub(super) infected: Option<Estimate>,
    pub(super) undetected: Option<Estimate>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) error: Option<String>,
}

impl Variant {
    pub(super) fn label(&self) -> String {
        format!("{} {}", self.assumption, self.value).trim_end().into()
    }
}
