//! A simulation study as JSON, a tidy table and a report.

use super::{DesignResult, Study};
use crate::tables::count;
use undercount_cli::data::{Frame, Value};
use undercount_cli::report::format::{
    exact_percent, fixed, interval_label, optional, people, percent,
};
use undercount_cli::report::{Axis, Figure, Layer, Report, Section, Table};
use undercount_cli::{MOST_DRAWN, Outcome, Warning};
use undercount_removal::simulation::RoundOutcome;

const COLUMNS: &str = "design round infected capture tested data_sets failure_rate median mean sd lower upper bias width coverage";

impl Outcome for Study {
    fn json(&self) -> impl serde::Serialize {
        self
    }

    fn frame(&self) -> Frame<'_> {
        let rows = self.designs.iter().flat_map(|design| {
            design.rounds.iter().map(|round| {
                let given = [
                    round.round as f64,
                    round.infected as f64,
                    round.capture,
                    round.tested as f64,
                    design.data_sets.into(),
                    design.failure_rate,
                ];
                let measured = round.outcome.iter().flat_map(|o| {
                    [Some(o.median), o.mean, o.sd]
                        .into_iter()
                        .chain([o.lower, o.upper, o.bias, o.width, o.coverage].map(Some))
                });
                [design.name.as_str().into()]
                    .into_iter()
                    .chain(given.map(Value::from))
                    .chain(measured.map(Value::from))
                    .collect()
            })
        });
        Frame::new(COLUMNS.split(' '), rows)
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = Report::new("How the method does on simulated surveys");
        report.findings.push(self.finding());
        for (index, design) in self.designs.iter().enumerate() {
            let drawn = figures && index < MOST_DRAWN && design.fitted > 0;
            let fitted = format!(
                "{} of {} data sets were fitted.",
                count(design.fitted as u64),
                count(design.data_sets.into())
            );
            report.sections.push(
                Section::new(&design.name)
                    .figures(drawn.then(|| self.figure(design)))
                    .table(table(design))
                    .text(fitted),
            );
        }
        report.assumptions = vec![
            "Each round's positives are binomial among the infected not yet found, and the number tested is in exact proportion to the capture probability. Real surveys are less tidy.".into(),
            "The median and the interval's ends are averages over the data sets that were fitted. Bias is the average median against the truth.".into(),
        ];
        report.citations =
            ["Model: Hsieh, Chen and Lee (2000), Statistics in Medicine 19: 3095-3108.".into()]
                .into_iter()
                .chain(self.citation.clone())
                .collect();
        report
    }

    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    fn failures(&self) -> Vec<String> {
        self.designs
            .iter()
            .filter(|design| design.fitted == 0)
            .map(|design| format!("{}: no data set could be fitted", design.name))
            .collect()
    }
}

impl Study {
    fn finding(&self) -> String {
        let last: Vec<_> = self
            .designs
            .iter()
            .filter_map(|design| design.rounds.last()?.outcome.as_ref())
            .collect();
        let span = |values: Vec<f64>, format: fn(f64) -> String| {
            let [low, high] = [f64::min, f64::max]
                .map(|pick| optional(values.iter().copied().reduce(pick), format));
            if low == high { low } else { format!("{low} to {high}") }
        };
        if last.is_empty() {
            return format!(
                "The {} method could fit none of the simulated surveys.",
                self.method.method
            );
        }
        format!(
            "In the last round, the {} method's median averaged {} times the truth, and its {} interval was {} people wide and held the truth {} of the time. It failed on {} of the data sets.",
            self.method.method,
            span(last.iter().map(|o| 1.0 + o.bias).collect(), |ratio| fixed(ratio, 2)),
            exact_percent(self.method.level),
            span(last.iter().map(|o| o.width).collect(), people),
            span(last.iter().map(|o| o.coverage).collect(), percent),
            span(self.designs.iter().map(|design| design.failure_rate).collect(), percent),
        )
    }

    fn figure(&self, design: &DesignResult) -> Figure {
        let rounds = || {
            design
                .rounds
                .iter()
                .filter_map(|round| Some((round.round as f64, round.outcome.as_ref()?)))
        };
        Figure::new(
            format!("{}: estimates against the truth", design.name),
            Axis::whole("Round"),
            Axis::amount("Infected"),
        )
        .with(Layer::band(
            format!("Average {}", interval_label(self.method.level)),
            rounds().map(|(x, o)| (x, o.lower, o.upper)),
        ))
        .with(Layer::line("Average median", rounds().map(|(x, o)| (x, o.median))))
        .with(
            Layer::points(
                "Truth",
                design.rounds.iter().map(|round| (round.round as f64, round.infected as f64)),
            )
            .series(1),
        )
    }
}

fn table(design: &DesignResult) -> Table {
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
