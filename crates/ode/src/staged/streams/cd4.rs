//! The early diagnoses by CD4 count, for the born here, the born abroad, and those of unknown origin.
//!
//! ```text
//! counts in the four stages ~ Multinomial(those with a count; in proportion to w_i ∫ δ_i U_i)
//! ```
//!
//! w_i is the chance of having a count. It is the same in every stage, unless a refit supposes that those
//! with none have other odds of being under 350.

use crate::Series;
use crate::staged::curves::plan::Migration;
use crate::staged::dynamics::pools::{Cohort, Origin};
use crate::staged::{Observation, STAGES, Stream, Trajectory};

/// The first stage that is under 350.
const LOW: usize = 2;

pub(super) struct Cd4;

/// w, up to a factor: each stage's share of those measured over its share of everyone.
fn measured(series: &Series, year: i32, counts: [f64; STAGES]) -> [f64; STAGES] {
    if series.missing_cd4_odds == 1.0 {
        return [1.0; STAGES];
    }
    let low = (counts[LOW..].iter().sum::<f64>() + 0.5) / (counts.iter().sum::<f64>() + 1.0);
    let (missing, odds) =
        (series.share_without_cd4(year, year), series.missing_cd4_odds * low / (1.0 - low));
    let truly_low = (1.0 - missing) * low + missing * odds / (1.0 + odds);
    std::array::from_fn(
        |stage| if stage < LOW { (1.0 - low) / (1.0 - truly_low) } else { low / truly_low },
    )
}

impl Stream for Cd4 {
    fn name(&self) -> &str {
        "CD4 counts"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let (series, mut observations) = (trajectory.series, Vec::new());
        let has_origins = matches!(trajectory.plan.migration, Migration::Origins { .. });
        for year in trajectory.diagnosis_years() {
            let Some(mut rest) = series.details(year).cd4 else { continue };
            let weights = measured(series, year, rest);
            let mut split = |counts: &[f64], who: fn(&Cohort) -> bool| {
                let expected = trajectory.diagnoses(year, who).into_iter();
                let amounts = expected.zip(weights).map(|(own, weight)| own * weight);
                if counts[..STAGES].iter().sum::<f64>() > 1e-9 {
                    observations.push(Observation::split(counts.iter().copied().zip(amounts)));
                }
            };
            if let Some(origins) = series.origins(year).filter(|_| has_origins) {
                let (here, abroad) = (origins.here, origins.abroad());
                split(&here, |own| own.origin == Origin::BornHere);
                split(&abroad, |own| own.origin != Origin::BornHere);
                rest = std::array::from_fn(|stage| {
                    (rest[stage] - here[stage] - abroad[stage]).max(0.0)
                });
            }
            split(&rest, |_| true);
        }
        observations
    }
}
