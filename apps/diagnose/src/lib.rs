#![doc = include_str!("../README.md")]

mod figures;
mod present;

pub use figures::chain_figures;

use rayon::prelude::*;
use std::path::PathBuf;
use undercount_cli::data::{Source, read_draws};
use undercount_cli::report::format::some_of;
use undercount_cli::{Failure, OutputArgs, Progress, Status, TableArgs, Warning, json, parse};
use undercount_diagnostics::{Chains, ESS_PER_CHAIN, Note, RHAT_LIMIT, Summary};

/// Check the convergence of anyone's MCMC draws
#[derive(Debug, Clone, clap::Parser)]
#[command(
    name = "undercount-diagnose",
    version,
    after_help = "Examples:\n  undercount removal --example taipei --engine gibbs --draws draws.csv\n  undercount diagnose draws.csv --report draws.html"
)]
pub struct Args {
    /// A table with chain and draw columns, CmdStan files (one a chain), or a CODA index
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The probability that intervals hold
    #[arg(long, default_value_t = 0.95, value_parser = parse::level)]
    level: f64,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    output: OutputArgs,
}

#[derive(serde::Serialize)]
struct Variable<'a> {
    name: &'a str,
    #[serde(flatten)]
    summary: Summary,
    #[serde(skip)]
    draws: Chains<'a>,
}

#[derive(serde::Serialize)]
struct Diagnosis<'a> {
    chains: usize,
    draws_per_chain: usize,
    variables: Vec<Variable<'a>>,
    warnings: Vec<Warning>,
    #[serde(skip)]
    level: f64,
}

/// Runs `diagnose`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    let options = args.table.options();
    Failure::unless(
        false,
        "to commands that fit groups",
        &[("--group-by", !options.group_by.is_empty())],
    )?;
    let sources =
        args.files.iter().map(|path| Source::open(path)).collect::<Result<Vec<_>, _>>()?;
    let set = read_draws(&sources, &options)?;
    drop(sources);
    let output = args.output.prepare(&[&args.files[..], &set.companions].concat(), &[])?;

    let progress = Progress::new("Diagnosing", set.variables.len() as u64);
    let each = set.variables.par_iter().map(|(name, chains)| {
        let draws =
            Chains::new(chains.iter().map(Vec::as_slice).collect()).map_err(Failure::new)?;
        progress.advance(1);
        Ok(Variable { name, summary: draws.summary(args.level), draws })
    });
    let variables: Vec<_> = each.collect::<Result<_, Failure>>()?;
    progress.finish();

    let (chains, draws_per_chain) = variables
        .first()
        .map_or((0, 0), |first| (first.draws.chains().len(), first.draws.chains()[0].len()));
    let warnings = set
        .notices
        .iter()
        .cloned()
        .map(Warning::from)
        .chain(warnings(&variables, chains))
        .collect();
    let diagnosis = Diagnosis { chains, draws_per_chain, variables, warnings, level: args.level };
    output.emit(&diagnosis, json!({ "level": args.level }))
}

fn warnings(variables: &[Variable<'_>], chains: usize) -> Vec<Warning> {
    let names = |test: &dyn Fn(&Variable<'_>) -> bool| {
        variables
            .iter()
            .filter(|variable| test(variable))
            .map(|variable| variable.name)
            .collect::<Vec<_>>()
    };
    let mut warnings = Vec::new();
    // A variable with NaN has a warning of its own, and says nothing of the sampler.
    let poor = names(&|variable| {
        !variable.summary.convergence.converged
            && variable.summary.convergence.notes != [Note::Missing]
    });
    if !poor.is_empty() {
        let message = format!(
            "not shown to have converged, by R-hat up to {RHAT_LIMIT} and an ESS of {ESS_PER_CHAIN} a chain: {}; run the chains longer, or reparameterise",
            some_of(poor)
        );
        warnings.push(Warning::new("not-converged", message));
    }
    if chains == 1 {
        warnings.push(Warning::new("one-chain", "there is one chain, so rhat_basic and psrf do not exist and R-hat compares only its halves"));
    }
    let codes = [
        (Note::Missing, "missing-draws"),
        (Note::Infinite, "infinite-draws"),
        (Note::Constant, "constant"),
        (Note::Stuck, "stuck"),
        (Note::TooShort, "too-short"),
        (Note::EssCapped, "ess-capped"),
        (Note::NoTail, "no-tail"),
    ];
    for (note, code) in codes {
        let noted = names(&|variable| variable.summary.convergence.notes.contains(&note));
        warnings.extend(
            (!noted.is_empty()).then(|| Warning::new(code, format!("{}: {note}", some_of(noted)))),
        );
    }
    warnings
}
