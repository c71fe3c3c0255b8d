#![doc = include_str!("../README.md")]

pub mod calibrate;
pub mod simulate;

pub use undercount_analysis::removal::{Custom, model};
pub use undercount_cli as cli;

use std::path::PathBuf;
use undercount_analysis::removal::{self, Settings};
use undercount_cli::{Failure, InputArgs, JobArgs, Status};

/// Estimate a hidden infected population from repeated surveys
///
/// The table needs the columns period, tested and positive (or percent_positive). It may have
/// group, known (living cases known from any source) and survival. Evidence on scale goes in the
/// columns known_positive, returning, and listed with listed_seen.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    version,
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount removal --example riverside\n  undercount removal \
                  --example taipei --group-size 2000:6000 --report taipei.html\n  undercount \
                  removal --example thailand --survival 0.9 --output thailand.xlsx"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// Write joint posterior draws as CSV, for R's posterior or `undercount diagnose`
    #[arg(long, value_name = "FILE")]
    draws: Option<PathBuf>,

    #[command(flatten)]
    job: JobArgs<Settings>,
}

/// Runs `removal`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    run_with(args, &Custom::new())
}

/// Runs `removal` with your own parts in place of the defaults.
///
/// # Errors
/// On bad usage or input.
pub fn run_with(args: &Args, custom: &Custom) -> Result<Status, Failure> {
    let (mut settings, output) =
        args.job.prepare(args.input.file.as_slice(), args.draws.as_slice())?;
    settings.draws |= args.draws.is_some();
    let source = args.input.open("removal")?;
    let analysis = removal::run(&source, &settings, custom, &output.progress())?;
    output.show_and(analysis, |analysis| match args.draws.as_ref().zip(analysis.draws()) {
        Some((path, draws)) => output.save(path, |writer| draws.write_csv(writer)),
        None => Ok(()),
    })
}
