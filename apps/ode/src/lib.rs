#![doc = include_str!("../README.md")]

mod custom;
mod figures;
mod fitting;
mod method;
mod present;
pub mod survival;
mod tables;
mod words;

pub use custom::Custom;
pub use {undercount_cli as cli, undercount_ode as model};

use fitting::Job;
use method::MethodArgs;
use undercount_cli::data::{is_ecdc, read_diagnoses, read_ecdc};
use undercount_cli::{
    Failure, Groups, InputArgs, OutputArgs, Progress, Status, TableArgs, json, merge, parse,
};

/// Estimate the undiagnosed from yearly diagnoses
///
/// The table needs the column year, with diagnoses and aids_at_diagnosis or with early_cumulative
/// and late_cumulative. It may have group, living_known, living_aids_late and living_aids_known.
/// The ECDC HIV modelling tool's folder or zip is read too.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    version,
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount ode --example taiwan --report taiwan.html\n  undercount ode --example taiwan --method constant --from 1993 --project-to 2010 --threshold 10000"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    method: MethodArgs,

    #[command(flatten)]
    years: YearArgs,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Debug, Clone, clap::Args, serde::Serialize)]
#[command(next_help_heading = "Years")]
struct YearArgs {
    /// The first year to fit; earlier ones still count towards the people known
    #[arg(long, value_name = "YEAR", value_parser = method::year())]
    from: Option<i32>,

    /// The last year to fit
    #[arg(long, value_name = "YEAR", value_parser = method::year())]
    to: Option<i32>,

    /// Project to this year, with infection and detection held at their last rates
    #[arg(long, value_name = "YEAR", value_parser = method::year())]
    project_to: Option<i32>,

    /// Find the year in which the cumulative count of diagnoses passes this
    #[arg(long, value_name = "N", value_parser = parse::between(1.0, 1e11))]
    threshold: Option<f64>,

    /// What if the detection rate were this in the projected years?
    #[arg(long, value_name = "RATE", requires = "project_to", value_parser = parse::between(0.0, 20.0))]
    future_detection: Option<f64>,

    /// Refit without the last N years, and compare their forecast with what was observed
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=100))]
    back_test: Option<u8>,
}

/// Runs `ode`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    run_with(args, &Custom::new())
}

/// Runs `ode` with your own parts in place of the defaults.
///
/// # Errors
/// On bad usage or input.
pub fn run_with(args: &Args, custom: &Custom) -> Result<Status, Failure> {
    let job = Job { args, method: args.method.resolve(custom)? };
    if let Some((from, to)) = args.years.from.zip(args.years.to).filter(|(from, to)| from > to) {
        return Err(Failure::flag("--from", format!("{from} is after --to {to}")));
    }
    let output = args.output.prepare(args.input.file.as_slice(), &[])?;
    let loaded = match args.input.file.as_deref().filter(|path| is_ecdc(path)) {
        Some(path) => read_ecdc(path, &args.table.options())?,
        None => read_diagnoses(&args.input.open("ode")?, &args.table.options())?,
    };
    job.check(&loaded)?;
    let progress = Progress::new("Fitting", loaded.groups.len() as u64);
    let groups = Groups::fit(loaded, &progress, |_, rows, warnings| job.fit(&rows, warnings));
    output.emit(
        &present::Estimates { job: &job, groups: &groups },
        merge([json!(job.method), json!(args.years)]),
    )
}
