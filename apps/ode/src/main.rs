//! `undercount ode` on its own, with `survival`.

use undercount_ode_cli::{Args, run, survival};

/// Estimate the undiagnosed from yearly diagnoses
#[derive(clap::Parser)]
#[command(name = "undercount-ode", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    ode: Args,
}

#[derive(clap::Subcommand)]
enum Command {
    Survival(Box<survival::Args>),
}

fn main() -> std::process::ExitCode {
    undercount_cli::main(|cli: Cli| match cli.command {
        Some(Command::Survival(args)) => survival::run(&args),
        None => run(&cli.ode),
    })
}
