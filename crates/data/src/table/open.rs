//! The steps in their order, and the account of them.

use super::sheet::Table;
use crate::account::{Account, Log};
use crate::cells::load;
use crate::layout::{Body, Filter, Matcher, PLAIN, Roles, Schema, filters, lay_out, rate};
use crate::{Error, ReadOptions, Source};

impl<'a> Table<'a> {
    pub(crate) fn read(
        source: &Source,
        schema: &Schema,
        options: &'a ReadOptions,
        log: &mut Log,
    ) -> Result<Self, Error> {
        let grid =
            load(source, options, &mut log.notices, false, |grid| rate(grid, schema, options))?;
        if options.sum && schema.period.is_none() {
            return Err(Error::new(
                &source.name,
                "rows are added up by period, and this kind of table has none",
            ));
        }
        let mut filters = filters(options);
        let (body, left_out) = lay_out(grid, schema, options, &mut filters, log)?;
        let matcher = Matcher::new(&body.headings, schema, options);
        let roles = matcher.roles(&body.place)?;
        let column_of =
            |(header, values): Filter<'a>| Ok((matcher.only(header, &body.place)?, values));
        let filters = filters.into_iter().map(column_of).collect::<Result<Vec<_>, Error>>()?;
        Ok(Self { left_out, ..Self::new(body, roles, &filters, options, log)? })
    }

    /// Chooses the rows. Each of the `filters` is a column and the values to keep.
    pub(crate) fn new(
        body: Body,
        roles: Roles,
        filters: &[(usize, &str)],
        options: &'a ReadOptions,
        log: &mut Log,
    ) -> Result<Self, Error> {
        let mut table = Self {
            body,
            roles,
            options,
            joined: Vec::new(),
            filtered: filters.iter().map(|filter| filter.0).collect(),
            left_out: Vec::new(),
            decimal: options.decimal,
            has_bare_counts: false,
        };
        if !table.body.is_reshaped() {
            // A group may be called `#1 clinic`.
            let is_named = table.roles.group_by.contains(&0);
            table.body.tidy(|rest| is_named && rest.starts_with(char::is_numeric), log);
        }
        if !table.roles.form.lists_people {
            let columns = [&table.roles.group_by[..], &table.filtered].concat();
            columns.into_iter().for_each(|column| table.body.fill_down(column, log));
        }
        table.weigh_decimal_marks();
        table.join_periods(log);
        table.drop_totals(log);
        table.drop_notes(log);
        table.body.check_rows()?;
        filters.iter().try_for_each(|&(column, values)| table.body.keep(column, values, log))?;
        table.body.check_cells(&table.used())?;
        Ok(table)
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
        let is_list = self.roles.form.lists_people && body.shape == PLAIN;
        Account {
            columns: columns.collect(),
            rows_used: body.rows.len().saturating_sub(log.rows_skipped - skipped_before),
            unused_columns: unused.filter(|header| !header.is_empty()).map(str::to_owned).collect(),
            is_notable: body.shape != PLAIN || body.grid.sheets.len() > 1,
            ..log.account(&body.place, if is_list { "one row a person" } else { body.shape })
        }
    }
}
