//! One of the ECDC tool's files: a row for each year, and a column for each population.

use crate::account::Log;
use crate::cells::{Grid, Score};
use crate::layout::{Body, Form, Kind, Role, Roles, load_counts};
use crate::number::{Readings, is_missing};
use crate::period::is_period;
use crate::quote::{listed, quoted};
use crate::records::diagnoses::{When, YEAR};
use crate::table::Table;
use crate::{Error, ReadOptions, Source};
use indexmap::IndexMap;
use std::collections::BTreeMap;

const COUNT: Role = Role::new("count", Kind::Amount, "a population's count");
const FORM: Form = Form::new(&[&YEAR, &COUNT], &[]);

pub(super) struct File<'a> {
    pub(super) table: Table<'a>,
    /// Each population's column, by its normalised name.
    pub(super) populations: IndexMap<String, usize>,
    /// By year.
    pub(super) rows: BTreeMap<Option<i32>, (When, usize)>,
}

impl<'a> File<'a> {
    pub(super) fn read(
        source: &Source,
        options: &'a ReadOptions,
        log: &mut Log,
    ) -> Result<Self, Error> {
        let is_units = |cell: &str| is_missing(cell) || cell.starts_with(['(', '[']);
        let first_year = |grid: &Grid| {
            (1..grid.len()).find(|&row| grid.width(row) > 1 && is_period(grid.cell(row, 0)))
        };
        let rate = |grid: &Grid| Score {
            found: usize::from(first_year(grid).is_some()),
            ..Score::default()
        };
        let grid = load_counts(source, options, log, false, rate)?;
        let header = first_year(&grid)
            .and_then(|first| (0..first).rfind(|&row| !is_units(grid.cell(row, 1))));
        let Some(header) =
            header.filter(|&row| grid.filled_width(row) > 1 && !is_period(grid.cell(row, 0)))
        else {
            return Err(Error::new(
                &source.name,
                "this needs a header row, then rows of a year and a count for each population",
            ));
        };
        let body = Body::new(grid, header..header + 1);
        if body.grid.filled_width(header) > body.headings.len() {
            return Err(Error::new(
                &body.place,
                "there are over 100,000 populations, which is the limit; split the files",
            ));
        }
        let mut populations = IndexMap::new();
        for (column, heading) in
            body.headings.iter().enumerate().skip(1).filter(|(_, heading)| !heading.text.is_empty())
        {
            if populations.insert(heading.key.clone(), column).is_some() {
                return Err(Error::new(
                    &body.place,
                    format!("two populations are called {}; rename one", quoted(&heading.text)),
                ));
            }
        }
        // Every column is evidence of the decimal mark.
        let columns = [(&YEAR, 0)]
            .into_iter()
            .chain(populations.values().map(|&column| (&COUNT, column)))
            .collect();
        let mut table =
            Table::new(body, Roles { form: &FORM, columns, group_by: Vec::new() }, options);
        table.choose_rows(&[], log)?;
        let years = table.years(table.body.rows.clone(), &table.calendar(), log)?;
        let rows =
            years.into_iter().map(|(when, entry)| (when.year(), (when, entry.rows[0]))).collect();
        Ok(Self { table, populations, rows })
    }

    /// The column of the population that `other` has in its `column`. Two lone populations are the
    /// same, whatever their names.
    pub(super) fn matching(&self, other: &Self, column: usize) -> Result<usize, Error> {
        let heading = &other.table.body.headings[column];
        let only = self
            .populations
            .values()
            .next()
            .filter(|_| self.populations.len() == 1 && other.populations.len() == 1);
        self.populations.get(&heading.key).or(only).copied().ok_or_else(|| {
            let names =
                listed(self.populations.values().map(|&column| self.table.body.heading(column)));
            let problem = format!(
                "there is no population {}, only {names}; all the files need the same ones",
                quoted(&heading.text)
            );
            Error::new(&self.table.body.grid.name, problem)
        })
    }

    /// A population's counts. The tool writes a missing count as a negative one.
    pub(super) fn series(&self, column: usize) -> Result<Series, Error> {
        let mut cells = BTreeMap::new();
        for (&year, &(_, row)) in &self.rows {
            let text = self.table.body.cell(row, column);
            if text.starts_with(['-', '−']) && Readings::new(text).is_number() {
                cells.insert(year, None);
            } else if let Some(count) = self.table.value_at(row, column, COUNT.kind)? {
                cells.insert(year, Some(count));
            }
        }
        Ok(Series(cells))
    }

    pub(super) fn error(&self, year: Option<i32>, column: usize, problem: String) -> Error {
        Error::new(self.table.body.place_of(self.rows[&year].1, column), problem)
    }
}

/// One population's cells by year, without the blank ones. `None` is a count marked as missing.
pub(super) struct Series(BTreeMap<Option<i32>, Option<f64>>);

impl Series {
    /// The count that is written for the year.
    pub(super) fn written(&self, year: Option<i32>) -> Option<f64> {
        *self.0.get(&year)?
    }

    pub(super) fn is_blank(&self, year: Option<i32>) -> bool {
        !self.0.contains_key(&year)
    }

    /// The last count that is written before the year.
    pub(super) fn before(&self, year: Option<i32>) -> Option<f64> {
        self.0.range(Some(i32::MIN)..Some(year?)).rev().find_map(|(_, count)| *count)
    }

    /// As the tool has it, a blank or an absent year after the first count is nought.
    pub(super) fn count(&self, year: Option<i32>) -> Option<f64> {
        if self.is_blank(year) { self.before(year).map(|_| 0.0) } else { self.written(year) }
    }
}
