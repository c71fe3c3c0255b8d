//! In which years a register really recorded each thing. Where it did not, there is no count, which is
//! not a count of nought.

use super::DiagnosisYear;
use super::reports::Counted;
use std::collections::BTreeMap;

/// Recording has begun once the recent are this share of what they come to be at their most.
const BEGUN: f64 = 0.15;
/// A year with this many recent cases tells their share well enough to judge the others by.
const TELLING: f64 = 10.0;
/// Before this year next to nobody was diagnosed but at AIDS.
const FIRST_TESTS: i32 = 1985;
/// A list whose first year has under this share of its busiest starts with its epidemic.
const FRESH_START: f64 = 0.1;

/// From when recent infection is in earnest, but for years in which nobody has an answer where some were due.
pub(super) fn years_with_recent(cases: &[Counted]) -> Vec<i32> {
    let mut years = BTreeMap::<i32, [f64; 3]>::new();
    for (case, people) in cases.iter().filter_map(|(case, people)| Some((case.as_ref()?, people))) {
        if let Some(date) = case.diagnosed {
            let counts = [true, case.background.is_recent.is_some(), case.is_recent()]
                .map(|is| f64::from(is) * people);
            years
                .entry(date.year())
                .or_default()
                .iter_mut()
                .zip(counts)
                .for_each(|(sum, own)| *sum += own);
        }
    }
    let shares = years
        .values()
        .filter(|[.., recent]| *recent >= TELLING)
        .map(|[all, _, recent]| recent / all);
    let most = shares.fold(0.0, f64::max);
    let begun = years.iter().skip_while(|(_, [all, _, recent])| *recent <= BEGUN * most * all);
    begun
        .filter(|(_, [all, answered, _])| *answered > 0.0 || most * all < TELLING)
        .map(|(year, _)| *year)
        .collect()
}

/// Whether a list with so many diagnoses in each year holds all the AIDS cases. One that starts late
/// lacks those of people who were diagnosed before it.
pub(super) fn counts_aids_cases(years: impl Iterator<Item = (i32, f64)> + Clone) -> bool {
    let busiest = years.clone().map(|(_, people)| people).fold(0.0, f64::max);
    years.take(1).any(|(year, people)| year <= FIRST_TESTS || people < FRESH_START * busiest)
}

/// Drops a year's origins if they are of nobody, or only of a few migrants. If they are of everyone, it
/// gains the plain count too.
pub(super) fn settle_origins(year: &mut DiagnosisYear) {
    let Some([here, abroad]) = year.by_origin.as_ref().map(|own| own.by_birth()) else { return };
    let came_diagnosed = year.diagnosed_abroad.unwrap_or(0.0);
    let unknown = year.counts.parts().iter().sum::<f64>() - came_diagnosed - here - abroad;
    if here == 0.0 && unknown >= abroad {
        year.by_origin = None;
    } else if unknown < 1e-6 {
        year.born_abroad = Some(abroad + came_diagnosed);
    }
}
