#![doc = include_str!("../README.md")]

pub mod calibrate;
mod custom;
mod draws;
mod engine;
mod figures;
mod fitting;
mod method;
mod present;
mod proxy;
mod sensitivity;
pub mod simulate;
mod tables;
mod words;

pub use custom::Custom;
pub use {undercount_cli as cli, undercount_removal as model};

use engine::EngineArgs;
use fitting::Job;
use method::MethodArgs;
use proxy::ProxyArgs;
use std::path::PathBuf;
use undercount_cli::data::read_surveys;
use undercount_cli::{Failure, Groups, InputArgs, OutputArgs, Progress, Status, TableArgs, parse};

/// Estimate a hidden infected population from repeated surveys
///
/// The table needs the columns period, tested and positive (or percent_positive). It may have
/// group, known (living cases known from any source) and survival.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    version,
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount removal --example taipei --group-size 2000:6000 --report taipei.html\n  undercount removal --example thailand --survival 0.9 --output thailand.xlsx"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// The share of the infected who survive from one round to the next [default: 1]
    #[arg(long, value_name = "SHARE", value_parser = parse::share)]
    survival: Option<f64>,

    /// The share of the known column that belongs to this group [default: 1]
    #[arg(long, value_name = "SHARE", value_parser = parse::share)]
    known_share: Option<f64>,

    /// Show how the estimate moves with the method, priors, dispersion and survival
    #[arg(long)]
    sensitivity: bool,

    /// Write joint posterior draws as CSV, for R's posterior or `undercount diagnose`
    #[arg(long, value_name = "FILE")]
    draws: Option<PathBuf>,

    #[command(flatten)]
    method: MethodArgs,

    #[command(flatten)]
    engine: EngineArgs,

    #[command(flatten)]
    proxy: ProxyArgs,

    #[command(flatten)]
    table: TableArgs,

    #[command(flatten)]
    output: OutputArgs,
}

/// Runs `removal`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    run_with(args, &Custom::new())
}

/// Runs `removal` with your own parts in place of the defaults.
///
/// # Errors
/// On bad usage or input.
pub fn run_with(args: &Args, custom: &Custom) -> Result<Status, Failure> {
    let method = args.method.resolve(custom)?;
    let engine = args.engine.resolve(custom, args.output.seed(), args.draws.is_some())?;
    let output = args.output.prepare(args.input.file.as_slice(), args.draws.as_slice())?;
    let loaded = read_surveys(&args.input.open("removal")?, &args.proxy.options(&args.table))?;
    args.proxy.check(&loaded)?;

    let rounds = || loaded.groups.iter().flat_map(|group| &group.rows);
    let by_round = rounds().any(|round| round.survival.is_some());
    Failure::unless(
        !by_round,
        "to a table with no survival column",
        &[("--survival", args.survival.is_some())],
    )?;
    Failure::unless(
        rounds().any(|round| round.known.is_some()),
        "to a table with a known column",
        &[("--known-share", args.known_share.is_some())],
    )?;
    if args.draws.is_some() {
        engine.check_room_for_draws(rounds().count() + loaded.groups.len())?;
    }

    let job =
        Job { args, method, engine, survival: (!by_round).then(|| args.survival.unwrap_or(1.0)) };
    let progress = Progress::new(
        "Fitting",
        (loaded.groups.len() as u64).saturating_mul(job.engine.steps() + 1),
    );
    let groups = Groups::fit(loaded, &progress, |index, rounds, warnings| {
        job.fit(index, rounds, warnings, &progress)
    });
    let status = output.emit(&present::Estimates { job: &job, groups: &groups }, job.settings())?;
    if let Some(path) = args.draws.as_ref().filter(|_| groups.fitted().next().is_some()) {
        output.save(path, |writer| draws::frame(&groups).write_csv(writer))?;
    }
    Ok(status)
}
