//! The early diagnoses by CD4 count.
//!
//! ```text
//! counts in the four stages ~ Multinomial(those with a count; in proportion to ∫ δ_i U_i)
//! ```
//!
//! So a case with no CD4 count still counts in full among the totals.

use crate::staged::{Observation, Stream, Trajectory};

pub(crate) struct Cd4;

impl Stream for Cd4 {
    fn name(&self) -> &str {
        "cd4"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let each = trajectory.years().filter_map(|year| {
            let counts =
                trajectory.series.details(year).cd4.filter(|counts| *counts != [0.0; 4])?;
            Some(Observation::split(counts.into_iter().zip(trajectory.early(year))))
        });
        each.collect()
    }
}
