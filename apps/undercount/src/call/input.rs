//! From a request's data to the sources that the readers take.

use super::reply::problem;
use serde::Deserialize;
use serde_json::Value;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use undercount_analysis::any::Command;
use undercount_analysis::data::{Source, open_draws, open_ecdc};
use undercount_analysis::ode::is_typed_outside;
use undercount_analysis::{Problem, Spelling};

/// Errors count rows as a spreadsheet does, which a data frame's user must be told.
const FRAME: &str = "the data (header in row 1)";

/// At most one of these is given.
#[derive(Deserialize)]
pub(super) struct Data {
    #[serde(default)]
    paths: Vec<PathBuf>,
    columns: Option<Vec<Column>>,
    scenario: Option<Value>,
}

#[derive(Deserialize)]
struct Column {
    name: String,
    values: Vec<Value>,
}

impl Data {
    pub(super) fn sources(self, analysis: Command) -> Result<Vec<Source>, Value> {
        if let Some(columns) = self.columns {
            return Ok(vec![Source::from_bytes(FRAME, csv(&columns)?.into())]);
        } else if let Some(scenario) = self.scenario {
            let table = toml::Table::deserialize(scenario).map_err(|_| {
                problem(
                    "bad-scenario",
                    "a scenario holds only numbers, switches and tables of them, and none may be \
                     missing",
                )
            })?;
            return Ok(vec![Source::from_bytes("the scenario", table.to_string().into())]);
        }
        let opened = match (analysis, &self.paths[..]) {
            (Command::Diagnose, [_, ..]) => open_draws(&self.paths),
            (Command::Ode, [path]) => open_ecdc(path),
            _ => self.paths.iter().map(|path| Source::open(path)).collect(),
        };
        opened.map_err(|error| Problem::from(error).json(Spelling::Names))
    }
}

/// The columns as a file that leaves the reader nothing to guess.
fn csv(columns: &[Column]) -> Result<String, Value> {
    let rows = columns.first().map_or(0, |column| column.values.len());
    if let Some(odd) = columns.iter().find(|column| column.values.len() != rows) {
        let (name, first) = (&odd.name, &columns[0].name);
        return Err(problem(
            "bad-file",
            format!("the columns {first:?} and {name:?} differ in length"),
        ));
    }
    let header: Vec<_> = columns.iter().map(|column| Value::from(column.name.as_str())).collect();
    // The byte-order mark settles the encoding.
    let mut text = String::from('\u{FEFF}');
    write_row(&mut text, header.iter());
    (0..rows)
        .for_each(|row| write_row(&mut text, columns.iter().map(|column| &column.values[row])));
    Ok(text)
}

fn write_row<'a>(text: &mut String, cells: impl Iterator<Item = &'a Value>) {
    for (index, cell) in cells.enumerate() {
        text.extend((index > 0).then_some(','));
        let start = text.len();
        // Writing to a string cannot fail.
        let _ = match cell {
            Value::Null => Ok(()),
            Value::String(words) => write!(text, "\"{}\"", words.replace('"', "\"\"")),
            Value::Number(number) if number.is_f64() => {
                write!(text, "{}", number.as_f64().unwrap_or_default())
            }
            Value::Number(_) | Value::Bool(_) => write!(text, "{cell}"),
            other => write!(text, "\"{}\"", other.to_string().replace('"', "\"\"")),
        };
        // 1.234 could be 1,234 with a point for the thousands, and 1.2340 could not.
        let is_doubtful = |(whole, decimals): (&str, &str)| decimals.len() == 3 && whole.len() <= 4;
        if cell.is_f64() && text[start..].split_once('.').is_some_and(is_doubtful) {
            text.push('0');
        }
    }
    text.push('\n');
}

pub(super) fn settings(given: Value) -> Result<Source, Problem> {
    Ok(match given {
        Value::String(path) => Source::open(Path::new(&path))?,
        settings => Source::from_bytes("the settings", settings.to_string().into()),
    })
}

/// A filter's values may come as a list, where a flag parts them with commas.
pub(super) fn join_values(filters: &mut Value) {
    for values in filters.as_object_mut().into_iter().flat_map(|filters| filters.values_mut()) {
        if let Value::Array(items) = values {
            let each = items
                .iter()
                .map(|item| item.as_str().map_or_else(|| item.to_string(), str::to_owned));
            *values = each.collect::<Vec<_>>().join(",").into();
        }
    }
}

/// An outside estimate may be the path of a saved result, which the analysis takes as its text.
pub(super) fn open_results(values: &mut Value) -> Result<(), Problem> {
    match values {
        Value::Array(items) => items.iter_mut().try_for_each(open_results)?,
        Value::String(path) if !is_typed_outside(path) => {
            *path = Source::open(Path::new(path))?.text()?;
        }
        _ => {}
    }
    Ok(())
}
