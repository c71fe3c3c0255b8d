//! The `survival` command.

use undercount_analysis::survival::{self, Settings};
use undercount_cli::{Failure, InputArgs, JobArgs, Status};

/// Kaplan-Meier curves, and the rates to pass to `ode`
///
/// The table needs the columns time and event (1 for an event, 0 for a censored case). It may have
/// group.
#[derive(Debug, Clone, clap::Parser)]
#[command(after_help = "Example:\n  undercount survival cases.csv --report cases.html")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    job: JobArgs<Settings>,
}

/// Runs `survival`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    let (settings, output) = args.job.prepare(args.input.file.as_slice(), &[])?;
    output.show(survival::run(&args.input.open("survival")?, &settings, &output.progress())?)
}
