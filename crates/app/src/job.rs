//! One request's files and settings, which are held in memory until it ends.

use crate::refusal::Refusal;
use crate::scenario::{self, Entry};
use serde::Deserialize;
use serde_json::{Map, Value, json};
use undercount_analysis::any::Command;
use undercount_analysis::data::{Source, example};

/// The name under which a scenario's form is read, and downloaded.
pub(crate) const SCENARIO_FILE: &str = "scenario.toml";

/// What the page asks for.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    pub(crate) analysis: Command,
    #[serde(default)]
    pub(crate) settings: Map<String, Value>,
    /// The files' names, which are only ever text for messages.
    #[serde(default)]
    pub(crate) names: Vec<String>,
    pub(crate) example: Option<String>,
    pub(crate) scenario: Option<Vec<Entry>>,
    /// Whether the page lacks the table as these settings read it.
    #[serde(default)]
    pub(crate) wants_table: bool,
}

impl Request {
    /// # Errors
    /// Unless it is the JSON that the page sends.
    pub fn parse(json: &[u8]) -> Result<Self, Refusal> {
        serde_json::from_slice(json).map_err(Refusal::malformed)
    }

    /// How many files come with it.
    pub fn files(&self) -> usize {
        self.names.len()
    }
}

/// A request with its files.
pub struct Job {
    pub(crate) request: Request,
    pub(crate) sources: Vec<Source>,
}

/// The entries of the scenario that a job holds, for its form.
///
/// # Errors
/// Unless it holds one file of TOML.
pub fn open_scenario(job: &Job) -> Result<Value, Refusal> {
    match &job.sources[..] {
        [source] => Ok(json!({ "entries": scenario::from_toml(source)? })),
        _ => Err(Refusal::new("bad-file", "a scenario is one file")),
    }
}

impl Job {
    /// `files` are the bytes of each file that the request names.
    ///
    /// # Errors
    /// If a file or the example is missing, or a scenario's form names something twice.
    pub fn new(request: Request, files: Vec<Vec<u8>>) -> Result<Self, Refusal> {
        if files.len() != request.files() {
            return Err(Refusal::malformed("a file is missing"));
        }
        let named = request.names.iter().zip(files);
        let mut sources: Vec<_> =
            named.map(|(name, bytes)| Source::from_bytes(name, bytes)).collect();
        if let Some(name) = &request.example {
            sources.push(
                example(name)
                    .ok_or_else(|| Refusal::malformed("there is no such example"))?
                    .source(),
            );
        }
        if let Some(entries) = &request.scenario {
            sources.push(Source::from_bytes(SCENARIO_FILE, scenario::to_toml(entries)?.into()));
        }
        Ok(Self { request, sources })
    }
}
