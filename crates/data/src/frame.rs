//! A tidy table of results, and its CSV.

use std::borrow::Cow;
use std::io::{self, Write};
use std::rc::Rc;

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
    pub(crate) is_share: IsShare<'a>,
}

/// Whether a row's cell in a column is a share.
pub(crate) type IsShare<'a> = Rc<dyn Fn(&[Value], usize) -> bool + 'a>;

impl<'a> Frame<'a> {
    /// The rows that fit under the header of a workbook's sheet.
    pub const MOST_XLSX_ROWS: usize = 1_048_575;

    /// A row that is shorter than the columns ends in empty cells.
    pub fn new(
        columns: impl IntoIterator<Item = impl Into<String>>,
        rows: impl Iterator<Item = Vec<Value>> + 'a,
    ) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self { columns, rows: Box::new(rows), is_share: Rc::new(|_, _| false) }
    }

    /// The columns' names.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// Says which cells a workbook shows as percentages, given the row and the column's place.
    #[must_use]
    pub fn with_shares(self, is_share: impl Fn(&[Value], usize) -> bool + 'a) -> Self {
        Self { is_share: Rc::new(is_share), ..self }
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
        let columns = self.columns.into_iter().chain([name.into()]);
        Self { is_share: self.is_share, ..Self::new(columns, rows) }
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

    /// The header, and then each row at its full width.
    pub(crate) fn lines(self) -> impl Iterator<Item = Vec<Value>> + 'a {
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
}
