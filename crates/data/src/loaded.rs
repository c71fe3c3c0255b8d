//! A file's records, by group.

use crate::layout::is_total;
use crate::{Account, Error, Notice};

/// The records of one group.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Group<T> {
    /// Its name; `all` when the table has no groups.
    pub name: String,
    /// Its records.
    pub rows: Vec<T>,
    /// What the reader noticed about it.
    pub notices: Vec<Notice>,
    /// Why it has no records, under [`spare_other_groups`](crate::ReadOptions::spare_other_groups).
    pub failure: Option<Error>,
}

impl<T> Group<T> {
    /// Whether its name, or a part of it, is a word for a total, such as `All` or `Both sexes`.
    pub fn is_total(&self) -> bool {
        self.name.split(" / ").any(is_total)
    }

    pub(crate) fn new(name: String, rows: Vec<T>) -> Self {
        Self { name, rows, notices: Vec::new(), failure: None }
    }
}

/// A file's records, by group in order of first appearance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// The groups.
    pub groups: Vec<Group<T>>,
    /// What the reader noticed about the file as a whole.
    pub notices: Vec<Notice>,
    /// What was read, if the records came from a file.
    pub account: Option<Account>,
}

impl<T> Loaded<T> {
    /// Records that came from no file: each group's name, and its records in time order.
    pub fn new(groups: impl IntoIterator<Item = (impl Into<String>, Vec<T>)>) -> Self {
        let group = |(name, rows): (_, _)| Group::new(Into::into(name), rows);
        Self { groups: groups.into_iter().map(group).collect(), notices: Vec::new(), account: None }
    }
}

impl<T> From<Vec<T>> for Loaded<T> {
    /// One group's records, in time order.
    fn from(rows: Vec<T>) -> Self {
        Self::new([("all", rows)])
    }
}
