//! `undercount diagnose` on its own.

fn main() -> std::process::ExitCode {
    undercount_cli::main(|args| undercount_diagnose_cli::run(&args))
}
