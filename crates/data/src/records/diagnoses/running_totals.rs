//! Tells running totals from the yearly counts of a growing epidemic, as far as that can be done.
//!
//! Both never fall. But totals that start with the table about double at first and then slow down.
//! Totals that start before it rise each year by far more than chance would, in steps that hardly
//! grow, where a growing epidemic's steps grow with it.

use super::{Counts, DiagnosisYear};

const FEWEST_YEARS: usize = 5;
/// An epidemic's own first years double too, but from fewer people than this.
const SMALLEST_START: f64 = 20.0;
/// The steps of the last so many years are compared.
const RECENT_YEARS: usize = 8;

pub(super) fn look_cumulative(years: &[DiagnosisYear]) -> bool {
    let each = years
        .iter()
        .filter(|year| !year.is_pooled && !matches!(year.counts, Counts::Cumulative(..)));
    let (all, late): (Vec<_>, Vec<_>) =
        each.map(|year| year.counts.parts()).map(|[early, late]| (early + late, late)).unzip();
    if all.len() < FEWEST_YEARS || !all.is_sorted() || !late.is_sorted() {
        return false;
    }
    let growth = |year: usize| all[year] / all[year - 1] - 1.0;
    let starts_here =
        all[0] >= SMALLEST_START && growth(1) >= 0.5 && growth(all.len() - 1) <= 0.5 * growth(1);

    let recent = &all[all.len().saturating_sub(RECENT_YEARS)..];
    let steps: Vec<_> = recent.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let is_beyond_chance = steps.iter().zip(recent).all(|(step, level)| *step > 2.0 * level.sqrt());
    let (first, last) = (steps[0] + steps[1], steps[steps.len() - 2] + steps[steps.len() - 1]);
    // Steady growth would make the steps grow as the level does.
    let steady = recent[recent.len() - 2] / recent[1];
    starts_here || (is_beyond_chance && last / first < steady.powf(0.3))
}
