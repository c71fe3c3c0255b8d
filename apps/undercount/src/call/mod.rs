//! What the Python and R packages talk to, so that they need neither flags nor temporary files.
//!
//! A request is JSON on standard input. The reply is one line of JSON on standard output, which has
//! a `problem` if there is no result. After the reply to `run` comes the result's own JSON. Packages
//! of an earlier release may call this, so fields are only ever added.

mod input;
mod reply;

use input::Data;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use std::io::{self, Read};
use undercount_analysis::any::Command;
use undercount_analysis::{Problem, Spelling, Unwatched};
use undercount_cli::{Failure, Status, to_stdout};

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Request {
    Run(Box<Run>),
    /// The bundled data set of this name.
    Example(String),
    /// Every analysis's settings, and the examples.
    Describe {},
}

#[derive(Deserialize)]
struct Run {
    analysis: Command,
    #[serde(flatten)]
    data: Data,
    #[serde(default)]
    keywords: Map<String, Value>,
    /// The path of a settings file, or the settings of an earlier result.
    settings: Option<Value>,
    /// The columns that were durations, and come in years.
    #[serde(default)]
    durations: Vec<String>,
    /// Whether to draw the page and the main figure too.
    #[serde(default)]
    page: bool,
}

pub(crate) fn run() -> Result<Status, Failure> {
    let mut text = Vec::new();
    io::stdin().read_to_end(&mut text).map_err(Failure::new)?;
    let request = serde_json::from_slice(&text)
        .map_err(|error| Failure::new(format!("the request is not understood: {error}")))?;
    drop(text);
    let (line, result) = match request {
        Request::Run(run) => {
            analyse(*run).unwrap_or_else(|problem| (json!({ "problem": problem }), Vec::new()))
        }
        Request::Example(name) => (reply::example(&name), Vec::new()),
        Request::Describe {} => (reply::description(), Vec::new()),
    };
    to_stdout(|out| writeln!(out, "{line}").and_then(|()| out.write_all(&result)))
        .map(|()| Status::Done)
}

fn analyse(
    Run { analysis, data, mut keywords, settings, durations, page }: Run,
) -> Result<(Value, Vec<u8>), Value> {
    let described = |problem: Problem| problem.json(Spelling::Names);
    let sources = data.sources(analysis)?;
    let file = settings.map(input::settings).transpose().map_err(described)?;
    keywords.get_mut("where").into_iter().for_each(input::join_values);
    keywords.get_mut("outside").map(input::open_results).transpose().map_err(described)?;
    let finished =
        analysis.run(&sources, file.as_ref(), keywords, &Unwatched).map_err(described)?;
    let mut result = Vec::new();
    finished.write_json(&mut result).map_err(|error| reply::problem("not-written", error))?;
    let mut line = reply::of_run(finished, &result, page)?;
    line["warnings"]
        .as_array_mut()
        .into_iter()
        .for_each(|all| all.extend(reply::in_years(&durations)));
    Ok((line, result))
}
