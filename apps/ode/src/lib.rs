#![doc = include_str!("../README.md")]

pub mod survival;

pub use undercount_analysis::ode::{Custom, model};
pub use undercount_cli as cli;

use undercount_analysis::ode::{self, Settings};
use undercount_cli::data::open_ecdc;
use undercount_cli::{Failure, InputArgs, JobArgs, Progress, Status};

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
    job: JobArgs<Settings>,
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
    let (settings, output) = args.job.prepare(args.input.file.as_slice(), &[])?;
    let sources = match &args.input.file {
        Some(path) => open_ecdc(path)?,
        None => vec![args.input.open("ode")?],
    };
    output.show(ode::run(&sources, &settings, custom, &Progress::default())?)
}
