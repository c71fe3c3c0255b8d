//! What went wrong with a file, and where.

use crate::Place;
use std::fmt;

/// The reading option that would get past an error, for an app to name in its own terms.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// Say which header has this role; the second field is the nearest header, if any is near.
    Column(String, Option<String>),
    /// Split the rows by a column; the field is one that would separate them, if there is one.
    GroupBy(Option<String>),
    /// The same, for rows that cannot be added up instead.
    KeepApart(Option<String>),
    /// Choose a sheet.
    Sheet,
    /// Name the encoding.
    Encoding,
    /// Say which mark is the decimal one.
    DecimalMark,
    /// Say whether the day or the month comes first.
    DateOrder,
    /// Say whether the positives are the new ones or all of them.
    Positives,
    /// Keep only some values of this column.
    Filter(String),
    /// The cell is suppressed, so only leaving out its group would help.
    Suppressed,
    /// Add up the rows of one year.
    Sum,
}

/// A file that cannot be read or written. It displays as the place, then the problem and its cure.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct Error {
    place: Box<Place>,
    problem: String,
    hint: Option<Hint>,
}

impl Error {
    pub(crate) fn new(place: impl Into<Place>, problem: impl fmt::Display) -> Self {
        Self { place: Box::new(place.into()), problem: problem.to_string(), hint: None }
    }

    pub(crate) fn with_hint(self, hint: impl Into<Option<Hint>>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    /// With more words after the problem.
    pub(crate) fn and(self, more: &str) -> Self {
        Self { problem: format!("{}; {more}", self.problem), ..self }
    }

    /// Where the fault is.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// What is wrong there, and the cure.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// A stable code for the kind of fault.
    pub fn code(&self) -> &'static str {
        match (&self.hint, &*self.place) {
            (Some(Hint::Column(..)), _) => "unclear-column",
            (Some(Hint::GroupBy(_) | Hint::KeepApart(_)), _) => "unclear-groups",
            (Some(Hint::Sheet), _) => "unclear-sheet",
            (Some(Hint::Encoding), _) => "unclear-encoding",
            (Some(Hint::DecimalMark), _) => "unclear-number",
            (Some(Hint::DateOrder), _) => "unclear-date",
            (Some(Hint::Positives), _) => "unclear-positives",
            (Some(Hint::Filter(_) | Hint::Sum), _) => "unclear-rows",
            (Some(Hint::Suppressed), _) | (None, Place { column: Some(_), .. }) => "bad-cell",
            (None, Place { row: Some(_), .. }) => "bad-row",
            (None, _) => "bad-file",
        }
    }

    /// The option that would help, if there is one.
    pub fn hint(&self) -> Option<&Hint> {
        self.hint.as_ref()
    }
}

/// Something the reader did or noticed that the user should know.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// A stable code, such as `uneven-rounds`.
    pub code: &'static str,
    /// What happened, in words.
    pub message: String,
}

impl Notice {
    pub(crate) fn new(code: &'static str, message: String) -> Self {
        Self { code, message }
    }
}
