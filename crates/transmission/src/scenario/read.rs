//! Builds a scenario from its file.

use super::keys::Absent;
use super::layout::{Layout, MATRICES};
use super::tree::{Entry, Item, entries};
use super::{Policy, Range, Scenario};
use crate::{Error, Venue};
use std::sync::Arc;

impl Scenario {
    /// Reads a scenario file's text.
    ///
    /// # Errors
    /// With the line, if it is not TOML, a key is unknown or missing, or values are out of range or
    /// at odds with each other.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        scenario(text)
    }
}

const FORMAT_VERSION: f64 = 1.0;
const MOST_BYTES: usize = 20_000_000;
const MOST_GROUPS: usize = 1_000;
const MOST_POLICIES: usize = 1_000;
/// Each cofactor quadruples the work.
const MOST_COFACTORS: usize = 5;
const TABLES: [&str; 4] = ["groups", "cofactors", "policies", "ranges"];

fn scenario(text: &str) -> Result<Scenario, Error> {
    if text.len() > MOST_BYTES {
        return Err(Error::at(None, "this is past the limit of 20 MB for a scenario"));
    }
    let (versions, entries): (Vec<_>, Vec<_>) = entries(text)?
        .into_iter()
        .partition(|entry| matches!(entry.path().as_str(), "version" | "format_version"));
    for entry in versions {
        if entry.number()? != FORMAT_VERSION {
            return Err(entry.fault(&format!(
                "is {}, and this release reads only version 1; a later file needs a later \
                 undercount",
                entry.number()?
            )));
        }
    }
    let layout = layout(&entries)?;
    let mut values: Vec<_> = layout.slots.iter().map(|slot| slot.1.default()).collect();
    let mut lines = vec![None; values.len()];
    let mut ranges = Vec::<Range>::new();
    let mut policies: Vec<_> = names(&entries, "policies", MOST_POLICIES)?
        .into_iter()
        .map(|name| Policy { name, venue: Venue::Open, changes: Vec::new() })
        .collect();
    if !entries.iter().any(|entry| entry.keys[0] == "syphilis") {
        values[layout.cofactor(0)..layout.cofactor(1)].copy_from_slice(&[0.0, 1.0, 1.0, 1.0]);
    }
    for entry in &entries {
        match (entry.keys[0].as_str(), entry.keys.get(1)) {
            ("ranges", Some(_)) => ranges.push(range(entry, &layout, &ranges)?),
            ("policies", Some(name)) => policies
                .iter_mut()
                .filter(|policy| policy.name == *name)
                .try_for_each(|policy| extend(policy, entry, &layout))?,
            _ => {
                for (path, value) in numbers(entry, &layout)? {
                    for slot in layout
                        .resolve_for(&path, &[value], entry.line)
                        .map_err(|error| in_wrong_table(error, entry))?
                    {
                        if lines[slot].is_some() {
                            return Err(entry.fault(&format!(
                                "sets {} a second time; keep one",
                                layout.slots[slot].0
                            )));
                        }
                        (values[slot], lines[slot]) = (value, entry.line);
                    }
                }
            }
        }
    }
    if layout.groups.is_empty() {
        return Err(Error::at(None, "there are no groups; add a table such as [groups.patrons]"));
    }
    if let Some(((path, _), _)) = layout
        .slots
        .iter()
        .zip(&values)
        .find(|(slot, value)| slot.1.absent == Absent::Required && value.is_nan())
    {
        let shared = |entry: &&Entry| {
            entry.keys.iter().zip(path.split('.')).take_while(|(a, b)| a == b).count()
        };
        let neighbour = entries.iter().rev().max_by_key(shared).filter(|entry| shared(entry) > 0);
        return Err(Error::at(
            neighbour.and_then(|entry| entry.line),
            format!("{path} is missing; add it"),
        ));
    }
    let scenario = Scenario {
        layout: Arc::new(layout),
        values,
        lines: Arc::new(lines),
        policies: Arc::new(policies),
        ranges: Arc::new(ranges),
    };
    scenario.check().map(|()| scenario)
}

/// The names of the tables under `table`, in order.
fn names(entries: &[Entry], table: &str, most: usize) -> Result<Vec<String>, Error> {
    let mut names = Vec::new();
    for entry in entries.iter().filter(|entry| entry.keys[0] == table) {
        match (entry.keys.len(), &entry.item) {
            (1, Item::Empty) => {}
            (2, Item::Empty) | (3.., _) => {
                names.extend((names.last() != Some(&entry.keys[1])).then(|| entry.keys[1].clone()))
            }
            _ => {
                return Err(entry.fault(&format!(
                    "is out of place; each of the {table} is a table, such as [{table}.NAME]"
                )));
            }
        }
        if names.len() > most {
            return Err(entry.fault(&format!("is past the limit of {most} {table}")));
        }
    }
    Ok(names)
}

