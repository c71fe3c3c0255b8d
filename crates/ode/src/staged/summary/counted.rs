//! The living diagnosed, as the records count them.
//!
//! They are last year's, plus diagnoses, less deaths and emigrants. A year with no record of deaths
//! takes the last recorded rate.

use crate::input::record::Details;
use crate::input::series::carry;
use crate::staged::curves::span::Years;
use crate::{Rates, Series};

/// Yearly deaths are noisy, so their rate is an average with this weight on the latest year.
const LATEST_WEIGHT: f64 = 1.0 / 3.0;

/// The living diagnosed by the records.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Counted {
    /// Negative if the records have more leaving than were ever diagnosed.
    pub(crate) people: f64,
    /// The share who die or emigrate in a year.
    pub(super) leaving: f64,
}

impl Counted {
    fn after(self, arriving: f64, details: &Details) -> Self {
        let (present, emigrated) = (self.people + arriving, details.emigrated.unwrap_or(0.0));
        let Some(left) = details.deaths.map(|deaths| deaths + emigrated) else {
            return Self { people: present * (1.0 - self.leaving) - emigrated, ..self };
        };
        let latest = (left / present.max(1.0)).min(1.0);
        let weight = if self.leaving > 0.0 { LATEST_WEIGHT } else { 1.0 };
        Self { people: present - left, leaving: self.leaving + weight * (latest - self.leaving) }
    }
}

/// The count at the end of each year from the first fitted to the last; `None` with no deaths.
pub(crate) fn counted(series: &Series, years: Years) -> Option<Vec<Counted>> {
    let all = series.first_year()..=years.last;
    all.clone().find(|&year| series.details(year).deaths.is_some())?;
    let mut now = Counted::default();
    let each = all.filter_map(|year| {
        let (details, recorded) = (series.details(year), series.living(year));
        let arriving: f64 = series.joining(year).unwrap_or_default().iter().sum();
        let local = (arriving - details.abroad()).max(0.0) / details.completeness();
        now = now.after(local + details.abroad(), &details);
        if year <= years.first && recorded[0].is_some() {
            now.people = recorded.into_iter().flatten().sum();
        }
        (year >= years.first).then_some(now)
    });
    Some(each.collect())
}

/// In each of those years: as counted, or else the recorded diagnoses carried through Y, Z and W.
pub(crate) fn living_by_records(series: &Series, years: Years, rates: &Rates) -> Vec<f64> {
    if let Some(counted) = counted(series, years) {
        return counted.iter().map(|now| now.people.max(0.0)).collect();
    }
    let mut known = series.known(years.first, rates);
    let each = (years.first..=years.last).map(|year| {
        if year > years.first {
            known = carry(known, series.joining(year).unwrap_or_default(), year, rates, 1.0);
        }
        known.iter().sum()
    });
    each.collect()
}
