//! The analyses as a team's own program would call them, with no files and no flags.

mod cancelling;
mod cautions;
mod inputs;
mod pages;
mod parts;
mod settings;

use undercount_analysis::data::{Source, example};
use undercount_analysis::serde_json::Value;
use undercount_analysis::{Configure, Problem};

fn bundled(name: &str) -> Source {
    example(name).unwrap().source()
}

fn text(name: &str, contents: &str) -> Source {
    Source::from_bytes(name, contents.into())
}

fn load<S: Configure>(file: &str, overrides: Value) -> Result<S, Problem> {
    S::load(Some(&text("own.toml", file)), overrides.as_object().cloned().unwrap_or_default())
}

/// Settings from TOML.
fn set<S: Configure>(file: &str) -> S {
    load(file, Value::Null).unwrap()
}
