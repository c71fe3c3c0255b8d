//! The `example` command.

use std::path::PathBuf;
use undercount_cli::data::{EXAMPLES, Example, Frame, save};
use undercount_cli::report::{Report, Section, Table};
use undercount_cli::{Failure, Status, find_example, json, to_stdout};

/// List the bundled data sets, or print one
#[derive(Debug, clap::Parser)]
#[command(
    after_help = "Examples:\n  undercount example\n  undercount example taipei --output survey.csv"
)]
pub(crate) struct Args {
    /// The data set to print, as the file that its command reads
    name: Option<String>,

    /// How to print the list; json also wraps a data set with its citation
    #[arg(long, value_parser = ["table", "csv", "json"], default_value = "table")]
    format: String,

    /// Write to this file instead
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(crate) fn run(args: &Args) -> Result<Status, Failure> {
    let chosen = args.name.as_deref().map(|name| find_example(name, None)).transpose()?;
    let entry = |e: &Example| {
        json!({
            "name": e.name, "command": e.command, "about": e.about, "citation": e.citation, "text": e.text
        })
    };
    let write = |out: &mut dyn std::io::Write| match (chosen, args.format.as_str()) {
        (_, "json") => {
            let examples: Vec<_> =
                chosen.map_or(EXAMPLES, std::slice::from_ref).iter().map(entry).collect();
            writeln!(
                out,
                "{:#}",
                json!({ "version": env!("CARGO_PKG_VERSION"), "settings": {}, "examples": examples })
            )
        }
        (Some(example), _) => out.write_all(example.text.as_bytes()),
        (None, "csv") => {
            let rows = EXAMPLES
                .iter()
                .map(|e| [e.name, e.command, e.about, e.citation].map(Into::into).into());
            Frame::new(["name", "command", "about", "citation"], rows).write_csv(out)
        }
        (None, _) => out.write_all(list().to_text().as_bytes()),
    };
    match &args.output {
        Some(path) if path.is_file() => {
            return Err(Failure::new(format!(
                "{} exists, and may hold your own edits",
                path.display()
            ))
            .with_help("choose another name, or remove it first"));
        }
        Some(path) => save(path, write)?,
        None => to_stdout(write)?,
    }
    Ok(Status::Done)
}

fn list() -> Report {
    let rows = EXAMPLES
        .iter()
        .map(|e| vec![e.name.into(), e.command.into(), format!("{}. {}.", e.about, e.citation)]);
    let mut report = Report::new("Bundled data sets");
    report.sections.push(
        Section::new("").table(Table::new(["Name", "Command", "Data and source"], rows)).text(
            "Run one with `undercount COMMAND --example NAME`, or print it with `undercount \
             example NAME`.",
        ),
    );
    report
}
