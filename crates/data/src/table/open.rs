//! The steps in their order, and the account of them.

use super::sheet::Table;
use crate::account::{Account, Log};
use crate::figures::Marks;
use crate::layout::{Body, Filter, Matcher, PLAIN, Role, Roles, Schema, Shape, filters, reshape};
use crate::number::is_number;
use crate::outcomes::is_absent;
use crate::quote::quoted;
use crate::{Error, ReadOptions};

impl<'a> Table<'a> {
    pub(crate) fn new(body: Body, roles: Roles, options: &'a ReadOptions) -> Self {
        Self {
            body,
            roles,
            options,
            joined: Vec::new(),
            filtered: Vec::new(),
            left_out: Vec::new(),
            marks: Marks::default(),
            is_shuffled: false,
        }
    }

    /// With no roles until it is [opened](Self::open).
    pub(crate) fn unread(body: Body, schema: &Schema, options: &'a ReadOptions) -> Self {
        Self::new(body, Roles::none(schema), options)
    }

    /// Counts that were made from a list of people. Their rows are all data.
    pub(crate) fn counted(
        body: Body,
        roles: Roles,
        is_shuffled: bool,
        options: &'a ReadOptions,
    ) -> Self {
        let mut table = Self { is_shuffled, ..Self::new(body, roles, options) };
        table.weigh_decimal_marks();
        table.join_periods(&mut Log::default());
        table
    }

    /// Reshapes it, finds the roles and chooses the rows.
    pub(crate) fn open(
        &mut self,
        shape: Shape,
        schema: &Schema,
        log: &mut Log,
    ) -> Result<(), Error> {
        let (options, mut filters) = (self.options, filters(self.options));
        self.left_out = reshape(&mut self.body, shape, schema, options, &mut filters, log)?;
        let (matcher, place) =
            (Matcher::new(&self.body.headings, schema, options), &self.body.place);
        self.roles = matcher.roles(place)?;
        let is_taken = |&(role, column): &(&Role, usize)| {
            !role.needs_numbers || self.is_mapped(role) || self.holds_numbers(column, log)
        };
        self.roles.columns = self.roles.columns.iter().copied().filter(is_taken).collect();
        let column_of = |(header, values): Filter<'a>| Ok((matcher.only(header, place)?, values));
        let filters = filters.into_iter().map(column_of).collect::<Result<Vec<_>, Error>>()?;
        self.filtered = filters.iter().map(|filter| filter.0).collect();
        log.note_doubtful(&matcher.doubtful(&self.used()));
        self.choose_rows(&filters, log)
    }

    /// Whether all its filled cells are plain numbers. If only some are, the user is told.
    fn holds_numbers(&self, column: usize, log: &mut Log) -> bool {
        let cells = self.body.rows.iter().map(|&row| self.body.cell(row, column));
        let (numbers, others): (Vec<_>, Vec<_>) = cells
            .filter(|text| !is_absent(text))
            .partition(|text| is_number(text) && !text.contains('%'));
        if !others.is_empty() && others.iter().chain(&numbers).any(|text| is_number(text)) {
            let header = quoted(self.body.heading(column));
            log.note(
                "column-unread",
                format!("{header} holds more than counts, so it was not used"),
            );
        }
        others.is_empty()
    }

    /// Each of the `filters` is a column and the values to keep.
    pub(crate) fn choose_rows(
        &mut self,
        filters: &[(usize, &str)],
        log: &mut Log,
    ) -> Result<(), Error> {
        if !self.body.is_reshaped() {
            // A group may be called `#1 clinic`.
            let is_named = self.roles.group_by.contains(&0);
            self.body.tidy(|rest| is_named && rest.starts_with(char::is_numeric), log);
        }
        let columns = [&self.roles.group_by[..], &self.filtered].concat();
        columns.into_iter().for_each(|column| self.body.fill_down(column, log));
        self.weigh_decimal_marks();
        self.join_periods(log);
        self.drop_totals(log);
        self.drop_notes(log);
        self.body.check_rows()?;
        filters.iter().try_for_each(|&(column, values)| self.body.keep(column, values, log))?;
        self.body.check_cells(&self.used())
    }

    /// `skipped_before` is the log's count of skipped rows when the table was opened.
    pub(crate) fn account(&self, skipped_before: usize, log: &mut Log) -> Account {
        let body = &self.body;
        let columns = self
            .roles
            .columns
            .iter()
            .map(|(role, _)| (role.name.into(), self.heading(role).into()));
        let unused = self
            .unused()
            .map(|column| body.heading(column))
            .chain(self.left_out.iter().map(String::as_str));
        Account {
            columns: columns.collect(),
            rows_used: body.rows.len().saturating_sub(log.rows_skipped - skipped_before),
            unused_columns: unused.filter(|header| !header.is_empty()).map(str::to_owned).collect(),
            is_notable: body.shape != PLAIN || body.grid.sheets.len() > 1,
            ..log.account(&body.place, body.shape)
        }
    }
}
