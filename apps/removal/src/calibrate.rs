//! The `calibrate` command.

use crate::proxy::{CorrectedRound, Correction, ProxyArgs};
use crate::tables::count;
use serde::Serialize;
use undercount_cli::data::{Frame, Value, read_surveys};
use undercount_cli::report::format::{fixed, optional};
use undercount_cli::report::{Axis, Figure, Layer, Report, Section, Table};
use undercount_cli::{
    Failure, Groups, InputArgs, MOST_DRAWN, Outcome, OutputArgs, Progress, Status, TableArgs,
    Warning, json,
};
use undercount_removal::calibration::{Correlation, spearman};

type Column = (&'static str, fn(&CorrectedRound) -> u64);

const TESTED: Column = ("tested", |round| round.tested);
const POSITIVE: Column = ("positive", |round| round.positive);
const PROXY: Column = ("proxy", |round| round.proxy);
const PAIRS: [[Column; 2]; 3] = [[TESTED, POSITIVE], [TESTED, PROXY], [POSITIVE, PROXY]];

/// Correct a disturbed round from a proxy infection
#[derive(Debug, Clone, clap::Parser)]
#[command(
    after_help = "Example:\n  undercount calibrate --example taipei-raw --proxy syphilis --suspect 2001-H1"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    proxy: ProxyArgs,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Serialize)]
struct Pair {
    pair: String,
    all: Correlation,
    kept: Correlation,
}

#[derive(Serialize)]
struct Calibrated {
    #[serde(flatten)]
    correction: Correction,
    correlations: Vec<Pair>,
}

struct Calibrations<'a> {
    args: &'a Args,
    proxy: &'a str,
    groups: Groups<Calibrated>,
}

/// Runs `calibrate`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    let Some(proxy) = &args.proxy.proxy else {
        return Err(Failure::new("there is nothing to calibrate with")
            .with_help("pass --proxy COLUMN and --suspect PERIOD"));
    };
    let output = args.output.prepare(args.input.file.as_slice(), &[])?;
    let loaded = read_surveys(&args.input.open("removal")?, &args.proxy.options(&args.table))?;
    args.proxy.check(&loaded)?;
    let progress = Progress::new("Calibrating", loaded.groups.len() as u64);
    let groups = Groups::fit(loaded, &progress, |_, rounds, warnings| {
        let correction = args.proxy.correct(&rounds)?;
        let correlations: Vec<_> = PAIRS
            .map(|[a, b]| {
                let over = |all: bool| {
                    correction
                        .rounds
                        .iter()
                        .filter(|round| all || !round.suspect)
                        .map(|round| (a.1(round), b.1(round)))
                        .collect::<Vec<_>>()
                };
                Pair {
                    pair: format!("{},{}", a.0, b.0),
                    all: spearman(&over(true)),
                    kept: spearman(&over(false)),
                }
            })
            .into();
        if correlations[2].kept.rho.is_none_or(|rho| rho < 0.5) {
            warnings.push(Warning::new("weak-proxy", "the proxy hardly tracks the positives in the other rounds, so the correction is weakly founded"));
        }
        Ok(Calibrated { correction, correlations })
    });
    output.emit(&Calibrations { args, proxy, groups }, json!(args.proxy))
}

