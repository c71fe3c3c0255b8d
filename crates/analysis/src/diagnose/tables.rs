//! The tables of `diagnose`, for people and for programs.

use super::result::{Diagnosis, Variable};
use undercount_data::{Frame, Value};
use undercount_diagnostics::Note;
use undercount_report::Table;
use undercount_report::format::{exact_percent, fixed, optional, significant};

const COLUMNS: &str = "variable mean sd median lower upper rhat rhat_basic psrf psrf_upper \
                       ess_bulk ess_tail mcse_mean";
const CHAIN_COLUMNS: [&str; 5] =
    ["geweke_z", "raftery_burn_in", "raftery_total", "raftery_minimum", "raftery_dependence"];

fn decimals(value: Option<f64>, count: usize) -> String {
    optional(value, |value| fixed(value, count))
}

pub(super) fn summary(found: &Diagnosis) -> Table {
    let tail = (1.0 - found.level) / 2.0;
    let (lower, upper) = (exact_percent(tail), exact_percent(1.0 - tail));
    let rows = found.variables.iter().map(|Variable { name, summary: s, .. }| {
        let estimates = [s.mean, s.sd, s.lower, s.median, s.upper]
            .map(|value| optional(value, |value| significant(value, 4)));
        let checks = [
            optional(s.mcse_mean, |value| significant(value, 2)),
            decimals(s.convergence.rhat, 3),
            decimals(s.convergence.ess_bulk, 0),
            decimals(s.convergence.ess_tail, 0),
            if s.convergence.notes == [Note::Constant] {
                "constant"
            } else if s.convergence.converged {
                "pass"
            } else {
                "fail"
            }
            .into(),
        ];
        [name.clone()].into_iter().chain(estimates).chain(checks).collect()
    });
    let header = [
        "Variable", "Mean", "SD", &lower, "Median", &upper, "MCSE", "R-hat", "Bulk ESS",
        "Tail ESS", "Check",
    ];
    Table::new(header, rows)
}

pub(super) fn classical(found: &Diagnosis) -> Table {
    let rows = found.variables.iter().map(|Variable { name, summary: s, .. }| {
        let geweke =
            s.geweke_z.iter().flatten().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
        let run = s.raftery.iter().flatten().map(|run| run.total as f64).reduce(f64::max);
        vec![
            name.clone(),
            decimals(s.rhat_basic, 3),
            decimals(s.psrf, 3),
            decimals(s.psrf_upper, 3),
            decimals(geweke, 2),
            decimals(run, 0),
        ]
    });
    let header = [
        "Variable",
        "Basic R-hat",
        "PSRF",
        "PSRF upper",
        "Largest Geweke z",
        "Longest Raftery-Lewis run",
    ];
    Table::new(header, rows)
}

pub(super) fn frame(found: &Diagnosis) -> Frame<'_> {
    let by_chain = (1..=found.chains)
        .flat_map(|chain| CHAIN_COLUMNS.map(|column| format!("{column}_{chain}")));
    let rows = found.variables.iter().map(|Variable { name, summary: s, .. }| {
        let c = &s.convergence;
        let pooled = [
            s.mean,
            s.sd,
            s.median,
            s.lower,
            s.upper,
            c.rhat,
            s.rhat_basic,
            s.psrf,
            s.psrf_upper,
            c.ess_bulk,
            c.ess_tail,
            s.mcse_mean,
        ];
        let chains = s.geweke_z.iter().zip(&s.raftery).flat_map(|(&z, run)| {
            let run = run.map_or([None; 4], |r| {
                [r.burn_in as f64, r.total as f64, r.minimum as f64, r.dependence].map(Some)
            });
            [z].into_iter().chain(run)
        });
        [Value::from(name.as_str())]
            .into_iter()
            .chain(pooled.into_iter().chain(chains).map(Value::from))
            .collect()
    });
    Frame::new(COLUMNS.split(' ').map(String::from).chain(by_chain), rows)
}
