//! The `simulate` command.

use undercount_analysis::simulate::{self, Custom, Settings};
use undercount_cli::{Failure, InputArgs, JobArgs, Status};

/// Measure a method's bias and coverage on a survey design
///
/// Give the design by flags, or as a table with a row for each round and the columns infected,
/// capture and optionally design.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount simulate --example taiwan-designs --data-sets 20\n  \
                  undercount simulate --sizes 200,250,300 --tested 300 --population 3000 \
                  --group-size 2000:4500 --data-sets 100\n  undercount simulate --sizes \
                  200,250,300 --tested 300 --population 3000 --ask returning --data-sets 100"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    job: JobArgs<Settings>,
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
    let (settings, output) = args.job.prepare(args.input.file.as_slice(), &[])?;
    let has_table = args.input.file.is_some() || args.input.example.is_some();
    let table = has_table.then(|| args.input.open("simulate")).transpose()?;
    output.show(simulate::run(table.as_slice(), &settings, custom, &output.progress())?)
}
