#![doc = include_str!("../README.md")]

pub use undercount_analysis::transmission::{Custom, model, paper_figures};
pub use undercount_cli as cli;

use std::sync::Arc;
use undercount_analysis::transmission::{self, Settings};
use undercount_cli::{Failure, InputArgs, JobArgs, Status};

/// Compare new infections with a venue open and closed
///
/// The file is a TOML scenario; `undercount example bathhouse` prints one to start from. A PATH is
/// a key with its tables, such as groups.patrons.condom_use; groups.*.condom_use is every group's.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    name = "undercount-transmission",
    version,
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount transmission --example bathhouse --act-reduction 0.5 \
                  --report bathhouse.html\n  undercount transmission --example bathhouse --sweep \
                  groups.patrons.within_share=0.5:1:6\n  undercount transmission --example \
                  bathhouse --years 10 --set dynamics.exit_rate=0.03"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    job: JobArgs<Settings>,
}

/// Runs `transmission`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    run_with(args, &Custom::new())
}

/// Runs `transmission` with your own parts in place of the defaults.
///
/// # Errors
/// On bad usage or input.
pub fn run_with(args: &Args, custom: &Custom) -> Result<Status, Failure> {
    let (settings, output) = args.job.prepare(args.input.file.as_slice(), &[])?;
    let progress = Arc::new(output.progress());
    let analysis =
        transmission::run(&args.input.open("transmission")?, &settings, custom, &progress)?;
    output.show(analysis.with_sweep_watch(progress))
}
