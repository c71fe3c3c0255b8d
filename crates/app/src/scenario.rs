//! Between a scenario's TOML and the flat list that its form edits.

use crate::refusal::Refusal;
use serde::{Deserialize, Serialize};
use toml::{Table, Value};
use undercount_analysis::data::Source;
use undercount_analysis::transmission::Settings;
use undercount_analysis::{Configure, Problem};

/// No scenario nests its tables so deeply.
const MOST_KEYS: usize = 8;

/// One value and the keys that lead to it. A list keeps their order, which JavaScript's objects do not.
#[derive(Serialize, Deserialize)]
pub(crate) struct Entry {
    keys: Vec<String>,
    value: Value,
}

/// Values that the model would refuse are kept, so that they can be mended in the form.
pub(crate) fn from_toml(source: &Source) -> Result<Vec<Entry>, Refusal> {
    let text = source.text().map_err(Problem::from)?;
    let table = text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or("");
        let line = 1 + before.matches('\n').count();
        let (file, fault) = (source.name(), error.message());
        let message = format!("{file}, line {line}: this is no scenario file: {fault}");
        Refusal::new("bad-scenario", message)
    })?;
    let mut entries = Vec::new();
    flatten(table, &[], &mut entries);
    Ok(entries)
}

fn flatten(table: Table, before: &[String], entries: &mut Vec<Entry>) {
    for (key, value) in table {
        let keys = [before, &[key]].concat();
        match value {
            Value::Table(inner) if !inner.is_empty() => flatten(inner, &keys, entries),
            // JSON has no such numbers.
            Value::Float(number) if !number.is_finite() => {
                entries.push(Entry { keys, value: number.to_string().into() })
            }
            value => entries.push(Entry { keys, value }),
        }
    }
}

/// Text such as `15,000` or `25%` is read as it is after `--set`. Other text stays, so that the
/// scenario's own reader can say what is wrong with it.
fn untyped(keys: &[String], value: &Value) -> Result<Value, Refusal> {
    let (path, Some(text)) = (keys.join("."), value.as_str()) else { return Ok(value.clone()) };
    let given = serde_json::Map::from_iter([("set".into(), serde_json::json!({ &path: text }))]);
    match Settings::load(None, given) {
        Ok(settings) => Ok(settings.set[0].into()),
        Err(problem) if text.parse::<f64>().is_ok_and(f64::is_finite) => Err(problem.into()),
        Err(_) => Ok(value.clone()),
    }
}

pub(crate) fn to_toml(entries: &[Entry]) -> Result<String, Refusal> {
    let mut top = Table::new();
    for Entry { keys, value } in entries {
        let twice = || {
            Refusal::new(
                "bad-scenario",
                format!("{} is given twice; rename or remove one", keys.join(".")),
            )
        };
        let (last, before) = keys
            .split_last()
            .filter(|_| keys.len() <= MOST_KEYS)
            .ok_or_else(|| Refusal::malformed("a scenario has no such key"))?;
        let table = before.iter().try_fold(&mut top, |table, key| {
            table.entry(key).or_insert(Table::new().into()).as_table_mut()
        });
        if table.ok_or_else(twice)?.insert(last.clone(), untyped(keys, value)?).is_some() {
            return Err(twice());
        }
    }
    Ok(top.to_string())
}
