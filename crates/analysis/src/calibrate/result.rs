//! What `calibrate` finds.

use crate::Groups;
use serde::Serialize;
use undercount_removal::calibration::Correlation;

/// Each group's corrected rounds.
pub struct Calibrations {
    pub(super) groups: Groups<Calibrated>,
    /// The proxy's header.
    pub(super) proxy: String,
    pub(super) citation: Option<String>,
}

#[derive(Serialize)]
pub(super) struct Calibrated {
    #[serde(flatten)]
    pub(super) correction: Correction,
    pub(super) correlations: Vec<Pair>,
}

#[derive(Serialize)]
pub(crate) struct Correction {
    pub(super) slope: f64,
    pub(super) rounds: Vec<CorrectedRound>,
}

#[derive(Serialize)]
pub(super) struct CorrectedRound {
    pub(super) period: String,
    pub(super) tested: u64,
    pub(super) positive: u64,
    pub(super) proxy: u64,
    pub(super) corrected: u64,
    pub(super) suspect: bool,
}

#[derive(Clone, Serialize)]
pub(super) struct Pair {
    pub(super) pair: String,
    pub(super) all: Correlation,
    pub(super) kept: Correlation,
}

/// One of a round's three counts.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Count {
    Tested,
    Positive,
    Proxy,
}

impl Count {
    /// The last pair is the one that the correction rests on.
    pub(super) const PAIRS: [[Self; 2]; 3] = [
        [Self::Tested, Self::Positive],
        [Self::Tested, Self::Proxy],
        [Self::Positive, Self::Proxy],
    ];

    pub(super) fn of(self, round: &CorrectedRound) -> u64 {
        match self {
            Self::Tested => round.tested,
            Self::Positive => round.positive,
            Self::Proxy => round.proxy,
        }
    }
}
