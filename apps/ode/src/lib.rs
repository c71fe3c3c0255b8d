#![doc = include_str!("../README.md")]

pub mod survival;

pub use undercount_analysis::ode::{Custom, model};
pub use undercount_cli as cli;

use undercount_analysis::ode::{self, Settings};
use undercount_cli::data::{Source, open_ecdc};
use undercount_cli::{Failure, InputArgs, JobArgs, Status};

/// Estimate the undiagnosed from yearly diagnoses
///
/// The table needs the column year, with diagnoses and aids_at_diagnosis or with early_cumulative
/// and late_cumulative. Add CD4 counts if you have them: cd4_500, cd4_350_499, cd4_200_349 and
/// cd4_under_200. It may have group, deaths, emigrated, diagnosed_abroad, born_abroad, recent,
/// aids_cases, completeness, on_treatment, suppressed and population. A list of cases with a
/// diagnosis_date is read too, and so is the ECDC HIV modelling tool's folder or zip.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    version,
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount ode --example northland --total --report \
                  northland.html\n  undercount ode --example taiwan --method constant --from \
                  1993 --project-to 2010 --threshold 10000"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// Also save the yearly counts that were fitted, as CSV
    #[arg(long, value_name = "FILE")]
    counts: Option<std::path::PathBuf>,

    /// Write the draws of --engine mcmc as CSV, for R's posterior or `undercount diagnose`
    #[arg(long, value_name = "FILE")]
    draws: Option<std::path::PathBuf>,

    #[command(flatten)]
    job: JobArgs<Settings>,
}

/// Runs `ode`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    run_with(args, &Custom::new())
}

/// Runs `ode` with your own parts in place of the defaults.
///
/// # Errors
/// On bad usage or input.
pub fn run_with(args: &Args, custom: &Custom) -> Result<Status, Failure> {
    let written: Vec<_> = args.counts.iter().chain(&args.draws).cloned().collect();
    let (mut settings, output) = args.job.prepare(args.input.file.as_slice(), &written)?;
    settings.engine.draws |= args.draws.is_some();
    for value in settings.model.outside.iter_mut().filter(|value| !ode::is_typed_outside(value)) {
        *value = Source::open(value.as_ref())?.text()?;
    }
    let sources = match &args.input.file {
        Some(path) => open_ecdc(path)?,
        None => vec![args.input.open("ode")?],
    };
    let analysis = ode::run(&sources, &settings, custom, &output.progress())?;
    let analysis = if args.counts.is_some() { analysis.saving_counts() } else { analysis };
    output.show_and(analysis, |analysis| {
        if let Some(path) = &args.counts {
            output.save(path, |writer| analysis.counts().write_csv(writer))?;
        }
        match args.draws.as_ref().zip(analysis.draws()) {
            Some((path, draws)) => output.save(path, |writer| draws.write_csv(writer)),
            None => Ok(()),
        }
    })
}
