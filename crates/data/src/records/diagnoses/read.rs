//! Tells a table of counts from a list of cases.

use super::columns::{self, SCHEMA};
use super::{DiagnosisYear, list, yearly};
use crate::account::Log;
use crate::reading::Reader;
use crate::table::Table;
use crate::{Error, Loaded, ReadOptions, Source};

/// Reads a table of years, or counts a list of cases into one. Years come back in order.
///
/// A table has `year` with `diagnoses` (or `early`) and `aids_at_diagnosis`, or with
/// `early_cumulative` and `late_cumulative`. A list has `diagnosis_date`. The optional columns are
/// those of [`DiagnosisYear`], and `group`.
///
/// # Errors
/// If the table cannot be read without guessing, a cumulative count falls, or a year has more late
/// diagnoses or CD4 counts than it can.
pub fn read_diagnoses(
    source: &Source,
    options: &ReadOptions,
) -> Result<Loaded<DiagnosisYear>, Error> {
    Reader { schema: &SCHEMA, of_table: Some(of_table), of_list: Some(list::read) }
        .read(source, options)
}

fn of_table(table: &Table<'_>, mut log: Log) -> Result<Loaded<DiagnosisYear>, Error> {
    columns::check(table, &mut log)?;
    let calendar = table.calendar();
    table.records(log, |rows, log| yearly::read(table, table.years(rows, &calendar, log)?, log))
}
