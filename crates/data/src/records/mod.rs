//! Typed records for each kind of input.

pub(crate) mod cases;
mod cmdstan;
mod coda;
pub(crate) mod designs;
pub(crate) mod diagnoses;
mod draw_file;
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
