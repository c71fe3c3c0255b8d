//! The least constant detection rate that brings the share diagnosed to a target.
//!
//! With x = ln(rate + 0.05), and g(x) the log odds of the year's share less those of the target, the rate
//! is the root of g. Along each error or draw j, the root and any result f move to first order:
//!
//! ```text
//! x_j = x − g_j(x) / g′(x),    f_j = f_j(x) + f′(x) (x_j − x)
//! ```

use super::row::Row;
use super::spread::{Intervals, Spread};
use crate::input::rates::FASTEST;
use crate::output::interval::Scale;
use crate::{Error, Target};

/// It keeps x finite at a rate of nought.
const OFFSET: f64 = 0.05;
/// The step in x over which slopes are measured.
const STEP: f64 = 0.02;
const TOLERANCE: f64 = 1e-5;
const MOST_TRIES: usize = 40;

fn rate(x: f64) -> f64 {
    (x.exp() - OFFSET).clamp(0.0, FASTEST)
}

/// The projected years along one error, or at best with none.
fn along(years: &[Spread], error: Option<usize>) -> Vec<Row> {
    let row =
        |year: &Spread| error.map_or(year.best, |own| year.best.plus(1.0, &year.changes[own]));
    years.iter().map(row).collect()
}

/// A root of a rising function between two places, by false position (the Illinois method).
fn root(of: impl Fn(f64) -> f64, mut low: (f64, f64), mut high: (f64, f64)) -> f64 {
    let (mut at, mut was_low) = (low.0, None);
    for _ in 0..MOST_TRIES {
        at = (low.0 * high.1 - high.0 * low.1) / (high.1 - low.1);
        let value = of(at);
        if value.abs() < TOLERANCE {
            break;
        }
        let (moved, kept) = if value < 0.0 { (&mut low, &mut high) } else { (&mut high, &mut low) };
        *moved = (at, value);
        kept.1 *= if was_low == Some(value < 0.0) { 0.5 } else { 1.0 };
        was_low = Some(value < 0.0);
    }
    at
}

/// `project` gives the years after the fit up to the target's, at a detection rate or else at today's.
pub(super) fn target(
    share: f64,
    year: i32,
    intervals: &Intervals,
    project: impl Fn(Option<f64>) -> Vec<Spread>,
) -> Result<Target, Error> {
    let end = |rows: &[Row]| rows.last().copied().unwrap_or_default();
    let gap = |rows: &[Row]| {
        let odds = end(rows).living_diagnosed.max(f64::MIN_POSITIVE) / end(rows).undiagnosed();
        (odds * (1.0 - share) / share).ln()
    };
    let best_at = |x: f64| along(&project(Some(rate(x))), None);
    let none = Target {
        share,
        year,
        detection_rate: None,
        years_to_diagnosis: None,
        infections_averted: None,
        extra_diagnoses: None,
        reason: None,
    };
    let (least, most) = (OFFSET.ln(), (FASTEST + OFFSET).ln());
    let fastest = best_at(most);
    if gap(&fastest) < 0.0 {
        let reason = format!(
            "even with diagnosis within weeks, only {:.1}% would be diagnosed, since some are always \
             newly infected or newly arrived",
            (1_000.0 * end(&fastest).share_diagnosed()).floor() / 10.0
        );
        return Ok(Target { reason: Some(reason), ..none });
    }
    let x = match gap(&best_at(least)) {
        0.0.. => least,
        short => root(|x| gap(&best_at(x)), (least, short), (most, gap(&fastest))),
    };
    let step = if x + STEP < most { STEP } else { -STEP };
    let (today, then, stepped) = (project(None), project(Some(rate(x))), best_at(x + step));
    let (best, errors) = (along(&then, None), 0..then.first().map_or(0, |own| own.changes.len()));
    let slope = (gap(&stepped) - gap(&best)) / step;
    let shift = |rows: &[Row]| (gap(&best) - gap(rows)) / slope;
    let others: Vec<_> =
        errors.map(|own| [&today, &then].map(|all| along(all, Some(own)))).collect();
    let today = along(&today, None);
    // Chance in the year's undiagnosed moves the rate that is needed too.
    let chance = end(&best).chance / (end(&best).undiagnosed() * slope).powi(2);

    let follow = |scale: Scale, of: &dyn Fn(&[Row], &[Row]) -> f64| {
        let by_x = (of(&today, &stepped) - of(&today, &best)) / step;
        let others = others.iter().map(|[today, then]| of(today, then) + by_x * shift(then));
        intervals.estimate(scale, of(&today, &best), others, by_x * by_x * chance)
    };
    let more = |of: fn(&Row) -> f64, one: &[Row], other: &[Row]| -> f64 {
        one.iter().zip(other).map(|(one, other)| of(one) - of(other)).sum()
    };
    let needed = others.iter().map(|[_, then]| shift(then));
    // With a share to spare even at a rate of nought, the root lies below the range.
    let root = x - gap(&best) / slope;
    let found = [
        intervals.estimate(Scale::Linear, 0.0, needed, chance).plus(root).map(rate),
        follow(Scale::Log, &|_, then| end(then).waiting / end(then).infections),
        follow(Scale::Linear, &|today, then| more(|row| row.infections, today, then)),
        follow(Scale::Linear, &|today, then| more(|row| row.early + row.late, then, today)),
    ];
    if !found.iter().all(|own| (own.lower + own.estimate + own.upper).is_finite()) {
        return Err(Error::Unsolvable);
    }
    let [detection_rate, years_to_diagnosis, infections_averted, extra_diagnoses] = found.map(Some);
    Ok(Target { detection_rate, years_to_diagnosis, infections_averted, extra_diagnoses, ..none })
}
