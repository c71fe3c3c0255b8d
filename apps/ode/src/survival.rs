//! The `survival` command.

use undercount_cli::data::{Frame, Value, read_cases};
use undercount_cli::report::format::{
    MISSING, exact_percent, fixed, interval_label, optional, short, significant,
};
use undercount_cli::report::{Axis, Figure, Layer, Report, Section, Table};
use undercount_cli::{
    Failure, Groups, InputArgs, MOST_DESCRIBED, MOST_DRAWN, Outcome, OutputArgs, Progress, Status,
    TableArgs, Warning, json, parse,
};
use undercount_ode::survival::{Step, Survival, kaplan_meier};

/// Curves that share a figure, and steps that a figure or a page's table shows.
const MOST_TOGETHER: usize = 6;
const MOST_STEPS: usize = 500;

/// Kaplan-Meier curves, and the rates to pass to `ode`
///
/// The table needs the columns time and event (1 for an event, 0 for a censored case). It may have
/// group.
#[derive(Debug, Clone, clap::Parser)]
#[command(after_help = "Example:\n  undercount survival cases.csv --report cases.html")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// The probability that intervals hold
    #[arg(long, default_value_t = 0.95, value_parser = parse::level)]
    level: f64,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    output: OutputArgs,
}

/// Runs `survival`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    let output = args.output.prepare(args.input.file.as_slice(), &[])?;
    let loaded = read_cases(&args.input.open("survival")?, &args.table.options())?;
    let progress = Progress::new("Fitting", loaded.groups.len() as u64);
    let groups = Groups::fit(loaded, &progress, |_, cases, warnings| {
        let cases: Vec<_> = cases.iter().map(|case| (case.time, case.event)).collect();
        let found = kaplan_meier(&cases, args.level).map_err(|error| error.to_string())?;
        warnings.extend((found.events == 0).then(|| {
            Warning::new(
                "no-events",
                "there are no events, so the rates say nothing; check that 1 marks an event",
            )
        }));
        Ok(found)
    });
    output.emit(&Curves { groups, level: args.level }, json!({ "level": args.level }))
}

struct Curves {
    groups: Groups<Survival>,
    level: f64,
}

impl Outcome for Curves {
    fn json(&self) -> impl serde::Serialize {
        &self.groups
    }

    fn frame(&self) -> Frame<'_> {
        let columns = [
            "time",
            "at_risk",
            "events",
            "censored",
            "survival",
            "se",
            "lower",
            "upper",
            "median",
            "median_lower",
            "median_upper",
            "restricted_mean",
            "restricted_mean_se",
            "rate",
            "rate_from_mean",
        ];
        self.groups.frame(columns.map(String::from).into(), |found| {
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
        })
    }

    fn report(&self, figures: bool) -> Report {
        let fits: Vec<_> = self.groups.fitted().collect();
        let mut report = Report::new("Time to the event, by Kaplan-Meier");
        let sentences = fits
            .iter()
            .filter(|_| fits.len() <= MOST_DESCRIBED)
            .map(|(name, found)| self.groups.titled(name, &finding(found)));
        report.findings = sentences.collect();
        let advice = "Pass Rate (events over total time) to `ode`, with times in years. 1 / mean is the Taiwan report's choice; censoring cuts the mean short, which makes it too high.";
        let headers =
            ["Group", "People", "Events", "Median", "Restricted mean (SE)", "Rate", "1 / mean"];
        let together = (figures && (2..=MOST_TOGETHER).contains(&fits.len())).then(|| {
            let lines = fits.iter().enumerate().map(|(i, (name, found))| {
                Layer::line(*name, staircase(found).map(|(x, step)| (x, step[0]))).series(i)
            });
            blank("Kaplan-Meier curves".into()).with_all(lines)
        });
        let summary = Section::new(if figures { "Summary" } else { "" }).figures(together);
        report.sections.push(
            summary
                .table(Table::new(
                    headers,
                    fits.iter().map(|(name, found)| summary_row(name, found)),
                ))
                .text(advice),
        );
        report.sections.extend(
            fits.iter()
                .take(if figures { MOST_DRAWN } else { 0 })
                .map(|(name, found)| self.curve(name, found)),
        );
        report.assumptions = vec![format!(
            "Censoring is unrelated to the event. Errors are Greenwood's, and the {} intervals are on the log scale. The restricted mean runs to each group's largest time.",
            exact_percent(self.level)
        )];
        report.citations = vec![
            "Kaplan and Meier (1958), Journal of the American Statistical Association 53: 457-481."
                .into(),
        ];
        report
    }

    fn warnings(&self) -> Vec<Warning> {
        self.groups.merged_warnings()
    }

    fn failures(&self) -> Vec<String> {
        self.groups.failures()
    }
}

impl Curves {
    fn curve(&self, name: &str, found: &Survival) -> Section {
        let figure = blank(self.groups.titled(name, "Kaplan-Meier curve"))
            .with(Layer::band(
                interval_label(self.level),
                staircase(found).map(|(x, step)| (x, step[1], step[2])),
            ))
            .with(Layer::line("Estimate", staircase(found).map(|(x, step)| (x, step[0]))));
        let rows = found.curve.iter().take(MOST_STEPS).map(|step| {
            let counts =
                [step.at_risk, step.events, step.censored].map(|count| fixed(count as f64, 0));
            [
                &[short(step.time)][..],
                &counts,
                &[fixed(step.survival, 3), optional(step.se, |se| fixed(se, 3))],
            ]
            .concat()
        });
        let section = Section::new(self.groups.titled(name, "Curve")).figure(figure);
        let section = section
            .table(Table::new(["Time", "At risk", "Events", "Censored", "Survival", "SE"], rows));
        if found.curve.len() > MOST_STEPS {
            section.text("The table is cut short; --output writes every row.")
        } else {
            section
        }
    }
}

fn blank(title: String) -> Figure {
    Figure::new(
        title,
        Axis::linear("Time").with_zero(),
        Axis::percent("Share with no event").with_zero(),
    )
}

/// The corners of the curve and of its bounds.
fn staircase(found: &Survival) -> impl Iterator<Item = (f64, [f64; 3])> {
    let stride = found.curve.len().div_ceil(MOST_STEPS);
    let corners =
        found.curve.chunks(stride).filter_map(<[_]>::last).scan([1.0; 3], |height, step| {
            let before = std::mem::replace(
                height,
                [step.survival, step.lower.unwrap_or(0.0), step.upper.unwrap_or(0.0)],
            );
            Some([(step.time, before), (step.time, *height)])
        });
    [(0.0, [1.0; 3])].into_iter().chain(corners.flatten())
}

fn finding(found: &Survival) -> String {
    let median = found
        .median
        .estimate
        .map_or("The curve never falls to one half, so there is no median".into(), |time| {
            format!("The median time is {}", short(time))
        });
    let rate = found.rate.map_or(String::new(), |rate| {
        format!(", and the rate is {} per unit of time", significant(rate, 3))
    });
    format!(
        "{} of {} people had the event. {median}{rate}.",
        fixed(found.events as f64, 0),
        fixed(found.n as f64, 0)
    )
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
