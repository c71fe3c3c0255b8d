//! The tables of `calibrate`, for people and for programs.

use super::result::{Calibrated, Correction, Pair};
use undercount_data::Value;
use undercount_removal::calibration::Correlation;
use undercount_report::Table;
use undercount_report::format::{count, fixed, optional};

pub(super) fn rounds(correction: &Correction, proxy: &str) -> Table {
    let rows = correction.rounds.iter().map(|round| {
        let counts = [round.tested, round.positive, round.proxy, round.corrected].map(count);
        [round.period.clone()].into_iter().chain(counts).collect()
    });
    Table::new(["Period", "Tested", "Positive", proxy, "Corrected"], rows)
}

pub(super) fn correlations(pairs: &[Pair]) -> Table {
    let cells = |c: Correlation| [c.rho, c.p].map(|value| optional(value, |value| fixed(value, 3)));
    let rows = pairs.iter().map(|pair| {
        [&[pair.pair.replace(',', " and ")][..], &cells(pair.all), &cells(pair.kept)].concat()
    });
    Table::new(["Spearman's correlation", "All rounds", "p", "Kept rounds", "p"], rows)
}

pub(super) fn tidy_columns() -> Vec<String> {
    ["period", "tested", "positive", "proxy", "corrected", "suspect", "slope"]
        .map(String::from)
        .into()
}

pub(super) fn tidy_rows(Calibrated { correction, .. }: &Calibrated) -> Vec<Vec<Value>> {
    let rows = correction.rounds.iter().map(|round| {
        let counts =
            [round.tested, round.positive, round.proxy, round.corrected, round.suspect.into()]
                .map(|count| Value::from(count as f64));
        [&[round.period.as_str().into()], &counts[..], &[correction.slope.into()]].concat()
    });
    rows.collect()
}
