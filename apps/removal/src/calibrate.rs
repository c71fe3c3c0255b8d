//! The `calibrate` command.

use undercount_analysis::calibrate::{self, Settings};
use undercount_cli::{Failure, InputArgs, JobArgs, Status};

/// Correct a disturbed round from a proxy infection
#[derive(Debug, Clone, clap::Parser)]
#[command(
    after_help = "Example:\n  undercount calibrate --example taipei-raw --proxy syphilis --suspect 2001-H1"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    job: JobArgs<Settings>,
}

/// Runs `calibrate`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    let (settings, output) = args.job.prepare(args.input.file.as_slice(), &[])?;
    output.show(calibrate::run(&args.input.open("removal")?, &settings, &output.progress())?)
}
