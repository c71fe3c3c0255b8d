//! A TOML file as a flat list of values, each with its path and line.

use crate::Error;
use toml::de::{DeTable, DeValue};

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Item {
    Number(f64),
    Text(String),
    Flag(bool),
    List(Vec<Item>),
    /// A table with nothing in it.
    Empty,
    Other,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub(super) keys: Vec<String>,
    pub(super) item: Item,
    pub(super) line: Option<usize>,
}

impl Entry {
    pub(super) fn path(&self) -> String {
        self.keys.join(".")
    }

    pub(super) fn fault(&self, problem: &str) -> Error {
        Error::at(self.line, format!("{} {problem}", self.path()))
    }

    pub(super) fn number(&self) -> Result<f64, Error> {
        match &self.item {
            Item::Number(number) => Ok(*number),
            Item::Text(text) => Err(self.fault(&format!(
                "is the text {text:?}; write a plain number such as 0.25, with no quotes"
            ))),
            _ => Err(self.fault("must be a number")),
        }
    }
}

impl Item {
    pub(super) fn numbers(&self) -> Option<Vec<f64>> {
        let Self::List(items) = self else { return None };
        items
            .iter()
            .map(|item| if let Self::Number(number) = item { Some(*number) } else { None })
            .collect()
    }
}

pub(super) fn entries(text: &str) -> Result<Vec<Entry>, Error> {
    let breaks: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
    let line = |offset: usize| breaks.partition_point(|&at| at < offset) + 1;
    let root = DeTable::parse(text).map_err(|error| {
        let line = error.span().map(|span| line(span.start));
        let own = line.and_then(|line| text.lines().nth(line - 1)).unwrap_or("").trim();
        // A table may be given by mistake, and its rows may be people.
        let shown = match own.contains('=') || own.starts_with('[') {
            true => format!("{:?}", own.chars().take(80).collect::<String>()),
            false => "this".into(),
        };
        Error::at(line, format!("{shown} is not valid TOML: {}", error.message()))
    })?;
    let mut entries = Vec::new();
    walk(root.get_ref(), &[], &line, &mut entries);
    Ok(entries)
}

fn walk(
    table: &DeTable<'_>,
    above: &[String],
    line: &dyn Fn(usize) -> usize,
    entries: &mut Vec<Entry>,
) {
    for (key, value) in table {
        let keys = [above, &[key.get_ref().to_string()]].concat();
        match value.get_ref() {
            DeValue::Table(inner) if !inner.is_empty() => walk(inner, &keys, line, entries),
            value => {
                entries.push(Entry { keys, item: item(value), line: Some(line(key.span().start)) })
            }
        }
    }
}

fn item(value: &DeValue<'_>) -> Item {
    match value {
        DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix())
            .map_or(Item::Other, |whole| Item::Number(whole as f64)),
        DeValue::Float(number) => number.as_str().parse().map_or(Item::Other, Item::Number),
        DeValue::String(text) => Item::Text(text.to_string()),
        DeValue::Boolean(flag) => Item::Flag(*flag),
        DeValue::Array(items) => {
            Item::List(items.iter().map(|value| item(value.get_ref())).collect())
        }
        DeValue::Table(inner) if inner.is_empty() => Item::Empty,
        _ => Item::Other,
    }
}