fn layout(entries: &[Entry]) -> Result<Layout, Error> {
    let others = names(entries, "cofactors", MOST_COFACTORS - 1)?
        .into_iter()
        .map(|name| format!("cofactors.{name}"));
    let given = MATRICES.map(|table| {
        entries
            .iter()
            .any(|entry| entry.keys.iter().take(2).eq(table.split('.').collect::<Vec<_>>().iter()))
    });
    Ok(Layout::new(
        names(entries, "groups", MOST_GROUPS)?,
        ["syphilis".into()].into_iter().chain(others).collect(),
        given,
    ))
}

/// A misspelt table's name is the better hint, since no key under it can be right.
fn in_wrong_table(error: Error, entry: &Entry) -> Error {
    let table =
        Error::unknown(&entry.keys[0], entry.line, TABLES.into_iter().chain(["mixing", "version"]));
    match (&error, &table) {
        (Error::UnknownKey { .. }, _) if entry.keys[0] == "mixing" && entry.keys.len() < 3 => {
            entry.fault("is out of place; give the matrix as mixing.open or mixing.closed")
        }
        (Error::UnknownKey { .. }, Error::UnknownKey { near: Some(near), .. })
            if *near != entry.keys[0] && strsim::damerau_levenshtein(near, &entry.keys[0]) <= 3 =>
        {
            table
        }
        _ => error,
    }
}

/// The inputs that an entry gives: one, or a matrix as a list of rows.
fn numbers(entry: &Entry, layout: &Layout) -> Result<Vec<(String, f64)>, Error> {
    let (path, groups) = (entry.path(), &layout.groups);
    let table = format!("{path}.");
    match &entry.item {
        Item::List(rows) if MATRICES.contains(&path.as_str()) => {
            let rows: Option<Vec<_>> = rows
                .iter()
                .map(|row| row.numbers().filter(|row| row.len() == groups.len()))
                .collect();
            let rows = rows.filter(|rows| rows.len() == groups.len()).ok_or_else(|| {
                entry.fault(&format!(
                    "needs {0} rows of {0} shares, in the order of the groups",
                    groups.len()
                ))
            })?;
            let cells = groups.iter().zip(rows).flat_map(|(name, row)| {
                groups.iter().zip(row).map(move |(other, share)| (format!("{name}.{other}"), share))
            });
            Ok(cells.map(|(cell, share)| (format!("{table}{cell}"), share)).collect())
        }
        Item::Empty
            if TABLES.contains(&path.as_str())
                || layout.slots.iter().any(|slot| slot.0.starts_with(&table)) =>
        {
            Ok(Vec::new())
        }
        Item::Number(number) => Ok(vec![(path, *number)]),
        _ => layout
            .resolve(&path, entry.line)
            .map_err(|error| in_wrong_table(error, entry))
            .and(entry.number())
            .map(|_| Vec::new()),
    }
}

fn range(entry: &Entry, layout: &Layout, earlier: &[Range]) -> Result<Range, Error> {
    let path = entry.keys[1..].join(".");
    let Some(&[low, high]) = entry.item.numbers().filter(|ends| ends.is_sorted()).as_deref() else {
        return Err(entry.fault("must be two numbers, the lower first, such as [0.005, 0.03]"));
    };
    let slots = layout.resolve_for(&path, &[low, high], entry.line)?;
    let range = Range { path, low, high, slots };
    if let Some(other) = earlier.iter().find(|other| other.overlaps(&range)) {
        return Err(entry.fault(&format!("overlaps the range of {}; keep one", other.path)));
    }
    Ok(range)
}

fn extend(policy: &mut Policy, entry: &Entry, layout: &Layout) -> Result<(), Error> {
    let keys: Vec<_> = entry.keys[2..].iter().map(String::as_str).collect();
    let path = match (&keys[..], &entry.item) {
        ([] | ["set"], Item::Empty) => return Ok(()),
        (["closed"], Item::Flag(closed)) => {
            policy.venue = if *closed { Venue::Closed } else { Venue::Open };
            return Ok(());
        }
        (["closed"], _) => return Err(entry.fault("must be true or false")),
        (["set", path @ ..], _) if !path.is_empty() => path.join("."),
        _ => {
            return Err(entry.fault(
                "is not part of a policy, which has closed = true or false, and set = { \"PATH\" \
                 = VALUE }",
            ));
        }
    };
    layout.resolve_for(&path, &[entry.number()?], entry.line)?;
    policy.changes.push((path, entry.number()?));
    Ok(())
}
