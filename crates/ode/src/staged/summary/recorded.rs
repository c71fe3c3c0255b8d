//! A year's diagnoses as they would be recorded, to set beside those that were.
//!
//! Totals are scaled by the year's completeness. A split is scaled to as many people as it has.

use super::row::Row;
use crate::input::origins::{LATE, RECENT};
use crate::staged::dynamics::pools::{KINDS, Pools};
use crate::staged::infer::fitted::Fitted;
use crate::staged::{NaturalHistory, STAGES};
use crate::{ARRIVAL_BANDS, Origins};

/// What one year's records are like.
struct Year {
    completeness: f64,
    diagnosed_abroad: f64,
    counts_recent: bool,
    /// The people who have a CD4 count, an origin, and a date of arrival.
    measured: Option<f64>,
    of_known_origin: Option<f64>,
    dated: Option<f64>,
    dispersion: f64,
}

pub(super) struct Recorded {
    /// From the first.
    years: Vec<Year>,
    shock: f64,
}

impl Recorded {
    pub(super) fn new(fitted: &Fitted, until: i32) -> Self {
        let (series, years, dispersions) =
            (&fitted.series, fitted.curves.plan.years, &fitted.dispersion.by_year);
        let each = (years.first..=until).enumerate().map(|(index, year)| {
            let details = series.details(year);
            // In the years to come, people are diagnosed abroad and found to be recent as in the last.
            let like = if year > years.last && series.joining(year).is_none() {
                series.details(years.last)
            } else {
                details
            };
            Year {
                completeness: details.completeness(),
                diagnosed_abroad: like.abroad(),
                counts_recent: like.recent.is_some(),
                measured: details.cd4.map(|counts| counts.iter().sum()),
                of_known_origin: series.by_birth(year).map(|[here, abroad]| here + abroad),
                dated: series.origins(year).map(Origins::by_band).map(|bands| bands.iter().sum()),
                dispersion: dispersions[index.min(dispersions.len() - 1)],
            }
        });
        Self { years: each.collect(), shock: fitted.shock }
    }

    /// Fills in the diagnoses of the year of this `index`. It gives all the early and the late ones,
    /// reported or not.
    pub(super) fn record(
        &self,
        index: usize,
        pools: &Pools,
        slots: &[f64],
        history: &NaturalHistory,
        row: &mut Row,
    ) -> [f64; 2] {
        let (year, mut kinds, mut bands) =
            (&self.years[index], [0.0; KINDS], [0.0; ARRIVAL_BANDS.len()]);
        for cohort in &pools.cohorts {
            let own = &slots[cohort.diagnoses()];
            kinds.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
            cohort.band().into_iter().for_each(|band| bands[band] += own.iter().sum::<f64>());
        }
        let (early, late) = (kinds[..STAGES].iter().sum::<f64>() + kinds[RECENT], kinds[LATE]);
        let untold = if year.counts_recent { 0.0 } else { kinds[RECENT] };
        let stages: [f64; STAGES] =
            std::array::from_fn(|stage| kinds[stage] + untold * history.entry_shares()[stage]);
        let migrants: f64 = bands.iter().sum();
        let scale = |people: Option<f64>, whole: f64| {
            people.map_or(year.completeness, |people| people / whole.max(f64::MIN_POSITIVE))
        };

        row.early = year.completeness * early + year.diagnosed_abroad;
        row.late = year.completeness * late;
        row.recent = year.completeness * kinds[RECENT];
        row.aids_cases *= year.completeness;
        let (measured, dated) =
            (scale(year.measured, stages.iter().sum()), scale(year.dated, migrants));
        row.cd4 = stages.map(|own| own * measured);
        row.born_abroad = migrants * scale(year.of_known_origin, early + late);
        row.since_arrival = bands.map(|own| if migrants > 0.0 { own * dated } else { 0.0 });
        row.noise = year.dispersion * (row.early + row.late);
        row.shock = self.shock * row.early;
        [early + year.diagnosed_abroad, late]
    }
}
