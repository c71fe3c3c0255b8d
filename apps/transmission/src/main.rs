//! `undercount transmission` on its own.

fn main() -> std::process::ExitCode {
    undercount_cli::main(|args| undercount_transmission_cli::run(&args))
}
