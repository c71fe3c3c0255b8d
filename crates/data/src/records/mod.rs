//! Typed records for each kind of input.

pub(crate) mod cases;
mod cmdstan;
pub(crate) mod coda;
pub(crate) mod designs;
pub(crate) mod diagnoses;
mod draw_file;
pub(crate) mod draw_set;
pub(crate) mod draws;
pub(crate) mod ecdc;
pub(crate) mod surveys;
mod timeline;

use crate::table::Table;
use crate::{Error, Notice};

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
}

/// A file's records, by group in order of first appearance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// The groups.
    pub groups: Vec<Group<T>>,
    /// What the reader noticed about the file as a whole.
    pub notices: Vec<Notice>,
}

impl<T> Loaded<T> {
    /// Records that came from no file: each group's name, and its records in time order.
    pub fn new(groups: impl IntoIterator<Item = (impl Into<String>, Vec<T>)>) -> Self {
        let group =
            |(name, rows): (_, _)| Group { name: Into::into(name), rows, notices: Vec::new() };
        Self { groups: groups.into_iter().map(group).collect(), notices: Vec::new() }
    }
}

impl<T> From<Vec<T>> for Loaded<T> {
    /// One group's records, in time order.
    fn from(rows: Vec<T>) -> Self {
        Self::new([("all", rows)])
    }
}

impl Table {
    /// Turns each group's rows into records.
    fn into_records<T>(
        mut self,
        convert: impl Fn(&Self, Vec<usize>, &mut Vec<Notice>) -> Result<Vec<T>, Error>,
    ) -> Result<Loaded<T>, Error> {
        let groups = self.groups()?.into_iter().map(|Group { name, rows, mut notices }| {
            Ok(Group { name, rows: convert(&self, rows, &mut notices)?, notices })
        });
        Ok(Loaded { groups: groups.collect::<Result<_, _>>()?, notices: self.notices })
    }
}
