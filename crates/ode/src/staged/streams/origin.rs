//! Who was born abroad, among the diagnosed whose origin is known.
//!
//! ```text
//! born abroad ~ Binomial(those of known origin; the migrants' share of the expected diagnoses)
//! ```
//!
//! A list gives that for the early, the late and the recent apart, and a table only for their total.

use crate::ByKind;
use crate::input::origins::{LATE, NO_COUNT, RECENT};
use crate::staged::curves::plan::Migration;
use crate::staged::dynamics::pools::Origin;
use crate::staged::{Amount, Observation, STAGES, Stream, Trajectory};

pub(super) struct BornAbroad;

/// The kinds that each of a list's splits is of. With no late count, the late are among the early.
fn sorts(is_unsplit: bool) -> Vec<Vec<usize>> {
    let early = (0..STAGES).chain([NO_COUNT]);
    match is_unsplit {
        true => vec![early.chain([LATE]).collect(), vec![RECENT]],
        false => vec![early.collect(), vec![LATE], vec![RECENT]],
    }
}

impl Stream for BornAbroad {
    fn name(&self) -> &str {
        "origins"
    }

    fn observations(&self, trajectory: &Trajectory<'_>) -> Vec<Observation> {
        let (series, mut observations) = (trajectory.series, Vec::new());
        let has_origins = matches!(trajectory.plan.migration, Migration::Origins { .. });
        for year in trajectory.diagnosis_years().filter(|_| has_origins) {
            let expected = [true, false].map(|is_here| {
                trajectory.diagnoses(year, |own| (own.origin == Origin::BornHere) == is_here)
            });
            let Some(origins) = series.origins(year) else {
                let amounts = expected.map(|kinds| kinds.into_iter().sum());
                let split = series.by_birth(year).map(|counts| counts.into_iter().zip(amounts));
                observations.extend(split.map(Observation::split));
                continue;
            };
            for kinds in sorts(series.unsplit(year).is_some()) {
                let part = |(counts, amounts): (ByKind, &[Amount; 6])| -> (f64, Amount) {
                    let amounts = kinds.iter().filter_map(|kind| amounts.get(*kind).cloned());
                    (kinds.iter().map(|kind| counts[*kind]).sum(), amounts.sum())
                };
                observations.push(Observation::split(
                    [origins.here, origins.abroad()].into_iter().zip(&expected).map(part),
                ));
            }
        }
        observations
    }
}
