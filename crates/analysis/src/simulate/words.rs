//! What `simulate` says in plain words.

use super::result::{DesignResult, Study};
use crate::Warning;
use undercount_report::Headline;
use undercount_report::format::{count, exact_percent, fixed, optional, people, percent};

pub(super) const ASSUMPTIONS: [&str; 2] = [
    "Each round's positives are binomial among the infected not yet found, and the number tested \
     is in exact proportion to the capture probability. Real surveys are less tidy, even with \
     non-disclosure and unequal reach.",
    "The median and the interval's ends are averages over the data sets that were fitted. Bias \
     is the average median against the truth.",
];

pub(super) fn failed_fits(design: &DesignResult) -> Option<Warning> {
    let DesignResult { name, failed, data_sets, failures, .. } = design;
    let example = &failures.first()?.example;
    let message = format!(
        "{name}: {failed} of {data_sets} data sets could not be fitted and are not in the \
         averages; for example, {example}"
    );
    Some(Warning::new("failed-fits", message))
}

pub(super) fn fitted(design: &DesignResult) -> String {
    format!(
        "{} of {} data sets were fitted.",
        count(design.fitted as u64),
        count(design.data_sets as u64)
    )
}

/// Of a lone design's last round, so that one plan can be set beside another.
pub(super) fn headlines(study: &Study) -> Vec<Headline> {
    let [design] = &study.designs[..] else { return Vec::new() };
    let last =
        design.rounds.last().and_then(|round| Some((round.infected, round.outcome.as_ref()?)));
    let Some((truth, last)) = last else { return Vec::new() };
    let ends = format!("from {} to {} on average", people(last.lower), people(last.upper));
    vec![
        Headline::new("Width of the interval, in people", people(last.width), ends),
        Headline::new(
            "Average estimate",
            people(last.median),
            format!("where the truth is {}", count(truth)),
        ),
        Headline::new("Intervals that hold the truth", percent(last.coverage), fitted(design)),
    ]
}

pub(super) fn finding(study: &Study) -> String {
    let rounds = || study.designs.iter().filter_map(|design| design.rounds.last());
    let last: Vec<_> = rounds().filter_map(|round| round.outcome.as_ref()).collect();
    let hidden: Vec<_> = rounds().filter_map(|round| round.undetected.as_ref()).collect();
    let span = |values: Vec<f64>, format: fn(f64) -> String| {
        let [low, high] =
            [f64::min, f64::max].map(|pick| optional(values.iter().copied().reduce(pick), format));
        if low == high { low } else { format!("{low} to {high}") }
    };
    if last.is_empty() {
        return format!("The {} method could fit none of the simulated surveys.", study.method);
    }
    format!(
        "In the last round, the estimate of the number living with HIV averaged {} times the \
         truth, and its {} interval was {} people wide and held the truth {} of the time. For \
         those not yet found, these were {} times, {} people and {}. It failed on {} of the data \
         sets.",
        span(last.iter().map(|o| 1.0 + o.bias).collect(), |ratio| fixed(ratio, 2)),
        exact_percent(study.level),
        span(last.iter().map(|o| o.width).collect(), people),
        span(last.iter().map(|o| o.coverage).collect(), percent),
        span(hidden.iter().map(|o| 1.0 + o.bias).collect(), |ratio| fixed(ratio, 2)),
        span(hidden.iter().map(|o| o.width).collect(), people),
        span(hidden.iter().map(|o| o.coverage).collect(), percent),
        span(study.designs.iter().map(|design| design.failure_rate).collect(), percent),
    )
}
