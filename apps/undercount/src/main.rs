//! The one binary most people install: every command under one name.

mod call;
mod example;
mod reproduce;

use clap::CommandFactory;
use undercount_cli::{Failure, Status, to_stdout};

/// Estimate the hidden part of an HIV epidemic from routine data
#[derive(clap::Parser)]
#[command(
    name = "undercount",
    version,
    after_help = "Example:\n  undercount removal --example taipei\n\n`undercount COMMAND --help` \
                  lists a command's flags, with examples."
)]
enum Command {
    Serve(undercount_serve::Args),
    Removal(Box<undercount_removal_cli::Args>),
    Calibrate(Box<undercount_removal_cli::calibrate::Args>),
    Simulate(Box<undercount_removal_cli::simulate::Args>),
    Ode(Box<undercount_ode_cli::Args>),
    Survival(Box<undercount_ode_cli::survival::Args>),
    Transmission(Box<undercount_transmission_cli::Args>),
    Diagnose(Box<undercount_diagnose_cli::Args>),
    Reproduce(reproduce::Args),
    Example(example::Args),

    /// Answer one request from the Python or R package
    #[command(hide = true)]
    Call,

    /// Print a shell's completion script
    #[command(after_help = "Example:\n  undercount completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Serve(args) => undercount_serve::run(&args),
        Command::Removal(args) => undercount_removal_cli::run(&args),
        Command::Calibrate(args) => undercount_removal_cli::calibrate::run(&args),
        Command::Simulate(args) => undercount_removal_cli::simulate::run(&args),
        Command::Ode(args) => undercount_ode_cli::run(&args),
        Command::Survival(args) => undercount_ode_cli::survival::run(&args),
        Command::Transmission(args) => undercount_transmission_cli::run(&args),
        Command::Diagnose(args) => undercount_diagnose_cli::run(&args),
        Command::Reproduce(args) => reproduce::run(&args),
        Command::Example(args) => example::run(&args),
        Command::Call => call::run(),
        Command::Completions { shell } => {
            // The generator panics on a closed pipe, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "undercount", &mut script);
            to_stdout(|out| out.write_all(&script)).map(|()| Status::Done)
        }
    }
}

fn main() -> std::process::ExitCode {
    undercount_cli::main(run)
}
