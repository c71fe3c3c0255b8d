//! The diagnoses as they would be recorded, and the diagnosed who are alive.
//!
//! The diagnosed pass through Y, Z and W at the given rates. Where deaths are recorded, the living
//! are instead counted: last year's, plus diagnoses, less deaths and emigrants. A year with no
//! record of deaths takes the last recorded rate.

use super::STAGES;
use super::row::Row;
use super::search::Fitted;
use super::stepping::Diagnoses;
use crate::record::Details;
use crate::series::carry;

/// Yearly deaths are noisy, so their rate is an average with this weight on the latest year.
const LATEST_WEIGHT: f64 = 1.0 / 3.0;

/// The living diagnosed by the records.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Counted {
    /// Negative if the records have more leaving than were ever diagnosed.
    pub(super) people: f64,
    /// The share who die or emigrate in a year.
    leaving: f64,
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
pub(super) fn counted(fitted: &Fitted) -> Option<Vec<Counted>> {
    let (series, years) = (&fitted.series, fitted.curves.years);
    let all = series.first_year()..=years.last;
    all.clone().find(|&year| series.details(year).deaths.is_some())?;
    let mut now = Counted::default();
    let each = all.filter_map(|year| {
        let (details, recorded) = (series.details(year), series.living(year));
        let arriving: f64 = series.arrivals(year).unwrap_or_default().iter().sum();
        let local = (arriving - details.abroad()).max(0.0) / details.completeness();
        now = now.after(local + details.abroad(), &details);
        if year <= years.first && recorded[0].is_some() {
            now.people = recorded.into_iter().flatten().sum();
        }
        (year >= years.first).then_some(now)
    });
    Some(each.collect())
}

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
        let details = (years.first..=until).map(|year| match series.arrivals(year) {
            None if year > years.last => coming,
            _ => series.details(year),
        });
        Self {
            fitted,
            details: details.collect(),
            opening: series.known(years.first, &fitted.rates),
            counted: counted(fitted),
        }
    }

    /// Fills in the parts of `row` that follow from the year's `diagnoses`.
    pub(super) fn record(
        &self,
        year: i32,
        diagnoses: &Diagnoses,
        before: Option<&Row>,
        row: &mut Row,
    ) {
        let index = (year - self.fitted.curves.years.first) as usize;
        let details = &self.details[index];
        let (early, late) = (diagnoses[..STAGES].iter().sum::<f64>(), diagnoses[STAGES]);
        row.early = details.completeness() * early + details.abroad();
        row.late = details.completeness() * late;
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
