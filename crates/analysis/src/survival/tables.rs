//! The tables of `survival`, for people and for programs.

use undercount_data::Value;
use undercount_ode::survival::{Step, Survival};
use undercount_report::Table;
use undercount_report::format::{MISSING, fixed, optional, short, significant};

/// The steps that a page shows of one curve.
pub(super) const MOST_STEPS: usize = 500;
const COLUMNS: &str = "time at_risk events censored survival se lower upper median median_lower \
                       median_upper restricted_mean restricted_mean_se rate rate_from_mean";

pub(super) fn summary(fits: &[(&str, &Survival)]) -> Table {
    let headers =
        ["Group", "People", "Events", "Median", "Restricted mean (SE)", "Rate", "1 / mean"];
    Table::new(headers, fits.iter().map(|(name, found)| summary_row(name, found)))
}

fn summary_row(name: &str, found: &Survival) -> Vec<String> {
    let [median, lower, upper] = [found.median.estimate, found.median.lower, found.median.upper]
        .map(|time| optional(time, short));
    let upper = if upper == MISSING { "not reached".into() } else { upper };
    let rate = |rate| optional(rate, |rate| significant(rate, 3));
    vec![
        name.into(),
        fixed(found.n as f64, 0),
        fixed(found.events as f64, 0),
        if lower == MISSING { median } else { format!("{median} ({lower} to {upper})") },
        format!(
            "{} ({})",
            short(found.restricted_mean.estimate),
            significant(found.restricted_mean.se, 2)
        ),
        rate(found.rate),
        rate(found.rate_from_mean),
    ]
}

pub(super) fn steps(found: &Survival) -> Table {
    let rows = found.curve.iter().take(MOST_STEPS).map(|step| {
        let counts = [step.at_risk, step.events, step.censored].map(|count| fixed(count as f64, 0));
        [
            &[short(step.time)][..],
            &counts,
            &[fixed(step.survival, 3), optional(step.se, |se| fixed(se, 3))],
        ]
        .concat()
    });
    Table::new(["Time", "At risk", "Events", "Censored", "Survival", "SE"], rows)
}

pub(super) fn tidy_columns() -> Vec<String> {
    COLUMNS.split(' ').map(String::from).collect()
}

pub(super) fn tidy_rows(found: &Survival) -> Vec<Vec<Value>> {
    let (median, mean) = (found.median, found.restricted_mean);
    let summary = [
        median.estimate,
        median.lower,
        median.upper,
        Some(mean.estimate),
        Some(mean.se),
        found.rate,
        found.rate_from_mean,
    ];
    let row = |step: &Step| {
        let known = [
            step.time,
            step.at_risk as f64,
            step.events as f64,
            step.censored as f64,
            step.survival,
        ]
        .map(Some);
        known
            .into_iter()
            .chain([step.se, step.lower, step.upper])
            .chain(summary)
            .map(Value::from)
            .collect()
    };
    found.curve.iter().map(row).collect()
}
