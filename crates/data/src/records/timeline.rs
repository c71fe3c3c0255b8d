//! Puts a group's rows in time order.

use crate::number::is_missing;
use crate::period::{is_period, is_uneven, times};
use crate::quote::quoted;
use crate::table::Table;
use crate::{DateOrder, Error, Hint, Notice};
use std::collections::HashMap;

/// Rows in order, each with its time if the labels are years or dates.
pub(super) type Timeline = Vec<(usize, Option<f64>)>;

impl Table {
    fn label(&self, row: usize) -> &str {
        self.text(row, self.header.form[0])
    }

    /// The order of day and month that the whole column allows, if only one does.
    pub(super) fn date_order(&self) -> Option<DateOrder> {
        let reads = |row: usize, order| times([self.label(row)].into_iter(), order).is_some();
        self.rows.iter().find_map(|&row| {
            match (reads(row, DateOrder::DayFirst), reads(row, DateOrder::MonthFirst)) {
                (true, false) => Some(DateOrder::DayFirst),
                (false, true) => Some(DateOrder::MonthFirst),
                _ => None,
            }
        })
    }

    pub(super) fn timeline(
        &self,
        mut rows: Vec<usize>,
        order: Option<DateOrder>,
        notices: &mut Vec<Notice>,
    ) -> Result<Timeline, Error> {
        let role = self.header.form[0];
        if self.ends_in_sums(&rows) {
            let number = rows.pop().map_or(0, |row| self.grid.number(row));
            notices.push(Notice::new(
                "skipped-row",
                format!("row {number} is the sum of the rows above, so it was skipped as a total"),
            ));
        }
        let is_empty =
            |row: usize| self.header.form[1..].iter().all(|role| is_missing(self.text(row, role)));
        // A subheading among dated rows is no round, and must not stop them being sorted.
        let any_dated = rows.iter().any(|&row| is_period(self.label(row)));
        rows.retain(|&row| {
            !is_empty(row)
                || if any_dated { is_period(self.label(row)) } else { !self.label(row).is_empty() }
        });
        if let Some(&row) = rows.iter().find(|&&row| is_missing(self.label(row))) {
            return Err(self.error(
                row,
                role,
                format!("the {role} is missing; fill it in, or remove the row"),
            ));
        }
        let sorted = |order| {
            let mut line: Timeline = rows
                .iter()
                .copied()
                .zip(times(rows.iter().map(|&row| self.label(row)), order)?.into_iter().map(Some))
                .collect();
            line.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap_or(std::cmp::Ordering::Equal));
            Some(line)
        };
        let line = match order.map_or_else(
            || (sorted(DateOrder::DayFirst), sorted(DateOrder::MonthFirst)),
            |order| (sorted(order), None),
        ) {
            (Some(one), Some(other)) => {
                if let Some((&(row, _), _)) = one.iter().zip(&other).find(|(a, b)| a.0 != b.0) {
                    let problem = format!(
                        "{} could be day/month or month/day, and the order of the rows depends on which",
                        quoted(self.label(row))
                    );
                    return Err(self.error(row, role, problem).with_hint(Hint::DateOrder));
                }
                if is_uneven(&one.iter().filter_map(|entry| entry.1).collect::<Vec<_>>()) {
                    other
                } else {
                    one
                }
            }
            (Some(line), None) | (None, Some(line)) => line,
            (None, None) => {
                notices.extend(self.doubt_order(&rows, any_dated));
                rows.iter().map(|&row| (row, None)).collect()
            }
        };
        self.refuse_repeats(&line)?;
        Ok(line)
    }

    /// Labels keep the file's order; say so if they look as though they should not.
    fn doubt_order(&self, rows: &[usize], any_dated: bool) -> Option<Notice> {
        let number = |&row: &usize| {
            self.label(row)
                .split(|c: char| !c.is_ascii_digit())
                .find_map(|digits| digits.parse::<u64>().ok())
        };
        let falling = rows
            .iter()
            .map(number)
            .collect::<Option<Vec<_>>>()
            .is_some_and(|numbers| !numbers.is_sorted());
        let odd = rows.iter().find(|&&row| !is_period(self.label(row))).or(rows.first())?;
        let message = format!(
            "{} does not read as a year or date like the rest, so rows were kept in the file's order; check that it is the order in time",
            quoted(self.label(*odd))
        );
        (any_dated || falling).then(|| Notice::new("unsorted-periods", message))
    }

    fn refuse_repeats(&self, line: &Timeline) -> Result<(), Error> {
        let mut seen = HashMap::new();
        for &(row, time) in line {
            let Some(first) = seen
                .insert(time.map(f64::to_bits).ok_or_else(|| self.label(row).to_lowercase()), row)
            else {
                continue;
            };
            let separates = |&column: &usize| {
                self.header.columns.iter().all(|used| used.1 != column)
                    && self.grid.cell(row, column + self.shift)
                        != self.grid.cell(first, column + self.shift)
                    && self.grid.cell(row, column + self.shift).contains(char::is_alphabetic)
            };
            let column = (0..self.grid.width(self.header.row))
                .find(separates)
                .map(|column| self.grid.cell(self.header.row, column).to_owned());
            let problem = format!(
                "{} repeats row {}; add the two together, or put them in separate groups",
                quoted(self.label(row)),
                self.grid.number(first)
            );
            return Err(self
                .error(row, self.header.form[0], problem)
                .with_hint(Hint::GroupBy(column)));
        }
        Ok(())
    }

    /// The one notice for a group's rows that have no counts.
    pub(super) fn skipped(&self, rows: &[usize], code: &'static str) -> Option<Notice> {
        let labels = crate::quote::listed(rows.iter().map(|&row| self.label(row)));
        (!rows.is_empty())
            .then(|| Notice::new(code, format!("skipped for having no counts: {labels}")))
    }
}
