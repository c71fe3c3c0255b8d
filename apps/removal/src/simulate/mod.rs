//! The `simulate` command.

mod present;

use crate::Custom;
use crate::engine::EngineArgs;
use crate::method::MethodArgs;
use serde::Serialize;
use undercount_cli::data::read_designs;
use undercount_cli::{
    Failure, InputArgs, OutputArgs, Progress, Status, TableArgs, Warning, json, merge, parse,
};
use undercount_removal::simulation::{Design, RoundOutcome};
use undercount_removal::{Error, Survey};

/// Measure a method's bias and coverage on a survey design
///
/// Give the design by flags, or as a table with a row for each round and the columns infected,
/// capture and optionally design.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount simulate --example taiwan-designs --data-sets 20\n  undercount simulate --sizes 200,250,300 --tested 300 --population 3000 --group-size 2000:4500 --data-sets 100"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// The true number infected in each round
    #[arg(long, alias = "infected", value_name = "N,N,…", value_delimiter = ',', conflicts_with_all = ["file", "example"])]
    sizes: Vec<u64>,

    /// The chance that an infected person is tested: one for all rounds, or one for each
    #[arg(long, value_name = "P,P,…", value_delimiter = ',', value_parser = parse::share, requires = "sizes")]
    capture: Vec<f64>,

    /// Or the number tested out of --population: one for all rounds, or one for each
    #[arg(long, value_name = "N,N,…", value_delimiter = ',', requires_all = ["sizes", "population"], conflicts_with = "capture")]
    tested: Vec<u64>,

    /// The true size of the whole group [default: ten times the most infected]
    #[arg(long, value_name = "N")]
    population: Option<u64>,

    /// The share of the infected who survive from one round to the next
    #[arg(long, value_name = "SHARE", default_value_t = 1.0, value_parser = parse::share)]
    survival: f64,

    /// How many surveys to simulate for each design
    #[arg(long, alias = "replicates", value_name = "N", default_value_t = 500, value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    data_sets: u32,

    #[command(flatten)]
    method: MethodArgs,

    #[command(flatten)]
    engine: EngineArgs,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Serialize)]
struct RoundResult {
    round: usize,
    infected: u64,
    capture: f64,
    tested: u64,
    #[serde(flatten)]
    outcome: Option<RoundOutcome>,
}

#[derive(Serialize)]
struct Cause {
    example: String,
    count: usize,
}

#[derive(Serialize)]
struct DesignResult {
    name: String,
    data_sets: u32,
    fitted: usize,
    failed: usize,
    failure_rate: f64,
    failures: Vec<Cause>,
    rounds: Vec<RoundResult>,
}

#[derive(Serialize)]
struct Study {
    designs: Vec<DesignResult>,
    warnings: Vec<Warning>,
    #[serde(skip)]
    method: crate::method::Method,
    #[serde(skip)]
    citation: Option<String>,
}

/// Runs `simulate`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    run_with(args, &Custom::new())
}

/// Runs `simulate` with your own parts in place of the defaults.
///
/// # Errors
/// On bad usage or input.
pub fn run_with(args: &Args, custom: &Custom) -> Result<Status, Failure> {
    let method = args.method.resolve(custom)?;
    let engine = args.engine.resolve(custom, args.output.seed(), false)?;
    let output = args.output.prepare(args.input.file.as_slice(), &[])?;
    let mut warnings = Vec::new();
    let designs = args.designs(&mut warnings)?;

    let estimate = |survey: &Survey| match &engine.gibbs {
        Some(gibbs) => {
            let fit = gibbs.fit(&method.model, survey)?.fit;
            match fit
                .warnings
                .iter()
                .find(|warning| **warning == undercount_removal::Warning::NotConverged)
            {
                Some(warning) => Err(Error::Numerical(warning.to_string())),
                None => Ok(fit.rounds.iter().map(|round| round.infected).collect()),
            }
        }
        None => method.model.posterior(survey).map(|posterior| {
            (0..survey.rounds().len()).map(|round| posterior.infected(round)).collect()
        }),
    };
    let progress = Progress::new("Simulating", designs.len() as u64 * u64::from(args.data_sets));
    let each = designs.into_iter().map(|(name, design)| {
        let outcome = design.simulate(args.data_sets as usize, args.output.seed(), estimate, |done| progress.advance(done));
        let failed = outcome.failed();
        if let Some((error, _)) = outcome.failures.first() {
            let message = format!("{name}: {failed} of {} data sets could not be fitted and are not in the averages; for example, {error}", args.data_sets);
            warnings.push(Warning::new("failed-fits", message));
        }
        let rounds = design.tested().into_iter().enumerate().map(|(j, tested)| {
            RoundResult { round: j + 1, infected: design.infected()[j], capture: design.capture()[j], tested, outcome: outcome.rounds.get(j).cloned() }
        });
        DesignResult {
            name,
            data_sets: args.data_sets,
            fitted: outcome.fitted,
            failed,
            failure_rate: failed as f64 / f64::from(args.data_sets),
            failures: outcome.failures.iter().map(|(error, count)| Cause { example: error.to_string(), count: *count }).collect(),
            rounds: rounds.collect(),
        }
    });
    let designs = each.collect();
    progress.finish();
    let own = json!({ "survival": args.survival, "population": args.population, "data_sets": args.data_sets });
    let settings = merge([json!(method), own, json!(engine)]);
    output.emit(&Study { designs, warnings, method, citation: args.input.citation() }, settings)
}

impl Args {
    fn designs(&self, warnings: &mut Vec<Warning>) -> Result<Vec<(String, Design)>, Failure> {
        let described = if self.input.file.is_some() || self.input.example.is_some() {
            let loaded = read_designs(&self.input.open("simulate")?, &self.table.options())?;
            warnings.extend(loaded.notices.into_iter().map(Warning::from));
            loaded
                .groups
                .into_iter()
                .map(|group| {
                    (group.name, group.rows.iter().map(|row| (row.infected, row.capture)).unzip())
                })
                .collect()
        } else {
            let from_tests = self
                .tested
                .iter()
                .map(|&tested| tested as f64 / self.population.unwrap_or(1) as f64);
            let capture = match self.capture.iter().copied().chain(from_tests).collect::<Vec<_>>() {
                none if none.is_empty() => {
                    return Err(Failure::new("there is no design to simulate")
                        .with_help("give --sizes with --capture or --tested, or a file, or try --example taiwan-designs"));
                }
                one if one.len() == 1 => one.repeat(self.sizes.len()),
                each => each,
            };
            vec![("Your design".to_owned(), (self.sizes.clone(), capture))]
        };
        let each = described.into_iter().map(|(name, (infected, capture))| {
            let design = Design::new(infected, capture)
                .and_then(|design| design.with_survival(self.survival));
            let design = design.and_then(|design| {
                self.population.into_iter().try_fold(design, Design::with_population)
            });
            design
                .map_err(|error| Failure::new(format!("{name}: {error}")))
                .map(|design| (name, design))
        });
        each.collect()
    }
}
