//! Where something is in a file.

use crate::quote::quoted;
use std::fmt;

/// A file, and as much of a cell's address in it as is known.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The source's name.
    pub source: String,
    /// The workbook's sheet.
    pub sheet: Option<String>,
    /// The row or line, counted from 1 as the user sees it.
    pub row: Option<u32>,
    /// The column's header.
    pub column: Option<String>,
}

impl Place {
    /// The same source, at this row.
    #[must_use]
    pub fn with_row(self, row: u32) -> Self {
        Self { row: Some(row), ..self }
    }

    pub(crate) fn with_column(self, header: &str) -> Self {
        Self { column: Some(header.into()), ..self }
    }
}

impl From<&str> for Place {
    fn from(source: &str) -> Self {
        Self { source: source.into(), ..Self::default() }
    }
}

impl From<&String> for Place {
    fn from(source: &String) -> Self {
        source.as_str().into()
    }
}

impl From<&std::path::Path> for Place {
    fn from(path: &std::path::Path) -> Self {
        (&path.display().to_string()).into()
    }
}

impl From<&Self> for Place {
    fn from(place: &Self) -> Self {
        place.clone()
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source)?;
        self.sheet.iter().try_for_each(|sheet| write!(f, ", sheet {}", quoted(sheet)))?;
        self.row.iter().try_for_each(|row| write!(f, ", row {row}"))?;
        self.column.iter().try_for_each(|column| write!(f, ", column {}", quoted(column)))
    }
}
