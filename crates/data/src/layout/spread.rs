//! Gathers single values into rows, with a column for each indicator.

use super::body::{Body, Origin};
use super::heading::{Heading, MOST_COLUMNS};
use crate::Error;
use crate::cells::Grid;
use indexmap::IndexSet;
use std::collections::HashMap;

/// One value, with what it is of.
pub(crate) struct Fact<'a> {
    /// The labels of the row that it belongs to, each with where it stood.
    pub(crate) keys: Vec<(&'a str, Origin)>,
    pub(crate) indicator: &'a str,
    pub(crate) value: (&'a str, Origin),
}

/// A table with the columns `keys`, and then the indicators. A value whose cell is taken starts
/// another row with the same keys, so that nothing is lost and the repeat is found like any other.
pub(crate) fn spread<'a>(
    from: &Body,
    keys: &[&str],
    facts: impl Iterator<Item = Fact<'a>>,
    shape: &'static str,
) -> Result<Body, Error> {
    let (mut indicators, mut labels) = (IndexSet::new(), IndexSet::new());
    let (mut repeats, mut places) = (HashMap::<_, usize>::new(), HashMap::new());
    let mut rows = Vec::<Vec<(usize, &str, Origin)>>::new();
    for fact in facts {
        let column = keys.len() + indicators.insert_full(fact.indicator).0;
        if column >= MOST_COLUMNS {
            return Err(Error::new(
                &from.place,
                "there are over 100,000 indicators, which is the limit; keep only those needed",
            ));
        }
        let label = labels.insert_full(fact.keys.iter().map(|key| key.0).collect::<Vec<_>>()).0;
        let repeat = repeats.entry((label, column)).or_default();
        let row = *places.entry((label, *repeat)).or_insert_with(|| {
            let keys = fact.keys.iter().enumerate();
            rows.push(keys.map(|(column, &(text, origin))| (column, text, origin)).collect());
            rows.len() - 1
        });
        *repeat += 1;
        rows[row].push((column, fact.value.0, fact.value.1));
    }
    let (mut grid, mut origins) =
        (Grid::new(from.grid.name.clone(), from.grid.delimiter), Vec::new());
    grid.sheets.clone_from(&from.grid.sheets);
    for mut cells in rows {
        let number = cells[keys.len()].2.row;
        cells.sort_by_key(|cell| cell.0);
        for (column, text, origin) in cells.into_iter().filter(|cell| !cell.1.is_empty()) {
            grid.put(column, text);
            origins.push(origin);
        }
        grid.end_row(number as usize)?;
    }
    Ok(Body {
        headings: keys
            .iter()
            .copied()
            .chain(indicators)
            .map(|text| Heading::new(&[text]))
            .collect(),
        place: from.place.clone(),
        shape,
        origins,
        former: from.headings.clone(),
        ..Body::new(grid, 0..0)
    })
}

/// A sheet's far corner can make millions of values out of few cells, so their number is limited.
pub(super) fn check_size(body: &Body, values: usize) -> Result<(), Error> {
    const MOST_VALUES: usize = 5_000_000;
    match values > MOST_VALUES {
        true => Err(Error::new(
            &body.place,
            "a table that must be turned or spread may hold 5 million values; keep only those needed",
        )),
        false => Ok(()),
    }
}

impl Body {
    /// A label with where it stands.
    pub(crate) fn located(&self, row: usize, column: usize) -> (&str, Origin) {
        (self.label(row, column), Origin { row: self.grid.number(row), column: column as u32 })
    }
}
