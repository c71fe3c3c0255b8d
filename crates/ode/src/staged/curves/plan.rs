//! Which parts of the model a series calls for, and over which years.

use super::span::Years;
use crate::Series;
use crate::input::origins::LogOdds;
use std::ops::Range;

/// The year from which treatment slowed the way to AIDS, unless another is stated.
pub(crate) const TREATMENT_YEAR: i32 = 1996;
/// With fewer dates of arrival than this in the last ten years, they cannot tell who came infected.
const FEWEST_DATES: f64 = 30.0;
/// The register is incomplete once AIDS cases pass it by more than a few slips.
const FEW_SLIPS: f64 = 5.0;
/// Untreated, about this share of the diagnosed reach AIDS each year. With under a quarter of that, the
/// AIDS cases must leave them out.
const YEARLY_AIDS: f64 = 0.084;
/// A fit needs this many years of diagnoses.
pub(crate) const FEWEST_YEARS: usize = 5;

/// What the user says beside the series.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Stated {
    /// The share of recent diagnoses who were infected before arrival; within that, `None` if none were.
    pub(crate) infected_abroad: Option<Option<LogOdds>>,
    pub(crate) treatment_year: Option<i32>,
}

/// What is known of migrants.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Migration {
    None,
    /// Only the share who came infected.
    Share,
    /// Who was born abroad, with so many dates of arrival in all and lately.
    Origins {
        dates: f64,
        recent_dates: f64,
    },
}

#[derive(Debug, Clone)]
pub(crate) struct Plan {
    pub(crate) years: Years,
    pub(crate) migration: Migration,
    pub(crate) infected_abroad: Option<LogOdds>,
    /// The first year with a count of recent infections.
    pub(crate) recent_from: Option<i32>,
    /// The years whose AIDS cases are fitted.
    pub(crate) aids_years: Range<i32>,
    /// Whether there were AIDS cases that seemed to leave out people who knew.
    pub(crate) lacks_later_aids: bool,
    /// The year by which more have had AIDS than were diagnosed.
    pub(crate) incomplete_by: Option<i32>,
    /// The first year whose diagnoses are fitted.
    pub(crate) diagnoses_from: i32,
}

impl Plan {
    pub(crate) fn new(series: &Series, stated: Stated) -> Self {
        let mut years = Years::of(series);
        let treatment = stated.treatment_year.unwrap_or(TREATMENT_YEAR);
        let untreated = years.first..treatment.min(years.last + 1).max(years.first);
        let has_aids = untreated.clone().any(|year| series.details(year).aids_cases > Some(0.0));
        let lacks_later_aids = has_aids && lacks_later_aids(series, untreated.clone());
        let aids_years = if has_aids && !lacks_later_aids { untreated } else { 0..0 };
        if !aids_years.is_empty() {
            years = years.since_the_beginning();
        }
        let incomplete_by = incomplete_by(series, aids_years.clone());
        let later = series.counted_years().into_iter().filter(|year| *year >= treatment);
        let can_wait = incomplete_by.is_some() && later.count() >= FEWEST_YEARS;
        let diagnoses_from = if can_wait { treatment } else { years.first };

        let fitted = || diagnoses_from..=years.last;
        let dates = |first: i32| -> f64 {
            fitted()
                .filter(|year| *year >= first)
                .filter_map(|year| series.origins(year))
                .flat_map(|own| own.by_band())
                .sum()
        };
        let has_migrants =
            fitted().any(|year| series.by_birth(year).is_some_and(|[_, abroad]| abroad > 0.0));
        let migration = match stated.infected_abroad {
            Some(None) => Migration::None,
            _ if has_migrants => {
                Migration::Origins { dates: dates(i32::MIN), recent_dates: dates(years.last - 9) }
            }
            Some(Some(_)) => Migration::Share,
            None => Migration::None,
        };
        Self {
            years,
            migration,
            infected_abroad: stated.infected_abroad.flatten(),
            recent_from: fitted().find(|year| series.details(*year).recent > Some(0.0)),
            aids_years,
            lacks_later_aids,
            incomplete_by,
            diagnoses_from,
        }
    }

    /// Whether only a prior says how many of the migrants came infected.
    pub(crate) fn lacks_arrivals(&self) -> bool {
        let has_few = matches!(self.migration,
            Migration::Origins { recent_dates, .. } if recent_dates < FEWEST_DATES);
        has_few && self.infected_abroad.is_none()
    }

    pub(crate) fn has_dates(&self) -> bool {
        matches!(self.migration, Migration::Origins { dates, .. } if dates > 0.0)
    }
}

fn lacks_later_aids(series: &Series, years: Range<i32>) -> bool {
    let (mut known, mut expected, mut later) = (0.0, 0.0, 0.0);
    for year in years {
        let [early, late] = series.joining(year).unwrap_or_default();
        let progressing = YEARLY_AIDS * known;
        known += early - progressing;
        if let Some(cases) = series.details(year).aids_cases {
            (expected, later) = (expected + progressing, later + cases - late);
        }
    }
    later < 0.25 * expected
}

fn incomplete_by(series: &Series, mut years: Range<i32>) -> Option<i32> {
    let known_before: f64 = series.living(years.start).into_iter().flatten().sum();
    let mut cases = 0.0;
    years.find(|&year| {
        cases += series.details(year).aids_cases.unwrap_or(0.0);
        series
            .cumulative(year)
            .is_some_and(|diagnosed| cases > diagnosed + known_before + FEW_SLIPS)
    })
}
