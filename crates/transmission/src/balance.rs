//! Whether two groups can both be right about their acts together.

use crate::scenario::Group;
use crate::{Activity, Scenario};
use nalgebra::DMatrix;

/// The paper's tolerance, as a share of the larger report.
const TOLERANCE: f64 = 0.33;

/// Two groups' reports of the same acts.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Imbalance {
    /// The groups.
    pub groups: [String; 2],
    /// `total`, `protected` or `unprotected`.
    pub kind: &'static str,
    /// The yearly acts of that kind that each reports with the other.
    pub acts: [f64; 2],
}

pub(crate) fn worst(
    scenario: &Scenario,
    activity: &[Activity],
    mixing: &DMatrix<f64>,
) -> Option<Imbalance> {
    let pairs = (0..activity.len()).flat_map(|h| (0..h).map(move |g| [g, h]));
    let reports = pairs.flat_map(|[g, h]| {
        let total = [activity[g].acts * mixing[(g, h)], activity[h].acts * mixing[(h, g)]];
        let used = [g, h].map(|group| scenario.of(group, Group::CondomUse));
        let kinds = [
            ("total", [1.0; 2]),
            ("protected", used),
            ("unprotected", used.map(|share| 1.0 - share)),
        ];
        kinds.map(|(kind, shares)| ([g, h], kind, [total[0] * shares[0], total[1] * shares[1]]))
    });
    // Less than a billionth of an act is rounding.
    let gap = |[a, b]: [f64; 2]| (a - b).abs() / a.max(b).max(1e-9);
    let (pair, kind, acts) = reports
        .filter(|report| gap(report.2) > TOLERANCE)
        .min_by(|a, b| gap(b.2).total_cmp(&gap(a.2)))?;
    Some(Imbalance { groups: pair.map(|group| scenario.groups()[group].clone()), kind, acts })
}
