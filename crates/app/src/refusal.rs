//! Why a request has no result, in the form of an analysis's own problems.

use serde_json::{Value, json};
use undercount_analysis::{Problem, Spelling};

/// A fault for the page to show.
#[derive(Debug)]
pub struct Refusal(Value);

impl Refusal {
    /// From a stable code and a message.
    pub fn new(code: &str, message: impl ToString) -> Self {
        Self(json!({ "code": code, "message": message.to_string() }))
    }

    /// For a request that the page would never send.
    pub fn malformed(message: impl ToString) -> Self {
        Self::new("bad-request", message)
    }

    /// Its code.
    pub fn code(&self) -> &str {
        self.0["code"].as_str().unwrap_or_default()
    }

    /// As the page takes it: an object with the key `problem`.
    pub fn line(&self) -> Value {
        json!({ "problem": self.0 })
    }
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        Self(problem.json(Spelling::Words))
    }
}
