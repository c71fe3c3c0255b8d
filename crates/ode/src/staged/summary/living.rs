//! The diagnosed who are alive.
//!
//! They pass through Y, Z and W at the given rates. Where deaths are recorded, they are instead counted,
//! and any whom an incomplete early register lacks are added from the model.

use super::counted::{Counted, counted};
use super::row::Row;
use crate::input::series::carry;
use crate::staged::infer::fitted::Fitted;

struct Year {
    emigrated: f64,
    has_deaths: bool,
    /// Its recorded diagnoses, if they are too few to have been fitted.
    incomplete: Option<f64>,
}

pub(super) struct Living<'a> {
    fitted: &'a Fitted,
    /// From the first.
    years: Vec<Year>,
    opening: [f64; 3],
    counted: Option<Vec<Counted>>,
}

impl<'a> Living<'a> {
    pub(super) fn new(fitted: &'a Fitted, until: i32) -> Self {
        let (series, plan) = (&fitted.series, &fitted.curves.plan);
        let each = (plan.years.first..=until).map(|year| Year {
            emigrated: series.details(year).emigrated.unwrap_or(0.0),
            has_deaths: series.details(year).deaths.is_some(),
            incomplete: (year < plan.diagnoses_from)
                .then(|| series.joining(year).unwrap_or_default().iter().sum()),
        });
        let opening = series.known(plan.years.first, &fitted.rates);
        Self { fitted, years: each.collect(), opening, counted: counted(series, plan.years) }
    }

    /// Fills in the parts of `row` that follow from the early and late diagnoses `joining` in the year.
    pub(super) fn record(&self, year: i32, joining: [f64; 2], before: Option<&Row>, row: &mut Row) {
        let index = (year - self.fitted.curves.plan.years.first) as usize;
        let (own, joined) = (&self.years[index], joining[0] + joining[1]);
        row.known = before.map_or(self.opening, |before| {
            let known = carry(before.known, joining, year, &self.fitted.rates, 1.0);
            let gone = own.emigrated / known.iter().sum::<f64>().max(1.0);
            known.map(|people| people * (1.0 - gone).max(0.0))
        });
        row.since_first = before.map_or(0.0, |before| {
            before.since_first + own.incomplete.unwrap_or(row.early + row.late)
        });
        let Some(counted) = &self.counted else {
            row.living_diagnosed = row.known.iter().sum();
            return;
        };
        let staying = 1.0 - counted[index.min(counted.len() - 1)].leaving;
        row.living_diagnosed = match counted.get(index) {
            Some(now) => {
                let lacking = before.map_or(0.0, |row| row.unrecorded)
                    + own.incomplete.map_or(0.0, |some| joined - some);
                row.unrecorded = if own.has_deaths { lacking } else { lacking * staying };
                (now.people + row.unrecorded).max(0.0)
            }
            None => (before.map_or(0.0, |row| row.living_diagnosed) + joined) * staying,
        };
    }
}
