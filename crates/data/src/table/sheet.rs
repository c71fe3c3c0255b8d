//! Cells with roles.

use crate::figures::Marks;
use crate::layout::{Body, Heading, Role, Roles};
use crate::{Error, ReadOptions};

pub(crate) struct Table<'a> {
    pub(crate) body: Body,
    pub(crate) roles: Roles,
    pub(crate) options: &'a ReadOptions,
    /// Each row's period, if that is made from two columns.
    pub(super) joined: Vec<String>,
    /// The columns that the user's filters looked at.
    pub(super) filtered: Vec<usize>,
    /// Headers that reshaping left behind.
    pub(super) left_out: Vec<String>,
    pub(super) marks: Marks,
    /// Whether it was counted from a list whose periods are mixed, and so has no order to keep.
    pub(super) is_shuffled: bool,
}

impl Table<'_> {
    #[inline]
    pub(crate) fn column(&self, role: &Role) -> Option<usize> {
        self.roles.column(role)
    }

    pub(crate) fn has(&self, role: &Role) -> bool {
        self.column(role).is_some()
    }

    /// Whether the user said which column has the role.
    pub(crate) fn is_mapped(&self, role: &Role) -> bool {
        self.options.columns.iter().any(|(name, _)| name == role.name)
    }

    /// Empty if the table has no such column.
    #[inline]
    pub(crate) fn text(&self, row: usize, role: &Role) -> &str {
        self.column(role).map_or("", |column| self.body.cell(row, column))
    }

    /// The role that labels a row.
    pub(crate) fn key(&self) -> &'static Role {
        self.roles.form.needs[0]
    }

    /// The row's label, which for most tables is its period.
    pub(crate) fn label(&self, row: usize) -> &str {
        self.joined.get(row).map_or_else(|| self.text(row, self.key()), String::as_str)
    }

    pub(crate) fn header(&self, role: &Role) -> Option<&Heading> {
        self.body.headings.get(self.column(role)?)
    }

    /// The header of a role's column, or the role's own name if there is none.
    pub(crate) fn heading(&self, role: &Role) -> &str {
        self.header(role).map_or(role.name, |heading| &heading.text)
    }

    /// The row's number in the file.
    pub(crate) fn number_of(&self, row: usize) -> u32 {
        self.body.grid.number(row)
    }

    /// The columns that have no role, and that neither group nor filter the rows.
    pub(crate) fn unused(&self) -> impl Iterator<Item = usize> {
        let used = self.used();
        (0..self.body.headings.len()).filter(move |column| !used.contains(column))
    }

    pub(super) fn used(&self) -> Vec<usize> {
        self.roles.used().chain(self.filtered.iter().copied()).collect()
    }

    pub(crate) fn error(&self, row: usize, role: &Role, problem: impl std::fmt::Display) -> Error {
        match self.column(role) {
            Some(column) => Error::new(self.body.place_of(row, column), problem),
            None => Error::new(self.body.grid.place(row).with_column(role.name), problem),
        }
    }

    /// An error about the role's whole column.
    pub(crate) fn column_error(&self, role: &Role, problem: impl std::fmt::Display) -> Error {
        Error::new(self.body.place.clone().with_column(self.heading(role)), problem)
    }
}
