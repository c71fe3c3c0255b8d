//! What `calibrate` says in plain words.

use super::result::Correction;
use crate::Warning;
use undercount_report::format::significant;

pub(super) const ASSUMPTIONS: [&str; 2] = [
    "Whatever disturbed the suspect round did not touch the proxy, and the other rounds' \
     positives are in proportion to it. A correction only ever raises a count.",
    "Both counts grow with the number tested, so some correlation is to be expected anyway. The \
     p-values use the t approximation, which is rough with few rounds.",
];

pub(super) fn weak_proxy() -> Warning {
    Warning::new(
        "weak-proxy",
        "the proxy hardly tracks the positives in the other rounds, so the correction is weakly founded",
    )
}

pub(super) fn calibrated(correction: &Correction, proxy: &str) -> Warning {
    Warning::new(
        "calibrated",
        changes(correction, proxy) + "; the intervals treat that as observed",
    )
}

pub(super) fn finding(correction: &Correction, proxy: &str) -> String {
    format!("Going by the other rounds, {}.", changes(correction, proxy))
}

fn changes(correction: &Correction, proxy: &str) -> String {
    let changes = correction.rounds.iter().filter(|round| round.suspect).map(|round| {
        let (period, positive, corrected) = (&round.period, round.positive, round.corrected);
        match corrected > positive {
            true => format!("{period} goes from {positive} positives to {corrected}"),
            false => format!("{period} stays at {positive} positives"),
        }
    });
    let changes = changes
        .reduce(|so_far, next| format!("{so_far} and {next}"))
        .unwrap_or_else(|| "no round is suspect".into());
    format!("at {} positives for each {proxy} case, {changes}", significant(correction.slope, 5))
}
