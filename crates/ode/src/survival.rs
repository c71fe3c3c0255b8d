//! Kaplan-Meier curves, with the conventions of R's survival package.
//!
//! With d events among n at risk at each time (Kaplan and Meier 1958):
//!
//! ```text
//! S(t) = Π (1 − d / n),    Var ln S(t) = Σ d / (n (n − d))    (Greenwood)
//! ```

use crate::Error;
use crate::error::{check_level, within};
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, Normal};

/// R's tolerance, both for tied times and for a curve that sits at one half.
const TOLERANCE: f64 = 1.490_116_119_384_765_6e-8;

/// The curve at one distinct time.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// The time.
    pub time: f64,
    /// People still followed just before it.
    pub at_risk: usize,
    /// Events at it.
    pub events: usize,
    /// People censored at it.
    pub censored: usize,
    /// The share with no event so far.
    pub survival: f64,
    /// Greenwood's standard error. It and the interval do not exist once the curve is 0.
    pub se: Option<f64>,
    /// The log interval's lower end.
    pub lower: Option<f64>,
    /// The log interval's upper end.
    pub upper: Option<f64>,
}

/// The times at which the curve and its bounds reach one half, if they do.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Median {
    /// The median.
    pub estimate: Option<f64>,
    /// Its interval's lower end.
    pub lower: Option<f64>,
    /// Its interval's upper end.
    pub upper: Option<f64>,
}

/// The area under the curve up to the largest time.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RestrictedMean {
    /// The area.
    pub estimate: f64,
    /// Its standard error.
    pub se: f64,
}

/// A Kaplan-Meier curve and its summaries.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Survival {
    /// People.
    pub n: usize,
    /// Events.
    pub events: usize,
    /// Events over total time: the rate to give the diagnosis model.
    pub rate: Option<f64>,
    /// The standard error of `rate`.
    pub rate_se: Option<f64>,
    /// 1 / the restricted mean, as in Hsieh et al. (2002). Censoring makes it too high.
    pub rate_from_mean: Option<f64>,
    /// The median time.
    pub median: Median,
    /// The restricted mean time.
    pub restricted_mean: RestrictedMean,
    /// A step for each distinct time.
    pub curve: Vec<Step>,
}

/// The curve of `cases`, each a time and whether it ended in the event, with intervals at `level`.
///
/// # Errors
/// If there are no cases, or a time or the level is out of range.
pub fn kaplan_meier(cases: &[(f64, bool)], level: f64) -> Result<Survival, Error> {
    kaplan_meier_with_entry(cases, &[], level)
}

/// As [`kaplan_meier`], where some came under follow-up late. `entries` has each case's time of
/// entry, after which it is at risk, as in R's `Surv(entry, time, event)`; or it is empty.
///
/// # Errors
/// As [`kaplan_meier`], or if an entry is neither 0 nor before its case's time.
pub fn kaplan_meier_with_entry(
    cases: &[(f64, bool)],
    entries: &[f64],
    level: f64,
) -> Result<Survival, Error> {
    let is_sound =
        |(entry, case): (&f64, &(f64, bool))| *entry == 0.0 || (0.0..case.0).contains(entry);
    if !(entries.is_empty() || entries.len() == cases.len())
        || !entries.iter().zip(cases).all(is_sound)
    {
        return Err(Error::Invalid("each case needs an entry, before its time".into()));
    }
    let quantile = Normal::standard().inverse_cdf(0.5 + 0.5 * check_level(level)?);
    cases.iter().try_for_each(|case| within("a time", case.0, 0.0..=1e15).map(drop))?;
    if cases.is_empty() {
        return Err(Error::Invalid("there are no cases".into()));
    }
    let curve = steps(cases.to_vec(), entries, quantile);
    let events = cases.iter().filter(|case| case.1).count();
    let time = cases.iter().map(|case| case.0).sum::<f64>() - entries.iter().sum::<f64>();
    let restricted_mean = restricted_mean(&curve);
    let per = |count: f64, time: f64| Some(count / time).filter(|rate| rate.is_finite());
    Ok(Survival {
        n: cases.len(),
        events,
        rate: per(events as f64, time),
        rate_se: per((events as f64).sqrt(), time).filter(|_| events > 0),
        rate_from_mean: per(1.0, restricted_mean.estimate),
        median: Median {
            estimate: halfway(&curve, |step| Some(step.survival)),
            lower: halfway(&curve, |step| step.lower),
            upper: halfway(&curve, |step| step.upper),
        },
        restricted_mean,
        curve,
    })
}

fn steps(mut cases: Vec<(f64, bool)>, entries: &[f64], quantile: f64) -> Vec<Step> {
    let mut late: Vec<_> = entries.iter().copied().filter(|entry| *entry > 0.0).collect();
    late.sort_by(f64::total_cmp);
    cases.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut times: Vec<_> = cases.iter().map(|case| case.0).collect();
    times.dedup();
    let tie = TOLERANCE * (times.iter().sum::<f64>() / times.len() as f64).max(1.0);
    let (mut remaining, mut survival, mut variance) = (cases.len(), 1.0, 0.0);
    let each = cases.chunk_by(|a, b| b.0 - a.0 <= tie).map(|tied| {
        let to_come = late.len() - late.partition_point(|entry| *entry < tied[0].0);
        let at_risk = remaining.saturating_sub(to_come).max(tied.len());
        let events = tied.iter().filter(|case| case.1).count();
        survival *= (at_risk - events) as f64 / at_risk as f64;
        variance += greenwood(at_risk, events);
        let error = (survival > 0.0).then(|| f64::sqrt(variance));
        let step = Step {
            time: tied[0].0,
            at_risk,
            events,
            censored: tied.len() - events,
            survival,
            se: error.map(|error| survival * error),
            lower: error.map(|error| survival * (-quantile * error).exp()),
            upper: error.map(|error| (survival * (quantile * error).exp()).min(1.0)),
        };
        remaining -= tied.len();
        step
    });
    each.collect()
}

fn greenwood(at_risk: usize, events: usize) -> f64 {
    if at_risk == events {
        0.0
    } else {
        events as f64 / (at_risk as f64 * (at_risk - events) as f64)
    }
}

/// The first time at or below one half. A stretch exactly at one half gives its midpoint.
fn halfway(curve: &[Step], height: fn(&Step) -> Option<f64>) -> Option<f64> {
    let mut below = curve.iter().filter_map(|step| {
        Some((step.time, height(step).filter(|value| *value < 0.5 + TOLERANCE)?))
    });
    let (time, value) = below.next()?;
    let end = below.find(|later| later.1 < value).filter(|_| value > 0.5 - TOLERANCE);
    Some(end.map_or(time, |end| 0.5 * (time + end.0)))
}

fn restricted_mean(curve: &[Step]) -> RestrictedMean {
    let (mut area, mut variance) = (0.0, 0.0);
    for pair in curve.windows(2).rev() {
        area += pair[0].survival * (pair[1].time - pair[0].time);
        variance += area * area * greenwood(pair[0].at_risk, pair[0].events);
    }
    RestrictedMean { estimate: curve[0].time + area, se: variance.sqrt() }
}
