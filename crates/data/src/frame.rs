//! A tidy table of results, as CSV or xlsx.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use std::borrow::Cow;
use std::io::{self, Write};

/// A sheet with more rows than this is streamed.
const MOST_HELD_ROWS: usize = 5_000;

/// One cell of results.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Text, which stays text in a spreadsheet.
    Text(String),
    /// A finite number.
    Number(f64),
    /// An empty cell.
    Missing,
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_finite() { Self::Number(number) } else { Self::Missing }
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

/// Named columns, and rows that are made as they are written, so that none need be held.
pub struct Frame<'a> {
    columns: Vec<String>,
    rows: Box<dyn Iterator<Item = Vec<Value>> + 'a>,
}

impl<'a> Frame<'a> {
    /// The rows that fit under the header of a workbook's sheet.
    pub const MOST_XLSX_ROWS: usize = 1_048_575;

    /// A row that is shorter than the columns ends in empty cells.
    pub fn new(
        columns: impl IntoIterator<Item = impl Into<String>>,
        rows: impl Iterator<Item = Vec<Value>> + 'a,
    ) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), rows: Box::new(rows) }
    }

    /// With one more column at the end, which holds `value` in every row, unless it has one of that name.
    #[must_use]
    pub fn or_with_column(self, name: &str, value: Value) -> Self {
        if self.columns.iter().any(|own| own == name) {
            return self;
        }
        let width = self.columns.len();
        let rows = self.rows.map(move |mut row| {
            row.resize(width, Value::Missing);
            row.push(value.clone());
            row
        });
        Self::new(self.columns.into_iter().chain([name.into()]), rows)
    }

    /// Each column's name and cells.
    pub fn into_columns(self) -> Vec<(String, Vec<Value>)> {
        let mut columns: Vec<_> =
            self.columns.iter().map(|name| (name.clone(), Vec::new())).collect();
        for row in self.lines().skip(1) {
            columns.iter_mut().zip(row).for_each(|(column, cell)| column.1.push(cell));
        }
        columns
    }

    fn lines(self) -> impl Iterator<Item = Vec<Value>> + 'a {
        let width = self.columns.len();
        let padded = self.rows.map(move |mut row| {
            row.resize(width, Value::Missing);
            row
        });
        [self.columns.into_iter().map(Value::Text).collect()].into_iter().chain(padded)
    }

    /// Writes UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    ///
    /// # Errors
    /// If `writer` fails.
    pub fn write_csv(self, writer: impl Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(writer);
        for line in self.lines() {
            let cells = line.iter().map(|value| match value {
                Value::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
                    Cow::from(format!("'{text}").into_bytes())
                }
                Value::Text(text) => text.as_bytes().into(),
                Value::Number(number) if *number == 0.0 || (1e-6..1e15).contains(&number.abs()) => {
                    number.to_string().into_bytes().into()
                }
                Value::Number(number) => format!("{number:e}").into_bytes().into(),
                Value::Missing => b"".into(),
            });
            writer.write_record(cells).map_err(|error| match error.into_kind() {
                csv::ErrorKind::Io(error) => error,
                other => io::Error::other(format!("{other:?}")),
            })?;
        }
        writer.flush()
    }

    /// Writes a workbook with one sheet for each named frame.
    ///
    /// # Errors
    /// If a frame is too large for a sheet, or `writer` fails.
    pub fn write_xlsx(sheets: Vec<(&str, Self)>, mut writer: impl Write) -> io::Result<()> {
        let build = || {
            let mut workbook = Workbook::new();
            for (name, frame) in sheets {
                let mut lines = frame.lines();
                let first: Vec<_> = lines.by_ref().take(MOST_HELD_ROWS).collect();
                // A streamed sheet goes through a temporary file, which a small one can do without.
                let sheet = match first.len() < MOST_HELD_ROWS {
                    true => workbook.add_worksheet(),
                    false => workbook.add_worksheet_with_constant_memory()?,
                };
                sheet
                    .set_name(name)?
                    .set_freeze_panes(1, 0)?
                    .set_row_format(0, &Format::new().set_bold())?;
                for column in 0..first[0].len() {
                    sheet.set_column_width(
                        column as u16,
                        width(first.iter().map(|line| &line[column])),
                    )?;
                }
                fill(sheet, first.into_iter().chain(lines))?;
            }
            workbook.save_to_buffer()
        };
        let bytes =
            build().map_err(|error| io::Error::other(format!("{error} Write CSV instead.")))?;
        writer.write_all(&bytes)
    }
}

/// In characters.
fn width<'a>(values: impl Iterator<Item = &'a Value>) -> f64 {
    const OF_A_NUMBER: usize = 11;
    const WIDEST: usize = 80;
    let lengths =
        values.map(
            |value| if let Value::Text(text) = value { text.chars().count() } else { OF_A_NUMBER },
        );
    (lengths.max().unwrap_or(0).min(WIDEST) + 2) as f64
}

fn fill(sheet: &mut Worksheet, lines: impl Iterator<Item = Vec<Value>>) -> Result<(), XlsxError> {
    for (line, row) in lines.zip(0..) {
        for (value, column) in line.into_iter().zip(0..) {
            match value {
                Value::Text(text) => sheet.write_string(row, column, text)?,
                Value::Number(number) => sheet.write_number(row, column, number)?,
                Value::Missing => continue,
            };
        }
    }
    Ok(())
}
