//! The figures of policies, ranges and projections.

mod paper;
mod sweep;

pub use paper::paper_figures;
pub(super) use sweep::sweep;

use super::labels::in_words;
use super::result::Choice;
use undercount_report::{Axis, Figure, Layer};
use undercount_transmission::{Comparison, Swing, Uncertainty, Year};

const MOST_BARS: usize = 25;
const MOST_LINES: usize = 6;

pub(super) fn policies(policies: &[Choice]) -> Figure {
    let scored = policies[1..]
        .iter()
        .filter_map(|policy| Some((policy.name.as_str(), [0.0, policy.difference?])));
    let (names, bars): (Vec<_>, Vec<_>) = scored.take(MOST_BARS).unzip();
    Figure::new(
        "Each policy against keeping the venue open",
        Axis::linear("Change in new infections a year"),
        Axis::categories("", names),
    )
    .with_caption("Bars to the left of zero mean fewer infections.")
    .with(Layer::bars("", bars))
    .with(Layer::vertical("", 0.0))
}

pub(super) fn tornadoes(found: &Uncertainty, comparison: &Comparison) -> [Figure; 2] {
    let one = |title: &str, label: &str, base: f64, pick: fn(&Swing) -> [Option<f64>; 2]| {
        let mut rows: Vec<_> = found
            .tornado
            .iter()
            .map(|swing| (in_words(&swing.range.path), pick(swing).map(|end| end.unwrap_or(base))))
            .collect();
        rows.sort_by(|(_, a), (_, b)| (b[1] - b[0]).abs().total_cmp(&(a[1] - a[0]).abs()));
        rows.truncate(MOST_BARS);
        let bars = |label, end: usize| {
            Layer::bars(label, rows.iter().map(|row| [base, row.1[end]])).series(end)
        };
        Figure::new(title, Axis::linear(label), Axis::categories("", rows.iter().map(|row| &row.0)))
            .with_all([
                bars("Low end of the range", 0),
                bars("High end", 1),
                Layer::vertical("The scenario", base),
            ])
    };
    [
        one(
            "What moves the effect of closure",
            "New infections, closed less open",
            comparison.difference,
            |swing| swing.difference,
        )
        .with_caption("Above zero, closure does harm."),
        one(
            "What moves the number of infections",
            "New infections a year, venue open",
            comparison.open.new_infections,
            |swing| swing.open,
        ),
    ]
}

pub(super) fn projection(policies: &[Choice]) -> [Figure; 2] {
    let one = |title: &str, y: Axis, pick: &dyn Fn(&Year) -> Option<f64>| {
        let lines = policies.iter().take(MOST_LINES).enumerate().map(|(i, policy)| {
            let points =
                policy.years.iter().filter_map(|year| Some((f64::from(year.year), pick(year)?)));
            let layer = if policy.years.len() == 1 {
                Layer::points(&policy.name, points)
            } else {
                Layer::line(&policy.name, points)
            };
            // Open and closed often all but coincide.
            if i == 1 { layer.series(i).dashed() } else { layer.series(i) }
        });
        Figure::new(title, Axis::whole("Year"), y).with_all(lines)
    };
    [
        one("New infections by year", Axis::linear("Infections a year"), &|year| {
            Some(year.new_infections)
        }),
        one("Prevalence by year", Axis::percent("Infected, at the year's end"), &|year| {
            year.prevalence
        }),
    ]
}
