//! The dates in a list of people.

use crate::layout::Role;
use crate::number::is_missing;
use crate::period::{Calendar, Period, Unit, is_unknown};
use crate::table::Table;
use crate::{Error, Hint};
use std::ops::RangeInclusive;

/// Databases write a date outside these years, such as 1900-01-01, for one that is not known.
const REAL_YEARS: RangeInclusive<i32> = 1901..=2999;

/// All of a table's columns of dates, which share one order of day and month.
pub(super) struct Dates<'a> {
    table: &'a Table<'a>,
    calendar: Calendar,
}

impl<'a> Dates<'a> {
    pub(super) fn new(table: &'a Table<'a>, roles: &[&Role]) -> Self {
        let columns = roles.iter().filter_map(|role| table.column(role));
        let cells = columns.flat_map(|column| {
            table.body.rows.iter().map(move |&row| table.body.cell(row, column))
        });
        Self {
            table,
            calendar: Calendar::of_dates(
                cells.filter(|text| !text.is_empty()),
                table.options.date_order,
            ),
        }
    }

    /// `None` if it is not known. An error never quotes the cell, which is part of a person's record.
    pub(super) fn get(&self, row: usize, role: &Role) -> Result<Option<Period>, Error> {
        let text = self.table.text(row, role);
        if is_missing(text) {
            return Ok(None);
        }
        let fail = |problem: &str| self.table.error(row, role, problem);
        match self
            .calendar
            .period(text)
            .filter(|period| !period.is_fiscal && period.unit != Unit::Round)
        {
            Some(period)
                if self.calendar.is_in_doubt()
                    && self.calendar.periods(text).any(|other| other != Some(period)) =>
            {
                Err(fail("the dates could be day/month or month/day").with_hint(Hint::DateOrder))
            }
            Some(period) => Ok(REAL_YEARS.contains(&period.year()).then_some(period)),
            None if is_unknown(text) => Ok(None),
            None => Err(fail(
                "this is not a date like the others; write it as, say, 2004-07-25, 2004-07, 2004-Q3 or 2004",
            )),
        }
    }
}
