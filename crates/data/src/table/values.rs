//! Reads cells as numbers.

use super::sheet::Table;
use crate::Error;
use crate::figures::{Fault, LARGEST_COUNT, Marks};
use crate::layout::{Kind, Role};
use crate::quote::quoted;

impl Table<'_> {
    /// The cell without the percentage that follows its count under a header such as `n (%)`.
    fn figure(&self, row: usize, column: usize) -> &str {
        let text = self.body.cell(row, column);
        match self.body.headings[column].has_both && text.ends_with(')') {
            true => text.split_once('(').map_or(text, |(count, _)| count.trim_end()),
            false => text,
        }
    }

    pub(super) fn weigh_decimal_marks(&mut self) {
        let table = &*self;
        let columns = table.roles.columns.iter().filter(|(role, _)| role.kind.is_number());
        let cells = columns.flat_map(|&(role, column)| {
            table.body.rows.iter().map(move |&row| (role.kind, table.figure(row, column)))
        });
        self.marks = Marks::weigh(cells, self.body.grid.delimiter, self.options.decimal);
    }

    /// One cell's value, checked against its role's kind; `None` if it is missing.
    pub(crate) fn cell_value(&self, row: usize, role: &Role) -> Result<Option<f64>, Error> {
        self.column(role).map_or(Ok(None), |column| self.value_at(row, column, role.kind))
    }

    pub(crate) fn value_at(
        &self,
        row: usize,
        column: usize,
        kind: Kind,
    ) -> Result<Option<f64>, Error> {
        let text = self.figure(row, column);
        self.marks.value(text, kind).map_err(|fault| {
            let problem = match fault {
                Fault::TwoReadings(small, large) => format!("could mean {small} or {large}"),
                _ => fault.words().into(),
            };
            Error::new(self.body.place_of(row, column), format!("{} {problem}", quoted(text)))
                .with_hint(fault.hint())
        })
    }

    /// The sum over one period's `rows`; `None` if it is missing from them all.
    pub(crate) fn value(&self, rows: &[usize], role: &Role) -> Result<Option<f64>, Error> {
        let (mut sum, mut blank) = (None, None);
        for &row in rows {
            match self.cell_value(row, role)? {
                Some(value) => *sum.get_or_insert(0.0) += value,
                None => blank = blank.or(Some(row)),
            }
        }
        match (sum, blank) {
            (Some(_), Some(row)) => Err(self.error(
                row,
                role,
                "this is blank, but other rows that are added to it are not; fill it in, with 0 \
                 if there were none",
            )),
            (Some(sum), _) if sum > LARGEST_COUNT => {
                Err(self.error(rows[0], role, "the sum is over the limit of 10^9"))
            }
            _ => Ok(sum),
        }
    }

    pub(crate) fn count(&self, rows: &[usize], role: &Role) -> Result<Option<u64>, Error> {
        Ok(self.value(rows, role)?.map(|count| count as u64))
    }

    /// Two values that must both be given, or both be missing.
    pub(crate) fn pair(
        &self,
        rows: &[usize],
        [one, other]: [&Role; 2],
    ) -> Result<Option<(f64, f64)>, Error> {
        let (missing, given) = match (self.value(rows, one)?, self.value(rows, other)?) {
            (Some(_), None) => (other, one),
            (None, Some(_)) => (one, other),
            (first, second) => return Ok(first.zip(second)),
        };
        let problem = format!(
            "{} is missing though {} is {}; fill it in, or leave both blank to skip the row",
            missing.name,
            given.name,
            self.text(rows[0], given)
        );
        Err(self.error(rows[0], missing, problem))
    }
}