impl Outcome for Calibrations<'_> {
    /// A lone group's fields also stand at the top.
    fn json(&self) -> impl Serialize {
        let only = self.groups.fitted().next().filter(|_| self.groups.groups.len() == 1);
        undercount_cli::merge([json!(only.map(|(_, only)| only)), json!(self.groups)])
    }

    fn frame(&self) -> Frame<'_> {
        let columns = ["period", "tested", "positive", "proxy", "corrected", "suspect", "slope"];
        self.groups.frame(columns.map(String::from).into(), |Calibrated { correction, .. }| {
            let rows = correction.rounds.iter().map(|round| {
                let counts = [
                    round.tested,
                    round.positive,
                    round.proxy,
                    round.corrected,
                    round.suspect.into(),
                ]
                .map(|count| Value::from(count as f64));
                [&[round.period.as_str().into()], &counts[..], &[correction.slope.into()]].concat()
            });
            rows.collect()
        })
    }

    fn report(&self, figures: bool) -> Report {
        let mut report = Report::new("Calibration from a proxy infection");
        for (index, (name, Calibrated { correction, correlations })) in
            self.groups.fitted().enumerate()
        {
            report.findings.push(self.groups.titled(
                name,
                &format!("Going by the other rounds, {}.", correction.describe(self.proxy)),
            ));
            let rounds = correction.rounds.iter().map(|r| {
                vec![
                    r.period.clone(),
                    count(r.tested),
                    count(r.positive),
                    count(r.proxy),
                    count(r.corrected),
                ]
            });
            let cells =
                |c: Correlation| [c.rho, c.p].map(|value| optional(value, |value| fixed(value, 3)));
            let pairs = correlations.iter().map(|pair| {
                [&[pair.pair.replace(',', " and ")][..], &cells(pair.all), &cells(pair.kept)]
                    .concat()
            });
            let plots = PAIRS
                .iter()
                .filter(|_| figures && index < MOST_DRAWN)
                .map(|pair| self.pair_plot(name, correction, *pair));
            report.sections.push(
                Section::new(self.groups.heading(name))
                    .figures(plots)
                    .table(Table::new(
                        ["Period", "Tested", "Positive", self.proxy, "Corrected"],
                        rounds,
                    ))
                    .table(Table::new(
                        ["Spearman's correlation", "All rounds", "p", "Kept rounds", "p"],
                        pairs,
                    )),
            );
        }
        report.assumptions = vec![
            "Whatever disturbed the suspect round did not touch the proxy, and the other rounds' positives are in proportion to it. A correction only ever raises a count.".into(),
            "Both counts grow with the number tested, so some correlation is to be expected anyway. The p-values use the t approximation, which is rough with few rounds.".into(),
        ];
        report.citations = ["Method: Hsieh et al. (2006).".into()]
            .into_iter()
            .chain(self.args.input.citation())
            .collect();
        report
    }

    fn warnings(&self) -> Vec<Warning> {
        self.groups.merged_warnings()
    }

    fn failures(&self) -> Vec<String> {
        self.groups.failures()
    }
}

impl Calibrations<'_> {
    fn pair_plot(&self, group: &str, correction: &Correction, [a, b]: [Column; 2]) -> Figure {
        // The regression is of the positives on the proxy, so they go up the side.
        let (x, y) = if a.0 == POSITIVE.0 { (b, a) } else { (a, b) };
        let name = |column: Column| if column.0 == PROXY.0 { self.proxy } else { column.0 };
        let rounds =
            |suspect: bool| correction.rounds.iter().filter(move |round| round.suspect == suspect);
        let points = |suspect| rounds(suspect).map(|round| (x.1(round) as f64, y.1(round) as f64));
        let title = self.groups.titled(group, &format!("Pairs: {} against {}", name(y), name(x)));
        let figure = Figure::new(
            title,
            Axis::linear(name(x)).with_zero(),
            Axis::linear(name(y)).with_zero(),
        )
        .with_all([
            Layer::points("Kept", points(false)),
            Layer::points("Suspect", points(true)).series(1),
        ]);
        if x.0 != PROXY.0 {
            return figure;
        }
        let end = correction.rounds.iter().map(|round| round.proxy).max().unwrap_or(0) as f64;
        let corrected = rounds(true).map(|round| (round.proxy as f64, round.corrected as f64));
        figure.with_all([
            Layer::line("Fitted slope", [(0.0, 0.0), (end, end * correction.slope)]).dashed(),
            Layer::points("Corrected", corrected).series(2),
        ])
    }
}
