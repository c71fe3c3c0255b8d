#![doc = include_str!("../README.md")]

pub use undercount_analysis::diagnose::chain_figures;

use std::path::{Path, PathBuf};
use undercount_analysis::diagnose::{self, Settings};
use undercount_cli::data::{Source, open_draws};
use undercount_cli::{Failure, JobArgs, Status};

/// Check the convergence of anyone's MCMC draws
#[derive(Debug, Clone, clap::Parser)]
#[command(
    name = "undercount-diagnose",
    version,
    after_help = "Examples:\n  undercount removal --example taipei --engine gibbs --draws \
                  draws.csv\n  undercount diagnose draws.csv --report draws.html"
)]
pub struct Args {
    /// A table with chain and draw columns, CmdStan files (one a chain), or a CODA index
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    job: JobArgs<Settings>,
}

/// Runs `diagnose`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    let sources = open_draws(&args.files)?;
    // A CODA index's chain files are inputs too, though nobody named them.
    let read = sources.iter().filter_map(Source::path).map(Path::to_owned);
    let inputs: Vec<_> = args.files.iter().cloned().chain(read).collect();
    let (settings, output) = args.job.prepare(&inputs, &[])?;
    output.show(diagnose::run(&sources, &settings, &output.progress())?)
}
