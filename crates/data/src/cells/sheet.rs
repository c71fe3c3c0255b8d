//! What the three kinds of workbook share.

use super::grid::Grid;
use crate::number::from_sheet;
use crate::source::{MOST_BYTES, too_large};
use crate::{Error, Place, Source};
use calamine::DataRef;

/// Stands in a cell whose formula was never worked out.
pub(crate) const UNSTORED: &str = "#FORMULA!";
pub(super) const MOST_COLUMNS: usize = 16_384;
const MOST_SHEETS: usize = 1_000;

/// Whether a cell holds one of a spreadsheet's errors, such as `#N/A` or `#DIV/0!`.
pub(crate) fn is_error(text: &str) -> bool {
    let is_code = |c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || "#/!?_".contains(c);
    text == "#N/A"
        || (text.starts_with('#') && text.ends_with(['!', '?']) && text.chars().all(is_code))
}

pub(super) fn check_sheets(source: &str, count: usize) -> Result<(), Error> {
    let problem = "this passes the limit of 1,000 sheets; keep only the one that is needed";
    if count > MOST_SHEETS { Err(Error::new(source, problem)) } else { Ok(()) }
}

pub(super) struct Sheet {
    pub(super) grid: Grid,
    pub(super) is_hidden: bool,
    /// The row being filled and its next free column, both from 0.
    next: (usize, usize),
}

impl Sheet {
    pub(super) fn new(source: &Source, name: &str, is_hidden: bool) -> Self {
        let place = Place { sheet: Some(name.into()), ..source.name().into() };
        Self { grid: Grid::new(place, None), is_hidden, next: (0, 0) }
    }

    pub(super) fn name(&self) -> &str {
        self.grid.name.sheet.as_deref().unwrap_or("")
    }

    /// Adds a cell after all the others.
    pub(super) fn add(&mut self, row: usize, column: usize, text: &str) -> Result<(), Error> {
        if text.is_empty() {
            return Ok(());
        } else if (row, column) < self.next || column >= MOST_COLUMNS {
            let problem = "this workbook is damaged (its cells are out of order); save it again";
            return Err(Error::new(&self.grid.name, problem));
        } else if row > self.next.0 {
            self.grid.end_row(self.next.0 + 1)?;
        }
        self.grid.check_room(0, 1, text.len())?;
        self.grid.put(column, text);
        self.next = (row, column + 1);
        Ok(())
    }

    /// Ends the sheet and adds it to the workbook's others.
    pub(super) fn join(mut self, others: &mut Vec<Self>) -> Result<(), Error> {
        self.grid.end_row(self.next.0 + 1)?;
        check_sheets(&self.grid.name.source, others.len() + 1)?;
        let size: usize = others.iter().chain([&self]).map(|sheet| sheet.grid.size()).sum();
        if size > MOST_BYTES as usize {
            return Err(too_large(&self.grid.name.source));
        }
        others.push(self);
        Ok(())
    }
}

/// A percent sign in a number format multiplies what is shown, unless it is quoted, escaped, or
/// only there for its width.
pub(super) fn scales_by_100(format: &str) -> bool {
    let bare = ["\\%", "_%", "*%"]
        .iter()
        .fold(format.to_owned(), |format, inert| format.replace(inert, ""));
    bare.split('"').step_by(2).any(|unquoted| unquoted.contains('%'))
}

pub(super) fn number(value: f64, is_percent: bool) -> String {
    if is_percent { format!("{}%", from_sheet(100.0 * value)) } else { from_sheet(value) }
}

pub(super) fn text(value: &DataRef<'_>, is_percent: bool) -> String {
    match value {
        DataRef::Int(value) => number(*value as f64, is_percent),
        DataRef::Float(value) => number(*value, is_percent),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(time) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
