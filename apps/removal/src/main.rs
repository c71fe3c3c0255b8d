//! `undercount removal` on its own, with `calibrate` and `simulate`.

use undercount_removal_cli::{Args, calibrate, run, simulate};

/// Estimate a hidden infected population from repeated surveys
#[derive(clap::Parser)]
#[command(name = "undercount-removal", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    removal: Args,
}

#[derive(clap::Subcommand)]
enum Command {
    Calibrate(Box<calibrate::Args>),
    Simulate(Box<simulate::Args>),
}

fn main() -> std::process::ExitCode {
    undercount_cli::main(|cli: Cli| match cli.command {
        Some(Command::Calibrate(args)) => calibrate::run(&args),
        Some(Command::Simulate(args)) => simulate::run(&args),
        None => run(&cli.removal),
    })
}
