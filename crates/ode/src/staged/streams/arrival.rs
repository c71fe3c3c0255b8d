//! The years since arrival, among migrants who have a date.
//!
//! ```text
//! counts in the six bands ~ Multinomial(those of one kind with a date; in proportion to the cohorts'
//! diagnoses) ```
//!
//! Someone who is found soon after arriving, with a low CD4 count, most likely came infected.

use crate::ARRIVAL_BANDS;
use crate::input::origins::{LATE, NO_COUNT};
use crate::staged::{Amount, Observation, STAGES, Stream, Trajectory};

pub(super) struct Arrival;

impl Stream for Arrival {
    fn name(&self) -> &str {
        "dates of arrival"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let mut observations = Vec::new();
        for year in trajectory.diagnosis_years().filter(|_| trajectory.plan.has_dates()) {
            let Some(origins) = trajectory.series.origins(year) else { continue };
            let bands: [_; ARRIVAL_BANDS.len()] = std::array::from_fn(|band| {
                trajectory.diagnoses(year, |own| own.band() == Some(band))
            });
            let uncounted =
                if trajectory.series.unsplit(year).is_some() { 0..LATE + 1 } else { 0..STAGES };
            for kind in 0..=NO_COUNT {
                let kinds = if kind == NO_COUNT { uncounted.clone() } else { kind..kind + 1 };
                let amounts =
                    bands.iter().map(|band| band[kinds.clone()].iter().cloned().sum::<Amount>());
                observations.push(Observation::split(
                    origins.arrived.iter().map(|band| band[kind]).zip(amounts),
                ));
            }
        }
        observations
    }
}
