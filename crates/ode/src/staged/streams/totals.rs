//! The early, the late and the recent diagnoses. With r the year's completeness,
//!
//! ```text
//! early − recent − diagnosed abroad ~ Poisson(r Σ ∫ δ_i U_i)
//! late ~ Poisson(r ∫ q_4 U_4),    recent ~ Poisson(r ∫ p α P)
//! ```
//!
//! A year with no late count has one for the first two together, which stands with the early ones.

use crate::staged::{Amount, Observation, Stream, Trajectory};

pub(super) struct Early;

impl Stream for Early {
    fn name(&self) -> &str {
        "early diagnoses"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let (series, years) = (trajectory.series, trajectory.diagnosis_years());
        let early = |year| trajectory.early(year).into_iter().sum::<Amount>();
        let count = |year: i32, observed: f64, expected: Amount| {
            let details = series.details(year);
            let observed = observed - details.abroad() - details.recent.unwrap_or(0.0);
            Observation::count(observed.max(0.0), expected * details.completeness())
        };
        let spans = series.spans(*years.start(), *years.end()).into_iter();
        let split = spans.map(|span| {
            count(span.last, span.counts[0], (span.first..=span.last).map(early).sum())
        });
        let unsplit =
            |year| Some(count(year, series.unsplit(year)?, early(year) + trajectory.late(year)));
        split.chain(years.filter_map(unsplit)).collect()
    }
}

pub(super) struct Late;

impl Stream for Late {
    fn name(&self) -> &str {
        "late diagnoses"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let (series, years) = (trajectory.series, trajectory.diagnosis_years());
        let each = series.spans(*years.start(), *years.end()).into_iter().map(|span| {
            let late: Amount = (span.first..=span.last).map(|year| trajectory.late(year)).sum();
            Observation::count(span.counts[1], late * series.details(span.last).completeness())
        });
        each.collect()
    }
}

pub(super) struct Recent;

impl Stream for Recent {
    fn name(&self) -> &str {
        "recent infections"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let each = trajectory.diagnosis_years().filter_map(|year| {
            let details = trajectory.series.details(year);
            Some(Observation::count(
                details.recent?,
                trajectory.recent(year) * details.completeness(),
            ))
        });
        each.filter(|_| trajectory.plan.recent_from.is_some()).collect()
    }
}
