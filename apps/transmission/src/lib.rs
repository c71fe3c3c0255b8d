#![doc = include_str!("../README.md")]

mod analysis;
mod custom;
mod figures;
mod paper;
mod present;
mod sweep;
mod tables;
mod words;

pub use custom::Custom;
pub use paper::paper_figures;
pub use {undercount_cli as cli, undercount_transmission as model};

use analysis::Analysis;
use undercount_cli::{Failure, InputArgs, OutputArgs, Status, json, parse, serde_json};
use undercount_transmission::Scenario;

/// Compare new infections with a venue open and closed
///
/// The file is a TOML scenario; `undercount example bathhouse` prints one to start from. A PATH is
/// a key with its tables, such as groups.patrons.condom_use; groups.*.condom_use is every group's.
#[derive(Debug, Clone, clap::Parser)]
#[command(
    name = "undercount-transmission",
    version,
    allow_negative_numbers = true,
    after_help = "Examples:\n  undercount transmission --example bathhouse --act-reduction 0.5 --report bathhouse.html\n  undercount transmission --example bathhouse --sweep groups.patrons.within_share=0.5:1:6\n  undercount transmission --example bathhouse --years 10 --set dynamics.exit_rate=0.03"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,

    /// Override an input (repeatable)
    #[arg(long, value_name = "PATH=VALUE", value_parser = change)]
    set: Vec<(String, f64)>,

    /// The share of the venue's acts that closure stops; the rest move elsewhere [default: 0]
    #[arg(long, value_name = "SHARE", value_parser = parse::share)]
    act_reduction: Option<f64>,

    /// Count risk by partnership, with this many acts with each non-main partner [default: by act]
    #[arg(long, value_name = "N", value_parser = parse::between(1.0, 1e6))]
    acts_per_partner: Option<f64>,

    /// Try N values of an input; give it twice for a grid
    #[arg(long, value_name = "PATH=LO:HI:N", value_parser = sweep::axis)]
    sweep: Vec<sweep::SweepAxis>,

    /// Also run each policy for this many years, so that new infections infect others
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=200))]
    years: Option<u32>,

    /// How many times to sample the scenario's ranges; 0 skips them [default: 10000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..=100_000_000))]
    samples: Option<u64>,

    /// The probability that intervals hold
    #[arg(long, default_value_t = 0.95, value_parser = parse::level)]
    level: f64,

    #[command(flatten)]
    output: OutputArgs,
}

fn change(text: &str) -> Result<(String, f64), String> {
    let (path, value) = parse::assignment(text)?;
    Ok((path, parse::number(&value)?))
}

impl Args {
    fn scenario(&self) -> Result<Scenario, Failure> {
        let source = self.input.open("transmission")?;
        let scenario = Scenario::from_toml(&source.text()?).map_err(|error| {
            let line = error.line().map_or(String::new(), |line| format!(", line {line}"));
            Failure::new(format!("{}{line}: {error}", source.name())).with_help(
                "`undercount example bathhouse` prints a scenario with every key explained",
            )
        })?;
        let flags = [
            ("closure.act_reduction", self.act_reduction),
            ("partnership.acts", self.acts_per_partner),
        ];
        let given = flags.into_iter().filter_map(|(path, value)| Some((path.to_owned(), value?)));
        let changes: Vec<_> = given.chain(self.set.iter().cloned()).collect();
        scenario.with_all(&changes).map_err(|error| Failure::flag("--set", error))
    }
}

/// Runs `transmission`.
///
/// # Errors
/// On bad usage or input.
pub fn run(args: &Args) -> Result<Status, Failure> {
    run_with(args, &Custom::new())
}

/// Runs `transmission` with your own parts in place of the defaults.
///
/// # Errors
/// On bad usage or input.
pub fn run_with(args: &Args, custom: &Custom) -> Result<Status, Failure> {
    let output = args.output.prepare(args.input.file.as_slice(), &[])?;
    let scenario = args.scenario()?;
    let sampled = args.samples.is_some_and(|samples| samples > 0);
    Failure::unless(
        !scenario.ranges().is_empty(),
        "to a scenario with [ranges]",
        &[("--samples", sampled)],
    )?;
    let analysis = Analysis::new(args, custom, &scenario)?;
    let settings = json!({
        "act_reduction": scenario.get("closure.act_reduction"),
        "years": args.years,
        "samples": analysis.uncertainty.as_ref().map(|found| found.samples + found.invalid),
        "level": args.level,
        "mixing": custom.mixing.as_deref().unwrap_or("venue"),
        "scenario": scenario.inputs().collect::<serde_json::Value>(),
    });
    output.emit(&analysis, settings)
}
