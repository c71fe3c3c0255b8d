//! A list's cells with their roles, and how many people stand behind a label.

use super::column::{Codes, Column};
use super::sealed::{FEWEST_PEOPLE, Sealed};
use crate::account::{Account, Log};
use crate::layout::personal::{COUNT, IMPUTATION};
use crate::layout::{Heading, Role, Roles, Schema, Signs};
use crate::{Error, Place, ReadOptions};

/// A column with more different values than this is no category.
const MOST_LABELS: usize = 40;
/// So many first rows are enough to tell that.
const FIRST_ROWS: usize = 2_000;

pub(crate) struct List<'a> {
    pub(super) cells: Sealed,
    pub(super) signs: Signs,
    pub(crate) schema: &'static Schema,
    pub(crate) roles: Roles,
    pub(crate) options: &'a ReadOptions,
    /// The columns that the user's filters looked at.
    pub(super) filtered: Vec<usize>,
    /// The column that tells people apart, whether or not it has the role `id`, and its codes.
    pub(super) identity: Option<(usize, Codes)>,
}

impl List<'_> {
    pub(crate) fn has(&self, role: &Role) -> bool {
        self.roles.column(role).is_some()
    }

    /// Whether the user said which column has the role.
    pub(crate) fn is_mapped(&self, role: &Role) -> bool {
        self.options.columns.iter().any(|(name, _)| name == role.name)
    }

    pub(crate) fn headings(&self) -> &[Heading] {
        self.cells.headings()
    }

    pub(crate) fn header(&self, role: &Role) -> Option<&Heading> {
        self.headings().get(self.roles.column(role)?)
    }

    /// The header of a role's column, or the role's own name if there is none.
    pub(crate) fn heading(&self, role: &Role) -> &str {
        self.header(role).map_or(role.name, |heading| &heading.text)
    }

    /// The header's.
    pub(crate) fn place(&self) -> &Place {
        self.cells.place()
    }

    pub(crate) fn sheets(&self) -> &[String] {
        self.cells.sheets()
    }

    /// The rows under the header.
    pub(crate) fn len(&self) -> usize {
        self.cells.all_rows().len()
    }

    /// Those that are people's, and that the filters keep.
    pub(crate) fn rows(&self) -> &[usize] {
        self.cells.rows()
    }

    /// The row's number in the file.
    pub(crate) fn number_of(&self, row: usize) -> u32 {
        self.cells.number(row)
    }

    /// The words are fixed ones, so they cannot hold the cell.
    pub(crate) fn error(&self, row: usize, role: &Role, problem: &'static str) -> Error {
        Error::new(self.place_of(row, self.heading(role)), problem)
    }

    pub(super) fn place_of(&self, row: usize, header: &str) -> Place {
        self.place().clone().with_row(self.number_of(row)).with_column(header)
    }

    /// An error about the role's whole column.
    pub(crate) fn column_error(&self, role: &Role, problem: &'static str) -> Error {
        Error::new(self.place().clone().with_column(self.heading(role)), problem)
    }

    pub(crate) fn used(&self) -> Vec<usize> {
        self.roles.used().chain(self.filtered.iter().copied()).collect()
    }

    /// The columns that have no role, and that neither group nor filter the rows.
    pub(crate) fn unused(&self) -> impl Iterator<Item = usize> {
        let used = self.used();
        (0..self.headings().len()).filter(move |column| !used.contains(column))
    }

    /// Empty if the list has no such column.
    pub(super) fn column(&self, role: &Role) -> Column<'_> {
        self.roles.column(role).map_or_else(Column::default, |at| Column::of(&self.cells, at))
    }

    /// How many people have each of so many `values`, counted only as far as privacy needs. A
    /// person's several rows, and the copies of an imputed list, count once.
    pub(crate) fn people_with(
        &self,
        values: usize,
        rows: impl Iterator<Item = (usize, usize)>,
    ) -> Vec<usize> {
        if let Some((_, identity)) = &self.identity {
            let mut seen = vec![([0_u32; FEWEST_PEOPLE], 0); values];
            for (row, value) in rows {
                let ((people, count), person) = (&mut seen[value], identity.at(row) as u32);
                if *count < FEWEST_PEOPLE && !people[..*count].contains(&person) {
                    people[*count] = person;
                    *count += 1;
                }
            }
            return seen.into_iter().map(|(_, count)| count).collect();
        }
        let (mut sums, counts) = (vec![0; values], self.roles.column(&COUNT));
        for (row, value) in rows {
            let count = |at| self.cells.cell(row, at).read(|text| text.parse::<f64>().ok());
            sums[value] += counts.and_then(count).map_or(1, |count| count.min(1e9) as usize);
        }
        let copies = self.column(&IMPUTATION).codes.len().max(1);
        sums.into_iter().map(|sum: usize| sum / copies).collect()
    }

    /// The labels of a column of categories that may be shown.
    pub(crate) fn labels(&self, column: usize) -> Vec<&str> {
        let (cells, rows) = (&self.cells, || self.cells.all_rows());
        if Column::new(cells, rows().take(FIRST_ROWS), column).values.len() > MOST_LABELS {
            return Vec::new();
        }
        let Column { codes, values } = Column::new(cells, rows(), column);
        let people = self.people_with(values.len(), rows().map(|row| (row, codes.at(row))));
        let labels = values.into_iter().zip(people).filter_map(|(value, count)| value.label(count));
        labels.filter(|label| !label.is_empty()).take(MOST_LABELS).collect()
    }

    pub(crate) fn account(&self, log: &mut Log) -> Account {
        let columns = self.roles.columns.iter();
        let unused = self.unused().map(|column| self.headings()[column].text.clone());
        let rows = self.cells.all_rows().end - 1;
        Account {
            columns: columns
                .map(|(role, _)| (role.name.into(), self.heading(role).into()))
                .collect(),
            rows_used: rows.saturating_sub(log.rows_skipped),
            unused_columns: unused.filter(|header| !header.is_empty()).collect(),
            is_notable: self.sheets().len() > 1,
            ..log.account(self.place(), "one row a person")
        }
    }
}
