//! The tables of `simulate`, for people and for programs.

use super::result::DesignResult;
use undercount_data::{Frame, Value};
use undercount_removal::simulation::RoundOutcome;
use undercount_report::Table;
use undercount_report::format::{count, exact_percent, optional, people, percent};

const COLUMNS: &str = "design round infected capture tested data_sets failure_rate median mean \
                       sd lower upper bias width coverage undetected_median undetected_lower \
                       undetected_upper undetected_bias undetected_width undetected_coverage";

pub(super) fn rounds(design: &DesignResult) -> Table {
    let measures: [fn(&RoundOutcome) -> String; 5] = [
        |o| people(o.median),
        |o| format!("{:+.0}%", 100.0 * o.bias),
        |o| format!("{} to {}", people(o.lower), people(o.upper)),
        |o| people(o.width),
        |o| percent(o.coverage),
    ];
    let rows = design.rounds.iter().map(|round| {
        let given = [
            round.round.to_string(),
            count(round.infected),
            exact_percent(round.capture),
            count(round.tested),
        ];
        given
            .into_iter()
            .chain(measures.map(|measure| optional(round.outcome.as_ref(), measure)))
            .collect()
    });
    Table::new(
        ["Round", "Truth", "Capture", "Tested", "Median", "Bias", "Interval", "Width", "Coverage"],
        rows,
    )
}

pub(super) fn frame(designs: &[DesignResult]) -> Frame<'_> {
    let rows = designs.iter().flat_map(|design| {
        design.rounds.iter().map(|round| {
            let given = [
                round.round as f64,
                round.infected as f64,
                round.capture,
                round.tested as f64,
                design.data_sets as f64,
                design.failure_rate,
            ];
            let measured = round.outcome.iter().flat_map(|o| {
                [Some(o.median), o.mean, o.sd]
                    .into_iter()
                    .chain([o.lower, o.upper, o.bias, o.width, o.coverage].map(Some))
            });
            let hidden = round
                .undetected
                .iter()
                .flat_map(|o| [o.median, o.lower, o.upper, o.bias, o.width, o.coverage]);
            [design.name.as_str().into()]
                .into_iter()
                .chain(given.map(Value::from))
                .chain(measured.map(Value::from))
                .chain(hidden.map(Value::from))
                .collect()
        })
    });
    Frame::new(COLUMNS.split(' '), rows)
}
