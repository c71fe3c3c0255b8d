//! The `reproduce` command: the five publications, printed beside computed.

mod papers;
mod present;
mod printed;
mod sheet;

use papers::PAPERS;
use sheet::{Problem, Sheet, Simulations};
use undercount_cli::{Failure, OutputArgs, Status, json};

/// Recompute the papers' tables and figures, and compare them with what was printed
#[derive(Debug, clap::Parser)]
#[command(after_help = "Examples:\n  undercount reproduce --report papers.html\n  undercount \
                        reproduce taiwan --simulations --data-sets 20")]
pub(crate) struct Args {
    /// The publications to reproduce [default: all five]
    #[arg(value_name = "PAPER", value_parser = PAPERS.map(|paper| paper.name))]
    papers: Vec<String>,
    /// Add the Taiwan report's nine simulation tables, which take some seconds
    #[arg(long)]
    simulations: bool,
    /// How many surveys to simulate for each of those tables [default: 500, as in the report]
    #[arg(long, value_name = "N", requires = "simulations")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    data_sets: Option<u32>,
    #[command(flatten)]
    output: OutputArgs,
}

pub(crate) fn run(args: &Args) -> Result<Status, Failure> {
    let chosen =
        |name: &str| args.papers.is_empty() || args.papers.iter().any(|paper| paper == name);
    Failure::unless(chosen("taiwan"), "to taiwan", &[("--simulations", args.simulations)])?;
    let output = args.output.prepare(&[], &[])?;
    let simulations = args.simulations.then(|| Simulations {
        data_sets: args.data_sets.unwrap_or(500),
        seed: args.output.seed(),
    });
    let sheets = PAPERS.iter().filter(|paper| chosen(paper.name)).map(|paper| {
        let mut sheet = Sheet::new(paper.name, printed::parse(paper.printed)?, simulations);
        (paper.compute)(&mut sheet)?;
        sheet.compare()
    });
    let publications = sheets.collect::<Result<_, Problem>>().map_err(Failure::new)?;
    let settings = json!({
        "data_sets": simulations.map(|simulations| simulations.data_sets), "close_within": sheet::CLOSE
    });
    output.emit(&present::Reproduction { publications }, settings)
}
