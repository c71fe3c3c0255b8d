//! A column as its different values, so that each is read once however many rows have it.

use super::sealed::{Private, Sealed};
use indexmap::IndexSet;
use std::hash::Hash;

/// For each of the grid's rows, the number of its value, in order of first appearance.
#[derive(Clone, Default)]
pub(super) struct Codes {
    by_row: Vec<u32>,
    /// How many rows have each value.
    pub(super) rows: Vec<u32>,
}

impl Codes {
    /// With the different values. `rows` are in order.
    pub(super) fn of<K: Hash + Eq>(
        rows: impl Iterator<Item = usize>,
        value: impl Fn(usize) -> K,
    ) -> (Self, Vec<K>) {
        let (mut codes, mut values) = (Self::default(), IndexSet::new());
        for row in rows {
            let code = values.insert_full(value(row)).0;
            codes.by_row.resize(row, 0);
            codes.by_row.push(code as u32);
            codes.rows.resize(values.len(), 0);
            codes.rows[code] += 1;
        }
        (codes, values.into_iter().collect())
    }

    /// 0 where there is no such column.
    #[inline]
    pub(super) fn at(&self, row: usize) -> usize {
        self.by_row.get(row).map_or(0, |&code| code as usize)
    }

    /// How many different values there are.
    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }
}

#[derive(Default)]
pub(super) struct Column<'a> {
    pub(super) codes: Codes,
    pub(super) values: Vec<Private<'a>>,
}

impl<'a> Column<'a> {
    pub(super) fn new(cells: &'a Sealed, rows: impl Iterator<Item = usize>, column: usize) -> Self {
        let (codes, values) = Codes::of(rows, |row| cells.cell(row, column).without_time());
        Self { codes, values }
    }

    /// Of the rows that are people's.
    pub(super) fn of(cells: &'a Sealed, column: usize) -> Self {
        Self::new(cells, cells.rows().iter().copied(), column)
    }
}
