//! `undercount removal` with a team's own prior, kernel and extra flag.

use undercount_removal_cli::cli::{self, clap, parse};
use undercount_removal_cli::model::SizePrior;
use undercount_removal_cli::model::mcmc::Slice;
use undercount_removal_cli::{Args, Custom, run_with};

/// Our agency's estimate of hidden infections
#[derive(clap::Parser)]
struct Cli {
    /// The number infected that earlier studies suggest
    #[arg(long, default_value_t = 300.0, value_parser = parse::between(1.0, 1e9))]
    typical: f64,
    #[command(flatten)]
    common: Args,
}

/// Even up to about the typical size, and falling fast beyond it.
struct SoftLimit(f64);

impl SizePrior for SoftLimit {
    fn ln_weight(&self, size: f64) -> f64 {
        -3.0 * (size / self.0).ln_1p()
    }
}

fn main() -> std::process::ExitCode {
    cli::main(|args: Cli| {
        let custom = Custom::new()
            .with_size_prior("soft limit", SoftLimit(args.typical))
            .with_sweep("ridge and slice", |target| target.ridge_sweep().then(Slice::new(10.0)));
        run_with(&args.common, &custom)
    })
}

#[test]
fn runs() {
    use clap::Parser;
    // `main` reads the process's own arguments, so its body is repeated on fixed ones.
    let _: fn() -> std::process::ExitCode = main;
    let desk = crate::Desk::new();
    let output = desk.path("out.json");
    let line = "ours --example taipei --engine gibbs --iterations 200 --output";
    let args = Cli::parse_from(line.split(' ').chain(output.to_str()));
    let custom = Custom::new()
        .with_size_prior("soft limit", SoftLimit(args.typical))
        .with_sweep("ridge and slice", |target| target.ridge_sweep().then(Slice::new(10.0)));
    assert_eq!(run_with(&args.common, &custom), Ok(cli::Status::Done));
    let result = desk.read("out.json");
    assert!(result.contains("soft limit") && result.contains("ridge and slice"));
}
