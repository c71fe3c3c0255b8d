//! The share of the last five years' diagnoses who were infected before they arrived.
//!
//! ```text
//! as stated:                    ln(arrived / everyone else) ~ the normal that the user's interval gives
//! with origins but few dates:   ln(arrived / migrants infected here) ~ N(0.3, 0.5²)
//! ```

use crate::input::origins::LogOdds;
use crate::staged::dynamics::pools::Origin;
use crate::staged::{Amount, Observation, Stream, Trajectory};

const YEARS: usize = 5;
/// From a third to four fifths of migrants.
const OF_MIGRANTS: LogOdds = LogOdds { mean: 0.3, sd: 0.5 };

pub(super) struct InfectedAbroad;

impl Stream for InfectedAbroad {
    fn name(&self) -> &str {
        "the share infected abroad"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let (LogOdds { mean, sd }, others): (_, &[_]) = match trajectory.plan.infected_abroad {
            Some(stated) => (stated, &[Origin::BornHere, Origin::InfectedHere]),
            None if trajectory.plan.lacks_arrivals() => (OF_MIGRANTS, &[Origin::InfectedHere]),
            None => return Vec::new(),
        };
        let diagnosed = |origins: &[Origin]| -> Amount {
            let years = trajectory.diagnosis_years().rev().take(YEARS);
            years
                .flat_map(|year| trajectory.diagnoses(year, |own| origins.contains(&own.origin)))
                .sum()
        };
        let amounts = [diagnosed(&[Origin::Arrived]), diagnosed(others)];
        vec![Observation::normal(mean, sd, amounts, |[arrived, others]| (arrived / others).ln())]
    }
}
