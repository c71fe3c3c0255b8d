//! Follow-up times.

use crate::header::{GROUP, Kind, Role, Schema};
use crate::number::{Readings, is_missing};
use crate::quote::quoted;
use crate::table::Table;
use crate::{Error, Loaded, Notice, ReadOptions, Source};

const SCHEMA: Schema = Schema {
    roles: &[
        Role(
            "time",
            Kind::Amount,
            "duration followup followuptime survivaltime futime years months weeks days",
        ),
        Role("event", Kind::Label, "status died dead death outcome"),
        GROUP,
    ],
    forms: &[&["time", "event"]],
};

/// One person's follow-up.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// How long they were followed.
    pub time: f64,
    /// Whether follow-up ended in the event, rather than being censored.
    pub event: bool,
}

impl Case {
    /// A follow-up from its length and its end.
    pub fn new(time: f64, event: bool) -> Self {
        Self { time, event }
    }
}

/// Reads `time` and `event`, and optionally `group`.
///
/// # Errors
/// If the table cannot be read without guessing, or an event is neither yes nor no.
pub fn read_cases(source: &Source, options: &ReadOptions) -> Result<Loaded<Case>, Error> {
    Table::read(source, &SCHEMA, options)?.into_records(|table, rows, notices| {
        let mut cases = Vec::with_capacity(rows.len());
        for &row in &rows {
            let text = table.text(row, "event");
            let time = match table.number(row, "time")? {
                Some(time) => time,
                None if is_missing(text) => continue,
                None => {
                    return Err(table.error(
                        row,
                        "time",
                        "the time is missing; fill it in, or remove the row",
                    ));
                }
            };
            let readings = Readings::new(text);
            let event = match (readings.point.or(readings.comma), text.to_lowercase().as_str()) {
                (Some(1.0), _) | (_, "true" | "t" | "yes" | "y" | "event" | "dead" | "died") => {
                    true
                }
                (Some(0.0), _) | (_, "false" | "f" | "no" | "n" | "censored" | "alive") => false,
                _ => return Err(table.error(
                    row,
                    "event",
                    format!(
                        "{} is not an event code; write 1 for an event and 0 for a censored case",
                        quoted(text)
                    ),
                )),
            };
            cases.push(Case { time, event });
        }
        if cases.len() < rows.len() {
            notices.push(Notice::new(
                "skipped-row",
                format!(
                    "{} rows with neither a time nor an event were skipped",
                    rows.len() - cases.len()
                ),
            ));
        }
        Ok(cases)
    })
}
