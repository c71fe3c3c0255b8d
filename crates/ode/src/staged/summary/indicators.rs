//! The indicators that an agency reports.
//!
//! ```text
//! late share = (late + (early − recent − diagnosed abroad) × share under 350) / (diagnoses − diagnosed
//! abroad) ```
//!
//! That is the definition of Croxford et al. (2022). A ratio is taken along each error or draw, so what
//! its two parts share cancels.

use super::row::Row;
use super::year::Year;
use crate::input::record::Details;
use crate::output::interval::Scale;
use crate::{Estimate, Indicators, Series};

const PER: f64 = 100_000.0;
/// With fewer infections than this in the baseline year, a ratio to them means nothing.
const FEWEST_INFECTIONS: f64 = 0.5;

pub(super) fn indicators(year: &Year<'_>, living: Estimate) -> Indicators {
    let recorded =
        |pick: fn(Details) -> Option<f64>| year.observed(|series| pick(series.details(year.year)));
    let (treated, suppressed) = (recorded(|own| own.on_treatment), recorded(|own| own.suppressed));
    let population = recorded(|own| own.population).filter(|all| *all > living.estimate);
    let per_100k = |count: Estimate| population.map(|all| count.map(|own| PER * own / all));
    let late = |part: usize| year.observed(|series| Some(late(series, year.year)?[part]));
    let over =
        |part: Option<f64>, whole: Option<f64>| Some(part? / whole.filter(|own| *own > 0.0)?);
    let best = &year.best;
    // Chance in the infections, and in the undiagnosed among the living.
    let chance = (best.infections + best.chance * (best.infections / best.living()).powi(2))
        / best.living().powi(2);
    Indicators {
        share_treated: over(treated, Some(best.living_diagnosed)),
        share_suppressed: over(suppressed, treated),
        share_suppressed_of_all: suppressed
            .map(|count| living.map(|all| (count / all.max(f64::MIN_POSITIVE)).min(1.0))),
        infections_change: change(year),
        incidence_to_prevalence: (best.living() >= 1.0)
            .then(|| year.estimate(Scale::Log, chance, |row| row.infections / row.living())),
        late_share: over(late(0), late(1)),
        infections_per_100k: per_100k(year.count(|row| row.infections)),
        undiagnosed_per_100k: per_100k(year.estimate(Scale::Count, best.chance, Row::undiagnosed)),
    }
}

fn change(year: &Year<'_>) -> Option<Estimate> {
    let (baseline, then) =
        year.baseline.filter(|own| own.1.best.infections >= FEWEST_INFECTIONS)?;
    let base = then.best.infections;
    if baseline == year.year {
        return Some(Estimate { estimate: 0.0, lower: 0.0, upper: 0.0 });
    }
    let ratio = year.best.infections / base;
    let others = year.others.iter().zip(&then.changes);
    let others = others.map(|(now, change)| now.infections / (base + change.infections));
    // Both years' counts are Poisson.
    let chance = ratio * (1.0 + ratio) / base;
    Some(year.intervals.estimate(Scale::Log, ratio, others, chance).plus(-1.0))
}

/// The late diagnoses, and all the new ones.
fn late(series: &Series, year: i32) -> Option<[f64; 2]> {
    let span = series.spans(year, year).into_iter().next()?;
    let ([early, with_aids], details) = (span.counts, series.details(year));
    let new = early - details.abroad();
    let staged = (new - details.recent.unwrap_or(0.0)).max(0.0);
    let low = match details.cd4.filter(|counts| counts.iter().sum::<f64>() > 0.0) {
        Some(counts) => staged * (counts[2] + counts[3]) / counts.iter().sum::<f64>(),
        None if staged == 0.0 => 0.0,
        None => return None,
    };
    Some([with_aids + low, with_aids + new])
}
