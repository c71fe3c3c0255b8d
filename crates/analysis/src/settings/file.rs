//! Settings files: TOML, JSON, or an earlier JSON result.

use crate::Problem;
use serde_json::{Map, Value};
use undercount_data::{Place, Source};

/// What a file holds.
#[derive(Default)]
pub(super) struct Contents {
    pub(super) settings: Map<String, Value>,
    /// The result that the settings came with; null for a plain settings file.
    pub(super) result: Value,
}

pub(super) fn read(source: &Source) -> Result<Contents, Problem> {
    let text = source.text()?;
    let fail = |line: usize, reason: &str| {
        Problem::new("bad-settings-file", reason)
            .at(Place::from(source.name()).with_row(line as u32))
            .with_hint("settings are TOML, JSON, or an earlier JSON result")
    };
    let settings: Map<_, _> = if text.trim_start().starts_with('{') {
        serde_json::from_str(&text).map_err(|error| fail(error.line(), &error.to_string()))?
    } else {
        let table: toml::Table = text.parse().map_err(|error: toml::de::Error| {
            let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or("");
            fail(1 + before.matches('\n').count(), error.message())
        })?;
        from_table(table)
    };
    Ok(match settings.get("settings") {
        Some(Value::Object(inner)) if settings.contains_key("version") => {
            Contents { settings: inner.clone(), result: settings.into() }
        }
        _ => Contents { settings, result: Value::Null },
    })
}

fn from_table(table: toml::Table) -> Map<String, Value> {
    table.into_iter().map(|(key, value)| (key, from_toml(value))).collect()
}

fn from_toml(value: toml::Value) -> Value {
    match value {
        toml::Value::String(text) => text.into(),
        toml::Value::Integer(number) => number.into(),
        toml::Value::Float(number) if number.is_finite() => number.into(),
        // JSON would make these null, which means the default.
        toml::Value::Float(number) => number.to_string().into(),
        toml::Value::Boolean(state) => state.into(),
        toml::Value::Datetime(date) => date.to_string().into(),
        toml::Value::Array(items) => items.into_iter().map(from_toml).collect(),
        toml::Value::Table(table) => from_table(table).into(),
    }
}
