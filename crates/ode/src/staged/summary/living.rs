//! The diagnoses as they would be recorded, and the diagnosed who are alive.
//!
//! The diagnosed pass through Y, Z and W at the given rates. Where deaths are recorded, the living
//! are instead counted.

use super::counted::{Counted, counted};
use super::row::Row;
use crate::input::record::Details;
use crate::input::series::carry;
use crate::staged::STAGES;
use crate::staged::infer::fitted::Fitted;

pub(super) struct Living<'a> {
    fitted: &'a Fitted,
    /// For each year from the first.
    details: Vec<Details>,
    opening: [f64; 3],
    counted: Option<Vec<Counted>>,
}

impl<'a> Living<'a> {
    pub(super) fn new(fitted: &'a Fitted, until: i32) -> Self {
        let (series, years) = (&fitted.series, fitted.curves.years);
        // Arrivals from abroad go on as in the last year fitted.
        let last = series.details(years.last);
        let coming = Details { abroad: last.abroad, ..Details::default() };
        let details = (years.first..=until).map(|year| match series.joining(year) {
            None if year > years.last => coming,
            _ => series.details(year),
        });
        Self {
            fitted,
            details: details.collect(),
            opening: series.known(years.first, &fitted.rates),
            counted: counted(series, years),
        }
    }

    /// Fills in the parts of `row` that follow from the year's `diagnoses`.
    pub(super) fn record(&self, year: i32, diagnoses: &[f64], before: Option<&Row>, row: &mut Row) {
        let index = (year - self.fitted.curves.years.first) as usize;
        let details = &self.details[index];
        let (early, late) = (diagnoses[..STAGES].iter().sum::<f64>(), diagnoses[STAGES]);
        row.early = details.completeness() * early + details.abroad();
        row.late = details.completeness() * late;
        row.noise = self.fitted.dispersion * (row.early + row.late);
        row.shock = self.fitted.shock * row.early;
        let measured =
            details.cd4.map(|counts| counts.iter().sum::<f64>() / early.max(f64::MIN_POSITIVE));
        row.cd4 = std::array::from_fn(|stage| {
            diagnoses[stage] * measured.unwrap_or(details.completeness())
        });

        let arriving = [early + details.abroad(), late];
        row.known = before.map_or(self.opening, |before| {
            let known = carry(before.known, arriving, year, &self.fitted.rates, 1.0);
            let gone = details.emigrated.unwrap_or(0.0) / known.iter().sum::<f64>().max(1.0);
            known.map(|people| people * (1.0 - gone).max(0.0))
        });
        row.since_first = before.map_or(0.0, |before| before.since_first + row.early + row.late);
        row.living_diagnosed = match self.counted.as_deref() {
            None => row.known.iter().sum(),
            Some(counted) => {
                counted.get(index).map(|now| now.people.max(0.0)).unwrap_or_else(|| {
                    let present =
                        before.map_or(0.0, |row| row.living_diagnosed) + arriving[0] + arriving[1];
                    present * (1.0 - counted[counted.len() - 1].leaving)
                })
            }
        };
    }
}
