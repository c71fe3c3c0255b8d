//! All first diagnoses of AIDS, in the years before treatment.
//!
//! ```text
//! AIDS cases ~ Poisson(∫ q_4 U_4 of the same system with no testing)
//! ```
//!
//! A diagnosis did not then slow the way to AIDS, so these tell of infections however few were tested.

use crate::staged::{Observation, Stream, Trajectory};

pub(super) struct AidsCases;

impl Stream for AidsCases {
    fn name(&self) -> &str {
        "AIDS cases"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let each = trajectory.plan.aids_years.clone().filter_map(|year| {
            let details = trajectory.series.details(year);
            Some(Observation::count(
                details.aids_cases?,
                trajectory.aids_cases(year) * details.completeness(),
            ))
        });
        each.collect()
    }
}
