//! What a command hands over to be shown.

use serde::Serialize;
use undercount_data::{Frame, Notice};
use undercount_report::Report;

/// A reason to read a result with care.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// A stable code, for programs.
    pub code: &'static str,
    /// What is wrong and what to do, for people.
    pub message: String,
}

impl Warning {
    /// A warning from its code and its message.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl From<Notice> for Warning {
    fn from(notice: Notice) -> Self {
        let cure = if notice.code == "encoding-guessed" {
            "; if that is wrong, pass --encoding"
        } else {
            ""
        };
        Self::new(notice.code, notice.message + cure)
    }
}

impl std::fmt::Display for Warning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} [{}]", self.message, self.code)
    }
}

/// Several JSON objects as one, for a command's settings.
pub fn merge(parts: impl IntoIterator<Item = serde_json::Value>) -> serde_json::Value {
    let objects = parts.into_iter().filter_map(|part| {
        if let serde_json::Value::Object(fields) = part { Some(fields) } else { None }
    });
    objects.flatten().collect()
}

/// A command's result, in each of the forms it can be asked for. Only those asked for are made.
pub trait Outcome {
    /// The JSON object's fields. The version and the settings are added to them.
    fn json(&self) -> impl Serialize;

    /// The tidy table for CSV and xlsx.
    fn frame(&self) -> Frame<'_>;

    /// The result for people. Without `figures` it is bound for the terminal, and may be briefer.
    fn report(&self, figures: bool) -> Report;

    /// The warnings, for standard error and the top of the page.
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// A line for each part that could not be done. Any makes the exit status 1.
    fn failures(&self) -> Vec<String> {
        Vec::new()
    }
}
