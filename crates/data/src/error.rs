//! What went wrong with a file, and where.

use std::fmt;

/// The reading option that would get past an error, for an app to name in its own terms.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// Say which header has this role; the second field is the nearest header, if any is near.
    Column(String, Option<String>),
    /// Split the rows by a column; the field is one that would separate them, if there is one.
    GroupBy(Option<String>),
    /// Choose a sheet.
    Sheet,
    /// Name the encoding.
    Encoding,
    /// Say which mark is the decimal one.
    DecimalMark,
    /// Say whether the day or the month comes first.
    DateOrder,
}

/// A file that cannot be read or written. It displays as the place, then the problem and its cure.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct Error {
    place: String,
    problem: String,
    hint: Option<Hint>,
}

impl Error {
    pub(crate) fn new(place: impl fmt::Display, problem: impl fmt::Display) -> Self {
        Self { place: place.to_string(), problem: problem.to_string(), hint: None }
    }

    pub(crate) fn with_hint(self, hint: Hint) -> Self {
        Self { hint: Some(hint), ..self }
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

/// A user's text in quotes, shortened and with control characters made visible.
pub(crate) fn quoted(text: &str) -> String {
    let visible =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let shown: String = text.chars().take(60).map(visible).collect();
    format!("\"{shown}{}\"", if text.chars().nth(60).is_some() { "…" } else { "" })
}

/// The first few of many texts, quoted.
pub(crate) fn listed<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let mut shown: Vec<_> = texts.into_iter().take(13).map(quoted).collect();
    if let Some(last) = shown.get_mut(12) {
        *last = "…".into();
    }
    shown.join(", ")
}
