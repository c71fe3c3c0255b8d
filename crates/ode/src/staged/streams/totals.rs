//! The early and the late diagnoses.
//!
//! ```text
//! early − diagnosed abroad ~ Poisson(completeness × Σ ∫ δ_i U_i),    late ~ Poisson(completeness × ∫ q_4 U_4)
//! ```
//!
//! A year with no late count has one for their sum, which stands with the early ones.

use crate::staged::{Amount, Observation, Stream, Trajectory};

pub(crate) struct Early;

impl Stream for Early {
    fn name(&self) -> &str {
        "diagnoses"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let (series, years) = (trajectory.series, trajectory.years);
        let early = |year| trajectory.early(year).into_iter().sum::<Amount>();
        let count = |year: i32, observed: f64, expected: Amount| {
            let details = series.details(year);
            Observation::count(
                (observed - details.abroad()).max(0.0),
                expected * details.completeness(),
            )
        };
        let spans = series.spans(years.first, years.last).into_iter();
        let split = spans.map(|span| {
            count(span.last, span.counts[0], (span.first..=span.last).map(early).sum())
        });
        let unsplit =
            |year| Some(count(year, series.unsplit(year)?, early(year) + trajectory.late(year)));
        split.chain(trajectory.years().filter_map(unsplit)).collect()
    }
}

pub(crate) struct Late;

impl Stream for Late {
    fn name(&self) -> &str {
        "aids_at_diagnosis"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let (series, years) = (trajectory.series, trajectory.years);
        let each = series.spans(years.first, years.last).into_iter().map(|span| {
            let late: Amount = (span.first..=span.last).map(|year| trajectory.late(year)).sum();
            Observation::count(span.counts[1], late * series.details(span.last).completeness())
        });
        each.collect()
    }
}
