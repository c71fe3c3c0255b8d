//! One request's files and settings, which are held in memory until it ends.
//!
//! A request is a multipart form: the JSON of a [`Request`], and then the bytes of each file.

use crate::refusal::Refusal;
use crate::scenario::{self, Entry};
use axum::extract::Multipart;
use axum::extract::multipart::MultipartError;
use axum::http::StatusCode;
use serde::Deserialize;
use serde_json::{Map, Value};
use undercount_analysis::any::Command;
use undercount_analysis::data::{Source, example};

/// A list of a million cases takes about 60 MB.
pub(crate) const MOST_BYTES: usize = 250_000_000;
/// The name under which a scenario's form is read, and downloaded.
pub(crate) const SCENARIO_FILE: &str = "scenario.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Request {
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

pub(crate) struct Job {
    pub(crate) request: Request,
    pub(crate) sources: Vec<Source>,
}

pub(crate) fn too_large() -> Refusal {
    let message = format!(
        "the app takes up to {} MB at once; use the command line for more",
        MOST_BYTES / 1_000_000
    );
    Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, "too-large", message)
}

fn unreadable(error: MultipartError) -> Refusal {
    if error.status() == StatusCode::PAYLOAD_TOO_LARGE {
        too_large()
    } else {
        Refusal::malformed(error.body_text())
    }
}

impl Job {
    pub(crate) async fn read(mut form: Multipart) -> Result<Self, Refusal> {
        let first = form.next_field().await.map_err(unreadable)?;
        let text = first.ok_or_else(|| Refusal::malformed("the request is empty"))?.bytes().await;
        let request: Request =
            serde_json::from_slice(&text.map_err(unreadable)?).map_err(Refusal::malformed)?;
        let mut sources = Vec::new();
        for name in &request.names {
            let file = form.next_field().await.map_err(unreadable)?;
            let bytes = file.ok_or_else(|| Refusal::malformed("a file is missing"))?.bytes().await;
            sources.push(Source::from_bytes(name, bytes.map_err(unreadable)?.into()));
        }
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
